//! `specsc_channel`, `specsc_operands`, `specsc_llr_memory` and `specsc_llr_registers`.

use specsc_arch::Operation;

use super::context::{Decoder, Unit};
use crate::Levels;
use crate::blocks::block::Block;
use crate::blocks::{names, unbuilt};
use crate::inventory::{Element, Part, Ram, Store};

/// The words that a unit's program reads from the nodes of some levels.
fn reads(unit: &crate::CoreUnit, is_read: impl Fn(u8) -> bool) -> u64 {
    let readers = unit.program.iter().filter(|it| {
        is_read(it.level) && !matches!(it.operation, Operation::R1 | Operation::Combine)
    });
    readers.map(|instruction| u64::from(instruction.beats)).sum()
}

/// One half of the channel's LLRs. A buffer is either being loaded or being decoded.
pub fn channel_ram(decoder: &Decoder<'_>) -> Ram {
    let (rows, buffers) = (decoder.rows() / 2, u64::from(decoder.core.buffers));
    Ram::new(buffers * rows, decoder.lanes * decoder.design.widths.channel)
        .used_for("channel LLRs", rows + reads(&decoder.core.main, |level| level == decoder.levels))
        .with_one_port_banks(buffers)
}

pub fn channel(decoder: &Decoder<'_>, half: u32) -> Block {
    Block::of_module("channel", Part::Memory)
        .named(names::CHANNEL_MEMORY)
        .parameter("HALF", half)
        .parameter("LANES", decoder.lanes)
        .parameter("ROWS", decoder.rows() / 2)
        .child(decoder.operand_memory(Store::Channel, channel_ram(decoder)))
}

fn levels_in_memory(unit: Unit<'_>) -> Levels {
    unit.plan.stored.iter().filter(|&level| level > unit.plan.register_level).collect()
}

/// The rows of the levels that have several words in each half.
fn wide_rows(unit: Unit<'_>) -> u64 {
    let top = levels_in_memory(unit).highest().unwrap_or(0);
    ((1 << top) / unit.plan.pes).max(1)
}

fn stored_bits(unit: Unit<'_>) -> Option<u64> {
    levels_in_memory(unit).iter().map(|level| unit.decoder.bits_at(level)).max()
}

/// One half of the large levels. An `f` or a `g` reads one level while it writes the next.
pub fn llr_ram(unit: Unit<'_>) -> Option<Ram> {
    let (plan, levels) = (unit.plan, levels_in_memory(unit));
    let narrow_rows = u64::from(plan.pes.ilog2().saturating_sub(plan.register_level.into()));
    let words = (wide_rows(unit) + narrow_rows) * u64::from(unit.frames.next_power_of_two());
    let writes = reads(plan, |level| level > 0 && levels.contains(level - 1)) / 2;
    let ram = Ram::new(words, plan.pes * stored_bits(unit)?);
    Some(
        ram.used_for(
            "LLRs of the large levels",
            writes + reads(plan, |level| levels.contains(level)),
        ),
    )
}

pub fn operands(unit: Unit<'_>) -> Block {
    let (decoder, plan) = (unit.decoder, unit.plan);
    let (word, lane_bits) = (plan.pes * decoder.llr_bits, plan.pes.ilog2() as u8);
    let copies = unbuilt::results_of_a_pe(unit.timing) as u32;
    let memory = llr_ram(unit).map(|ram| {
        Block::of_module("llr_memory", Part::Memory)
            .as_instance("memory")
            .parameter("STORED_BITS", stored_bits(unit).unwrap_or(0))
            .parameter("LEVELS", levels_in_memory(unit))
            .parameter("WIDE_ROWS", wide_rows(unit))
            .logic(2 * word, Element::SelectBit)
            .child(decoder.operand_memory(Store::Llr, ram).as_instance("half").times(2 * copies))
    });
    let in_registers = plan.stored.iter().filter(|&level| level <= plan.register_level);
    let forwards = decoder.design.forwards() && plan.register_level > 0;
    // The second half of a small child is moved down to the first lanes.
    let aligns = forwards || (memory.is_some() && plan.register_level < lane_bits);
    let aligned = plan.stored.iter().filter(|&level| aligns && level <= lane_bits);
    Block::of_module("operands", Part::Memory)
        .named(names::LLR_MEMORY)
        .parameter("STORED_LEVELS", plan.stored)
        .parameter("REGISTER_LEVEL", plan.register_level)
        .parameter("FORWARDS", forwards)
        .parameter("OUTPUT_STAGES", decoder.read_cycles >= 2)
        .logic(2 * word + 4 * word * u64::from(forwards), Element::SelectBit)
        .logic(aligned.map(|level| decoder.llr_bits << level).sum(), Element::SelectBit)
        .registers(2 * word, (decoder.read_cycles >= 2).into())
        .children(memory)
        .children(in_registers.map(|level| llr_registers(unit, level).times(copies)))
}

fn llr_registers(unit: Unit<'_>, level: u8) -> Block {
    let width = unit.decoder.bits_at(level);
    let bits = (width << level) * u64::from(unit.frames);
    Block::of_module("llr_registers", Part::Memory)
        .as_instance("registers")
        .parameter("level", level)
        .parameter("HALF", (1u64 << level) / 2)
        .parameter("STORED_BITS", width)
        .keeping(Store::Llr, bits)
        .holding(bits)
        .logic(bits, Element::SelectBit)
}
