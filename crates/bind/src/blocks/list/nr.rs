//! `specsc_nr_decoder`: the list engine between the front end of TS 38.212 and its output.

use specsc_arch::Ports;

use super::context::List;
use super::core::engine;
use super::nr_front::{POSITION_BITS, front};
use crate::blocks::block::Block;
use crate::blocks::names;
use crate::blocks::pipelined::{operands, output, ports};
use crate::inventory::{Element, Part, Ram, Store};

/// The segments between the layout and the output.
pub const BUFFERS: u64 = 2;

pub fn decoder(list: &List<'_>, keys: Ports) -> Block {
    let decoder = &list.decoder;
    // It takes the sizes of an SC decoder's top module, and none of its ports.
    let mut top = ports::top(decoder).parameter("BEAT", keys.bits_per_beat);
    top.children.clear();
    top.parameters.retain(|(name, _)| *name != "PLACE_BITS");
    list.with_sizes(top)
        .registers(1, decoder.read_cycles)
        .children([0, 1].map(|half| operands::channel(decoder, half)))
        .children([front(list), engine(list), segments(), payload(list, keys)])
}

fn segments() -> Block {
    /// What the engine takes: the level and the expected check. What the output takes. Four flags.
    const FOR_ENGINE: u64 = 4 + 24;
    const EACH: u64 = 24 + 26 + 4;
    /// The three buffers in hand, the start of the engine, and a failed first segment.
    const CONTROL: u64 = 3 + 4 + 1;
    Block::of_module("nr_segments", Part::Control)
        .named(names::PORTS)
        .holding(BUFFERS * EACH + FOR_ENGINE + CONTROL)
        .logic(BUFFERS * EACH, Element::SelectBit)
}

fn payload(list: &List<'_>, keys: Ports) -> Block {
    /// Three stages of valid and last flags, the bit, and whether all have been read.
    const FLAGS: u64 = 2 * 3 + 2;
    let (decoder, beat) = (&list.decoder, u64::from(keys.bits_per_beat));
    let (lanes, rows, carriers) = (decoder.lanes, decoder.rows(), list.frame.carriers);
    let positions = Ram::new(BUFFERS << POSITION_BITS, POSITION_BITS)
        .used_for("positions of the payload", 2 * carriers);
    let messages = Ram::new(BUFFERS * rows, lanes).used_for("decoded words", rows + carriers);
    Block::of_module("nr_payload", Part::Control)
        .named(names::PORTS)
        .logic(decoder.levels.into(), Element::StreamControl)
        .logic(lanes / 2 * u64::from(lanes.ilog2()), Element::TransformXor)
        .logic(lanes, Element::SelectBit)
        .registers_of(Part::Control, output::stored_word_bits(decoder))
        .holding(3 * POSITION_BITS + 1 + FLAGS)
        .children((0..rows.ilog2()).map(|layer| output::butterfly(decoder, layer)))
        .child(decoder.memory(Store::Program, positions).as_instance("positions"))
        .child(decoder.memory(Store::Output, messages).as_instance("messages"))
        .child(output::packer(decoder, 1, beat).parameter("SLICE", 1))
}
