//! A code file as one list of numbers, before anything is known about their meaning.

use std::fmt::Display;

use specsc_files::InputError;

use crate::MAX_LENGTH;

/// Two columns of the longest code, and their headings.
pub(super) const MAX_NUMBERS: usize = 2 * MAX_LENGTH + 128;

#[derive(Clone, Default)]
pub(super) struct List {
    pub origin: String,
    /// Never NaN.
    pub values: Vec<f64>,
    /// The line of each value; empty for a binary file.
    pub lines: Vec<u64>,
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
    pub is_direction_fixed: bool,
    /// The name of the constant in source code that it is.
    pub constant: Option<String>,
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

    pub(super) fn noting(mut self, note: Option<String>) -> Self {
        self.notes.extend(note);
        self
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
}

pub(super) fn too_long() -> String {
    format!("holds more numbers than a code at the limit of N = {MAX_LENGTH}")
}
