//! Quantized LLRs drawn straight from their law, by Walker's alias method.
//!
//! One random byte chooses a bucket, and a second one chooses between the bucket's own value and its
//! alias. Where that byte equals the first 8 bits of the bucket's threshold, 64 more bits decide. So
//! every chance is met to 2⁻⁷², and the tails are whole. Four frames share a generator, and each takes
//! one byte of its output, so every processor gives the same values.

use fearless_simd::prelude::*;
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use specsc_arch::{LlrFormat, Precision};

use super::instructions::Isa;
use super::lanes::{choose, store};
use super::noise::Generators;
use crate::BLOCK_FRAMES;

/// A byte shuffle looks up this many entries.
const TABLE: usize = 16;
const MOST_BUCKETS: usize = 4 * TABLE;
const FRAMES_A_GENERATOR: u64 = 4;
/// Ties are settled after so many rows, which keeps a branch out of the loop.
const ROWS: usize = 256;

/// The law of the LLR of a 0. Bucket `b` has the own value `b − max`.
#[derive(Debug, Clone)]
pub struct AliasTable {
    /// The LLR that the value 1 stands for.
    pub step: f32,
    max: i8,
    buckets: usize,
    /// The first 8 bits of the share of each bucket that is its own, less 128; and the next 64.
    thresholds: [i8; MOST_BUCKETS],
    remainders: [u64; MOST_BUCKETS],
    aliases: [i8; MOST_BUCKETS],
}

impl AliasTable {
    /// `chances` are those of `−max..=max`. `None` if there are too many.
    pub fn new(step: f32, chances: &[f64]) -> Option<Self> {
        let buckets = chances.len().next_power_of_two().max(TABLE);
        if buckets > MOST_BUCKETS {
            return None;
        }
        let max = (chances.len() / 2) as i8;
        let mut shares: Vec<f64> = chances.iter().map(|chance| chance * buckets as f64).collect();
        shares.resize(buckets, 0.0);
        let mut aliases = std::array::from_fn(|bucket| bucket as i8 - max);
        let (mut short, mut over): (Vec<usize>, Vec<usize>) =
            (0..buckets).partition(|&bucket| shares[bucket] < 1.0);
        while let Some((bucket, &donor)) = short.pop().zip(over.last()) {
            aliases[bucket] = donor as i8 - max;
            shares[donor] -= 1.0 - shares[bucket];
            if shares[donor] < 1.0 {
                short.extend(over.pop());
            }
        }
        let (mut thresholds, mut remainders) = ([0; MOST_BUCKETS], [0; MOST_BUCKETS]);
        for (bucket, share) in shares.into_iter().enumerate() {
            let whole = (share * 256.0).floor().min(255.0);
            thresholds[bucket] = (whole - 128.0) as i8;
            remainders[bucket] = libm::scalbn(share * 256.0 - whole, 64) as u64;
        }
        Some(Self { step, max, buckets, thresholds, remainders, aliases })
    }

    /// Whether a decoder would quantize each of its LLRs to the value that it stands for.
    pub fn fits(&self, precision: Precision) -> bool {
        let LlrFormat::Fixed(widths) = precision.format() else { return false };
        let scale = libm::scalbnf(precision.channel_scale(), widths.fraction_bits as i32);
        let drift = (self.step * scale - 1.0).abs() * f32::from(self.max);
        drift < 0.25 && widths.channel_max() >= self.max.into()
    }

    /// Fills rows of 8-bit lanes with the frames from `first` on, whose codewords are in `sent`.
    pub fn draw<S: Isa>(&self, simd: S, key: u64, first: u64, sent: &[u64], rows: &mut [S::Row]) {
        match self.buckets / TABLE {
            1 => self.draw_with::<S, 1>(simd, key, first, sent, rows),
            2 => self.draw_with::<S, 2>(simd, key, first, sent, rows),
            _ => self.draw_with::<S, 4>(simd, key, first, sent, rows),
        }
    }

