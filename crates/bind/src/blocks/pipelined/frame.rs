//! `specsc_core` and `specsc_frame`, with `specsc_arbiter` and `specsc_unload`.

use super::context::Unit;
use super::{checks, datapath, jobs, operands, partial_sums, sequencer, signs};
use crate::blocks::block::Block;
use crate::blocks::names;
use crate::blocks::value::Value;
use crate::inventory::{Element, Part};

/// The flags of a beat: last, in the second half, awaited and bypassed.
const BEAT_FLAGS: u64 = 4;

/// The sizes that all modules of one unit take.
pub fn with_sizes(block: Block, unit: Unit<'_>) -> Block {
    block
        .parameter("LANES", unit.plan.pes)
        .parameter("TOP", unit.plan.climb_level)
        .parameter("CLIMB_LEVEL", unit.plan.climb_level)
        .parameter("FRAMES", unit.frames)
        .parameter("FRAME_BITS", unit.frame_bits())
}

/// `units` has the speculative units of each pool.
pub fn core(main: Unit<'_>, units: &[u32]) -> Block {
    let decoder = main.decoder;
    let mut pools = jobs::pools(decoder, units);
    let mut jobs = jobs::jobs(main, pools.iter().map(|pool| pool.copies).sum());
    // Units that several frames share have no Verilog, and stand beside the frames.
    if let Some(jobs) = jobs.as_mut().filter(|_| main.frames == 1) {
        jobs.children.append(&mut pools);
    }
    let frame = Block::of_module("frame", Part::Control)
        .named(names::SEQUENCER)
        .state(decoder.buffer_bits)
        .children([sequencer::program(main), sequencer::sequencer(main), signs::signs(main)])
        .children([partial_sums::climb(main), partial_sums::sums(main)])
        .children(checks::checks(main))
        .children(jobs);
    let half =
        |half, operand| operands::channel(decoder, half).parameter("operand", Value::Text(operand));
    with_sizes(Block::of_module("core", Part::Control), main)
        .children(arbiter(main))
        .children([half(0, "a"), half(1, "b")])
        .children(signs::root_signs(main))
        .child(datapath::datapath(main))
        .child(frame.times(main.frames))
        .children(unload(main))
        .children(pools)
}

/// With the multiplexers that take the winner's beat and partial sums.
fn arbiter(main: Unit<'_>) -> Option<Block> {
    let (decoder, frames) =
        (main.decoder, Some(u64::from(main.frames)).filter(|&frames| frames > 1)?);
    let beat =
        u64::from(decoder.format.bits()) + decoder.beat_bits + decoder.buffer_bits + BEAT_FLAGS;
    let block = Block::of_module("arbiter", Part::Control)
        .named(names::PIPELINE_CONTROL)
        .logic(frames * (beat + decoder.lanes), Element::SelectBit)
        .registers(frames * (frames - 1) / 2, 1);
    Some(block)
}

fn unload(main: Unit<'_>) -> Option<Block> {
    let decoder = main.decoder;
    decoder.design.hardware.ports?;
    let carried = 1 + decoder.buffer_bits + decoder.row_bits() + main.frame_bits();
    Some(
        Block::of_module("unload", Part::Control)
            .named(names::PORTS)
            .registers(carried, decoder.read_cycles),
    )
}
