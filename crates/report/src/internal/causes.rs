//! What a design's cycles and its clock are due to.

use specsc_explore::{CycleCauses, DesignResult, Timing};

use crate::tables::number::{percent, rounded};
use crate::wording::counted;

/// A cause is named if it accounts for this share of a difference.
const MAIN_SHARE: f64 = 0.4;

/// A smaller share of a frame's cycles is not remarked on.
const NOTABLE_SHARE: f64 = 0.1;

/// Which cycles a comparison is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    MeanLatency,
    P99Latency,
    WorstCase,
    /// Between two finished frames.
    Interval,
    /// The same with their loading and unloading.
    Ports,
}

#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub result: &'a DesignResult,
    pub timing: &'a Timing,
}

impl<'a> Side<'a> {
    pub(super) fn of(result: &'a DesignResult) -> Option<Self> {
        Some(Self { result, timing: result.timing.as_ref()? })
    }

    pub(super) fn cycles(self, pace: Pace) -> f64 {
        let (timing, n) = (self.timing, self.result.provenance.code.n as f64);
        let cycles = match (pace, self.result.port_mbps) {
            (Pace::MeanLatency, _) => timing.cycles.mean,
            (Pace::P99Latency, _) => timing.cycles.p99 as f64,
            (Pace::WorstCase, _) => timing.cycles.upper_bound as f64,
            (Pace::Ports, Some(mbps)) => n * timing.clock_mhz / mbps,
            (Pace::Interval | Pace::Ports, _) => timing.interval_cycles,
        };
        cycles.max(1.0)
    }

    pub(super) fn share_of_time(self, cycles: f64) -> String {
        percent(cycles / self.timing.cycles.mean.max(1.0))
    }

    /// P PEs take 2P LLRs at once.
    pub(super) fn cycles_in_small_nodes(self) -> f64 {
        let levels = self.timing.pes.main.max(1).ilog2() as usize + 1;
        self.timing.cycles_by_level.iter().take(levels).sum()
    }

    /// The slowest pipeline stage, if it sets the clock.
    pub(super) fn slowest_stage(self) -> Option<String> {
        let path =
            self.result.critical_path.as_ref().filter(|_| self.result.has_estimated_clock())?;
        let circuit = path.split([',', '(']).next()?.trim_end().replace("leaves", "leaf decoders");
        let circuit = circuit.trim_end_matches(" of a few bits");
        Some(match circuit.split_once(' ') {
            Some(("main", circuit)) => format!("the {circuit}"),
            Some((unit, circuit)) if unit.starts_with("speculative") => {
                format!("the speculative unit's {circuit}")
            }
            _ => format!("the {circuit}"),
        })
    }
}

