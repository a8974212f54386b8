//! A list decoder. Each file has the blocks of the modules in `crates/rtl/core` that it names.

mod context;
mod control;
mod core;
mod leaves;
mod llrs;
mod nr;
mod nr_front;
mod paths;
mod sums;
mod unbuilt;

use specsc_arch::Fabric;

use self::context::{FrameWork, List};
use super::block::Block;
use crate::BoundDesign;

/// Its memories have the Verilog that suits `fabric`.
pub(super) fn decoder(design: &BoundDesign<'_>, units: &[u32], fabric: Fabric) -> Block {
    if !design.is_like_list_core() {
        return unbuilt::decoder(design, units, fabric);
    }
    let frame = FrameWork::of(design);
    design.as_built(|built| {
        let list = &List::new(built, frame, fabric);
        match built.hardware.ports.filter(|ports| ports.nr) {
            Some(ports) => nr::decoder(list, ports),
            None => core::decoder(list),
        }
    })
}
