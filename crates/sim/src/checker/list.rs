//! The timing rules of a list, and the two passes of an adaptive frame.
//!
//! A list's lanes move in step, so following one path checks the timing of all. Which word a list
//! returns depends on the CRC, which the checker does not know.

use specsc_arch::{Hardware, Leaf, Operation, Sorter};
use specsc_compiler::{Edge, Graph, OpId, OpKind};

use super::lengths::{Length, Lengths};
use super::{Fault, replay, resources};
use crate::{Cycle, FrameTrace, Span, Trace};

impl Lengths<'_> {
    /// A leaf or a bit of a list of several paths; `None` for any other operation.
    pub(super) fn with_sorts(self, id: OpId) -> Option<Length> {
        let (op, paths) = (self.graph.op(id), self.graph.paths());
        let node = self.graph.tree()[op.node];
        let splits = self.graph.splits(op.node);
        let is_fed = self.graph.sources(id, Edge::Llrs).next().is_some();
        let pass = match op.kind {
            _ if paths == 1 => return None,
            OpKind::Bit => None,
            OpKind::Leaf(Leaf::R0) => (is_fed && node.size() > 1).then_some(Operation::Rep),
            OpKind::Leaf(Leaf::R1) if splits > 0 => Some(Operation::Spc),
            OpKind::Leaf(leaf) => Some(leaf.into()),
            _ => return None,
        };
        let pass = pass.map_or(Length::default(), |it| self.alone(it, node.size()));
        Some(Length { beats: pass.beats + self.sorting_cycles(id), ..pass })
    }

    /// The cycles in which paths split at an operation.
    pub(super) fn sorting_cycles(self, id: OpId) -> Cycle {
        let (tree, node) = (self.graph.tree(), self.graph.op(id).node);
        let (splits, node, mask) = (self.graph.splits(node), tree[node], tree.code().mask());
        let keys = self.model.paths;
        let mut cycles = splits * (keys.sort_cycles + keys.copy_cycles);
        let ends_a_run = || node.positions().any(|at| at > 0 && mask[at] && !mask[at - 1]);
        if keys.sorter == Sorter::Pruned && splits > 0 && ends_a_run() {
            cycles += keys.sort_cycles;
        }
        cycles.into()
    }
}

pub(super) fn check(
    graph: &Graph,
    model: &Hardware,
    trace: &Trace,
    frames: &[(&[f32], &[bool])],
) -> Result<(), Fault> {
    let first_pass =
        Trace { frames: trace.frames.iter().map(|it| pass(graph, it, graph)).collect() };
    resources::check_bookings(graph, model, &first_pass)?;
    for (index, (frame, (llrs, word))) in trace.frames.iter().zip(frames).enumerate() {
        let (decoded, mut end) = replay::replay(graph, model, &first_pass.frames[index], llrs)?;
        if let Some(list) = graph.fallback() {
            let lengths = Lengths { graph, model, unit: &model.main };
            end += lengths.alone(Operation::Crc, llrs.len()).total();
            let second = FrameTrace { began: end, ..pass(graph, frame, list) };
            if !second.spans.is_empty() {
                end = replay::replay(list, model, &second, llrs)?.1;
                resources::check_bookings(list, model, &Trace { frames: vec![second] })?;
            } else if decoded != *word {
                return Err(Fault::WrongWord { frame: index });
            }
        }
        if end != frame.began + frame.cycles {
            return Err(Fault::WrongEnd { frame: index });
        }
    }
    Ok(())
}

/// The part of a frame that runs the operations of `owner`: the graph itself, or its fallback.
fn pass(graph: &Graph, frame: &FrameTrace, owner: &Graph) -> FrameTrace {
    let own = |span: &Span| {
        let (has_it, op) = graph.owner_of(span.op);
        std::ptr::eq(has_it, owner).then_some(Span { op, ..*span })
    };
    FrameTrace { spans: frame.spans.iter().filter_map(own).collect(), ..frame.clone() }
}
