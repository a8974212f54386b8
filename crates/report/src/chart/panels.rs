//! Several plots as one figure, with one legend.

use super::canvas::{self, Align, Canvas, LINE, MARGIN, wrap};
use super::glyph::Glyphs;
use super::plot::area_height;
use super::{Drawing, Plot, laid_out_figure, legend};

/// Panels stand two abreast in a figure at least this wide.
const TWO_ABREAST: f64 = 600.0;

#[derive(Debug, Clone)]
pub struct Panels {
    panels: Vec<(String, Plot)>,
    shared_y: bool,
}

impl Panels {
    /// Each plot under its title, which may be empty.
    pub fn new(panels: impl IntoIterator<Item = (String, Plot)>) -> Self {
        Self { panels: panels.into_iter().collect(), shared_y: false }
    }

    /// Gives every y axis the same range.
    pub fn sharing_y(self) -> Self {
        Self { shared_y: true, ..self }
    }

    pub fn is_empty(&self) -> bool {
        self.plots().all(Plot::is_empty)
    }

    fn plots(&self) -> impl Iterator<Item = &Plot> {
        self.panels.iter().map(|(_, plot)| plot)
    }

    fn paint(&self, canvas: &Canvas) -> f64 {
        let columns = if canvas.width >= TWO_ABREAST && self.panels.len() > 1 { 2 } else { 1 };
        let width = canvas.width / columns as f64;
        let height = area_height(width) - if self.panels.len() > 1 { 30.0 } else { 0.0 };
        let (glyphs, mut top) = (Glyphs::new(self.plots().flat_map(Plot::styles)), MARGIN);
        for row in self.panels.chunks(columns) {
            let titles = row.iter().map(|(title, _)| wrap(title, width - 2.0 * MARGIN).len());
            let axes_top = top + LINE * titles.max().unwrap_or(0) as f64 + 8.0;
            let mut bottom = top;
            for (column, (title, plot)) in row.iter().enumerate() {
                let (left, right) = (width * column as f64, width * (column + 1) as f64);
                canvas.lines_between(title, top, Align::Centre, (left + MARGIN, right - MARGIN));
                let scaled_with =
                    self.plots().filter(|it| self.shared_y || std::ptr::eq(*it, plot));
                let heights = scaled_with.flat_map(Plot::heights);
                let below = plot.paint(canvas, (axes_top, height), (left, right), heights, &glyphs);
                bottom = bottom.max(below);
            }
            top = bottom + MARGIN;
        }
        legend::draw(canvas, self.plots().flat_map(|plot| plot.keys(&glyphs)), top)
    }

    fn lay_out(&self, width: f64) -> Drawing {
        let title = self.plots().next().map(Plot::title).unwrap_or_default();
        canvas::draw(&title, width, |canvas| self.paint(canvas))
    }
}

laid_out_figure!(Panels);
