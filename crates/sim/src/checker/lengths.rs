//! The manual's timing rules, written a second time from the graph's edges.

use specsc_arch::{Hardware, Layout, Leaf, Merge, MergedStep, Operation, Processor, Verify};
use specsc_compiler::{Edge, Graph, NodeIndex, OpId, OpKind};

use crate::Cycle;

#[derive(Clone, Copy)]
pub(super) struct Lengths<'a> {
    pub graph: &'a Graph,
    pub model: &'a Hardware,
    pub unit: &'a Processor,
}

/// Beats, then the cycles until the last beat's result is written.
#[derive(Clone, Copy, Default)]
pub(super) struct Length {
    pub beats: Cycle,
    pub drain: Cycle,
}

impl Length {
    pub fn total(self) -> Cycle {
        self.beats + self.drain
    }
}

fn is_tree_leaf(operation: Operation) -> bool {
    use Operation as Op;
    matches!(operation, Op::Rep | Op::Rep2 | Op::Pcr | Op::Spc | Op::Spc2 | Op::Rpc)
}

impl Lengths<'_> {
    pub fn pes(self) -> usize {
        self.unit.pes_for(self.graph.tree().code().n())
    }

    /// The values that an operation reads in one beat.
    pub fn per_beat(self, operation: Operation, size: usize) -> usize {
        let narrow = self.unit.leaf_lanes.filter(|_| is_tree_leaf(operation));
        size.min(2 * self.pes()).min(narrow.map_or(size, |lanes| lanes as usize))
    }

    /// How long before a result of `size` LLRs or bits is complete its reader may start.
    pub fn bypass(self, size: usize, is_llrs: bool) -> Cycle {
        let Some(ram) = self.model.ram.filter(|ram| ram.bypass) else { return 0 };
        let limit = ram.above.filter(|_| is_llrs).map_or(size, |above| above as usize);
        if size <= limit && size <= 2 * self.pes() { ram.read_cycles.into() } else { 0 }
    }

    pub fn alone(self, operation: Operation, size: usize) -> Length {
        if self.unit.fused.contains(&operation) || operation == Operation::R0 {
            return Length::default();
        }
        let per_beat = self.per_beat(operation, size);
        let test = self.graph.algorithm().test().unwrap_or(Verify::Sign);
        let has_jobs = self.graph.check_types().iter().any(|check| check.is_job());
        let trees = self.model.tree_stages(has_jobs, operation, test, per_beat);
        let has_tree = is_tree_leaf(operation) || operation == Operation::Parity;
        let cuts = self.unit.leaf_stages.as_ref().filter(|_| has_tree).map_or(0, |it| it.at(size));
        let read = match operation {
            Operation::Syndrome | Operation::Verify | Operation::Crc => 0,
            _ => self.model.read_cycles(),
        };
        let extra = read
            + cuts
            + self.unit.extra_cycles_for(operation, size)
            + trees.saturating_sub(self.unit.pipeline_depth);
        Length {
            beats: (size / per_beat) as Cycle,
            drain: (self.unit.pipeline_depth - 1 + extra).into(),
        }
    }

    /// A leaf with no merge, one of the eight or not.
    pub fn leaf(self, node: NodeIndex, kind: Leaf) -> Length {
        let (size, read) = (self.graph.tree()[node].size(), self.model.read_cycles());
        let first = self.alone(kind.into(), size);
        let Some(general) = self.graph.tree().general(node) else { return first };
        match (general.cycles, general.compared_sums(size)) {
            (Some(0), _) => Length::default(),
            (Some(cycles), _) => Length {
                beats: (size / self.per_beat(kind.into(), size)) as Cycle,
                drain: (read + self.unit.pipeline_depth + cycles - 2).into(),
            },
            (None, Some(sums)) => {
                let second = self.alone(Operation::Rpc, sums).total().saturating_sub(read.into());
                Length { drain: first.drain + second, ..first }
            }
            (None, None) => first,
        }
    }

    /// An operation of the main program, with the unit's merges.
    pub fn of(self, id: OpId) -> Length {
        if let Some(length) = self.with_sorts(id) {
            return length;
        }
        let op = self.graph.op(id);
        let size = self.graph.tree()[op.node].size();
        let Some(operation) = op.kind.operation() else { return Length::default() };
        let alone = match op.kind {
            OpKind::Leaf(leaf) => self.leaf(op.node, leaf),
            _ => self.alone(operation, size),
        };
        let combine = match op.kind {
            OpKind::Leaf(_) => self
                .graph
                .targets(id, Edge::Left)
                .chain(self.graph.targets(id, Edge::Right))
                .find(|&it| self.kind(it) == OpKind::Combine),
            OpKind::Combine => Some(id),
            _ => Some(self.combine_after(id)),
        };
        let Some(combine) = combine else { return alone };
        let parent = self.graph.tree()[self.graph.op(combine).node];
        let [left, right] = [Edge::Left, Edge::Right]
            .map(|edge| self.graph.sources(combine, edge).next().unwrap_or(id));
        let first = if self.kind(left) == OpKind::Leaf(Leaf::R0) { OpKind::G } else { OpKind::F };
        let schedule = self.graph.algorithm();
        let has = |merge: Merge| self.unit.merged.contains(&merge) || schedule.merges(merge);
        let has_idle_pes =
            self.unit.layout == Layout::Shared && 3 * (parent.size() / 2) <= self.pes();
        let looks_ahead = has(Merge::LookAhead)
            || (has_idle_pes && schedule.merged.contains(&MergedStep::IdleLookAhead));
        let left_is_merged = self.kind(left) == OpKind::Leaf(Leaf::Rep)
            && schedule.merged.contains(&MergedStep::FRep);

        let children = (self.kind(left), self.kind(right));
        let is_rep_spc =
            parent.size() == 8 && children == (OpKind::Leaf(Leaf::Rep), OpKind::Leaf(Leaf::Spc));
        if (parent.size() == 2 && has(Merge::TwoBit)) || (is_rep_spc && has(Merge::RepSpc)) {
            let hidden = parent.size() == 2
                && has(Merge::Overlap)
                && parent.offset as usize + 2 < self.graph.tree().code().n();
            return if op.kind == first && !hidden { alone } else { Length::default() };
        }
        let right_is_merged = match children.1 {
            OpKind::Leaf(Leaf::R1) => has(Merge::GR1),
            OpKind::Leaf(Leaf::Spc) => has(Merge::GSpc),
            _ => false,
        };
        match op.kind {
            OpKind::G if first == OpKind::F && looks_ahead => Length::default(),
            OpKind::Combine if right_is_merged => Length::default(),
            OpKind::Leaf(_)
                if (right_is_merged && id == right) || (left_is_merged && id == left) =>
            {
                Length {
                    beats: 0,
                    drain: alone.drain.saturating_sub(
                        (self.unit.pipeline_depth - 1 + self.model.read_cycles()).into(),
                    ),
                }
            }
            _ => alone,
        }
    }

    fn kind(self, id: OpId) -> OpKind {
        self.graph.op(id).kind
    }

    /// The `combine` of the node that an `f` or `g` belongs to.
    fn combine_after(self, id: OpId) -> OpId {
        let node = self.graph.op(id).node;
        let ends_node =
            |&it: &OpId| self.kind(it) == OpKind::Combine && self.graph.op(it).node == node;
        (id..self.graph.op_count() as OpId).find(ends_node).expect("every inner node has a combine")
    }
}
