//! The paper's tree of the Eb/N0 from which each branch succeeds in half of the frames.

use super::published::{self, ABLATION_K, TREE, whole_points};
use super::runs::node_code;
use super::success::{WHEN_REACHED, rate};
use super::{Comparison, Reproduction, ebn0};
use crate::chart::canvas::{self, Align, Canvas, INK, MARGIN};
use crate::chart::legend::{self, Swatch};
use crate::chart::{Colour, Dash, Drawing, WIDE, laid_out_figure};
use crate::document::{Document, Table};
use crate::tables::number::or_dash;

const THEIRS: Colour = Colour(0x00, 0x72, 0xb2);
const BRANCH: Colour = Colour(0x99, 0x99, 0x99);

/// A node of the paper's tree; each pair is ours, then the paper's.
struct Node {
    id: u32,
    n: usize,
    k: [usize; 2],
    /// `None` for a left child, or beyond the highest Eb/N0.
    threshold_db: [Option<f64>; 2],
}

impl Node {
    fn parent(&self) -> u32 {
        self.id.saturating_sub(1) / 2
    }

    fn is_speculated(&self) -> bool {
        self.id > 0 && self.id.is_multiple_of(2)
    }

    /// The threshold that the paper's success figure gives.
    fn implied_db(&self) -> Option<f64> {
        let (_, rates) = published::success().into_iter().find(|(id, _)| *id == self.parent())?;
        crossing(whole_points(published::SUCCESS_POINTS).zip(rates))
    }

    fn threshold(&self, whose: usize) -> String {
        self.threshold_db[whose].map_or(["> 6", "> 5"][whose].into(), |db| format!("{db:.2}"))
    }
}

/// Where a rising curve first passes one half, by linear interpolation.
fn crossing(curve: impl Iterator<Item = (f64, Option<f64>)>) -> Option<f64> {
    let curve: Vec<(f64, f64)> =
        curve.filter_map(|(ebn0_db, rate)| Some((ebn0_db, rate?))).collect();
    let pair = curve.windows(2).find(|pair| pair[0].1 <= 0.5 && pair[1].1 > 0.5)?;
    Some(pair[0].0 + (pair[1].0 - pair[0].0) * (0.5 - pair[0].1) / (pair[1].1 - pair[0].1))
}

fn nodes(all: &Reproduction) -> Vec<Node> {
    let curve = all.spec_sc(ABLATION_K);
    let node = |(id, their_k, theirs): (u32, usize, Option<f64>)| {
        let (n, k) = node_code(&all.ablation_code, id);
        let mut node = Node { id, n, k: [k, their_k], threshold_db: [None, theirs] };
        let ours =
            crossing(curve.iter().map(|&row| (ebn0(row), rate(row, node.parent(), WHEN_REACHED))));
        node.threshold_db[0] = ours.filter(|_| node.is_speculated());
        node
    };
    TREE.map(node).into()
}

/// How far the paper's tree is, at most, from what its success figure implies.
pub fn disagreement_db(all: &Reproduction) -> f64 {
    let gap = |node: &Node| Some((node.implied_db()? - node.threshold_db[1]?).abs());
    nodes(all).iter().filter_map(gap).fold(0.0, f64::max)
}

pub fn comparisons(all: &Reproduction) -> Vec<Comparison> {
    let of_node = |node: Node| {
        let row = |measure, [ours, paper]: [Option<f64>; 2]| Comparison {
            node: Some(node.id),
            paper,
            ours,
            ..Comparison::of(measure, ABLATION_K)
        };
        let threshold = node.is_speculated().then(|| row("threshold_db", node.threshold_db));
        [row("node_k", node.k.map(|k| Some(k as f64)))].into_iter().chain(threshold)
    };
    nodes(all).into_iter().flat_map(of_node).collect()
}

