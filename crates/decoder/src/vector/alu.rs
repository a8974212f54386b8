//! `f`, `g` and sums, on rows.

use fearless_simd::prelude::*;
use specsc_arch::Precision;

use super::instructions::Isa;
use super::lanes::{Limits, Llr, choose, load, store};

/// The arithmetic of one LLR format on one instruction set.
#[derive(Clone, Copy)]
pub struct Alu<S: Isa, L: Llr<S>> {
    pub simd: S,
    /// M in every lane. No LLR is larger.
    pub saturation: L::Vector,
    headroom: u32,
    /// Present if some size of node has fewer bits than M takes.
    pub by_size: Option<Precision>,
}

impl<S: Isa, L: Llr<S>> Alu<S, L> {
    #[inline(always)]
    pub fn new(simd: S, limits: Limits) -> Self {
        let saturation = L::Vector::splat(simd, L::saturation(limits));
        let is_narrowed = limits.precision.has_narrow_nodes(specsc_code::MAX_LENGTH);
        let by_size = is_narrowed.then_some(limits.precision);
        Self { simd, saturation, headroom: L::headroom(limits), by_size }
    }

    #[inline(always)]
    pub fn load(self, row: &S::Row) -> L::Vector {
        load(self.simd, row)
    }

    #[inline(always)]
    pub fn zero(self) -> L::Vector {
        L::Vector::splat(self.simd, false.into())
    }

    /// `(1 − 2·bits)·llrs`.
    #[inline(always)]
    pub fn agreement(self, llrs: &S::Row, bits: u64) -> L::Vector {
        let llrs = self.load(llrs);
        choose(bits, -llrs, llrs)
    }

    #[inline(always)]
    pub fn f(self, llrs: &[S::Row], child: &mut [S::Row]) {
        let (a, b) = llrs.split_at(child.len());
        for ((out, a), b) in child.iter_mut().zip(a).zip(b) {
            store(out, Self::min_sum(self.load(a), self.load(b)));
        }
        self.narrow(child, None);
    }

    #[inline(always)]
    pub fn g(self, llrs: &[S::Row], left: &[u64], child: &mut [S::Row]) {
        let (a, b) = llrs.split_at(child.len());
        for (((out, a), b), &bits) in child.iter_mut().zip(a).zip(b).zip(left) {
            store(out, self.g_row(a, b, bits));
        }
        self.narrow(child, None);
    }

    /// `f`, and the child's own `f` while its LLRs are in registers: large nodes wait for the cache.
    #[inline(always)]
    pub fn f_then_f(self, llrs: &[S::Row], child: &mut [S::Row], grandchild: &mut [S::Row]) {
        let [a, b, c, d] = parts(llrs);
        let inputs = a.iter().zip(c).zip(b.iter().zip(d));
        for (rows, ((a, c), (b, d))) in pairs_with_f(child, grandchild).zip(inputs) {
            let low = Self::min_sum(self.load(a), self.load(c));
            Self::store_with_f(rows, low, Self::min_sum(self.load(b), self.load(d)));
        }
        self.narrow(child, Some(grandchild));
    }

    #[inline(always)]
    pub fn g_then_f(
        self,
        llrs: &[S::Row],
        left: &[u64],
        child: &mut [S::Row],
        grandchild: &mut [S::Row],
    ) {
        let ([a, b, c, d], [a_bits, b_bits]) = (parts(llrs), parts(left));
        let inputs = a.iter().zip(c).zip(a_bits).zip(b.iter().zip(d).zip(b_bits));
        for (rows, (((a, c), &a_bits), ((b, d), &b_bits))) in
            pairs_with_f(child, grandchild).zip(inputs)
        {
            Self::store_with_f(rows, self.g_row(a, c, a_bits), self.g_row(b, d, b_bits));
        }
        self.narrow(child, Some(grandchild));
    }

    #[inline(always)]
    fn g_row(self, a: &S::Row, b: &S::Row, left: u64) -> L::Vector {
        L::add_within(self.agreement(a, left), self.load(b), self.saturation)
    }

    #[inline(always)]
    fn store_with_f(rows: PairWithF<'_, S::Row>, low: L::Vector, high: L::Vector) {
        store(rows.0.0, low);
        store(rows.0.1, high);
        store(rows.1, Self::min_sum(low, high));
    }

    /// The sum of each group `i mod G`, by folding halves.
    #[inline(always)]
    pub fn sums<const G: usize>(self, rows: &[S::Row], scratch: &mut [S::Row]) -> [L::Parts; G] {
        let narrow = (rows.len() >> self.headroom).max(G);
        let mut folded = rows;
        if narrow < rows.len() {
            let (a, b) = rows.split_at(rows.len() / 2);
            for ((out, a), b) in scratch.iter_mut().zip(a).zip(b) {
                store(out, self.load(a) + self.load(b));
            }
            folded = self.fold(&mut scratch[..a.len()], narrow);
        }
        self.wide_sums(folded)
    }

    /// The sum of rows that are no longer needed.
    #[inline(always)]
    pub fn total(self, rows: &mut [S::Row]) -> L::Parts {
        let narrow = (rows.len() >> self.headroom).max(1);
        self.wide_sums::<1>(self.fold(rows, narrow))[0]
    }

    #[inline(always)]
    fn fold(self, mut rows: &mut [S::Row], len: usize) -> &[S::Row] {
        while rows.len() > len {
            let (a, b) = rows.split_at_mut(rows.len() / 2);
            for (a, b) in a.iter_mut().zip(b) {
                store(a, self.load(a) + self.load(b));
            }
            rows = a;
        }
        rows
    }

    /// Only integers come here with more than G rows, so the order does not matter.
    #[inline(always)]
    fn wide_sums<const G: usize>(self, rows: &[S::Row]) -> [L::Parts; G] {
        let mut sums = [L::widened(self.zero()); G];
        for rows in rows.as_chunks::<G>().0 {
            for (sum, row) in sums.iter_mut().zip(rows) {
                Self::accumulate(sum, self.load(row));
            }
        }
        sums
    }

    #[inline(always)]
    pub fn accumulate(sum: &mut L::Parts, term: L::Vector) {
        let term = L::widened(term);
        for part in 0..L::PARTS {
            sum[part] += term[part];
        }
    }

    /// `sgn a · sgn b · min(|a|, |b|)`, in fewer instructions.
    #[inline(always)]
    pub fn min_sum(a: L::Vector, b: L::Vector) -> L::Vector {
        a.min(b).max(-a.max(b))
    }
}

/// Equal parts.
#[inline(always)]
fn parts<T, const COUNT: usize>(all: &[T]) -> [&[T]; COUNT] {
    let len = all.len() / COUNT;
    std::array::from_fn(|part| &all[part * len..][..len])
}

/// Two rows of a node that `f` pairs, and the row of its result.
type PairWithF<'a, Row> = ((&'a mut Row, &'a mut Row), &'a mut Row);

#[inline(always)]
fn pairs_with_f<'a, Row>(
    node: &'a mut [Row],
    f: &'a mut [Row],
) -> impl Iterator<Item = PairWithF<'a, Row>> {
    let (low, high) = node.split_at_mut(node.len() / 2);
    low.iter_mut().zip(high).zip(f)
}
