//! What a unit of the reference core keeps for one frame.

use super::unit::Unit;
use crate::Workload;
use crate::blocks::block::Block;
use crate::blocks::{names, unbuilt};
use crate::inventory::{Bank, Element, Part, Store};

impl Unit<'_> {
    /// A bank of LLRs for each level below its largest inner node, the word in hand, a left sibling's
    /// word for each level, and its place in the program. `ports` gives the read ports of each level.
    pub fn frame_state(self, work: &Workload, ports: impl Fn(u8) -> f64) -> [Block; 3] {
        let (inner, precision) =
            (work.inner.highest().unwrap_or(0), self.design.hardware.precision());
        let readable_bit = Element::MemoryBit * 1.0 + Element::ReadPortBit;
        let mut llrs = Block::new(Part::Memory).named(names::LLR_MEMORY);
        for level in 1..inner {
            let width = u64::from(precision.inner_bits(level));
            let bits = unbuilt::results_of_a_pe(self.timing) * (width << level);
            let words = (1 << level) / self.timing.pes_at(level + 1);
            llrs = llrs.bank(
                Store::Llr,
                Bank::of_flip_flops("LLRs of one level", bits, words, ports(level)),
            );
        }
        let (word, lefts) = (1 << work.top, (1 << inner) - 1);
        let mut sums = Block::new(Part::Memory)
            .named(names::PARTIAL_SUMS)
            .keeping(Store::PartialSums, word + lefts)
            .state(word + lefts)
            .logic(word, Element::WordBit)
            .logic(lefts, readable_bit);
        // The Verilog has these for every level below its largest node, even if that is a leaf.
        for level in inner..work.top {
            let llr_bits = if level > 0 { self.bits << level } else { 0 };
            llrs = llrs.state(llr_bits).logic(llr_bits, readable_bit);
            sums = sums.state(1 << level).logic(1 << level, readable_bit);
        }
        [
            llrs,
            sums,
            Block::new(Part::Control).named(names::SEQUENCER).logic(1, Element::Controller),
        ]
    }
}
