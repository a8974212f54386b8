//! The page's tables of designs.

use specsc_report::document::{Document, Table};
use specsc_report::tables::number::percent;
use specsc_report::wording::listed;

use super::question::Question;
use super::{Case, Findings, Point, naming};
use crate::goal::Measure;
use crate::presentation::{Dimension, label_text};
use crate::quantity::Quantity;

/// Beyond this the page would be too long to read; `results.csv` has everything.
pub(super) const MAX_ROWS: usize = 200;
/// With more, the first table would not fit a paper's column.
const MAX_SUMMARY_COLUMNS: usize = 8;

/// A first cell, and the point that fills the rest of a row.
pub(super) type Row<'a> = (String, &'a Point);

/// A heading, and one point's cell under it.
type Cell = (String, String);

impl Findings {
    /// Each schedule's best point, or its nearest to the constraints.
    pub(super) fn best_of_each_schedule<'a>(&self, case: &'a Case) -> Vec<Row<'a>> {
        let best = |name: &str| {
            self.foremost(
                case.shown_points().filter(|point| point.whole.schedule == name),
                Point::stated,
            )
        };
        let points = case.schedules().into_iter().take(MAX_ROWS).filter_map(best);
        points.map(|point| (self.flagged(point), point)).collect()
    }

    /// The first table: a row for each schedule, with its main settings and measures. The line above
    /// it has the settings that they share.
    pub(super) fn add_summary(&self, page: &mut Document, question: &Question<'_>) {
        let rows = self.best_of_each_schedule(question.case);
        let differs = |dimension: &Dimension| {
            let live = rows.iter().filter(|row| row.1.depends_on(dimension));
            *dimension == question.about
                || crate::distinct(live.map(|row| row.1.value(dimension))).len() > 1
        };
        let rates = || rows.iter().filter_map(|row| row.1.whole.fer);
        let has_errors = rates()
            .any(|worse| rates().any(|better| better.ci95.high < worse.ci95.low))
            || rows.iter().any(|row| !row.1.whole.lossless);
        let (objective, [rate, _]) = (self.goal.objective.measure(), self.rates());
        let measures = [Measure::MeanCycles, Measure::Clock, rate, Measure::Area, objective];
        let of_errors = match self.goal.measures().find(|measure| measure.needs_target_fer()) {
            None if self.goal.target_fer.is_none() => has_errors.then_some(Measure::Fer),
            asked => asked.or(Some(Measure::RequiredEbn0)),
        };
        let measures = crate::distinct(measures.into_iter().chain(of_errors));
        let mut settings: Vec<Dimension> = self.settings().into_iter().filter(differs).collect();
        settings.sort_by_key(|setting| *setting != question.about);
        settings.truncate(MAX_SUMMARY_COLUMNS - 1 - measures.len());
        let cells = |point: &Point| {
            let settings = settings.iter().map(|setting| setting_cell(point, setting));
            settings
                .chain(measures.iter().map(|&measure| self.measure_cell(point, measure)))
                .collect()
        };
        let shared = self
            .choices()
            .filter(|choice| matches!(choice, Dimension::Axis(_)) && !differs(choice));
        let shared = listed(shared.filter_map(|axis| {
            Some(rows.iter().find(|row| row.1.depends_on(&axis))?.1.setting(&axis))
        }));
        page.paragraph(format!(
            "Each schedule at its best for {}, on {}{}. Estimates are for {}, and the section on method \
             has all that the study sets.",
            self.short_title(question.case),
            listed(crate::distinct(rows.iter().map(|row| &row.1.whole.model))),
            if shared.is_empty() { shared } else { format!(", with {shared}") },
            listed(crate::distinct(rows.iter().map(|row| row.1.whole.hardware.target().name.clone()))),
        ));
        page.table(table("Schedule", &rows, cells));
    }

    pub(super) fn best_of_each_case(&self) -> Table {
        let rows = self.cases.iter().take(MAX_ROWS).filter_map(|case| {
            Some((self.short_title(case), self.foremost(&case.points, Point::stated)?))
        });
        let cells = |point: &Point| {
            [vec![("Schedule".into(), self.flagged(point))], self.every_cell(point)].concat()
        };
        table("Best for", &rows.collect::<Vec<_>>(), cells).text_columns(2)
    }

    /// With every setting and measure.
    pub(super) fn full_table(&self, rows: &[Row<'_>]) -> Table {
        table("Schedule", rows, |point| self.every_cell(point))
    }

    fn every_cell(&self, point: &Point) -> Vec<Cell> {
        let settings = self.settings().into_iter().map(|setting| setting_cell(point, &setting));
        settings.chain(self.measures(point)).collect()
    }

    /// The model and the axes, where they change something.
    fn settings(&self) -> Vec<Dimension> {
        let choices = self
            .varied
            .iter()
            .filter(|choice| choice.is_of_design() && **choice != Dimension::Schedule);
        choices.cloned().collect()
    }

    /// Its schedule, with what keeps it from being the best.
    fn flagged(&self, point: &Point) -> String {
        let name = point.setting(&Dimension::Schedule);
        match self.goal.misses(&point.whole).next() {
            Some(miss) if miss.measure == Measure::HasRtl => format!("{name} (no Verilog)"),
            Some(_) => format!("{name} (misses a limit)"),
            None if point.screening.has_too_many_errors => format!("{name} (too many errors)"),
            None => name,
        }
    }

    /// Throughput, and that per area. They are those at the ports if the goal speaks of the ports.
    fn rates(&self) -> [Measure; 2] {
        match self.goal.measures().any(Measure::is_at_the_ports) {
            true => [Measure::PortThroughput, Measure::PortThroughputPerArea],
            false => [self.throughput(), Measure::ThroughputPerArea],
        }
    }

    pub(super) fn measures(&self, point: &Point) -> Vec<Cell> {
        use Measure::{Area, Clock, Fer, MainUtilization, MeanCycles, MeanLatency, P99Latency};
        let [rate, per_area] = self.rates();
        let usual = [
            MeanCycles,
            Clock,
            MeanLatency,
            P99Latency,
            rate,
            Area,
            per_area,
            MainUtilization,
            Fer,
        ];
        let all = usual
            .into_iter()
            .chain(self.goal.target_fer.iter().flat_map(|_| [Measure::RequiredEbn0, Measure::Loss]))
            .chain(self.goal.measures())
            .filter(|&measure| measure != Measure::HasRtl);
        crate::distinct(all).into_iter().map(|measure| self.measure_cell(point, measure)).collect()
    }

    fn measure_cell(&self, point: &Point, measure: Measure) -> Cell {
        let (unit, quantity) = (point.whole.fabric().kilo_unit(), Quantity::from(measure));
        let heading = match measure {
            Measure::MeanCycles => "mean cycles".into(),
            Measure::Clock => "MHz".into(),
            Measure::MeanLatency => "mean ns".into(),
            Measure::P99Latency => "p99 ns".into(),
            Measure::InfoThroughput => "payload Mb/s".into(),
            Measure::CodedThroughput => "coded Mb/s".into(),
            Measure::PortThroughput => "coded Mb/s at the ports".into(),
            Measure::Area => format!("area, {unit}"),
            Measure::ThroughputPerArea => format!("coded Mb/s per {unit}"),
            Measure::PortThroughputPerArea => format!("coded port Mb/s per {unit}"),
            Measure::MainUtilization => {
                return ("main PE use".into(), percent(point.timing().utilization.main));
            }
            Measure::Fer => "FER".into(),
            Measure::RequiredEbn0 => "required Eb/N0, dB".into(),
            Measure::Loss => "loss, dB".into(),
            _ => quantity.heading(unit),
        };
        (heading, quantity.cell(&point.whole))
    }
}

/// A dash where the key does nothing.
fn setting_cell(point: &Point, setting: &Dimension) -> Cell {
    let value = point.depends_on(setting).then(|| label_text(&point.value(setting)));
    (naming::heading(setting.name()), value.unwrap_or("-".into()))
}

fn table(first: &str, rows: &[Row<'_>], cells: impl Fn(&Point) -> Vec<Cell>) -> Table {
    let headings = rows.iter().take(1).flat_map(|row| cells(row.1)).map(|cell| cell.0);
    let row = |(name, point): &Row<'_>| {
        [name.clone()].into_iter().chain(cells(point).into_iter().map(|cell| cell.1)).collect()
    };
    Table::new([first.to_string()].into_iter().chain(headings), rows.iter().map(row))
}
