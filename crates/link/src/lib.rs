//! What lies around a polar decoder: CRCs, the 5G NR chain, modulation and channels.
//!
//! A [`Link`] takes a payload to the bits that are sent, received LLRs to those of the mother code,
//! and the decoder's codewords back to a payload or a failure. The decoder sees only the mother
//! code. Wherever bits are `u64` words, each bit of a word belongs to another of 64 frames.

mod channel;
mod check;
mod crc;
mod frames;
mod link;
mod modem;
mod nr;
mod spec;
mod summary;
mod systematic;

pub use channel::{ChannelKind, Modulation, Quality, esn0_db};
pub use check::{Check, Errors, Forced};
pub use crc::Crc;
pub use frames::{Batch, RandomFrames};
pub use link::Link;
pub use nr::{NrChannel, RateMatching, Survey};
pub use spec::{LinkSpec, parse_rnti};

/// The LLR of a bit that is known to be 0: 2^106, at which the float decoder clips. A sum of 2^20 of
/// them is finite, and a fixed-point decoder takes it as its largest channel LLR.
pub const CERTAIN: f32 = (1u128 << 106) as f32;
