//! A point in the space of schedules.

use std::collections::BTreeSet;

use specsc_arch::{Algorithm, Late, NodeSet, Speculation, Verify};
use specsc_compiler::NodeIndex;

use super::Technique;
use super::sample::{Bench, Sample};

/// The lossless tests that can be built, cheapest first.
pub(super) const TESTS: [Verify; 2] = [Verify::Sign, Verify::Margin];
/// A longer chain gains next to nothing.
pub(super) const LONGEST_CHAIN: u32 = 4;
/// These belong to no node, and are switched at the root.
pub(super) const WHOLE_TREE: [Technique; 3] =
    [Technique::Chain, Technique::Zeros, Technique::LookAhead];

/// One technique at one node, which a schedule has or has not.
pub(super) type Switch = (NodeIndex, Technique);

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Choice {
    pub test: Verify,
    pub late: Late,
    pub on: BTreeSet<Switch>,
}

impl Choice {
    /// Speculates wherever more than `share` of the frames pass the test.
    pub fn above(bench: &Bench<'_>, sample: &Sample, test: Verify, late: Late, share: f64) -> Self {
        let all =
            (0..bench.tree().nodes().len() as NodeIndex).map(|it| (it, Technique::Speculation));
        let passes = |switch: &Switch| bench.success(*switch, test, sample) > Some(share);
        Self { test, late, on: all.filter(passes).collect() }
    }

    /// With all of `switches` off if any is on, and otherwise with all on.
    pub fn flipped(&self, switches: &[Switch]) -> Self {
        let mut flipped = self.clone();
        if switches.iter().filter(|switch| flipped.on.remove(switch)).count() == 0 {
            flipped.on.extend(switches);
        }
        flipped
    }

    pub fn schedule(&self, bench: &Bench<'_>) -> Algorithm {
        let tree = bench.tree();
        let nodes = |wanted: Technique| {
            self.on.iter().filter(move |(_, it)| *it == wanted).map(|&(node, _)| node)
        };
        let ids =
            |wanted: Technique| -> BTreeSet<u32> { nodes(wanted).map(|it| tree[it].id).collect() };
        let listed = |ids: BTreeSet<u32>| NodeSet::Ids(ids.into_iter().collect());
        let branches = ids(Technique::Speculation);
        // A speculated right child cannot be checked early.
        let early = &ids(Technique::Early) - &branches.iter().map(|id| 2 * id + 2).collect();
        let speculation = Speculation {
            nodes: listed(branches),
            verify: self.test,
            late: self.late,
            ..Speculation::default()
        };
        let mut schedule = bench.plain.clone();
        schedule.speculation = (!speculation.nodes.is_empty()).then_some(speculation);
        schedule.exits.syndrome = listed(&ids(Technique::Syndrome) - &early);
        schedule.exits.parity = listed(ids(Technique::Parity));
        schedule.exits.tree_parity = listed(ids(Technique::TreeParity));
        schedule.exits.early = listed(early);
        let whole_tree = WHOLE_TREE.into_iter().filter(|&it| self.on.contains(&(0, it)));
        whole_tree.fold(schedule, |schedule, it| it.added_to(schedule))
    }
}
