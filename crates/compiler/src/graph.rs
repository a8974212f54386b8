//! The dataflow graph: operations, and the data and control edges between them.

use std::collections::BTreeMap;

use petgraph::Direction;
use petgraph::graph::DiGraph;
use petgraph::visit::EdgeRef;
use specsc_arch::{Algorithm, Leaf, Operation, Schedule, Verify};

use crate::check_type::CheckType;
use crate::exit::Rider;
use crate::word_check::WordCheck;
use crate::{CrcSegment, NodeIndex, Tree};

/// An operation's place in its graph.
pub type OpId = u32;
/// A check's place in [`Graph::checks`].
pub type CheckId = u32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OpKind {
    /// The main unit enters an inner node. Passes the node's LLRs on, and takes no time.
    Start,
    F,
    G,
    /// The main unit enters a leaf and decodes it.
    Leaf(Leaf),
    /// The main unit enters a node of size 1 and decides it.
    Bit,
    /// The main unit takes the candidate, or goes on to the right child.
    Join,
    Combine,
    /// A speculative unit decodes the right child from the second half of the node's LLRs.
    Branch,
    Verify(CheckId),
    Syndrome(CheckId),
    Parity(CheckId),
}

impl OpKind {
    /// The name under which a model times it, if it takes time of its own.
    pub fn operation(self) -> Option<Operation> {
        match self {
            Self::Start | Self::Bit | Self::Join | Self::Branch => None,
            Self::F => Some(Operation::F),
            Self::G => Some(Operation::G),
            Self::Leaf(leaf) => Some(leaf.into()),
            Self::Combine => Some(Operation::Combine),
            Self::Verify(_) => Some(Operation::Verify),
            Self::Syndrome(_) => Some(Operation::Syndrome),
            Self::Parity(_) => Some(Operation::Parity),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Bit => "bit",
            Self::Join => "join",
            Self::Branch => "branch",
            timed => timed.operation().map_or("", Operation::name),
        }
    }

    pub fn check(self) -> Option<CheckId> {
        match self {
            Self::Verify(check) | Self::Syndrome(check) | Self::Parity(check) => Some(check),
            _ => None,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Op {
    pub kind: OpKind,
    /// The parent for `F`, `G`, `Join`, `Combine`, `Branch` and `Verify`.
    pub node: NodeIndex,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    /// Data: LLRs. The first operation has no such input, and reads the channel's.
    Llrs,
    /// Data: the left child's word.
    Left,
    /// Data: the right child's word.
    Right,
    /// Data: a branch's candidate word.
    Candidate,
    /// Control: the main unit's next operation.
    Next,
    /// Control: a test's verdict, to the join that acts on it.
    Verdict,
    /// Control: if the source accepts, its word stands in for the target's result.
    Finishes,
}

/// `Syndrome` is any exit on side logic. [`Graph::role`] tells those apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum CheckKind {
    Syndrome,
    Parity,
    Verify(Verify),
}

/// A question with one answer a frame, whatever the timing: would this word be accepted?
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Check {
    pub kind: CheckKind,
    /// The exit's node, or the parent of the speculated child.
    pub node: NodeIndex,
    /// For an exit that a speculative unit tries: the parent whose right branch it is decoding.
    pub within: Option<NodeIndex>,
}

/// A code under a schedule.
#[derive(Debug)]
pub struct Graph {
    pub(crate) tree: Tree,
    pub(crate) algorithm: Algorithm,
    pub(crate) schedule: Schedule,
    pub(crate) ops: DiGraph<Op, Edge>,
    pub(crate) checks: Vec<Check>,
    pub(crate) check_types: Vec<CheckType>,
    pub(crate) riders: BTreeMap<CheckId, Rider>,
    pub(crate) crc_segments: Vec<CrcSegment>,
    pub(crate) forced: Vec<u32>,
    pub(crate) word_checks: Vec<WordCheck>,
    pub(crate) fallback: Option<Box<Graph>>,
}

impl Graph {
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    pub fn algorithm(&self) -> &Algorithm {
        &self.algorithm
    }

    /// The keys of [`Graph::algorithm`] that version 0.1 had.
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// Operation 0 is the main unit's first.
    pub fn op(&self, id: OpId) -> Op {
        self.ops[petgraph::graph::NodeIndex::from(id)]
    }

    /// An operation's name in traces and summaries, which tells apart what its kind does not.
    pub fn op_name(&self, id: OpId) -> &'static str {
        let Op { kind, node } = self.op(id);
        match kind {
            OpKind::Leaf(_) => self.tree.kind_name(node),
            _ => kind.check().map_or(kind.name(), |check| self.check_type(check).name()),
        }
    }

    pub fn op_count(&self) -> usize {
        self.ops.node_count()
    }

    /// The operations with an `edge` into `id`.
    pub fn sources(&self, id: OpId, edge: Edge) -> impl Iterator<Item = OpId> {
        let edges = self.ops.edges_directed(id.into(), Direction::Incoming);
        edges.filter(move |it| *it.weight() == edge).map(|it| it.source().index() as OpId)
    }

    /// The operations that an `edge` out of `id` leads to.
    pub fn targets(&self, id: OpId, edge: Edge) -> impl Iterator<Item = OpId> {
        let edges = self.ops.edges_directed(id.into(), Direction::Outgoing);
        edges.filter(move |it| *it.weight() == edge).map(|it| it.target().index() as OpId)
    }

    /// Every check. The exits within a branch follow that branch's `Verify` check directly, in
    /// tree order.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }

    /// The CRCs that the frames carry, an inner one before any that covers it.
    pub fn crc_segments(&self) -> &[CrcSegment] {
        &self.crc_segments
    }

    /// K less the CRC bits.
    pub fn payload_bits(&self) -> usize {
        self.tree.code().k() - self.crc_segments.iter().map(|it| it.crc.bits()).sum::<usize>()
    }
}
