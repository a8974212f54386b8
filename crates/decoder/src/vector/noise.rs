//! Gaussian noise for a vector of frames, each from its own generator.
//!
//! Only operations that IEEE 754 rounds exactly are used, and none is fused, so every processor
//! gives the same bits. Stored results depend on them.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2, LN_2};

use fearless_simd::prelude::*;
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::instructions::MOST_FLOATS;

const SIGN: u32 = 1 << 31;
/// Noise is made this many pairs at a time.
pub const PAIRS: usize = 32;
/// No value of the noise is larger.
pub const LARGEST: f32 = 8.0;

/// One xoshiro128++ a lane.
#[derive(Clone, Copy)]
pub struct Generators<S: Simd>([S::u32s; 4]);

impl<S: Simd> Generators<S> {
    /// For the frames from `first` on.
    #[inline(always)]
    pub fn new(simd: S, key: u64, first: u64) -> Self {
        let [a, b, c, d] = seeds(key, first);
        let (load, lanes) = (S::u32s::from_slice, S::u32s::LEN);
        Self([
            load(simd, &a[..lanes]),
            load(simd, &b[..lanes]),
            load(simd, &c[..lanes]),
            load(simd, &d[..lanes]),
        ])
    }

    /// Fills at most [`PAIRS`] pairs with standard normal values.
    #[inline(always)]
    pub fn normal_pairs(&mut self, pairs: &mut [[S::f32s; 2]]) {
        let (mut generators, mut seconds) = (*self, [self.0[0]; PAIRS]);
        // A generator waits for its own last step, which leaves room for the first stage.
        for (pair, second) in pairs.iter_mut().zip(&mut seconds) {
            let first = generators.next();
            *second = generators.next();
            *pair = begin_pair::<S>(first, *second);
        }
        *self = generators;
        finish_pairs::<S>(&seconds, pairs);
    }

    #[inline(always)]
    pub fn next(&mut self) -> S::u32s {
        let [a, b, c, d] = self.0;
        let bits = rotate::<S>(a + d, 7) + a;
        let (c, d) = (c ^ a, d ^ b);
        self.0 = [a ^ d, b ^ c, c ^ (b << 9), rotate::<S>(d, 11)];
        bits
    }
}

fn seeds(key: u64, first: u64) -> [[u32; MOST_FLOATS]; 4] {
    let mut state = [[0; MOST_FLOATS]; 4];
    for lane in 0..MOST_FLOATS {
        let mut seeds = SplitMix64::seed_from_u64(key ^ first.wrapping_add(lane as u64));
        for [low, high] in state.as_chunks_mut().0 {
            let seed = seeds.next_u64();
            (low[lane], high[lane]) = (seed as u32, (seed >> 32) as u32);
        }
    }
    state
}

#[inline(always)]
fn rotate<S: Simd>(bits: S::u32s, left: u32) -> S::u32s {
    bits << left | bits >> (32 - left)
}

/// The first stage of the Box–Muller transform, which makes two independent standard normal values
/// from 64 random bits. The radius takes 41 of them, so it reaches 7.6.
#[inline(always)]
fn begin_pair<S: Simd>(first: S::u32s, second: S::u32s) -> [S::f32s; 2] {
    let fine = float::<S>((second & 0x3ff) << 1 | 1) * (1.0 / 2048.0);
    split_for_log::<S>(float::<S>(first >> 1) + fine)
}

/// The other stages. In one loop, a pair is too long a chain for the processor to overlap with the
/// next.
#[inline(always)]
fn finish_pairs<S: Simd>(seconds: &[S::u32s], pairs: &mut [[S::f32s; 2]]) {
    for pair in pairs.iter_mut() {
        pair[0] = negative_log::<S>(pair[0], pair[1]);
    }
    for (pair, &second) in pairs.iter_mut().zip(seconds) {
        *pair = on_circle::<S>(pair[0].sqrt(), second);
    }
}

/// A point at √2 times `radius`. The angle lies in one quadrant, where short series are accurate to
/// an f32, and two bits choose the signs.
#[inline(always)]
fn on_circle<S: Simd>(radius: S::f32s, bits: S::u32s) -> [S::f32s; 2] {
    let angle = float::<S>(bits << 2) * (FRAC_PI_2 / 4_294_967_296.0);
    let square = angle * angle;
    let sin = angle * series::<S, _>(square, [1.0, -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0]);
    let cos = series::<S, _>(square, [1.0, -0.5, 1.0 / 24.0, -1.0 / 720.0, 1.0 / 40320.0]);
    // These are √2 times the cosine and the sine of the angle plus 45°.
    let (x, y) = (radius * (cos - sin), radius * (cos + sin));
    [(x.to_bits() ^ (bits & SIGN)).bitcast(), (y.to_bits() ^ (bits << 1 & SIGN)).bitcast()]
}

