//! The layers of a pipeline as a graph, before it has registers.

use petgraph::Direction;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Reversed};

use super::logic::Logic;
use super::wires::{SignalId, Source, Wires};

/// What a signal's bits stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Content {
    Channel,
    Llrs,
    Word,
    /// The inside of a leaf's tree.
    Leaf,
    Information,
}

/// One output of a layer. It has registers of its own, for as long as it is read.
#[derive(Debug, Clone, Copy)]
pub struct Signal {
    /// The layer's port.
    pub port: &'static str,
    pub width: u32,
    pub content: Content,
}

#[derive(Debug, Clone)]
pub struct Layer {
    pub logic: Logic,
    /// Those that are built.
    pub lanes: u32,
    /// The cycles in which a frame's values pass through them, in equal parts.
    pub beats: u32,
    /// The step of the program that it is timed with, and that step's node by heap id.
    pub step: usize,
    pub node: u32,
    pub inputs: Vec<(&'static str, Wires)>,
    pub outputs: Vec<SignalId>,
}

impl Layer {
    /// Its depth, with the multiplexer that a layer of several beats has before it.
    pub fn levels(&self) -> u32 {
        self.logic.levels(self.lanes) + self.multiplexer_levels()
    }

    pub fn multiplexer_levels(&self) -> u32 {
        if self.beats > 1 { 2 + self.beats.ilog2() } else { 0 }
    }
}

/// Layers in the order of decoding. An edge leads from a layer to each that reads it.
#[derive(Debug, Default)]
pub(super) struct Netlist {
    pub layers: DiGraph<Layer, ()>,
    pub signals: Vec<Signal>,
    /// By signal. The input port's has none.
    drivers: Vec<Option<NodeIndex>>,
    /// What the next layers are stamped with.
    pub step: usize,
    pub node: u32,
    pub beats: u32,
}

/// The signal of the input port.
pub const INPUT: SignalId = 0;

impl Netlist {
    /// One with nothing but an input port of so many bits.
    pub fn with_input(width: u32) -> (Self, Wires) {
        let signals = vec![Signal { port: "llrs", width, content: Content::Channel }];
        let netlist = Self { signals, drivers: vec![None], beats: 1, ..Self::default() };
        (netlist, Wires::of(Source::Signal(INPUT), width))
    }

    /// Adds a layer for so many values. Each output is a port and its width.
    pub fn add<const OUTPUTS: usize>(
        &mut self,
        logic: Logic,
        values: u32,
        inputs: Vec<(&'static str, Wires)>,
        content: Content,
        outputs: [(&'static str, u32); OUTPUTS],
    ) -> [Wires; OUTPUTS] {
        let read = inputs.iter().flat_map(|(_, wires)| wires.signals());
        let mut sources: Vec<NodeIndex> = read.filter_map(|signal| self.drivers[signal]).collect();
        sources.sort_unstable();
        sources.dedup();
        let beats = if matches!(logic, Logic::F { .. } | Logic::G { .. }) { self.beats } else { 1 };
        let layer = self.layers.add_node(Layer {
            logic,
            lanes: values / beats,
            beats,
            step: self.step,
            node: self.node,
            inputs,
            outputs: (self.signals.len()..).take(OUTPUTS).collect(),
        });
        for source in sources {
            self.layers.add_edge(source, layer, ());
        }
        outputs.map(|(port, width)| {
            self.signals.push(Signal { port, width, content });
            self.drivers.push(Some(layer));
            Wires::of(Source::Signal(self.signals.len() - 1), width)
        })
    }

    /// Drops every layer that the last one does not depend on, such as the `f` of a frozen child.
    pub fn pruned(self) -> Layers {
        let mut is_needed = vec![false; self.layers.node_count()];
        let backwards = Reversed(&self.layers);
        let mut search = Dfs::new(backwards, NodeIndex::new(self.layers.node_count() - 1));
        while let Some(layer) = search.next(backwards) {
            is_needed[layer.index()] = true;
        }
        let graph = self.layers.filter_map_owned(
            |index, layer| is_needed[index.index()].then_some(layer),
            |_, edge| Some(edge),
        );
        Layers { graph, signals: self.signals }
    }
}

/// The layers that are built, in an order in which each comes after those that it reads.
#[derive(Debug)]
pub(super) struct Layers {
    graph: DiGraph<Layer, ()>,
    pub signals: Vec<Signal>,
}

impl Layers {
    pub fn count(&self) -> usize {
        self.graph.node_count()
    }

    pub fn get(&self, index: usize) -> &Layer {
        &self.graph[NodeIndex::new(index)]
    }

    pub fn iter(&self) -> impl Iterator<Item = &Layer> {
        self.graph.node_weights()
    }

    /// The layers whose outputs a layer reads.
    pub fn sources(&self, index: usize) -> impl Iterator<Item = usize> {
        let sources = self.graph.neighbors_directed(NodeIndex::new(index), Direction::Incoming);
        sources.map(NodeIndex::index)
    }
}
