//! Which schedule wins, by how much, at what price, and where speculation loses.

use specsc_explore::RunResults;

use super::view::fastest;
use super::{FurtherRuns, ModelView, Timed};
use crate::tables::number::{error_rate, percent, rounded, times};
use crate::wording::{counted, distinct, in_cycles, listed, stretches};

pub fn across_models(views: &[ModelView<'_>]) -> Option<String> {
    let best = fastest(views.iter().map(ModelView::winner)).filter(|_| views.len() > 1)?;
    let thrifty = (views.iter().flat_map(|view| &view.rows).filter(|row| row.is_sound()))
        .max_by(|a, b| a.timing.mbps_per_kilogate.total_cmp(&b.timing.mbps_per_kilogate))?;
    Some(format!(
        "Of the {} models, {} has the most throughput, with {}: {} Mb/s. The most for the estimated \
         area comes from {} on {}.",
        views.len(),
        best.result.model,
        best.label(),
        rounded(best.mbps()),
        thrifty.label(),
        thrifty.result.model
    ))
}

pub fn verdict(view: &ModelView<'_>) -> String {
    result(view) + &rivals_as_fast(view) + &unusable(view)
}

/// What follows the verdict on any model that has figures.
pub fn reasons(view: &ModelView<'_>, extras: &FurtherRuns) -> Vec<String> {
    let parts = [Some(price(view)), elsewhere(view), losses(view, extras), without_units(view)];
    parts.into_iter().flatten().collect()
}

fn result(view: &ModelView<'_>) -> String {
    let (winner, timing) = (view.winner(), view.winner().timing);
    let ratios = [(timing.speedup.over_fast_ssc, "Fast-SSC"), (timing.speedup.over_sc, "Plain SC")]
        .into_iter()
        .filter_map(|(ratio, name)| Some((ratio.filter(|&ratio| ratio != 1.0)?, name)))
        .map(|(ratio, name)| format!(" {name} takes {} as long.", times(ratio)));
    let overlap = match timing.interval_cycles < winner.cycles() {
        true => {
            format!("; frames overlap, at an interval of {}", in_cycles(timing.interval_cycles))
        }
        false => String::new(),
    };
    format!(
        "On {} {}, {} {} {} Mb/s coded and a mean latency of {}{overlap}.{}",
        view.model,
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

/// The schedules that the winner does not clearly beat.
fn rivals_as_fast(view: &ModelView<'_>) -> String {
    let winner = view.winner();
    let is_close = |row: &&Timed<'_>| {
        row.name() != winner.name()
            && row.is_sound()
            && row.timing.cycles.mean_ci95.low <= winner.timing.cycles.mean_ci95.high
    };
    let (tied, close): (Vec<Timed<'_>>, Vec<Timed<'_>>) =
        view.rows.iter().filter(is_close).partition(|row| row.cycles() == winner.cycles());
    let sentence = |start: &str, rows: Vec<Timed<'_>>| match rows.is_empty() {
        true => String::new(),
        false => format!(" {start} {}.", listed(rows.into_iter().map(Timed::name))),
    };
    sentence(&format!("{} ties in cycles with", winner.name()), tied)
        + &sentence(&format!("The 95% interval of {} overlaps that of", winner.name()), close)
}

/// Nobody runs a decoder where it fails this often.
fn unusable(view: &ModelView<'_>) -> String {
    let fer = view.winner().result.fer.filter(|fer| fer.ci95.low > 0.1);
    fer.map_or(String::new(), |fer| format!(" Here {} of the frames fail.", percent(fer.value)))
}

fn price(view: &ModelView<'_>) -> String {
    let winner = view.winner();
    let (name, pes) = (winner.name(), winner.timing.pes);
    if !winner.speculates() {
        return format!("{name} needs no speculative PEs.");
    }
    let rivals = view.rows.iter().copied().filter(|row| !row.speculates() && row.is_sound());
    let without = fastest(rivals).map(|rival| {
        format!(
            " The fastest schedule without them, {}, takes {} more cycles: {}.",
            rival.name(),
            percent(rival.cycles() / winner.cycles() - 1.0),
            rounded(rival.cycles()),
        )
    });
    format!(
        "{name} adds {} to the main unit's {}, at a utilization of {}.{}",
        counted(pes.speculative, "speculative PE"),
        pes.main,
        percent(winner.timing.utilization.speculative),
        without.unwrap_or_default()
    )
}

pub fn streaming(view: &ModelView<'_>) -> Option<String> {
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

fn without_units(view: &ModelView<'_>) -> Option<String> {
    let is_idle =
        |row: &&Timed<'_>| !row.speculates() && row.timing.speculative_units.skipped_jobs > 0.0;
    let names = listed(view.rows.iter().filter(is_idle).map(|row| row.name()));
    (!names.is_empty())
        .then(|| format!("{} has no speculative units, so no job of {names} is run.", view.model))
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

fn losses(view: &ModelView<'_>, extras: &FurtherRuns) -> Option<String> {
    let speculating: Vec<Timed<'_>> =
        view.rows.iter().copied().filter(|it| it.speculates()).collect();
    let mut everywhere = [view.all_rows.clone(), Timed::all(&extras.spread)].concat();
    everywhere.sort_by(|a, b| {
        a.result.ebn0_db.unwrap_or(0.0).total_cmp(&b.result.ebn0_db.unwrap_or(0.0))
    });
    let against_fast_ssc = |row: &Timed<'_>| {
        let own = everywhere.iter().filter(|it| it.name() == row.name());
        let marked: Vec<_> =
            own.filter_map(|it| Some((it.result.ebn0_db?, it.is_slower_than_fast_ssc()))).collect();
        let (name, range) = (row.label(), stretches(&marked));
        match row.timing.speedup.over_fast_ssc.filter(|_| row.is_slower_than_fast_ssc()) {
            Some(speedup) => Some(format!(
                "{name} takes {} more cycles than Fast-SSC, which never speculates{}.",
                percent(1.0 / speedup - 1.0),
                match marked[..] {
                    [(low, _), .., (high, _)] if marked.iter().all(|it| it.1) =>
                        format!("; it is slower at every point from {low} to {high} dB"),
                    [(low, _), .., (high, _)] =>
                        format!("; it is slower {range}, of the {low} to {high} dB measured"),
                    _ => String::new(),
                }
            )),
            None if range.is_empty() => None,
            None => Some(format!("{name} is slower than Fast-SSC {range}.")),
        }
    };
    let mut losses: Vec<String> = speculating.iter().filter_map(against_fast_ssc).collect();
    let rivals = view.rows.iter().filter(|it| !it.speculates() && it.depends_on_noise());
    if let Some(rival) = fastest(rivals.copied()) {
        let beaten = speculating.iter().filter(|row| row.cycles() > rival.cycles());
        let beaten = listed(beaten.map(|row| row.label()));
        losses.extend((!beaten.is_empty()).then(|| {
            format!("With no speculative unit, {} is faster than {beaten}.", rival.name())
        }));
    }
    match (speculating.is_empty(), losses.is_empty()) {
        (true, _) => None,
        (_, true) => {
            Some("No speculating schedule is slower than Fast-SSC at any point measured.".into())
        }
        _ => Some(format!("Where speculation loses: {}", losses.join(" "))),
    }
}

/// The schedules whose numbers must not be taken at face value.
pub fn cautions(results: &RunResults) -> Vec<String> {
    let caution = |name: &str| {
        let own = || results.results.iter().filter(move |it| it.schedule == name);
        let first = own().next()?;
        let mismatched = own().map(|it| it.mismatched_frames).fold(0, u64::saturating_add);
        let frames = counted(own().map(|it| it.frames).fold(0, u64::saturating_add), "frame");
        match (first.buildable, first.lossless) {
            (false, _) => Some(format!(
                "{name} uses the ideal test, which knows what the decoder would return: its numbers \
                 are a bound, and it is not buildable."
            )),
            (_, false) => Some(format!(
                "{name} is lossy: its CRCs let {} of {frames}, and leave {} of the {} information \
                 bits for payload.",
                match own().try_fold(0, |sum: u64, it| Some(sum.saturating_add(it.false_accepts?)))
                {
                    Some(wrong) => format!("a wrong word through in {wrong}"),
                    None => format!("a word other than the decoder's own through in {mismatched}"),
                },
                first.payload_bits,
                results.code.k
            )),
            _ if mismatched > 0 => Some(format!(
                "{name} accepted a word other than the decoder's own in {mismatched} of {frames}."
            )),
            _ => None,
        }
    };
    let names = distinct(results.results.iter().map(|it| it.schedule.as_str()));
    names.into_iter().filter_map(caution).collect()
}
