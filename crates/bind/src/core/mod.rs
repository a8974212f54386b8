//! The pipelined core: the circuits that `specsc rtl` builds for a design with RAM, streams,
//! chaining, several frames, merged leaves or early checks.
//!
//! Other designs get the reference core, which has flip-flops throughout and none of those.

mod coverage;
pub(crate) mod format;
mod program;
mod unit;

use specsc_arch::{Late, Leaf, Operation};
use specsc_compiler::{NodeKind, Role};

pub(crate) use coverage::MERGES;
pub use program::{Climb, Instruction, Path, Wake};
pub use unit::{CoreUnit, Cuts, LeafCircuit};

use crate::{BoundDesign, Finishes, Levels};

/// The reference core keeps every LLR in flip-flops, which bounds its length.
const LONGEST_REFERENCE: usize = 8192;

/// The programs and the register cuts from which its blocks follow.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Core {
    pub main: CoreUnit,
    /// Each speculative unit, and how many are built.
    pub branch: Option<CoreUnit>,
    pub units: u32,
    /// Frames in the channel's memory and, with streams, in the output's.
    pub buffers: u32,
    /// The levels with a codeword check; of those, where a child is checked early, where that child
    /// can be a left R1 leaf, and where `tree_parity` is tried.
    pub exits: Levels,
    pub early: Levels,
    pub certain_lefts: Levels,
    pub parities: Levels,
    /// The levels of the speculated right children.
    pub branches: Levels,
    /// The registers of the search of `tree_parity`.
    pub search: Cuts,
    /// The registers in each level's search for a zero.
    pub zero_stages: u32,
    /// Whether the partial sums of an accepted word are updated one cycle after its verdict is
    /// committed. The next operation is then still reading its LLRs, so no cycle is lost.
    pub takes_late: bool,
}

impl Core {
    pub(crate) fn has_checks(&self) -> bool {
        self.exits.count() + self.branches.count() > 0
    }

    /// The comparator tree of `tree_parity`, which takes a whole beat of `f`.
    pub(crate) fn search_circuit(&self) -> Option<LeafCircuit> {
        let lanes = (2 * self.main.pes).min(1 << self.parities.highest()?.max(3));
        let operations = vec![Operation::Spc, Operation::Spc2];
        Some(LeafCircuit {
            operations,
            levels: self.parities,
            lanes,
            cuts: self.search,
            small: None,
        })
    }
}

impl BoundDesign<'_> {
    /// Whether a result is handed to the operands' register while it is written.
    pub(crate) fn forwards(&self) -> bool {
        self.hardware.ram.is_some_and(|ram| ram.bypass && ram.read_cycles >= 2)
    }

    /// Whether it asks for something that only the pipelined core has.
    pub fn needs_core(&self) -> bool {
        self.as_used(|design| design.uses_a_core_key())
    }

    /// The one rule that chooses between the two cores, on a design with no unused key.
    pub(crate) fn uses_a_core_key(&self) -> bool {
        let hardware = self.hardware;
        if self.control.initiation_interval.is_some() {
            return false;
        }
        let mut units = std::iter::once(&self.main).chain(self.pools.iter().map(|(unit, _)| unit));
        hardware.ram.is_some()
            || hardware.ports.is_some()
            || hardware.read_ports.is_some()
            || hardware.precision().has_narrow_nodes(self.graph.tree().code().n())
            || hardware.frames_in_flight > 1
            || self.graph.tree().code().n() > LONGEST_REFERENCE
            || self.checks.iter().any(|check| check.form.role != Role::Plain)
            || self.has_merged_leaves()
            || units.any(|unit| {
                let keys = unit.keys;
                keys.chaining || keys.leaf_lanes.is_some() || keys.leaf_stages.is_some()
            })
    }

    /// The pipelined core, if the design needs it and every key has a circuit there.
    pub fn core(&self) -> Option<Core> {
        self.as_used(|design| {
            (design.uses_a_core_key() && design.lanes() == 1 && design.check_rtl().is_ok())
                .then(|| design.plan_core())
        })
    }

    pub(crate) fn has_merged_leaves(&self) -> bool {
        MERGES.iter().any(|&merge| self.main.merges(merge) && self.can_merge(merge))
    }

    /// The speculated right children that get a job.
    fn branch_checks(&self) -> impl Iterator<Item = &crate::BoundCheck> + Clone {
        let has_units = !self.pools.is_empty();
        self.checks.iter().filter(move |it| has_units && it.form.finishes == Finishes::RightChild)
    }

    pub(crate) fn plan_core(&self) -> Core {
        let (tree, main, control) = (self.graph.tree(), &self.main, self.control);
        let levels = |wanted: &dyn Fn(Role, bool) -> bool| -> Levels {
            let exits = self.checks.iter().filter(|it| it.form.on_unit.is_empty());
            let exits = exits.filter(|it| it.form.finishes == Finishes::Node).filter(|check| {
                let node = &tree[check.node];
                wanted(check.form.role, node.id % 2 == 1 && node.kind == NodeKind::Leaf(Leaf::R1))
            });
            exits.map(|check| check.word_level).collect()
        };
        let exits = levels(&|_, _| true);
        let early = levels(&|role, _| role == Role::Early);
        let parities = levels(&|role, _| role == Role::TreeParity);
        let branches: Levels = self.branch_checks().map(|check| check.word_level).collect();

        // These need the parent's signs as well.
        let with_parents = early.iter().chain(branches.iter()).map(|level| level + 1);
        let checked = exits.iter().chain(with_parents).max().unwrap_or(0);
        let pool = self.pools.first().filter(|_| branches.count() > 0);
        let stages = |operation, levels: Levels| {
            levels.iter().map(move |level| main.stages(operation, level)).min()
        };
        let tests = branches
            .iter()
            .map(|level| main.cost(Operation::Verify, level).latency.saturating_sub(1));
        let is_flushed = control.flush_cycles > 0 && (pool.is_none() || control.late == Late::Race);
        Core {
            main: CoreUnit::main(self, checked),
            branch: pool.map(|(unit, _)| CoreUnit::branch(self, unit)),
            units: pool.map_or(0, |_| self.most_units()[0].min(branches.count())),
            buffers: control.frames_in_flight * if self.hardware.ports.is_some() { 2 } else { 1 },
            exits,
            early,
            certain_lefts: levels(&|role, is_left_r1| role == Role::Early && is_left_r1),
            parities,
            branches,
            search: Cuts::of_leaf(stages(Operation::Parity, parities).unwrap_or(0)),
            zero_stages: tests.chain(stages(Operation::Syndrome, exits)).fold(2, u32::min),
            takes_late: main.read_cycles > 0
                && self.hardware.ports.is_some()
                && (is_flushed || early.count() == 0),
        }
    }
}
