//! Bit-sliced words: one `u64` a position, with one bit a frame.

use fearless_simd::prelude::*;
use fearless_simd::u64x8;
use specsc_code::polar_transform;

/// [`polar_transform`], with its three shortest stages inside a vector.
#[inline(always)]
pub fn transform<S: Simd>(simd: S, words: &mut [u64]) {
    const ALL: u64 = u64::MAX;
    if words.len() < 8 {
        return polar_transform(words);
    }
    let (vectors, _) = words.as_chunks_mut::<8>();
    let ones = u64x8::load_array(simd, [ALL, 0, ALL, 0, ALL, 0, ALL, 0]);
    let twos = u64x8::load_array(simd, [ALL, ALL, 0, 0, ALL, ALL, 0, 0]);
    for eight in vectors.iter_mut() {
        let mut x = u64x8::load_array_ref(simd, eight);
        x ^= x.slide::<1>(0) & ones;
        x ^= x.slide::<2>(0) & twos;
        x ^= x.slide::<4>(0);
        x.store_array(eight);
    }
    for half in (0..vectors.len().ilog2()).map(|level| 1 << level) {
        for pair in vectors.chunks_exact_mut(2 * half) {
            let (left, right) = pair.split_at_mut(half);
            xor(simd, left.as_flattened_mut(), right.as_flattened());
        }
    }
}

#[inline(always)]
pub fn xor<S: Simd>(simd: S, words: &mut [u64], others: &[u64]) {
    let ((vectors, rest), (other_vectors, other_rest)) =
        (words.as_chunks_mut(), others.as_chunks());
    for (eight, other) in vectors.iter_mut().zip(other_vectors) {
        (u64x8::load_array_ref(simd, eight) ^ u64x8::load_array_ref(simd, other))
            .store_array(eight);
    }
    for (word, other) in rest.iter_mut().zip(other_rest) {
        *word ^= other;
    }
}

/// The lanes in which two words differ.
#[inline(always)]
pub fn differing(a: &[u64], b: &[u64]) -> u64 {
    let mut lanes = 0;
    for (a, b) in a.iter().zip(b) {
        lanes |= a ^ b;
    }
    lanes
}

/// The lanes in which `word` is a codeword under `profile`. Leaves the message in `word`.
#[inline(always)]
pub fn codewords<S: Simd>(simd: S, word: &mut [u64], profile: &[bool]) -> u64 {
    transform(simd, word);
    let mut violated = 0;
    for (bits, &info) in word.iter().zip(profile) {
        violated |= bits & u64::from(info).wrapping_sub(1);
    }
    !violated
}
