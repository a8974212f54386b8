//! The bound on a frame's cycles, against frames in flight that start at any time.

use rand::RngExt;
use specsc_decoder::Verdicts;
use specsc_sim::Machine;

use crate::draw::{Dice, Drawn};

/// The slowest frame of some runs, each with random verdicts and random pauses between its frames.
fn slowest_found(dice: &mut Dice, drawn: &Drawn, runs: usize) -> Option<(u64, u64)> {
    let experiment = drawn.experiment()?;
    let design = experiment.bound(0);
    let (machine, slots) = (Machine::of(&design), design.control.frames_in_flight as usize);
    let (bound, mut slowest) = (machine.upper_bound(), 0);
    for _ in 0..runs {
        let (spread, share) = (dice.0.random_range(0..=bound), dice.0.random_range(0.0..1.0));
        // A slot's first frame starts at random, and each of its next two at once or soon after.
        let mut begin = |frame: usize| {
            let latest = spread * if frame < slots || dice.0.random() { 1 } else { 3 };
            (frame % slots, dice.0.random_range(0..=latest))
        };
        let begins: Vec<_> = (0..(4 * slots).min(64)).map(&mut begin).collect();
        // The frames of slot 0 reject every check, while the others may be quick.
        let mut lanes = |_| {
            let accepts = (0..64).filter(|lane| lane % slots > 0 && dice.0.random_bool(share));
            accepts.map(|lane| 1 << lane).sum()
        };
        let accepted = (0..design.graph.checks().len()).map(&mut lanes).collect();
        let trace = machine.trace_from(&Verdicts { accepted, wrong: Vec::new() }, &begins);
        slowest = trace.frames.iter().map(|frame| frame.cycles).fold(slowest, u64::max);
    }
    assert!(slowest <= bound, "{slowest} passes {bound}: {drawn:#?}");
    Some((slowest, bound))
}

#[test]
fn no_frame_in_flight_passes_the_bound() {
    let mut tried = 0;
    for seed in 0..1500 {
        let mut dice = Dice::new(seed);
        let mut drawn = dice.design();
        if seed % 2 == 0 {
            drawn.schedule = dice.leaves();
        }
        if drawn.model.contains("frames_in_flight") {
            tried += slowest_found(&mut dice, &drawn, 12).iter().count();
        }
    }
    assert!(tried > 350, "only {tried} designs had several frames in flight");
}

#[test]
fn without_checks_the_bound_is_near_the_slowest_frame() {
    let fpga = "ram: {read_cycles: 2, bypass: true}, \
                main: {pes: 16, chaining: true, fused: [combine], leaf_lanes: 16, leaf_stages: 3}";
    let deep = |pes| format!("main: {{pes: {pes}, pipeline_depth: 4, fused: [combine]}}");
    let mut dice = Dice::new(0);
    // Chaining and a bypass leave bubbles of unequal lengths, of which less can be proved.
    for (keys, allowed) in [
        (fpga.into(), 1.3),
        (deep("16"), 1.03),
        (deep("full"), 1.03),
        ("main: {pes: 8}".into(), 1.0),
    ] {
        for frames in [2, 4, 8] {
            let drawn = Drawn::of(
                512,
                256,
                &format!("frames_in_flight: {frames}, {keys}"),
                Drawn::FAST_SSC,
            );
            let (slowest, bound) = slowest_found(&mut dice, &drawn, 20).unwrap();
            assert!(bound as f64 <= allowed * slowest as f64, "{bound} for {slowest}: {drawn:#?}");
        }
    }
}
