//! The keys of a model that a schedule uses. The others build nothing, so they can move neither the
//! area nor the clock, and cannot keep a design from having Verilog.

use std::collections::BTreeSet;

use specsc_arch::{Dispatch, Hardware, Leaf, Merge, Operation, Processor};
use specsc_compiler::{Node, NodeKind};

use crate::{BoundDesign, Circuit, Resource};

impl BoundDesign<'_> {
    /// Calls `then` with the same design, less the keys that its schedule does not use. That has the
    /// same cycles.
    #[doc(hidden)]
    pub fn as_used<T>(&self, then: impl FnOnce(&BoundDesign<'_>) -> T) -> T {
        let used = self.used_keys();
        if used == *self.hardware {
            then(self)
        } else {
            then(&BoundDesign::unchecked(self.graph, &used))
        }
    }

    fn used_keys(&self) -> Hardware {
        let mut used = self.hardware.clone();
        let is_job = |check: &&crate::BoundCheck| check.form.resource == Resource::SpeculativeUnit;
        let has_jobs = !self.pools.is_empty() && self.checks.iter().any(|check| is_job(&check));
        let built = || self.checks.iter().filter(|check| has_jobs || !is_job(check));
        let has_attempts_on_units = self.attempt_units().iter().any(|&units| units > 0);
        if !has_jobs && !has_attempts_on_units {
            (used.speculative, used.read_ports) = (Vec::new(), None);
            (used.dispatch, used.dispatch_cycles) = (Dispatch::default(), 0);
        }
        if built().next().is_none() {
            (used.commit_cycles, used.flush_cycles) = (0, 0);
        }

        let steps = self.operations();
        let beside_main = built().flat_map(|check| check.form.on_side_logic);
        self.keep_used(&mut used.main, &steps.iter().chain(beside_main).copied().collect());
        // The exits within a branch are not among the main unit's checks.
        let speculation = self.graph.algorithm().speculation.as_ref();
        let inner = speculation
            .filter(|keys| !keys.exits.is_empty())
            .map(|_| [Operation::Parity, Operation::Syndrome]);
        let on_units = built().flat_map(|check| check.form.on_unit).chain(inner.iter().flatten());
        let on_units: BTreeSet<Operation> = steps.iter().chain(on_units).copied().collect();
        used.speculative.iter_mut().for_each(|pool| self.keep_used(pool, &on_units));
        used
    }

    fn keep_used(&self, unit: &mut Processor, operations: &BTreeSet<Operation>) {
        unit.fused.retain(|operation| operations.contains(operation));
        unit.merged.retain(|&merge| self.can_merge(merge));
        let has_tree = |&operation: &Operation| {
            let is_leaf = Circuit::of(operation)
                .is_some_and(|(circuit, _)| Circuit::TREES.contains(&circuit));
            is_leaf || operation == Operation::Parity
        };
        if !operations.iter().any(has_tree) {
            (unit.leaf_lanes, unit.leaf_stages) = (None, None);
        }
    }

    /// Whether its hardware must serve more than the tree in hand.
    fn has_other_programs(&self) -> bool {
        let algorithm = self.graph.algorithm();
        self.hardware.programmable.is_some()
            || algorithm.list.is_some()
            || algorithm.attempts.is_some()
    }

    /// Those of the program's steps.
    fn operations(&self) -> BTreeSet<Operation> {
        let (tree, algorithm) = (self.graph.tree(), self.graph.algorithm());
        let mut operations = BTreeSet::from([Operation::F, Operation::G, Operation::Combine]);
        let mut has_leaf = [false; Leaf::ALL.len()];
        for node in tree.nodes() {
            if let NodeKind::Leaf(leaf) = node.kind {
                has_leaf[leaf as usize] = true;
            }
        }
        let may_have = |leaf: &&Leaf| {
            has_leaf[**leaf as usize]
                || (self.has_other_programs() && algorithm.leaves.contains(leaf))
        };
        operations.extend(Leaf::ALL.iter().filter(may_have).map(|&leaf| Operation::from(leaf)));
        // A general leaf compares its sums on RPC's tree, and a list runs R0 and R1 on REP's and SPC's.
        operations.extend(tree.general_leaves().next().map(|_| Operation::Rpc));
        operations.extend(algorithm.list.iter().flat_map(|_| [Operation::Rep, Operation::Spc]));
        operations.extend(
            (algorithm.list.is_some() || algorithm.attempts.is_some()).then_some(Operation::Crc),
        );
        operations
    }

    /// Whether the tree has a node whose operations a merge would join.
    pub(crate) fn can_merge(&self, merge: Merge) -> bool {
        let tree = self.graph.tree();
        let fits = |node: &Node| {
            let Some((left, right)) = node.children() else { return false };
            let is = |child, leaf| tree[child].kind == NodeKind::Leaf(leaf);
            match merge {
                Merge::TwoBit | Merge::Overlap => node.level == 1,
                Merge::LookAhead => true,
                Merge::GR1 => is(right, Leaf::R1),
                Merge::GSpc => is(right, Leaf::Spc),
                Merge::RepSpc => node.level == 3 && is(left, Leaf::Rep) && is(right, Leaf::Spc),
            }
        };
        self.has_other_programs() || tree.nodes().iter().any(fits)
    }
}
