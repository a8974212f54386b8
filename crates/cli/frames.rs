//! Going through a run's frames again, to measure other designs or to trace one frame.

use std::collections::BTreeMap;
use std::path::Path;

use specsc_code::LlrReader;
use specsc_decoder::BLOCK_FRAMES;
use specsc_explore::{DesignResult, Experiment, FrameRecord, Hooks, Noise};
use specsc_files::InputError;
use specsc_report::timeline::Timeline;
use specsc_sim::Cycle;

use crate::args::LlrArgs;

const BLOCK: u64 = BLOCK_FRAMES as u64;
/// A trace holds every operation of the frames before it in its block: this is about a gigabyte.
const MAX_TRACED_OPERATIONS: u64 = 20_000_000;

#[derive(Clone, Copy)]
pub enum Frames<'a> {
    Random { noise: Noise, count: u64 },
    File(&'a LlrArgs),
}

/// For each number of cycles, the first frame that took it.
pub type FirstFrames = BTreeMap<Cycle, u64>;

fn open(llr: &LlrArgs, experiment: &Experiment) -> anyhow::Result<LlrReader> {
    Ok(llr.open(experiment.sent_bits())?.expect("frames from a file have a path"))
}

impl Frames<'_> {
    /// False for a pipe, which can be read only once.
    pub fn can_be_repeated(self) -> bool {
        match self {
            Self::Random { .. } => true,
            Self::File(llr) => {
                llr.file().is_some_and(|path| path != Path::new("-") && path.is_file())
            }
        }
    }

    pub fn run(
        self,
        experiment: &Experiment,
        hooks: &mut Hooks<'_>,
    ) -> anyhow::Result<Vec<DesignResult>> {
        Ok(match self {
            Self::Random { noise, count } => {
                experiment.summarize(Some(noise), &experiment.measure(noise, 0..count, hooks)?)
            }
            Self::File(llr) => {
                let measured =
                    experiment.measure_llrs::<anyhow::Error>(&mut open(llr, experiment)?, hooks)?;
                experiment.summarize(None, &measured)
            }
        })
    }

    /// The result of an experiment's first design, and where its frames are.
    pub fn survey(
        self,
        experiment: &Experiment,
        progress: &(dyn Fn(u64) + Sync),
    ) -> anyhow::Result<(DesignResult, FirstFrames)> {
        let mut firsts = FirstFrames::new();
        let mut note = |record: &FrameRecord| {
            if record.design == 0 {
                firsts.entry(record.cycles).or_insert(record.frame);
            }
            Ok(())
        };
        let hooks = &mut Hooks { progress: Some(progress), each_frame: Some(&mut note) };
        let result = self.run(experiment, hooks)?.swap_remove(0);
        Ok((result, firsts))
    }

    /// The first frame whose cycles are nearest, in proportion, to those `wanted` of each design.
    pub fn nearest(self, experiment: &Experiment, wanted: &[Cycle]) -> anyhow::Result<u64> {
        let (mut best, mut distance) = ((f64::INFINITY, 0), 0.0);
        let mut note = |record: &FrameRecord| {
            let cycles = wanted[record.design];
            distance += record.cycles.abs_diff(cycles) as f64 / cycles.max(1) as f64;
            if record.design + 1 == wanted.len() {
                best = if distance < best.0 { (distance, record.frame) } else { best };
                distance = 0.0;
            }
            Ok(())
        };
        self.run(experiment, &mut Hooks { progress: None, each_frame: Some(&mut note) })?;
        Ok(best.1)
    }

    pub fn timeline(
        self,
        experiment: &Experiment,
        design: usize,
        frame: u64,
    ) -> anyhow::Result<Timeline> {
        let (described, graph, place) =
            (&experiment.designs()[design], experiment.graph(design), frame % BLOCK);
        // Later frames of the block matter only if they share the units with this one.
        let needed = if described.model.frames_in_flight > 1 { BLOCK } else { place + 1 };
        if graph.op_count() as u64 * needed > MAX_TRACED_OPERATIONS {
            let cause = format!(
                "tracing it takes {needed} frames of {} operations, and the limit is \
                 {MAX_TRACED_OPERATIONS} in all; frame 0 takes the fewest",
                graph.op_count()
            );
            return Err(InputError::new(format!("frame {frame}"), cause).into());
        }
        let (trace, source) = match self {
            Self::Random { noise, count } => {
                let count = count.min(frame - place + needed);
                // Beside a link, bare dB could be taken for Es/N0.
                let measure = if experiment.link().is_plain() { "" } else { "Eb/N0 = " };
                (
                    experiment.trace(design, noise, frame, count),
                    format!("at {measure}{} dB", noise.ebn0_db),
                )
            }
            Self::File(llr) => {
                let path = llr.path().map(|path| path.display().to_string()).unwrap_or_default();
                let (mut reader, mut llrs, mut read) = (open(llr, experiment)?, Vec::new(), 0);
                while read <= frame {
                    llrs.clear();
                    let most = if read + BLOCK <= frame { BLOCK } else { needed };
                    let got = reader.read_frames(&mut llrs, most as usize)? as u64;
                    read += got;
                    if got < most && read <= frame {
                        let cause =
                            format!("has {read} frames, counted from 0, so no frame {frame}");
                        return Err(InputError::new(path, cause).into());
                    }
                }
                (experiment.trace_llrs(design, &llrs), format!("of {path}"))
            }
        };
        let part = if experiment.link().segments() > 1 { ", first of two segments" } else { "" };
        Ok(Timeline::new(
            described,
            graph,
            &trace.frames[place as usize],
            format!("frame {frame} {source}{part}"),
        ))
    }
}
