//! Which reading of a file is meant. The partial order decides, and a close call is refused.

use specsc_files::InputError;

use super::format::Family;
use super::list::{List, is_permutation};
use super::reading::Reading;
use crate::CodeFormat::{self, *};
use crate::CodeSpec;

/// A reading is ruled out by one that breaks this many times less of the partial order.
const CLEAR_LEAD: f64 = 3.0;

/// Any numbers at all could be reliabilities, so they are taken as such only up to this misfit.
const WORST_FIT_OF_VALUES: f64 = 0.1;

/// The forms that numbers like these can have.
pub(super) fn possible_formats(list: &List, spec: &CodeSpec) -> Vec<CodeFormat> {
    let (values, count) = (&list.values, list.values.len());
    let bits = values.iter().filter(|&&value| value == 0.0 || value == 1.0).count();
    let n = spec.n.unwrap_or(count);
    let worst_first = if list.was_numbered { RankIndex } else { WorstFirst };
    let is_whole = |value: &f64| value.floor() == *value && *value >= 0.0;
    let is_mask = match values[..] {
        // `0 1` is the shortest mask, and also two indices.
        [first, second] => bits == 2 && (first == second || (n == 2 && spec.k != Some(2))),
        // A few other values are typing errors in a mask, and are reported as such.
        _ => bits > 2 && 10 * bits >= 8 * count && values.iter().all(is_whole),
    };
    if list.has_pc_header {
        vec![Pc, WorstFirst]
    } else if is_mask {
        vec![InfoMask, FrozenMask]
    } else if !values.iter().all(is_whole) {
        vec![Reliabilities, Unreliabilities]
    } else if count < 2 || !count.is_power_of_two() || !is_permutation(values) {
        vec![InfoIndices, FrozenIndices]
    } else if !values.is_sorted() || n < count {
        vec![BestFirst, worst_first, Reliabilities, Unreliabilities]
    } else if n == count {
        vec![worst_first, InfoIndices]
    } else {
        vec![InfoIndices, FrozenIndices]
    }
}

/// Every reading in one of `formats`, the best fit first; or why the first format fails.
pub(super) fn readings(
    list: &List,
    formats: &[CodeFormat],
    spec: &CodeSpec,
) -> Result<Vec<Reading>, InputError> {
    let (mut found, mut failure) = (Vec::new(), None);
    let has_zero = list.values.contains(&0.0);
    for &format in formats {
        let bases = match (format.family(), spec.index_base) {
            (Family::Mask | Family::Values, _) => 0..=0,
            (_, Some(base)) => base..=base,
            _ if has_zero || list.values.is_empty() => 0..=0,
            (Family::Order, None) => 1..=1,
            (Family::Indices, None) => 0..=1,
        };
        for base in bases {
            match Reading::new(list, format, base, spec) {
                Ok(reading) => found.push(reading),
                Err(error) if format.family() == Family::Order => return Err(error),
                Err(error) => failure = failure.or(Some(error)),
            }
        }
    }
    found.sort_by(|a, b| a.misfit.total_cmp(&b.misfit));
    // A set of nothing breaks no rule, but is no code.
    if found.iter().any(|reading| reading.own_k != Some(0)) {
        found.retain(|reading| reading.own_k != Some(0));
    }
    failure.filter(|_| found.is_empty()).map_or(Ok(found), Err)
}

/// The reading that fits best, whatever form and index base the user named.
pub(super) fn best_fit(list: &List, spec: &CodeSpec) -> Option<Reading> {
    let free = CodeSpec { index_base: None, ..spec.clone() };
    readings(list, &possible_formats(list, spec), &free).ok()?.into_iter().next()
}

/// Keeps the readings that the best one, which is first, does not clearly beat.
fn rule_out(readings: &mut Vec<Reading>) {
    let best = &readings[0];
    let (format, misfit, is_sorted_sets) = (best.format, best.misfit, best.own_k.is_some());
    readings.retain(|reading| match (format.family(), reading.format.family()) {
        _ if format == Pc => reading.format == Pc,
        // A header is evidence too, so the numbers alone cannot overrule it.
        _ if reading.format == Pc => true,
        // Any order looks a little like a list of ranks, and is far more common.
        (Family::Order, Family::Values) => reading.misfit <= misfit && !is_sorted_sets,
        _ => reading.misfit <= CLEAR_LEAD * misfit,
    });
}

pub(super) fn choose(list: &List, spec: &CodeSpec) -> Result<Reading, InputError> {
    let formats = spec.format.map_or_else(|| possible_formats(list, spec), |format| vec![format]);
    let mut plausible = readings(list, &formats, spec)?;
    let (best, is_guess) = (&plausible[0], spec.format.is_none());
    if is_guess && best.format.family() == Family::Values && best.misfit > WORST_FIT_OF_VALUES {
        return Err(list.error(format!(
            "is no form of a polar code: even as {best}, it breaks {:.0} % of the partial order. \
             Name the form with --code-format to read it anyway",
            100.0 * best.misfit
        )));
    }
    // A heavily shortened code fits better inverted, and only position 0 gives that away.
    if !(is_guess && best.is_set_with_the_worst()) {
        rule_out(&mut plausible);
    }

    // An order that only lacks --k is still a rival.
    let outcomes: Vec<_> = plausible.iter().map(|r| r.code(spec).map(|(code, _)| code)).collect();
    let lacks_k = |at: usize| spec.k.is_none() && plausible[at].format.family() == Family::Order;
    let rivals: Vec<usize> =
        (0..plausible.len()).filter(|&at| outcomes[at].is_ok() || lacks_k(at)).collect();
    if rivals.iter().all(|&at| outcomes[at] == outcomes[rivals[0]]) {
        return Ok(plausible.swap_remove(rivals.first().copied().unwrap_or(0)));
    }
    let describe = |&at: &usize| {
        let (reading, percent) = (&plausible[at], 100.0 * plausible[at].misfit);
        let size = outcomes[at].as_ref().map_or_else(String::clone, |c| format!("K = {}", c.k()));
        let (flags, meaning) = (reading.flags(), reading.format.meaning());
        format!("\n  {flags}: {meaning}; {size}; breaks {percent:.0} % of the partial order")
    };
    let choices: String = rivals.iter().map(describe).collect();
    Err(list.error(format!("can be read in more than one way; choose one:{choices}")))
}
