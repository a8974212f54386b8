//! The checker passes a true trace, and catches each way of corrupting it.

mod common;

use common::Run;
use specsc_sim::{Fault, Lane, Outcome, Span, Trace};

const DOUBLE: &str = "0001011100010111";
const RACE: &str = "leaves: [REP, SPC], speculation: {late: race}";
const WAIT: &str = "leaves: [REP, SPC], speculation: {late: wait}";
const MODEL: &str =
    "main: {pes: 1, fused: [combine]}, speculative: {units: 2, pes: 1, fused: [combine]}";

/// The fault after changing one operation of the first frame.
fn corrupt(run: &Run, name: &str, node: u32, change: impl Fn(&mut Span)) -> Fault {
    let mut trace: Trace = run.trace.clone();
    let is_it = |span: &&mut Span| {
        let op = run.graph.op(span.op);
        op.kind.name() == name && run.graph.tree()[op.node].id == node
    };
    change(trace.frames[0].spans.iter_mut().find(is_it).unwrap());
    run.check(&trace).unwrap_err()
}

fn earlier(span: &mut Span) {
    (span.held_from, span.start, span.end) =
        (span.held_from.saturating_sub(1), span.start - 1, span.end - 1);
}

#[test]
fn catches_an_early_read() {
    let run = Run::erased(DOUBLE, MODEL, WAIT);
    assert!(matches!(corrupt(&run, "verify", 1, earlier), Fault::EarlyRead { .. }));

    let chained = Run::clean(
        DOUBLE,
        "main: {pes: 1, pipeline_depth: 3, chaining: true}",
        "leaves: [REP, SPC]",
    );
    assert!(matches!(corrupt(&chained, "REP", 3, earlier), Fault::EarlyRead { at: 12, .. }));
}

#[test]
fn catches_a_doubly_booked_unit() {
    let run = Run::erased(DOUBLE, MODEL, RACE);
    let on_unit =
        |unit: u16| move |span: &mut Span| span.lane = Lane::Speculative { pool: 0, unit };
    assert!(matches!(corrupt(&run, "branch", 1, on_unit(0)), Fault::DoubleBooked { at: 8, .. }));
    assert!(matches!(corrupt(&run, "branch", 1, on_unit(2)), Fault::DoubleBooked { .. }));
    assert!(matches!(corrupt(&run, "g", 0, earlier), Fault::DoubleBooked { .. }));
}

#[test]
fn catches_a_wrong_length() {
    let run = Run::erased(DOUBLE, MODEL, RACE);
    for (name, node) in [("f", 1), ("branch", 0), ("verify", 1)] {
        assert!(
            matches!(corrupt(&run, name, node, |span| span.end -= 1), Fault::WrongLength { .. }),
            "{name}"
        );
    }
}

#[test]
fn catches_a_verdict_that_the_values_do_not_give() {
    let rejected = Run::erased(DOUBLE, MODEL, WAIT);
    assert!(matches!(
        corrupt(&rejected, "verify", 1, |span| span.outcome = Outcome::Taken),
        Fault::WrongVerdict { .. }
    ));
    let accepted = Run::clean(DOUBLE, MODEL, WAIT);
    assert!(matches!(
        corrupt(&accepted, "verify", 1, |span| span.outcome = Outcome::Rejected),
        Fault::WrongVerdict { .. }
    ));
}

#[test]
fn catches_a_missing_operation_a_wrong_word_and_a_wrong_end() {
    let mut run = Run::erased(DOUBLE, MODEL, RACE);
    let mut without_g = run.trace.clone();
    without_g.frames[0].spans.retain(|span| run.graph.op(span.op).kind.name() != "g");
    assert!(matches!(run.check(&without_g), Err(Fault::MissingInput { .. })));

    let mut too_quick = run.trace.clone();
    too_quick.frames[0].cycles -= 1;
    assert_eq!(run.check(&too_quick), Err(Fault::WrongEnd { frame: 0 }));

    run.words[0][3] ^= true;
    assert_eq!(run.check(&run.trace), Err(Fault::WrongWord { frame: 0 }));
}

#[test]
fn catches_a_trace_that_ignores_a_rule_of_the_model() {
    let both = "leaves: [REP, SPC], speculation: {late: race}, exits: {syndrome: [1]}";
    let frames = vec![vec![1.0; 16]; 2];
    let stricter = [
        ("", "dispatch_cycles: 1"),
        ("", "commit_cycles: 1"),
        ("", "flush_cycles: 1"),
        ("", "read_ports: 1"),
        ("frames_in_flight: 2", ""),
    ];
    for (simulated, checked) in stricter {
        let lax = Run::new(DOUBLE, &format!("{MODEL}, {simulated}"), both, &frames);
        let strict = Run::new(DOUBLE, &format!("{MODEL}, {checked}"), both, &frames);
        assert!(strict.check(&lax.trace).is_err(), "{simulated}{checked}");
    }

    let one_unit = MODEL.replace("units: 2", "units: 1");
    let queued = Run::erased(DOUBLE, &format!("{one_unit}, dispatch: queue"), RACE);
    assert!(matches!(
        Run::erased(DOUBLE, &one_unit, RACE).check(&queued.trace),
        Err(Fault::WrongStart { .. })
    ));

    for (simulated, checked) in
        [("merged: [look-ahead]", ""), ("pipeline_depth: 3, chaining: true", "pipeline_depth: 3")]
    {
        let run = |keys: &str| {
            Run::clean(DOUBLE, &format!("main: {{pes: 1, {keys}}}"), "leaves: [REP, SPC]")
        };
        assert!(run(checked).check(&run(simulated).trace).is_err(), "{simulated}");
    }
}
