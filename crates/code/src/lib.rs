//! Polar codes: constructions, the encoder, and code and LLR files.

mod code;
mod code_file;
mod construction;
mod llr;
mod named;
mod spec;

pub use code::{Code, MAX_LENGTH, polar_transform};
pub use code_file::CodeFormat;
pub use construction::Construction;
pub use llr::{LlrFormat, LlrOptions, LlrReader};
pub use spec::{CodeSpec, LoadedCode};
