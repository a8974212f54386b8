//! The paper's success rate by node id.

use specsc_explore::CheckResult;

use super::published::{self, ABLATION_K, SUCCESS_POINTS, whole_points};
use super::{Comparison, Reproduction, ebn0};
use crate::chart::{Axis, Dash, Marker, Palette, Plot, Series, Style};
use crate::document::{Document, Table};
use crate::overview::Timed;
use crate::tables::number::or_dash;

type RateOf = fn(&CheckResult, u64) -> Option<f64>;

pub const WHEN_REACHED: RateOf = |check, _| check.counts.success_rate();
const IN_ALL_FRAMES: RateOf = |check, frames| Some(check.would_accept as f64 / frames as f64);

pub fn rate(row: Timed<'_>, node: u32, of: RateOf) -> Option<f64> {
    of(row.timing.checks.iter().find(|check| check.node == node)?, row.result.frames)
}

/// Ours at the points of the paper's figure.
fn ours(all: &Reproduction) -> Vec<Timed<'_>> {
    all.spec_sc(ABLATION_K).into_iter().filter(|&row| ebn0(row).fract() == 0.0).collect()
}

/// At each Eb/N0, the mean distance from the paper in points, over the nodes that both have.
pub fn distances(rows: &[Timed<'_>], of: RateOf) -> Vec<f64> {
    let theirs = published::success();
    let at = |(index, &row): (usize, &Timed<'_>)| {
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
    page.heading(format!("Success rate by node, K = {ABLATION_K}")).paragraph(
        "How often the candidate for a node's right child passes the sign test. A cross with no dot \
         near it can be a node that our tree lacks: see \"Which leaves does the paper's tree have?\" below.",
    );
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
    let cells = |(node, rates): &(u32, Vec<Option<f64>>)| {
        let share = |rate: Option<f64>| or_dash(rate, |it| format!("{it:.2}"));
        let pair = |(&row, &theirs)| {
            format!("{} / {}", share(theirs), share(rate(row, *node, WHEN_REACHED)))
        };
        [node.to_string()].into_iter().chain(ours.iter().zip(rates).map(pair)).collect()
    };
    page.table(
        Table::new(header("Node"), theirs.iter().map(cells))
            .folded("Every node: the paper's rate / ours"),
    );

    which_rate(page, &ours);
}

fn which_rate(page: &mut Document, ours: &[Timed<'_>]) {
    let theirs = published::success();
    let readings = [("When reached", WHEN_REACHED), ("In all frames", IN_ALL_FRAMES)]
        .map(|(name, of)| (name, distances(ours, of)));
    let [reached, in_all] =
        readings.each_ref().map(|(_, gaps)| gaps.iter().sum::<f64>() / gaps.len() as f64);
    page.subheading("Which rate does the paper plot?").paragraph(format!(
        "Its caption says the fraction of simulated frames. But of its {} nodes, {} have no point \
         at {SUCCESS_POINTS} dB, as if the decoder never reached them there, so we plot the rate among \
         the frames that reach the node. Read that way ours are {reached:.1} points from the paper's \
         on average, and read as a share of all frames {in_all:.1}, over the nodes that both trees \
         have.",
        theirs.len(),
        theirs.iter().filter(|(_, rates)| rates[SUCCESS_POINTS - 1].is_none()).count(),
    ));
    let cells = |(name, gaps): (&str, Vec<f64>)| {
        [name.into()].into_iter().chain(gaps.iter().map(|it| format!("{it:.1}"))).collect()
    };
    page.table(Table::new(header("Mean difference (points)"), readings.map(cells)));
}

fn header(first: &str) -> impl Iterator<Item = String> {
    [first.into()].into_iter().chain(whole_points(SUCCESS_POINTS).map(|it| format!("{it} dB")))
}
