//! The page: the answer, one table and the deciding figures, and then the rest.

use std::path::Path;

use specsc_report::document::{Document, Table};
use specsc_report::tables::number::{or_dash, percent, rounded};
use specsc_report::wording::counted;

use super::figures::Drawn;
use super::winner::quoted;
use super::{Case, Findings, Point, front};
use crate::goal::Measure;
use crate::presentation::{PlotPlan, label_text};
use crate::quantity::Quantity;

/// Beyond these the page would be too long to read; `results.csv` has everything.
const MAX_CASES_SHOWN: usize = 24;
const MAX_ROWS: usize = 200;
const OPENING_FIGURES: usize = 4;
/// A figure with more panels than this takes the page's whole width.
const MAX_SMALL_PANELS: usize = 2;

/// A first cell, and the point that fills the rest of a row.
type Row<'a> = (String, &'a Point);

impl Findings {
    pub(super) fn report(&self) -> Document {
        let mut page = Document::exporting(&self.name, self.figures.clone());
        page.list(self.answer());
        let is_usual = self.page.plots.is_empty();
        let plots = if is_usual { self.usual_plots() } else { self.page.plots.clone() };
        let drawn: Vec<(&PlotPlan, Drawn)> = plots.iter().map(|it| (it, self.draw(it))).collect();
        let (opening, rest) = drawn.split_at(drawn.len().min(OPENING_FIGURES));
        match &self.cases[..] {
            [only] => page.table(self.best_of_each_schedule(only)),
            _ => page.table(self.best_of_each_case()),
        };
        let are_small =
            opening.len() > 1 && opening.iter().all(|it| it.1.panels <= MAX_SMALL_PANELS);
        opening.iter().for_each(|(plot, drawn)| drawn.add_to(&mut page, &plot.name, are_small));
        for table in opening.iter().filter_map(|it| it.1.table.clone()) {
            page.table(table);
        }
        page.contents();
        for against in crate::distinct(rest.iter().map(|(plot, _)| &plot.x)) {
            page.heading(format!("Against {}", against.name()));
            for (plot, drawn) in rest.iter().filter(|(plot, _)| plot.x == *against) {
                drawn.add_to(&mut page, &plot.name, false);
                drawn.table.iter().for_each(|table| _ = page.table(table.clone()));
            }
        }
        self.synthesis_section(&mut page);
        for (index, case) in self.cases.iter().enumerate().take(MAX_CASES_SHOWN) {
            self.case_section(&mut page, index, case);
        }
        self.method_section(&mut page);
        page
    }

    /// Its best point, or the nearest to the constraints.
    fn best_of_each_schedule(&self, case: &Case) -> Table {
        let best = |name: &str| {
            self.foremost(case.points.iter().filter(|it| it.whole.schedule == name), Point::stated)
        };
        let points = case.schedules().into_iter().take(MAX_ROWS).filter_map(best);
        self.table("Best of", points.map(|it| (self.flagged(it), it)).collect(), false)
    }

    fn best_of_each_case(&self) -> Table {
        let rows = self.cases.iter().take(MAX_ROWS).filter_map(|case| {
            Some((self.short_title(case), self.foremost(&case.points, Point::stated)?))
        });
        self.table("Best for", rows.collect(), true)
    }

    /// Its schedule, with what keeps it from being the best.
    fn flagged(&self, point: &Point) -> String {
        let name = point.setting(&crate::presentation::Dimension::Schedule);
        if point.meets_constraints { name } else { format!("{name} (misses the constraints)") }
    }

    fn case_section(&self, page: &mut Document, index: usize, case: &Case) {
        page.heading(format!("Best points of {}", self.short_title(case)));
        if self.cases.len() > 1 {
            page.table(self.best_of_each_schedule(case));
        }
        if let Some(((advice, command), best)) =
            self.build_advice(index, Path::new("")).zip(case.best())
        {
            page.paragraph(format!(
                "The best point is {}. Its clock is set by {}. Its code, model and schedule are \
                 files in the sweep's folder. {advice}",
                best.design(),
                best.whole.clock_set_by.as_deref().unwrap_or("its model"),
            ));
            page.code(command);
        }
        if !self.page.plots.is_empty() {
            return;
        }
        self.draw_fronts(page, index + 1, case);
        let on_front = front(case.points.iter().filter(|it| it.pareto), |it| it.costs());
        let rows = on_front.iter().take(MAX_ROWS).map(|&it| (it.whole.schedule.clone(), it));
        let cut = (on_front.len() > MAX_ROWS)
            .then(|| format!(": {MAX_ROWS} of its {} points", on_front.len()));
        page.table(self.table("Schedule", rows.collect(), false).folded(format!(
            "The Pareto front of throughput, latency and area together, from the smallest{}",
            cut.unwrap_or_default()
        )));
    }

