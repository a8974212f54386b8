//! A drawing as SVG.

use maud::html;

use crate::chart::drawing::{
    Align, BASELINE, EXPONENT_RISE, EXPONENT_SIZE, FONT_SIZE, Geometry, Painted, Point, Surface,
    Text, Tip, short, split_exponent,
};
use crate::chart::{Colour, Drawing};

const END: &str = "</svg>\n";

struct Svg(String);

impl Drawing {
    pub(crate) fn svg(&self) -> String {
        self.svg_sized(1.0, "")
    }

    /// For a page. A browser shows an element's title under the pointer, with no script.
    pub(crate) fn svg_with_tips(&self) -> String {
        let tip = |Tip { over, lines }: &Tip| {
            let (name, attributes) = element(over);
            let title = html! { title { (lines.join("\n")) } }.into_string();
            format!("<{name} {attributes}>{title}</{name}>\n")
        };
        let tips: String = self.tips.iter().map(tip).collect();
        let figure = self.svg();
        let shapes = figure.trim_end_matches(END);
        format!(
            "{shapes}<g class=\"tips\" fill=\"none\" pointer-events=\"all\">\n{tips}</g>\n{END}"
        )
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
        svg.shapes(&self.shapes);
        svg.0 + END
    }
}

fn hex(Colour(red, green, blue): Colour) -> String {
    format!("#{red:02X}{green:02X}{blue:02X}")
}

fn coordinates(points: &[Point]) -> String {
    let pairs = points.iter().map(|&(x, y)| format!("{},{}", short(x), short(y)));
    pairs.collect::<Vec<_>>().join(" ")
}

/// Its name, and the attributes that place it.
fn element(geometry: &Geometry) -> (&'static str, String) {
    match *geometry {
        Geometry::Lines(ref strokes) => match &strokes[..] {
            [only] => ("polyline", format!("points=\"{}\"", coordinates(only))),
            _ => {
                let moves = strokes.iter().map(|stroke| format!("M{}", coordinates(stroke)));
                ("path", format!("d=\"{}\"", moves.collect::<String>()))
            }
        },
        Geometry::Polygon(ref corners) => {
            ("polygon", format!("points=\"{}\"", coordinates(corners)))
        }
        Geometry::Rectangle { corner: (left, top), opposite: (right, bottom) } => {
            let [x, y, width, height] =
                [left.min(right), top, (right - left).abs(), bottom - top].map(short);
            ("rect", format!("x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\""))
        }
        Geometry::Circle { centre: (x, y), radius } => {
            ("circle", format!("cx=\"{}\" cy=\"{}\" r=\"{radius}\"", short(x), short(y)))
        }
    }
}

impl Surface for Svg {
    fn paint(&mut self, Painted { geometry, fill, pen }: &Painted) {
        let (name, attributes) = element(geometry);
        self.0 += &format!("<{name} {attributes} fill=\"{}\"", fill.map_or("none".into(), hex));
        if let Some(pen) = pen {
            self.0 +=
                &format!(" stroke=\"{}\" stroke-width=\"{}\"", hex(pen.colour), pen.thickness);
            self.0.extend(
                pen.dashes().map(|[ink, gap]| format!(" stroke-dasharray=\"{ink} {gap}\"")),
            );
        }
        self.0 += "/>\n";
    }

    fn text(&mut self, text: &Text) {
        let (x, y) = (short(text.place.0), short(text.place.1));
        let (words, exponent) = split_exponent(&text.words);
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
                "\n" (words)
                @if !exponent.is_empty() {
                    tspan dy=(short(-EXPONENT_RISE * text.size)) font-size=(EXPONENT_SIZE * text.size) {
                        (exponent)
                    }
                }
                "\n"
            }
        };
        self.0 += &(element.into_string() + "\n");
    }
}
