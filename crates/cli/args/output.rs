use std::path::PathBuf;

use specsc_explore::Results;
use specsc_files::{InputError, refuse_overwriting};
use specsc_report::tables::{json_text, results_csv};

use crate::terminal;

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    Csv,
}

/// For what is not a table of results.
#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub enum TextOrJson {
    Text,
    Json,
}

/// How and where to write results.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    #[arg(long, value_enum, default_value_t = Format::Text, ignore_case = true)]
    pub format: Format,
    /// Writes the result to a file, not to standard output
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
}

impl OutputArgs {
    /// To be called before the work, so that a refusal costs nothing.
    pub fn protect(&self, inputs: &[PathBuf]) -> Result<(), InputError> {
        self.out.iter().try_for_each(|out| refuse_overwriting(out, inputs))
    }

    pub fn write(&self, results: &Results, as_text: fn(&Results) -> String) -> std::io::Result<()> {
        let contents = match self.format {
            Format::Text => as_text(results),
            Format::Json => json_text(results),
            Format::Csv => results_csv(&results.results),
        };
        terminal::deliver(self.out.as_deref(), contents)
    }
}
