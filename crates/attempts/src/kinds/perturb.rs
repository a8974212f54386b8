//! Perturbation: each attempt adds fresh Gaussian noise to the channel's LLRs. The source starts
//! from its seed at every frame, so a frame's answer depends on its LLRs alone.

use std::sync::Arc;

use specsc_arch::Attempts;
use specsc_decoder::{NOISE_FRAMES, unit_noise};

use crate::{Attempt, Kind, Tried};

/// Keeps this noise apart from a channel's, whose key is drawn from the same small seeds.
const KEY: u64 = u64::from_be_bytes(*b"perturb!");

#[derive(Clone)]
pub(super) struct Perturb {
    /// N values for each attempt.
    noise: Arc<[Arc<[f32]>]>,
}

impl Perturb {
    pub fn new(keys: &Attempts, n: usize) -> Self {
        let (mut rows, mut noise) = (vec![[0.0; NOISE_FRAMES]; n], Vec::new());
        for attempt in 0..keys.count as usize {
            let column = attempt % NOISE_FRAMES;
            if column == 0 {
                unit_noise(KEY ^ keys.seed_in_use() << 32, attempt as u64, &mut rows);
            }
            noise.push(rows.iter().map(|row| row[column] * keys.noise() as f32).collect());
        }
        Self { noise: noise.into() }
    }
}

impl Kind for Perturb {
    fn next(&mut self, _: &[f32], _: &[Tried]) -> Vec<Attempt> {
        self.noise.iter().cloned().map(Attempt::adding).collect()
    }
}
