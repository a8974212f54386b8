//! One LLR of many frames in a vector, for each width of LLR.

use std::ops::{IndexMut, Neg};

use fearless_simd::prelude::*;
use specsc_arch::LlrFormat;

use super::instructions::{Isa, MOST_FLOATS};
use crate::FLOAT_LIMIT;

/// The constants of an LLR format.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    scale: f32,
    channel_max: i32,
    internal_max: i32,
}

impl Limits {
    pub fn new(format: LlrFormat) -> Self {
        match format {
            LlrFormat::Float => Self { scale: 1.0, channel_max: 0, internal_max: 0 },
            LlrFormat::Fixed(widths) => Self {
                scale: libm::scalbnf(1.0, widths.fraction_bits as i32),
                channel_max: widths.channel_max(),
                internal_max: widths.internal_max(),
            },
        }
    }
}

/// The type that holds an LLR in a lane.
pub trait Llr<S: Isa>: Copy + From<bool> {
    type Vector: SimdBase<S, Element = Self, ByteVector = S::u8s> + Neg<Output = Self::Vector>;
    /// Holds a sum of 2^20 LLRs, for a part of the lanes.
    type Wide: SimdBase<S>;
    type Parts: Copy + IndexMut<usize, Output = Self::Wide>;
    const LANES: usize = Self::Vector::LEN;
    const PARTS: usize = Self::LANES / Self::Wide::LEN;

    /// M, the magnitude at which `g` saturates.
    fn saturation(limits: Limits) -> Self;
    /// How often LLRs can be added in pairs before they need [`Self::Wide`].
    fn headroom(limits: Limits) -> u32;
    fn add_within(a: Self::Vector, b: Self::Vector, saturation: Self::Vector) -> Self::Vector;
    fn widened(llrs: Self::Vector) -> Self::Parts;
    fn wide_count(count: u32) -> <Self::Wide as SimdBase<S>>::Element;
    /// Quantizes channel LLRs into the lanes from `first` on.
    fn quantize(llrs: S::f32s, limits: Limits, row: &mut S::Row, first: usize);
}

impl<S: Isa> Llr<S> for f32 {
    type Vector = S::f32s;
    type Wide = S::f32s;
    type Parts = [S::f32s; 1];

    #[inline(always)]
    fn saturation(_: Limits) -> f32 {
        f32::MAX
    }

    #[inline(always)]
    fn headroom(_: Limits) -> u32 {
        specsc_code::MAX_LENGTH.ilog2()
    }

    #[inline(always)]
    fn add_within(a: S::f32s, b: S::f32s, _: S::f32s) -> S::f32s {
        a + b
    }

    #[inline(always)]
    fn widened(llrs: S::f32s) -> Self::Parts {
        [llrs]
    }

    #[inline(always)]
    fn wide_count(count: u32) -> f32 {
        count as f32
    }

    #[inline(always)]
    fn quantize(llrs: S::f32s, _: Limits, row: &mut S::Row, _: usize) {
        store(row, llrs.max(-FLOAT_LIMIT).min(FLOAT_LIMIT));
    }
}

macro_rules! fixed_point {
    ($int:ident in $vector:ident, $sum:ident in $parts:literal x $wide:ident, $split:expr) => {
        impl<S: Isa> Llr<S> for $int {
            type Vector = S::$vector;
            type Wide = S::$wide;
            type Parts = [S::$wide; $parts];

            #[inline(always)]
            fn saturation(limits: Limits) -> $int {
                limits.internal_max as $int
            }

            #[inline(always)]
            fn headroom(limits: Limits) -> u32 {
                (limits.internal_max as $int).leading_zeros() - 1
            }

            #[inline(always)]
            fn add_within(a: S::$vector, b: S::$vector, saturation: S::$vector) -> S::$vector {
                a.saturating_add(b).max(-saturation).min(saturation)
            }

            #[inline(always)]
            fn widened(llrs: S::$vector) -> Self::Parts {
                $split(llrs.widen())
            }

            #[inline(always)]
            fn wide_count(count: u32) -> $sum {
                count as $sum
            }

            #[inline(always)]
            fn quantize(llrs: S::f32s, limits: Limits, row: &mut S::Row, first: usize) {
                let whole = round::<S>(llrs * limits.scale, limits.channel_max, $int::BITS);
                let lanes: &mut [$int] = bytemuck::cast_slice_mut(row.as_mut());
                // Narrowed lane by lane from the vector itself, this compiles to slow inserts.
                let mut spilled = [0; MOST_FLOATS];
                whole.store_slice(&mut spilled[..S::i32s::LEN]);
                let narrow = spilled.map(|it| it as $int);
                lanes[first..][..S::i32s::LEN].copy_from_slice(&narrow[..S::i32s::LEN]);
            }
        }
    };
}

fixed_point!(i8 in i8s, i32 in 4 x i32s, quarters);
fixed_point!(i16 in i16s, i64 in 4 x i64s, quarters);
fixed_point!(i32 in i32s, i64 in 2 x i64s, Into::into);

#[inline(always)]
fn quarters<S: Simd, V: SimdWiden<S>>((low, high): (V, V)) -> [V::Widened; 4] {
    let (low, high) = (low.widen(), high.widen());
    [low.0, low.1, high.0, high.1]
}

/// To the nearest integer within `±max`, halves away from zero.
#[inline(always)]
fn round<S: Simd>(values: S::f32s, max: i32, lane_bits: u32) -> S::i32s {
    // With 0.5 itself, the sum would carry the float just below 0.5 up to 1.
    let nudged = values + S::f32s::splat(values.token(), 0.5f32.next_down()).copysign(values);
    if lane_bits <= f32::MANTISSA_DIGITS {
        nudged.max(-max as f32).min(max as f32).to_int()
    } else {
        nudged.to_int_precise::<S::i32s>().max(-max).min(max)
    }
}

#[inline(always)]
pub fn load<S: Isa, V: SimdBase<S, ByteVector = S::u8s>>(simd: S, row: &S::Row) -> V {
    V::from_bytes(S::u8s::from_slice(simd, row.as_ref()))
}

#[inline(always)]
pub fn store<S: Isa, V: SimdBase<S, ByteVector = S::u8s>>(row: &mut S::Row, vector: V) {
    vector.to_bytes().store_slice(row.as_mut());
}

/// Hard decisions, one bit a lane.
#[inline(always)]
pub fn hard<S: Simd, V: SimdBase<S>>(llrs: V) -> u64 {
    llrs.simd_lt(V::Element::default()).to_bitmask()
}

/// `ones` in the lanes whose bit is set, and `zeros` in the others.
#[inline(always)]
pub fn choose<S: Simd, V: SimdBase<S>>(bits: u64, ones: V, zeros: V) -> V {
    V::Mask::from_bitmask(ones.token(), bits).select(ones, zeros)
}
