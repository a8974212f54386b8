//! Choosing which nodes speculate and which get an exit, for cycles or for time and area.
//!
//! Three sets of frames keep the gain honest: the search runs on one, the choice between its result
//! and the ready-made schedules is made on another, and the figures come from a third.

mod choice;
mod goal;
mod released;
mod sample;
mod search;
mod technique;

use serde::Serialize;
use specsc_arch::{Algorithm, Late, Verify};
use specsc_code::LlrReader;
use specsc_files::InputError;
use specsc_link::Link;

use crate::statistics::{histogram, mean, percentile};
use crate::{Design, Interval, Noise};
use choice::Choice;
use sample::{Bench, Sample};

pub use goal::{Goal, Priced};
pub use released::{Allowed, Tuned, Tuning};
pub use technique::Technique;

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

pub enum TuningFrames<'a> {
    /// The figures come from the first `frames` frames, which are those of `specsc run`.
    Random { noise: Noise, frames: u64 },
    /// Its blocks are dealt to the three sets in turn.
    File { reader: &'a mut LlrReader, name: &'a str },
}

#[non_exhaustive]
pub struct Tuner<'a> {
    /// The code, and what its frames go through. Of two segments, the first is tuned on.
    pub link: &'a Link,
    /// Gives the hardware and the leaves, and for a threshold the test and the policy.
    pub design: &'a Design,
    /// Schedules to beat. Those that are allowed compete on the design's leaves.
    pub rivals: &'a [Algorithm],
    pub method: Method,
    pub objective: Objective,
    pub goal: Goal,
    pub techniques: Vec<Technique>,
    /// If `specsc rtl` builds the leaves alone, leave out the techniques that it would refuse.
    pub keep_buildable: bool,
}

#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct TunedAlgorithm {
    pub schedule: Algorithm,
    /// The best of the rivals on the selection frames.
    pub best_rival: String,
    /// False if the search found nothing better, so that `schedule` is that rival.
    pub improved: bool,
    pub schedules_tried: u64,
    /// At the tuned Eb/N0, between the points 1 dB below and above it.
    pub held_out: Vec<Comparison>,
    /// The leaves alone, the best rival and the tuned schedule. Empty if the goal is cycles.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub priced: Vec<Priced>,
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
}

impl<'a> Tuner<'a> {
    /// A search among all techniques for the fewest mean cycles, with no rival.
    pub fn new(link: &'a Link, design: &'a Design) -> Self {
        Self {
            link,
            design,
            rivals: &[],
            method: Method::Search { effort: 1 },
            objective: Objective::Mean,
            goal: Goal::Cycles,
            techniques: Technique::ALL.to_vec(),
            keep_buildable: false,
        }
    }

    /// `progress` is told of each schedule that is tried.
    pub fn run(
        &self,
        frames: TuningFrames<'_>,
        progress: &(dyn Fn(u64) + Sync),
    ) -> Result<TunedAlgorithm, InputError> {
        let given = self.design.schedule.algorithm();
        if given.list.is_some() {
            let cause = "a list cannot be tuned; tune the schedule without it, then add `list` and `adaptive`";
            return Err(self.design.schedule.locate(&specsc_arch::Invalid::new("list", cause)));
        }
        if given.attempts.is_some() {
            let cause = "attempts cannot be tuned; tune the schedule without them, then add them";
            return Err(self.design.schedule.locate(&specsc_arch::Invalid::new("attempts", cause)));
        }
        let plain = given.leaves_alone().named("leaves alone");
        let (test, late) = match &given.speculation {
            Some(given) if given.verify != Verify::Crc => (given.verify, given.late),
            _ => (Verify::Sign, Late::Wait),
        };
        let bench = Bench::new(self, &plain, test)?;
        let allowed = self.usable_techniques(&bench);
        let [training, selection, held_out] = bench.samples(self.link, frames, self.objective)?;

        let merit = |schedule: &Algorithm| {
            let (cycles, weight) = bench.weighted_cycles(schedule, &selection[0]);
            let p99 = if self.objective == Objective::P99 { Score::of(&cycles).p99 } else { 0 };
            [p99, cycles.iter().sum()].map(|cycles| u128::from(cycles) * weight)
        };
        let (mut rival, mut rival_merit) = (plain.clone(), merit(&plain));
        for other in self.rivals.iter().filter_map(|it| technique::as_rival(it, &plain, &allowed)) {
            let other_merit = merit(&other);
            // The leaves alone go by the name of a rival that is just those.
            if other_merit < rival_merit
                || (rival == plain && other.leaves_alone() == other && self.rivals.contains(&other))
            {
                (rival, rival_merit) = (other, other_merit);
            }
        }

        let (choice, schedules_tried) = match self.method {
            Method::Search { effort } => {
                search::search(&bench, &training[0], &allowed, self.objective, effort, progress)
            }
            Method::Threshold(share) => (Choice::above(&bench, &training[0], test, late, share), 1),
        };
        let found = choice.schedule(&bench);
        let improved = merit(&found) < rival_merit;
        let keeps_found = improved || matches!(self.method, Method::Threshold(_));
        let mut schedule = if keeps_found { found } else { rival.clone() }.named("tuned");
        schedule.for_code = Some(self.link.code().fingerprint());

        let three = [&plain, &rival, &schedule];
        let held_out: Vec<_> = held_out.iter().map(|it| compare(&bench, it, three)).collect();
        let Comparison { leaves_alone, best_rival, tuned, .. } = held_out[held_out.len() / 2];
        let scored = three.into_iter().zip([leaves_alone, best_rival, tuned]);
        let priced = scored
            .filter(|_| self.goal != Goal::Cycles)
            .map(|(schedule, score)| bench.bound(schedule, |it| Priced::new(it, score.mean)))
            .collect();
        Ok(TunedAlgorithm {
            schedule,
            best_rival: rival.name,
            improved,
            schedules_tried,
            held_out,
            priced,
        })
    }

    fn usable_techniques(&self, bench: &Bench<'_>) -> Vec<Technique> {
        let has_units = self.design.model.hardware().pools().next().is_some();
        let is_built = |schedule: &Algorithm| bench.bound(schedule, |it| it.check_rtl().is_ok());
        let must_build = self.keep_buildable && is_built(bench.plain);
        let is_usable = |technique: &Technique| {
            (has_units || !technique.needs_unit())
                && (!must_build || is_built(&technique.added_to(bench.plain.clone())))
        };
        self.techniques.iter().copied().filter(is_usable).collect()
    }
}

fn compare(bench: &Bench<'_>, sample: &Sample, schedules: [&Algorithm; 3]) -> Comparison {
    let [plain, rival, tuned] = schedules.map(|schedule| bench.weighted_cycles(schedule, sample).0);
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
