//! Fills the root's rows with quantized channel LLRs.

use fearless_simd::prelude::*;

use super::instructions::{Isa, MOST_FLOATS};
use super::lanes::{Limits, Llr, choose};
use super::noise::{Generators, normal_pairs};
use crate::{BLOCK_FRAMES, Channel};

/// Noise is made this many pairs at a time.
const PAIRS: usize = 32;

/// The random frames from `first` on, whose codewords are in `sent`.
#[inline(never)]
pub fn receive<S: Isa, L: Llr<S>>(
    simd: S,
    limits: Limits,
    channel: &Channel,
    first: u64,
    sent: &[u64],
    rows: &mut [S::Row],
) {
    vectorized!(simd, {
        let mean = S::f32s::splat(simd, channel.mean);
        let spread = channel.spread;
        let (mut bits, mut pairs) = ([[S::u32s::splat(simd, 0); 2]; PAIRS], [[mean; 2]; PAIRS]);
        for lane in (0..L::LANES).step_by(S::f32s::LEN) {
            let frame = first + lane as u64;
            let shift = frame % BLOCK_FRAMES as u64;
            let mut random = Generators::new(simd, channel.noise_key, frame);
            for (rows, sent) in rows.chunks_mut(2 * PAIRS).zip(sent.chunks(2 * PAIRS)) {
                let (bits, pairs) = (&mut bits[..rows.len() / 2], &mut pairs[..rows.len() / 2]);
                for bits in bits.iter_mut() {
                    *bits = [random.next(), random.next()];
                }
                normal_pairs::<S>(bits, pairs);
                let values = pairs.as_flattened_mut();
                for (value, sent) in values.iter_mut().zip(sent) {
                    *value = *value * spread + choose(sent >> shift, -mean, mean);
                }
                for (&llrs, row) in values.iter().zip(rows) {
                    L::quantize(llrs, limits, row, lane);
                }
            }
        }
    });
}

/// Frames that lie one after another. Lanes beyond the last frame hold copies of it.
#[inline(never)]
pub fn transpose<S: Isa, L: Llr<S>>(simd: S, limits: Limits, frames: &[f32], rows: &mut [S::Row]) {
    vectorized!(simd, {
        let (n, side) = (rows.len(), S::f32s::LEN);
        let last = frames.len() / n - 1;
        for lane in (0..L::LANES).step_by(side) {
            let frames: [&[f32]; MOST_FLOATS] =
                std::array::from_fn(|it| &frames[(lane + it).min(last) * n..][..n]);
            if n < side {
                for (at, row) in rows.iter_mut().enumerate() {
                    L::quantize(S::f32s::from_fn(simd, |it| frames[it][at]), limits, row, lane);
                }
            }
            for (tile, rows) in rows.chunks_exact_mut(side).enumerate() {
                let mut square = [S::f32s::splat(simd, 0.0); MOST_FLOATS];
                for it in 0..side {
                    square[it] = S::f32s::from_slice(simd, &frames[it][tile * side..][..side]);
                }
                for _ in 0..side.ilog2() {
                    square = riffle::<S>(square);
                }
                for it in 0..side {
                    L::quantize(square[it], limits, &mut rows[it], lane);
                }
            }
        }
    });
}

/// A perfect shuffle. One for each bit of its side transposes a square.
#[inline(always)]
fn riffle<S: Isa>(square: [S::f32s; MOST_FLOATS]) -> [S::f32s; MOST_FLOATS] {
    let (mut out, half) = (square, S::f32s::LEN / 2);
    for at in 0..half {
        (out[2 * at], out[2 * at + 1]) = square[at].interleave(square[at + half]);
    }
    out
}
