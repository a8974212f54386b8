//! Files of bits, a row for each frame: payloads, sent bits and decisions.

mod digits;
mod read;
mod write;

pub use read::BitReader;
pub use write::{BitFormat, BitWriter};
