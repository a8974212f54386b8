//! The findings for people: a page with the Pareto fronts, and a summary for the terminal.

use std::collections::BTreeSet;

use specsc_report::chart::{Axis, Dash, Marker, Palette, Plot, Series, Style};
use specsc_report::document::{Document, Table};
use specsc_report::tables::aligned;
use specsc_report::tables::number::{error_rate, or_dash, percent, rounded};

use super::tables::label_text;
use super::{Case, Findings, Point, front};
use crate::goal::{Limits, Objective};

/// Beyond these the page would be too long to read; `results.csv` has everything.
const MAX_CASES_DRAWN: usize = 24;
const MAX_FRONT_ROWS: usize = 200;
/// More points than this are drawn as dots.
const MAX_MARKERS: usize = 300;

/// What a figure's axis shows.
struct Quantity {
    name: &'static str,
    label: &'static str,
    /// Its place in [`Point::costs`].
    cost: usize,
}

const AREA: Quantity = Quantity { name: "area", label: "Estimated area (kilogates)", cost: 0 };
const LATENCY: Quantity = Quantity { name: "latency", label: "Mean latency (ns)", cost: 1 };
const THROUGHPUT: Quantity =
    Quantity { name: "throughput", label: "Payload throughput (Mb/s)", cost: 2 };

impl Quantity {
    fn of(&self, point: &Point) -> f64 {
        let unit = if self.cost == AREA.cost { 1000.0 } else { 1.0 };
        point.costs()[self.cost].abs() / unit
    }
}

impl Findings {
    /// The best point of each code and Eb/N0.
    pub fn summary(&self) -> String {
        let measure = self.goal.objective.measure();
        let figures = |best: &Point| {
            let objective = (measure.name(), or_dash(measure.of(&best.whole), rounded));
            let rows = measures(best).into_iter().chain([objective]);
            aligned(rows.map(|(name, cell)| vec![format!("  {name}"), cell]), 1)
        };
        let case = |case: &Case| {
            let figures = case.best().map(figures).unwrap_or_default();
            format!("\n{}\n{}\n{figures}", case.title(), verdict(case))
        };
        format!("{}\n{}", self.goal_sentence(), self.cases.iter().map(case).collect::<String>())
    }

    pub(super) fn report(&self) -> Document {
        let mut page = Document::new(&self.name);
        let first = &self.cases[0].points[0].whole;
        page.paragraph(format!(
            "Points: {}, each over {} random frames from seed {}. Area is an estimate.",
            self.points().count(),
            first.frames,
            or_dash(first.provenance.seed, |seed| seed.to_string()),
        ));
        page.links([("results.csv", "results.csv"), ("results.json", "results.json")]);
        page.heading("Best points").paragraph(self.goal_sentence());
        let verdicts = self.cases.iter().map(|case| format!("{}. {}", case.title(), verdict(case)));
        page.list(verdicts.chain(self.points().filter_map(remark).collect::<BTreeSet<_>>()));
        let palette = Palette::new(self.points().map(|point| &point.whole.schedule));
        for (number, case) in (1..).zip(&self.cases).take(MAX_CASES_DRAWN) {
            page.heading(case.title());
            if let Some(best) = case.best() {
                page.paragraph("The best point:").table(self.table([best]));
            }
            self.draw_fronts(&mut page, number, case, &palette);
            let on_front = front(case.points.iter().filter(|it| it.pareto), |it| it.costs());
            let shown = on_front.len().min(MAX_FRONT_ROWS);
            page.table(self.table(on_front[..shown].iter().copied()).folded(format!(
                "The Pareto front of throughput, latency and area together, from the smallest{}",
                if shown < on_front.len() {
                    format!(": {shown} of its {} points", on_front.len())
                } else {
                    String::new()
                }
            )));
        }
        if self.cases.len() > MAX_CASES_DRAWN {
            page.paragraph(format!(
                "Only the first {MAX_CASES_DRAWN} are drawn; results.csv marks every front."
            ));
        }
        page
    }

