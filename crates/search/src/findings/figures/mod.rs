//! A study's figures: those of its `plots`, or the usual ones.

mod axes;
mod bars;
mod fronts;
mod plans;
mod selection;
mod words;

use specsc_explore::DesignResult;
use specsc_report::chart::{Dash, Drawing, Figure, Marker, Palette, Panels, Plot, Series, Style};
use specsc_report::document::{Document, Table};

use self::axes::Across;
pub(super) use self::selection::grouped;
use self::selection::varies;
use super::{Findings, Point};
use crate::presentation::{Dimension, PlotPlan, Variable, label_text};

/// A figure with more would not be legible.
const MAX_PANELS: usize = 12;
const MAX_LINES: usize = 27;
const DASHES: [Dash; 3] = [Dash::Solid, Dash::Dashed, Dash::Dotted];

pub(super) struct Drawn {
    /// `None` if no point has a place in it.
    figure: Option<Box<dyn Figure>>,
    caption: String,
    table: Option<Table>,
}

impl Drawn {
    pub fn is_empty(&self) -> bool {
        self.figure.is_none()
    }

    pub fn add_to(&self, page: &mut Document, name: &str) {
        match self.figure {
            None => page.paragraph(format!("{name} has no point to draw.")),
            Some(_) => page.keyed_figure(name, &self.caption, self),
        };
        self.table.iter().for_each(|table| _ = page.table(table.clone()));
    }
}

impl Figure for Drawn {
    fn svg(&self, width: f64) -> String {
        self.figure.as_ref().map(|it| it.svg(width)).unwrap_or_default()
    }

    fn drawing(&self, width: f64) -> Option<Drawing> {
        self.figure.as_ref()?.drawing(width)
    }
}

/// The point's cycles at the clock and the area that synthesis gave.
pub(super) fn as_built(point: &Point) -> Option<DesignResult> {
    let (built, mut result) = (point.synthesized.as_ref()?, point.whole.clone());
    result.estimated_clock_mhz = Some(1000.0 / built.period_ns);
    let mut result = result.at_estimated_clock();
    (result.area, result.power_mw) = (None, None);
    let timing = result.point.timing.as_mut()?;
    let smaller = std::mem::replace(&mut timing.area_gates.total, built.area) / built.area;
    timing.mbps_per_kilogate *= smaller;
    result.port_mbps_per_kilogate.iter_mut().for_each(|it| *it *= smaller);
    Some(result)
}

/// The first dimension of the series gives a line its colour and marker, and the others its dash.
/// If they have too many values for that, each line has a colour of its own.
struct Styles {
    coloured: Vec<Dimension>,
    dashed: Vec<Dimension>,
    colours: Vec<String>,
    dashes: Vec<String>,
    palette: Palette,
}

fn settings(point: &Point, dimensions: &[Dimension]) -> String {
    dimensions.iter().map(|it| point.setting(it)).collect::<Vec<_>>().join(", ")
}

impl Styles {
    fn new(series: &[Dimension], points: &[&Point], palette: Palette) -> Self {
        let labels = |by: &[Dimension]| {
            grouped(points, by).iter().map(|it| settings(it[0], by)).collect::<Vec<_>>()
        };
        let mut coloured = series.to_vec();
        let mut dashed = coloured.split_off(series.len().min(1));
        dashed.retain(|it| varies(points, it));
        if labels(&dashed).len() > DASHES.len() {
            coloured.append(&mut dashed);
        }
        Self { colours: labels(&coloured), dashes: labels(&dashed), coloured, dashed, palette }
    }

    fn colour(&self, point: &Point) -> Style {
        let label = settings(point, &self.coloured);
        match self.coloured[..] {
            [Dimension::Schedule] => self.palette.style(&point.whole.schedule),
            _ => Style::nth(self.colours.iter().position(|it| *it == label).unwrap_or_default()),
        }
    }

    fn of(&self, point: &Point) -> Style {
        let label = settings(point, &self.dashed);
        let dash =
            self.dashes.iter().position(|it| *it == label).filter(|_| !self.dashed.is_empty());
        dash.map_or(self.colour(point), |dash| self.colour(point).dash(DASHES[dash]))
    }

    /// The entries of the legend.
    fn keys(&self, points: &[&Point]) -> Vec<Series> {
        let colours = grouped(points, &self.coloured).into_iter().map(|it| it[0]);
        let colours =
            colours.map(|it| Series::new(settings(it, &self.coloured), self.colour(it), []));
        let dashes = self
            .dashes
            .iter()
            .zip(DASHES)
            .map(|(label, it)| Series::new(label, Style::NEUTRAL.dash(it), []));
        colours.chain(dashes).collect()
    }
}

