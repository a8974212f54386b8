//! The checks of several graphs, each once, in the order in which decoding meets them.

use std::collections::HashMap;

use specsc_compiler::{Check, CheckId, CheckKind, CrcSegment, ExitRule, Graph, NodeIndex, Tree};

use crate::crc::segment_of;

#[derive(Debug)]
pub struct CheckOrder {
    pub tree: Tree,
    pub checks: Vec<Check>,
    /// The rule of each check that is an exit.
    pub rules: Vec<Option<ExitRule>>,
    /// For each graph: each chain with each of its links.
    pub links: Vec<Vec<(CheckId, CheckId)>>,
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

        // A chain has no values of its own. It takes the place of its first link.
        let keyed = |graph: &Graph, id: CheckId| {
            let id = graph.links(id).first().map_or(id, |&link| link);
            let check = graph.checks()[id as usize];
            ((order(tree, &check), graph.exit_rule(id)), check)
        };
        let ids = |graph: &Graph| 0..graph.checks().len() as CheckId;
        let all = graphs.iter().flat_map(|graph| ids(graph).map(move |id| keyed(graph, id)));
        let mut all: Vec<_> = all.collect();
        all.sort_unstable_by_key(|&(key, _)| key);
        all.dedup();
        let place = |wanted| all.partition_point(|&(key, _)| key < wanted) as u32;
        let places = graphs.iter().map(|it| ids(it).map(|id| place(keyed(it, id).0)).collect());
        let places = places.collect();
        let links = graphs.iter().map(|graph| {
            ids(graph).flat_map(|id| graph.links(id).iter().map(move |&link| (id, link))).collect()
        });
        let links = links.collect();
        let (rules, checks) = all.iter().map(|&((_, rule), check)| (rule, check)).unzip();
        let parents = first.crc_segments().iter().filter_map(|it| tree.find(it.parent_id));
        let crc = parents.map(|parent| (parent, segment_of(first, parent).clone())).collect();
        Self { tree: tree.clone(), checks, rules, links, places, crc }
    }
}

/// Nodes come in the order in which they finish. At each: the exits within its branch, the tests of
/// that branch, and its own exits.
fn order(tree: &Tree, check: &Check) -> u64 {
    let finish =
        |node: NodeIndex| (tree[node].positions().end as u64) << 5 | tree[node].level as u64;
    let kind = match check.kind {
        CheckKind::Verify(test) => test as u64,
        // The exits on side logic, whose rules tell them apart.
        CheckKind::Syndrome => 14,
        CheckKind::Parity => 15,
    };
    finish(check.within.unwrap_or(check.node)) << 32 | finish(check.node) << 4 | kind
}
