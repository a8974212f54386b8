//! What the pipelined core has no circuit for. Each is counted in the circuits that it is most like.

use specsc_arch::{Late, Layout, Operation, Verify};

use super::context::Unit;
use super::exit::codeword_check;
use super::leaves::{Folds, spread};
use crate::blocks::block::Block;
use crate::blocks::path::{LogicPath, levels};
use crate::blocks::{reference, unbuilt};
use crate::inventory::{Element, Part, Ram, Store, Terms};

fn as_in_the_reference_core(unit: Unit<'_>) -> reference::Unit<'_> {
    reference::Unit::new(unit.decoder.design, unit.timing, &unit.decoder.prices)
}

/// Merges without a circuit, and the PEs that `layout: tree` gives each level below the root.
pub fn in_a_datapath(unit: Unit<'_>) -> Vec<Block> {
    let (decoder, needs) = (unit.decoder, unit.decoder.design.needs());
    let work = if unit.is_main { &needs.main } else { &needs.branch };
    let mut blocks = unbuilt::in_a_datapath(as_in_the_reference_core(unit), work);
    if unit.timing.keys.layout == Layout::Tree {
        let pes: u64 = work
            .inner
            .iter()
            .filter(|&level| level < work.top)
            .map(|level| unit.timing.pes_at(level))
            .sum();
        let arrays = Block::without_circuit("PEs of the lower levels", "main.layout", Part::Pes);
        blocks.push(arrays.logic(pes * decoder.llr_bits, Element::CorePeBit));
    }
    blocks
}

/// The registers of a tree over `lanes`, when `stages` are spread evenly over it and its decision.
fn even_cuts(lanes: u64, stages: u32) -> Vec<u32> {
    let layers = lanes.ilog2();
    spread(layers, stages, |layer| (1 + layer) * (stages + 1) / (layers + 2))
}

/// `margin` and `distance`, which need the magnitudes of `g` at hand and two trees over them.
pub fn test_on_magnitudes(main: Unit<'_>, level: u8, is_timed: bool) -> Option<Block> {
    let (decoder, design) = (main.decoder, main.decoder.design);
    design
        .graph
        .algorithm()
        .test()
        .filter(|test| matches!(test, Verify::Margin | Verify::Distance))?;
    let (lanes, bits) = (main.timing.lanes_at(level), decoder.bits_at(level));
    let cuts = even_cuts(lanes, main.timing.stages(Operation::Verify, level));
    let (magnitudes, scale) = ((bits - 1) << level, decoder.scale_of(bits));
    let path = LogicPath::of(Element::GatherNs)
        .cut(cuts[0])
        .layers(Element::FoldMinimumNs * scale, cuts[1..].iter().copied())
        .then(Element::PcrChoiceNs * scale);
    let stages =
        is_timed.then(|| decoder.accepting("verify", path, design.control.late != Late::Race));
    let block =
        Block::without_circuit("trees of the margin test", "speculation.verify", Part::Tests)
            .keeping(Store::Candidate, magnitudes)
            .holding(magnitudes)
            .logic(((1 << level) - lanes) * bits, Element::SelectBit)
            .logic(2 * lanes * bits, Element::FoldInputBit)
            .logic(bits, Element::MarginBit * decoder.prices.of(Element::MarginDecisionInputs))
            .timed(stages.into_iter().flatten())
            .children(unbuilt::partial_sort(design, lanes));
    Some(Folds { sums: true, minima: true, ties: false }.add_to(block, lanes, bits, &cuts))
}

/// The `parity` job with its copy of the LLRs, a branch's CRC, and the exits within a branch.
pub fn in_a_job(unit: Unit<'_>) -> Vec<Block> {
    let (decoder, needs) = (unit.decoder, unit.decoder.design.needs());
    let parity = needs.parities.highest().map(|level| {
        let words = ((2 << level) / decoder.lanes).max(1);
        let copy =
            Ram::new(words, decoder.lanes * decoder.llr_bits).used_for("a parity job's LLRs", 0);
        let (pes, scale) = (unit.timing.pes_at(level), decoder.scale_of(decoder.llr_bits));
        let (cuts, layer) = (
            even_cuts(pes, unit.timing.stages(Operation::Parity, level)),
            Element::FoldMinimumNs * scale,
        );
        // Two comparisons in each lane, a tree over the lanes, and the flip.
        let in_lanes = LogicPath::of(
            decoder.access(copy) + Element::SelectNs + levels(Element::FoldMinimumNs, 2.0 * scale),
        );
        let search =
            in_lanes.cut(cuts[0]).layers(layer, cuts[1..].iter().copied()).then(Element::FlipNs);
        let (name, check) =
            (&unit.timing.name, codeword_check(unit, level, Terms::ZERO, false, true));
        as_in_the_reference_core(unit)
            .parity(level)
            .lacking("exits.parity")
            .child(decoder.operand_memory(Store::Llr, copy))
            .timed(decoder.stages(&format!("{name} parity search"), search))
            .timed(decoder.accepting(
                &format!("{name} parity check"),
                check,
                level == decoder.levels,
            ))
    });
    parity
        .into_iter()
        .chain(unbuilt::within_a_job(as_in_the_reference_core(unit), &needs))
        .collect()
}
