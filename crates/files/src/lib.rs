//! Reading users' text and YAML with located errors, and writing output whole.

mod error;
mod input;
mod named;
mod names;
mod number;
mod output;
mod text;
pub mod yaml;

pub use error::InputError;
pub use input::{Input, TextLines};
pub use names::{closest, excerpt, same_name, unknown_name};
pub use number::parse_count;
pub use output::{OutputFile, refuse_overwriting, write_whole};
pub use text::{decode_text, not_text, read_bytes, read_text, tidy_text};
