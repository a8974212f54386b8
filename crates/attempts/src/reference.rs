//! The plain decoder: one frame, and one attempt after another. It is the definition.

use specsc_arch::Precision;
use specsc_compiler::{NodeIndex, Tree};
use specsc_decoder::reference::{Arithmetic, combine};
use specsc_link::Check;

use crate::decisions::{add_decisions, flip_leaf};
use crate::steps::Steps;
use crate::strategy::{Likeliest, Strategy};
use crate::{Attempt, Decision, Tried};

/// One attempt at one frame, with the leaves alone.
pub fn plain_pass(tree: &Tree, precision: Precision, channel: &[f32], attempt: Attempt) -> Tried {
    let arithmetic = Arithmetic::of(precision);
    let llrs = arithmetic.quantize(&attempt.llrs(precision, channel));
    let mut walk = Walk { tree, arithmetic, attempt: &attempt, decisions: Vec::new() };
    let codeword = attempt.codeword(walk.decode(0, &llrs));
    let (mut decisions, steps) = (walk.decisions, Steps::of(precision));
    decisions.iter_mut().for_each(|decision| decision.llr = steps.to_llr(decision.llr));
    Tried { attempt, codeword, decisions }
}

struct Walk<'a> {
    tree: &'a Tree,
    arithmetic: Arithmetic,
    attempt: &'a Attempt,
    decisions: Vec<Decision>,
}

impl Walk<'_> {
    fn decode(&mut self, node: NodeIndex, llrs: &[f64]) -> Vec<bool> {
        let (tree, arithmetic) = (self.tree, self.arithmetic);
        if let Some((left, right)) = tree[node].children() {
            let left = self.decode(left, &arithmetic.f(llrs));
            return combine(&left, &self.decode(right, &arithmetic.g(llrs, &left)));
        }
        let mut word = arithmetic.decode(tree, node, llrs);
        if self.attempt.reads_decisions {
            add_decisions(arithmetic, tree, node, (llrs, &word), &mut self.decisions);
        }
        flip_leaf(arithmetic, tree, node, llrs, &mut word, &self.attempt.flips);
        word
    }
}

impl Strategy {
    /// A frame's codeword, and how many attempts followed its first pass.
    pub fn decode_frame(
        &self,
        tree: &Tree,
        llrs: &[f32],
        check: Option<&Check>,
    ) -> (Vec<bool>, usize) {
        let passes = |tried: &Tried| check.is_some_and(|check| check.passes(&tried.codeword));
        let (mut kind, mut likeliest) = (self.start(), Likeliest::new(self.precision, llrs));
        let first = Attempt { reads_decisions: kind.reads_first_pass(), ..Attempt::default() };
        let first = plain_pass(tree, self.precision, llrs, first);
        if passes(&first) || (check.is_none() && !kind.keeps_most_likely()) {
            return (first.codeword, 0);
        }
        likeliest.offer(&first.codeword);
        let (mut latest, mut further) = (first.codeword.clone(), 0);
        let mut failed = Vec::from_iter(kind.reads_first_pass().then_some(first));
        while further < self.most_further {
            let attempts = kind.next(llrs, &std::mem::take(&mut failed));
            if attempts.is_empty() {
                break;
            }
            for attempt in attempts.into_iter().take(self.most_further - further) {
                let tried = plain_pass(tree, self.precision, llrs, attempt);
                further += 1;
                if passes(&tried) {
                    return (tried.codeword, further);
                }
                likeliest.offer(&tried.codeword);
                latest.clone_from(&tried.codeword);
                failed.push(tried);
            }
        }
        (if kind.keeps_most_likely() { likeliest.codeword } else { latest }, further)
    }
}
