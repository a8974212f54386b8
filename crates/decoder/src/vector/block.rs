//! A block of frames, one vector after another.

use fearless_simd::prelude::*;
use specsc_arch::{LlrFormat, Precision};

use super::alu::Alu;
use super::input::{receive, transpose};
use super::instructions::{Isa, Kernel};
use super::lanes::{Limits, Llr, load};
use super::walk::Walk;
use super::words::{differing, transform, xor};
use crate::plan::CheckOrder;
use crate::tap::Tap;
use crate::{BLOCK_FRAMES, Channel, Decoded, Verdicts};

/// Also the size of the widest row.
const CACHE_LINE: usize = 64;

/// Scratch memory. It only grows, so decoders of any size can take turns with it.
#[derive(Debug, Default)]
pub struct Memory {
    /// The root's LLRs, then those of one node of each level.
    rows: Vec<u8>,
    /// What was sent, the root's word, a candidate and a spare word.
    words: Vec<u64>,
    /// By place in the plan.
    pub verdicts: Verdicts,
}

impl Memory {
    const ROWS: usize = 2;
    const WORDS: usize = 4;
    pub const BYTES_A_POSITION: usize = Self::ROWS * CACHE_LINE + Self::WORDS * size_of::<u64>();

    fn prepare(&mut self, n: usize, checks: usize) {
        self.rows.resize(self.rows.len().max((Self::ROWS * n + 1) * CACHE_LINE), 0);
        self.words.resize(self.words.len().max(Self::WORDS * n), 0);
        for lanes in [&mut self.verdicts.accepted, &mut self.verdicts.wrong] {
            lanes.clear();
            lanes.resize(checks, 0);
        }
    }
}

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Random {
        channel: &'a Channel,
        block: u64,
    },
    Given(&'a [f32]),
    /// Whatever the root's rows hold.
    InPlace,
}

/// Decodes a block into `memory.verdicts`, and into the codewords and errors of `decoded`.
pub struct Block<'a> {
    pub plan: &'a CheckOrder,
    pub precision: Precision,
    pub source: Source<'a>,
    pub count: usize,
    pub memory: &'a mut Memory,
    pub decoded: &'a mut Decoded,
    pub tap: Option<&'a mut dyn Tap>,
}

impl Kernel for Block<'_> {
    fn run<S: Isa>(self, simd: S) {
        match self.precision.format() {
            LlrFormat::Float => self.decode::<S, f32>(simd),
            LlrFormat::Fixed(widths) => match widths.internal_bits {
                ..=8 => self.decode::<S, i8>(simd),
                9..=16 => self.decode::<S, i16>(simd),
                _ => self.decode::<S, i32>(simd),
            },
        }
    }
}

impl Block<'_> {
    fn decode<S: Isa, L: Llr<S>>(self, simd: S) {
        let Self { plan, precision, source, count, memory, decoded, mut tap } = self;
        let (n, limits) = (plan.tree.code().n(), Limits::new(precision));
        memory.prepare(n, plan.checks.len());
        let (root, below) = aligned::<S>(&mut memory.rows, Memory::ROWS * n).split_at_mut(n);
        let [sent, word, candidate, spare] =
            memory.words.get_disjoint_mut([0..n, n..2 * n, 2 * n..3 * n, 3 * n..4 * n]).unwrap();
        decoded.codewords.clear();
        decoded.codewords.resize(n, 0);
        if let Source::Random { channel, block } = source {
            encode(simd, channel, block, sent);
        }
        for first_lane in (0..count).step_by(L::LANES) {
            match source {
                Source::Random { channel, block } => {
                    let first = block * BLOCK_FRAMES as u64 + first_lane as u64;
                    receive::<S, L>(simd, limits, channel, first, sent, root);
                }
                Source::Given(llrs) => {
                    transpose::<S, L>(simd, limits, &llrs[first_lane * n..], root)
                }
                Source::InPlace => {}
            }
            let live = lowest_lanes(L::LANES.min(count - first_lane));
            let (alu, verdicts) = (Alu::<S, L>::new(simd, limits), &mut memory.verdicts);
            let tap = tap.as_mut().map(|tap| &mut **tap as _);
            Walk {
                tap,
                alu,
                plan,
                verdicts,
                first_lane,
                live,
                next: 0,
                within: None,
                candidate,
                spare,
            }
            .decode(0, root, below, word, false);
            let lanes = decoded.codewords.iter_mut().zip(&*word);
            vectorized!(simd, {
                for (all, bits) in lanes {
                    *all |= (bits & live) << first_lane;
                }
            });
        }
        decoded.bit_errors.clear();
        if let Source::Random { channel, .. } = source {
            count_errors(simd, channel, sent, lowest_lanes(count), decoded);
        }
    }
}

fn aligned<S: Isa>(bytes: &mut [u8], rows: usize) -> &mut [S::Row] {
    let skip = bytes.as_ptr().addr().wrapping_neg() % CACHE_LINE;
    bytemuck::cast_slice_mut(&mut bytes[skip..][..rows * size_of::<S::Row>()])
}

#[inline(never)]
fn encode<S: Simd>(simd: S, channel: &Channel, block: u64, sent: &mut [u64]) {
    channel.messages(block, sent);
    vectorized!(simd, transform(simd, sent));
}

/// Overwrites `sent`.
#[inline(never)]
fn count_errors<S: Simd>(
    simd: S,
    channel: &Channel,
    sent: &mut [u64],
    live: u64,
    decoded: &mut Decoded,
) {
    vectorized!(simd, {
        if differing(sent, &decoded.codewords) & live == 0 {
            return;
        }
        let mut errors = [0; BLOCK_FRAMES];
        xor(simd, sent, &decoded.codewords);
        transform(simd, sent);
        for (wrong, &payload) in sent.iter().zip(&channel.payload) {
            let wrong = wrong & live & u64::from(payload).wrapping_neg();
            if wrong != 0 {
                for (lane, errors) in errors.iter_mut().enumerate() {
                    *errors += wrong >> lane & 1;
                }
            }
        }
        decoded.bit_errors.extend(errors);
    });
}

fn lowest_lanes(count: usize) -> u64 {
    u64::MAX >> (BLOCK_FRAMES - count)
}

/// One random frame, taken out of its vector.
pub struct OneFrame<'a> {
    pub channel: &'a Channel,
    pub index: u64,
    pub frame: &'a mut crate::Frame,
}

impl Kernel for OneFrame<'_> {
    fn run<S: Isa>(self, simd: S) {
        let Self { channel, index, frame } = self;
        let mut sent = vec![0; channel.payload.len()];
        encode(simd, channel, index / BLOCK_FRAMES as u64, &mut sent);
        let lane = index % BLOCK_FRAMES as u64;
        frame.codeword = sent.iter().map(|bits| bits >> lane & 1 == 1).collect();
        let mut bytes = vec![0; (sent.len() + 1) * CACHE_LINE];
        let rows = aligned::<S>(&mut bytes, sent.len());
        let lane = index % S::f32s::LEN as u64;
        let limits = Limits::new(LlrFormat::Float.into());
        receive::<S, f32>(simd, limits, channel, index - lane, &sent, rows);
        frame.llrs = rows.iter().map(|row| load::<S, S::f32s>(simd, row)[lane as usize]).collect();
    }
}
