//! Polar codes: constructions, the encoder, and code and LLR files.

mod code;

pub use code::{Code, MAX_LENGTH, polar_transform};
