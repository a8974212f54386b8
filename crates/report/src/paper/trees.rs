//! Which leaves the tree of the paper's success figure has.

use specsc_arch::Algorithm;
use specsc_compiler::Tree;
use specsc_files::InputError;

use super::published::{self, ABLATION_K, CODES, DESIGN_EBN0_DB, N, TREE};
use super::runs::{LEAF_SETS, code, node_code};
use super::success::{WHEN_REACHED, distances};
use super::{Reproduction, thresholds};
use crate::chart::{Axis, Dash, Marker, Plot, Series, Style};
use crate::document::{Document, Table};
use crate::overview::Timed;
use crate::wording::listed;

/// Heap ids from here on are nodes of size 4 or less.
const FIRST_OF_SIZE_4: u32 = N as u32 / 4 - 1;

/// How well the code designed for one Eb/N0 fits the paper's figures of the high-rate code.
pub struct Fit {
    pub design_db: f64,
    /// The labels of the threshold tree whose K is not ours.
    pub other_labels: usize,
    /// Whether each of [`witnesses`] has the paper's K.
    has_witnesses: bool,
    /// For each of `LEAF_SETS`, the ids of the inner nodes.
    inner: [Vec<u32>; 3],
    /// For each, the inner nodes that only the paper's success figure has, or only our tree.
    stray: [usize; 3],
}

fn their_inner_nodes() -> Vec<u32> {
    published::success().into_iter().map(|(id, _)| id).collect()
}

/// The id, N and K of the paper's nodes that have three frozen bits, and yet are split.
fn witnesses() -> Vec<(u32, usize, usize)> {
    let (inner, labels) =
        (their_inner_nodes(), TREE.map(|(id, k, _)| (id, N >> (id + 1).ilog2(), k)));
    labels.into_iter().filter(|(id, n, k)| n - k == 3 && inner.contains(id)).collect()
}

/// From 2 to 5.5 dB.
pub fn fits() -> Result<Vec<Fit>, InputError> {
    let (theirs, witnesses) = (their_inner_nodes(), witnesses());
    let fit = |design_db: f64| {
        let code = code(ABLATION_K, design_db)?.code;
        let inner = LEAF_SETS.map(|(_, leaves)| -> Vec<u32> {
            let tree = Tree::of(&code, &Algorithm::with_leaves(leaves));
            tree.nodes().iter().filter(|it| it.children().is_some()).map(|it| it.id).collect()
        });
        let stray = inner.each_ref().map(|ours| {
            ours.len() + theirs.len() - 2 * ours.iter().filter(|id| theirs.contains(id)).count()
        });
        Ok(Fit {
            design_db,
            other_labels: TREE.iter().filter(|it| node_code(&code, it.0).1 != it.1).count(),
            has_witnesses: witnesses.iter().all(|&(id, n, k)| node_code(&code, id) == (n, k)),
            inner,
            stray,
        })
    };
    (40..=110).map(|twentieths| fit(f64::from(twentieths) / 20.0)).collect()
}

pub fn section(page: &mut Document, all: &Reproduction) {
    let (theirs, witnesses) = (their_inner_nodes(), witnesses());
    let small = |ids: &[u32]| ids.iter().filter(|&&id| id >= FIRST_OF_SIZE_4).count();
    let ours_small = all.fits.iter().map(|fit| small(&fit.inner[2]));
    let named = witnesses.iter().map(|(id, n, k)| format!("node {id} as ({n}, {k})"));
    page.heading("Which leaves does the paper's tree have?").paragraph(format!(
        "Not the eight of its node counts. Its success figure has {} inner nodes, which make a tree \
         of {}, while its SC enters {}. The threshold tree is of the same decoder: interpolating the \
         success figure gives its thresholds to within {:.2} dB.",
        theirs.len(),
        2 * theirs.len() + 1,
        CODES[2].tree_nodes,
        thresholds::disagreement_db(all),
    ));
    page.list([
        format!(
            "RPC is not a leaf there. The threshold tree labels {}. Three frozen bits are a node's \
             first three, so both are RPC nodes, yet the success figure splits them. The labels \
             show no PCR node, so they do not tell whether that is a leaf.",
            listed(named)
        ),
        format!(
            "A tree with only R0, R1, REP and SPC is possible, but less likely. In it, every REP-2 or \
             SPC-2 node is split down to an inner node of size 4. The figure has {} of those, and our \
             codes have {} to {} over the design points below. So either REP-2 and SPC-2 are leaves \
             there, or the paper's code happens to have none.",
            small(&theirs),
            ours_small.clone().min().unwrap_or(0),
            ours_small.max().unwrap_or(0),
        ),
    ]);
    page.table(table(all)).paragraph(
        "A stray node is an inner node in only one of the two trees, ours and the paper's. The last \
         column is the mean difference of our success rates from the paper's, over the nodes that \
         both have. No row is an exact fit.",
    );
    let dashes = [Dash::Solid, Dash::Dashed, Dash::Dotted];
    let series = |(index, (label, _)): (usize, &(&str, _))| {
        let points = all.fits.iter().map(|fit| (fit.design_db, fit.stray[index] as f64));
        Series::new(*label, Style::nth(index).marker(Marker::None).dash(dashes[index]), points)
    };
    let plot = Plot::new(Axis::linear("Design Eb/N0 (dB)"), Axis::from_zero("Stray inner nodes"));
    let closest = all.fits.iter().min_by_key(|fit| fit.stray[0]).expect("some designs are tried");
    let caption = format!(
        "How far our tree is from that of the paper's success figure; 0 is the same tree. Eight leaves \
         come closest at {} dB, on a code that {} the paper's K at nodes {}.",
        closest.design_db,
        if closest.has_witnesses { "has" } else { "does not have" },
        listed(witnesses.iter().map(|it| it.0.to_string())),
    );
    page.figure("tree-fit", caption, &plot.with(LEAF_SETS.iter().enumerate().map(series)));
}

fn table(all: &Reproduction) -> Table {
    let ours = all.fits.iter().find(|it| it.design_db == DESIGN_EBN0_DB).expect("ours is tried");
    let cells = |(index, (label, _)): (usize, &(&str, _))| {
        let best = all.fits.iter().min_by_key(|fit| fit.stray[index]).unwrap_or(ours);
        let gaps = distances(&Timed::all(&all.by_leaf_set[index]), WHEN_REACHED);
        vec![
            label.to_string(),
            (2 * ours.inner[index].len() + 1).to_string(),
            ours.stray[index].to_string(),
            format!("{} at {} dB", best.stray[index], best.design_db),
            format!("{:.1}", gaps.iter().sum::<f64>() / gaps.len() as f64),
        ]
    };
    let header = [
        "Leaves",
        "Nodes of our tree",
        "Stray nodes",
        "Fewest at any design point",
        "Success rates apart (points)",
    ];
    Table::new(header, LEAF_SETS.iter().enumerate().map(cells))
}