/// `value / 2^31` as a number of halvings, and `(1 − m) / (1 + m)` of a mantissa m near 1.
#[inline(always)]
fn split_for_log<S: Simd>(value: S::f32s) -> [S::f32s; 2] {
    let lowest = FRAC_1_SQRT_2.to_bits() as i32;
    let shifted = value.bitcast::<S::i32s>() - lowest;
    let halvings: S::f32s = (S::i32s::splat(value.token(), 31) - (shifted >> 23)).to_float();
    let mantissa: S::f32s = ((shifted & 0x7f_ffff) + lowest).bitcast();
    [halvings, (-mantissa + 1.0) / (mantissa + 1.0)]
}

/// `−ln` of a value that is split so, by the series of `atanh`.
#[inline(always)]
fn negative_log<S: Simd>(halvings: S::f32s, ratio: S::f32s) -> S::f32s {
    halvings * LN_2 + ratio * series::<S, _>(ratio * ratio, [2.0, 2.0 / 3.0, 2.0 / 5.0, 2.0 / 7.0])
}

/// The bits as a signed integer.
#[inline(always)]
fn float<S: Simd>(bits: S::u32s) -> S::f32s {
    bits.bitcast::<S::i32s>().to_float()
}

#[inline(always)]
fn series<S: Simd, const N: usize>(x: S::f32s, coefficients: [f32; N]) -> S::f32s {
    let mut sum = S::f32s::splat(x.token(), coefficients[N - 1]);
    for power in (0..N - 1).rev() {
        sum = sum * x + coefficients[power];
    }
    sum
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

    use fearless_simd::Fallback;
    use rand_xoshiro::Xoshiro128PlusPlus;

    use super::super::instructions::{Instructions, Isa, Kernel};
    use super::*;

    #[test]
    fn each_lane_is_the_librarys_generator() {
        let mut lanes = Generators::new(Fallback::new(), 0x1234, 32);
        let mut plain = Xoshiro128PlusPlus::seed_from_u64(0x1234 ^ 35);
        assert!((0..100).all(|_| lanes.next()[3] == plain.next_u32()));
    }

    /// Shifting the random bits right reaches radii that sampling never would.
    struct EveryRadius<'a>(&'a mut Vec<(u32, u32, [f32; 2])>);

    impl Kernel for EveryRadius<'_> {
        fn run<S: Isa>(self, simd: S) {
            let mut random = Xoshiro128PlusPlus::seed_from_u64(1);
            let inputs: Vec<_> = (0..1 << 17)
                .map(|it| (random.next_u32() >> (it % 32), random.next_u32()))
                .collect();
            for inputs in inputs.chunks(S::u32s::LEN) {
                let first = S::u32s::from_fn(simd, |it| inputs[it].0);
                let second = S::u32s::from_fn(simd, |it| inputs[it].1);
                let mut pairs = [begin_pair::<S>(first, second)];
                finish_pairs::<S>(&[second], &mut pairs);
                let [[x, y]] = pairs;
                self.0.extend((0..inputs.len()).map(|it| (first[it], second[it], [x[it], y[it]])));
            }
        }
    }

    #[test]
    fn values_follow_the_exact_transform_to_the_end_of_the_tail() {
        let mut by_instructions = Instructions::available().map(|instructions| {
            let mut values = Vec::new();
            instructions.run(EveryRadius(&mut values));
            values
        });
        let values = by_instructions.next().unwrap();
        assert!(by_instructions.all(|others| others == values));
        let mut largest = 0f64;
        for (first, second, [x, y]) in values {
            let steps = f64::from(first >> 1) + (f64::from(second & 0x3ff) + 0.5) / 1024.0;
            let radius = (-2.0 * (steps / 2f64.powi(31)).ln()).sqrt();
            let angle = FRAC_PI_4 + f64::from((second << 2) as i32) / 2f64.powi(32) * FRAC_PI_2;
            for (value, exact) in [(x, radius * angle.cos()), (y, radius * angle.sin())] {
                // An f32 next to 1 resolves the smallest radii less finely.
                let tolerance = 5e-6 + 1e-7 / radius;
                assert!((f64::from(value.abs()) - exact).abs() < tolerance, "{value}, {exact}");
                largest = largest.max(exact);
            }
        }
        assert!(largest > 7.3 && largest < f64::from(LARGEST), "{largest}");
    }
}
