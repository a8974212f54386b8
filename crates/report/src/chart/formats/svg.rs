//! A drawing as SVG.

use maud::html;

use crate::chart::drawing::{
    Align, BASELINE, EXPONENT_RISE, EXPONENT_SIZE, FONT_SIZE, Point, Surface, Text, dash_pattern,
    paint, short,
};
use crate::chart::glyph::{Glyph, MARKER_PEN, Outline};
use crate::chart::{Colour, Dash, Drawing};

struct Svg(String);

impl Drawing {
    pub(crate) fn svg(&self) -> String {
        self.svg_sized(1.0, "")
    }

    /// Each pixel is `scale` of `unit` long.
    pub(super) fn svg_sized(&self, scale: f64, unit: &str) -> String {
        let (right, bottom) = (short(self.width), short(self.height));
        let (width, height) = (short(self.width * scale), short(self.height * scale));
        let mut svg = Svg(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{width}{unit}\" \
             height=\"{height}{unit}\" viewBox=\"0 0 {right} {bottom}\" \
             font-family=\"Helvetica, Arial, sans-serif\" font-size=\"{FONT_SIZE}\" \
             stroke-linejoin=\"round\">\n{}\n\
             <rect width=\"{right}\" height=\"{bottom}\" fill=\"#FFFFFF\"/>\n",
            html! { title { (self.title) } }.into_string(),
        ));
        paint(&self.shapes, &mut svg);
        svg.0 + "</svg>\n"
    }
}

fn hex(Colour(red, green, blue): Colour) -> String {
    format!("#{red:02X}{green:02X}{blue:02X}")
}

/// `points`, moved by `(right, down)`.
fn coordinates(points: &[Point], (right, down): Point) -> String {
    let pairs = points.iter().map(|(x, y)| format!("{},{}", short(x + right), short(y + down)));
    pairs.collect::<Vec<_>>().join(" ")
}

impl Surface for Svg {
    fn lines(&mut self, strokes: &[Vec<Point>], colour: Colour, thickness: f64, dash: Dash) {
        let shape = match strokes {
            [] => return,
            [only] => format!("polyline points=\"{}\"", coordinates(only, (0.0, 0.0))),
            _ => {
                let moves = strokes.iter().map(|it| "M".to_string() + &coordinates(it, (0.0, 0.0)));
                format!("path d=\"{}\"", moves.collect::<String>())
            }
        };
        let dashes =
            dash_pattern(dash).map(|[ink, gap]| format!(" stroke-dasharray=\"{ink} {gap}\""));
        self.0 += &format!(
            "<{shape} fill=\"none\" stroke=\"{}\" stroke-width=\"{thickness}\"{}/>\n",
            hex(colour),
            dashes.unwrap_or_default()
        );
    }

    fn block(&mut self, (left, top): Point, (right, bottom): Point, colour: Colour) {
        let [x, y, width, height] = [left, top, right - left, bottom - top].map(short);
        self.0 += &format!(
            "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"{}\"/>\n",
            hex(colour)
        );
    }

    fn marker(&mut self, centre: Point, glyph: Glyph, colour: Colour) {
        let shape = match glyph.outline() {
            Outline::Circle(radius) => {
                let (x, y) = (short(centre.0), short(centre.1));
                format!("circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"")
            }
            Outline::Polygon(corners) => {
                format!("polygon points=\"{}\"", coordinates(corners, centre))
            }
            Outline::Strokes(strokes) => {
                let moves = strokes.iter().map(|it| "M".to_string() + &coordinates(it, centre));
                format!("path d=\"{}\"", moves.collect::<String>())
            }
        };
        self.0 += &format!(
            "<{shape} fill=\"{}\" stroke=\"{}\" stroke-width=\"{MARKER_PEN}\"/>\n",
            glyph.fill(colour).map_or("none".into(), hex),
            hex(colour)
        );
    }

    fn text(&mut self, text: &Text) {
        let (x, y) = (short(text.place.0), short(text.place.1));
        let anchor = match text.align {
            Align::Left => None,
            Align::Centre => Some("middle"),
            Align::Right => Some("end"),
        };
        let element = html! {
            text x=(x) y=(short(y + BASELINE * text.size)) text-anchor=[anchor] fill=(hex(text.colour))
                font-size=[(text.size != FONT_SIZE).then_some(text.size)]
                font-weight=[text.bold.then_some("bold")]
                transform=[text.upright.then(|| format!("rotate(-90 {x} {y})"))] {
                "\n" (text.label.text)
                @if !text.label.exponent.is_empty() {
                    tspan dy=(short(-EXPONENT_RISE * text.size)) font-size=(EXPONENT_SIZE * text.size) {
                        (text.label.exponent)
                    }
                }
                "\n"
            }
        };
        self.0 += &(element.into_string() + "\n");
    }
}
