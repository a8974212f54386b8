//! Where an axis can have ticks, and how they are spelt.

// Not the platform's own, so that a figure has the same bytes everywhere.
use libm::{exp2, log2, log10, pow};

use super::drawing::Label;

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
            Self::Log2 => log2(value),
            Self::Log10 => log10(value),
        }
    }

    pub fn undo(self, place: f64) -> f64 {
        match self {
            Self::Linear => place,
            Self::Log2 => exp2(place),
            Self::Log10 => pow(10.0, place),
        }
    }

    /// Sets of ticks between two places, from the densest to the sparsest.
    pub fn tick_choices(self, low: f64, high: f64, whole: bool) -> Vec<Vec<f64>> {
        let multiples = |step: f64, low: f64, high: f64| -> Vec<f64> {
            ((low / step).ceil() as i64..=(high / step).floor() as i64)
                .map(|count| count as f64 * step)
                .collect()
        };
        let evenly = |low: f64, high: f64| -> Vec<Vec<f64>> {
            let unit = pow(10.0, log10((high - low) / 12.0).floor());
            let steps = [1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0].map(|it| it * unit);
            let steps = steps.into_iter().filter(|&step| !whole || step > 0.99);
            steps.map(|step| multiples(step, low, high)).filter(|it| it.len() <= 14).collect()
        };
        let powers = [1.0, 2.0, 3.0, 4.0, 10.0, 100.0].map(|step| -> Vec<f64> {
            multiples(step, low, high).into_iter().map(|it| self.undo(it)).collect()
        });
        let within_decades = |digits: &[f64]| -> Vec<f64> {
            (low.floor() as i32..=high.ceil() as i32)
                .flat_map(|decade| digits.iter().map(move |digit| digit * pow(10.0, decade.into())))
                .filter(|value| (low..=high).contains(&log10(*value)))
                .collect()
        };
        match self {
            Self::Linear => evenly(low, high),
            Self::Log2 if high - low < 1.0 => evenly(exp2(low), exp2(high)),
            Self::Log10 if high - low < 0.7 => evenly(pow(10.0, low), pow(10.0, high)),
            Self::Log10 if high - low < 3.0 => {
                let digits: [&[f64]; 4] = [
                    &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0],
                    &[1.0, 2.0, 3.0, 5.0],
                    &[1.0, 2.0, 5.0],
                    &[1.0, 3.0],
                ];
                let skipped = if high - low > 1.2 { 2 } else { 0 };
                digits[skipped..].iter().map(|it| within_decades(it)).chain(powers).collect()
            }
            Self::Log2 | Self::Log10 => powers.into(),
        }
    }
}

/// The ticks of one axis are all powers of ten or all plain, and evenly spaced ones have the same
/// number of decimals.
pub(super) fn labels(ticks: &[f64]) -> Vec<Label> {
    let is_extreme = |tick: &f64| tick.abs() > 2e6 || (*tick != 0.0 && tick.abs() < 0.000_99);
    let as_powers = ticks.iter().any(is_extreme);
    let split = |&tick: &f64| {
        let power = if as_powers && tick != 0.0 { (log10(tick.abs()) + 1e-9).floor() } else { 0.0 };
        (tick / pow(10.0, power) + 0.0, power + 0.0)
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
        let (text, exponent) = match as_powers {
            false => (text, String::new()),
            true if digits == 0.0 => ("0".into(), String::new()),
            true if are_decades => ("10".into(), power.to_string()),
            true => (text + "×10", power.to_string()),
        };
        Label { text: text.replace('-', "−"), exponent: exponent.replace('-', "−") }
    };
    split.iter().map(label).collect()
}
