//! The lane engine: times the 64 frames of a block together, one in each vector lane.
//!
//! Where nothing ever waits for a shared resource, a frame's timing is a recurrence along the
//! program in add, min, max and select. Every frame goes through every instruction. Its *deadline*
//! is the cycle in which the first of its live checks will have its word accepted, and its clock
//! stops there, so the work that the word drops takes no time and adds to no count. Where that check
//! ends, the deadline is lifted.
//!
//! The event engine is the definition, and `tests/lanes.rs` holds this one to it in every count.

mod checks;
mod jobs;
mod log;
mod plan;
mod sweep;
mod times;

use fearless_simd::{Level, Simd, SimdBase, i16x32, i32x16};

use crate::program::Program;
use crate::{FrameTiming, Tally};
pub(crate) use plan::Plan;
use sweep::Sweep;
use times::{Time, Times, Vectors};

/// One block of frames, and where its counts go.
pub(crate) struct Block<'a> {
    pub program: &'a Program,
    pub plan: &'a Plan,
    /// A word for each `CheckId`, and in it a bit for each frame.
    pub accepted: &'a [u64],
    pub tally: &'a mut Tally,
    pub timings: &'a mut [FrameTiming],
}

impl Block<'_> {
    pub fn run(self) {
        #[cfg(target_arch = "x86_64")]
        match (Level::new().as_avx2(), Level::new().as_sse2()) {
            (Some(avx2), _) => self.run_on(avx2),
            (None, sse2) => self.run_on(sse2.expect("every x86-64 has SSE2")),
        }
        #[cfg(not(target_arch = "x86_64"))]
        fearless_simd::dispatch!(Level::new(), simd => self.run_on(simd));
    }

    fn run_on<S: Simd>(self, simd: S) {
        if self.plan.horizon < i16::NEVER {
            self.run_in(simd, Vectors([i16x32::splat(simd, 0); 2]))
        } else {
            self.run_in(simd, Vectors([i32x16::splat(simd, 0); 4]))
        }
    }

    fn run_in<S: Simd>(self, simd: S, zero: impl Times) {
        simd.vectorize(
            #[inline(always)]
            move || Sweep::new(self, zero).run(),
        )
    }
}
