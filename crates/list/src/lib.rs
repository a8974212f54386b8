//! Bit-true CRC-aided list decoding: a plain [`reference`], and a [`ListDecoder`] across SIMD lanes
//! that gives the same words.
//!
//! Both take their tree and their path splits from a list's graph. What a valid word is, they know
//! only as [`Constraints`].

mod constraints;
mod decoder;
pub mod reference;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod vector;

pub use constraints::Constraints;
pub use decoder::ListDecoder;
