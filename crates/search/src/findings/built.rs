//! The points that were synthesized or routed: the best of them, and the estimates beside them.

use specsc_explore::DesignResult;
use specsc_report::document::{Document, Table};
use specsc_report::wording::counted;

use super::comparison::changes;
use super::figures::as_built;
use super::{Case, Findings, Point};
use crate::goal::Measure;
use crate::quantity::Quantity;

/// Another seed of the tools moves a clock by about this share.
const TOOL_NOISE: f64 = 0.05;

impl Findings {
    /// For each case with synthesized points of two schedules, which is the best by the objective.
    fn built_answers(&self) -> Vec<String> {
        let (objective, quantity) =
            (self.goal.objective, Quantity::from(self.goal.objective.measure()));
        let answer = |case: &Case| {
            let mut built: Vec<(&Point, DesignResult)> =
                case.points.iter().filter_map(|it| Some((it, as_built(it)?))).collect();
            built.retain(|(_, it)| self.goal.qualifies(it) && quantity.is_synthesized());
            let cost = |it: &DesignResult| objective.cost(it).unwrap_or(f64::INFINITY);
            built.sort_by(|a, b| cost(&a.1).total_cmp(&cost(&b.1)));
            let (point, best) = built.first()?;
            let (other, rival) = built.iter().find(|(_, it)| it.schedule != best.schedule)?;
            let change = quantity.raw(best)? / quantity.raw(rival)? - 1.0;
            Some(format!(
                "As built{}, the best {} of {} is {}, from {}. The best other schedule has {}, from {}: {}{}.",
                if self.cases.len() > 1 {
                    format!(" for {}", self.short_title(case))
                } else {
                    String::new()
                },
                self.measure_noun(objective.measure()),
                counted(built.len() as u64, "design"),
                quantity.spelt(best),
                point.design(),
                quantity.spelt(rival),
                other.design(),
                changes([change].into_iter()),
                if change.abs() <= TOOL_NOISE {
                    ", which is within the tools' own spread"
                } else {
                    ""
                },
            ))
        };
        self.cases.iter().filter_map(answer).collect()
    }

    pub(super) fn synthesis_section(&self, page: &mut Document) {
        let built = |wanted| self.points().find(|it| it.synthesized.as_ref() == Some(wanted));
        let points: Vec<&Point> = self.page.synthesized.iter().filter_map(built).collect();
        let pairs: Vec<_> = points.iter().filter_map(|&it| Some((it, as_built(it)?))).collect();
        if pairs.is_empty() {
            return;
        }
        let compared = [Measure::EstimatedClock, Measure::Area].map(Quantity::from);
        let errors = compared.each_ref().map(|quantity| {
            changes(pairs.iter().filter_map(|(it, built)| {
                Some(quantity.raw(&it.whole)? / quantity.raw(built)? - 1.0)
            }))
        });
        page.heading("The estimates against synthesis");
        let stale = self.page.synthesized.iter().filter(|built| built.is_stale).count();
        if stale > 0 {
            page.paragraph(format!(
                "These measurements are old: {stale} of the {} are of earlier Verilog than today's, so they may \
                 differ from the estimates for that reason alone.",
                self.page.synthesized.len()
            ));
        }
        page.list(self.built_answers()).paragraph(format!(
            "Over {}, the estimated clock is off by {} and the area by {}. In the figures, a ring \
             is the point's own cycles at the clock and the area that the tools gave.",
            counted(pairs.len() as u64, "design"),
            errors[0],
            errors[1]
        ));
        let unit = self.area_unit();
        let only_built = [
            (Measure::MeanLatency, "mean ns".into()),
            (Measure::LatencyBound, "worst-case ns".into()),
            (Measure::PortThroughput, "coded port Mb/s".into()),
            (Measure::PortThroughputPerArea, format!("coded port Mb/s per {unit}")),
        ];
        let both = ["MHz", &unit]
            .into_iter()
            .flat_map(|it| [format!("Estimated {it}"), format!("Built {it}")]);
        let header = both.chain(only_built.iter().map(|(_, heading)| format!("Built {heading}")));
        let rows = pairs.iter().map(|(point, built)| {
            let estimated = point.whole.at_estimated_clock();
            let both = compared.iter().flat_map(|it| [it.cell(&estimated), it.cell(built)]);
            let rest = only_built.iter().map(|(measure, _)| Quantity::from(*measure).cell(built));
            let code =
                if self.cases.len() > 1 { format!("{}: ", point.code) } else { String::new() };
            [code + &point.design()].into_iter().chain(both).chain(rest).collect()
        });
        page.table(Table::new(["Design".into()].into_iter().chain(header), rows));
    }
}
