//! The circuits of one unit of the core, and where their registers are.

use std::ops::Range;

use specsc_arch::{Leaf, Merge, Operation};
use specsc_compiler::StepKind;

use super::program::{Instruction, Path, addresses, attach_checks, leaf_takes_signs, lower};
use crate::{BoundDesign, BoundUnit, Circuit, Levels};

/// The narrowest tree: four groups, from each half of a node.
const FEWEST_LANES: u64 = 8;
/// An FPGA keeps a program of so many instructions in block RAM. A shorter one is quicker as logic.
const LONG_PROGRAM: usize = 512;

/// The registers within a tree, and those at its end: on its accumulator, then after its decision.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cuts {
    pub tree: u32,
    pub end: u32,
}

/// The trees of every leaf but R0 and R1.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LeafCircuit {
    pub operations: Vec<Operation>,
    pub levels: Levels,
    pub lanes: u64,
    pub cuts: Cuts,
    /// If small leaves have fewer stages: the level up to which they do, and their tree's registers.
    pub small: Option<(u8, u32)>,
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CoreUnit {
    pub pes: u64,
    pub program: Vec<Instruction>,
    /// The levels whose LLRs it writes and reads again; up to `register_level`, in registers.
    pub stored: Levels,
    pub register_level: u8,
    /// Words up to this level are in registers, and wider ones in RAM.
    pub climb_level: u8,
    /// The levels at which a word is made of signs.
    pub signed: Levels,
    /// Whether a word can be finished in the cycle in which the PEs give its signs.
    pub writes_through: bool,
    pub pe_stages: u32,
    pub bit_stages: u32,
    pub leaves: Option<LeafCircuit>,
    /// The SPC tree of `g-SPC`: the level of its largest leaf, and its registers.
    pub merged: Option<(u8, Cuts)>,
    pub paths: Vec<Path>,
    /// The most cycles for which a result waits, because the model makes it slower than its circuit.
    pub longest_hold: u32,
}

/// An operation at a level, with the leaf that is merged into it.
#[derive(Clone, Copy)]
struct Use {
    operation: Operation,
    level: u8,
    merged: Option<Operation>,
    /// The level of the word that it makes from signs.
    signs: Option<u8>,
}

impl Cuts {
    pub(crate) fn of_leaf(stages: u32) -> Self {
        let end = stages.div_ceil(2).min(2);
        Self { tree: stages - end, end }
    }

    pub fn total(self) -> u32 {
        self.tree + self.end
    }
}

impl LeafCircuit {
    pub fn small_lanes(&self) -> u64 {
        self.small.map_or(0, |(level, _)| FEWEST_LANES.max(1 << level))
    }

    fn of(unit: &BoundUnit<'_>, uses: &[Use], is_shared: bool) -> Option<Self> {
        let leaves = || uses.iter().filter(|it| it.is_tree_leaf());
        let stages = |it: &Use| unit.stages(it.operation, it.level);
        let fewest = leaves().map(stages).min()?;
        let small = leaves().filter(|it| stages(it) == fewest).map(|it| it.level).max()?;
        let wide = leaves().filter(|it| it.level > small).map(stages).min();
        // Two frames' leaves could meet where the two trees do.
        let wide = wide.filter(|_| !is_shared && 1 << small <= unit.leaf_lanes);
        let (levels, quick): (Levels, _) =
            (leaves().map(|it| it.level).collect(), Cuts::of_leaf(fewest));
        let mut operations: Vec<_> = leaves().map(|it| it.operation).collect();
        operations.sort();
        operations.dedup();
        Some(Self {
            operations,
            levels,
            lanes: unit.leaf_lanes.min(1 << levels.highest()?).max(FEWEST_LANES),
            cuts: Cuts { tree: wide.unwrap_or(fewest) - quick.end, end: quick.end },
            small: wide.map(|_| (small, quick.tree)),
        })
    }
}

impl Use {
    fn of(instruction: &Instruction) -> Self {
        let &Instruction { operation, level, merged, finishes, .. } = instruction;
        let signs = finishes.filter(|climb| climb.takes_signs).map(|climb| climb.from);
        Self { operation, level, merged, signs }
    }

