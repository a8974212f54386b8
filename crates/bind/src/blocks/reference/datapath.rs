//! What the frames of a unit of the reference core share: its PEs, its leaves and its program.

use specsc_arch::{Layout, Operation};

use super::cuts::{READ_LAYERS, cuts, leaf_inputs, split_leaf, tree_register_bits};
use super::unit::Unit;
use crate::blocks::block::Block;
use crate::blocks::formulas::{delay_scale, pe_bit};
use crate::blocks::path::{LogicPath, levels, when};
use crate::blocks::{names, unbuilt};
use crate::inventory::{Element, Part, Stage, Terms};
use crate::{Circuit, Workload};

/// The groups into which a leaf's tree folds its inputs.
const GROUPS: u64 = 4;

impl Unit<'_> {
    /// `start` and `end` are the delays before each of its paths, and after.
    pub fn datapath(self, work: &Workload, start: Terms, end: Terms) -> Vec<Block> {
        let (timing, name) = (self.timing, &self.timing.name);
        let climb = self.climb(work) + end;
        let read = start + levels(Element::ReadLevelNs, work.top) + Element::OperandNs;
        // No depth cuts this loop: a step ends, and its word climbs.
        let stepping = LogicPath::of(start + Element::ControlNs + climb);
        let program = Block::new(Part::Control)
            .named(names::SEQUENCER)
            .logic(work.instructions(timing), Element::ProgramStep)
            .timed(stepping.stages(&format!("{name} sequencer"), Terms::ZERO));

        let (mut pes, mut leaves) = (Block::new(Part::Pes), Block::new(Part::Leaves));
        let mut operands = Block::new(Part::Memory).named(names::LLR_MEMORY);
        if timing.keys.layout == Layout::Tree {
            for own in (1..=work.top).map(|level| (level, work.at(level))) {
                let (level, work) = own;
                leaves = leaves.children(self.leaves(&work, timing.lanes_at(level)));
                pes = pes.children(work.inner.highest().map(|level| self.pes(&work, level)));
            }
        } else {
            operands = operands.logic(timing.lanes_at(work.top) * self.bits, Element::OperandBit);
            leaves = leaves.children(self.leaves(work, leaf_inputs(timing, work.leaf_level())));
            // A unit whose largest node is a leaf has its PEs all the same.
            pes = pes.child(self.pes(work, work.top));
        }
        let stages = timing.registers(Circuit::Pes, work);
        let through_pes = LogicPath::of(read).cut(stages.min(1)).then(Element::PeNs * self.scale);
        let through_pes = through_pes.cut(stages.saturating_sub(1)).then(climb);
        let pe_stages = through_pes.stages(&format!("{name} {}", Circuit::Pes.name()), Terms::ZERO);

        // Hard decisions, and a `combine` that takes time, go through the pipeline too.
        let is_fused = timing.keys.fuses(Operation::Combine);
        let bit_lanes = timing.lanes_at(if is_fused { work.leaf_level() } else { work.top });
        let hard_decisions = Block::new(Part::Memory).named(names::PARTIAL_SUMS).registers(
            bit_lanes + self.beat_control_bits(work.top),
            timing.registers(Circuit::Bits, work),
        );

        let blocks = [
            program,
            operands,
            pes.named(names::PES).timed(pe_stages),
            leaves.named(names::LEAVES).timed(self.leaf_stages(work, read, climb)),
            hard_decisions,
        ];
        blocks.into_iter().chain(unbuilt::in_a_datapath(self, work)).collect()
    }

    /// An array as wide as a node of this level, with registers on the operands and then the results.
    pub fn pes(self, work: &Workload, level: u8) -> Block {
        let stages = self.timing.registers(Circuit::Pes, work);
        let bits = self.timing.pes_at(level) * self.bits;
        Block::new(Part::Pes)
            .logic(bits, pe_bit(self.prices, self.bits))
            .registers(2 * bits, stages.min(1))
            .registers(unbuilt::results_of_a_pe(self.timing) * bits, stages.saturating_sub(1))
            .registers(self.beat_control_bits(level), stages)
    }

    /// Each leaf circuit that `work` uses: a tree over `inputs` values, then an accumulator for each
    /// group, then the decision.
    pub fn leaves(self, work: &Workload, inputs: u64) -> Vec<Block> {
        let result_bits = self.bits + u64::from(work.leaf_level()) - 1;
        let circuit = |circuit: Circuit| {
            let (tree, compared, carried) = match circuit {
                Circuit::Sum => (Element::SumTreeBit, result_bits, 2),
                // Its beats carry their index, and the parities of the groups.
                _ => {
                    (Element::MinimumTreeBit, self.bits, GROUPS + self.beat_control_bits(work.top))
                }
            };
            let (in_tree, after) = split_leaf(self.timing.registers(circuit, work));
            Block::new(Part::Leaves)
                .logic(inputs * self.bits, tree)
                .logic(GROUPS * result_bits, Element::DecisionBit)
                .logic(compared, when(work.has_wide_decision(circuit), Element::WideDecisionBit))
                .registers(tree_register_bits(inputs, GROUPS, self.bits, in_tree), 1)
                .registers(result_bits, after)
                .registers(carried, in_tree)
        };
        work.trees().map(circuit).collect()
    }

    fn leaf_stages(self, work: &Workload, read: Terms, climb: Terms) -> Vec<Stage> {
        let level = u32::from(work.leaf_level());
        let layers = (leaf_inputs(self.timing, work.leaf_level()) / GROUPS).ilog2();
        let of_circuit = |circuit: Circuit| {
            let (in_tree, after) = split_leaf(self.timing.registers(circuit, work));
            let is_wide = work.has_wide_decision(circuit);
            let path = if circuit == Circuit::Sum {
                let sums = delay_scale(self.prices, self.bits + u64::from(level) - 1);
                let (read, layer) =
                    (read + Element::NegateNs * self.scale, Element::SumLevelNs * self.scale);
                let decision = (when(is_wide, Element::PcrNs) + Element::SumDecisionNs) * sums;
                tree(read, layer, layers, in_tree).then(decision).cut(after)
            } else {
                // A key is a magnitude and a position, which is then decoded to flip a bit.
                let position_bits = level.saturating_sub(2);
                let keys = delay_scale(self.prices, self.bits + u64::from(position_bits.max(1)));
                let decision =
                    Element::DecisionNs * keys + when(is_wide, Element::RpcNs * self.scale);
                let decided =
                    tree(read, Element::TreeLevelNs * self.scale, layers, in_tree).then(decision);
                decided.cut(after).then(levels(Element::XorLevelNs, position_bits))
            };
            path.then(climb)
                .stages(&format!("{} {}", self.timing.name, circuit.name()), Terms::ZERO)
        };
        work.trees().flat_map(of_circuit).collect()
    }
}

/// A read, then the layers of a tree.
pub(super) fn tree(read: Terms, layer: Terms, layers: u32, stages: u32) -> LogicPath {
    let mut cuts = cuts(READ_LAYERS, layers, stages);
    LogicPath::of(read).cut(cuts.next().unwrap_or(0)).layers(layer, cuts)
}
