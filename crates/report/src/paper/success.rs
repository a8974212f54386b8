//! The paper's success rate by node id: which rate it is, and which tree.

use specsc_explore::CheckResult;

use super::published::{self, ABLATION_K, CODES, DESIGN_EBN0_DB, SUCCESS_POINTS, whole_points};
use super::runs::{Fit, closest};
use super::{Comparison, Reproduction, ebn0, rings};
use crate::chart::{Axis, Dash, Marker, Palette, Plot, Series, Style};
use crate::document::{Document, Table};
use crate::overview::Row;
use crate::tables::number::or_dash;

type RateOf = fn(&CheckResult, u64) -> Option<f64>;

pub const WHEN_REACHED: RateOf = |check, _| check.counts.success_rate();
const IN_ALL_FRAMES: RateOf = |check, frames| Some(check.would_accept as f64 / frames as f64);

pub fn rate(row: Row<'_>, node: u32, of: RateOf) -> Option<f64> {
    of(row.timing.checks.iter().find(|check| check.node == node)?, row.result.frames)
}

/// Ours at the points of the paper's figure.
fn ours(all: &Reproduction) -> Vec<Row<'_>> {
    all.spec_sc(ABLATION_K).into_iter().filter(|&row| ebn0(row).fract() == 0.0).collect()
}

