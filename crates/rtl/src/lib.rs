//! Generates a polar decoder in Verilog, and proves the simulator against it.

mod core;
pub mod cosim;
mod design;
mod handover;
mod parameters;
mod program;
mod rom;
pub mod synth;
mod unrolled;
mod wiring;

pub use design::{Design, SourceFile, generate, image};
pub use specsc_bind::Refusal;
