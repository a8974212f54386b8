//! The decoder from port to port, in its steady state.

use specsc_explore::{DesignResult, Hooks, Measurement, Timing};

use crate::draw::{Dice, Drawn};

const ROUNDING: f64 = 1.0 + 1e-9;
/// A REP and an SPC of 16 bits, which 16 PEs decode in 4 cycles.
const MASK: &str = "00000000000000010111111111111111";
const SIXTEEN: &str = "clock_mhz: 100, main: {pes: 16, fused: [combine]}";

fn timing(result: &DesignResult) -> &Timing {
    result.timing.as_ref().unwrap()
}

fn small(keys: &str) -> DesignResult {
    let drawn = Drawn::of(32, 16, &format!("{SIXTEEN}, {keys}"), Drawn::FAST_SSC);
    Drawn { mask: MASK.into(), ..drawn }.result(64).unwrap()
}

#[test]
fn a_unit_that_is_full_gains_nothing_from_more_frames() {
    for (frames_in_flight, frames) in [(1, 64), (64, 64), (8, 1), (64, 1000)] {
        let model = format!("main: {{pes: 4}}, frames_in_flight: {frames_in_flight}");
        let result = Drawn::of(64, 63, &model, Drawn::FAST_SSC).result(frames).unwrap();
        // The code is one SPC leaf of 8 beats.
        assert_eq!((timing(&result).interval_cycles, timing(&result).utilization.main), (8.0, 1.0));
        // Loading takes 16 cycles, and one slot is idle for those and one more.
        assert_eq!(
            result.port_interval_cycles,
            Some(if frames_in_flight == 1 { 25.0 } else { 16.0 })
        );
    }
}

#[test]
fn a_lone_frame_is_loaded_decoded_and_sent() {
    let latency = |keys| small(keys).port_latency_cycles.unwrap();
    // Two beats in, and 4 cycles to decode.
    assert_eq!((latency("").mean, latency("").upper_bound), (6.0, 6));
    // Two beats in and a pause of 2; 4 to decode; two rows stored, through two registers; four
    // slices read, and 9 stages to the port.
    assert_eq!(latency("ports: {}").mean, 4.0 + 4.0 + 4.0 + 13.0);
    // Two slices of 16 bits, through a packer of one more layer.
    assert_eq!(latency("ports: {bits_per_beat: 32}").mean, 4.0 + 4.0 + 4.0 + 12.0);
    assert_eq!(small("ports: {}").port_latency_ns.unwrap().upper_bound, 250.0);
}

#[test]
fn cores_multiply_the_rate_until_a_port_is_full() {
    let with = |cores: u32, ports: &str| {
        let model = format!("clock_mhz: 100, main: {{pes: 4}}, cores: {cores}, ports: {{{ports}}}");
        Drawn::of(64, 32, &model, "leaves: []").result(64).unwrap()
    };
    let interval = |cores, ports| with(cores, ports).port_interval_cycles.unwrap();
    let (one, four) = (with(1, ""), with(4, ""));
    // A slot takes a frame's cycles, 16 to store its word, and one to start again.
    let in_a_core = timing(&one).cycles.mean + 17.0;
    assert_eq!((interval(1, ""), interval(4, "")), (in_a_core, in_a_core / 4.0));
    assert_eq!(timing(&four).pes.main, 16);
    assert_eq!(timing(&four).utilization, timing(&one).utilization);
    assert_eq!(four.port_latency_cycles.unwrap().mean, one.port_latency_cycles.unwrap().mean);
    // The input takes 16 beats of 4 LLRs, unless the ports are as wide as the frame.
    assert_eq!(interval(32, ""), 16.0);
    assert_eq!(interval(32, "llrs_per_beat: 64, bits_per_beat: 64"), in_a_core / 32.0);
}

