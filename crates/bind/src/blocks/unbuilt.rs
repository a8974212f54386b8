//! What a key without a circuit adds, to either core. Each is counted in the elements of the circuit
//! that it is most like, and is marked.

mod attempts;

use specsc_arch::{Leaf, Merge, Operation, Verify, Zeros};

pub(super) use self::attempts::with_attempts;
use super::block::Block;
use super::formulas::{check_xors, pe_bit};
use super::path::levels;
use super::reference::Unit;
use crate::inventory::{Bank, Element, Part, Store, Terms};
use crate::{BoundDesign, BoundUnit, Needs, Workload};

/// The gate levels that give one sign of a child, and so those of each further link of a chain.
const SIGN_LEVELS: u32 = 2;
/// The LLRs of each child of a REP-SPC node.
const REP_SPC_LLRS: u64 = 4;

/// The frames that wait before the decoder.
pub(super) fn input_buffer(design: &BoundDesign<'_>) -> Option<Block> {
    let top = design.top_level();
    let values = u64::from(design.hardware.streaming?.buffer_frames) << top;
    let (bits, words) = (values * design.widths.channel, values / design.main.pes_at(top));
    let buffer = Bank::of_flip_flops("waiting frames", bits, words, 1.0);
    Some(
        Block::without_circuit("input buffer", "streaming", Part::Memory)
            .bank(Store::InputBuffer, buffer),
    )
}

/// The LLRs that one PE operation leaves: with look-ahead, `f` and both results of `g`.
pub(super) fn results_of_a_pe(unit: &BoundUnit<'_>) -> u64 {
    if unit.keys.merges(Merge::LookAhead) { 3 } else { 1 }
}

/// The logic of merged operations, beyond the PEs and leaves that they chain.
pub(super) fn in_a_datapath(unit: Unit<'_>, work: &Workload) -> Vec<Block> {
    let (keys, bits) = (unit.timing.keys, unit.bits);
    let key = format!("{}.merged", unit.timing.name.split('.').next().unwrap_or_default());
    let merged = |name, part| Block::without_circuit(name, &key, part);
    let mut blocks = Vec::new();
    if keys.merges(Merge::LookAhead) {
        let pes: u64 = match keys.layout {
            specsc_arch::Layout::Tree => {
                work.inner.iter().map(|level| unit.timing.pes_at(level)).sum()
            }
            _ => unit.timing.pes_at(work.top),
        };
        let second_adder = pe_bit(unit.prices, bits) * unit.prices.of(Element::LookAheadPeShare);
        blocks.push(merged("look-ahead adders", Part::Pes).logic(pes * bits, second_adder));
    }
    for _ in [Merge::TwoBit, Merge::Overlap].iter().filter(|&&merge| keys.merges(merge)) {
        blocks.push(merged("two-bit decisions", Part::Pes).logic(bits, Element::PeBit));
    }
    if keys.merges(Merge::RepSpc) && unit.design.graph.algorithm().leaves.contains(&Leaf::Spc) {
        // A PE and a REP, and an SPC for each of the REP's two answers.
        let each = Element::MinimumTreeBit * 2.0 + Element::SumTreeBit + Element::PeBit;
        blocks.push(merged("REP-SPC node", Part::Leaves).logic(REP_SPC_LLRS * bits, each));
    }
    blocks
}

/// What each frame's codeword checks gain for `exits.chain` and `exits.zeros`.
pub(super) fn chains_and_zeros(design: &BoundDesign<'_>, needs: &Needs) -> Vec<Block> {
    // The left word comes from the link below, past the partial sums.
    let link = |level: u8| {
        Block::without_circuit("chained checks", "exits.chain", Part::Exits)
            .logic(1 << level, Element::CheckXor * 1.0 + Element::RoutingBit)
    };
    // Each group's parity and count of zeros, and the gates that fill the zero in.
    let filling = |level: u8| {
        Block::without_circuit("filling zeros", "exits.zeros", Part::Exits)
            .logic(3 * design.main.lanes_at(level) + (1 << level), Element::CheckXor)
    };
    let fills = design.graph.algorithm().exits.zeros == Zeros::Fill;
    needs
        .chained
        .iter()
        .map(link)
        .chain(needs.syndromes.iter().filter(|_| fills).map(filling))
        .collect()
}

/// The delay that those add before the check of one level.
pub(super) fn before_a_check(design: &BoundDesign<'_>, level: u8, gate: Element) -> Terms {
    let exits = &design.graph.algorithm().exits;
    let links = if exits.early.is_empty() { 1 } else { exits.chain.unwrap_or(1) };
    let fill = u32::from(exits.zeros == Zeros::Fill) * design.main.lanes_at(level).ilog2();
    levels(gate, SIGN_LEVELS * (links - 1) + fill * links)
}

/// The bitonic sorter of the `distance` test. Each exchange gives a minimum and a maximum.
pub(super) fn partial_sort(design: &BoundDesign<'_>, lanes: u64) -> Option<Block> {
    let depth = u64::from(lanes.ilog2());
    let exchanges = lanes * depth * (depth + 1) / 4;
    (design.graph.algorithm().test() == Some(Verify::Distance)).then(|| {
        Block::without_circuit("sorter of the distance test", "speculation.verify", Part::Tests)
            .logic(2 * exchanges * design.widths.internal, Element::MinimumTreeBit)
    })
}

/// Transforms a word back, and runs a beat of its bits through a CRC.
pub(super) fn crc(unit: &BoundUnit<'_>, level: u8, check_bits: u64) -> Block {
    let lanes = unit.lanes_at(level);
    Block::new(Part::Tests)
        .named("CRC")
        .logic(check_xors(1 << level, lanes) + lanes * check_bits / 2, Element::CheckXor)
        .registers(check_bits, 1 + unit.stages(Operation::Crc, level))
}

/// A branch's own CRC, and the exits that a speculative unit tries within its branch.
pub(super) fn within_a_job(unit: Unit<'_>, needs: &Needs) -> Vec<Block> {
    let segment = unit.design.graph.crc_segments().first();
    let own_crc = segment.map(|segment| {
        crc(unit.timing, needs.branch.top, segment.crc.bits() as u64).lacking("speculation.verify")
    });
    let syndromes = needs.inner_syndromes.iter().map(|level| unit.exit(level));
    let exits = syndromes.chain(needs.inner_parities.iter().map(|level| unit.inner_parity(level)));
    let exits = exits.map(|exit| exit.named("exits within a job").lacking("speculation.exits"));
    own_crc.into_iter().chain(exits).collect()
}
