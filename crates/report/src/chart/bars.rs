//! Bars that lie flat, so that long names fit, each with its value at its end.

use super::canvas::{self, Align, Canvas, INK, LINE, MARGIN, text_width, wrap};
use super::drawing::Geometry;
use super::legend::{self, Swatch};
use super::{Axis, Colour, Dash, Drawing, Frame, laid_out_figure};
use crate::tables::number::rounded;

const THICKNESS: f64 = 15.0;

/// The lengths that make one bar, end to end.
type Bar = Vec<(f64, Colour)>;

#[derive(Debug, Clone)]
pub struct Bars {
    axis: Axis,
    stacked: bool,
    rows: Vec<(String, Vec<Bar>)>,
    keys: Vec<(String, Colour)>,
    reference: Option<f64>,
}

impl Bars {
    /// A row for each category, with a bar from each series. `label` names the unit.
    pub fn grouped<S: Into<String>>(
        label: impl Into<String>,
        categories: impl IntoIterator<Item = S>,
    ) -> Self {
        let rows = categories.into_iter().map(|name| (name.into(), Vec::new())).collect();
        Self {
            axis: Axis::from_zero(label),
            stacked: false,
            rows,
            keys: Vec::new(),
            reference: None,
        }
    }

    /// A bar for each category, with a part from each series.
    pub fn stacked<S: Into<String>>(
        label: impl Into<String>,
        categories: impl IntoIterator<Item = S>,
    ) -> Self {
        Self { stacked: true, ..Self::grouped(label, categories) }
    }

    /// One bar for each name, in a colour of its own.
    pub fn single(
        label: impl Into<String>,
        bars: impl IntoIterator<Item = (String, f64, Colour)>,
    ) -> Self {
        let row = |(name, value, colour)| (name, vec![vec![(value, colour)]]);
        Self { rows: bars.into_iter().map(row).collect(), ..Self::grouped(label, [""; 0]) }
    }

    /// `values` has one for each category, with NaN where there is none.
    pub fn add(
        &mut self,
        label: impl Into<String>,
        colour: Colour,
        values: impl IntoIterator<Item = f64>,
    ) -> &mut Self {
        self.keys.push((label.into(), colour));
        for ((_, bars), value) in self.rows.iter_mut().zip(values) {
            match bars.first_mut() {
                _ if !value.is_finite() => {}
                Some(bar) if self.stacked => bar.push((value, colour)),
                _ => bars.push(vec![(value, colour)]),
            }
        }
        self
    }

    /// An upright line at `value`, behind the bars.
    pub fn with_reference(self, value: f64) -> Self {
        Self { axis: self.axis.including(value), reference: Some(value), ..self }
    }

    fn paint(&self, canvas: &Canvas) -> f64 {
        let total = |bar: &Bar| bar.iter().map(|(value, _)| value).sum::<f64>();
        let totals = || self.rows.iter().flat_map(|(_, bars)| bars).map(total);
        let names = self.rows.iter().map(|(name, _)| text_width(name)).fold(0.0, f64::max);
        let values = totals().map(|it| text_width(&rounded(it))).fold(0.0, f64::max);
        let names_above = names > 0.36 * canvas.width;
        let left = 2.0 * MARGIN + if names_above { 0.0 } else { names.ceil() };
        let right = canvas.width - MARGIN - values.ceil();
        let name_height = |name: &str| match names_above {
            true => LINE * wrap(name, canvas.width - 2.0 * MARGIN).len() as f64,
            false => 0.0,
        };
        let bars_height = |bars: &[Bar]| bars.len().max(1) as f64 * (THICKNESS + 1.0);
        let heights =
            self.rows.iter().map(|(name, bars)| name_height(name) + bars_height(bars) + 8.0);
        let bottom = MARGIN + heights.sum::<f64>();
        let area = [left, MARGIN, right, bottom];
        let frame = Frame::with_bottom(canvas, (&self.axis, totals()), area);
        let x = |value: f64| frame.across(value);
        if let Some(value) = self.reference {
            canvas.line(&[(x(value), MARGIN), (x(value), bottom)], INK, 1.0, Dash::Dashed);
        }
        let mut top = MARGIN;
        for (name, bars) in &self.rows {
            if names_above {
                top = canvas.lines(name, top, Align::Left);
            } else {
                canvas.text(name, (left - MARGIN, top + bars_height(bars) / 2.0), Align::Right);
            }
            for (index, bar) in bars.iter().enumerate() {
                let y = top + index as f64 * (THICKNESS + 1.0);
                let end = bar.iter().filter(|part| part.0 != 0.0).fold(0.0, |start, part| {
                    let opposite = (x(start + part.0), y + THICKNESS);
                    canvas.hatched_block((x(start), y), opposite, part.1, self.hatching(part.1));
                    let key = self.keys.iter().find(|key| key.1 == part.1);
                    let series = key.map(|key| key.0.clone()).unwrap_or_default();
                    let over = Geometry::Rectangle { corner: (x(start), y), opposite };
                    canvas.tip(over, [name.clone(), series, self.axis.reading(part.0)]);
                    start + part.0
                });
                let label = rounded(end);
                let start = clear_of(self.reference.map(x), x(end.max(0.0)) + 4.0, &label);
                canvas.text(&label, (start, y + THICKNESS / 2.0), Align::Left);
            }
            top += bars_height(bars) + 8.0;
        }
        let swatch = |colour: Colour| Swatch::Hatched(colour, self.hatching(colour));
        let keys = self.keys.iter().map(|(label, colour)| (label.as_str(), swatch(*colour)));
        legend::draw(canvas, keys, frame.below + 6.0)
    }

    fn hatching(&self, colour: Colour) -> usize {
        self.keys.iter().position(|key| key.1 == colour).unwrap_or(0)
    }

    fn lay_out(&self, width: f64) -> Drawing {
        canvas::draw(&self.axis.label, width, |canvas| self.paint(canvas))
    }
}

/// Where a label starts: at `start`, or just past an upright `line` that would cross it there.
fn clear_of(line: Option<f64>, start: f64, label: &str) -> f64 {
    let crosses = |line: &f64| (start - 3.0..start + text_width(label) + 2.0).contains(line);
    line.filter(crosses).map_or(start, |line| line + 4.0)
}

laid_out_figure!(Bars);
