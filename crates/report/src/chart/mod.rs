//! Figures, drawn with plotters. Each lays itself out for a given width, so a phone or a paper's column gets a figure of
//! its own with text of the same size. [`Export`] writes one as SVG, PDF, PNG or pgfplots.

mod axis;
mod bars;
pub(crate) mod canvas;
pub(crate) mod drawing;
mod formats;
mod frame;
mod glyph;
pub(crate) mod legend;
pub(crate) mod lettering;
mod notes;
mod panels;
mod plot;
mod recorder;
mod style;
mod ticks;

pub use axis::Axis;
pub use bars::Bars;
pub use drawing::Drawing;
pub use formats::{Export, FigureFormat, FigureWidth};
pub(crate) use frame::Frame;
pub use panels::Panels;
pub use plot::{Plot, Series};
pub use style::{Colour, Dash, Marker, Palette, Style};

/// The width in pixels of a figure's own file, and on a wide page.
pub const WIDE: f64 = 760.0;
/// The width on a phone.
pub const NARROW: f64 = 340.0;

pub trait Figure {
    fn svg(&self, width: f64) -> String;

    /// The shapes that every format is written from. A figure without them is SVG only.
    fn drawing(&self, _width: f64) -> Option<Drawing> {
        None
    }
}

/// Makes a [`Figure`] of a type with a method `lay_out(&self, width: f64) -> Drawing`.
macro_rules! laid_out_figure {
    ($figure:ty) => {
        impl $crate::chart::Figure for $figure {
            fn svg(&self, width: f64) -> String {
                self.lay_out(width).svg_with_tips()
            }

            fn drawing(&self, width: f64) -> Option<$crate::chart::Drawing> {
                Some(self.lay_out(width))
            }
        }
    };
}
pub(crate) use laid_out_figure;
