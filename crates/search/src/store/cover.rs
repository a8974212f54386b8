//! Choosing stored ranges of frames so that none is counted twice. Ranges overlap when processes
//! with different numbers of shards have worked at the same time.

use std::ops::Range;

/// The ranges, ascending and apart, that together hold the most frames.
pub(super) fn widest_cover(ranges: &[Range<u64>]) -> Vec<Range<u64>> {
    let mut ranges = ranges.to_vec();
    ranges.sort_by_key(|range| (range.end, range.start));
    let ending_by = |start: u64| ranges.partition_point(|range| range.end <= start);
    // most[i]: the most frames that the first i ranges can hold.
    let mut most = vec![0];
    for (index, range) in ranges.iter().enumerate() {
        most.push((most[ending_by(range.start)] + (range.end - range.start)).max(most[index]));
    }
    let (mut cover, mut left) = (Vec::new(), ranges.len());
    while left > 0 {
        if most[left] == most[left - 1] {
            left -= 1;
        } else {
            cover.push(ranges[left - 1].clone());
            left = ending_by(ranges[left - 1].start);
        }
    }
    cover.reverse();
    cover
}

/// What `cover` leaves out of `wanted`.
pub(crate) fn gaps(cover: &[Range<u64>], wanted: &Range<u64>) -> Vec<Range<u64>> {
    let starts = [0].into_iter().chain(cover.iter().map(|range| range.end));
    let ends = cover.iter().map(|range| range.start).chain([u64::MAX]);
    let between = starts.zip(ends).map(|(start, end)| start.max(wanted.start)..end.min(wanted.end));
    between.filter(|gap| !gap.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_halves_beat_a_longer_range_that_overlaps_both() {
        assert_eq!(widest_cover(&[0..7, 5..10, 0..3, 0..5]), [0..5, 5..10]);
        assert_eq!(widest_cover(&[5..10, 0..7, 8..9]), [0..7, 8..9]);
        assert_eq!(widest_cover(&[]), []);
    }

    #[test]
    fn gaps_stay_inside_what_is_wanted() {
        assert_eq!(gaps(&[0..3, 5..6, 9..20], &(2..12)), [3..5, 6..9]);
        assert_eq!(gaps(&[4..5, 30..40], &(2..12)), [2..4, 5..12]);
    }
}
