//! The key to a figure. It has rows of its own, so it never covers data.

use super::canvas::{Align, CURVE_PEN, Canvas, LINE, MARGIN, text_width, wrap};
use super::glyph::Glyph;
use super::{Colour, Style};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Swatch {
    Line(Style, Option<Glyph>),
    Block(Colour),
    /// With its kind of hatching.
    Hatched(Colour, usize),
}

/// Draws each labelled entry once, from `top` down, and returns the bottom.
pub fn draw<'a>(
    canvas: &Canvas,
    entries: impl IntoIterator<Item = (&'a str, Swatch)>,
    top: f64,
) -> f64 {
    let mut drawn = Vec::new();
    let (mut x, mut row, mut bottom) = (MARGIN, top, top);
    for (label, swatch) in entries {
        if label.is_empty() || drawn.contains(&(label, swatch)) {
            continue;
        }
        drawn.push((label, swatch));
        let indent = if matches!(swatch, Swatch::Line(..)) { 28.0 } else { 16.0 };
        let width = indent + text_width(label);
        if x + width > canvas.width - MARGIN {
            (x, row) = (MARGIN, bottom);
        }
        let y = row + LINE / 2.0;
        match swatch {
            Swatch::Line(Style { colour, dash, .. }, glyph) => {
                canvas.line(&[(x, y), (x + 23.0, y)], colour, CURVE_PEN, dash);
                canvas.marker((x + 11.5, y), glyph, colour);
            }
            Swatch::Hatched(colour, kind) => {
                canvas.hatched_block((x, y - 6.0), (x + 13.0, y + 6.0), colour, kind)
            }
            Swatch::Block(colour) => canvas.block((x, y - 5.5), (x + 11.0, y + 5.5), colour),
        }
        let lines = wrap(label, canvas.width - 2.0 * MARGIN - indent);
        for (index, line) in lines.iter().enumerate() {
            canvas.text(line, (x + indent, y + index as f64 * LINE), Align::Left);
        }
        bottom = bottom.max(row + lines.len() as f64 * LINE + 1.0);
        x += width + 10.0;
    }
    bottom
}
