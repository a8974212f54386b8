//! How rows of decimal numbers make frames, judged by the start of a file.

use std::collections::VecDeque;

use specsc_files::{InputError, TextLines};

use super::rows::{Row, Rows};
use super::{LlrForm, LlrReading, columns};

/// How far a file is read to work out an unusual layout, unless its frames are longer.
const SAMPLE_VALUES: usize = 1 << 20;
/// A file with a frame in each column is held whole.
const MAX_COLUMN_VALUES: usize = 1 << 26;
/// Rows as wide as this may be the frames of another code.
const SHORTEST_OTHER_FRAME: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    FrameARow,
    ValueALine,
    /// Rows mean nothing.
    Stream,
}

pub(super) struct Start {
    /// Those after the sample.
    pub rows: Rows,
    n: usize,
    pub layout: Layout,
    pub sample: VecDeque<Row>,
    is_whole: bool,
    /// The first column only counts the rows.
    pub is_numbered: bool,
    /// All the frames, if they are columns.
    pub values: VecDeque<f32>,
}

impl Start {
    pub(super) fn read(
        lines: TextLines,
        n: usize,
        reading: &LlrReading,
        notes: &mut Vec<String>,
    ) -> Result<Self, InputError> {
        let mut rows = Rows::new(lines, n, notes)?;
        let sample = VecDeque::from_iter(rows.next()?);
        let (layout, values) = (Layout::FrameARow, VecDeque::new());
        let mut start =
            Self { rows, n, layout, sample, is_whole: false, is_numbered: false, values };
        match (reading.form, start.sample.front()) {
            (Some(LlrForm::Stream), _) => start.layout = Layout::Stream,
            (Some(LlrForm::Columns), Some(_)) => start.read_columns()?,
            (_, Some(row)) if row.values.len() != n => {
                start.read_sample(SAMPLE_VALUES)?;
                start.join_column_blocks()?;
                start.drop_sizes(notes);
                start.layout = start.choose_layout(reading, notes)?;
            }
            _ => {}
        }
        Ok(start)
    }

    fn read_sample(&mut self, values: usize) -> Result<(), InputError> {
        let mut count = self.sample[0].values.len();
        // Values on lines of their own are told by their first few.
        let is_column = |sample: &VecDeque<Row>, n: usize| {
            sample.len() == 4
                && sample.iter().all(|row| row.values.len() == 1 && row.values[0] != n as f32)
        };
        while (count < values.max(2 * self.n) || self.sample.len() < 2)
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
        self.sample = columns::joined_blocks(std::mem::take(&mut self.sample));
        Ok(())
    }

    fn read_columns(&mut self) -> Result<(), InputError> {
        self.read_sample(MAX_COLUMN_VALUES)?;
        if self.count() == self.sample.len() {
            self.layout = Layout::ValueALine;
            return Ok(());
        }
        self.join_column_blocks()?;
        let (rows, n) = (self.sample.len(), self.n);
        let cause = match columns::frames(&self.sample, n) {
            _ if !self.is_whole => format!(
                "is past the limit of {MAX_COLUMN_VALUES} values in columns; save it as .npy"
            ),
            Some(frames) => {
                (self.values, self.sample) = (frames.into(), VecDeque::new());
                return Ok(());
            }
            None if rows == n => {
                "has rows of different lengths, so its columns are not frames".into()
            }
            None => format!("has {rows} rows, but a frame is a column of N = {n}"),
        };
        Err(self.rows.lines.error(cause))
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
        let values: Vec<f32> =
            self.sample.iter().flat_map(|row| row.values.iter().copied()).collect();
        let columns = columns::frames(&self.sample, n).filter(|_| self.is_whole);
        let is_cut_short = self.is_whole && !values.len().is_multiple_of(n);
        if is_cut_short && columns.is_none() {
            return Ok(if rows == 1 || is_even { Layout::FrameARow } else { Layout::Stream });
        }
        if !is_cut_short
            && (self.is_plainly_wrapped() && columns.is_none() || reading.is_fit_by(n, &values))
        {
            let how = if width < n { "wrapped over rows" } else { "run together" };
            notes.push(format!("frames are {how}: every {n} values are one"));
            return Ok(Layout::Stream);
        }
        if let Some(frames) = columns.filter(|frames| reading.is_fit_by(n, frames)) {
            notes.push("each column is one frame".into());
            (self.values, self.sample) = (frames.into(), VecDeque::new());
            return Ok(Layout::Stream);
        }
        let cause = format!(
            "has {width} values, but a frame is a row of N = {n}. Check the code's length; if each \
             column is a frame, give --llr-format columns, and if frames are wrapped or run \
             together, --llr-format stream"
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
}
