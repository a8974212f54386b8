//! What follows the answer on the first screens: the figures that decide, and one table.

use super::view::curves;
use super::{ModelView, RunReport, Timed, hardware, views};
use crate::chart::{Axis, Bars, Dash, Marker, Palette, Plot, Series, Style};
use crate::document::{Document, Table};
use crate::tables::number::{or_dash, rounded};
use crate::wording::{distinct, rate_or_limit};

/// More rows than this would push the figures off the second screen.
const MAX_ROWS: usize = 18;
/// More models than this have only their winners in the bars.
const MAX_MODELS_IN_BARS: usize = 3;

/// `judged` is `stated` at the clocks that a verdict may rest on.
pub fn figures_and_table(
    page: &mut Document,
    stated: &RunReport,
    judged: &RunReport,
    palette: &Palette,
) {
    let each = views(&judged.asked);
    let both = ModelView::together(&each).zip(ModelView::together(&views(&stated.asked)));
    let Some((view, stated)) = both else { return };
    let clocks = match view.rows.iter().all(|row| row.result.has_estimated_clock()) {
        true => ", each design at its estimated clock",
        false => "",
    };
    let (unit, at) = (view.area_unit(), view.condition());
    let mut bars =
        |name, caption: String, label: String, rows: &[Timed<'_>], value: fn(Timed<'_>) -> f64| {
            let figure = match &each[..] {
                [_] => Bars::single(
                    label,
                    rows.iter().map(|&it| (it.label(), value(it), it.style(palette).colour)),
                ),
                _ if each.len() > MAX_MODELS_IN_BARS => winners(label, &each, palette, value),
                _ => by_model(label, rows, value),
            };
            page.small_figure(name, caption, &figure);
        };
    let caption = format!("Throughput {}{clocks}.", view.sample());
    bars("throughput", caption, "Coded throughput (Mb/s)".into(), &view.rows, |it| it.mbps());
    let (caption, label) =
        ("The same over the estimated area.".into(), format!("Coded Mb/s per {unit}"));
    bars("throughput-per-area", caption, label, &view.rows, |it| it.timing.mbps_per_kilogate);
    let (near, _) = view.on_one_scale();
    let left_out = if near.len() < view.rows.len() { " The slowest are left out." } else { "" };
    let caption = format!("The time within which 99 frames in 100 finish {at}.{left_out}");
    bars("latency-p99", caption, "p99 latency (ns)".into(), &near, |it| it.timing.latency_ns.p99);

    let plot = Plot::new(
        Axis::log10(format!("Estimated area ({unit})")),
        Axis::from_zero("Coded throughput (Mb/s)"),
    );
    let point = |row: Timed<'_>| (row.area(), row.mbps());
    let widths = judged.extras.first().map(|it| Timed::all(&it.widths)).unwrap_or_default();
    let (series, caption) = match each.len() {
        1 if !widths.is_empty() => (
            [
                curves(&widths, palette, point),
                vec![hardware::own_width_rings(&view, &widths, point)],
            ]
            .concat(),
            "Each line is one schedule as the units widen.",
        ),
        1 => (points(&view.rows, palette, point), "Each point is one schedule."),
        _ => (across_models(&view.rows, palette, point), "Each line joins one schedule's models."),
    };
    let caption = format!("{caption} Up and to the left is better.");
    page.small_figure("throughput-by-area", caption, &plot.with(series));
    page.table(table(&view, &stated, each.len()));
}

fn by_model(label: String, rows: &[Timed<'_>], value: fn(Timed<'_>) -> f64) -> Bars {
    let schedules = distinct(rows.iter().map(|row| row.schedule_label()));
    let mut bars = Bars::grouped(label, &schedules);
    for (index, model) in distinct(rows.iter().map(|row| &row.result.model)).into_iter().enumerate()
    {
        let row = |name: &String| {
            rows.iter().find(|it| it.result.model == *model && it.schedule_label() == *name)
        };
        bars.add(
            model,
            Style::nth(index).colour,
            schedules.iter().map(|it| row(it).map_or(f64::NAN, |&it| value(it))),
        );
    }
    bars
}

fn winners(
    label: String,
    views: &[ModelView<'_>],
    palette: &Palette,
    value: fn(Timed<'_>) -> f64,
) -> Bars {
    let winners = views.iter().map(|view| Timed { among_models: Some(0), ..view.winner() });
    Bars::single(label, winners.map(|it| (it.label(), value(it), it.style(palette).colour)))
}

fn points(
    rows: &[Timed<'_>],
    palette: &Palette,
    point: fn(Timed<'_>) -> (f64, f64),
) -> Vec<Series> {
    let series = |&row: &Timed<'_>| {
        Series::new(row.label(), row.style(palette).dash(Dash::None), [point(row)])
    };
    rows.iter().map(series).collect()
}

/// The points of the first model have rings.
fn across_models(
    rows: &[Timed<'_>],
    palette: &Palette,
    point: fn(Timed<'_>) -> (f64, f64),
) -> Vec<Series> {
    let unmarked: Vec<Timed<'_>> =
        rows.iter().map(|&row| Timed { among_models: None, ..row }).collect();
    let first = rows.iter().filter(|row| row.among_models == Some(0)).map(|&row| point(row));
    let ring = Style::NEUTRAL.marker(Marker::Ring).dash(Dash::None);
    [curves(&unmarked, palette, point), vec![Series::new(&rows[0].result.model, ring, first)]]
        .concat()
}

fn table(view: &ModelView<'_>, stated: &ModelView<'_>, models: usize) -> Table {
    let mut rows: Vec<(Timed<'_>, Timed<'_>)> =
        view.rows.iter().copied().zip(stated.rows.iter().copied()).collect();
    let is_retimed = rows.iter().any(|(a, b)| a.timing.clock_mhz != b.timing.clock_mhz);
    if rows.len() > MAX_ROWS && models > 1 {
        let is_beaten = |row: &Timed<'_>| {
            let faster = view
                .rows
                .iter()
                .filter(|it| it.among_models == row.among_models && it.mbps() > row.mbps());
            faster.filter(|it| it.is_sound()).count() >= (MAX_ROWS / models).max(1)
        };
        rows.retain(|(row, _)| !is_beaten(row));
    }
    let unit = view.area_unit();
    let header = [
        (models > 1).then(|| "Model".to_string()),
        Some(
            if rows.len() < view.rows.len() { "Its fastest schedules" } else { "Schedule" }.into(),
        ),
        Some("Mean cycles".into()),
        Some(if is_retimed { "Estimated MHz" } else { "MHz" }.into()),
        Some("Mean ns".into()),
        Some("Coded Mb/s".into()),
        Some(format!("Area ({unit})")),
        Some(format!("Coded Mb/s per {unit}")),
        Some("FER".into()),
        is_retimed.then(|| "Mb/s at the stated clock".into()),
    ];
    let cells = |&(row, stated): &(Timed<'_>, Timed<'_>)| {
        let timing = row.timing;
        let numbers = [
            row.cycles(),
            timing.clock_mhz,
            timing.latency_ns.mean,
            row.mbps(),
            row.area(),
            timing.mbps_per_kilogate,
        ];
        let names = (models > 1)
            .then(|| row.result.model.clone())
            .into_iter()
            .chain([row.schedule_label()]);
        (names.chain(numbers.map(rounded)).chain([or_dash(row.result.fer, rate_or_limit)]))
            .chain(is_retimed.then(|| rounded(stated.mbps())))
            .collect()
    };
    Table::new(header.into_iter().flatten(), rows.iter().map(cells))
        .text_columns(1 + usize::from(models > 1))
}
