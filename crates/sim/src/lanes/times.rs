//! A cycle count for each of the 64 frames of a block, in vectors.
//!
//! Everything here, and whatever calls it in a run, is inlined always: only then is it compiled for
//! the instruction set that was chosen at run time.

use fearless_simd::prelude::*;
use specsc_decoder::BLOCK_FRAMES;

use crate::Cycle;

/// A set of frames, one bit each.
pub(super) type Frames = u64;

/// The frames of a set, in order.
pub(super) fn each(mut frames: Frames) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let frame = frames.trailing_zeros() as usize;
        frames &= frames.checked_sub(1)?;
        Some(frame)
    })
}

/// What a lane holds. It is signed, so that differences need no care.
pub(super) trait Time: SimdIntElement + Into<i64> {
    /// Later than any cycle of a run.
    const NEVER: Cycle;

    fn of(cycles: Cycle) -> Self;
}

macro_rules! times {
    ($($int:ident),*) => {$(
        impl Time for $int {
            const NEVER: Cycle = $int::MAX as Cycle;

            #[inline(always)]
            fn of(cycles: Cycle) -> Self {
                cycles as Self
            }
        }
    )*};
}

times!(i16, i32);

/// The arithmetic of the lane engine. Each operation works on every frame by itself.
pub(super) trait Times: Copy {
    const NEVER: Cycle;

    /// The same count in every frame. `self` only proves that the processor has the instructions.
    fn all(self, cycles: Cycle) -> Self;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// The frames in which `self` is less than `other`.
    fn before(self, other: Self) -> Frames;
    /// `self`, and 1 more in the frames in which `a` is less than `b`.
    fn count_before(self, a: Self, b: Self) -> Self;
    /// `self`, but `other` in the given frames.
    fn except(self, frames: Frames, other: Self) -> Self;
    fn get(&self, frame: usize) -> Cycle;
    fn set(&mut self, frame: usize, cycles: Cycle);
    /// Over all frames.
    fn sum(&self) -> u64;

    #[inline(always)]
    fn after(self, cycles: Cycle) -> Self {
        self.plus(self.all(cycles))
    }

    /// `self` in the given frames, and 0 in the others.
    #[inline(always)]
    fn only(self, frames: Frames) -> Self {
        self.all(0).except(frames, self)
    }
}

/// `N` vectors that together have a lane for each frame.
#[derive(Clone, Copy)]
pub(super) struct Vectors<V, const N: usize>(pub [V; N]);

/// A loop in place of a closure, which might not be inlined.
macro_rules! each_vector {
    ($first:expr, |$i:ident| $value:expr) => {{
        let mut result = $first;
        for $i in 0..N {
            result.0[$i] = $value;
        }
        result
    }};
}

impl<S: Simd, V, const N: usize> Times for Vectors<V, N>
where
    V: ExtractToken<S = S> + SimdInt<S, Element: Time, Mask: SimdMask<S, Ints = V> + Select<V>>,
{
    const NEVER: Cycle = V::Element::NEVER;

    #[inline(always)]
    fn all(self, cycles: Cycle) -> Self {
        const { assert!(N * V::LEN == BLOCK_FRAMES) };
        Self([V::splat(self.0[0].token(), V::Element::of(cycles)); N])
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        each_vector!(self, |i| self.0[i] + other.0[i])
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        each_vector!(self, |i| self.0[i] - other.0[i])
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        each_vector!(self, |i| self.0[i].min(other.0[i]))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        each_vector!(self, |i| self.0[i].max(other.0[i]))
    }

    #[inline(always)]
    fn before(self, other: Self) -> Frames {
        let mut frames = 0;
        for i in 0..N {
            frames |= self.0[i].simd_lt(other.0[i]).to_bitmask() << (i * V::LEN);
        }
        frames
    }

    #[inline(always)]
    fn count_before(self, a: Self, b: Self) -> Self {
        // A lane that is true holds -1.
        each_vector!(self, |i| self.0[i] - a.0[i].simd_lt(b.0[i]).to_vector())
    }

    #[inline(always)]
    fn except(self, frames: Frames, other: Self) -> Self {
        let simd = self.0[0].token();
        each_vector!(self, |i| {
            let mask = V::Mask::from_bitmask(simd, frames >> (i * V::LEN));
            Select::<V>::select(mask, other.0[i], self.0[i])
        })
    }

    #[inline(always)]
    fn get(&self, frame: usize) -> Cycle {
        self.0[frame / V::LEN % N][frame % V::LEN].into() as Cycle
    }

    #[inline(always)]
    fn set(&mut self, frame: usize, cycles: Cycle) {
        self.0[frame / V::LEN % N][frame % V::LEN] = V::Element::of(cycles);
    }

    #[inline(always)]
    fn sum(&self) -> u64 {
        let mut sum: i64 = 0;
        for vector in &self.0 {
            for &lane in vector.as_slice() {
                sum += lane.into();
            }
        }
        sum as u64
    }
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use fearless_simd::{Level, i16x32, i32x16};

    use super::*;

    fn assert_plain_arithmetic<T: Times>(zero: T) {
        let (mut rising, mut mixed) = (zero, zero);
        for frame in 0..64 {
            rising.set(frame, 500 * frame as Cycle);
            mixed.set(frame, (frame as Cycle * 7919) % 32_000);
        }
        let (less, chosen) = (rising.before(mixed), 0xf0e1_d2c3_b4a5_9687);
        for frame in 0..64 {
            let (a, b) = (rising.get(frame), mixed.get(frame));
            assert_eq!(less >> frame & 1 == 1, a < b);
            assert_eq!(rising.max(mixed).minus(rising.min(mixed)).get(frame), a.abs_diff(b));
            assert_eq!(zero.after(3).count_before(rising, mixed).get(frame), 3 + u64::from(a < b));
            let expected = if chosen >> frame & 1 == 1 { b } else { a };
            assert_eq!(rising.except(chosen, mixed).get(frame), expected);
        }
        assert_eq!(rising.sum(), 500 * 63 * 64 / 2);
    }

    /// The engine's own tests run on AVX2 wherever there is that.
    #[test]
    fn the_baseline_instructions_do_plain_arithmetic() {
        let sse2 = Level::new().as_sse2().unwrap();
        assert_plain_arithmetic(Vectors([i16x32::splat(sse2, 0); 2]));
        assert_plain_arithmetic(Vectors([i32x16::splat(sse2, 0); 4]));
    }
}
