//! The rows of numbers in a text, past its comments and headings.

use std::collections::VecDeque;

use specsc_files::{InputError, TextLines, excerpt};

use super::pasted::{Pasted, without_digits};
use crate::cells::{
    Comma, cells, check_no_accounting, is_meant_as_number, number, without_comment,
};

const MAX_TITLE_LINES: usize = 100;

/// Below this length, `0,1,2,…` is as likely a frame as a header.
const SHORTEST_NUMBERED_HEADER: usize = 8;

/// Names of a first column that numbers the rows. A data frame leaves the name empty.
const LABEL_COLUMNS: [&str; 5] = ["", "frame", "index", "id", "row"];

pub(super) struct Row {
    pub line: u64,
    pub values: Vec<f32>,
    /// A bracket closes after it.
    pub ends_list: bool,
    /// It is the first below one of MATLAB's `Columns 1 through 8`, whose first number this is.
    pub first_column: Option<usize>,
}

pub(super) struct Rows {
    pub lines: TextLines,
    n: usize,
    pasted: Pasted,
    /// The last line above the data. Files that were joined repeat it, perhaps with another number.
    header: Option<String>,
    has_labels: bool,
    /// The name of the list that the data is in.
    name: Option<String>,
    first_column: Option<usize>,
    waiting: VecDeque<Row>,
}

fn cells_of(row: &str) -> impl Iterator<Item = &str> {
    cells(row, Comma::of(row))
}

fn has_cells(text: &str) -> bool {
    cells(text, Comma::Separator).next().is_some()
}

impl Rows {
    /// Reads up to the first row of data.
    pub(super) fn new(
        lines: TextLines,
        n: usize,
        notes: &mut Vec<String>,
    ) -> Result<Self, InputError> {
        let (pasted, waiting) = Default::default();
        let mut rows = Self {
            lines,
            n,
            pasted,
            header: None,
            has_labels: false,
            name: None,
            first_column: None,
            waiting,
        };
        let mut titles = 0;
        while let Some(line) = rows.next_line()? {
            let cleaned = rows.pasted.clean(&line);
            let data = cleaned.as_deref().unwrap_or(&line);
            if (!has_cells(data) || rows.is_title(data) || rows.is_short_list(&line, data))
                && titles < MAX_TITLE_LINES
            {
                let (number, title) = (rows.lines.number(), excerpt(line.trim()));
                notes.push(format!("line {number} is skipped as a heading: `{title}`"));
                rows.check_column_order(&line)?;
                rows.header = Some(line);
                titles += 1;
                continue;
            }
            rows.has_labels = rows.heads_labels() && cells_of(data).count() == n + 1;
            notes.extend(rows.has_labels.then(|| "the first column labels the rows".into()));
            rows.name = rows.pasted.name.clone();
            rows.parse(data)?;
            break;
        }
        Ok(rows)
    }

    pub(super) fn next(&mut self) -> Result<Option<Row>, InputError> {
        while self.waiting.is_empty() {
            let Some(line) = self.next_line()? else { break };
            let is_repeat = |header: &String| {
                *header == line
                    || (line.starts_with(char::is_alphabetic)
                        && without_digits(header) == without_digits(&line))
            };
            if self.header.as_ref().is_some_and(is_repeat) {
                continue;
            }
            let cleaned = self.pasted.clean(&line);
            if let (Some(first), Some(other)) = (&self.name, &self.pasted.name)
                && first != other
            {
                let (first, other) = (excerpt(first), excerpt(other));
                return Err(self.lines.error(format!("starts the list `{other}` after `{first}`; keep only the LLRs, or name them as FILE:NAME")));
            }
            self.parse(cleaned.as_deref().unwrap_or(&line))?;
        }
        Ok(self.waiting.pop_front())
    }

    /// The next line that holds more than separators and a comment.
    fn next_line(&mut self) -> Result<Option<String>, InputError> {
        while let Some(mut line) = self.lines.next_line()? {
            line.truncate(without_comment(&line).len());
            let line = self.pasted.comments.strip(&line);
            match line.split_whitespace().take(5).collect::<Vec<_>>()[..] {
                ["Column" | "Columns", first] | ["Columns", first, "through" | "and", _] => {
                    self.first_column = first.trim_end_matches(':').parse().ok();
                }
                [_, "*"] => return Err(self.lines.error("is a common factor, after which few digits are left; save the values, or print them with `format long g`")),
                _ if has_cells(&line) => return Ok(Some(line)),
                _ => {}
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

    /// A setting such as `snr = [1, 2, 3]`: a whole list that is far too short for a frame.
    fn is_short_list(&self, line: &str, data: &str) -> bool {
        let count = |bracket| data.matches(bracket).count();
        let is_whole = count(['[', '{']) == count([']', '}']);
        let names_llrs =
            line.to_lowercase().contains("llr") || line.contains("]=") || line.contains("] =");
        let is_numbered = line.split_once(':').is_some_and(|it| it.0.ends_with(char::is_numeric))
            && data.contains('-');
        is_whole
            && !names_llrs
            && !is_numbered
            && cells_of(data).count() < self.n
            && self.is_title(line)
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

    fn heads_labels(&self) -> bool {
        let first_name = self.header.as_deref().and_then(|row| row.split([',', ';', '\t']).next());
        first_name.is_some_and(|name| {
            LABEL_COLUMNS.contains(&name.trim_matches([' ', '"']).to_lowercase().as_str())
        })
    }

    fn parse(&mut self, line: &str) -> Result<(), InputError> {
        check_no_accounting(line).map_err(|cause| self.lines.error(cause))?;
        // A nested list has many rows on one line.
        for row in line.split_inclusive([']', '}']).filter(|row| has_cells(row)) {
            let value = |(column, cell): (usize, &str)| {
                number(cell).ok_or_else(|| {
                    let cause = if cell == "..." {
                        "stands for values that were left out"
                    } else {
                        "is not a number"
                    };
                    self.lines.error(format!("value {column}, `{}`, {cause}", excerpt(cell)))
                })
            };
            let values = (1..)
                .zip(cells_of(row))
                .skip(self.has_labels.into())
                .map(value)
                .collect::<Result<_, _>>()?;
            let (line, ends_list) = (self.lines.number(), row.ends_with([']', '}']));
            self.waiting.push_back(Row {
                line,
                values,
                ends_list,
                first_column: self.first_column.take(),
            });
        }
        Ok(())
    }
}
