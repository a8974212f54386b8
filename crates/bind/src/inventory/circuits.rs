//! The size of each circuit.

use specsc_arch::{Leaf, Merge, Operation, Verify};
use specsc_compiler::{Check, CheckKind};

use super::cuts::{READ_LAYERS, cuts, split_leaf, split_margin};
use super::{Bank, Bill, Element, Part, Store, Terms};
use crate::{BoundDesign, BoundUnit, Circuit, Workload};

/// The trees of `margin` end in accumulators and a multiplier as large as this many more inputs.
const MARGIN_DECISION_INPUTS: u64 = 3;

/// The counters and flags of a `parity` search.
const SEARCH_CONTROL_BITS: u64 = 8;

/// The XORs of a codeword check that looks at `lanes` of `size` bits a beat.
fn check_xors(size: u64, lanes: u64) -> u64 {
    size + lanes / 2 * u64::from(lanes.ilog2())
}

/// One bit of a PE on LLRs of so many bits. Narrow ones are far simpler, bit for bit.
pub(super) fn pe_bit(bits: u64) -> Terms {
    Element::PeBit * (1.6 - 3.6 / bits as f64).max(0.4)
}

/// One input bit of a leaf circuit's tree.
pub(super) fn tree_element(circuit: Circuit) -> Option<Element> {
    match circuit {
        Circuit::Sum => Some(Element::SumTreeBit),
        Circuit::Minimum => Some(Element::MinimumTreeBit),
        Circuit::Pes | Circuit::Bits => None,
    }
}

impl BoundDesign<'_> {
    /// The gates that one check uses once. A search is counted as PE work.
    pub fn check_activity(&self, check: &Check) -> Terms {
        let size = self.graph.tree()[check.node].size() as u64;
        let transform = |size: u64| Element::CheckXor * check_xors(size, size) as f64;
        let child = size / 2;
        match check.kind {
            CheckKind::Syndrome | CheckKind::Parity => transform(size),
            CheckKind::Verify(Verify::Crc) => transform(child),
            CheckKind::Verify(Verify::Ideal) => Terms::ZERO,
            CheckKind::Verify(Verify::Sign) => Element::SignTestBit * child as f64,
            CheckKind::Verify(Verify::Margin | Verify::Distance) => {
                Element::MarginBit * (child * self.widths.internal) as f64
            }
        }
    }
}

/// Adds circuits of one unit to a bill.
pub(super) struct Circuits<'a> {
    pub design: &'a BoundDesign<'a>,
    pub unit: &'a BoundUnit<'a>,
    pub bill: Bill,
}

impl<'a> Circuits<'a> {
    pub fn new(design: &'a BoundDesign<'a>, unit: &'a BoundUnit<'a>) -> Self {
        Self { design, unit, bill: Bill::default() }
    }

    pub fn add(&mut self, part: Part, count: u64, each: impl Into<Terms>) {
        self.bill.add(part, each.into() * count as f64);
    }

    pub fn registers(&mut self, bits: u64, stages: u32) {
        let bits = bits * u64::from(stages);
        self.bill.register_bits += bits;
        self.add(Part::PipelineRegisters, bits, Element::RegisterBit);
    }

    pub fn store(&mut self, store: Store, bits: u64, each: impl Into<Terms>) {
        self.bill.keep(store, bits);
        self.add(Part::Memory, bits, each);
    }

    pub fn bank(&mut self, store: Store, bits: u64, words: u64, read_ports: f64) {
        self.bill.keep(store, bits);
        self.bill.banks.push(Bank { bits, words, read_ports });
    }

    /// Registers on the operands first, then on the results.
    pub fn pe_array(&mut self, work: &Workload) {
        let Some(level) = work.inner.highest() else { return };
        self.pes_for_level(work, level);
    }

    /// [`Circuits::pe_array`], as wide as a node of this level.
    pub fn pes_for_level(&mut self, work: &Workload, level: u8) {
        let stages = self.unit.registers(Circuit::Pes, work);
        let bits = self.unit.pes_at(level) * self.design.widths.internal;
        let results = self.results_stored();
        // Of a PE's three units (minimum, adder, sign logic), look-ahead doubles the adder.
        let size = if results > 1 { 4.0 / 3.0 } else { 1.0 };
        self.add(Part::Pes, bits, pe_bit(self.design.widths.internal) * size);
        self.registers(2 * bits, stages.min(1));
        self.registers(results * bits, stages.saturating_sub(1));
        self.registers(self.beat_control_bits(level), stages);
    }

    /// What travels with a beat of a node of this level: its index, and two flags.
    pub fn beat_control_bits(&self, level: u8) -> u64 {
        2 + u64::from(self.unit.beats_at(level).ilog2())
    }

    /// The LLRs that one PE operation leaves: with look-ahead, `f` and both results of `g`.
    pub fn results_stored(&self) -> u64 {
        if self.unit.keys.merges(Merge::LookAhead) { 3 } else { 1 }
    }

    /// The logic of merged operations, beyond the PEs and leaves that they chain.
    pub fn merges(&mut self) {
        let (bits, unit) = (self.design.widths.internal, self.unit.keys);
        let pes = [Merge::TwoBit, Merge::Overlap].into_iter().filter(|&it| unit.merges(it)).count();
        self.add(Part::Pes, pes as u64 * bits, Element::PeBit);
        if unit.merges(Merge::RepSpc) && self.design.graph.algorithm().leaves.contains(&Leaf::Spc) {
            // Four PEs, a REP, and an SPC for each of the REP's two answers.
            let each = Element::MinimumTreeBit * 2.0 + Element::SumTreeBit + Element::PeBit;
            self.add(Part::Leaves, 4 * bits, each);
        }
    }

