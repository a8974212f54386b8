//! The checker refuses what hardware could not do with attempts.

use specsc_attempts::internal::{RunAhead, Strategy, VectorPasses};
use specsc_bind::internal::Host;
use specsc_decoder::{Decoder, Frames, Workspace};
use specsc_link::Batch;
use specsc_sim::internal::{
    AttemptBlock, AttemptMachine, AttemptTrace, ExpectedFrame, check_attempts,
};
use specsc_sim::{Fault, Machine};

use crate::{NOISE, experiment, reed_muller};

#[test]
fn a_trace_of_flips_cannot_be_shortened_or_changed() {
    let model = "restart: true, main: {pes: 8}, speculative: {units: 1, pes: 8}";
    let schedule = "leaves: [R0, R1, REP, SPC], exits: {syndrome: all}, attempts: {kind: flip, count: 6, ahead: units}";
    let design = experiment(&reed_muller(64, 3), model, schedule).unwrap();
    let (graph, bound, check) = (design.graph(0), design.bound(0), design.link().check(0));
    let (hardware, mut batch) = (bound.hardware, Batch::default());
    design.link().random_frames(NOISE.ebn0_db, NOISE.seed).fill(0, &mut batch);

    let (precision, llrs) = (hardware.precision(), batch.llrs(0));
    let (decoder, mut first, mut workspace) =
        (Decoder::of(&[graph], precision), Workspace::default(), Workspace::default());
    let decoded = decoder.decode(Frames::Given(llrs), &mut first);
    let strategy =
        Strategy::named(graph.algorithm().attempts.as_ref().unwrap(), graph.tree(), precision)
            .unwrap();
    let mut passes = VectorPasses {
        decoder: &decoder,
        graph,
        verdicts: Some(0),
        precision,
        workspace: &mut workspace,
    };
    let ahead = RunAhead { attempts: 1, has_checks: false };
    let frames = strategy.decode_block(
        &mut passes,
        llrs,
        &mut decoded.codewords().to_vec(),
        Some(check),
        ahead,
    );
    let main = Machine::of(&bound);
    let block = AttemptBlock {
        graph,
        hardware,
        main: &main,
        first_verdicts: decoded.verdicts(0),
        frames: &frames,
    };
    let traces =
        AttemptMachine::of(&bound).unwrap().trace(block, main.trace(decoded.verdicts(0), 64));

    // The first pass and the survey, then two rounds of flips, of which the third passes.
    let index = frames.iter().position(|frame| frame.needed == 3).unwrap();
    let llrs = &llrs[64 * index..][..64];
    let (answer, further) = strategy.decode_frame(graph.tree(), llrs, Some(check));
    let expected =
        ExpectedFrame { index, llrs, answer: &answer, further, passes: &|word| check.passes(word) };
    let after = |change: &dyn Fn(&mut AttemptTrace)| {
        let mut trace = traces[index].clone();
        change(&mut trace);
        check_attempts(graph, hardware, &trace, expected)
    };
    assert_eq!(after(&|_| {}), Ok(()));
    assert!(matches!(after(&|trace| trace.cycles -= 1), Err(Fault::WrongEnd { .. })));
    assert!(matches!(
        after(&|trace| trace.attempts[1].judged -= 1),
        Err(Fault::WrongLength { .. })
    ));
    assert!(matches!(after(&|trace| trace.attempts[2].began -= 1), Err(Fault::EarlyRead { .. })));
    assert!(matches!(
        after(&|trace| trace.attempts[5].began = trace.attempts[3].began),
        Err(Fault::DoubleBooked { .. })
    ));
    assert!(matches!(
        after(&|trace| trace.attempts[4].is_needed = false),
        Err(Fault::WrongWord { .. })
    ));
    assert!(
        after(&|trace| trace.attempts[4].attempt.flips = trace.attempts[2].attempt.flips.clone())
            .is_err()
    );
    // A speculative unit has no kept word to restart from.
    assert!(after(&|trace| trace.attempts[2].host = Host::Unit { pool: 0, unit: 1 }).is_err());
}
