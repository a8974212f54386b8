//! One block of frames through every design.

use specsc_decoder::{BLOCK_FRAMES, Channel, Decoded, Frames, Verdicts, Workspace};
use specsc_link::{Batch, RandomFrames};
use specsc_sim::FrameTiming;

use crate::experiment::run_static;
use crate::linked::Received;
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

        let mut failed = decoded.frame_errors();
        measurement.bit_errors += u128::from(decoded.bit_errors());
        measurement.bit_error_squares += u128::from(decoded.bit_error_squares());
        for frame in changed {
            let (now, before) =
                (u128::from(frame.bit_errors), u128::from(frame.lossless_bit_errors));
            failed = failed & !(1 << frame.lane) | u64::from(now > 0) << frame.lane;
            measurement.bit_errors = measurement.bit_errors + now - before;
            measurement.bit_error_squares =
                measurement.bit_error_squares + now * now - before * before;
            measurement.false_accepts += u64::from(frame.false_accept);
        }
        measurement.frames += count as u64;
        measurement.frame_errors += u64::from(failed.count_ones());
        measurement.mismatched_frames += match settled {
            Some(_) => changed.len() as u64,
            // Any wrong word that a lossless check would accept counts, even if it came too late.
            None => lossless.wrong.iter().fold(0, |all, lanes| all | lanes).count_ones().into(),
        };

        let mut timings = [FrameTiming::default(); BLOCK_FRAMES];
        if self.counting == Counting::CyclesAndErrors {
            self.simulate(design, verdicts, measurement, &mut timings[..count]);
            count_cycles(&timings[..count], measurement);
        }
        let is_given = matches!(frames, Frames::Given(_));
        let word = |lane: usize| {
            changed
                .iter()
                .find(|it| it.lane == lane)
                .map_or_else(|| decoded.codeword(lane), |it| it.word.clone())
        };
        let record = |(lane, timing): (usize, &FrameTiming)| FrameRecord {
            design,
            frame: block * BLOCK_FRAMES as u64 + lane as u64,
            cycles: timing.cycles,
            main_nodes: timing.main_nodes,
            frame_error: (!is_given).then_some(failed >> lane & 1 == 1),
            codeword: is_given.then(|| word(lane)),
        };
        if let Some(records) = records {
            records.extend(timings[..count].iter().enumerate().map(record));
        }
    }

    pub(crate) fn simulate(
        &self,
        design: usize,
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
            _ => machine.run(verdicts, &mut measurement.tally, timings),
        }
        measurement
            .count_acceptances(verdicts.accepted.iter().map(|lanes| lanes.count_ones().into()));
    }
}

pub(crate) fn count_cycles(timings: &[FrameTiming], measurement: &mut Measurement) {
    for run in timings.chunk_by(|a, b| a.cycles == b.cycles) {
        *measurement.cycles.entry(run[0].cycles).or_default() += run.len() as u64;
    }
}
