//! The decoder across SIMD lanes, one frame a lane.
//!
//! A block takes as many passes as it has vectors: one with 8-bit LLRs on AVX-512, and sixteen with
//! f32 on NEON.

/// Compiles a function's body for an instruction set. What it calls is either inlined always, or
/// does this again; anything else would fall back to the baseline instructions. Such a
/// function is never inlined, or it would be compiled again for each caller.
macro_rules! vectorized {
    ($simd:expr, $body:expr) => {
        $simd.vectorize(
            #[inline(always)]
            move || $body,
        )
    };
}

mod alu;
mod block;
mod checks;
mod direct;
mod general;
mod input;
mod instructions;
mod lanes;
mod leaves;
mod narrow;
mod noise;
mod unit_noise;
mod walk;
mod words;

pub use block::{Block, Memory, OneFrame, Source};
pub use direct::AliasTable;
pub use instructions::Instructions;
pub use unit_noise::{NOISE_FRAMES, unit_noise};
