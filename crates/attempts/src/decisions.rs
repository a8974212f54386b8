//! The decisions of a leaf, and what flipping one does to its word.
//!
//! Every leaf sums its LLRs over the groups `i mod source`, and decides those sums by their signs,
//! or as SPC codes. Some first choose among a few offsets. So a decision is one of three things:
//! the sign of a sum; a sum together with the weakest of its SPC code; or one bit of the offset.
//! Each flips a codeword of the leaf, and so any set of flips gives a codeword too.

use specsc_arch::Leaf;
use specsc_compiler::internal::CheckType;
use specsc_compiler::{CheckId, Graph, NodeIndex, NodeKind, Tree};
use specsc_decoder::reference::{Arithmetic, combine};

use crate::{Attempt, Decision};

/// RPC chooses between even and odd groups, which is its information bit 3.
const RPC_OFFSET: &[usize] = &[3];

#[derive(Clone, Copy)]
struct Shape<'a> {
    source: usize,
    /// The sums are an SPC code in each group `i mod groups`; with 0, they are free.
    groups: usize,
    /// The information positions that choose the offset.
    offsets: &'a [usize],
}

impl<'a> Shape<'a> {
    /// `None` for a leaf that is decided bit by bit.
    fn of(tree: &'a Tree, leaf: NodeIndex) -> Option<Self> {
        if let Some(general) = tree.general(leaf) {
            let search = general.search.as_ref()?;
            return Some(Self {
                source: search.source,
                groups: search.groups,
                offsets: &search.tried,
            });
        }
        let size = tree[leaf].size();
        let plain = |source, groups| Self { source, groups, offsets: &[] };
        Some(match tree[leaf].kind {
            _ if tree[leaf].info == 0 => plain(1, 1),
            NodeKind::Leaf(Leaf::Rep) => plain(1, 0),
            NodeKind::Leaf(Leaf::Rep2) => plain(2, 0),
            NodeKind::Leaf(Leaf::Pcr) => plain(4, 1),
            NodeKind::Leaf(Leaf::Spc) => plain(size, 1),
            NodeKind::Leaf(Leaf::Spc2) => plain(size, 2),
            NodeKind::Leaf(Leaf::Rpc) => Self { offsets: RPC_OFFSET, ..plain(size, 4) },
            _ => plain(size, 0),
        })
    }

    fn sums(self, values: &[f64]) -> Vec<f64> {
        let mut sums = values[..self.source].to_vec();
        for row in values[self.source..].chunks(self.source) {
            sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += value);
        }
        sums
    }

    /// For each group, the first of its least sums.
    fn least(self, sums: &[f64]) -> Vec<usize> {
        let least_of = |group: usize| {
            let members = (group..sums.len()).step_by(self.groups);
            members.reduce(|least, next| if sums[next] < sums[least] { next } else { least })
        };
        (0..self.groups).filter_map(least_of).collect()
    }

    /// Each sum that is a decision, with the weakest of its SPC code, which flips with it.
    fn free_sums(self, weakest: &[usize]) -> impl Iterator<Item = (usize, Option<usize>)> {
        let paired =
            (0..self.source).map(move |sum| (sum, weakest.get(sum % self.groups.max(1)).copied()));
        paired.filter(|&(sum, partner)| partner != Some(sum))
    }

    /// The positions that change when one bit of the offset does, and the sums are decided again.
    fn other_offset(self, row: usize, agreements: &[f64]) -> Vec<bool> {
        let in_row = |position: usize| position & !row == 0;
        let signed =
            (0..).zip(agreements).map(|(at, &value)| if in_row(at) { -value } else { value });
        let sums = self.sums(&signed.collect::<Vec<_>>());
        let mut changed: Vec<bool> = sums.iter().map(|&sum| sum < 0.0).collect();
        let magnitudes: Vec<f64> = sums.iter().map(|sum| sum.abs()).collect();
        for (group, weakest) in self.least(&magnitudes).into_iter().enumerate() {
            let members = changed[group..].iter().step_by(self.groups);
            changed[weakest] ^= members.fold(false, |is_odd, &bit| is_odd ^ bit);
        }
        (0..agreements.len()).map(|at| in_row(at) ^ changed[at % self.source]).collect()
    }
}

/// Positive where `word` agrees with the LLR, so that flipping a position costs this much.
fn agreements(llrs: &[f64], word: &[bool]) -> Vec<f64> {
    llrs.iter().zip(word).map(|(&llr, &bit)| if bit { -llr } else { llr }).collect()
}

