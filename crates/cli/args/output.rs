use std::path::{Path, PathBuf};

use clap::ValueEnum;
use specsc_explore::RunResults;
use specsc_files::{InputError, refuse_overwriting};
use specsc_report::tables::{json_text, run_csv};

use crate::terminal;

#[derive(ValueEnum, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    Csv,
}

/// For what is not a table of results.
#[derive(ValueEnum, Clone, Copy, PartialEq, Eq)]
pub enum TextOrJson {
    Text,
    Json,
}

/// How and where to write results.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// [default: text, or by the ending of --out]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// Writes the result to a file, not to standard output
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
}

impl OutputArgs {
    /// To be called before the work, so that a refusal costs nothing.
    pub fn protect(&self, inputs: &[PathBuf]) -> Result<(), InputError> {
        self.out.iter().try_for_each(|out| refuse_overwriting(out, inputs))
    }

    pub fn write(
        &self,
        results: &RunResults,
        as_text: fn(&RunResults) -> String,
    ) -> std::io::Result<()> {
        let contents = match chosen_format(self.format, self.out.as_deref()).unwrap_or(Format::Text)
        {
            Format::Text => as_text(results),
            Format::Json => json_text(results),
            Format::Csv => run_csv(&results.results),
        };
        terminal::deliver(self.out.as_deref(), contents)
    }
}

/// The format that was asked for, or else the one that the output file's ending names.
pub fn chosen_format<F: ValueEnum>(given: Option<F>, out: Option<&Path>) -> Option<F> {
    given.or_else(|| F::from_str(out?.extension()?.to_str()?, true).ok())
}

/// The later of the two files would replace the earlier.
pub fn refuse_one_file_for_both(
    out: Option<&Path>,
    per_frame: Option<&Path>,
) -> anyhow::Result<()> {
    if let (Some(out), Some(rows)) = (out, per_frame)
        && std::path::absolute(out)? == std::path::absolute(rows)?
    {
        return Err(
            InputError::new(rows.display(), "is given to both --out and --per-frame").into()
        );
    }
    Ok(())
}
