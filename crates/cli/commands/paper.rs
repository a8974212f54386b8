use std::path::PathBuf;

use specsc_files::{check_output_folder, parse_count};
use specsc_report::document::Document;
use specsc_report::paper::{Effort, Reproduction};

use crate::args::{FigureArgs, ThreadArgs, parse_frames};
use crate::builtin;
use crate::terminal::{self, Progress};

/// Enough for 256 errors at the paper's lowest FER, 3e-7, with room to spare.
const FULL_FRAMES: u64 = 2_000_000_000;

/// Reproduces every result of the Spec-SC paper, and counts the same points in cycles
///
/// The paper is "Speculative Successive Cancellation Decoding of Polar Codes", by Seah, Rübenacke
/// and Gross. The report sets our numbers beside theirs.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc paper --out paper
  specsc paper --figure-width column --figure-format pdf --out paper
  specsc paper --full --out paper")]
pub struct Paper {
    /// The folder for index.html, README.md, the figures and the numbers
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Frames at each point of nodes, success rates and cycles
    #[arg(long, default_value = "1000", value_parser = parse_frames)]
    frames: u64,
    /// Stops a point of error rates after this many frames, if it lacks 256 errors
    #[arg(long, default_value = "2e5", value_parser = parse_frames)]
    max_frames: u64,
    /// Goes down to the paper's lowest error rates: up to 2e9 frames a point, and many core-hours
    #[arg(long, conflicts_with = "max_frames")]
    full: bool,
    /// Chooses the messages and the noise
    #[arg(long, default_value = "1", value_parser = parse_count)]
    seed: u64,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    figures: FigureArgs,
}

impl Paper {
    pub fn run(self) -> anyhow::Result<()> {
        check_output_folder(&self.out, "paper")?;
        Document::check_folder(&self.out)?;
        self.threads.start()?;
        let Self { frames, seed, .. } = self;
        let max_frames = if self.full { FULL_FRAMES } else { self.max_frames };
        let (effort, progress) = (Effort { frames, max_frames, seed }, Progress::new(None));
        let (models, schedules) = (builtin::models(), builtin::schedules());
        let all = Reproduction::run(&models, &schedules, effort, &|count| progress.advance(count))?;
        drop(progress);
        let figures = self.figures.export();
        let flags: String = figures.to_args().iter().map(|word| format!(" {word}")).collect();
        let command = format!(
            "specsc paper --frames {frames} --max-frames {max_frames} --seed {seed}{flags} --out paper"
        );
        all.document_for(&command, figures)
            .replace(&self.out, &[])?
            .iter()
            .for_each(terminal::warn);
        terminal::note(format_args!("wrote {}", self.out.join("index.html").display()));
        Ok(terminal::deliver(None, all.answer().join("\n") + "\n")?)
    }
}
