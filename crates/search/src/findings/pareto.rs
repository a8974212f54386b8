use std::cmp::Ordering;

/// By the first cost, then the second, and so on.
pub(super) fn in_order<const N: usize>(a: &[f64; N], b: &[f64; N]) -> Ordering {
    a.iter().zip(b).fold(Ordering::Equal, |order, (a, b)| order.then(a.total_cmp(b)))
}

/// The items that no other beats, by ascending first cost. One beats another if none of its costs
/// is higher and one is lower.
pub fn front<T, const N: usize>(
    items: impl IntoIterator<Item = T>,
    costs: impl Fn(&T) -> [f64; N],
) -> Vec<T> {
    let mut sorted: Vec<([f64; N], T)> = items.into_iter().map(|it| (costs(&it), it)).collect();
    sorted.sort_by(|a, b| in_order(&a.0, &b.0));
    // Whatever beats an item sorts before it, and is on the front or beaten by what is.
    let mut kept: Vec<([f64; N], T)> = Vec::new();
    for (ours, item) in sorted {
        let beats =
            |theirs: &[f64; N]| *theirs != ours && theirs.iter().zip(&ours).all(|(a, b)| a <= b);
        if !kept.iter().any(|(theirs, _)| beats(theirs)) {
            kept.push((ours, item));
        }
    }
    kept.into_iter().map(|(_, item)| item).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_trade_offs_and_exact_ties_but_not_what_is_only_as_good_in_one() {
        let items = [
            ("c", 3, 1),
            ("worse", 3, 2),
            ("a", 1, 5),
            ("b", 2, 2),
            ("b again", 2, 2),
            ("wide", 4, 1),
        ];
        let kept = front(items, |&(_, x, y)| [x.into(), y.into()]);
        assert_eq!(kept.iter().map(|it| it.0).collect::<Vec<_>>(), ["a", "b", "b again", "c"]);
    }
}
