//! The noise of [`crate::Channel`] by itself, for other channels to be built on.

use fearless_simd::prelude::*;

use super::instructions::{Instructions, Isa, Kernel, MOST_FLOATS};
use super::noise::{Generators, PAIRS};

/// How many frames [`unit_noise`] makes at once.
pub const NOISE_FRAMES: usize = MOST_FLOATS;

/// Fills `rows` with standard normal values, a column for each frame from `first` on. A column
/// depends on `key` and its frame's index alone, and is the same on every processor.
pub fn unit_noise(key: u64, first: u64, rows: &mut [[f32; NOISE_FRAMES]]) {
    Instructions::widest().run(UnitNoise { key, first, rows });
}

struct UnitNoise<'a> {
    key: u64,
    first: u64,
    rows: &'a mut [[f32; NOISE_FRAMES]],
}

impl Kernel for UnitNoise<'_> {
    #[inline(never)]
    fn run<S: Isa>(self, simd: S) {
        let Self { key, first, rows } = self;
        vectorized!(simd, {
            let mut pairs = [[S::f32s::splat(simd, 0.0); 2]; PAIRS];
            for lane in (0..NOISE_FRAMES).step_by(S::f32s::LEN) {
                let mut random = Generators::new(simd, key, first + lane as u64);
                for rows in rows.chunks_mut(2 * PAIRS) {
                    let pairs = &mut pairs[..rows.len().div_ceil(2)];
                    random.normal_pairs(pairs);
                    for (values, row) in pairs.as_flattened().iter().zip(rows) {
                        values.store_slice(&mut row[lane..][..S::f32s::LEN]);
                    }
                }
            }
        });
    }
}
