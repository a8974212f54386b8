//! Warnings about a code that was read, but may not be the one that was meant.

use specsc_files::excerpt;

use super::choose::best_fit;
use super::format::Family;
use super::hints::from_the_other_end;
use super::list::List;
use super::partial_order::{BAD_SHARE, Misfit, REVERSED_SHARE};
use super::reading::Reading;
use crate::{Code, CodeSpec};

pub(super) fn doubts(list: &List, reading: &Reading, code: &Code, spec: &CodeSpec) -> Vec<String> {
    let unranked = only_one_k(reading, code).or_else(|| tie_at_k(reading, code));
    let shortened = || {
        let other = better_reading(list, reading, spec).map(|it| it.flags());
        let other =
            other.map(|flags| format!(". If it is not shortened, it would fit with {flags}"));
        Some(shortening(code)? + &other.unwrap_or_default())
    };
    // A wrong K explains a bad fit by itself.
    let mut doubts =
        Vec::from_iter(unranked.or_else(shortened).or_else(|| bad_fit(list, reading, code, spec)));
    // Every other form has a length that would show a lost value.
    if let (Some(line), Family::Indices, None) =
        (list.heading_with_number, reading.format.family(), spec.k)
    {
        doubts.push(format!(
            "line {line} has a number, which was not taken as an index; confirm with --k {}",
            code.k()
        ));
    }
    doubts.extend(list.constant.as_deref().and_then(|name| other_constant(name, code)));
    if spec.index_base.is_some() && !reading.format.has_indices() {
        doubts.push(format!("--index-base has no effect on {}", reading.format));
    }
    doubts
}

/// Reset values, steps and field masks fit the partial order as well as short or simple codes do.
fn other_constant(name: &str, code: &Code) -> Option<String> {
    const USUAL_NAMES: [&str; 9] =
        ["froz", "frz", "info", "mask", "order", "reliab", "seq", "code", "polar"];
    const SHORTEST_TELLING_CODE: usize = 32;
    let runs = code.mask().chunk_by(bool::eq).count();
    let is_telling = code.n() >= SHORTEST_TELLING_CODE && runs > 4;
    // A name of a letter or two says nothing either way.
    let is_named_so = name.len() <= 2 || USUAL_NAMES.iter().any(|part| name.contains(part));
    (!is_telling && !is_named_so).then(|| {
        format!(
            "nothing says that the constant `{}` is a code; check that it is the one meant",
            excerpt(name)
        )
    })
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

/// A shortened code freezes its best positions, so that some bits of every codeword are 0.
pub(super) fn shortening(code: &Code) -> Option<String> {
    // A codeword's bit is the sum of the message bits whose indices contain its own.
    let mut varies = code.mask().to_vec();
    for bit in (0..code.n().ilog2()).map(|bit| 1 << bit) {
        (0..code.n())
            .filter(|index| index & bit == 0)
            .for_each(|index| varies[index] |= varies[index | bit]);
    }
    let known: Vec<usize> = (0..code.n()).filter(|&index| !varies[index]).collect();
    let (first, count, n) = (*known.first()?, known.len(), code.n());
    let unshortened: Vec<bool> =
        code.mask().iter().zip(&varies).map(|(&info, &varies)| info || !varies).collect();
    if code.mask()[0] || Misfit::of_setting(&unshortened).share() > BAD_SHARE {
        return None;
    }
    let which = match first + count == n {
        true => format!("positions {first} to {}", n - 1),
        false => format!("from position {first} on, those where `specsc encode` always gives 0"),
    };
    Some(format!(
        "this is the mask of a shortened code: {count} of its {n} bits are 0 in every codeword \
         ({which}), and the decoder has to know that. Random frames send them through the noise \
         like the others, so their FER, which may be 1, their cycles and their speed-ups are not \
         the shortened code's. Give your own frames with --llr, with `inf` in those positions; for \
         5G, --nr with --a and --e shortens random frames rightly"
    ))
}

fn better_reading(list: &List, reading: &Reading, spec: &CodeSpec) -> Option<Reading> {
    best_fit(list, spec).filter(|other| {
        other.misfit <= BAD_SHARE && other.misfit < reading.misfit && !other.is_set_with_the_worst()
    })
}

fn bad_fit(list: &List, reading: &Reading, code: &Code, spec: &CodeSpec) -> Option<String> {
    let (setting, moving) = (Misfit::of_setting(code.mask()), Misfit::of_moving(code.mask()));
    let (broken, pairs) = (setting.broken + moving.broken, setting.pairs + moving.pairs);
    if setting.share() <= BAD_SHARE && moving.share() > REVERSED_SHARE {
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
    let advice = match better_reading(list, reading, spec) {
        Some(other) => {
            format!("it would fit with {}{}", other.flags(), other.bit_order_advice(spec))
        }
        None => "unless it is meant so, check --code-format, --index-base, \
                 --highest-first and --bit-reversed"
            .into(),
    };
    let other_end = from_the_other_end(list, spec)
        .filter(|(other, _)| uses_the_worst || other.least_misfit() <= share / 2.0);
    let other_end = other_end.map(|(_, hint)| format!(". {hint}")).unwrap_or_default();
    Some(format!(
        "the code breaks the polar partial order in {broken} of {pairs} pairs of positions; {advice}{other_end}"
    ))
}
