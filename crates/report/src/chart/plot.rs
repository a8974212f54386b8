//! Lines and points on two axes.

use super::canvas::{
    self, Align, CURVE_PEN, Canvas, GRID, INK, LINE, MARGIN, Point, label_width, text_width, wrap,
};
use super::drawing::{Axes, Curve};
use super::glyph::{Glyph, Glyphs};
use super::legend::{self, Swatch};
use super::{Axis, Dash, Drawing, Marker, Style, laid_out_figure};

#[derive(Debug, Clone)]
pub struct Series {
    label: String,
    style: Style,
    points: Vec<Point>,
    intervals: Vec<(f64, f64, f64)>,
    notes: Vec<(Point, String)>,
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
        Self { label: label.into(), style, points, intervals: Vec::new(), notes: Vec::new() }
    }

    /// A short text beside each of these points, where it covers no point and no other text.
    pub fn with_notes(self, notes: impl IntoIterator<Item = ((f64, f64), String)>) -> Self {
        Self { notes: notes.into_iter().collect(), ..self }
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
        series.notes.retain(|&((x, y), _)| self.x.shows(x) && self.y.shows(y));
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

    pub(super) fn title(&self) -> String {
        format!("{} against {}", self.y.label, self.x.label)
    }

    pub(super) fn styles(&self) -> impl Iterator<Item = Style> {
        self.series.iter().map(|series| series.style)
    }

    pub(super) fn keys(&self, glyphs: &Glyphs) -> impl Iterator<Item = (&str, Swatch)> {
        self.series
            .iter()
            .map(|it| (it.label.as_str(), Swatch::Line(it.style, glyphs.of(it.style))))
    }

    /// Every height that the y axis has to reach.
    pub(super) fn heights(&self) -> impl Iterator<Item = f64> {
        let intervals = self.series.iter().flat_map(|it| &it.intervals);
        self.points().map(|point| point.1).chain(intervals.flat_map(|it| [it.1, it.2]))
    }

    fn points(&self) -> impl Iterator<Item = &Point> {
        self.series.iter().flat_map(|series| &series.points)
    }

    /// Draws all but the legend between `sides`, with a y axis that takes in `heights`. Returns the
    /// bottom.
    pub(super) fn paint(
        &self,
        canvas: &Canvas,
        (top, height): (f64, f64),
        sides: (f64, f64),
        heights: impl Iterator<Item = f64>,
        glyphs: &Glyphs,
    ) -> f64 {
        let y = self.y.fit(heights, height, |_| 21.0);
        let widest = y.ticks.iter().map(|(_, label)| label_width(label)).fold(0.0, f64::max);
        let label = wrap(&self.y.label, height + 16.0);
        let left = sides.0 + 2.0 + LINE * label.len() as f64 + widest.ceil() + 11.0;
        let (right, bottom) = (sides.1 - 12.0, top + height);
        let (area, mut below, mut notes) = ([left, top, right, bottom], bottom, Vec::new());
        canvas.axes(|| {
            for (index, line) in label.iter().enumerate() {
                let x = sides.0 + 2.0 + LINE * (index as f64 + 0.5);
                canvas.upright_text(line, (x, top + height / 2.0));
            }
            for (value, label) in &y.ticks {
                let level = bottom - y.share(*value) * height;
                canvas.line(&[(left, level), (right, level)], GRID, 1.0, Dash::Solid);
                canvas.label(label, (left - 7.0, level), Align::Right);
            }
            let x;
            (x, below) = self.x.draw_below(canvas, self.points().map(|it| it.0), area, sides);
            canvas.line(&[(left, top), (left, bottom)], INK, 1.0, Dash::Solid);
            let place = |&(across, up): &Point| {
                (left + x.share(across) * (right - left), bottom - y.share(up) * height)
            };
            let curves: Vec<Curve> = self.series.iter().map(|it| it.curve(glyphs)).collect();
            curves.iter().for_each(|curve| draw_curve(canvas, curve, place));
            notes = self.place_notes(area, place);
            let x = x.data(&self.x.label, right - left);
            Axes { area, x, y: y.data(&self.y.label, height + 16.0), curves }
        });
        notes.into_iter().for_each(|(place, text)| canvas.text(text, place, Align::Left));
        below
    }

    fn place_notes(&self, area: [f64; 4], place: impl Fn(&Point) -> Point) -> Vec<(Point, &str)> {
        let places: Vec<Point> = self.points().map(&place).collect();
        let (mut taken, mut placed) = (Vec::<[f64; 4]>::new(), Vec::new());
        for (point, text) in self.series.iter().flat_map(|series| &series.notes) {
            let ((x, y), width) = (place(point), text_width(text));
            // Right, left, above and below.
            let centred = x - width / 2.0;
            let starts =
                [(x + 8.0, y), (x - width - 8.0, y), (centred, y - 13.0), (centred, y + 13.0)];
            let mut boxes = starts.into_iter().map(|(x, y)| [x, y - 7.0, x + width, y + 7.0]);
            // So far from other points that it cannot be taken for theirs.
            let others = places.iter().filter(|it| **it != (x, y));
            let others = others.map(|(x, y)| [x - 10.0, y - 5.0, x + 10.0, y + 5.0]);
            let free = boxes.find(|it| {
                let meets =
                    |to: [f64; 4]| (0..2).all(|at| it[at] < to[at + 2] && to[at] < it[at + 2]);
                let is_inside = area[0] < it[0]
                    && it[2] < area[2] + 8.0
                    && area[1] - 8.0 < it[1]
                    && it[3] < area[3];
                is_inside && !taken.iter().copied().chain(others.clone()).any(meets)
            });
            placed.extend(free.map(|it| ((it[0], it[1] + 7.0), text.as_str())));
            taken.extend(
                free.map(|[left, top, right, bottom]| [left - 4.0, top, right + 4.0, bottom]),
            );
        }
        placed
    }

    fn lay_out(&self, width: f64) -> Drawing {
        canvas::draw(&self.title(), width, |canvas| {
            let (glyphs, rows) = (Glyphs::new(self.styles()), (2.0 * MARGIN, area_height(width)));
            let below = self.paint(canvas, rows, (0.0, width), self.heights(), &glyphs);
            legend::draw(canvas, self.keys(&glyphs), below + 4.0)
        })
    }
}

laid_out_figure!(Plot);

/// The height of the axes of a plot this wide.
pub(super) fn area_height(width: f64) -> f64 {
    (0.36 * width).max(200.0).round()
}

impl Series {
    fn curve(&self, glyphs: &Glyphs) -> Curve {
        let lone_dot = Glyph::of(Marker::Dot).filter(|_| self.points.len() == 1);
        Curve {
            label: self.label.clone(),
            colour: self.style.colour,
            glyph: glyphs.of(self.style).or(lone_dot),
            dash: self.style.dash,
            points: self.points.clone(),
            intervals: self.intervals.clone(),
        }
    }
}

fn draw_curve(canvas: &Canvas, curve: &Curve, place: impl Fn(&Point) -> Point) {
    let places: Vec<Point> = curve.points.iter().map(&place).collect();
    canvas.line(&places, curve.colour, CURVE_PEN, curve.dash);
    for &(x, low, high) in &curve.intervals {
        canvas.line(&[place(&(x, low)), place(&(x, high))], curve.colour, 1.0, Dash::Solid);
    }
    places.into_iter().for_each(|place| canvas.marker(place, curve.glyph, curve.colour));
}
