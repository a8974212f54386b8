//! The leaves beyond the eight.

use fearless_simd::prelude::*;
use specsc_compiler::Search;

use super::alu::Alu;
use super::instructions::Isa;
use super::lanes::{Llr, choose, hard};
use super::words::xor;

impl<S: Isa, L: Llr<S>> Alu<S, L> {
    /// `below` is scratch for as many rows as `llrs` has.
    #[inline(never)]
    pub fn plain_sc(
        self,
        profile: &[bool],
        llrs: &[S::Row],
        below: &mut [S::Row],
        word: &mut [u64],
    ) {
        vectorized!(self.simd, {
            if !profile.contains(&true) {
                return word.fill(0);
            }
            if let [row] = llrs {
                return word.fill(hard(self.load(row)));
            }
            let half = llrs.len() / 2;
            let (child, further) = below.split_at_mut(half);
            let (left, right) = word.split_at_mut(half);
            self.f(llrs, child);
            self.plain_sc(&profile[..half], child, further, left);
            self.g(llrs, left, child);
            self.plain_sc(&profile[half..], child, further, right);
            xor(self.simd, left, right);
        });
    }

    /// Sums do not saturate, so this works on wide values, a part of the lanes at a time.
    #[inline(never)]
    pub fn most_likely(self, search: &Search, llrs: &[S::Row], word: &mut [u64]) {
        vectorized!(self.simd, {
            let size = llrs.len();
            let mut values = vec![L::widened(self.zero())[0]; (L::PARTS + 1) * size];
            let (parts, scratch) = values.split_at_mut(L::PARTS * size);
            for (position, row) in llrs.iter().enumerate() {
                let wide = L::widened(self.load(row));
                for part in 0..L::PARTS {
                    parts[part * size + position] = wide[part];
                }
            }
            let (mut trial, mut best) = (vec![0; size], vec![0; size]);
            word.fill(0);
            for (part, llrs) in parts.chunks_exact(size).enumerate() {
                search_part(self.simd, search, llrs, scratch, &mut trial, &mut best);
                for (bits, best) in word.iter_mut().zip(&best) {
                    *bits |= (best & u64::MAX >> (64 - L::Wide::LEN)) << (part * L::Wide::LEN);
                }
            }
        });
    }
}

#[inline(never)]
fn search_part<S: Simd, V: SimdBase<S>>(
    simd: S,
    search: &Search,
    llrs: &[V],
    scratch: &mut [V],
    trial: &mut [u64],
    best: &mut [u64],
) {
    vectorized!(simd, {
        let zero = V::splat(simd, V::Element::default());
        let mut least = zero;
        for candidate in 0..search.candidates() {
            for (position, ((sum, bits), &llr)) in
                scratch.iter_mut().zip(&mut *trial).zip(llrs).enumerate()
            {
                let is_one = candidate > 0 && search.offset_bit(candidate, position);
                (*sum, *bits) = if is_one { (zero - llr, u64::MAX) } else { (llr, 0) };
            }
            let sums = fold(scratch, search.source);
            decide(sums, search.groups, trial);
            if search.tried.is_empty() {
                return best.copy_from_slice(trial);
            }
            for ((against, &bits), &llr) in scratch.iter_mut().zip(&*trial).zip(llrs) {
                *against = choose(bits, llr, zero - llr).max(zero);
            }
            let mass = fold(scratch, 1)[0];
            let better = if candidate == 0 { u64::MAX } else { mass.simd_lt(least).to_bitmask() };
            least = choose(better, mass, least);
            for (best, trial) in best.iter_mut().zip(&*trial) {
                *best ^= (*best ^ trial) & better;
            }
        }
    });
}

#[inline(always)]
fn fold<S: Simd, V: SimdBase<S>>(mut values: &mut [V], groups: usize) -> &[V] {
    while values.len() > groups {
        let (a, b) = values.split_at_mut(values.len() / 2);
        for (a, b) in a.iter_mut().zip(b) {
            *a += *b;
        }
        values = a;
    }
    values
}

/// Adds the source's word, repeated, to `word`: hard decisions, made even in each of `groups`.
#[inline(always)]
fn decide<S: Simd, V: SimdBase<S>>(sums: &[V], groups: usize, word: &mut [u64]) {
    let stride = groups.max(1);
    for first in 0..stride {
        let (mut odd, mut weakest) = (0, sums[first].abs());
        for &sum in sums[first..].iter().step_by(stride).filter(|_| groups > 0) {
            odd ^= hard(sum);
            weakest = weakest.min(sum.abs());
        }
        for position in (first..sums.len()).step_by(stride) {
            let flip = sums[position].abs().simd_eq(weakest).to_bitmask() & odd;
            odd ^= flip;
            let bits = hard(sums[position]) ^ flip;
            for repeated in word[position..].iter_mut().step_by(sums.len()) {
                *repeated ^= bits;
            }
        }
    }
}
