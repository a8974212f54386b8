//! The kinds of attempt that a schedule can name. Each is one file.

mod dynamic_flip;
mod ensemble;
mod flip;
mod perturb;

use specsc_arch::{AttemptKind, Attempts, Invalid, Precision};
use specsc_compiler::Tree;

use crate::strategy::Strategy;

/// The most values in the tables of noise or of permutations, which are N for each attempt.
const MAX_TABLE: usize = 1 << 26;

pub(crate) fn named(
    keys: &Attempts,
    tree: &Tree,
    precision: Precision,
) -> Result<Strategy, Invalid> {
    let (count, n) = (keys.count as usize, tree.code().n());
    if keys.kind.needs().changes_llrs() && count * n > MAX_TABLE {
        let cause = format!("{count} is beyond the limit of {} for N = {n}", MAX_TABLE / n);
        return Err(Invalid::new("attempts.count", cause));
    }
    Ok(match keys.kind {
        AttemptKind::Flip => Strategy::of(flip::Flip::new(keys), keys, precision),
        AttemptKind::DynamicFlip => {
            Strategy::of(dynamic_flip::DynamicFlip::new(keys, precision), keys, precision)
        }
        AttemptKind::Perturb => Strategy::of(perturb::Perturb::new(keys, n), keys, precision),
        AttemptKind::Ensemble => {
            Strategy::of(ensemble::Ensemble::new(keys, tree)?, keys, precision)
        }
        other => {
            return Err(Invalid::new(
                "attempts.kind",
                format!("`{other}` has no values of its own"),
            ));
        }
    })
}

/// Keeps the `count` first of `items` by `order`, sorted.
fn keep_least<T>(items: &mut Vec<T>, count: usize, order: impl Fn(&T, &T) -> std::cmp::Ordering) {
    if count < items.len() {
        items.select_nth_unstable_by(count, &order);
        items.truncate(count);
    }
    items.sort_unstable_by(order);
}
