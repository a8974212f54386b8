//! From the tree to the graph. This is the only place that knows the order of decoding.

use petgraph::graph::DiGraph;
use specsc_arch::{Algorithm, Exit, Invalid, Leaf, NodeSet, Schedule, Verify};
use specsc_code::Code;

use crate::{
    Check, CheckId, CheckKind, CrcSegment, Edge, Graph, NodeIndex, NodeKind, Op, OpId, OpKind, Tree,
};

/// The error's path is a key of the schedule.
pub fn compile(code: &Code, schedule: &Schedule) -> Result<Graph, Invalid> {
    compile_algorithm(code, &schedule.clone().into())
}

/// The error's path is a key of the schedule.
pub fn compile_algorithm(code: &Code, schedule: &Algorithm) -> Result<Graph, Invalid> {
    if let Some(wanted) = schedule.for_code.as_ref().filter(|&it| *it != code.fingerprint()) {
        let cause = format!(
            "the schedule was made for the code {wanted}, and this ({}, {}) code is {}; tune it again",
            code.n(),
            code.k(),
            code.fingerprint()
        );
        return Err(Invalid::new("for_code", cause));
    }
    let tree = Tree::of(code, schedule);
    let no_nodes = NodeSet::default();
    let speculated = schedule.speculation.as_ref().map_or(&no_nodes, |it| &it.nodes);
    let mut builder = Builder {
        speculated: select(&tree, speculated, "speculation.nodes")?,
        syndrome: select(&tree, &schedule.exits.syndrome, "exits.syndrome")?,
        parity: select(&tree, &schedule.exits.parity, "exits.parity")?,
        previous: None,
        graph: Graph {
            tree,
            algorithm: schedule.clone(),
            schedule: schedule.clone().into(),
            ops: DiGraph::new(),
            checks: Vec::new(),
            crc_segments: Vec::new(),
        },
    };
    builder.decode(0, None)?;
    builder.graph.ops.shrink_to_fit();
    Ok(builder.graph)
}

/// One flag for each node of the tree.
fn select(tree: &Tree, nodes: &NodeSet, key: &str) -> Result<Vec<bool>, Invalid> {
    let NodeSet::Ids(ids) = nodes else { return Ok(vec![true; tree.nodes().len()]) };
    let mut selected = vec![false; tree.nodes().len()];
    for (place, &id) in ids.iter().enumerate() {
        let what = match tree.find(id).map(|index| (index, tree[index].kind)) {
            Some((index, NodeKind::Inner { .. })) => {
                selected[index as usize] = true;
                continue;
            }
            Some((_, NodeKind::Leaf(leaf))) => format!("a leaf ({leaf})"),
            Some((_, NodeKind::Bit)) => "a single bit".into(),
            None => "not in this code's tree".into(),
        };
        let cause = format!(
            "node {id} is not an inner node: it is {what}; `specsc compile` shows the tree"
        );
        return Err(Invalid::new(format!("{key}.{place}"), cause));
    }
    Ok(selected)
}

struct Builder {
    graph: Graph,
    speculated: Vec<bool>,
    syndrome: Vec<bool>,
    parity: Vec<bool>,
    /// The main unit's latest operation.
    previous: Option<OpId>,
}

impl Builder {
    /// Adds a node's operations, and returns the one that gives its word.
    fn decode(&mut self, node: NodeIndex, llrs: Option<OpId>) -> Result<OpId, Invalid> {
        let (left, right) = match self.graph.tree[node].kind {
            NodeKind::Leaf(leaf) => return Ok(self.main_op(OpKind::Leaf(leaf), node, llrs)),
            NodeKind::Bit => return Ok(self.main_op(OpKind::Bit, node, llrs)),
            NodeKind::Inner { left, right } => (left, right),
        };
        let start = self.main_op(OpKind::Start, node, llrs);
        let exits = self.exits(node, start);
        let speculation = self.speculation(node, right, start);

        let f = self.needs_llrs(left).then(|| self.main_op(OpKind::F, node, Some(start)));
        let left_word = self.decode(left, f)?;

        // A CRC needs no `g`, so the main unit can take the candidate before it.
        if let Some((verify, Verify::Crc)) = speculation {
            self.join(node, verify);
        }
        let g = self.needs_llrs(right).then(|| self.main_op(OpKind::G, node, Some(start)));
        if let Some(g) = g {
            self.link(left_word, g, Edge::Left);
            if let Some((verify, _)) = speculation.filter(|(_, test)| *test != Verify::Crc) {
                self.link(g, verify, Edge::Llrs);
                self.join(node, verify);
            }
        }
        let right_word = self.decode(right, g)?;

        let combine = self.main_op(OpKind::Combine, node, None);
        self.link(left_word, combine, Edge::Left);
        self.link(right_word, combine, Edge::Right);
        exits.into_iter().flatten().for_each(|exit| self.link(exit, combine, Edge::Finishes));
        if let Some((verify, _)) = speculation {
            self.link(verify, right_word, Edge::Finishes);
        }
        self.place_crc(node, right)?;
        Ok(combine)
    }

