//! The files that a figure is written as.

mod outlines;
mod pdf;
mod pgfplots;
mod png;
mod svg;

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use specsc_files::{same_name, unknown_name};

use super::drawing::FONT_SIZE;
use super::{Figure, WIDE};

/// The size of text, in points, in a figure of a given width.
const PRINTED_TEXT: f64 = 8.0;
/// Points in a pixel of a screen.
const SCREEN_PIXEL: f64 = 0.75;
const INCH: f64 = 72.0;
/// Those of a two-column IEEE page.
const NAMED_WIDTHS: [(&str, f64); 2] = [("column", 3.5 * INCH), ("page", 7.16 * INCH)];
const UNITS: [(&str, f64); 4] =
    [("in", INCH), ("cm", INCH / 2.54), ("mm", INCH / 25.4), ("pt", 1.0)];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FigureFormat {
    Svg,
    /// With its font embedded.
    Pdf,
    /// At 300 dots an inch.
    Png,
    /// LaTeX source, which the document sets in its own font.
    Pgfplots,
}

/// A printed width. It is read from `column`, `page` or a length such as `88mm`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct FigureWidth {
    points: f64,
}

/// How figures are written to their own files.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Export {
    /// Without one, a figure is as wide as on a screen.
    pub width: Option<FigureWidth>,
    /// Besides SVG, which is always written.
    pub formats: Vec<FigureFormat>,
}

impl FigureFormat {
    /// Each with its name and the ending of its files.
    const ALL: [(Self, &str, &str); 4] = [
        (Self::Svg, "svg", "svg"),
        (Self::Pdf, "pdf", "pdf"),
        (Self::Png, "png", "png"),
        (Self::Pgfplots, "pgfplots", "tex"),
    ];

    fn spellings(self) -> (&'static str, &'static str) {
        let (_, name, ending) = Self::ALL.iter().find(|it| it.0 == self).expect("all are listed");
        (name, ending)
    }

    pub fn ending(self) -> &'static str {
        self.spellings().1
    }
}

impl FromStr for FigureFormat {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found = Self::ALL.iter().find(|it| same_name(it.1, text) || same_name(it.2, text));
        found.map(|it| it.0).ok_or_else(|| unknown_name("format", text, &Self::ALL.map(|it| it.1)))
    }
}

impl fmt::Display for FigureFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.spellings().0)
    }
}

impl FromStr for FigureWidth {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_lowercase();
        let named = NAMED_WIDTHS.iter().find(|it| it.0 == text).map(|it| it.1);
        let measured = UNITS.iter().find_map(|(unit, points)| {
            Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * points)
        });
        match named.or(measured) {
            Some(points) if (2.0 * INCH..=20.0 * INCH).contains(&points) => Ok(Self { points }),
            Some(_) => Err("the limits are 2in (50.8mm) and 20in".into()),
            None => {
                Err("expected `column`, `page`, or a length in in, cm, mm or pt, such as 88mm"
                    .into())
            }
        }
    }
}

impl fmt::Display for FigureWidth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match NAMED_WIDTHS.iter().find(|it| it.1 == self.points) {
            Some((name, _)) => f.write_str(name),
            None => write!(f, "{}pt", self.points),
        }
    }
}

impl TryFrom<String> for FigureWidth {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<FigureWidth> for String {
    fn from(width: FigureWidth) -> Self {
        width.to_string()
    }
}

impl Export {
    pub fn new(width: Option<FigureWidth>, formats: Vec<FigureFormat>) -> Self {
        Self { width, formats: crate::wording::distinct(formats) }
    }

    /// Whether anything was asked for beyond figures for a screen.
    pub fn is_for_print(&self) -> bool {
        *self != Self::default()
    }

    /// The flags that ask for this.
    pub fn to_args(&self) -> Vec<String> {
        let width = self.width.iter().map(|it| ["--figure-width".into(), it.to_string()]);
        let formats = self.formats.iter().map(|it| ["--figure-format".into(), it.to_string()]);
        width.chain(formats).flatten().collect()
    }

    /// The figure as a file. `None` if the figure is SVG only, and another format is asked for.
    pub fn file(&self, figure: &impl Figure, format: FigureFormat) -> Option<Vec<u8>> {
        let pixel = if self.width.is_some() { PRINTED_TEXT / FONT_SIZE } else { SCREEN_PIXEL };
        let width = self.width.map_or(WIDE, |width| width.points / pixel);
        let Some(drawing) = figure.drawing(width) else {
            return (format == FigureFormat::Svg).then(|| figure.svg(width).into());
        };
        Some(match format {
            FigureFormat::Svg if self.width.is_some() => drawing.svg_sized(pixel, "pt").into(),
            FigureFormat::Svg => drawing.svg().into(),
            FigureFormat::Pdf => drawing.pdf(pixel),
            FigureFormat::Png => drawing.png(pixel),
            FigureFormat::Pgfplots => drawing.pgfplots(pixel).into(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_width_is_a_name_or_a_length_with_its_unit() {
        let points = |text: &str| text.parse::<FigureWidth>().map(|it| it.points.round());
        for text in ["column", "Column", "3.5in", "88.9mm", "8.89 cm", "252pt"] {
            assert_eq!(points(text), Ok(252.0), "{text}");
        }
        for text in ["", "3.5", "in", "-3in", "1in", "nanin", "infmm", "300px"] {
            assert!(points(text).is_err(), "{text}");
        }
    }
}
