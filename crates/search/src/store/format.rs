//! Stored files: JSON objects with a `format` number.

use std::fmt::Display;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use specsc_files::InputError;

/// Raised when an earlier version could misread a file. Every earlier format stays readable.
const FORMAT: u32 = 1;

/// Written as this version's format number.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Format(u32);

impl Default for Format {
    fn default() -> Self {
        Self(FORMAT)
    }
}

pub(crate) enum Unreadable {
    Damaged(String),
    OtherFormat(u32),
}

impl Unreadable {
    pub fn at(&self, origin: impl Display) -> InputError {
        let cause = match self {
            Self::Damaged(cause) => format!("is damaged: {cause}"),
            Self::OtherFormat(format) => {
                format!("has format {format}, and this version of specsc reads format {FORMAT}")
            }
        };
        InputError::new(origin, cause)
    }
}

pub(crate) fn stored_text(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect("plain data is always valid JSON") + "\n"
}

pub(crate) fn parse<T: DeserializeOwned>(json: &[u8]) -> Result<T, Unreadable> {
    #[derive(Deserialize)]
    struct Header {
        format: u32,
    }
    let damaged = |error: serde_json::Error| Unreadable::Damaged(error.to_string());
    match serde_json::from_slice(json).map_err(damaged)? {
        Header { format: FORMAT } => serde_json::from_slice(json).map_err(damaged),
        Header { format } => Err(Unreadable::OtherFormat(format)),
    }
}
