//! Random frames: payload, CRCs, encoder, BPSK and white Gaussian noise.

use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};
use specsc_code::{Code, polar_transform};
use specsc_compiler::CrcSegment;

use crate::FLOAT_LIMIT;
use crate::crc::remainder;
use crate::vector::{AliasTable, Instructions, OneFrame};

/// A numbered sequence of random frames. A frame depends on the seed and its index alone, and has
/// the same unit noise at every Eb/N0, in every LLR format and with any CRC.
#[derive(Debug, Clone)]
pub struct Channel {
    /// The information positions of `u`.
    info: Vec<u32>,
    /// Whether each position of `u` carries payload.
    pub(crate) payload: Vec<bool>,
    crc: Vec<CrcSegment>,
    /// The mean of the LLR of a 0.
    pub(crate) mean: f32,
    /// The standard deviation of an LLR.
    pub(crate) spread: f32,
    payload_key: u64,
    pub(crate) noise_key: u64,
    /// In place of Gaussian noise.
    pub(crate) direct: Option<Box<AliasTable>>,
}

/// One frame, as received and as sent.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Frame {
    pub llrs: Vec<f32>,
    pub codeword: Vec<bool>,
}

impl Channel {
    /// Eb/N0 is per payload bit, so the bits that `crc` spends cost energy.
    pub fn new(code: &Code, crc: &[CrcSegment], ebn0_db: f64, seed: u64) -> Self {
        let mut payload = code.mask().to_vec();
        crc.iter().flat_map(|it| &it.check).for_each(|&check| payload[check as usize] = false);
        let rate = payload.iter().filter(|&&it| it).count() as f64 / code.n() as f64;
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
            direct: None,
        }
    }

    /// The same payloads, with each LLR drawn from a quantized law, which is quicker for a decoder
    /// of up to 8 bits. The LLR of a 0 is `step` times a value from `−max` to `max`, with these
    /// chances. `None` if `max` is above 31.
    pub fn drawing_from(self, step: f32, chances: &[f64]) -> Option<Self> {
        Some(Self { direct: Some(AliasTable::new(step, chances)?.into()), ..self })
    }

    /// The same bits that [`crate::Frames::Random`] decodes.
    pub fn frame(&self, index: u64) -> Frame {
        let mut frame = Frame::default();
        Instructions::widest().run(OneFrame { channel: self, index, frame: &mut frame });
        frame
    }

    /// The payload bits of `u` in which `codeword` differs from what was sent.
    pub fn bit_errors(&self, sent: &Frame, codeword: &[bool]) -> u32 {
        let mut wrong: Vec<bool> =
            sent.codeword.iter().zip(codeword).map(|(a, b)| a != b).collect();
        polar_transform(&mut wrong);
        wrong.iter().zip(&self.payload).filter(|&(&wrong, &payload)| wrong && payload).count()
            as u32
    }

    /// Writes `u` for a block, one bit of each word a frame.
    pub(crate) fn messages(&self, block: u64, u: &mut [u64]) {
        u.fill(0);
        // The check positions draw too, so that a CRC leaves the rest of the payload as it is.
        let mut random = Xoshiro256PlusPlus::seed_from_u64(self.payload_key ^ block);
        self.info.iter().for_each(|&at| u[at as usize] = random.next_u64());
        for segment in &self.crc {
            let bits = remainder(segment.crc, segment.covered.iter().map(|&at| u[at as usize]));
            segment.check.iter().zip(bits).for_each(|(&at, word)| u[at as usize] = word);
        }
    }
}
