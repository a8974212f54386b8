//! Ending a measurement early.

use std::{fmt, io};

use specsc_files::Stop;

use crate::{Experiment, Measurement};

/// What is inside the [`io::Error`] of a measurement that was asked to stop.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Stopped {
    /// One for each design, over the first frames with none left out. Empty if none is known.
    pub so_far: Vec<Measurement>,
}

impl Stopped {
    /// The one in `error`, or in any of its causes.
    pub fn within<'a>(error: &'a (dyn std::error::Error + 'static)) -> Option<&'a Self> {
        std::iter::successors(Some(error), |it| it.source()).find_map(|cause| {
            let inner = || cause.downcast_ref::<io::Error>()?.get_ref()?.downcast_ref();
            cause.downcast_ref().or_else(inner)
        })
    }
}

impl fmt::Display for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("interrupted")
    }
}

impl std::error::Error for Stopped {}

impl From<Stopped> for io::Error {
    fn from(stopped: Stopped) -> Self {
        Self::other(stopped)
    }
}

impl Experiment {
    /// Once `stop` is requested, each thread finishes its 64 frames, and a measurement that has
    /// more to do fails with [`Stopped`].
    pub fn stopping_on(mut self, stop: Stop) -> Self {
        self.stop = stop;
        self
    }

    /// The one that [`Experiment::stopping_on`] gave.
    pub fn stop(&self) -> &Stop {
        &self.stop
    }
}