    #[inline(never)]
    fn draw_with<S: Isa, const TABLES: usize>(
        &self,
        simd: S,
        key: u64,
        first: u64,
        sent: &[u64],
        rows: &mut [S::Row],
    ) {
        vectorized!(simd, {
            let thresholds = tables::<S, TABLES>(simd, &self.thresholds);
            let aliases = tables::<S, TABLES>(simd, &self.aliases);
            let mut random = Generators::new(simd, key, first / FRAMES_A_GENERATOR);
            let (first_lane, max) = (first % BLOCK_FRAMES as u64, self.max);
            let mut of_ties: [SplitMix64; BLOCK_FRAMES] =
                std::array::from_fn(|lane| SplitMix64::seed_from_u64(!key ^ (first + lane as u64)));
            let (mut tied_rows, mut tied_lanes) = ([0; ROWS], [0; ROWS]);
            for (rows, sent) in rows.chunks_mut(ROWS).zip(sent.chunks(ROWS)) {
                let mut ties = 0;
                for at in 0..rows.len().min(sent.len()) {
                    let bucket = random.next().bitcast::<S::i8s>() & (TABLES * TABLE - 1) as i8;
                    let coin = random.next().bitcast::<S::i8s>();
                    let threshold = look_up::<S, TABLES>(&thresholds, bucket);
                    let alias = look_up::<S, TABLES>(&aliases, bucket);
                    let values = coin.simd_gt(threshold).select(alias, bucket - max);
                    store(&mut rows[at], choose(sent[at] >> first_lane, -values, values));
                    let lanes = coin.simd_eq(threshold).to_bitmask();
                    (tied_rows[ties % ROWS], tied_lanes[ties % ROWS]) = (at, lanes);
                    ties += usize::from(lanes != 0);
                }
                for tie in 0..ties {
                    let (at, mut lanes) = (tied_rows[tie], tied_lanes[tie]);
                    while lanes != 0 {
                        let lane = lanes.trailing_zeros() as usize;
                        let is_one = sent[at] >> first_lane >> lane & 1 == 1;
                        self.settle(of_ties[lane].next_u64(), is_one, &mut rows[at].as_mut()[lane]);
                        lanes &= lanes - 1;
                    }
                }
            }
        });
    }

    /// `llr` holds a bucket's own value, which may still give way to its alias.
    #[inline(always)]
    fn settle(&self, coin: u64, is_one: bool, llr: &mut u8) {
        let sign = 1 - 2 * i8::from(is_one);
        let own = *llr as i8 * sign;
        let bucket = (own + self.max) as usize % MOST_BUCKETS;
        let choices = [self.aliases[bucket], own];
        *llr = (choices[usize::from(coin < self.remainders[bucket])] * sign) as u8;
    }
}

/// Each table is repeated in every 128 bits of a vector.
#[inline(always)]
fn tables<S: Isa, const TABLES: usize>(simd: S, entries: &[i8; MOST_BUCKETS]) -> [S::i8s; TABLES] {
    std::array::from_fn(|table| S::i8s::from_fn(simd, |lane| entries[table * TABLE + lane % TABLE]))
}

#[inline(always)]
fn look_up<S: Isa, const TABLES: usize>(tables: &[S::i8s; TABLES], bucket: S::i8s) -> S::i8s {
    let place = (bucket & (TABLE - 1) as i8).to_bytes();
    let mut found = tables[0].swizzle_dyn_within_blocks(place);
    let mut number = 1;
    while number < TABLES {
        let is_here_or_later = bucket.simd_gt((number * TABLE - 1) as i8);
        found = is_here_or_later.select(tables[number].swizzle_dyn_within_blocks(place), found);
        number += 1;
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_holds_every_chance_down_to_the_tail() {
        let mut chances: Vec<f64> = (0..31).map(|value| 3f64.powi(value - 31)).collect();
        chances[17] += 1.0 - chances.iter().sum::<f64>();
        let table = AliasTable::new(1.0, &chances).unwrap();
        let mut held = [0.0; 32];
        for bucket in 0..32 {
            let remainder = table.remainders[bucket] as f64 / 2f64.powi(64);
            let own = (f64::from(table.thresholds[bucket]) + 128.0 + remainder) / 256.0;
            held[bucket] += own / 32.0;
            held[(table.aliases[bucket] + 15) as usize] += (1.0 - own) / 32.0;
        }
        assert_eq!(held[31], 0.0);
        assert!(chances.iter().zip(held).all(|(wanted, held)| (held / wanted - 1.0).abs() < 1e-7));
    }
}
