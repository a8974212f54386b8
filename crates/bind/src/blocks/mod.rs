//! The hardware of a bound design, as one tree of [`Block`]s.

mod block;
mod cores;
mod formulas;
mod list;
mod memory;
mod names;
mod path;
mod pipelined;
mod reference;
mod unbuilt;
mod units;
pub(crate) mod unrolled;
mod value;

use specsc_arch::{Architecture, Fabric, Layout};

pub use block::{Block, Placed};
pub use memory::{BuiltAs, Memory};
pub use path::Stage;
pub use units::BuiltUnit;
pub use value::Value;

use crate::inventory::Part;
use crate::{BoundDesign, Refusal};

/// The set of circuits that a design is built from, and priced in.
pub fn architecture(design: &BoundDesign<'_>) -> Architecture {
    if design.main.keys.layout == Layout::Unrolled {
        Architecture::Unrolled
    } else if design.lanes() > 1 {
        Architecture::List
    } else if design.needs_core() {
        Architecture::Pipelined
    } else {
        Architecture::Reference
    }
}

/// The hardware of a design on its target. `units` has the speculative units of each pool.
pub fn blocks(design: &BoundDesign<'_>, units: &[u32]) -> Block {
    blocks_with_memories_of(design.hardware.target().fabric, design, units)
}

/// [`blocks`], with each memory's Verilog as it suits `fabric`.
pub fn blocks_with_memories_of(fabric: Fabric, design: &BoundDesign<'_>, units: &[u32]) -> Block {
    design.as_used(|design| {
        let decoder = match architecture(design) {
            Architecture::Unrolled => unrolled::decoder(design, fabric),
            Architecture::List => list::decoder(design, units, fabric),
            Architecture::Pipelined => pipelined::decoder(design, units, fabric),
            _ => reference::decoder(design, units),
        };
        let mut decoder = cores::around(design, decoder);
        decoder.children.extend(unbuilt::input_buffer(design));
        if let Err(refusal) = design.check_rtl() {
            mark_refused(&mut decoder, &refusal);
        }
        decoder
    })
}

/// A key that only changes a circuit has no block of its own, so the block that it changes is marked.
fn mark_refused(decoder: &mut Block, refusal: &Refusal) {
    let key = match refusal {
        Refusal::TooLong(_) => "n",
        Refusal::Model(invalid) | Refusal::Schedule(invalid) => &invalid.path,
    };
    let is_marked = decoder.placed().iter().any(|placed| placed.lacks_circuit == Some(key));
    if !is_marked && !decoder.mark(names::changed_by(key), key) {
        decoder.children.push(Block::without_circuit(names::SEQUENCER, key, Part::Control));
    }
}

impl BoundDesign<'_> {
    /// The main unit, then each pool that is built. `units` has a count for each pool.
    pub fn inventory(&self, units: &[u32]) -> Vec<BuiltUnit> {
        units_of(self, &blocks(self, units), units)
    }

    /// Every pipeline stage of every circuit that is built. The slowest sets the clock.
    pub fn stages(&self) -> Vec<Stage> {
        blocks(self, &self.most_units()).all_stages().cloned().collect()
    }
}

/// [`BoundDesign::inventory`], from the design's [`blocks`].
pub fn units_of(design: &BoundDesign<'_>, decoder: &Block, units: &[u32]) -> Vec<BuiltUnit> {
    let mut built = units::by_unit(decoder);
    let has_ram = design.hardware.ram.is_some() || design.hardware.ports.is_some();
    let has_plain_list = design.lanes() == 1 && design.main.keys.layout != Layout::Unrolled;
    if !has_ram && has_plain_list && design.needs_core() {
        // Without those keys, `memory_bits` counts what the algorithm has to keep.
        let plain = cores::around(design, reference::decoder(design, units))
            .children(unbuilt::input_buffer(design));
        for (unit, plain) in built.iter_mut().zip(units::by_unit(&plain)) {
            unit.bill.keep_as(&plain.bill);
        }
    }
    built
}
