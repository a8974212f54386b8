mod outcome;

use std::path::{Path, PathBuf};

use anyhow::bail;
use specsc_files::{InputError, OutputFile, refuse_overwriting};
use specsc_report::tables::json_text;
use specsc_rtl::synth::{Error, Job, Library, Synthesis, blames_library};

use crate::args::RunArgs;
use crate::hardware::{
    DEFAULT_MODEL, DEFAULT_SCHEDULE, generate, only_point, refuse_file_as_folder,
};
use crate::terminal;
use outcome::{Estimated, Outcome, Synthesized};

const DEFAULT_LIBERTY: &str = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";
const MAX_KILOGATES: f64 = 2000.0;
const KILOGATES_A_MINUTE: f64 = 60.0;

#[derive(clap::ValueEnum, Clone, Copy)]
enum Format {
    Text,
    Json,
}

/// Synthesizes a decoder, and reports its area and critical path beside the estimates
///
/// Runs Yosys and OpenSTA on the Verilog of one fixed-point model (default: rtl-64) under one
/// schedule (default: spec-sc). The frames give its throughput at the synthesized clock. It takes
/// about a minute for each 60 kilogates, so start with a short code. The limit is 2000 kilogates.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc synth --n 64 --schedule fast-ssc --set main.pes=8
  specsc synth --n 128 --model semi-parallel-16 --schedule syndrome --out synthesized --format json
  specsc synth --schedule spec-nodes --estimate-only")]
pub struct Synth {
    #[command(flatten)]
    what: RunArgs,
    /// The standard cells [default: those of Debian's qflow-tech-osu018]
    #[arg(long, value_name = "FILE", help_heading = "Synthesis")]
    liberty: Option<PathBuf>,
    /// Runs no tool, and gives only the estimated area and clock
    #[arg(long, conflicts_with_all = ["liberty", "out"], help_heading = "Synthesis")]
    estimate_only: bool,
    /// Keeps the Verilog, scripts, netlist and logs here; the same design again reuses the result
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    out: Option<PathBuf>,
    #[arg(long, value_enum, default_value = "text", ignore_case = true, help_heading = "Output")]
    format: Format,
}

impl Synth {
    pub fn run(self) -> anyhow::Result<()> {
        self.out.as_deref().map_or(Ok(()), refuse_file_as_folder)?;
        let (code, experiment) = self.what.prepare_with(&[DEFAULT_MODEL], &[DEFAULT_SCHEDULE])?;
        let (graph, point) = only_point(&experiment, "synth")?;
        let design = generate(graph, point)?;
        let estimate = Estimated::new(&experiment.bound(0));
        let kilogates = estimate.area_gates.total / 1000.0;
        if kilogates > MAX_KILOGATES && !self.estimate_only {
            let cause = format!(
                "is about {kilogates:.0} kilogates, beyond the limit of {MAX_KILOGATES} for synthesis; use a shorter code, or --estimate-only"
            );
            return Err(InputError::new("the design", cause).into());
        }
        let library = (!self.estimate_only).then(|| self.library()).transpose()?;
        let job = library.as_ref().map(|library| Job::new(&design, library)).transpose()?;
        let results = self.what.execute(&code, &experiment, None)?;
        let synthesis = library.as_ref().zip(job).map(|(library, job)| {
            anyhow::Ok(Synthesized::new(library, self.synthesize(&job, kilogates)?))
        });
        let outcome = Outcome::new(&results, synthesis.transpose()?, estimate);
        let text = match self.format {
            Format::Text => outcome.text(),
            Format::Json => json_text(&outcome),
        };
        Ok(terminal::deliver(None, text)?)
    }

    fn liberty(&self) -> &Path {
        self.liberty.as_deref().unwrap_or(Path::new(DEFAULT_LIBERTY))
    }

    fn library(&self) -> anyhow::Result<Library> {
        if self.liberty.is_none() && !self.liberty().exists() {
            bail!(
                "the default cells are not installed; give --liberty FILE or, on Debian or Ubuntu, install them with: sudo apt-get install yosys opensta qflow-tech-osu018"
            );
        }
        Ok(Library::read(self.liberty())?)
    }

    fn synthesize(&self, job: &Job, kilogates: f64) -> anyhow::Result<Synthesis> {
        if let Some(out) = &self.out {
            if let Some(earlier) = job.earlier_result(out) {
                terminal::note(format_args!("Reusing the result in {}.", out.display()));
                return Ok(earlier);
            }
            let inputs = [self.what.inputs(), vec![self.liberty().into()]].concat();
            job.file_names().try_for_each(|name| refuse_overwriting(&out.join(name), &inputs))?;
            // A folder that cannot be written should not cost a whole run.
            drop(OutputFile::create(&out.join("netlist.v"))?);
        }
        let minutes = (kilogates / KILOGATES_A_MINUTE).ceil();
        terminal::note(format_args!(
            "Synthesizing about {kilogates:.0} kilogates, which takes roughly {minutes} min."
        ));
        job.run(self.out.as_deref()).map_err(|error| match error {
            Error::Tool { tool, output } if blames_library(&output) => {
                let cause = format!("{tool} cannot use it:\n{output}");
                InputError::new(self.liberty().display(), cause).into()
            }
            other => other.into(),
        })
    }
}
