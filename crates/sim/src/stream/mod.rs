//! Frames arriving at a line rate, through a bus, into a finite buffer.

mod buffer;
mod through_ports;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};
use specsc_arch::{Arrivals, Hardware, Layout, Model, Streaming};
use specsc_bind::Widths;

use crate::Cycle;
use buffer::LEAST_SIMULATED;
use through_ports::Decoder;

/// Enough arrivals to see this many drops at the target loss.
const DROPS_AT_TARGET: f64 = 100.0;
const FEWEST_ARRIVALS: usize = 200_000;

/// A decoder fed from a line. Decoding times are drawn, independently, from the measured ones.
///
/// [`Stream::new`] and [`Stream::at_clock`] know only those times, and leave out the ports. The
/// `streaming` of a result has them.
pub struct Stream {
    line: Streaming,
    seed: u64,
    cycle_ns: f64,
    /// Mean cycles between arrivals.
    arrival_gap: f64,
    /// Cycles on the input bus.
    transfer: Cycle,
    servers: usize,
    /// Times for which a frame keeps its server, each with the number of frames up to it.
    service: Vec<(Cycle, u64)>,
    mean_service: f64,
    /// If not empty, the times come in this order, again and again.
    in_order: Vec<Cycle>,
    decoder: Option<Decoder>,
}

#[derive(Clone, Copy)]
struct Offer {
    arrived: Cycle,
    /// Its decoding time.
    cycles: Cycle,
}

/// A frame that was not dropped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StreamedFrame {
    pub arrived: Cycle,
    /// When its last LLR crossed the bus.
    pub loaded: Cycle,
    pub started: Cycle,
    /// When it made room for another frame.
    pub left: Cycle,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct StreamResult {
    pub arrivals: u64,
    /// The line rate over what the decoder with its ports or the bus, whichever is slower, could take.
    pub load: f64,
    /// Coded bits.
    pub sustained_mbps: f64,
    pub dropped_share: f64,
    /// From a frame's arrival until its decoding starts, the bus and loading included.
    pub wait_mean_ns: f64,
    pub wait_p99_ns: f64,
    pub wait_max_ns: f64,
    /// The smallest buffer that meets `target_loss`; `None` if no buffer does.
    pub buffer_needed: Option<u32>,
}

impl Stream {
    /// `None` unless the model has `streaming`. `cycles` counts the frames that took each time.
    pub fn new(model: &Model, n: usize, cycles: &BTreeMap<Cycle, u64>, seed: u64) -> Option<Self> {
        let hardware = Hardware::from(model.clone());
        Self::at_clock(&hardware, hardware.stated_clock_mhz(true)?, n, cycles, seed)
    }

    /// Like [`Stream::new`], for a decoder that runs at `clock_mhz`.
    pub fn at_clock(
        model: &Hardware,
        clock_mhz: f64,
        n: usize,
        cycles: &BTreeMap<Cycle, u64>,
        seed: u64,
    ) -> Option<Self> {
        // An unrolled pipeline takes the next frame after its interval, whatever its latency.
        let interval = BTreeMap::from([(model.main.initiation_interval.unwrap_or(1).into(), 1)]);
        let times = if model.main.layout == Layout::Unrolled { &interval } else { cycles };
        Self::of_times(model, clock_mhz, n, times, seed)
    }

    fn of_times(
        model: &Hardware,
        clock_mhz: f64,
        n: usize,
        times: &BTreeMap<Cycle, u64>,
        seed: u64,
    ) -> Option<Self> {
        let line = model.streaming?;
        let llr_bits = Widths::of(model.llr).channel;
        let mut frames = 0;
        let running_count = |(&time, &count): (&Cycle, &u64)| {
            frames += count;
            (time, frames)
        };
        let service = times.iter().map(running_count).collect();
        (frames > 0).then(|| Self {
            line,
            seed,
            cycle_ns: 1000.0 / clock_mhz,
            arrival_gap: n as f64 * clock_mhz / line.line_rate_mbps,
            transfer: line.bus_bits.map_or(0, |bus| (n as u64 * llr_bits).div_ceil(bus.into())),
            servers: (model.frames_in_flight * model.cores()) as usize,
            service,
            mean_service: times
                .iter()
                .map(|(&time, &count)| time as f64 * count as f64)
                .sum::<f64>()
                / frames as f64,
            in_order: Vec::new(),
            decoder: None,
        })
    }

