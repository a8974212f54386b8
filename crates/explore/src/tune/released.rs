//! Tuning as version 0.1 had it: for cycles, among speculation and the first two exits.

use serde::Serialize;
use specsc_arch::{Algorithm, Schedule};
use specsc_code::Code;
use specsc_files::InputError;
use specsc_link::Link;

use super::{Comparison, Method, Objective, Technique, Tuner, TuningFrames};
use crate::Design;

/// What a tuned schedule may use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Allowed {
    pub speculation: bool,
    pub syndrome: bool,
    pub parity: bool,
}

/// A [`Tuner`] with the settings of version 0.1.
pub struct Tuning<'a> {
    pub code: &'a Code,
    /// Gives the hardware and the leaves, and for a threshold the test and the policy.
    pub design: &'a Design,
    /// Schedules to beat. Those that are allowed compete on the design's leaves.
    pub rivals: &'a [Schedule],
    pub method: Method,
    pub objective: Objective,
    pub allowed: Allowed,
}

/// The fields of a [`super::TunedAlgorithm`] that version 0.1 had.
#[derive(Debug, Clone, Serialize)]
pub struct Tuned {
    pub schedule: Schedule,
    pub best_rival: String,
    pub improved: bool,
    pub schedules_tried: u64,
    pub held_out: Vec<Comparison>,
}

impl Tuning<'_> {
    /// `progress` is told of each schedule that is tried.
    pub fn run(
        &self,
        frames: TuningFrames<'_>,
        progress: &(dyn Fn(u64) + Sync),
    ) -> Result<Tuned, InputError> {
        let link = Link::plain(self.code);
        let rivals: Vec<Algorithm> = self.rivals.iter().cloned().map(Into::into).collect();
        let allowed = [
            self.allowed.speculation.then_some(Technique::Speculation),
            self.allowed.syndrome.then_some(Technique::Syndrome),
            self.allowed.parity.then_some(Technique::Parity),
        ];
        let tuner = Tuner {
            rivals: &rivals,
            method: self.method,
            objective: self.objective,
            techniques: allowed.into_iter().flatten().collect(),
            ..Tuner::new(&link, self.design)
        };
        let tuned = tuner.run(frames, progress)?;
        Ok(Tuned {
            schedule: tuned.schedule.into(),
            best_rival: tuned.best_rival,
            improved: tuned.improved,
            schedules_tried: tuned.schedules_tried,
            held_out: tuned.held_out,
        })
    }
}
