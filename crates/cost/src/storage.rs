//! What a design stores: its memories, and the flip-flops of each module.

use serde::Serialize;
use specsc_arch::{Element, Prices};
use specsc_bind::internal::{Block, BuiltAs, Memory, Placed};

/// One memory of a design, as its target builds it.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MemoryEstimate {
    pub name: &'static str,
    pub words: u64,
    /// Of a word.
    pub bits: u64,
    pub built_as: BuiltAs,
    /// 1 or 2.
    pub ports: u32,
    /// The macros or the block RAMs that it takes.
    pub instances: u64,
    /// In the target's unit. Block RAMs have none.
    pub gates: f64,
    /// From the clock to its data.
    pub access_ns: f64,
}

impl MemoryEstimate {
    /// One for each memory, so like memories repeat.
    pub fn of(decoder: &Block, prices: &Prices) -> Vec<Self> {
        let estimate = |memory: Memory| Self {
            name: memory.name,
            words: memory.words,
            bits: memory.bits,
            built_as: memory.built_as,
            ports: if memory.one_port_banks > 0 { 1 } else { 2 },
            instances: memory.instances,
            gates: memory.area(prices),
            // Half of a register's delay is taken to be its clock-to-output time.
            access_ns: prices.of(memory.access + Element::RegisterNs * 0.5),
        };
        let of_block = |placed: Placed<'_>| {
            let own: Vec<Self> = placed.block.bill.memories(prices).map(estimate).collect();
            std::iter::repeat_n(own, placed.copies as usize).flatten()
        };
        decoder.placed().into_iter().flat_map(of_block).collect()
    }
}

/// All instances of one Verilog module, less the listed modules inside them.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ModuleBits {
    /// Without `specsc_`.
    pub module: &'static str,
    /// Outside memories. Synthesis drops the few that a code leaves constant.
    pub flip_flops: u64,
    pub memory_bits: u64,
}

impl ModuleBits {
    pub fn of(decoder: &Block, prices: &Prices) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for Placed { block, module, copies, .. } in decoder.placed() {
            let Some(module) = module else { continue };
            // A table is never written, so it stores nothing.
            let written =
                block.bill.memories(prices).take(block.bill.banks.len() + block.bill.rams.len());
            let (flip_flops, memory_bits) = (
                copies * block.flip_flops,
                copies * written.map(|it| it.words * it.bits).sum::<u64>(),
            );
            match all.iter_mut().find(|known| known.module == module) {
                Some(known) => {
                    known.flip_flops += flip_flops;
                    known.memory_bits += memory_bits;
                }
                None => all.push(Self { module, flip_flops, memory_bits }),
            }
        }
        all
    }
}
