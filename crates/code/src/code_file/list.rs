//! A code file as one list of numbers, before anything is known about their meaning.

use std::fmt::Display;

use specsc_files::{InputError, decode_text, not_text, tidy_text};

use super::format::Family;
use super::text;
use crate::npy::{self, Header};
use crate::{CodeFormat, CodeSpec, MAX_LENGTH};

/// Two columns of the longest code, and their headings.
pub(super) const MAX_NUMBERS: usize = 2 * MAX_LENGTH + 128;

#[derive(Clone, Default)]
pub(super) struct List {
    pub origin: String,
    /// Never NaN.
    pub values: Vec<f64>,
    /// The line of each value; empty for a binary file.
    lines: Vec<u64>,
    pub has_pc_header: bool,
    /// The line on which a `.pc` header states N, and that N.
    pub stated_length: Option<(u64, u64)>,
    /// The values are one of two columns, of which the other numbered the rows.
    pub was_numbered: bool,
    /// The line of a heading such as `Run 3`, which could also be a damaged index.
    pub heading_with_number: Option<u64>,
    /// It is decimal text or `.npy`, and not a memory.
    pub is_plain: bool,
    /// The first value is about the highest position.
    pub highest_first: bool,
    /// The file says which end comes first, with a range or with addresses.
    pub states_direction: bool,
    /// The user has said so.
    is_direction_fixed: bool,
    pub speaks_of_frozen: bool,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// Whether these are the numbers from 0, or from 1, each once.
pub(super) fn is_permutation(values: &[f64]) -> bool {
    let base = if values.contains(&0.0) { 0.0 } else { 1.0 };
    let mut seen = vec![false; values.len()];
    values.iter().all(|&value| {
        let slot = seen.get_mut((value - base) as usize);
        value >= base && value.fract() == 0.0 && slot.is_some_and(|s| !std::mem::replace(s, true))
    })
}

impl List {
    pub(super) fn named(origin: &str) -> Self {
        Self { origin: origin.into(), ..Self::default() }
    }

    pub(super) fn is_bits(&self) -> bool {
        self.values.iter().all(|&value| value == 0.0 || value == 1.0)
    }

    pub(super) fn has_repeats(&self) -> bool {
        let mut seen = std::collections::HashSet::new();
        !self.values.iter().all(|value| seen.insert(value.to_bits()))
    }

    pub(super) fn reverse(&mut self) {
        self.values.reverse();
        self.lines.reverse();
    }

    pub(super) fn fix_direction(&mut self, highest_first: bool) {
        (self.highest_first, self.is_direction_fixed) = (highest_first, true);
    }

    /// The same from its other end, unless the user has named the end.
    pub(super) fn flipped(&self) -> Option<Self> {
        (!self.is_direction_fixed)
            .then(|| Self { highest_first: !self.highest_first, ..self.clone() })
    }

    pub(super) fn first_end(&self) -> &'static str {
        if self.highest_first { "highest" } else { "lowest" }
    }

    pub(super) fn parse(origin: &str, bytes: &[u8], spec: &CodeSpec) -> Result<Self, InputError> {
        let mut list = Self { is_plain: true, ..Self::named(origin) };
        if bytes.starts_with(npy::MAGIC) {
            list.read_npy(bytes).map_err(|cause| list.error(cause))?;
        } else if let Some(what) = not_text(bytes) {
            return Err(list.error(format!("is {what}; save the code as text or .npy")));
        } else {
            text::parse(&mut list, &tidy_text(&decode_text(bytes)), spec.format)?;
            list.drop_numeric_pc_header();
            list.drop_numbers_that_describe(spec);
        }
        match list.stated_length {
            Some((line, n)) if n != list.values.len() as u64 => {
                let cause = format!("says N = {n}, but {} indices follow", list.values.len());
                Err(InputError::at_line(origin, line, cause))
            }
            _ => Ok(list),
        }
    }

    pub(super) fn error(&self, cause: impl Display) -> InputError {
        InputError::new(&self.origin, cause)
    }

    /// An error about the value at `index`, which `cause` follows.
    pub(super) fn error_at(&self, index: usize, cause: impl Display) -> InputError {
        // `Debug` writes 1e300 as that, and `Display` 7 without a fraction.
        let value = format!("{:?}", self.values[index]);
        let cause = format!("value {}, `{}`, {cause}", index + 1, value.trim_end_matches(".0"));
        InputError { line: self.lines.get(index).copied(), ..self.error(cause) }
    }

    pub(super) fn push(&mut self, value: f64, line: u64) -> Result<(), InputError> {
        if self.values.len() == MAX_NUMBERS {
            return Err(self.error(too_long()));
        }
        self.values.push(value);
        self.lines.push(line);
        Ok(())
    }

