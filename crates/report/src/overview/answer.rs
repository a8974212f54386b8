//! What a run shows, finding by finding.

use super::view::fastest;
use super::{
    FurtherRuns, ModelView, RunReport, Timed, error_rates, hardware, headline, speculation, views,
};
use crate::tables::number::{error_rate, rounded, times};
use crate::wording::{distinct, in_cycles, listed, stretches};

/// At most three sentences. `judged` is at the clocks that a verdict may rest on.
pub fn opening(judged: &RunReport) -> Vec<String> {
    match ModelView::together(&views(&judged.asked)) {
        Some(all) => headline::sentences(&all),
        None => error_rates::sentences(&judged.asked).into_iter().take(3).collect(),
    }
}

pub fn findings(stated: &RunReport, judged: &RunReport) -> Vec<String> {
    let (each, as_stated) = (views(&judged.asked), views(&stated.asked));
    let Some(all) = ModelView::together(&each) else {
        return error_rates::sentences(&stated.asked).into_iter().skip(3).collect();
    };
    let place = all.winner().among_models.unwrap_or(0);
    let none = FurtherRuns::default();
    let opening = [Some(verdict(&all, each.len())), thriftiest(&all)];
    let reasons =
        reasons(&each[place], &as_stated[place], judged.extras.get(place).unwrap_or(&none));
    let of_model = match each.len() {
        1 => reasons,
        _ => vec![format!("On {}: {}", each[place].model, reasons.join(" "))],
    };
    opening.into_iter().flatten().chain(of_model).collect()
}

/// One verdict on the rows of `models` models.
pub fn verdict(view: &ModelView<'_>, models: usize) -> String {
    result(view, models) + &fewest_cycles(view) + &rivals_as_fast(view)
}

/// What follows the verdict on one model. `stated` is its view at the clocks of the results.
pub fn reasons(view: &ModelView<'_>, stated: &ModelView<'_>, extras: &FurtherRuns) -> Vec<String> {
    let parts = [
        Some(speculation::price(view)),
        elsewhere(view),
        speculation::losses(view, extras),
        speculation::without_units(view),
        hardware::same_area(view, extras),
        streaming(stated),
    ];
    parts.into_iter().flatten().collect()
}

fn result(view: &ModelView<'_>, models: usize) -> String {
    let (winner, timing) = (view.winner(), view.winner().timing);
    let (clock, measure) = match winner.result.has_estimated_clock() {
        true => (format!(" at an estimated {} MHz", rounded(timing.clock_mhz)), "as many cycles"),
        false => (String::new(), "as long"),
    };
    let ratios = [(timing.speedup.over_fast_ssc, "Fast-SSC"), (timing.speedup.over_sc, "Plain SC")]
        .into_iter()
        .filter_map(|(ratio, name)| Some((ratio.filter(|&ratio| ratio != 1.0)?, name)))
        .map(|(ratio, name)| format!(" {name} takes {} {measure}.", times(ratio)));
    let overlap = match timing.interval_cycles < winner.cycles() {
        true => {
            format!("; frames overlap, at an interval of {}", in_cycles(timing.interval_cycles))
        }
        false => String::new(),
    };
    format!(
        "{} {}, {} {} {} Mb/s coded{clock} and a mean latency of {}{overlap}.{}",
        if models > 1 { format!("Of the {models} models") } else { format!("On {}", view.model) },
        view.condition(),
        winner.label(),
        match view.rows.iter().any(|row| row.mbps() > winner.mbps()) {
            true => "wins among the lossless and buildable schedules, with",
            false if view.rows.len() > 1 => "wins, with",
            false => "gives",
        },
        rounded(winner.mbps()),
        in_cycles(winner.cycles()),
        ratios.collect::<String>(),
    )
}