pub fn section(page: &mut Document, all: &Reproduction) {
    let tree = Tree(nodes(all));
    let caption = "Each node's (N, K), with the root on the left and left children above. A right \
                   child also has the Eb/N0 from which its speculation succeeds in half of the frames that reach its parent.";
    page.heading("The tree of 50% thresholds").figure("thresholds", caption, &tree);
    let cells = |node: &Node| {
        let [ours, theirs] = node.threshold_db;
        vec![
            node.id.to_string(),
            format!("({}, {})", node.n, node.k[1]),
            format!("({}, {})", node.n, node.k[0]),
            node.threshold(1),
            node.threshold(0),
            or_dash(ours.zip(theirs), |(ours, theirs)| {
                format!("{:+.2}", (100.0 * (ours - theirs)).round() / 100.0 + 0.0)
            }),
            or_dash(node.implied_db(), |db| format!("{db:.2}")),
        ]
    };
    let header = [
        "Node",
        "Paper's (N, K)",
        "Our (N, K)",
        "Paper (dB)",
        "Ours (dB)",
        "Difference (dB)",
        "From the paper's success rates (dB)",
    ];
    page.table(Table::new(header, tree.0.iter().filter(|node| node.is_speculated()).map(cells)));
    let gaps = tree.0.iter().map(|node| node.k[0].abs_diff(node.k[1]));
    let fewest = all.fits.iter().map(|fit| fit.other_labels).min().unwrap_or(0);
    page.paragraph(format!(
        "Ours are interpolated between points 0.5 dB apart. The last column does the same with the \
         paper's own success rates, 1 dB apart. Of the {} labels, {} have another K than ours, by up \
         to {} bits, and at no design point from {} to {} dB are there fewer than {fewest}: the paper's \
         construction is not exactly ours at any of them.",
        tree.0.len(),
        gaps.clone().filter(|&gap| gap > 0).count(),
        gaps.max().unwrap_or(0),
        all.fits[0].design_db,
        all.fits[all.fits.len() - 1].design_db,
    ));
}

struct Tree(Vec<Node>);

impl Tree {
    /// A node's row when each stands between its two subtrees.
    fn row(&self, id: u32) -> usize {
        let place = |id: u32| (f64::from(id + 1) + 0.5) / f64::from(1 << (id + 1).ilog2());
        self.0.iter().filter(|node| place(node.id) < place(id)).count()
    }

    fn paint(&self, canvas: &Canvas) -> f64 {
        let (indent, pitch) = if canvas.width < WIDE {
            (((canvas.width - 160.0) / 4.0).clamp(20.0, 150.0), 38.0)
        } else {
            (150.0, 23.0)
        };
        let place = |id: u32| {
            (MARGIN + indent * f64::from((id + 1).ilog2()), 24.0 + pitch * self.row(id) as f64)
        };
        for node in &self.0 {
            let ((x, y), (parent_x, parent_y)) = (place(node.id), place(node.parent()));
            if node.id > 0 {
                let (stem, clear) = (parent_x + 14.0, 17f64.copysign(y - parent_y));
                canvas.line(
                    &[(stem, parent_y + clear), (stem, y), (x - 5.0, y)],
                    BRANCH,
                    1.0,
                    Dash::Solid,
                );
            }
            for (whose, colour, shift) in [(0, INK, -8.0), (1, THEIRS, 8.0)] {
                let mut label = format!("({}, {})", node.n, node.k[whose]);
                if node.is_speculated() {
                    label += &format!(" {} dB", node.threshold(whose));
                }
                canvas.coloured_text(&label, (x, y + shift), Align::Left, colour);
            }
        }
        let keys = [("ours (above)", Swatch::Block(INK)), ("paper (below)", Swatch::Block(THEIRS))];
        legend::draw(canvas, keys, 50.0 + pitch * (self.0.len() - 1) as f64)
    }

    fn lay_out(&self, width: f64) -> Drawing {
        canvas::draw("The tree of 50% thresholds", width, |canvas| self.paint(canvas))
    }
}

laid_out_figure!(Tree);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_threshold_lies_between_the_points_around_one_half() {
        let curve = [(3.0, Some(0.0)), (4.0, Some(0.25)), (4.5, None), (5.0, Some(0.75))];
        assert_eq!(crossing(curve.into_iter()), Some(4.5));
        assert_eq!(crossing(curve.into_iter().take(3)), None);
    }
}
