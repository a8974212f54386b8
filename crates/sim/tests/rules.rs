//! Each timing rule on a case worked by hand; the manual shows the same timelines.
//!
//! The (8, 4) code has a REP left child and an SPC right child. With one PE, `f` and `g` take four
//! cycles, and each leaf and `verify` two.

#![allow(clippy::disallowed_methods, reason = "it uses the released entry points")]

mod common;

use common::Run;
use specsc_sim::Cause;

const CODE: &str = "00010111";
/// Two (8, 4) codes side by side, so the root and both its children are inner nodes.
const DOUBLE: &str = "0001011100010111";
const LEAVES: &str = "leaves: [R0, R1, REP, SPC]";
const MAIN: &str = "main: {pes: 1, fused: [combine]}";

fn with_unit(unit: &str, more: &str) -> String {
    format!("{MAIN}, speculative: {{pes: 1, fused: [combine], {unit}}}, {more}")
}

fn speculating(late: &str) -> String {
    format!("{LEAVES}, speculation: {{late: {late}}}")
}

#[test]
fn plain_sc_has_its_closed_forms() {
    for log_n in 1..=9 {
        let n: u64 = 1 << log_n;
        for log_p in 0..log_n + 2 {
            let pes: u64 = 1 << log_p;
            let expected =
                if pes <= n / 4 { 2 * n + n / pes * (log_n - 2 - log_p) } else { 2 * n - 2 };
            let run = Run::clean(
                &"01".repeat(n as usize / 2),
                &format!("main: {{pes: {pes}, fused: [combine]}}"),
                "leaves: []",
            );
            assert_eq!(
                (run.cycles[0], run.machine.upper_bound()),
                (expected, expected),
                "N {n}, P {pes}"
            );
            assert_eq!(run.tally.main_work, u128::from(n * log_n));
        }
    }
}

#[test]
fn depth_and_extra_cycles_are_pipeline_fill() {
    let run = Run::clean(CODE, "main: {pes: 1, pipeline_depth: 3, extra_cycles: {SPC: 1}}", LEAVES);
    assert_eq!(run.timeline(0), "f@0 0-6, REP@1 6-10, g@0 10-16, SPC@2 16-21, combine@0 21-27");
    assert_eq!((run.spent(Cause::Useful), run.spent(Cause::PipelineFill)), (16, 11));
}

#[test]
fn the_three_policies_on_a_late_candidate() {
    // The candidate takes 2 + 9 cycles, and g is complete at 10.
    let slow = with_unit("units: 1, extra_cycles: {SPC: 9}", "");
    let cycles = |run: Run| run.cycles[0];
    assert_eq!(cycles(Run::clean(CODE, &slow, &speculating("wait"))), 13);
    assert_eq!(cycles(Run::erased(CODE, &slow, &speculating("wait"))), 15);
    assert_eq!(cycles(Run::clean(CODE, &slow, &speculating("abandon"))), 12);
    assert_eq!(cycles(Run::clean(CODE, &slow, &speculating("race"))), 12);

    let waited = Run::erased(CODE, &slow, &speculating("wait"));
    assert_eq!((waited.spent(Cause::WaitingForCandidate), waited.spent(Cause::Verifying)), (1, 2));
    assert_eq!((waited.tally.speculative_work, waited.tally.speculative_work_wasted), (2, 2));
}

#[test]
fn an_exit_drops_the_work_begun() {
    let model = "main: {pes: 1, fused: [combine], extra_cycles: {syndrome: 1}}";
    let run = Run::clean(CODE, model, &format!("{LEAVES}, exits: {{syndrome: all}}"));
    assert_eq!(run.timeline(0), "f@0 0-4, syndrome@0 0-5, REP@1 4-5");
    assert_eq!(
        (run.spent(Cause::Dropped), run.tally.main_work, run.tally.main_work_dropped),
        (5, 5, 5)
    );
}

#[test]
fn technology_sets_the_clock_and_deepens_wide_operations() {
    let technology =
        "technology: {logic_delay_ns: 1.8, register_overhead_ns: 0.15, gate_level_ns: 0.3}";
    let main = "main: {pes: full, pipeline_depth: 3}";
    let run = Run::clean(
        &format!("0010{}", "1".repeat(252)),
        &format!("{technology}, {main}"),
        "leaves: [R1], exits: {syndrome: [0]}",
    );
    assert!((run.model.effective_clock_mhz() - 1000.0 / 0.75).abs() < 1e-9);
    // 16 gate levels of 0.3 ns are 8 stages of 0.6 ns.
    assert_eq!(run.cycles, [8]);

    let slow_unit = Run::clean(
        CODE,
        &format!("{technology}, {main}, speculative: {{units: 1, pes: 1}}"),
        LEAVES,
    );
    assert!((slow_unit.model.effective_clock_mhz() - 1000.0 / 1.95).abs() < 1e-9);
}

