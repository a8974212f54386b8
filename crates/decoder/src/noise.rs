//! Gaussian noise.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2, LN_2};

/// Two independent standard normal values from 64 random bits.
pub fn normal_pair(first: u32, second: u32) -> [f32; 2] {
    let fine = ((second & 0x3ff) * 2 + 1) as f32 * (1.0 / 2048.0);
    let uniform = (first >> 1) as f32 + fine;
    let shifted = uniform.to_bits().wrapping_sub(FRAC_1_SQRT_2.to_bits());
    let exponent = (31 - (shifted as i32 >> 23)) as f32;
    let mantissa = f32::from_bits((shifted & 0x7f_ffff) + FRAC_1_SQRT_2.to_bits());
    let s = (1.0 - mantissa) / (1.0 + mantissa);
    let t = s * s;
    let series = 2.0 + t * (2.0 / 3.0 + t * (2.0 / 5.0 + t * (2.0 / 7.0)));
    let radius = (exponent * LN_2 + s * series).sqrt();
    let angle = (second << 2) as i32 as f32 * (FRAC_PI_2 / 4_294_967_296.0);
    let t = angle * angle;
    let sin = angle * (1.0 + t * (-1.0 / 6.0 + t * (1.0 / 120.0 + t * (-1.0 / 5040.0))));
    let cos = 1.0 + t * (-0.5 + t * (1.0 / 24.0 + t * (-1.0 / 720.0 + t * (1.0 / 40320.0))));
    let signed = |value: f32, bits: u32| f32::from_bits(value.to_bits() ^ (bits & 1 << 31));
    [signed(radius * (cos - sin), second), signed(radius * (cos + sin), second << 1)]
}