    fn read_npy(&mut self, mut bytes: &[u8]) -> Result<(), String> {
        let header = Header::read(&mut bytes)?;
        header.check_length(bytes.len() as u64)?;
        self.read_array(&header, bytes)
    }

    pub(super) fn read_array(&mut self, header: &Header, bytes: &[u8]) -> Result<(), String> {
        self.states_direction = true;
        if bytes.len() / header.element.size > MAX_NUMBERS {
            return Err(too_long());
        }
        self.values = header.element.values(bytes).collect();
        if let Some(index) = self.values.iter().position(|value| value.is_nan()) {
            return Err(format!("value {} is NaN", index + 1));
        }
        if let ([rows, 2], true) = (&header.shape[..], header.by_column) {
            let (left, right) = self.values.split_at(*rows as usize);
            self.values = left.iter().zip(right).flat_map(|(&a, &b)| [a, b]).collect();
        }
        if header.shape.len() <= 1 || (matches!(header.shape[..], [_, 2]) && self.unpair(0)) {
            return Ok(());
        }
        Err(format!("is a {} array, but a code is one row or column", header.shape_text()))
    }

    /// Some writers of `.pc` files give the channel as a number.
    fn drop_numeric_pc_header(&mut self) {
        let Some(([n, ..], order)) = self.values.split_first_chunk::<3>() else { return };
        let has_own_lines = self.lines.len() > 4 && self.lines[..4].is_sorted_by(|a, b| a < b);
        if has_own_lines
            && *n == order.len() as f64
            && order.len().is_power_of_two()
            && is_permutation(order)
        {
            self.has_pc_header = true;
            self.values.drain(..3);
            self.lines.drain(..3);
        }
    }

    /// Drops a column or a first row that only numbers or counts the others.
    fn drop_numbers_that_describe(&mut self, spec: &CodeSpec) {
        let widths: Vec<usize> = self.lines.chunk_by(u64::eq).map(<[u64]>::len).collect();
        let is_mask = spec.format.map(CodeFormat::family) == Some(Family::Mask);
        let skipped = match widths[..] {
            // Two rows of two are also a mask of four, or four indices.
            [2, 2] if is_mask || spec.n.is_some_and(|n| n > 2) => return,
            // A data frame heads its only column `0`.
            [first @ (1 | 2), ref rest @ ..]
                if rest.len() >= 3 - first
                    && rest.iter().all(|&width| width == 2)
                    && self.unpair(first % 2) =>
            {
                return;
            }
            [1, (2..), ..] if self.counts_the_rest() => "the count of what follows",
            [(2..), _] if self.heads_the_second_row(widths[0]) => "the numbers of the columns",
            _ => return,
        };
        self.notes.push(format!("line {} is skipped as {skipped}", self.lines[0]));
        self.values.drain(..widths[0]);
        self.lines.drain(..widths[0]);
    }

    fn counts_the_rest(&self) -> bool {
        let length = self.values.len();
        // An order that starts with N − 1 is not counting.
        self.values[0] == (length - 1) as f64
            && !(length.is_power_of_two() && is_permutation(&self.values))
    }

    fn heads_the_second_row(&self, width: usize) -> bool {
        let heading = &self.values[..width];
        width >= 4
            && self.values.len() == 2 * width
            && heading.is_sorted()
            && is_permutation(heading)
            // The start of a sorted set of indices looks the same.
            && !self.values.is_sorted_by(|a, b| a < b)
            && !is_permutation(&self.values)
    }

    /// Keeps one of each pair of values after `skip`, if the others number the pairs.
    fn unpair(&mut self, skip: usize) -> bool {
        let column = |side| self.values.iter().copied().skip(skip + side).step_by(2).collect();
        let numbering =
            (0..2).map(|side| (side, column(side))).find(|(side, keys): &(usize, Vec<f64>)| {
                (*side == 0 || keys.len() > 2) && is_permutation(keys)
            });
        let Some((side, keys)) = numbering else { return false };
        let mut rows: Vec<usize> = (0..keys.len()).collect();
        rows.sort_by_key(|&row| keys[row] as usize);
        let places = || rows.iter().map(|row| skip + 2 * row + 1 - side);
        self.values = places().map(|place| self.values[place]).collect();
        self.lines = places().filter_map(|place| self.lines.get(place).copied()).collect();
        self.was_numbered = true;
        true
    }
}

fn too_long() -> String {
    format!("holds more numbers than a code at the limit of N = {MAX_LENGTH}")
}
