//! An axis, and the ticks that fit along it.

// Not the platform's own, so that a figure has the same bytes everywhere.
use libm::{exp2, log2, log10, pow};

use super::Dash;
use super::canvas::{Align, Canvas, GRID, INK, LINE, text_width};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Scale {
    Linear,
    Log2,
    Log10,
}

/// Its label names the unit. Its range is that of the data, and of what it is told to include.
#[derive(Debug, Clone)]
pub struct Axis {
    pub(crate) label: String,
    scale: Scale,
    included: Vec<f64>,
    whole: bool,
    names: Vec<String>,
}

/// An axis fitted to data and to a length.
pub(crate) struct Ruler {
    scale: Scale,
    low: f64,
    high: f64,
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    fn new(label: impl Into<String>, scale: Scale) -> Self {
        Self { label: label.into(), scale, included: Vec::new(), whole: false, names: Vec::new() }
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
        for values in self.tick_choices(ruler.low, ruler.high) {
            let label = |value: f64| match self.names.get(value as usize) {
                Some(name) => name.clone(),
                None => tick_label(value, &values),
            };
            ruler.ticks = values.iter().map(|&value| (value, label(value))).collect();
            let apart = |pair: &[(f64, String)]| {
                (ruler.share(pair[1].0) - ruler.share(pair[0].0)) * length
                    >= (room(&pair[0].1) + room(&pair[1].1)) / 2.0
            };
            if ruler.ticks.windows(2).all(apart) {
                break;
            }
        }
        ruler
    }

    /// Sets of ticks between two places, from the densest to the sparsest.
    fn tick_choices(&self, low: f64, high: f64) -> Vec<Vec<f64>> {
        let multiples = |step: f64, low: f64, high: f64| -> Vec<f64> {
            ((low / step).ceil() as i64..=(high / step).floor() as i64)
                .map(|count| count as f64 * step)
                .collect()
        };
        let evenly = |low: f64, high: f64| -> Vec<Vec<f64>> {
            let unit = pow(10.0, log10((high - low) / 12.0).floor());
            let steps = [1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0].map(|it| it * unit);
            let steps = steps.into_iter().filter(|&step| !self.whole || step > 0.99);
            steps.map(|step| multiples(step, low, high)).filter(|it| it.len() <= 14).collect()
        };
        let powers = |base: f64| {
            [1.0, 2.0, 3.0, 4.0, 10.0, 100.0].map(|step| -> Vec<f64> {
                multiples(step, low, high).into_iter().map(|it| pow(base, it)).collect()
            })
        };
        let within_decades = |digits: &[f64]| -> Vec<f64> {
            (low.floor() as i32..=high.ceil() as i32)
                .flat_map(|decade| digits.iter().map(move |digit| digit * pow(10.0, decade.into())))
                .filter(|value| (low..=high).contains(&log10(*value)))
                .collect()
        };
        match self.scale {
            Scale::Linear => evenly(low, high),
            Scale::Log2 if high - low < 1.0 => evenly(exp2(low), exp2(high)),
            Scale::Log2 => powers(2.0).into(),
            Scale::Log10 if high - low < 0.9 => evenly(pow(10.0, low), pow(10.0, high)),
            Scale::Log10 if high - low < 2.7 => {
                [within_decades(&[1.0, 2.0, 5.0]), within_decades(&[1.0, 3.0])]
                    .into_iter()
                    .chain(powers(10.0))
                    .collect()
            }
            Scale::Log10 => powers(10.0).into(),
        }
    }

    /// Draws the axis along the bottom of an area, with grid lines up to its top. Returns the
    /// ruler and the bottom of the label.
    pub(crate) fn draw_below(
        &self,
        canvas: &Canvas<'_>,
        values: impl Iterator<Item = f64>,
        [left, top, right, bottom]: [f64; 4],
    ) -> (Ruler, f64) {
        let ruler = self.fit(values, right - left, |label| text_width(label) + 16.0);
        for (value, label) in &ruler.ticks {
            let x = left + ruler.share(*value) * (right - left);
            canvas.line(&[(x, top), (x, bottom)], GRID, 1.0, Dash::Solid);
            let half = text_width(label) / 2.0;
            canvas.text(
                label,
                (x.min(canvas.width - half).max(half), bottom + 12.0),
                Align::Centre,
            );
        }
        canvas.line(&[(left, bottom), (right, bottom)], INK, 1.0, Dash::Solid);
        (ruler, canvas.lines(&self.label, bottom + LINE + 5.0, Align::Centre))
    }
}

impl Scale {
    fn apply(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Log2 => log2(value),
            Self::Log10 => log10(value),
        }
    }
}

impl Ruler {
    /// How far along the axis `value` lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        ((self.scale.apply(value) - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }
}

/// All the ticks of an axis are written the same way.
fn tick_label(value: f64, ticks: &[f64]) -> String {
    let trimmed = |digits: &str| digits.trim_end_matches('0').trim_end_matches('.').to_string();
    let is_extreme = |tick: &f64| tick.abs() > 2e6 || (*tick != 0.0 && tick.abs() < 0.000_99);
    let scientific = format!("{value:.6e}");
    match scientific.split_once('e') {
        Some((digits, power)) if value != 0.0 && power != "0" && ticks.iter().any(is_extreme) => {
            format!("{}e{power}", trimmed(digits))
        }
        _ => trimmed(&format!("{:.6}", value + 0.0)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis, values: &[f64], length: f64) -> String {
        let ruler = axis.fit(values.iter().copied(), length, |_| 40.0);
        ruler.ticks.into_iter().map(|(_, label)| label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_and_thin_out_on_a_short_axis() {
        assert_eq!(labels(Axis::linear(""), &[1.0, 3.0], 300.0), "1 1.5 2 2.5 3");
        assert_eq!(labels(Axis::linear(""), &[1.0, 3.0], 100.0), "1 2 3");
        assert_eq!(labels(Axis::log2(""), &[1.0, 2048.0], 300.0), "1 4 16 64 256 1024");
        assert_eq!(labels(Axis::log10(""), &[0.0, 1e-4, 1.0], 300.0), "1e-4 1e-3 1e-2 1e-1 1");
        assert_eq!(labels(Axis::log10(""), &[100.0, 1000.0], 300.0), "100 200 500 1000");
        assert_eq!(labels(Axis::linear("").whole(), &[5.0], 300.0), "4 5 6");
    }
}
