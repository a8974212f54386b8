//! The one place where frames are counted, whether they came through a link or not.

use specsc_decoder::BLOCK_FRAMES;
use specsc_sim::FrameTiming;

use crate::{Counting, Experiment, FrameRecord, Measurement};

/// What one design made of a block of frames. A mask has one bit a lane.
pub(crate) struct BlockOutcome<'a> {
    pub design: usize,
    pub block: u64,
    /// One for each frame.
    pub timings: &'a [FrameTiming],
    pub failed: u64,
    pub mismatched: u64,
    pub false_accepts: u64,
    /// Sums over the frames: of their bit errors, and of the squares of those.
    pub bit_errors: u64,
    pub bit_error_squares: u64,
    /// Each lane's word, if the LLRs were the user's own. Their errors are not known.
    pub given_words: Option<&'a dyn Fn(usize) -> Vec<bool>>,
}

impl Experiment {
    pub(crate) fn count_block(
        &self,
        outcome: &BlockOutcome<'_>,
        measurement: &mut Measurement,
        records: Option<&mut Vec<FrameRecord>>,
    ) {
        let lanes = |mask: u64| u64::from(mask.count_ones());
        measurement.frames += outcome.timings.len() as u64;
        measurement.frame_errors += lanes(outcome.failed);
        measurement.mismatched_frames += lanes(outcome.mismatched);
        measurement.false_accepts += lanes(outcome.false_accepts);
        measurement.bit_errors += u128::from(outcome.bit_errors);
        measurement.bit_error_squares += u128::from(outcome.bit_error_squares);
        if self.counting == Counting::CyclesAndErrors {
            for run in outcome.timings.chunk_by(|a, b| a.cycles == b.cycles) {
                *measurement.cycles.entry(run[0].cycles).or_default() += run.len() as u64;
            }
            if outcome.given_words.is_some() {
                self.keep_order(outcome.design, outcome.block, outcome.timings, measurement);
            }
        }
        let record = |(lane, timing): (usize, &FrameTiming)| FrameRecord {
            design: outcome.design,
            frame: outcome.block * BLOCK_FRAMES as u64 + lane as u64,
            cycles: timing.cycles,
            main_nodes: timing.main_nodes,
            frame_error: outcome.given_words.is_none().then_some(outcome.failed >> lane & 1 == 1),
            codeword: outcome.given_words.map(|word_of| word_of(lane)),
        };
        if let Some(records) = records {
            records.extend(outcome.timings.iter().enumerate().map(record));
        }
    }
}
