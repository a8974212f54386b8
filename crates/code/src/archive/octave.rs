//! What Octave's plain `save` writes: each variable as `# key: value` lines, and then its values.
//!
//! A matrix that states `rows` and `columns` is written by rows, and one that states `ndims`, as
//! every integer matrix does, by columns.

use specsc_files::{InputError, TextLines, excerpt};

use super::listing::{COMPLEX, Listing, MAX_NONZEROS, NOT_NUMBERS, TEXT, TOO_LARGE, field_of};
use crate::MAX_LENGTH;
use crate::cells::{Comma, cells, number};
use crate::npy::{Element, Header};

const MAX_DEPTH: usize = 64;
/// How many values are held before they are stored.
const BLOCK_VALUES: usize = 1 << 16;
/// How far the last step of a range may overshoot, as a share of a step.
const RANGE_TOLERANCE: f64 = 1e-9;

#[derive(Clone, Copy, Default, PartialEq)]
enum Kind {
    Numbers,
    /// Rows of a row, a column and a value.
    Sparse,
    /// The start, the end and the step.
    Range,
    /// A string, which is read if it is made of 0 and 1.
    Digits,
    Structure,
    Cells,
    Complex,
    Text,
    TooLarge,
    #[default]
    Other,
}

impl Kind {
    fn of(name: &str) -> Self {
        let has = |part: &str| name.contains(part);
        match name.rsplit([' ', '_']).next() {
            _ if has("complex") => Self::Complex,
            _ if has("sparse") => Self::Sparse,
            _ if has("diagonal") || has("permutation") => Self::Other,
            Some("matrix" | "scalar" | "bool") => Self::Numbers,
            Some("range") => Self::Range,
            Some("string") => Self::Digits,
            Some("struct") => Self::Structure,
            Some("cell") => Self::Cells,
            _ => Self::Other,
        }
    }
}

#[derive(Default)]
struct Variable {
    name: String,
    line: u64,
    kind: Kind,
    shape: Vec<u64>,
    /// The shape is on a line of its own.
    by_column: bool,
    fields: u64,
    /// Those that are not yet stored.
    values: Vec<f64>,
    count: u64,
}

/// A structure or a cell array whose parts follow.
struct Parent {
    name: String,
    kind: Kind,
    parts: u64,
    seen: u64,
}

fn key_and_value(line: &str) -> Option<(&str, &str)> {
    let (key, value) =
        line.trim_start().strip_prefix(['#', '%'])?.split_once(':').unwrap_or_default();
    Some((key.trim(), value.trim()))
}

pub(super) fn is_start(head: &str) -> bool {
    let keys: Vec<(&str, &str)> = head.lines().filter_map(key_and_value).collect();
    let has_variable = keys.windows(2).any(|pair| matches!(pair, [("name", _), ("type", _)]));
    let has_shape = keys.iter().any(|(key, _)| ["rows", "ndims"].contains(key));
    has_variable && (has_shape || head.contains("Created by Octave"))
}

pub(super) fn list(mut lines: TextLines, listing: &mut Listing) -> Result<(), InputError> {
    let (mut parents, mut open) = (Vec::new(), None::<Variable>);
    loop {
        let line = lines.next_line()?;
        let key = line.as_deref().and_then(key_and_value);
        if let Some(variable) = open.take_if(|_| line.is_none() || matches!(key, Some(("name", _))))
        {
            let start = variable.line;
            variable.finish(&mut parents, listing).map_err(|cause| lines.error_at(start, cause))?;
        }
        match (&mut open, key, &line) {
            (_, _, None) => return Ok(()),
            (_, Some(("name", name)), _) => {
                open = Some(Variable {
                    name: name.into(),
                    line: lines.number(),
                    ..Variable::default()
                });
            }
            (Some(variable), Some((key, value)), _) => variable.describe(key, value),
            (Some(variable), None, Some(line)) => {
                variable.add_line(line, listing).map_err(|cause| lines.error(cause))?;
            }
            (None, ..) => {}
        }
    }
}

impl Variable {
    fn describe(&mut self, key: &str, value: &str) {
        match key {
            "type" => self.kind = Kind::of(value),
            "rows" | "columns" if self.shape.len() < 2 => self.shape.extend(value.parse::<u64>()),
            "ndims" => self.by_column = true,
            "length" => self.fields = value.parse().unwrap_or(0),
            _ => {}
        }
    }

