//! The same schedules on narrower and wider units, and what the hardware costs.

use specsc_cost::Part;

use super::view::{curves, fastest};
use super::{FurtherRuns, ModelView, Subject, Timed};
use crate::chart::{Axis, Bars, Dash, Marker, Plot, Series, Style};
use crate::document::{Document, Table};
use crate::tables::blocks;
use crate::tables::number::{or_dash, percent, rounded, times};
use crate::wording::counted;

/// The columns of designs that fit a printed page.
const DESIGNS_ABREAST: usize = 8;

fn width(row: Timed<'_>) -> u64 {
    row.timing.pes.main
}

/// The model's own width, as far as the code can use it.
fn own_width(view: &ModelView<'_>) -> u64 {
    width(view.rows[0]).min(view.rows[0].result.provenance.code.n as u64 / 2)
}

pub fn widths(page: &mut Document, Subject { view, extras, palette }: &Subject<'_>) {
    let rows = Timed::all(&extras.widths);
    let Some(full) = rows.iter().map(|&row| width(row)).max() else { return };
    let narrower = rows.iter().map(|&row| width(row)).filter(|&pes| pes < full);
    let usual = narrower.min_by_key(|pes| pes.abs_diff(64));
    let Some(semi) = Some(own_width(view)).filter(|&pes| pes < full).or(usual) else { return };
    let at = |pes: u64| rows.iter().copied().filter(move |&row| width(row) == pes);
    let pairs: Vec<(Timed<'_>, Timed<'_>)> = at(semi).zip(at(full)).collect();
    let best = |pes| fastest(at(pes).filter(|row| row.is_sound()));
    if let Some((narrow, wide)) = best(semi).zip(best(full)) {
        page.paragraph(format!(
            "The best schedule on {} is {}, with {} Mb/s at a main utilization of {}. A fully \
             parallel unit has {full} PEs, {} times as many, and gives {} the throughput: {} Mb/s \
             with {}, at a utilization of {}.",
            counted(semi, "PE"),
            narrow.name(),
            rounded(narrow.mbps()),
            percent(narrow.timing.utilization.main),
            full / semi.max(1),
            times(wide.mbps() / narrow.mbps()),
            rounded(wide.mbps()),
            wide.name(),
            percent(wide.timing.utilization.main),
        ));
    }
    let plot = Plot::new(Axis::log2("Main unit (PEs)"), Axis::from_zero("Coded throughput (Mb/s)"));
    let caption = format!(
        "The model at other widths {}. Speculative units keep their proportion to the main one. \
         {}",
        view.condition(),
        match rows[0].result.has_estimated_clock() {
            true => "Each design runs at its own estimated clock.",
            false => "The clock is held, which flatters the wide units.",
        }
    );
    page.figure(
        "widths",
        caption,
        &plot.with(curves(&rows, palette, |it| (width(it) as f64, it.mbps()))),
    );
    let header = [
        "Schedule".into(),
        format!("Cycles, {semi} PEs"),
        format!("Cycles, {full} PEs"),
        "Speed-up".into(),
        format!("Main utilization, {semi} PEs"),
        format!("Main utilization, {full} PEs"),
    ];
    let cells = |&(narrow, wide): &(Timed<'_>, Timed<'_>)| {
        vec![
            narrow.label(),
            rounded(narrow.cycles()),
            rounded(wide.cycles()),
            times(wide.mbps() / narrow.mbps()),
            percent(narrow.timing.utilization.main),
            percent(wide.timing.utilization.main),
        ]
    };
    page.table(Table::new::<String>(header, pairs.iter().map(cells)));
}

/// Whether the best speculating schedule beats spending its area on a wider main unit.
pub fn same_area(view: &ModelView<'_>, extras: &FurtherRuns) -> Option<String> {
    let rows = Timed::all(&extras.widths).into_iter().filter(|row| row.is_sound());
    let ours =
        fastest(rows.clone().filter(|&row| row.speculates() && width(row) == own_width(view)))?;
    let rivals = rows.filter(|row| !row.speculates() && row.area() <= ours.area());
    let faster = rivals.clone().filter(|row| row.mbps() >= ours.mbps());
    let gives = |row: Timed<'_>| {
        let (mbps, area) = (rounded(row.mbps()), rounded(row.area()));
        let pes = counted(width(row), "main PE");
        format!("{} on {pes} gives {mbps} Mb/s from {area} {}", row.name(), row.area_unit())
    };
    let (verdict, rival) = match faster.min_by(|a, b| a.area().total_cmp(&b.area())) {
        Some(rival) if width(rival) > width(ours) => {
            ("a wider main unit is a better buy than speculative PEs", rival)
        }
        Some(rival) => ("speculative PEs do not pay", rival),
        None => ("no smaller design that was tried matches speculative PEs", fastest(rivals)?),
    };
    Some(format!(
        "By estimated area, {verdict}: with them, {}; without, {}.",
        gives(ours),
        gives(rival)
    ))
}

