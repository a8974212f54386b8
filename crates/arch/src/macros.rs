//! A user's own RAM macros.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use specsc_files::yaml::{count, number};

use crate::values::is_default;
use crate::{Fabric, Invalid};

const MAX_MACROS: usize = 10_000;

/// One synchronous RAM macro. A larger memory is tiled from several of one kind.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Macro {
    #[serde(deserialize_with = "count")]
    #[schemars(range(min = 1))]
    pub words: u32,
    /// Of a word.
    #[serde(deserialize_with = "count")]
    #[schemars(range(min = 1))]
    pub bits: u32,
    /// 2 if it can read one word while it writes another, and else 1.
    #[serde(deserialize_with = "count")]
    #[schemars(range(min = 1, max = 2))]
    pub ports: u32,
    /// Its area, in two-input NAND cells.
    #[serde(deserialize_with = "number")]
    pub gates: f64,
    /// From the clock to its data.
    #[serde(deserialize_with = "number")]
    pub access_ns: f64,
    /// The energy of one read or write. Default: it is left out.
    #[serde(default, deserialize_with = "number", skip_serializing_if = "is_default")]
    pub access_pj: f64,
}

impl Macro {
    /// With no energy.
    pub fn new(words: u32, bits: u32, ports: u32, gates: f64, access_ns: f64) -> Self {
        Self { words, bits, ports, gates, access_ns, access_pj: 0.0 }
    }

    /// The error's path is the name of a field.
    pub fn validate(&self) -> Result<(), Invalid> {
        Invalid::unless_within("words", self.words, 1..=u32::MAX)?;
        Invalid::unless_within("bits", self.bits, 1..=u32::MAX)?;
        Invalid::unless_within("ports", self.ports, 1..=2)?;
        Invalid::unless_within("gates", self.gates, 1e-3..=1e12)?;
        Invalid::unless_within("access_ns", self.access_ns, 0.0..=1e6)?;
        Invalid::unless_within("access_pj", self.access_pj, 0.0..=1e9)
    }

    pub(crate) fn validate_all(macros: &[Self], fabric: Fabric) -> Result<(), Invalid> {
        if fabric != Fabric::Cells && !macros.is_empty() {
            return Err(Invalid::new("macros", "are for standard cells, and this is an FPGA"));
        }
        if macros.len() > MAX_MACROS {
            return Err(Invalid::new("macros", format!("has more than the limit of {MAX_MACROS}")));
        }
        macros.iter().enumerate().try_for_each(|(index, one)| {
            let within = |inner: Invalid| {
                Invalid::new(format!("macros.{index}.{}", inner.path), inner.cause)
            };
            one.validate().map_err(within)
        })
    }
}