/// A design that takes fewer cycles than the winner, and loses by its clock.
fn fewest_cycles(view: &ModelView<'_>) -> String {
    let winner = view.winner();
    let slower_clocked = view.rows.iter().filter(|row| {
        row.is_sound()
            && row.cycles() < winner.cycles()
            && row.timing.clock_mhz < winner.timing.clock_mhz
    });
    slower_clocked.min_by(|a, b| a.cycles().total_cmp(&b.cycles())).map_or(String::new(), |row| {
        format!(
            " {} takes fewer cycles, {}, but at {} MHz it gives {} Mb/s.",
            row.label(),
            rounded(row.cycles()),
            rounded(row.timing.clock_mhz),
            rounded(row.mbps())
        )
    })
}

fn thriftiest(view: &ModelView<'_>) -> Option<String> {
    let mut sound: Vec<Timed<'_>> =
        view.rows.iter().copied().filter(|row| row.is_sound()).collect();
    sound.sort_by(|a, b| b.timing.mbps_per_kilogate.total_cmp(&a.timing.mbps_per_kilogate));
    let [best, next, ..] = sound[..] else { return None };
    // Gates and LUTs cannot be compared.
    sound.iter().all(|row| row.area_unit() == best.area_unit()).then(|| {
        format!(
            "The most for its estimated area comes from {}: {} coded Mb/s per {}. Next is {}, with {}.",
            best.label(),
            rounded(best.timing.mbps_per_kilogate),
            best.area_unit(),
            next.label(),
            rounded(next.timing.mbps_per_kilogate)
        )
    })
}

/// The designs that the winner does not clearly beat.
fn rivals_as_fast(view: &ModelView<'_>) -> String {
    let winner = view.winner();
    let is_close = |row: &&Timed<'_>| {
        row.label() != winner.label() && row.is_sound() && headline::is_within_error(**row, winner)
    };
    let (tied, close): (Vec<Timed<'_>>, Vec<Timed<'_>>) =
        view.rows.iter().filter(is_close).partition(|row| row.cycles() == winner.cycles());
    let sentence = |start: &str, rows: Vec<Timed<'_>>| match rows.is_empty() {
        true => String::new(),
        false => format!(" {start} {}.", listed(rows.into_iter().map(Timed::label))),
    };
    sentence(&format!("{} ties in cycles with", winner.label()), tied)
        + &sentence("The lead is within the error of sampling and of the clock for", close)
}

fn streaming(view: &ModelView<'_>) -> Option<String> {
    let line = view.rows[0].result.hardware.streaming?;
    let keeps_up = |row: &&Timed<'_>| {
        row.timing.streaming.is_some_and(|it| it.dropped_share <= line.target_loss)
    };
    let names = listed(view.rows.iter().filter(keeps_up).map(|row| row.label()));
    Some(format!(
        "On the {} Mb/s line, the target of at most {} of the frames dropped is met by {}.",
        rounded(line.line_rate_mbps),
        error_rate(line.target_loss),
        if names.is_empty() { "no schedule here" } else { &names },
    ))
}

/// Other winners among the Eb/N0 that were asked for.
fn elsewhere(view: &ModelView<'_>) -> Option<String> {
    let mut points = distinct(view.all_rows.iter().filter_map(|row| row.result.ebn0_db));
    points.sort_by(f64::total_cmp);
    let winner_at = |&ebn0_db: &f64| {
        let there = view.all_rows.iter().filter(|row| row.result.ebn0_db == Some(ebn0_db));
        Some((ebn0_db, fastest(there.copied().filter(|row| row.is_sound()))?.name()))
    };
    let winners: Vec<(f64, &str)> = points.iter().filter_map(winner_at).collect();
    let others = distinct(winners.iter().map(|it| it.1).filter(|&it| it != view.winner().name()));
    let wins = |name: &&str| {
        let marked: Vec<_> = winners.iter().map(|(ebn0_db, it)| (*ebn0_db, it == name)).collect();
        format!("{name} wins {}", stretches(&marked))
    };
    (!others.is_empty()).then(|| format!("Elsewhere, {}.", listed(others.iter().map(wins))))
}
