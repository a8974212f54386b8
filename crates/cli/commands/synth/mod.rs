pub mod built;
mod outcome;
pub mod tools;

use std::path::{Path, PathBuf};

use specsc_arch::{Fabric, Target};
use specsc_bind::internal::blocks;
use specsc_files::internal::{Unrecorded, Written};
use specsc_files::{InputError, OutputFile, refuse_overwriting};
use specsc_report::tables::json_text;
use specsc_rtl::synth::{Ecp5Job, Job, RamTiming, fingerprint};

use crate::args::RunArgs;
use crate::hardware::{
    DEFAULT_MODEL, DEFAULT_SCHEDULE, generate_as_estimated, only_point, refuse_file_as_folder,
};
use crate::terminal;
use built::{Built, Synthesized};
use outcome::{Estimated, Outcome};
use tools::CellArgs;

const MAX_KILOGATES: f64 = 2000.0;
const KILOGATES_A_MINUTE: f64 = 60.0;
const KILOLUTS_A_MINUTE: f64 = 2.0;

#[derive(clap::ValueEnum, Clone, Copy)]
enum Format {
    Text,
    Json,
}

/// Synthesizes a decoder, and reports its area and critical path beside the estimates
///
/// Takes the Verilog of one fixed-point model (default: rtl-64) under one schedule (default:
/// spec-sc). On standard cells it runs Yosys and OpenSTA, which take about a minute for each 60
/// kilogates, up to a limit of 2000. With --target ecp5 it places and routes with Yosys and nextpnr,
/// at about 2000 LUTs a minute. So start with a short code. The frames give the throughput at the
/// measured clock.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc synth --n 64 --schedule fast-ssc --set main.pes=8
  specsc synth --n 128 --model semi-parallel-16 --schedule syndrome --out synthesized --format json
  specsc synth --n 64 --schedule fast-ssc --set main.pes=8 --target ecp5
  specsc synth --schedule spec-nodes --estimate-only")]
pub struct Synth {
    #[command(flatten)]
    what: RunArgs,
    #[command(flatten)]
    cells: CellArgs,
    /// Runs no tool, and gives only the estimated area and clock
    #[arg(long, conflicts_with_all = ["liberty", "exclude_cells", "out"], help_heading = "Synthesis")]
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
        let design = generate_as_estimated(graph, point)?;
        let bound = experiment.bound(0);
        let decoder = blocks(&bound, &bound.most_units());
        let (target, estimate) = (bound.hardware.target(), Estimated::new(&bound, &decoder));
        let kilogates = estimate.area.logic / 1000.0;
        if kilogates > MAX_KILOGATES && !self.estimate_only {
            let cause = format!(
                "is about {kilogates:.0} {}, beyond the limit of {MAX_KILOGATES} for synthesis; use a shorter code, or --estimate-only",
                thousands(target)
            );
            return Err(InputError::new("the design", cause).into());
        }
        let library = if self.estimate_only { None } else { self.cells.library(target)? };
        let ram = RamTiming::of_slowest_macro(&decoder, &bound.hardware.prices());
        let job = library.as_ref().map(|it| Job::with_rams(&design, it, ram)).transpose()?;
        let routes = !self.estimate_only && job.is_none();
        let routing = routes.then(|| Ecp5Job::new(&design)).transpose()?;
        let results = self.what.execute(&code, &experiment, None)?;
        let built = if let Some((library, job)) = library.as_ref().zip(job) {
            let earlier = |out: &Path| job.earlier_result(out);
            let details =
                self.reuse_or_run(target, kilogates, job.file_names(), earlier, |out| {
                    job.run(out)
                })?;
            let ram_gates = specsc_cost::macro_gates(&bound);
            Some(Built::Cells(Synthesized::new(library, &decoder, details, ram_gates)))
        } else if let Some(job) = routing {
            let earlier = |out: &Path| job.earlier_result(out);
            let routed =
                self.reuse_or_run(target, kilogates, job.file_names(), earlier, |out| {
                    job.run(out)
                })?;
            Some(Built::Fpga(routed))
        } else {
            None
        };
        let outcome = Outcome::new(&results, &bound, fingerprint(&design), built, estimate);
        let text = match self.format {
            Format::Text => outcome.text(),
            Format::Json => json_text(&outcome),
        };
        Ok(terminal::deliver(None, text)?)
    }

    /// `files` are those that the job keeps, and `size` is in thousands of the target's unit.
    fn reuse_or_run<'a, T>(
        &self,
        target: &Target,
        size: f64,
        files: impl Iterator<Item = &'a str>,
        earlier: impl FnOnce(&Path) -> Option<T>,
        run: impl FnOnce(Option<&Path>) -> Result<T, specsc_rtl::synth::Error>,
    ) -> anyhow::Result<T> {
        let files: Vec<&str> = files.collect();
        if let Some(out) = &self.out {
            if let Some(earlier) = earlier(out) {
                terminal::note(format_args!("Reusing the result in {}.", out.display()));
                return Ok(earlier);
            }
            let inputs = [self.what.inputs(), self.cells.files(target)].concat();
            files.iter().try_for_each(|name| refuse_overwriting(&out.join(name), &inputs))?;
            // A folder that cannot be written should not cost a whole run.
            drop(OutputFile::create(&out.join("yosys.log"))?);
        }
        let pace =
            if target.fabric == Fabric::Cells { KILOGATES_A_MINUTE } else { KILOLUTS_A_MINUTE };
        terminal::note(format_args!(
            "Synthesizing about {size:.0} {}, which takes roughly {} min.",
            thousands(target),
            (size / pace).ceil()
        ));
        let run = |out| run(out).map_err(|error| self.cells.explain(target, error));
        let Some(out) = &self.out else { return run(None) };
        let mut built = None;
        let write = || run(Some(out)).map(|result| built = Some(result));
        Written::read(out)
            .replace(&files, |_| Unrecorded::Replace, write)?
            .iter()
            .for_each(terminal::warn);
        Ok(built.expect("the tools have run"))
    }
}

fn thousands(target: &Target) -> &'static str {
    if target.fabric == Fabric::Cells { "kilogates" } else { "thousand LUTs" }
}
