//! One value of 32 paths, and moving values between the paths of a frame.

use std::ops::{Add, Mul, Neg, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i16x16, i32x8, u8x32};

use super::Isa;

pub const LANES: usize = 32;
const VECTOR_BYTES: usize = 32;
/// Shuffles are cheapest within this many bytes.
const BLOCK_BYTES: usize = 16;

/// 32 bytes of a row.
pub trait Vector: SimdBase<Isa, ByteVector = u8x32<Isa>> + Neg<Output = Self> {
    /// Saturates, so `f32::MAX` gives a value above every metric.
    fn element(value: f32) -> Self::Element;
    fn value(element: Self::Element) -> f64;
}

macro_rules! vectors {
    ($($vector:ident of $element:ident),*) => {$(
        impl Vector for $vector<Isa> {
            #[inline(always)]
            fn element(value: f32) -> $element {
                value as $element
            }

            #[inline(always)]
            fn value(element: $element) -> f64 {
                element.into()
            }
        }
    )*};
}

vectors!(i16x16 of i16, i32x8 of i32, f32x8 of f32);

/// LLRs, metrics, or bits as 1 for a zero and -1 for a one, so that XOR is a product.
#[derive(Clone, Copy)]
pub struct Row<V, const PARTS: usize>(pub [V; PARTS]);

/// One answer a lane.
#[derive(Clone, Copy)]
pub struct Choice<V: Vector, const PARTS: usize>([V::Mask; PARTS]);

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<V: Vector, const PARTS: usize> $operator for Row<V, PARTS> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                row!(self, |part| $operator::$method(self.0[part], other.0[part]))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul);

impl<V: Vector, const PARTS: usize> Neg for Row<V, PARTS> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        row!(self, |part| -self.0[part])
    }
}

impl<V: Vector, const PARTS: usize> Row<V, PARTS> {
    #[inline(always)]
    pub fn splat(simd: Isa, value: f32) -> Self {
        Self([V::splat(simd, V::element(value)); PARTS])
    }

    #[inline(always)]
    pub fn get(&self, lane: usize) -> f64 {
        V::value(self.0[lane / V::LEN][lane % V::LEN])
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, value: f32) {
        self.0[lane / V::LEN][lane % V::LEN] = V::element(value);
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        row!(self, |part| self.0[part].min(other.0[part]))
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        row!(self, |part| self.0[part].max(other.0[part]))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        row!(self, |part| self.0[part].abs())
    }

    #[inline(always)]
    pub fn below(self, other: Self) -> Choice<V, PARTS> {
        row!(self.no_lane(), |part| self.0[part].simd_lt(other.0[part]))
    }

    #[inline(always)]
    pub fn equals(self, other: Self) -> Choice<V, PARTS> {
        row!(self.no_lane(), |part| self.0[part].simd_eq(other.0[part]))
    }

    #[inline(always)]
    fn no_lane(self) -> Choice<V, PARTS> {
        Choice([V::Mask::splat(self.0[0].token(), false); PARTS])
    }
}

impl<V: Vector, const PARTS: usize> Choice<V, PARTS> {
    #[inline(always)]
    pub fn pick(self, yes: Row<V, PARTS>, no: Row<V, PARTS>) -> Row<V, PARTS> {
        row!(yes, |part| self.0[part].select(yes.0[part], no.0[part]))
    }

    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        row!(self, |part| self.0[part] & other.0[part])
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        let mut all = self.0[0];
        for part in 1..PARTS {
            all |= self.0[part];
        }
        all.any_true()
    }

    /// One bit a lane.
    #[inline(always)]
    pub fn bits(self) -> u32 {
        let mut bits = 0;
        for part in 0..PARTS {
            bits |= (self.0[part].to_bitmask() as u32) << (part * V::LEN);
        }
        bits
    }
}

/// How a row is shared among frames.
///
/// A lane is named by the places of its own bytes in the row, so a row of names is a shuffle. Read
/// as numbers of the lane's type, names are positive and rise from lane to lane.
#[derive(Clone, Copy)]
pub struct Layout<V, const PARTS: usize> {
    /// The lanes of one frame: a power of two.
    pub width: usize,
    pub names: Row<V, PARTS>,
}

impl<V: Vector, const PARTS: usize> Layout<V, PARTS> {
    const LANE_BYTES: usize = VECTOR_BYTES / V::LEN;

    pub fn new(simd: Isa, paths: usize) -> Self {
        let part = |part| u8x32::from_fn(simd, |byte| (part * VECTOR_BYTES + byte) as u8);
        let names = Row(std::array::from_fn(|index| V::from_bytes(part(index))));
        Self { width: paths.next_power_of_two(), names }
    }

    /// Each lane takes the value of the lane of its frame that `sources` names.
    #[inline(always)]
    pub fn gather(self, row: Row<V, PARTS>, sources: Row<V, PARTS>) -> Row<V, PARTS> {
        let frame_bytes = self.width * Self::LANE_BYTES;
        if frame_bytes <= BLOCK_BYTES {
            return row!(row, |part| {
                let places = sources.0[part].to_bytes() & (BLOCK_BYTES as u8 - 1);
                row.0[part].swizzle_dyn_within_blocks(places)
            });
        }
        Self::gather_across(&row, &sources, frame_bytes / VECTOR_BYTES)
    }

    /// Where a frame spans whole vectors. Inlined, it would make the crate slow to compile.
    #[inline(never)]
    fn gather_across(row: &Row<V, PARTS>, sources: &Row<V, PARTS>, span: usize) -> Row<V, PARTS> {
        vectorized!(row.0[0].token(), {
            let mut bytes = [u8x32::splat(row.0[0].token(), 0); PARTS];
            for distance in (0..PARTS).take(span) {
                for (part, bytes) in bytes.iter_mut().enumerate() {
                    // A place in another vector gives zero.
                    let other = part ^ distance;
                    let places = sources.0[part].to_bytes() - (other * VECTOR_BYTES) as u8;
                    *bytes |= row.0[other].to_bytes().swizzle_dyn_precise(places);
                }
            }
            row!(*row, |part| V::from_bytes(bytes[part]))
        })
    }

    /// Each frame's least value, in all its lanes.
    #[inline(always)]
    pub fn least(self, row: Row<V, PARTS>) -> Row<V, PARTS> {
        let row = self.least_of_pairs::<2>(self.least_of_pairs::<1>(row));
        self.least_of_pairs::<16>(self.least_of_pairs::<8>(self.least_of_pairs::<4>(row)))
    }

    #[inline(always)]
    pub fn greatest(self, row: Row<V, PARTS>) -> Row<V, PARTS> {
        -self.least(-row)
    }

    #[inline(always)]
    fn least_of_pairs<const DISTANCE: usize>(self, row: Row<V, PARTS>) -> Row<V, PARTS> {
        if DISTANCE >= self.width {
            return row;
        }
        let bytes = DISTANCE * Self::LANE_BYTES;
        let places = self.names.0[0].to_bytes() ^ bytes as u8;
        row.min(row!(row, |part| match bytes {
            ..BLOCK_BYTES =>
                row.0[part].swizzle_dyn_within_blocks(places & (BLOCK_BYTES as u8 - 1)),
            BLOCK_BYTES => row.0[part].swizzle_dyn(places),
            _ => row.0[part ^ (bytes / VECTOR_BYTES)],
        }))
    }
}