    /// The steps that take no beat, because a key without a circuit joins them to a neighbour. They
    /// need their logic all the same.
    fn joined(
        design: &BoundDesign<'_>,
        unit: &BoundUnit<'_>,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Vec<Self> {
        let tree = design.graph.tree();
        let steps = design.steps.iter().zip(&unit.program).enumerate();
        let silent = steps.filter(|&(index, (_, cost))| cost.beats == 0 && is_wanted(index));
        let uses = silent.filter_map(|(_, (step, _))| {
            let (level, is_right) = (tree[step.node].level, tree[step.node].id.is_multiple_of(2));
            let is_built = |merge| is_right && tree[step.node].id > 0 && unit.merges(merge);
            let (operation, signs) = match step.kind {
                StepKind::F => (Operation::F, (level == 1).then_some(0)),
                StepKind::G => (Operation::G, (level == 1).then_some(0)),
                StepKind::Leaf(Leaf::R1) if is_built(Merge::GR1) => return None,
                StepKind::Leaf(Leaf::Spc) if is_built(Merge::GSpc) => return None,
                StepKind::Leaf(leaf) if leaf != Leaf::R0 => {
                    (leaf.into(), leaf_takes_signs(leaf).then_some(level))
                }
                _ => return None,
            };
            Some(Self { operation, level, merged: None, signs })
        });
        uses.collect()
    }

    /// Everything that some code of this length could ask for.
    fn all(design: &BoundDesign<'_>) -> Vec<Self> {
        let (keys, algorithm) = (design.main.keys, design.graph.algorithm());
        let has = |leaf: Leaf, level: u8| {
            let smallest = if matches!(leaf, Leaf::R1 | Leaf::Rep | Leaf::Spc) { 1 } else { 2 };
            let limit = algorithm.leaf_limits.0.get(&leaf.into());
            algorithm.leaves.contains(&leaf)
                && level >= smallest
                && limit.is_none_or(|&limit| 1 << level <= limit)
        };
        let mut uses = Vec::new();
        for level in 1..=design.top_level() {
            let plain = |operation| Self { operation, level, merged: None, signs: None };
            let bit = (level == 1).then_some(0);
            uses.extend([Operation::F, Operation::G].map(|it| Self { signs: bit, ..plain(it) }));
            uses.extend((!keys.fuses(Operation::Combine)).then(|| plain(Operation::Combine)));
            for &leaf in Leaf::ALL.iter().filter(|&&it| it != Leaf::R0 && has(it, level)) {
                let signs = leaf_takes_signs(leaf).then_some(level);
                uses.push(Self { signs, ..plain(leaf.into()) });
            }
            for (merge, leaf) in [(Merge::GR1, Leaf::R1), (Merge::GSpc, Leaf::Spc)] {
                if design.main.merges(merge) && has(leaf, level - 1) {
                    let (merged, signs) = (Some(leaf.into()), Some(level - 1));
                    uses.push(Self { merged, signs, ..plain(Operation::G) });
                }
            }
        }
        uses
    }

    fn is_feed(self) -> bool {
        matches!(self.operation, Operation::F | Operation::G)
    }

    fn is_tree_leaf(self) -> bool {
        Circuit::of(self.operation).is_some_and(|(circuit, _)| Circuit::TREES.contains(&circuit))
    }

    fn merged_stages(self, unit: &BoundUnit<'_>) -> u32 {
        self.merged.map_or(0, |leaf| unit.extra_cycles(leaf, self.level - 1))
    }
}

impl CoreUnit {
    /// `checked` is the highest level whose signs a check needs.
    pub(super) fn main(design: &BoundDesign<'_>, checked: u8) -> Self {
        let (unit, top, hardware) = (&design.main, design.top_level(), design.hardware);
        let mut program = lower(design, unit, |_| true);
        attach_checks(design, &mut program);
        let (uses, has_signed_root) = match hardware.programmable {
            Some(_) => (Use::all(design), false),
            None => {
                let uses: Vec<Use> = program
                    .iter()
                    .map(Use::of)
                    .chain(Use::joined(design, unit, |_| true))
                    .collect();
                let has_signed_root = uses.first().is_some_and(|first| first.signs == Some(top));
                (uses, has_signed_root)
            }
        };
        let keeps_whole_word =
            hardware.ram.is_none() || hardware.ports.is_none() || has_signed_root;
        let climb_level = if keeps_whole_word { top } else { checked };
        let mut main = Self::new(design, unit, unit.built_pes, program, &uses, top, climb_level);
        // Every accepted word is its node's signs, with a few flips at most.
        design.checks.iter().for_each(|check| main.signed.insert(check.word_level));
        main
    }

    pub(crate) fn branch(design: &BoundDesign<'_>, unit: &BoundUnit<'_>) -> Self {
        let mut is_wanted = vec![false; design.steps.len()];
        for check in design.branch_checks() {
            is_wanted[check.finishes.start as usize..check.finishes.end as usize].fill(true);
        }
        let program = lower(design, unit, |step| is_wanted[step as usize]);
        let joined = Use::joined(design, unit, |step| is_wanted[step]);
        let uses: Vec<Use> = program.iter().map(Use::of).chain(joined).collect();
        let top = uses.iter().map(|it| it.level).max().unwrap_or(0);
        // Its largest job could not keep more PEs busy.
        let pes = unit.built_pes.min((1 << top).max(FEWEST_LANES) / 2);
        Self::new(design, unit, pes, program, &uses, top, top)
    }

