//! Random frames, from the payload to the LLRs of the mother code.

use std::array::from_fn;

use rand_xoshiro::rand_core::{Rng, SeedableRng};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};
use specsc_decoder::{BLOCK_FRAMES, NOISE_FRAMES, unit_noise};

use crate::link::information_positions;
use crate::modem::{Modem, Row};
use crate::{CERTAIN, ChannelKind, Link};

/// A numbered sequence of random frames. A frame depends on the seed and its index alone. Over a
/// plain link they are those of [`specsc_decoder::Channel`], bit for bit.
#[derive(Debug, Clone)]
pub struct RandomFrames<'a> {
    link: &'a Link,
    modem: Modem,
    payload_key: u64,
    noise_key: u64,
    fading_key: u64,
}

/// A block of 64 frames, and the scratch memory that makes it. It suits any link.
#[derive(Debug, Default)]
pub struct Batch {
    n: usize,
    /// Segment after segment, as are the next.
    codewords: Vec<u64>,
    llrs: Vec<f32>,
    sent: Vec<u16>,
    received: Vec<Row>,
    fading: Vec<[Row; 2]>,
    mother: Vec<Row>,
}

impl Batch {
    /// 64 rows of N LLRs.
    pub fn llrs(&self, segment: usize) -> &[f32] {
        &self.llrs[segment * BLOCK_FRAMES * self.n..][..BLOCK_FRAMES * self.n]
    }

    /// What was sent: N words, with one bit a frame.
    pub fn codewords(&self, segment: usize) -> &[u64] {
        &self.codewords[segment * self.n..][..self.n]
    }
}

impl Link {
    /// Eb/N0 is per payload bit. A seed gives the same payloads, noise and fading at every Eb/N0.
    pub fn random_frames(&self, ebn0_db: f64, seed: u64) -> RandomFrames<'_> {
        let mut keys = SplitMix64::seed_from_u64(seed);
        let [payload_key, noise_key, fading_key] = from_fn(|_| keys.next_u64());
        let (channel, modulation) = (self.spec.channel_kind(), self.spec.modulation_in_use());
        let modem = Modem::new(channel, modulation, self.esn0(ebn0_db));
        RandomFrames { link: self, modem, payload_key, noise_key, fading_key }
    }

    /// About the size to which a [`Batch`] grows.
    pub fn batch_bytes(&self) -> usize {
        self.segments() * self.code.n() * BLOCK_FRAMES * size_of::<f32>()
            + 3 * self.sent_bits * size_of::<Row>()
    }
}

impl RandomFrames<'_> {
    pub fn link(&self) -> &Link {
        self.link
    }

    /// Makes the frames from `64 · block` on.
    pub fn fill(&self, block: u64, batch: &mut Batch) {
        batch.n = self.link.code.n();
        self.encode(block, &mut batch.codewords);
        batch.llrs.resize(batch.codewords.len() * BLOCK_FRAMES, 0.0);
        for lane in (0..BLOCK_FRAMES).step_by(NOISE_FRAMES) {
            self.transmit(block, lane, batch);
            (0..self.link.segments()).for_each(|segment| self.recover(segment, lane, batch));
        }
    }

    /// The same frames as [`RandomFrames::fill`], before rate recovery: 64 rows of E LLRs in sent order.
    #[doc(hidden)]
    pub fn received(&self, block: u64) -> Vec<f32> {
        let mut batch = Batch { n: self.link.code.n(), ..Batch::default() };
        self.encode(block, &mut batch.codewords);
        let mut rows = Vec::new();
        for lane in (0..BLOCK_FRAMES).step_by(NOISE_FRAMES) {
            self.transmit(block, lane, &mut batch);
            let columns = &batch.received[..self.link.sent_bits];
            (0..NOISE_FRAMES)
                .for_each(|frame| rows.extend(columns.iter().map(|column| column[frame])));
        }
        rows
    }

    fn encode(&self, block: u64, codewords: &mut Vec<u64>) {
        let Link { code, segments, .. } = self.link;
        codewords.clear();
        codewords.resize(segments.len() * code.n(), 0);
        let mut random = Xoshiro256PlusPlus::seed_from_u64(self.payload_key ^ block);
        for (segment, word) in segments.iter().zip(codewords.chunks_mut(code.n())) {
            // The check positions draw too, so that a CRC leaves the rest of the payload as it is.
            information_positions(code).for_each(|at| word[at as usize] = random.next_u64());
            self.link.complete(segment, word);
        }
    }

    /// The LLRs of the sent bits, for the frames from `lane` on. Zeros fill the last symbol.
    fn transmit(&self, block: u64, lane: usize, batch: &mut Batch) {
        let Link { spec, sent_from, sent_bits, .. } = self.link;
        let Batch { n, codewords, sent, received, fading, .. } = batch;
        let (first, bits) =
            (block * BLOCK_FRAMES as u64 + lane as u64, spec.modulation_in_use().bits());
        sent.clear();
        for word in codewords.chunks(*n) {
            sent.extend(sent_from.iter().map(|&at| (word[at as usize] >> lane) as u16));
        }
        sent.resize(sent_bits.next_multiple_of(bits), 0);
        received.resize(sent.len(), Row::default());
        unit_noise(self.noise_key, first, received);
        let fades = spec.channel_kind() == ChannelKind::Rayleigh;
        fading.resize(if fades { sent.len() / bits } else { 0 }, Default::default());
        if fades {
            unit_noise(self.fading_key, first, fading.as_flattened_mut());
        }
        self.modem.receive(sent, fading, received);
    }

    /// [`Link::recover`] on columns of frames, which then become rows.
    fn recover(&self, segment: usize, lane: usize, batch: &mut Batch) {
        /// So many positions of all the frames stay in the nearest cache.
        const TILE: usize = 64;
        let Link { sent_from, shortened, rate_matching, .. } = self.link;
        let Batch { n, llrs, received, mother, .. } = batch;
        let mut columns = &received[segment * sent_from.len()..][..sent_from.len()];
        if rate_matching.is_some() {
            mother.clear();
            mother.resize(*n, Row::default());
            for (&at, row) in sent_from.iter().zip(columns) {
                let sum = &mut mother[at as usize];
                *sum = from_fn(|it| (sum[it] + row[it]).clamp(-CERTAIN, CERTAIN));
            }
            shortened.iter().for_each(|&at| mother[at as usize] = [CERTAIN; NOISE_FRAMES]);
            columns = mother;
        }
        let frames = &mut llrs[(segment * BLOCK_FRAMES + lane) * *n..][..NOISE_FRAMES * *n];
        for (tile, columns) in columns.chunks(TILE).enumerate() {
            for (it, frame) in (0..NOISE_FRAMES).zip(frames.chunks_exact_mut(*n)) {
                frame[tile * TILE..].iter_mut().zip(columns).for_each(|(llr, row)| *llr = row[it]);
            }
        }
    }
}
