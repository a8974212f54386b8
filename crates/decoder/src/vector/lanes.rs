//! One LLR of many frames in a vector, for each width of LLR.

use std::ops::{IndexMut, Neg};

use fearless_simd::prelude::*;
use specsc_arch::{LlrFormat, Precision};

use super::instructions::Isa;
use crate::FLOAT_LIMIT;

/// The most vectors of f32 that go into one row.
pub const MOST_GROUPS: usize = 4;

/// The constants of an LLR format.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    /// A power of two.
    pub scale: f32,
    pub precision: Precision,
    channel_max: i32,
    internal_max: i32,
}

impl Limits {
    pub fn new(precision: Precision) -> Self {
        match precision.format() {
            LlrFormat::Float => Self { scale: 1.0, precision, channel_max: 0, internal_max: 0 },
            LlrFormat::Fixed(widths) => Self {
                scale: libm::scalbnf(1.0, widths.fraction_bits as i32),
                precision,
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
    const GROUPS: usize = Self::LANES / S::f32s::LEN;
    /// A scaled LLR may be clipped here, since it would saturate anyway.
    const REACH: f32;
    const IS_FLOAT: bool = false;

    /// M, the magnitude at which `g` saturates.
    fn saturation(limits: Limits) -> Self;
    fn from_integer(value: i32) -> Self;
    /// How often LLRs can be added in pairs before they need [`Self::Wide`].
    fn headroom(limits: Limits) -> u32;
    fn add_within(a: Self::Vector, b: Self::Vector, saturation: Self::Vector) -> Self::Vector;
    fn widened(llrs: Self::Vector) -> Self::Parts;
    fn wide_count(count: u32) -> <Self::Wide as SimdBase<S>>::Element;
    /// Quantizes a row of channel LLRs, which are in the first [`Self::GROUPS`] vectors. They have
    /// been multiplied by [`Limits::scale`], and are within [`Self::REACH`].
    fn quantize(llrs: [S::f32s; MOST_GROUPS], limits: Limits) -> Self::Vector;
}

impl<S: Isa> Llr<S> for f32 {
    type Vector = S::f32s;
    type Wide = S::f32s;
    type Parts = [S::f32s; 1];
    const REACH: f32 = FLOAT_LIMIT;
    const IS_FLOAT: bool = true;

    #[inline(always)]
    fn saturation(_: Limits) -> f32 {
        f32::MAX
    }

    #[inline(always)]
    fn from_integer(value: i32) -> f32 {
        value as f32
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
    fn quantize(llrs: [S::f32s; MOST_GROUPS], _: Limits) -> S::f32s {
        llrs[0]
    }
}

macro_rules! fixed_point {
    ($int:ident in $vector:ident, $sum:ident in $parts:literal x $wide:ident, $split:expr, $round:ident) => {
        impl<S: Isa> Llr<S> for $int {
            type Vector = S::$vector;
            type Wide = S::$wide;
            type Parts = [S::$wide; $parts];
            const REACH: f32 = (1u64 << $int::BITS) as f32;

            #[inline(always)]
            fn saturation(limits: Limits) -> $int {
                limits.internal_max as $int
            }

            #[inline(always)]
            fn from_integer(value: i32) -> $int {
                value as $int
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
            fn quantize(llrs: [S::f32s; MOST_GROUPS], limits: Limits) -> S::$vector {
                let max = limits.channel_max as $int;
                $round::<S>(llrs).max(-max).min(max)
            }
        }
    };
}

fixed_point!(i8 in i8s, i32 in 4 x i32s, quarters, round_to_i8);
fixed_point!(i16 in i16s, i64 in 4 x i64s, quarters, round_to_i16);
fixed_point!(i32 in i32s, i64 in 2 x i64s, Into::into, round_to_i32);

#[inline(always)]
fn quarters<S: Simd, V: SimdWiden<S>>((low, high): (V, V)) -> [V::Widened; 4] {
    let (low, high) = (low.widen(), high.widen());
    [low.0, low.1, high.0, high.1]
}

/// Moved so that cutting off the fraction rounds to nearest, halves away from zero.
#[inline(always)]
fn nudged<S: Simd>(values: S::f32s) -> S::f32s {
    // With 0.5 itself, the sum would carry the float just below 0.5 up to 1.
    values + S::f32s::splat(values.token(), 0.5f32.next_down()).copysign(values)
}

/// Like the two below, it saturates.
#[inline(always)]
fn round_to_i32<S: Simd>(values: [S::f32s; MOST_GROUPS]) -> S::i32s {
    nudged::<S>(values[0]).to_int_precise()
}

#[inline(always)]
fn round_to_i16<S: Simd>([a, b, ..]: [S::f32s; MOST_GROUPS]) -> S::i16s {
    nudged::<S>(a).to_int::<S::i32s>().saturating_narrow(nudged::<S>(b).to_int())
}

#[inline(always)]
fn round_to_i8<S: Simd>([a, b, c, d]: [S::f32s; MOST_GROUPS]) -> S::i8s {
    round_to_i16::<S>([a, b, a, b]).saturating_narrow(round_to_i16::<S>([c, d, c, d]))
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
