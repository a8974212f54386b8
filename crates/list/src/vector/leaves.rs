//! The leaves and single bits, where metrics grow and paths split.

use fearless_simd::prelude::*;
use specsc_arch::Leaf;
use specsc_compiler::{NodeIndex, NodeKind};

use super::row::{Row, Vector};
use super::walk::{Origins, Walk};

impl<V: Vector, const PARTS: usize> Walk<'_, V, PARTS> {
    /// Overwrites `llrs` and `spare`.
    #[inline(never)]
    pub fn leaf(
        &mut self,
        index: NodeIndex,
        llrs: &mut [Row<V, PARTS>],
        spare: &mut [Row<V, PARTS>],
        word: &mut [Row<V, PARTS>],
    ) -> Origins<V, PARTS> {
        vectorized!(self.plan.simd, {
            let (node, plan) = (&self.rules.tree[index], &self.plan.nodes[index as usize]);
            let splits = self.rules.splits[index as usize];
            if node.info == 0 {
                if plan.needs_llrs {
                    self.charge_for(self.splat(1.0), llrs);
                }
                word.fill(self.splat(1.0));
                return None;
            }
            let origins = match (node.kind, plan.forced) {
                (NodeKind::Leaf(Leaf::R1), _) => self.weakest_bits(false, splits, llrs, word),
                (NodeKind::Leaf(Leaf::Spc), _) => self.weakest_bits(true, splits, llrs, word),
                (_, Some(which)) => {
                    word.fill(self.forced[which]);
                    self.charge_for(word[0], llrs);
                    None
                }
                (_, None) => self.repetition(splits, llrs, spare, word),
            };
            if let Some(origins) = origins {
                for sum in &mut self.forced {
                    *sum = self.list.layout.gather(*sum, origins);
                }
            }
            for &(which, place) in &plan.terms {
                self.forced[which] = self.forced[which] * word[place];
            }
            origins
        })
    }

    /// Charges each path for the LLRs that contradict `bit`.
    #[inline(always)]
    fn charge_for(&mut self, bit: Row<V, PARTS>, llrs: &mut [Row<V, PARTS>]) {
        for llr in llrs.iter_mut() {
            *llr = (-*llr * bit).max(self.splat(0.0));
        }
        self.list.charge(total(llrs));
    }

    #[inline(always)]
    fn hard(&self, llrs: Row<V, PARTS>) -> Row<V, PARTS> {
        llrs.below(self.splat(0.0)).pick(self.splat(-1.0), self.splat(1.0))
    }

    /// REP, or one information bit.
    #[inline(always)]
    fn repetition(
        &mut self,
        splits: u32,
        llrs: &mut [Row<V, PARTS>],
        spare: &mut [Row<V, PARTS>],
        word: &mut [Row<V, PARTS>],
    ) -> Origins<V, PARTS> {
        let mut sum = llrs[0];
        if llrs.len() > 1 {
            let (first, second) = llrs.split_at(llrs.len() / 2);
            for ((out, &a), &b) in spare.iter_mut().zip(first).zip(second) {
                *out = a + b;
            }
            sum = total(&mut spare[..first.len()]);
            self.charge_for(self.hard(sum), llrs);
        }
        let (layout, mut bit, mut parents) = (self.list.layout, self.hard(sum), None);
        if splits > 0 {
            self.list.normalize();
            parents = self.list.split(sum.abs());
        }
        if let Some(parents) = parents {
            bit = parents.equals(layout.names).pick(bit, -layout.gather(bit, parents));
        }
        word.fill(bit);
        parents
    }

    /// R1, or SPC if the word must have `even_parity`.
    #[inline(always)]
    fn weakest_bits(
        &mut self,
        even_parity: bool,
        splits: u32,
        llrs: &mut [Row<V, PARTS>],
        word: &mut [Row<V, PARTS>],
    ) -> Origins<V, PARTS> {
        let (layout, zero, nowhere) = (self.list.layout, self.splat(0.0), self.splat(-1.0));
        // -1 in a path whose weakest bit has to flip for the parity.
        let mut parity = self.splat(1.0);
        for (bit, llr) in word.iter_mut().zip(llrs.iter_mut()) {
            (*bit, *llr) = (self.hard(*llr), llr.abs());
            parity = parity * *bit;
        }
        let (mut least, mut weakest) = (zero, nowhere);
        if even_parity {
            (least, weakest) = self.next_weakest(llrs, nowhere);
            self.list.charge(parity.below(zero).pick(least, zero));
        }
        if splits > 0 {
            self.list.normalize();
        }
        // The LLRs stay in the lanes of the paths that entered, and so does all that is found there.
        let (mut origins, mut taken) = (layout.names, weakest);
        self.flips.clear();
        for _ in 0..splits {
            let (magnitude, position) = self.next_weakest(llrs, taken);
            let cost = layout.gather(magnitude, origins) + parity * least;
            // A stronger bit costs every path more, so none of its copies would survive either.
            let Some(parents) = self.list.split(cost) else { break };
            let stayed = parents.equals(layout.names);
            for row in self.flips.iter_mut().chain([&mut least, &mut origins]) {
                *row = layout.gather(*row, parents);
            }
            parity = stayed.pick(parity, -layout.gather(parity, parents));
            self.flips.push(stayed.pick(nowhere, layout.gather(position, origins)));
            taken = position;
        }
        let any_moved = !self.flips.is_empty();
        if any_moved {
            for bit in word.iter_mut().chain([&mut weakest]) {
                *bit = layout.gather(*bit, origins);
            }
        }
        if even_parity {
            self.flips.push(parity.below(zero).pick(weakest, nowhere));
        }
        for &flipped in &self.flips {
            let mut position = zero;
            for bit in word.iter_mut() {
                *bit = position.equals(flipped).pick(-*bit, *bit);
                position = position + self.splat(1.0);
            }
        }
        any_moved.then_some(origins)
    }

    /// Strikes out the position `taken`, and finds the least magnitude left and its first position.
    #[inline(always)]
    fn next_weakest(
        &self,
        magnitudes: &mut [Row<V, PARTS>],
        taken: Row<V, PARTS>,
    ) -> (Row<V, PARTS>, Row<V, PARTS>) {
        let (never, mut position) = (self.splat(f32::MAX), self.splat(0.0));
        let (mut least, mut found) = (never, position);
        for magnitude in magnitudes {
            *magnitude = position.equals(taken).pick(never, *magnitude);
            found = magnitude.below(least).pick(position, found);
            least = least.min(*magnitude);
            position = position + self.splat(1.0);
        }
        (least, found)
    }
}

/// The sum, by folding halves in place.
#[inline(always)]
fn total<V: Vector, const PARTS: usize>(mut rows: &mut [Row<V, PARTS>]) -> Row<V, PARTS> {
    while rows.len() > 1 {
        let (low, high) = rows.split_at_mut(rows.len() / 2);
        for (low, &high) in low.iter_mut().zip(&*high) {
            *low = *low + high;
        }
        rows = low;
    }
    rows[0]
}
