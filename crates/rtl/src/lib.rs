//! Generates a polar decoder in Verilog, and proves the simulator against it.

pub mod cosim;
mod coverage;
mod design;
mod latency;
mod parameters;
mod program;
mod rom;
pub mod synth;

pub use coverage::Refusal;
pub use design::{Design, SourceFile, generate};
