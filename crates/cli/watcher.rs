use std::sync::OnceLock;

use specsc_files::Stop;
use specsc_search::Observer;

use crate::terminal::{self, Progress};

/// Shows a sweep's progress and warnings on standard error.
#[derive(Default)]
pub struct Watcher(OnceLock<Progress>);

impl Observer for Watcher {
    fn warn(&self, message: &str) {
        terminal::warn(message);
    }

    fn begin(&self, points: usize, frames: u64, stored: u64) {
        terminal::note(format_args!(
            "points: {points}; frames to decode: {frames}; stored already: {stored}"
        ));
        self.0.get_or_init(|| Progress::new(Some(frames)));
    }

    fn advance(&self, frames: u64) {
        self.0.get().inspect(|progress| progress.advance(frames));
    }

    fn stop(&self) -> Stop {
        crate::interrupt::callers_stop()
    }
}
