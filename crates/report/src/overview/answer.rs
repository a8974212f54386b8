//! Which schedule wins, by how much, at what price, and where speculation loses.

use specsc_explore::Results;

use super::view::fastest;
use super::{Extras, Row, View, hardware};
use crate::tables::number::{percent, rounded, times};
use crate::wording::{counted, distinct, listed, stretches};

pub fn across_models(views: &[View<'_>]) -> Option<String> {
    let best = fastest(views.iter().map(View::winner)).filter(|_| views.len() > 1)?;
    let thrifty = (views.iter().flat_map(|view| &view.rows).filter(|row| row.is_sound()))
        .max_by(|a, b| a.timing.mbps_per_kilogate.total_cmp(&b.timing.mbps_per_kilogate))?;
    Some(format!(
        "Of the {} models, {} is fastest, with {}: {} Mb/s. The most throughput for the estimated \
         area comes from {} on {}.",
        views.len(),
        best.result.model,
        best.label(),
        rounded(best.mbps()),
        thrifty.label(),
        thrifty.result.model
    ))
}

pub fn sentences(view: &View<'_>, extras: &Extras) -> Vec<String> {
    let area = hardware::same_area(view, extras);
    let parts =
        [Some(result(view)), Some(price(view)), elsewhere(view), losses(view, extras), area];
    parts.into_iter().flatten().collect()
}

fn result(view: &View<'_>) -> String {
    let winner = view.winner();
    let speedup = winner.timing.speedup;
    let baselines = [(speedup.over_fast_ssc, "Fast-SSC"), (speedup.over_sc, "plain SC")];
    let ratios = listed(baselines.into_iter().filter_map(|(ratio, name)| {
        ratio
            .filter(|&ratio| ratio != 1.0)
            .map(|ratio| format!("{} the speed of {name}", times(ratio)))
    }));
    let is_close = |row: &&Row<'_>| {
        row.name() != winner.name()
            && row.is_sound()
            && row.timing.cycles.mean_ci95.low <= winner.timing.cycles.mean_ci95.high
    };
    let close = listed(view.rows.iter().filter(is_close).map(|row| row.name()));
    format!(
        "On {} {}, {} {} {} cycles a frame and {} Mb/s coded{}.{}",
        view.model,
        view.condition(),
        winner.label(),
        if view.rows.len() > 1 { "wins, with" } else { "gives" },
        rounded(winner.cycles()),
        rounded(winner.mbps()),
        if ratios.is_empty() { ratios } else { format!(": {ratios}") },
        if close.is_empty() {
            close
        } else {
            format!(" These frames cannot tell it from {close}.")
        },
    )
}

fn price(view: &View<'_>) -> String {
    let winner = view.winner();
    let pes = winner.timing.pes;
    if !winner.speculates() {
        return format!("It needs no speculative PEs, only the main unit's {}.", pes.main);
    }
    let rival = fastest(view.rows.iter().copied().filter(|row| !row.speculates()));
    let without = rival.map(|rival| {
        format!(
            " With none, {} takes {} cycles, so they save {}.",
            rival.name(),
            rounded(rival.cycles()),
            percent(1.0 - winner.cycles() / rival.cycles())
        )
    });
    format!(
        "It needs {} speculative PEs beside the main unit's {}, and uses them {} of the time.{}",
        pes.speculative,
        pes.main,
        percent(winner.timing.utilization.speculative),
        without.unwrap_or_default()
    )
}

/// Other winners among the Eb/N0 that were asked for.
fn elsewhere(view: &View<'_>) -> Option<String> {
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

fn losses(view: &View<'_>, extras: &Extras) -> Option<String> {
    let speculating: Vec<Row<'_>> =
        view.rows.iter().copied().filter(|it| it.speculates()).collect();
    let mut everywhere = [view.all_rows.clone(), Row::all(&extras.spread)].concat();
    everywhere.sort_by(|a, b| {
        a.result.ebn0_db.unwrap_or(0.0).total_cmp(&b.result.ebn0_db.unwrap_or(0.0))
    });
    let against_fast_ssc = |row: &Row<'_>| {
        let own = everywhere.iter().filter(|it| it.name() == row.name());
        let marked: Vec<_> =
            own.filter_map(|it| Some((it.result.ebn0_db?, it.is_slower_than_fast_ssc()))).collect();
        let (name, range) = (row.label(), stretches(&marked));
        match row.timing.speedup.over_fast_ssc.filter(|_| row.is_slower_than_fast_ssc()) {
            Some(speedup) => Some(format!(
                "{name} takes {} more cycles than Fast-SSC, which never speculates{}.",
                percent(1.0 / speedup - 1.0),
                if marked.len() > 1 { format!("; it is slower {range}") } else { String::new() }
            )),
            None if range.is_empty() => None,
            None => Some(format!("{name} is slower than Fast-SSC {range}.")),
        }
    };
    let mut losses: Vec<String> = speculating.iter().filter_map(against_fast_ssc).collect();
    let rivals = view.rows.iter().filter(|it| !it.speculates() && !it.timing.checks.is_empty());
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
pub fn cautions(results: &Results) -> Vec<String> {
    let caution = |name: &str| {
        let own = || results.results.iter().filter(move |it| it.schedule == name);
        let first = own().next()?;
        let mismatched = own().map(|it| it.mismatched_frames).fold(0, u64::saturating_add);
        let frames = counted(own().map(|it| it.frames).fold(0, u64::saturating_add), "frame");
        match (first.buildable, first.lossless) {
            (false, _) => Some(format!("{name} uses the ideal test: a bound, not buildable.")),
            (_, false) => Some(format!(
                "{name} is lossy: its CRCs let a wrong word through in {mismatched} of {frames}, and \
                 leave {} of the {} information bits for payload.",
                first.payload_bits, results.code.k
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
