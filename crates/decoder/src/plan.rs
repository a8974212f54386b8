//! The checks of several graphs, each once, in the order in which decoding meets them.

use std::collections::HashMap;

use specsc_compiler::{Check, CheckKind, CrcSegment, Graph, NodeIndex, Tree};

use crate::crc::segment_of;

#[derive(Debug)]
pub struct CheckOrder {
    pub tree: Tree,
    pub checks: Vec<Check>,
    /// For each graph, the place in `checks` of each of its checks.
    pub places: Vec<Vec<u32>>,
    /// By the parent of the branch that carries it.
    pub crc: HashMap<NodeIndex, CrcSegment>,
}

impl CheckOrder {
    pub fn new(graphs: &[&Graph]) -> Self {
        let first = graphs[0];
        let tree = first.tree();
        let alike = |it: &&Graph| it.tree() == tree && it.crc_segments() == first.crc_segments();
        assert!(graphs.iter().all(alike), "graphs that share a decoder share their values");

        let order = |check: &Check| order(tree, check);
        let mut checks: Vec<Check> = graphs.iter().flat_map(|it| it.checks()).copied().collect();
        checks.sort_by_cached_key(order);
        checks.dedup();
        checks.shrink_to_fit();
        let keys: Vec<u64> = checks.iter().map(order).collect();
        let place = |check: &Check| keys.partition_point(|&key| key < order(check)) as u32;
        let places = graphs.iter().map(|it| it.checks().iter().map(place).collect()).collect();
        let parents = first.crc_segments().iter().filter_map(|it| tree.find(it.parent_id));
        let crc = parents.map(|parent| (parent, segment_of(first, parent).clone())).collect();
        Self { tree: tree.clone(), checks, places, crc }
    }
}

/// Nodes come in the order in which they finish. At each: the exits within its branch, the tests of
/// that branch, and its own exits.
fn order(tree: &Tree, check: &Check) -> u64 {
    let finish =
        |node: NodeIndex| (tree[node].positions().end as u64) << 5 | tree[node].level as u64;
    let kind = match check.kind {
        CheckKind::Verify(test) => test as u64,
        CheckKind::Syndrome => 14,
        CheckKind::Parity => 15,
    };
    finish(check.within.unwrap_or(check.node)) << 32 | finish(check.node) << 4 | kind
}
