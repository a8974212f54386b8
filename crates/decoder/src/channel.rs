//! Random frames: payload, CRCs, encoder, BPSK and white Gaussian noise.

use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro128PlusPlus, Xoshiro256PlusPlus};
use specsc_code::{Code, polar_transform};
use specsc_compiler::CrcSegment;

use crate::crc::remainder;
use crate::noise::normal_pair;
use crate::{BLOCK_FRAMES, FLOAT_LIMIT};

/// A numbered sequence of random frames. A frame depends on the seed and its index alone, and has
/// the same unit noise at every Eb/N0, in every LLR format and with any CRC.
#[derive(Debug, Clone)]
pub struct Channel {
    /// The information positions of `u`.
    info: Vec<u32>,
    /// All ones at each position of `u` that carries payload.
    payload: Vec<u64>,
    crc: Vec<CrcSegment>,
    /// The mean of the LLR of a 0.
    pub(crate) mean: f32,
    /// The standard deviation of an LLR.
    pub(crate) spread: f32,
    payload_key: u64,
    noise_key: u64,
}

/// One frame, as received and as sent.
#[derive(Debug, Clone, PartialEq)]
pub struct Frame {
    pub llrs: Vec<f32>,
    pub codeword: Vec<bool>,
}

impl Channel {
    /// Eb/N0 is per payload bit, so the bits that `crc` spends cost energy.
    pub fn new(code: &Code, crc: &[CrcSegment], ebn0_db: f64, seed: u64) -> Self {
        let mut payload: Vec<u64> =
            code.mask().iter().map(|&info| u64::from(info).wrapping_neg()).collect();
        crc.iter().flat_map(|it| &it.check).for_each(|&check| payload[check as usize] = 0);
        let rate = payload.iter().filter(|&&it| it != 0).count() as f64 / code.n() as f64;
        let mean = (4.0 * rate * libm::pow(10.0, ebn0_db / 10.0)).min(FLOAT_LIMIT.into());
        let mut keys = SplitMix64::seed_from_u64(seed);
        Self {
            info: (0..).zip(code.mask()).filter(|(_, info)| **info).map(|(at, _)| at).collect(),
            payload,
            crc: crc.to_vec(),
            mean: mean as f32,
            spread: (2.0 * mean).sqrt() as f32,
            payload_key: keys.next_u64(),
            noise_key: keys.next_u64(),
        }
    }

    /// The same bits that [`crate::Frames::Random`] decodes.
    pub fn frame(&self, index: u64) -> Frame {
        let mut sent = Vec::new();
        self.encode(index / BLOCK_FRAMES as u64, &mut sent);
        let lane = index % BLOCK_FRAMES as u64;
        let codeword: Vec<bool> = sent.iter().map(|word| word >> lane & 1 == 1).collect();
        let mut random = Xoshiro128PlusPlus::seed_from_u64(self.noise_key ^ index);
        let mut llrs = Vec::with_capacity(codeword.len());
        for bits in codeword.chunks_exact(2) {
            let noise = normal_pair(random.next_u32(), random.next_u32());
            for (&bit, noise) in bits.iter().zip(noise) {
                llrs.push(noise * self.spread + if bit { -self.mean } else { self.mean });
            }
        }
        Frame { llrs, codeword }
    }

    /// The payload bits of `u` in which `codeword` differs from what was sent.
    pub fn bit_errors(&self, sent: &Frame, codeword: &[bool]) -> u32 {
        let differences = sent.codeword.iter().zip(codeword).map(|(a, b)| u64::from(a != b));
        self.payload_errors(&mut differences.collect::<Vec<_>>()).1 as u32
    }

    /// From the differences between codewords: the lanes with a wrong payload, and the wrong bits.
    #[inline(always)]
    pub(crate) fn payload_errors(&self, differences: &mut [u64]) -> (u64, u64) {
        polar_transform(differences);
        let wrong = differences.iter().zip(&self.payload).map(|(word, payload)| word & payload);
        wrong
            .fold((0, 0), |(lanes, bits), word| (lanes | word, bits + u64::from(word.count_ones())))
    }

    /// The codewords of a block, one bit of each word a frame.
    #[inline(always)]
    pub(crate) fn encode(&self, block: u64, words: &mut Vec<u64>) {
        words.clear();
        words.resize(self.payload.len(), 0);
        let mut random = Xoshiro256PlusPlus::seed_from_u64(self.payload_key ^ block);
        self.info.iter().for_each(|&at| words[at as usize] = random.next_u64());
        for segment in &self.crc {
            let bits = remainder(segment.crc, segment.covered.iter().map(|&at| words[at as usize]));
            let bits: Vec<u64> = bits.collect();
            segment.check.iter().zip(bits).for_each(|(&at, word)| words[at as usize] = word);
        }
        polar_transform(words);
    }
}
