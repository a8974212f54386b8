//! What results say of attempts.

use serde::{Deserialize, Serialize};
use specsc_sim::AttemptCounts;

use crate::{Counters, Counting, DesignResult, Experiment, Measurement};

/// Of a design that can decode a word more than once. A frame of two segments has two words.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AttemptResult {
    /// The attempts that a word needed, its first pass included.
    pub mean: f64,
    pub max: u32,
    /// The share of words that needed more than one.
    pub retried_share: f64,
    /// Each number of attempts, with the words that needed it.
    pub histogram: Vec<(u32, u64)>,
    /// For each word, the attempts that ran ahead and were not needed. Like the next, it is absent
    /// where no cycles were counted.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cancelled_mean: Option<f64>,
    /// Their share of the cycles of all attempts, on all units.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wasted_share: Option<f64>,
}

impl AttemptResult {
    fn of(counts: &AttemptCounts, words: u64, counting: Counting) -> Self {
        let a_word = |count: u64| count as f64 / words.max(1) as f64;
        let at_once =
            Some((1, words.saturating_sub(counts.retried()))).filter(|&(_, words)| words > 0);
        let retried = counts.further.iter().map(|(further, &words)| (further + 1, words));
        let histogram: Vec<(u32, u64)> = at_once.into_iter().chain(retried).collect();
        let is_timed = counting == Counting::CyclesAndErrors;
        Self {
            mean: a_word(
                histogram.iter().map(|&(attempts, words)| u64::from(attempts) * words).sum(),
            ),
            max: histogram.last().map_or(0, |&(attempts, _)| attempts),
            retried_share: a_word(counts.retried()),
            histogram,
            cancelled_mean: is_timed.then(|| a_word(counts.cancelled)),
            wasted_share: is_timed
                .then(|| counts.cancelled_cycles as f64 / counts.cycles.max(1) as f64),
        }
    }
}

impl Experiment {
    /// A design's counters. Stored sweeps may hold the first two of them after the checks of
    /// `would_accept`, where an earlier version kept them.
    pub(crate) fn counters(&self, design: usize, counted: &Measurement) -> Counters {
        let mut counters = counted.counters.clone();
        let mut stored = counted.would_accept.iter().skip(self.graph(design).checks().len());
        counters.crc_passes += stored.next().unwrap_or(&0);
        if let Some(&fallbacks) = stored.next().filter(|&&fallbacks| fallbacks > 0) {
            *counters.attempts.further.entry(1).or_default() += fallbacks;
        }
        counters
    }

    pub(crate) fn with_attempt_result(
        &self,
        design: usize,
        counted: &Measurement,
        mut result: DesignResult,
    ) -> DesignResult {
        let algorithm = self.graph(design).algorithm();
        if !algorithm.has_attempts() {
            return result;
        }
        let counts = self.counters(design, counted).attempts;
        let attempts = AttemptResult::of(
            &counts,
            counted.frames * self.link().segments() as u64,
            self.counting,
        );
        if algorithm.adaptive {
            (result.fallbacks, result.fallback_share) =
                (Some(counts.retried()), Some(attempts.retried_share));
        }
        result.attempts = Some(attempts);
        if self.has_given_counts(design) {
            // What was counted is the first pass's.
            let point = &mut result.point;
            (point.frame_errors, point.bit_errors, point.fer, point.ber) = (None, None, None, None);
            (result.false_accepts, result.undetected_errors, result.crc_failures) =
                (None, None, None);
        }
        result
    }
}
