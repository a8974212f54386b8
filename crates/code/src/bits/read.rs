use std::collections::VecDeque;
use std::path::Path;

use specsc_files::{Input, InputError, TextLines, decode_text, excerpt, not_text, tidy_text};

use crate::archive::{Array, Wanted, file_and_name, is_archive, read_whole};
use crate::cells::{Comma, cells, is_meant_as_number, number};
use crate::memory::bare::Scanner;
use crate::memory::{MAX_TEXT_BYTES, Syntax, Word};
use crate::npy::{self, Header};

const MAX_ARRAY_BYTES: u64 = 1 << 30;
const MAX_TITLE_LINES: u64 = 100;
/// A wider row, or one of half a frame, is more likely a frame of another code than a piece of one.
const WIDEST_PIECE: usize = 32;

/// Streams the rows of a file of bits.
pub struct BitReader {
    origin: String,
    width: usize,
    /// `None` for a file that was read whole.
    lines: Option<TextLines>,
    scanner: Scanner,
    /// The number of bits in the first line that has any.
    first_line_bits: Option<usize>,
    has_labels: bool,
    /// An array has an axis as long as a frame.
    has_frame_axis: bool,
    bits: VecDeque<bool>,
    rows_read: u64,
    notes: Vec<String>,
}

impl BitReader {
    /// Opens a file of rows of `width` bits. `-` is standard input, and `FILE:NAME` one array.
    pub fn open(path: &Path, width: usize) -> Result<Self, InputError> {
        let (file, name) = file_and_name(path);
        Self::new(Input::open(&file)?, width, name.as_deref())
    }

    pub fn new(input: Input, width: usize, name: Option<&str>) -> Result<Self, InputError> {
        let (origin, head) = (input.origin().to_string(), input.head().to_vec());
        let refuse = |cause: String| InputError::new(&origin, cause);
        let (scanner, bits, notes) = Default::default();
        let mut reader = Self {
            origin: origin.clone(),
            width,
            lines: None,
            scanner,
            first_line_bits: None,
            has_labels: false,
            has_frame_axis: false,
            bits,
            rows_read: 0,
            notes,
        };
        if is_archive(&head) {
            let suits = |it: &Array| bits_of_array(it, width).is_ok();
            let array =
                Wanted { name, suits: &suits, usual_names: &["bit", "payload", "msg", "message"] }
                    .read(input)?;
            reader.notes.push(format!("{origin}: read `{}`", excerpt(&array.name)));
            reader.has_frame_axis = array.header.shape.contains(&(width as u64));
            reader.bits = bits_of_array(&array, width).map_err(refuse)?;
        } else if head.starts_with(npy::MAGIC) {
            let mut rest = &read_whole(input, MAX_ARRAY_BYTES)?[..];
            let header = Header::read(&mut rest).map_err(refuse)?;
            header.check_length(rest.len() as u64).map_err(refuse)?;
            reader.has_frame_axis = header.shape.contains(&(width as u64));
            reader.bits =
                bits_of_array(&Array { name: String::new(), header, data: rest.into() }, width)
                    .map_err(refuse)?;
        } else if head.iter().all(|&byte| byte <= 1) {
            // A byte a bit, as GNU Radio writes them.
            let bytes = read_whole(input, MAX_ARRAY_BYTES)?;
            reader.bits = bytes
                .iter()
                .map(|&byte| bit_of(byte.into()))
                .collect::<Result<_, _>>()
                .map_err(refuse)?;
        } else if let Some(what) = not_text(&head) {
            return Err(refuse(format!("is {what}; save the bits as text or .npy")));
        } else if let Some(syntax) =
            Syntax::of(&tidy_text(&decode_text(&head))).or(name.map(|_| Syntax::Source))
        {
            let text = decode_text(&read_whole(input, MAX_TEXT_BYTES)?);
            for word in syntax.read(&origin, &tidy_text(&text), name, None)?.words {
                let at_line = |cause| InputError::at_line(&origin, word.line, cause);
                reader.bits.extend(bits_of_word(&word, width).map_err(at_line)?);
            }
        } else {
            reader.lines = Some(input.into_lines());
            reader.fill()?;
        }
        Ok(reader)
    }

    /// What was skipped or worked out, for the user to see.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Whether the file's own rows are as wide as a frame.
    pub fn has_a_frame_a_row(&self) -> bool {
        self.has_frame_axis || self.first_line_bits == Some(self.width)
    }

    /// The next row, or `None` at the end. A file with no row is an error.
    pub fn next_row(&mut self) -> Result<Option<Vec<bool>>, InputError> {
        self.fill()?;
        let (count, width) = (self.bits.len(), self.width);
        let cause = match (count, self.rows_read) {
            _ if count >= width => {
                self.rows_read += 1;
                return Ok(Some(self.bits.drain(..width).collect()));
            }
            (0, 0) => "has no bits".into(),
            (0, _) => return Ok(None),
            _ => format!("the last frame has {count} of its {width} bits"),
        };
        Err(self
            .lines
            .as_ref()
            .map_or_else(|| InputError::new(&self.origin, &cause), |it| it.error(&cause)))
    }

