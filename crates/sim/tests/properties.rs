//! Random codes, models, schedules and frames. `Run::new` passes each through the checker, which
//! demands the word of the leaves alone, and checks the accounts and the upper bound.

mod common;

use common::Run;
use common::cases::cases;

#[test]
fn every_schedule_returns_the_word_of_its_leaves_on_any_hardware() {
    for (index, mut case) in cases(2500).enumerate() {
        let extended = index % 4 != 0;
        let (mask, model, leaves) = (case.mask(), case.model(extended), case.leaves());
        let (schedule, frames) = (
            format!("{leaves}, {}", case.checks(&["wait", "abandon", "race"], extended)),
            case.frames(&mask),
        );
        let run = std::panic::catch_unwind(|| Run::new(&mask, &model, &schedule, &frames));
        let run = run.unwrap_or_else(|_| panic!("case {index}: {mask}\n{model}\n{schedule}"));
        assert_eq!(run.words, Run::new(&mask, &model, &leaves, &frames).words, "case {index}");
    }
}

#[test]
fn under_race_and_exits_no_frame_is_slower() {
    let mut quicker = 0;
    for mut case in cases(600) {
        let (mask, model, leaves) = (case.mask(), case.model(false), case.leaves());
        let (schedule, frames) =
            (format!("{leaves}, {}", case.checks(&["race"], false)), case.frames(&mask));
        let (aided, alone) = (
            Run::new(&mask, &model, &schedule, &frames),
            Run::new(&mask, &model, &leaves, &frames),
        );
        assert!(
            aided.cycles.iter().all(|&cycles| cycles <= alone.cycles[0]),
            "{mask}\n{model}\n{schedule}"
        );
        assert_eq!(aided.machine.upper_bound(), alone.cycles[0]);
        quicker += aided.cycles.iter().filter(|&&cycles| cycles < alone.cycles[0]).count();
    }
    assert!(quicker > 600, "only {quicker} frames were aided at all");
}