#[test]
fn the_guaranteed_rate_is_that_of_frames_which_no_check_helps() {
    for keys in ["", "frames_in_flight: 2", "cores: 2"] {
        let model = format!("{SIXTEEN}, ports: {{bits_per_beat: 16}}, {keys}");
        let at = |ebn0_db| {
            let mut drawn = Drawn::of(
                256,
                128,
                &model,
                &format!("{}, exits: {{syndrome: all}}", Drawn::FAST_SSC),
            );
            drawn.noise.ebn0_db = ebn0_db;
            drawn.result(256).unwrap()
        };
        let (clean, noisy) = (at(5.0), at(-20.0));
        let guaranteed = clean.guaranteed_port_mbps.unwrap();
        assert_eq!(noisy.guaranteed_port_mbps, Some(guaranteed), "{keys}");
        assert!(clean.port_mbps.unwrap() > 1.5 * guaranteed, "{keys}");
        assert!((1.0..1.25).contains(&(noisy.port_mbps.unwrap() / guaranteed)), "{keys}");
    }
}

#[test]
fn nothing_is_more_than_full_and_no_frame_passes_a_bound() {
    for seed in 0..500 {
        let drawn = Dice::new(seed).design();
        let Some(result) = drawn.result([1, 5, 64, 100][seed as usize % 4]) else { continue };
        let (timing, latency) = (timing(&result), result.port_latency_cycles.unwrap());
        let port_mbps = result.port_mbps.unwrap();
        for (what, lesser, greater) in [
            ("main utilization", timing.utilization.main, 1.0),
            ("speculative utilization", timing.utilization.speculative, 1.0),
            ("rate", port_mbps, timing.throughput_mbps.coded),
            ("guaranteed rate", result.guaranteed_port_mbps.unwrap(), port_mbps),
            ("cycles", timing.cycles.max as f64, timing.cycles.upper_bound as f64),
            ("port latency", latency.max as f64, latency.upper_bound as f64),
        ] {
            assert!(lesser <= greater * ROUNDING, "{what}: {lesser} > {greater} for {drawn:#?}");
        }
    }
}

#[test]
fn the_interval_does_not_depend_on_the_number_of_frames() {
    let mut tried = 0;
    for seed in 0..200 {
        let drawn = Dice::new(seed).design();
        if !drawn.model.contains("frames_in_flight") {
            continue;
        }
        let (Some(few), Some(many)) = (drawn.result(64), drawn.result(640)) else { continue };
        // Four standard errors of the mean of 64 frames, and a little for a pattern that repeats.
        let cycles = &timing(&many).cycles;
        let of_many = (cycles.mean_ci95.high - cycles.mean) / 1.96;
        let allowed = 0.01 + 4.0 * of_many * 10f64.sqrt() / cycles.mean.max(1.0);
        let intervals = |result: &DesignResult| {
            [timing(result).interval_cycles, result.port_interval_cycles.unwrap()]
        };
        for (few, many) in intervals(&few).into_iter().zip(intervals(&many)) {
            assert!((few / many - 1.0).abs() <= allowed, "{few} or {many} for {drawn:#?}");
        }
        tried += 1;
    }
    assert!(tried > 40, "only {tried} designs had several frames in flight");
}

#[test]
fn the_parts_of_a_run_add_up_to_the_whole() {
    let model = format!("{SIXTEEN}, ports: {{}}, frames_in_flight: 3, cores: 2");
    let drawn = Drawn::of(64, 32, &model, "leaves: [R0, R1], exits: {early: all}");
    let experiment = drawn.experiment().unwrap();
    let measure =
        |frames| experiment.measure(drawn.noise, frames, &mut Hooks::default()).unwrap().remove(0);
    let mut sum = Measurement::default();
    [1280..4150, 0..192, 192..1280].into_iter().for_each(|frames| sum.add(&measure(frames)));
    assert_eq!(sum, measure(0..4150));
    // The first 16 blocks, and the 54 frames of block 64.
    assert_eq!(sum.counters.ports.frames, 16 * 64 + 54);
}
