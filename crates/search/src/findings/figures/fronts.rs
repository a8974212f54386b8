//! Every point of a case, with the Pareto fronts of throughput, latency and area.

use specsc_report::chart::{Axis, Dash, Marker, Plot, Series, Style};
use specsc_report::document::Document;
use specsc_report::wording::listed;

use crate::findings::{Case, Findings, Point, front, naming};
use crate::goal::Measure;
use crate::presentation::{Dimension, label_text};
use crate::quantity::Quantity;

/// More points than this are drawn as dots.
const MAX_MARKERS: usize = 300;

/// Each with its name in a file's.
const AREA: (&str, Measure) = ("area", Measure::Area);
const LATENCY: (&str, Measure) = ("latency", Measure::MeanLatency);
const THROUGHPUT: (&str, Measure) = ("throughput", Measure::InfoThroughput);

impl Findings {
    pub(in crate::findings) fn draw_fronts(&self, page: &mut Document, number: usize, case: &Case) {
        // With one frame at a time, throughput is only the inverse of latency.
        let overlaps =
            case.points.iter().any(|it| it.timing().interval_cycles < it.timing().cycles.mean);
        let pairs = [(AREA, THROUGHPUT), (AREA, LATENCY)].into_iter();
        for ((x_name, x), (y_name, y)) in pairs.chain(overlaps.then_some((LATENCY, THROUGHPUT))) {
            let mut caption =
                format!("Every point's {y_name} against its {x_name}, and the front of these two.");
            if self.varied_axes().next().is_some() {
                caption +=
                    &format!(" Labels give {}.", listed(self.varied_axes().map(naming::noun)));
            }
            page.figure(
                &format!("{y_name}-{x_name}-{number}"),
                caption,
                &self.cloud(case, x.into(), y.into()),
            );
        }
    }

    fn varied_axes(&self) -> impl Iterator<Item = &Dimension> {
        self.varied.iter().filter(|dimension| matches!(dimension, Dimension::Axis(_)))
    }

    fn cloud(&self, case: &Case, x: Quantity, y: Quantity) -> Plot {
        let (unit, palette) = (self.area_unit(), self.palette());
        let place =
            |it: &Point| (x.of(&it.whole).unwrap_or(f64::NAN), y.of(&it.whole).unwrap_or(f64::NAN));
        let mut plot = Plot::new(Axis::log10(x.heading(&unit)), Axis::log10(y.heading(&unit)));
        let admitted = case.shown_points().filter(|it| self.goal.admits(&it.whole));
        let edge = front(admitted, |it| [x.cost(&it.whole), y.cost(&it.whole)]);
        let has_room = |_: &&Point| case.points.len() <= MAX_MARKERS;
        let mut labelled: Vec<&Point> =
            edge.iter().copied().chain(case.shown_points().filter(has_room)).collect();
        let mut seen = std::collections::HashSet::new();
        labelled.retain(|&it| {
            self.varied_axes().next().is_some()
                && seen.insert([place(it).0, place(it).1].map(f64::to_bits))
        });
        let note = |it: &Point| {
            (
                place(it),
                it.live_axes()
                    .map(|axis| label_text(&it.value(&axis)))
                    .collect::<Vec<_>>()
                    .join(", "),
            )
        };
        let line = Series::new("Pareto front", Style::NEUTRAL, edge.into_iter().map(place));
        plot.add(line.with_notes(labelled.into_iter().map(note)));
        for schedule in case.schedules() {
            let points = case.shown_points().filter(|it| it.whole.schedule == schedule);
            if points.clone().next().is_none() {
                continue;
            }
            let style = palette.style(schedule).dash(Dash::None);
            let style =
                if case.points.len() > MAX_MARKERS { style.marker(Marker::Dot) } else { style };
            plot.add(
                Series::new(schedule, style, points.clone().map(place))
                    .with_names(points.map(Point::design)),
            );
        }
        let ring = Style::NEUTRAL.marker(Marker::Ring).dash(Dash::None);
        plot.with(
            case.best().map(|best| {
                Series::new("best point", ring, [place(best)]).with_names([best.design()])
            }),
        )
    }
}
