//! Text in which the columns matter: a frame in each, or a wide matrix printed in blocks of them.

use std::collections::VecDeque;

use super::rows::Row;

/// Fewer values may count up by chance.
const SHORTEST_NUMBERING: usize = 4;

fn counts_up(mut values: impl Iterator<Item = f32>) -> bool {
    let first = values.next().filter(|first| [0.0, 1.0].contains(first));
    first.is_some_and(|first| values.zip(1..).all(|(value, step)| value == first + step as f32))
}

/// The columns one after another, if they have `n` values each. A data frame's numbers, above them
/// and beside them, are left out.
pub(super) fn frames(rows: &VecDeque<Row>, n: usize) -> Option<Vec<f32>> {
    let has_heading = rows.len() == n + 1 && counts_up(rows[0].values.iter().copied());
    let body = || rows.iter().skip(has_heading.into());
    let width = rows.back()?.values.len();
    if body().count() != n || body().any(|row| row.values.len() != width) {
        return None;
    }
    let column = |column: usize| body().map(move |row| row.values[column]);
    let has_labels = width > 1 && n >= SHORTEST_NUMBERING && counts_up(column(0));
    Some((has_labels.into()..width).flat_map(column).collect())
}

/// Whole rows, from what MATLAB and Octave print below each `Columns 1 through 8`.
pub(super) fn joined_blocks(rows: VecDeque<Row>) -> VecDeque<Row> {
    let (mut joined, mut top, mut at) = (VecDeque::<Row>::new(), 0, 0);
    for row in rows {
        top = if row.first_column == Some(1) { joined.len() } else { top };
        at = if row.first_column.is_some() { top } else { at + 1 };
        match joined.get_mut(at) {
            Some(whole) => whole.values.extend(row.values),
            None => joined.push_back(row),
        }
    }
    joined
}
