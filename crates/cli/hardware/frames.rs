//! The frames that the arguments of `run` name, as the LLRs that the hardware takes: those of the
//! mother code, with each segment a frame of its own.

use std::ops::Range;

use specsc_code::LlrReader;
use specsc_compiler::Graph;
use specsc_decoder::BLOCK_FRAMES;
use specsc_explore::Noise;
use specsc_link::{Batch, Link};

use crate::args::RunArgs;
use crate::terminal;

pub struct FrameSource<'a> {
    link: &'a Link,
    frames: Frames,
}

enum Frames {
    File(Box<LlrReader>),
    Random { noise: Noise, unread: Range<u64> },
}

impl<'a> FrameSource<'a> {
    /// The LLR file, or else `count` random frames at each Eb/N0.
    pub fn open(arguments: &RunArgs, link: &'a Link, count: u64) -> anyhow::Result<Vec<Self>> {
        if let Some(reader) = arguments.llr.open(link.sent_bits())? {
            return Ok(vec![Self { link, frames: Frames::File(reader.into()) }]);
        }
        let random = |noise| Self { link, frames: Frames::Random { noise, unread: 0..count } };
        Ok(arguments.noise.points(link)?.into_iter().map(random).collect())
    }

    pub fn noise(&self) -> Option<Noise> {
        match self.frames {
            Frames::File(_) => None,
            Frames::Random { noise, .. } => Some(noise),
        }
    }

    /// Up to `most` frames as they are received, each of E LLRs; `None` at the end.
    pub fn read_received(&mut self, most: usize) -> anyhow::Result<Option<Vec<f32>>> {
        let (link, mut llrs) = (self.link, Vec::new());
        match &mut self.frames {
            Frames::File(reader) => _ = reader.read_frames(&mut llrs, most)?,
            Frames::Random { noise, unread } => {
                let (random, mut block) =
                    (link.random_frames(noise.ebn0_db, noise.seed), Vec::new());
                for index in unread.take(most) {
                    let lane = index as usize % BLOCK_FRAMES;
                    if lane == 0 || block.is_empty() {
                        block = random.received(index / BLOCK_FRAMES as u64);
                    }
                    llrs.extend(&block[lane * link.sent_bits()..][..link.sent_bits()]);
                }
            }
        }
        Ok(Some(llrs).filter(|llrs| !llrs.is_empty()))
    }

    /// The segments of up to `most` frames, one after another; `None` at the end.
    pub fn read(&mut self, most: usize) -> anyhow::Result<Option<Vec<f32>>> {
        let (link, n, mut llrs) = (self.link, self.link.code().n(), Vec::new());
        match &mut self.frames {
            Frames::File(reader) => {
                let mut received = Vec::new();
                reader.read_frames(&mut received, most)?;
                for row in received.chunks(link.sent_bits()) {
                    (0..link.segments()).for_each(|segment| link.recover(row, segment, &mut llrs));
                }
            }
            Frames::Random { noise, unread } => {
                let random = link.random_frames(noise.ebn0_db, noise.seed);
                let mut batch = Batch::default();
                for index in unread.take(most) {
                    let lane = index as usize % BLOCK_FRAMES;
                    if lane == 0 || llrs.is_empty() {
                        random.fill(index / BLOCK_FRAMES as u64, &mut batch);
                    }
                    llrs.extend(
                        (0..link.segments()).flat_map(|it| &batch.llrs(it)[lane * n..][..n]),
                    );
                }
            }
        }
        Ok(Some(llrs).filter(|llrs| !llrs.is_empty()))
    }
}

/// Says what of the link a design's hardware leaves to its user.
pub fn say_what_is_outside(link: &Link, graph: &Graph) {
    let (n, k, checks) = (link.code().n(), link.code().k(), graph.list().is_some());
    if link.rate_matching().is_some() {
        let (decoder, outside) = match checks {
            true => ("list", "Rate recovery and deinterleaving"),
            false => ("SC", "Rate recovery, deinterleaving and the CRC check"),
        };
        let segments = if link.segments() > 1 {
            " Each of the two segments is a frame of its own."
        } else {
            ""
        };
        terminal::note(format_args!(
            "The hardware is the {decoder} decoder of the ({n}, {k}) mother code. {outside} are \
             outside it: it takes {n} recovered LLRs, and gives the codeword.{segments}"
        ));
    } else if link.has_check() && !checks {
        terminal::note("The hardware gives the codeword; the CRC check is outside it.");
    }
}
