//! What lies around a polar decoder: CRCs, the 5G NR chain, modulation and channels.
//!
//! A [`Link`] takes a payload to the bits that are sent, received LLRs to those of the mother code,
//! and the decoder's codewords back to a payload or a failure. The decoder sees only the mother
//! code. Wherever bits are `u64` words, each bit of a word belongs to another of 64 frames.

mod channel;
mod check;
mod crc;
mod diagnosis;
mod errors;
mod frames;
mod framing;
mod link;
mod load;
mod modem;
mod nr;
mod quality;
mod spec;
mod summary;
mod systematic;
mod word_check;

pub use channel::{ChannelKind, Modulation, Quality, esn0_db};
pub use check::{Check, Forced};
pub use crc::Crc;
pub use errors::Errors;
pub use frames::{Batch, RandomFrames};
pub use framing::{Framing, PayloadOrder};
pub use link::Link;
pub use nr::broadcast::Broadcast;
pub use nr::{NrChannel, RateMatching, Survey};
pub use spec::{LinkSpec, parse_rnti};

#[doc(hidden)]
pub mod internal {
    pub use crate::crc::NR_CRCS;
    pub use crate::diagnosis::{Diagnosis, Suspects};
    pub use crate::nr::interleavers::{INPUT_PATTERN, SUB_BLOCK_PATTERN};
}

/// The LLR of a bit that is known to be 0: 2^106, at which the float decoder clips. A sum of 2^20 of
/// them is finite, and a fixed-point decoder takes it as its largest channel LLR.
pub const CERTAIN: f32 = (1u128 << 106) as f32;
