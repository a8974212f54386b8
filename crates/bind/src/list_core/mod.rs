//! The list core: the circuits that `specsc rtl` builds for a list or an adaptive schedule.

mod coverage;
pub mod nr;
mod table;

use specsc_arch::{Leaf, Operation};

pub use table::{FIXED_BITS, KINDS, LeafShape, TableLeaf, columns_of, leaves_of};

use crate::{BoundDesign, BoundUnit, Cuts, LeafCircuit};

/// The levels in a row of the sequencer's table of waits.
pub const WAIT_LEVELS: u8 = 16;

/// The tables and the sizes from which its blocks follow.
#[derive(Debug, Clone)]
pub struct ListCore {
    /// The leaves of an adaptive frame's first pass, and those of the list's.
    pub first_pass: Option<Vec<TableLeaf>>,
    pub list_pass: Vec<TableLeaf>,
    /// What the circuits of each pass must be able to decode.
    pub first_shapes: Vec<LeafShape>,
    pub list_shapes: Vec<LeafShape>,
    /// The bits of a leaf's number, of its `forced_by`, and of a path's syndrome if it has one.
    pub index_bits: u32,
    pub forced_bits: u32,
    pub check_bits: Option<u32>,
}

/// Where a list's leaf has its registers.
#[derive(Debug, Clone, Copy)]
pub struct LeafCuts {
    pub tree: u32,
    /// On the totals, and between a metric's penalty and the subtraction of the least.
    pub totals: u32,
    pub least: u32,
}

/// Where a split has its registers: on the copies' metrics, the comparisons, and the choices.
#[derive(Debug, Clone, Copy)]
pub struct SplitCuts {
    pub add: u32,
    pub compare: u32,
    pub choice: u32,
}

impl ListCore {
    /// That of a design with a list, whether or not every key has a circuit.
    pub fn of(design: &BoundDesign<'_>) -> Option<Self> {
        let list = design.graph.list()?;
        if design.takes_nr_frames() {
            return Some(Self::for_any_code(design.graph.algorithm()));
        }
        let first_pass = design.graph.fallback().map(|_| leaves_of(design.graph));
        let list_pass = leaves_of(list);
        let shapes = |leaves: &[TableLeaf]| leaves.iter().map(|leaf| leaf.shape).collect();
        let most_leaves = list_pass.len().max(first_pass.as_ref().map_or(0, Vec::len));
        let highest_forced = list_pass.iter().filter_map(|leaf| leaf.forced_by).max();
        Some(Self {
            first_shapes: first_pass.as_deref().map(shapes).unwrap_or_default(),
            list_shapes: shapes(&list_pass),
            index_bits: most_leaves.next_power_of_two().ilog2().max(1),
            forced_bits: highest_forced.map_or(1, |bit| (bit + 1).ilog2() + 1),
            check_bits: list.word_checks().first().map(|check| check.bits),
            first_pass,
            list_pass,
        })
    }

    /// Each pass that it has, with its number in the tables' addresses.
    pub fn passes(&self) -> impl Iterator<Item = (usize, &[TableLeaf])> {
        let passes = [self.first_pass.as_deref(), Some(&self.list_pass[..])];
        passes.into_iter().enumerate().filter_map(|(number, leaves)| Some((number, leaves?)))
    }

    /// The leaves of the list that go through a tree.
    pub fn folded(&self) -> impl Iterator<Item = (LeafShape, Operation)> {
        through_trees(&self.list_shapes)
    }

    /// The trees have the registers of the quickest leaf, and a slower one waits.
    pub fn leaf_cuts(&self, unit: &BoundUnit<'_>) -> LeafCuts {
        let stages = self.folded().map(|(shape, operation)| unit.stages(operation, shape.level));
        let stages = stages.min().unwrap_or(0);
        let (totals, least) = (u32::from(stages >= 1), u32::from(stages >= 3));
        LeafCuts { tree: stages - totals - least, totals, least }
    }

