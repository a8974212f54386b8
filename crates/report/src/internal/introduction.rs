//! A schedule in the field's words, for a reader who does not know its name.

use specsc_arch::{Algorithm, AttemptKind, Late, Verify};
use specsc_explore::DesignResult;

use crate::wording::listed;

/// What the schedule does besides SC with its leaves. `None` if its keys do not tell.
fn technique(schedule: &Algorithm) -> Option<String> {
    let (exits, paths) = (&schedule.exits, schedule.list.unwrap_or(1));
    let branches = schedule.speculation.as_ref().filter(|_| schedule.test().is_some());
    let branches = branches.map(|rule| match (rule.verify, rule.late) {
        (Verify::Crc, _) => "right branches accepted by their CRC",
        (Verify::Ideal, _) => "speculation with an ideal test",
        (_, Late::Race) => "speculation raced against SC",
        _ => "speculation on right branches",
    });
    let checks = match (exits.has_riders(), exits.syndrome.is_empty()) {
        (true, _) => Some("early codeword checks on nodes"),
        (_, false) => Some("codeword checks on nodes"),
        _ => None,
    };
    let nodes = (!exits.parity.is_empty()).then_some("speculative special nodes");
    let attempts =
        schedule.attempts.as_ref().map(|attempts| match (attempts.kind, attempts.count) {
            (AttemptKind::Flip, count) => format!("SC-flip with up to {count} further passes"),
            (AttemptKind::DynamicFlip, count) => {
                format!("dynamic SC-flip with up to {count} further passes")
            }
            (AttemptKind::Perturb, count) => {
                format!("up to {count} further passes with added noise")
            }
            (AttemptKind::Ensemble, count) => format!("an automorphism ensemble of {count}"),
            (_, count) => format!("up to {count} further passes"),
        });
    let first_pass = listed([branches, nodes, checks, attempts.as_deref()].into_iter().flatten());
    match (paths, schedule.adaptive) {
        (1, _) => Some(first_pass).filter(|words| !words.is_empty()),
        (_, false) => Some(format!("a list of {paths}")),
        _ if first_pass.is_empty() => Some(format!("SC, then a list of {paths} if the CRC fails")),
        _ => Some(format!("{first_pass}, then a list of {paths} if the CRC fails")),
    }
}

/// Its schedule's name, with what it does and what a reader must not overlook.
pub fn introduced(result: &DesignResult) -> String {
    let caveat = match (result.buildable, result.lossless) {
        (false, _) => Some("not buildable".to_string()),
        (_, false) => Some("lossy".into()),
        _ => None,
    };
    let has_no_unit = result.algorithm.needs_speculative_units()
        && result.timing.as_ref().is_some_and(|timing| timing.pes.speculative == 0);
    let technique = match has_no_unit {
        true => Some("with no unit to speculate on".into()),
        false => technique(&result.algorithm),
    };
    match technique.into_iter().chain(caveat).collect::<Vec<_>>().join("; ") {
        remarks if remarks.is_empty() => result.schedule.clone(),
        remarks => format!("{} ({remarks})", result.schedule),
    }
}

/// `sentences`, with each of these designs [`introduced`] only where it is first named.
pub fn introduced_once<'a>(
    mut sentences: Vec<String>,
    results: impl IntoIterator<Item = &'a DesignResult>,
) -> Vec<String> {
    for result in results {
        let whole = introduced(result);
        for later in sentences.iter_mut().filter(|sentence| sentence.contains(&whole)).skip(1) {
            *later = later.replace(&whole, &result.schedule);
        }
    }
    sentences
}
