//! From the tree to the graph. This is the only place that knows the order of decoding.

use std::collections::BTreeMap;

use petgraph::graph::DiGraph;
use specsc_arch::{Algorithm, Exit, Invalid, Schedule, Verify};
use specsc_code::Code;

use crate::check_type::CheckType;
use crate::exit::Rider;
use crate::select::Selection;
use crate::{Check, CheckId, CrcSegment, Edge, Graph, NodeIndex, NodeKind, Op, OpId, OpKind, Tree};

/// The error's path is a key of the schedule.
pub fn compile(code: &Code, schedule: &Schedule) -> Result<Graph, Invalid> {
    compile_algorithm(code, &schedule.clone().into())
}

/// The error's path is a key of the schedule.
pub fn compile_algorithm(code: &Code, schedule: &Algorithm) -> Result<Graph, Invalid> {
    compile_with_forced_bits(code, schedule, &[])
}

/// `forced` are the information positions that follow from earlier bits, as parity-check bits do. A
/// list decides each by itself, and does not split there.
pub fn compile_with_forced_bits(
    code: &Code,
    schedule: &Algorithm,
    forced: &[u32],
) -> Result<Graph, Invalid> {
    crate::list::check_length(code, schedule)?;
    let fallback = schedule.fallback().map(|list| compile_with_forced_bits(code, &list, forced));
    let forced = if schedule.list_from_the_start().is_some() { forced } else { &[] };
    if let Some(wanted) = schedule.for_code.as_ref().filter(|&it| *it != code.fingerprint()) {
        let cause = format!(
            "the schedule was made for the code {wanted}, and this ({}, {}) code is {}; tune it again",
            code.n(),
            code.k(),
            code.fingerprint()
        );
        return Err(Invalid::new("for_code", cause));
    }
    let tree = Tree::with_single_bits(code, schedule, forced);
    crate::general::check_searches(&tree, schedule)?;
    let mut builder = Builder {
        selected: Selection::new(&tree, schedule)?,
        previous: None,
        graph: Graph {
            tree,
            algorithm: schedule.clone(),
            schedule: schedule.clone().into(),
            ops: DiGraph::new(),
            checks: Vec::new(),
            check_types: Vec::new(),
            riders: BTreeMap::new(),
            crc_segments: Vec::new(),
            forced: forced.to_vec(),
            word_checks: Vec::new(),
            fallback: fallback.transpose()?.map(Box::new),
        },
    };
    builder.decode(0, None)?;
    builder.graph.ops.shrink_to_fit();
    Ok(builder.graph)
}

struct Builder {
    graph: Graph,
    selected: Selection,
    /// The main unit's latest operation.
    previous: Option<OpId>,
}

/// A node whose operations have been added.
struct Decoded {
    /// The operation that gives its word.
    word: OpId,
    /// Each run of early checks of right children that finishes it, and that may still grow.
    runs: Vec<Run>,
}

/// Early checks of right children, each of which needs only the words of those before it.
struct Run {
    g: OpId,
    links: Vec<CheckId>,
}

impl Builder {
    fn decode(&mut self, node: NodeIndex, llrs: Option<OpId>) -> Result<Decoded, Invalid> {
        let leaf = |word| Ok(Decoded { word, runs: Vec::new() });
        let (left, right) = match self.graph.tree[node].kind {
            NodeKind::Leaf(kind) => return leaf(self.main_op(OpKind::Leaf(kind), node, llrs)),
            NodeKind::Bit => return leaf(self.main_op(OpKind::Bit, node, llrs)),
            NodeKind::Inner { left, right } => (left, right),
        };
        let start = self.main_op(OpKind::Start, node, llrs);
        let mut exits: Vec<OpId> = self.exits(node, start).into_iter().flatten().collect();
        let speculation = self.speculation(node, right, start);

        let f = self.graph.needs_llrs(left).then(|| self.main_op(OpKind::F, node, Some(start)));
        exits.extend(f.and_then(|f| self.tree_parity(node, start, f)));
        let left_check = f.and_then(|f| self.early(left, start, f));
        let Decoded { word: left_word, runs: left_runs } = self.decode(left, f)?;

        // A CRC needs no `g`, so the main unit can take the candidate before it.
        if let Some((verify, Verify::Crc)) = speculation {
            self.join(node, verify);
        }
        let g = self.graph.needs_llrs(right).then(|| self.main_op(OpKind::G, node, Some(start)));
        exits.extend(g.filter(|_| f.is_none()).and_then(|g| self.tree_parity(node, start, g)));
        let right_check = g.and_then(|g| self.early(right, start, g));
        if let Some(g) = g {
            self.link(left_word, g, Edge::Left);
            if let Some((verify, _)) = speculation.filter(|(_, test)| *test != Verify::Crc) {
                self.link(g, verify, Edge::Llrs);
                self.join(node, verify);
            }
        }
        let Decoded { word: right_word, mut runs } = self.decode(right, g)?;

        if let Some((op, _)) = left_check {
            self.link(op, left_word, Edge::Finishes);
        }
        if let Some((g, (op, check))) = g.zip(right_check) {
            self.link(left_word, op, Edge::Left);
            self.link(op, right_word, Edge::Finishes);
            for mut run in left_runs {
                run.links.push(check);
                exits.push(self.rider(CheckType::Chain, node, start, run.g, &run.links).0);
                runs.push(run);
            }
            runs.push(Run { g, links: vec![check] });
        }
        let longest = self.graph.algorithm.exits.chain.unwrap_or(1) as usize;
        runs.retain(|run| run.links.len() < longest && speculation.is_none());

        let combine = self.main_op(OpKind::Combine, node, None);
        self.link(left_word, combine, Edge::Left);
        self.link(right_word, combine, Edge::Right);
        exits.into_iter().for_each(|exit| self.link(exit, combine, Edge::Finishes));
        if let Some((verify, _)) = speculation {
            self.link(verify, right_word, Edge::Finishes);
        }
        self.place_crc(node, right)?;
        Ok(Decoded { word: combine, runs })
    }

