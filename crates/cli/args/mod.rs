//! Arguments that several commands share.

mod design;
mod ebn0;
mod noise;
mod output;
mod run;

pub use design::DesignArgs;
pub use noise::{NoiseArgs, ThreadArgs, parse_frames};
pub use output::OutputArgs;
pub use run::RunArgs;
