//! The three sentences that open a run's report: which design wins, why, and whether speculation pays.

use super::view::fastest;
use super::{ModelView, Timed};
use crate::internal::{
    Pace, Stake, differences, introduced, introduced_once, relative, where_time_goes,
};
use crate::tables::number::rounded;

const THROUGHPUT: Stake = Stake { pace: Pace::Interval, cycles: true, clock: true, area: false };

/// `view` has every model, at the clocks that a verdict may rest on.
pub fn sentences(view: &ModelView<'_>) -> Vec<String> {
    let winner = view.winner();
    let mut named = vec![winner];
    let mut contrasts = Vec::new();
    for (lead, rival) in rivals(view) {
        if contrasts.len() < 2 && !named.iter().any(|row| row.label() == rival.label()) {
            contrasts.push(contrast(lead, rival, winner));
            named.push(rival);
        }
    }
    let alone = where_time_goes(winner.result).filter(|_| contrasts.len() < 2);
    let sentences = [verdict(view)].into_iter().chain(contrasts).chain(alone).collect();
    introduced_once(sentences, named.iter().map(|row| row.result))
}

fn design(row: Timed<'_>) -> String {
    match row.among_models {
        Some(_) => format!("{} on {}", introduced(row.result), row.result.model),
        None => introduced(row.result),
    }
}

fn verdict(view: &ModelView<'_>) -> String {
    let winner = view.winner();
    let place = match view.has_several_models() {
        true => format!("Of these decoders {}", view.condition()),
        false => format!("On the model {} {}", view.model, view.condition()),
    };
    let is_passed = view.rows.iter().any(|row| row.mbps() > winner.mbps());
    let claim = match view.rows.len() {
        1 => "gives",
        _ if is_passed => "has the most throughput that is lossless and buildable,",
        _ => "has the most throughput,",
    };
    format!(
        "{place}, the schedule {} {claim} {} coded Mb/s at {}{} MHz.",
        design(winner),
        rounded(winner.mbps()),
        if winner.result.has_estimated_clock() { "an estimated " } else { "" },
        rounded(winner.timing.clock_mhz),
    )
}

/// The designs worth setting against the winner, each with the words that lead to its name.
fn rivals<'a>(view: &ModelView<'a>) -> Vec<(&'static str, Timed<'a>)> {
    let winner = view.winner();
    let sound = || view.rows.iter().copied().filter(|row| row.is_sound());
    let beside = || sound().filter(|row| row.among_models == winner.among_models);
    let others = || beside().filter(|row| row.name() != winner.name());
    let is_plain = |row: &Timed<'_>| !row.depends_on_noise() && row.result.fallback_share.is_none();
    let other_kind = match winner.speculates() {
        true => "Without speculative units the best is",
        false => "With speculative units the best is",
    };
    let rivals = [
        (
            "On another model the best is",
            fastest(sound().filter(|row| row.among_models != winner.among_models)),
        ),
        (other_kind, fastest(others().filter(|row| row.speculates() != winner.speculates()))),
        (
            "With no checks and no speculation the best is",
            fastest(others().filter(is_plain)).filter(|_| !is_plain(&winner)),
        ),
        ("Next is", fastest(others())),
    ];
    rivals.into_iter().filter_map(|(lead, rival)| Some((lead, rival?))).collect()
}

/// Whether sampling and the clock's estimate leave their order open.
pub fn is_within_error(row: Timed<'_>, winner: Timed<'_>) -> bool {
    let sampling =
        |row: Timed<'_>| (row.timing.cycles.mean_ci95.high / row.cycles() - 1.0).max(0.0);
    let has_own_clock =
        row.result.has_estimated_clock() && row.timing.clock_mhz != winner.timing.clock_mhz;
    let fitted = row.result.hardware.target().error.filter(|_| has_own_clock);
    let clock = fitted.map_or(0.0, |error| error.clock.mean);
    row.mbps() * (1.0 + sampling(row) + sampling(winner) + clock) >= winner.mbps()
}

fn contrast(lead: &str, rival: Timed<'_>, winner: Timed<'_>) -> String {
    let mut amount = match rival.mbps() / winner.mbps() {
        1.0 => "the same throughput".into(),
        ratio => format!("{} throughput", relative(ratio, ["less", "more", "much"])),
    };
    let per_area = rival.timing.mbps_per_kilogate / winner.timing.mbps_per_kilogate;
    if rival.mbps() != winner.mbps() && is_within_error(rival, winner) {
        amount += ", which is within the error";
    }
    if per_area > 1.1 && rival.result.fabric() == winner.result.fabric() {
        amount += &format!(" but {} for its area", relative(per_area, ["less", "more", "much"]));
    }
    let why = differences(rival.result, winner.result, THROUGHPUT).map(|why| format!(": it {why}"));
    format!("{lead} {}, with {amount}{}.", design(rival), why.unwrap_or_default())
}