    fn new(
        design: &BoundDesign<'_>,
        unit: &BoundUnit<'_>,
        built_pes: u64,
        program: Vec<Instruction>,
        uses: &[Use],
        top: u8,
        climb_level: u8,
    ) -> Self {
        let (pes, row_level) = (built_pes as usize, built_pes.ilog2() as u8 + 1);
        let registers = design.hardware.ram.map_or(2 * pes, |ram| ram.register_size(pes));
        let feeds = || uses.iter().filter(|it| it.is_feed());
        let spcs = || uses.iter().filter(|it| it.merged == Some(Operation::Spc));
        let merged = spcs().map(|it| it.merged_stages(unit)).min().map(|stages| {
            let end = u32::from(stages > 2);
            (spcs().map(|it| it.level - 1).max().unwrap_or(1), Cuts { tree: stages - end, end })
        });
        let reads = uses.iter().filter(|it| it.is_feed() || it.is_tree_leaf());
        let mut core = Self {
            pes: built_pes,
            program,
            stored: reads.map(|it| it.level).filter(|&level| level < top).collect(),
            register_level: registers.checked_ilog2().unwrap_or(0) as u8,
            climb_level: climb_level.max(row_level),
            signed: uses.iter().filter_map(|it| it.signs).collect(),
            writes_through: false,
            pe_stages: feeds().map(|it| unit.stages(it.operation, it.level)).min().unwrap_or(0),
            bit_stages: unit.keys.pipeline_depth - 1,
            leaves: LeafCircuit::of(unit, uses, design.control.frames_in_flight > 1),
            merged,
            paths: Vec::new(),
            longest_hold: 0,
        };
        let at_once = |it: &Use| core.stages(core.path_of(*it)) == core.pe_stages;
        core.writes_through = feeds().any(|it| it.signs.is_some() && at_once(it));
        core.longest_hold = uses.iter().map(|&it| core.hold_of(unit, it)).max().unwrap_or(0);
        core.paths = uses.iter().map(|&it| core.path_of(it)).collect();
        core.paths.sort();
        core.paths.dedup();
        core
    }

    /// Whether an FPGA keeps its program in block RAM.
    pub fn has_long_program(&self) -> bool {
        self.program.len() >= LONG_PROGRAM
    }

    pub fn path(&self, instruction: &Instruction) -> Path {
        self.path_of(Use::of(instruction))
    }

    /// The cycles by which the model makes an instruction slower than its path.
    pub fn hold(&self, unit: &BoundUnit<'_>, instruction: &Instruction) -> u32 {
        self.hold_of(unit, Use::of(instruction))
    }

    /// The registers on a path, after the read.
    pub fn stages(&self, path: Path) -> u32 {
        let leaves = self.leaves.as_ref();
        match path {
            Path::Pes => self.pe_stages,
            Path::Merged => self.pe_stages + self.merged.map_or(0, |(_, cuts)| cuts.total()),
            Path::Bits => self.bit_stages,
            Path::Tree => leaves.map_or(0, |it| it.cuts.total()),
            Path::Small => leaves.and_then(|it| Some(it.small?.1 + it.cuts.end)).unwrap_or(0),
        }
    }

    /// The addresses of the instructions for these steps of the design.
    pub fn addresses(&self, steps: &Range<u32>) -> Range<usize> {
        addresses(&self.program, steps)
    }

    /// The level of the largest leaf whose signs are in RAM, if there is one.
    pub fn wide_leaf_level(&self, top: u8) -> Option<u8> {
        self.signed.iter().filter(|&level| level > self.climb_level && level < top).max()
    }

    fn path_of(&self, it: Use) -> Path {
        let small = self.leaves.as_ref().and_then(|leaves| leaves.small);
        match it.merged {
            Some(Operation::Spc) => Path::Merged,
            _ if it.is_feed() => Path::Pes,
            _ if !it.is_tree_leaf() => Path::Bits,
            _ if small.is_some_and(|(level, _)| it.level <= level) => Path::Small,
            _ => Path::Tree,
        }
    }

    fn hold_of(&self, unit: &BoundUnit<'_>, it: Use) -> u32 {
        let modelled = unit.stages(it.operation, it.level) + it.merged_stages(unit);
        modelled.saturating_sub(self.stages(self.path_of(it)))
    }
}
