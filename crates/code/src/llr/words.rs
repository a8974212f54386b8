//! LLRs as the words of a memory, one in a word or packed.

use std::collections::{HashSet, VecDeque};

use specsc_files::{InputError, TextLines, decode_text, tidy_text};

use super::word_layout::Layout;
use super::{Encoding, LlrReading};
use crate::cells::number;
use crate::frames::Frames;
use crate::memory::bare::{self, Scanner};
use crate::memory::{Memory, Word};

/// How much of a file its form is judged by.
const SAMPLE_WORDS: usize = 4096;
const SAMPLE_BITS: usize = 1 << 20;

pub(super) type Source = Box<dyn FnMut() -> Result<Option<Word>, InputError> + Send>;

/// The radix of a file that starts with bare words, and not with decimal numbers.
pub(super) fn radix_of(head: &[u8], is_whole_file: bool, skip_lines: usize) -> Option<u32> {
    let (text, mut scanner) = (tidy_text(&decode_text(head)).into_owned(), Scanner::default());
    let mut lines: Vec<String> = text.lines().skip(skip_lines).map(|it| scanner.code(it)).collect();
    lines.truncate(lines.len() - usize::from(!is_whole_file && lines.len() > 1));
    lines.retain(|line| bare::cells(line).next().is_some());
    let lines = &lines[lines.iter().position(|line| !bare::is_title(line))?..];
    let cells = |lines| {
        <[String]>::iter(lines).flat_map(|line| bare::cells(line)).map(|it| it.trim_matches('"'))
    };
    let words = || cells(lines).filter(|it| !it.starts_with('@') && !it.ends_with(':'));
    // Unknown bits are reported where they stand, once the file is known for what it is.
    let mostly =
        |radix| 10 * lines.iter().filter(|it| bare::is_words(it, radix)).count() >= 9 * lines.len();
    let is_padded = |it: &str| it.len() >= 8 || (it.len() > 1 && it.starts_with('0'));
    let is_lettered = |it: &str| number::<f32>(it).is_none() && !it.ends_with(':');
    let varied = words().filter(|it| it.len() >= 3).collect::<HashSet<_>>().len() >= 4;
    if mostly(2) && (words().any(|it| is_padded(it) || is_lettered(it)) || varied) {
        return Some(2);
    }
    // A first line such as `a,b,c,d` heads the columns.
    let is_heading = !lines[0].contains(|it: char| it.is_ascii_digit()) || lines.len() > 1;
    let body = &lines[usize::from(is_heading && !lines[0].contains('@'))..];
    let lettered = body
        .iter()
        .filter(|line| **line != lines[0] || !is_heading)
        .flat_map(|line| bare::cells(line));
    // One letter among numbers is a typing error.
    let lettered = lettered.filter(|it| is_lettered(it.trim_matches('"'))).count();
    (mostly(16) && (lettered > 1 || (lettered == 1 && words().all(|it| it.len() > 1))))
        .then_some(16)
}

pub(super) fn from_lines(mut lines: TextLines, radix: u32) -> Source {
    let (mut scanner, mut waiting, mut has_begun) = (Scanner::default(), VecDeque::new(), false);
    Box::new(move || {
        while waiting.is_empty() {
            let Some(line) = lines.next_line()? else { break };
            let code = scanner.code(&line);
            if has_begun || lines.number() > 100 || !bare::is_title(&code) {
                if bare::cells(&code).nth(1 << 21).is_some() {
                    return Err(lines.error("has more than the limit of 2097152 words in a line"));
                }
                let mut bits = 0;
                let scanned = scanner.words(&code, lines.number(), radix, |word| {
                    bits += word.width();
                    waiting.extend((bits <= 1 << 28).then_some(word));
                });
                scanned.map_err(|cause| lines.error(cause))?;
                if bits > 1 << 28 {
                    return Err(lines.error("has more than the limit of 2^28 bits in a line"));
                }
                has_begun |= !waiting.is_empty();
            }
        }
        Ok(waiting.pop_front())
    })
}

