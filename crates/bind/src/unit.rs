//! A unit with its widths, its pipeline registers and its timed program.

use specsc_arch::{Hardware, Layout, Merge, MergedStep, Operation, Processor, Verify};
use specsc_compiler::Graph;

use crate::catalog::is_pe_work;
use crate::{Circuit, Cost, Workload};

/// The main unit, or each unit of one speculative pool.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BoundUnit<'a> {
    /// `main`, or `speculative.0` for the first pool.
    pub name: String,
    /// What the model says of it.
    pub keys: &'a Processor,
    pub pes: u64,
    /// Those that the code can keep busy, so at most N/2. No more are built.
    pub built_pes: u64,
    /// The cost of each step of the program. Empty in a pool that decodes no branch.
    pub program: Vec<Cost>,
    /// The LLRs that a leaf's tree takes in one beat.
    pub leaf_lanes: u64,
    /// The cycles from an operation's start until its operands arrive.
    pub read_cycles: u32,
    /// With a bypass: the size of the largest node whose LLRs take it.
    pub(crate) bypassed_llrs: Option<usize>,
    /// What the schedule merges, besides what `keys` does.
    schedule_merges: &'a [MergedStep],
    /// By operation, then level: the cycles that the model adds to the unit's depth.
    extra_cycles: Vec<Vec<u32>>,
}

fn is_tree_leaf(operation: Operation) -> bool {
    Circuit::of(operation).is_some_and(|(circuit, _)| Circuit::TREES.contains(&circuit))
}

impl<'a> BoundUnit<'a> {
    pub(crate) fn new(
        name: String,
        keys: &'a Processor,
        graph: &'a Graph,
        hardware: &Hardware,
        has_jobs: bool,
    ) -> Self {
        let pes = keys.pes_for(graph.tree().code().n());
        let test = graph.algorithm().test().unwrap_or(Verify::Sign);
        let built_pes = pes.min(graph.tree().code().n() / 2);
        let leaf_lanes = (2 * built_pes).min(keys.leaf_lanes.map_or(usize::MAX, |it| it as usize));
        let extra = |operation: Operation, size: usize| {
            let lanes = if is_tree_leaf(operation) { leaf_lanes } else { 2 * pes };
            let trees = hardware.tree_stages(has_jobs, operation, test, size.min(lanes));
            let has_tree = is_tree_leaf(operation) || operation == Operation::Parity;
            let cuts = keys.leaf_stages.as_ref().filter(|_| has_tree).map_or(0, |it| it.at(size));
            keys.extra_cycles_for(operation, size)
                + cuts
                + trees.saturating_sub(keys.pipeline_depth)
        };
        let by_level = |&operation: &Operation| {
            (0..=graph.tree()[0].level).map(|level| extra(operation, 1 << level)).collect()
        };
        let extra_cycles = Operation::ALL.iter().map(by_level).collect();
        // A list's sorter stands between a leaf and the next operation.
        let bypass = hardware.ram.filter(|ram| ram.bypass && graph.paths() == 1);
        Self {
            name,
            keys,
            pes: pes as u64,
            built_pes: built_pes as u64,
            program: Vec::new(),
            leaf_lanes: leaf_lanes as u64,
            read_cycles: hardware.read_cycles(),
            bypassed_llrs: bypass.map(|ram| ram.register_size(pes)),
            schedule_merges: &graph.algorithm().merged,
            extra_cycles,
        }
    }

    /// Whether the model or the schedule asks for a merge.
    pub fn merges(&self, merge: Merge) -> bool {
        self.keys.merges(merge) || self.schedule_merges.iter().any(|it| it.name() == merge.name())
    }

    /// Whether `f` and a REP left child are one operation.
    pub fn merges_f_rep(&self) -> bool {
        self.schedule_merges.contains(&MergedStep::FRep)
    }

    /// Whether `f` on a node of this level also works out both results of `g`.
    pub fn looks_ahead(&self, level: u8) -> bool {
        let has_idle_pes = self.keys.layout == Layout::Shared && 3 << level <= 2 * self.pes;
        self.merges(Merge::LookAhead)
            || (has_idle_pes && self.schedule_merges.contains(&MergedStep::IdleLookAhead))
    }

    /// The PEs that a node of this level can keep busy.
    pub fn pes_at(&self, level: u8) -> u64 {
        self.pes.min(1 << level.saturating_sub(1))
    }

    /// The values that one beat takes from a node of this level.
    pub fn lanes_at(&self, level: u8) -> u64 {
        (2 * self.pes).min(1 << level)
    }

    /// The beats in which it reads a node of this level.
    pub fn beats_at(&self, level: u8) -> u32 {
        ((1 << level) / self.lanes_at(level)) as u32
    }

    /// What `extra_cycles`, `leaf_stages` and `technology` add to an operation on a node of this level.
    pub(crate) fn extra_cycles(&self, operation: Operation, level: u8) -> u32 {
        if self.keys.fuses(operation) {
            return 0;
        }
        self.extra_cycles[operation as usize][usize::from(level)]
    }

    /// The cycles from the arrival of an operation's last operands to its result.
    pub fn stages(&self, operation: Operation, level: u8) -> u32 {
        if self.keys.fuses(operation) {
            return 0;
        }
        self.keys.pipeline_depth - 1 + self.extra_cycles(operation, level)
    }

    /// One operation by itself, on a node of this level.
    pub fn cost(&self, operation: Operation, level: u8) -> Cost {
        if self.keys.fuses(operation) {
            return Cost::default();
        }
        let beats = match is_tree_leaf(operation) {
            true => (1u64 << level).div_ceil(self.leaf_lanes) as u32,
            false => self.beats_at(level),
        };
        // These work on sign bits and words, which are in registers.
        let reads = !matches!(operation, Operation::Syndrome | Operation::Verify | Operation::Crc);
        let latency = u32::from(reads) * self.read_cycles + beats + self.stages(operation, level);
        let work = if is_pe_work(operation) { (1 << level) / 2 } else { 0 };
        Cost { beats, latency, gap: latency, work }
    }

    /// The cycles of operations that run one after another.
    pub(crate) fn latency(&self, operations: &[Operation], level: u8) -> u32 {
        operations.iter().map(|&operation| self.cost(operation, level).latency).sum()
    }

    /// A circuit has as many registers as its quickest operation allows; a slower one holds its
    /// result. Hard decisions must be in place when SPC flips one, so theirs is the shortest.
    pub fn registers(&self, circuit: Circuit, work: &Workload) -> u32 {
        let quickest =
            work.on(circuit).map(|(operation, level)| self.stages(operation, level)).min();
        quickest.filter(|_| circuit != Circuit::Bits).unwrap_or(self.keys.pipeline_depth - 1)
    }

    /// All its PEs, in every layout. `top` is the root's level.
    pub(crate) fn all_pes(&self, top: u8) -> u64 {
        match self.keys.layout {
            Layout::Shared => self.pes,
            Layout::Tree => (1..=top).map(|level| self.pes_at(level)).sum(),
            Layout::Unrolled => self.program.iter().map(|it| self.pes.min(it.work.into())).sum(),
        }
    }
}
