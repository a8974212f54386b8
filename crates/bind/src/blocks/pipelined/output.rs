//! `specsc_stream_out`, with its `butterfly`, `mask` and `packer`.

use specsc_arch::Ports;

use super::context::Decoder;
use crate::blocks::block::Block;
use crate::blocks::path::{LogicPath, levels};
use crate::inventory::{Element, Part, Ram, Rom, Store};

/// A word of an image, and of the information mask that it loads.
pub const IMAGE_WORD_BITS: u64 = 32;
/// In words, by the weights of Yosys.
const LONGEST_MASK_IN_LOGIC: u64 = 64;
/// The pause behind a frame, and the valid and last flags of the four stages.
const FLAG_BITS: u64 = 2 + 3 + 4;

pub fn mask_words(decoder: &Decoder<'_>) -> u64 {
    (1u64 << decoder.levels).div_ceil(decoder.design.mask_word_bits())
}

pub fn stream_out(decoder: &Decoder<'_>, ports: Ports) -> Block {
    let (lanes, rows, buffers) = (decoder.lanes, decoder.rows(), u64::from(decoder.core.buffers));
    let (beat, layers) =
        (u64::from(ports.bits_per_beat), if ports.systematic { 0 } else { rows.ilog2() });
    let slice = lanes.min(beat);
    let count_bits = decoder.row_bits() + u64::from((lanes / slice).ilog2());
    // A buffer is either being stored or being sent.
    let words =
        Ram::new(buffers * rows, lanes).used_for("decoded words", rows + rows * lanes / slice);
    Block::of_module("stream_out", Part::Control)
        .parameter("SLICE", slice)
        .parameter("BEAT", beat)
        .parameter("MASK_WORD_BITS", decoder.design.mask_word_bits())
        .parameter("SYSTEMATIC", ports.systematic)
        .parameter("LAYERS", layers)
        .logic(decoder.levels.into(), Element::StreamControl)
        .logic(lanes, Element::GateBit)
        .registers_of(Part::Control, stored_word_bits(decoder))
        .holding(lanes + decoder.design.mask_word_bits() + 4 * slice)
        .state(buffers + 2 * decoder.buffer_bits + 3 * count_bits + FLAG_BITS)
        .children((0..layers).map(|layer| butterfly(decoder, layer)))
        .child(decoder.memory(Store::Output, words.with_one_port_banks(buffers)))
        .child(mask(decoder, rows * lanes / slice))
        .child(packer(decoder, slice, beat))
}

/// A word with its valid bit, its buffer and its row.
pub fn stored_word_bits(decoder: &Decoder<'_>) -> u64 {
    1 + decoder.buffer_bits + decoder.row_bits() + decoder.lanes
}

pub fn butterfly(decoder: &Decoder<'_>, layer: u32) -> Block {
    let block = Block::of_module("butterfly", Part::Control)
        .parameter("LAYER", layer)
        .logic(decoder.lanes, Element::GateBit)
        .registers_of(Part::Control, stored_word_bits(decoder));
    let line =
        Ram::new(1 << layer, decoder.lanes).used_for("output's transform", 2 * decoder.rows());
    decoder.with_delay_line(block, Store::Output, line)
}

/// The information positions. A loaded mask is written only while no frame is inside.
fn mask(decoder: &Decoder<'_>, reads: u64) -> Block {
    let word_bits = decoder.design.mask_word_bits();
    let shape = |words| Ram::new(words, word_bits).used_for("information mask", reads);
    if decoder.design.hardware.programmable.is_some() {
        let ram = shape(mask_words(decoder).max(2)).with_one_port_banks(1);
        return decoder.memory(Store::Program, ram).as_instance("mask_memory");
    }
    let (shape, as_logic) =
        (shape(mask_words(decoder)), Element::FrozenBit * (1u64 << decoder.levels) as f64);
    let table = Block::of_module("mask", Part::Control).holding(word_bits);
    if shape.words > LONGEST_MASK_IN_LOGIC {
        table.rom(Rom { shape, as_logic })
    } else {
        table.logic(1, as_logic)
    }
}

pub fn packer(decoder: &Decoder<'_>, slice: u64, beat: u64) -> Block {
    let (layers, beat_levels) = (u64::from(slice.ilog2()), u64::from(beat.ilog2()));
    let runs: u64 = (1..=layers).map(|layer| slice + (slice >> layer) * (layer + 1)).sum();
    let path = LogicPath::of(levels(Element::PackerNs, beat.ilog2()));
    Block::of_module("packer", Part::Control)
        .logic(slice * layers * (layers + 1) / 2 + beat * beat_levels, Element::PackerBit)
        .holding(runs + 3 * beat)
        // The end of a frame beside the layers, the count of the held bits, and a beat's two flags.
        .state((layers + 2) + (beat_levels + 2) + 2)
        .timed(decoder.stages("output stream", path))
}