#[test]
fn control_latencies_delay_the_job_the_word_and_the_restart() {
    let run = Run::clean(
        CODE,
        &with_unit("units: 1", "dispatch_cycles: 9, commit_cycles: 2"),
        &speculating("wait"),
    );
    assert_eq!(run.timeline(0), "f@0 0-4, REP@1 4-6, g@0 6-10, branch@0[0.0] 9-11, verify@0 11-13");
    assert_eq!((run.cycles[0], run.spent(Cause::Control)), (15, 2));

    let run = Run::clean(
        DOUBLE,
        &format!("{MAIN}, commit_cycles: 1, flush_cycles: 3"),
        &format!("{LEAVES}, exits: {{syndrome: [1]}}"),
    );
    assert!(
        run.timeline(0).starts_with("f@0 0-8, f@1 8-12, syndrome@1 8-12, REP@3 12-13, g@0 16-24")
    );
    assert_eq!((run.cycles[0], run.spent(Cause::Control)), (36, 3));
}

#[test]
fn chaining_starts_once_the_first_beat_of_each_half_is_written() {
    let run = Run::clean(
        CODE,
        "main: {pes: 1, pipeline_depth: 3, chaining: true, fused: [combine]}",
        LEAVES,
    );
    assert_eq!(run.timeline(0), "f@0 0-6, REP@1 5-9, g@0 9-15, SPC@2 14-18");

    // Of 8 beats, the fifth is written by the time that the last is issued.
    let run = Run::clean(DOUBLE, "main: {pes: 1, pipeline_depth: 3, chaining: true}", LEAVES);
    assert!(run.timeline(0).starts_with(
        "f@0 0-10, f@1 8-14, REP@3 13-17, g@1 17-23, SPC@4 22-26, combine@1 26-32, g@0 30-40"
    ));
}

#[test]
fn interleaved_frames_fill_each_others_bubbles() {
    let frames = vec![vec![1.0; 8]; 4];
    let run = Run::new(
        CODE,
        "frames_in_flight: 2, main: {pes: full, pipeline_depth: 2, fused: [combine]}",
        LEAVES,
        &frames,
    );
    assert_eq!(run.timeline(0), "f@0 0-2, REP@1 2-4, g@0 4-6, SPC@2 6-8");
    assert_eq!(run.timeline(1), "f@0 1-3, REP@1 3-5, g@0 5-7, SPC@2 7-9");
    assert_eq!((&run.cycles[..], run.spent(Cause::OtherFrame)), (&[8, 9, 8, 8][..], 1));
    assert_eq!(run.machine.interval(8.0), 4.0);
}

#[test]
fn a_tree_layout_lets_frames_use_different_levels_at_once() {
    let frames = vec![vec![1.0; 8]; 3];
    let run = Run::new(
        CODE,
        "frames_in_flight: 2, main: {pes: full, layout: tree, fused: [combine]}",
        LEAVES,
        &frames,
    );
    assert_eq!((&run.cycles[..], run.machine.main_pes()), (&[4, 5, 4][..], 7));
}

#[test]
fn an_unrolled_decoder_takes_a_frame_every_interval() {
    let run =
        Run::clean(CODE, "main: {pes: full, layout: unrolled, initiation_interval: 2}", LEAVES);
    assert_eq!(
        (run.cycles[0], run.machine.interval(5.0), run.machine.main_pes()),
        (5, 2.0, 4 + 2 + 4 + 2)
    );
}

#[test]
fn one_port_is_shared_oldest_request_first() {
    let run = Run::clean(CODE, &with_unit("units: 1", "read_ports: 1"), &speculating("wait"));
    assert_eq!(run.timeline(0), "f@0 0-4, branch@0[0.0] 4-6, REP@1 6-8, g@0 8-12, verify@0 12-14");
    assert_eq!((run.spent(Cause::WaitingForPort), run.tally.unit_port_wait_cycles), (2, 4));
    assert_eq!(
        Run::clean(CODE, &with_unit("units: 1", "read_ports: 2"), &speculating("wait")).cycles,
        [12]
    );
}

