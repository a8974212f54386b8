//! What is wrong with a block of decoded frames.

use specsc_code::polar_transform;
use specsc_decoder::BLOCK_FRAMES;

use crate::Link;
use crate::check::ones;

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
