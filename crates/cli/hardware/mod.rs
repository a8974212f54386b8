//! What the commands that build Verilog share.

pub mod draw;
mod frames;
mod vectors;

use std::path::Path;

use anyhow::Context;
use serde::Serialize;
use specsc_bind::BoundDesign;
use specsc_compiler::Graph;
use specsc_explore::{Design, Experiment};
use specsc_files::InputError;
use specsc_rtl::Refusal;
use specsc_rtl::cosim::Predictor;

pub use frames::{FrameSource, say_what_is_outside};
pub use vectors::{Vectors, nr_code, nr_frames, takes_nr_frames};

pub const DEFAULT_MODEL: &str = "rtl-64";
pub const DEFAULT_SCHEDULE: &str = "spec-sc";

/// Arguments that a file gives as one line.
pub fn parse_line<T: clap::Parser>(line: &str) -> anyhow::Result<T> {
    let words = shlex::split(line).context("a quote is not closed")?;
    let first_line =
        |error: clap::Error| error.to_string().lines().next().unwrap_or_default().to_string();
    T::try_parse_from(words).map_err(|error| anyhow::Error::msg(first_line(error)))
}

/// Lists as YAML, with a line for each item.
pub fn listed(lists: &[(&str, &[impl Serialize])]) -> serde_json::Result<String> {
    let mut text = String::new();
    for (name, items) in lists.iter().filter(|(_, items)| !items.is_empty()) {
        text += &format!("{name}:\n");
        for item in *items {
            text += &format!("- {}\n", serde_json::to_string(item)?);
        }
    }
    Ok(text)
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

/// The Verilog of a design point.
pub fn generate(graph: &Graph, point: &Design) -> Result<specsc_rtl::Design, InputError> {
    let bound = BoundDesign::unchecked(graph, point.model.hardware());
    specsc_rtl::Design::of(&bound).map_err(|refusal| locate(&refusal, point))
}

/// [`generate`], with its memories as its estimate has them.
pub fn generate_as_estimated(
    graph: &Graph,
    point: &Design,
) -> Result<specsc_rtl::Design, InputError> {
    let bound = BoundDesign::unchecked(graph, point.model.hardware());
    specsc_rtl::Design::as_estimated(&bound).map_err(|refusal| locate(&refusal, point))
}

/// Names the file and the line of a refused key.
pub fn locate(refusal: &Refusal, point: &Design) -> InputError {
    match refusal {
        Refusal::TooLong(_) => InputError::new("the code", refusal),
        Refusal::Model(invalid) => point.model.locate(invalid),
        Refusal::Schedule(invalid) => point.schedule.locate(invalid),
    }
}

pub fn predictor<'a>(graph: &'a Graph, point: &Design) -> Result<Predictor<'a>, InputError> {
    Predictor::on(graph, point.model.hardware()).map_err(|invalid| point.model.locate(&invalid))
}
