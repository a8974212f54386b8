//! The lists of numbers that a file could be, the likeliest first.

use specsc_files::{Input, InputError, decode_text, not_text, tidy_text};

use super::CodeLayout;
use super::format::Family;
use super::list::List;
use super::partial_order::Misfit;
use crate::archive::{Array, Wanted, is_archive};
use crate::cells::number;
use crate::memory::bare::{self, Scanner};
use crate::memory::{Memory, Syntax, Word};
use crate::{CodeFormat, CodeSpec, MAX_LENGTH, npy};

pub(super) struct File<'a> {
    pub origin: &'a str,
    pub bytes: &'a [u8],
    /// Of an array or a constant.
    pub name: Option<&'a str>,
    pub spec: &'a CodeSpec,
    pub layout: &'a CodeLayout,
}

type Candidates = Vec<Result<List, InputError>>;

impl File<'_> {
    /// Never empty.
    pub(super) fn candidates(&self) -> Candidates {
        let plain = || List::parse(self.origin, self.bytes, self.spec);
        if is_archive(self.bytes) {
            return vec![self.array()];
        }
        if self.bytes.starts_with(npy::MAGIC) || not_text(self.bytes).is_some() {
            return vec![plain()];
        }
        let text = tidy_text(&decode_text(self.bytes)).into_owned();
        let whole = |syntax: Syntax| {
            // A quoted string is written from position 0; in a number, bit i is position i.
            let is_number = !text.contains("\"0") && !text.contains("\"1");
            self.of_memory(syntax.read(self.origin, &text, self.name, self.spec.n), "", is_number)
        };
        let words = |radix: u32| {
            let how = if radix == 2 { "binary " } else { "hexadecimal " };
            self.of_memory(bare::read(self.origin, &text, radix), how, radix != 2)
        };
        let mut lists =
            match (Syntax::of(&text).or(self.name.map(|_| Syntax::Source)), self.layout.radix) {
                (Some(syntax), _) => whole(syntax),
                (None, Some(10)) => vec![plain()],
                (None, Some(radix)) => words(radix),
                (None, None) => {
                    let (mut lists, mut others) = (vec![plain()], Vec::new());
                    let look = Look::of(&text);
                    // A C array of decimal numbers may be packed words.
                    if (lists[0].is_err() || text.contains("int"))
                        && text.contains(['=', '#'])
                        && (text.contains([';', '"']) || text.contains("#define"))
                    {
                        others = whole(Syntax::Source);
                    } else if look.may_be_binary {
                        others = words(2);
                    } else if look.may_be_hexadecimal {
                        others = words(16);
                    }
                    match look.is_not_decimal {
                        true if !others.is_empty() => lists = others,
                        // Their faults say nothing about a file that is probably decimal.
                        _ => lists.extend(others.into_iter().filter(Result::is_ok)),
                    }
                    lists
                }
            };
        for list in lists.iter_mut().flatten() {
            list.speaks_of_frozen =
                text.get(..1 << 14).unwrap_or(&text).to_lowercase().contains("frozen");
        }
        lists
    }

    fn array(&self) -> Result<List, InputError> {
        let input = Input::new(self.origin, std::io::Cursor::new(self.bytes.to_vec()))?;
        let suits =
            |it: &Array| it.header.shape.len() == 1 && it.values(false).all(|value| value >= 0.0);
        let usual_names = &["frozen", "froz", "info", "mask", "order", "reliab", "seq"];
        let array = Wanted { name: self.name, suits: &suits, usual_names }.read(input)?;
        let mut list = List::named(self.origin);
        list.notes.push(format!("read the array `{}`", specsc_files::excerpt(&array.name)));
        list.read_array(&array.header, &array.data).map_err(|cause| list.error(cause))?;
        Ok(list)
    }

    /// Each word as one number, and all words as the bits of a mask.
    fn of_memory(
        &self,
        memory: Result<Memory, InputError>,
        how: &str,
        is_number: bool,
    ) -> Candidates {
        let memory = match memory {
            Ok(memory) => memory,
            Err(error) => return vec![Err(error)],
        };
        let family = self.spec.format.map(CodeFormat::family);
        let numbers = self.numbers(&memory, how);
        let is_mask = numbers.as_ref().is_ok_and(|it| {
            it.is_bits() && it.values.len() > 1 && self.spec.n.is_none_or(|n| n == it.values.len())
        });
        let packed = self
            .packed(&memory, how, is_number)
            .filter(|_| !is_mask && family.is_none_or(|it| it == Family::Mask));
        let Some(packed) = packed else { return vec![numbers] };
        let is_likelier = memory.words.len() == 1
            || family.is_some()
            || self.spec.n == Some(packed.values.len())
            || numbers.as_ref().map_or(true, |it| {
                it.values.iter().any(|&value| value > MAX_LENGTH as f64) || it.has_repeats()
            });
        if is_likelier { vec![Ok(packed), numbers] } else { vec![numbers, Ok(packed)] }
    }

    fn numbers(&self, memory: &Memory, how: &str) -> Result<List, InputError> {
        let mut list = List::named(self.origin);
        for word in &memory.words {
            let too_wide = || {
                InputError::at_line(
                    self.origin,
                    word.line,
                    format!(
                        "has a word of {} bits, which is neither a number nor a whole mask",
                        word.width()
                    ),
                )
            };
            list.push(word.to_number().ok_or_else(too_wide)?, word.line)?;
        }
        list.notes.extend((!how.is_empty()).then(|| format!("each {how}word is one number")));
        list.states_direction = memory.is_addressed || memory.descending.is_some();
        match memory.descending {
            Some(true) if list.is_bits() || self.layout.highest_first.is_some() => {
                list.highest_first = true
            }
            Some(true) => list.reverse(),
            _ => {}
        }
        Ok(list)
    }

    fn packed(&self, memory: &Memory, how: &str, is_number: bool) -> Option<List> {
        let (count, n) = (memory.words.len(), self.spec.n);
        let widest = memory.words.iter().map(Word::width).max()?;
        let is_one = count == 1 || memory.is_concatenation;
        let width = match memory.declared_bits {
            Some(bits) => bits.max(widest.next_power_of_two()),
            None if widest == 0 => n.filter(|n| n % count == 0)? / count,
            None if is_number && memory.descending.is_none() && !memory.is_addressed => {
                widest.next_power_of_two()
            }
            None => widest,
        };
        let bits_of = |word: &Word| {
            let width = if memory.is_concatenation { word.width() } else { width };
            Some(word.clone().with_width(width)?.bits()?.to_vec())
        };
        let all = if memory.is_concatenation {
            memory.words.iter().map(Word::width).sum()
        } else {
            count * width
        };
        let mut words: Vec<Vec<bool>> = memory
            .words
            .iter()
            .filter(|_| all <= MAX_LENGTH)
            .map(bits_of)
            .collect::<Option<_>>()?;
        let mut list = List::named(self.origin);
        let bits = if is_one {
            let mut bits = words.concat();
            // A short code leaves the top of its integer empty.
            let spare = n.map_or(0, |n| bits.len().saturating_sub(n));
            if is_number && !bits[..spare].contains(&true) {
                bits.drain(..spare);
            }
            list.highest_first = memory.descending.unwrap_or(is_number);
            list.states_direction = memory.descending.is_some();
            bits
        } else {
            if memory.descending == Some(true) {
                words.reverse();
            }
            let from_top = words.concat();
            let from_bottom: Vec<bool> =
                words.iter().flat_map(|word| word.iter().rev().copied()).collect();
            let is_from_top =
                from_top.len().is_power_of_two() && misfit(&from_top) < misfit(&from_bottom);
            let end = if is_from_top { "highest" } else { "lowest" };
            list.notes
                .push(format!("each {how}word holds {width} positions, from its {end} bit on"));
            if is_from_top { from_top } else { from_bottom }
        };
        list.values = bits.into_iter().map(f64::from).collect();
        Some(list).filter(|list| list.values.len() >= 2)
    }
}

