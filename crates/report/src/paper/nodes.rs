//! The paper's main result: the nodes that the main unit enters.

use super::published::{CODES, PublishedCode, node_points};
use super::runs::{FAST_SSC, SEMI_PARALLEL, SPEC_SC};
use super::{
    Comparison, Reproduction, code_name, code_style, key, over_the_codes, point_name, rings,
};
use crate::chart::{Axis, Dash, Marker, Plot, Series, Style};
use crate::document::{Document, Table};
use crate::wording::{change, listed};

/// Each Eb/N0 with the paper's count and ours.
fn counts(all: &Reproduction, code: &PublishedCode) -> Vec<(f64, f64, f64)> {
    let points = node_points().zip(code.main_nodes).zip(all.spec_sc(code.k));
    points.map(|((ebn0_db, theirs), ours)| (ebn0_db, theirs, ours.timing.main_nodes.mean)).collect()
}

fn tree_nodes(all: &Reproduction, code: &PublishedCode) -> usize {
    all.operating(code, SEMI_PARALLEL, SPEC_SC).timing.main_nodes.tree
}

fn reduction_percent(all: &Reproduction, code: &PublishedCode) -> f64 {
    let nodes = all.operating(code, SEMI_PARALLEL, SPEC_SC).timing.main_nodes;
    100.0 * (1.0 - nodes.mean / nodes.tree as f64)
}

pub fn opening(all: &Reproduction) -> String {
    format!(
        "On the paper's three codes, speculative SC (Spec-SC) visits {} fewer nodes than Fast-SSC, \
         where the paper has {}.",
        over_the_codes(|code| reduction_percent(all, code) / 100.0),
        over_the_codes(|code| code.reduction_percent / 100.0),
    )
}

pub fn answer(all: &Reproduction) -> String {
    let counts: Vec<_> = CODES.iter().flat_map(|code| counts(all, code)).collect();
    let gaps = counts.iter().map(|(_, theirs, ours)| 100.0 * (ours / theirs - 1.0).abs());
    format!(
        "On the codes {}, Spec-SC enters {} fewer nodes than SC; the paper has {}. Over its {} node \
         counts, ours are {:.1}% away on average and {:.1}% at most.",
        listed(CODES.iter().map(point_name)),
        listed(CODES.iter().map(|code| format!("{:.0}%", reduction_percent(all, code)))),
        listed(CODES.iter().map(|code| format!("{}%", code.reduction_percent))),
        counts.len(),
        gaps.clone().sum::<f64>() / counts.len() as f64,
        gaps.fold(0.0, f64::max)
    )
}

pub fn comparisons(all: &Reproduction) -> Vec<Comparison> {
    let of_code = |code: &PublishedCode| {
        let row = |measure, ebn0_db, paper, ours| Comparison {
            ebn0_db,
            paper: Some(paper),
            ours: Some(ours),
            ..Comparison::of(measure, code.k)
        };
        let tree = row("tree_nodes", None, code.tree_nodes as f64, tree_nodes(all, code) as f64);
        let reduction = reduction_percent(all, code);
        let mut rows = vec![
            Comparison { schedule: FAST_SSC, ..tree },
            row("reduction_percent", Some(code.operating_db), code.reduction_percent, reduction),
        ];
        let counts = counts(all, code).into_iter();
        rows.extend(
            counts.map(|(ebn0_db, theirs, ours)| row("main_nodes", Some(ebn0_db), theirs, ours)),
        );
        rows
    };
    CODES.iter().flat_map(of_code).collect()
}

pub fn section(page: &mut Document, all: &Reproduction) {
    let counts = CODES.each_ref().map(|code| counts(all, code));
    let mut plot =
        Plot::new(Axis::linear("Eb/N0 (dB)"), Axis::from_zero("Nodes entered in a frame (mean)"));
    for (index, (code, counts)) in CODES.iter().zip(&counts).enumerate() {
        let (style, tree) = (code_style(index), tree_nodes(all, code) as f64);
        plot.add(Series::new(code_name(code), style, counts.iter().map(|it| (it.0, it.2))));
        plot.add(Series::new("", rings(style), counts.iter().map(|it| (it.0, it.1))));
        let ends = [counts[0].0, counts[counts.len() - 1].0];
        plot.add(Series::new("", rings(style), ends.map(|x| (x, code.tree_nodes as f64))));
        let level = style.marker(Marker::None).dash(Dash::Dashed);
        plot.add(Series::new("", level, counts.iter().map(|it| (it.0, tree))));
    }
    let plot = plot.with([
        key("our Spec-SC", Style::NEUTRAL),
        key("the paper's", rings(Style::NEUTRAL)),
        key("SC (the paper's name for Fast-SSC)", Style::NEUTRAL.dash(Dash::Dashed)),
    ]);
    let caption =
        format!("Nodes that the main unit enters, over {} frames a point.", all.effort.frames);
    page.heading("Main nodes").figure("nodes", caption, &plot);
    let summary = |code: &PublishedCode| {
        let ours = reduction_percent(all, code);
        vec![
            code_name(code),
            code.operating_db.to_string(),
            code.tree_nodes.to_string(),
            tree_nodes(all, code).to_string(),
            format!("{}%", code.reduction_percent),
            format!("{ours:.1}%"),
            format!("{:+.1}", ours - code.reduction_percent),
        ]
    };
    let header = [
        "Code",
        "Eb/N0 (dB)",
        "SC nodes, paper",
        "SC nodes, ours",
        "Reduction, paper",
        "Reduction, ours",
        "Difference (points)",
    ];
    page.table(Table::new(header, CODES.iter().map(summary))).paragraph(
        "SC's count depends on the code alone, so where it differs, the codes do. That is the likely \
         cause of the differences in Spec-SC's counts too.",
    );
    let header = CODES
        .iter()
        .flat_map(|code| [format!("K = {}, paper", code.k), "Ours".into(), "Difference".into()]);
    let cells = |(index, ebn0_db): (usize, f64)| {
        let points = counts.iter().map(|counts| counts[index]);
        let cells = points.flat_map(|(_, theirs, ours)| {
            [format!("{theirs:.1}"), format!("{ours:.1}"), change(ours, theirs)]
        });
        [ebn0_db.to_string()].into_iter().chain(cells).collect()
    };
    page.table(Table::new::<String>(
        ["Eb/N0 (dB)".into()].into_iter().chain(header),
        node_points().enumerate().map(cells),
    ));
}
