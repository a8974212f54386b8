//! The symmetries of a code that are worth decoding under.
//!
//! Row `i` of the transform is the product of one variable for each 0 bit of `i`, where variable `b`
//! is 1 at the positions whose bit `b` is 0. Adding one variable to another permutes the positions.
//! That maps the code onto itself if each information row, with the one variable replaced by the
//! other, is an information row too. Random products of such steps are drawn.
//!
//! SC gives the same word under many of them. Which ones depends on the code's leaves, so it is
//! found by trial: two permutations are alike if they decode the same frames of noise alike.

use std::sync::Arc;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use specsc_arch::{Algorithm, Leaf, LlrFormat};
use specsc_code::Code;
use specsc_compiler::compile_algorithm;
use specsc_decoder::{BLOCK_FRAMES, Decoder, Frames, Workspace};

/// The search ends after this many draws in a row that bring nothing new, for each one found.
const FRUITLESS_DRAWS: usize = 16;
/// The trial frames have about this many LLRs together.
const TRIAL_LLRS: usize = 1 << 14;
const FEWEST_TRIAL_FRAMES: usize = 8;
/// Enough steps to mix the largest group, for each bit of a position squared.
const STEPS_A_BIT_SQUARED: usize = 4;

/// Variable `added` is added to variable `to`.
#[derive(Clone, Copy)]
struct Step {
    to: u32,
    added: u32,
}

/// Up to `wanted` permutations, each of which makes SC decode unlike the others and the identity.
pub fn find_automorphisms(code: &Code, wanted: usize, seed: u64) -> Vec<Arc<[u32]>> {
    let steps = valid_steps(code);
    // A step that adds a lower variable to a higher one never changes SC's word.
    if wanted == 0 || steps.iter().all(|step| step.added < step.to) {
        return Vec::new();
    }
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut trial = Trial::new(code, &mut random);
    let mut seen = vec![trial.words(&Vec::from_iter(0..code.n() as u32))];
    let (mut found, mut fruitless) = (Vec::new(), 0);
    while found.len() < wanted && fruitless < FRUITLESS_DRAWS * seen.len() {
        let permutation = draw(&steps, code.n(), &mut random);
        let words = trial.words(&permutation);
        fruitless += 1;
        if seen.iter().all(|earlier| differ(earlier, &words)) {
            seen.push(words);
            found.push(permutation);
            fruitless = 0;
        }
    }
    found
}

fn valid_steps(code: &Code) -> Vec<Step> {
    let (mask, bits) = (code.mask(), 0..code.n().ilog2());
    let pairs = bits.clone().flat_map(|to| bits.clone().map(move |added| Step { to, added }));
    let is_valid = |&Step { to, added }: &Step| {
        let mut rows = (0..mask.len()).filter(|&row| mask[row] && row >> to & 1 == 0);
        to != added && rows.all(|row| mask[(row | 1 << to) & !(1 << added)])
    };
    pairs.filter(is_valid).collect()
}

fn draw(steps: &[Step], n: usize, random: &mut Xoshiro256PlusPlus) -> Arc<[u32]> {
    let bits = n.ilog2() as usize;
    // For each new variable, the old ones that it is the sum of.
    let mut sums: Vec<u32> = (0..bits).map(|bit| 1 << bit).collect();
    for _ in 0..STEPS_A_BIT_SQUARED * bits * bits {
        // Passing some over reaches the products of odd and of even length.
        if let Some(step) = steps.choose(random).filter(|_| random.random::<bool>()) {
            sums[step.to as usize] ^= sums[step.added as usize];
        }
    }
    let last = n as u32 - 1;
    let image = |position: u32| {
        let variables =
            (0..).zip(&sums).map(|(bit, sum)| ((!position & sum).count_ones() & 1) << bit);
        last ^ variables.sum::<u32>()
    };
    (0..=last).map(image).collect()
}

/// In more than one frame, as rounding can change the word of one.
fn differ(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).fold(0, |frames, (a, b)| frames | a ^ b).count_ones() > 1
}

struct Trial {
    decoder: Decoder,
    workspace: Workspace,
    noise: Vec<f32>,
}

impl Trial {
    fn new(code: &Code, random: &mut Xoshiro256PlusPlus) -> Self {
        // These decide as SC does, and more quickly.
        let leaves = Algorithm::with_leaves(&[Leaf::R0, Leaf::R1, Leaf::Rep, Leaf::Spc]);
        let graph = compile_algorithm(code, &leaves).expect("leaves alone suit every code");
        let frames = (TRIAL_LLRS / code.n()).clamp(FEWEST_TRIAL_FRAMES, BLOCK_FRAMES);
        Self {
            decoder: Decoder::new(&[&graph], LlrFormat::Float),
            workspace: Workspace::default(),
            noise: (0..frames * code.n()).map(|_| random.random::<f32>() - 0.5).collect(),
        }
    }

    /// The codewords of the trial frames under a permutation, with one bit a frame.
    fn words(&mut self, permutation: &[u32]) -> Vec<u64> {
        let rows = self.noise.chunks(permutation.len());
        let llrs: Vec<f32> =
            rows.flat_map(|row| permutation.iter().map(|&from| row[from as usize])).collect();
        let decoded = self.decoder.decode(Frames::Given(&llrs), &mut self.workspace).codewords();
        let mut words = vec![0; permutation.len()];
        permutation.iter().zip(decoded).for_each(|(&to, &lanes)| words[to as usize] = lanes);
        words
    }
}
