//! The line in front of the whole decoder, with its ports.

use std::collections::{BTreeMap, VecDeque};

use specsc_arch::Hardware;
use specsc_bind::internal::PortTiming;

use super::{Offer, Stream};
use crate::Cycle;
use crate::event::NEVER;
use crate::ports::{Durations, Ports, System};

/// Halvings in the search for the factor on decoding times.
const FITTING_STEPS: usize = 12;

pub(super) struct Decoder {
    pub timing: PortTiming,
    /// The mean cycles between two frames at its ports, when they never wait.
    pub interval: f64,
}

/// The frames that were let in, on their way to a slot.
struct Queue<'a, F> {
    system: System,
    /// The arrival and the decoding time of each from number `first` on; `None` once it has begun.
    unstarted: VecDeque<Option<Offer>>,
    first: usize,
    on_wait: &'a mut F,
}

impl Stream {
    /// Like [`Stream::at_clock`], for a decoder whose ports pass a frame every `interval` cycles.
    #[doc(hidden)]
    pub fn through_ports(
        model: &Hardware,
        clock_mhz: f64,
        n: usize,
        ports: Ports,
        interval: f64,
        durations: Durations<'_>,
    ) -> Option<Self> {
        model.streaming?;
        let factor =
            if ports.0.slots > 1 { fitting_factor(ports, durations, interval) } else { 1.0 };
        let (histogram, in_order) = scaled(durations, factor);
        let stream = Self::of_times(model, clock_mhz, n, &histogram, durations.seed)?;
        Some(Self { in_order, decoder: Some(Decoder { timing: ports.0, interval }), ..stream })
    }

    /// A frame waits in the line's buffer until the decoder and the bus can take it, and is dropped
    /// if it finds the buffer full. Returns the drops, but stops at one more than `allowed`.
    pub(super) fn run_ports(
        &self,
        timing: PortTiming,
        buffer_frames: u32,
        arrivals: usize,
        allowed: usize,
        on_wait: &mut impl FnMut(Cycle),
    ) -> usize {
        let mut queue =
            Queue { system: System::new(timing), unstarted: VecDeque::new(), first: 0, on_wait };
        // When each frame in the buffer leaves it.
        let mut buffered = VecDeque::<Cycle>::new();
        let (mut bus_free, mut dropped): (Cycle, usize) = (0, 0);
        for offer in self.offers().take(arrivals) {
            while queue.system.room() == NEVER {
                queue.step();
            }
            while buffered.front().is_some_and(|&until| until <= offer.arrived) {
                buffered.pop_front();
            }
            let taken = queue.system.room().max(bus_free).max(offer.arrived);
            if taken > offer.arrived && buffered.len() >= buffer_frames as usize {
                dropped += 1;
                if dropped > allowed {
                    break;
                }
                continue;
            }
            buffered.push_back(taken);
            // The decoder takes the beats as they cross the bus, and cannot finish before it does.
            bus_free = bus_free.max(offer.arrived).saturating_add(self.transfer);
            queue.unstarted.push_back(Some(offer));
            queue.system.enter(taken.max(bus_free.saturating_sub(timing.input_hold())));
            queue.take_starts();
        }
        while !queue.unstarted.is_empty() {
            queue.step();
        }
        dropped
    }
}

impl<F: FnMut(Cycle)> Queue<'_, F> {
    fn step(&mut self) {
        let decision = self.system.next_decision();
        assert!(decision != NEVER, "a frame inside the decoder always waits for some step");
        self.system.decide(decision);
        self.take_starts();
    }

    fn take_starts(&mut self) {
        while let Some(start) = self.system.starts.pop_front() {
            let offer =
                self.unstarted[start.frame - self.first].take().expect("a frame begins once");
            (self.on_wait)(start.at - offer.arrived);
            self.system.end(start.frame, start.at + offer.cycles);
        }
        while self.unstarted.front().is_some_and(Option::is_none) {
            self.unstarted.pop_front();
            self.first += 1;
        }
        self.system.passed.clear();
    }
}

fn scaled(durations: Durations<'_>, factor: f64) -> (BTreeMap<Cycle, u64>, Vec<Cycle>) {
    let scale = |&cycles: &Cycle| (cycles as f64 * factor).round() as Cycle;
    let mut histogram = BTreeMap::new();
    for (cycles, frames) in durations.histogram {
        *histogram.entry(scale(cycles)).or_default() += frames;
    }
    (histogram, durations.in_order.iter().map(scale).collect())
}

/// Frames in flight were timed in a core that is always full, and delay each other less or more
/// behind ports. This is the factor nearest to 1 at which they pass at the ports' own `interval`.
fn fitting_factor(ports: Ports, durations: Durations<'_>, interval: f64) -> f64 {
    let interval_at = |factor: f64| {
        let (histogram, in_order) = scaled(durations, factor);
        ports
            .full_pace(Durations { histogram: &histogram, in_order: &in_order, ..durations })
            .interval
    };
    let unscaled = interval_at(1.0);
    if unscaled == interval {
        return 1.0;
    }
    let (mut low, mut high) = if unscaled > interval { (0.0, 1.0) } else { (1.0, 2.0) };
    for _ in 0..FITTING_STEPS {
        let middle = (low + high) / 2.0;
        *(if interval_at(middle) > interval { &mut high } else { &mut low }) = middle;
    }
    low
}
