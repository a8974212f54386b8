//! Runs the trace checker on an experiment's own frames.

use specsc_decoder::{BLOCK_FRAMES, Frames};
use specsc_link::Batch;
use specsc_sim::internal::{ExpectedFrame, check_attempts};
use specsc_sim::{Fault, check_hardware_trace};

use crate::block::Source;
use crate::linked::Received;
use crate::{Experiment, Noise};

impl Experiment {
    /// Traces the first `count` random frames of a block of 64, and executes each trace on real
    /// values. The error is the first thing that hardware could not have done.
    pub fn check_random(
        &self,
        design: usize,
        noise: Noise,
        block: u64,
        count: usize,
    ) -> Result<(), Fault> {
        match &self.source(&self.groups[self.points[design].group], noise) {
            Source::Direct(channel) => {
                let frames = (block * BLOCK_FRAMES as u64..).take(count);
                let llrs: Vec<f32> = frames.flat_map(|frame| channel.frame(frame).llrs).collect();
                self.check_segment(design, 0, &llrs)
            }
            Source::Linked(random) => {
                let mut batch = Batch::default();
                random.fill(block, &mut batch);
                self.check_received(design, Received::Random { batch: &batch, count })
            }
        }
    }

    /// The same for up to 64 frames, given one after another.
    pub fn check_llrs(&self, design: usize, llrs: &[f32]) -> Result<(), Fault> {
        self.check_received(design, Received::Given(llrs))
    }

    fn check_received(&self, design: usize, received: Received<'_>) -> Result<(), Fault> {
        let link = self.link();
        (0..link.segments()).try_for_each(|index| {
            self.check_segment(design, index, &received.segment(link, index).0)
        })
    }

    /// `llrs` are rows of the mother code's.
    fn check_segment(&self, design: usize, segment: usize, llrs: &[f32]) -> Result<(), Fault> {
        let (graph, hardware) = (self.graph(design), self.designs[design].model.hardware());
        let mut traced = self.trace_block(design, Frames::Given(llrs), 0, segment);
        let words = std::mem::take(&mut traced.first_words);
        let rows = llrs.chunks(self.code.n());
        let expected: Vec<_> = rows.zip(words.iter().map(Vec::as_slice)).collect();
        if graph.algorithm().attempts.is_none() {
            return check_hardware_trace(graph, hardware, &self.flat(design, traced), &expected);
        }
        check_hardware_trace(graph, hardware, &traced.first_passes, &expected)?;
        let Some(strategy) = self.strategy(design) else { return Ok(()) };
        let check = Some(self.link().check(segment)).filter(|_| self.link().has_check());
        let passes = |word: &[bool]| check.is_some_and(|check| check.passes(word));
        for (index, (trace, &(llrs, _))) in traced.attempts.iter().zip(&expected).enumerate() {
            let (answer, further) = strategy.decode_frame(graph.tree(), llrs, check);
            if answer != traced.answers[index] {
                return Err(Fault::WrongWord { frame: index });
            }
            let frame = ExpectedFrame { index, llrs, answer: &answer, further, passes: &passes };
            check_attempts(graph, hardware, trace, frame)?;
        }
        Ok(())
    }
}
