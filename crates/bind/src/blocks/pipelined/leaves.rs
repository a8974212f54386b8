//! `specsc_leaves` with its `fold`, `accumulator` and `decision`, and `specsc_merged_leaf`.

use specsc_arch::Operation;

use super::context::{Decoder, GROUPS, LEVEL_BITS, Unit};
use super::pes::through_pes;
use crate::blocks::block::Block;
use crate::blocks::names;
use crate::blocks::path::{LogicPath, when};
use crate::blocks::value::Value;
use crate::core::format::{four_groups_code, leaf_code};
use crate::inventory::{Element, Part, Stage, Terms};
use crate::{Circuit, Cuts, LeafCircuit};

/// Each leaf's parameter of `specsc_decision`, and the adders or comparators of its decision.
/// REP's include those of REP-2, and SPC's those of SPC-2.
#[rustfmt::skip]
const DECISIONS: [(Operation, &str, u64); 6] = [
    (Operation::Rep, "REP", 3), (Operation::Rep2, "REP_2", 2), (Operation::Pcr, "PCR", 12),
    (Operation::Spc, "SPC", 6), (Operation::Spc2, "SPC_2", 2), (Operation::Rpc, "RPC", 9),
];
/// A leaf's level and code, and one flag.
const CARRIED_BITS: u64 = 2 * LEVEL_BITS + 1;

/// What the trees of a leaf circuit work out.
#[derive(Clone, Copy)]
pub struct Folds {
    pub sums: bool,
    pub minima: bool,
    pub ties: bool,
}

impl Folds {
    fn of(operations: &[Operation], ties: bool) -> Self {
        let has =
            |circuit: Circuit| circuit.operations().iter().any(|own| operations.contains(own));
        Self { sums: has(Circuit::Sum), minima: has(Circuit::Minimum), ties }
    }

    fn trees(self) -> u64 {
        u64::from(self.sums) + u64::from(self.minima)
    }

    /// One bit of a layer of its trees.
    fn each_bit(self) -> Terms {
        when(self.sums, Element::FoldSumBit) + when(self.minima, Element::FoldMinimumBit)
    }

    /// Adds trees over `lanes` LLRs to a block. `cuts` has the registers of the inputs and each layer.
    pub fn add_to(self, mut block: Block, lanes: u64, llr_bits: u64, cuts: &[u32]) -> Block {
        for (layer, &registers) in (0..).zip(cuts) {
            let (count, is_inner) = (lanes >> layer, u64::from(layer > 0));
            let width = self.trees() * (llr_bits + layer) + is_inner * u64::from(self.ties);
            block = block
                .logic(is_inner * count * (llr_bits + layer - 1), self.each_bit())
                .registers(count * width, registers);
        }
        block
    }
}

/// One of a leaf circuit's two trees.
#[derive(Clone, Copy)]
struct Tree {
    lanes: u64,
    /// The lanes of each operand, of which a beat takes one slice.
    offered: u64,
    stages: u32,
    /// Whether a leaf can be larger than it.
    has_beats: bool,
}

impl Tree {
    fn has_slices(self) -> bool {
        2 * self.offered > self.lanes
    }

    /// Choosing a slice takes as long as a layer, and the accumulator behind the tree as another.
    fn cuts(self) -> Vec<u32> {
        let (before, layers) = (1 + u32::from(self.has_slices()), (self.lanes / GROUPS).ilog2());
        spread(layers, self.stages, |layer| {
            (before + layer) * (self.stages + 1) / (before + layers + 1)
        })
    }
}

/// The registers of a tree's inputs and of each layer. `so_far` counts those up to a layer.
pub fn spread(layers: u32, stages: u32, so_far: impl Fn(u32) -> u32) -> Vec<u32> {
    let up_to = |layer: u32| if layer == layers { stages } else { so_far(layer).min(stages) };
    (0..=layers).map(|layer| up_to(layer) - layer.checked_sub(1).map_or(0, up_to)).collect()
}

/// The leaves of a unit.
pub fn leaves(unit: Unit<'_>) -> Option<Block> {
    let circuit = unit.plan.leaves.as_ref()?;
    let name = format!("{} leaves", unit.timing.name);
    Some(circuit_of(unit, circuit, false).named(names::LEAVES).timed(stages(
        unit,
        circuit,
        &name,
        unit.flips(),
    )))
}