    fn method_section(&self, page: &mut Document) {
        let first = &self.cases[0].points[0].whole;
        page.heading("Method");
        for paragraph in self.page.description.iter().flat_map(|text| text.split("\n\n")) {
            page.paragraph(paragraph.trim());
        }
        let cases = self.cases.iter().take(MAX_CASES_SHOWN).map(Case::title);
        page.paragraph(format!(
            "There are {}, each over {} from seed {}. {} Points are compared within one code and \
             Eb/N0{}:",
            counted(self.points().count() as u64, "point"),
            counted(first.frames, "random frame"),
            or_dash(first.provenance.seed, |seed| seed.to_string()),
            self.goal_sentence(),
            if self.cases.len() > MAX_CASES_SHOWN {
                ", of which results.csv has more than these"
            } else {
                ""
            },
        ));
        page.list(cases)
            .paragraph(specsc_report::overview::estimates_note(self.points().map(Point::stated)));
        page.paragraph(
            "One design is said to beat another only by more than the error: the 95% intervals of \
             their mean cycles, together with the target's mean errors where their clocks or areas differ.",
        );
        page.files_beside(["results.csv", "results.json"]);
        let file = self.page.file.as_deref().unwrap_or("study.yaml");
        let stem = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
        let words = [file.into(), "--out".into(), stem.into_owned()]
            .into_iter()
            .chain(self.figures.to_args());
        let words: Vec<String> = words.map(|word| quoted(&word)).collect();
        page.heading("To make this page again").code(format!("specsc sweep {}", words.join(" ")));
    }

    /// The model has a column only if there are several.
    fn table(&self, first: &str, rows: Vec<Row<'_>>, with_schedule: bool) -> Table {
        let has_models =
            self.points().any(|it| it.whole.model != self.cases[0].points[0].whole.model);
        let names =
            [Some(first), with_schedule.then_some("Schedule"), has_models.then_some("Model")];
        let names: Vec<String> = names.into_iter().flatten().map(String::from).collect();
        let numbers = self.measures(&self.cases[0].points[0]).map(|(name, _)| name);
        let row = |(first, point): Row<'_>| {
            let design = [
                with_schedule.then(|| self.flagged(point)),
                has_models.then(|| point.whole.model.clone()),
            ];
            let cells =
                point.axes.values().map(label_text).chain(self.measures(point).map(|it| it.1));
            [first].into_iter().chain(design.into_iter().flatten()).chain(cells).collect()
        };
        // With spaces in them, long keys can take several lines.
        let axes = self.axes.iter().map(|axis| axis.replace(['.', '_'], " "));
        let header = names.iter().cloned().chain(axes).chain(numbers);
        Table::new(header, rows.into_iter().map(row)).text_columns(names.len())
    }

    /// Throughput is that at the ports if the goal speaks of the ports.
    pub(super) fn measures(&self, point: &Point) -> [(String, String); 9] {
        let unit = point.whole.fabric().kilo_unit();
        let cell = |measure: Measure| Quantity::from(measure).cell(&point.whole);
        let [rate, per_area] = match self.goal.measures().any(Measure::is_at_the_ports) {
            true => [
                ("coded Mb/s at the ports".into(), cell(Measure::PortThroughput)),
                (format!("coded port Mb/s per {unit}"), cell(Measure::PortThroughputPerArea)),
            ],
            false => [
                ("payload Mb/s".into(), cell(Measure::InfoThroughput)),
                (format!("coded Mb/s per {unit}"), cell(Measure::ThroughputPerArea)),
            ],
        };
        [
            ("mean cycles".into(), cell(Measure::MeanCycles)),
            ("MHz".into(), rounded(point.timing().clock_mhz)),
            ("mean ns".into(), cell(Measure::MeanLatency)),
            ("p99 ns".into(), cell(Measure::P99Latency)),
            rate,
            (format!("area, {unit}"), cell(Measure::Area)),
            per_area,
            ("main PE use".into(), percent(point.timing().utilization.main)),
            ("FER".into(), cell(Measure::Fer)),
        ]
    }
}