pub(super) fn from_memory(mut memory: Memory, notes: &mut Vec<String>) -> Source {
    if memory.descending == Some(true) && memory.words.len() > 1 {
        notes.push("the last word is read first, as its declared range says".into());
        memory.words.reverse();
    }
    let (mut words, is_signed) = (memory.words.into_iter(), memory.is_signed);
    Box::new(move || {
        Ok(words.next().map(|word| Word { is_signed: word.is_signed || is_signed, ..word }))
    })
}

pub(super) struct Words {
    origin: String,
    n: usize,
    sample: VecDeque<Word>,
    source: Source,
    layout: Layout,
    values: VecDeque<f32>,
}

impl Words {
    /// For decimal numbers, which need no layout.
    pub(super) fn of_numbers(origin: &str, source: Source, n: usize) -> Self {
        let (sample, values) = Default::default();
        Self { origin: origin.into(), n, sample, source, layout: Layout::NONE, values }
    }

    pub(super) fn new(
        origin: &str,
        mut source: Source,
        n: usize,
        reading: &LlrReading,
        notes: &mut Vec<String>,
    ) -> Result<Self, InputError> {
        let (mut sample, mut bits) = (Vec::new(), 0);
        while sample.len() < SAMPLE_WORDS && bits < SAMPLE_BITS {
            let Some(word) = source()? else { break };
            bits += word.width();
            sample.push(word);
        }
        if sample.is_empty() {
            return Err(InputError::new(origin, "has no frame"));
        }
        let layout =
            Layout::settle(&sample, n, reading).map_err(|it| InputError::new(origin, it))?;
        let Layout { width, bits, in_a_word, packing, encoding, .. } = layout;
        notes.push(match in_a_word {
            1 => format!("read as {bits}-bit {encoding} words"),
            _ => format!("read as {in_a_word} {bits}-bit {encoding} LLRs in each word of {width} bits, {packing}"),
        });
        Ok(Self {
            origin: origin.into(),
            n,
            sample: sample.into(),
            source,
            layout,
            values: VecDeque::new(),
        })
    }
}

impl Frames for Words {
    fn next_frame(&mut self, out: &mut Vec<f32>) -> Result<bool, InputError> {
        while self.values.len() < self.n {
            match self.sample.pop_front().map_or_else(|| (self.source)(), |word| Ok(Some(word)))? {
                Some(word) => {
                    let at_line = |cause| InputError::at_line(&self.origin, word.line, cause);
                    self.layout.unpack(&word, &mut self.values).map_err(at_line)?;
                }
                None if self.values.is_empty() => return Ok(false),
                None => {
                    let (count, n) = (self.values.len(), self.n);
                    let cause = format!(
                        "the last frame has {count} of its N = {n} values; if a word holds several, give --llr-bits"
                    );
                    return Err(InputError::new(&self.origin, cause));
                }
            }
        }
        out.extend(self.values.drain(..self.n));
        Ok(true)
    }
}

/// Whole numbers that are the unsigned values of words.
pub(super) struct Unsigned {
    pub origin: String,
    pub frames: Box<dyn Frames>,
    pub encoding: Encoding,
    pub bits: usize,
}

impl Frames for Unsigned {
    fn next_frame(&mut self, out: &mut Vec<f32>) -> Result<bool, InputError> {
        let (start, encoding, bits) = (out.len(), self.encoding, self.bits);
        let has_frame = self.frames.next_frame(out)?;
        let range = (1u64 << bits.min(24)) as f32;
        for value in &mut out[start..] {
            if value.fract() != 0.0 || !(-range / 2.0..range).contains(value) {
                let cause = format!(
                    "has the value {value}, which is not a word of {bits} bits; check --llr-bits and --llr-encoding"
                );
                return Err(InputError::new(&self.origin, cause));
            }
            *value = encoding.value(*value as i64 as u64, bits) as f32;
        }
        Ok(has_frame)
    }
}