/// Each way to wait, with its cycles. The words follow "wait".
fn waits(causes: CycleCauses) -> [(&'static str, f64); 5] {
    [
        (
            "for speculated branches and their tests",
            causes.waiting_for_candidate + causes.verifying,
        ),
        ("for the pipeline", causes.pipeline_fill),
        ("for a memory port", causes.waiting_for_port),
        ("while an accepted word is committed", causes.control),
        ("for another frame", causes.other_frames),
    ]
}

/// Why `slow` takes more cycles than `quick`.
pub(super) fn cause_of_cycles<'a>(slow: Side<'a>, quick: Side<'a>, pace: Pace) -> Option<String> {
    let (ours, theirs) = (slow.timing, quick.timing);
    let excess = (slow.cycles(pace) / quick.cycles(pace)).ln();
    let explains = |ratio: f64| ratio.ln() >= MAIN_SHARE * excess;
    let frames = [slow, quick].map(|side| side.result.hardware.frames_in_flight);
    let paths = [slow, quick].map(|side| side.result.algorithm.list.unwrap_or(1));
    // The mean passes at a frame, and the most further ones.
    let passes = [slow, quick].map(|Side { result, .. }| {
        let rule = result.algorithm.attempts.as_ref();
        let mean =
            result.attempts.as_ref().filter(|_| rule.is_some()).map_or(1.0, |counted| counted.mean);
        (mean, rule.map_or(0, |rule| rule.count))
    });
    let gained = waits(ours.cycles_by_cause).into_iter().zip(waits(theirs.cycles_by_cause));
    let ((wait, cycles), (_, before)) =
        gained.max_by(|a, b| (a.0.1 - a.1.1).total_cmp(&(b.0.1 - b.1.1)))?;
    let more_cycles = ours.cycles.mean - theirs.cycles.mean;
    let is_waiting = more_cycles > 0.0 && cycles - before >= MAIN_SHARE * more_cycles;
    // On other hardware a check ends at another node, which is an effect and not a cause.
    let task = |side: Side<'a>| {
        (&side.result.algorithm, side.result.ebn0_db, &side.result.provenance.code)
    };
    let nodes = [ours, theirs].map(|timing| timing.main_nodes.mean.max(1.0));
    Some(match (slow.result.fallback_share, quick.result.fallback_share) {
        _ if matches!(pace, Pace::Interval | Pace::Ports) && frames[0] < frames[1] => {
            "fewer frames share the pipeline's idle cycles".into()
        }
        _ if pace == Pace::Ports && !explains(ours.interval_cycles / theirs.interval_cycles) => {
            "frames take longer to load and unload".into()
        }
        (Some(_), None) if pace == Pace::WorstCase => "a frame that fails is decoded twice".into(),
        _ if pace == Pace::WorstCase && passes[0].1 > passes[1].1 => {
            "a frame that fails is decoded again and again".into()
        }
        _ if pace == Pace::WorstCase && ours.pes.main >= theirs.pes.main => return None,
        (None, Some(share)) if paths[0] > 1 => {
            format!("every frame needs the list, and not {} of them", percent(share))
        }
        _ if explains(passes[0].0 / passes[1].0) => {
            format!("a frame needs {} passes on average", rounded(passes[0].0))
        }
        (None, None) if paths[0] > paths[1] => "its paths are sorted at each decision".into(),
        _ if explains(nodes[0] / nodes[1]) && task(slow) != task(quick) => {
            format!(
                "it visits {} nodes of the tree, not {}",
                rounded(nodes[0].round()),
                rounded(nodes[1].round())
            )
        }
        _ if is_waiting => {
            format!("{} of its cycles wait {wait}", slow.share_of_time(cycles))
        }
        _ if ours.pes.main < theirs.pes.main => {
            format!("a large node takes many passes through {}", counted(ours.pes.main, "PE"))
        }
        _ if ours.cycles_by_cause.dropped - theirs.cycles_by_cause.dropped
            >= MAIN_SHARE * more_cycles =>
        {
            let dropped = slow.share_of_time(ours.cycles_by_cause.dropped);
            format!("{dropped} of its cycles go to work that a check then makes needless")
        }
        _ => return None,
    })
}

/// A sentence on a design that has no rival: its largest wait, and what sets its clock.
pub fn where_time_goes(result: &DesignResult) -> Option<String> {
    let side = Side::of(result)?;
    let waits = waits(side.timing.cycles_by_cause).into_iter();
    let (wait, cycles) = waits.max_by(|a, b| a.1.total_cmp(&b.1))?;
    let (small, notable) = (side.cycles_in_small_nodes(), NOTABLE_SHARE * side.timing.cycles.mean);
    let spent = if cycles > notable {
        format!("{} wait {wait}", side.share_of_time(cycles))
    } else if small > notable {
        format!("{} are in nodes too small to fill the PEs", side.share_of_time(small))
    } else {
        format!("{} do useful work", side.share_of_time(side.timing.cycles_by_cause.useful))
    };
    let clock = side.slowest_stage().map(|stage| format!("; the longest path is through {stage}"));
    Some(format!(
        "A frame takes {} on average, of which {spent}{}.",
        crate::wording::in_cycles(side.timing.cycles.mean),
        clock.unwrap_or_default()
    ))
}
