//! From rows of decimal numbers to frames: a frame a row, a value a line, wrapped or run together.

use std::collections::VecDeque;

use specsc_files::{InputError, TextLines};

use super::fit::fits;
use super::rows::{Row, Rows};
use super::{Frames, LlrForm, LlrReading};

/// How far a file is read to work out an unusual layout, unless its frames are longer.
const SAMPLE_VALUES: usize = 1 << 20;
/// Rows as wide as this may be the frames of another code.
const SHORTEST_OTHER_FRAME: usize = 32;

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    FrameARow,
    ValueALine,
    /// Rows mean nothing.
    Stream,
}

pub(super) struct Text {
    rows: Rows,
    n: usize,
    layout: Layout,
    /// Rows that were read to work out the layout.
    sample: VecDeque<Row>,
    is_whole: bool,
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
        let mut rows = Rows::new(lines, n, notes)?;
        let sample = VecDeque::from_iter(rows.next()?);
        let (layout, values) = (Layout::FrameARow, VecDeque::new());
        let mut text = Self {
            rows,
            n,
            layout,
            sample,
            is_whole: false,
            is_numbered: false,
            first: (0, 0),
            values,
        };
        if reading.form == Some(LlrForm::Stream) {
            text.layout = Layout::Stream;
        } else if text.sample.front().is_some_and(|row| row.values.len() != n) {
            text.read_sample()?;
            text.join_column_blocks()?;
            text.drop_sizes(notes);
            text.layout = text.choose_layout(reading, notes)?;
        }
        text.first = text.sample.front().map_or((0, 0), |row| (row.line, row.values.len()));
        // A fault in the first row is reported before any work.
        if let Some(row) = text.sample.pop_front() {
            text.accept(row)?;
        }
        Ok(text)
    }

    fn read_sample(&mut self) -> Result<(), InputError> {
        let mut count = self.sample[0].values.len();
        // Values on lines of their own are told by their first few.
        let is_column = |sample: &VecDeque<Row>, n: usize| {
            sample.len() == 4
                && sample.iter().all(|row| row.values.len() == 1 && row.values[0] != n as f32)
        };
        while (count < SAMPLE_VALUES.max(2 * self.n) || self.sample.len() < 2)
            && !is_column(&self.sample, self.n)
        {
            let Some(row) = self.rows.next()? else {
                self.is_whole = true;
                break;
            };
            count += row.values.len();
            self.sample.push_back(row);
        }
        Ok(())
    }

    fn count(&self) -> usize {
        self.sample.iter().map(|row| row.values.len()).sum()
    }

    /// MATLAB and Octave print a wide matrix as blocks of columns.
    fn join_column_blocks(&mut self) -> Result<(), InputError> {
        if self.sample[0].first_column.is_none() {
            return Ok(());
        }
        if !self.is_whole {
            return Err(self.rows.lines.error(format!(
                "is past the limit of {SAMPLE_VALUES} values in blocks of columns; save the matrix"
            )));
        }
        let (mut joined, mut top, mut at) = (VecDeque::<Row>::new(), 0, 0);
        for row in std::mem::take(&mut self.sample) {
            top = if row.first_column == Some(1) { joined.len() } else { top };
            at = if row.first_column.is_some() { top } else { at + 1 };
            match joined.get_mut(at) {
                Some(whole) => whole.values.extend(row.values),
                None => joined.push_back(row),
            }
        }
        self.sample = joined;
        Ok(())
    }

    /// Drops up to three short rows at the top that give N, or the number of frames.
    fn drop_sizes(&mut self, notes: &mut Vec<String>) {
        let (n, all) = (self.n, self.count());
        let are_sizes = |&rows: &usize| {
            let (top, Some(next)) = (self.sample.iter().take(rows), self.sample.get(rows)) else {
                return false;
            };
            let sizes: Vec<f32> = top.clone().flat_map(|row| row.values.iter().copied()).collect();
            let (rest, width) = (all - sizes.len(), next.values.len());
            let stands_out = top.clone().all(|row| row.values.len() != width);
            let adds_up = self.is_whole && rest % n == 0;
            let counts = adds_up && [rest / n, rest].iter().any(|&it| sizes.contains(&(it as f32)));
            let is_told = sizes.contains(&(n as f32))
                && (adds_up || (stands_out && !self.is_whole) || width == n);
            sizes.len() <= 6 && sizes.len() < n && (is_told || (counts && stands_out))
        };
        let Some(rows) = (1..=3).filter(|_| n >= 8).find(are_sizes) else { return };
        notes.extend(
            self.sample
                .drain(..rows)
                .map(|row| format!("line {} is skipped as a line of sizes", row.line)),
        );
    }

    fn choose_layout(
        &mut self,
        reading: &LlrReading,
        notes: &mut Vec<String>,
    ) -> Result<Layout, InputError> {
        let (n, rows) = (self.n, self.sample.len());
        let mut width = self.sample[0].values.len();
        let is_even = self.sample.iter().all(|row| row.values.len() == width);
        let counts_on = |(row, next): (&Row, &Row)| {
            next.values[0] == row.values[0] + 1.0
                || (row.values[0] >= (n - 1) as f32 && next.values[0] <= 1.0)
        };
        if (width == 2 || width == n + 1)
            && is_even
            && rows >= 3
            && self.sample.iter().zip(self.sample.iter().skip(1)).all(counts_on)
        {
            notes.push("the first column numbers the rows".into());
            (self.is_numbered, width) = (true, width - 1);
        }
        if width == 1 {
            notes.push(format!("every {n} lines are one frame"));
            return Ok(Layout::ValueALine);
        }
        // Beside rows of N, any other row is damaged.
        if width == n || self.sample.iter().any(|row| row.values.len() == n) {
            return Ok(Layout::FrameARow);
        }
        let mut values: Vec<f32> =
            self.sample.iter().flat_map(|row| row.values.iter().copied()).collect();
        if self.is_whole && !values.len().is_multiple_of(n) {
            return Ok(if rows == 1 || is_even { Layout::FrameARow } else { Layout::Stream });
        }
        let code = reading.code.as_ref();
        let may_be_columns = self.is_whole && is_even && rows == n;
        if self.is_plainly_wrapped() && !may_be_columns || fits(code, &values) {
            let how = if width < n { "wrapped over rows" } else { "run together" };
            notes.push(format!("frames are {how}: every {n} values are one"));
            return Ok(Layout::Stream);
        }
        if may_be_columns {
            values = (0..width)
                .flat_map(|column| self.sample.iter().map(move |row| row.values[column]))
                .collect();
            if fits(code, &values) {
                notes.push("each column is one frame".into());
                (self.values, self.sample) = (values.into(), VecDeque::new());
                return Ok(Layout::Stream);
            }
        }
        let cause = format!(
            "has {width} values, but a frame is a row of N = {n}. Check the code's length; if frames \
             are wrapped or run together, give --llr-format stream"
        );
        Err(self.rows.lines.error_at(self.sample[0].line, cause))
    }

    /// Whether the rows cannot be the frames of another code, or columns of other things.
    fn is_plainly_wrapped(&self) -> bool {
        let (n, width) = (self.n, self.sample[0].values.len());
        let ends = || {
            self.sample.iter().scan(0, |count, row| {
                *count += row.values.len();
                Some((*count, row.ends_list))
            })
        };
        let lists: Vec<usize> = ends().filter(|it| it.1).map(|it| it.0).collect();
        let frames_end_rows =
            ends().filter(|(count, _)| count % n == 0).count() == self.count() / n;
        let is_ragged = self.sample.iter().any(|row| row.values.len() != width);
        match lists[..] {
            _ if self.sample.len() == 1 => true,
            [_] => true,
            [first, ..] => first == n && lists.iter().all(|end| end % n == 0),
            [] => {
                ((4..SHORTEST_OTHER_FRAME).contains(&width) && 2 * width < n)
                    || (is_ragged && (frames_end_rows || self.is_whole))
            }
        }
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
