//! A drawing as PNG.

use tiny_skia::{
    Color, FillRule, LineJoin, Paint, PathBuilder, Pixmap, Stroke, StrokeDash, Transform,
};

use super::INCH;
use super::outlines::{FONTS, path, typeset};
use crate::chart::drawing::{Painted, Surface, Text};
use crate::chart::{Colour, Drawing};

const DOTS_PER_INCH: f64 = 300.0;
/// A figure that would have more is drawn with fewer to the inch.
const MAX_DOTS: f64 = 5e7;
const METRES_PER_INCH: f64 = 0.0254;

struct Picture {
    dots: Pixmap,
    from_pixels: Transform,
}

impl Drawing {
    /// `points` is the printed size of a pixel.
    pub(super) fn png(&self, points: f64) -> Vec<u8> {
        let most = (MAX_DOTS / (self.width * self.height)).sqrt();
        let dots_per_pixel = (points / INCH * DOTS_PER_INCH).min(most);
        let [width, height] =
            [self.width, self.height].map(|pixels| (pixels * dots_per_pixel).round() as u32);
        let mut picture = Picture {
            dots: Pixmap::new(width, height).expect("a drawing is never empty"),
            from_pixels: Transform::from_scale(dots_per_pixel as f32, dots_per_pixel as f32),
        };
        picture.dots.fill(Color::WHITE);
        picture.shapes(&self.shapes);

        let per_metre = (dots_per_pixel / points * INCH / METRES_PER_INCH).round() as u32;
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, width, height);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: per_metre,
            yppu: per_metre,
            unit: png::Unit::Meter,
        }));
        (encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(picture.dots.data())))
        .expect("writing to memory cannot fail");
        file
    }
}

fn ink(Colour(red, green, blue): Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    paint
}

impl Surface for Picture {
    fn paint(&mut self, Painted { geometry, fill, pen }: &Painted) {
        let Some(path) = path(geometry) else { return };
        if let Some(colour) = *fill {
            self.dots.fill_path(&path, &ink(colour), FillRule::Winding, self.from_pixels, None);
        }
        if let Some(pen) = pen {
            let pattern = pen.dashes().map(|lengths| lengths.map(|length| length as f32));
            let stroke = Stroke {
                width: pen.thickness as f32,
                line_join: LineJoin::Round,
                dash: pattern.and_then(|lengths| StrokeDash::new(lengths.into(), 0.0)),
                ..Stroke::default()
            };
            self.dots.stroke_path(&path, &ink(pen.colour), &stroke, self.from_pixels, None);
        }
    }

    fn text(&mut self, text: &Text) {
        let (font, ink) = (&FONTS[usize::from(text.bold)], ink(text.colour));
        let unit = font.in_ems(1_u8);
        for run in typeset(text) {
            let mut pen = self.from_pixels.pre_concat(run.transform);
            for letter in run.letters {
                pen = pen.pre_translate(letter.kerning, 0.0);
                let mut outline = LetterOutline(PathBuilder::new());
                font.face.outline_glyph(font.glyph(letter.letter), &mut outline);
                if let Some(path) = outline.0.finish() {
                    self.dots.fill_path(
                        &path,
                        &ink,
                        FillRule::Winding,
                        pen.pre_scale(unit, unit),
                        None,
                    );
                }
                pen = pen.pre_translate(letter.advance, 0.0);
            }
        }
    }
}

struct LetterOutline(PathBuilder);

impl ttf_parser::OutlineBuilder for LetterOutline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
