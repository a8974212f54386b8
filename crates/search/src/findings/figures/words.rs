//! A figure's caption, and its numbers as a table.

use specsc_report::document::Table;
use specsc_report::wording::listed;

use super::selection::Selection;
use super::{axes, settings};
use crate::findings::comparison::changes;
use crate::findings::{Findings, Point};
use crate::presentation::{Dimension, PlotPlan, Variable, label_text};
use crate::quantity::capitalized;

const MAX_ROWS: usize = 500;
/// A caption names the best value for at most this many lines.
const MAX_LINES_NAMED: usize = 8;

impl Findings {
    pub(super) fn caption(&self, plot: &PlotPlan, selection: &Selection<'_>) -> String {
        let against = match &plot.x {
            Variable::Dimension(dimension) => dimension.noun(),
            Variable::Quantity(quantity) => quantity.noun(),
        };
        let title = format!("{} against {against}.", capitalized(plot.y.noun()));
        let is_timed =
            plot.y.basis().clock || matches!(&plot.x, Variable::Quantity(x) if x.basis().clock);
        let is_overstated = self.is_retimed() && is_timed;
        let free = listed(plot.best_of.iter().map(Dimension::name));
        let sentences = [
            Some(plot.style.caption.clone().unwrap_or(title)),
            (!selection.held.is_empty()).then(|| format!("At {}.", selection.held)),
            (!free.is_empty()).then(|| format!("Each point has its best {free}.")),
            plot.track().is_none().then(|| {
                "Each line joins the designs that no other of its kind beats in both.".into()
            }),
            plot.along.as_ref().map(|key| format!("Points are labelled with {}.", key.name())),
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
                let places = crate::distinct(lines.iter().flatten().map(|it| it.setting(key)));
                let row = |line: &Vec<&Point>| {
                    let at = |place: &String| line.iter().find(|it| it.setting(key) == *place);
                    let cells = places
                        .iter()
                        .map(|it| at(it).map_or("-".into(), |it| plot.y.cell(&it.whole)));
                    [settings(line[0], &named_by)].into_iter().chain(cells).collect()
                };
                let prefix = format!("{} = ", key.name());
                let header = places.iter().map(|it| it.strip_prefix(&prefix).unwrap_or(it));
                Table::new([key.name()].into_iter().chain(header), lines.iter().map(row))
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
        table.folded(format!("{}: the numbers of {}", plot.y.heading(&unit), plot.name))
    }
}

/// Where along a key each line is at its best, and what that gains over the key's first value.
fn peaks(plot: &PlotPlan, selection: &Selection<'_>) -> Option<String> {
    let Variable::Dimension(key @ Dimension::Axis(_)) = &plot.x else { return None };
    let lines = selection.panels.concat();
    let cost = |point: &Point| plot.y.cost(&point.whole);
    let peaks: Vec<(String, &Point, f64)> = (lines.iter().filter(|_| !plot.y.is_error_rate()))
        .filter_map(|line| {
            let best = line.iter().min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
            let gain = plot.y.raw(&best.whole)? / plot.y.raw(&line[0].whole)? - 1.0;
            gain.is_finite().then(|| (label_text(&best.value(key)), *best, gain))
        })
        .collect();
    let places = crate::distinct(peaks.iter().map(|peak| &peak.0));
    let named_by = [&selection.by_panel[..], &plot.series].concat();
    let whose = |place: &&String| {
        let own = || peaks.iter().filter(|peak| peak.0 == **place);
        match (places.len(), lines.len()) {
            (1, _) => place.to_string(),
            (_, ..=MAX_LINES_NAMED) if named_by.len() == 1 => {
                format!("{place} for {}", listed(own().map(|it| settings(it.1, &named_by))))
            }
            _ => format!("{place} on {} of the {} lines", own().count(), lines.len()),
        }
    };
    let (first, gains) =
        (label_text(&lines.first()?[0].value(key)), || peaks.iter().map(|it| it.2));
    let gain = gains()
        .any(|it| it != 0.0)
        .then(|| format!(". That is {} on its value at {first}", changes(gains())));
    (!peaks.is_empty()).then(|| {
        format!(
            "It is {} at {} = {}{}.",
            if plot.y.is_a_gain() { "highest" } else { "lowest" },
            key.name(),
            places.iter().map(whose).collect::<Vec<_>>().join("; at "),
            gain.unwrap_or_default()
        )
    })
}