    fn fill(&mut self) -> Result<(), InputError> {
        while self.bits.len() < self.width {
            let Some(lines) = &mut self.lines else { break };
            let Some(line) = lines.next_line()? else { break };
            let number = lines.number();
            self.add_line(&line, number)
                .map_err(|cause| InputError::at_line(&self.origin, number, cause))?;
        }
        Ok(())
    }

    fn add_line(&mut self, line: &str, line_number: u64) -> Result<(), String> {
        let (code, width) = (self.scanner.code(line), self.width);
        let data =
            code.rsplit_once('=').filter(|it| it.1.contains(['[', '{'])).map_or(&*code, |it| it.1);
        let data = data.trim_end().trim_end_matches("...");
        let all = || {
            cells(data, Comma::Separator)
                .filter(|it| !it.starts_with('@') && !it.ends_with("array"))
        };
        let Some(first) = all().next() else { return Ok(()) };
        if self.first_line_bits.is_none() && line_number <= MAX_TITLE_LINES {
            let is_title = !is_meant_as_number(first)
                && bits_of_cell(first, width).is_err()
                && !first.chars().all(|it| it.is_ascii_hexdigit() || it == 'x')
                && first != "fail";
            let numbers_the_columns = width > 2 && all().eq((0..width).map(|it| it.to_string()));
            if is_title || numbers_the_columns {
                self.has_labels = data.starts_with(',');
                self.notes.push(format!(
                    "{}: line {line_number} is skipped as a heading: `{}`",
                    self.origin,
                    excerpt(line.trim())
                ));
                return Ok(());
            }
        }
        let before = self.bits.len();
        for cell in all().skip(self.has_labels.into()) {
            self.bits.extend(bits_of_cell(cell, width)?);
        }
        let count = self.bits.len() - before;
        if self.first_line_bits.is_none() && count != width {
            self.notes.push(format!("{}: line {line_number} has {count} bits, so every {width} bits are taken as a frame", self.origin));
        }
        let first = *self.first_line_bits.get_or_insert(count);
        // A frame is a line, or is wrapped over short lines, or one line has all frames.
        let is_right = match first {
            _ if first == width => count == width,
            _ if first > width => count.is_multiple_of(width) && self.rows_read == 0,
            _ => {
                before + count <= width
                    && count <= first
                    && first <= WIDEST_PIECE
                    && (first == 1 || 2 * first < width)
            }
        };
        if is_right {
            return Ok(());
        }
        let count = if first > width { first } else { count };
        Err(format!("has {count} bits in a row, but a frame has {width}"))
    }
}

fn bit_of(value: f64) -> Result<bool, String> {
    if value == 0.0 || value == 1.0 {
        Ok(value == 1.0)
    } else {
        Err(format!("has the value {value}, but a bit is 0 or 1"))
    }
}

fn bits_of_cell(cell: &str, width: usize) -> Result<Vec<bool>, String> {
    let truth = || ["false", "true"].iter().position(|word| cell.eq_ignore_ascii_case(word));
    if cell.bytes().all(|byte| matches!(byte, b'0' | b'1' | b'_')) {
        return Ok(cell.bytes().filter(|&byte| byte != b'_').map(|byte| byte == b'1').collect());
    }
    if let Some(word) = Word::literal(0, cell) {
        return bits_of_word(&word, width);
    }
    let value = number::<f64>(cell).or_else(|| truth().map(|bit| bit as f64));
    let not_bits = || {
        format!(
            "`{}` is not made of the digits 0 and 1; write 0x before a hexadecimal word",
            excerpt(cell)
        )
    };
    value.and_then(|value| bit_of(value).ok()).map(|bit| vec![bit]).ok_or_else(not_bits)
}

/// The bits as they are written, less the zeros that pad a frame to whole hexadecimal digits.
fn bits_of_word(word: &Word, width: usize) -> Result<Vec<bool>, String> {
    let Some(bits) = word.bits() else {
        return Ok(vec![bit_of(word.to_number().unwrap_or(f64::NAN))?]);
    };
    let padding = if bits.len() == width.next_multiple_of(4) { bits.len() - width } else { 0 };
    Ok(bits[if bits[..padding].contains(&true) { 0 } else { padding }..].into())
}

fn bits_of_array(array: &Array, width: usize) -> Result<VecDeque<bool>, String> {
    let frames_are_columns = match array.header.shape[..] {
        [] | [_] => false,
        [.., last] if last == width as u64 => false,
        [first, ..] if first == width as u64 => true,
        _ => {
            return Err(format!(
                "is a {} array, but a frame has {width} bits",
                array.header.shape_text()
            ));
        }
    };
    if !(array.data.len() / array.header.element.size).is_multiple_of(width) {
        return Err(format!(
            "has {} values, but a frame has {width} bits",
            array.header.shape_text()
        ));
    }
    array.values(frames_are_columns).map(bit_of).collect()
}
