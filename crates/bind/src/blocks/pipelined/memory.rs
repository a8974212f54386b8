//! `specsc_memory` and `specsc_delay_line`.

use specsc_arch::{Fabric, RamStyle};

use super::context::Decoder;
use crate::blocks::block::Block;
use crate::blocks::formulas::index_bits;
use crate::blocks::memory::{BuiltAs, Memory};
use crate::blocks::path::LogicPath;
use crate::inventory::{Bank, Element, Part, Ram, Store, Terms};

/// A shorter delay is always a shift register.
const SHORTEST_CIRCULAR_BUFFER: u64 = 8;

impl Decoder<'_> {
    fn styled(&self, ram: Ram) -> Ram {
        Ram { style: self.design.hardware.ram.map_or(RamStyle::Auto, |keys| keys.style), ..ram }
    }

    fn built(&self, ram: Ram) -> Memory {
        self.styled(ram).built(self.fabric, &self.prices)
    }

    /// From the clock to a synchronous memory's data, beyond a register's delay.
    pub fn access(&self, ram: Ram) -> Terms {
        self.built(ram).access
    }

    /// A memory that an operation reads, with the registers that `ram.read_cycles` gives it.
    pub fn operand_memory(&self, store: Store, ram: Ram) -> Block {
        if self.read_cycles > 0 {
            return self.memory_with(
                store,
                ram,
                (self.read_cycles >= 3).into(),
                (self.read_cycles >= 4).into(),
            );
        }
        let (bits, read_ports) = (ram.words * ram.width, f64::from(ram.words > 1));
        let bank =
            Bank { bits, words: ram.words, read_ports, purpose: ram.purpose, is_array: true };
        let none = ["IN_RAM", "ONE_PORT_BANKS", "IS_SYNCHRONOUS", "ADDRESS_STAGES", "DATA_STAGES"];
        none.into_iter().fold(shaped(ram), |block, name| block.parameter(name, 0)).bank(store, bank)
    }

    /// A memory that gives its data in the next cycle.
    pub fn memory(&self, store: Store, ram: Ram) -> Block {
        self.memory_with(store, ram, 0, 0)
    }

    fn memory_with(&self, store: Store, ram: Ram, address_stages: u32, data_stages: u32) -> Block {
        let built = self.built(ram);
        let address_bits = if ram.words > 1 || built.is_ram() { index_bits(ram.words) } else { 0 };
        shaped(ram)
            .parameter("IN_RAM", built.is_ram())
            .parameter("ONE_PORT_BANKS", built.one_port_banks)
            .parameter("IS_SYNCHRONOUS", true)
            .parameter("ADDRESS_STAGES", address_stages)
            .parameter("DATA_STAGES", data_stages)
            .ram(store, self.styled(ram))
            .registers(address_bits, address_stages + u32::from(!built.is_ram()))
            .registers(index_bits(built.one_port_banks), (built.one_port_banks > 1).into())
            .registers(ram.width, data_stages)
            .timed(
                self.stages(&format!("memory of the {}", built.name), LogicPath::of(built.access)),
            )
    }

    /// Adds a `specsc_delay_line` of `ram.words` cycles to a block, and gives it its two parameters.
    pub fn with_delay_line(&self, block: Block, store: Store, ram: Ram) -> Block {
        let (built, bits) = (self.built(ram), ram.words * ram.width);
        let is_smaller = match built.built_as {
            BuiltAs::FlipFlops => false,
            _ if self.fabric != Fabric::Cells || self.styled(ram).style == RamStyle::Block => true,
            _ => built.area(&self.prices) < self.prices.of(Element::RegisterBit * bits as f64),
        };
        let is_long = ram.words >= SHORTEST_CIRCULAR_BUFFER;
        let block =
            block.parameter("IN_MEMORY", is_long && is_smaller).parameter("IN_RAM", built.is_ram());
        match is_long && is_smaller {
            true => block.registers(index_bits(ram.words), 1).child(self.memory(store, ram)),
            false => block.registers(bits, 1).keeping(store, if is_long { bits } else { 0 }),
        }
    }
}

fn shaped(ram: Ram) -> Block {
    Block::of_module("memory", Part::Memory)
        .parameter("WORDS", ram.words)
        .parameter("WIDTH", ram.width)
}
