//! `specsc_sequencer`, and a unit's program: a table, or `specsc_program_ram`.

use super::context::{Decoder, Unit};
use crate::blocks::block::Block;
use crate::blocks::formulas::{in_logic, index_bits};
use crate::blocks::names;
use crate::blocks::path::LogicPath;
use crate::inventory::{Element, Part, Ram, Rom, Store};

/// Running, issuing, waiting, ready, fresh, opening, and last.
const STATE_BITS: u64 = 7;

pub fn sequencer(unit: Unit<'_>) -> Block {
    let decoder = unit.decoder;
    let flush_cycles = if unit.is_main { decoder.design.control.flush_cycles } else { 0 };
    // A flag to read the program again, and for a longer flush a counter.
    let flush_bits = u64::from(flush_cycles > 0)
        + if flush_cycles > 1 { index_bits(u64::from(flush_cycles) + 1) } else { 0 };
    let path = LogicPath::of(unit.issue() + Element::ArmNs);
    Block::of_module("sequencer", Part::Control)
        .named(names::SEQUENCER)
        .parameter("FLUSH_CYCLES", flush_cycles)
        .logic(decoder.levels.into(), Element::Sequencer)
        .state(STATE_BITS + decoder.beat_bits + u64::from(decoder.format.address_bits) + flush_bits)
        .timed(decoder.stages(&format!("{} sequencer", unit.timing.name), path))
}

/// That of a programmable decoder. It is written only while no frame is inside.
pub fn program_ram(decoder: &Decoder<'_>) -> Option<Ram> {
    let words = decoder.design.hardware.programmable?.instructions.into();
    let ram = Ram::new(words, decoder.format.bits().into());
    Some(ram.used_for("program", decoder.core.main.program.len() as u64).with_one_port_banks(1))
}

pub fn program(unit: Unit<'_>) -> Block {
    let (decoder, plan) = (unit.decoder, unit.plan);
    let block = match program_ram(decoder).filter(|_| unit.is_main) {
        Some(ram) => Block::of_module("program_ram", Part::Control)
            .registers(decoder.format.address_bits.into(), 1)
            .child(decoder.memory(Store::Program, ram)),
        None => {
            let shape = Ram::new(plan.program.len() as u64 + 1, decoder.format.bits().into())
                .used_for("program", 0);
            let as_logic = Element::Instruction * in_logic(&decoder.prices, shape.words);
            let module = if unit.is_main { "program" } else { "job_program" };
            let table =
                Block::of_module(module, Part::Control).as_instance("program").state(shape.width);
            if plan.has_long_program() {
                table.rom(Rom { shape, as_logic })
            } else {
                table.logic(1, as_logic)
            }
        }
    };
    let path = LogicPath::of(decoder.fetch(plan));
    block
        .named(names::SEQUENCER)
        .timed(decoder.stages(&format!("{} program", unit.timing.name), path))
}
