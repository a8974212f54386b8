//! From counts to results.

use specsc_arch::{Hardware, Verify};
use specsc_bind::BoundDesign;
use specsc_compiler::Graph;
use specsc_compiler::internal::CheckType;
use specsc_cost::{Activity, Estimate, units_in_use};
use specsc_sim::{CheckCounts, Machine};

use crate::design_result::Priced;
use crate::link_record::Framing;
use crate::occupancy::{all_pes, busiest_cycles};
use crate::port_result::Steady;
use crate::statistics::{bit_error_rate, far_tail, mean, percentile, proportion};
use crate::{
    CheckResult, Counting, CycleCauses, Cycles, Design, DesignResult, Experiment, Hooks, Latency,
    MainNodes, Measurement, Noise, NoiseKind, PerUnit, PointResult, Provenance, SpeculativeUse,
    Speedup, Success, Throughput, Timing,
};

impl Experiment {
    /// Measures `frames` random frames, and gives one result for each design.
    pub fn evaluate(&self, noise: Noise, frames: u64) -> Vec<DesignResult> {
        let measurements =
            self.measure(noise, 0..frames, &mut Hooks::default()).expect("only a hook can fail");
        self.summarize(Some(noise), &measurements)
    }

    /// One result for each design's measurement. `noise` is `None` for the user's own LLRs.
    pub fn summarize(
        &self,
        noise: Option<Noise>,
        measurements: &[Measurement],
    ) -> Vec<DesignResult> {
        let mut latest: Option<(&Hardware, [Option<f64>; 2])> = None;
        let result = |(design, measurement): (usize, &Measurement)| {
            let mut result = self.result(design, noise, measurement);
            let machine = self.points[design].machine.as_ref();
            let Some(machine) = machine.filter(|_| self.counting == Counting::CyclesAndErrors)
            else {
                return result;
            };
            let bound = self.bound(design);
            // A model's designs are adjacent, and share their baselines.
            let known = latest.filter(|(earlier, _)| *earlier == bound.hardware);
            let work_out = || (bound.hardware, self.baseline_cycles(bound.hardware));
            let baselines = latest.insert(known.unwrap_or_else(work_out)).1;
            let priced = Priced::new(&bound, &units_in_use(&bound, &measurement.tally));
            let clock_mhz = priced.clock_mhz();
            let (framing, seed) = (self.framing(design), noise.map_or(0, |noise| noise.seed));
            let steady = self.steady_state(design, &bound, measurement, seed);
            let timing =
                timing(&bound, &priced, machine, measurement, framing, baselines, steady.as_ref());
            let tail = [1000, 100_000].map(|one_in| far_tail(&measurement.cycles, one_in));
            [result.cycles_p99_9, result.cycles_p99_999] = tail;
            [result.latency_ns_p99_9, result.latency_ns_p99_999] =
                tail.map(|cycles| Some(cycles? as f64 * 1000.0 / clock_mhz));
            result.timing = Some(timing);
            if let Some(steady) = steady {
                steady.add_to(&mut result, measurement, framing.segments * self.code.n());
            }
            priced.add_to(&mut result);
            result
        };
        measurements.iter().enumerate().map(result).collect()
    }

    /// [`Experiment::evaluate`], with the fields that version 0.1 had.
    pub fn run(&self, noise: Noise, frames: u64) -> Vec<PointResult> {
        self.evaluate(noise, frames).into_iter().map(|result| result.point).collect()
    }

    /// [`Experiment::summarize`], with the fields that version 0.1 had.
    pub fn results(&self, noise: Option<Noise>, measurements: &[Measurement]) -> Vec<PointResult> {
        self.summarize(noise, measurements).into_iter().map(|result| result.point).collect()
    }

