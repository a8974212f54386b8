//! A figure that has been laid out: plain shapes, which each file format writes in its own way.

use super::glyph::Glyph;
use super::{Colour, Dash};

/// In pixels from the top left corner.
pub(crate) type Point = (f64, f64);

pub(crate) const FONT_SIZE: f64 = 12.0;
/// From the middle of a line of text to its baseline, in ems.
pub(crate) const BASELINE: f64 = 0.35;
/// An exponent's size, and how far it is raised, in ems.
pub(crate) const EXPONENT_SIZE: f64 = 0.75;
pub(crate) const EXPONENT_RISE: f64 = 0.38;
/// plotters hands text on as plain strings, in which this starts an exponent. It is a control
/// character, so no name has it.
pub(crate) const RAISE: char = '\u{1}';

/// A figure at one width. [`super::Export`] turns it into files.
#[derive(Debug, Clone)]
pub struct Drawing {
    pub(crate) title: String,
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) shapes: Vec<Shape>,
    pub(crate) tips: Vec<Tip>,
}

#[derive(Debug, Clone)]
pub(crate) enum Shape {
    Painted(Painted),
    Text(Text),
    /// Axes and curves twice over: as data for pgfplots, and as shapes for the other formats.
    Axes(Box<Axes>, Vec<Shape>),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Geometry {
    /// Separate strokes of one pen.
    Lines(Vec<Vec<Point>>),
    Polygon(Vec<Point>),
    Rectangle {
        corner: Point,
        opposite: Point,
    },
    Circle {
        centre: Point,
        radius: f64,
    },
}

#[derive(Debug, Clone)]
pub(crate) struct Painted {
    pub geometry: Geometry,
    pub fill: Option<Colour>,
    pub pen: Option<Pen>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Pen {
    pub colour: Colour,
    pub thickness: f64,
    pub dash: Dash,
}

/// What a page shows while the pointer is over a place.
#[derive(Debug, Clone)]
pub(crate) struct Tip {
    pub over: Geometry,
    pub lines: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Align {
    Left,
    Centre,
    Right,
}

/// One line of text.
#[derive(Debug, Clone)]
pub(crate) struct Text {
    /// It may end in [`RAISE`] and an exponent.
    pub words: String,
    /// At half the height of the line.
    pub place: Point,
    pub align: Align,
    pub colour: Colour,
    pub size: f64,
    pub bold: bool,
    /// Turned to read from the bottom up.
    pub upright: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Axes {
    /// Left, top, right and bottom.
    pub area: [f64; 4],
    pub x: AxisData,
    pub y: AxisData,
    pub curves: Vec<Curve>,
}

#[derive(Debug, Clone)]
pub(crate) struct AxisData {
    /// Its label, line by line.
    pub label: Vec<String>,
    pub is_logarithmic: bool,
    pub range: (f64, f64),
    pub ticks: Vec<Tick>,
}

#[derive(Debug, Clone)]
pub(crate) struct Tick {
    pub value: f64,
    /// As [`Text::words`].
    pub label: String,
}

/// A series in the units of its axes.
#[derive(Debug, Clone)]
pub(crate) struct Curve {
    pub label: String,
    pub colour: Colour,
    pub glyph: Option<Glyph>,
    pub dash: Dash,
    pub points: Vec<(f64, f64)>,
    pub intervals: Vec<(f64, f64, f64)>,
}

impl Align {
    /// The share of a text's width that lies before its place.
    pub fn share(self) -> f64 {
        match self {
            Self::Left => 0.0,
            Self::Centre => 0.5,
            Self::Right => 1.0,
        }
    }
}

impl Pen {
    /// The lengths of ink and of gap, for a line that is broken.
    pub fn dashes(self) -> Option<[f64; 2]> {
        match self.dash {
            Dash::Dashed => Some([7.0, 4.0]),
            Dash::Dotted => Some([2.0, 3.0]),
            Dash::Solid | Dash::None => None,
        }
    }
}

/// The words on the line, and the exponent after them.
pub(crate) fn split_exponent(words: &str) -> (&str, &str) {
    words.split_once(RAISE).unwrap_or((words, ""))
}

/// To two decimals, without trailing zeros.
pub(crate) fn short(length: f64) -> f64 {
    (length * 100.0).round() / 100.0 + 0.0
}

/// What a file format without axes of its own has to draw.
pub(crate) trait Surface {
    fn paint(&mut self, painted: &Painted);
    fn text(&mut self, text: &Text);

    fn shapes(&mut self, shapes: &[Shape]) {
        for shape in shapes {
            match shape {
                Shape::Painted(painted) => self.paint(painted),
                Shape::Text(text) => self.text(text),
                Shape::Axes(_, shapes) => self.shapes(shapes),
            }
        }
    }
}
