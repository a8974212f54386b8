//! Mean cycles and throughput.

use super::view::curves;
use super::{ModelView, Subject, Timed};
use crate::chart::{Axis, Bars, Plot};
use crate::document::{Document, Table};
use crate::tables::number::{or_dash, rounded, times};
use crate::wording::rate_or_limit;

fn table(view: &ModelView<'_>) -> Table {
    let header = [
        "Schedule",
        "Mean cycles",
        "95% interval",
        "Speed-up, Fast-SSC",
        "Speed-up, SC",
        "Coded Mb/s",
        "Info Mb/s",
        "Main nodes",
        "Extra PEs",
        "FER",
    ];
    let cells = |row: &Timed<'_>| {
        let timing = row.timing;
        vec![
            row.label(),
            rounded(row.cycles()),
            format!("±{:.1}", timing.cycles.mean_ci95.high - row.cycles()),
            or_dash(timing.speedup.over_fast_ssc, times),
            or_dash(timing.speedup.over_sc, times),
            rounded(row.mbps()),
            rounded(timing.throughput_mbps.info),
            rounded(timing.main_nodes.mean),
            timing.pes.speculative.to_string(),
            or_dash(row.result.fer, rate_or_limit),
        ]
    };
    Table::new(header, view.rows.iter().map(cells))
}

pub fn summary(page: &mut Document, Subject { view, palette, .. }: &Subject<'_>) {
    let bars =
        view.rows.iter().map(|row| (row.label(), row.mbps(), palette.style(row.name()).colour));
    let caption = format!("Throughput of each schedule {}.", view.sample());
    page.figure("throughput", caption, &Bars::single("Coded throughput (Mb/s)", bars));
    page.table(table(view)).paragraph(
        "Main nodes are the tree nodes that the main unit enters. Extra PEs are those of the \
         speculative units. A speed-up is the mean latency of Fast-SSC or of plain SC on the same \
         hardware, over this schedule's. A FER after < is the 95% limit where no frame failed.",
    );
}

pub fn other_models(page: &mut Document, views: &[ModelView<'_>]) {
    page.heading("The other models");
    for view in views {
        page.subheading(view.model).table(table(view));
    }
}

pub fn against_ebn0(page: &mut Document, Subject { view, extras, palette }: &Subject<'_>) {
    let rows = [view.all_rows.clone(), Timed::all(&extras.spread)].concat();
    if rows.len() == view.rows.len() {
        return;
    }
    let ebn0 = |row: Timed<'_>| row.result.ebn0_db.unwrap_or(f64::NAN);
    let plot = |label: &str| Plot::new(Axis::linear("Eb/N0 (dB)"), Axis::from_zero(label));
    let (near, left_out) = view.on_one_scale();
    let is_near = |row: &Timed<'_>| near.iter().any(|it| it.name() == row.name());
    let near: Vec<Timed<'_>> = rows.iter().copied().filter(is_near).collect();
    page.figure(
        "cycles-by-ebn0",
        format!(
            "Mean latency. Without speculation or exits it does not depend on the noise.{left_out}"
        ),
        &plot("Mean latency (cycles)")
            .with(curves(&near, palette, |row| (ebn0(row), row.cycles()))),
    );
    page.figure(
        "throughput-by-ebn0",
        format!(
            "Throughput at {} MHz, input and output excluded.",
            rounded(view.rows[0].timing.clock_mhz)
        ),
        &plot("Coded throughput (Mb/s)")
            .with(curves(&rows, palette, |row| (ebn0(row), row.mbps()))),
    );
}
