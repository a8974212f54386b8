//! One frame's exits and tests.

use specsc_arch::{Operation, Verify};

use super::{Modules, in_logic};
use crate::inventory::{Element, Part, Store};

/// The registers of a codeword check: after an early check's prediction, before the transform, and
/// in the final OR.
pub(super) fn exit_cuts(is_early: bool, stages: u32) -> [u32; 3] {
    let prediction = u32::from(is_early && stages > 0);
    [prediction, (stages > prediction + 1).into(), (stages > prediction).into()]
}

impl Modules<'_> {
    /// `units` speculative units feed the tests.
    pub(super) fn checks(&mut self, units: u32) {
        let (design, core) = (self.circuits.design, self.core);
        let mut nodes: Vec<_> = design.checks.iter().map(|it| (it.word_level, it.node)).collect();
        nodes.sort_unstable();
        nodes.dedup();
        for of_level in nodes.chunk_by(|a, b| a.0 == b.0) {
            let (level, count) = (of_level[0].0, of_level.len() as u64);
            let has_exit = core.exits.contains(level);
            let entries = has_exit || core.branches.contains(level);
            self.circuits.add(Part::Exits, entries.into(), Element::NodeEntry * in_logic(count));
            self.circuits.add(
                Part::Exits,
                u64::from(has_exit) << level,
                Element::FrozenBit * in_logic(count),
            );
        }
        core.exits.iter().for_each(|level| self.exit(level));
        core.branches.iter().for_each(|level| self.test(level, units));
        crate::inventory::early::chains_and_zeros(&mut self.circuits, &design.needs());
    }

    fn exit(&mut self, level: u8) {
        let (unit, core) = (self.circuits.unit, self.core);
        let (lanes, stages) = (unit.lanes_at(level), unit.stages(Operation::Syndrome, level));
        self.add(Part::Exits, 1, Element::ExitControl);
        self.add(Part::Exits, lanes * u64::from(lanes.ilog2() + 1) / 2, Element::TransformXor);
        self.add(Part::Exits, (1 << level) - lanes, Element::GateBit);
        let [_, gathered, _] = exit_cuts(core.early.contains(level), stages);
        self.registers(lanes, gathered);
        self.registers(3, stages + self.circuits.design.control.commit_cycles);
        if core.parities.contains(level) {
            let flips = 4 * u64::from(level.max(2) - 1);
            self.circuits.bill.keep(Store::Candidate, flips);
            self.add(Part::Exits, 1, Element::ExitControl);
            self.add(Part::Exits, flips, Element::MemoryBit);
            self.add(Part::Exits, lanes, Element::GateBit);
        }
    }

    fn test(&mut self, level: u8, units: u32) {
        self.circuits.bill.keep(Store::Candidate, 1 << level);
        self.add(Part::Tests, 1, Element::ExitControl);
        self.add(Part::Tests, 1 << level, Element::MemoryBit);
        self.add(Part::Tests, u64::from(units) << level, Element::SelectBit);
        self.add(Part::Tests, 1 << level, Element::GateBit);
        // The other tests have no circuit here. They would need the magnitudes of `g` at hand.
        if matches!(
            self.circuits.design.graph.algorithm().test(),
            Some(Verify::Margin | Verify::Distance)
        ) {
            self.circuits.test(level);
            self.circuits.store(Store::Candidate, (self.bits - 1) << level, Element::MemoryBit);
        }
    }
}
