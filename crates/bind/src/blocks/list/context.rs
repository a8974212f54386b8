//! What the blocks of one list decoder have in common.

use specsc_arch::{Fabric, Operation};
use specsc_compiler::StepKind;

use crate::blocks::block::Block;
use crate::blocks::formulas::index_bits;
use crate::blocks::path::{LogicPath, levels};
use crate::blocks::pipelined::context::Decoder;
use crate::inventory::{Element, Stage, Terms};
use crate::list_core::{FIXED_BITS, LeafCuts, LeafShape, ListCore};
use crate::{BoundDesign, Path};

pub struct List<'a> {
    /// What it shares with an SC decoder: its ports, its PEs, and how its memories are built.
    pub decoder: Decoder<'a>,
    pub core: ListCore,
    pub frame: FrameWork,
    pub cuts: LeafCuts,
    pub paths: u64,
    pub path_bits: u64,
    pub metric_bits: u64,
    pub leaf_lanes: u64,
    /// The weakest LLRs that a leaf finds.
    pub weakest: u64,
}

/// What one frame asks of the memories. Its code can be shorter than the circuits allow.
#[derive(Clone, Copy)]
pub struct FrameWork {
    pub positions: u64,
    pub carriers: u64,
    pub leaves: u64,
    /// Of every `f` and `g`.
    pub beats: u64,
}

impl FrameWork {
    pub fn of(design: &BoundDesign<'_>) -> Self {
        let tree = design.graph.tree();
        let feeds =
            design.steps.iter().filter(|step| matches!(step.kind, StepKind::F | StepKind::G));
        Self {
            positions: tree.code().n() as u64,
            carriers: tree.code().k() as u64,
            leaves: tree.nodes().len().div_ceil(2) as u64,
            beats: feeds.map(|step| u64::from(design.main.beats_at(tree[step.node].level))).sum(),
        }
    }
}

impl<'a> List<'a> {
    pub fn new(design: &'a BoundDesign<'a>, frame: FrameWork, fabric: Fabric) -> Self {
        let core = ListCore::of(design).expect("only a list has these blocks");
        let (paths, main) = (u64::from(design.lanes()), &design.main);
        let crossbar = levels(Element::CoreReadLevelNs, index_bits(paths) as f64);
        let mut decoder = Decoder::new(design, fabric, crossbar);
        decoder.beat_bits = index_bits((1 << decoder.levels) / main.built_pes.min(main.leaf_lanes));
        // Its PEs serve every level of both passes, and nothing rides on them.
        let plan = &mut decoder.core.main;
        (plan.pe_stages, plan.writes_through) = (main.keys.pipeline_depth - 1, false);
        plan.paths.push(Path::Pes);
        Self {
            decoder,
            frame,
            cuts: core.leaf_cuts(main),
            paths,
            path_bits: index_bits(paths),
            metric_bits: design.hardware.metric_bits().unwrap_or(u32::BITS).into(),
            leaf_lanes: main.leaf_lanes,
            weakest: core.folded().map(|(shape, _)| shape.weakest()).max().unwrap_or(0).into(),
            core,
        }
    }

    /// The sizes that all its modules take.
    pub fn with_sizes(&self, block: Block) -> Block {
        block
            .parameter("PATHS", self.paths)
            .parameter("LEAF_LANES", self.leaf_lanes)
            .parameter("METRIC_BITS", self.metric_bits)
            .parameter("MASS_BITS", self.mass_bits())
            .parameter("FLIPS", self.flips())
            .parameter("PLACE_BITS", self.place_bits())
            .parameter("INDEX_BITS", self.core.index_bits)
            .parameter("CHECK_BITS", self.check_bits())
            .parameter("FORCED_BITS", self.core.forced_bits)
            .parameter("FETCH_CYCLES", self.decoder.data_stage)
            .parameter("LEAST_STAGES", self.cuts.least)
    }

    /// The registers between the memories and the PEs.
    pub fn operand_stages(&self) -> u32 {
        self.decoder.read_cycles - self.decoder.data_stage
    }

    pub fn check_bits(&self) -> u64 {
        self.core.check_bits.unwrap_or(1).into()
    }

    pub fn flips(&self) -> u64 {
        self.weakest.max(1)
    }

    /// The bits of a word in the table of leaves.
    pub fn leaf_bits(&self) -> u64 {
        u64::from(FIXED_BITS + self.core.forced_bits) + u64::from(self.decoder.levels)
    }

    /// The level of the largest leaf that takes the time of `operation`, if there is one.
    pub fn largest(&self, operation: Operation) -> Option<u8> {
        let timed_so = self.core.folded().filter(|(_, own)| *own == operation);
        timed_so.map(|(shape, _): (LeafShape, _)| shape.level).max()
    }

    fn total_level(&self, operation: Operation) -> u64 {
        u64::from(self.largest(operation).unwrap_or(0)).max(self.leaf_lanes.ilog2().into())
    }

    /// The bits of a sum of a leaf's magnitudes.
    pub fn mass_bits(&self) -> u64 {
        self.decoder.llr_bits - 1 + self.total_level(Operation::Rep)
    }

    /// The bits of a weakest LLR's position.
    pub fn place_bits(&self) -> u64 {
        self.total_level(Operation::Spc)
    }

    /// Crossbars that give each path so many bits of any path.
    pub fn crossbars(&self, bits: u64) -> Terms {
        Element::CrossbarBit * (self.paths * self.paths * bits) as f64
    }

    /// Adds a `specsc_list_inherited` of so many bits for each path.
    pub fn inheriting(&self, block: Block, bits: u64) -> Block {
        block.holding(self.paths * bits).logic(1, self.crossbars(bits))
    }

    /// An addition, and a comparison with its choice, of so many bits.
    pub fn adding(&self, bits: u64) -> Terms {
        Element::FoldSumNs * self.decoder.scale_of(bits)
    }

    pub fn comparing(&self, bits: u64) -> Terms {
        Element::FoldMinimumNs * self.decoder.scale_of(bits)
    }

    pub fn stages(&self, name: &str, path: LogicPath) -> Vec<Stage> {
        self.decoder.stages(name, path)
    }
}
