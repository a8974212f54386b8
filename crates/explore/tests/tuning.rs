#![allow(clippy::disallowed_methods, reason = "it uses the released entry points")]

use specsc_arch::{Described, Description, Late, NodeSet, Schedule, Verify};
use specsc_code::CodeSpec;
use specsc_explore::tune::{Allowed, Method, Objective, Tuned, Tuning, TuningFrames};
use specsc_explore::{Counting, Design, Experiment, Noise};
use specsc_files::yaml::Document;

const LEAVES: &str = "leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]";
const ONE_UNIT: &str = "{clock_mhz: 500, main: {pes: 64, fused: [combine]}, speculative: {units: 1, pes: 64, fused: [combine]}}";
const SPECULATION: Allowed = Allowed { speculation: true, syndrome: false, parity: false };
const NOISE: Noise = Noise { ebn0_db: 2.5, seed: 1 };

fn parse<T: Description>(name: &str, text: &str) -> Described<T> {
    Described::parse(Document::new(name, text)).unwrap()
}

/// The tuning, and the mean cycles that an ordinary run gives its schedule.
fn tune(
    n: usize,
    method: Method,
    objective: Objective,
    allowed: Allowed,
) -> (Tuned, specsc_explore::Timing) {
    let code = CodeSpec { n: Some(n), ..CodeSpec::default() }.load().unwrap().code;
    let design = Design { model: parse("one-unit", ONE_UNIT), schedule: parse("fast-ssc", LEAVES) };
    let rivals = [("race", "speculation: {late: race}"), ("syndrome", "exits: {syndrome: all}")]
        .map(|(name, text)| parse::<Schedule>(name, &format!("{LEAVES}\n{text}")).into_inner());
    let tuning =
        Tuning { code: &code, design: &design, rivals: &rivals, method, objective, allowed };
    let tuned = tuning.run(TuningFrames::Random { noise: NOISE, frames: 1000 }, &|_| {}).unwrap();
    let written =
        Design { schedule: parse("tuned", &tuned.schedule.to_yaml("a comment")), ..design };
    let experiment = Experiment::new(&code, "", vec![written], Counting::CyclesAndErrors).unwrap();
    let timing = experiment.run(NOISE, 1000).remove(0).timing.unwrap();
    assert_eq!(timing.cycles.mean, tuned.held_out[1].tuned.mean);
    (tuned, timing)
}

#[test]
fn one_unit_gets_the_papers_code_below_740_cycles() {
    let (tuned, timing) = tune(4096, Method::Search { effort: 1 }, Objective::Mean, SPECULATION);
    assert!(timing.cycles.mean < 740.0, "{}", timing.cycles.mean);
    assert!(tuned.schedule.exits.syndrome.is_empty() && tuned.schedule.exits.parity.is_empty());
    assert_eq!(tuned.best_rival, "race");
    assert_eq!(tuned.held_out[1].leaves_alone.mean, 918.0);
    assert!((tuned.held_out[1].best_rival.mean - 859.0).abs() < 5.0);
    assert_eq!(
        tuned.held_out.iter().map(|it| it.ebn0_db.unwrap()).collect::<Vec<_>>(),
        [1.5, 2.5, 3.5]
    );
}

#[test]
fn the_search_is_never_significantly_worse_than_its_best_rival() {
    let everything = Allowed { speculation: true, syndrome: true, parity: true };
    for objective in [Objective::Mean, Objective::P99] {
        let (tuned, _) = tune(128, Method::Search { effort: 1 }, objective, everything);
        assert_eq!(tuned.best_rival, "syndrome");
        let at_design = tuned.held_out[1];
        assert!(
            at_design.gain_ci95.high >= 0.0 && at_design.tuned.p99 <= at_design.best_rival.p99 + 1,
            "{at_design:?}"
        );
    }
}

#[test]
fn the_threshold_rule_keeps_the_nodes_that_mostly_pass() {
    let (tuned, timing) = tune(1024, Method::Threshold(0.8), Objective::Mean, SPECULATION);
    let speculation = tuned.schedule.speculation.unwrap();
    assert_eq!((speculation.verify, speculation.late), (Verify::Sign, Late::Wait));
    assert!(matches!(speculation.nodes, NodeSet::Ids(ids) if ids.len() > 10 && !ids.contains(&0)));
    assert!(timing.checks.iter().all(|check| check.would_accept > 720));
}
