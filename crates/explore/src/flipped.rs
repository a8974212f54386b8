//! One pass with the user's own flips, and the LLR of each of its decisions.

use rayon::prelude::*;
use specsc_attempts::Attempt;
use specsc_attempts::internal::{Job, VectorPasses};
use specsc_decoder::{BLOCK_FRAMES, Workspace};
use specsc_files::InputError;

use crate::linked::Received;
use crate::{Experiment, Payloads};

/// What [`Experiment::decode_flipped`] found.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Decisions {
    pub payloads: Payloads,
    /// A row of [`Experiment::positions`] for each frame: the LLR of the decision at each position,
    /// before any flip of it. A frozen position has +∞.
    pub llrs: Vec<f32>,
}

impl Experiment {
    /// The positions of a frame: N for each of its segments, one after another.
    pub fn positions(&self) -> usize {
        self.link().segments() * self.code.n()
    }

    /// Refuses a design that makes more than one pass, and a flip that is at no information position.
    pub fn check_flips(&self, design: usize, flips: &[usize]) -> Result<(), InputError> {
        let algorithm = self.graph(design).algorithm();
        if algorithm.list.is_some() || algorithm.attempts.is_some() {
            let cause = "has a list or attempts of its own, and flips and decision LLRs are those of one pass";
            return Err(InputError::new(format!("the schedule `{}`", algorithm.name), cause));
        }
        let refuse = |cause: String| Err(InputError::new("--flips", cause));
        match flips
            .iter()
            .find(|&&flip| flip >= self.positions() || !self.code.mask()[flip % self.code.n()])
        {
            None => Ok(()),
            Some(flip) if *flip < self.positions() => {
                refuse(format!("position {flip} is frozen, so it has no decision"))
            }
            Some(flip) => {
                refuse(format!("position {flip} is beyond the last, {}", self.positions() - 1))
            }
        }
    }

    /// [`Experiment::decode`], with the decisions at the positions `flips[i]` flipped in frame `i`.
    pub fn decode_flipped(
        &self,
        design: usize,
        llrs: &[f32],
        flips: &[Vec<usize>],
    ) -> Result<Decisions, InputError> {
        let sent = self.sent_bits();
        assert_eq!(llrs.len(), flips.len() * sent, "each frame has its flips");
        self.check_flips(design, &flips.concat())?;
        let blocks = llrs.par_chunks(BLOCK_FRAMES * sent).zip(flips.par_chunks(BLOCK_FRAMES));
        let blocks = blocks.map_init(Workspace::default, |workspace, (llrs, flips)| {
            self.flipped_block(design, llrs, flips, workspace)
        });
        let mut all = Decisions::default();
        for block in blocks.collect::<Vec<_>>() {
            all.payloads.bits.extend(block.payloads.bits);
            all.payloads.passed.extend(block.payloads.passed);
            all.llrs.extend(block.llrs);
        }
        Ok(all)
    }

    fn flipped_block(
        &self,
        design: usize,
        received: &[f32],
        flips: &[Vec<usize>],
        workspace: &mut Workspace,
    ) -> Decisions {
        let (link, n) = (self.link(), self.code.n());
        let mut passes = VectorPasses {
            decoder: &self.groups[self.points[design].group].decoder,
            graph: self.graph(design),
            verdicts: None,
            precision: self.designs[design].model.hardware().precision(),
            workspace,
        };
        let mut block = Decisions {
            llrs: vec![f32::INFINITY; flips.len() * self.positions()],
            ..Decisions::default()
        };
        let mut codewords = vec![Vec::new(); flips.len()];
        for segment in 0..link.segments() {
            let llrs = Received::Given(received).segment(link, segment).0;
            let job = |(llrs, flips): (_, &Vec<usize>)| {
                let own = flips.iter().filter(|&flip| flip / n == segment).map(|flip| flip % n);
                Job { llrs, attempt: Attempt::flipping(own.collect()).reading_decisions() }
            };
            let jobs: Vec<Job<'_>> = llrs.chunks(n).zip(flips).map(job).collect();
            for (frame, pass) in passes.run(&jobs).into_iter().enumerate() {
                let row = &mut block.llrs[frame * self.positions() + segment * n..];
                pass.tried
                    .decisions
                    .iter()
                    .for_each(|decision| row[decision.position] = decision.llr as f32);
                codewords[frame].push(pass.tried.codeword);
            }
        }
        for segments in &codewords {
            block.payloads.bits.extend(link.unchecked_payload(segments));
            block.payloads.passed.push(link.payload(segments).is_some());
        }
        block
    }
}
