//! Every operation of a block's frames.

use specsc_decoder::{BLOCK_FRAMES, Frames, Workspace};
use specsc_link::Batch;
use specsc_sim::Trace;
use specsc_sim::internal::{AttemptTrace, flatten};

use crate::attempts::FirstPass;
use crate::block::Source;
use crate::linked::Received;
use crate::listed::ListWords;
use crate::{Experiment, Noise, lossy};

/// One segment of a block.
pub(crate) struct TracedBlock {
    pub first_passes: Trace,
    /// Empty for a design that decodes each frame once.
    pub attempts: Vec<AttemptTrace>,
    /// By frame: the word of its first pass, and its answer.
    pub first_words: Vec<Vec<bool>>,
    pub answers: Vec<Vec<bool>>,
}

impl Experiment {
    /// Every operation of the block that holds `frame`, in a run of `frames`. The frame itself is
    /// number `frame % 64` of the trace. Of two segments, the first is traced.
    pub fn trace(&self, design: usize, noise: Noise, frame: u64, frames: u64) -> Trace {
        let block = frame / BLOCK_FRAMES as u64;
        let count =
            (frames.max(frame + 1) - block * BLOCK_FRAMES as u64).min(BLOCK_FRAMES as u64) as usize;
        let traced = match &self.source(&self.groups[self.points[design].group], noise) {
            Source::Direct(channel) => {
                self.trace_block(design, Frames::Random { channel, block, count }, block, 0)
            }
            Source::Linked(random) => {
                let mut batch = Batch::default();
                random.fill(block, &mut batch);
                self.trace_block(
                    design,
                    Frames::Given(&batch.llrs(0)[..count * self.code.n()]),
                    block,
                    0,
                )
            }
        };
        self.flat(design, traced)
    }

    /// Every operation of up to 64 frames, given one after another.
    pub fn trace_llrs(&self, design: usize, llrs: &[f32]) -> Trace {
        let recovered = self.link_of(design).map(|link| Received::Given(llrs).segment(link, 0).0);
        let frames = Frames::Given(recovered.as_deref().unwrap_or(llrs));
        self.flat(design, self.trace_block(design, frames, 0, 0))
    }

    pub(crate) fn flat(&self, design: usize, traced: TracedBlock) -> Trace {
        if traced.attempts.is_empty() {
            return traced.first_passes;
        }
        let pools = self.designs[design].model.pools().count();
        flatten(self.graph(design), pools, &traced.attempts, &traced.first_passes)
    }

    pub(crate) fn trace_block(
        &self,
        design: usize,
        frames: Frames<'_>,
        block: u64,
        segment: usize,
    ) -> TracedBlock {
        let (point, count) = (&self.points[design], self.frame_count(frames));
        let machine =
            point.machine.as_ref().expect("only an experiment that counts cycles is traced");
        let mut workspace = Workspace::default();
        let decoded = self.groups[point.group].decoder.decode(frames, &mut workspace);
        let verdicts = decoded.verdicts(point.verdicts);
        let settled = lossy::settle(self, design, frames, verdicts);
        let verdicts = settled.as_ref().map_or(verdicts, |settled| &settled.verdicts);
        let mut first_words: Vec<Vec<bool>> =
            (0..count).map(|lane| decoded.codeword(lane)).collect();
        for frame in settled.iter().flat_map(|settled| &settled.changed) {
            first_words[frame.lane].clone_from(&frame.word);
        }
        let first_passes = machine.trace_steady(verdicts, count);
        let (mut attempts, mut answers) = (Vec::new(), first_words.clone());
        if let (Frames::Given(llrs), Some(_)) = (frames, &point.retries) {
            let (first, mut codewords) =
                (FirstPass { block, segment, llrs, verdicts }, decoded.codewords().to_vec());
            let made = self.finish_words(
                design,
                first,
                &mut codewords,
                &mut ListWords::new(),
                &mut Workspace::default(),
            );
            if let Some((machine, block)) = self.attempt_block(design, verdicts, &made) {
                attempts = machine.trace(block, first_passes.clone());
            }
            let word = |lane: usize| codewords.iter().map(|lanes| lanes >> lane & 1 == 1).collect();
            answers = (0..count).map(word).collect();
        }
        TracedBlock { first_passes, attempts, first_words, answers }
    }
}
