//! The decoder of `decode`, which is one for each size of payload that a frame may have.

use std::io;

use specsc_explore::{Experiment, Payloads};
use specsc_link::Link;
use specsc_link::internal::Suspects;

use crate::args::LlrArgs;
use crate::failures::Failures;

/// Never empty. All take frames of one length, and the earlier has the first claim to a frame.
pub struct Decoders(pub Vec<Experiment>);

pub struct Decoded {
    /// Each is filled up with zeros to the largest size.
    pub payloads: Payloads,
    /// For each frame, the size with which it passed, or else the first size.
    pub sizes: Vec<usize>,
}

impl Decoded {
    pub fn of_one_size(payloads: Payloads, link: &Link) -> Self {
        Self { sizes: vec![link.payload_bits(); payloads.passed.len()], payloads }
    }

    /// Each frame's payload, and whether it passed.
    pub fn frames(&self) -> impl Iterator<Item = (&[bool], bool)> {
        self.payloads
            .frames()
            .zip(&self.sizes)
            .map(|((bits, passed), &size)| (&bits[..size], passed))
    }
}

impl Decoders {
    pub fn first(&self) -> &Experiment {
        &self.0[0]
    }

    pub fn links(&self) -> impl Iterator<Item = &Link> {
        self.0.iter().map(Experiment::link)
    }

    pub fn largest_payload(&self) -> usize {
        self.links().map(Link::payload_bits).max().unwrap_or(0)
    }

    pub fn suspects(&self, llr: &LlrArgs) -> Vec<Suspects> {
        self.links().map(|link| llr.suspects(link)).collect()
    }

    pub fn decode(&self, llrs: &[f32], failures: &mut Failures) -> io::Result<Decoded> {
        let (link, width) = (self.first().link(), self.largest_payload());
        let Decoded { mut payloads, mut sizes } =
            Decoded::of_one_size(self.first().decode(0, llrs)?, link);
        if link.payload_bits() < width {
            let filled = |bits: &[bool]| [bits, &vec![false; width - bits.len()]].concat();
            payloads.bits = payloads.bits.chunks(link.payload_bits()).flat_map(filled).collect();
        }
        for experiment in &self.0[1..] {
            for (frame, (bits, passed)) in experiment.decode(0, llrs)?.frames().enumerate() {
                if passed && !payloads.passed[frame] {
                    let row = &mut payloads.bits[frame * width..][..width];
                    row.fill(false);
                    row[..bits.len()].copy_from_slice(bits);
                    (payloads.passed[frame], sizes[frame]) = (true, bits.len());
                }
            }
        }
        if link.has_check() {
            for (frame, passed) in llrs.chunks(link.sent_bits()).zip(&mut payloads.passed) {
                // An empty slot decodes to zeros, which most CRCs accept.
                *passed &= frame.iter().any(|&llr| llr != 0.0);
                failures.add(frame, *passed);
            }
        }
        Ok(Decoded { payloads, sizes })
    }
}
