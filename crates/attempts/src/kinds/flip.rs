//! SC-Flip: each attempt flips one of the least reliable decisions of the first pass.

use specsc_arch::Attempts;

use super::keep_least;
use crate::{Attempt, Kind, Tried};

#[derive(Clone)]
pub(super) struct Flip {
    count: usize,
}

impl Flip {
    pub fn new(keys: &Attempts) -> Self {
        Self { count: keys.count as usize }
    }
}

impl Kind for Flip {
    fn reads_first_pass(&self) -> bool {
        true
    }

    /// The weakest first, and of two alike the earlier. Only the first pass has decisions.
    fn next(&mut self, _: &[f32], failed: &[Tried]) -> Vec<Attempt> {
        let mut weakest: Vec<_> = failed.iter().flat_map(|tried| &tried.decisions).collect();
        keep_least(&mut weakest, self.count, |a, b| {
            a.llr.abs().total_cmp(&b.llr.abs()).then(a.position.cmp(&b.position))
        });
        weakest.iter().map(|decision| Attempt::flipping(vec![decision.position])).collect()
    }
}
