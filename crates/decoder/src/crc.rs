//! Segmented CRCs, on 64 frames at once.

use std::array::IntoIter;
use std::iter::{Rev, Take};

use specsc_arch::Crc;
use specsc_compiler::{CrcSegment, Graph, NodeIndex};

/// The check bits of `message`, highest power first. Each bit of a word belongs to another frame.
pub fn remainder(crc: Crc, message: impl Iterator<Item = u64>) -> Rev<Take<IntoIter<u64, 16>>> {
    let bits = crc.bits();
    let taps: [u64; 16] =
        std::array::from_fn(|power| u64::from(crc.polynomial() >> power & 1).wrapping_neg());
    let mut register = [0; 16];
    for word in message {
        let feedback = word ^ register[bits - 1];
        let shifted = |power: usize| power.checked_sub(1).map_or(0, |below| register[below]);
        register = std::array::from_fn(|power| shifted(power) ^ (feedback & taps[power]));
    }
    register.into_iter().take(bits).rev()
}

/// The CRC that the right branch of `parent` carries.
pub fn segment_of(graph: &Graph, parent: NodeIndex) -> &CrcSegment {
    let id = graph.tree()[parent].id;
    let found = graph.crc_segments().iter().find(|segment| segment.parent_id == id);
    found.expect("the compiler gives each CRC test a segment")
}
