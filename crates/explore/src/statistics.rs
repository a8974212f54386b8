//! Means, percentiles and 95 % intervals.

use std::collections::BTreeMap;

use crate::{Interval, Rate};

const Z_95: f64 = 1.959_963_984_540_054;

/// A share of trials, with Wilson's interval, which stays sound at few or no hits.
pub fn proportion(hits: u64, trials: u64) -> Rate {
    wilson(hits as f64 / trials.max(1) as f64, trials.max(1) as f64)
}

fn wilson(value: f64, trials: f64) -> Rate {
    let spread = Z_95 * Z_95 / trials;
    let centre = (value + spread / 2.0) / (1.0 + spread);
    let reach = (spread * (value * (1.0 - value) + spread / 4.0)).sqrt() / (1.0 + spread);
    let low = if value == 0.0 { 0.0 } else { (centre - reach).clamp(0.0, value) };
    Rate { value, ci95: Interval { low, high: (centre + reach).clamp(value, 1.0) } }
}

/// Bit errors come in bursts, a frame at a time. So the interval is that of as many independent
/// bits as would give the variance seen between frames.
pub(crate) fn bit_error_rate(
    errors: u128,
    error_squares: u128,
    frames: u64,
    bits_a_frame: usize,
) -> Rate {
    let (frames, bits) = (frames.max(1) as f64, bits_a_frame as f64);
    let value = errors as f64 / (frames * bits);
    let variance = error_squares as f64 / (frames * bits * bits) - value * value;
    let independent_bits =
        if variance > 0.0 { (value * (1.0 - value) / variance).clamp(1.0, bits) } else { 1.0 };
    wilson(value, frames * independent_bits)
}

pub(crate) fn histogram(values: impl Iterator<Item = u64>) -> BTreeMap<u64, u64> {
    let mut histogram = BTreeMap::new();
    values.for_each(|value| *histogram.entry(value).or_default() += 1);
    histogram
}

/// The mean of a histogram, and its interval by the normal approximation.
pub(crate) fn mean(histogram: &BTreeMap<u64, u64>) -> (f64, Interval) {
    let count = histogram.values().sum::<u64>().max(1) as f64;
    let mean = histogram
        .iter()
        .map(|(&value, &times)| u128::from(value) * u128::from(times))
        .sum::<u128>() as f64
        / count;
    let squares: f64 = histogram
        .iter()
        .map(|(&value, &times)| (value as f64 - mean) * (value as f64 - mean) * times as f64)
        .sum();
    let reach = Z_95 * (squares / (count - 1.0).max(1.0) / count).sqrt();
    (mean, Interval { low: (mean - reach).max(0.0), high: mean + reach })
}

/// By nearest rank: the smallest value that `percent` of the frames do not exceed.
pub(crate) fn percentile(histogram: &BTreeMap<u64, u64>, percent: u32) -> u64 {
    quantile(histogram, percent, 100)
}

/// The smallest value that only one frame in `one_in` exceeds. With fewer than ten frames beyond
/// it, it would say little more than the maximum does.
pub(crate) fn far_tail(histogram: &BTreeMap<u64, u64>, one_in: u32) -> Option<u64> {
    let is_supported = histogram.values().sum::<u64>() >= 10 * u64::from(one_in);
    is_supported.then(|| quantile(histogram, one_in - 1, one_in))
}

fn quantile(histogram: &BTreeMap<u64, u64>, parts: u32, of: u32) -> u64 {
    let frames = u128::from(histogram.values().sum::<u64>());
    let rank = (frames * u128::from(parts)).div_ceil(of.into());
    let mut seen = 0;
    let reached = histogram.iter().find(|&(_, &times)| {
        seen += u128::from(times);
        seen >= rank
    });
    reached.map_or(0, |(&value, _)| value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_are_by_nearest_rank() {
        let one_to_200: BTreeMap<u64, u64> = (1..=200).map(|value| (value, 1)).collect();
        assert_eq!(
            [0, 50, 99, 100].map(|percent| percentile(&one_to_200, percent)),
            [1, 100, 198, 200]
        );
        assert_eq!(percentile(&BTreeMap::from([(5, 2), (9, 1)]), 99), 9);
    }

    #[test]
    fn a_far_tail_needs_ten_frames_beyond_it() {
        let million = BTreeMap::from([(5, 999_000), (6, 989), (7, 1), (8, 10)]);
        assert_eq!([1000, 100_000].map(|one_in| far_tail(&million, one_in)), [Some(5), Some(7)]);
        assert_eq!(far_tail(&BTreeMap::from([(5, 9989), (6, 11)]), 1000), Some(6));
        assert_eq!(far_tail(&BTreeMap::from([(5, 9988), (6, 11)]), 1000), None);
    }

    #[test]
    fn the_mean_has_its_standard_error() {
        // 10, 10, 20, 20: s² = 100/3, so the standard error is 2.8868.
        let (mean, interval) = mean(&BTreeMap::from([(10, 2), (20, 2)]));
        assert_eq!(mean, 15.0);
        assert!((interval.high - 15.0 - 1.96 * 2.8868).abs() < 1e-3);
    }

    #[test]
    fn wilson_matches_worked_cases() {
        let rate = proportion(10, 100);
        assert!((rate.ci95.low - 0.0552).abs() < 1e-4 && (rate.ci95.high - 0.1744).abs() < 1e-4);
        let none = proportion(0, 1000).ci95;
        assert!(none.low == 0.0 && (none.high - 3.8415 / 1003.8415).abs() < 1e-6);
    }

    #[test]
    fn whole_frame_bursts_count_as_single_trials() {
        let bursts = bit_error_rate(10 * 50, 10 * 50 * 50, 100, 50);
        assert!((bursts.ci95.high - proportion(10, 100).ci95.high).abs() < 1e-9);
    }
}
