//! LLRs as text: one frame a row, or one value a line.

use std::collections::VecDeque;

use specsc_files::{Input, InputError, TextLines, excerpt};

use super::Frames;
use crate::cells::{
    Comma, cells, check_no_accounting, is_meant_as_number, number, without_comment,
};

const MAX_TITLE_LINES: usize = 100;

/// Below this length, `0,1,2,…` is as likely a frame as a header.
const SHORTEST_NUMBERED_HEADER: usize = 8;

/// Names of a first column that numbers the rows. A data frame leaves the name empty.
const LABEL_COLUMNS: [&str; 5] = ["", "frame", "index", "id", "row"];

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    FrameARow,
    LabelThenFrame,
    ValueALine,
}

pub(super) struct Rows {
    lines: TextLines,
    n: usize,
    layout: Layout,
    /// The last line above the data. Files that were joined repeat it.
    header: Option<String>,
    values: VecDeque<f32>,
}

fn cells_of(row: &str) -> impl Iterator<Item = &str> {
    cells(row, Comma::of(row))
}

impl Rows {
    /// Reads up to the first row of data.
    pub(super) fn new(input: Input, n: usize, notes: &mut Vec<String>) -> Result<Self, InputError> {
        let (lines, values) = (input.into_lines(), VecDeque::new());
        let mut rows = Self { lines, n, layout: Layout::FrameARow, header: None, values };
        let mut titles = 0;
        while let Some(line) = rows.next_line()? {
            if rows.is_title(&line) && titles < MAX_TITLE_LINES {
                let (number, title) = (rows.lines.number(), excerpt(line.trim()));
                notes.push(format!("line {number} is skipped as a heading: `{title}`"));
                rows.check_column_order(&line)?;
                rows.header = Some(line);
                titles += 1;
                continue;
            }
            rows.layout = rows.layout_of(&line);
            match rows.layout {
                Layout::FrameARow => {}
                Layout::LabelThenFrame => notes.push("the first column labels the rows".into()),
                Layout::ValueALine => notes.push(format!("every {n} lines are one frame")),
            }
            rows.parse(&line)?;
            break;
        }
        Ok(rows)
    }

    /// The next line that holds more than separators and a comment.
    fn next_line(&mut self) -> Result<Option<String>, InputError> {
        while let Some(mut line) = self.lines.next_line()? {
            line.truncate(without_comment(&line).len());
            if cells(&line, Comma::Separator).next().is_some() {
                return Ok(Some(line));
            }
        }
        Ok(None)
    }

    /// A first frame with a typing error in it must be refused, not skipped as a title.
    fn is_title(&self, line: &str) -> bool {
        let all = cells_of(line).count();
        let numbers = cells_of(line).filter(|cell| is_meant_as_number(cell)).count();
        let mostly_words = 2 * numbers < all || (2 * numbers == all && all != self.n);
        let few_numbers = numbers < all && 2 * numbers < self.n;
        let names = cells_of(line).skip_while(|cell| !is_meant_as_number(cell));
        let numbers_the_columns = self.n >= SHORTEST_NUMBERED_HEADER
            && names.eq((0..self.n).map(|column| column.to_string()));
        let starts_with_number = cells_of(line).next().and_then(number::<f32>).is_some();
        ((mostly_words || few_numbers) && !starts_with_number) || numbers_the_columns
    }

    /// A tool that sorts columns by name puts `llr10` before `llr2`.
    fn check_column_order(&self, header: &str) -> Result<(), InputError> {
        let index_in = |name: &str| name.rsplit(|c: char| !c.is_ascii_digit()).next()?.parse().ok();
        let indices: Vec<usize> = cells_of(header).filter_map(index_in).collect();
        let mut sorted = indices.clone();
        sorted.sort_unstable();
        if indices.len() == self.n
            && indices != sorted
            && sorted.windows(2).all(|pair| pair[1] - pair[0] == 1)
        {
            return Err(self
                .lines
                .error("numbers the columns out of order; sort them, or remove this line"));
        }
        Ok(())
    }

    fn layout_of(&self, line: &str) -> Layout {
        let first_name = self.header.as_deref().and_then(|row| row.split([',', ';', '\t']).next());
        let has_labels = first_name.is_some_and(|name| {
            LABEL_COLUMNS.contains(&name.trim_matches([' ', '"']).to_lowercase().as_str())
        });
        match cells_of(line).count() {
            1 => Layout::ValueALine,
            count if count == self.n + 1 && has_labels => Layout::LabelThenFrame,
            _ => Layout::FrameARow,
        }
    }

    fn parse(&mut self, line: &str) -> Result<(), InputError> {
        check_no_accounting(line).map_err(|cause| self.lines.error(cause))?;
        let labels = usize::from(self.layout == Layout::LabelThenFrame);
        // A nested list has many rows on one line.
        for row in line.split(']').filter(|row| cells(row, Comma::Separator).next().is_some()) {
            let before = self.values.len();
            for (column, cell) in (1..).zip(cells_of(row)).skip(labels) {
                self.values.push_back(number(cell).ok_or_else(|| {
                    self.lines
                        .error(format!("value {column}, `{}`, is not a number", excerpt(cell)))
                })?);
            }
            let (count, n) = (self.values.len() - before, self.n);
            let cause = match self.layout {
                Layout::ValueALine if count != 1 => {
                    format!("has {count} values, but the first row has 1, and a frame has N = {n}")
                }
                Layout::FrameARow | Layout::LabelThenFrame if count != n => {
                    let plural = if count == 1 { "" } else { "s" };
                    format!("has {count} value{plural}, but a frame is a row of N = {n}")
                }
                _ => continue,
            };
            return Err(self.lines.error(cause));
        }
        Ok(())
    }
}

impl Frames for Rows {
    fn next_frame(&mut self, out: &mut Vec<f32>) -> Result<bool, InputError> {
        while self.values.len() < self.n {
            match self.next_line()? {
                Some(line) if self.header.as_ref() == Some(&line) => {}
                Some(line) => self.parse(&line)?,
                None if self.values.is_empty() => return Ok(false),
                None => {
                    let (count, n) = (self.values.len(), self.n);
                    let cause = format!("the last frame has {count} of its N = {n} values");
                    return Err(self.lines.error(cause));
                }
            }
        }
        out.extend(self.values.drain(..self.n));
        Ok(true)
    }
}
