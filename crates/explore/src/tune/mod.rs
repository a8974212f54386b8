//! Choosing which nodes speculate and which get an exit.
//!
//! Three sets of frames keep the gain honest: the search runs on one, the choice between its result
//! and the ready-made schedules is made on another, and the figures come from a third.

mod choice;
mod sample;
mod search;

use serde::Serialize;
use specsc_arch::{Late, Model, NodeSet, Schedule, Verify};
use specsc_code::{Code, LlrReader};
use specsc_files::InputError;
use specsc_link::Link;

use crate::statistics::{histogram, mean, percentile};
use crate::{Design, Interval, Noise};
use choice::Choice;
use sample::{Bench, Sample};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Objective {
    Mean,
    P99,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Method {
    /// `effort` scales the number of schedules that are tried.
    Search { effort: u32 },
    /// The paper's rule: speculate where more than this share of frames pass the test.
    Threshold(f64),
}

/// What a tuned schedule may use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Allowed {
    pub speculation: bool,
    pub syndrome: bool,
    pub parity: bool,
}

pub enum TuningFrames<'a> {
    /// The figures come from the first `frames` frames, which are those of `specsc run`.
    Random { noise: Noise, frames: u64 },
    /// Its blocks are dealt to the three sets in turn.
    File { reader: &'a mut LlrReader, name: &'a str },
}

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

#[derive(Debug, Clone, Serialize)]
pub struct Tuned {
    pub schedule: Schedule,
    /// The best of the rivals on the selection frames.
    pub best_rival: String,
    /// False if the search found nothing better, so that `schedule` is that rival.
    pub improved: bool,
    pub schedules_tried: u64,
    /// At the tuned Eb/N0, between the points 1 dB below and above it.
    pub held_out: Vec<Comparison>,
}

/// Three schedules on the same frames, none of which was tuned or selected on.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Comparison {
    pub ebn0_db: Option<f64>,
    pub frames: usize,
    pub leaves_alone: Score,
    pub best_rival: Score,
    pub tuned: Score,
    /// Mean cycles saved over the rival, frame by frame; negative if it is slower.
    pub gain: f64,
    pub gain_ci95: Interval,
}

#[derive(Debug, Clone, Copy, Serialize)]
pub struct Score {
    pub mean: f64,
    pub p99: u64,
}

impl Score {
    fn of(cycles: &[u64]) -> Self {
        let histogram = histogram(cycles.iter().copied());
        Self { mean: mean(&histogram).0, p99: percentile(&histogram, 99) }
    }

    fn is_below(self, other: Self, objective: Objective) -> bool {
        match objective {
            Objective::Mean => self.mean < other.mean,
            Objective::P99 => (self.p99, self.mean) < (other.p99, other.mean),
        }
    }
}

impl Tuning<'_> {
    /// `progress` is told of each schedule that is tried.
    pub fn run(
        &self,
        frames: TuningFrames<'_>,
        progress: &(dyn Fn(u64) + Sync),
    ) -> Result<Tuned, InputError> {
        self.run_over(&Link::plain(self.code), frames, progress)
    }

    /// The same with frames that go through a link. Of two segments, the first is tuned on.
    pub fn run_over(
        &self,
        link: &Link,
        frames: TuningFrames<'_>,
        progress: &(dyn Fn(u64) + Sync),
    ) -> Result<Tuned, InputError> {
        let model: &Model = &self.design.model;
        let has_units = model.pools().next().is_some();
        let allowed = Allowed {
            speculation: self.allowed.speculation && has_units,
            parity: self.allowed.parity && has_units,
            ..self.allowed
        };
        let plain = Schedule { name: "leaves alone".into(), ..self.design.schedule.leaves_alone() };
        let (test, late) = match &self.design.schedule.speculation {
            Some(given) if given.verify != Verify::Crc => (given.verify, given.late),
            _ => (Verify::Sign, Late::Wait),
        };
        let bench = Bench::new(self.code, self.design, &plain, test)?;
        let [training, selection, held_out] = bench.samples(link, frames, self.objective)?;

        let rivals = self.rivals.iter().filter(|rival| allows(allowed, rival));
        let on_our_leaves = |rival: &Schedule| Schedule {
            leaves: plain.leaves.clone(),
            leaf_limits: plain.leaf_limits.clone(),
            ..rival.clone()
        };
        let score = |schedule: &Schedule| Score::of(&bench.cycles(schedule, &selection[0]));
        let (mut rival, mut rival_score) = (plain.clone(), score(&plain));
        for other in rivals.map(on_our_leaves) {
            let other_score = score(&other);
            if other_score.is_below(rival_score, self.objective)
                || (rival == plain && other.leaves_alone() == other && self.rivals.contains(&other))
            {
                (rival, rival_score) = (other, other_score);
            }
        }

        let (choice, schedules_tried) = match self.method {
            Method::Search { effort } => {
                search::search(&bench, &training[0], allowed, self.objective, effort, progress)
            }
            Method::Threshold(share) => (Choice::above(&bench, &training[0], test, late, share), 1),
        };
        let found = choice.schedule(&bench);
        let improved = score(&found).is_below(rival_score, self.objective);
        let kept = if improved || matches!(self.method, Method::Threshold(_)) {
            found
        } else {
            rival.clone()
        };
        let schedule =
            Schedule { name: "tuned".into(), for_code: Some(self.code.fingerprint()), ..kept };
        let held_out = held_out
            .iter()
            .map(|sample| compare(&bench, sample, [&plain, &rival, &schedule]))
            .collect();
        Ok(Tuned { schedule, best_rival: rival.name, improved, schedules_tried, held_out })
    }
}

/// Only buildable, lossless schedules that name no node can compete on any code.
fn allows(allowed: Allowed, schedule: &Schedule) -> bool {
    let fits = |nodes: &NodeSet, is_allowed: bool| {
        nodes.is_empty() || (is_allowed && *nodes == NodeSet::All)
    };
    let speculation_fits = schedule.speculation.as_ref().is_none_or(|it| {
        fits(&it.nodes, allowed.speculation)
            && choice::TESTS.contains(&it.verify)
            && it.exits.is_empty()
    });
    speculation_fits
        && schedule.for_code.is_none()
        && fits(&schedule.exits.syndrome, allowed.syndrome)
        && fits(&schedule.exits.parity, allowed.parity)
}

fn compare(bench: &Bench<'_>, sample: &Sample, schedules: [&Schedule; 3]) -> Comparison {
    let [plain, rival, tuned] = schedules.map(|schedule| bench.cycles(schedule, sample));
    // Shifted so that a histogram can hold the differences.
    let shift = tuned.iter().copied().max().unwrap_or(0);
    let (shifted, interval) =
        mean(&histogram(rival.iter().zip(&tuned).map(|(rival, tuned)| shift + rival - tuned)));
    let (gain, reach) = (shifted - shift as f64, interval.high - shifted);
    Comparison {
        ebn0_db: sample.ebn0_db,
        frames: tuned.len(),
        leaves_alone: Score::of(&plain),
        best_rival: Score::of(&rival),
        tuned: Score::of(&tuned),
        gain,
        gain_ci95: Interval { low: gain - reach, high: gain + reach },
    }
}
