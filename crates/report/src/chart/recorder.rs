//! The plotters backend. It records what is drawn, so that one layout feeds every file format.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;

use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontStyle, FontTransform,
};

use super::drawing::{Align, Geometry, Painted, Pen, Point, Shape, Text};
use super::lettering::{LINE, text_width};
use super::{Colour, Dash};

/// plotters counts in whole units, which would be too coarse for print if they were pixels.
const UNITS_A_PIXEL: f64 = 100.0;
/// A figure's height is known only once it is drawn, so the sheet is longer than any.
const SHEET_UNITS: u32 = 1 << 30;

pub(super) type Drawn = Result<(), DrawingErrorKind<Infallible>>;

/// What has been drawn, and the two settings that plotters' styles lack.
pub(super) struct Sheet {
    pub shapes: Vec<Shape>,
    pub dash: Dash,
    /// Centred text is moved to stay between these.
    pub sides: (f64, f64),
}

pub(super) struct Recorder {
    pub sheet: Rc<RefCell<Sheet>>,
    pub width: f64,
}

pub(super) fn units(pixels: f64) -> i32 {
    (pixels * UNITS_A_PIXEL).round() as i32
}

pub(super) fn in_units((x, y): Point) -> BackendCoord {
    (units(x), units(y))
}

pub(super) fn in_pixels((x, y): BackendCoord) -> Point {
    (f64::from(x) / UNITS_A_PIXEL, f64::from(y) / UNITS_A_PIXEL)
}

fn colour(BackendColor { rgb: (red, green, blue), .. }: BackendColor) -> Colour {
    Colour(red, green, blue)
}

impl Recorder {
    /// An outline joins the fill before it, and a stroke joins those of the same pen.
    fn record(&mut self, geometry: Geometry, style: &impl BackendStyle, is_filled: bool) -> Drawn {
        let sheet = &mut *self.sheet.borrow_mut();
        let colour = colour(style.color());
        let thickness = f64::from(style.stroke_width()) / UNITS_A_PIXEL;
        let pen = (!is_filled).then_some(Pen { colour, thickness, dash: sheet.dash });
        match (sheet.shapes.last_mut(), geometry) {
            (Some(Shape::Painted(last)), geometry)
                if !is_filled && last.pen.is_none() && last.geometry == geometry =>
            {
                last.pen = pen;
            }
            (
                Some(Shape::Painted(Painted { geometry: Geometry::Lines(all), pen: last, .. })),
                Geometry::Lines(strokes),
            ) if *last == pen => all.extend(strokes),
            (_, geometry) => {
                let fill = is_filled.then_some(colour);
                sheet.shapes.push(Shape::Painted(Painted { geometry, fill, pen }));
            }
        }
        Ok(())
    }
}

impl DrawingBackend for Recorder {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        (units(self.width) as u32, SHEET_UNITS)
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Drawn {
        self.draw_rect((x, y), (x + 1, y + 1), &colour, true)
    }

    fn draw_line<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
    ) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        let points: Vec<Point> = path.into_iter().map(in_pixels).collect();
        let geometry = match &points[..] {
            [] | [_] => return Ok(()),
            [first, corners @ ..] if corners.len() > 2 && corners.last() == Some(first) => {
                Geometry::Polygon(points[..corners.len()].into())
            }
            _ => Geometry::Lines(vec![points]),
        };
        self.record(geometry, style, false)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        corner: BackendCoord,
        opposite: BackendCoord,
        style: &S,
        is_filled: bool,
    ) -> Drawn {
        let (corner, opposite) = (in_pixels(corner), in_pixels(opposite));
        self.record(Geometry::Rectangle { corner, opposite }, style, is_filled)
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: BackendCoord,
        radius: u32,
        style: &S,
        is_filled: bool,
    ) -> Drawn {
        let (centre, radius) = (in_pixels(centre), f64::from(radius) / UNITS_A_PIXEL);
        self.record(Geometry::Circle { centre, radius }, style, is_filled)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        self.record(Geometry::Polygon(corners.into_iter().map(in_pixels).collect()), style, true)
    }

    /// Several lines are anchored as one block.
    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: BackendCoord) -> Drawn {
        let (sheet, (x, y)) = (&mut *self.sheet.borrow_mut(), in_pixels(at));
        let upright = matches!(style.transform(), FontTransform::Rotate270);
        let align = match style.anchor().h_pos {
            HPos::Left => Align::Left,
            HPos::Center => Align::Centre,
            HPos::Right => Align::Right,
        };
        let lines = text.lines().count() as f64;
        let first = match style.anchor().v_pos {
            VPos::Top => LINE / 2.0,
            VPos::Center => LINE * (1.0 - lines) / 2.0,
            VPos::Bottom => LINE * (0.5 - lines),
        };
        for (index, words) in text.lines().enumerate() {
            let (down, half) = (first + LINE * index as f64, text_width(words) / 2.0);
            let place = match align {
                _ if upright => (x + down, y),
                Align::Centre => (x.min(sheet.sides.1 - half).max(sheet.sides.0 + half), y + down),
                _ => (x, y + down),
            };
            sheet.shapes.push(Shape::Text(Text {
                words: words.into(),
                place,
                align,
                colour: colour(style.color()),
                size: style.size(),
                bold: matches!(style.style(), FontStyle::Bold),
                upright,
            }));
        }
        Ok(())
    }
}
