//! Figures as SVG. Each lays itself out for a given width, so a narrow screen gets a figure of its
//! own with text of the same size.

mod axis;
mod bars;
pub(crate) mod canvas;
pub(crate) mod legend;
mod plot;
mod style;

pub use axis::Axis;
pub use bars::Bars;
pub use plot::{Plot, Series};
pub use style::{Colour, Dash, Marker, Palette, Style};

/// The width in pixels of a figure's own file, and on a wide page.
pub const WIDE: f64 = 760.0;
/// The width on a phone.
pub const NARROW: f64 = 340.0;

pub trait Figure {
    fn svg(&self, width: f64) -> String;
}
