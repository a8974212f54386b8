//! LLRs in one array of a `.npz` or `.mat` file.

use specsc_files::{Input, InputError};

use super::{Frames, LlrReading};
use crate::archive::{Array, Wanted};

struct InMemory {
    array: Array,
    n: usize,
    frames_are_columns: bool,
    served: usize,
}

/// Whether a frame runs along the first axis, if the array holds frames at all.
fn frames_are_columns(array: &Array, n: u64) -> Option<bool> {
    match array.header.shape[..] {
        [length] if length % n == 0 => Some(false),
        [.., last] if last == n => Some(false),
        [first, ..] if first == n => Some(true),
        _ => None,
    }
}

pub(super) fn frames(
    input: Input,
    n: usize,
    reading: &LlrReading,
    notes: &mut Vec<String>,
) -> Result<Box<dyn Frames>, InputError> {
    let origin = input.origin().to_string();
    // The sent bits often stand beside the LLRs, in the same shape.
    let suits = |it: &Array| {
        frames_are_columns(it, n as u64).is_some()
            && it.values(it.header.by_column).any(|value| value != 0.0 && value != 1.0)
    };
    let array = Wanted { name: reading.name.as_deref(), suits: &suits, usual_names: &["llr"] }
        .read(input)?;
    let (name, shape) = (specsc_files::excerpt(&array.name), array.header.shape_text());
    let Some(frames_are_columns) = frames_are_columns(&array, n as u64) else {
        let shape = if shape.is_empty() { "1" } else { &shape };
        let cause = format!(
            "`{name}` is an array of {shape} values, but a frame is a row or a column of N = {n}"
        );
        return Err(InputError::new(origin, cause));
    };
    notes.push(format!(
        "read `{name}` ({shape}), a frame a {}",
        if frames_are_columns { "column" } else { "row" }
    ));
    Ok(Box::new(InMemory { array, n, frames_are_columns, served: 0 }))
}

impl Frames for InMemory {
    fn next_frame(&mut self, out: &mut Vec<f32>) -> Result<bool, InputError> {
        if self.served * self.array.header.element.size == self.array.data.len() {
            return Ok(false);
        }
        let places = self.served..self.served + self.n;
        out.extend(places.map(|place| self.array.value(place, self.frames_are_columns) as f32));
        self.served += self.n;
        Ok(true)
    }
}
