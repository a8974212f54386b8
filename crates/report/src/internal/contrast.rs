//! Why one design differs from another: in cycles, clock and area, with the cause of the worst.

use specsc_cost::Part;
use specsc_explore::DesignResult;

use super::causes::{Pace, Side, cause_of_cycles};
use crate::tables::number::percent;
use crate::wording::listed;

/// A smaller change, as a logarithm, is left out unless it is the largest that is at stake.
const WORTH_SAYING: f64 = 0.1;
/// What the measure that is compared depends on.
#[derive(Debug, Clone, Copy)]
pub struct Stake {
    pub pace: Pace,
    pub cycles: bool,
    pub clock: bool,
    pub area: bool,
}

/// One way in which a design differs.
struct Difference {
    /// The logarithm of a ratio; above 0 it is for the worse.
    harm: f64,
    is_at_stake: bool,
    /// It follows "the decoder".
    predicate: String,
    /// A clause that may follow.
    cause: Option<String>,
}

/// "61% lower", "8.0% higher" or "4.5 times as high", with these three words.
pub fn relative(ratio: f64, [less, more, as_much]: [&str; 3]) -> String {
    match ratio {
        1.95.. => format!("{ratio:.1} times as {as_much}"),
        0.9995..1.0005 => format!("under 0.1% {}", if ratio < 1.0 { less } else { more }),
        1.0.. => format!("{} {more}", percent(ratio - 1.0)),
        _ => format!("{} {less}", percent(1.0 - ratio)),
    }
}

fn in_cycles<'a>(other: Side<'a>, reference: Side<'a>, stake: Stake) -> Difference {
    let ratio = other.cycles(stake.pace) / reference.cycles(stake.pace);
    let when = match stake.pace {
        Pace::MeanLatency => "",
        Pace::P99Latency => " on slow frames",
        Pace::WorstCase => " in the worst case",
        Pace::Interval | Pace::Ports => " a frame",
    };
    let cause = match ratio > 1.0 {
        true => cause_of_cycles(other, reference, stake.pace),
        false => None,
    };
    Difference {
        harm: ratio.ln(),
        is_at_stake: stake.cycles,
        predicate: format!("takes {} cycles{when}", relative(ratio, ["fewer", "more", "many"])),
        cause: cause.map(|cause| format!(", as {cause}")),
    }
}

fn in_clock(other: Side<'_>, reference: Side<'_>, stake: Stake) -> Difference {
    let ratio = other.timing.clock_mhz / reference.timing.clock_mhz;
    Difference {
        harm: -ratio.ln(),
        is_at_stake: stake.clock,
        predicate: format!("has a clock {}", relative(ratio, ["slower", "faster", "fast"])),
        cause: other
            .slowest_stage()
            .map(|stage| format!(", as its longest path is through {stage}")),
    }
}

fn in_area(other: Side<'_>, reference: Side<'_>, stake: Stake) -> Difference {
    let (ours, theirs) = (&other.timing.area_gates, &reference.timing.area_gates);
    let growth = |part: &Part| ours.of(*part) - theirs.of(*part);
    let grown = Part::ALL.iter().max_by(|a, b| growth(a).total_cmp(&growth(b)));
    let grown = grown.filter(|part| growth(part) > (ours.total - theirs.total) / 2.0);
    let part = grown.map(|part| match part {
        Part::Pes => "PEs".into(),
        Part::Leaves => "leaf decoders".into(),
        Part::Tests => "the tests of speculated branches".into(),
        Part::Exits => "checks".into(),
        other => other.name().replace('_', " "),
    });
    let small = other.cycles_in_small_nodes();
    let is_underused =
        other.timing.pes.main > reference.timing.pes.main && small > other.timing.cycles.mean / 2.0;
    let cause = match is_underused {
        true => Some(format!(
            ", and {} of its cycles are in nodes too small to fill the PEs",
            other.share_of_time(small)
        )),
        false => part.map(|part| format!(", mostly in {part}")),
    };
    let ratio = ours.total / theirs.total;
    Difference {
        harm: ratio.ln(),
        is_at_stake: stake.area,
        predicate: format!("is {}", relative(ratio, ["smaller", "larger", "large"])),
        cause,
    }
}

/// Only where the two 95% intervals are apart.
fn in_errors(other: Side<'_>, reference: Side<'_>) -> Option<Difference> {
    let (ours, theirs) = (other.result.fer?, reference.result.fer?);
    let ratio = ours.value / theirs.value;
    let amount = match ratio {
        _ if ours.ci95.low <= theirs.ci95.high && theirs.ci95.low <= ours.ci95.high => return None,
        0.0 => "fewer".into(),
        f64::INFINITY => "more".into(),
        _ => relative(ratio, ["fewer", "more", "many"]),
    };
    let (harm, predicate) = (ratio.clamp(1e-9, 1e9).ln(), format!("makes {amount} frame errors"));
    Some(Difference { harm, is_at_stake: false, predicate, cause: None })
}

/// What `other` gains and loses beside `reference`, to follow "the decoder": "takes 45% fewer
/// cycles, but is 4.5 times as large, mostly in memory". `None` if they are alike.
pub fn differences(other: &DesignResult, reference: &DesignResult, stake: Stake) -> Option<String> {
    let (ours, theirs) = (Side::of(other)?, Side::of(reference)?);
    let area = (other.fabric() == reference.fabric()).then(|| in_area(ours, theirs, stake));
    let all = [Some(in_cycles(ours, theirs, stake)), Some(in_clock(ours, theirs, stake)), area];
    let mut all: Vec<Difference> =
        all.into_iter().flatten().chain(in_errors(ours, theirs)).collect();
    all.retain(|difference| difference.harm.is_finite() && difference.harm.abs() >= 0.0005);
    // The largest gain and the largest loss that are at stake, and whatever else is large.
    let largest = |sign: f64| {
        let at_stake = all.iter().filter(|difference| difference.is_at_stake);
        at_stake.map(|difference| sign * difference.harm).fold(0.0, f64::max)
    };
    let (gain, loss) = (largest(-1.0), largest(1.0));
    all.retain(|Difference { harm, is_at_stake, .. }| {
        let is_foremost = *is_at_stake && [-gain, loss].contains(harm);
        harm.abs()
            >= if is_foremost {
                gain.max(loss) / 10.0
            } else {
                WORTH_SAYING.max(gain.max(loss) / 4.0)
            }
    });
    // The worst loss comes last, where its cause can follow it.
    all.sort_by(|a, b| a.is_at_stake.cmp(&b.is_at_stake).then(a.harm.total_cmp(&b.harm)));
    let (losses, gains): (Vec<Difference>, Vec<Difference>) =
        all.into_iter().partition(|difference| difference.harm > 0.0);
    let cause = losses.last().and_then(|worst| worst.cause.clone()).unwrap_or_default();
    let clauses =
        [gains, losses].map(|kind| listed(kind.into_iter().map(|difference| difference.predicate)));
    let clauses: Vec<String> = clauses.into_iter().filter(|clause| !clause.is_empty()).collect();
    (!clauses.is_empty()).then(|| clauses.join(", but ") + &cause)
}
