//! Tal and Vardy's construction: follow each bit channel through a degraded channel with few
//! outputs, whose error probability is an upper bound on its own.
//!
//! Their greedy merge joins the two neighbouring outputs that lose the least capacity. Here it
//! joins those that add least to the Bhattacharyya parameter, which keeps its precision on very
//! reliable channels and needs only square roots.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::SQRT_2;

use libm::{erfc, exp10};

use super::Construction;

/// The pairs of outputs that rank all bit channels, and those that rank the ones near the K-th.
const COARSE_PAIRS: usize = 8;
const FINE_PAIRS: usize = 32;
/// That many on either side, or this share of N if it is more.
const NEAR: usize = 192;
const NEAR_SHARE: usize = 256;
/// The Gaussian channel is first cut into this many intervals, out to 8 σ beyond its mean.
const INTERVALS: u32 = 1000;
/// Beyond these error probabilities an f64 cannot tell channels apart.
const PRECISE: (f64, f64) = (1e-280, 0.5 - 1e-7);

/// An output and its mirror image: the probabilities of agreeing and of disagreeing with the input.
#[derive(Clone, Copy)]
struct Pair {
    right: f64,
    wrong: f64,
}

impl Pair {
    fn new(a: f64, b: f64) -> Self {
        Self { right: a.max(b), wrong: a.min(b) }
    }

    fn joined(self, other: Self) -> Self {
        Self { right: self.right + other.right, wrong: self.wrong + other.wrong }
    }

    fn bhattacharyya(self) -> f64 {
        self.right.sqrt() * self.wrong.sqrt()
    }
}

/// All `n` positions, the most reliable first. Gaussian approximation breaks ties.
pub(crate) fn order(n: usize, k: usize, design_ebn0_db: f64) -> Vec<usize> {
    let sigma = (2.0 * k as f64 / n as f64 * exp10(design_ebn0_db / 10.0)).sqrt().recip();
    let mut order = Construction::Ga.order(n, k, design_ebn0_db);
    let near = NEAR.max(n / NEAR_SHARE);
    let boundary = k.min(n).saturating_sub(near)..(k + near).min(n);
    for (ranks, pairs) in [(0..n, COARSE_PAIRS), (boundary, FINE_PAIRS)] {
        let mut errors = vec![None; n];
        order[ranks.clone()].iter().for_each(|&position| errors[position] = Some(0.0));
        descend(gaussian(sigma), pairs, &mut errors);
        let error = |position: usize| errors[position].unwrap_or(0.0).clamp(PRECISE.0, PRECISE.1);
        order[ranks].sort_by(|&a, &b| error(a).total_cmp(&error(b)));
    }
    order
}

fn gaussian(sigma: f64) -> Vec<Pair> {
    let beyond = |y: f64| 0.5 * erfc(y / (sigma * SQRT_2));
    let edge = |index: u32| match index {
        INTERVALS => f64::INFINITY,
        _ => f64::from(index) * (1.0 + 8.0 * sigma) / f64::from(INTERVALS),
    };
    let within =
        |index: u32, mean: f64| beyond(edge(index) - mean) - beyond(edge(index + 1) - mean);
    (0..INTERVALS).map(|index| Pair::new(within(index, 1.0), within(index, -1.0))).collect()
}

/// Fills in the error probability of each bit channel below `channel` that is not `None`.
fn descend(channel: Vec<Pair>, pairs: usize, errors: &mut [Option<f64>]) {
    if let [error] = errors {
        *error = Some(channel.iter().map(|pair| pair.wrong).sum());
        return;
    }
    let channel = degraded(channel, pairs);
    let (worse, better) = errors.split_at_mut(errors.len() / 2);
    for (errors, is_better) in [(worse, false), (better, true)] {
        if errors.iter().any(Option::is_some) {
            descend(polarized(&channel, is_better), pairs, errors);
        }
    }
}

