//! What the frames of a unit share: the LLR memory, the PEs and the leaf circuits.

use specsc_arch::Operation;

use super::Modules;
use crate::inventory::{Element, Part, Store};
use crate::{Circuit, Cuts, LeafCircuit};

/// The fields of a tag that do not grow with the code.
const TAG_BITS: u64 = 24;
/// A level and an operation.
const LEAF_TAG_BITS: u64 = 8;
/// The share of a PE that its sign needs.
const SIGN_SHARE: f64 = 0.35;
const GROUPS: u64 = 4;

/// What a leaf's tree works out.
#[derive(Clone, Copy)]
pub(super) struct Fold {
    pub sums: bool,
    pub minima: bool,
}

impl Fold {
    pub fn of(operations: &[Operation]) -> Self {
        let has = |circuit: Circuit| circuit.operations().iter().any(|it| operations.contains(it));
        Self { sums: has(Circuit::Sum), minima: has(Circuit::Minimum) }
    }

    /// The bits of one value after so many layers.
    fn width(self, bits: u64, layer: u32) -> u64 {
        (u64::from(self.sums) + u64::from(self.minima)) * (bits + u64::from(layer))
    }
}

/// The registers after a tree's input and after each layer, as `specsc_fold` places them.
pub(super) fn fold_cuts(lanes: u64, offered: u64, stages: u32) -> impl Iterator<Item = u32> {
    let (before, layers) = (if 2 * offered > lanes { 2 } else { 1 }, (lanes / GROUPS).ilog2());
    let so_far = move |layer: u32| match layer == layers {
        true => stages,
        false => (before + layer) * (stages + 1) / (before + layers + 1),
    };
    (0..=layers).map(move |layer| so_far(layer) - layer.checked_sub(1).map_or(0, so_far))
}

/// The same for `specsc_merged_leaf`.
pub(super) fn merged_cuts(layers: u32, stages: u32) -> impl Iterator<Item = u32> {
    let so_far = move |layer: u32| match stages == 0 || layer == layers {
        true => stages,
        false => 1 + layer * stages / (layers + 1),
    };
    (0..=layers).map(move |layer| so_far(layer) - layer.checked_sub(1).map_or(0, so_far))
}

/// The PEs' registers: on the operands, behind the adders, and on the results.
pub(super) fn pe_cuts(read_cycles: u32, stages: u32) -> [u32; 3] {
    let on_operands = u32::from(read_cycles == 0 && stages > 0);
    let on_adders = u32::from(stages - on_operands > 1);
    [on_operands, on_adders, stages - on_operands - on_adders]
}

/// The lanes of each half that a tree for nodes up to `level` chooses from.
pub(super) fn offered(pes: u64, level: u8) -> u64 {
    pes.min(1 << level.max(3) >> 1)
}

