//! A memory on an ECP5: block RAM or LUT RAM. Both have a write port and a read port.

use specsc_arch::{Element, RamStyle};

use super::{BuiltAs, Memory, array_access, flip_flops};
use crate::inventory::Ram;

struct Shape {
    words: u64,
    bits: u64,
}

#[rustfmt::skip]
const BLOCK_SHAPES: [Shape; 6] = [
    Shape { words: 512, bits: 36 }, Shape { words: 1024, bits: 18 }, Shape { words: 2048, bits: 9 },
    Shape { words: 4096, bits: 4 }, Shape { words: 8192, bits: 2 }, Shape { words: 16384, bits: 1 },
];
const LUT_RAM: Shape = Shape { words: 16, bits: 4 };
/// How many LUT RAMs are worth one block, as Yosys weighs them.
const LUT_RAMS_A_BLOCK: u64 = 32;
/// From this shape on, LUT RAM would take thousands of LUTs, which are scarcer than blocks.
const ALWAYS_BLOCKS: Shape = Shape { words: 8, bits: 64 };

impl Shape {
    fn needed_for(&self, ram: Ram) -> u64 {
        ram.words.div_ceil(self.words) * ram.width.div_ceil(self.bits)
    }
}

pub(super) fn ram(ram: Ram) -> Memory {
    let blocks = BLOCK_SHAPES.iter().map(|shape| shape.needed_for(ram)).min().unwrap_or(0);
    let in_blocks = match ram.style {
        RamStyle::Block => true,
        RamStyle::Distributed => false,
        _ => {
            (ram.words >= ALWAYS_BLOCKS.words && ram.width >= ALWAYS_BLOCKS.bits)
                || LUT_RAM.needed_for(ram) >= LUT_RAMS_A_BLOCK * blocks
        }
    };
    let memory = |built_as| Memory::new(ram.purpose, ram.words, ram.width, built_as);
    if in_blocks {
        return Memory {
            instances: blocks,
            access: Element::RamReadNs.into(),
            ..memory(BuiltAs::BlockRam)
        };
    }
    if ram.words == 1 {
        return flip_flops(ram.purpose, 1, ram.width, 0.0);
    }
    let bits = ram.words.next_multiple_of(LUT_RAM.words) * ram.width;
    Memory {
        logic: Element::SramBit * bits as f64,
        access: array_access(ram.words),
        ..memory(BuiltAs::LutRam)
    }
}
