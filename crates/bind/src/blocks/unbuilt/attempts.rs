//! What further attempts add to a decoder. None of it has Verilog, so each block is counted in the
//! elements of the circuit that it is most like, and is marked.

use specsc_arch::{AttemptNeeds, Attempts};
use specsc_compiler::compile_algorithm;

use crate::BoundDesign;
use crate::attempts::unit_alone;
use crate::blocks::block::Block;
use crate::blocks::formulas::{delay_scale, index_bits};
use crate::blocks::path::{Stage, levels};
use crate::blocks::reference::cuts::leaf_inputs;
use crate::blocks::{names, unbuilt};
use crate::inventory::{Bank, Element, Part, Ram, Store};

const KEY: &str = "attempts";
/// The design does not know its CRC, so it has room for the longest of 5G.
const CRC_BITS: u64 = 24;
/// A dynamic metric is a sum, so it is this much wider than an LLR.
const METRIC_HEADROOM_BITS: u64 = 3;
/// The shift register of each lane of noise. Its two halves are added to make a bell shape.
const NOISE_STATE_BITS: u64 = 8;

/// `decoder` builds the blocks of a design that decodes each frame once.
pub fn with_attempts(
    design: &BoundDesign<'_>,
    units: &[u32],
    decoder: impl Fn(&BoundDesign<'_>, &[u32]) -> Block,
) -> Block {
    let Some(keys) = &design.graph.algorithm().attempts else { return decoder(design, units) };
    // Slots are built alike, whether they hold frames or the attempts of one.
    let mut with_slots = BoundDesign::unchecked(design.graph, design.hardware);
    with_slots.control.frames_in_flight = design.hardware.frames_in_flight;

    let pools = design.pools.iter().zip(design.attempt_units()).filter(|(_, count)| *count > 0);
    let pools = pools.map(|((pool, _), count)| {
        let leaves = design.graph.algorithm().leaves_alone();
        let graph = compile_algorithm(design.graph.tree().code(), &leaves)
            .expect("it compiled with its checks");
        let mut hardware = unit_alone(design.hardware, pool.keys);
        hardware.ports = None;
        let alone = BoundDesign::unchecked(&graph, &hardware);
        // Its channel memory holds its attempt's LLRs, and it hands its word to the main unit.
        let mut unit = decoder(&alone, &[]).lacking("attempts.ahead").times(count);
        unit.children.retain(|child| child.name != Some(names::PORTS));
        unit.pool = Some(pool.name.clone());
        unit.children(of_a_datapath(&alone, keys))
    });
    let frames = design.control.frames_in_flight;
    decoder(&with_slots, units)
        .children(of_a_datapath(design, keys))
        .children(of_a_frame(design, keys).into_iter().map(|block| block.times(frames)))
        .children(pools)
}

/// What each unit that runs attempts has once.
fn of_a_datapath(design: &BoundDesign<'_>, keys: &Attempts) -> Vec<Block> {
    let (top, widths) = (design.top_level(), design.widths);
    let (lanes, leaf_lanes) =
        (design.main.lanes_at(top), leaf_inputs(&design.main, design.needs().main.leaf_level()));
    let mut blocks = vec![unbuilt::crc(&design.main, top, CRC_BITS).lacking(KEY)];
    match keys.kind.needs() {
        AttemptNeeds::Ranking | AttemptNeeds::RepeatedRanking => {
            // Each flip is compared with the leaf in hand, and decoded to one of its lanes.
            let each_flip = u64::from(top) + leaf_lanes;
            let flips = Block::without_circuit("flips", KEY, Part::Leaves)
                .holding(u64::from(keys.most_flips()) * u64::from(top))
                .logic(u64::from(keys.most_flips()) * each_flip, Element::CheckXor);
            // A tree finds a leaf's next weakest decision, among those that are not yet taken.
            let is_dynamic = keys.kind.needs() == AttemptNeeds::RepeatedRanking;
            let weakest = Block::without_circuit("sorter of decisions", KEY, Part::Leaves)
                .logic(leaf_lanes * widths.internal, Element::MinimumTreeBit)
                .holding(leaf_lanes)
                .logic(u64::from(is_dynamic) * leaf_lanes * widths.internal, Element::SumTreeBit)
                .logic(metric_bits(design, keys), Element::DecisionBit);
            blocks.extend([flips, weakest]);
        }
        AttemptNeeds::Noise => blocks.push(
            Block::without_circuit("noise source", KEY, Part::Pes)
                .holding(lanes * NOISE_STATE_BITS)
                .logic(lanes * NOISE_STATE_BITS, Element::CheckXor)
                .logic(lanes * (NOISE_STATE_BITS / 2 + widths.channel), Element::SumTreeBit),
        ),
        AttemptNeeds::Permutations => {
            // Switches before and after banked memory can make any linear map. A frame that is one
            // beat wide needs only a choice among fixed wirings. The word goes back the same way.
            let switched = 2 * u64::from(lanes.ilog2());
            let inputs = if lanes == 1 << top { switched.min(keys.count.into()) } else { switched };
            let network = Block::without_circuit("permutations", KEY, Part::Memory)
                .logic(inputs * lanes * (widths.channel + 1), Element::ReadPortBit)
                .logic(u64::from(keys.most_further()) * u64::from(top), Element::ProgramStep);
            let likelihood = Block::without_circuit("likelihood of a word", KEY, Part::Tests)
                .logic(lanes * widths.channel, Element::SumTreeBit)
                .holding(widths.channel + u64::from(top));
            blocks.extend([network, likelihood]);
        }
        _ => {}
    }
    blocks
}

/// What is kept for each frame that is being decoded.
fn of_a_frame(design: &BoundDesign<'_>, keys: &Attempts) -> Vec<Block> {
    let (needs, channel_bits) = (keys.kind.needs(), design.widths.channel);
    let kept_word = |name, key| memory(design, (name, key), Store::PartialSums, 1);
    let blocks = [
        needs.ranks().then(|| sorter(design, keys)),
        (needs.ranks() && design.restarts()).then(|| kept_word("kept word", "restart")),
        needs
            .changes_llrs()
            .then(|| memory(design, ("changed LLRs", KEY), Store::Channel, channel_bits)),
        (needs == AttemptNeeds::Permutations).then(|| kept_word("most likely word", KEY)),
    ];
    blocks.into_iter().flatten().collect()
}

/// So many bits for each position of the code, in RAM where the model has its LLRs there.
fn memory(
    design: &BoundDesign<'_>,
    (name, key): (&'static str, &str),
    store: Store,
    bits: u64,
) -> Block {
    let lanes = design.main.lanes_at(design.top_level());
    let (block, words) =
        (Block::without_circuit(name, key, Part::Memory), (1 << design.top_level()) / lanes);
    match design.hardware.ram {
        Some(_) => block
            .ram(store, Ram::new(words, lanes * bits).used_for(name, words).with_one_port_banks(1)),
        None => block.bank(store, Bank::of_flip_flops(name, words * lanes * bits, words, 1.0)),
    }
}

fn metric_bits(design: &BoundDesign<'_>, keys: &Attempts) -> u64 {
    let is_dynamic = keys.kind.needs() == AttemptNeeds::RepeatedRanking;
    design.widths.internal + u64::from(is_dynamic) * METRIC_HEADROOM_BITS
}

/// The best sets of flips so far, in order. A new one is compared with all at once, and those
/// behind it move down by one.
fn sorter(design: &BoundDesign<'_>, keys: &Attempts) -> Block {
    let (entries, metric) = (u64::from(keys.count), metric_bits(design, keys));
    let entry = metric + u64::from(keys.most_flips()) * index_bits(1 << design.top_level());
    let scale = delay_scale(&design.hardware.prices(), metric);
    let delay = levels(Element::TreeLevelNs, 2.0 * scale)
        + levels(Element::ReadLevelNs, (entries as f64).log2());
    let delay = delay * (1.0 / f64::from(design.hardware.paths.sort_cycles)) + Element::RegisterNs;
    Block::without_circuit("sorter of decisions", KEY, Part::Leaves)
        .keeping(Store::Candidate, entries * entry)
        .holding(entries * entry)
        .logic(entries * metric, Element::MinimumTreeBit)
        .logic(2 * entries * entry, Element::ReadPortBit)
        .timed([Stage { name: "sorter of decisions".into(), delay }])
}
