//! Short texts beside points.

use super::canvas::{Point, text_width};

/// Where each of the `wanted` texts starts, if it has room in `area` beside its point, clear of the
/// other `places` and of the texts before it.
pub(super) fn placed<'a>(
    wanted: impl Iterator<Item = (Point, &'a str)>,
    places: &[Point],
    area: [f64; 4],
) -> Vec<(Point, &'a str)> {
    let (mut taken, mut placed) = (Vec::<[f64; 4]>::new(), Vec::new());
    for ((x, y), text) in wanted {
        let width = text_width(text);
        // Right, left, above and below.
        let centred = x - width / 2.0;
        let starts = [(x + 8.0, y), (x - width - 8.0, y), (centred, y - 13.0), (centred, y + 13.0)];
        let mut boxes = starts.into_iter().map(|(x, y)| [x, y - 7.0, x + width, y + 7.0]);
        // So far from other points that it cannot be taken for theirs.
        let others = places.iter().filter(|it| **it != (x, y));
        let others = others.map(|(x, y)| [x - 10.0, y - 5.0, x + 10.0, y + 5.0]);
        let free = boxes.find(|it| {
            let meets = |to: [f64; 4]| (0..2).all(|at| it[at] < to[at + 2] && to[at] < it[at + 2]);
            let is_inside = area[0] < it[0]
                && it[2] < area[2] + 8.0
                && area[1] - 8.0 < it[1]
                && it[3] < area[3];
            is_inside && !taken.iter().copied().chain(others.clone()).any(meets)
        });
        placed.extend(free.map(|it| ((it[0], it[1] + 7.0), text)));
        taken.extend(free.map(|[left, top, right, bottom]| [left - 4.0, top, right + 4.0, bottom]));
    }
    placed
}
