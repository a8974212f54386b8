//! The models and schedules that are built into the binary.

use include_dir::{Dir, include_dir};
use specsc_arch::{Description, Library, Model, Schedule};

static MODELS: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/models");
static SCHEDULES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/schedules");

pub const DEFAULT_MODEL: &str = "semi-parallel-64";
/// From plain SC up; what `run` compares when given none.
pub const MAIN_SCHEDULES: [&str; 8] = [
    "sc",
    "ssc",
    "fast-ssc",
    "spec-sc",
    "spec-sc-race",
    "spec-sc-margin",
    "syndrome",
    "spec-nodes",
];

pub fn models() -> Library<Model> {
    library("model", &MODELS)
}

pub fn schedules() -> Library<Schedule> {
    library("schedule", &SCHEDULES)
}

fn library<T: Description>(what: &'static str, folder: &'static Dir<'static>) -> Library<T> {
    let named = folder.files().filter_map(|file| {
        Some((file.path().to_str()?.strip_suffix(".yaml")?, file.contents_utf8()?))
    });
    let mut files: Vec<_> = named.collect();
    // Numbers at the end of a name sort by value.
    files.sort_by_key(|(name, _)| {
        (name.trim_end_matches(|it: char| it.is_ascii_digit()), name.len(), *name)
    });
    Library::new(what, files)
}
