//! How well frames fit a code, to tell a right reading of a file from a wrong one.

use crate::{Code, reverse_index_bits};

/// How many values are looked at, unless one frame has more.
pub(super) const SAMPLE_VALUES: usize = 1 << 15;

/// With fewer frozen bits than this in the sample, noise fits by chance.
const FEWEST_CHECKS: usize = 12;

/// The magnitude that min-sum SC has to overrule, as a share of what it overrules once the signs
/// are scrambled: near 0 for codewords, and near 1 for anything else. `None` if it tells nothing.
pub(super) fn misfit(code: &Code, llrs: &[f32]) -> Option<f64> {
    let n = code.n();
    let frames = (llrs.len() / n).min((SAMPLE_VALUES / n).max(1));
    let mut llrs: Vec<f32> = llrs[..frames * n].iter().map(|it| it.clamp(-1e6, 1e6)).collect();
    // The all-zero word fits every code in every order.
    let negative = llrs.iter().filter(|&&llr| llr < 0.0).count();
    if frames * (n - code.k()) < FEWEST_CHECKS || 8 * negative < llrs.len() {
        return None;
    }
    let overruled = |llrs: &[f32]| -> f64 {
        let (mut word, mut scratch) = (vec![false; n], vec![0.0; n]);
        llrs.chunks(n).map(|frame| decode(code.mask(), frame, &mut word, &mut scratch)).sum()
    };
    let as_given = overruled(&llrs);
    let mut state = 0x2545_f491_4f6c_dd1du64;
    for llr in &mut llrs {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        *llr = if state >> 63 == 1 { -*llr } else { *llr };
    }
    Some(as_given / overruled(&llrs)).filter(|share| share.is_finite())
}

pub(super) fn fits(code: Option<&Code>, llrs: &[f32]) -> bool {
    code.and_then(|code| misfit(code, llrs)).is_some_and(|misfit| misfit < 0.5)
}

pub(super) fn misfit_if_bit_reversed(code: &Code, llrs: &[f32]) -> Option<f64> {
    let mut llrs = llrs.to_vec();
    llrs.chunks_exact_mut(code.n()).for_each(reverse_index_bits);
    misfit(code, &llrs)
}

/// Fills `word`, and returns the magnitude of the frozen bits' LLRs that spoke for a 1.
fn decode(mask: &[bool], llrs: &[f32], word: &mut [bool], scratch: &mut [f32]) -> f64 {
    if let [llr] = *llrs {
        word[0] = mask[0] && llr < 0.0;
        return if mask[0] { 0.0 } else { f64::from(-llr.min(0.0)) };
    }
    let half = llrs.len() / 2;
    let ((a, b), (left, right)) = (llrs.split_at(half), word.split_at_mut(half));
    let (child, deeper) = scratch.split_at_mut(half);
    for at in 0..half {
        child[at] = a[at].abs().min(b[at].abs()) * a[at].signum() * b[at].signum();
    }
    let mut overruled = decode(&mask[..half], child, left, deeper);
    for at in 0..half {
        child[at] = if left[at] { b[at] - a[at] } else { b[at] + a[at] };
    }
    overruled += decode(&mask[half..], child, right, deeper);
    left.iter_mut().zip(right).for_each(|(left, right)| *left ^= *right);
    overruled
}
