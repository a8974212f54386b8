//! A line in front of the whole decoder.

use specsc_sim::StreamResult;

use crate::draw::{Dice, Drawn};

/// Plain SC on 16 bits with 8 PEs takes 30 cycles, and 3 more to load and hand over.
const CYCLES: f64 = 33.0;

fn at_load(load: f64, keys: &str) -> StreamResult {
    let line = format!("line_rate_mbps: {}, {keys}", load * 16.0 * 100.0 / CYCLES);
    let model =
        format!("clock_mhz: 100, main: {{pes: 8, fused: [combine]}}, streaming: {{{line}}}");
    Drawn::of(16, 8, &model, "leaves: []")
        .result(1)
        .unwrap()
        .point
        .timing
        .unwrap()
        .streaming
        .unwrap()
}

/// The loss of an M/D/1 queue with so many places to wait, from its embedded Markov chain.
fn md1_loss(load: f64, places: usize) -> f64 {
    let poisson = |count: usize| (1..=count).fold((-load).exp(), |term, k| term * load / k as f64);
    let more_than = |count: usize| (count + 1..count + 60).map(poisson).sum::<f64>();
    // What a departure leaves behind: the flow up across each level equals the flow down.
    let mut left = vec![1.0];
    for level in 1..=places {
        let up = (0..level).map(|from| left[from] * more_than(level - from.max(1)));
        left.push(up.sum::<f64>() / poisson(0));
    }
    1.0 - 1.0 / (1.0 / left.iter().sum::<f64>() + load)
}

#[test]
fn the_line_waits_for_loading_and_overload_is_shed() {
    let easy = at_load(0.99, "buffer_frames: 0");
    // Two beats of 10 ns.
    assert_eq!((easy.dropped_share, easy.wait_max_ns, easy.buffer_needed), (0.0, 20.0, Some(0)));
    let overloaded = at_load(1.25, "buffer_frames: 3");
    assert!((overloaded.dropped_share - 0.2).abs() < 1e-3 && overloaded.buffer_needed.is_none());
}

#[test]
fn the_buffer_for_one_loss_in_a_billion_is_that_of_queueing_theory() {
    for load in [0.5, 0.8] {
        let result = at_load(load, "buffer_frames: 2, arrivals: poisson, target_loss: 1e-9");
        assert!((result.dropped_share / md1_loss(load, 2) - 1.0).abs() < 0.05, "{result:?}");
        let exact = (0..).find(|&places| md1_loss(load, places) <= 1e-9).unwrap() as u32;
        assert!(
            (exact..=exact + 2).contains(&result.buffer_needed.unwrap()),
            "{result:?}, {exact}"
        );
    }
}

#[test]
fn no_stream_passes_its_ports_and_a_slower_one_gets_through() {
    let mut tried = 0;
    for seed in 0..12 {
        let drawn = Dice::new(seed).design();
        let Some(port_mbps) = drawn.result(128).and_then(|result| result.port_mbps) else {
            continue;
        };
        let at_load = |load: f64| {
            let line = format!("line_rate_mbps: {}, buffer_frames: 200", load * port_mbps);
            let model = format!("{}, streaming: {{{line}}}", drawn.model);
            let result = Drawn { model, ..drawn.clone() }.result(128).unwrap();
            result.point.timing.unwrap().streaming.unwrap()
        };
        let (over, under) = (at_load(1.5), at_load(0.95));
        assert!(
            (0.97..1.0 + 1e-9).contains(&(over.sustained_mbps / port_mbps)),
            "{over:?} {port_mbps} {drawn:#?}"
        );
        assert!(
            under.dropped_share == 0.0 && (under.load - 0.95).abs() < 1e-9,
            "{under:?} {drawn:#?}"
        );
        tried += 1;
    }
    assert!(tried > 7, "only {tried} designs were legal");
}