    /// `parent` is the start of the child's parent, whose LLRs the check reads.
    fn early(&mut self, child: NodeIndex, parent: OpId, feed: OpId) -> Option<(OpId, CheckId)> {
        self.selected.early[child as usize]
            .then(|| self.rider(CheckType::Early, child, parent, feed, &[]))
    }

    fn tree_parity(&mut self, node: NodeIndex, start: OpId, first: OpId) -> Option<OpId> {
        self.graph.tree[node].tree_parity_groups()?;
        self.selected.tree_parity[node as usize]
            .then(|| self.rider(CheckType::TreeParity, node, start, first, &[]).0)
    }

    fn rider(
        &mut self,
        check_type: CheckType,
        node: NodeIndex,
        llrs: OpId,
        starts_with: OpId,
        links: &[CheckId],
    ) -> (OpId, CheckId) {
        let check = self.check(check_type, node, None);
        let op = self.op(OpKind::Syndrome(check), node, Some(llrs));
        self.graph.riders.insert(check, Rider { op, starts_with, links: links.into() });
        (op, check)
    }

    fn exits(&mut self, node: NodeIndex, start: OpId) -> [Option<OpId>; 2] {
        let has_parity =
            self.selected.parity[node as usize] && self.graph.tree[node].parity_groups().is_some();
        let has_syndrome =
            self.selected.syndrome[node as usize] && !self.selected.early[node as usize];
        let syndrome = has_syndrome.then(|| {
            let check = self.check(CheckType::Syndrome, node, None);
            self.op(OpKind::Syndrome(check), node, Some(start))
        });
        let parity = has_parity.then(|| {
            let check = self.check(CheckType::Parity, node, None);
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
        if !self.selected.speculated[node as usize] || self.graph.tree[right].info == 0 {
            return None;
        }
        let speculation = self.graph.algorithm.speculation.as_ref()?;
        let test = speculation.verify;
        let [syndrome, parity] =
            [Exit::Syndrome, Exit::Parity].map(|exit| speculation.exits.contains(&exit));
        let branch = self.op(OpKind::Branch, node, Some(start));
        let check = self.check(CheckType::Verify(test), node, None);
        let verify = self.op(OpKind::Verify(check), node, None);
        self.link(branch, verify, Edge::Candidate);
        if syndrome || parity {
            for inner in self.graph.tree.subtree(right) {
                let below = self.graph.tree[inner];
                if syndrome && below.children().is_some() {
                    self.check(CheckType::Syndrome, inner, Some(node));
                }
                if parity && below.children().is_some() && below.parity_groups().is_some() {
                    self.check(CheckType::Parity, inner, Some(node));
                }
            }
        }
        Some((verify, test))
    }

    fn place_crc(&mut self, node: NodeIndex, right: NodeIndex) -> Result<(), Invalid> {
        let graph = &mut self.graph;
        let polynomial = graph.algorithm.speculation.as_ref().and_then(|it| it.polynomial);
        if let Some(crc) = polynomial.filter(|_| self.selected.speculated[node as usize]) {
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

    fn check(
        &mut self,
        check_type: CheckType,
        node: NodeIndex,
        within: Option<NodeIndex>,
    ) -> CheckId {
        self.graph.checks.push(Check { kind: check_type.kind(), node, within });
        self.graph.check_types.push(check_type);
        self.graph.checks.len() as CheckId - 1
    }

    fn link(&mut self, from: OpId, to: OpId, edge: Edge) {
        self.graph.ops.add_edge(from.into(), to.into(), edge);
    }
}
