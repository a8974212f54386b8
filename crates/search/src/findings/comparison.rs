//! One kind of design against another: a win is claimed only where it is larger than its error.

use std::collections::HashMap;

use specsc_explore::DesignResult;
use specsc_report::document::{Document, Table};

use super::summary::MAX_ROWS;
use super::{Case, Findings, Point};
use crate::goal::{Measure, Objective};
use crate::quantity::Quantity;

/// How one design's objective stands to a rival's.
#[derive(Clone, Copy)]
pub(super) struct Margin {
    /// As a share of the rival's value.
    pub change: f64,
    /// The share that sampling and the estimates leave open.
    error: f64,
    pub is_better: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Ahead,
    Level,
    Behind,
}

impl Margin {
    fn standing(self) -> Standing {
        match self.is_better {
            _ if self.change.abs() <= self.error => Standing::Level,
            true => Standing::Ahead,
            false => Standing::Behind,
        }
    }

    pub fn is_level(self) -> bool {
        self.standing() == Standing::Level
    }
}

/// "+3%", or "−8% to +3%".
pub(super) fn changes(shares: impl Iterator<Item = f64>) -> String {
    let (least, most) = shares.fold((f64::MAX, f64::MIN), |(lo, hi), it| (lo.min(it), hi.max(it)));
    let [least, most] = [least, most].map(|share| match (100.0 * share).round() {
        0.0 => "0%".into(),
        whole => format!("{whole:+}%").replace('-', "−"),
    });
    if least == most { least } else { format!("{least} to {most}") }
}

impl Findings {
    pub(super) fn margin(&self, ours: &Point, rival: &Point) -> Margin {
        let objective = self.goal.objective;
        let (quantity, pair) = (Quantity::from(objective.measure()), [ours.fair(), rival.fair()]);
        let [a, b] = pair.map(|result| quantity.raw(result).unwrap_or_default());
        let basis = quantity.basis();
        let sampling = |result: &DesignResult| match (
            quantity.interval(result).or(quantity.interval_db(result)),
            &result.timing,
        ) {
            (Some((low, high)), _) => (high - low) / 2.0 / b.abs().max(f64::MIN_POSITIVE),
            (_, Some(timing)) if basis.clock || !basis.area && timing.cycles.mean > 0.0 => {
                (timing.cycles.mean_ci95.high / timing.cycles.mean - 1.0).max(0.0)
            }
            _ => 0.0,
        };
        // Designs that have one clock, or one area, share the error of its estimate.
        let fitted = pair[0].hardware.target().error.map(|error| {
            let clocks = pair.map(|it| it.timing.as_ref().map(|timing| timing.clock_mhz));
            let is_open = basis.clock && pair[0].has_estimated_clock() && clocks[0] != clocks[1];
            let has_two_areas = basis.area && pair[0].area != pair[1].area;
            let of = |applies: bool, error: f64| if applies { error } else { 0.0 };
            of(is_open, error.clock.mean).hypot(of(has_two_areas, error.area.mean))
        });
        Margin {
            change: if a == b { 0.0 } else { (a - b) / b.abs().max(f64::MIN_POSITIVE) },
            error: sampling(pair[0]).hypot(sampling(pair[1])).hypot(fitted.unwrap_or(0.0)),
            is_better: (a > b) == matches!(objective, Objective::Maximize(_)),
        }
    }

    /// Whether speculative units pay, and then what the study's `compare` asks: a row for each case.
    pub(super) fn comparison_section(&self, page: &mut Document) {
        let units = self.cases.iter().filter_map(|case| {
            let best = |speculates: bool| {
                let admitted = case.shown_points().filter(|point| self.goal.admits(&point.whole));
                self.foremost(
                    admitted.filter(|point| point.speculates() == speculates),
                    Point::fair,
                )
            };
            Some(self.contest(case, best(true)?, best(false)?))
        });
        let units: Vec<Vec<String>> = units.take(MAX_ROWS).collect();
        let asked = self.page.compare.iter().flat_map(|(ours, rival)| {
            self.cases.iter().filter_map(move |case| {
                let of =
                    |name| case.points.iter().filter(move |point| point.whole.schedule == name);
                let best = |name| self.foremost(of(name), Point::fair);
                let row = self.contest(case, best(ours.as_str())?, best(rival.as_str())?);
                Some(
                    [row, on_the_same_models(of(ours.as_str()), of(rival.as_str())).into()]
                        .concat(),
                )
            })
        });
        let asked: Vec<Vec<String>> = asked.take(MAX_ROWS).collect();
        let noun = self.measure_noun(self.goal.objective.measure());
        let change = format!("Change in {noun}");
        let clocks = if self.is_retimed() { " Clocks are the estimated ones." } else { "" };
        if !units.is_empty() {
            let header = ["Case", "Best with them", "Best without", "Outcome", &change];
            page.heading("Do speculative units pay?")
                .paragraph(format!(
                    "The best design with speculative units against the best without.{clocks}"
                ))
                .table(Table::new(header, units).text_columns(4));
        }
        if !asked.is_empty() {
            let header = [
                "Case",
                "Schedule",
                "Rival",
                "Outcome",
                &change,
                "Cycles",
                "Payload throughput",
                "Area",
            ];
            page.heading("One schedule against another").paragraph(format!(
                "The outcome and the change in {noun} are those of each schedule at its best. The last \
                 three columns span every pair of their points with the same model and settings.{clocks}"
            ));
            page.table(Table::new(header, asked).text_columns(4));
        }
    }

    /// The case, the two schedules, the outcome and the change in the objective.
    fn contest(&self, case: &Case, ours: &Point, rival: &Point) -> Vec<String> {
        let margin = self.margin(ours, rival);
        let [is_ours_met, is_rival_met] =
            [ours, rival].map(|point| self.goal.is_met_by(point.fair()));
        let outcome = match margin.standing() {
            _ if !is_ours_met && !is_rival_met => "both miss a limit",
            _ if !is_ours_met => "loses: misses a limit",
            _ if !is_rival_met => "wins: the other misses a limit",
            _ if ours.screening.has_too_many_errors && !rival.screening.has_too_many_errors => {
                "loses: too many errors"
            }
            _ if rival.screening.has_too_many_errors && !ours.screening.has_too_many_errors => {
                "wins: fewer errors"
            }
            Standing::Ahead => "wins",
            Standing::Level => "within the error",
            Standing::Behind => "loses",
        };
        let [our_name, rival_name] = [ours, rival].map(|point| point.whole.schedule.clone());
        vec![
            self.short_title(case),
            our_name,
            rival_name,
            outcome.into(),
            changes([margin.change].into_iter()),
        ]
    }
}

/// The changes in cycles, throughput and area from each of `rivals` to that of `ours` which has the
/// same model and axis values.
fn on_the_same_models<'a>(
    ours: impl Iterator<Item = &'a Point>,
    rivals: impl Iterator<Item = &'a Point>,
) -> [String; 3] {
    let place = |point: &Point| format!("{} {:?}", point.whole.model, point.axes);
    let rivals: HashMap<String, &Point> = rivals.map(|point| (place(point), point)).collect();
    let pairs: Vec<[&DesignResult; 2]> =
        ours.filter_map(|point| Some([point.fair(), rivals.get(&place(point))?.fair()])).collect();
    [Measure::MeanCycles, Measure::InfoThroughput, Measure::Area].map(|measure| {
        let ratios =
            pairs.iter().filter_map(|[ours, rival]| Some(measure.of(ours)? / measure.of(rival)?));
        changes(ratios.map(|ratio| ratio - 1.0))
    })
}
