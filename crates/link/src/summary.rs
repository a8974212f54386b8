//! A link in words.

use crate::{ChannelKind, Link, LinkSpec, Modulation, RateMatching};

impl Link {
    /// Such as `32 payload bits with crc24c, sent as 864 by repetition`.
    pub fn coding_summary(&self) -> String {
        let mut text = format!("{} payload bits", self.payload_bits());
        if self.segments() > 1 {
            text += &format!(" in {} segments", self.segments());
        }
        text.extend(self.crc().map(|crc| format!(" with {crc}")));
        text.extend(self.spec.rnti.map(|rnti| format!(" and RNTI {rnti}")));
        text.extend(self.spec.systematic.then_some(", systematic"));
        text.extend(self.rate_matching.map(|how| match how {
            RateMatching::Repetition if self.sent_from.len() == self.code.n() => {
                format!(", sent as {}", self.sent_bits)
            }
            _ => format!(", sent as {} by {how}", self.sent_bits),
        }));
        text
    }
}

impl LinkSpec {
    /// Such as `QPSK, AWGN`.
    pub fn channel_summary(&self) -> String {
        let modulation = match self.modulation_in_use() {
            Modulation::Bpsk => "BPSK",
            Modulation::Qpsk => "QPSK",
            Modulation::Qam16 => "16-QAM",
            Modulation::Qam64 => "64-QAM",
        };
        match self.channel_kind() {
            ChannelKind::Awgn => format!("{modulation}, AWGN"),
            ChannelKind::Rayleigh => format!("{modulation}, Rayleigh fading"),
            ChannelKind::Bsc => "binary symmetric channel".into(),
            ChannelKind::Bec => "binary erasure channel".into(),
        }
    }
}
