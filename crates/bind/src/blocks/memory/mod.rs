//! What each memory is built of, and its price. Every memory of every design is priced here.

mod fpga;
mod macros;

use serde::{Deserialize, Serialize};
use specsc_arch::{Element, Fabric, Prices, RamStyle, Terms};

use super::path::{levels, when};
use crate::inventory::{Bank, Bill, Purpose, Ram, RamPorts, Rom};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum BuiltAs {
    Macro,
    FlipFlops,
    BlockRam,
    LutRam,
    /// A table that is never written, as gates.
    Logic,
}

/// A memory on a target.
#[derive(Debug, Clone, PartialEq)]
pub struct Memory {
    pub name: &'static str,
    pub words: u64,
    /// Of a word.
    pub bits: u64,
    pub built_as: BuiltAs,
    /// The one-port RAMs among which its addresses are divided, or 0 if it has two ports.
    pub one_port_banks: u64,
    /// The macros or the block RAMs that it takes.
    pub instances: u64,
    /// The area of those macros, and that of all else.
    pub macros: Terms,
    pub logic: Terms,
    /// From the clock to its data, beyond a register's delay.
    pub access: Terms,
    /// The energy of its macros in a frame that no check shortens.
    pub energy: Terms,
}

impl Memory {
    fn new(purpose: Purpose, words: u64, bits: u64, built_as: BuiltAs) -> Self {
        let (name, none) = (purpose.name, Terms::ZERO);
        let (one_port_banks, instances) = (0, 0);
        let (macros, logic, access, energy) = (none, none, none, none);
        Self {
            name,
            words,
            bits,
            built_as,
            one_port_banks,
            instances,
            macros,
            logic,
            access,
            energy,
        }
    }

    /// In gates or LUTs. Block RAMs have none.
    pub fn area(&self, prices: &Prices) -> f64 {
        prices.of(self.macros + self.logic)
    }

    pub fn is_ram(&self) -> bool {
        matches!(self.built_as, BuiltAs::Macro | BuiltAs::BlockRam)
    }

    /// So many copies of it, as when each read port has its own.
    fn repeated(self, copies: f64) -> Self {
        let instances = self.instances * copies.ceil() as u64;
        Self { instances, macros: self.macros * copies, logic: self.logic * copies, ..self }
    }
}

/// From the address of an array of flip-flops or LUTs to its data.
fn array_access(words: u64) -> Terms {
    levels(Element::CoreReadLevelNs, (words as f64).log2().ceil())
        + when(words > 1, Element::ArraySelectNs)
}

fn flip_flops(purpose: Purpose, words: u64, all_bits: u64, read_ports: f64) -> Memory {
    let each_bit = Element::ReadPortBit * read_ports + Element::MemoryBit;
    Memory {
        logic: each_bit * all_bits as f64 + Element::WordLine * words as f64,
        access: array_access(words),
        ..Memory::new(purpose, words, all_bits / words.max(1), BuiltAs::FlipFlops)
    }
}

impl Ram {
    /// As its style says, or else as whatever is smallest on that fabric.
    pub(crate) fn built(self, fabric: Fabric, prices: &Prices) -> Memory {
        if fabric != Fabric::Cells {
            return fpga::ram(self);
        }
        let read_ports = f64::from(self.words > 1);
        let in_flip_flops =
            flip_flops(self.purpose, self.words, self.words * self.width, read_ports);
        let banks = match self.ports {
            RamPorts::OneInEach(banks) => Some(banks),
            RamPorts::Two => None,
        };
        // On a tie the first is taken.
        let mut choices: Vec<Memory> = Vec::new();
        if self.style != RamStyle::Distributed {
            choices
                .extend(banks.filter(|&it| it == 1).and_then(|_| macros::tiled(self, 1, prices)));
            choices.extend(macros::tiled(self, 0, prices));
            choices
                .extend(banks.filter(|&it| it > 1).and_then(|it| macros::tiled(self, it, prices)));
        }
        if self.style != RamStyle::Block || choices.is_empty() {
            choices.push(in_flip_flops);
        }
        let smallest = choices.into_iter().min_by(|a, b| a.area(prices).total_cmp(&b.area(prices)));
        smallest.expect("flip-flops can always be built")
    }
}

impl Bank {
    fn built(self, prices: &Prices) -> Memory {
        let width = self.bits / self.words.max(1);
        let as_ram = |style| Ram { purpose: self.purpose, style, ..Ram::new(self.words, width) };
        if prices.sram_from_words.is_some_and(|least| self.words >= least.into()) {
            let style =
                if prices.fabric == Fabric::Cells { RamStyle::Block } else { RamStyle::Auto };
            return as_ram(style).built(prices.fabric, prices).repeated(self.read_ports.max(1.0));
        }
        if self.is_array && prices.fabric != Fabric::Cells {
            return fpga::ram(as_ram(RamStyle::Distributed));
        }
        flip_flops(self.purpose, self.words, self.bits, self.read_ports)
    }
}

impl Rom {
    fn built(self, prices: &Prices) -> Memory {
        let Ram { words, width, purpose, .. } = self.shape;
        match prices.fabric {
            Fabric::Cells => Memory {
                logic: self.as_logic,
                ..Memory::new(purpose, words, width, BuiltAs::Logic)
            },
            _ => fpga::ram(Ram { style: RamStyle::Block, ..self.shape }),
        }
    }
}

impl Bill {
    /// Its banks, RAMs and tables on a target.
    #[doc(hidden)]
    pub fn memories<'a>(&'a self, prices: &'a Prices) -> impl Iterator<Item = Memory> + 'a {
        let banks = self.banks.iter().map(|bank| bank.built(prices));
        let rams = self.rams.iter().map(|ram| ram.built(prices.fabric, prices));
        banks.chain(rams).chain(self.roms.iter().map(|rom| rom.built(prices)))
    }
}
