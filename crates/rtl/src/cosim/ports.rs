//! The cycles in which frames pass the ports, in the simulator and in the hardware. The simulator
//! knows nothing of the hardware's run: it chooses when each frame enters, begins and leaves.

use specsc_decoder::BLOCK_FRAMES;
use specsc_sim::internal::{Pace as Source, Passage};

use super::tools::Detail;
use super::{Cosimulation, Error};

/// Rounds of frames after which the buffers are full, if they ever fill.
const WARM_UP_ROUNDS: usize = 3;

/// A run of frames through the hardware's ports.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Pace {
    /// The simulator's, for those frames.
    pub mean_cycles: f64,
    /// The hardware's mean cycles from one frame to the next, and the simulator's.
    pub port_cycles: f64,
    pub model_port_cycles: f64,
}

/// Up to 64 frames with no gap at the ports, and the same again with none queueing for a slot.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PortComparison {
    /// `None` for too few frames.
    pub pace: Option<Pace>,
    /// The mean cycles from a first beat in to the last beat out, unqueued; `None` if it hung.
    pub latency: Option<f64>,
    pub model_latency: f64,
    /// For each frame, the first of its steps that the hardware takes in another cycle.
    pub differences: Vec<Option<String>>,
}

/// The cycles of a frame's steps, from the first frame's first beat.
#[derive(Clone, Copy, Default, PartialEq)]
struct Steps {
    entered: Option<u64>,
    began: Option<u64>,
    left: Option<u64>,
}

impl Steps {
    fn of(passage: &Passage) -> Self {
        Self {
            entered: Some(passage.entered),
            began: Some(passage.began),
            left: Some(passage.left),
        }
    }

    fn difference(self, hardware: Self, traffic: &str) -> Option<String> {
        let steps = [
            ("its first beat enters", self.entered, hardware.entered),
            ("its decoding begins", self.began, hardware.began),
            ("its last beat leaves", self.left, hardware.left),
        ];
        let (step, ours, theirs) = steps.into_iter().find(|(_, ours, theirs)| ours != theirs)?;
        let theirs = theirs.map_or("never".into(), |cycle| format!("in cycle {cycle}"));
        Some(format!(
            "{traffic}, {step} in cycle {} in the simulator, and {theirs} in the RTL",
            ours?
        ))
    }
}

fn observed(log: &str, frames: usize) -> Vec<Steps> {
    let (mut steps, mut origin) = (vec![Steps::default(); frames], None);
    for line in log.lines() {
        let fields: Vec<&str> = line.split_ascii_whitespace().collect();
        let [kind @ ("entered" | "start" | "left"), frame, .., cycle] = fields[..] else {
            continue;
        };
        let frame = frame.parse().ok().and_then(|frame: usize| steps.get_mut(frame));
        let (Some(frame), Ok(cycle)) = (frame, cycle.parse::<u64>()) else { continue };
        let step = match kind {
            "entered" => &mut frame.entered,
            "start" => &mut frame.began,
            _ => &mut frame.left,
        };
        *step = cycle.checked_sub(*origin.get_or_insert(cycle));
    }
    steps
}

fn mean_latency(steps: &[Steps]) -> Option<f64> {
    let latencies = steps.iter().map(|frame| frame.left?.checked_sub(frame.entered?));
    Some(latencies.sum::<Option<u64>>()? as f64 / steps.len() as f64)
}

impl Cosimulation<'_> {
    /// Compares the first block of `llrs` at the ports. `None` for the reference core, and for an
    /// adaptive schedule, whose ports the model leaves a few cycles short where a frame needs the list.
    pub fn ports(&self, llrs: &[f32]) -> Result<Option<PortComparison>, Error> {
        if self.predictor.graph.fallback().is_some() {
            return Ok(None);
        }
        let n = self.predictor.graph.tree().code().n();
        let block = &llrs[..llrs.len().min(BLOCK_FRAMES * n)];
        let Some(core) = self.predictor.core.as_ref().filter(|_| !block.is_empty()) else {
            return Ok(None);
        };
        let run = |source: Source| -> Result<_, Error> {
            let (predicted, passages) = self.predictor.predict_at(block, source);
            let log = self.log(&self.bench, &predicted, Detail::Ports(source))?;
            let ours: Vec<Steps> = passages.iter().map(Steps::of).collect();
            Ok((predicted, ours, observed(&log, passages.len())))
        };
        let (predicted, full, rtl_full) = run(Source::Full)?;
        let (_, unqueued, rtl_unqueued) = run(Source::Unqueued)?;

        // Each slot counts equally often.
        let (round, first) = (core.frames_at_once, WARM_UP_ROUNDS * core.frames_at_once);
        let counted = full.len().saturating_sub(first + 1) / round * round;
        let interval = |steps: &[Steps]| {
            Some(
                steps.get(first + counted)?.began?.checked_sub(steps[first].began?)? as f64
                    / counted as f64,
            )
        };
        let pace = || {
            let cycles: u64 =
                predicted[first..first + counted].iter().map(|frame| frame.cycles).sum();
            let mean_cycles = cycles as f64 / counted as f64;
            Some(Pace {
                mean_cycles,
                port_cycles: interval(&rtl_full)?,
                model_port_cycles: interval(&full)?,
            })
        };
        let difference = |frame: usize| {
            let when_full = full[frame].difference(rtl_full[frame], "with no gaps");
            when_full.or_else(|| unqueued[frame].difference(rtl_unqueued[frame], "unqueued"))
        };
        Ok(Some(PortComparison {
            pace: (counted > 0).then(pace).flatten(),
            latency: mean_latency(&rtl_unqueued),
            model_latency: mean_latency(&unqueued).unwrap_or_default(),
            differences: (0..full.len()).map(difference).collect(),
        }))
    }

    /// The pace at the ports of the pipelined core, when up to 64 frames come and go with no gap.
    /// `None` for the reference core, and for too few frames.
    pub fn pace(&self, llrs: &[f32]) -> Result<Option<Pace>, Error> {
        Ok(self.ports(llrs)?.and_then(|ports| ports.pace))
    }
}
