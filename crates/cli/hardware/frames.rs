//! The frames that the arguments of `run` name, as LLRs.

use std::ops::Range;

use specsc_code::{Code, LlrReader};
use specsc_decoder::Channel;
use specsc_explore::Noise;

use crate::args::RunArgs;

pub enum FrameSource {
    File(Box<LlrReader>),
    Random { noise: Noise, channel: Channel, unread: Range<u64> },
}

impl FrameSource {
    /// The LLR file, or else `count` random frames at each Eb/N0.
    pub fn open(arguments: &RunArgs, code: &Code, count: u64) -> anyhow::Result<Vec<Self>> {
        if let Some(reader) = arguments.llr.open(code.n())? {
            return Ok(vec![Self::File(reader.into())]);
        }
        let random = |noise: Noise| {
            let channel = Channel::new(code, &[], noise.ebn0_db, noise.seed);
            Self::Random { noise, channel, unread: 0..count }
        };
        Ok(arguments.noise.points()?.into_iter().map(random).collect())
    }

    pub fn noise(&self) -> Option<Noise> {
        match self {
            Self::File(_) => None,
            Self::Random { noise, .. } => Some(*noise),
        }
    }

    /// Up to `most` frames, one after another; `None` at the end.
    pub fn read(&mut self, most: usize) -> anyhow::Result<Option<Vec<f32>>> {
        let mut llrs = Vec::new();
        match self {
            Self::File(reader) => drop(reader.read_frames(&mut llrs, most)?),
            Self::Random { channel, unread, .. } => {
                llrs.extend(unread.take(most).flat_map(|index| channel.frame(index).llrs));
            }
        }
        Ok(Some(llrs).filter(|llrs| !llrs.is_empty()))
    }
}
