//! What the user said about a code.

use std::path::PathBuf;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use specsc_files::yaml::{optional_count, optional_number};

use crate::{CodeFormat, Construction};

/// A code to construct, or to read from a file.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct CodeSpec {
    /// The length, a power of two. Default: 4096, or the file's.
    #[serde(deserialize_with = "optional_count", skip_serializing_if = "Option::is_none")]
    pub n: Option<usize>,
    /// The number of information bits. Default: N/2, or the file's.
    #[serde(deserialize_with = "optional_count", skip_serializing_if = "Option::is_none")]
    pub k: Option<usize>,
    /// Default: `ga`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub construction: Option<Construction>,
    /// The Eb/N0 in dB that `ga` and `bhattacharyya` are designed for. Default: 3.
    #[serde(deserialize_with = "optional_number", skip_serializing_if = "Option::is_none")]
    pub design_ebn0: Option<f64>,
    /// A code file, in place of a construction.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<PathBuf>,
    /// The file's form. Default: worked out from the file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<CodeFormat>,
    /// Whether the file's indices count from 0 or from 1. Default: worked out from the file.
    #[serde(deserialize_with = "optional_count", skip_serializing_if = "Option::is_none")]
    pub index_base: Option<usize>,
    /// The file's positions are in bit-reversed order.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub bit_reversed: bool,
}

/// How a code file's digits are laid out. Whatever is `None` is worked out from the file.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CodeLayout {
    /// What is written first is about position N − 1, as in `[31:0]`, and not about position 0.
    pub highest_first: Option<bool>,
    /// 2, 10 or 16, for words that do not name their own.
    pub radix: Option<u32>,
}
