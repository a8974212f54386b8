//! What PBCH does to its payload before the CRC: TS 38.212, sections 7.1.1 and 7.1.2.
//!
//! The payload is the MIB's 24 bits, the frame number's four lowest, the half-frame bit, and three
//! bits of the block's index or of the subcarrier offset.

use std::fmt;
use std::ops::Range;

use super::gold;
use super::sizes::PBCH_PAYLOAD;

/// Table 7.1.1-1.
const PATTERN: [u8; PBCH_PAYLOAD] = [
    16, 23, 18, 17, 8, 30, 10, 6, 24, 7, 0, 5, 3, 2, 1, 4, 9, 11, 12, 13, 14, 15, 19, 20, 21, 22,
    25, 26, 27, 28, 29, 31,
];
const MIB: Range<usize> = 0..24;
const HIGH_FRAME_BITS: Range<usize> = 1..7;
const LOW_FRAME_BITS: Range<usize> = 24..28;
const HALF_FRAME: usize = 28;
/// The frame number's third and second lowest bits, which choose the stretch of the sequence.
const PHASE: [usize; 2] = [25, 26];

/// The values that the largest number of SS blocks in a half frame can have.
pub(crate) const BLOCK_COUNTS: [u8; 5] = [4, 8, 10, 20, 64];

/// For each payload bit, its place after interleaving.
pub(crate) fn interleaver() -> [usize; PBCH_PAYLOAD] {
    let timing = HIGH_FRAME_BITS.chain(MIB.end..PBCH_PAYLOAD);
    let others = MIB.filter(|bit| !HIGH_FRAME_BITS.contains(bit));
    let mut places = [0; PBCH_PAYLOAD];
    timing.chain(others).zip(PATTERN).for_each(|(bit, place)| places[bit] = place.into());
    places
}

/// For each phase, a 1 at each payload bit that is inverted.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct PayloadScrambling([u32; 4]);

impl PayloadScrambling {
    pub(crate) fn new(cell: u16, block_count: u8) -> Self {
        // The reference signal carries three bits of the block's index, and the payload the rest.
        let index_bits = block_count.next_power_of_two().ilog2().saturating_sub(3) as usize;
        let is_scrambled = |bit: &usize| *bit != HALF_FRAME && !PHASE.contains(bit);
        let mut bits: Vec<usize> = (0..PBCH_PAYLOAD - index_bits).filter(is_scrambled).collect();
        let places = interleaver();
        bits.sort_by_key(|&bit| places[bit]);
        Self(std::array::from_fn(|phase| {
            let flips = gold::sequence(cell.into(), phase * bits.len(), bits.len());
            bits.iter().zip(flips).map(|(bit, flip)| u32::from(flip) << bit).sum()
        }))
    }

    /// Scrambles or descrambles a payload in each lane.
    pub(crate) fn toggle(&self, payload: &mut [u64]) {
        let [high, low] = PHASE.map(|bit| payload[bit]);
        let lanes_of_phase = [!high & !low, !high & low, high & !low, high & low];
        for (flips, lanes) in self.0.into_iter().zip(lanes_of_phase) {
            let flipped = (0..PBCH_PAYLOAD).filter(|bit| flips >> bit & 1 == 1);
            flipped.for_each(|bit| payload[bit] ^= lanes);
        }
    }
}

/// What a block of PBCH says.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Broadcast {
    /// The 24 bits of the message, which is the MIB after one bit that says so.
    pub mib: Vec<bool>,
    /// The system frame number.
    pub frame_number: u16,
    pub is_second_half_frame: bool,
}

impl Broadcast {
    pub(crate) fn of(payload: &[bool]) -> Self {
        let frame_bits = HIGH_FRAME_BITS.chain(LOW_FRAME_BITS).map(|bit| u16::from(payload[bit]));
        Self {
            mib: payload[MIB].into(),
            frame_number: frame_bits.fold(0, |number, bit| 2 * number + bit),
            is_second_half_frame: payload[HALF_FRAME],
        }
    }
}

impl fmt::Display for Broadcast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mib: String = self.mib.iter().map(|&bit| if bit { '1' } else { '0' }).collect();
        let half = u8::from(self.is_second_half_frame);
        write!(f, "MIB {mib}, SFN {}, half frame {half}", self.frame_number)
    }
}