    fn add_line(&mut self, line: &str, listing: &mut Listing) -> Result<(), String> {
        let not_a_number = |cell: &str| format!("`{}` is not a number", excerpt(cell));
        let (all, before) = (cells(line, Comma::Separator), self.values.len());
        match self.kind {
            _ if self.by_column && self.shape.is_empty() => {
                let axes =
                    all.take(MAX_DEPTH).map(|cell| cell.parse().map_err(|_| not_a_number(cell)));
                self.shape = axes.collect::<Result<_, _>>()?;
            }
            Kind::Numbers | Kind::Sparse | Kind::Range => {
                for cell in all {
                    let missing = || ["NaN", "NA"].contains(&cell).then_some(f64::NAN);
                    self.values
                        .push(number(cell).or_else(missing).ok_or_else(|| not_a_number(cell))?);
                }
            }
            Kind::Digits if line.trim().bytes().all(|byte| matches!(byte, b'0' | b'1')) => {
                self.values.extend(line.trim().bytes().map(|digit| f64::from(digit - b'0')));
            }
            Kind::Digits => self.kind = Kind::Text,
            _ => {}
        }
        self.count += (self.values.len() - before) as u64;
        if matches!(self.kind, Kind::Numbers | Kind::Digits) && self.values.len() >= BLOCK_VALUES {
            listing.keep(&std::mem::take(&mut self.values))?;
        } else if self.values.len() > 3 * MAX_NONZEROS {
            (self.kind, self.values) = (Kind::TooLarge, Vec::new());
        }
        Ok(())
    }

    fn finish(mut self, parents: &mut Vec<Parent>, listing: &mut Listing) -> Result<(), String> {
        let name = parents
            .last_mut()
            .map_or_else(|| field_of("", &self.name), |parent| parent.name_of(&self.name));
        let is_left_out = !parents.is_empty() && !listing.has_room_for(1);
        while parents.pop_if(|parent| parent.seen == parent.parts).is_some() {}
        let places = self.shape.iter().fold(1, |all: u64, &axis| all.saturating_mul(axis));
        match self.kind {
            Kind::Structure | Kind::Cells if parents.len() == MAX_DEPTH => {
                return Err(format!("is nested more deeply than the limit of {MAX_DEPTH}"));
            }
            kind @ (Kind::Structure | Kind::Cells) => {
                let parts = if kind == Kind::Cells { places } else { self.fields };
                parents.extend((parts > 0).then_some(Parent { name, kind, parts, seen: 0 }));
                return Ok(());
            }
            _ if is_left_out => return Ok(()),
            Kind::Sparse => return self.add_sparse(name, listing),
            Kind::Range => {
                let Some(steps) = steps(&self.values) else {
                    return listing.pass_over(name, TOO_LARGE);
                };
                (self.shape, self.values) = (vec![steps.len() as u64], steps);
            }
            Kind::Digits if self.count > 0 && self.count.is_multiple_of(self.fields) => {
                self.shape = vec![self.count / self.fields, self.fields];
            }
            Kind::Numbers if self.count == places => {}
            Kind::Numbers => {
                return Err(format!(
                    "`{}` has {} values, but its shape has {places}",
                    excerpt(&name),
                    self.count
                ));
            }
            Kind::Digits | Kind::Text => return listing.pass_over(name, TEXT),
            Kind::Complex => return listing.pass_over(name, COMPLEX),
            Kind::TooLarge => return listing.pass_over(name, TOO_LARGE),
            Kind::Other => return listing.pass_over(name, NOT_NUMBERS),
        }
        listing.keep(&self.values)?;
        match Header::new(Element::F64, self.shape, self.by_column) {
            Some(header) => listing.add_kept(name, header),
            None => listing.pass_over(name, TOO_LARGE),
        }
    }

    fn add_sparse(self, name: String, listing: &mut Listing) -> Result<(), String> {
        let damaged = || format!("the sparse matrix `{}` is damaged", excerpt(&name));
        let (&[height, width], (triples, [])) = (&self.shape[..], self.values.as_chunks()) else {
            return Err(damaged());
        };
        let place = |&[row, column, value]: &[f64; 3]| {
            let index = |number: f64, length: u64| {
                (number as u64).checked_sub(1).filter(|&index| index < length)
            };
            Some((
                index(column, width)?.checked_mul(height)?.checked_add(index(row, height)?)?,
                value,
            ))
        };
        let nonzeros = triples.iter().map(place).collect::<Option<_>>().ok_or_else(damaged)?;
        listing.add_sparse(name, self.shape, nonzeros)
    }
}

/// The values of a range, unless there are more than a code has.
fn steps(range: &[f64]) -> Option<Vec<f64>> {
    let &[start, end, step, ..] = range else { return None };
    let count = ((end - start) / step + RANGE_TOLERANCE).floor() + 1.0;
    (count <= MAX_LENGTH as f64)
        .then(|| (0..count as u32).map(|index| start + f64::from(index) * step).collect())
}

impl Parent {
    /// The path of its next part. The fields of an array of structures are cell arrays.
    fn name_of(&mut self, part: &str) -> String {
        self.seen += 1;
        match (self.kind, self.parts) {
            (Kind::Structure, _) => field_of(&self.name, part),
            (_, 1) => self.name.clone(),
            _ => format!("{}{{{}}}", self.name, self.seen),
        }
    }
}
