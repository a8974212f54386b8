//! The tests of a candidate, and the words of the exits. Each returns one bit a lane.

use fearless_simd::prelude::*;
use specsc_compiler::{ExitRule, Flips};

use super::alu::Alu;
use super::instructions::Isa;
use super::lanes::{Llr, hard, store};

/// A count of this many rows fits the narrowest lane.
const COUNTED_ROWS: usize = 64;

/// How `g` disagrees with a candidate.
struct Disagreement<S: Isa, L: Llr<S>> {
    /// `d − m`.
    spare: L::Parts,
    mass: L::Parts,
    least_positive: L::Vector,
}

impl<S: Isa, L: Llr<S>> Alu<S, L> {
    #[inline(always)]
    pub fn sign(self, g: &[S::Row], candidate: &[u64]) -> u64 {
        let mut least = self.saturation;
        for (row, &bits) in g.iter().zip(candidate) {
            least = least.min(self.agreement(row, bits));
        }
        hard(-least)
    }

    #[inline(always)]
    pub fn margin(
        self,
        g: &[S::Row],
        candidate: &[u64],
        distance: u32,
        scratch: &mut [S::Row],
    ) -> u64 {
        let found = self.disagreement(g, candidate, distance, scratch);
        let mut bound = L::widened(found.least_positive);
        for part in 0..L::PARTS {
            bound[part] *= found.spare[part];
        }
        // The mass is never negative, so this also says that `m < d`.
        Self::less(found.mass, bound) & Self::less(found.mass, L::widened(self.saturation_of(g)))
    }

    #[inline(always)]
    pub fn distance(
        self,
        g: &[S::Row],
        candidate: &[u64],
        distance: u32,
        scratch: &mut [S::Row],
    ) -> u64 {
        let found = self.disagreement(g, candidate, distance, scratch);
        let zero = L::widened(self.zero());
        let possible = Self::less(zero, found.spare)
            & Self::less(found.mass, L::widened(self.saturation_of(g)));
        if possible == 0 {
            return 0;
        }
        let y = &mut scratch[..g.len()];
        for ((y, row), &bits) in y.iter_mut().zip(g).zip(candidate) {
            store(y, self.agreement(row, bits));
        }
        possible & Self::less(zero, self.total(self.smallest(y, distance as usize)))
    }

    /// Writes an exit's word, and returns those of `lanes` in which its zeros and flips are allowed.
    #[inline(always)]
    pub fn exit_word(self, llrs: &[S::Row], rule: ExitRule, lanes: u64, word: &mut [u64]) -> u64 {
        let groups = rule.groups as usize;
        if groups == 0 {
            let nonzero = hard(-self.group(llrs, 0, 1, word).weakest);
            return if rule.always { lanes } else { lanes & nonzero };
        }
        let (mut clear, mut flipped) = (lanes, 0);
        for first in 0..groups {
            let group = self.group(llrs, first, groups, word);
            let nonzero = hard(-group.weakest);
            flipped |= group.odd & nonzero;
            if rule.flips == Flips::Never {
                clear &= !flipped;
            }
            if !rule.fills_zeros {
                clear &= nonzero;
            }
            // A zero must be alone even where it stays. Flipping it twice finds that out.
            let kept_zero = clear & !nonzero & !group.odd;
            for flips in [clear & group.odd | kept_zero, kept_zero] {
                clear &= !self.flip_weakest(llrs, group, flips, word);
            }
            if clear == 0 {
                break;
            }
        }
        if rule.flips == Flips::AtLeastOne { clear & flipped } else { clear }
    }

    #[inline(always)]
    fn disagreement(
        self,
        g: &[S::Row],
        candidate: &[u64],
        distance: u32,
        scratch: &mut [S::Row],
    ) -> Disagreement<S, L> {
        let (zero, one) = (self.zero(), L::Vector::splat(self.simd, true.into()));
        let mut least_positive = self.saturation;
        let mut spare = L::widened(zero);
        for part in 0..L::PARTS {
            spare[part] += L::wide_count(distance);
        }
        let against = &mut scratch[..g.len()];
        let chunks = g.chunks(COUNTED_ROWS).zip(candidate.chunks(COUNTED_ROWS));
        for ((g, candidate), against) in chunks.zip(against.chunks_mut(COUNTED_ROWS)) {
            let mut count = zero;
            for ((row, &bits), against) in g.iter().zip(candidate).zip(against) {
                let y = self.agreement(row, bits);
                let agrees = y.simd_gt(zero);
                least_positive = agrees.select(least_positive.min(y), least_positive);
                count = agrees.select(count, count + one);
                store(against, agrees.select(zero, -y));
            }
            Self::accumulate(&mut spare, -count);
        }
        Disagreement { spare, mass: self.total(against), least_positive }
    }

    /// The `count` smallest rows of each lane, ascending, by a bitonic network: sort runs of
    /// `count`, then keep the smaller half of each pair of runs until one is left.
    #[inline(always)]
    fn smallest(self, mut rows: &mut [S::Row], count: usize) -> &mut [S::Row] {
        for run in (0..count.ilog2()).map(|level| 1 << level) {
            for pair in rows.chunks_exact_mut(2 * run) {
                self.order_mirrored(pair);
            }
            self.merge_bitonic(rows, run);
        }
        while rows.len() > count {
            self.order_mirrored(rows);
            rows = rows.split_at_mut(rows.len() / 2).0;
            self.merge_bitonic(rows, count);
        }
        rows
    }

    #[inline(always)]
    fn order_mirrored(self, rows: &mut [S::Row]) {
        let (low, high) = rows.split_at_mut(rows.len() / 2);
        for (low, high) in low.iter_mut().zip(high.iter_mut().rev()) {
            self.order(low, high);
        }
    }

    /// Sorts each bitonic run.
    #[inline(always)]
    fn merge_bitonic(self, rows: &mut [S::Row], mut run: usize) {
        while run > 1 {
            for pair in rows.chunks_exact_mut(run) {
                let (low, high) = pair.split_at_mut(run / 2);
                for (low, high) in low.iter_mut().zip(high) {
                    self.order(low, high);
                }
            }
            run /= 2;
        }
    }

    #[inline(always)]
    fn order(self, low: &mut S::Row, high: &mut S::Row) {
        let (a, b) = (self.load(low), self.load(high));
        store(low, a.min(b));
        store(high, a.max(b));
    }
}
