//! A design's results from its input port to its output port.

use std::collections::BTreeMap;

use specsc_bind::BoundDesign;
use specsc_decoder::{BLOCK_FRAMES, Verdicts};
use specsc_sim::internal::{Durations, Ports};
use specsc_sim::{Cycle, FrameTiming, Machine, PortCounts, Stream};

use crate::link_record::Framing;
use crate::occupancy::busiest_cycles;
use crate::statistics::{far_tail, mean, percentile};
use crate::{DesignResult, Experiment, Measurement, PortLatency};

/// Frames in flight are run from port to port in the first so many blocks, and then in one of so many.
const FIRST_BLOCKS: u64 = 16;
const ONE_BLOCK_IN: u64 = 64;
/// The order of given frames is kept for a file of up to so many blocks.
const ORDERED_BLOCKS: u64 = 4096;

/// A design's steady state at its ports, in cycles a frame.
pub(crate) struct Steady {
    pub interval: f64,
    guaranteed_interval: f64,
    latency: PortLatency,
    ports: Ports,
    /// The cycles of given frames, if all are known.
    in_order: Vec<Cycle>,
    seed: u64,
}

/// Means for a frame at full pace, and how many frames take each number of cycles unqueued.
struct Passed {
    interval: f64,
    full_latency: f64,
    latencies: BTreeMap<Cycle, u64>,
    latency_bound: Cycle,
}

impl Passed {
    fn timed(ports: Ports, durations: Durations<'_>, most_cycles: Cycle) -> Self {
        let full = ports.full_pace(durations);
        Self {
            interval: full.interval,
            full_latency: full.latency,
            latencies: ports.latencies(durations),
            latency_bound: ports.latency_bound(most_cycles),
        }
    }

    /// All that is given is of words, and a frame has `segments` of them.
    fn counted(ports: Ports, counts: &PortCounts, most_cycles: Cycle, segments: u64) -> Self {
        let a_frame = |total: u128| segments as f64 * total as f64 / counts.frames as f64;
        let latencies = counts.latency.iter().map(|(cycles, &words)| (segments * cycles, words));
        Self {
            interval: a_frame(counts.span) / ports.0.frames_at_once() as f64,
            full_latency: a_frame(counts.full_latency),
            latencies: latencies.collect(),
            latency_bound: segments.saturating_mul(ports.latency_bound(most_cycles)),
        }
    }

    fn latency(&self, counted: &Measurement) -> PortLatency {
        let latencies = &self.latencies;
        let [min, p50, p99, max] = [0, 50, 99, 100].map(|percent| percentile(latencies, percent));
        // Frames that were run again add nothing to what is known of the tail.
        let [p99_9, p99_999] = [1000, 100_000]
            .map(|one_in| far_tail(&counted.cycles, one_in).and(far_tail(latencies, one_in)));
        let (mean, upper_bound, at_full_rate) =
            (mean(latencies).0, self.latency_bound, self.full_latency);
        PortLatency { mean, min, p50, p99, p99_9, p99_999, max, upper_bound, at_full_rate }
    }
}

impl Steady {
    /// Adds what is measured at the ports to a result that has its timing.
    pub fn add_to(&self, result: &mut DesignResult, counted: &Measurement, coded_bits: usize) {
        let Some(timing) = result.point.timing.as_mut() else { return };
        let clock_mhz = timing.clock_mhz;
        let durations =
            Durations { histogram: &counted.cycles, in_order: &self.in_order, seed: self.seed };
        let stream = Stream::through_ports(
            &result.hardware,
            clock_mhz,
            coded_bits,
            self.ports,
            self.interval,
            durations,
        );
        timing.streaming = stream.map(|stream| stream.measure());
        let mbps = |interval: f64| coded_bits as f64 * clock_mhz / interval;
        let gates = Some(timing.area_gates.total).filter(|&gates| gates > 0.0);
        result.port_mbps = Some(mbps(self.interval));
        result.port_mbps_per_kilogate = gates.map(|gates| 1000.0 * mbps(self.interval) / gates);
        result.port_interval_cycles = Some(self.interval);
        result.guaranteed_port_mbps = Some(mbps(self.guaranteed_interval));
        result.port_latency_ns = Some(self.latency.in_ns(clock_mhz));
        result.port_latency_cycles = Some(self.latency);
    }
}

