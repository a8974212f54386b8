//! A segment's check, as a list decoder takes it.

use specsc_compiler::internal::{ForcedBit, WordCheck};

use crate::{Check, Forced, Link};

impl Link {
    /// [`Link::check`] and [`Link::forced`] together.
    #[doc(hidden)]
    pub fn word_check(&self, segment: usize) -> WordCheck {
        let Check { of_codeword, of_message, expected } = self.check(segment).clone();
        let crc_bits = self.crc().map_or(0, |crc| crc.bits() as u32);
        let placed = |(bit, forced): (u32, &Forced)| ForcedBit {
            position: forced.position,
            sum_of: forced.sum_of.clone(),
            bit,
        };
        let forced: Vec<ForcedBit> = (crc_bits..).zip(self.forced(segment)).map(placed).collect();
        let [sent_bits, payload_bits] =
            [self.sent_bits(), self.payload_bits()].map(|bits| (bits / self.segments()) as u64);
        let bits = crc_bits + forced.len() as u32;
        WordCheck { bits, of_codeword, of_message, expected, forced, sent_bits, payload_bits }
    }
}