impl Modules<'_> {
    pub(super) fn datapath(&mut self, frames: u32) {
        let own = self.own;
        let depth = own.paths.iter().map(|&path| own.stages(path)).max().unwrap_or(0);
        let beat_bits = u64::from(self.top).saturating_sub(own.pes.ilog2().into());
        let tag_bits =
            TAG_BITS + 2 * u64::from(own.climb_level) + beat_bits + u64::from(frames.ilog2());
        self.registers(
            tag_bits,
            (self.read_cycles() + depth).saturating_sub(1).max(self.read_cycles()),
        );
        self.registers(u64::from(2 * frames), own.longest_hold);
        if frames > 1 {
            self.add(
                Part::Control,
                u64::from(frames) * (2 * tag_bits + own.pes),
                Element::SelectBit,
            );
        }
        self.operands(frames);
        self.pes();
        own.leaves.iter().for_each(|leaves| self.leaves(leaves));
        own.merged.into_iter().for_each(|(level, cuts)| self.merged_leaf(level, cuts));
    }

    /// The lanes whose results anything reads.
    fn lanes(&self) -> u64 {
        let (own, is_main) = (self.own, std::ptr::eq(self.own, &self.core.main));
        let widest = own.stored.highest().max(own.signed.highest()).unwrap_or(0);
        if is_main { own.pes } else { own.pes.min(1 << widest) }
    }

    fn operands(&mut self, frames: u32) {
        let (own, bits, design) = (self.own, self.bits, self.circuits.design);
        let (word, lane_bits) = (self.lanes() * bits, own.pes.ilog2() as u8);
        let in_registers = own.stored.iter().filter(|&level| level <= own.register_level);
        let register_bits =
            in_registers.map(|level| bits << level).sum::<u64>() * u64::from(frames);
        self.circuits.store(
            Store::Llr,
            register_bits,
            Element::MemoryBit * 1.0 + Element::SelectBit,
        );
        self.add(Part::Memory, 2 * word, Element::SelectBit);

        let highest = own.stored.highest().filter(|&level| level > own.register_level);
        if let Some(level) = highest {
            let rows = (1 << level.saturating_sub(lane_bits))
                + u64::from(lane_bits.saturating_sub(own.register_level));
            let words = rows * u64::from(frames.next_power_of_two());
            (0..2).for_each(|_| self.store(Store::Llr, words, own.pes * bits));
            self.add(Part::Memory, 2 * word, Element::SelectBit);
        }
        let forwards = design.forwards() && own.register_level > 0;
        if forwards || (highest.is_some() && own.register_level < lane_bits) {
            let aligned = own.stored.iter().filter(|&level| level <= lane_bits);
            self.add(Part::Memory, aligned.map(|level| bits << level).sum(), Element::SelectBit);
        }
        self.add(Part::Memory, 4 * word * u64::from(forwards), Element::SelectBit);
        self.registers(2 * word, (self.read_cycles() >= 2).into());
    }

    fn pes(&mut self) {
        let (lanes, bits, core) = (self.lanes(), self.bits, self.core);
        let is_main = std::ptr::eq(self.own, &core.main);
        let flags = u64::from(is_main && core.has_checks())
            + 2 * u64::from(is_main && core.early.count() > 0);
        // Lanes that only the root uses have the channel's width, and in a job those whose LLRs
        // nothing reads give only a sign. The sign costs less than a bit of the magnitude.
        let (stored, channel) =
            (self.own.stored.highest().unwrap_or(0), self.circuits.design.widths.channel);
        let (whole, rest) = match is_main {
            true => (lanes.min(1 << stored >> 1), channel as f64 - 1.0),
            false => (lanes.min(1 << stored & !1), SIGN_SHARE * (bits as f64 - 1.0)),
        };
        let magnitude_bits = (whole * (bits - 1)) as f64 + (lanes - whole) as f64 * rest;
        self.circuits.add(Part::Pes, 1, Element::CorePeBit * (1.2 * magnitude_bits));
        self.add(Part::Pes, lanes * flags, Element::SelectBit);
        let widths = [2 * bits + 1, 3 * bits + 4, bits + flags];
        for (width, stages) in
            widths.into_iter().zip(pe_cuts(self.read_cycles(), self.own.pe_stages))
        {
            self.registers(lanes * width, stages);
        }
    }

    fn fold(&mut self, fold: Fold, lanes: u64, offered: u64, stages: u32) {
        let bits = self.bits;
        self.add(
            Part::Leaves,
            2 * offered * bits * u64::from(2 * offered > lanes),
            Element::SelectBit,
        );
        self.add(Part::Leaves, lanes * fold.width(bits, 0), Element::FoldInputBit);
        for (layer, registers) in (0..).zip(fold_cuts(lanes, offered, stages)) {
            if layer > 0 {
                self.fold_layer(fold, (lanes >> layer) * (bits + u64::from(layer) - 1));
            }
            self.registers((lanes >> layer) * fold.width(bits, layer), registers);
        }
        self.registers(LEAF_TAG_BITS, stages);
    }

    fn fold_layer(&mut self, fold: Fold, bits: u64) {
        self.add(Part::Leaves, bits * u64::from(fold.sums), Element::FoldSumBit);
        self.add(Part::Leaves, bits * u64::from(fold.minima), Element::FoldMinimumBit);
    }

    fn leaves(&mut self, circuit: &LeafCircuit) {
        let (level, fold) = (circuit.levels.highest().unwrap_or(0), Fold::of(&circuit.operations));
        let layers = u32::from(level.max(3) - 2);
        let (key_bits, totals) =
            (self.bits + u64::from(layers), GROUPS * fold.width(self.bits, layers));
        self.fold(fold, circuit.lanes, offered(self.own.pes, level), circuit.cuts.tree);
        if let Some((_, stages)) = circuit.small {
            self.fold(fold, circuit.small_lanes(), circuit.small_lanes() / 2, stages);
            self.add(Part::Leaves, 2 * totals, Element::SelectBit);
        }
        let has_beats = 1 << level > circuit.lanes;
        if has_beats {
            self.fold_layer(fold, GROUPS * key_bits);
            self.add(Part::Leaves, 2 * totals, Element::SelectBit);
        }
        if has_beats || circuit.cuts.end > 0 {
            self.circuits.bill.register_bits += totals;
            self.add(Part::Leaves, totals, Element::RegisterBit);
        }
        // Adders and comparators, of which the first in each pair includes the second's.
        let has = |operation| u64::from(circuit.operations.contains(&operation));
        let of_sums =
            (3 * has(Operation::Rep)).max(2 * has(Operation::Rep2)) + 12 * has(Operation::Pcr);
        let of_minima =
            (6 * has(Operation::Spc)).max(2 * has(Operation::Spc2)) + 9 * has(Operation::Rpc);
        self.add(Part::Leaves, of_sums * key_bits, Element::SumChoiceBit);
        self.add(Part::Leaves, of_minima * key_bits, Element::MinimumChoiceBit);
        let flips = GROUPS * (1 + u64::from(layers * u32::from(fold.minima)));
        self.registers(flips, circuit.cuts.end.saturating_sub(1));
    }

    /// The comparator tree of `tree_parity`.
    pub(super) fn search(&mut self) {
        if let Some(circuit) = self.core.search_circuit() {
            self.leaves(&circuit);
            // The marks of a tie.
            self.add(Part::Leaves, circuit.lanes * self.bits / 2, Element::FoldMinimumBit);
        }
    }

    fn merged_leaf(&mut self, level: u8, cuts: Cuts) {
        let (lanes, fold) = (self.own.pes.min(1 << level), Fold { sums: false, minima: true });
        self.add(Part::Leaves, lanes * self.bits, Element::SelectBit);
        for (layer, registers) in (0..).zip(merged_cuts(lanes.ilog2(), cuts.tree)) {
            let bits = (lanes >> layer) * fold.width(self.bits, layer);
            self.fold_layer(fold, bits * u64::from(layer > 0));
            self.registers(bits, registers);
        }
        let total = self.bits + u64::from(level);
        self.fold_layer(fold, total);
        self.registers(total, 1 + cuts.end);
    }

    /// A job's copies of the second halves that it starts from, and the shifters behind them.
    pub(super) fn branch_llrs(&mut self) {
        let (design, children) = (self.circuits.design, self.core.branches);
        let (wide, narrow, lane_bits) =
            (design.main.built_pes, self.lanes(), design.main.built_pes.ilog2());
        let inner = children.iter().filter(|&level| level < self.top - 1).max();
        let has_root = children.contains(self.top - 1);
        for _ in 0..2 {
            if let Some(level) = inner {
                // Flip-flops that no address reaches are not built.
                let is_built = |&it: &u32| self.read_cycles() > 0 || children.contains(it as u8);
                let rows =
                    ((2 << level) / wide).max(1) + (1..lane_bits).filter(is_built).count() as u64;
                self.store(Store::Llr, rows, wide * self.bits);
            }
            if has_root {
                let rows = u64::from(self.core.buffers) * (1 << self.top) / (2 * wide);
                self.store(Store::Channel, rows, wide * design.widths.channel);
            }
            let shifted: u64 = (0..lane_bits).map(|bit| wide.min(narrow + (1 << bit) - 1)).sum();
            let chosen = wide * u64::from(has_root && inner.is_some());
            self.add(Part::Memory, 2 * (shifted + chosen) * self.bits, Element::SelectBit);
        }
    }
}