    /// Every arrival has a time, dropped or not, so that every buffer size sees the same frames.
    fn offers(&self) -> impl Iterator<Item = Offer> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(self.seed);
        let (mut poisson_clock, mut in_order) = (0.0, self.in_order.iter().cycle());
        let measured = self.service.last().map_or(1, |&(_, frames)| frames);
        (0u64..).map(move |index| {
            let arrived = match self.line.arrivals {
                Arrivals::Periodic => (index as f64 * self.arrival_gap) as Cycle,
                Arrivals::Poisson => {
                    poisson_clock -= self.arrival_gap * libm::log(1.0 - random.random::<f64>());
                    poisson_clock as Cycle
                }
            };
            let cycles = in_order.next().copied().unwrap_or_else(|| {
                let rank = random.random_range(0..measured);
                self.service[self.service.partition_point(|&(_, frames)| frames <= rank)].0
            });
            Offer { arrived, cycles }
        })
    }

    /// Each arrival in turn, without end: what became of it, or `None` if it was dropped.
    pub fn frames(&self, buffer_frames: u32) -> impl Iterator<Item = Option<StreamedFrame>> {
        let mut servers: BinaryHeap<Reverse<Cycle>> = vec![Reverse(0); self.servers].into();
        let mut inside = BinaryHeap::<Reverse<Cycle>>::new();
        let mut bus_free: Cycle = 0;
        self.offers().map(move |Offer { arrived, cycles: time }| {
            while inside.peek().is_some_and(|&Reverse(left)| left <= arrived) {
                inside.pop();
            }
            if inside.len() >= buffer_frames as usize + self.servers {
                return None;
            }
            bus_free = bus_free.max(arrived).saturating_add(self.transfer);
            let mut server = servers.peek_mut()?;
            let started = server.0.max(bus_free);
            server.0 = started.saturating_add(time);
            inside.push(*server);
            Some(StreamedFrame { arrived, loaded: bus_free, started, left: server.0 })
        })
    }

    pub fn measure(&self) -> StreamResult {
        let (arrivals, mut waits) = (self.arrivals(), BTreeMap::<Cycle, u64>::new());
        let count_wait = &mut |wait| *waits.entry(wait).or_default() += 1;
        self.run(self.line.buffer_frames, arrivals, arrivals, count_wait);
        let served: u64 = waits.values().sum();
        let mut reached = 0;
        let p99 = waits.iter().find(|&(_, count)| {
            reached += count;
            reached * 100 >= served * 99
        });
        let in_ns = |wait: Option<(&Cycle, &u64)>| {
            wait.map_or(0.0, |(&cycles, _)| cycles as f64 * self.cycle_ns)
        };
        let total_wait: f64 = waits.iter().map(|(&wait, &count)| wait as f64 * count as f64).sum();
        let load = self.load();
        // A buffer still filling at the end would otherwise pass for throughput.
        let served_share = (served as f64 / arrivals as f64).min(1.0 / load);
        StreamResult {
            arrivals: arrivals as u64,
            load,
            sustained_mbps: self.line.line_rate_mbps * served_share,
            dropped_share: 1.0 - served_share,
            wait_mean_ns: total_wait / served as f64 * self.cycle_ns,
            wait_p99_ns: in_ns(p99),
            wait_max_ns: in_ns(waits.last_key_value()),
            buffer_needed: self.buffer_needed(),
        }
    }

    fn arrivals(&self) -> usize {
        let for_target = DROPS_AT_TARGET / self.line.target_loss.max(LEAST_SIMULATED);
        FEWEST_ARRIVALS.max(for_target as usize).max(self.in_order.len())
    }

    /// The cycles between frames that take `cycles` to decode, if none waited for another.
    fn least_interval(&self, cycles: f64) -> f64 {
        let own = match &self.decoder {
            Some(decoder) => decoder.timing.least_interval(cycles),
            None => cycles / self.servers as f64,
        };
        own.max(self.transfer as f64)
    }

    fn load(&self) -> f64 {
        let interval = match &self.decoder {
            Some(decoder) => decoder.interval.max(self.transfer as f64),
            None => self.least_interval(self.mean_service),
        };
        interval / self.arrival_gap
    }

    /// Tells each served frame's wait, and returns the drops. It stops at one more than `allowed`.
    fn run(
        &self,
        buffer_frames: u32,
        arrivals: usize,
        allowed: usize,
        on_wait: &mut impl FnMut(Cycle),
    ) -> usize {
        if let Some(decoder) = &self.decoder {
            return self.run_ports(decoder.timing, buffer_frames, arrivals, allowed, on_wait);
        }
        let frames = self.frames(buffer_frames).take(arrivals);
        let waits = frames.map(|frame| frame.map(|frame| on_wait(frame.started - frame.arrived)));
        waits.filter(Option::is_none).take(allowed + 1).count()
    }
}
