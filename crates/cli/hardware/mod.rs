//! Commands that generate and simulate Verilog.

mod agreement;
mod cosim;
mod frames;
mod rtl;

use std::path::Path;

use specsc_compiler::Graph;
use specsc_explore::{Design, Experiment};
use specsc_files::InputError;
use specsc_rtl::Refusal;
use specsc_rtl::cosim::Predictor;

pub const DEFAULT_MODEL: &str = "rtl-64";
pub const DEFAULT_SCHEDULE: &str = "spec-sc";

#[derive(clap::Subcommand)]
pub enum Command {
    Rtl(rtl::Rtl),
    Cosim(cosim::Cosim),
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Rtl(command) => command.run(),
            Self::Cosim(command) => command.run(),
        }
    }
}

pub fn refuse_file_as_folder(out: &Path) -> Result<(), InputError> {
    if out.exists() && !out.is_dir() {
        return Err(InputError::new(out.display(), "is not a folder"));
    }
    Ok(())
}

/// The one design point of a `command` that builds one decoder, and its graph.
pub fn only_point<'a>(
    experiment: &'a Experiment,
    command: &str,
) -> Result<(&'a Graph, &'a Design), InputError> {
    let [point] = experiment.designs() else {
        let cause =
            format!("a decoder has one of each; run `specsc {command}` once for every pair");
        return Err(InputError::new("--model and --schedule", cause));
    };
    Ok((experiment.graph(0), point))
}

/// The Verilog of a design point. A refusal names the file and the line of its key.
pub fn generate(graph: &Graph, point: &Design) -> Result<specsc_rtl::Design, InputError> {
    specsc_rtl::generate(graph, &point.model).map_err(|refusal| match &refusal {
        Refusal::TooLong(_) => InputError::new("the code", refusal),
        Refusal::Model(invalid) => point.model.locate(invalid),
        Refusal::Schedule(invalid) => point.schedule.locate(invalid),
    })
}

fn predictor<'a>(graph: &'a Graph, point: &Design) -> Result<Predictor<'a>, InputError> {
    Predictor::new(graph, &point.model).map_err(|invalid| point.model.locate(&invalid))
}