    fn draw_fronts(&self, page: &mut Document, number: usize, case: &Case, palette: &Palette) {
        // With one frame at a time, throughput is only the inverse of latency.
        let overlaps =
            case.points.iter().any(|it| it.timing().interval_cycles < it.timing().cycles.mean);
        let pairs = [(AREA, THROUGHPUT), (AREA, LATENCY)].into_iter();
        for (x, y) in pairs.chain(overlaps.then_some((LATENCY, THROUGHPUT))) {
            let place = |point: &Point| (x.of(point), y.of(point));
            let mut plot = Plot::new(Axis::log10(x.label), Axis::log10(y.label));
            let admitted = case.points.iter().filter(|it| self.goal.admits(&it.whole));
            let edge = front(admitted, |it| [it.costs()[x.cost], it.costs()[y.cost]]);
            plot.add(Series::new("Pareto front", Style::NEUTRAL, edge.into_iter().map(place)));
            for schedule in case.schedules() {
                let points = case.points.iter().filter(|it| it.whole.schedule == schedule);
                let style = palette.style(schedule).dash(Dash::None);
                let style =
                    if case.points.len() > MAX_MARKERS { style.marker(Marker::Dot) } else { style };
                plot.add(Series::new(schedule, style, points.map(place)));
            }
            if let Some(best) = case.best() {
                let ring = Style::NEUTRAL.marker(Marker::Ring).dash(Dash::None);
                plot.add(Series::new("best point", ring, [place(best)]));
            }
            let caption = format!(
                "Every point's {} against its {}, and the front of these two.",
                y.name, x.name
            );
            page.figure(&format!("{}-{}-{number}", y.name, x.name), caption, &plot);
        }
    }

    fn table<'a>(&self, points: impl IntoIterator<Item = &'a Point>) -> Table {
        let names = measures(&self.cases[0].points[0]).map(|(name, _)| name);
        let axes = self.axes.iter().map(String::as_str);
        let row = |point: &Point| {
            let design = [&point.whole.model, &point.whole.schedule].map(String::clone);
            let labels = point.axes.values().map(label_text);
            design.into_iter().chain(labels).chain(measures(point).map(|(_, cell)| cell)).collect()
        };
        let header = ["model", "schedule"].into_iter().chain(axes).chain(names);
        Table::new(header, points.into_iter().map(row)).text_columns(2)
    }

    fn goal_sentence(&self) -> String {
        let objective = match self.goal.objective {
            Objective::Maximize(measure) => format!("highest {measure}"),
            Objective::Minimize(measure) => format!("lowest {measure}"),
        };
        let limits = self.goal.constraints.iter().flat_map(|(measure, Limits { min, max })| {
            let min = min.map(|min| format!(", with {measure} at least {min}"));
            min.into_iter().chain(max.map(|max| format!(", with {measure} at most {max}")))
        });
        let kind = if self.goal.allow_lossy { "buildable" } else { "lossless, buildable" };
        format!(
            "The best point is the {kind} one with the {objective}{}.",
            limits.collect::<String>()
        )
    }
}

fn verdict(case: &Case) -> String {
    let Some(best) = case.best() else { return "No point meets the constraints.".into() };
    let labels = best.axes.iter().map(|(axis, label)| format!(", {axis} = {}", label_text(label)));
    format!("Best: {} on {}{}.", best.whole.schedule, best.whole.model, labels.collect::<String>())
}

/// What a reader must know about the point's schedule.
fn remark(point: &Point) -> Option<String> {
    let what = match &point.whole {
        it if !it.buildable => "uses the ideal test: a bound, not buildable",
        it if !it.lossless => "is lossy: see its false_accepts and its FER",
        it if it.mismatched_frames > 0 => "accepted a word other than the decoder's own",
        _ => return None,
    };
    Some(format!("{} {what}.", point.whole.schedule))
}

fn measures(point: &Point) -> [(&'static str, String); 7] {
    let timing = point.timing();
    [
        ("mean cycles", rounded(timing.cycles.mean)),
        ("payload Mb/s", rounded(THROUGHPUT.of(point))),
        ("mean ns", rounded(LATENCY.of(point))),
        ("p99 ns", rounded(timing.latency_ns.p99)),
        ("kilogates", rounded(AREA.of(point))),
        ("main PE use", percent(timing.utilization.main)),
        ("FER", or_dash(point.whole.fer, |fer| error_rate(fer.value))),
    ]
}
