//! The flags that prepare figures for a paper.

use specsc_report::chart::{Export, FigureFormat, FigureWidth};

#[derive(clap::Args)]
pub struct FigureArgs {
    /// Lays figures out for print, with 8 pt text: column (3.5in), page (7.16in), or a length in in, cm, mm or pt
    #[arg(long, value_name = "WIDTH", help_heading = "Figures")]
    figure_width: Option<FigureWidth>,
    /// Writes figures as pdf, png or pgfplots beside SVG; it repeats, or takes a list
    #[arg(long, value_name = "FORMAT", value_delimiter = ',', help_heading = "Figures")]
    figure_format: Vec<FigureFormat>,
}

impl FigureArgs {
    pub fn export(&self) -> Export {
        Export::new(self.figure_width, self.figure_format.clone())
    }
}
