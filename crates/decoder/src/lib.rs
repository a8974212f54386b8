//! Bit-true polar decoding across SIMD lanes, with the verdict of every check.

mod channel;
mod crc;
mod decoder;
mod plan;
pub mod reference;
mod tap;
mod vector;

pub use channel::{Channel, Frame};
pub use decoder::{Decoded, Decoder, Frames, Verdicts, Workspace};
pub use vector::{Instructions, NOISE_FRAMES, unit_noise};

/// Plumbing between the crates of this workspace. It may change in any version.
#[doc(hidden)]
pub mod internal {
    pub use crate::tap::{LeafLlrs, Tap};
}

/// Frames are decoded in blocks: frame `i` is lane `i % 64` of block `i / 64`.
pub const BLOCK_FRAMES: usize = 64;

/// 2^106, where a float channel LLR is clipped. A sum of 2^20 of them is finite, so no NaN arises.
const FLOAT_LIMIT: f32 = (1u128 << 106) as f32;
