//! Frames that go through a link.
//!
//! The decoder takes a frame's segments in turn, so their cycles add up, and the frame is in error
//! if any of them is. [`Measurement::false_accepts`] has the frames that passed the link's CRC with a
//! wrong payload.

use std::borrow::Cow;

use specsc_decoder::{BLOCK_FRAMES, Decoded, Frames, Workspace};
use specsc_files::InputError;
use specsc_link::{Batch, Errors, Link};
use specsc_sim::FrameTiming;

use crate::attempts::FirstPass;
use crate::block::Worker;
use crate::counted::BlockOutcome;
use crate::experiment::Group;
use crate::listed::{ListWords, forced_bits};
use crate::port_result::BlockOf;
use crate::{Counting, Experiment, Measurement, lossy};

/// A block's frames as they arrive.
#[derive(Clone, Copy)]
pub(crate) enum Received<'a> {
    /// The first `count` frames of a batch.
    Random { batch: &'a Batch, count: usize },
    /// Rows of LLRs in sent order.
    Given(&'a [f32]),
}

/// One segment of a block, after the decoder.
#[derive(Clone, Copy)]
struct Segment<'a> {
    link: &'a Link,
    block: u64,
    index: usize,
    /// Rows of the mother code's LLRs.
    llrs: &'a [f32],
    /// Absent for the user's own LLRs.
    sent: Option<&'a [u64]>,
    decoded: &'a Decoded,
}

/// What one design made of a block's segments so far. A mask has one bit a lane.
#[derive(Clone, Default)]
struct Outcome {
    timings: Vec<FrameTiming>,
    errors: Errors,
    mismatched: u64,
    false_accepts: u64,
    /// Segment after segment.
    codewords: Vec<u64>,
}

impl Experiment {
    /// Sends its frames through `link`. Rows of given LLRs are then in sent order.
    pub fn over(mut self, link: Link) -> Result<Self, InputError> {
        assert_eq!(*link.code(), self.code, "the link is for another code");
        let forced = forced_bits(&link);
        if !forced.is_empty() && self.graphs.iter().any(|graph| graph.list().is_some()) {
            let Self { code, record, designs, counting, stop, .. } = self;
            self = Self::with_forced_bits(&code, &record.origin, designs, counting, &forced)?;
            self.stop = stop;
        }
        for group in self.groups.iter_mut().filter(|_| !link.is_plain()) {
            let conflict = || {
                let cause = "puts CRCs of its own into the information bits, so it cannot go with a \
                             5G code, a CRC over the payload or systematic encoding";
                let name = &self.designs[group.designs[0]].schedule.name;
                InputError::new(format!("the schedule `{name}`"), cause)
            };
            let branches = self.graphs[group.first_graph].crc_segments();
            group.link = Some(link.with_branch_crcs(branches).ok_or_else(conflict)?);
        }
        self.link = link.into();
        self.check_attempts_have_a_crc()?;
        self.prepare_lists();
        Ok(self)
    }

    /// The one that [`Experiment::over`] gave, or else the plain one.
    pub fn link(&self) -> &Link {
        self.link.get_or_init(|| Link::plain(&self.code))
    }

    /// How many LLRs a given frame has.
    pub fn sent_bits(&self) -> usize {
        self.link.get().map_or(self.code.n(), Link::sent_bits)
    }

    /// A design's link, unless its frames go straight to the decoder.
    pub(crate) fn link_of(&self, design: usize) -> Option<&Link> {
        self.groups[self.points[design].group].link.as_ref()
    }

