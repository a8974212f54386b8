//! The lists of numbers that a file could be, the likeliest first.

use specsc_files::{Input, InputError, decode_text, excerpt, not_text, tidy_text};

use super::list::List;
use super::words::Words;
use crate::archive::{Array, Opened, Wanted};
use crate::cells::number;
use crate::memory::Syntax;
use crate::memory::bare::{self, Scanner};
use crate::{CodeLayout, CodeSpec, npy};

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
        if let Some(array) = self.array().transpose() {
            return vec![array];
        }
        if self.bytes.starts_with(npy::MAGIC) || not_text(self.bytes).is_some() {
            return vec![plain()];
        }
        let text = tidy_text(&decode_text(self.bytes)).into_owned();
        let is_direction_given = self.layout.highest_first.is_some();
        let of_words = Words { origin: self.origin, spec: self.spec, is_direction_given };
        let memory = |syntax: Syntax| syntax.read(self.origin, &text, self.name, self.spec.n);
        // A quoted string is written from position 0; in a number, bit i is position i.
        let is_number = !text.contains("\"0") && !text.contains("\"1");
        let whole = |syntax: Syntax| of_words.candidates(memory(syntax), "", is_number);
        let may_be_c_array = text.contains("] =") || text.contains("]=");
        let c_array = may_be_c_array.then(|| memory(Syntax::Source).ok()).flatten();
        let is_short_c_array = c_array.as_ref().is_some_and(|array| array.unwritten > 0);
        let unknown_size = c_array.filter(|array| array.has_unknown_size).map(|array| {
            format!(
                "the array's size is not defined in this file, so it is taken as the {} values \
                 that are written. C fills a longer array with zeros: if it is one, write its size",
                array.words.len()
            )
        });
        let needs_source = self.name.is_some() || is_short_c_array;
        let words = |radix: u32| {
            let how = if radix == 2 { "binary " } else { "hexadecimal " };
            of_words.candidates(bare::read(self.origin, &text, radix), how, radix != 2)
        };
        let mut lists =
            match (Syntax::of(&text).or(needs_source.then_some(Syntax::Source)), self.layout.radix)
            {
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
                    lists.extend(lists[0].as_ref().ok().and_then(List::by_columns).map(Ok));
                    lists
                }
            };
        for list in lists.iter_mut().flatten() {
            // Zeros at the end change a mask's code, and leave a list of indices as it is.
            let is_in_doubt = list.is_bits() && self.spec.n.is_none();
            let remarks = if is_in_doubt { &mut list.warnings } else { &mut list.notes };
            remarks.extend(unknown_size.clone());
            list.speaks_of_frozen =
                text.get(..1 << 14).unwrap_or(&text).to_lowercase().contains("frozen");
        }
        lists
    }

    /// `None` unless the file has named arrays.
    fn array(&self) -> Result<Option<List>, InputError> {
        let wanted = Wanted {
            name: self.name,
            shape_suits: &|header| header.shape.len() == 1,
            values_suit: |values| values.iter().all(|&value| value >= 0.0),
            usual_names: &["frozen", "froz", "info", "mask", "order", "reliab", "seq"],
        };
        let input = Input::new(self.origin, std::io::Cursor::new(self.bytes.to_vec()))?;
        let Opened::Array(array) = wanted.open(input)? else { return Ok(None) };
        let Array { name, header, data, beside, is_text } = *array;
        let speaks_of_frozen = is_text && name.to_lowercase().contains("frozen");
        let mut list = List { is_plain: is_text, speaks_of_frozen, ..List::named(self.origin) };
        list.notes.push(format!("read the array `{}`{beside}", excerpt(&name)));
        list.read_array(&header, data, is_text).map_err(|cause| list.error(cause))?;
        Ok(Some(list))
    }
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