    /// All but its timing.
    fn result(&self, design: usize, noise: Option<Noise>, counted: &Measurement) -> DesignResult {
        let Design { model, schedule } = &self.designs[design];
        let payload_bits = self.framing(design).payload_bits;
        let point = PointResult {
            model: model.name.clone(),
            schedule: schedule.name.clone(),
            ebn0_db: noise.map(|it| it.ebn0_db),
            frames: counted.frames,
            payload_bits,
            frame_errors: noise.map(|_| counted.frame_errors),
            bit_errors: noise.map(|_| u64::try_from(counted.bit_errors).unwrap_or(u64::MAX)),
            fer: noise.map(|_| proportion(counted.frame_errors, counted.frames)),
            ber: noise.map(|_| {
                bit_error_rate(
                    counted.bit_errors,
                    counted.bit_error_squares,
                    counted.frames,
                    payload_bits,
                )
            }),
            mismatched_frames: counted.mismatched_frames,
            false_accepts: noise.map(|_| counted.false_accepts),
            lossless: schedule.test() != Some(Verify::Crc),
            buildable: schedule.test() != Some(Verify::Ideal),
            timing: None,
            provenance: Provenance {
                version: env!("CARGO_PKG_VERSION").into(),
                seed: noise.map(|it| it.seed),
                code: self.record.clone(),
                model: (**model).clone(),
                schedule: (**schedule).clone(),
            },
        };
        let (hardware, algorithm) = (model.hardware().clone(), schedule.algorithm().clone());
        let noise = noise.and(Some(self.noise_kind)).filter(|&kind| kind != NoiseKind::Gaussian);
        let result = DesignResult { hardware, algorithm, noise, ..point.into() };
        self.with_attempt_result(design, counted, self.with_link(design, counted, result))
    }
}

/// A share that is 0, not NaN, of nothing.
fn share(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}

