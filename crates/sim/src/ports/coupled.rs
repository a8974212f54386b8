//! The ports with an event engine for each core, for frames that delay each other.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use specsc_bind::internal::{Handover, PortTiming};

use super::passage::span_sum;
use super::{Pace, Passage, PortCounts, System};
use crate::Trace;
use crate::engine::{Engine, Frame};
use crate::event::NEVER;
use crate::program::Program;
use crate::trace::Recorder;

/// A block of frames on its way through the whole decoder.
#[derive(Clone, Copy)]
pub(crate) struct Coupled<'a> {
    pub program: &'a Program,
    pub timing: PortTiming,
    /// A word for each `CheckId`, and in it a bit for each frame.
    pub accepted: &'a [u64],
    pub frames: usize,
}

impl Coupled<'_> {
    /// The frames, in order, into an empty decoder.
    pub fn trace(self, pace: Pace) -> (Trace, Vec<Passage>) {
        let frames = self.frames;
        let (mut by_core, passages) = self.run(pace, &(0..frames).collect::<Vec<_>>(), frames);
        let of_frame =
            |frame: usize| std::mem::take(&mut by_core[frame % self.timing.cores].frames[frame]);
        (Trace { frames: (0..frames).map(of_frame).collect() }, passages)
    }

    /// Counts the frames in the steady state. Those before and after them are drawn from among
    /// them, so that no core keeps meeting the same ones.
    pub fn count(self, warm_up: usize, seed: u64, counts: &mut PortCounts) {
        let (frames, round) = (self.frames, self.timing.frames_at_once());
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut drawn =
            |count| (0..count).map(|_| random.random_range(0..frames)).collect::<Vec<_>>();
        // One round closes the span, and two more keep it company.
        let lanes = [drawn(warm_up), (0..frames).collect(), drawn(3 * round)].concat();

        let full = &self.run(Pace::Full, &lanes, 0).1[warm_up..];
        counts.frames += frames as u64;
        counts.span += span_sum(full, frames, round);
        counts.full_latency += u128::from(full[..frames].iter().map(Passage::latency).sum::<u64>());
        let unqueued = self.run(Pace::Unqueued, &lanes[..warm_up + frames + round], 0).1;
        for passage in &unqueued[warm_up..][..frames] {
            *counts.latency.entry(passage.latency()).or_default() += 1;
        }
    }

    /// Runs a frame for each of `lanes`, and has each core trace its own among the first `traced`.
    fn run(self, pace: Pace, lanes: &[usize], traced: usize) -> (Vec<Trace>, Vec<Passage>) {
        let engine =
            |_| Engine::new(self.program, self.accepted, Recorder::new(self.program, traced));
        let mut engines: Vec<_> = (0..self.timing.cores).map(engine).collect();
        let mut system = System::new(self.timing);
        // The end of a frame cannot start another any sooner, so the cores may run apart that long.
        let lookahead = match self.timing.handover {
            Handover::Streams(streams) => streams.store_beats + 1,
            Handover::Word | Handover::Pipeline { .. } => self.timing.input_beats + 1,
        };
        let mut reached = 0;
        while system.passed.len() < lanes.len() {
            system.admit(pace, lanes.len());
            while let Some(start) = system.starts.pop_front() {
                let (number, lane) = (start.frame, lanes[start.frame]);
                let frame = Frame { number, lane, counted: (number < traced).then_some(number) };
                engines[start.core].begin(start.slot, frame, start.at);
            }
            let decision = system.next_decision();
            if decision < reached {
                system.decide(decision);
                continue;
            }
            let next_event = engines.iter().map(Engine::next_event).min().unwrap_or(NEVER);
            reached = next_event.saturating_add(lookahead).min(decision.saturating_add(1));
            assert!(reached != NEVER, "a frame inside the decoder always waits for some event");
            for engine in &mut engines {
                while let Some(ended) = engine.next_end(reached) {
                    system.end(ended.frame.number, ended.at);
                }
            }
        }
        (engines.into_iter().map(|engine| engine.listener.finish()).collect(), system.passed)
    }
}
