//! The simulator and the trace checker agree.

use specsc_compiler::OpKind;
use specsc_explore::Noise;
use specsc_sim::FrameTrace;

use crate::draw::{Dice, Drawn};

const LEAVES: &str = "leaves: [R0, R1, REP, SPC]";
const BYPASS: &str = "ram: {read_cycles: 2, bypass: true}";

/// One frame that has passed the checker, and the cycles of its first right-branch job.
fn checked(mask: &str, model: &str, schedule: &str, llrs: &[f32]) -> (FrameTrace, Option<u64>) {
    let noise = Noise { ebn0_db: 0.0, seed: 0 };
    let drawn = Drawn { mask: mask.into(), model: model.into(), schedule: schedule.into(), noise };
    let experiment = drawn.experiment().unwrap();
    assert_eq!(experiment.check_llrs(0, llrs), Ok(()));
    let frame = experiment.trace_llrs(0, llrs).frames.remove(0);
    let job =
        frame.spans.iter().find(|span| experiment.graph(0).op(span.op).kind == OpKind::Branch);
    let job = job.map(|span| span.end - span.start);
    (frame, job)
}

#[test]
fn an_exit_inside_a_job_waits_for_llrs_that_take_the_bypass() {
    let unit = "pes: 4, fused: [combine]";
    let model = format!("{BYPASS}, main: {{{unit}}}, speculative: {{units: 1, {unit}}}");
    let schedule = format!("{LEAVES}, speculation: {{nodes: [0], exits: [syndrome]}}");
    let mut llrs = [2.0; 32];
    llrs[16] = -1.0;
    // The job's f and its left child take 6 cycles, g runs 6-10, and the right child's exit 10-11.
    let (_, job) = checked("00000000000000010001011100010111", &model, &schedule, &llrs);
    assert_eq!(job, Some(11));
}

#[test]
fn a_merged_leaf_has_no_read_for_the_bypass_to_hide() {
    let main = "main: {pes: 4, fused: [combine], leaf_stages: 1, merged: [look-ahead, g-SPC]}";
    // f 0-3, REP 1-5, and the stage of SPC 5-6.
    assert_eq!(checked("00010111", &format!("{BYPASS}, {main}"), LEAVES, &[2.0; 8]).0.cycles, 6);
}

#[test]
fn a_list_does_not_chain_into_a_fused_search() {
    let model = "main: {pes: 1, pipeline_depth: 3, chaining: true, fused: [combine, SPC]}";
    // f 0-6, REP and its sort 5-10, g 10-16, and the sort of R1 16-17.
    assert_eq!(checked("00011111", model, &format!("{LEAVES}, list: 2"), &[2.0; 8]).0.cycles, 17);
}

#[test]
fn every_design_passes_the_trace_checker() {
    let mut checked = 0;
    for seed in 0..2500 {
        let drawn = Dice::new(seed).design();
        let Some(experiment) = drawn.experiment() else { continue };
        assert_eq!(experiment.check_random(0, drawn.noise, 0, 6), Ok(()), "{drawn:#?}");
        checked += 1;
    }
    assert!(checked > 2000, "only {checked} designs were legal");
}
