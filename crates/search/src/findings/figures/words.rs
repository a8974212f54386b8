//! A figure's caption, and its numbers as a table.

use specsc_report::document::Table;
use specsc_report::wording::listed;

use super::selection::{Selection, grouped};
use super::{axes, settings};
use crate::findings::{Findings, Point, naming};
use crate::presentation::{Dimension, PlotPlan, Variable, label_text};
use crate::quantity::capitalized;

const MAX_ROWS: usize = 500;
/// A caption names the best value for at most this many lines.
const MAX_LINES_NAMED: usize = 8;

impl Findings {
    pub(super) fn caption(&self, plot: &PlotPlan, selection: &Selection<'_>) -> String {
        let against = match &plot.x {
            Variable::Dimension(dimension) => naming::noun(dimension),
            Variable::Quantity(quantity) => quantity.noun().into(),
        };
        let title = format!("{} against {against}.", capitalized(plot.y.noun())).replace('_', " ");
        let is_timed =
            plot.y.basis().clock || matches!(&plot.x, Variable::Quantity(x) if x.basis().clock);
        let is_overstated = is_timed
            && selection.panels.iter().flatten().flatten().any(|point| point.retimed.is_some());
        let free =
            listed(plot.best_of.iter().filter(|choice| self.is_varied(choice)).map(naming::noun));
        let sentences = [
            Some(plot.style.caption.clone().unwrap_or(title)),
            (!selection.held.is_empty()).then(|| format!("At {}.", selection.held)),
            (!free.is_empty()).then(|| format!("Each point has the best choice of {free}.")),
            plot.track().is_none().then(|| {
                "Each line joins the designs that no other of its kind beats in both.".into()
            }),
            plot.along
                .as_ref()
                .map(|key| format!("Points are labelled with their {}.", naming::noun(key))),
            plot.y
                .is_error_rate()
                .then(|| "Bars are 95% intervals, and a point with no errors is not drawn.".into()),
            match is_overstated {
                true => {
                    Some("The clock is the stated one, which is well above the estimate.".into())
                }
                false => peaks(plot, selection),
            },
        ];
        sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    /// A row for each line and a column for each place, or else a row for each point.
    pub(super) fn numbers(&self, plot: &PlotPlan, selection: &Selection<'_>) -> Table {
        let named_by = [&selection.by_panel[..], &plot.series].concat();
        let (lines, unit) = (selection.panels.concat(), self.area_unit());
        let table = match &plot.x {
            Variable::Dimension(key) => {
                let places =
                    crate::distinct(lines.iter().flatten().map(|it| label_text(&it.value(key))));
                let row = |line: &Vec<&Point>| {
                    let at = |place: &String| {
                        line.iter().find(|it| label_text(&it.value(key)) == *place)
                    };
                    let cells = places
                        .iter()
                        .map(|it| at(it).map_or("-".into(), |it| plot.y.cell(&it.whole)));
                    [settings(line[0], &named_by)].into_iter().chain(cells).collect()
                };
                let header = [axes::heading(&plot.x, &unit)].into_iter().chain(places.clone());
                Table::new(header, lines.iter().map(row))
            }
            Variable::Quantity(x) => {
                let row = |it: &&Point| {
                    vec![
                        settings(it, &selection.by_panel),
                        it.design(),
                        x.cell(&it.whole),
                        plot.y.cell(&it.whole),
                    ]
                };
                let header = [
                    String::new(),
                    "Design".into(),
                    axes::heading(&plot.x, &unit),
                    plot.y.heading(&unit),
                ];
                Table::new(header, lines.iter().flatten().take(MAX_ROWS).map(row)).text_columns(2)
            }
        };
        table.folded(format!("{}, as numbers", plot.y.heading(&unit)))
    }
}

/// Where along a key each line is at its best.
fn peaks(plot: &PlotPlan, selection: &Selection<'_>) -> Option<String> {
    let Variable::Dimension(key @ Dimension::Axis(_)) = &plot.x else { return None };
    let mut lines = selection.panels.concat();
    let count = lines.len();
    lines.retain(|line| {
        line.len() > 1
            && line.iter().any(|point| plot.y.raw(&point.whole) != plot.y.raw(&line[0].whole))
    });
    let cost = |point: &Point| plot.y.cost(&point.whole);
    let peaks = lines
        .iter()
        .filter_map(|line| line.iter().copied().min_by(|a, b| cost(a).total_cmp(&cost(b))));
    let places = grouped(&peaks.collect::<Vec<_>>(), std::slice::from_ref(key));
    let named_by = [&selection.by_panel[..], &plot.series].concat();
    let whose = |peaks: &Vec<&Point>| {
        let names = listed(peaks.iter().map(|point| settings(point, &named_by)));
        match peaks.len() == count {
            true => format!("with {}", peaks[0].setting(key)),
            false => format!("with {} for {names}", peaks[0].setting(key)),
        }
    };
    let is_nameable =
        count <= MAX_LINES_NAMED && named_by.len() == 1 || places.first()?.len() == count;
    (is_nameable && !places.is_empty() && !plot.y.is_error_rate()).then(|| {
        let places: Vec<String> = places.iter().map(whose).collect();
        format!(
            "It is {} {}.",
            if plot.y.is_a_gain() { "highest" } else { "lowest" },
            places.join("; ")
        )
    })
}
