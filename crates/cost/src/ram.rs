//! RAM: a macro on cells, and block RAM or LUT RAM on an FPGA.

use serde::{Deserialize, Serialize};
use specsc_arch::{Element, Fabric, Prices, Terms};
use specsc_bind::BoundDesign;
use specsc_bind::inventory::{Bank, Bill, BuiltUnit, Ram};

use crate::area_of;

/// The shapes of an ECP5 block RAM with one write and one read port, as words and their bits.
const BLOCK_SHAPES: [(u64, u64); 6] =
    [(512, 36), (1024, 18), (2048, 9), (4096, 4), (8192, 2), (16384, 1)];

/// The shape of a LUT RAM, and how many of them Yosys weighs as one block.
const LUT_RAM: (u64, u64) = (16, 4);
const LUT_RAMS_A_BLOCK: u64 = 32;
/// The words and bits from which `specsc_ram` asks for blocks.
const ALWAYS_BLOCKS: (u64, u64) = (8, 64);

/// A design's area with its unit, and with RAM apart.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Area {
    /// `gates` or `LUTs`.
    pub unit: String,
    /// `logic` and `ram`.
    pub total: f64,
    /// All but RAM macros, so with flip-flops and LUT RAM.
    pub logic: f64,
    /// RAM macros, on cells.
    pub ram: f64,
    /// On an FPGA. They are not part of `total`.
    pub block_rams: u64,
}

impl Area {
    pub fn of(units: &[BuiltUnit], prices: &Prices) -> Self {
        let (mut ram, mut block_rams) = (0.0, 0);
        for unit in units {
            let used = RamUse::of(&unit.bill, prices);
            block_rams += used.blocks * u64::from(unit.count);
            if prices.fabric == Fabric::Cells {
                ram += prices.of(used.terms) * f64::from(unit.count);
            }
        }
        let total = area_of(units, prices).total;
        Self { unit: prices.fabric.unit().into(), total, logic: total - ram, ram, block_rams }
    }
}

/// The gates of the RAM macros that the Verilog has. A bank that only `sram_from_words` makes a RAM
/// is flip-flops there.
pub fn macro_gates(design: &BoundDesign<'_>) -> f64 {
    let mut prices = design.hardware.prices();
    prices.sram_from_words = None;
    Area::of(&design.inventory(&design.most_units()), &prices).ram
}

pub(crate) fn is_ram(bank: &Bank, prices: &Prices) -> bool {
    prices.sram_from_words.is_some_and(|least| bank.words >= least.into())
}

/// What the RAMs of one unit take.
#[derive(Default)]
pub(crate) struct RamUse {
    pub terms: Terms,
    pub blocks: u64,
}

impl RamUse {
    pub fn of(bill: &Bill, prices: &Prices) -> Self {
        let banks = bill.banks.iter().filter(|bank| is_ram(bank, prices)).map(|bank| {
            // Each port has its own copy of what it reads.
            (Ram::new(bank.words, bank.bits / bank.words.max(1)), bank.read_ports.max(1.0))
        });
        let mut used = Self::default();
        for (ram, copies) in bill.rams.iter().map(|&ram| (ram, 1.0)).chain(banks) {
            if prices.fabric == Fabric::Cells {
                let column = Element::SramBit * ram.words as f64 + Element::RamColumn;
                used.terms += column * (ram.width as f64 * copies);
            } else if is_lut_ram(ram) {
                let bits = ram.words.next_multiple_of(LUT_RAM.0) * ram.width;
                used.terms += Element::SramBit * (bits as f64 * copies);
            } else {
                used.blocks += blocks(ram) * copies.ceil() as u64;
            }
        }
        if prices.fabric != Fabric::Cells {
            used.blocks += bill.roms.iter().map(|rom| blocks(rom.shape)).sum::<u64>();
        }
        used
    }
}

/// Unless the Verilog asks for blocks, Yosys takes whichever is cheaper by its own weights.
fn is_lut_ram(ram: Ram) -> bool {
    if ram.words >= ALWAYS_BLOCKS.0 && ram.width >= ALWAYS_BLOCKS.1 {
        return false;
    }
    let cells = ram.words.div_ceil(LUT_RAM.0) * ram.width.div_ceil(LUT_RAM.1);
    cells < LUT_RAMS_A_BLOCK * blocks(ram)
}

fn blocks(ram: Ram) -> u64 {
    let of_shape = |(words, width)| ram.words.div_ceil(words) * ram.width.div_ceil(width);
    BLOCK_SHAPES.into_iter().map(of_shape).min().unwrap_or(0)
}
