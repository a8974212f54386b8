//! A memory tiled from RAM macros: those of the target's rule, or those that it lists.

use specsc_arch::{Element, Macro, Prices, Terms};

use super::{BuiltAs, Memory};
use crate::blocks::path::{levels, when};
use crate::inventory::Ram;

const FJ_A_PJ: f64 = 1000.0;

/// One macro.
struct Tile {
    words: u64,
    bits: u64,
    area: Terms,
    access: Terms,
    energy: Terms,
}

/// The smallest tiling, in so many one-port banks, or with 0 in macros of two ports. `None` if the
/// target lists no macro with enough ports.
pub(super) fn tiled(ram: Ram, one_port_banks: u64, prices: &Prices) -> Option<Memory> {
    let (banks, ports) = (one_port_banks.max(1), if one_port_banks == 0 { 2 } else { 1 });
    let words = ram.words / banks;
    let listed = prices.macros.iter().filter(|it| it.ports >= ports).map(|it| listed(it, prices));
    let by_rule = prices.macros.is_empty().then(|| by_rule(words, ram.width, ports, prices));
    let memory = |tile: Tile| {
        let (across, deep) = (ram.width.div_ceil(tile.bits), words.div_ceil(tile.words));
        // A word is chosen from the tiles of a bank, and then from the banks.
        let choice = |among: u64| when(among > 1, Element::SelectBit * (among * ram.width) as f64);
        let instances = banks * across * deep;
        Memory {
            one_port_banks,
            instances,
            macros: tile.area * instances as f64 + choice(deep) * banks as f64,
            logic: choice(banks),
            access: tile.access + levels(Element::CoreReadLevelNs, ((banks * deep) as f64).log2()),
            energy: tile.energy * (across * ram.purpose.accesses) as f64,
            ..Memory::new(ram.purpose, ram.words, ram.width, BuiltAs::Macro)
        }
    };
    let tilings = listed.chain(by_rule).map(memory);
    tilings.min_by(|a, b| a.area(prices).total_cmp(&b.area(prices)))
}

fn listed(one: &Macro, prices: &Prices) -> Tile {
    // Half of a register's delay is taken to be its clock-to-output time.
    let beyond_register = (one.access_ns - prices.of(Element::RegisterNs) / 2.0).max(0.0);
    Tile {
        words: one.words.into(),
        bits: one.bits.into(),
        area: Element::ListedMacroGate * one.gates,
        access: Element::ListedMacroNs * beyond_register,
        energy: Element::ListedMacroFj * (one.access_pj * FJ_A_PJ),
    }
}

/// The macro of which the fewest make up a memory of this shape, with the least to spare.
fn by_rule(all_words: u64, all_bits: u64, ports: u32, prices: &Prices) -> Tile {
    let share = |all: u64, least: Element, most: Element| {
        let tiles =
            Some(prices.of(most) as u64).filter(|&it| it > 0).map_or(1, |it| all.div_ceil(it));
        all.div_ceil(tiles.max(1)).max(prices.of(least) as u64).max(1)
    };
    let widest = if ports == 1 { Element::WidestWord } else { Element::WidestTwoPortWord };
    let words = share(all_words, Element::FewestWords, Element::MostWords);
    let bits = share(all_bits, Element::NarrowestWord, widest);
    let by_shape = |[bit, column, row, each]: [Element; 4]| {
        bit * (words * bits) as f64 + column * bits as f64 + row * words as f64 + each
    };
    use Element::*;
    let second_port = by_shape([SecondPortBit, SecondPortColumn, SecondPortRow, SecondPortMacro]);
    let doublings = (words as f64 / prices.of(QuickWords).max(1.0)).log2().max(0.0);
    Tile {
        words,
        bits,
        area: by_shape([SramBit, RamColumn, RamRow, RamMacro]) + when(ports > 1, second_port),
        access: RamDepthNs * doublings + RamColumnNs * bits as f64 + RamReadNs,
        energy: by_shape([RamBitFj, RamColumnFj, RamRowFj, RamMacroFj]),
    }
}
