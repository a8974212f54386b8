//! Cycles in closed form, for plain SC at N = 64. With `combine` fused a pass takes 126 cycles on
//! 32 PEs and 136 on 8, and a copy of the LLRs or a CRC takes 1 and 4.

use specsc_attempts::Attempt;
use specsc_attempts::internal::plain_pass;
use specsc_link::Batch;

use crate::{NOISE, experiment, measure, reed_muller};

const MAIN: &str = "main: {pes: 32, fused: [combine]}";
const TWO_UNITS: &str =
    "main: {pes: 32, fused: [combine]}, speculative: {units: 2, pes: 8, fused: [combine]}";

/// Of frames that need 1 to 5 attempts, and then the bound.
fn cycles(model: &str, schedule: &str) -> Vec<u64> {
    let given = experiment(&reed_muller(64, 3), model, schedule)
        .unwrap()
        .with_attempt_counts(&[1, 2, 3, 4, 5])
        .unwrap();
    let (counted, records) = measure(&given, NOISE, 5);
    let bound =
        given.summarize(Some(NOISE), &[counted])[0].timing.as_ref().unwrap().cycles.upper_bound;
    records.iter().map(|record| record.cycles).chain([bound]).collect()
}

#[test]
fn attempts_in_sequence_each_add_a_pass_and_its_crc() {
    assert_eq!(
        cycles(MAIN, "leaves: [], attempts: {kind: flip, count: 4}"),
        [127, 254, 381, 508, 635, 635]
    );
    assert_eq!(
        cycles(MAIN, "leaves: [], attempts: {kind: perturb, count: 4}"),
        [127, 255, 383, 511, 639, 639]
    );
    assert_eq!(
        cycles(MAIN, "leaves: [], attempts: {kind: ensemble, count: 5}"),
        [127, 255, 383, 511, 639, 639]
    );
}

#[test]
fn a_round_waits_only_for_the_attempts_that_are_needed() {
    // A unit takes 4 + 136 + 4 cycles for changed LLRs.
    let ahead = "leaves: [], attempts: {kind: perturb, count: 4, ahead: units}";
    assert_eq!(cycles(TWO_UNITS, ahead), [127, 144, 144, 144 + 128, 288, 288]);
    // No flip is known before the first pass has ended.
    let ahead = "leaves: [], attempts: {kind: flip, count: 4, ahead: units}";
    assert_eq!(cycles(TWO_UNITS, ahead), [127, 254, 267, 267, 267 + 127, 394]);
}

#[test]
fn what_ran_ahead_in_vain_is_counted() {
    let ahead = experiment(
        &reed_muller(64, 3),
        TWO_UNITS,
        "leaves: [], attempts: {kind: perturb, count: 4, ahead: units}",
    );
    let ahead = ahead.unwrap().with_attempt_counts(&[1, 3]).unwrap();
    let counted = measure(&ahead, NOISE, 2).0;
    // The first frame cancels both units after 127 cycles, 123 of them in the pass of 64·6 PE-cycles.
    let attempts = &counted.counters.attempts;
    assert_eq!(
        (attempts.cancelled, attempts.cancelled_cycles, attempts.cycles),
        (2, 254, 254 + 254 + 288)
    );
    assert_eq!(counted.tally.speculative_work_wasted, 2 * 384 * 123 / 136);
    assert_eq!((counted.tally.unit_cycles, &counted.tally.peak_units[..]), (254 + 288, &[2][..]));
}

#[test]
fn leaves_or_checks_need_a_survey_before_the_first_flip() {
    // RM(1, 3) is REP and SPC: f, REP, g and SPC take 4 cycles. The sorter takes two of SPC's three
    // decisions for two flips, the second a cycle later.
    let code = reed_muller(8, 2);
    let design = specsc_explore::Design {
        model: specsc_arch::Described::parse(specsc_files::yaml::Document::new("model", MAIN))
            .unwrap(),
        schedule: specsc_arch::Described::parse(specsc_files::yaml::Document::new(
            "schedule",
            "{leaves: [REP, SPC], attempts: {kind: flip, count: 2}}",
        ))
        .unwrap(),
    };
    let given = specsc_explore::Experiment::new(
        &code,
        "",
        vec![design],
        specsc_explore::Counting::CyclesAndErrors,
    );
    let given = given.unwrap().with_attempt_counts(&[1, 2, 3]).unwrap();
    let cycles: Vec<u64> = measure(&given, NOISE, 3).1.iter().map(|record| record.cycles).collect();
    assert_eq!(cycles, [5, 5 + 6 + 5, 5 + 6 + 5 + 5]);
}

#[test]
fn a_restart_goes_straight_down_to_its_flip() {
    let code = reed_muller(64, 3);
    let flips = experiment(
        &code,
        &format!("{MAIN}, restart: true"),
        "leaves: [], attempts: {kind: flip, count: 1}",
    )
    .unwrap();
    let mut batch = Batch::default();
    flips.link().random_frames(NOISE.ebn0_db, NOISE.seed).fill(0, &mut batch);
    let (precision, mut restarts) = (flips.designs()[0].model.hardware().precision(), 0);
    for (llrs, record) in batch.llrs(0).chunks(64).zip(measure(&flips, NOISE, 64).1) {
        let first = plain_pass(
            flips.graph(0).tree(),
            precision,
            llrs,
            Attempt::default().reading_decisions(),
        );
        let weakest = first
            .decisions
            .iter()
            .min_by(|a, b| a.llr.abs().total_cmp(&b.llr.abs()))
            .unwrap()
            .position as u64;
        // Before bit i, SC has made 2i − popcount(i) steps that do not lead to it.
        let again = 127 - (2 * weakest - u64::from(weakest.count_ones()));
        let has_failed = !flips.link().check(0).passes(&first.codeword);
        assert_eq!(record.cycles, 127 + u64::from(has_failed) * again);
        restarts += usize::from(has_failed);
    }
    assert!(restarts > 10);
}
