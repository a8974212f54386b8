//! Lines and points on two axes.

use super::canvas::{self, Align, Canvas, GRID, MARGIN, Point, text_width};
use super::legend::{self, Swatch};
use super::{Axis, Dash, Figure, Marker, Style};

#[derive(Debug, Clone)]
pub struct Series {
    label: String,
    style: Style,
    points: Vec<Point>,
    intervals: Vec<(f64, f64, f64)>,
}

impl Series {
    /// Points are joined in the order given. An empty label keeps the series out of the legend,
    /// and a series with no points is only a key in it.
    pub fn new(
        label: impl Into<String>,
        style: Style,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let points = points.into_iter().collect();
        Self { label: label.into(), style, points, intervals: Vec::new() }
    }

    /// Upright error bars, each as `(x, low, high)`.
    pub fn with_intervals(self, intervals: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        Self { intervals: intervals.into_iter().collect(), ..self }
    }
}

#[derive(Debug, Clone)]
pub struct Plot {
    x: Axis,
    y: Axis,
    series: Vec<Series>,
}

impl Plot {
    pub fn new(x: Axis, y: Axis) -> Self {
        Self { x, y, series: Vec::new() }
    }

    /// Leaves out the points that have no place on the axes, such as zero on a logarithmic one.
    pub fn add(&mut self, mut series: Series) -> &mut Self {
        series.points.retain(|&(x, y)| self.x.shows(x) && self.y.shows(y));
        series.intervals.retain(|&(x, low, _)| self.x.shows(x) && self.y.shows(low));
        self.series.push(series);
        self
    }

    pub fn with(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        for series in series {
            self.add(series);
        }
        self
    }

    pub fn is_empty(&self) -> bool {
        self.series.iter().all(|series| series.points.is_empty())
    }

    fn paint(&self, canvas: &Canvas<'_>) -> f64 {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let interval_ends =
            self.series.iter().flat_map(|it| &it.intervals).flat_map(|&(_, low, high)| [low, high]);
        let top = canvas.lines(&self.y.label, MARGIN, Align::Left) + 10.0;
        let height = (0.38 * canvas.width).max(230.0).round();
        let y = self.y.fit(points().map(|point| point.1).chain(interval_ends), height, |_| 27.0);
        let labels = y.ticks.iter().map(|(_, label)| text_width(label)).fold(0.0, f64::max);
        let (left, right, bottom) = (labels.ceil() + 16.0, canvas.width - 14.0, top + height);
        for (value, label) in &y.ticks {
            let level = bottom - y.share(*value) * height;
            canvas.line(&[(left, level), (right, level)], GRID, 1.0, Dash::Solid);
            canvas.text(label, (left - 10.0, level - 1.0), Align::Right);
        }
        let (x, below) =
            self.x.draw_below(canvas, points().map(|point| point.0), [left, top, right, bottom]);
        let place = |&(across, up): &Point| {
            (left + x.share(across) * (right - left), bottom - y.share(up) * height)
        };
        for Series { style, points, intervals, .. } in &self.series {
            let places: Vec<Point> = points.iter().map(place).collect();
            canvas.line(&places, style.colour, 1.75, style.dash);
            for &(x, low, high) in intervals {
                canvas.line(&[place(&(x, low)), place(&(x, high))], style.colour, 1.0, Dash::Solid);
            }
            let is_invisible = places.len() == 1 && style.marker == Marker::None;
            let marker = if is_invisible { Marker::Dot } else { style.marker };
            places.into_iter().for_each(|place| canvas.marker(place, marker, style.colour));
        }
        let keys = self.series.iter().map(|it| (it.label.as_str(), Swatch::Line(it.style)));
        legend::draw(canvas, keys, below + 6.0)
    }
}

impl Figure for Plot {
    fn svg(&self, width: f64) -> String {
        let title = format!("{} against {}", self.y.label, self.x.label);
        canvas::draw(&title, width, |canvas| self.paint(canvas))
    }
}
