//! Arguments that several commands share.

mod code;
mod code_model;
mod design;
mod figure;
mod framing;
mod link;
mod llr;
mod noise;
mod output;
mod run;
mod target_fer;

pub use code::CodeArgs;
pub use design::DesignArgs;
pub use figure::FigureArgs;
pub use framing::{FramingArgs, reverse_frames};
pub use llr::LlrArgs;
pub use noise::{NoiseArgs, ThreadArgs, parse_frames};
pub use output::{OutputArgs, TextOrJson, chosen_format, refuse_one_file_for_both};
pub use run::RunArgs;
pub use target_fer::{TargetFerArgs, add_requirements};

/// A flag and its value as two arguments, or nothing.
fn flag_with(flag: &str, value: Option<impl ToString>) -> Vec<String> {
    value.map_or_else(Vec::new, |value| vec![flag.into(), value.to_string()])
}
