//! Which design of a table is best, by figures that rest on clocks it can reach.

use specsc_explore::{DesignResult, Timing};

use super::number::rounded;
use super::summary::{label, vary};

/// The lead that counts as a win, on a target whose error is not known.
const DEFAULT_MARGIN: f64 = 0.1;

/// The quickest design, and the one with the most throughput per area. Lossy schedules and bounds
/// take no part.
pub(super) fn verdict(results: &[DesignResult]) -> Option<String> {
    let runners = results.iter().filter(|it| it.buildable && it.lossless && it.timing.is_some());
    let runners = DesignResult::comparable(runners);
    let best = |merit: fn(&Timing) -> f64, uses_area: bool| {
        let mut ranked: Vec<_> =
            runners.iter().filter_map(|it| Some((it, it.timing.as_ref()?))).collect();
        ranked.sort_by(|a, b| merit(b.1).total_cmp(&merit(a.1)));
        let [first, second] = *ranked.first_chunk()?;
        let lead = merit(first.1) / merit(second.1) - 1.0;
        let mut name = label(results, first.0);
        if lead <= margin([first, second], uses_area) {
            name = format!("{name}, level with {}", label(results, second.0));
        }
        Some((name, first.1))
    };
    let (quickest, timing) = best(|it| 1.0 / it.latency_ns.mean, false)?;
    let mut verdict = format!("Quickest: {quickest} ({} ns).", rounded(timing.latency_ns.mean));
    // With several frames in flight, the quickest need not have the most throughput.
    let (fastest, timing) = best(|it| it.throughput_mbps.coded, false)?;
    if fastest != quickest {
        verdict +=
            &format!(" Most coded Mb/s: {fastest} ({}).", rounded(timing.throughput_mbps.coded));
    }
    if !vary(results, DesignResult::fabric) {
        let (leanest, timing) = best(|it| it.mbps_per_kilogate, true)?;
        let unit = results[0].fabric().kilo_unit();
        verdict += &format!(" Most per {unit}: {leanest} ({}).", rounded(timing.mbps_per_kilogate));
    }
    let is_rescaled = runners.iter().all(DesignResult::has_estimated_clock)
        && !results.iter().all(DesignResult::has_estimated_clock);
    Some(if is_rescaled { format!("At the estimated clocks: q{}", &verdict[1..]) } else { verdict })
}

/// The relative lead that the frames' noise and the estimates' mean error could explain. Two designs
/// with one clock share its error.
fn margin(pair: [(&DesignResult, &Timing); 2], uses_area: bool) -> f64 {
    let [(result, first), (_, second)] = pair;
    let error = result.hardware.target().error;
    let noise = |it: &Timing| it.cycles.mean_ci95.high / it.cycles.mean.max(1.0) - 1.0;
    let has_own_clock = result.has_estimated_clock() && first.clock_mhz != second.clock_mhz;
    let clock = error.map_or(DEFAULT_MARGIN, |it| it.clock.mean) * f64::from(has_own_clock);
    let area = error.map_or(DEFAULT_MARGIN, |it| it.area.mean) * f64::from(uses_area);
    noise(first).max(0.0) + noise(second).max(0.0) + clock + area
}
