//! The shapes of markers, and how series get shapes that tell them apart without colour.

use plotters::element::{Drawable, PointCollection};
use plotters::style::Color;
use plotters_backend::{BackendCoord, DrawingBackend};

use super::drawing::Point;
use super::recorder::{Drawn, Recorder, in_units, units};
use super::{Colour, Marker, Style};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Glyph {
    pub form: Form,
    /// White inside, where the form has an inside.
    pub hollow: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Dot,
    Circle,
    Square,
    Triangle,
    Wedge,
    Diamond,
    Pentagon,
    Cross,
    Plus,
    Star,
    Ring,
}

/// A marker about the origin.
pub(crate) enum Outline {
    Circle(f64),
    Polygon(&'static [Point]),
    Strokes(&'static [[Point; 2]]),
}

pub(crate) const MARKER_PEN: f64 = 1.3;
pub(crate) const WHITE: Colour = Colour(0xff, 0xff, 0xff);

impl Glyph {
    pub fn of(marker: Marker) -> Option<Self> {
        let form = match marker {
            Marker::None => return None,
            Marker::Dot => Form::Dot,
            Marker::Circle => Form::Circle,
            Marker::Square => Form::Square,
            Marker::Triangle => Form::Triangle,
            Marker::Wedge => Form::Wedge,
            Marker::Diamond => Form::Diamond,
            Marker::Cross => Form::Cross,
            Marker::Ring => Form::Ring,
        };
        Some(Self { form, hollow: false })
    }

    pub fn outline(self) -> Outline {
        match self.form {
            Form::Dot => Outline::Circle(1.4),
            Form::Circle => Outline::Circle(3.0),
            Form::Ring => Outline::Circle(7.0),
            Form::Square => Outline::Polygon(&[(-2.6, -2.6), (2.6, -2.6), (2.6, 2.6), (-2.6, 2.6)]),
            Form::Triangle => Outline::Polygon(&[(0.0, -3.9), (3.6, 2.6), (-3.6, 2.6)]),
            Form::Wedge => Outline::Polygon(&[(0.0, 3.9), (3.6, -2.6), (-3.6, -2.6)]),
            Form::Diamond => Outline::Polygon(&[(0.0, -4.2), (3.2, 0.0), (0.0, 4.2), (-3.2, 0.0)]),
            Form::Pentagon => {
                Outline::Polygon(&[(0.0, -3.8), (3.6, -1.2), (2.2, 3.1), (-2.2, 3.1), (-3.6, -1.2)])
            }
            Form::Cross => {
                Outline::Strokes(&[[(-3.5, -3.5), (3.5, 3.5)], [(3.5, -3.5), (-3.5, 3.5)]])
            }
            Form::Plus => Outline::Strokes(&[[(-4.5, 0.0), (4.5, 0.0)], [(0.0, -4.5), (0.0, 4.5)]]),
            Form::Star => Outline::Strokes(&[
                [(0.0, -4.5), (0.0, 4.5)],
                [(-3.9, -2.3), (3.9, 2.3)],
                [(3.9, -2.3), (-3.9, 2.3)],
            ]),
        }
    }

    /// What lies inside its outline, which is always in `colour`.
    pub fn fill(self, colour: Colour) -> Option<Colour> {
        match (self.form, self.outline()) {
            (Form::Ring, _) | (_, Outline::Strokes(_)) => None,
            _ => Some(if self.hollow { WHITE } else { colour }),
        }
    }

    fn is_possible(self) -> bool {
        !self.hollow || self.fill(WHITE).is_some()
    }
}

/// A glyph as a plotters element, at a place in any coordinates.
pub(super) struct Mark<Place> {
    pub centre: Place,
    pub glyph: Glyph,
    pub colour: Colour,
}

impl<'a, Place> PointCollection<'a, Place> for &'a Mark<Place> {
    type Point = &'a Place;
    type IntoIter = [&'a Place; 1];

    fn point_iter(self) -> Self::IntoIter {
        [&self.centre]
    }
}

impl<Place> Drawable<Recorder> for Mark<Place> {
    fn draw<I: Iterator<Item = BackendCoord>>(
        &self,
        mut places: I,
        backend: &mut Recorder,
        _: (u32, u32),
    ) -> Drawn {
        let Some((x, y)) = places.next() else { return Ok(()) };
        let moved = |offset: &Point| (x + in_units(*offset).0, y + in_units(*offset).1);
        let pen = self.colour.stroke_width(units(MARKER_PEN) as u32);
        let fill = self.glyph.fill(self.colour).map(|colour| colour.filled());
        match self.glyph.outline() {
            Outline::Circle(radius) => {
                let radius = units(radius) as u32;
                fill.iter().try_for_each(|fill| backend.draw_circle((x, y), radius, fill, true))?;
                backend.draw_circle((x, y), radius, &pen, false)
            }
            Outline::Polygon(corners) => {
                let inside = corners.iter().map(moved);
                fill.iter().try_for_each(|fill| backend.fill_polygon(inside.clone(), fill))?;
                backend.draw_path(corners.iter().chain(&corners[..1]).map(moved), &pen)
            }
            Outline::Strokes(strokes) => {
                strokes.iter().try_for_each(|ends| backend.draw_path(ends.iter().map(moved), &pen))
            }
        }
    }
}

/// The glyph of each colour and marker in one figure. Of two colours that ask for the same marker,
/// the later gets a hollow one, or else one that is not in use.
pub(crate) struct Glyphs(Vec<((Colour, Marker), Glyph)>);

impl Glyphs {
    pub fn new(styles: impl Iterator<Item = Style>) -> Self {
        use Form::{Circle, Cross, Diamond, Pentagon, Plus, Square, Star, Triangle, Wedge};
        let spare = [Pentagon, Star, Plus, Circle, Square, Triangle, Wedge, Diamond, Cross];
        let telling = styles.filter(|style| {
            style.colour != Style::NEUTRAL.colour
                && !matches!(style.marker, Marker::Dot | Marker::Ring)
        });
        let mut given: Vec<((Colour, Marker), Glyph)> = Vec::new();
        for Style { colour, marker, .. } in telling {
            let Some(asked) = Glyph::of(marker) else { continue };
            if given.iter().all(|(style, _)| *style != (colour, marker)) {
                let forms = [asked.form].into_iter().chain(spare);
                let free = forms
                    .flat_map(|form| [false, true].map(|hollow| Glyph { form, hollow }))
                    .filter(|glyph| glyph.is_possible())
                    .find(|glyph| given.iter().all(|(_, taken)| taken != glyph));
                given.push(((colour, marker), free.unwrap_or(asked)));
            }
        }
        Self(given)
    }

    pub fn of(&self, style: Style) -> Option<Glyph> {
        let given = self.0.iter().find(|(known, _)| *known == (style.colour, style.marker));
        given.map(|(_, glyph)| *glyph).or(Glyph::of(style.marker))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fifteen_colours_that_ask_for_one_marker_get_fifteen_glyphs() {
        let style = |red| Style { colour: Colour(red, 0, 0), ..Style::nth(0) };
        let glyphs = Glyphs::new((0..15).chain(0..15).map(style));
        let given = crate::wording::distinct((0..15).map(|red| glyphs.of(style(red))));
        assert_eq!(given.len(), 15);
        assert_eq!(given[0], Glyph::of(Marker::Circle));
    }
}
