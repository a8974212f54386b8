//! What the units spend their cycles on, and how often the checks accept.

use specsc_explore::CheckResult;
use specsc_sim::Cause;

use super::view::keys;
use super::{Subject, Timed};
use crate::chart::{Axis, Bars, Colour, Dash, Plot, Series};
use crate::document::{Document, Table};
use crate::tables::number::{or_dash, percent, rounded};
use crate::wording::distinct;

const NODES_PLOTTED: usize = 400;
const NODES_LISTED: usize = 15;

/// The first three are those of the timeline.
fn colour(cause: Cause) -> Colour {
    match cause {
        Cause::Useful => Colour(0x33, 0x22, 0x88),
        Cause::Dropped => Colour(0xb4, 0xb4, 0xb4),
        Cause::WaitingForCandidate => Colour(0xee, 0xcc, 0x66),
        Cause::PipelineFill => Colour(0x88, 0xcc, 0xee),
        Cause::Verifying => Colour(0xcc, 0x66, 0x77),
        Cause::Control => Colour(0x11, 0x77, 0x33),
        Cause::WaitingForPort => Colour(0x88, 0x22, 0x55),
        Cause::OtherFrame => Colour(0x44, 0xaa, 0x99),
    }
}

pub fn causes(page: &mut Document, Subject { view, palette, .. }: &Subject<'_>) {
    let (rows, left_out) = view.on_one_scale();
    let mut bars = Bars::stacked("Mean latency (cycles)", rows.iter().map(|row| row.label()));
    for (index, cause) in Cause::ALL.into_iter().enumerate() {
        let cycles = rows.iter().map(|row| row.timing.cycles_by_cause.to_array()[index]);
        if cycles.clone().any(|cycles| cycles > 0.0) {
            bars.add(cause.label(), colour(cause), cycles);
        }
    }
    let caption = format!(
        "Every cycle of the main unit {}, by cause. Dropped cycles were spent inside a node that an \
         accepted word then finished.{left_out}",
        view.condition()
    );
    page.figure("causes", caption, &bars);
    let by_level = |row: &Timed<'_>| {
        let sizes = (0..).map(|level: i32| libm::exp2(level.into()));
        let points = sizes.zip(row.timing.cycles_by_level.iter().copied()).skip(1);
        Series::new("", row.style(palette), points)
    };
    let plot = Plot::new(Axis::log2("Node size (LLRs)"), Axis::from_zero("Mean cycles a frame"))
        .with(keys(&rows, palette));
    let caption = "The same cycles by tree level, with the root on the right. A unit of P PEs \
                   takes 2P LLRs at once, so widening it shortens no operation on a node up to that size.";
    page.figure("levels", caption, &plot.with(rows.iter().map(by_level)));
}

pub fn utilization(page: &mut Document, Subject { view, .. }: &Subject<'_>) {
    let rows = || view.rows.iter();
    let mut bars = Bars::grouped("Utilization (% of PE-cycles)", rows().map(|row| row.label()));
    bars.add(
        "main unit",
        Colour(0x33, 0x22, 0x88),
        rows().map(|it| 100.0 * it.timing.utilization.main),
    );
    if rows().any(|row| row.speculates()) {
        let used = |row: &Timed<'_>| {
            row.speculates().then_some(100.0 * row.timing.utilization.speculative)
        };
        bars.add(
            "speculative units",
            Colour(0x88, 0xcc, 0xee),
            rows().map(|it| used(it).unwrap_or(f64::NAN)),
        );
    }
    let cells = |row: &Timed<'_>| {
        let (timing, units) = (row.timing, row.timing.speculative_units);
        let speculative = [
            percent(timing.utilization.speculative),
            percent(timing.wasted_work.speculative),
            format!("{:.2}", units.mean_in_use),
            units.peak_in_use.to_string(),
            rounded(units.jobs),
            rounded(units.skipped_jobs),
        ];
        let main =
            [row.label(), percent(timing.utilization.main), percent(timing.wasted_work.main)];
        let speculative =
            speculative.map(|cell| or_dash(row.speculates().then_some(cell), |it| it));
        main.into_iter().chain(speculative).collect()
    };
    let header = [
        view.row_heading(),
        "Main used",
        "Main wasted",
        "Spec. used",
        "Spec. wasted",
        "Units busy, mean",
        "Units busy, peak",
        "Jobs run a frame",
        "Skipped a frame",
    ];
    let caption =
        format!("Work done over PEs × cycles {}, wasted work included.", view.condition());
    page.figure("utilization", caption, &bars).table(Table::new(header, rows().map(cells)));
    page.paragraph(
        "Used is utilization. Wasted is the share of that work that was dropped, rejected or too \
         late. Units and jobs are speculative ones; a job is skipped when it finds no free unit.",
    );
}

pub fn success(page: &mut Document, Subject { view, palette, .. }: &Subject<'_>) {
    let checks = view.rows.iter().flat_map(|row| &row.timing.checks);
    for kind in distinct(checks.map(|it| it.check.as_str())) {
        // Schedules with the same test on the same tree have the same rates.
        let mut groups: Vec<(Vec<Timed<'_>>, Vec<_>)> = Vec::new();
        for &row in &view.rows {
            let rate = |it: &CheckResult| {
                (it.node, it.n, it.k, it.would_accept as f64 / row.result.frames as f64)
            };
            let rates: Vec<_> =
                row.timing.checks.iter().filter(|it| it.check == kind).map(rate).collect();
            match groups.iter_mut().find(|(_, known)| *known == rates) {
                _ if rates.is_empty() => {}
                Some((rows, _)) => rows.push(row),
                None => groups.push((vec![row], rates)),
            }
        }
        let Some((_, first)) = groups.first() else { continue };
        let label =
            |rows: &[Timed<'_>]| rows.iter().map(|it| it.label()).collect::<Vec<_>>().join(", ");
        let mut plot = Plot::new(
            Axis::log2("Node id + 1 (each doubling is a tree level)").including(1.0).including(2.0),
            Axis::from_zero("Success rate (% of all frames)").including(100.0),
        );
        for (rows, rates) in &groups {
            let points =
                rates.iter().take(NODES_PLOTTED).map(|it| (f64::from(it.0) + 1.0, 100.0 * it.3));
            plot.add(Series::new(
                label(rows),
                palette.style(rows[0].name()).dash(Dash::None),
                points,
            ));
        }
        let is_cut = groups.iter().any(|(_, rates)| rates.len() > NODES_PLOTTED);
        let caption = format!(
            "How often, {}, a node's {kind} check would accept, whether or not the node was reached. The root is on the left.{}",
            view.condition(),
            if is_cut {
                format!(" Only the {NODES_PLOTTED} nodes nearest to it are shown.")
            } else {
                String::new()
            }
        );
        let cells = |&(node, n, k, _): &(u32, usize, u32, f64)| {
            let rates = groups.iter().map(|(_, rates)| rates.iter().find(|it| it.0 == node));
            let rates = rates.map(|rate| or_dash(rate, |it| percent(it.3)));
            [node.to_string(), format!("({n}, {k})")].into_iter().chain(rates).collect()
        };
        let header = ["Node".into(), "(N, K)".into()]
            .into_iter()
            .chain(groups.iter().map(|it| label(&it.0)));
        let table = Table::new::<String>(header, first.iter().take(NODES_LISTED).map(cells));
        page.figure(&format!("success-{kind}"), caption, &plot);
        page.table(table.folded("The nodes nearest the root"));
    }
}
