//! What qualifies a report's answer: a stated clock, errors, and schedules that cannot be trusted.

use specsc_explore::{DesignResult, RunResults};

use super::{ModelView, RunReport, Timed, views};
use crate::tables::number::{error_rate, percent, rounded};
use crate::wording::{counted, distinct};

/// What a reader of the opening must not overlook.
pub fn warnings(stated: &RunReport, judged: &RunReport) -> Vec<String> {
    let (each, as_stated) = (views(&judged.asked), views(&stated.asked));
    let of_verdict = ModelView::together(&each).map(|all| {
        let place = all.winner().among_models.unwrap_or(0);
        [
            stated_clock(&stated.asked, &as_stated[place], all.winner()),
            unusable(&all),
            fewer_errors(&all),
        ]
    });
    of_verdict.into_iter().flatten().flatten().chain(cautions(&stated.asked)).collect()
}

fn stated_clock(results: &RunResults, stated: &ModelView<'_>, winner: Timed<'_>) -> Option<String> {
    let caution = DesignResult::clock_caution(&results.results)?;
    let there = stated.rows.iter().find(|row| row.name() == winner.name())?;
    Some(format!(
        "{caution} So designs are compared at their estimated clocks. At {} MHz, {} would give {} \
         Mb/s. --target names the cells or the FPGA.",
        rounded(there.timing.clock_mhz),
        winner.label(),
        rounded(there.mbps())
    ))
}

/// A design that the verdict passes over although it surely fails less often, as a list does.
fn fewer_errors(view: &ModelView<'_>) -> Option<String> {
    let (winner, theirs) = (view.winner(), view.winner().result.fer?);
    let rates = view.rows.iter().filter_map(|row| Some((row, row.result.fer?)));
    let better = rates.filter(|(row, fer)| row.is_sound() && fer.ci95.high < theirs.ci95.low);
    let (row, fer) = better
        .min_by(|a, b| a.1.value.total_cmp(&b.1.value).then(b.0.mbps().total_cmp(&a.0.mbps())))?;
    Some(format!(
        "The designs differ in error rate: {} has a FER of {} at {} Mb/s, and {} one of {}.",
        row.label(),
        crate::wording::rate_or_limit(fer),
        rounded(row.mbps()),
        winner.label(),
        error_rate(theirs.value)
    ))
}

/// Nobody runs a decoder where it fails this often.
fn unusable(view: &ModelView<'_>) -> Option<String> {
    let fer = view.winner().result.fer.filter(|fer| fer.ci95.low > 0.1);
    fer.map(|fer| format!("Here {} of the frames fail.", percent(fer.value)))
}

/// The schedules whose numbers must not be taken at face value.
fn cautions(results: &RunResults) -> Vec<String> {
    let caution = |name: &str| {
        let own = || results.results.iter().filter(move |it| it.schedule == name);
        let first = own().next()?;
        let mismatched = own().map(|it| it.mismatched_frames).fold(0, u64::saturating_add);
        let frames = counted(own().map(|it| it.frames).fold(0, u64::saturating_add), "frame");
        match (first.buildable, first.lossless) {
            (false, _) => Some(format!(
                "{name} uses the ideal test, which knows what the decoder would return: its numbers \
                 are a bound, and it is not buildable."
            )),
            (_, false) => Some(format!(
                "{name} is lossy: its CRCs let {} of {frames}, and leave {} of the {} information \
                 bits for payload.",
                match own().try_fold(0, |sum: u64, it| Some(sum.saturating_add(it.false_accepts?)))
                {
                    Some(wrong) => format!("a wrong word through in {wrong}"),
                    None => format!("a word other than the decoder's own through in {mismatched}"),
                },
                first.payload_bits,
                results.code.k
            )),
            _ if mismatched > 0 => Some(format!(
                "{name} accepted a word other than the decoder's own in {mismatched} of {frames}."
            )),
            _ => None,
        }
    };
    let names = distinct(results.results.iter().map(|it| it.schedule.as_str()));
    names.into_iter().filter_map(caution).collect()
}
