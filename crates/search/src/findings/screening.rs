//! What a page leaves out of a case: keys that do nothing, schedules that repeat another, and
//! designs that win only by failing more often.

use std::collections::HashMap;

use super::Point;
use crate::goal::{Goal, Measure};
use crate::quantity::Quantity;

/// A design is no winner with surely this many times the frame errors of another that qualifies.
const MOST_ERRORS: f64 = 10.0;
/// A lossy one may have bought its whole gain with errors, so it may not surely have more.
const MOST_ERRORS_IF_LOSSY: f64 = 1.0;

#[derive(Default, Clone)]
pub(super) struct Screening {
    /// The axes along which none of its results changes.
    pub idle_axes: Vec<String>,
    /// The schedule whose results its own has at every point of its model.
    pub same_as: Option<String>,
    pub has_too_many_errors: bool,
}

/// Equal for two points that no page could tell apart.
fn outcome(point: &Point) -> String {
    let (result, timing) = (&point.whole, point.timing());
    let time = (&timing.cycles, timing.interval_cycles, timing.clock_mhz, result.port_mbps);
    let price = (timing.area_gates.total, timing.energy_pj_per_bit, timing.pes, result.has_rtl);
    format!("{:?}", (time, price, result.frame_errors, result.bit_errors, timing.streaming))
}

pub(super) fn screen(points: &mut [Point], goal: &Goal) {
    let outcomes: Vec<String> = points.iter().map(outcome).collect();
    for axis in points[0].axes.keys().cloned().collect::<Vec<_>>() {
        mark_idle(points, &outcomes, &axis);
    }
    mark_repeats(points, &outcomes);
    mark_errors(points, goal);
}

fn mark_idle(points: &mut [Point], outcomes: &[String], axis: &String) {
    let mut lines: HashMap<String, Vec<usize>> = HashMap::new();
    for (index, point) in points.iter().enumerate() {
        let others: Vec<_> = point.axes.iter().filter(|(key, _)| *key != axis).collect();
        let line = format!("{:?}", (&point.whole.model, &point.whole.schedule, others));
        lines.entry(line).or_default().push(index);
    }
    for line in lines.values() {
        if line.iter().all(|&index| outcomes[index] == outcomes[line[0]]) {
            line.iter().for_each(|&index| points[index].screening.idle_axes.push(axis.clone()));
        }
    }
}

/// Of two schedules that are alike, the first is kept. One that lacks the units for its jobs comes
/// last, and needs only the cycles and errors of the other, as its price counts what it cannot use.
fn mark_repeats(points: &mut [Point], outcomes: &[String]) {
    let places: Vec<usize> = (0..points.len()).collect();
    let names = |index: &usize| (&points[*index].whole.model, &points[*index].whole.schedule);
    let lacks_units = |point: &Point| {
        point.whole.algorithm.needs_speculative_units() && point.timing().pes.speculative == 0
    };
    let mut designs: Vec<&[usize]> = places.chunk_by(|a, b| names(a) == names(b)).collect();
    designs.sort_by_key(|own| own.iter().all(|&index| lacks_units(&points[index])));
    let mut first_with: HashMap<String, String> = HashMap::new();
    for own in designs {
        let (model, schedule) =
            (&points[own[0]].whole.model, points[own[0]].whole.schedule.clone());
        let counts = own.iter().map(|&index| {
            (&points[index].timing().cycles.histogram, points[index].whole.bit_errors)
        });
        let whole = own.iter().map(|&index| &outcomes[index]);
        let keys = [
            format!("{model} {:?}", Vec::from_iter(counts)),
            format!("{model} {:?}", Vec::from_iter(whole)),
        ];
        let [by_counts, by_all] =
            keys.map(|key| first_with.entry(key).or_insert(schedule.clone()).clone());
        let first =
            if own.iter().all(|&index| lacks_units(&points[index])) { by_counts } else { by_all };
        if first != schedule {
            own.iter().for_each(|&index| points[index].screening.same_as = Some(first.clone()));
        }
    }
}

/// A study whose goal speaks of errors has said itself how many it takes.
fn mark_errors(points: &mut [Point], goal: &Goal) {
    let is_of_errors = |measure: Measure| {
        Quantity::from(measure).is_error_rate() || measure.name().ends_with("_db")
    };
    if goal.measures().any(is_of_errors) {
        return;
    }
    let qualified = points.iter().filter(|point| goal.qualifies(&point.whole));
    let Some(fewest) =
        qualified.filter_map(|point| Some(point.whole.fer?.ci95.high)).reduce(f64::min)
    else {
        return;
    };
    for point in points {
        let most = if point.whole.lossless { MOST_ERRORS } else { MOST_ERRORS_IF_LOSSY };
        point.screening.has_too_many_errors =
            point.whole.fer.is_some_and(|fer| fer.ci95.low > most * fewest);
    }
}
