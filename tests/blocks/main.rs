//! The hardware as blocks: its Verilog, its memories and its prices, and the files that hold those.

#[path = "../common/mod.rs"]
mod common;
mod memories;
mod stored;
mod tree;
