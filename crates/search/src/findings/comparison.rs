//! One kind of design against another: a win is claimed only where it is larger than its error.

use std::collections::HashMap;

use specsc_explore::DesignResult;
use specsc_report::tables::number::percent;
use specsc_report::wording::{counted, listed};

use super::{Case, Findings, Point};
use crate::goal::Objective;
use crate::quantity::Quantity;

/// How one design's objective stands to a rival's.
#[derive(Clone, Copy)]
pub(super) struct Margin {
    /// As a share of the rival's value.
    change: f64,
    /// The share that sampling and the estimates leave open.
    error: f64,
    is_better: bool,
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

    /// To follow the rival's value.
    pub fn remark(self) -> String {
        match self.standing() {
            _ if self.change == 0.0 => ": a tie".into(),
            Standing::Level => {
                format!(
                    ": within the error of about {}, so the order is not sure",
                    percent(self.error)
                )
            }
            _ => String::new(),
        }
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
        let sampling = |result: &DesignResult| match (quantity.interval(result), &result.timing) {
            (Some((low, high)), _) => (high - low) / 2.0 / b.max(f64::MIN_POSITIVE),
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
            change: if a == b { 0.0 } else { a / b.max(f64::MIN_POSITIVE) - 1.0 },
            error: sampling(pair[0]).hypot(sampling(pair[1])).hypot(fitted.unwrap_or(0.0)),
            is_better: (a > b) == matches!(objective, Objective::Maximize(_)),
        }
    }

    /// Whether speculative units pay, and then what the study's `compare` asks.
    pub(super) fn comparisons(&self) -> Vec<String> {
        let speculates = |point: &Point| point.timing().pes.speculative > 0;
        let is_admitted = |point: &Point| self.goal.admits(&point.whole);
        let units = self.contest(
            ["The best design with speculative units", "the best without"],
            |it| is_admitted(it) && speculates(it),
            |it| is_admitted(it) && !speculates(it),
        );
        let asked = self.page.compare.iter().filter_map(|(ours, rival)| {
            let names = [format!("At its best, {ours}"), format!("{rival} at its best")];
            let contest = self.contest(
                names.each_ref().map(String::as_str),
                |it| it.whole.schedule == *ours,
                |it| it.whole.schedule == *rival,
            );
            Some(contest? + &self.on_the_same_models(ours, rival).unwrap_or_default())
        });
        units.into_iter().chain(asked).collect()
    }

    /// The best of one kind against the best of another, in each case that has both.
    fn contest(
        &self,
        [name, rival_name]: [&str; 2],
        is_ours: impl Fn(&Point) -> bool,
        is_rival: impl Fn(&Point) -> bool,
    ) -> Option<String> {
        let judge = |case: &Case| {
            let ours = self.foremost(case.points.iter().filter(|it| is_ours(it)), Point::fair)?;
            let rival = self.foremost(case.points.iter().filter(|it| is_rival(it)), Point::fair)?;
            let margin = self.margin(ours, rival);
            match [ours, rival].map(|point| self.goal.is_met_by(point.fair())) {
                [true, true] => Some((margin.standing(), Some(margin.change))),
                [true, false] => Some((Standing::Ahead, None)),
                [false, true] => Some((Standing::Behind, None)),
                [false, false] => None,
            }
        };
        let results: Vec<(Standing, Option<f64>)> = self.cases.iter().filter_map(judge).collect();
        let verbs = [
            (Standing::Ahead, "beats"),
            (Standing::Level, "is within the error of"),
            (Standing::Behind, "loses to"),
        ];
        let mut clauses = Vec::new();
        for (standing, verb) in verbs {
            let count = results.iter().filter(|it| it.0 == standing).count();
            let object = if clauses.is_empty() { rival_name } else { "it" };
            clauses.extend(match count {
                0 => None,
                1 if results.len() == 1 => Some(format!("{verb} {object}")),
                _ => Some(format!("{verb} {object} in {count} of {} cases", results.len())),
            });
        }
        let measured = || results.iter().filter_map(|it| it.1);
        let evidence = match measured().count() {
            _ if results.is_empty() => return None,
            0 => "only one of them meets the constraints".into(),
            _ => format!(
                "{} in {}",
                changes(measured()),
                Quantity::from(self.goal.objective.measure()).noun()
            ),
        };
        let clocks = if self.is_retimed() { ", at the estimated clocks" } else { "" };
        Some(format!("{name} {}: {evidence}{clocks}.", listed(clauses)))
    }

    /// Each point of one schedule against the other's that has the same model and axis values.
    fn on_the_same_models(&self, ours: &str, rival: &str) -> Option<String> {
        let place = |point: &Point| format!("{} {:?}", point.whole.model, point.axes);
        let mut pairs: Vec<[&DesignResult; 2]> = Vec::new();
        for case in &self.cases {
            let of = |name| case.points.iter().filter(move |it| it.whole.schedule == name);
            let rivals: HashMap<String, &Point> = of(rival).map(|it| (place(it), it)).collect();
            pairs.extend(
                of(ours).filter_map(|it| Some([it.fair(), rivals.get(&place(it))?.fair()])),
            );
        }
        let change = |quantity: Quantity| {
            changes(
                pairs.iter().filter_map(|[a, b]| Some(quantity.raw(a)? / quantity.raw(b)? - 1.0)),
            )
        };
        (!pairs.is_empty()).then(|| {
            use crate::goal::Measure::{Area, InfoThroughput, MeanCycles};
            format!(
                " With the same model and keys ({}), it has {} in cycles, {} in payload throughput and {} in area.",
                counted(pairs.len() as u64, "pair"),
                change(MeanCycles.into()),
                change(InfoThroughput.into()),
                change(Area.into()),
            )
        })
    }
}