pub fn area(page: &mut Document, Subject { view, .. }: &Subject<'_>) {
    let unit = view.area_unit();
    let mut bars =
        Bars::stacked(format!("Estimated area ({unit})"), view.rows.iter().map(|row| row.label()));
    for (index, &part) in Part::ALL.iter().enumerate() {
        let areas = view.rows.iter().map(|row| row.timing.area_gates.of(part) / 1000.0);
        if areas.clone().any(|it| it > 0.0) {
            let label =
                if part == Part::Pes { "PEs".into() } else { part.name().replace('_', " ") };
            bars.add(label, Style::nth(index).colour, areas);
        }
    }
    let cells = |row: &Timed<'_>| {
        let timing = row.timing;
        let (area, has_energy) = (row.result.area.as_ref(), timing.energy_pj_per_bit > 0.0);
        let numbers = [
            Some(row.area()),
            area.and_then(|it| it.mm2),
            row.result.port_gbps_per_mm2,
            area.map(|it| it.ram / 1000.0).filter(|&it| it > 0.0),
            area.map(|it| it.block_rams as f64).filter(|&it| it > 0.0),
            Some(timing.memory_bits.total as f64),
            has_energy.then_some(timing.energy_pj_per_bit),
            row.result.power_mw,
        ];
        let built = or_dash(row.result.has_rtl, |it| if it { "yes" } else { "no" }.into());
        [row.label()]
            .into_iter()
            .chain(numbers.map(|it| or_dash(it, rounded)))
            .chain([built])
            .collect()
    };
    let area = format!("Area ({unit})");
    let header = [
        view.row_heading(),
        &area,
        "Area (mm²)",
        "Coded Gb/s per mm² at the ports",
        "RAM macros",
        "Block RAMs",
        "Memory (bits)",
        "Energy (pJ per payload bit)",
        "Power (mW)",
        "rtl builds it",
    ];
    let caption = "The hardware that each schedule needs, by the target's estimates.";
    page.figure("area", caption, &bars).table(Table::new(header, view.rows.iter().map(cells)));
    let results: Vec<_> = view.rows.iter().map(|row| row.result).collect();
    for (rows, results) in view.rows.chunks(DESIGNS_ABREAST).zip(results.chunks(DESIGNS_ABREAST)) {
        let by_block = blocks::rows(results);
        if !by_block.is_empty() {
            let header =
                [format!("Block ({unit})")].into_iter().chain(rows.iter().map(|row| row.label()));
            page.table(Table::new(header, by_block));
        }
    }
    if let Some(key) = blocks::mark_key(&results) {
        page.paragraph(key);
    }
    let path = |row: &Timed<'_>| {
        Some(vec![
            row.label(),
            rounded(row.result.estimated_clock_mhz?),
            row.result.critical_path.clone()?,
        ])
    };
    let paths: Vec<Vec<String>> = view.rows.iter().filter_map(path).collect();
    if !paths.is_empty() {
        let header = [view.row_heading(), "Estimated MHz", "Slowest stage"];
        page.table(Table::new(header, paths).text_columns(3).folded("What limits each clock"));
    }
}

/// Rings around those of `widths` that have the model's own.
pub fn own_width_rings(
    view: &ModelView<'_>,
    widths: &[Timed<'_>],
    point: fn(Timed<'_>) -> (f64, f64),
) -> Series {
    let own = widths.iter().filter(|&&row| width(row) == own_width(view)).map(|&row| point(row));
    let ring = Style::NEUTRAL.marker(Marker::Ring).dash(Dash::None);
    Series::new(format!("at {}", counted(own_width(view), "main PE")), ring, own)
}
