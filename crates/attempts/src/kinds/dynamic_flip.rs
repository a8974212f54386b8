//! Dynamic SC-Flip: sets of flips are tried by a metric that also counts how likely it is that
//! every decision before the last flip was right.
//!
//! ```text
//! metric(E) = Σ over i in E of |L_i|  +  Σ over decisions j up to E's last of ln(1 + exp(−α·|L_j|)) / α
//! ```
//!
//! The LLRs are those of the attempt that flipped all of E but its last. A leaf makes its decisions
//! at once, so the second sum runs to the end of that leaf. In fixed point each of its terms is
//! rounded to a step of an LLR.

use std::sync::Arc;

use specsc_arch::{Attempts, Precision};

use super::keep_least;
use crate::steps::Steps;
use crate::{Attempt, Kind, Tried};

/// The terms for this many steps are worked out beforehand.
const TABLE_STEPS: u32 = 1024;

#[derive(Clone)]
pub(super) struct DynamicFlip {
    order: usize,
    alpha: f64,
    steps: Steps,
    /// By magnitude, in fixed point.
    doubts: Arc<[f64]>,
    attempts_left: usize,
    /// The best sets that have not been tried, the best first.
    sets: Vec<FlipSet>,
}

#[derive(Clone)]
struct FlipSet {
    metric: f64,
    flips: Vec<usize>,
}

impl DynamicFlip {
    pub fn new(keys: &Attempts, precision: Precision) -> Self {
        let mut kind = Self {
            order: keys.most_flips() as usize,
            alpha: keys.alpha(),
            steps: Steps::of(precision),
            doubts: Arc::new([]),
            attempts_left: keys.count as usize,
            sets: Vec::new(),
        };
        if kind.steps.are_whole {
            kind.doubts = (0..TABLE_STEPS).map(|magnitude| kind.doubt(magnitude.into())).collect();
        }
        kind
    }

    /// A term of the second sum, from and in steps.
    fn doubt(&self, magnitude: f64) -> f64 {
        self.doubts.get(magnitude as usize).copied().unwrap_or_else(|| {
            let odds = libm::exp(-self.alpha * self.steps.to_llr(magnitude));
            self.steps.round(libm::log1p(odds) / self.alpha)
        })
    }

    /// Adds each set that flips one later decision than a failed attempt did.
    fn extend(&mut self, Tried { attempt, decisions, .. }: &Tried) {
        let magnitude = |llr: f64| self.steps.round(llr.abs());
        let (mut so_far, mut longer) = (0.0, Vec::new());
        for leaf in decisions.chunk_by(|a, b| a.leaf == b.leaf) {
            for decision in leaf {
                let is_flipped = attempt.flips.contains(&decision.position);
                so_far += self.doubt(magnitude(decision.llr));
                so_far += if is_flipped { magnitude(decision.llr) } else { 0.0 };
            }
            let later =
                leaf.iter().filter(|decision| Some(&decision.position) > attempt.flips.last());
            longer.extend(
                later.map(|decision| (so_far + magnitude(decision.llr), decision.position)),
            );
        }
        keep_least(&mut longer, self.attempts_left, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let set =
            |(metric, last)| FlipSet { metric, flips: [&attempt.flips[..], &[last]].concat() };
        self.sets.extend(longer.into_iter().map(set));
        // The sort is stable, so of two alike the one that was found first stays ahead.
        self.sets.sort_by(|a, b| a.metric.total_cmp(&b.metric));
        self.sets.truncate(self.attempts_left);
    }
}

impl Kind for DynamicFlip {
    fn reads_first_pass(&self) -> bool {
        true
    }

    /// Up to the first set that can be extended, as its failure may bring better ones.
    fn next(&mut self, _: &[f32], failed: &[Tried]) -> Vec<Attempt> {
        failed
            .iter()
            .filter(|tried| tried.attempt.reads_decisions)
            .for_each(|tried| self.extend(tried));
        let order = self.order;
        let can_grow = |set: &FlipSet| set.flips.len() < order;
        let count = self.sets.iter().position(can_grow).map_or(self.sets.len(), |last| last + 1);
        self.attempts_left -= count;
        let has_successor = self.attempts_left > 0;
        let attempt = |set: FlipSet| Attempt {
            reads_decisions: has_successor && can_grow(&set),
            ..Attempt::flipping(set.flips)
        };
        self.sets.drain(..count).map(attempt).collect()
    }
}
