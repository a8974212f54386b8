//! Fills the root's rows with quantized channel LLRs.

use fearless_simd::prelude::*;

use super::direct::AliasTable;
use super::instructions::{Isa, MOST_FLOATS};
use super::lanes::{Limits, Llr, MOST_GROUPS, choose, store};
use super::noise::{Generators, LARGEST, PAIRS};
use crate::{BLOCK_FRAMES, Channel};

/// Rows are filled this many at a time, one group of lanes after another.
const ROWS: usize = 2 * PAIRS;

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
    if let Some(table) = &channel.direct {
        return receive_directly::<S, L>(simd, limits, table, channel.noise_key, first, sent, rows);
    }
    vectorized!(simd, {
        // Scaling by a power of two is exact, so it may come first.
        let (mean, spread) = (channel.mean * limits.scale, channel.spread * limits.scale);
        let gain = limits.precision.channel_scale();
        let needs_more = gain != 1.0 || mean + LARGEST * spread >= L::REACH;
        let mean = S::f32s::splat(simd, mean);
        let mut random = [Generators::new(simd, channel.noise_key, first); MOST_GROUPS];
        for (group, random) in random.iter_mut().enumerate().take(L::GROUPS).skip(1) {
            let frame = first + (group * S::f32s::LEN) as u64;
            *random = Generators::new(simd, channel.noise_key, frame);
        }
        let mut noise = [[[mean; 2]; PAIRS]; MOST_GROUPS];
        for (rows, sent) in rows.chunks_mut(ROWS).zip(sent.chunks(ROWS)) {
            for (random, noise) in random.iter_mut().zip(&mut noise).take(L::GROUPS) {
                random.normal_pairs(&mut noise[..rows.len() / 2]);
            }
            for (at, (row, sent)) in (0..ROWS).zip(rows.iter_mut().zip(sent)) {
                let (mut llrs, sent) = ([mean; MOST_GROUPS], sent >> (first % BLOCK_FRAMES as u64));
                for group in 0..L::GROUPS {
                    let symbols = choose(sent >> (group * S::f32s::LEN), -mean, mean);
                    llrs[group] = noise[group].as_flattened()[at] * spread + symbols;
                }
                store(
                    row,
                    L::quantize(if needs_more { scaled::<S, L>(llrs, gain) } else { llrs }, limits),
                );
            }
        }
    });
}

/// The table's values are the decoder's own where that has 8-bit lanes and the same step. Any other
/// decoder takes them in as LLRs.
#[inline(never)]
fn receive_directly<S: Isa, L: Llr<S>>(
    simd: S,
    limits: Limits,
    table: &AliasTable,
    key: u64,
    first: u64,
    sent: &[u64],
    rows: &mut [S::Row],
) {
    let lanes = S::i8s::LEN;
    let skipped = first as usize % lanes;
    table.draw(simd, key, first - skipped as u64, sent, rows);
    if L::LANES != lanes || !table.fits(limits.precision) {
        let frame =
            |lane| rows.iter().map(move |row| f32::from(row.as_ref()[lane] as i8) * table.step);
        let frames: Vec<f32> = (skipped..skipped + L::LANES).flat_map(frame).collect();
        transpose::<S, L>(simd, limits, &frames, rows);
    }
}

/// Multiplied by the channel scale, and within reach.
#[inline(always)]
fn scaled<S: Isa, L: Llr<S>>(
    mut llrs: [S::f32s; MOST_GROUPS],
    gain: f32,
) -> [S::f32s; MOST_GROUPS] {
    for llrs in &mut llrs {
        *llrs = (*llrs * gain).max(-L::REACH).min(L::REACH);
    }
    llrs
}

/// Frames that lie one after another. Lanes beyond the last frame hold copies of it.
#[inline(never)]
pub fn transpose<S: Isa, L: Llr<S>>(simd: S, limits: Limits, frames: &[f32], rows: &mut [S::Row]) {
    vectorized!(simd, {
        let (n, side) = (rows.len(), S::f32s::LEN);
        let last = frames.len() / n - 1;
        let frames: [&[f32]; BLOCK_FRAMES] =
            std::array::from_fn(|lane| &frames[lane.min(last) * n..][..n]);
        let (zero, gain) = (S::f32s::splat(simd, 0.0), limits.precision.channel_scale());
        let mut turned = [[zero; ROWS]; MOST_GROUPS];
        for (first, rows) in (0..).step_by(ROWS).zip(rows.chunks_mut(ROWS)) {
            for (frames, turned) in frames.chunks_exact(side).zip(&mut turned).take(L::GROUPS) {
                if n < side {
                    for (at, row) in turned[..n].iter_mut().enumerate() {
                        *row = S::f32s::from_fn(simd, |it| frames[it][at]) * limits.scale;
                    }
                }
                for (tile, turned) in turned[..rows.len()].chunks_exact_mut(side).enumerate() {
                    let mut square = [zero; MOST_FLOATS];
                    for it in 0..side {
                        let values = &frames[it][first + tile * side..][..side];
                        square[it] = S::f32s::from_slice(simd, values);
                    }
                    for _ in 0..side.ilog2() {
                        square = riffle::<S>(square);
                    }
                    for it in 0..side {
                        turned[it] = square[it] * limits.scale;
                    }
                }
            }
            let [a, b, c, d] = &turned;
            for (at, row) in (0..ROWS).zip(rows) {
                store(row, L::quantize(scaled::<S, L>([a[at], b[at], c[at], d[at]], gain), limits));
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
