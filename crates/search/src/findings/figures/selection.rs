//! Which of a study's points a figure shows, and on which line of which panel.

use std::collections::HashMap;

use serde_json::Value;
use specsc_report::wording::listed;

use crate::findings::answer::operating_ebn0;
use crate::findings::{Findings, Point, front};
use crate::presentation::{Dimension, PlotPlan, Variable};

/// A figure's points, by panel and then by line. None of the lists is empty, but the outermost.
pub(super) struct Selection<'a> {
    pub panels: Vec<Vec<Vec<&'a Point>>>,
    /// What tells the panels apart.
    pub by_panel: Vec<Dimension>,
    /// The values of what the figure does not show, in words.
    pub held: String,
}

/// The points that agree on all of `dimensions`, in the order of their first.
pub(in crate::findings) fn grouped<'a>(
    points: &[&'a Point],
    dimensions: &[Dimension],
) -> Vec<Vec<&'a Point>> {
    let (mut places, mut groups) = (HashMap::new(), Vec::<Vec<&Point>>::new());
    for &point in points {
        let key: Vec<String> = dimensions.iter().map(|it| point.value(it).to_string()).collect();
        let place = *places.entry(key).or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(point);
    }
    groups
}

pub(super) fn varies(points: &[&Point], dimension: &Dimension) -> bool {
    points.windows(2).any(|pair| pair[0].value(dimension) != pair[1].value(dimension))
}

impl Findings {
    pub(super) fn select<'a>(&self, plot: &PlotPlan, points: Vec<&'a Point>) -> Selection<'a> {
        let passes = |point: &&Point| {
            plot.filter.iter().all(|(variable, condition)| match variable {
                Variable::Dimension(dimension) => condition.holds_for(&point.value(dimension)),
                Variable::Quantity(it) => {
                    condition.holds_for(&it.raw(&point.whole).map_or(Value::Null, Value::from))
                }
            })
        };
        let passed: Vec<&Point> = points.into_iter().filter(passes).collect();
        let mut by_panel = plot.panels.clone();
        if plot.shown().all(|it| *it != Dimension::Code) {
            by_panel.insert(0, Dimension::Code);
        }
        // On a Pareto front, every choice of the designer's is free.
        let is_free = |it: &Dimension| {
            plot.best_of.contains(it) || plot.track().is_none() && it.is_of_design()
        };
        let mut unshown = Dimension::all(&self.page.noise, &self.axes);
        unshown.retain(|it| {
            *it != Dimension::Code && !is_free(it) && plot.shown().all(|shown| shown != it)
        });

        let (mut kept, mut held) = (Vec::new(), Vec::new());
        for of_code in grouped(&passed, &[Dimension::Code]) {
            let ebn0_db = operating_ebn0(of_code.iter().copied());
            let there = of_code.iter().copied().filter(|point| point.shared_ebn0_db() == ebn0_db);
            let there: Vec<&Point> = there.collect();
            let Some(best) = self.foremost(there.iter().copied(), Point::stated) else { continue };
            // A key that does nothing for the best point is held where it suits the others.
            let holder = |dimension: &Dimension| {
                let live = there.iter().copied().filter(|point| point.depends_on(dimension));
                self.foremost(live, Point::stated).unwrap_or(best)
            };
            let values: Vec<Value> =
                unshown.iter().map(|dimension| holder(dimension).value(dimension)).collect();
            kept.extend(of_code.iter().filter(|point| {
                unshown
                    .iter()
                    .zip(&values)
                    .all(|(dimension, value)| point.value(dimension) == *value)
            }));
            let worth_saying = unshown.iter().filter(|&it| {
                *it == self.page.noise
                    || self.is_varied(it) && of_code.iter().any(|point| point.depends_on(it))
            });
            held.push((&best.code, listed(worth_saying.map(|it| holder(it).setting(it)))));
        }
        let held = match &held[..] {
            [(code, only)] if self.is_varied(&Dimension::Code) => format!("{only} for {code}"),
            [(_, first), rest @ ..] if rest.iter().all(|it| it.1 == *first) => first.clone(),
            _ => held
                .iter()
                .map(|(code, it)| format!("{it} for {code}"))
                .collect::<Vec<_>>()
                .join("; "),
        };
        by_panel.retain(|it| varies(&kept, it));
        let lines =
            |panel| grouped(panel, &plot.series).into_iter().map(|it| line(plot, it)).collect();
        let panels = grouped(&kept, &by_panel).iter().map(Vec::as_slice).map(lines).collect();
        Selection { panels, by_panel, held }
    }
}

/// One point for each place along the line, in order.
fn line<'a>(plot: &PlotPlan, points: Vec<&'a Point>) -> Vec<&'a Point> {
    let cost = |point: &Point| plot.y.cost(&point.whole);
    match (plot.track(), &plot.x) {
        (None, Variable::Quantity(x)) => {
            let mut edge = front(points, |it| [x.cost(&it.whole), cost(it)]);
            edge.dedup_by_key(|it| [x.cost(&it.whole), cost(it)]);
            edge
        }
        (track, _) => {
            let places = grouped(&points, &Vec::from_iter(track.cloned())).into_iter();
            let mut line: Vec<&Point> = places
                .filter_map(|it| it.into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b))))
                .collect();
            let number = |point: &Point| track.and_then(|it| point.value(it).as_f64());
            if line.iter().all(|it| number(it).is_some()) {
                line.sort_by(|a, b| {
                    number(a).unwrap_or_default().total_cmp(&number(b).unwrap_or_default())
                });
            }
            line
        }
    }
}
