//! Polar codes: constructions, the encoder, and code and LLR files.

mod archive;
mod bits;
mod cells;
mod code;
mod code_file;
mod construction;
mod frames;
mod llr;
mod load;
mod loaded;
mod memory;
mod npy;
mod recipe;
mod spec;

pub use archive::file_and_name;
pub use bits::{BitFormat, BitReader, BitWriter};
pub use code::{Code, MAX_LENGTH, polar_transform};
use code_file::reverse_index_bits;
pub use code_file::{CodeFormat, Container, Export};
pub use construction::Construction;
pub use llr::{
    Encoding, LlrForm, LlrFormat, LlrOptions, LlrReader, LlrReading, Packing, Quantization, Survey,
};
pub use loaded::LoadedCode;
pub use recipe::Recipe;
pub use spec::{CodeLayout, CodeSpec};

#[doc(hidden)]
pub mod internal {
    pub use crate::code_file::reverse_index_bits;
    pub use crate::llr::fit::{Decided, Recovery, misfit, plain_sc};
}
