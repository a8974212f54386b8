//! Widths by node size. They are a second pass over a child's LLRs, so that a decoder of one width
//! pays nothing for them.

use fearless_simd::prelude::*;
use specsc_arch::Precision;

use super::alu::Alu;
use super::instructions::Isa;
use super::lanes::{Llr, load, store};

impl<S: Isa, L: Llr<S>> Alu<S, L> {
    /// Brings a child's LLRs into their width, and its own `f` too if that came with them.
    #[inline(always)]
    pub fn narrow(self, child: &mut [S::Row], grandchild: Option<&mut [S::Row]>) {
        if let Some(precision) = self.by_size {
            narrow_both::<S, L>(self.simd, precision, child, grandchild);
        }
    }

    /// M for the node that has these LLRs.
    #[inline(always)]
    pub fn saturation_of(self, llrs: &[S::Row]) -> L::Vector {
        match self.by_size.and_then(|precision| precision.inner_max(llrs.len().ilog2() as u8)) {
            Some(max) => L::Vector::splat(self.simd, L::from_integer(max)),
            None => self.saturation,
        }
    }
}

#[inline(never)]
fn narrow_both<S: Isa, L: Llr<S>>(
    simd: S,
    precision: Precision,
    child: &mut [S::Row],
    grandchild: Option<&mut [S::Row]>,
) {
    vectorized!(simd, {
        let was_narrowed = saturate::<S, L>(simd, precision, child);
        let Some(grandchild) = grandchild else { return };
        let (a, b) = child.split_at(child.len() / 2);
        let grandchild = &mut grandchild[..a.len()];
        if was_narrowed {
            for ((out, a), b) in grandchild.iter_mut().zip(a).zip(b) {
                store(out, Alu::<S, L>::min_sum(load(simd, a), load(simd, b)));
            }
        }
        saturate::<S, L>(simd, precision, grandchild);
    });
}

/// Tells whether the node is a narrow one.
#[inline(always)]
fn saturate<S: Isa, L: Llr<S>>(simd: S, precision: Precision, rows: &mut [S::Row]) -> bool {
    let level = rows.len().ilog2() as u8;
    let Some(max) = precision.inner_max(level).filter(|_| precision.is_narrow(level)) else {
        return false;
    };
    let (max, is_sign) =
        (L::Vector::splat(simd, L::from_integer(max)), precision.inner_bits(level) == 1);
    let zero = L::Vector::splat(simd, false.into());
    for row in rows {
        let llrs: L::Vector = load(simd, row);
        store(
            row,
            if is_sign { llrs.simd_lt(zero).select(-max, max) } else { llrs.max(-max).min(max) },
        );
    }
    true
}