/// Appends the decisions with which a leaf got `word` from `llrs`, in the decoder's steps.
pub(crate) fn add_decisions(
    arithmetic: Arithmetic,
    tree: &Tree,
    leaf: NodeIndex,
    (llrs, word): (&[f64], &[bool]),
    decisions: &mut Vec<Decision>,
) {
    let node = &tree[leaf];
    let mut positions = node.positions().filter(|&position| tree.code().mask()[position]);
    let mut add = |cost: f64, bit: bool| {
        // Rounding in f32 can leave a tie just below 0.
        let llr = if bit { -cost.abs() } else { cost.abs() };
        decisions.extend(positions.next().map(|position| Decision { position, llr, leaf }));
    };
    if let ([llr], [bit]) = (llrs, word) {
        return add(*llr, *bit);
    }
    let Some(shape) = Shape::of(tree, leaf) else {
        let mut decide = |_, llr: f64| {
            add(llr, llr < 0.0);
            llr < 0.0
        };
        bit_by_bit(arithmetic, tree, node.offset as usize, llrs, &mut decide);
        return;
    };
    let agreements = agreements(llrs, word);
    for &row in shape.offsets {
        let changed = shape.other_offset(row, &agreements).into_iter().zip(&agreements);
        let covering = (0..word.len()).filter(|at| at & row == row);
        let bit = covering.fold(false, |bit, at| bit ^ word[at]);
        add(changed.filter_map(|(changes, cost)| changes.then_some(cost)).sum(), bit);
    }
    let sums = shape.sums(&agreements);
    for (sum, partner) in shape.free_sums(&shape.least(&sums)) {
        add(sums[sum] + partner.map_or(0.0, |weakest| sums[weakest]), word[sum]);
    }
}

/// Flips those of `flips` that are decisions of this leaf, which got `word` from `llrs`.
pub fn flip_leaf(
    arithmetic: Arithmetic,
    tree: &Tree,
    leaf: NodeIndex,
    llrs: &[f64],
    word: &mut Vec<bool>,
    flips: &[usize],
) {
    let node = &tree[leaf];
    if !flips.iter().any(|flip| node.positions().contains(flip)) {
        return;
    }
    let Some(shape) = Shape::of(tree, leaf) else {
        let mut decide = |position, llr: f64| (llr < 0.0) ^ flips.contains(&position);
        *word = bit_by_bit(arithmetic, tree, node.offset as usize, llrs, &mut decide);
        return;
    };
    let positions = node.positions().filter(|&position| tree.code().mask()[position]);
    let mut is_flipped = positions.map(|position| flips.contains(&position));
    let agreements = agreements(llrs, word);
    for (&row, _) in shape.offsets.iter().zip(&mut is_flipped).filter(|(_, flips)| *flips) {
        let changed = shape.other_offset(row, &agreements);
        word.iter_mut().zip(changed).for_each(|(bit, changes)| *bit ^= changes);
    }
    let weakest = shape.least(&shape.sums(&agreements));
    for ((sum, partner), _) in shape.free_sums(&weakest).zip(is_flipped).filter(|(_, flips)| *flips)
    {
        for first in [Some(sum), partner].into_iter().flatten() {
            word[first..].iter_mut().step_by(shape.source).for_each(|bit| *bit ^= true);
        }
    }
}

/// Plain SC of the positions from `first` on. `decide` gets each information position and its LLR.
fn bit_by_bit(
    arithmetic: Arithmetic,
    tree: &Tree,
    first: usize,
    llrs: &[f64],
    decide: &mut dyn FnMut(usize, f64) -> bool,
) -> Vec<bool> {
    if let [llr] = llrs {
        return vec![tree.code().mask()[first] && decide(first, *llr)];
    }
    let left = bit_by_bit(arithmetic, tree, first, &arithmetic.f(llrs), decide);
    let right =
        bit_by_bit(arithmetic, tree, first + left.len(), &arithmetic.g(llrs, &left), decide);
    combine(&left, &right)
}

/// The leaf or the bit that covers a position.
pub fn leaf_at(tree: &Tree, position: usize) -> NodeIndex {
    let mut node = 0;
    while let Some((left, right)) = tree[node].children() {
        node = if position < tree[right].offset as usize { left } else { right };
    }
    node
}

/// Whether a check's word would stand in for a leaf that an attempt flips or reads, so that its
/// verdict is not looked at.
pub fn is_ignored(graph: &Graph, id: CheckId, attempt: &Attempt) -> bool {
    let (check, links) = (graph.checks()[id as usize], graph.links(id));
    if !links.is_empty() {
        return links.iter().any(|&link| is_ignored(graph, link, attempt));
    }
    let mut finished = graph.tree()[check.node].positions();
    if matches!(graph.check_type(id), CheckType::Verify(_)) {
        finished.start += finished.len() / 2;
    }
    let skips_a_flip = attempt.flips.iter().any(|flip| finished.contains(flip));
    // An exit inside a job only shortens the job.
    check.within.is_none() && (attempt.reads_decisions || skips_a_flip)
}
