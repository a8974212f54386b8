//! A plotters drawing area that is measured in pixels, and gives a [`Drawing`].

use std::cell::RefCell;
use std::rc::Rc;

use plotters::coord::Shift;
use plotters::element::{PathElement, Rectangle};
use plotters::prelude::{DrawingArea, IntoDrawingArea};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{Color, FontDesc, FontFamily, FontStyle, ShapeStyle, TextStyle};

pub(crate) use super::drawing::{Align, Point};
use super::drawing::{Axes, Drawing, FONT_SIZE, Geometry, Shape, Tip};
use super::glyph::{Glyph, Mark, WHITE};
use super::lettering::printable;
pub(crate) use super::lettering::{LINE, text_width, wrap};
use super::recorder::{Recorder, Sheet, in_units, units};
use super::{Colour, Dash};

pub const INK: Colour = Colour(0x22, 0x22, 0x22);
pub const GRID: Colour = Colour(0xe2, 0xe2, 0xe2);
pub const MARGIN: f64 = 6.0;
/// The thickness of a series' line.
pub const CURVE_PEN: f64 = 1.5;
const HATCHING_PEN: f64 = 0.6;
const HEADING_SIZE: f64 = 18.0;
/// More tips than this would make a page slow to open.
const MAX_TIPS: usize = 1500;

pub(super) const RECORDS: &str = "recording cannot fail";

/// The colour of text that stands on `ground`.
pub fn ink_on(ground: Colour) -> Colour {
    let Colour(red, green, blue) = ground;
    let brightness = 3 * u32::from(red) + 6 * u32::from(green) + u32::from(blue);
    if brightness < 1300 { WHITE } else { INK }
}

pub(super) fn pen(colour: Colour, thickness: f64) -> ShapeStyle {
    colour.stroke_width(units(thickness) as u32)
}

pub(super) fn lettering(colour: Colour) -> TextStyle<'static> {
    FontDesc::new(FontFamily::SansSerif, FONT_SIZE, FontStyle::Normal).color(&colour)
}

pub struct Canvas {
    pub(super) area: DrawingArea<Recorder, Shift>,
    sheet: Rc<RefCell<Sheet>>,
    tips: RefCell<Vec<Tip>>,
    pub width: f64,
}

/// `paint` returns the height that it used; `title` is for screen readers.
pub fn draw(title: &str, width: f64, paint: impl FnOnce(&Canvas) -> f64) -> Drawing {
    let sheet = Sheet { shapes: Vec::new(), dash: Dash::Solid, sides: (0.0, width) };
    let sheet = Rc::new(RefCell::new(sheet));
    let area = Recorder { sheet: sheet.clone(), width }.into_drawing_area();
    let canvas = Canvas { area, sheet, tips: RefCell::default(), width };
    let height = (paint(&canvas) + MARGIN).ceil();
    let shapes = std::mem::take(&mut canvas.sheet.borrow_mut().shapes);
    Drawing { title: printable(title), width, height, shapes, tips: canvas.tips.into_inner() }
}

impl Canvas {
    /// What `paint` draws is one pair of axes, which it also returns as data.
    pub(super) fn axes(&self, paint: impl FnOnce() -> Axes) {
        let earlier = std::mem::take(&mut self.sheet.borrow_mut().shapes);
        let axes = paint();
        let all = &mut self.sheet.borrow_mut().shapes;
        let own = std::mem::replace(all, earlier);
        all.push(Shape::Axes(Box::new(axes), own));
    }

    /// The lines that `paint` draws have this dash.
    pub(super) fn dashed(&self, dash: Dash, paint: impl FnOnce()) {
        if dash != Dash::None {
            self.sheet.borrow_mut().dash = dash;
            paint();
            self.sheet.borrow_mut().dash = Dash::Solid;
        }
    }

    /// The centred text that `paint` draws stays between `sides`.
    pub(super) fn between(&self, sides: (f64, f64), paint: impl FnOnce()) {
        self.sheet.borrow_mut().sides = sides;
        paint();
        self.sheet.borrow_mut().sides = (0.0, self.width);
    }

    /// On a page, `lines` show while the pointer is `over` that place.
    pub(crate) fn tip(&self, over: Geometry, lines: impl IntoIterator<Item = String>) {
        let mut tips = self.tips.borrow_mut();
        if tips.len() < MAX_TIPS {
            let lines = lines.into_iter().filter(|line| !line.is_empty());
            tips.push(Tip { over, lines: lines.map(|line| printable(&line)).collect() });
        }
    }

    /// `place` is at half the height of the text.
    pub fn text(&self, text: &str, place: Point, align: Align) {
        self.coloured_text(text, place, align, INK);
    }