fn polarized(channel: &[Pair], is_better: bool) -> Vec<Pair> {
    let mut outputs = Vec::with_capacity(channel.len() * (channel.len() + 1));
    for (i, a) in channel.iter().enumerate() {
        for (j, b) in channel[..=i].iter().enumerate() {
            let orders = if i == j { 1.0 } else { 2.0 };
            let [both, neither, first, second] =
                [a.right * b.right, a.wrong * b.wrong, a.right * b.wrong, a.wrong * b.right]
                    .map(|probability| orders * probability);
            if is_better {
                outputs.extend([Pair::new(both, neither), Pair::new(first, second)]);
            } else {
                outputs.push(Pair::new(both + neither, first + second));
            }
        }
    }
    outputs
}

/// Joins neighbours in likelihood ratio, the cheapest first, until `most` are left.
fn degraded(mut outputs: Vec<Pair>, most: usize) -> Vec<Pair> {
    outputs.retain(|pair| pair.right > 0.0);
    outputs.sort_by_cached_key(|pair| (pair.wrong / pair.right).to_bits());
    // The bits of a float that is not negative sort as it does.
    let cost = |a: Pair, b: Pair| {
        (a.joined(b).bhattacharyya() - a.bhattacharyya() - b.bhattacharyya()).abs().to_bits()
    };
    let count = outputs.len();
    let mut next: Vec<usize> = (1..=count).collect();
    let mut previous: Vec<Option<usize>> = (0..count).map(|i| i.checked_sub(1)).collect();
    // Of joining each output with the next. An entry of the heap that differs is out of date.
    let mut costs: Vec<Option<u64>> =
        (0..count).map(|i| Some(cost(outputs[i], *outputs.get(i + 1)?))).collect();
    let mut heap: BinaryHeap<_> =
        (0..count).filter_map(|i| Some(Reverse((costs[i]?, i)))).collect();
    for _ in most..count {
        let mut cheapest = std::iter::from_fn(|| heap.pop());
        let Some(Reverse((_, kept))) = cheapest.find(|it| costs[it.0.1] == Some(it.0.0)) else {
            break;
        };
        let gone = next[kept];
        outputs[kept] = outputs[kept].joined(outputs[gone]);
        (outputs[gone].right, costs[gone], next[kept]) = (0.0, None, next[gone]);
        if let Some(link) = previous.get_mut(next[kept]) {
            *link = Some(kept);
        }
        for i in previous[kept].into_iter().chain([kept]) {
            costs[i] = outputs.get(next[i]).map(|&after| cost(outputs[i], after));
            heap.extend(costs[i].map(|cost| Reverse((cost, i))));
        }
    }
    outputs.retain(|pair| pair.right > 0.0);
    outputs
}

#[cfg(test)]
mod tests {
    use super::*;

    fn errors(channel: Vec<Pair>, n: usize) -> Vec<f64> {
        let mut errors = vec![Some(0.0); n];
        descend(channel, FINE_PAIRS, &mut errors);
        errors.into_iter().flatten().collect()
    }

    #[test]
    fn an_erasure_channel_follows_its_closed_form() {
        let erasure = vec![Pair::new(0.5, 0.0), Pair::new(0.25, 0.25)];
        let erasures = super::super::polarize(256, 0.5, |e| [2.0 * e - e * e, e * e]);
        for (ours, erased) in errors(erasure, 256).into_iter().zip(erasures) {
            assert!((ours / (erased / 2.0) - 1.0).abs() < 1e-9, "{ours} against {erased}");
        }
    }

    #[test]
    fn the_bounds_are_just_above_the_gaussian_closed_forms() {
        let (sigma, ours) = (1.0, errors(gaussian(1.0), 8));
        let tail = |x: f64| 0.5 * erfc(x / SQRT_2);
        // The worst channel is the parity of eight hard decisions, and the best is their sum.
        let worst = (1.0 - (1.0 - 2.0 * tail(1.0 / sigma)).powi(8)) / 2.0;
        let best = tail(8f64.sqrt() / sigma);
        assert!((ours[0] / worst - 1.0).abs() < 1e-9);
        assert!((1.0..1.02).contains(&(ours[7] / best)), "{}", ours[7] / best);
    }
}
