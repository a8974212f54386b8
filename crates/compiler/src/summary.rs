//! Counts and the critical path of a graph.

use std::collections::BTreeMap;

use serde::Serialize;
use specsc_arch::Leaf;

use crate::check_type::CheckType;
use crate::{Edge, Graph, NodeKind, OpId, OpKind};

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Summary {
    pub nodes: usize,
    pub inner_nodes: usize,
    pub leaves: Vec<LeafCount>,
    /// Operations that compute something, by name.
    pub operations: BTreeMap<&'static str, usize>,
    pub operation_count: usize,
    pub edges: usize,
    pub critical_path: CriticalPath,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct LeafCount {
    pub kind: &'static str,
    pub size: usize,
    pub count: usize,
}

/// The longest chain of operations that must run one after another, given enough units.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub struct CriticalPath {
    /// When no check accepts, and the main unit waits for none.
    pub none_accepted: u64,
    /// When every check accepts, and each word is taken from whichever side has it first.
    pub all_accepted: u64,
}

fn computes(kind: OpKind) -> bool {
    !matches!(kind, OpKind::Start | OpKind::Join | OpKind::Bit | OpKind::Leaf(Leaf::R0))
}

impl Graph {
    pub fn summary(&self) -> Summary {
        // Single bits, then the eight in their order, then the other leaves by name.
        let mut leaves = BTreeMap::<((bool, Option<Leaf>), &str, usize), usize>::new();
        for (index, node) in (0..).zip(self.tree.nodes()) {
            let rank = match node.kind {
                NodeKind::Inner { .. } => continue,
                _ if self.tree.general(index).is_some() => (true, None),
                NodeKind::Leaf(leaf) => (false, Some(leaf)),
                NodeKind::Bit => (false, None),
            };
            *leaves.entry((rank, self.tree.kind_name(index), node.size())).or_default() += 1;
        }
        let mut operations = BTreeMap::<&str, usize>::new();
        for op in (0..self.op_count() as OpId).filter(|&op| computes(self.op(op).kind)) {
            *operations.entry(self.op_name(op)).or_default() += 1;
        }
        let count = |((_, kind, size), count)| LeafCount { kind, size, count };
        let (none_accepted, all_accepted) = self.chain_lengths(self.last_op());
        Summary {
            nodes: self.tree.nodes().len(),
            inner_nodes: self.tree.nodes().len() / 2,
            leaves: leaves.into_iter().map(count).collect(),
            operation_count: operations.values().sum(),
            operations,
            edges: self.ops.edge_count(),
            critical_path: CriticalPath { none_accepted, all_accepted },
        }
    }

    fn last_op(&self) -> OpId {
        self.op_count() as OpId - 1
    }

    /// Operations from a node's LLRs to the word that `last` gives: with no check accepted, and
    /// with all.
    fn chain_lengths(&self, last: OpId) -> (u64, u64) {
        let judges = self.sources(last, Edge::Finishes);
        let exits =
            judges.filter_map(|judge| match self.check_type(self.op(judge).kind.check()?) {
                // It runs beside the feed, which the parent counts.
                CheckType::Early => Some(0),
                CheckType::Syndrome => Some(1),
                CheckType::TreeParity | CheckType::Parity => Some(2),
                CheckType::Chain | CheckType::Verify(_) => None,
            });
        let child = |edge: Edge| self.sources(last, edge).next();
        let (Some(left), Some(right)) = (child(Edge::Left), child(Edge::Right)) else {
            let own = u64::from(computes(self.op(last).kind));
            return (own, exits.fold(own, u64::min));
        };
        let feed = |word: OpId| u64::from(self.op(word).kind != OpKind::Leaf(Leaf::R0));
        let ((left_plain, left_best), (right_plain, right_best)) =
            (self.chain_lengths(left), self.chain_lengths(right));
        let left_done = feed(left) + left_best;
        let mut right_done = left_done + feed(right) + right_best;
        for judge in self.sources(right, Edge::Finishes) {
            if let OpKind::Verify(_) = self.op(judge).kind {
                let needs_g = self.sources(judge, Edge::Llrs).next().is_some();
                let verdict = if needs_g {
                    (left_done + 1).max(right_plain) + 1
                } else {
                    left_done.max(right_plain + 1)
                };
                right_done = right_done.min(verdict);
            }
        }
        (
            feed(left) + left_plain + feed(right) + right_plain + 1,
            exits.fold(right_done + 1, u64::min),
        )
    }
}