/// Whichever digit marks the information bits.
fn misfit(bits: &[bool]) -> f64 {
    let share = Misfit::of_setting(bits).share();
    share.min(1.0 - share)
}

/// What the cells of a text could be, besides decimal numbers.
#[derive(Default)]
struct Look {
    may_be_binary: bool,
    may_be_hexadecimal: bool,
    is_not_decimal: bool,
}

impl Look {
    fn of(text: &str) -> Self {
        let mut scanner = Scanner::default();
        let lines = text
            .lines()
            .map(|line| scanner.code(line))
            .filter(|it| bare::cells(it).next().is_some());
        let lines: Vec<String> = lines.skip_while(|line| bare::is_title(line)).take(4096).collect();
        let cells =
            |from: usize| lines.iter().skip(from).flat_map(|line| bare::cells(line)).take(1 << 16);
        let words = || cells(0).filter(|it| !it.starts_with('@'));
        let is_lettered =
            |cell: &str| number::<f64>(cell).is_none() && cell.trim_matches(['"', '\'']) == cell;
        let Some(width) = words().next().map(str::len) else { return Self::default() };
        let is_even = words().all(|it| it.len() == width);
        // A lone first line such as `a` or `bad` is a heading.
        let is_not_decimal =
            cells(usize::from(lines.len() > 1 && !is_even && !lines[0].contains('@')))
                .any(is_lettered);
        let all_are = |radix| lines.iter().all(|line| bare::is_words(line, radix));
        let has_only_bits =
            words().all(|it| it.bytes().all(|byte| matches!(byte, b'0' | b'1' | b'_')));
        let is_padded =
            is_even && (width >= 4 || words().any(|it| it.len() > 1 && it.starts_with('0')));
        Self {
            may_be_binary: has_only_bits && all_are(2) && (width > 1 || is_not_decimal),
            may_be_hexadecimal: all_are(16) && (is_not_decimal || is_padded),
            is_not_decimal,
        }
    }
}
