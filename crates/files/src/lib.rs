//! Reading users' text and YAML with located errors, and writing output whole.

mod copy;
mod destination;
mod edits;
mod error;
mod folder;
mod input;
mod named;
mod names;
mod number;
mod output;
mod room;
mod stop;
mod text;
mod unfinished;
mod written;
pub mod yaml;

pub use copy::keep_copy;
pub use destination::{check_ending, check_output, ending_of};
pub use edits::replace_keeping_edits;
pub use error::InputError;
pub use folder::check_output_folder;
pub use input::{Input, TextLines};
pub use names::{closest, excerpt, same_name, unknown_name};
pub use number::parse_count;
pub use output::{OutputFile, is_standard_output, refuse_overwriting, write_whole};
pub use stop::{Stop, end_as_by_ctrl_c};
pub use text::{decode_text, not_text, read_bytes, read_text, tidy_text};

#[doc(hidden)]
pub mod internal {
    pub use crate::stop::tidy_up_on_signals;
    pub use crate::written::{Unrecorded, Written};
}
