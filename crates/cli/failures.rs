//! Telling the user how many of their frames fail the CRC, and what would make them pass.

use specsc_link::internal::{Diagnosis, Suspects};

use crate::terminal::tell;

/// How many LLRs of failing frames are kept to look for a cause, unless one frame has more.
const KEPT_VALUES: usize = 1 << 15;

#[derive(Debug, Clone, Copy, Default)]
pub struct Count {
    pub failed: u64,
    pub all: u64,
}

impl Count {
    fn are_most(self) -> bool {
        2 * self.failed >= self.all
    }
}

/// The frames that a command's own decoder fails on. Empty ones have a warning of their own.
#[derive(Default)]
pub struct Failures {
    count: Count,
    kept: Vec<f32>,
}

impl Failures {
    pub fn add(&mut self, frame: &[f32], passed: bool) {
        self.count.all += 1;
        if !passed && frame.iter().any(|&llr| llr != 0.0) {
            self.count.failed += 1;
            if self.kept.len() < KEPT_VALUES {
                self.kept.extend(frame);
            }
        }
    }

    /// The first that names a cause, of those for each size of payload.
    fn diagnosis(&self, suspects: &[Suspects]) -> Option<Diagnosis> {
        let diagnose =
            |suspects: &Suspects, most_fail| suspects.diagnose(&self.kept, Some(most_fail));
        let mut quick = suspects.iter().filter_map(|suspects| diagnose(suspects, false));
        let has_cause = |diagnosis: &Diagnosis| diagnosis.cause.is_some();
        quick.find(has_cause).or_else(|| diagnose(suspects.first()?, self.count.are_most()))
    }

    pub fn report(&self, origin: &str, suspects: &[Suspects]) {
        let Count { failed, all } = self.count;
        if failed > 0 {
            let counted = format!("{failed} of {all} frames fail the CRC");
            tell_with_cause(origin, &counted, self.count, self.diagnosis(suspects));
        }
    }

    /// For a caller that is given the count by other means.
    pub fn report_cause(&self, origin: &str, suspects: impl FnOnce() -> Vec<Suspects>) {
        let cause = (self.count.failed > 0).then(|| self.diagnosis(&suspects())?.cause).flatten();
        tell("warning", cause.map(|cause| format!("{origin}: frames fail the CRC. {cause}")));
    }
}

/// Judges a file by the frames of its `start`. `words` counts the SC decoder's over all of it.
pub fn report_start(origin: &str, suspects: &Suspects, start: &[f32], words: Option<Count>) {
    let Some(diagnosis) = suspects.diagnose(start, None) else { return };
    let count =
        words.unwrap_or(Count { failed: diagnosis.failed as u64, all: diagnosis.frames as u64 });
    let Count { failed, all } = count;
    let counted = match (words, suspects.link.segments()) {
        (None, _) => format!("{failed} of the first {all} frames"),
        (Some(_), 1) => format!("{failed} of {all} frames"),
        (Some(_), _) => format!("{failed} of {all} segments"),
    };
    if failed > 0 {
        tell_with_cause(
            origin,
            &format!("{counted} fail the CRC under SC"),
            count,
            Some(diagnosis),
        );
    }
}

fn tell_with_cause(origin: &str, counted: &str, count: Count, diagnosis: Option<Diagnosis>) {
    let why =
        diagnosis.and_then(|diagnosis| diagnosis.cause.or(diagnosis.advice.map(String::from)));
    let label = if why.is_some() || count.are_most() { "warning" } else { "note" };
    let why = why.map(|why| format!(". {why}")).unwrap_or_default();
    tell(label, [format!("{origin}: {counted}{why}")]);
}
