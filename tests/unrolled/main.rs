//! Unrolled pipelines: their cuts and registers on cases worked by hand, and their Verilog.

#[path = "../common/mod.rs"]
mod common;
mod cuts;
mod verilog;
