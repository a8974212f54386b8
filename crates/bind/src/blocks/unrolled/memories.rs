//! `specsc_unrolled_delay` and `specsc_unrolled_queue`: in flip-flops or in memory, whichever the
//! target makes smaller. The choice changes no cycle.

use specsc_arch::{Fabric, Prices};

use crate::blocks::block::Block;
use crate::blocks::formulas::index_bits;
use crate::blocks::memory::BuiltAs;
use crate::blocks::names;
use crate::blocks::path::LogicPath;
use crate::inventory::{Element, Part, Ram, Store, Terms};
use crate::unrolled::{Content, DelayLine, Pipeline};

/// A memory gives a word back two cycles after its write at the soonest.
const FEWEST_WORDS: u64 = 2;
/// On an FPGA a flip-flop comes with each LUT, so only a longer line is worth the LUTs of a memory.
const FEWEST_WORDS_ON_FPGA: u64 = 4;
/// A frame's value is written once and read once.
const ACCESSES: u64 = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    /// A shift register.
    Registers,
    /// An array that is read without a clock: flip-flops, or an FPGA's LUT RAM.
    Array,
    /// Macros, or block RAM.
    Ram,
}

/// What a pipeline's delay lines and its output queue are built of.
#[derive(Debug)]
pub struct Memories {
    pub lines: Vec<(DelayLine, Storage)>,
    pub queue: Storage,
}

/// A line keeps its last register.
fn memory_of(line: &DelayLine) -> Ram {
    Ram::new((line.length - 1).into(), line.width.into()).used_for("delay line", ACCESSES)
}

fn queue_of(pipeline: &Pipeline) -> Ram {
    Ram::new(pipeline.queue_frames().into(), pipeline.output_bits().into())
        .used_for("output queue", ACCESSES)
}

/// The head and the tail of a queue.
fn pointer_bits(ram: Ram) -> u64 {
    2 * index_bits(ram.words)
}

/// A register that loads in every cycle needs no multiplexer.
fn register_bit(pipeline: &Pipeline) -> Element {
    if pipeline.interval == 1 { Element::UnrolledRegisterBit } else { Element::UnrolledHeldBit }
}

impl Memories {
    pub fn of(pipeline: &Pipeline, fabric: Fabric, prices: &Prices) -> Self {
        let addressed = |is_ram: bool| if is_ram { Storage::Ram } else { Storage::Array };
        let storage = |line: &DelayLine| {
            let ram = memory_of(line);
            if ram.words < if fabric == Fabric::Cells { FEWEST_WORDS } else { FEWEST_WORDS_ON_FPGA }
            {
                return Storage::Registers;
            }
            let built = ram.built(fabric, prices);
            let pointers = prices.of(Element::CounterBit * pointer_bits(ram) as f64);
            let registers = prices.of(register_bit(pipeline) * (ram.words * ram.width) as f64);
            let is_smaller = match built.built_as {
                BuiltAs::FlipFlops => false,
                _ => fabric != Fabric::Cells || built.area(prices) + pointers < registers,
            };
            if is_smaller { addressed(built.is_ram()) } else { Storage::Registers }
        };
        let lines = pipeline.delay_lines().into_iter().map(|line| {
            let storage = storage(&line);
            (line, storage)
        });
        let queue = addressed(queue_of(pipeline).built(fabric, prices).is_ram());
        Self { lines: lines.collect(), queue }
    }
}

/// Adds a `specsc_unrolled_queue` to a block.
fn with_queue(block: Block, store: Store, ram: Ram, fabric: Fabric, prices: &Prices) -> Block {
    let built = ram.built(fabric, prices);
    let mut stages = LogicPath::of(built.access).stages(built.name, Terms::ZERO);
    stages.retain(|stage| !block.stages.contains(stage));
    let pointers = pointer_bits(ram);
    block.ram(store, ram).timed(stages).state(pointers).logic(pointers, Element::CounterBit)
}

pub(super) fn output_queue(pipeline: &Pipeline, fabric: Fabric, prices: &Prices) -> Block {
    with_queue(Block::new(Part::Memory), Store::Output, queue_of(pipeline), fabric, prices)
}

/// A block for each kind of value that waits.
pub(super) fn delay_lines(pipeline: &Pipeline, fabric: Fabric, prices: &Prices) -> [Block; 5] {
    let lines = Memories::of(pipeline, fabric, prices).lines;
    let of_content = |content: Content, name: &'static str, store: Store| {
        let collected = pipeline.signals().filter(|(_, registers)| registers.parts > 1);
        let own = collected.filter(|(signal, _)| signal.content == content);
        let mut bits: u64 = own.map(|(signal, _)| u64::from(signal.width)).sum();
        let mut block = Block::new(Part::Memory).named(name);
        for (line, storage) in lines.iter().filter(|(line, _)| line.content == content) {
            let registers = if *storage == Storage::Registers { line.length } else { 1 };
            bits += u64::from(line.width) * u64::from(registers);
            if *storage != Storage::Registers {
                block = with_queue(block, store, memory_of(line), fabric, prices);
            }
        }
        // Each is clocked once for a frame.
        block.bill.register_bits += bits / u64::from(pipeline.interval);
        block.state(bits).logic(bits, register_bit(pipeline)).keeping(store, bits)
    };
    [
        of_content(Content::Channel, names::CHANNEL_MEMORY, Store::Channel),
        of_content(Content::Llrs, names::LLR_MEMORY, Store::Llr),
        of_content(Content::Word, names::PARTIAL_SUMS, Store::PartialSums),
        of_content(Content::Leaf, names::LEAVES, Store::Llr),
        of_content(Content::Information, names::PORTS, Store::Output),
    ]
}