fn timing(
    bound: &BoundDesign<'_>,
    priced: &Priced<'_>,
    machine: &Machine,
    counted: &Measurement,
    Framing { payload_bits, segments, most_cycles }: Framing,
    baselines: [Option<f64>; 2],
    steady: Option<&Steady>,
) -> Timing {
    let (graph, clock_mhz) = (bound.graph, priced.clock_mhz());
    let (tally, n) = (&counted.tally, graph.tree().code().n());
    let a_frame = |total: u128| share(total as f64, counted.frames as f64);
    let upper_bound = segments as u64 * most_cycles;
    let (cycles, coded_bits) = (cycles(counted, upper_bound), segments * n);
    let (words, words_a_frame) = (counted.frames * segments as u64, segments as f64);
    let in_ns = |cycles: f64| cycles * 1000.0 / clock_mhz;
    // A decoder whose every operation is fused still takes a cycle for each frame.
    let at_least_one = |cycles: f64| if cycles > 0.0 { cycles } else { 1.0 };
    let units = units_in_use(bound, tally);
    let pes = all_pes(bound, &units);
    let mut word_interval = machine.interval(cycles.mean / words_a_frame);
    if bound.control.frames_in_flight > 1 {
        // The ports' pauses can happen to set frames in a better step than the core finds alone.
        let at_ports = steady.map_or(f64::INFINITY, |steady| steady.interval / words_a_frame);
        word_interval =
            word_interval.min(at_ports).max(share(busiest_cycles(bound, tally), words as f64));
    }
    let interval_cycles = words_a_frame * at_least_one(word_interval);
    let frames_a_microsecond = clock_mhz / interval_cycles;
    let activity = Activity::new(tally, words, word_interval, clock_mhz);
    let estimate = Estimate::of_units(bound, &priced.units, activity);

    let checks = checks(graph, counted);
    let total_of = |is_wanted: fn(&CheckType) -> bool| {
        let mut total = CheckCounts::default();
        let all = graph.check_types().iter().zip(&tally.checks);
        all.filter(|(check, _)| is_wanted(check)).for_each(|(_, counts)| total.add(counts, 1));
        total
    };
    let verify = total_of(|check| matches!(check, CheckType::Verify(_)));
    let syndrome = total_of(|check| *check == CheckType::Syndrome);
    let parity = total_of(|check| *check == CheckType::Parity);
    let jobs = |count: fn(CheckCounts) -> u64| {
        a_frame(u128::from(count(verify)) + u128::from(count(parity)))
    };
    let [
        useful,
        dropped,
        pipeline_fill,
        waiting_for_candidate,
        verifying,
        control,
        waiting_for_port,
        other_frames,
    ] = tally.cycles_by_cause.map(a_frame);
    let [over_sc, over_fast_ssc] = baselines.map(|baseline| {
        baseline.map(|it| at_least_one(it * words_a_frame) / at_least_one(cycles.mean))
    });
    Timing {
        main_nodes: MainNodes {
            mean: a_frame(tally.main_nodes),
            tree: segments * graph.tree().nodes().len(),
        },
        interval_cycles,
        clock_mhz,
        latency_ns: Latency {
            mean: in_ns(cycles.mean),
            min: in_ns(cycles.min as f64),
            p50: in_ns(cycles.p50 as f64),
            p99: in_ns(cycles.p99 as f64),
            max: in_ns(cycles.max as f64),
            upper_bound: in_ns(cycles.upper_bound as f64),
        },
        cycles,
        throughput_mbps: Throughput {
            coded: coded_bits as f64 * frames_a_microsecond,
            info: payload_bits as f64 * frames_a_microsecond,
        },
        speedup: Speedup { over_sc, over_fast_ssc },
        pes,
        utilization: PerUnit {
            main: share(a_frame(tally.main_work), pes.main as f64 * interval_cycles),
            speculative: share(
                a_frame(tally.speculative_work),
                pes.speculative as f64 * interval_cycles,
            ),
        },
        wasted_work: PerUnit {
            main: share(tally.main_work_dropped as f64, tally.main_work as f64),
            speculative: share(tally.speculative_work_wasted as f64, tally.speculative_work as f64),
        },
        speculative_units: SpeculativeUse {
            mean_in_use: a_frame(tally.unit_cycles) / interval_cycles,
            peak_in_use: tally.peak_units.iter().sum(),
            jobs: jobs(|it| it.taken + it.unused + it.rejected + it.cancelled),
            skipped_jobs: jobs(|it| it.skipped),
            port_wait_cycles: a_frame(tally.unit_port_wait_cycles),
        },
        success: Success {
            speculation: verify.success_rate(),
            syndrome: syndrome.success_rate(),
            parity: parity.success_rate(),
        },
        cycles_by_cause: CycleCauses {
            useful,
            dropped,
            pipeline_fill,
            waiting_for_candidate,
            verifying,
            control,
            waiting_for_port,
            other_frames,
        },
        cycles_by_level: tally.cycles_by_level.iter().copied().map(a_frame).collect(),
        mbps_per_kilogate: share(
            coded_bits as f64 * frames_a_microsecond,
            estimate.area_gates.total / 1000.0,
        ),
        memory_bits: estimate.memory_bits,
        area_gates: estimate.area_gates,
        energy_pj_per_bit: estimate.energy_pj_per_bit
            * ((segments * graph.payload_bits()) as f64 / payload_bits as f64),
        streaming: None,
        checks,
    }
}

fn cycles(counted: &Measurement, upper_bound: u64) -> Cycles {
    let (mean, mean_ci95) = mean(&counted.cycles);
    let [min, p50, p99, max] = [0, 50, 99, 100].map(|percent| percentile(&counted.cycles, percent));
    let histogram = counted.cycles.iter().map(|(&cycles, &frames)| (cycles, frames)).collect();
    Cycles { mean, mean_ci95, min, p50, p99, max, upper_bound, histogram }
}

fn checks(graph: &Graph, counted: &Measurement) -> Vec<CheckResult> {
    let all = (0..).zip(graph.checks()).zip(&counted.tally.checks).zip(&counted.would_accept);
    let results = all.filter(|(((_, check), _), _)| check.within.is_none()).map(
        |(((id, check), &counts), &would_accept)| {
            let node = graph.tree()[check.node];
            CheckResult {
                check: graph.check_type(id).name().into(),
                node: node.id,
                n: node.size(),
                k: node.info,
                counts,
                would_accept,
            }
        },
    );
    let mut results: Vec<CheckResult> = results.collect();
    results.sort_by_key(|result| result.node);
    results
}
