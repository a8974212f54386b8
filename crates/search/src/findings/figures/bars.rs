//! Bars, for values whose names would not fit side by side under an axis.

use specsc_report::chart::Bars;

use super::selection::{Selection, grouped};
use super::{Styles, settings};
use crate::findings::Point;
use crate::presentation::{PlotPlan, Scale, Variable, label_text};

/// The letters that fit along the axis of a figure in one column.
const MAX_LETTERS: usize = 40;

/// `None` where lines suit the figure.
pub(super) fn instead_of_lines(
    plot: &PlotPlan,
    selection: &Selection<'_>,
    styles: &Styles,
    area_unit: &str,
) -> Option<Bars> {
    let Variable::Dimension(key) = &plot.x else { return None };
    let points: Vec<&Point> = selection.panels.concat().concat();
    let values = crate::distinct(points.iter().map(|point| point.value(key)));
    let longest = values.iter().map(|it| label_text(it).chars().count() + 2).max()?;
    let is_named = matches!(key.name(), "schedule" | "model" | "code");
    let is_crowded = values.iter().any(|it| it.is_string()) && longest * values.len() > MAX_LETTERS;
    let is_log = plot.style.y_scale.map_or(plot.y.is_error_rate(), |scale| scale == Scale::Log);
    if is_log || !(is_named || is_crowded) {
        return None;
    }
    let by_row = [&selection.by_panel[..], std::slice::from_ref(key)].concat();
    let rows: Vec<String> =
        grouped(&points, &by_row).iter().map(|it| settings(it[0], &by_row)).collect();
    let label = plot.style.y_label.clone().unwrap_or_else(|| plot.y.heading(area_unit));
    let mut bars = Bars::grouped(label, &rows);
    for series in grouped(&points, &plot.series) {
        let value = |row: &String| {
            plot.y.of(&series.iter().find(|it| settings(it, &by_row) == *row)?.whole)
        };
        let values = rows.iter().map(|row| value(row).unwrap_or(f64::NAN));
        bars.add(settings(series[0], &plot.series), styles.colour(series[0]).colour, values);
    }
    Some(bars)
}
