//! Whether a decoded word can have been sent, and what is wrong with it.

use specsc_code::polar_transform;
use specsc_decoder::BLOCK_FRAMES;

use crate::Link;
use crate::link::PlacedCrc;

/// An information position of `u` that the encoder works out: a parity-check bit, or padding.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Forced {
    pub position: u32,
    /// It is the XOR of these earlier positions of `u`; 0 if there are none.
    pub sum_of: Vec<u32>,
}

/// A segment's CRC and forced bits as one linear test. A word passes if the entries at its 1 bits
/// XOR to `expected`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// An entry for each position of `x`.
    pub of_codeword: Vec<u64>,
    /// The same test with an entry for each position of `u`.
    pub of_message: Vec<u64>,
    pub expected: u64,
}

impl Check {
    pub(crate) fn new(
        n: usize,
        crc: Option<&PlacedCrc>,
        forced: &[Forced],
        systematic: bool,
    ) -> Self {
        let mut entries = vec![0; n];
        if let Some(PlacedCrc { crc, covered, check, .. }) = crc {
            for (&at, entry) in covered.iter().rev().zip(crc.contributions()) {
                entries[at as usize] = entry;
            }
            for (bit, &at) in check.iter().rev().enumerate() {
                entries[at as usize] = 1 << bit;
            }
        }
        for (bit, forced) in (crc.map_or(0, |it| it.check.len())..).zip(forced) {
            for &at in forced.sum_of.iter().chain([&forced.position]) {
                entries[at as usize] |= 1 << bit;
            }
        }
        // A test of one side of the transform is its transpose on the other.
        let mut other: Vec<u64> = entries.iter().rev().copied().collect();
        polar_transform(&mut other);
        other.reverse();
        let (of_codeword, of_message) =
            if systematic { (entries, other) } else { (other, entries) };
        Self { of_codeword, of_message, expected: crc.map_or(0, |it| it.offset) }
    }

    /// The lanes whose codeword passes.
    pub fn passing(&self, codewords: &[u64]) -> u64 {
        let mut sums: [u64; 64] =
            std::array::from_fn(|bit| (self.expected >> bit & 1).wrapping_neg());
        for (&entry, lanes) in self.of_codeword.iter().zip(codewords) {
            ones(entry).for_each(|bit| sums[bit] ^= lanes);
        }
        !sums.iter().fold(0, |failing, lanes| failing | lanes)
    }

    pub fn passes(&self, codeword: &[bool]) -> bool {
        let entries = self.of_codeword.iter().zip(codeword);
        entries.fold(0, |sum, (entry, &bit)| sum ^ (entry * u64::from(bit))) == self.expected
    }
}

/// What went wrong in a block of frames. A mask has one bit a lane.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Errors {
    /// The receiver's check fails.
    pub rejected: u64,
    /// A payload bit is wrong.
    pub wrong: u64,
    /// Wrong payload bits, by lane.
    pub bit_errors: [u32; BLOCK_FRAMES],
}

impl Default for Errors {
    fn default() -> Self {
        Self { rejected: 0, wrong: 0, bit_errors: [0; BLOCK_FRAMES] }
    }
}

impl Errors {
    /// Adds another segment of the same frames.
    pub fn add(&mut self, other: &Self) {
        self.rejected |= other.rejected;
        self.wrong |= other.wrong;
        self.bit_errors.iter_mut().zip(other.bit_errors).for_each(|(sum, count)| *sum += count);
    }

    /// The block errors: no payload, or a wrong one.
    pub fn failed(&self) -> u64 {
        self.rejected | self.wrong
    }

    /// A wrong payload that passes the check.
    pub fn undetected(&self) -> u64 {
        self.wrong & !self.rejected
    }

    /// Forgets the lanes from `count` on.
    pub fn truncate(&mut self, count: usize) {
        let live = u64::MAX.unbounded_shr((BLOCK_FRAMES - count) as u32);
        (self.rejected, self.wrong) = (self.rejected & live, self.wrong & live);
        self.bit_errors[count..].fill(0);
    }
}

/// The places of the 1 bits.
fn ones(bits: u64) -> impl Iterator<Item = usize> {
    let rest = std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)));
    rest.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as usize)
}

impl Link {
    /// Compares a segment's decoded codewords with those sent, in all 64 lanes.
    pub fn errors(&self, segment: usize, sent: &[u64], decoded: &[u64]) -> Errors {
        let mut errors = Errors::default();
        if sent == decoded {
            return errors;
        }
        let mut differs: Vec<u64> = sent.iter().zip(decoded).map(|(a, b)| a ^ b).collect();
        if !self.spec.systematic {
            polar_transform(&mut differs);
        }
        errors.rejected = !self.check(segment).passing(decoded);
        for &at in &self.segments[segment].payload {
            errors.wrong |= differs[at as usize];
            ones(differs[at as usize]).for_each(|lane| errors.bit_errors[lane] += 1);
        }
        errors
    }
}
