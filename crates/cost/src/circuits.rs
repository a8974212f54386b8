//! The size of each circuit.

use specsc_arch::{CostTable, Leaf, Merge, Operation, Verify};

use crate::bill::{Bill, Part, Store};
use crate::needs::{SEARCHED, SUMMED};
use crate::pipeline::{Pipeline, READ_LAYERS, cuts, split_leaf, split_margin};

/// The trees of `margin` end in accumulators and a multiplier as large as this many more inputs.
const MARGIN_DECISION_INPUTS: u64 = 3;

/// The XORs of a codeword check that looks at `lanes` of `size` bits a beat.
pub(crate) fn check_xors(size: u64, lanes: u64) -> u64 {
    size + lanes / 2 * u64::from(lanes.ilog2())
}

/// Adds circuits of one unit to a bill.
pub(crate) struct Circuits<'a> {
    pub pipeline: Pipeline<'a>,
    pub table: &'a CostTable,
    pub bill: Bill,
}

impl<'a> Circuits<'a> {
    pub fn new(pipeline: Pipeline<'a>) -> Self {
        Self { pipeline, table: &pipeline.model.cost, bill: Bill::default() }
    }

    pub fn add(&mut self, part: Part, count: u64, gates_each: f64) {
        self.bill.area.add(part, count as f64 * gates_each);
    }

    pub fn registers(&mut self, bits: u64, stages: u32) {
        let bits = bits * u64::from(stages);
        self.bill.register_bits += bits;
        self.add(Part::PipelineRegisters, bits, self.table.register_gates_per_bit);
    }

    pub fn store(&mut self, store: Store, bits: u64, gates_each: f64) {
        self.bill.stored[store as usize] += bits;
        self.add(Part::Memory, bits, gates_each);
    }

    /// A memory of `words` words. A port that reads only half of it is half a port.
    pub fn bank(&mut self, store: Store, bits: u64, words: u64, ports: f64) {
        let table = self.table;
        let gates_each = if table.sram_from_words.is_some_and(|least| words >= least.into()) {
            // Each port has its own copy of what it reads.
            table.sram_gates_per_bit * ports.max(1.0)
        } else {
            table.memory_gates_per_bit + ports * table.read_port_gates_per_bit
        };
        self.store(store, bits, gates_each);
    }

    /// Registers on the operands first, then on the results.
    pub fn pe_array(&mut self, pes: u64, stages: u32) {
        let bits = pes * self.pipeline.bits();
        let results = self.results_stored();
        // Of a PE's three units (minimum, adder, sign logic), look-ahead doubles the adder.
        let size = if results > 1 { 4.0 / 3.0 } else { 1.0 };
        self.add(Part::Pes, bits, size * self.table.pe_gates_per_bit);
        self.registers(2 * bits, stages.min(1));
        self.registers(results * bits, stages.saturating_sub(1));
    }

    /// The LLRs that one PE operation leaves: with look-ahead, `f` and both results of `g`.
    pub fn results_stored(&self) -> u64 {
        if self.pipeline.unit.merges(Merge::LookAhead) { 3 } else { 1 }
    }

    /// The logic of merged operations, beyond the PEs and leaves that they chain.
    pub fn merges(&mut self) {
        let (bits, table) = (self.pipeline.bits(), self.table);
        let unit = self.pipeline.unit;
        let pes = [Merge::TwoBit, Merge::Overlap].into_iter().filter(|&it| unit.merges(it)).count();
        self.add(Part::Pes, pes as u64 * bits, table.pe_gates_per_bit);
        if unit.merges(Merge::RepSpc) && self.pipeline.graph.schedule().leaves.contains(&Leaf::Spc)
        {
            // Four PEs, a REP, and an SPC for each of the REP's two answers.
            let each = table.pe_gates_per_bit
                + table.sum_tree_gates_per_bit
                + 2.0 * table.minimum_tree_gates_per_bit;
            self.add(Part::Leaves, 4 * bits, each);
        }
    }