    fn exits(&mut self, node: NodeIndex, start: OpId) -> [Option<OpId>; 2] {
        let has_parity =
            self.parity[node as usize] && self.graph.tree[node].parity_groups().is_some();
        let syndrome = self.syndrome[node as usize].then(|| {
            let check = self.check(CheckKind::Syndrome, node, None);
            self.op(OpKind::Syndrome(check), node, Some(start))
        });
        let parity = has_parity.then(|| {
            let check = self.check(CheckKind::Parity, node, None);
            self.op(OpKind::Parity(check), node, Some(start))
        });
        [syndrome, parity]
    }

    /// Returns the `Verify` operation and its test.
    fn speculation(
        &mut self,
        node: NodeIndex,
        right: NodeIndex,
        start: OpId,
    ) -> Option<(OpId, Verify)> {
        if !self.speculated[node as usize] || self.graph.tree[right].info == 0 {
            return None;
        }
        let speculation = self.graph.algorithm.speculation.as_ref()?;
        let test = speculation.verify;
        let [syndrome, parity] =
            [Exit::Syndrome, Exit::Parity].map(|exit| speculation.exits.contains(&exit));
        let branch = self.op(OpKind::Branch, node, Some(start));
        let check = self.check(CheckKind::Verify(test), node, None);
        let verify = self.op(OpKind::Verify(check), node, None);
        self.link(branch, verify, Edge::Candidate);
        if syndrome || parity {
            for inner in self.graph.tree.subtree(right) {
                let below = self.graph.tree[inner];
                if syndrome && below.children().is_some() {
                    self.check(CheckKind::Syndrome, inner, Some(node));
                }
                if parity && below.children().is_some() && below.parity_groups().is_some() {
                    self.check(CheckKind::Parity, inner, Some(node));
                }
            }
        }
        Some((verify, test))
    }

    fn place_crc(&mut self, node: NodeIndex, right: NodeIndex) -> Result<(), Invalid> {
        let graph = &mut self.graph;
        let polynomial = graph.algorithm.speculation.as_ref().and_then(|it| it.polynomial);
        if let Some(crc) = polynomial.filter(|_| self.speculated[node as usize]) {
            let segment = CrcSegment::new(&graph.tree, right, crc, &graph.crc_segments);
            graph
                .crc_segments
                .push(segment.map_err(|cause| Invalid::new("speculation.nodes", cause))?);
        }
        Ok(())
    }

    fn join(&mut self, node: NodeIndex, verify: OpId) {
        let join = self.main_op(OpKind::Join, node, None);
        self.link(verify, join, Edge::Verdict);
    }

    fn needs_llrs(&self, node: NodeIndex) -> bool {
        self.graph.tree[node].kind != NodeKind::Leaf(Leaf::R0)
    }

    fn main_op(&mut self, kind: OpKind, node: NodeIndex, llrs: Option<OpId>) -> OpId {
        let op = self.op(kind, node, llrs);
        if let Some(previous) = self.previous.replace(op) {
            self.link(previous, op, Edge::Next);
        }
        op
    }

    fn op(&mut self, kind: OpKind, node: NodeIndex, llrs: Option<OpId>) -> OpId {
        let op = self.graph.ops.add_node(Op { kind, node }).index() as OpId;
        if let Some(source) = llrs {
            self.link(source, op, Edge::Llrs);
        }
        op
    }

    fn check(&mut self, kind: CheckKind, node: NodeIndex, within: Option<NodeIndex>) -> CheckId {
        self.graph.checks.push(Check { kind, node, within });
        self.graph.checks.len() as CheckId - 1
    }

    fn link(&mut self, from: OpId, to: OpId, edge: Edge) {
        self.graph.ops.add_edge(from.into(), to.into(), edge);
    }
}
