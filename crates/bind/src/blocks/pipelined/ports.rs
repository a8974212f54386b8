//! `specsc_decoder`, with `specsc_word_ports`, or `specsc_stream_in` and `specsc_code_port`.

use specsc_arch::Ports;

use super::context::Decoder;
use super::output::{IMAGE_WORD_BITS, mask_words, stream_out};
use crate::blocks::block::Block;
use crate::blocks::formulas::index_bits;
use crate::blocks::names;
use crate::blocks::path::when;
use crate::inventory::{Element, Part};

/// The top module with its ports, and the sizes that all modules take.
pub fn top(decoder: &Decoder<'_>) -> Block {
    let (hardware, channel_bits) = (decoder.design.hardware, decoder.design.widths.channel);
    let (n, lanes) = (1u64 << decoder.levels, decoder.lanes);
    let (input_bits, output_bits, ports) = match hardware.ports {
        Some(ports) => {
            let beat = ports.input_lanes(lanes as usize) as u64 * channel_bits;
            (
                beat.next_multiple_of(8),
                ports.bits_per_beat.into(),
                vec![stream_in(decoder, ports), stream_out(decoder, ports)],
            )
        }
        None => (lanes * channel_bits, n, vec![word_ports(decoder)]),
    };
    Block::of_module("decoder", Part::Control)
        .parameter("SIZE", n)
        .parameter("LEVELS", decoder.levels)
        .parameter("LANES", lanes)
        .parameter("ROW_BITS", decoder.row_bits())
        .parameter("PLACE_BITS", decoder.place_bits())
        .parameter("CHANNEL_BITS", channel_bits)
        .parameter("LLR_BITS", decoder.llr_bits)
        .parameter("FRAMES", decoder.design.control.frames_in_flight)
        .parameter("BUFFERS", decoder.core.buffers)
        .parameter("BUFFER_BITS", decoder.buffer_bits)
        .parameter("BEAT_BITS", decoder.beat_bits)
        .parameter("ADDRESS_BITS", decoder.format.address_bits)
        .parameter("INSTRUCTION_BITS", decoder.format.bits())
        .parameter("MASK_BITS", index_bits(mask_words(decoder)))
        .parameter("DATA_STAGE", decoder.data_stage)
        .parameter("READ_CYCLES", decoder.read_cycles)
        .parameter("word_size", 1u64 << decoder.core.main.climb_level)
        .parameter("last_input_bit", input_bits - 1)
        .parameter("last_output_bit", output_bits - 1)
        .children(
            ports.into_iter().chain(code_port(decoder)).map(|block| block.named(names::PORTS)),
        )
}

fn word_ports(decoder: &Decoder<'_>) -> Block {
    let frames = u64::from(decoder.design.control.frames_in_flight);
    Block::of_module("word_ports", Part::Control)
        .logic(decoder.lanes * decoder.design.widths.channel, Element::GateBit)
        .logic(frames << decoder.levels, when(frames > 1, Element::SelectBit))
        .state(2 * decoder.buffer_bits + decoder.row_bits())
}

fn stream_in(decoder: &Decoder<'_>, ports: Ports) -> Block {
    let (beat_lanes, channel_bits) =
        (ports.input_lanes(decoder.lanes as usize) as u64, decoder.design.widths.channel);
    let counter_bits = u64::from(u32::from(decoder.levels) - beat_lanes.ilog2());
    Block::of_module("stream_in", Part::Control)
        .parameter("BEAT_LANES", beat_lanes)
        .logic(beat_lanes * channel_bits, Element::GateBit)
        .holding(decoder.lanes * channel_bits)
        // Its counters and four flags, which are priced with the output's.
        .state(
            counter_bits
                + decoder.row_bits()
                + decoder.buffer_bits
                + u64::from(decoder.core.buffers)
                + 4,
        )
}

fn code_port(decoder: &Decoder<'_>) -> Option<Block> {
    /// The count of the frames inside, that of an instruction's words, and four flags.
    const CONTROL_BITS: u64 = 8 + 2 + 4;
    decoder.design.hardware.programmable?;
    let indices = index_bits(mask_words(decoder)) + u64::from(decoder.format.address_bits);
    let block = Block::of_module("code_port", Part::Control)
        .parameter("MASK_WORDS", mask_words(decoder))
        .logic(decoder.levels.into(), Element::StreamControl)
        .holding(u64::from(decoder.format.bits()).next_multiple_of(IMAGE_WORD_BITS))
        .state(CONTROL_BITS + 2 * indices);
    Some(block)
}
