//! From rows of decimal numbers to frames: a frame a row, a value a line, wrapped or run together.

use std::collections::VecDeque;

use specsc_files::{InputError, TextLines};

use super::LlrReading;
use super::layout::{Layout, Start};
use super::rows::{Row, Rows};
use crate::frames::Frames;

pub(super) struct Text {
    rows: Rows,
    n: usize,
    layout: Layout,
    /// Rows that were read to work out the layout.
    sample: VecDeque<Row>,
    /// The first column only counts the rows.
    is_numbered: bool,
    /// The line and the width of the first row.
    first: (u64, usize),
    values: VecDeque<f32>,
}

impl Text {
    pub(super) fn new(
        lines: TextLines,
        n: usize,
        reading: &LlrReading,
        notes: &mut Vec<String>,
    ) -> Result<Self, InputError> {
        let Start { rows, layout, sample, is_numbered, values, .. } =
            Start::read(lines, n, reading, notes)?;
        let first = sample.front().map_or((0, 0), |row| (row.line, row.values.len()));
        let mut text = Self { rows, n, layout, sample, is_numbered, first, values };
        // A fault in the first row is reported before any work.
        if let Some(row) = text.sample.pop_front() {
            text.accept(row)?;
        }
        Ok(text)
    }

    fn accept(&mut self, row: Row) -> Result<(), InputError> {
        let values = &row.values[usize::from(self.is_numbered)..];
        let (count, n) = (values.len(), self.n);
        let cause = match self.layout {
            Layout::ValueALine if count != 1 => {
                format!(
                    "has {count} values, but the first row has 1, and a frame has N = {n}; --llr-skip passes over lines at the top"
                )
            }
            Layout::FrameARow if count != n => {
                let plural = if count == 1 { "" } else { "s" };
                format!("has {count} value{plural}, but a frame is a row of N = {n}")
            }
            _ => {
                self.values.extend(values);
                return Ok(());
            }
        };
        Err(self.rows.lines.error_at(row.line, cause))
    }
}

impl Frames for Text {
    fn next_frame(&mut self, out: &mut Vec<f32>) -> Result<bool, InputError> {
        while self.values.len() < self.n {
            match self.sample.pop_front().map_or_else(|| self.rows.next(), |row| Ok(Some(row)))? {
                Some(row) => self.accept(row)?,
                None if self.values.is_empty() => return Ok(false),
                None => {
                    let (count, n, (line, width)) = (self.values.len(), self.n, self.first);
                    let cause = format!(
                        "the last frame has {count} of its N = {n} values. The data starts with \
                         {width} in line {line}; --llr-skip passes over lines at the top"
                    );
                    return Err(self.rows.lines.error(cause));
                }
            }
        }
        out.extend(self.values.drain(..self.n));
        Ok(true)
    }
}
