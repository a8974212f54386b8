//! Mean cycles and throughput.

use super::view::curves;
use super::{FurtherRuns, ModelView, RunReport, Subject, Timed, answer, views};
use crate::chart::{Axis, Plot};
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
        "MHz",
        "Coded Mb/s",
        "Payload Mb/s",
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
            rounded(timing.clock_mhz),
            rounded(row.mbps()),
            rounded(timing.throughput_mbps.info),
            rounded(timing.main_nodes.mean),
            timing.pes.speculative.to_string(),
            or_dash(row.result.fer, rate_or_limit),
        ]
    };
    Table::new(header, view.rows.iter().map(cells))
}

/// `judged` is `stated` at the clocks that a verdict may rest on.
pub fn each_model(page: &mut Document, stated: &RunReport, judged: &RunReport) {
    let (each, none) = (views(&judged.asked), FurtherRuns::default());
    page.heading("The schedules compared");
    for (index, (view, stated)) in each.iter().zip(views(&stated.asked)).enumerate() {
        if each.len() > 1 {
            let reasons = answer::reasons(view, &stated, judged.extras.get(index).unwrap_or(&none));
            page.subheading(view.model).list([answer::verdict(view, 1)].into_iter().chain(reasons));
        }
        page.table(table(&stated));
    }
    page.paragraph(
        "These are the numbers of results.csv. Main nodes are the tree nodes that the main unit \
         enters. Extra PEs are those of the speculative units. A speed-up is the mean cycles of \
         Fast-SSC or of plain SC on the same model, over this schedule's. A FER after < is the 95% \
         limit where no frame failed.",
    );
}

pub fn against_ebn0(page: &mut Document, Subject { view, extras, palette }: &Subject<'_>) {
    let rows = [view.all_rows.clone(), view.like_rows(&extras.spread)].concat();
    if rows.len() == view.rows.len() {
        return;
    }
    let ebn0 = |row: Timed<'_>| row.result.ebn0_db.unwrap_or(f64::NAN);
    let plot = |label: &str| Plot::new(Axis::linear("Eb/N0 (dB)"), Axis::from_zero(label));
    let (near, left_out) = view.on_one_scale();
    let is_near = |row: &Timed<'_>| near.iter().any(|it| it.label() == row.label());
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
        "Throughput at the clocks of the first table, input and output excluded.",
        &plot("Coded throughput (Mb/s)")
            .with(curves(&rows, palette, |row| (ebn0(row), row.mbps()))),
    );
}
