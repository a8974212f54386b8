use std::path::{Path, PathBuf};

use clap::ValueEnum;
use specsc_explore::{RunResults, Stopped};
use specsc_files::{InputError, check_ending, check_output, keep_copy};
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
        let Some(out) = &self.out else { return Ok(()) };
        check_output(out, inputs)?;
        check_ending(out, &["txt", "json", "csv"], self.format.is_some())
    }

    /// Partial results are written, marked as such, and then it fails with [`Stopped`].
    pub fn write(
        &self,
        results: &RunResults,
        as_text: fn(&RunResults) -> String,
    ) -> anyhow::Result<()> {
        let out = self.out.as_deref();
        if !results.partial {
            return Ok(terminal::deliver(out, self.contents(results, as_text)?)?);
        }
        if !results.unfinished.is_empty() {
            let mut unfinished = results.clone();
            unfinished.results = results.unfinished.clone();
            let frames = results.unfinished[0].frames;
            terminal::note(format_args!(
                "The unfinished point, after {frames} frames:\n{}",
                as_text(&unfinished)
            ));
        }
        match out.filter(|out| out.is_file()) {
            Some(out) if results.results.is_empty() => {
                terminal::note(format_args!(
                    "interrupted before any point was finished; {} is left as it was",
                    out.display()
                ));
                return Err(Stopped::default().into());
            }
            Some(out) => {
                let copy = keep_copy(out, "earlier")?;
                terminal::note(format_args!(
                    "the earlier {} is kept as {}",
                    out.display(),
                    copy.display()
                ));
            }
            None => {}
        }
        terminal::deliver(out, self.contents(results, as_text)?)?;
        terminal::note("interrupted: the results are partial, and have only the finished points");
        Err(Stopped::default().into())
    }

    /// The one of three that the format asks for.
    pub fn choose<T>(&self, text: T, json: T, csv: T) -> T {
        match self.format() {
            Format::Text => text,
            Format::Json => json,
            Format::Csv => csv,
        }
    }

    fn format(&self) -> Format {
        chosen_format(self.format, self.out.as_deref()).unwrap_or(Format::Text)
    }

    pub fn contents(
        &self,
        results: &RunResults,
        as_text: fn(&RunResults) -> String,
    ) -> anyhow::Result<String> {
        Ok(match (self.format(), results.partial) {
            (Format::Json, _) => json_text(results),
            (Format::Text, false) => as_text(results),
            (Format::Csv, false) => run_csv(&results.results),
            (Format::Text, true) if results.results.is_empty() => {
                "Interrupted: partial results, with no point finished.\n".into()
            }
            (Format::Text, true) => {
                as_text(results)
                    + "\nInterrupted: partial results, with the later points missing.\n"
            }
            (Format::Csv, true) if results.results.is_empty() => "partial\n".into(),
            (Format::Csv, true) => with_partial_column(&run_csv(&results.results))?,
        })
    }
}

fn with_partial_column(table: &str) -> anyhow::Result<String> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(table.as_bytes());
    let mut writer = csv::Writer::from_writer(Vec::new());
    for (index, row) in reader.records().enumerate() {
        writer.write_record(row?.iter().chain([if index == 0 { "partial" } else { "true" }]))?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

/// The format that was asked for, or else the one that the output file's ending names.
pub fn chosen_format<F: ValueEnum>(given: Option<F>, out: Option<&Path>) -> Option<F> {
    given.or_else(|| F::from_str(out?.extension()?.to_str()?, true).ok())
}

/// The later of the two files would replace the earlier. `flag` is that of `other`.
pub fn refuse_one_file_for_both(
    out: Option<&Path>,
    other: Option<&Path>,
    flag: &str,
) -> anyhow::Result<()> {
    if let (Some(out), Some(other)) = (out, other)
        && resolved(out)? == resolved(other)?
    {
        let cause = format!("is given to both --out and {flag}");
        return Err(InputError::new(other.display(), cause).into());
    }
    Ok(())
}

/// Without links and `..`, as far as the path exists.
fn resolved(path: &Path) -> std::io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    let through =
        |known: &Path| Some(known.canonicalize().ok()?.join(path.strip_prefix(known).ok()?));
    let real = path.ancestors().find_map(through);
    Ok(real.unwrap_or(path))
}
