use std::ffi::OsString;
use std::path::PathBuf;

use specsc_search::{Findings, Folder, Shard, Study, parse_shard_count};

use super::merge::{choose_figures, open, publish};
use crate::args::{FigureArgs, ThreadArgs};
use crate::watcher::Watcher;
use crate::{builtin, terminal};

/// Runs a study over codes, Eb/N0, models, schedules and their keys, and finds the best design
///
/// It writes results.csv, results.json, the best model and schedule, and index.html, which has the
/// answer and figures against each varied key. Work is stored as it finishes: after any
/// interruption the same command carries on, and a study can grow by more values or frames.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc sweep study.yaml --out out
  specsc sweep study.yaml --out out --figure-width column --figure-format pdf
  specsc sweep study.yaml --out out --shard 0/8
  specsc sweep study.yaml --out out --slurm --shards 100 -- --partition=short --time=2:00:00

A study file:
  codes: [{n: 4096, k: 2048}]
  ebn0: [2.0, 2.5]
  frames: 2000
  models: [semi-parallel-64]
  schedules: [fast-ssc, spec-sc, spec-nodes]
  target: osu018
  vary:
    main.pes: [16, 64, 256]
    main.pipeline_depth: 1:4
  constraints:
    latency_ns_p99: {max: 8000}")]
pub struct Sweep {
    /// The study [default: the one stored in DIR]
    #[arg(value_name = "FILE")]
    study: Option<PathBuf>,
    /// The folder for the results and the stored work
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    figures: FigureArgs,
    /// Runs only share I, from 0, of N; `specsc merge` joins the shares
    #[arg(long, value_name = "I/N", help_heading = "Cluster")]
    shard: Option<Shard>,
    /// Submits the missing shards as a Slurm job array, with a merge that follows it
    #[arg(long, conflicts_with_all = ["shard", "threads"], help_heading = "Cluster")]
    slurm: bool,
    /// The size of the array [default: as last time, or 16]
    #[arg(long, value_name = "N", value_parser = parse_shard_count)]
    #[arg(requires = "slurm", conflicts_with_all = ["shard", "threads"], help_heading = "Cluster")]
    shards: Option<u32>,
    /// Lets at most this many tasks of the array run at once
    #[arg(long, value_name = "N", value_parser = parse_shard_count, requires = "slurm", help_heading = "Cluster")]
    max_running: Option<u32>,
    /// Options for sbatch
    #[arg(last = true, value_name = "SBATCH_OPTIONS")]
    #[arg(requires = "slurm", conflicts_with_all = ["shard", "threads"], help_heading = "Cluster")]
    sbatch: Vec<OsString>,
}

impl Sweep {
    fn folder(&self) -> anyhow::Result<Folder> {
        self.threads.start()?;
        let mut folder = match &self.study {
            None => open(&self.out)?,
            Some(path) => {
                let study = Study::read(path, &builtin::models(), &builtin::schedules())?;
                study.notes.iter().for_each(|note| terminal::note(format_args!("note: {note}")));
                study.warnings.iter().for_each(terminal::warn);
                study.check_winners_are_no_inputs(&self.out)?;
                Folder::for_study(&self.out, &study)?
            }
        };
        choose_figures(&mut folder, &self.figures)?;
        Ok(folder)
    }

    /// Runs the whole study here, and writes its results.
    pub fn findings(&self) -> anyhow::Result<Findings> {
        let mut folder = self.folder()?;
        folder.run(None, &Watcher::default())?;
        let findings = folder.merge(&Watcher::default())?;
        findings.replace(&self.out)?.iter().for_each(terminal::warn);
        Ok(findings)
    }

    pub fn run(self) -> anyhow::Result<()> {
        let mut folder = self.folder()?;
        if self.slurm {
            let program = crate::command_line::program()?;
            match folder.submit(
                &program,
                self.shards,
                self.max_running,
                &self.sbatch,
                &Watcher::default(),
            )? {
                Some(submission) => return Ok(terminal::deliver(None, submission.to_string())?),
                None => terminal::note("no shard is missing, so nothing is submitted"),
            }
        } else {
            folder.run(self.shard, &Watcher::default())?;
        }
        match self.shard {
            Some(shard) => terminal::note(format_args!(
                "shard {shard} is done; `specsc merge` joins the shards"
            )),
            None => publish(&folder, &self.out)?,
        }
        Ok(())
    }
}
