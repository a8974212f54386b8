//! Warnings about a code that was read, but may not be the one that was meant.

use super::choose::best_fit;
use super::format::Family;
use super::list::List;
use super::partial_order::Misfit;
use super::reading::Reading;
use crate::{Code, CodeSpec};

/// Constructions by simulation break a little of the partial order; a misread file breaks more.
const BAD_SHARE: f64 = 0.05;

pub(super) fn doubts(list: &List, reading: &Reading, code: &Code, spec: &CodeSpec) -> Vec<String> {
    let unranked = only_one_k(reading, code).or_else(|| tie_at_k(reading, code));
    // A wrong K explains a bad fit by itself.
    let mut doubts = Vec::from_iter(unranked.or_else(|| bad_fit(list, reading, code, spec)));
    // Every other form has a length that would show a lost value.
    if let (Some(line), Family::Indices, None) =
        (list.heading_with_number, reading.format.family(), spec.k)
    {
        doubts.push(format!(
            "line {line} has a number, which was not taken as an index; confirm with --k {}",
            code.k()
        ));
    }
    if spec.index_base.is_some() && !reading.format.has_indices() {
        doubts.push(format!("--index-base has no effect on {}", reading.format));
    }
    doubts
}

fn only_one_k(reading: &Reading, code: &Code) -> Option<String> {
    let (own_n, own_k) = (reading.length(), reading.own_k?);
    if code.k() == code.n() || (own_n, own_k) == (code.n(), code.k()) {
        None
    } else if own_k == own_n {
        let cause = "its indices are merely sorted, which is not a reliability order";
        // Only the three best and the three worst positions are where sorting puts them.
        (code.k().min(code.n() - code.k()) > 3).then(|| cause.into())
    } else {
        Some(format!(
            "it lists a sorted information set and then the frozen set, so it is right only for \
             N = {own_n} and K = {own_k}, not for --k {}",
            code.k()
        ))
    }
}

fn tie_at_k(reading: &Reading, code: &Code) -> Option<String> {
    let positions = || reading.reliability(code.n()).iter().zip(code.mask());
    let weakest = positions().filter(|(_, info)| **info).map(|(&v, _)| v).reduce(f64::min)?;
    let left_out = positions().filter(|&(&value, &info)| !info && value == weakest).count();
    (left_out > 0).then(|| {
        format!(
            "{left_out} of the frozen positions have the same value as an information bit, so the \
             file does not decide --k {}; the higher indices carry the information",
            code.k()
        )
    })
}

fn bad_fit(list: &List, reading: &Reading, code: &Code, spec: &CodeSpec) -> Option<String> {
    let (setting, moving) = (Misfit::of_setting(code.mask()), Misfit::of_moving(code.mask()));
    let (broken, pairs) = (setting.broken + moving.broken, setting.pairs + moving.pairs);
    if setting.share() <= BAD_SHARE && moving.share() > 0.75 {
        let advice = if spec.bit_reversed { "leave out" } else { "give" };
        return Some(format!("the code looks bit-reversed; if it is, {advice} --bit-reversed"));
    }
    // A stray 0 among the indices breaks little of a long code, but no code uses that position.
    let uses_the_worst = code.mask()[0] && code.k() < code.n();
    let share = Misfit { broken, pairs }.share().max(setting.share());
    // The 5G sequence itself has two moves the wrong way round, a large share at N = 32.
    let is_slight = share <= BAD_SHARE || (setting.broken == 0 && moving.broken <= 2);
    if is_slight && !uses_the_worst {
        return None;
    }
    let better = best_fit(list, spec).filter(|other| {
        other.misfit <= BAD_SHARE && other.misfit < reading.misfit && !other.is_set_with_the_worst()
    });
    let advice = match better {
        Some(other) => format!("it would fit with {}", other.flags()),
        None => "unless it is shortened or meant so, check --code-format, --index-base and \
                 --bit-reversed"
            .into(),
    };
    Some(format!(
        "the code breaks the polar partial order in {broken} of {pairs} pairs of positions; {advice}"
    ))
}
