//! Fills the root's rows with quantized channel LLRs.

use fearless_simd::prelude::*;

use super::instructions::{Isa, MOST_FLOATS};
use super::lanes::{Limits, Llr, choose};
use super::noise::{Generators, normal_pair, radius};
use crate::{BLOCK_FRAMES, Channel};

/// Noise is made this many pairs at a time, stage by stage. In one loop, a pair is too long a chain
/// for the processor to overlap with the next.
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
        let (mut bits, mut radii) = ([[S::u32s::splat(simd, 0); 2]; PAIRS], [mean; PAIRS]);
        for lane in (0..L::LANES).step_by(S::f32s::LEN) {
            let frame = first + lane as u64;
            let shift = frame % BLOCK_FRAMES as u64;
            let mut random = Generators::new(simd, channel.noise_key, frame);
            for (rows, sent) in rows.chunks_mut(2 * PAIRS).zip(sent.chunks(2 * PAIRS)) {
                let (rows, sent) = (rows.as_chunks_mut::<2>().0, sent.as_chunks::<2>().0);
                let (bits, radii) = (&mut bits[..rows.len()], &mut radii[..rows.len()]);
                for bits in bits.iter_mut() {
                    *bits = [random.next(), random.next()];
                }
                for (out, &[first, second]) in radii.iter_mut().zip(&*bits) {
                    *out = radius::<S>(first, second);
                }
                for (at, (rows, sent)) in rows.iter_mut().zip(sent).enumerate() {
                    let noise = normal_pair::<S>(radii[at], bits[at][1]);
                    for it in 0..2 {
                        let llrs = noise[it] * spread + choose(sent[it] >> shift, -mean, mean);
                        L::quantize(llrs, limits, &mut rows[it], lane);
                    }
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
