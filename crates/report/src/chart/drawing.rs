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

/// A figure at one width. [`super::Export`] turns it into files.
#[derive(Debug, Clone)]
pub struct Drawing {
    pub(crate) title: String,
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) shapes: Vec<Shape>,
}

#[derive(Debug, Clone)]
pub(crate) enum Shape {
    /// Separate strokes of one pen.
    Lines {
        strokes: Vec<Vec<Point>>,
        colour: Colour,
        thickness: f64,
        dash: Dash,
    },
    Block {
        corner: Point,
        opposite: Point,
        colour: Colour,
    },
    Marker {
        centre: Point,
        glyph: Glyph,
        colour: Colour,
    },
    Text(Text),
    /// Axes and curves twice over: as data for pgfplots, and as shapes for the other formats.
    Axes(Box<Axes>, Vec<Shape>),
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
    pub label: Label,
    /// At half the height of the line.
    pub place: Point,
    pub align: Align,
    pub colour: Colour,
    pub size: f64,
    pub bold: bool,
    /// Turned to read from the bottom up.
    pub upright: bool,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Label {
    pub text: String,
    /// Raised after the text, as in a power of ten.
    pub exponent: String,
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
    pub ticks: Vec<(f64, Label)>,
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

impl From<&str> for Label {
    fn from(text: &str) -> Self {
        Self { text: crate::document::printable(text), exponent: String::new() }
    }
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

/// The lengths of ink and of gap, for a line that is broken.
pub(crate) fn dash_pattern(dash: Dash) -> Option<[f64; 2]> {
    match dash {
        Dash::Dashed => Some([7.0, 4.0]),
        Dash::Dotted => Some([2.0, 3.0]),
        Dash::Solid | Dash::None => None,
    }
}

/// To two decimals, without trailing zeros.
pub(crate) fn short(length: f64) -> f64 {
    (length * 100.0).round() / 100.0 + 0.0
}

/// What a file format without axes of its own has to draw.
pub(crate) trait Surface {
    fn lines(&mut self, strokes: &[Vec<Point>], colour: Colour, thickness: f64, dash: Dash);
    fn block(&mut self, corner: Point, opposite: Point, colour: Colour);
    fn marker(&mut self, centre: Point, glyph: Glyph, colour: Colour);
    fn text(&mut self, text: &Text);
}

pub(crate) fn paint(shapes: &[Shape], surface: &mut impl Surface) {
    for shape in shapes {
        match *shape {
            Shape::Lines { ref strokes, colour, thickness, dash } => {
                surface.lines(strokes, colour, thickness, dash)
            }
            Shape::Block { corner, opposite, colour } => surface.block(corner, opposite, colour),
            Shape::Marker { centre, glyph, colour } => surface.marker(centre, glyph, colour),
            Shape::Text(ref text) => surface.text(text),
            Shape::Axes(_, ref shapes) => paint(shapes, surface),
        }
    }
}
