//! The eight leaves. A word has one `u64` a position, with one bit a lane.

use bytemuck::Zeroable;
use fearless_simd::prelude::*;
use specsc_arch::Leaf;

use super::alu::Alu;
use super::instructions::Isa;
use super::lanes::{Llr, choose, hard, store};

/// The positions `first mod stride` of a node, after their hard decisions.
#[derive(Clone, Copy)]
pub struct Group<V> {
    first: usize,
    stride: usize,
    /// The lanes of odd parity.
    pub odd: u64,
    /// The least magnitude.
    pub weakest: V,
}

impl<S: Isa, L: Llr<S>> Alu<S, L> {
    #[inline(always)]
    pub fn leaf(self, leaf: Leaf, llrs: &[S::Row], scratch: &mut [S::Row], word: &mut [u64]) {
        match leaf {
            Leaf::R0 => word.fill(0),
            Leaf::R1 => {
                for (bits, row) in word.iter_mut().zip(llrs) {
                    *bits = hard(self.load(row));
                }
            }
            Leaf::Rep => repeat(Self::decide(self.sums::<1>(llrs, scratch)), word),
            Leaf::Rep2 => repeat(Self::decide(self.sums::<2>(llrs, scratch)), word),
            Leaf::Pcr => repeat(Self::decide_even(self.sums(llrs, scratch)), word),
            Leaf::Spc | Leaf::Spc2 => {
                let stride = if leaf == Leaf::Spc { 1 } else { 2 };
                for first in 0..stride {
                    let group = self.group(llrs, first, stride, word);
                    self.flip_weakest(llrs, group, group.odd, word);
                }
            }
            Leaf::Rpc => self.rpc(llrs, word),
        }
    }

    /// Writes a group's hard decisions into `word`.
    #[inline(always)]
    pub fn group(
        self,
        llrs: &[S::Row],
        first: usize,
        stride: usize,
        word: &mut [u64],
    ) -> Group<L::Vector> {
        let mut group = Group { first, stride, odd: 0, weakest: self.saturation };
        let mut at = first;
        while let (Some(row), Some(bits)) = (llrs.get(at), word.get_mut(at)) {
            let llr = self.load(row);
            *bits = hard(llr);
            group.odd ^= *bits;
            group.weakest = group.weakest.min(llr.abs());
            at += stride;
        }
        group
    }

    /// Flips the group's first weakest position in `lanes`. Returns those of them with a tie.
    #[inline(always)]
    pub fn flip_weakest(
        self,
        llrs: &[S::Row],
        group: Group<L::Vector>,
        lanes: u64,
        word: &mut [u64],
    ) -> u64 {
        if lanes == 0 {
            return 0;
        }
        let (mut seen, mut tied, mut at) = (0, 0, group.first);
        while let (Some(row), Some(bits)) = (llrs.get(at), word.get_mut(at)) {
            let weakest = self.load(row).abs().simd_eq(group.weakest).to_bitmask() & lanes;
            *bits ^= weakest & !seen;
            tied |= weakest & seen;
            seen |= weakest;
            at += group.stride;
        }
        tied
    }

    #[inline(always)]
    fn rpc(self, llrs: &[S::Row], word: &mut [u64]) {
        let mut groups = [Group { first: 0, stride: 4, odd: 0, weakest: self.zero() }; 4];
        let [mut to_even, mut to_odd] = [[S::Row::zeroed(); 4]; 2];
        for (first, group) in groups.iter_mut().enumerate() {
            *group = self.group(llrs, first, 4, word);
            store(&mut to_even[first], choose(group.odd, group.weakest, self.zero()));
            store(&mut to_odd[first], choose(group.odd, self.zero(), group.weakest));
        }
        let odd = Self::less(self.total(&mut to_odd), self.total(&mut to_even));
        for group in groups {
            self.flip_weakest(llrs, group, group.odd ^ odd, word);
        }
    }

    /// The lanes with `a < b`.
    #[inline(always)]
    pub fn less(a: L::Parts, b: L::Parts) -> u64 {
        let mut lanes = 0;
        for part in 0..L::PARTS {
            lanes |= a[part].simd_lt(b[part]).to_bitmask() << (part * L::Wide::LEN);
        }
        lanes
    }

    #[inline(always)]
    fn decide<const G: usize>(sums: [L::Parts; G]) -> [u64; G] {
        let mut word = [0; G];
        for (bits, sum) in word.iter_mut().zip(sums) {
            for part in 0..L::PARTS {
                *bits |= hard(sum[part]) << (part * L::Wide::LEN);
            }
        }
        word
    }

    /// SPC on four sums.
    #[inline(always)]
    fn decide_even(sums: [L::Parts; 4]) -> [u64; 4] {
        let mut word = Self::decide(sums);
        let mut odd = word[0] ^ word[1] ^ word[2] ^ word[3];
        for part in 0..L::PARTS {
            let [a, b, c, d] = &sums;
            let magnitudes = [a[part].abs(), b[part].abs(), c[part].abs(), d[part].abs()];
            let weakest = magnitudes[0].min(magnitudes[1]).min(magnitudes[2].min(magnitudes[3]));
            for (bits, magnitude) in word.iter_mut().zip(magnitudes) {
                let flip = magnitude.simd_eq(weakest).to_bitmask() << (part * L::Wide::LEN) & odd;
                *bits ^= flip;
                odd ^= flip;
            }
        }
        word
    }
}

#[inline(always)]
fn repeat<const G: usize>(pattern: [u64; G], word: &mut [u64]) {
    word.as_chunks_mut().0.fill(pattern);
}
