//! The pipelined core. Each file has the blocks of the modules in `crates/rtl/core` that it names.

mod checks;
pub(super) mod context;
mod datapath;
mod delays;
mod exit;
mod frame;
mod jobs;
pub(super) mod leaves;
mod memory;
pub(super) mod operands;
pub(super) mod output;
mod partial_sums;
pub(super) mod pes;
pub(super) mod ports;
mod sequencer;
mod signs;
mod unbuilt;

use specsc_arch::Fabric;

use self::context::{Decoder, Unit};
use super::block::Block;
use crate::BoundDesign;
use crate::inventory::{Part, Terms};

/// Its memories have the Verilog that suits `fabric`.
pub(super) fn decoder(design: &BoundDesign<'_>, units: &[u32], fabric: Fabric) -> Block {
    super::unbuilt::with_attempts(design, units, |design, units| {
        with_crossbar(design, units, fabric, Terms::ZERO)
    })
}

/// `crossbar` is the delay that a list adds to each read of the main unit.
pub(super) fn with_crossbar(
    design: &BoundDesign<'_>,
    units: &[u32],
    fabric: Fabric,
    crossbar: Terms,
) -> Block {
    let decoder = Decoder::new(design, fabric, crossbar);
    ports::top(&decoder).child(frame::core(Unit::main(&decoder), units))
}

/// One more path of a list: a datapath, with the bits of each frame. The paths share all else.
pub(super) fn further_path(list: &BoundDesign<'_>, fabric: Fabric, crossbar: Terms) -> Block {
    let decoder = Decoder::new(list, fabric, crossbar);
    let main = Unit::main(&decoder);
    let bits = [signs::signs(main), partial_sums::climb(main), partial_sums::sums(main)];
    let mut datapath = datapath::datapath(main);
    datapath.children.retain(|child| child.part != Part::PipelineRegisters);
    Block::new(Part::Control)
        .children(datapath.children)
        .children(bits.map(|block| block.times(main.frames)))
}
