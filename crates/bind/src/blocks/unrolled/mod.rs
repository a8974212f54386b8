//! An unrolled pipeline, priced from the layers and the registers that its Verilog is printed from.
//!
//! A long code has tens of thousands of layers, so those of one module are summed in one block.

mod layers;
mod memories;

use specsc_arch::Fabric;

use super::block::Block;
use super::formulas::index_bits;
use super::names;
use crate::BoundDesign;
use crate::inventory::{Element, Part};
use crate::unrolled::Pipeline;
pub use memories::{Memories, Storage};

/// Its memories have the Verilog that suits `fabric`.
pub(super) fn decoder(design: &BoundDesign<'_>, fabric: Fabric) -> Block {
    let pipeline = design.pipeline().expect("an unrolled design has a pipeline");
    let prices = design.hardware.prices();
    let stages = Block::of_module("pipeline", Part::Control)
        .children(layers::by_module(pipeline))
        .children(memories::delay_lines(pipeline, fabric, &prices))
        .timed(layers::stages(pipeline));
    // Its one flip-flop is `framing_error`.
    let top = Block::of_module("decoder", Part::Control).named(names::PORTS);
    let queue = memories::output_queue(pipeline, fabric, &prices);
    top.registers_of(Part::Control, 1).children([control(pipeline), stages, queue])
}

fn control(pipeline: &Pipeline) -> Block {
    let counters = 2 * index_bits(u64::from(pipeline.queue_frames()) + 1);
    // With the count of the interval, and the two bits of the handshakes.
    let state = counters + index_bits(pipeline.interval.into()) + 2;
    Block::of_module("unrolled_control", Part::Control)
        .named(names::PIPELINE_CONTROL)
        .registers_of(Part::Control, pipeline.stage_count().into())
        .state(state)
        .logic(state, Element::CounterBit)
}
