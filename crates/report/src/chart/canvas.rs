//! Shapes and text in fractions of a pixel, on a plotters drawing area.

use maud::html;
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{Colour, Dash, Marker};
use crate::document::printable;

pub type Point = (f64, f64);

pub const INK: Colour = Colour(0x22, 0x22, 0x22);
pub const GRID: Colour = Colour(0xe2, 0xe2, 0xe2);
/// The height of a line of text.
pub const LINE: f64 = 17.0;
pub const MARGIN: f64 = 6.0;
const FONT_SIZE: f64 = 12.0;
const HEADING_SIZE: f64 = 18.0;
/// plotters takes whole coordinates, so it draws this much larger and the view box scales it back.
const FINENESS: f64 = 4.0;

#[derive(Debug, Clone, Copy)]
pub enum Align {
    Left,
    Centre,
    Right,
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
    if brightness < 1300 { Colour(0xff, 0xff, 0xff) } else { INK }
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

pub struct Canvas<'a> {
    area: DrawingArea<SVGBackend<'a>, Shift>,
    pub width: f64,
}

/// An SVG document. `paint` returns the height that it used; `title` is for screen readers.
pub fn draw(title: &str, width: f64, paint: impl FnOnce(&Canvas<'_>) -> f64) -> String {
    let mut drawn = String::new();
    let height = {
        let size = ((width * FINENESS) as u32, 1 << 24);
        let area = SVGBackend::with_string(&mut drawn, size).into_drawing_area();
        (paint(&Canvas { area, width }) + MARGIN).ceil()
    };
    let shapes = drawn.split_once('\n').map_or("</svg>\n", |(_, shapes)| shapes);
    let (right, bottom) = (width * FINENESS, height * FINENESS);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {right} {bottom}\" font-family=\"Helvetica, Arial, sans-serif\" \
         font-size=\"{}\" stroke-linejoin=\"round\">\n{}\n\
         <rect width=\"{right}\" height=\"{bottom}\" fill=\"#FFFFFF\"/>\n{}",
        FONT_SIZE * FINENESS,
        html! { title { (printable(title)) } }.into_string(),
        without_repeats(shapes)
    )
}

/// Drops the attributes that plotters puts on every shape, which are half of the file.
fn without_repeats(shapes: &str) -> String {
    let shorten = |line: &str| {
        let mut line = line.to_string();
        if !line.starts_with('<') {
            return line;
        }
        // Only a heading is bold, and only it has a size of its own.
        let rest = if line.contains(" font-weight=") { " font-size=" } else { " opacity=" };
        if let Some((start, end)) = line.find(" font-family=").zip(line.find(rest)) {
            line.replace_range(start..end, "");
        }
        line.replace(" opacity=\"1\"", "").replace(" stroke=\"none\"", "")
    };
    // Text stands on lines of its own, with its angle brackets escaped.
    shapes.lines().map(|line| shorten(line) + "\n").collect()
}

fn fine(length: f64) -> i32 {
    (length * FINENESS).round() as i32
}

fn at((x, y): Point) -> (i32, i32) {
    (fine(x), fine(y))
}

fn pen(colour: Colour, thickness: f64) -> ShapeStyle {
    colour.stroke_width(fine(thickness) as u32)
}

fn done<E: std::fmt::Debug>(drawing: Result<(), E>) {
    drawing.expect("drawing into a string cannot fail");
}

