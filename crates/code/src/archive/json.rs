//! The lists of numbers in a JSON object. Of several records, each key's values make one array.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use specsc_files::{decode_text, tidy_text};

use super::listing::{Listing, MAX_ARRAYS, TEXT, field_of};
use crate::cells::number;
use crate::npy::{Element, Header};

pub(super) const MAX_BYTES: u64 = 64 << 20;
/// In a list, a shorter string of digits is one number.
const SHORTEST_ROW_OF_DIGITS: usize = 8;

/// All that stands under one path of keys.
#[derive(Default)]
pub(super) struct Gathered {
    values: Vec<f64>,
    /// The length of the first innermost list, and whether another differs.
    row: Option<usize>,
    is_ragged: bool,
    has_text: bool,
    /// The first record in which the key's whole value is null.
    null_record: Option<usize>,
}

type Lists = BTreeMap<String, Gathered>;

impl Gathered {
    fn end_row(&mut self, length: usize) {
        self.is_ragged |= *self.row.get_or_insert(length) != length;
    }
}

/// Walks one value, and says whether it is a single number.
struct Walk<'a> {
    lists: &'a mut Lists,
    path: &'a str,
    is_in_list: bool,
    /// Its place in the nearest list, or among the lines.
    record: usize,
}

impl Walk<'_> {
    fn gathered<E: Error>(&mut self) -> Result<&mut Gathered, E> {
        if !self.lists.contains_key(self.path) {
            self.lists.insert(self.path.into(), Gathered::default());
        }
        let too_many = || E::custom(format!("it has more than the limit of {MAX_ARRAYS} keys"));
        let has_room = self.lists.len() <= MAX_ARRAYS;
        self.lists.get_mut(self.path).filter(|_| has_room).ok_or_else(too_many)
    }
}

impl<'de> DeserializeSeed<'de> for Walk<'_> {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Walk<'_> {
    type Value = bool;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_f64<E: Error>(mut self, value: f64) -> Result<bool, E> {
        self.gathered()?.values.push(value);
        Ok(true)
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<bool, E> {
        self.visit_f64(value as f64)
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<bool, E> {
        self.visit_f64(value as f64)
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<bool, E> {
        self.visit_f64(value.into())
    }

    fn visit_unit<E: Error>(mut self) -> Result<bool, E> {
        if !self.is_in_list {
            let record = self.record;
            self.gathered()?.null_record.get_or_insert(record);
        }
        self.visit_f64(f64::NAN)
    }

    fn visit_str<E: Error>(mut self, text: &str) -> Result<bool, E> {
        let digits = text.replace(['_', ' '], "");
        let shortest = if self.is_in_list { SHORTEST_ROW_OF_DIGITS } else { 2 };
        if digits.len() >= shortest && digits.bytes().all(|byte| matches!(byte, b'0' | b'1')) {
            let gathered = self.gathered()?;
            gathered.values.extend(digits.bytes().map(|digit| f64::from(digit - b'0')));
            gathered.end_row(digits.len());
        } else if let Some(value) = number(text) {
            return self.visit_f64(value);
        } else {
            self.gathered()?.has_text = true;
        }
        Ok(false)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<bool, A::Error> {
        let (mut numbers, mut record) = (0, 0);
        while let Some(is_number) = items.next_element_seed(Walk {
            lists: self.lists,
            path: self.path,
            is_in_list: true,
            record,
        })? {
            record += 1;
            numbers += usize::from(is_number);
        }
        if numbers > 0 {
            self.gathered()?.end_row(numbers);
        }
        Ok(false)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<bool, A::Error> {
        while let Some(key) = entries.next_key::<String>()? {
            let path = &field_of(self.path, &key);
            entries.next_value_seed(Walk {
                lists: self.lists,
                path,
                is_in_list: false,
                record: self.record,
            })?;
        }
        Ok(false)
    }
}

/// As people type and paste JSON, it may have lines of comment and Markdown's fences.
fn is_remark(line: &str) -> bool {
    ["//", "#", "```"].iter().any(|mark| line.trim_start().starts_with(mark))
}

/// Whether a text starts with an object's first key.
pub(super) fn is_start(head: &str) -> bool {
    let characters = head.lines().filter(|line| !is_remark(line)).flat_map(str::chars);
    let start: String = characters.filter(|character| !character.is_whitespace()).take(3).collect();
    start.starts_with("{\"") || start == "[{\""
}

/// Without remarks and trailing commas, and with the same line numbers.
fn strict(text: &str) -> String {
    let text: String =
        text.lines().flat_map(|line| [if is_remark(line) { "" } else { line }, "\n"]).collect();
    let separated =
        |piece| [if str::trim_start(piece).starts_with([']', '}']) { "" } else { "," }, piece];
    let text: String = text.split(',').flat_map(separated).skip(1).collect();
    // Python writes these two, which JSON lacks. As an LLR the number is infinite.
    text.replace("Infinity", "1e308").replace("NaN", "null")
}

/// Takes one value after another, as in JSON Lines.
pub(super) fn lists_in(bytes: &[u8]) -> Result<Lists, String> {
    if bytes.len() as u64 > MAX_BYTES {
        return Err(format!("is JSON above the limit of {} MiB", MAX_BYTES >> 20));
    }
    let text = strict(&tidy_text(&decode_text(bytes)));
    let unreadable = |error| format!("is not JSON that can be read: {error}");
    // Counted first, since asking the walking parser for its end costs a count of all lines.
    let mut values = serde_json::Deserializer::from_str(&text).into_iter::<IgnoredAny>();
    let count = values.try_fold(0, |count, value| value.map(|_| count + 1)).map_err(unreadable)?;
    let (mut parser, mut lists) = (serde_json::Deserializer::from_str(&text), Lists::new());
    for record in 0..count {
        let walk = Walk { lists: &mut lists, path: "", is_in_list: false, record };
        walk.deserialize(&mut parser).map_err(unreadable)?;
    }
    Ok(lists)
}

pub(super) fn list(lists: Lists, listing: &mut Listing) -> Result<(), String> {
    for (name, Gathered { values, row, is_ragged, has_text, null_record }) in lists {
        listing
            .null_records
            .extend(null_record.filter(|_| row.is_some()).map(|record| (name.clone(), record)));
        let count = values.len();
        let row = row.filter(|&row| !is_ragged && count.is_multiple_of(row)).unwrap_or(1);
        match Header::new(Element::F64, vec![(count / row) as u64, row as u64], false) {
            Some(header) if !has_text => {
                listing.keep(&values).and_then(|()| listing.add_kept(name, header))?
            }
            _ => listing.pass_over(name, TEXT)?,
        }
    }
    Ok(())
}
