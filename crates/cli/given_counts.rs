//! `run --attempt-counts`.

use std::path::Path;

use specsc_arch::{AttemptKind, Attempts, Override};
use specsc_explore::{Design, RunResults, read_attempt_counts};
use specsc_files::InputError;

pub struct GivenCounts {
    origin: String,
    pub counts: Vec<u32>,
}

impl GivenCounts {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Ok(Self { origin: path.display().to_string(), counts: read_attempt_counts(path)? })
    }

    /// Gives a schedule that has no `attempts` those that add only a CRC.
    pub fn make_room(&self, design: &mut Design) -> Result<(), InputError> {
        if design.schedule.algorithm().attempts.is_none() {
            let further = self.counts.iter().map(|count| count - 1).fold(1, u32::max);
            let keys = serde_json::json!(Attempts::new(AttemptKind::Given, further));
            design.schedule =
                design.schedule.with(&[Override { key: "attempts".into(), value: keys }])?;
        }
        Ok(())
    }

    pub fn check_frames(&self, results: &RunResults) -> Result<(), InputError> {
        let counts = self.counts.len() as u64;
        match results.results.iter().find(|result| result.frames != counts) {
            None => Ok(()),
            Some(result) => Err(InputError::new(
                &self.origin,
                format!("has {counts} counts, for {} frames", result.frames),
            )),
        }
    }
}
