//! What a list adds to a graph: where its paths split, and the list behind an adaptive schedule.

use specsc_arch::{Algorithm, Invalid, Leaf};
use specsc_code::Code;

use crate::word_check::WordCheck;
use crate::{Graph, NodeIndex, NodeKind, OpId};

/// A list holds L copies of every LLR, which bounds the code.
const MAX_LENGTH: usize = 1 << 15;

pub(crate) fn check_length(code: &Code, schedule: &Algorithm) -> Result<(), Invalid> {
    if schedule.list.is_none() || code.n() <= MAX_LENGTH {
        return Ok(());
    }
    let cause = format!("N = {} is beyond the limit of {MAX_LENGTH} for list decoding", code.n());
    Err(Invalid::new("list", cause))
}

impl Graph {
    /// The paths that it follows at once: 1 unless it is a list's.
    pub fn paths(&self) -> u32 {
        self.algorithm.list_from_the_start().unwrap_or(1)
    }

    /// The list that decodes a frame again when this graph's word fails the CRC.
    pub fn fallback(&self) -> Option<&Graph> {
        self.fallback.as_deref()
    }

    /// Itself or its fallback, whichever is a list's graph.
    pub fn list(&self) -> Option<&Graph> {
        self.algorithm.list.map(|_| self.fallback().unwrap_or(self))
    }

    /// Tells a list what its words must obey, for the circuit that checks them. There is one check
    /// for each segment of a frame.
    #[doc(hidden)]
    pub fn set_word_checks(&mut self, checks: &[WordCheck]) {
        self.word_checks = checks.to_vec();
        self.word_checks.dedup();
        self.fallback.iter_mut().for_each(|list| list.set_word_checks(checks));
    }

    /// Empty without a CRC, and more than one if the segments of a frame differ.
    #[doc(hidden)]
    pub fn word_checks(&self) -> &[WordCheck] {
        &self.word_checks
    }

    /// The graph that has an operation of a trace, and its place there. In a trace, a fallback's
    /// operations are numbered after this graph's.
    pub fn owner_of(&self, traced: OpId) -> (&Graph, OpId) {
        let later = traced.checked_sub(self.op_count() as OpId);
        self.fallback().zip(later).unwrap_or((self, traced))
    }

    /// Whether a node's LLRs are worked out. An R0 leaf's matter only to the metrics of paths, and
    /// before the first information bit there is only one.
    pub fn needs_llrs(&self, node: NodeIndex) -> bool {
        let (node, root) = (&self.tree[node], &self.tree[0]);
        node.kind != NodeKind::Leaf(Leaf::R0)
            || (self.paths() > 1 && node.offset > root.leading_frozen)
    }

    /// How often every path splits in two at a leaf or a bit.
    pub fn splits(&self, node: NodeIndex) -> u32 {
        let node = &self.tree[node];
        let limit = match node.kind {
            NodeKind::Inner { .. } => Some(0),
            NodeKind::Bit => self.forced.contains(&node.offset).then_some(0),
            NodeKind::Leaf(leaf) => self.algorithm.list_splits.0.get(&leaf).copied(),
        };
        // The L best words of a leaf differ only in their L - 1 weakest free bits.
        node.info.min(self.paths() - 1).min(limit.unwrap_or(u32::MAX))
    }
}
