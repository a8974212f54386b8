//! Whether a decoded word can have been sent.

use specsc_code::polar_transform;

use crate::Crc;

/// Positions are those of `u`, or of `x` in a systematic code.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct PlacedCrc {
    pub crc: Crc,
    pub covered: Vec<u32>,
    pub check: Vec<u32>,
    /// The check bits of a message of zeros, the first one highest.
    pub offset: u64,
}

impl PlacedCrc {
    /// The last of `positions` take the check bits.
    pub fn at_end_of(mut positions: Vec<u32>, crc: Crc) -> Self {
        let check = positions.split_off(positions.len() - crc.bits());
        Self { crc, covered: positions, check, offset: 0 }
    }
}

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
        self.syndrome(codeword) == 0
    }

    /// A bit for each test that fails. The CRC's last bit is lowest.
    pub(crate) fn syndrome(&self, codeword: &[bool]) -> u64 {
        let entries = self.of_codeword.iter().zip(codeword);
        entries.fold(self.expected, |sum, (entry, &bit)| sum ^ (entry * u64::from(bit)))
    }
}

/// The places of the 1 bits.
pub(crate) fn ones(bits: u64) -> impl Iterator<Item = usize> {
    let rest = std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)));
    rest.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as usize)
}
