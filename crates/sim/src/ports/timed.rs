//! The ports around frames whose decoding times are known.

use std::collections::BTreeMap;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;
use specsc_bind::internal::{Handover, PortTiming};

use super::passage::span_sum;
use super::{Pace, Passage, System};
use crate::Cycle;
use crate::event::NEVER;

/// The frames that stand for a run of any length: enough for a mean, and for the far tail.
const FEWEST_FRAMES: u64 = 1 << 12;
const MOST_FRAMES: u64 = 1 << 20;
/// Buffers fill slowly behind a port that is nearly fast enough.
const WARM_UP_FRAMES: usize = 512;
const WARM_UP_ROUNDS: usize = 8;

/// The decoding times of a run.
#[derive(Debug, Clone, Copy)]
pub struct Durations<'a> {
    /// How many frames took each number of cycles. It must have some.
    pub histogram: &'a BTreeMap<Cycle, u64>,
    /// The first frames' own, where their order matters. Empty for independent frames.
    pub in_order: &'a [Cycle],
    pub seed: u64,
}

impl Durations<'_> {
    fn mean(&self) -> f64 {
        let total =
            self.histogram.iter().map(|(&cycles, &frames)| u128::from(cycles) * u128::from(frames));
        total.sum::<u128>() as f64 / self.histogram.values().sum::<u64>() as f64
    }

    /// Times to go through again and again: about `wanted`, in the proportions of the histogram.
    fn deck(&self, wanted: u64) -> Vec<Cycle> {
        if !self.in_order.is_empty() {
            return self.in_order.repeat((FEWEST_FRAMES as usize).div_ceil(self.in_order.len()));
        }
        let frames: u64 = self.histogram.values().sum();
        let size = if self.histogram.len() == 1 { WARM_UP_FRAMES as u64 } else { wanted };
        let (mut deck, mut seen) = (Vec::new(), 0);
        for (&cycles, &count) in self.histogram {
            seen += u128::from(count);
            let reached = (seen * u128::from(size) + u128::from(frames / 2)) / u128::from(frames);
            deck.resize(reached as usize, cycles);
        }
        deck.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(self.seed));
        deck
    }
}

/// What a design's ports make of given decoding times.
#[derive(Debug, Clone, Copy)]
pub struct Ports(pub PortTiming);

/// The decoder at [`Pace::Full`].
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct FullPace {
    pub interval: f64,
    pub latency: f64,
}

impl Ports {
    /// Frames that take these cycles to decode, into an empty decoder.
    pub fn pass(self, pace: Pace, cycles: &[Cycle]) -> Vec<Passage> {
        let mut system = System::new(self.0);
        while system.passed.len() < cycles.len() {
            system.admit(pace, cycles.len());
            if let Some(start) = system.starts.pop_front() {
                system.end(start.frame, start.at + cycles[start.frame]);
                continue;
            }
            let decision = system.next_decision();
            assert!(decision != NEVER, "a frame inside the decoder always waits for some step");
            system.decide(decision);
        }
        system.passed
    }

    /// The steady state over one turn of a deck, and a round more.
    fn steady(self, pace: Pace, deck: &[Cycle]) -> Vec<Passage> {
        let round = self.0.frames_at_once();
        let warm_up = WARM_UP_FRAMES.max(WARM_UP_ROUNDS * round);
        let cycles = deck.iter().cycle().skip(deck.len() - warm_up % deck.len());
        let cycles: Vec<Cycle> = cycles.take(warm_up + deck.len() + round).copied().collect();
        self.pass(pace, &cycles).split_off(warm_up)
    }

    pub fn full_pace(self, durations: Durations<'_>) -> FullPace {
        let deck = durations.deck(FEWEST_FRAMES);
        let (passages, frames) = (self.steady(Pace::Full, &deck), deck.len() as f64);
        let round = self.0.frames_at_once();
        let interval = span_sum(&passages, deck.len(), round) as f64 / (round as f64 * frames);
        // Only the waiting is taken from the deck. The rest follows from the mean of all frames.
        let deck_mean = deck.iter().sum::<Cycle>() as f64 / frames;
        let waiting = interval - self.0.least_interval(deck_mean);
        let latency: Cycle = passages[..deck.len()].iter().map(Passage::latency).sum();
        FullPace {
            interval: self.0.least_interval(durations.mean())
                + if waiting * frames < 0.5 { 0.0 } else { waiting },
            latency: latency as f64 / frames,
        }
    }

    /// How many frames take each number of cycles from port to port, at [`Pace::Unqueued`].
    pub fn latencies(self, durations: Durations<'_>) -> BTreeMap<Cycle, u64> {
        if self.0.frames_at_once() == 1 {
            let (overhead, counts) = (self.overhead(), durations.histogram.iter());
            return counts.map(|(cycles, &frames)| (cycles + overhead, frames)).collect();
        }
        // Each frame counts equally often, so that the slowest is among them.
        let frames: u64 = durations.histogram.values().sum();
        let deck = durations.deck((frames * FEWEST_FRAMES.div_ceil(frames)).min(MOST_FRAMES));
        let mut histogram = BTreeMap::new();
        for passage in &self.steady(Pace::Unqueued, &deck)[..deck.len()] {
            *histogram.entry(passage.latency()).or_default() += 1;
        }
        histogram
    }

    /// The cycles of a lone frame from port to port, besides its decoding.
    pub fn overhead(self) -> Cycle {
        self.pass(Pace::Full, &[0])[0].latency()
    }

    /// The most cycles from port to port of a frame that takes at most `cycles` to decode, as long
    /// as no more frames are inside than the cores decode at once.
    pub fn latency_bound(self, cycles: Cycle) -> Cycle {
        let (timing, alone) = (self.0, cycles.saturating_add(self.overhead()));
        let Handover::Streams(streams) = timing.handover else { return alone };
        let other_slots = timing.slots as Cycle - 1;
        // The other slots may store their words first, and one may be starting as this one arrives.
        let for_store = other_slots * streams.store_beats;
        let for_load = if timing.split > 1 && other_slots > 0 {
            streams.load_cycles - timing.input_beats
        } else {
            0
        };
        // Each frame ahead may need the output port for longer than it needed the input port.
        let input = if timing.cores == 1 { streams.load_cycles } else { timing.input_hold() };
        let output = timing.output_hold().max(streams.read_period.div_ceil(timing.cores as u64));
        let for_output = (timing.frames_at_once() as Cycle - 1) * output.saturating_sub(input);
        alone.saturating_add(for_store + for_load + for_output)
    }
}
