use rand::RngExt;
use specsc_explore::Noise;

use crate::cases::{Case, cases};
use crate::{experiment, measure, reed_muller};

fn checks(case: &mut Case) -> String {
    match case.0.random_range(0..4) {
        0 => "exits: {}".into(),
        1 => format!(
            "exits: {{early: all, {}}}",
            case.some_of(&["tree_parity: all", "chain: 3", "zeros: fill", "syndrome: all"], 0.5)
        ),
        2 => "exits: {syndrome: all}".into(),
        _ => case.checks(&["wait", "abandon", "race"], true),
    }
}

#[test]
fn on_any_hardware_attempts_pass_the_checker_and_give_the_same_answer() {
    const FRAMES: u64 = 12;
    let (mut ahead_cases, mut retried) = (0, 0);
    for (seed, mut case) in (0..).zip(cases(400)) {
        let code =
            [reed_muller(32, 3), reed_muller(32, 2), reed_muller(64, 3)][seed as usize % 3].clone();
        let memory = case.pick(&[
            "",
            "",
            "ram: {read_cycles: 1}, ",
            "ram: {read_cycles: 2, bypass: true}, ",
        ]);
        let model = format!(
            "{memory}cores: 3, restart: {}, {}",
            case.0.random_bool(0.6),
            case.model(true).trim_end_matches(", ")
        );
        let (leaves, checks) = (case.leaves(), checks(&mut case));
        let kind = case.pick(&[
            "flip, count: 5",
            "dynamic-flip, count: 6",
            "perturb, count: 5",
            "ensemble, count: 4",
        ]);
        let ahead = case.pick(&["", ", ahead: units", ", ahead: slots", ", ahead: cores"]);
        let schedule = format!("{leaves}, {checks}, attempts: {{kind: {kind}{ahead}}}");
        let Ok(design) = experiment(&code, &model, &schedule) else { continue };
        let (noise, case) = (Noise { ebn0_db: 3.5, seed }, format!("{seed}: {model}\n{schedule}"));
        assert_eq!(design.check_random(0, noise, 0, FRAMES as usize), Ok(()), "{case}");

        let (counted, records) = measure(&design, noise, FRAMES);
        let traced = design.trace(0, noise, 0, FRAMES).frames;
        assert!(
            records.iter().map(|record| record.cycles).eq(traced.iter().map(|frame| frame.cycles)),
            "{case}"
        );
        let total: u128 = records.iter().map(|record| u128::from(record.cycles)).sum();
        assert_eq!(counted.tally.cycles_by_cause.iter().sum::<u128>(), total, "{case}");
        assert_eq!(counted.tally.cycles_by_level.iter().sum::<u128>(), total, "{case}");
        let cycles = design
            .summarize(Some(noise), std::slice::from_ref(&counted))
            .remove(0)
            .point
            .timing
            .unwrap()
            .cycles;
        assert!(cycles.max <= cycles.upper_bound, "{case}");

        let llr = serde_json::to_string(&design.designs()[0].model.llr).unwrap();
        let plain = experiment(
            &code,
            &format!("llr: {llr}, main: {{pes: 4}}"),
            &format!("{leaves}, attempts: {{kind: {kind}}}"),
        );
        let plain = measure(&plain.unwrap(), noise, FRAMES).0;
        assert_eq!(
            (counted.bit_errors, &counted.counters.attempts.further),
            (plain.bit_errors, &plain.counters.attempts.further),
            "{case}"
        );
        ahead_cases += usize::from(counted.counters.attempts.cancelled > 0);
        retried += counted.counters.attempts.retried();
    }
    assert!(ahead_cases > 40 && retried > 400, "{ahead_cases}, {retried}");
}
