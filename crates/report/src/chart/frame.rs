//! A plotters chart at a place on the canvas, with its grid, axes, ticks and labels drawn.

use plotters::chart::{ChartBuilder, ChartContext};
use plotters::coord::cartesian::Cartesian2d;

use super::Axis;
use super::axis::Ruler;
use super::canvas::{
    Canvas, GRID, INK, LINE, MARGIN, Point, RECORDS, lettering, pen, text_width, wrap,
};
use super::drawing::{Axes, Curve};
use super::recorder::{Recorder, in_pixels, in_units, units};

/// The length of a tick. plotters sets its label twice as far from the axis.
pub(super) const TICK: f64 = 2.5;
/// The room between two labels that stand side by side, and for each of two above one another.
const LABEL_GAP: f64 = 9.0;
const LABEL_PITCH: f64 = 21.0;
/// The last label under an axis may reach this far past its end.
const OVERHANG: f64 = 12.0;

pub(crate) struct Frame<'a> {
    pub(super) chart: ChartContext<'a, Recorder, Cartesian2d<Ruler, Ruler>>,
    /// Left, top, right and bottom of the place for data.
    pub area: [f64; 4],
    /// The bottom of the lower axis's label.
    pub below: f64,
    x_label: Vec<String>,
    y_label: Vec<String>,
}

impl Frame<'_> {
    /// Two axes, each with the values that it must reach. The upright one runs from `top` down, and
    /// all text stays between `sides`.
    pub fn with_both(
        canvas: &Canvas,
        x: (&Axis, impl Iterator<Item = f64>),
        (y, heights): (&Axis, impl Iterator<Item = f64>),
        (top, height): (f64, f64),
        sides: (f64, f64),
    ) -> Self {
        let ruler = y.fit(heights, height, |_| LABEL_PITCH);
        let widest = ruler.ticks.iter().map(|tick| text_width(&tick.label)).fold(0.0, f64::max);
        let label = wrap(&y.label, height + LINE);
        let left = sides.0 + LINE * label.len() as f64 + widest.ceil() + MARGIN + 2.0 * TICK;
        let area = [left, top, sides.1 - OVERHANG, top + height];
        Self::new(canvas, x, Some((ruler, label)), area, sides)
    }

    /// One axis along the bottom of `area`, for things that lie flat.
    pub fn with_bottom(
        canvas: &Canvas,
        x: (&Axis, impl Iterator<Item = f64>),
        area: [f64; 4],
    ) -> Self {
        Self::new(canvas, x, None, area, (0.0, canvas.width))
    }

    fn new(
        canvas: &Canvas,
        (x, values): (&Axis, impl Iterator<Item = f64>),
        y: Option<(Ruler, Vec<String>)>,
        area: [f64; 4],
        sides: (f64, f64),
    ) -> Self {
        let [left, top, right, bottom] = area;
        let x_ruler = x.fit(values, right - left, |label| text_width(label) + LABEL_GAP);
        let x_label = wrap(&x.label, sides.1 - sides.0 - 2.0 * MARGIN);
        let below = bottom + 2.0 * TICK + LINE * (1 + x_label.len()) as f64;
        let has_y = y.is_some();
        let (y_ruler, y_label) = y.unwrap_or_else(|| (x_ruler.clone(), Vec::new()));
        let start = if has_y { sides.0 } else { left };
        let size = in_units(((right - start).max(left - start + 1.0), below - top));
        let mut chart = ChartBuilder::on(&canvas.area.clone().shrink(in_units((start, top)), size))
            .x_label_area_size(units(below - bottom))
            .y_label_area_size(units(left - start))
            .build_cartesian_2d(x_ruler, y_ruler)
            .expect(RECORDS);
        let mut mesh = chart.configure_mesh();
        mesh.bold_line_style(pen(GRID, 1.0))
            .axis_style(pen(INK, 1.0))
            .label_style(lettering(INK))
            .set_all_tick_mark_size(units(TICK))
            .x_desc(x_label.join("\n"))
            .y_desc(y_label.join("\n"));
        if !has_y {
            mesh.disable_y_mesh().disable_y_axis();
        }
        canvas.between(sides, || mesh.draw().expect(RECORDS));
        Self { chart, area, below, x_label, y_label }
    }

    pub fn place(&self, point: &Point) -> Point {
        in_pixels(self.chart.backend_coord(point))
    }

    pub fn across(&self, value: f64) -> f64 {
        self.place(&(value, 0.0)).0
    }

    pub(super) fn into_data(self, curves: Vec<Curve>) -> Axes {
        let rulers = self.chart.as_coord_spec();
        let (x, y) = (rulers.x_spec().data(self.x_label), rulers.y_spec().data(self.y_label));
        Axes { area: self.area, x, y, curves }
    }
}
