//! The check of a pipeline whose registers `logic_per_stage` places.
//!
//! Any cuts are right that leave no stage too deep, so the lengths are not worked out again. Instead
//! the operations that share a cycle are held to the fewest levels of logic that each can have.

use std::collections::HashMap;

use specsc_arch::{Hardware, Leaf, StageLogic};
use specsc_compiler::{Edge, Graph, OpId, OpKind};
use specsc_decoder::reference::Arithmetic;

use super::Fault;
use crate::{Cycle, FrameTrace, Span, Trace};

/// A comparison and a choice; a choice alone; and an adder or a comparison in a leaf's tree.
const F_LEVELS: u32 = 4;
const G_LEVELS: u32 = 2;
const TREE_LEVELS: u32 = 3;

pub(super) fn check(
    graph: &Graph,
    model: &Hardware,
    trace: &Trace,
    frames: &[(&[f32], &[bool])],
) -> Result<(), Fault> {
    let arithmetic = Arithmetic::of(model.precision());
    for (index, (frame, (llrs, word))) in trace.frames.iter().zip(frames).enumerate() {
        if end_of(graph, model, frame)? != frame.began + frame.cycles {
            return Err(Fault::WrongEnd { frame: index });
        }
        if arithmetic.decode(graph.tree(), 0, &arithmetic.quantize(llrs)) != *word {
            return Err(Fault::WrongWord { frame: index });
        }
    }
    Ok(())
}

/// Follows a frame through the stages. An operation that takes no cycle is within one.
fn end_of(graph: &Graph, model: &Hardware, frame: &FrameTrace) -> Result<Cycle, Fault> {
    let spans: HashMap<OpId, &Span> = frame.spans.iter().map(|span| (span.op, span)).collect();
    let interval = model.main.initiation_interval.unwrap_or(1);
    let (mut now, mut levels) = (frame.began, 0);
    for op in std::iter::successors(Some(0), |&op| graph.targets(op, Edge::Next).next()) {
        let span = spans.get(&op).ok_or(Fault::MissingInput { op })?;
        if span.start < now {
            return Err(Fault::EarlyRead { op, at: span.start });
        }
        if span.start > now {
            return Err(Fault::WrongStart { op, at: span.start });
        }
        if span.beats > interval {
            let resource = format!("the logic of operation {op}");
            return Err(Fault::DoubleBooked { resource, at: now + Cycle::from(interval) });
        }
        let own = if span.end == span.start { least_levels(graph, model, op) } else { 0 };
        let is_too_deep = match model.main.logic_per_stage {
            Some(StageLogic::Count(most)) => levels > 0 && own > 0 && levels + own > most,
            _ => false,
        };
        if span.end < span.start || is_too_deep {
            return Err(Fault::WrongLength { op });
        }
        (now, levels) = (span.end, if span.end == span.start { levels + own } else { 0 });
    }
    Ok(now)
}

/// Frozen nodes need no logic, and LLRs of one bit next to none.
fn least_levels(graph: &Graph, model: &Hardware, id: OpId) -> u32 {
    let (op, tree, precision) = (graph.op(id), graph.tree(), model.precision());
    let node = &tree[op.node];
    let has_magnitudes = (node.level..tree[0].level).all(|level| precision.inner_bits(level) > 1);
    let infos = node.children().map(|(left, right)| (tree[left].info, tree[right].info));
    match (op.kind, infos) {
        _ if !has_magnitudes => 0,
        (OpKind::F, Some((1.., _))) => F_LEVELS,
        (OpKind::G, Some((1.., 1..))) => G_LEVELS,
        (OpKind::Leaf(Leaf::R0 | Leaf::R1), _) => 0,
        // No leaf has more than four groups.
        (OpKind::Leaf(_), _) => TREE_LEVELS * u32::from(node.level.saturating_sub(2)),
        _ => 0,
    }
}
