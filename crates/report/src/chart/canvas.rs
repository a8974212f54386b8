//! Laying out shapes and text, in pixels, as a [`Drawing`].

use std::cell::RefCell;

pub(crate) use super::drawing::{Align, Point};
use super::drawing::{Axes, Drawing, EXPONENT_SIZE, FONT_SIZE, Label, Shape, Text};
use super::glyph::{Glyph, WHITE};
use super::{Colour, Dash};

pub const INK: Colour = Colour(0x22, 0x22, 0x22);
pub const GRID: Colour = Colour(0xe2, 0xe2, 0xe2);
/// The height of a line of text.
pub const LINE: f64 = 16.0;
pub const MARGIN: f64 = 6.0;
/// The thickness of a series' line.
pub const CURVE_PEN: f64 = 1.5;
const HEADING_SIZE: f64 = 18.0;

pub fn label_width(label: &Label) -> f64 {
    text_width(&label.text) + EXPONENT_SIZE * text_width(&label.exponent)
}

/// At least the width of `text` in the usual sans-serif fonts; no font is there to be measured.
pub fn text_width(text: &str) -> f64 {
    let ems = |letter: char| match letter {
        'i' | 'j' | 'l' | '.' | ',' | ':' | ';' | '\'' | ' ' | 'I' | '|' => 0.32,
        'f' | 't' | 'r' | '-' | '(' | ')' | '/' | '[' | ']' => 0.41,
        'm' | 'M' | 'W' | '%' | '@' => 1.0,
        'w' | '<' | '>' | '=' | '+' | '&' | '#' | '~' | '^' | '−' | '×' => 0.84,
        'A'..='Z' => 0.76,
        ' '..='\u{24f}' => 0.63,
        _ => 1.0,
    };
    FONT_SIZE * text.chars().map(ems).sum::<f64>()
}

/// The colour of text that stands on `ground`.
pub fn ink_on(ground: Colour) -> Colour {
    let Colour(red, green, blue) = ground;
    let brightness = 3 * u32::from(red) + 6 * u32::from(green) + u32::from(blue);
    if brightness < 1300 { WHITE } else { INK }
}

/// `text` as lines that fit `width`, broken at spaces where there are any.
pub fn wrap(text: &str, width: f64) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    for letter in text.chars() {
        line.push(letter);
        if letter != ' ' && line.chars().count() > 1 && text_width(&line) > width {
            let cut = line.rfind(' ').map_or(line.len() - letter.len_utf8(), |space| space + 1);
            let rest = line.split_off(cut);
            lines.push(std::mem::replace(&mut line, rest).trim_end().into());
        }
    }
    lines.extend((!line.is_empty()).then_some(line));
    lines
}

pub struct Canvas {
    shapes: RefCell<Vec<Shape>>,
    pub width: f64,
}

/// `paint` returns the height that it used; `title` is for screen readers.
pub fn draw(title: &str, width: f64, paint: impl FnOnce(&Canvas) -> f64) -> Drawing {
    let canvas = Canvas { shapes: RefCell::default(), width };
    let height = (paint(&canvas) + MARGIN).ceil();
    Drawing { title: Label::from(title).text, width, height, shapes: canvas.shapes.into_inner() }
}

fn plain(label: Label, place: Point, align: Align) -> Text {
    Text { label, place, align, colour: INK, size: FONT_SIZE, bold: false, upright: false }
}

impl Canvas {
    fn add(&self, shape: Shape) {
        self.shapes.borrow_mut().push(shape);
    }

    /// What `paint` draws is one pair of axes, which it also returns as data.
    pub fn axes(&self, paint: impl FnOnce() -> Axes) {
        let before = self.shapes.borrow().len();
        let axes = paint();
        let shapes = self.shapes.borrow_mut().split_off(before);
        self.add(Shape::Axes(Box::new(axes), shapes));
    }

    /// `place` is at half the height of the text.
    pub fn text(&self, text: &str, place: Point, align: Align) {
        self.label(&text.into(), place, align);
    }

    pub fn label(&self, label: &Label, place: Point, align: Align) {
        self.add(Shape::Text(plain(label.clone(), place, align)));
    }

    pub fn coloured_text(&self, text: &str, place: Point, align: Align, colour: Colour) {
        self.add(Shape::Text(Text { colour, ..plain(text.into(), place, align) }));
    }

    /// Text that reads from the bottom up.
    pub fn upright_text(&self, text: &str, centre: Point) {
        self.add(Shape::Text(Text { upright: true, ..plain(text.into(), centre, Align::Centre) }));
    }

    /// Large and bold, from `top` down. Returns its bottom.
    pub fn heading(&self, text: &str, top: f64) -> f64 {
        let room = (self.width - 2.0 * MARGIN) * FONT_SIZE / HEADING_SIZE;
        wrap(text, room).iter().fold(top, |top, line| {
            let line = plain(line.as_str().into(), (MARGIN, top + 12.0), Align::Left);
            self.add(Shape::Text(Text { size: HEADING_SIZE, bold: true, ..line }));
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
        if points.len() > 1 && dash != Dash::None {
            self.add(Shape::Lines { strokes: vec![points.into()], colour, thickness, dash });
        }
    }

    pub fn block(&self, (left, top): Point, (right, bottom): Point, colour: Colour) {
        let corner = (left.min(right), top.min(bottom));
        self.add(Shape::Block { corner, opposite: (left.max(right), top.max(bottom)), colour });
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
            (foot.max(head) > left && foot.min(head) < right).then(|| vec![end(0.0), end(height)])
        };
        let feet = ((left - height) / pitch) as i32 - 1..=((right + height) / pitch) as i32;
        let strokes = feet
            .flat_map(|foot| {
                leans.iter().filter_map(move |&it| stroke(f64::from(foot) * pitch, it))
            })
            .collect();
        self.add(Shape::Lines {
            strokes,
            colour: ink_on(colour),
            thickness: 0.6,
            dash: Dash::Solid,
        });
    }

    pub fn marker(&self, centre: Point, glyph: Option<Glyph>, colour: Colour) {
        if let Some(glyph) = glyph {
            self.add(Shape::Marker { centre, glyph, colour });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapped_lines_fit_and_lose_no_letter() {
        let text = "mean cycles of a-very-long-name-without-any-space-in-it é";
        let lines = wrap(text, 90.0);
        assert!(lines.iter().all(|line| text_width(line) <= 90.0), "{lines:?}");
        assert_eq!(lines.concat().replace(' ', ""), text.replace(' ', ""));
        assert_eq!(lines[0], "mean cycles");
    }

    #[test]
    fn markup_in_a_label_stays_text() {
        let name = "<b> font-family= opacity=\"1\" & \u{1}";
        let svg = draw(name, 300.0, |canvas| canvas.lines(name, 0.0, Align::Left)).svg();
        let parsed = roxmltree::Document::parse(&svg).unwrap();
        let text = parsed.descendants().find(|it| it.has_tag_name("text")).unwrap();
        assert_eq!(text.text().unwrap().trim(), "<b> font-family= opacity=\"1\" &");
    }
}
