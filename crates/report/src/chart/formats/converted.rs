//! A drawing as PDF or PNG, both converted from its SVG.

use std::sync::{Arc, LazyLock};

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::fontdb::Database;
use resvg::usvg::{Options, Tree};

use super::INCH;
use crate::chart::Drawing;

const DOTS_PER_INCH: f64 = 300.0;
/// A figure that would have more is drawn with fewer to the inch.
const MAX_DOTS: f64 = 5e7;
const METRES_PER_INCH: f64 = 0.0254;

/// Only the fonts that are built in, so that every machine writes the same file.
static FONTS: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_font_data(dejavu::sans_condensed::regular().to_vec());
    fonts.load_font_data(dejavu::sans_condensed::bold().to_vec());
    let family = fonts.faces().next().expect("the built-in font is sound").families[0].0.clone();
    fonts.set_sans_serif_family(family);
    Arc::new(fonts)
});

impl Drawing {
    /// `points` is the printed size of a pixel.
    pub(super) fn pdf(&self, points: f64) -> Vec<u8> {
        let mut file = svg2pdf::to_pdf(&self.tree(points), Default::default(), Default::default())
            .expect("a drawing has no pictures, no nesting and only the built-in fonts");
        // The file uses nothing newer than 1.5, above which pdfTeX warns of each figure.
        const VERSION: &[u8] = b"%PDF-1.5";
        file[..VERSION.len()].copy_from_slice(VERSION);
        file
    }

    pub(super) fn png(&self, points: f64) -> Vec<u8> {
        let most = (MAX_DOTS / (self.width * self.height)).sqrt();
        let dots_per_pixel = (points / INCH * DOTS_PER_INCH).min(most);
        let [width, height] =
            [self.width, self.height].map(|pixels| (pixels * dots_per_pixel).round() as u32);
        let mut picture = Pixmap::new(width, height).expect("a drawing is never empty");
        picture.fill(resvg::tiny_skia::Color::WHITE);
        resvg::render(&self.tree(dots_per_pixel), Transform::identity(), &mut picture.as_mut());

        // The picture's own encoder cannot state a resolution, which gives the printed size.
        let per_metre = (dots_per_pixel / points * INCH / METRES_PER_INCH).round() as u32;
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, width, height);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: per_metre,
            yppu: per_metre,
            unit: png::Unit::Meter,
        }));
        (encoder.write_header().and_then(|mut writer| writer.write_image_data(picture.data())))
            .expect("writing to memory cannot fail");
        file
    }

    /// Each pixel is `scale` units of the tree long.
    fn tree(&self, scale: f64) -> Tree {
        let options = Options { fontdb: FONTS.clone(), ..Options::default() };
        Tree::from_str(&self.svg_sized(scale, ""), &options).expect("a drawing's SVG is sound")
    }
}
