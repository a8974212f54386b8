//! An axis, and the ticks that fit along it.

use super::Dash;
use super::canvas::{Align, Canvas, GRID, INK, LINE, MARGIN, label_width, text_width, wrap};
use super::drawing::{AxisData, Label};
use super::ticks::{self, Scale};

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

/// An axis fitted to data and to a length.
pub(crate) struct Ruler {
    scale: Scale,
    low: f64,
    high: f64,
    pub ticks: Vec<(f64, Label)>,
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
        room: impl Fn(&Label) -> f64,
    ) -> Ruler {
        let scale = self.scale;
        let places = values.chain(self.included.iter().copied()).map(|it| scale.apply(it));
        let (least, most) = places
            .filter(|place| place.abs() < 1e300)
            .fold(None, |ends: Option<(f64, f64)>, it| {
                Some(ends.map_or((it, it), |(low, high)| (low.min(it), high.max(it))))
            })
            .unwrap_or((0.0, 1.0));
        let flat = most - least <= 1e-9 * most.abs() + 1e-100;
        let slack = if flat { (0.1 * most.abs()).max(1.0) } else { 0.03 * (most - least) };
        let starts_at_zero = scale == Scale::Linear && least == 0.0;
        let low = if starts_at_zero { 0.0 } else { least - slack };
        let mut ruler = Ruler { scale, low, high: most + slack, ticks: Vec::new() };
        for _ in 0..8 {
            ruler.ticks = self.densest_ticks(&ruler, length, &room);
            let is_given = !self.names.is_empty() || self.preferred_ticks.len() == 2;
            if is_given || ruler.ticks.len() >= FEWEST_TICKS {
                break;
            }
            let more = 0.08 * (ruler.high - ruler.low);
            ruler.high += more;
            ruler.low -= if starts_at_zero { 0.0 } else { more };
        }
        ruler
    }

    fn densest_ticks(
        &self,
        ruler: &Ruler,
        length: f64,
        room: impl Fn(&Label) -> f64,
    ) -> Vec<(f64, Label)> {
        let preferred = Some(self.preferred_ticks.clone()).filter(|it| it.len() > 1);
        let round = self.scale.tick_choices(ruler.low, ruler.high, self.whole);
        let apart = |pair: &[(f64, Label)]| {
            (ruler.share(pair[1].0) - ruler.share(pair[0].0)) * length
                >= (room(&pair[0].1) + room(&pair[1].1)) / 2.0
        };
        let mut labelled = Vec::new();
        for values in preferred.into_iter().chain(round) {
            let named = |(&value, number): (&f64, Label)| {
                (value, self.names.get(value as usize).map_or(number, |name| name.as_str().into()))
            };
            labelled = values.iter().zip(ticks::labels(&values)).map(named).collect();
            if labelled.windows(2).all(apart) {
                break;
            }
        }
        labelled
    }

    /// Draws the axis along the bottom of an area, with grid lines up to its top. Its text stays
    /// between `sides`. Returns the ruler and the bottom of the label.
    pub(crate) fn draw_below(
        &self,
        canvas: &Canvas,
        values: impl Iterator<Item = f64>,
        [left, top, right, bottom]: [f64; 4],
        sides: (f64, f64),
    ) -> (Ruler, f64) {
        let ruler = self.fit(values, right - left, |label| label_width(label) + 9.0);
        for (value, label) in &ruler.ticks {
            let x = left + ruler.share(*value) * (right - left);
            canvas.line(&[(x, top), (x, bottom)], GRID, 1.0, Dash::Solid);
            let half = label_width(label) / 2.0;
            let centre = x.min(sides.1 - half).max(sides.0 + half);
            canvas.label(label, (centre, bottom + 12.0), Align::Centre);
        }
        canvas.line(&[(left, bottom), (right, bottom)], INK, 1.0, Dash::Solid);
        let fits_the_area = text_width(&self.label) <= right - left;
        let sides =
            if fits_the_area { (left, right) } else { (sides.0 + MARGIN, sides.1 - MARGIN) };
        (ruler, canvas.lines_between(&self.label, bottom + LINE + 5.0, Align::Centre, sides))
    }
}

impl Ruler {
    /// How far along the axis `value` lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        ((self.scale.apply(value) - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }

    /// With its label in lines of at most `length`.
    pub fn data(&self, label: &str, length: f64) -> AxisData {
        AxisData {
            label: wrap(label, length),
            is_logarithmic: self.scale != Scale::Linear,
            range: (self.scale.undo(self.low), self.scale.undo(self.high)),
            ticks: self.ticks.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis, values: &[f64], length: f64) -> String {
        let ruler = axis.fit(values.iter().copied(), length, |_| 40.0);
        let spelt = |(_, Label { text, exponent })| match &*exponent {
            "" => text,
            _ => format!("{text}^{exponent}"),
        };
        ruler.ticks.into_iter().map(spelt).collect::<Vec<_>>().join(" ")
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