    /// The leaf circuit of a first pass, if it needs one.
    pub fn first_leaves(&self, unit: &BoundUnit<'_>) -> Option<LeafCircuit> {
        let leaves = || through_trees(&self.first_shapes);
        let stages =
            leaves().map(|(shape, operation)| unit.stages(operation, shape.level)).min()?;
        let mut operations: Vec<_> = leaves().map(|(_, operation)| operation).collect();
        operations.sort();
        operations.dedup();
        let largest = leaves().map(|(shape, _)| shape.level).max()?;
        Some(LeafCircuit {
            operations,
            levels: leaves().map(|(shape, _)| shape.level).collect(),
            lanes: unit.leaf_lanes.min(1 << largest),
            cuts: Cuts::of_leaf(stages),
            small: None,
        })
    }
}

fn through_trees(shapes: &[LeafShape]) -> impl Iterator<Item = (LeafShape, Operation)> {
    let timed = shapes.iter().filter_map(|&shape| Some((shape, shape.timed_as()?)));
    timed.filter(|(_, operation)| *operation != Operation::R1)
}

/// A split of one cycle has none. The first goes behind the comparators, unless copying has a cycle.
pub fn split_cuts(design: &BoundDesign<'_>) -> SplitCuts {
    let keys = design.hardware.paths;
    let (compare, add) = (u32::from(keys.sort_cycles >= 2), u32::from(keys.sort_cycles >= 3));
    SplitCuts { add, compare, choice: keys.sort_cycles + keys.copy_cycles - 1 - compare - add }
}

/// The cycles after an operation's last beat, as `specsc_list_sequencer` has them.
pub fn waits(design: &BoundDesign<'_>) -> Vec<u32> {
    let (unit, top) = (&design.main, design.top_level());
    let row = |wait: &dyn Fn(u8) -> u32| -> Vec<u32> {
        (0..WAIT_LEVELS)
            .map(|level| if (1..=top).contains(&level) { wait(level) } else { 0 })
            .collect()
    };
    let whole = |operation: Operation, level: u8| {
        let cost = unit.cost(operation, level);
        cost.latency - cost.beats
    };
    // The reader's first beat needs the first of the result's second half.
    let chained = |operation: Operation, level: u8| match unit.keys.chaining {
        true => (whole(operation, level) + unit.beats_at(level) / 2 + 1)
            .saturating_sub(unit.beats_at(level)),
        false => whole(operation, level),
    };
    let leaves = KINDS.map(|kind| if kind == Leaf::R0 { Operation::Rep } else { kind.into() });
    let feeds = [Operation::F, Operation::G];
    let mut rows: Vec<Vec<u32>> = Vec::new();
    rows.extend(
        leaves.into_iter().chain(feeds).map(|operation| row(&|level| whole(operation, level))),
    );
    rows.extend(feeds.map(|operation| row(&|level| chained(operation, level))));
    rows.push(row(&|level| whole(Operation::Crc, level)));
    rows.concat()
}

/// The cycles in which the last leaf of a pass goes into the CRCs, and the best path is chosen.
pub fn closing_cycles(design: &BoundDesign<'_>, last_leaf_level: u8) -> u32 {
    let beats = (1u64 << last_leaf_level).div_ceil(design.main.built_pes);
    beats as u32 + closing_wait(design)
}

/// Those of them that follow the last beat.
pub fn closing_wait(design: &BoundDesign<'_>) -> u32 {
    design.main.read_cycles + 1
}

impl BoundDesign<'_> {
    /// The cycles from the end of a frame until its word starts to leave the core. An adaptive
    /// schedule has them only in the few frames that need the list, and they are left out there.
    pub(crate) fn list_closing_cycles(&self) -> u32 {
        let mut leaves = self.graph.tree().nodes().iter();
        let last =
            leaves.next_back().filter(|_| self.graph.paths() > 1 && self.hardware.ram.is_some());
        last.map_or(0, |leaf| closing_cycles(self, leaf.level))
    }
}
