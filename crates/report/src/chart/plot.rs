//! Lines and points on two axes.

use plotters::element::PathElement;

use super::canvas::{self, Align, CURVE_PEN, Canvas, MARGIN, Point, RECORDS, pen};
use super::drawing::{Curve, Geometry};
use super::glyph::{Glyph, Glyphs, Mark};
use super::legend::{self, Swatch};
use super::{Axis, Drawing, Frame, Marker, Style, laid_out_figure, notes};

/// How near the pointer must be to a point to show its values.
const TIP_RADIUS: f64 = 6.0;

#[derive(Debug, Clone)]
pub struct Series {
    label: String,
    style: Style,
    points: Vec<Point>,
    intervals: Vec<(f64, f64, f64)>,
    notes: Vec<(Point, String)>,
    /// What each point is, where the legend does not say it all.
    names: Vec<String>,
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
        let (intervals, notes, names) = Default::default();
        Self { label: label.into(), style, points, intervals, notes, names }
    }

    /// A name for each point, in their order. A page shows it under the pointer, with the values.
    pub fn with_names(self, names: impl IntoIterator<Item = String>) -> Self {
        Self { names: names.into_iter().collect(), ..self }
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
        let has_place = |&(x, y): &Point| self.x.shows(x) && self.y.shows(y);
        let mut placed = series.points.iter().map(has_place);
        series.names.retain(|_| placed.next() == Some(true));
        series.points.retain(has_place);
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
        let (mut below, mut notes) = (top, Vec::new());
        canvas.axes(|| {
            let across = self.points().map(|point| point.0);
            let mut frame = Frame::with_both(
                canvas,
                (&self.x, across),
                (&self.y, heights),
                (top, height),
                sides,
            );
            let curves: Vec<Curve> =
                self.series.iter().map(|series| series.curve(glyphs)).collect();
            curves.iter().for_each(|curve| draw_curve(canvas, &mut frame, curve));
            self.series.iter().for_each(|series| self.add_tips(canvas, &frame, series));
            let places: Vec<Point> = self.points().map(|point| frame.place(point)).collect();
            let wanted = self.series.iter().flat_map(|series| &series.notes);
            let wanted = wanted.map(|(point, text)| (frame.place(point), text.as_str()));
            (below, notes) = (frame.below, notes::placed(wanted, &places, frame.area));
            frame.into_data(curves)
        });
        notes.into_iter().for_each(|(place, text)| canvas.text(text, place, Align::Left));
        below
    }

    fn add_tips(&self, canvas: &Canvas, frame: &Frame<'_>, series: &Series) {
        let legend_name = self.name_in_legend(series);
        for (index, point) in series.points.iter().enumerate() {
            let is_marked = series.style.marker != Marker::None;
            if let Some(name) = series.names.get(index).or(is_marked.then_some(&legend_name)) {
                let over = Geometry::Circle { centre: frame.place(point), radius: TIP_RADIUS };
                canvas.tip(over, [name.clone(), self.x.reading(point.0), self.y.reading(point.1)]);
            }
        }
    }

    /// A series without a label is named by the keys to its colour and to its dash.
    fn name_in_legend(&self, Series { label, style, .. }: &Series) -> String {
        let key = |fits: &dyn Fn(Style) -> bool| {
            let found = self.series.iter().find(|key| !key.label.is_empty() && fits(key.style));
            found.map(|key| key.label.as_str())
        };
        let by_colour = key(&|key| key.colour == style.colour);
        let by_dash = key(&|key| key == Style::NEUTRAL.dash(style.dash));
        match (by_colour, by_dash) {
            _ if !label.is_empty() => label.clone(),
            (Some(colour), Some(dash)) if colour != dash => format!("{colour}, {dash}"),
            _ => by_colour.unwrap_or(&self.y.label).into(),
        }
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

fn draw_curve(canvas: &Canvas, frame: &mut Frame<'_>, curve: &Curve) {
    let (chart, colour) = (&mut frame.chart, curve.colour);
    let line = PathElement::new(curve.points.clone(), pen(colour, CURVE_PEN));
    canvas.dashed(curve.dash, || _ = chart.draw_series([line]).expect(RECORDS));
    let bar = |&(x, low, high): &_| PathElement::new([(x, low), (x, high)], pen(colour, 1.0));
    chart.draw_series(curve.intervals.iter().map(bar)).expect(RECORDS);
    let marks = curve
        .points
        .iter()
        .filter_map(|&centre| Some(Mark { centre, glyph: curve.glyph?, colour }));
    chart.draw_series(marks).expect(RECORDS);
}
