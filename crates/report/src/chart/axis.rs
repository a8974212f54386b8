//! An axis, and the ticks that fit along it.

use std::ops::Range;

use plotters::coord::combinators::{IntoLogRange, LogCoord};
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

use super::drawing::{AxisData, Tick};
use super::lettering::printable;
use super::recorder::units;
use super::ticks::{self, Scale};
use crate::tables::number::{error_rate, rounded};

/// Values beyond this, or beyond its inverse on a logarithmic axis, do not stretch an axis.
const FARTHEST: f64 = 1e100;
/// An axis is stretched until it has this many ticks.
const FEWEST_TICKS: usize = 3;

/// Its label names the unit. Its range is that of the data, and of what it is told to include.
#[derive(Debug, Clone)]
pub struct Axis {
    pub(crate) label: String,
    scale: Scale,
    included: Vec<f64>,
    whole: bool,
    names: Vec<String>,
    preferred_ticks: Vec<f64>,
}

/// An axis fitted to data and to a length: one of plotters' coordinates.
#[derive(Clone)]
pub(crate) struct Ruler {
    scale: Scale,
    low: f64,
    high: f64,
    pub ticks: Vec<Tick>,
}

impl Axis {
    fn new(label: impl Into<String>, scale: Scale) -> Self {
        let (included, names, preferred_ticks) = Default::default();
        Self { label: label.into(), scale, included, whole: false, names, preferred_ticks }
    }

    pub fn linear(label: impl Into<String>) -> Self {
        Self::new(label, Scale::Linear)
    }

    pub fn from_zero(label: impl Into<String>) -> Self {
        Self::linear(label).including(0.0)
    }

    pub fn log2(label: impl Into<String>) -> Self {
        Self::new(label, Scale::Log2)
    }

    pub fn log10(label: impl Into<String>) -> Self {
        Self::new(label, Scale::Log10)
    }

    /// Names at 0, 1, 2 and so on. Keep them short: only those that fit are shown.
    pub fn named(label: impl Into<String>, names: Vec<String>) -> Self {
        let axis = Self::linear(label).including(-0.3).including(names.len() as f64 - 0.7);
        Self { names, ..axis.whole() }
    }

    pub fn including(mut self, value: f64) -> Self {
        self.included.push(value);
        self
    }

    /// Ticks at whole numbers only.
    pub fn whole(self) -> Self {
        Self { whole: true, ..self }
    }

    /// Ticks at these rising values, if their labels all fit.
    pub fn ticks_at(self, values: Vec<f64>) -> Self {
        Self { preferred_ticks: values, ..self }
    }

    /// False for what has no place on the axis, such as zero on a logarithmic one.
    pub(crate) fn shows(&self, value: f64) -> bool {
        self.scale.apply(value).is_finite()
    }

    /// `room` is the length that a tick with a given label needs to itself.
    pub(crate) fn fit(
        &self,
        values: impl Iterator<Item = f64>,
        length: f64,
        room: impl Fn(&str) -> f64,
    ) -> Ruler {
        let scale = self.scale;
        let places = values.chain(self.included.iter().copied()).map(|it| scale.apply(it));
        let (least, most) = places
            .filter(|place| place.abs() < scale.apply(FARTHEST))
            .fold(None, |ends: Option<(f64, f64)>, it| {
                Some(ends.map_or((it, it), |(low, high)| (low.min(it), high.max(it))))
            })
            .unwrap_or((0.0, 1.0));
        let flat = most - least <= 1e-9 * most.abs() + 1e-100;
        let slack = if flat { (0.1 * most.abs()).max(1.0) } else { 0.03 * (most - least) };
        let starts_at_zero = scale == Scale::Linear && least == 0.0;
        let (mut low, mut high) = (if starts_at_zero { 0.0 } else { least - slack }, most + slack);
        let is_given = !self.names.is_empty() || self.preferred_ticks.len() == 2;
        let mut stretches_left = 7;
        loop {
            let mut ruler =
                Ruler { scale, low: scale.undo(low), high: scale.undo(high), ticks: Vec::new() };
            ruler.ticks = self.densest_ticks(&ruler, length, &room);
            if is_given || ruler.ticks.len() >= FEWEST_TICKS || stretches_left == 0 {
                return ruler;
            }
            let more = 0.08 * (high - low);
            high += more;
            low -= if starts_at_zero { 0.0 } else { more };
            stretches_left -= 1;
        }
    }