impl Findings {
    fn palette(&self) -> Palette {
        Palette::new(self.points().map(|point| &point.whole.schedule))
    }

    pub(super) fn draw(&self, plot: &PlotPlan, points: Vec<&Point>) -> Drawn {
        let (mut selection, unit) = (self.select(plot, points), self.area_unit());
        let is_cut = selection.panels.len() > MAX_PANELS
            || selection.panels.iter().any(|it| it.len() > MAX_LINES);
        selection.panels.truncate(MAX_PANELS);
        selection.panels.iter_mut().for_each(|lines| lines.truncate(MAX_LINES));
        let points: Vec<&Point> = selection.panels.concat().concat();
        let (across, upward) =
            (Across::new(plot, &points, &unit), axes::upward(plot, &points, &unit));
        let styles = Styles::new(&plot.series, &points, self.palette());
        let panel = |lines: &Vec<Vec<&Point>>| {
            let mut figure =
                Plot::new(across.axis.clone(), upward.clone()).with(styles.keys(&points));
            for line in lines {
                figure = figure.with(curve(plot, line, &across, styles.of(line[0])));
            }
            (settings(lines[0][0], &selection.by_panel), figure)
        };
        let figure = Panels::new(selection.panels.iter().map(panel));
        let mut caption = self.caption(plot, &selection);
        if is_cut {
            caption += &format!(
                " Only the first {MAX_PANELS} panels and {MAX_LINES} lines of each are drawn."
            );
        }
        let has_codes = selection.by_panel.contains(&Dimension::Code);
        let figure: Option<Box<dyn Figure>> =
            match bars::instead_of_lines(plot, &selection, &styles, &unit) {
                _ if figure.is_empty() => None,
                Some(bars) => Some(Box::new(bars)),
                None => Some(Box::new(if has_codes { figure } else { figure.sharing_y() })),
            };
        Drawn { figure, caption, table: plot.style.table.then(|| self.numbers(plot, &selection)) }
    }
}

/// One line, and rings for those of its points that were synthesized.
fn curve(plot: &PlotPlan, line: &[&Point], across: &Across<'_>, style: Style) -> Vec<Series> {
    let place = |point: &Point, result: &DesignResult| {
        Some((across.place(point, result)?, plot.y.of(result)?))
    };
    let placed = || line.iter().filter_map(|&it| Some((it, place(it, &it.whole)?)));
    let intervals = placed()
        .filter_map(|(it, (x, _))| plot.y.interval(&it.whole).map(|(low, high)| (x, low, high)));
    let notes = plot
        .along
        .iter()
        .flat_map(|key| placed().map(|(it, place)| (place, label_text(&it.value(key)))));
    let is_ordered = !matches!(plot.x, Variable::Dimension(Dimension::Schedule | Dimension::Model));
    let drawn = Series::new(
        "",
        if is_ordered { style } else { style.dash(Dash::None) },
        placed().map(|it| it.1),
    );
    let mut series = vec![
        drawn
            .with_names(placed().map(|(point, _)| point.design()))
            .with_intervals(intervals)
            .with_notes(notes),
    ];

    let x = match &plot.x {
        Variable::Quantity(quantity) => Some(quantity),
        Variable::Dimension(_) => None,
    };
    let is_estimated = x.into_iter().chain([&plot.y]).any(|it| it.is_synthesized());
    let built: Vec<(f64, f64)> = line.iter().filter_map(|it| place(it, &as_built(it)?)).collect();
    if let Some(first) = line
        .iter()
        .find_map(|it| it.synthesized.as_ref())
        .filter(|_| is_estimated && !built.is_empty())
    {
        let ring = |style: Style| style.marker(Marker::Ring).dash(Dash::None);
        let label = if first.is_routed { "placed and routed" } else { "synthesized" };
        let has_ring =
            |point: &&&Point| as_built(point).is_some_and(|built| place(point, &built).is_some());
        let built_names =
            line.iter().filter(has_ring).map(|point| format!("{}, {label}", point.design()));
        // A dotted stem ties each ring to its estimate, in grey too.
        let stems = placed().filter_map(|(it, from)| Some([from, place(it, &as_built(it)?)?]));
        series.extend(
            stems.map(|ends| Series::new("", style.marker(Marker::None).dash(Dash::Dotted), ends)),
        );
        series.extend([
            Series::new("", ring(style), built).with_names(built_names),
            Series::new(label, ring(Style::NEUTRAL), []),
        ]);
    }
    series
}
