//! What each frame has to itself: its sequencer, its signs and its partial sums.

use super::{Modules, in_logic};
use crate::inventory::{Element, Part, Ram, Store};

/// An instruction's fields that do not grow with the code.
const INSTRUCTION_BITS: u64 = 45;
/// How a word climbs, decoded.
const PLAN_BITS_A_LEVEL: u64 = 5;

impl Modules<'_> {
    pub(super) fn frame(&mut self) {
        self.sequencer();
        self.signs();
        self.climb();
        self.sums();
    }

    fn is_main(&self) -> bool {
        std::ptr::eq(self.own, &self.core.main)
    }

    fn sequencer(&mut self) {
        let top = u64::from(self.top);
        self.add(Part::Control, top, Element::Sequencer);
        match self.circuits.design.hardware.programmable {
            Some(store) => {
                self.ram(Store::Program, store.instructions.into(), INSTRUCTION_BITS + 2 * top)
            }
            None => {
                let shape = Ram::new(self.own.program.len() as u64 + 1, INSTRUCTION_BITS + 2 * top);
                self.table(
                    shape,
                    Element::Instruction * in_logic(shape.words),
                    self.own.has_long_program(),
                );
            }
        }
    }

    fn signs(&mut self) {
        let (own, core, is_main) = (self.own, self.core, self.is_main());
        let part = if core.exits.count() > 0 { Part::Exits } else { Part::Memory };
        for level in 0..=own.climb_level {
            let is_parent = level > 0 && core.early.contains(level - 1);
            let is_checked = is_main
                && (core.exits.contains(level) || core.branches.contains(level) || is_parent);
            let has_signs = is_checked || own.signed.contains(level);
            let kept = (u64::from(has_signs) + u64::from(is_checked)) << level;
            self.circuits.bill.keep(Store::PartialSums, kept);
            self.add(part, kept, Element::MemoryBit);
            self.add(part, u64::from(is_checked) << level, Element::SelectBit);
            if is_main && core.early.contains(level) {
                // Less, equal or greater, for each pair that `f` has compared.
                self.circuits.bill.keep(Store::Candidate, 2 << level);
                self.add(part, 2 << level, Element::MemoryBit);
                self.add(part, 1 << level, Element::PredictionBit);
            } else if !is_main && has_signs && core.branches.contains(level) {
                self.add(Part::Memory, 2 << level, Element::SelectBit);
            }
        }
    }

    fn climb(&mut self) {
        let (own, level) = (self.own, self.own.climb_level);
        self.circuits.store(Store::PartialSums, (2 << level) - 1, Element::MemoryBit);
        self.add(Part::Memory, 1 << level, Element::ClimbBit);
        let signed = own.signed.iter().filter(|&it| it <= level).map(|it| 1 << it).sum();
        self.add(Part::Memory, signed, Element::GateBit);
        let plan = PLAN_BITS_A_LEVEL * u64::from(level + 1);
        let decoders = 1 + u64::from(self.is_main() && self.core.has_checks());
        self.add(Part::Memory, 3 * plan * decoders, Element::SelectBit);
        self.registers(plan, (self.read_cycles() > 0).into());
    }

    fn sums(&mut self) {
        let (own, pes) = (self.own, self.own.pes);
        self.add(Part::Memory, (1 << own.climb_level) + pes, Element::SelectBit);
        let wide_levels = if self.is_main() { own.climb_level..self.top } else { 0..0 };
        self.registers(2 * wide_levels.len() as u64 + 4, self.read_cycles());
        if wide_levels.is_empty() {
            return;
        }
        if let Some(level) = own.wide_leaf_level(self.top) {
            self.store(Store::PartialSums, (2 << level) / pes, pes);
            self.add(Part::Memory, pes, Element::SelectBit);
        }
        for level in wide_levels {
            self.store(Store::PartialSums, (1 << level) / pes, pes);
            self.add(Part::Memory, pes, Element::GateBit);
            self.add(Part::Memory, pes, Element::SelectBit);
        }
        self.registers(pes, (self.read_cycles() > 1).into());
    }
}
