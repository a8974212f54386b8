//! LLRs in one array of a `.npz`, `.mat` or JSON file.

use specsc_files::{Input, InputError, excerpt};

use super::{LlrForm, LlrReading};
use crate::archive::{Array, Opened, Wanted};
use crate::frames::{self, Frames};
use crate::npy::Header;

/// Whether a frame runs along the first axis, if the array holds frames at all.
fn frames_are_columns(header: &Header, n: usize, form: Option<LlrForm>) -> Option<bool> {
    let n = n as u64;
    match (&header.shape[..], form) {
        (&[length], _) => (length % n == 0).then_some(false),
        (&[first, ..], Some(LlrForm::Columns)) => (first == n).then_some(true),
        (&[.., last], _) if last == n => Some(false),
        (&[first, ..], _) if first == n => Some(true),
        (_, Some(LlrForm::Stream)) => header.count().is_multiple_of(n).then_some(header.by_column),
        _ => None,
    }
}

pub(super) fn open(input: Input, n: usize, reading: &LlrReading) -> Result<Opened, InputError> {
    let wanted = Wanted {
        name: reading.name.as_deref(),
        shape_suits: &|header| frames_are_columns(header, n, reading.form).is_some(),
        // The sent bits often stand beside the LLRs, in the same shape.
        values_suit: |values| values.iter().any(|&value| value != 0.0 && value != 1.0),
        usual_names: &["llr"],
    };
    wanted.open(input)
}

pub(super) fn frames(
    Array { name, header, data, beside, .. }: Array,
    n: usize,
    reading: &LlrReading,
    notes: &mut Vec<String>,
) -> Result<Box<dyn Frames>, InputError> {
    let (name, shape) = (excerpt(&name), header.shape_text());
    let Some(are_columns) = frames_are_columns(&header, n, reading.form) else {
        let shape = if shape.is_empty() { "1" } else { &shape };
        let cause = format!(
            "`{name}` is an array of {shape} values, but a frame is a row or a column of N = {n}{beside}"
        );
        return Err(InputError::new(data.origin(), cause));
    };
    let axis = if are_columns { "column" } else { "row" };
    notes.push(format!("read `{name}` ({shape}), a frame a {axis}{beside}"));
    frames::of_array(data, header, n, are_columns)
}