    pub fn coloured_text(&self, text: &str, place: Point, align: Align, colour: Colour) {
        self.write(text, place, align, lettering(colour));
    }

    fn write(&self, text: &str, place: Point, align: Align, style: TextStyle<'_>) {
        let side = match align {
            Align::Left => HPos::Left,
            Align::Centre => HPos::Center,
            Align::Right => HPos::Right,
        };
        let style = style.pos(Pos::new(side, VPos::Center));
        self.area.draw_text(&printable(text), &style, in_units(place)).expect(RECORDS);
    }

    /// Large and bold, from `top` down. Returns its bottom.
    pub fn heading(&self, text: &str, top: f64) -> f64 {
        let room = (self.width - 2.0 * MARGIN) * FONT_SIZE / HEADING_SIZE;
        let font = FontDesc::new(FontFamily::SansSerif, HEADING_SIZE, FontStyle::Bold);
        wrap(text, room).iter().fold(top, |top, line| {
            self.write(line, (MARGIN, top + 12.0), Align::Left, font.color(&INK));
            top + 26.0
        })
    }

    /// Text across the canvas from `top` down, in as many lines as it needs. Returns its bottom.
    pub fn lines(&self, text: &str, top: f64, align: Align) -> f64 {
        self.lines_between(text, top, align, (MARGIN, self.width - MARGIN))
    }

    pub fn lines_between(&self, text: &str, top: f64, align: Align, sides: (f64, f64)) -> f64 {
        let (left, room) = (sides.0, sides.1 - sides.0);
        wrap(text, room).iter().fold(top, |top, line| {
            self.text(line, (left + align.share() * room, top + LINE / 2.0), align);
            top + LINE
        })
    }

    pub fn line(&self, points: &[Point], colour: Colour, thickness: f64, dash: Dash) {
        let points: Vec<_> = points.iter().copied().map(in_units).collect();
        let path = PathElement::new(points, pen(colour, thickness));
        self.dashed(dash, || self.area.draw(&path).expect(RECORDS));
    }

    pub fn block(&self, corner: Point, opposite: Point, colour: Colour) {
        let block = Rectangle::new([corner, opposite].map(in_units), colour.filled());
        self.area.draw(&block).expect(RECORDS);
    }

    /// A block with one of eight hatchings, which tell its kind from the others in grey. The first
    /// is none.
    pub fn hatched_block(&self, corner: Point, opposite: Point, colour: Colour, kind: usize) {
        self.block(corner, opposite, colour);
        let ((left, top), (right, bottom)) = (corner, opposite);
        let (leans, pitch): (&[f64], f64) = match kind % 8 {
            0 => return,
            1 => (&[1.0], 7.0),
            2 => (&[-1.0], 7.0),
            3 => (&[0.0], 5.0),
            4 => (&[1.0, -1.0], 9.0),
            5 => (&[1.0], 3.5),
            6 => (&[-1.0], 3.5),
            _ => (&[0.0], 2.5),
        };
        let height = bottom - top;
        // A stroke through `foot` on the bottom edge, cut to the block.
        let stroke = |foot: f64, lean: f64| {
            let end = |rise: f64| {
                let x = (foot + lean * rise).clamp(left, right);
                (x, bottom - if lean == 0.0 { rise } else { (x - foot) / lean })
            };
            let head = foot + lean * height;
            (foot.max(head) > left && foot.min(head) < right).then(|| [end(0.0), end(height)])
        };
        let feet = ((left - height) / pitch) as i32 - 1..=((right + height) / pitch) as i32;
        for foot in feet.map(|foot| f64::from(foot) * pitch) {
            for ends in leans.iter().filter_map(|&lean| stroke(foot, lean)) {
                self.line(&ends, ink_on(colour), HATCHING_PEN, Dash::Solid);
            }
        }
    }

    pub fn marker(&self, centre: Point, glyph: Option<Glyph>, colour: Colour) {
        if let Some(glyph) = glyph {
            self.area.draw(&Mark { centre: in_units(centre), glyph, colour }).expect(RECORDS);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_a_label_stays_text() {
        let name = "<b> font-family= opacity=\"1\" & \u{1}";
        let svg = draw(name, 300.0, |canvas| canvas.lines(name, 0.0, Align::Left)).svg();
        let parsed = roxmltree::Document::parse(&svg).unwrap();
        let text = parsed.descendants().find(|it| it.has_tag_name("text")).unwrap();
        assert_eq!(text.text().unwrap().trim(), "<b> font-family= opacity=\"1\" &");
    }
}