impl Canvas<'_> {
    /// `place` is at half the height of the text.
    pub fn text(&self, text: &str, place: Point, align: Align) {
        self.coloured_text(text, place, align, INK);
    }

    pub fn coloured_text(&self, text: &str, (x, y): Point, align: Align, colour: Colour) {
        let side = match align {
            Align::Left => HPos::Left,
            Align::Centre => HPos::Center,
            Align::Right => HPos::Right,
        };
        let font = ("sans-serif", FONT_SIZE).into_font();
        let style = font.color(&colour).pos(Pos::new(side, VPos::Center));
        done(self.area.draw_text(&printable(text), &style, at((x, y + 1.0))));
    }

    /// One short line, large and bold, from `top` down. Returns its bottom.
    pub fn heading(&self, text: &str, top: f64) -> f64 {
        // plotters divides a font's size by 1.24.
        let font = ("sans-serif", 1.24 * HEADING_SIZE * FINENESS, FontStyle::Bold).into_font();
        let style = font.color(&INK).pos(Pos::new(HPos::Left, VPos::Center));
        done(self.area.draw_text(text, &style, at((MARGIN, top + 13.0))));
        top + 28.0
    }

    /// Text across the canvas from `top` down, in as many lines as it needs. Returns its bottom.
    pub fn lines(&self, text: &str, top: f64, align: Align) -> f64 {
        let x = match align {
            Align::Left => MARGIN,
            Align::Centre => self.width / 2.0,
            Align::Right => self.width - MARGIN,
        };
        wrap(text, self.width - 2.0 * MARGIN).iter().fold(top, |top, line| {
            self.text(line, (x, top + LINE / 2.0), align);
            top + LINE
        })
    }

    pub fn line(&self, points: &[Point], colour: Colour, thickness: f64, dash: Dash) {
        let mut path: Vec<_> = points.iter().copied().map(at).collect();
        path.dedup();
        let pen = pen(colour, thickness);
        let dashes = |ink, gap| DashedPathElement::new(path.clone(), fine(ink), fine(gap), pen);
        match dash {
            _ if path.len() < 2 => {}
            Dash::None => {}
            Dash::Solid => done(self.area.draw(&PathElement::new(path, pen))),
            Dash::Dashed => done(self.area.draw(&dashes(8.0, 5.0))),
            Dash::Dotted => done(self.area.draw(&dashes(2.5, 4.0))),
        }
    }

    pub fn block(&self, corner: Point, opposite: Point, colour: Colour) {
        done(self.area.draw(&Rectangle::new([at(corner), at(opposite)], colour.filled())));
    }

    pub fn marker(&self, (x, y): Point, marker: Marker, colour: Colour) {
        let around = |corners: &[Point]| -> Vec<Point> {
            corners.iter().map(|(right, down)| (x + right, y + down)).collect()
        };
        let circle =
            |radius, style| done(self.area.draw(&Circle::new(at((x, y)), fine(radius), style)));
        let polygon = |corners: &[Point]| {
            let corners: Vec<_> = around(corners).into_iter().map(at).collect();
            done(self.area.draw(&Polygon::new(corners, colour.filled())));
        };
        match marker {
            Marker::None => {}
            Marker::Dot => circle(2.0, colour.filled()),
            Marker::Circle => circle(3.5, colour.filled()),
            Marker::Ring => circle(7.0, pen(colour, 1.5)),
            Marker::Square => self.block((x - 3.0, y - 3.0), (x + 3.0, y + 3.0), colour),
            Marker::Triangle => polygon(&[(0.0, -4.5), (4.25, 3.25), (-4.25, 3.25)]),
            Marker::Wedge => polygon(&[(0.0, 4.5), (4.25, -3.25), (-4.25, -3.25)]),
            Marker::Diamond => polygon(&[(0.0, -4.5), (4.25, 0.0), (0.0, 4.5), (-4.25, 0.0)]),
            Marker::Cross => {
                let stroke = [(-3.5, -3.5), (3.5, 3.5), (0.0, 0.0), (3.5, -3.5), (-3.5, 3.5)];
                self.line(&around(&stroke), colour, 1.5, Dash::Solid);
            }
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
        let svg = draw(name, 300.0, |canvas| canvas.lines(name, 0.0, Align::Left));
        let parsed = roxmltree::Document::parse(&svg).unwrap();
        let text = parsed.descendants().find(|it| it.has_tag_name("text")).unwrap();
        assert_eq!(text.text().unwrap().trim(), "<b> font-family= opacity=\"1\" &");
    }
}
