//! Decoding a block of frames.

use specsc_arch::{LlrFormat, Precision};
use specsc_compiler::{CheckId, Graph};

use crate::plan::CheckOrder;
use crate::tap::Tap;
use crate::vector::{Block, Instructions, Memory, Source};
use crate::{BLOCK_FRAMES, Channel};

/// Indexed by the checks of one graph, with one bit a lane. Lanes beyond the frame count are 0.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Verdicts {
    pub accepted: Vec<u64>,
    /// Accepted, and the word differs from the decoder's own result at that node.
    pub wrong: Vec<u64>,
}

impl Verdicts {
    /// A chain accepts only where this link does, and is then wrong where the link is.
    pub(crate) fn add_link(&mut self, chain: CheckId, link: CheckId) {
        let (chain, link) = (chain as usize, link as usize);
        self.accepted[chain] &= self.accepted[link];
        self.wrong[chain] = (self.wrong[chain] | self.wrong[link]) & self.accepted[chain];
    }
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
    plan: CheckOrder,
    precision: Precision,
    instructions: Instructions,
}

/// One thread's scratch memory, for any decoder.
#[derive(Debug, Default)]
pub struct Workspace {
    memory: Memory,
    decoded: Decoded,
}

/// What came of a block.
#[derive(Debug, Default)]
pub struct Decoded {
    verdicts: Vec<Verdicts>,
    /// One bit of each word a lane.
    pub(crate) codewords: Vec<u64>,
    /// By lane; empty if no frame is wrong.
    pub(crate) bit_errors: Vec<u64>,
}

impl Decoder {
    /// All graphs have the same tree and the same CRC segments.
    pub fn new(graphs: &[&Graph], format: LlrFormat) -> Self {
        Self::of(graphs, format.into())
    }

    /// The same with widths by node size, and a channel scale.
    pub fn of(graphs: &[&Graph], precision: Precision) -> Self {
        Self { plan: CheckOrder::new(graphs), precision, instructions: Instructions::widest() }
    }

    /// Uses another instruction set than the widest.
    pub fn with_instructions(self, instructions: Instructions) -> Self {
        Self { instructions, ..self }
    }

    pub fn decode<'w>(&self, frames: Frames<'_>, workspace: &'w mut Workspace) -> &'w Decoded {
        let n = self.plan.tree.code().n();
        match frames {
            Frames::Random { channel, block, count } => {
                assert_eq!(channel.payload.len(), n, "the channel is for another code");
                self.run(Source::Random { channel, block }, count, workspace, None)
            }
            Frames::Given(llrs) => {
                assert_eq!(llrs.len() % n, 0, "a frame is cut short");
                self.run(Source::Given(llrs), llrs.len() / n, workspace, None)
            }
        }
    }

    /// [`Decoder::decode`] of given frames, with each leaf shown to `tap`.
    #[doc(hidden)]
    pub fn decode_tapped<'w>(
        &self,
        llrs: &[f32],
        workspace: &'w mut Workspace,
        tap: &mut dyn Tap,
    ) -> &'w Decoded {
        self.run(Source::Given(llrs), llrs.len() / self.plan.tree.code().n(), workspace, Some(tap))
    }

    /// Decodes a block's worth of the quantized LLRs that [`Self::decode`] left in the workspace,
    /// so that a benchmark can time decoding without its input.
    pub fn decode_in_place<'w>(&self, workspace: &'w mut Workspace) -> &'w Decoded {
        self.run(Source::InPlace, BLOCK_FRAMES, workspace, None)
    }

    /// The size to which a workspace grows.
    pub fn workspace_bytes(&self) -> usize {
        let verdicts =
            self.plan.checks.len() + self.plan.places.iter().map(Vec::len).sum::<usize>();
        self.plan.tree.code().n() * (Memory::BYTES_A_POSITION + size_of::<u64>())
            + verdicts * 2 * size_of::<u64>()
    }

    fn run<'w>(
        &self,
        source: Source,
        count: usize,
        workspace: &'w mut Workspace,
        tap: Option<&mut dyn Tap>,
    ) -> &'w Decoded {
        assert!((1..=BLOCK_FRAMES).contains(&count), "a block cannot hold {count} frames");
        let (Self { plan, precision, .. }, Workspace { memory, decoded }) = (self, workspace);
        self.instructions.run(Block {
            plan,
            precision: *precision,
            source,
            count,
            memory,
            decoded,
            tap: tap.map(|tap| tap as _),
        });

        // Never shortened, so that a decoder with fewer graphs frees nothing.
        let graphs = decoded.verdicts.len().max(plan.places.len());
        decoded.verdicts.resize_with(graphs, Verdicts::default);
        let planned = plan.places.iter().zip(&plan.links);
        for (verdicts, (places, links)) in decoded.verdicts.iter_mut().zip(planned) {
            gather(&memory.verdicts.accepted, places, &mut verdicts.accepted);
            gather(&memory.verdicts.wrong, places, &mut verdicts.wrong);
            links.iter().for_each(|&(chain, link)| verdicts.add_link(chain, link));
        }
        decoded
    }
}

fn gather(all: &[u64], places: &[u32], chosen: &mut Vec<u64>) {
    chosen.clear();
    chosen.extend(places.iter().map(|&place| all[place as usize]));
}

impl Decoded {
    /// `graph` is a place in the list that the decoder was made from.
    pub fn verdicts(&self, graph: usize) -> &Verdicts {
        &self.verdicts[graph]
    }

    /// The lanes with a wrong payload bit; 0 for given frames.
    pub fn frame_errors(&self) -> u64 {
        self.bit_errors.iter().rev().fold(0, |lanes, &errors| lanes << 1 | u64::from(errors > 0))
    }

    /// The wrong payload bits of all lanes; 0 for given frames.
    pub fn bit_errors(&self) -> u64 {
        self.bit_errors.iter().sum()
    }

    /// The sum over lanes of each frame's bit errors squared.
    pub fn bit_error_squares(&self) -> u64 {
        self.bit_errors.iter().map(|errors| errors * errors).sum()
    }

    /// A word for each position, with one bit a lane.
    pub fn codewords(&self) -> &[u64] {
        &self.codewords
    }

    pub fn codeword(&self, lane: usize) -> Vec<bool> {
        self.codewords.iter().map(|bits| bits >> lane & 1 == 1).collect()
    }
}