impl Experiment {
    /// The machine of a design whose frames delay each other operation by operation. Frames of
    /// several attempts are instead taken with their cycles in a full core.
    fn coupled_machine(&self, design: usize) -> Option<&Machine> {
        let point = &self.points[design];
        let is_coupled = self.designs[design].model.frames_in_flight > 1 && point.retries.is_none();
        point.machine.as_ref().filter(|_| is_coupled)
    }

    /// Runs a block from port to port, if its design needs that and the block is in the sample.
    pub(crate) fn count_ports(
        &self,
        design: usize,
        block: BlockOf,
        frames: usize,
        verdicts: &Verdicts,
        measurement: &mut Measurement,
    ) {
        let is_sampled = block.is_given
            || block.index < FIRST_BLOCKS
            || block.index.is_multiple_of(ONE_BLOCK_IN);
        if let Some(machine) =
            self.coupled_machine(design).filter(|machine| is_sampled && !machine.is_static())
        {
            machine.count_ports(verdicts, frames, block.index, &mut measurement.counters.ports);
        }
    }

    /// Keeps the order of given frames, since slow ones may come in bursts.
    pub(crate) fn keep_order(
        &self,
        design: usize,
        block: u64,
        timings: &[FrameTiming],
        measurement: &mut Measurement,
    ) {
        if block < ORDERED_BLOCKS && !self.is_timed_alike(design) {
            let cycles = timings.iter().map(|timing| timing.cycles).collect();
            measurement.counters.cycles_in_order.insert(block, cycles);
        }
    }

    fn is_timed_alike(&self, design: usize) -> bool {
        let point = &self.points[design];
        point.retries.is_none() && point.machine.as_ref().is_some_and(Machine::is_static)
    }

    /// `None` if no frame was counted.
    pub(crate) fn steady_state(
        &self,
        design: usize,
        bound: &BoundDesign<'_>,
        counted: &Measurement,
        seed: u64,
    ) -> Option<Steady> {
        counted.cycles.first_key_value()?;
        let Framing { segments, most_cycles, .. } = self.framing(design);
        let (segments, of_words) = (segments as u64, Ports(bound.port_timing()));
        let ports = Ports(of_words.0.of_words(segments));
        let mut in_order: Vec<Cycle> =
            counted.counters.cycles_in_order.values().flatten().copied().collect();
        if in_order.len() as u64 != counted.frames {
            in_order.clear();
        }
        let durations = Durations { histogram: &counted.cycles, in_order: &in_order, seed };

        let (machine, mut counts) = (self.coupled_machine(design), counted.counters.ports.clone());
        if let Some(machine) = machine.filter(|machine| machine.is_static()) {
            machine.count_ports(&Verdicts::default(), BLOCK_FRAMES, 0, &mut counts);
        }
        let passed = match counts.is_empty() {
            true => Passed::timed(ports, durations, segments.saturating_mul(most_cycles)),
            false => Passed::counted(of_words, &counts, most_cycles, segments),
        };
        // A sample has its error, but no decoder is quicker than its units or its ports.
        let busiest = busiest_cycles(bound, &counted.tally) / counted.frames as f64;
        let interval = passed.interval.max(busiest).max(ports.0.least_interval(0.0));
        let guaranteed_interval = match machine {
            Some(machine) if machine.is_static() => interval,
            _ => {
                let slowest = machine.map_or(most_cycles, Machine::sustained_bound);
                let histogram = &BTreeMap::from([(segments.saturating_mul(slowest), 1)]);
                ports.full_pace(Durations { histogram, in_order: &[], seed }).interval.max(interval)
            }
        };
        Some(Steady {
            interval,
            guaranteed_interval,
            latency: passed.latency(counted),
            ports,
            in_order,
            seed,
        })
    }
}

/// A block's place in its run.
#[derive(Clone, Copy)]
pub(crate) struct BlockOf {
    pub index: u64,
    /// Whether its LLRs are the user's own.
    pub is_given: bool,
}
