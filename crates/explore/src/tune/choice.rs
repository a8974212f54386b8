//! A point in the space of schedules.

use std::collections::BTreeSet;

use specsc_arch::{Exits, Late, NodeSet, Schedule, Speculation, Verify};
use specsc_compiler::{Check, CheckKind, NodeIndex};

use super::sample::{Bench, Sample};

/// The lossless tests that can be built, cheapest first.
pub(super) const TESTS: [Verify; 2] = [Verify::Sign, Verify::Margin];

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Aid {
    Branch,
    Parity,
    Syndrome,
}

/// One aid at one node, which a schedule has or has not.
pub(super) type Switch = (NodeIndex, Aid);

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Choice {
    pub test: Verify,
    pub late: Late,
    pub on: BTreeSet<Switch>,
}

impl Aid {
    pub fn check(self, node: NodeIndex, test: Verify) -> Check {
        let kind = match self {
            Self::Branch => CheckKind::Verify(test),
            Self::Parity => CheckKind::Parity,
            Self::Syndrome => CheckKind::Syndrome,
        };
        Check { kind, node, within: None }
    }
}

impl Choice {
    /// Speculates wherever more than `share` of the frames pass the test.
    pub fn above(bench: &Bench<'_>, sample: &Sample, test: Verify, late: Late, share: f64) -> Self {
        let passes = |node: &NodeIndex| {
            bench.success(Aid::Branch.check(*node, test), sample).is_some_and(|it| it > share)
        };
        let nodes = (0..bench.tree().nodes().len() as NodeIndex).filter(passes);
        Self { test, late, on: nodes.map(|node| (node, Aid::Branch)).collect() }
    }

    /// With all of `switches` off if any is on, and otherwise with all on.
    pub fn flipped(&self, switches: &[Switch]) -> Self {
        let mut flipped = self.clone();
        if switches.iter().filter(|switch| flipped.on.remove(switch)).count() == 0 {
            flipped.on.extend(switches);
        }
        flipped
    }

    pub fn schedule(&self, bench: &Bench<'_>) -> Schedule {
        let [branches, parity, syndrome] =
            [Aid::Branch, Aid::Parity, Aid::Syndrome].map(|wanted| {
                let nodes = self.on.iter().filter(|(_, aid)| *aid == wanted);
                let ids: BTreeSet<u32> = nodes.map(|&(node, _)| bench.tree()[node].id).collect();
                NodeSet::Ids(ids.into_iter().collect())
            });
        let speculation = Speculation {
            nodes: branches,
            verify: self.test,
            late: self.late,
            ..Speculation::default()
        };
        Schedule {
            speculation: (!speculation.nodes.is_empty()).then_some(speculation),
            exits: Exits { syndrome, parity },
            ..bench.plain.clone()
        }
    }
}
