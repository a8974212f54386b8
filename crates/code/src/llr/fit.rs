//! How well frames fit a code, to tell a right reading of a file from a wrong one.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::{Code, reverse_index_bits};

/// How many values are looked at, unless one frame has more.
pub(super) const SAMPLE_VALUES: usize = 1 << 15;

/// With fewer frozen bits than this in the sample, noise fits by chance.
const FEWEST_CHECKS: usize = 12;

/// Far above any LLR of a channel, and far below where a sum overflows.
const LARGEST: f32 = 1e6;

type Recover = dyn Fn(&[f32]) -> Vec<f32> + Send + Sync + RefUnwindSafe;

/// How rate-matched frames become those of their mother code.
#[derive(Clone)]
pub struct Recovery {
    code: Code,
    /// The values of a frame after it.
    pub(super) length: usize,
    recover: Arc<Recover>,
}

impl Recovery {
    /// `recover` takes whole frames, and gives N values for each of their `segments`.
    pub fn new(
        code: Code,
        segments: usize,
        recover: impl Fn(&[f32]) -> Vec<f32> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        Self { length: segments * code.n(), code, recover: Arc::new(recover) }
    }

    pub(super) fn misfit(&self, width: usize, llrs: &[f32]) -> Option<f64> {
        misfit(&self.code, width, llrs, &*self.recover)
    }
}

impl fmt::Debug for Recovery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recovery").field("code", &self.code).finish_non_exhaustive()
    }
}

/// What min-sum SC makes of one frame.
pub struct Decided {
    pub word: Vec<bool>,
    /// The magnitude of the frozen bits' LLRs that spoke for a 1.
    pub overruled: f64,
}

pub fn plain_sc(code: &Code, llrs: &[f32]) -> Decided {
    let llrs: Vec<f32> = llrs.iter().map(|llr| llr.clamp(-LARGEST, LARGEST)).collect();
    let (mut word, mut scratch) = (vec![false; code.n()], vec![0.0; code.n()]);
    let overruled = decode(code.mask(), &llrs, &mut word, &mut scratch);
    Decided { word, overruled }
}

/// The magnitude that SC has to overrule in frames of `width`, as a share of what it overrules once
/// their signs are scrambled: near 0 for codewords, and near 1 for anything else. `None` if it
/// tells nothing. `recover` gives the frames of `code`.
pub fn misfit(
    code: &Code,
    width: usize,
    llrs: &[f32],
    recover: impl Fn(&[f32]) -> Vec<f32>,
) -> Option<f64> {
    let frames = (llrs.len() / width).min((SAMPLE_VALUES / width).max(1));
    let mut llrs = llrs[..frames * width].to_vec();
    // The all-zero word fits every code in every order.
    let negative = llrs.iter().filter(|&&llr| llr < 0.0).count();
    if frames * width.saturating_sub(code.k()) < FEWEST_CHECKS || 8 * negative < llrs.len() {
        return None;
    }
    let overruled = |llrs: &[f32]| -> f64 {
        recover(llrs).chunks(code.n()).map(|frame| plain_sc(code, frame).overruled).sum()
    };
    let as_given = overruled(&llrs);
    let mut state = 0x2545_f491_4f6c_dd1du64;
    for llr in &mut llrs {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        *llr = if state >> 63 == 1 { -*llr } else { *llr };
    }
    Some(as_given / overruled(&llrs)).filter(|share| share.is_finite())
}

pub(super) fn plain_misfit(code: &Code, llrs: &[f32]) -> Option<f64> {
    misfit(code, code.n(), llrs, <[f32]>::to_vec)
}

pub(super) fn misfit_if_bit_reversed(code: &Code, llrs: &[f32]) -> Option<f64> {
    let mut llrs = llrs.to_vec();
    llrs.chunks_exact_mut(code.n()).for_each(reverse_index_bits);
    plain_misfit(code, &llrs)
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