/// At each Eb/N0, the mean distance from the paper in points, over the nodes that both have.
fn distances(rows: &[Row<'_>], of: RateOf) -> Vec<f64> {
    let theirs = published::success();
    let at = |(index, &row): (usize, &Row<'_>)| {
        let gaps = theirs
            .iter()
            .filter_map(|(node, rates)| Some((rates[index]? - rate(row, *node, of)?).abs()));
        100.0 * gaps.clone().sum::<f64>() / gaps.count().max(1) as f64
    };
    rows.iter().enumerate().map(at).collect()
}

pub fn comparisons(all: &Reproduction) -> Vec<Comparison> {
    let mut comparisons = Vec::new();
    for (index, row) in ours(all).into_iter().enumerate() {
        comparisons.extend(published::success().into_iter().map(|(node, rates)| Comparison {
            ebn0_db: Some(ebn0(row)),
            node: Some(node),
            paper: rates[index],
            ours: rate(row, node, WHEN_REACHED),
            ..Comparison::of("success_rate", ABLATION_K)
        }));
    }
    comparisons
}

pub fn section(page: &mut Document, all: &Reproduction) {
    let (ours, theirs) = (ours(all), published::success());
    page.heading(format!("Success rate by node, K = {ABLATION_K}"));
    for (index, &row) in ours.iter().enumerate() {
        let place = |node: u32, rate: Option<f64>| Some((f64::from(node) + 1.0, 100.0 * rate?));
        let our_points =
            row.timing.checks.iter().filter_map(|it| place(it.node, it.counts.success_rate()));
        let their_points = theirs.iter().filter_map(|(node, rates)| place(*node, rates[index]));
        let plot = Plot::new(
            Axis::log2("Node id + 1 (each doubling is a tree level)"),
            Axis::from_zero(format!("Success rate at {} dB (%)", ebn0(row))).including(100.0),
        );
        let plot = plot.with([
            Series::new(
                "paper",
                Style::NEUTRAL.marker(Marker::Cross).dash(Dash::None),
                their_points,
            ),
            Series::new("ours", Palette::default().style(row.name()).dash(Dash::None), our_points),
        ]);
        let caption =
            format!("At {} dB, among the frames in which the node was reached.", ebn0(row));
        page.figure(&format!("success-{}db", ebn0(row)), caption, &plot);
    }
    let whole = whole_points(SUCCESS_POINTS);
    let cells = |(node, rates): &(u32, Vec<Option<f64>>)| {
        let share = |rate: Option<f64>| or_dash(rate, |it| format!("{it:.2}"));
        let pair = |(&row, &theirs)| {
            format!("{} / {}", share(theirs), share(rate(row, *node, WHEN_REACHED)))
        };
        [node.to_string()].into_iter().chain(ours.iter().zip(rates).map(pair)).collect()
    };
    let header = |first: &str| {
        [first.to_string()].into_iter().chain(whole.clone().map(|it| format!("{it} dB")))
    };
    page.table(
        Table::new(header("Node"), theirs.iter().map(cells))
            .folded("Every node: the paper's rate / ours"),
    );

    let readings = [
        ("Our code, when reached".into(), distances(&ours, WHEN_REACHED)),
        ("Our code, all frames".into(), distances(&ours, IN_ALL_FRAMES)),
        ("Four leaves, when reached".into(), distances(&Row::all(&all.four_leaves), WHEN_REACHED)),
        (
            format!("{} dB design, when reached", closest(&all.fits).design_db),
            distances(&Row::all(&all.closest_code), WHEN_REACHED),
        ),
        (
            format!("{} dB design, all frames", closest(&all.fits).design_db),
            distances(&Row::all(&all.closest_code), IN_ALL_FRAMES),
        ),
    ];
    let last = SUCCESS_POINTS - 1;
    page.subheading("Which rate does the paper plot?").paragraph(format!(
        "Its caption says the fraction of simulated frames, but it seems to be the rate among the \
         frames in which the node was reached. Of its {} nodes, {} have no point at {SUCCESS_POINTS} dB, as if \
         they were never reached there. The table gives our mean distance from it under each reading, in \
         percentage points.",
        theirs.len(),
        theirs.iter().filter(|(_, rates)| rates[last].is_none()).count(),
    ));
    let cells = |(name, gaps): (String, Vec<f64>)| {
        [name].into_iter().chain(gaps.iter().map(|it| format!("{it:.1}"))).collect()
    };
    page.table(Table::new(header("Reading"), readings.map(cells)));
    which_tree(page, all, theirs.len());
}

fn which_tree(page: &mut Document, all: &Reproduction, inner_nodes: usize) {
    let (fits, best) = (&all.fits, closest(&all.fits));
    let ours =
        fits.iter().find(|fit| fit.design_db == DESIGN_EBN0_DB).expect("our design is tried");
    let four = fits.iter().map(|fit| fit.stray_with_four_leaves).min().unwrap_or(0);
    let likelier = match best.stray_with_eight_leaves < four {
        true => "a code built for a higher SNR, with all eight leaves",
        false => "a tree with only those four leaves",
    };
    page.subheading("Which tree does it plot?").paragraph(format!(
        "Not that of its own node counts: {inner_nodes} inner nodes make a tree of {}, and its SC \
         enters {}. A decoder with only R0, R1, REP and SPC would have a larger tree, so we compared \
         the ids. On our code, {} inner nodes are in only one of the two trees with those four leaves, \
         and {} with all eight. Over all design points, four leaves never come closer than {four}; eight \
         leaves come to {} at {} dB, with a tree of {}. So the likelier reading is {likelier}. That code \
         is used only in this section.",
        2 * inner_nodes + 1,
        CODES[2].tree_nodes,
        ours.stray_with_four_leaves,
        ours.stray_with_eight_leaves,
        best.stray_with_eight_leaves,
        best.design_db,
        best.tree_nodes,
    ));
    let series = |label: &str, index: usize, stray: fn(&Fit) -> usize| {
        let points = fits.iter().map(|fit| (fit.design_db, stray(fit) as f64));
        Series::new(label, Style::nth(index).marker(Marker::Dot), points)
    };
    let plot = Plot::new(
        Axis::linear("Design Eb/N0 (dB)"),
        Axis::from_zero("Inner nodes in only one of the two trees"),
    );
    let plot = plot.with([
        series("eight leaves", 0, |fit| fit.stray_with_eight_leaves),
        series("R0, R1, REP and SPC", 1, |fit| fit.stray_with_four_leaves),
        Series::new(
            "closest",
            rings(Style::NEUTRAL),
            [(best.design_db, best.stray_with_eight_leaves as f64)],
        ),
    ]);
    page.figure(
        "tree-fit",
        "How far our tree is from that of the paper's success figure; 0 is the same tree.",
        &plot,
    );
}