    fn densest_ticks(&self, ruler: &Ruler, length: f64, room: impl Fn(&str) -> f64) -> Vec<Tick> {
        let preferred = Some(self.preferred_ticks.clone()).filter(|values| values.len() > 1);
        let round = self.scale.tick_choices(ruler.low, ruler.high, self.whole);
        let place = |tick: &Tick| ruler.map(&tick.value, (0, units(length)));
        let apart = |pair: &[Tick]| {
            place(&pair[1]) - place(&pair[0])
                >= units((room(&pair[0].label) + room(&pair[1].label)) / 2.0)
        };
        let mut ticks = Vec::new();
        for values in preferred.into_iter().chain(round) {
            let tick =
                |(&value, number)| Tick { value, label: self.name_at(value).unwrap_or(number) };
            ticks = values.iter().zip(ticks::labels(&values)).map(tick).collect();
            if ticks.windows(2).all(apart) {
                break;
            }
        }
        ticks
    }

    fn name_at(&self, value: f64) -> Option<String> {
        self.names.get(value as usize).map(|name| printable(name))
    }

    /// Its label and a value, for a tip.
    pub(super) fn reading(&self, value: f64) -> String {
        let number = || match value.abs() {
            size if size.fract() == 0.0 => format!("{value:.0}"),
            ..0.1 => error_rate(value),
            _ => rounded(value),
        };
        format!("{}: {}", self.label, self.name_at(value).unwrap_or_else(number))
    }
}

impl Ruler {
    /// With its label in these lines.
    pub fn data(&self, label: Vec<String>) -> AxisData {
        let is_logarithmic = self.scale != Scale::Linear;
        AxisData { label, is_logarithmic, range: (self.low, self.high), ticks: self.ticks.clone() }
    }
}

impl Ranged for Ruler {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, ends: (i32, i32)) -> i32 {
        let value = value.clamp(self.low, self.high);
        match self.scale {
            Scale::Linear => RangedCoordf64::from(self.range()).map(&value, ends),
            Scale::Log2 | Scale::Log10 => {
                LogCoord::from(self.range().log_scale()).map(&value, ends)
            }
        }
    }

    /// There is no finer grid between the ticks.
    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let ticks = self.ticks.iter().filter(|_| !hint.weight().allow_light_points());
        ticks.map(|tick| tick.value).collect()
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Ruler {
    fn format_ext(&self, value: &f64) -> String {
        let tick = self.ticks.iter().find(|tick| tick.value == *value);
        tick.map(|tick| tick.label.clone()).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis, values: &[f64], length: f64) -> String {
        let ruler = axis.fit(values.iter().copied(), length, |_| 40.0);
        let labels: Vec<String> = ruler.ticks.into_iter().map(|tick| tick.label).collect();
        labels.join(" ").replace(crate::chart::drawing::RAISE, "^")
    }

    #[test]
    fn ticks_are_round_and_thin_out_on_a_short_axis() {
        assert_eq!(labels(Axis::linear(""), &[1.0, 3.0], 300.0), "1.0 1.5 2.0 2.5 3.0");
        assert_eq!(labels(Axis::linear(""), &[1.0, 3.0], 100.0), "1 2 3");
        assert_eq!(labels(Axis::log2(""), &[1.0, 2048.0], 300.0), "1 4 16 64 256 1024");
        assert_eq!(
            labels(Axis::log10(""), &[0.0, 1e-4, 1.0], 300.0),
            "10^−4 10^−3 10^−2 10^−1 10^0"
        );
        assert_eq!(
            labels(Axis::linear("").ticks_at(vec![1.0, 3.0, 8.0]), &[1.0, 8.0], 300.0),
            "1 3 8"
        );
        assert_eq!(labels(Axis::log10(""), &[100.0, 1000.0], 300.0), "100 200 300 500 1000");
        assert_eq!(labels(Axis::linear("").whole(), &[5.0], 300.0), "4 5 6");
    }

    #[test]
    fn every_range_gets_at_least_three_ticks() {
        for axis in [Axis::linear(""), Axis::from_zero(""), Axis::log2(""), Axis::log10("")] {
            for low in [0.013, 1.0, 7.3, 467.0] {
                for ratio in [1.0, 1.02, 1.7, 3.0, 8.5, 14.0, 90.0, 2000.0] {
                    let ticks = labels(axis.clone(), &[low, low * ratio], 260.0);
                    assert!(ticks.split(' ').count() >= 3, "{axis:?}, {low} x {ratio}: {ticks}");
                }
            }
        }
    }
}
