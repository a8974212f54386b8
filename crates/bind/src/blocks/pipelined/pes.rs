//! `specsc_pes`.

use specsc_arch::Operation;

use super::context::Unit;
use crate::blocks::block::Block;
use crate::blocks::formulas::STATED_BITS;
use crate::blocks::names;
use crate::blocks::path::{LogicPath, when};
use crate::inventory::{Element, Part, Terms};

/// The bits that say at which width a result saturates.
const WIDTH_BITS: u64 = 5;

/// The registers go on the results first, and then behind the adders. Without RAM nothing else
/// registers the operands, so there they come first of all.
struct PeCuts {
    operands: u32,
    adders: u32,
    results: u32,
}

impl PeCuts {
    fn of(unit: Unit<'_>) -> Self {
        let stages = unit.plan.pe_stages;
        let operands = u32::from(unit.decoder.read_cycles == 0 && stages > 0);
        let adders = u32::from(stages - operands > 1);
        Self { operands, adders, results: stages - operands - adders }
    }
}

fn narrows(unit: Unit<'_>) -> bool {
    let design = unit.decoder.design;
    design.hardware.precision().has_narrow_nodes(design.graph.tree().code().n())
}

/// The logic of one `f` or `g`, with no register.
pub fn arithmetic(unit: Unit<'_>) -> Terms {
    Element::PeAddNs * unit.decoder.scale_of(unit.decoder.llr_bits) + Element::PeChoiceNs
}

/// From the start of an `f` or a `g` to its results.
pub fn through_pes(unit: Unit<'_>) -> LogicPath {
    let (cuts, scale) = (PeCuts::of(unit), unit.decoder.scale_of(unit.decoder.llr_bits));
    let added = unit.read().cut(cuts.operands).then(Element::PeAddNs * scale).cut(cuts.adders);
    added.then(when(narrows(unit), Element::NarrowingNs) + Element::PeChoiceNs).cut(cuts.results)
}

/// `None` in a unit that only ever decodes one leaf.
pub fn pes(unit: Unit<'_>) -> Option<Block> {
    let (decoder, plan, cuts) = (unit.decoder, unit.plan, PeCuts::of(unit));
    if !plan.paths.iter().any(|path| matches!(path, crate::Path::Pes | crate::Path::Merged)) {
        return None;
    }
    let (lanes, bits, name) = (plan.pes, decoder.llr_bits, &unit.timing.name);
    let gives_order = unit.checks().is_some_and(|core| core.early.count() > 0);
    let flags = u64::from(unit.checks().is_some()) + 2 * u64::from(gives_order);
    let magnitudes = magnitude_bits(unit);

    let path = through_pes(unit);
    let stored = if decoder.design.forwards() { Element::SelectNs } else { Element::WriteNs };
    let mut stages = decoder.stages(&format!("{name} PEs"), path.clone().then(stored));
    if plan.writes_through {
        stages.extend(decoder.stages(
            &format!("{name} PEs and partial sums"),
            path.clone().then(decoder.climb(plan)),
        ));
    }
    if [Operation::F, Operation::G].iter().any(|&feed| unit.timing.keys.fuses(feed)) {
        stages.extend(decoder.stages(
            &format!("{name} PEs, twice in a cycle"),
            path.then(arithmetic(unit) + stored),
        ));
    }
    let block = Block::of_module("pes", Part::Pes)
        .named(names::PES)
        .parameter("OPERAND_STAGES", cuts.operands)
        .parameter("ADDER_STAGES", cuts.adders)
        .parameter("RESULT_STAGES", cuts.results)
        .parameter("GIVES_ZEROS", unit.checks().is_some())
        .parameter("GIVES_ORDER", gives_order)
        .parameter("NARROWS", narrows(unit))
        .logic(1, Element::CorePeBit * (magnitudes * STATED_BITS / (STATED_BITS - 1.0)))
        .logic(lanes * bits, when(narrows(unit), Element::NarrowingBit))
        .logic(lanes * flags, Element::SelectBit)
        .registers(1 + lanes * (2 * bits + 1), cuts.operands)
        // A sum, two differences, and four flags.
        .registers(1 + lanes * (3 * bits + 4), cuts.adders)
        .registers(lanes * (bits + flags), cuts.results)
        .registers(WIDTH_BITS, u32::from(narrows(unit)) * (cuts.operands + cuts.adders));
    Some(block.timed(stages))
}

/// The magnitude bits of all lanes, which is what a PE's size follows. Lanes that only the root uses
/// have the channel's width. In a job, those whose LLRs nothing reads give only a sign.
fn magnitude_bits(unit: Unit<'_>) -> f64 {
    let (decoder, plan) = (unit.decoder, unit.plan);
    let (whole, stored) = (decoder.llr_bits as f64 - 1.0, plan.stored.highest().unwrap_or(0));
    let (whole_lanes, other_lanes, other) = match unit.is_main {
        true => ((1 << stored) / 2, plan.pes, decoder.design.widths.channel as f64 - 1.0),
        false => {
            let signed = 1 << plan.signed.highest().unwrap_or(0).max(stored);
            (
                (1 << stored) & !1,
                plan.pes.min(signed),
                whole * decoder.prices.of(Element::SignOnlyPeShare),
            )
        }
    };
    let whole_lanes = other_lanes.min(whole_lanes);
    whole_lanes as f64 * whole + (other_lanes - whole_lanes) as f64 * other
}
