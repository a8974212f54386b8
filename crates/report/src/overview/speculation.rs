//! What speculative units cost, and where speculation loses.

use super::view::fastest;
use super::{FurtherRuns, ModelView, Timed};
use crate::tables::number::{percent, rounded};
use crate::wording::{counted, listed, stretches};

pub fn price(view: &ModelView<'_>) -> String {
    let winner = view.winner();
    let (name, pes) = (winner.name(), winner.timing.pes);
    if !winner.speculates() {
        return format!("{name} needs no speculative PEs.");
    }
    let rivals = view.rows.iter().copied().filter(|row| !row.speculates() && row.is_sound());
    let without = fastest(rivals).map(|rival| {
        format!(
            " The fastest schedule without them, {}, has {} less throughput: {} Mb/s.",
            rival.name(),
            percent(1.0 - rival.mbps() / winner.mbps()),
            rounded(rival.mbps()),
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

pub fn without_units(view: &ModelView<'_>) -> Option<String> {
    let is_idle =
        |row: &&Timed<'_>| !row.speculates() && row.timing.speculative_units.skipped_jobs > 0.0;
    let names = listed(view.rows.iter().filter(is_idle).map(|row| row.name()));
    (!names.is_empty())
        .then(|| format!("{} has no speculative units, so no job of {names} is run.", view.model))
}

pub fn losses(view: &ModelView<'_>, extras: &FurtherRuns) -> Option<String> {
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
                        format!("; it takes more at every point from {low} to {high} dB"),
                    [(low, _), .., (high, _)] =>
                        format!("; it takes more {range}, of the {low} to {high} dB measured"),
                    _ => String::new(),
                }
            )),
            None if range.is_empty() => None,
            None => Some(format!("{name} takes more cycles than Fast-SSC {range}.")),
        }
    };
    let mut losses: Vec<String> = speculating.iter().filter_map(against_fast_ssc).collect();
    let rivals = view.rows.iter().filter(|it| !it.speculates() && it.depends_on_noise());
    if let Some(rival) = fastest(rivals.copied()) {
        let beaten = speculating.iter().filter(|row| row.cycles() > rival.cycles());
        let beaten = listed(beaten.map(|row| row.label()));
        losses.extend((!beaten.is_empty()).then(|| {
            format!("With no speculative unit, {} takes fewer cycles than {beaten}.", rival.name())
        }));
    }
    match (speculating.is_empty(), losses.is_empty()) {
        (true, _) => None,
        (_, true) => Some(
            "No speculating schedule takes more cycles than Fast-SSC at any point measured.".into(),
        ),
        _ => Some(format!("Where speculation loses: {}", losses.join(" "))),
    }
}
