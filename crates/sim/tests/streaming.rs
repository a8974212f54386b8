//! The input queue against queueing theory. At 1000 MHz a cycle is 1 ns, and with N = 1000 a line
//! of R Mb/s brings a frame every 10⁶/R cycles.

mod common;

use specsc_arch::Model;
use specsc_sim::{Fault, Stream, StreamResult, StreamedFrame, check_stream};

const N: usize = 1000;

fn model(streaming: &str, more: &str) -> Model {
    let llr = "llr: {channel_bits: 5, internal_bits: 6}";
    common::parse(&format!(
        "{{clock_mhz: 1000, {llr}, main: {{pes: 1}}, streaming: {{{streaming}}}, {more}}}"
    ))
}

fn stream(model: &Model, times: &[u64]) -> Stream {
    Stream::new(model, N, &times.iter().map(|&time| (time, 1)).collect(), 1).unwrap()
}

fn measure(streaming: &str, more: &str, times: &[u64]) -> StreamResult {
    let model = model(streaming, more);
    let stream = stream(&model, times);
    let frames: Vec<StreamedFrame> =
        stream.frames(model.streaming.unwrap().buffer_frames).take(2000).flatten().collect();
    assert_eq!(check_stream(&model, N, &frames), Ok(()));
    stream.measure()
}

fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value / expected - 1.0).abs() < tolerance, "{value} is not {expected}");
}

#[test]
fn a_worked_case_with_a_bus_and_one_place() {
    // A frame every 100 cycles, 20 on the bus and 250 to decode.
    let model = model("line_rate_mbps: 10000, bus_bits: 250, buffer_frames: 1", "");
    let frames: Vec<_> = stream(&model, &[250])
        .frames(1)
        .take(7)
        .map(|it| it.map(|it| (it.loaded, it.started)))
        .collect();
    assert_eq!(
        frames,
        [Some((20, 20)), Some((120, 270)), None, Some((320, 520)), None, None, Some((620, 770))]
    );
}

#[test]
fn steady_arrivals_wait_only_for_the_bus_and_overload_is_shed() {
    let easy = measure("line_rate_mbps: 1000, bus_bits: 50, buffer_frames: 0", "", &[800]);
    assert_eq!(
        (easy.dropped_share, easy.wait_max_ns, easy.buffer_needed, easy.sustained_mbps),
        (0.0, 100.0, Some(0), 1000.0)
    );

    let overloaded = measure("line_rate_mbps: 1000, buffer_frames: 3", "", &[1250]);
    assert_near(overloaded.dropped_share, 0.2, 1e-3);
    assert_near(overloaded.sustained_mbps, 800.0, 1e-3);
    assert_eq!(overloaded.buffer_needed, None);
}

#[test]
fn the_mean_wait_is_pollaczek_khinchines() {
    // λ·E[S²] / (2·(1 − ρ)), with S either 400 or 800.
    let result =
        measure("line_rate_mbps: 1000, buffer_frames: 1000, arrivals: poisson", "", &[400, 800]);
    assert_near(result.wait_mean_ns, 1e-3 * 400_000.0 / (2.0 * 0.4), 0.03);
    assert_near(result.load, 0.6, 1e-9);
}

#[test]
fn the_loss_without_a_buffer_is_erlangs() {
    // Two servers offered 1 Erlang lose (1/2) / (1 + 1 + 1/2), whatever the times' distribution.
    let result = measure(
        "line_rate_mbps: 1000, buffer_frames: 0, arrivals: poisson",
        "frames_in_flight: 2",
        &[500, 1500],
    );
    assert_near(result.dropped_share, 0.2, 0.02);
}

#[test]
fn the_needed_buffer_is_the_smallest_that_meets_the_target() {
    let with = |buffer: u32| {
        measure(
            &format!("line_rate_mbps: 1000, buffer_frames: {buffer}, arrivals: poisson"),
            "",
            &[800],
        )
    };
    // M/D/1 with one waiting place loses 1 − 1/(e^−ρ + ρ).
    assert_near(with(1).dropped_share, 1.0 - 1.0 / ((-0.8f64).exp() + 0.8), 0.02);
    let needed = with(1).buffer_needed.unwrap();
    assert!(with(needed).dropped_share <= 1e-3 && with(needed - 1).dropped_share > 1e-3);
}

#[test]
fn the_checker_catches_an_overfull_buffer_and_an_early_start() {
    let model = model("line_rate_mbps: 10000, bus_bits: 250, buffer_frames: 1", "");
    let too_many: Vec<StreamedFrame> = stream(&model, &[250]).frames(2).take(7).flatten().collect();
    assert!(matches!(check_stream(&model, N, &too_many), Err(Fault::DoubleBooked { at: 200, .. })));
    let early = StreamedFrame { arrived: 0, loaded: 20, started: 19, left: 269 };
    assert!(matches!(check_stream(&model, N, &[early]), Err(Fault::EarlyRead { .. })));
}
