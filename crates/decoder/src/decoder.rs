//! Decoding a block of frames.

use specsc_arch::LlrFormat;
use specsc_compiler::{Graph, compile};

use crate::reference::decode_frame;
use crate::{BLOCK_FRAMES, Channel};

/// Indexed by the checks of one graph, with one bit a lane. Lanes beyond the frame count are 0.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Verdicts {
    pub accepted: Vec<u64>,
    /// Accepted, and the word differs from the decoder's own result at that node.
    pub wrong: Vec<u64>,
}

/// From 1 to 64 frames.
#[derive(Debug, Clone, Copy)]
pub enum Frames<'a> {
    /// The first `count` frames of a block.
    Random { channel: &'a Channel, block: u64, count: usize },
    /// Rows of N channel LLRs, none of them NaN.
    Given(&'a [f32]),
}

/// Decodes frames once for several graphs.
#[derive(Debug)]
pub struct Decoder {
    graphs: Vec<Graph>,
    format: LlrFormat,
}

/// One thread's scratch memory, for any decoder.
#[derive(Debug, Default)]
pub struct Workspace {
    decoded: Decoded,
}

/// What came of a block.
#[derive(Debug, Default)]
pub struct Decoded {
    verdicts: Vec<Verdicts>,
    codewords: Vec<Vec<bool>>,
    frame_errors: u64,
    bit_errors: u64,
}

impl Decoder {
    /// All graphs have the same tree and the same CRC segments.
    pub fn new(graphs: &[&Graph], format: LlrFormat) -> Self {
        let copy = |it: &&Graph| compile(it.tree().code(), it.schedule()).expect("compiled before");
        Self { graphs: graphs.iter().map(copy).collect(), format }
    }

    pub fn decode<'w>(&self, frames: Frames<'_>, workspace: &'w mut Workspace) -> &'w Decoded {
        let n = self.graphs[0].tree().code().n();
        let none = |it: &Graph| vec![0; it.checks().len()];
        let verdicts =
            self.graphs.iter().map(|it| Verdicts { accepted: none(it), wrong: none(it) });
        let mut out = Decoded { verdicts: verdicts.collect(), ..Decoded::default() };
        match frames {
            Frames::Given(rows) => rows.chunks_exact(n).for_each(|row| self.add(row, &mut out)),
            Frames::Random { channel, block, count } => {
                for lane in 0..count {
                    let frame = channel.frame(block * BLOCK_FRAMES as u64 + lane as u64);
                    self.add(&frame.llrs, &mut out);
                    let errors = channel.bit_errors(&frame, &out.codewords[lane]);
                    out.frame_errors |= u64::from(errors > 0) << lane;
                    out.bit_errors += u64::from(errors);
                }
            }
        }
        workspace.decoded = out;
        &workspace.decoded
    }

    /// The size to which a workspace grows.
    pub fn workspace_bytes(&self) -> usize {
        self.graphs[0].tree().code().n() * 2 * BLOCK_FRAMES
    }

    fn add(&self, llrs: &[f32], out: &mut Decoded) {
        let lane = out.codewords.len();
        for (graph, all) in self.graphs.iter().zip(&mut out.verdicts) {
            let (word, one) = decode_frame(graph, self.format, llrs, &[]);
            out.codewords.resize(lane + 1, word);
            all.accepted.iter_mut().zip(one.accepted).for_each(|(all, one)| *all |= one << lane);
            all.wrong.iter_mut().zip(one.wrong).for_each(|(all, one)| *all |= one << lane);
        }
    }
}

impl Decoded {
    /// `graph` is a place in the list that the decoder was made from.
    pub fn verdicts(&self, graph: usize) -> &Verdicts {
        &self.verdicts[graph]
    }

    /// The lanes with a wrong payload bit; 0 for given frames.
    pub fn frame_errors(&self) -> u64 {
        self.frame_errors
    }

    /// The wrong payload bits of all lanes; 0 for given frames.
    pub fn bit_errors(&self) -> u64 {
        self.bit_errors
    }

    pub fn codeword(&self, lane: usize) -> Vec<bool> {
        self.codewords[lane].clone()
    }
}