    pub(crate) fn run_linked(
        &self,
        group: &Group,
        link: &Link,
        block: u64,
        received: Received<'_>,
        worker: &mut Worker,
    ) {
        let mut outcomes = vec![Outcome::default(); group.designs.len()];
        for index in 0..link.segments() {
            let (llrs, sent) = received.segment(link, index);
            let decoded = group.decoder.decode(Frames::Given(&llrs), &mut worker.workspace);
            let segment = Segment { link, block, index, llrs: &llrs, sent, decoded };
            let mut lists = ListWords::new();
            for (&design, outcome) in group.designs.iter().zip(&mut outcomes) {
                let measurement = &mut worker.measurements[design];
                self.add_segment(
                    design,
                    segment,
                    &mut lists,
                    &mut worker.retrying,
                    outcome,
                    measurement,
                );
            }
        }
        for (&design, outcome) in group.designs.iter().zip(&outcomes) {
            let word =
                |lane: usize| outcome.codewords.iter().map(|bits| bits >> lane & 1 == 1).collect();
            let bit_errors = outcome.errors.bit_errors.map(u64::from);
            let outcome = BlockOutcome {
                design,
                block,
                timings: &outcome.timings,
                failed: outcome.errors.failed(),
                mismatched: outcome.mismatched,
                false_accepts: outcome.false_accepts,
                bit_errors: bit_errors.iter().sum(),
                bit_error_squares: bit_errors.iter().map(|errors| errors * errors).sum(),
                given_words: matches!(received, Received::Given(_)).then_some(&word),
            };
            self.count_block(&outcome, &mut worker.measurements[design], worker.records.as_mut());
        }
    }

    fn add_segment(
        &self,
        design: usize,
        segment: Segment<'_>,
        lists: &mut ListWords,
        retrying: &mut Workspace,
        outcome: &mut Outcome,
        measurement: &mut Measurement,
    ) {
        let Segment { link, block, index, llrs, sent, decoded } = segment;
        let (graph, count) = (self.graph(design), llrs.len() / self.code.n());
        let lossless = decoded.verdicts(self.points[design].verdicts);
        let settled = lossy::settle(self, design, Frames::Given(llrs), lossless);
        let mut codewords = decoded.codewords().to_vec();
        for frame in settled.iter().flat_map(|it| &it.changed) {
            for (lanes, &bit) in codewords.iter_mut().zip(&frame.word) {
                *lanes = *lanes & !(1 << frame.lane) | u64::from(bit) << frame.lane;
            }
            let is_false = sent.is_some_and(|sent| frame.took_other_than(graph, sent));
            outcome.false_accepts |= u64::from(is_false) << frame.lane;
        }
        outcome.mismatched |= lossy::mismatched(settled.as_ref(), lossless);

        let verdicts = settled.as_ref().map_or(lossless, |settled| &settled.verdicts);
        let first = FirstPass { block, segment: index, llrs, verdicts };
        let attempts = self.finish_words(design, first, &mut codewords, lists, retrying);
        let mut timings = vec![FrameTiming::default(); count];
        if self.counting == Counting::CyclesAndErrors {
            let block = BlockOf { index: block, is_given: sent.is_none() };
            self.simulate(design, block, verdicts, measurement, &mut timings);
        }
        let Measurement { tally, counters, .. } = measurement;
        counters.attempts.add_needed(&attempts);
        if let Some((machine, block)) = self.attempt_block(design, verdicts, &attempts) {
            machine.run(block, tally, &mut timings, &mut counters.attempts);
        }
        if link.has_check() {
            let passing = link.check(index).passing(&codewords) << (BLOCK_FRAMES - count);
            counters.crc_passes += u64::from(passing.count_ones());
        }

        outcome.timings.resize(count, FrameTiming::default());
        for (sum, timing) in outcome.timings.iter_mut().zip(timings) {
            sum.cycles += timing.cycles;
            sum.main_nodes += timing.main_nodes;
        }
        if let Some(sent) = sent {
            outcome.errors.add(&link.errors(index, sent, &codewords));
            outcome.errors.truncate(count);
        }
        if link.has_check() {
            outcome.false_accepts = outcome.errors.undetected();
        }
        if sent.is_none() {
            outcome.codewords.extend(codewords);
        }
    }
}

impl<'a> Received<'a> {
    /// Rows of the mother code's LLRs, and the codewords that were sent.
    pub fn segment(self, link: &Link, index: usize) -> (Cow<'a, [f32]>, Option<&'a [u64]>) {
        match self {
            Self::Random { batch, count } => {
                (batch.llrs(index)[..count * link.code().n()].into(), Some(batch.codewords(index)))
            }
            Self::Given(llrs) => {
                let mut mother = Vec::new();
                link.recover(llrs, index, &mut mother);
                (mother.into(), None)
            }
        }
    }
}
