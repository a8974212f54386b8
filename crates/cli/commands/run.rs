use std::io;
use std::path::{Path, PathBuf};

use specsc_explore::{Design, FrameRecord, Noise};
use specsc_files::{OutputFile, refuse_overwriting};
use specsc_report::tables::{csv_text, run_details, run_text};

use crate::args::{OutputArgs, RunArgs, refuse_one_file_for_both};

/// Counts the cycles, PE utilization and throughput of schedules on hardware models
///
/// Every pair of a model and a schedule decodes the same frames. With no arguments it compares the
/// eight main schedules on the model semi-parallel-64, for the (4096, 2048) code at 2.5 dB.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc run
  specsc run --n 1024 --k 512 --construction 5g --ebn0 1:0.5:4 --schedule spec-sc
  specsc run --model fully-parallel --set main.pipeline_depth=2 --format json
  specsc run --code mask.txt --llr frames.csv --per-frame out.csv")]
pub struct Run {
    #[command(flatten)]
    what: RunArgs,
    #[command(flatten)]
    output: OutputArgs,
    /// Shows every measure in the text, not only the main ones
    #[arg(long, help_heading = "Output")]
    details: bool,
    /// Also writes a CSV row for each frame, model and schedule
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    per_frame: Option<PathBuf>,
}

impl Run {
    pub fn run(self) -> anyhow::Result<()> {
        let inputs = self.what.inputs();
        self.output.protect(&inputs)?;
        self.per_frame.iter().try_for_each(|path| refuse_overwriting(path, &inputs))?;
        refuse_one_file_for_both(self.output.out.as_deref(), self.per_frame.as_deref())?;
        let (code, experiment) = self.what.prepare()?;
        let results = match &self.per_frame {
            None => self.what.execute(&code, &experiment, None)?,
            Some(path) => {
                let mut rows = FrameRows::create(path, self.what.llr.path().is_some())?;
                let mut write = |noise: Option<Noise>, frame: &FrameRecord| {
                    rows.write(&experiment.designs()[frame.design], noise, frame)
                };
                let results = self.what.execute(&code, &experiment, Some(&mut write))?;
                rows.commit()?;
                results
            }
        };
        Ok(self.output.write(&results, if self.details { run_details } else { run_text })?)
    }
}

/// The `--per-frame` file.
struct FrameRows(csv::Writer<OutputFile>);

impl FrameRows {
    fn create(path: &Path, from_llr_file: bool) -> io::Result<Self> {
        let mut rows = Self(csv::Writer::from_writer(OutputFile::create(path)?));
        let last: &[&str] = if from_llr_file { &["codeword"] } else { &["ebn0_db", "frame_error"] };
        rows.write_cells(
            ["model", "schedule", "frame", "cycles", "main_nodes"].iter().chain(last),
        )?;
        Ok(rows)
    }

    fn write(
        &mut self,
        design: &Design,
        noise: Option<Noise>,
        frame: &FrameRecord,
    ) -> io::Result<()> {
        let cells = [
            Some(csv_text(&design.model.name).into_owned()),
            Some(csv_text(&design.schedule.name).into_owned()),
            Some(frame.frame.to_string()),
            Some(frame.cycles.to_string()),
            Some(frame.main_nodes.to_string()),
            frame
                .codeword
                .as_ref()
                .map(|word| word.iter().map(|&bit| if bit { '1' } else { '0' }).collect()),
            noise.map(|noise| noise.ebn0_db.to_string()),
            frame.frame_error.map(|failed| u8::from(failed).to_string()),
        ];
        self.write_cells(cells.iter().flatten())
    }

    fn write_cells(&mut self, cells: impl IntoIterator<Item = impl AsRef<[u8]>>) -> io::Result<()> {
        // Unwrapped, so that a closed pipe is still recognized as one.
        self.0.write_record(cells).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    }

    fn commit(self) -> io::Result<()> {
        self.0.into_inner().map_err(|failure| failure.into_error())?.commit()
    }
}
