//! Generates a polar decoder in Verilog, and proves the simulator against it.

pub mod cosim;
mod design;
mod parameters;
mod program;
mod rom;
pub mod synth;

pub use design::{Design, SourceFile, generate};
pub use specsc_bind::Refusal;
