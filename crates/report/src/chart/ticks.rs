//! Where an axis can have ticks, and how they are spelt.

use plotters::coord::combinators::{IntoLogRange, LogCoord};
use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordi64;

use super::drawing::RAISE;

const MOST_TICKS: usize = 14;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Scale {
    Linear,
    Log2,
    Log10,
}

impl Scale {
    pub fn apply(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Log2 => libm::log2(value),
            Self::Log10 => libm::log10(value),
        }
    }

    pub fn undo(self, place: f64) -> f64 {
        match self {
            Self::Linear => place,
            Self::Log2 => libm::exp2(place),
            Self::Log10 => libm::exp10(place),
        }
    }

    /// Sets of ticks between two values, from the densest to the sparsest.
    pub fn tick_choices(self, low: f64, high: f64, whole: bool) -> Vec<Vec<f64>> {
        let powers = |base: f64, span: f64| -> Vec<Vec<f64>> {
            let axis = LogCoord::from((low..high).log_scale().base(base));
            (1..=(span as usize).clamp(1, 3 * MOST_TICKS))
                .rev()
                .map(|most| axis.key_points(most))
                .collect()
        };
        // plotters has no ticks at 2 and 5 between the powers of ten.
        let within_decades = |digits: &&[f64]| -> Vec<f64> {
            (self.apply(low).floor() as i32..=self.apply(high).ceil() as i32)
                .flat_map(|decade| digits.iter().map(move |digit| digit * self.undo(decade.into())))
                .filter(|value| (low..=high).contains(value))
                .collect()
        };
        let digits: [&[f64]; 4] =
            [&[1.0, 1.5, 2.0, 3.0, 5.0, 7.0], &[1.0, 2.0, 3.0, 5.0], &[1.0, 2.0, 5.0], &[1.0, 3.0]];
        match (self, self.apply(high) - self.apply(low)) {
            (Self::Linear, _) | (Self::Log2, ..1.0) | (Self::Log10, ..0.7) => {
                evenly(low, high, whole)
            }
            (Self::Log2, span) => powers(2.0, span),
            (Self::Log10, span @ ..3.0) => {
                let skipped = if span > 1.2 { 2 } else { 0 };
                digits[skipped..].iter().map(within_decades).chain(powers(10.0, span)).collect()
            }
            (Self::Log10, span) => powers(10.0, span),
        }
    }
}

/// In whole numbers of a small unit, as plotters' ticks for floats can lose the last to rounding.
fn evenly(low: f64, high: f64, whole: bool) -> Vec<Vec<f64>> {
    let unit =
        libm::exp10(libm::log10(high - low).floor() - 2.0).max(if whole { 1.0 } else { 0.0 });
    let counts = (low / unit).ceil() as i64..=(high / unit).floor() as i64;
    let axis = RangedCoordi64::from(*counts.start()..*counts.end());
    let ticks = |most: usize| {
        let inside = axis.key_points(most).into_iter().filter(|count| counts.contains(count));
        inside.map(|count| count as f64 * unit).collect()
    };
    (2..=MOST_TICKS).rev().map(ticks).collect()
}

/// The ticks of one axis are all powers of ten or all plain, and evenly spaced ones have the same
/// number of decimals.
pub(super) fn labels(ticks: &[f64]) -> Vec<String> {
    let is_extreme = |tick: &f64| tick.abs() > 2e6 || (*tick != 0.0 && tick.abs() < 0.000_99);
    let as_powers = ticks.iter().any(is_extreme);
    let split = |&tick: &f64| {
        let power =
            if as_powers && tick != 0.0 { (libm::log10(tick.abs()) + 1e-9).floor() } else { 0.0 };
        (tick / libm::exp10(power) + 0.0, power + 0.0)
    };
    let split: Vec<(f64, f64)> = ticks.iter().map(split).collect();
    let decimals =
        |value: f64| 6 - format!("{value:.6}").bytes().rev().take_while(|&it| it == b'0').count();
    let step = |pair: &[f64]| pair[1] - pair[0];
    let is_even = ticks.windows(2).all(|pair| (step(pair) / step(ticks) - 1.0).abs() < 1e-6);
    let shared = split.iter().map(|it| decimals(it.0)).max().filter(|_| is_even || as_powers);
    let are_decades = split.iter().all(|(digits, _)| (digits - 1.0).abs() < 1e-9);
    let label = |&(digits, power): &(f64, f64)| {
        let text = format!("{digits:.*}", shared.unwrap_or(decimals(digits)));
        let label = match as_powers {
            false => text,
            true if digits == 0.0 => "0".into(),
            true if are_decades => format!("10{RAISE}{power}"),
            true => format!("{text}×10{RAISE}{power}"),
        };
        label.replace('-', "−")
    };
    split.iter().map(label).collect()
}