/// The comparator tree of `tree_parity`, which takes a whole beat of `f`.
pub fn search(unit: Unit<'_>) -> Option<Block> {
    let circuit = unit.checks()?.search_circuit()?;
    let block = circuit_of(unit, &circuit, true)
        .named("parity search")
        .as_instance("search")
        .parameter("stages", circuit.cuts.total())
        // The marks of a tie.
        .logic(circuit.lanes * unit.decoder.llr_bits / 2, Element::FoldMinimumBit);
    Some(block.timed(stages(unit, &circuit, "parity search", Element::FlipNs.into())))
}

/// The bits of a position in the largest leaf, without the two of its group.
fn rank_bits(circuit: &LeafCircuit) -> u64 {
    u64::from(circuit.levels.highest().unwrap_or(0).max(3)) - 2
}

fn trees(unit: Unit<'_>, circuit: &LeafCircuit) -> (Tree, Option<Tree>) {
    let largest = GROUPS << rank_bits(circuit);
    let lanes = circuit.lanes.max(2 * GROUPS);
    let wide = Tree {
        lanes,
        offered: unit.plan.pes.min(largest / 2),
        stages: circuit.cuts.tree,
        has_beats: largest > lanes,
    };
    let lanes = circuit.small_lanes();
    (
        wide,
        circuit.small.map(|(_, stages)| Tree {
            lanes,
            offered: lanes / 2,
            stages,
            has_beats: false,
        }),
    )
}

pub fn circuit_of(unit: Unit<'_>, circuit: &LeafCircuit, is_search: bool) -> Block {
    let (decoder, (wide, small)) = (unit.decoder, trees(unit, circuit));
    let (folds, rank_bits) = (Folds::of(&circuit.operations, is_search), rank_bits(circuit));
    let (total_stages, decision_stages) =
        (circuit.cuts.end.min(1), circuit.cuts.end.saturating_sub(1));
    let key_bits = decoder.llr_bits + rank_bits;
    let totals = GROUPS * (folds.trees() * key_bits + u64::from(folds.ties));
    let accumulator = Block::of_module("accumulator", Part::Leaves)
        .parameter("HAS_BEATS", wide.has_beats)
        .parameter("IS_REGISTERED", total_stages)
        .logic(GROUPS * key_bits, when(wide.has_beats, folds.each_bit()))
        .logic(
            2 * totals * (u64::from(wide.has_beats) + u64::from(small.is_some())),
            Element::SelectBit,
        )
        .registers_of(Part::Leaves, if wide.has_beats || total_stages > 0 { totals } else { 0 });
    Block::of_module("leaves", Part::Leaves)
        .parameter("OFFERED", wide.offered)
        .parameter("RANK_BITS", rank_bits)
        .parameter("HAS_PAIRS", circuit.levels.contains(1))
        .parameter("HAS_SUMS", folds.sums)
        .parameter("HAS_MINIMA", folds.minima)
        .parameter("GIVES_TIES", folds.ties)
        .parameter("TREE_STAGES", wide.stages)
        .parameter("TOTAL_STAGES", total_stages)
        .parameter("DECISION_STAGES", decision_stages)
        .registers(CARRIED_BITS, wide.stages + small.map_or(0, |tree| tree.stages))
        .registers(2 * LEVEL_BITS, total_stages)
        .registers(GROUPS * (rank_bits + 1) + 1, decision_stages)
        .child(fold(decoder, wide, folds).as_instance("wide_tree"))
        .children(small.map(|tree| fold(decoder, tree, folds).as_instance("small_tree")))
        .child(accumulator)
        .child(decision(circuit, key_bits, is_search))
}

fn fold(decoder: &Decoder<'_>, tree: Tree, folds: Folds) -> Block {
    let (bits, cuts) = (decoder.llr_bits, tree.cuts());
    let block = Block::of_module("fold", Part::Leaves)
        .parameter("LANES", tree.lanes)
        .parameter("OFFERED", tree.offered)
        .parameter("HAS_BEATS", tree.has_beats)
        .parameter("STAGES", tree.stages)
        .parameter("CUTS", Value::by_level(cuts.clone()))
        .logic(2 * tree.offered * bits, when(tree.has_slices(), Element::SelectBit))
        .logic(tree.lanes * folds.trees() * bits, Element::FoldInputBit)
        .registers(decoder.beat_bits, tree.stages * u32::from(tree.has_beats && folds.minima));
    folds.add_to(block, tree.lanes, bits, &cuts)
}

