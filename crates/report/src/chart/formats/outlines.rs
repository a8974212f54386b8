//! Shapes as paths and text as placed letters, for the formats that carry their own font.

use std::sync::LazyLock;

use tiny_skia::{Path, PathBuilder, Rect, Transform};
use ttf_parser::{Face, GlyphId};

use crate::chart::drawing::{
    BASELINE, EXPONENT_RISE, EXPONENT_SIZE, Geometry, Point, Text, split_exponent,
};

pub(super) struct Font {
    pub name: &'static str,
    pub file: &'static [u8],
    pub face: Face<'static>,
}

/// Regular and bold. They are built in, so that every machine writes the same file.
pub(super) static FONTS: LazyLock<[Font; 2]> = LazyLock::new(|| {
    let files = [
        ("DejaVuSansCondensed", dejavu::sans_condensed::regular()),
        ("DejaVuSansCondensed-Bold", dejavu::sans_condensed::bold()),
    ];
    files.map(|(name, file)| Font {
        name,
        file,
        face: Face::parse(file, 0).expect("the built-in font is sound"),
    })
});

/// Letters of one size on one baseline.
pub(super) struct Run {
    /// From ems, with y upward, to the figure's pixels.
    pub transform: Transform,
    pub letters: Vec<Letter>,
}

pub(super) struct Letter {
    pub letter: char,
    /// In ems: how far it moves from where the letter before it ends, and then its own width.
    pub kerning: f32,
    pub advance: f32,
}

impl Font {
    pub fn glyph(&self, letter: char) -> GlyphId {
        let known = self.face.glyph_index(letter);
        known.or(self.face.glyph_index(char::REPLACEMENT_CHARACTER)).unwrap_or_default()
    }

    pub fn in_ems(&self, units: impl Into<f32>) -> f32 {
        units.into() / f32::from(self.face.units_per_em())
    }

    pub fn advance(&self, letter: char) -> f32 {
        self.in_ems(self.face.glyph_hor_advance(self.glyph(letter)).unwrap_or(0))
    }

    fn letters(&self, words: &str) -> Vec<Letter> {
        let pairs = self.face.tables().kern.and_then(|table| table.subtables.into_iter().next());
        let mut before = None;
        let set = |letter: char| {
            let glyph = self.glyph(letter);
            let kerning =
                before.replace(glyph).and_then(|left| pairs.as_ref()?.glyphs_kerning(left, glyph));
            Letter {
                letter,
                kerning: self.in_ems(kerning.unwrap_or(0)),
                advance: self.advance(letter),
            }
        };
        words.chars().map(set).collect()
    }
}

/// The words of a text, and then its exponent.
pub(super) fn typeset(text: &Text) -> [Run; 2] {
    let font = &FONTS[usize::from(text.bold)];
    let (words, exponent) = split_exponent(&text.words);
    let (words, exponent) = (font.letters(words), font.letters(exponent));
    let width =
        |letters: &[Letter]| letters.iter().map(|set| set.kerning + set.advance).sum::<f32>();
    let (size, small) = (text.size as f32, EXPONENT_SIZE as f32);
    let start = -(text.align.share() as f32) * (width(&words) + small * width(&exponent));
    let (x, y) = single(text.place);
    let turned = match text.upright {
        true => Transform::from_row(0.0, -size, -size, 0.0, x, y),
        false => Transform::from_row(size, 0.0, 0.0, -size, x, y),
    };
    let line = turned.pre_translate(start, -BASELINE as f32);
    let raised = line.pre_translate(width(&words), EXPONENT_RISE as f32).pre_scale(small, small);
    [Run { transform: line, letters: words }, Run { transform: raised, letters: exponent }]
}

fn single((x, y): Point) -> (f32, f32) {
    (x as f32, y as f32)
}

/// `None` for a shape with no extent.
pub(super) fn path(geometry: &Geometry) -> Option<Path> {
    let mut path = PathBuilder::new();
    let mut join = |points: &Vec<Point>| {
        for (index, (x, y)) in points.iter().copied().map(single).enumerate() {
            if index == 0 { path.move_to(x, y) } else { path.line_to(x, y) }
        }
    };
    match *geometry {
        Geometry::Lines(ref strokes) => strokes.iter().for_each(join),
        Geometry::Polygon(ref corners) => {
            join(corners);
            path.close();
        }
        Geometry::Rectangle { corner, opposite } => {
            let ((left, top), (right, bottom)) = (single(corner), single(opposite));
            path.push_rect(Rect::from_ltrb(left, top, right, bottom)?);
        }
        Geometry::Circle { centre, radius } => {
            path.push_circle(single(centre).0, single(centre).1, radius as f32);
        }
    }
    path.finish()
}
