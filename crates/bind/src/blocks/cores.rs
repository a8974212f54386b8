//! `specsc_cores`, with its `splitter`: like decoders that take the frames in turn.

use super::block::Block;
use super::formulas::index_bits;
use super::names;
use super::path::{LogicPath, levels};
use crate::BoundDesign;
use crate::inventory::{Element, Part};

/// The `valid` and `last` of a core's output, and its input's `ready`.
const HANDSHAKE_BITS: u64 = 3;
/// Whether a splitter holds a beat, and whether that ends a frame.
const SPLITTER_FLAGS: u64 = 2;

/// All the cores of a design behind their dispatcher, or `decoder` itself if there is one.
pub(super) fn around(design: &BoundDesign<'_>, decoder: Block) -> Block {
    let cores = design.hardware.cores();
    if cores == 1 {
        return decoder;
    }
    let (n, port_lanes) = (1u64 << design.top_level(), design.port_lanes());
    let pieces = design.port_timing().split;
    let input_bits = port_lanes * design.widths.channel;
    let output_bits = design.hardware.ports.map_or(n, |ports| ports.bits_per_beat.into());
    let turn_bits = index_bits(cores.into());
    let choosing = levels(Element::OrLevelNs, turn_bits as u32) + Element::SelectNs;
    let dispatcher = Block::new(Part::Control)
        .named(names::PORTS)
        .holding(2 * turn_bits + index_bits(n / port_lanes))
        .logic(u64::from(cores) * (output_bits + HANDSHAKE_BITS), Element::SelectBit)
        .timed(LogicPath::of(choosing).stages("choice of a core", Element::StageNs.into()));
    Block::of_module("cores", Part::Control)
        .parameter("CORES", cores)
        .parameter("PORT_LANES", port_lanes)
        .parameter("PORT_BEATS", n / port_lanes)
        .parameter("PIECES", pieces)
        .parameter("PIECE_BITS", input_bits / pieces)
        .parameter("last_input_bit", input_bits.next_multiple_of(8) - 1)
        .parameter("last_output_bit", output_bits - 1)
        .child(dispatcher)
        .children((pieces > 1).then(|| splitter(input_bits, pieces).times(cores)))
        .child(decoder.times(cores))
}

fn splitter(bits: u64, pieces: u64) -> Block {
    Block::of_module("splitter", Part::Control)
        .named(names::PORTS)
        .holding(bits + index_bits(pieces) + SPLITTER_FLAGS)
        .logic(bits, Element::SelectBit)
}
