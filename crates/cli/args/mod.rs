//! Arguments that several commands share.

mod design;
mod noise;
mod output;
mod run;

pub use design::DesignArgs;
pub use noise::{NoiseArgs, ThreadArgs, parse_frames};
pub use output::{OutputArgs, TextOrJson, chosen_format, refuse_one_file_for_both};
pub use run::RunArgs;
