//! What each step of the program costs on a unit, after merging, chaining and bypassing.

use specsc_arch::{Leaf, Merge, Operation};
use specsc_compiler::{Node, NodeKind, Step, StepKind, Tree};

use crate::BoundUnit;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// Cycles in which it issues values to the PEs.
    pub beats: u32,
    /// Cycles from its start until its result is complete.
    pub latency: u32,
    /// Cycles from its start until the next operation may start.
    pub gap: u32,
    /// PE-cycles.
    pub work: u32,
}

/// A unit, running the program of a tree.
#[derive(Clone, Copy)]
pub(crate) struct UnitTiming<'a> {
    pub tree: &'a Tree,
    pub unit: &'a BoundUnit<'a>,
}

impl UnitTiming<'_> {
    /// The cost of every step of a program.
    pub fn costs(self, program: &[Step], chaining: bool) -> Vec<Cost> {
        let mut costs: Vec<Cost> = Vec::with_capacity(program.len());
        let mut parent_at_level = [None; 32];
        for step in program {
            let node = &self.tree[step.node];
            parent_at_level[usize::from(node.level)] = Some(node);
            costs.push(self.step_cost(step, node, parent_at_level[usize::from(node.level) + 1]));
        }
        if chaining {
            self.chain(program, &mut costs);
        }
        if let Some(largest) = self.unit.bypassed_llrs {
            self.bypass(program, &mut costs, largest);
        }
        costs
    }

    /// Lets the operation after each one whose result is in registers start its read early. A merged
    /// leaf has no read to hide, so what goes before its extra cycles must be complete.
    fn bypass(self, program: &[Step], costs: &mut [Cost], largest_llrs: usize) {
        let read_cycles = self.unit.read_cycles;
        let last = costs.iter().rposition(|cost| cost.beats > 0).unwrap_or(0);
        for (index, step) in program[..last].iter().enumerate() {
            let size = self.tree[step.node].size();
            let in_registers = match step.kind {
                StepKind::F | StepKind::G => size / 2 <= largest_llrs,
                _ => size as u64 <= 2 * self.unit.pes,
            };
            if !in_registers || costs[index].latency < read_cycles {
                continue;
            }
            let next = costs[index + 1..].iter().find(|cost| cost.latency > 0);
            if next.is_some_and(|cost| cost.beats > 0) {
                let cost = &mut costs[index];
                cost.gap = cost.gap.min(cost.latency - read_cycles);
            }
        }
    }

    fn step_cost(self, step: &Step, node: &Node, parent: Option<&Node>) -> Cost {
        let cost = |operation: Operation, merged: bool| {
            if merged { Cost::default() } else { self.unit.cost(operation, node.level) }
        };
        let two_bit = node.level == 1 && self.unit.merges(Merge::TwoBit);
        let ends_the_code = node.positions().end == self.tree.code().n();
        let overlapped = two_bit && self.unit.merges(Merge::Overlap) && !ends_the_code;
        match &step.kind {
            StepKind::Start(_) | StepKind::Join | StepKind::Bit | StepKind::Leaf(Leaf::R0) => {
                Cost::default()
            }
            StepKind::F => cost(Operation::F, overlapped),
            StepKind::G => {
                let follows_f = self.child_leaves(node).0 != Some(Leaf::R0);
                let done_with_f =
                    two_bit || self.unit.looks_ahead(node.level) || self.is_rep_spc(node);
                cost(Operation::G, overlapped || (follows_f && done_with_f))
            }
            StepKind::Combine => cost(
                Operation::Combine,
                two_bit || self.is_rep_spc(node) || self.merges_right_leaf(node),
            ),
            StepKind::Leaf(leaf) => {
                if parent.is_some_and(|parent| self.is_rep_spc(parent)) {
                    return Cost::default();
                }
                let joins_its_feed =
                    parent.is_some_and(|parent| match parent.offset == node.offset {
                        true => *leaf == Leaf::Rep && self.unit.merges_f_rep(),
                        false => self.merges_right_leaf(parent),
                    });
                if joins_its_feed {
                    let extra = self.unit.extra_cycles((*leaf).into(), node.level);
                    return Cost { latency: extra, gap: extra, ..Cost::default() };
                }
                self.unit.leaf_cost(self.tree, step.node, *leaf)
            }
        }
    }

    fn child_leaves(self, node: &Node) -> (Option<Leaf>, Option<Leaf>) {
        let leaf = |child| match self.tree[child].kind {
            NodeKind::Leaf(leaf) => Some(leaf),
            _ => None,
        };
        node.children().map_or((None, None), |(left, right)| (leaf(left), leaf(right)))
    }

    fn is_rep_spc(self, node: &Node) -> bool {
        node.level == 3
            && self.unit.merges(Merge::RepSpc)
            && self.child_leaves(node) == (Some(Leaf::Rep), Some(Leaf::Spc))
    }

    fn merges_right_leaf(self, node: &Node) -> bool {
        match self.child_leaves(node).1 {
            Some(Leaf::R1) => self.unit.merges(Merge::GR1),
            Some(Leaf::Spc) => self.unit.merges(Merge::GSpc),
            _ => false,
        }
    }

    /// Shortens the gap of each operation whose result the next one reads beat by beat.
    fn chain(self, program: &[Step], costs: &mut [Cost]) {
        let computes = |step: &Step| {
            !matches!(step.kind, StepKind::Start(_) | StepKind::Join | StepKind::Leaf(Leaf::R0))
        };
        let mut next: Option<usize> = None;
        for (index, step) in program.iter().enumerate().rev().filter(|(_, step)| computes(step)) {
            let reader = next
                .replace(index)
                .filter(|&reader| costs[reader].beats > 0)
                .map(|reader| &program[reader].kind);
            let cost = &mut costs[index];
            let beats_needed = match (&step.kind, reader) {
                _ if cost.beats == 0 => continue,
                // The reader's first beat pairs the first value with the first of the second half.
                (
                    StepKind::F | StepKind::G,
                    Some(StepKind::F | StepKind::G | StepKind::Leaf(_)),
                ) => cost.beats / 2 + 1,
                (StepKind::Combine, Some(StepKind::G | StepKind::Combine)) => 1,
                _ => continue,
            };
            cost.gap = cost.beats.max(beats_needed + cost.latency - cost.beats);
        }
    }
}
