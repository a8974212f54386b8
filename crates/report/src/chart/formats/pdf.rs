//! A drawing as PDF, with the letters that it uses embedded.

use std::io::Write;

use flate2::write::ZlibEncoder;
use pdf_writer::types::{CidFontType, FontFlags, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str};
use subsetter::GlyphRemapper;
use tiny_skia::{PathSegment, Point, Transform};

use super::outlines::{FONTS, Font, path, typeset};
use crate::chart::drawing::{Painted, Surface, Text};
use crate::chart::{Colour, Drawing};

/// As [`FONTS`].
const FONT_KEYS: [Name<'static>; 2] = [Name(b"regular"), Name(b"bold")];
/// PDF measures letters in thousandths of an em.
const EM: f32 = 1000.0;
/// Readers use a font's stem width only if they have to do without the font.
const STEM_WIDTH: f32 = 80.0;
const OWN_NUMBERING: SystemInfo<'static> =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

struct Page {
    content: Content,
    /// The letters used of each font. A letter's code is its place here, from 1.
    alphabets: [Vec<char>; 2],
}

impl Drawing {
    /// `points` is the printed size of a pixel.
    pub(super) fn pdf(&self, points: f64) -> Vec<u8> {
        let [scale, width, height] =
            [1.0, self.width, self.height].map(|pixels| (pixels * points) as f32);
        let mut page = Page { content: Content::new(), alphabets: Default::default() };
        page.content.set_fill_gray(1.0).rect(0.0, 0.0, width, height).fill_nonzero();
        page.content.transform([scale, 0.0, 0.0, -scale, 0.0, height]);
        page.content.set_line_join(LineJoinStyle::RoundJoin);
        page.shapes(&self.shapes);

        let (mut file, mut next) = (Pdf::new(), Ref::new(1));
        // Above this, pdfTeX warns of each figure.
        file.set_version(1, 5);
        let [catalog, pages, sheet, content] = [(); 4].map(|()| next.bump());
        let used = (0..FONTS.len()).filter(|&font| !page.alphabets[font].is_empty());
        let fonts: Vec<(Name<'_>, Ref)> = used
            .map(|font| {
                (FONT_KEYS[font], embed(&mut file, &mut next, &FONTS[font], &page.alphabets[font]))
            })
            .collect();
        file.catalog(catalog).pages(pages);
        file.pages(pages).kids([sheet]).count(1);
        file.page(sheet)
            .parent(pages)
            .media_box(Rect::new(0.0, 0.0, width, height))
            .contents(content)
            .resources()
            .fonts()
            .pairs(fonts);
        file.stream(content, &deflated(&page.content.finish())).filter(Filter::FlateDecode);
        file.finish()
    }
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("writing to memory cannot fail")
}

/// Writes the part of `font` that `alphabet` needs. Letters that it lacks keep their own codes, so
/// that a name can still be copied out of the file.
fn embed(file: &mut Pdf, next: &mut Ref, font: &Font, alphabet: &[char]) -> Ref {
    let [whole, glyphs, metrics, outlines, to_glyph, to_letter] = [(); 6].map(|()| next.bump());
    let (mut kept, mut letters) =
        (GlyphRemapper::new(), UnicodeCmap::new(Name(b"Letters"), OWN_NUMBERING));
    let mut glyph_of_code = vec![0, 0];
    for (code, &letter) in (1_u16..).zip(alphabet) {
        glyph_of_code.extend(kept.remap(font.glyph(letter).0).to_be_bytes());
        letters.pair(code, letter);
    }
    let subset = subsetter::subset(font.file, 0, &kept).expect("the built-in font is sound");
    // Six capitals tell this subset from those of a document's other figures.
    let hash = alphabet
        .iter()
        .fold(0_u32, |hash, &letter| hash.wrapping_mul(31).wrapping_add(letter.into()));
    let tag: String =
        (0..6).map(|place| char::from(b'A' + (hash / 26_u32.pow(place) % 26) as u8)).collect();
    let name = format!("{tag}+{}", font.name);
    let name = Name(name.as_bytes());

    file.type0_font(whole)
        .base_font(name)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(glyphs)
        .to_unicode(to_letter);
    file.cid_font(glyphs)
        .subtype(CidFontType::Type2)
        .base_font(name)
        .system_info(OWN_NUMBERING)
        .font_descriptor(metrics)
        .cid_to_gid_map_stream(to_glyph)
        .widths()
        .consecutive(1, alphabet.iter().map(|&letter| EM * font.advance(letter)));
    let (bounds, size) = (font.face.global_bounding_box(), |units: i16| EM * font.in_ems(units));
    file.font_descriptor(metrics)
        .name(name)
        .flags(FontFlags::SYMBOLIC)
        .bbox(Rect::new(
            size(bounds.x_min),
            size(bounds.y_min),
            size(bounds.x_max),
            size(bounds.y_max),
        ))
        .italic_angle(0.0)
        .ascent(size(font.face.ascender()))
        .descent(size(font.face.descender()))
        .cap_height(size(font.face.capital_height().unwrap_or(font.face.ascender())))
        .stem_v(STEM_WIDTH)
        .font_file2(outlines);
    file.stream(outlines, &deflated(&subset)).filter(Filter::FlateDecode);
    file.stream(to_glyph, &glyph_of_code);
    file.cmap(to_letter, &letters.finish());
    whole
}

fn shares(Colour(red, green, blue): Colour) -> [f32; 3] {
    [red, green, blue].map(|part| f32::from(part) / f32::from(u8::MAX))
}

impl Surface for Page {
    fn paint(&mut self, Painted { geometry, fill, pen }: &Painted) {
        let (Some(path), content) = (path(geometry), &mut self.content) else { return };
        if let Some([red, green, blue]) = fill.map(shares) {
            content.set_fill_rgb(red, green, blue);
        }
        if let Some(pen) = pen {
            let [red, green, blue] = shares(pen.colour);
            let dashes = pen.dashes().into_iter().flatten().map(|length| length as f32);
            content.set_stroke_rgb(red, green, blue).set_line_width(pen.thickness as f32);
            content.set_dash_pattern(dashes, 0.0);
        }
        let mut at = Point::zero();
        for segment in path.segments() {
            match segment {
                PathSegment::MoveTo(to) => (at, _) = (to, content.move_to(to.x, to.y)),
                PathSegment::LineTo(to) => (at, _) = (to, content.line_to(to.x, to.y)),
                // PDF has only cubic curves, whose handles are two thirds as long.
                PathSegment::QuadTo(handle, to) => {
                    let [(x1, y1), (x2, y2)] = [at, to].map(|end| {
                        ((end.x + 2.0 * handle.x) / 3.0, (end.y + 2.0 * handle.y) / 3.0)
                    });
                    (at, _) = (to, content.cubic_to(x1, y1, x2, y2, to.x, to.y));
                }
                PathSegment::CubicTo(first, second, to) => {
                    (at, _) =
                        (to, content.cubic_to(first.x, first.y, second.x, second.y, to.x, to.y));
                }
                PathSegment::Close => _ = content.close_path(),
            }
        }
        match (fill, pen) {
            (Some(_), Some(_)) => content.fill_nonzero_and_stroke(),
            (Some(_), None) => content.fill_nonzero(),
            (None, _) => content.stroke(),
        };
    }

    fn text(&mut self, text: &Text) {
        let (font, [red, green, blue]) = (usize::from(text.bold), shares(text.colour));
        let alphabet = &mut self.alphabets[font];
        for run in typeset(text).into_iter().filter(|run| !run.letters.is_empty()) {
            let Transform { sx, ky, kx, sy, tx, ty } = run.transform;
            self.content.set_fill_rgb(red, green, blue).begin_text().set_font(FONT_KEYS[font], 1.0);
            let mut shown =
                self.content.set_text_matrix([sx, ky, kx, sy, tx, ty]).show_positioned();
            let mut items = shown.items();
            for letter in run.letters {
                let known = alphabet.iter().position(|&known| known == letter.letter);
                alphabet.extend(known.is_none().then_some(letter.letter));
                if letter.kerning != 0.0 {
                    items.adjust(-EM * letter.kerning);
                }
                let code = known.map_or(alphabet.len(), |place| place + 1) as u16;
                items.show(Str(&code.to_be_bytes()));
            }
            drop(items);
            drop(shown);
            self.content.end_text();
        }
    }
}
