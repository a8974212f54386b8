//! One block of frames through every design.

use specsc_decoder::{BLOCK_FRAMES, Channel, Decoded, Frames, Verdicts, Workspace};
use specsc_link::{Batch, RandomFrames};
use specsc_sim::FrameTiming;

use crate::counted::BlockOutcome;
use crate::experiment::run_static;
use crate::linked::Received;
use crate::port_result::BlockOf;
use crate::{Counting, Experiment, FrameRecord, Measurement, lossy};

/// Where a block's LLRs come from.
#[derive(Clone, Copy)]
pub(crate) enum Block<'a> {
    /// With one source for each group.
    Random {
        sources: &'a [Source<'a>],
        count: usize,
    },
    Given(&'a [f32]),
}

/// Random frames, made inside the decoder or by a link.
pub(crate) enum Source<'a> {
    Direct(Channel),
    Linked(RandomFrames<'a>),
}

/// One thread's scratch space and counts.
pub(crate) struct Worker {
    pub workspace: Workspace,
    /// For further attempts, while `workspace` still holds the first pass.
    pub retrying: Workspace,
    pub batch: Batch,
    pub measurements: Vec<Measurement>,
    /// Present if the caller wants every frame.
    pub records: Option<Vec<FrameRecord>>,
}

impl Experiment {
    pub(crate) fn run_block(&self, index: u64, block: Block<'_>, worker: &mut Worker) {
        let mut batch = std::mem::take(&mut worker.batch);
        // Groups with the same branch CRCs send the same frames.
        let mut filled_for = None;
        for (group_index, group) in self.groups.iter().enumerate() {
            let frames = match (block, &group.link) {
                (Block::Given(llrs), None) => Frames::Given(llrs),
                (Block::Given(llrs), Some(link)) => {
                    self.run_linked(group, link, index, Received::Given(llrs), worker);
                    continue;
                }
                (Block::Random { sources, count }, _) => match &sources[group_index] {
                    Source::Direct(channel) => Frames::Random { channel, block: index, count },
                    Source::Linked(random) => {
                        let branches = self.graphs[group.first_graph].crc_segments();
                        if filled_for.replace(branches) != Some(branches) {
                            random.fill(index, &mut batch);
                        }
                        let received = Received::Random { batch: &batch, count };
                        self.run_linked(group, random.link(), index, received, worker);
                        continue;
                    }
                },
            };
            let decoded = group.decoder.decode(frames, &mut worker.workspace);
            for &design in &group.designs {
                self.count(
                    design,
                    index,
                    frames,
                    decoded,
                    &mut worker.measurements[design],
                    worker.records.as_mut(),
                );
            }
        }
        worker.batch = batch;
    }

    fn count(
        &self,
        design: usize,
        block: u64,
        frames: Frames<'_>,
        decoded: &Decoded,
        measurement: &mut Measurement,
        records: Option<&mut Vec<FrameRecord>>,
    ) {
        let count = self.frame_count(frames);
        let lossless = decoded.verdicts(self.points[design].verdicts);
        let settled = lossy::settle(self, design, frames, lossless);
        let (verdicts, changed) =
            settled.as_ref().map_or((lossless, &[][..]), |it| (&it.verdicts, &it.changed));

        let mut timings = [FrameTiming::default(); BLOCK_FRAMES];
        if self.counting == Counting::CyclesAndErrors {
            let block = BlockOf { index: block, is_given: matches!(frames, Frames::Given(_)) };
            self.simulate(design, block, verdicts, measurement, &mut timings[..count]);
        }
        let word = |lane: usize| {
            let frame = changed.iter().find(|frame| frame.lane == lane);
            frame.map_or_else(|| decoded.codeword(lane), |frame| frame.word.clone())
        };
        let mut outcome = BlockOutcome {
            design,
            block,
            timings: &timings[..count],
            failed: decoded.frame_errors(),
            mismatched: lossy::mismatched(settled.as_ref(), lossless),
            false_accepts: 0,
            bit_errors: decoded.bit_errors(),
            bit_error_squares: decoded.bit_error_squares(),
            given_words: matches!(frames, Frames::Given(_)).then_some(&word),
        };
        for frame in changed {
            let (now, before) = (u64::from(frame.bit_errors), u64::from(frame.lossless_bit_errors));
            outcome.failed = outcome.failed & !(1 << frame.lane) | u64::from(now > 0) << frame.lane;
            outcome.bit_errors = outcome.bit_errors + now - before;
            outcome.bit_error_squares = outcome.bit_error_squares + now * now - before * before;
            outcome.false_accepts |= u64::from(frame.false_accept) << frame.lane;
        }
        self.count_block(&outcome, measurement, records);
    }

    /// Times a block's first passes.
    pub(crate) fn simulate(
        &self,
        design: usize,
        block: BlockOf,
        verdicts: &Verdicts,
        measurement: &mut Measurement,
        timings: &mut [FrameTiming],
    ) {
        let point = &self.points[design];
        let Some(machine) = &point.machine else { return };
        let run_once = || run_static(machine, self.designs[design].model.frames_in_flight);
        match machine.is_static().then(|| point.repeated.get_or_init(run_once)) {
            Some((tally, repeated)) if timings.len().is_multiple_of(repeated.len()) => {
                measurement.tally.add(tally, (timings.len() / repeated.len()) as u64);
                timings
                    .chunks_mut(repeated.len())
                    .for_each(|chunk| chunk.copy_from_slice(repeated));
            }
            _ => machine.run_steady(verdicts, &mut measurement.tally, timings),
        }
        self.count_ports(design, block, timings.len(), verdicts, measurement);
        measurement
            .count_acceptances(verdicts.accepted.iter().map(|lanes| lanes.count_ones().into()));
    }
}
