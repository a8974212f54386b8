//! The sizes that follow from a channel, A and E, and the pairs that the standard rules out.

use std::ops::RangeInclusive;

use specsc_files::InputError;

use super::{NrChannel, RateMatching};
use crate::Crc;

const MOST_SENT_A_SEGMENT: usize = 8192;
/// A shorter downlink payload is padded to this.
pub const SHORTEST_PADDED: usize = 12;
pub const PBCH_PAYLOAD: usize = 32;
pub const PBCH_SENT: usize = 864;
/// What the sidelink's broadcast channel sends, with the normal and the extended cyclic prefix.
const PSBCH_SENT: [usize; 2] = [1782, 1386];

impl NrChannel {
    /// The values that A can have.
    pub fn payloads(self) -> RangeInclusive<usize> {
        match self {
            Self::Pucch => 12..=1706,
            Self::Pdcch => 1..=140,
            Self::Pbch => PBCH_PAYLOAD..=PBCH_PAYLOAD,
        }
    }
}

/// All but `segments` are those of one segment.
#[derive(Debug, Clone, Copy)]
pub struct Sizes {
    pub segments: usize,
    pub crc: Crc,
    /// With padding and the CRC, and without parity-check bits.
    pub k: usize,
    pub parity_checks: usize,
    pub e: usize,
    pub n: usize,
    pub rate_matching: RateMatching,
}

impl Sizes {
    pub fn new(channel: NrChannel, a: usize, e: usize) -> Result<Self, InputError> {
        check_payload(channel, a)?;
        let (segments, crc, padded, parity_checks) = match channel {
            NrChannel::Pucch if a < 20 => (1, Crc::CRC6, a, 3),
            NrChannel::Pucch if a >= 1013 || (a >= 360 && e >= 1088) => {
                (2, Crc::CRC11, a.div_ceil(2), 0)
            }
            NrChannel::Pucch => (1, Crc::CRC11, a, 0),
            NrChannel::Pdcch | NrChannel::Pbch => (1, Crc::CRC24C, a.max(SHORTEST_PADDED), 0),
        };
        let (k, each) = (padded + crc.bits(), e / segments);
        let refuse = |rule: String| Err(InputError::new("--e", format!("is {e}, but {rule}")));
        if channel == NrChannel::Pbch && e != PBCH_SENT && !PSBCH_SENT.contains(&e) {
            let [normal, extended] = PSBCH_SENT;
            return refuse(format!(
                "pbch always sends {PBCH_SENT} bits (TS 38.212, 7.1.5), or on the sidelink {normal} \
                 or {extended} (8.1)"
            ));
        }
        if each > MOST_SENT_A_SEGMENT {
            return refuse(format!(
                "a segment sends at most {MOST_SENT_A_SEGMENT} bits (TS 38.212, 5.4.1.3), and \
                 {channel} with A = {a} has {}",
                if segments == 1 { "one" } else { "two" }
            ));
        }
        if each < k + parity_checks {
            let parts = match (segments, parity_checks) {
                (2, _) => format!("two segments, each of {padded} bits and a CRC of 11"),
                (_, 0) if padded > a => format!("a payload padded to {padded} and a CRC of 24"),
                (_, 0) => format!("the payload and a CRC of {}", crc.bits()),
                _ => "the payload, a CRC of 6 and 3 parity-check bits".into(),
            };
            return refuse(format!(
                "{channel} with A = {a} needs at least {} bits: {parts} (TS 38.212, 5.3.1)",
                segments * (k + parity_checks)
            ));
        }
        let n = mother_length(k, each, if channel == NrChannel::Pucch { 1024 } else { 512 });
        let rate_matching = if each >= n {
            RateMatching::Repetition
        } else if 16 * k <= 7 * each {
            RateMatching::Puncturing
        } else {
            RateMatching::Shortening
        };
        Ok(Self { segments, crc, k, parity_checks, e: each, n, rate_matching })
    }
}

fn check_payload(channel: NrChannel, a: usize) -> Result<(), InputError> {
    let rule = match (channel, a) {
        _ if channel.payloads().contains(&a) => return Ok(()),
        (NrChannel::Pucch, ..12) => {
            "pucch uses a polar code only from 12 bits up, and block codes below (TS 38.212, 6.3.1.2)"
        }
        (NrChannel::Pucch, _) => "pucch carries at most 1706 bits (TS 38.212, 5.2.1)",
        (NrChannel::Pdcch, _) => {
            "pdcch carries 1 to 140 bits, as its interleaver holds 164 with the CRC (TS 38.212, \
             5.3.1.1)"
        }
        (NrChannel::Pbch, _) => "pbch always carries 32 bits (TS 38.212, 7.1.1)",
    };
    Err(InputError::new("--a", format!("is {a}, but {rule}")))
}

/// Section 5.3.1.
fn mother_length(k: usize, e: usize, longest: usize) -> usize {
    let above = e.next_power_of_two();
    let just_above_half = 16 * e <= 9 * above && 16 * k < 9 * e;
    let for_length = if just_above_half { above / 2 } else { above };
    let for_lowest_rate = (8 * k).next_power_of_two();
    for_length.min(for_lowest_rate).clamp(32, longest)
}
