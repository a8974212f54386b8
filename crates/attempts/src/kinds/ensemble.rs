//! Automorphism ensemble: each attempt decodes the frame under another symmetry of the code. The
//! first pass is the member that permutes nothing.

use std::sync::Arc;

use specsc_arch::{Attempts, Invalid};
use specsc_compiler::Tree;

use crate::automorphisms::find_automorphisms;
use crate::{Attempt, Kind, Tried};

#[derive(Clone)]
pub(super) struct Ensemble {
    permutations: Arc<[Arc<[u32]>]>,
}

impl Ensemble {
    pub fn new(keys: &Attempts, tree: &Tree) -> Result<Self, Invalid> {
        let wanted = keys.most_further() as usize;
        let found = find_automorphisms(tree.code(), wanted, keys.seed_in_use());
        let remedy =
            "Reed-Muller codes have many, as do some that are given by a minimal information set";
        match found.len() {
            enough if enough == wanted => Ok(Self { permutations: found.into() }),
            0 => Err(Invalid::new(
                "attempts.kind",
                format!(
                    "this code has no useful automorphism: SC gives the same word under each of \
                     its affine symmetries, so every attempt would repeat the first. {remedy}"
                ),
            )),
            fewer => Err(Invalid::new(
                "attempts.count",
                format!(
                    "is {}, and only {} automorphisms of this code were found under which SC \
                     gives different words, the identity among them. {remedy}",
                    keys.count,
                    fewer + 1
                ),
            )),
        }
    }
}

impl Kind for Ensemble {
    fn keeps_most_likely(&self) -> bool {
        true
    }

    fn next(&mut self, _: &[f32], _: &[Tried]) -> Vec<Attempt> {
        self.permutations.iter().cloned().map(Attempt::permuting).collect()
    }
}