    /// Each leaf circuit that `work` uses: a tree over `inputs` values, then an accumulator for each
    /// of four groups, then the decision.
    pub fn leaves(&mut self, work: &Workload, inputs: u64) {
        let bits = self.design.widths.internal;
        for &circuit in Circuit::TREES {
            let is_used = work.on(circuit).next().is_some();
            let Some(tree) = tree_element(circuit).filter(|_| is_used) else { continue };
            let result_bits = bits + u64::from(work.leaf_level()) - 1;
            self.add(Part::Leaves, inputs * bits, tree);
            self.add(Part::Leaves, 4 * result_bits, Element::DecisionBit);
            if work.has_wide_decision(circuit) {
                let compared = if circuit == Circuit::Sum { result_bits } else { bits };
                self.add(Part::Leaves, compared, Element::WideDecisionBit);
            }
            let (in_tree, after) = split_leaf(self.unit.registers(circuit, work));
            self.tree_registers(inputs, 4, bits, in_tree);
            self.registers(result_bits, after);
            // The comparator tree's beats carry their index, and the parities of the four groups.
            let carried =
                if circuit == Circuit::Sum { 2 } else { 4 + self.beat_control_bits(work.top) };
            self.registers(carried, in_tree);
        }
    }

    /// Each layer halves the values, down to `outputs`, and widens them by a bit.
    fn tree_registers(&mut self, inputs: u64, outputs: u64, bits: u64, stages: u32) {
        let layers = (inputs / outputs).max(1).ilog2();
        for (layer, registers) in (0..).zip(cuts(READ_LAYERS, layers, stages)) {
            self.registers((inputs >> layer) * (bits + layer), registers);
        }
    }

    /// The beat counter of a check at this level, and its flag.
    fn counter(&mut self, part: Part, level: u8) {
        self.add(part, 1 + 2 * u64::from(self.unit.beats_at(level).ilog2()), Element::CounterBit);
    }

    /// The test of a candidate at one level.
    pub fn test(&mut self, level: u8) {
        let Self { design, unit, .. } = *self;
        let (size, lanes, bits) = (1 << level, unit.lanes_at(level), design.widths.internal);
        let stages = unit.stages(Operation::Verify, level);
        let test = design.graph.algorithm().test().unwrap_or(Verify::Sign);
        if matches!(test, Verify::Ideal | Verify::Crc) {
            return;
        }
        self.add(Part::Tests, size, Element::SignTestBit);
        self.counter(Part::Tests, level);
        if test == Verify::Sign {
            return self.registers(2, stages);
        }
        self.add(Part::Tests, (size - lanes) * bits, Element::ReadPortBit);
        self.add(Part::Tests, (lanes + MARGIN_DECISION_INPUTS) * bits, Element::MarginBit);
        // An adder tree and a minimum tree.
        self.tree_registers(lanes, 1, 2 * bits, split_margin(stages).0);
        if test == Verify::Distance {
            // A bitonic sorter; each exchange gives a minimum and a maximum.
            let depth = u64::from(lanes.ilog2());
            let exchanges = lanes * depth * (depth + 1) / 4;
            self.add(Part::Tests, 2 * exchanges * bits, Element::MinimumTreeBit);
        }
    }

    /// Transforms a word back, and looks for a frozen bit that is set.
    pub fn codeword_check(&mut self, level: u8) {
        let lanes = self.unit.lanes_at(level);
        let stages = self.unit.stages(Operation::Syndrome, level);
        self.add(Part::Exits, check_xors(1 << level, lanes), Element::CheckXor);
        self.counter(Part::Exits, level);
        self.registers(lanes, u32::from(stages > 1));
        self.registers(2, stages);
    }

    /// The `parity` exit for nodes up to this level: a search, its word, and a codeword check.
    pub fn parity(&mut self, level: u8) {
        let Self { design, unit, .. } = *self;
        let (size, pes) = (1 << level, unit.pes_at(level));
        // A lane keeps its weakest magnitude, the beat that had it, a parity and a tie.
        let beat_bits = u64::from(u32::from(level) - pes.ilog2());
        let state = design.widths.internal + 1;
        self.add(Part::Exits, pes * (state + beat_bits), Element::ParityBit);
        self.bill.keep(Store::Candidate, size);
        self.add(Part::Exits, size, Element::WordBit);
        self.codeword_check(level);
        // It serves nodes of any level and place, so it looks up their frozen bits.
        self.add(Part::Exits, 1 << design.top_level(), Element::CheckXor);
        self.add(Part::Exits, SEARCH_CONTROL_BITS, Element::CounterBit);
        // The lanes' state is the first stage.
        let in_tree = unit.stages(Operation::Parity, level).saturating_sub(1);
        self.registers(pes * (beat_bits + 2), in_tree);
        for (layer, registers) in cuts(0, pes.ilog2(), in_tree).enumerate() {
            self.registers((pes >> layer) * state, registers);
        }
    }

    /// Transforms a candidate back, and runs a beat of its bits through the CRC.
    pub fn crc(&mut self, level: u8, check_bits: u64) {
        let lanes = self.unit.lanes_at(level);
        let xors = check_xors(1 << level, lanes) + lanes * check_bits / 2;
        self.add(Part::Tests, xors, Element::CheckXor);
        self.registers(check_bits, 1 + self.unit.stages(Operation::Crc, level));
    }
}
