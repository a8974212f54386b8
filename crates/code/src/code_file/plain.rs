//! A list out of decimal text or an array, less the numbers that only count or label the others.

use std::io::Read;

use specsc_files::{InputError, decode_text, not_text, tidy_text};

use super::format::Family;
use super::list::{List, MAX_NUMBERS, is_permutation, too_long};
use super::text;
use crate::npy::{self, Header};
use crate::{CodeFormat, CodeSpec};

/// Fewer pairs are two permutations by chance.
const SHORTEST_TABLE: usize = 8;

/// The first of each run of `length` items, then the second of each, and so on.
fn transposed<T: Copy>(items: &[T], length: usize) -> Vec<T> {
    (0..length.min(items.len()))
        .flat_map(|start| items.iter().skip(start).step_by(length).copied())
        .collect()
}

impl List {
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

    fn read_npy(&mut self, mut bytes: &[u8]) -> Result<(), String> {
        let header = Header::read(&mut bytes)?;
        header.check_length(bytes.len() as u64)?;
        self.read_array(&header, bytes, false)
    }

    /// The rows of an array that `is_text` may be those of one wrapped list.
    pub(super) fn read_array(
        &mut self,
        header: &Header,
        mut data: impl Read,
        is_text: bool,
    ) -> Result<(), String> {
        self.states_direction = !is_text;
        if header.count() > MAX_NUMBERS as u64 {
            return Err(too_long());
        }
        self.values = header.element.values(&header.read_data(&mut data)?).collect();
        if let Some(index) = self.values.iter().position(|value| value.is_nan()) {
            return Err(format!("value {} is NaN", index + 1));
        }
        if let (&[rows, _], true) = (&header.shape[..], header.by_column) {
            self.values = transposed(&self.values, rows as usize);
        }
        let is_read = match header.shape[..] {
            [] | [_] => true,
            [_, 2] => self.unpair(0),
            [_, columns] if columns % 2 == 0 && self.unpair_table() => true,
            _ => false,
        };
        if is_read || (is_text && !header.by_column) {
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
            _ if widths.iter().all(|width| width % 2 == 0) && self.unpair_table() => return,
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

    /// Reads pairs of a rank and an index that stand side by side, as in the 5G standard's table.
    fn unpair_table(&mut self) -> bool {
        let column = |side| self.values.iter().copied().skip(side).step_by(2).collect::<Vec<_>>();
        let is_table = self.values.len() >= 2 * SHORTEST_TABLE
            && self.values.len().is_power_of_two()
            && (0..2).all(|side| is_permutation(&column(side)));
        if is_table {
            self.notes.push("its columns are pairs of a rank and an index".into());
        }
        is_table && self.unpair(0)
    }

    /// The same numbers read down the columns, if they stand in a rectangle and are no mask.
    pub(super) fn by_columns(&self) -> Option<Self> {
        let mut widths = self.lines.chunk_by(u64::eq).map(<[u64]>::len);
        let width = widths.next().filter(|&width| width > 1 && width < self.values.len())?;
        (widths.all(|other| other == width) && !self.is_bits()).then(|| {
            let (values, lines) = (transposed(&self.values, width), transposed(&self.lines, width));
            let note = "it fits only when it is read down its columns, and is read so".into();
            Self { values, lines, notes: [&self.notes[..], &[note]].concat(), ..self.clone() }
        })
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
