//! One unit of the reference core, and the delays that its circuits share.

use specsc_arch::{Element, Operation, Prices, Terms};

use crate::blocks::formulas::delay_scale;
use crate::blocks::path::{levels, when};
use crate::{BoundDesign, BoundUnit, Workload};

#[derive(Clone, Copy)]
pub struct Unit<'a> {
    pub design: &'a BoundDesign<'a>,
    pub timing: &'a BoundUnit<'a>,
    pub prices: &'a Prices,
    /// The bits of an LLR, and the delay of arithmetic on them relative to the stated width's.
    pub bits: u64,
    pub scale: f64,
}

impl<'a> Unit<'a> {
    pub fn new(design: &'a BoundDesign<'a>, timing: &'a BoundUnit<'a>, prices: &'a Prices) -> Self {
        let bits = design.widths.internal;
        Self { design, timing, prices, bits, scale: delay_scale(prices, bits) }
    }

    /// A finished word passes every fused `combine` above it in one cycle.
    pub(super) fn climb(self, work: &Workload) -> Terms {
        let is_fused = self.timing.keys.fuses(Operation::Combine);
        when(is_fused, levels(Element::ClimbLevelNs, work.top)) + Element::WordNs
    }

    /// From an address to its instruction.
    pub(super) fn jump(self, work: &Workload) -> Terms {
        let words = work.instructions(self.timing).max(2).next_power_of_two();
        levels(Element::ProgramLevelNs, words.ilog2())
    }

    /// Choosing a unit, if that has no cycle of its own.
    pub(super) fn dispatch(self) -> Terms {
        when(self.design.control.dispatch_cycles == 0, Element::DispatchNs)
    }

    /// What travels with a beat of a node of this level: its index, and two flags.
    pub(super) fn beat_control_bits(self, level: u8) -> u64 {
        2 + u64::from(self.timing.beats_at(level).ilog2())
    }
}