fn decision(circuit: &LeafCircuit, key_bits: u64, is_search: bool) -> Block {
    let has = |operation| circuit.operations.contains(&operation);
    let code = |is_built: bool, code: u32| if is_built { code as i32 } else { -1 };
    let mut block = Block::of_module("decision", Part::Leaves)
        .parameter("SPC_4", code(is_search, four_groups_code()));
    for (operation, parameter, circuits) in DECISIONS {
        let is_included = (operation == Operation::Rep2 && has(Operation::Rep))
            || (operation == Operation::Spc2 && has(Operation::Spc));
        let each = if Folds::of(&[operation], false).sums {
            Element::SumChoiceBit
        } else {
            Element::MinimumChoiceBit
        };
        block = block
            .parameter(parameter, code(has(operation), leaf_code(operation)))
            .logic(circuits * key_bits, when(has(operation) && !is_included, each));
    }
    block
}

/// Each tree of a leaf circuit, through each of its decisions, and on for `last`.
pub fn stages(unit: Unit<'_>, circuit: &LeafCircuit, name: &str, last: Terms) -> Vec<Stage> {
    let (decoder, (wide, small)) = (unit.decoder, trees(unit, circuit));
    let scale = decoder.scale_of(decoder.llr_bits);
    let key_scale = decoder.scale_of(decoder.llr_bits + rank_bits(circuit));
    let (read, mut found) = (unit.read(), Vec::new());
    for (which, tree) in [("", wide)].into_iter().chain(small.map(|tree| (" of a few bits", tree)))
    {
        for &operation in &circuit.operations {
            let (gather, layer, decision) = match operation {
                Operation::Rep => {
                    (Element::SumGatherNs, Element::FoldSumNs, Element::RepChoiceNs * key_scale)
                }
                Operation::Rep2 => {
                    (Element::SumGatherNs, Element::FoldSumNs, Element::Rep2ChoiceNs * key_scale)
                }
                Operation::Pcr => {
                    (Element::SumGatherNs, Element::FoldSumNs, Element::PcrChoiceNs * key_scale)
                }
                Operation::Rpc => {
                    (Element::GatherNs, Element::FoldMinimumNs, Element::RpcChoiceNs * scale)
                }
                _ => (Element::GatherNs, Element::FoldMinimumNs, Element::SpcChoiceNs * key_scale),
            };
            // A fused leaf is decided in the cycle of the operation that feeds it.
            let start =
                if unit.timing.keys.fuses(operation) { through_pes(unit) } else { read.clone() };
            let cuts = tree.cuts();
            let path = start
                .then(when(tree.has_slices(), Element::SliceNs) + gather)
                .cut(cuts[0])
                .layers(layer * scale, cuts[1..].iter().copied())
                .then(when(tree.has_beats, layer * key_scale))
                .then(when(tree.has_beats || small.is_some(), Element::JoinNs))
                .cut(circuit.cuts.end.min(1))
                .then(decision)
                .cut(circuit.cuts.end.saturating_sub(1));
            found.extend(decoder.stages(&format!("{name}{which} ({operation})"), path.then(last)));
        }
    }
    found
}

/// The SPC tree of `g-SPC`. Its first register follows the PEs.
pub fn merged_leaf(unit: Unit<'_>) -> Option<Block> {
    let (decoder, (level, Cuts { tree, end })) = (unit.decoder, unit.plan.merged?);
    let (lanes, bits) = (unit.plan.pes.min(1 << level), decoder.llr_bits);
    let (layers, total) = (lanes.ilog2(), bits + u64::from(level));
    let cuts = spread(layers, tree, |layer| 1 + layer * tree / (layers + 1));
    let layer = Element::FoldMinimumNs * decoder.scale_of(bits);
    let folded = through_pes(unit)
        .then(Element::WriteNs)
        .cut(cuts[0])
        .layers(layer, cuts[1..].iter().copied());
    let path: LogicPath = folded.then(layer).cut(end).then(unit.flips());
    let block = Block::of_module("merged_leaf", Part::Leaves)
        .named(names::LEAVES)
        .parameter("LANES", lanes)
        .parameter("LEVEL", level)
        .parameter("TREE_STAGES", tree)
        .parameter("CUTS", Value::by_level(cuts.clone()))
        .parameter("END_STAGES", end)
        .logic(lanes * bits, Element::SelectBit)
        .logic(total, Element::FoldMinimumBit)
        .registers(decoder.beat_bits + 2, tree)
        .registers(total, 1)
        .registers(u64::from(level) + 2, end)
        .timed(decoder.stages(&format!("{} merged SPC leaf", unit.timing.name), path));
    Some(Folds { sums: false, minima: true, ties: false }.add_to(block, lanes, bits, &cuts))
}
