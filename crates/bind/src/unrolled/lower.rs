//! From the operations of the dataflow graph to layers of logic, along the graph's edges.

use std::collections::HashMap;

use specsc_arch::{Hardware, Leaf};
use specsc_compiler::{Edge, Graph, Node, NodeIndex, NodeKind, OpId, Step, StepKind};

use super::logic::Logic;
use super::netlist::{Content, Layers, Netlist};
use super::values::{Kept, Llrs, Pattern, Wanted};
use super::wires::Wires;

struct Lowering<'a> {
    graph: &'a Graph,
    hardware: &'a Hardware,
    netlist: Netlist,
    channel: Llrs,
    /// Each by the operation that gives it, until its last reader has it.
    llrs: HashMap<OpId, Llrs>,
    words: HashMap<OpId, Pattern>,
    kept: HashMap<NodeIndex, Kept>,
    /// The finished nodes whose information bits are still to be taken out of their words.
    finished: Vec<(Node, Pattern)>,
    information: Wires,
}

/// `beats` gives those of each step's `f` or `g`.
pub(super) fn layers_of(
    graph: &Graph,
    hardware: &Hardware,
    steps: &[Step],
    beats: impl Fn(usize) -> u32,
) -> Layers {
    let root = graph.tree()[0];
    let n = root.size() as u32;
    let channel_bits = hardware.precision().bits_at(root.level, root.size());
    let (mut netlist, port) = Netlist::with_input(n * channel_bits);
    let mut lowering = Lowering {
        graph,
        hardware,
        channel: netlist.magnitudes(port, n, Content::Channel),
        netlist,
        llrs: HashMap::new(),
        words: HashMap::new(),
        kept: HashMap::new(),
        finished: Vec::new(),
        information: Wires::default(),
    };
    for (index, step) in steps.iter().enumerate() {
        let netlist = &mut lowering.netlist;
        (netlist.step, netlist.node, netlist.beats) =
            (index, graph.tree()[step.node].id, beats(index));
        lowering.lower(step);
    }
    lowering.take_information();
    let Lowering { mut netlist, information, .. } = lowering;
    netlist.add(Logic::Output, root.info, vec![("bits", information)], Content::Information, []);
    netlist.pruned()
}

impl Lowering<'_> {
    fn lower(&mut self, step: &Step) {
        let node = self.graph.tree()[step.node];
        let half = node.size() as u32 / 2;
        match (&step.kind, node.children()) {
            (StepKind::Start(_), _) => {
                let llrs = self.take_llrs(step.op);
                self.llrs.insert(step.op, llrs);
            }
            (StepKind::F, Some((left, right))) => {
                let llrs = self.take_llrs(step.op);
                let kept = self.netlist.keep_for_g(&llrs, self.wanted(right));
                self.kept.insert(step.node, kept);
                let result = self.netlist.f(&llrs, self.wanted(left));
                self.llrs.insert(step.op, result);
            }
            (StepKind::G, Some((_, right))) => {
                let wanted = self.wanted(right);
                let kept = self.kept.remove(&step.node).unwrap_or_else(|| {
                    let llrs = self.take_llrs(step.op);
                    self.netlist.keep_for_g(&llrs, wanted)
                });
                let left = &self.words[&self.source(step.op, Edge::Left)];
                let result = self.netlist.g(kept, left, half, wanted);
                self.llrs.insert(step.op, result);
                self.take_information();
            }
            (StepKind::Combine, _) => {
                let [left, right] = [Edge::Left, Edge::Right].map(|edge| {
                    let source = self.source(step.op, edge);
                    self.words.remove(&source).expect("a word comes before its `combine`")
                });
                let word = self.netlist.combine(&left, &right, half);
                self.finish(step.op, node, word);
            }
            (StepKind::Leaf(_) | StepKind::Bit, _) => {
                let word = match step.kind {
                    _ if node.info == 0 => Wires::constant(false, 1),
                    StepKind::Leaf(leaf) => self.leaf(leaf, step.op),
                    _ => self.leaf(Leaf::R1, step.op),
                };
                self.finish(step.op, node, word);
            }
            // Binding refuses a pipeline that speculates.
            _ => {}
        }
    }

    fn leaf(&mut self, leaf: Leaf, op: OpId) -> Pattern {
        let llrs = self.take_llrs(op);
        // A leaf of one's own is priced as one of the eight, which may need more LLRs than it has.
        let is_too_short = matches!(leaf, Leaf::Pcr | Leaf::Rpc) && llrs.count() < 4;
        self.netlist.leaf(if is_too_short { Leaf::Spc } else { leaf }, &llrs)
    }

    fn source(&self, op: OpId, edge: Edge) -> OpId {
        self.graph.sources(op, edge).next().expect("the compiler links every word to its readers")
    }

    /// No LLRs are taken twice: a node's `f` puts aside what its `g` needs.
    fn take_llrs(&mut self, op: OpId) -> Llrs {
        match self.graph.sources(op, Edge::Llrs).next() {
            Some(source) => self.llrs.remove(&source).expect("LLRs come before their reader"),
            None => self.channel.clone(),
        }
    }

    fn wanted(&self, child: NodeIndex) -> Wanted {
        let child = &self.graph.tree()[child];
        let bits = self.hardware.precision().inner_bits(child.level);
        match child.kind {
            NodeKind::Leaf(Leaf::R1) | NodeKind::Bit => Wanted::Signs,
            _ if bits == 1 => Wanted::Signs,
            _ => Wanted::Magnitudes(bits - 1),
        }
    }

    /// No later `g` reads the word of a node that ends the code. So unless the codeword itself is
    /// wanted, the output is made from the words to the left of those, and they are never combined.
    fn finish(&mut self, op: OpId, node: Node, word: Pattern) {
        let after = self.graph.tree().code().n() - node.positions().end;
        let gives_output = match self.is_systematic() {
            true => node.id == 0,
            false => after == node.size() || (after == 0 && node.children().is_none()),
        };
        if gives_output && node.info > 0 {
            self.finished.push((node, word.clone()));
        }
        self.words.insert(op, word);
    }

    fn take_information(&mut self) {
        for (node, word) in std::mem::take(&mut self.finished) {
            let mask = self.graph.tree().code().mask()[node.positions()].into();
            let logic = Logic::Information { mask, transforms: !self.is_systematic() };
            let size = node.size() as u32;
            let (inputs, outputs) = (vec![("word", word.filling(size))], [("bits", node.info)]);
            let [bits] = self.netlist.add(logic, size, inputs, Content::Information, outputs);
            self.information = std::mem::take(&mut self.information).joined(bits);
        }
    }

    fn is_systematic(&self) -> bool {
        self.hardware.ports.is_some_and(|ports| ports.systematic)
    }
}