    /// One circuit for those of `leaves` that are summed, and one for those that are searched.
    /// Each is a tree over `inputs` values, then an accumulator for each of four groups, then a
    /// decision for each kind.
    pub fn leaves(&mut self, leaves: &[(Leaf, u8)], level: u8, inputs: u64) {
        let (bits, table) = (self.pipeline.bits(), self.table);
        let families =
            [(SUMMED, table.sum_tree_gates_per_bit), (SEARCHED, table.minimum_tree_gates_per_bit)];
        for (family, tree_gates) in families {
            let own: Vec<_> = leaves.iter().copied().filter(|it| family.contains(&it.0)).collect();
            let Some(stages) = self.pipeline.leaf_stages(&own).max() else { continue };
            let kinds = family.iter().filter(|&&kind| own.iter().any(|it| it.0 == kind)).count();
            let result_bits = bits + u64::from(level) - 1;
            self.add(Part::Leaves, inputs * bits, tree_gates);
            self.add(Part::Leaves, (3 + kinds as u64) * result_bits, table.decision_gates_per_bit);
            let (in_tree, after) = split_leaf(stages);
            self.tree_registers(inputs, 4, bits, in_tree);
            self.registers(result_bits, after);
        }
    }

    /// Each layer halves the values, down to `outputs`, and widens them by a bit.
    fn tree_registers(&mut self, inputs: u64, outputs: u64, bits: u64, stages: u32) {
        let layers = (inputs / outputs).max(1).ilog2();
        for (layer, registers) in (0..).zip(cuts(READ_LAYERS, layers, stages)) {
            self.registers((inputs >> layer) * (bits + layer), registers);
        }
    }

    /// The test of a candidate at one level.
    pub fn test(&mut self, level: u8) {
        let Self { pipeline, table, .. } = *self;
        let (size, lanes, bits) = (1 << level, pipeline.lanes(level), pipeline.bits());
        let stages = pipeline.stages(Operation::Verify, level);
        let test = pipeline.test();
        if matches!(test, Verify::Ideal | Verify::Crc) {
            return;
        }
        self.add(Part::Tests, size, table.sign_test_gates_per_bit);
        if test == Verify::Sign {
            return self.registers(2, stages);
        }
        self.add(Part::Tests, (size - lanes) * bits, table.read_port_gates_per_bit);
        self.add(Part::Tests, (lanes + MARGIN_DECISION_INPUTS) * bits, table.margin_gates_per_bit);
        // An adder tree and a minimum tree.
        self.tree_registers(lanes, 1, 2 * bits, split_margin(stages).0);
        if test == Verify::Distance {
            // A bitonic sorter; each exchange gives a minimum and a maximum.
            let depth = u64::from(lanes.ilog2());
            let exchanges = lanes * depth * (depth + 1) / 4;
            self.add(Part::Tests, 2 * exchanges * bits, table.minimum_tree_gates_per_bit);
        }
    }

    /// Transforms a word back, and looks for a frozen bit that is set.
    pub fn codeword_check(&mut self, level: u8) {
        let lanes = self.pipeline.lanes(level);
        let stages = self.pipeline.stages(Operation::Syndrome, level);
        self.add(Part::Exits, check_xors(1 << level, lanes), self.table.check_gates_per_xor);
        self.registers(lanes, u32::from(stages > 1));
        self.registers(2, stages);
    }

    /// The `parity` exit for nodes up to this level: a search, its word, and a codeword check.
    pub fn parity(&mut self, level: u8) {
        let Self { pipeline, table, .. } = *self;
        let (size, pes) = (1 << level, pipeline.pes(level));
        // A lane keeps its weakest magnitude, the beat that had it, a parity and a tie.
        let beat_bits = u64::from(u32::from(level) - pes.ilog2());
        let state = pipeline.bits() + 1;
        self.add(Part::Exits, pes * (state + beat_bits), table.parity_gates_per_bit);
        self.bill.stored[Store::Candidate as usize] += size;
        self.add(Part::Exits, size, table.word_gates_per_bit);
        self.codeword_check(level);
        // The lanes' state is the first stage.
        let in_tree = pipeline.stages(Operation::Parity, level).saturating_sub(1);
        self.registers(pes * (beat_bits + 2), in_tree);
        for (layer, registers) in cuts(0, pes.ilog2(), in_tree).enumerate() {
            self.registers((pes >> layer) * state, registers);
        }
    }

    /// Transforms a candidate back, and runs a beat of its bits through the CRC.
    pub fn crc(&mut self, level: u8, check_bits: u64) {
        let lanes = self.pipeline.lanes(level);
        let xors = check_xors(1 << level, lanes) + lanes * check_bits / 2;
        self.add(Part::Tests, xors, self.table.check_gates_per_xor);
        self.registers(check_bits, 1 + self.pipeline.stages(Operation::Crc, level));
    }
}
