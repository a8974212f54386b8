//! What the blocks of one pipelined decoder have in common.

use specsc_arch::{Fabric, Prices};

use crate::blocks::formulas::{delay_scale, index_bits};
use crate::core::format::InstructionFormat;
use crate::inventory::Terms;
use crate::{BoundDesign, BoundUnit, Core, CoreUnit};

/// A leaf's tree folds its inputs into so many groups, by position.
pub const GROUPS: u64 = 4;
/// The bits of a tree level, and those of a leaf's code.
pub const LEVEL_BITS: u64 = 4;
/// The flip-flops of `specsc_barrier`: its flag, and the count that it waits for.
pub const BARRIER_BITS: u64 = 4;

pub struct Decoder<'a> {
    pub design: &'a BoundDesign<'a>,
    pub core: Core,
    pub format: InstructionFormat,
    pub prices: Prices,
    /// What the memories' Verilog suits.
    pub fabric: Fabric,
    /// The delay that a list adds to each read.
    pub crossbar: Terms,
    /// log2 N, the main unit's PEs, and the bits of an LLR.
    pub levels: u8,
    pub lanes: u64,
    pub llr_bits: u64,
    /// The stage in which a memory gives its data, and that in which the operands arrive.
    pub data_stage: u32,
    pub read_cycles: u32,
    pub beat_bits: u64,
    pub buffer_bits: u64,
}

impl<'a> Decoder<'a> {
    pub fn new(design: &'a BoundDesign<'a>, fabric: Fabric, crossbar: Terms) -> Self {
        let (core, levels, main) = (design.plan_core(), design.top_level(), &design.main);
        let programs =
            std::iter::once(&core.main).chain(&core.branch).flat_map(|unit| &unit.program);
        let longest = programs.map(|instruction| u64::from(instruction.beats)).max().unwrap_or(1);
        // A code that is loaded later can be one leaf.
        let any_leaf = design.hardware.programmable.map_or(0, |_| (1 << levels) / main.leaf_lanes);
        Self {
            design,
            format: InstructionFormat::new(design, &core),
            prices: design.hardware.prices(),
            fabric,
            crossbar,
            levels,
            lanes: main.built_pes,
            llr_bits: design.widths.internal,
            data_stage: main.read_cycles - u32::from(main.read_cycles > 1),
            read_cycles: main.read_cycles,
            beat_bits: index_bits(longest.max(any_leaf).max((1 << levels) / main.built_pes)),
            buffer_bits: index_bits(core.buffers.into()),
            core,
        }
    }

    /// The words of LLRs in a frame, and log2 of that.
    pub fn rows(&self) -> u64 {
        (1 << self.levels) / self.lanes
    }

    pub fn row_bits(&self) -> u64 {
        self.rows().ilog2().into()
    }

    /// The bits of a position in the code, without the two of its group.
    pub fn place_bits(&self) -> u64 {
        self.levels.saturating_sub(2).into()
    }

    /// The width of the LLRs of a node below the root.
    pub fn bits_at(&self, level: u8) -> u64 {
        self.design.hardware.precision().inner_bits(level).into()
    }

    /// The delay of arithmetic on so many bits, relative to that on the stated width.
    pub fn scale_of(&self, bits: u64) -> f64 {
        delay_scale(&self.prices, bits)
    }
}

/// The main unit, or a speculative one.
#[derive(Clone, Copy)]
pub struct Unit<'a> {
    pub decoder: &'a Decoder<'a>,
    pub timing: &'a BoundUnit<'a>,
    pub plan: &'a CoreUnit,
    pub is_main: bool,
    /// Those that share it.
    pub frames: u32,
}

impl<'a> Unit<'a> {
    pub fn main(decoder: &'a Decoder<'a>) -> Self {
        let (design, plan) = (decoder.design, &decoder.core.main);
        Self {
            decoder,
            timing: &design.main,
            plan,
            is_main: true,
            frames: design.control.frames_in_flight,
        }
    }

    pub fn speculative(
        decoder: &'a Decoder<'a>,
        timing: &'a BoundUnit<'a>,
        plan: &'a CoreUnit,
    ) -> Self {
        Self { decoder, timing, plan, is_main: false, frames: 1 }
    }

    pub fn frame_bits(self) -> u64 {
        index_bits(self.frames.into())
    }

    /// The checks that it runs: a speculative unit has none.
    pub fn checks(self) -> Option<&'a Core> {
        Some(&self.decoder.core).filter(|core| self.is_main && core.has_checks())
    }
}

/// An OR of many bits: `specsc_any`.
#[derive(Clone, Copy)]
pub struct WideOr {
    pub width: u64,
    pub stages: u32,
}

impl WideOr {
    /// The bits that are gathered before the first register, which cuts the tree near its middle.
    pub fn chunk(self) -> u64 {
        if self.width > 256 { 64 } else { self.width.min(16) }
    }

    pub fn flip_flops(self) -> u64 {
        self.stages.checked_sub(1).map_or(0, |later| self.width / self.chunk() + u64::from(later))
    }
}
