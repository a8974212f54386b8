//! The leaves beyond the eight, on one frame.

use specsc_compiler::{GeneralLeaf, Search};

use super::arithmetic::{force_parity, hard};
use super::{Arithmetic, combine};

impl Arithmetic {
    pub(super) fn general(self, leaf: &GeneralLeaf, profile: &[bool], llrs: &[f64]) -> Vec<bool> {
        match &leaf.search {
            Some(search) => self.most_likely(search, llrs),
            None => self.plain_sc(profile, llrs),
        }
    }

    fn plain_sc(self, profile: &[bool], llrs: &[f64]) -> Vec<bool> {
        if let [info] = profile {
            return vec![*info && llrs[0] < 0.0];
        }
        let (left, right) = profile.split_at(profile.len() / 2);
        let left = self.plain_sc(left, &self.f(llrs));
        combine(&left, &self.plain_sc(right, &self.g(llrs, &left)))
    }

    /// The candidate that contradicts the least magnitude; the first on a tie.
    fn most_likely(self, search: &Search, llrs: &[f64]) -> Vec<bool> {
        let words = (0..search.candidates()).map(|candidate| {
            let offset = |position: usize| search.offset_bit(candidate, position);
            let without = (0..).zip(llrs).map(|(i, &llr)| if offset(i) { -llr } else { llr });
            let sums = self.fold(&without.collect::<Vec<_>>(), search.source);
            let source = match search.groups {
                0 => hard(&sums),
                groups => force_parity(&sums, groups, false),
            };
            let word: Vec<bool> =
                (0..llrs.len()).map(|i| offset(i) ^ source[i % sums.len()]).collect();
            (self.mass(llrs, &word), word)
        });
        let best = words.reduce(|best, next| if next.0 < best.0 { next } else { best });
        best.expect("there is always a candidate").1
    }
}