#[test]
fn a_job_without_a_unit_is_skipped_or_queued() {
    // The root's job holds the unit from 0 to 12, and node 1 starts at 8.
    let jobs = |dispatch: &str| {
        let run = Run::erased(
            DOUBLE,
            &with_unit("units: 1", &format!("dispatch: {dispatch}")),
            &speculating("race"),
        );
        run.timeline(0)
            .split(", ")
            .filter(|it| it.starts_with("branch"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    assert_eq!(jobs("skip"), "branch@0[0.0] 0-12, branch@2[0.0] 28-30");
    assert_eq!(jobs("queue"), "branch@0[0.0] 0-12, branch@1[0.0] 12-14, branch@2[0.0] 28-30");
}

#[test]
fn preemption_replaces_only_a_job_with_less_slack() {
    let first_jobs = |extra: u32| {
        let model =
            with_unit(&format!("units: 1, extra_cycles: {{g: {extra}}}"), "dispatch: preempt");
        let run = Run::erased(DOUBLE, &model, &speculating("race"));
        run.timeline(0)
            .split(", ")
            .filter(|it| it.starts_with("branch@0") || it.starts_with("branch@1"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    // Node 1's job would have 18 - 10 = 8 cycles to spare, and the root's 28 - 12 - extra.
    assert_eq!(first_jobs(8), "branch@0[0.0] 0-20");
    assert_eq!(first_jobs(9), "branch@0[0.0] 0-8, branch@1[0.0] 8-10");
}

#[test]
fn a_job_takes_the_quickest_free_unit_and_then_the_narrowest() {
    let pools =
        "speculative: [{units: 1, pes: 4, fused: [combine]}, {units: 1, pes: 2, fused: [combine]}]";
    let timeline =
        Run::erased(DOUBLE, &format!("{MAIN}, {pools}"), &speculating("race")).timeline(0);
    assert!(
        timeline.contains("branch@0[0.0] 0-4") && timeline.contains("branch@1[1.0] 8-9"),
        "{timeline}"
    );
}

#[test]
fn an_exit_inside_a_job_shortens_it() {
    let schedule = format!("{LEAVES}, speculation: {{nodes: [0], exits: [syndrome]}}");
    let run = Run::clean(DOUBLE, &with_unit("units: 1", ""), &schedule);
    assert!(run.timeline(0).contains("branch@0[0.0] 0-4"));
    assert_eq!(run.tally.speculative_work, 4);
    assert!(
        Run::erased(DOUBLE, &with_unit("units: 1", ""), &schedule)
            .timeline(0)
            .contains("branch@0[0.0] 0-12")
    );
}

#[test]
fn a_crc_needs_no_g() {
    let schedule = format!("{LEAVES}, speculation: {{nodes: [0], verify: crc, polynomial: CRC6}}");
    let run = Run::clean("0000000101111111", &with_unit("units: 1", ""), &schedule);
    assert_eq!(run.timeline(0), "f@0 0-8, branch@0[0.0] 0-8, REP@1 8-12");
    assert_eq!(run.cycles, [12]);
}

#[test]
fn merged_operations_take_one_slot() {
    let timeline = |merged: &str, leaves: &str| {
        let main = format!(
            "main: {{pes: 1, merged: [{merged}], extra_cycles: {{SPC: {{2: 0, 4: 1, above: 5}}}}}}"
        );
        Run::clean(CODE, &main, leaves).timeline(0)
    };
    assert_eq!(timeline("g-SPC", LEAVES), "f@0 0-4, REP@1 4-6, g@0 6-10, SPC@2 10-11");
    assert_eq!(timeline("REP-SPC, g-SPC", LEAVES), "f@0 0-4");
    assert_eq!(timeline("look-ahead", LEAVES), "f@0 0-4, REP@1 4-6, SPC@2 6-9, combine@0 9-13");
    assert!(timeline("g-R1", "leaves: [R1, REP]").ends_with("g@2 13-15, combine@0 15-19"));

    let sc = |merged: &str| {
        Run::clean(
            CODE,
            &format!("main: {{pes: 4, fused: [combine], merged: [{merged}]}}"),
            "leaves: []",
        )
        .cycles[0]
    };
    assert_eq!([sc("two-bit"), sc("two-bit, overlap"), sc("look-ahead")], [10, 7, 7]);
}
