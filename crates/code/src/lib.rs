//! Polar codes: constructions, the encoder, and code and LLR files.

mod cells;
mod code;
mod code_file;
mod construction;
mod llr;
mod npy;
mod spec;

pub use code::{Code, MAX_LENGTH, polar_transform};
pub use code_file::{CodeFormat, Container, Export};
pub use construction::Construction;
pub use llr::{LlrFormat, LlrOptions, LlrReader};
pub use spec::{CodeSpec, LoadedCode};
