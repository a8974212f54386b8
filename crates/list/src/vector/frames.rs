//! Frames into rows, and the chosen path of each back out.

use fearless_simd::prelude::*;
use specsc_arch::{LlrFormat, Precision};

use super::VectorPlan;
use super::row::{LANES, Row, Vector};
use super::walk::Walk;
use crate::reference::Rules;

/// 2^106, where a float channel LLR is clipped.
const FLOAT_LIMIT: f32 = (1u128 << 106) as f32;

pub fn decode<V: Vector, const PARTS: usize>(
    plan: &VectorPlan,
    rules: &Rules,
    frames: &[(usize, &[f32])],
    codewords: &mut [u64],
) {
    let (mut walk, n) = (Walk::<V, PARTS>::new(plan, rules), codewords.len());
    let (mut rows, mut word) = (vec![walk.splat(0.0); 2 * n], vec![walk.splat(0.0); n]);
    let (mut quantized, mut ones) = (vec![0.0; n], vec![0; n]);
    for frames in frames.chunks(LANES / walk.list.layout.width) {
        load(&walk, frames, &mut quantized, &mut rows[..n]);
        walk.restart();
        walk.decode(0, &mut rows, &mut word);
        choose(&walk, frames, &word, &mut ones, codewords);
    }
}

/// Gives every lane of a frame its channel LLRs. Spare lanes repeat the last frame, which makes no
/// extra work for the sorter.
#[inline(never)]
fn load<V: Vector, const PARTS: usize>(
    walk: &Walk<'_, V, PARTS>,
    frames: &[(usize, &[f32])],
    quantized: &mut [f32],
    rows: &mut [Row<V, PARTS>],
) {
    vectorized!(walk.plan.simd, {
        let layout = walk.list.layout;
        for (place, lane) in (0..LANES).step_by(layout.width).enumerate() {
            if let Some((_, llrs)) = frames.get(place) {
                quantize(walk.plan.precision, llrs, quantized);
            }
            for (row, &llr) in rows.iter_mut().zip(&*quantized) {
                row.set(lane, llr);
            }
        }
        let firsts = layout.least(layout.names);
        for row in rows {
            *row = layout.gather(*row, firsts);
        }
    });
}

#[inline(always)]
fn quantize(precision: Precision, llrs: &[f32], quantized: &mut [f32]) {
    let LlrFormat::Fixed(widths) = precision.format() else {
        for (out, llr) in quantized.iter_mut().zip(llrs) {
            *out = llr.clamp(-FLOAT_LIMIT, FLOAT_LIMIT);
        }
        return;
    };
    let (scale, max) = ((1 << widths.fraction_bits) as f32, widths.channel_max() as f32);
    for (out, llr) in quantized.iter_mut().zip(llrs) {
        *out = (llr * precision.channel_scale() * scale).round().clamp(-max, max);
    }
}

#[inline(never)]
fn choose<V: Vector, const PARTS: usize>(
    walk: &Walk<'_, V, PARTS>,
    frames: &[(usize, &[f32])],
    word: &[Row<V, PARTS>],
    ones: &mut [u32],
    codewords: &mut [u64],
) {
    vectorized!(walk.plan.simd, {
        for (lanes, bit) in ones.iter_mut().zip(word) {
            *lanes = bit.below(walk.splat(0.0)).bits();
        }
        let (list, mut ranked) = (&walk.list, Vec::with_capacity(LANES));
        for (&(frame, _), first) in frames.iter().zip((0..LANES).step_by(list.layout.width)) {
            ranked.clear();
            ranked.extend(first..first + list.live);
            ranked.sort_by(|&a, &b| list.metrics.get(a).total_cmp(&list.metrics.get(b)));
            let mut chosen = ranked[0];
            for &lane in &ranked {
                if walk.rules.constraints.passes(ones.iter().map(|lanes| lanes >> lane & 1 == 1)) {
                    chosen = lane;
                    break;
                }
            }
            for (bits, lanes) in codewords.iter_mut().zip(&*ones) {
                *bits |= u64::from(lanes >> chosen & 1) << frame;
            }
        }
    });
}
