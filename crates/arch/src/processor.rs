//! A processing unit: the main one, or one of a speculative pool.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserializer, Error, MapAccess, Visitor};
use serde::{Deserialize, Serialize};
use specsc_files::yaml::{count, optional_count};
use specsc_files::{named_enum, parse_count, same_name};

use crate::values::{Count, is_default};
use crate::{Leaf, Pes, StageLogic, Table, Units};

named_enum! {
    /// What `fused` and `extra_cycles` can name.
    Operation, "operation" {
        F = "f", G = "g", Combine = "combine", Verify = "verify", Syndrome = "syndrome",
        Parity = "parity", Crc = "crc", R0 = "R0", R1 = "R1", Rep = "REP", Spc = "SPC",
        Rep2 = "REP-2" | "Type-I", Spc2 = "SPC-2" | "Type-III",
        Rpc = "RPC" | "Type-IV", Pcr = "PCR" | "Type-II",
    }
}

impl From<Leaf> for Operation {
    fn from(leaf: Leaf) -> Self {
        match leaf {
            Leaf::R0 => Self::R0,
            Leaf::R1 => Self::R1,
            Leaf::Rep => Self::Rep,
            Leaf::Spc => Self::Spc,
            Leaf::Rep2 => Self::Rep2,
            Leaf::Spc2 => Self::Spc2,
            Leaf::Rpc => Self::Rpc,
            Leaf::Pcr => Self::Pcr,
        }
    }
}

named_enum! {
    /// Several operations that the hardware does as one.
    Merge, "merge" {
        /// A node of size 2 is one operation.
        TwoBit = "two-bit",
        /// That one operation runs beside the next, so only the last of a frame takes time.
        Overlap = "overlap",
        /// `f` also computes both results of `g`, which then only selects.
        LookAhead = "look-ahead",
        /// `g`, an R1 right child and `combine` are one operation.
        GR1 = "g-R1",
        /// `g`, an SPC right child and `combine` are one operation, plus SPC's extra cycles.
        GSpc = "g-SPC",
        /// A node of size 8 with a REP and an SPC child is one operation.
        RepSpc = "REP-SPC",
    }
}

named_enum! {
    /// How the main unit's PEs are shared among operations.
    #[derive(Default)]
    Layout, "layout" {
        /// One array runs every operation.
        #[default]
        Shared = "shared",
        /// Each tree level has an array of its own.
        Tree = "tree",
        /// Each operation has hardware of its own.
        Unrolled = "unrolled",
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename = "Unit", deny_unknown_fields)]
#[non_exhaustive]
pub struct Processor {
    /// Speculative pools only: how many units like this one, or `unlimited`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub units: Option<Units>,
    /// Processing elements: a power of two, or `full` for N/2.
    pub pes: Pes,
    /// Register stages in the unit.
    #[serde(default = "one", deserialize_with = "count")]
    pub pipeline_depth: u32,
    /// Operations that take no cycles.
    #[serde(default, skip_serializing_if = "is_default")]
    pub fused: Vec<Operation>,
    /// Cycles added to an operation.
    #[serde(default, skip_serializing_if = "is_default")]
    pub extra_cycles: Table<Operation, ExtraCycles>,
    /// The LLRs that a leaf's tree takes in one beat: a power of two from 8. Default: 2·pes.
    #[serde(default, deserialize_with = "optional_count", skip_serializing_if = "is_default")]
    pub leaf_lanes: Option<u32>,
    /// Register stages added to the trees of every leaf but R0 and R1, and of `parity`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub leaf_stages: Option<ExtraCycles>,
    /// Start an operation as soon as the beats that it reads are written.
    #[serde(default, skip_serializing_if = "is_default")]
    pub chaining: bool,
    /// Operations that are done as one.
    #[serde(default, skip_serializing_if = "is_default")]
    pub merged: Vec<Merge>,
    /// Main unit only: how its PEs are shared.
    #[serde(default, skip_serializing_if = "is_default")]
    pub layout: Layout,
    /// With `layout: unrolled`: cycles between two frames. Default 1.
    #[serde(default, deserialize_with = "optional_count", skip_serializing_if = "is_default")]
    pub initiation_interval: Option<u32>,
    /// With `layout: unrolled`: the levels of logic between two registers, or `all`. Default: each
    /// operation has its own cycles.
    #[serde(default, skip_serializing_if = "is_default")]
    pub logic_per_stage: Option<StageLogic>,
}

pub(crate) fn one() -> u32 {
    1
}

impl Processor {
    /// The PE count for a code of length `n`.
    pub fn pes_for(&self, n: usize) -> usize {
        self.pes.for_length(n)
    }

    pub fn fuses(&self, operation: Operation) -> bool {
        self.fused.contains(&operation)
    }

    pub fn merges(&self, merge: Merge) -> bool {
        self.merged.contains(&merge)
    }

    /// What `extra_cycles` adds to `operation` on `size` values.
    pub fn extra_cycles_for(&self, operation: Operation, size: usize) -> u32 {
        self.extra_cycles.0.get(&operation).map_or(0, |extra| extra.at(size))
    }
}

/// A number of cycles, or one for each range of sizes: `{8: 0, 64: 1, above: 2}`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum ExtraCycles {
    Always(u32),
    BySize {
        #[serde(flatten)]
        up_to: BTreeMap<u32, u32>,
        above: u32,
    },
}

impl ExtraCycles {
    /// The cycles for an operation on `size` values.
    pub fn at(&self, size: usize) -> u32 {
        match self {
            Self::Always(cycles) => *cycles,
            Self::BySize { up_to, above } => {
                *up_to.range(size as u32..).next().map_or(above, |(_, cycles)| cycles)
            }
        }
    }

    pub(crate) fn largest(&self) -> u32 {
        match self {
            Self::Always(cycles) => *cycles,
            Self::BySize { up_to, above } => up_to.values().fold(*above, |a, &b| a.max(b)),
        }
    }
}

impl<'de> Deserialize<'de> for ExtraCycles {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        fn small_count<E: Error>(text: &str) -> Result<u32, E> {
            let count = parse_count(text).map_err(E::custom)?;
            u32::try_from(count).map_err(|_| E::custom(format!("`{text}` is too large")))
        }

        struct Shapes;
        impl<'de> Visitor<'de> for Shapes {
            type Value = ExtraCycles;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a whole number from 0 up, or cycles by size such as {8: 0, above: 1}")
            }

            fn visit_str<E: Error>(self, text: &str) -> Result<ExtraCycles, E> {
                small_count(text).map(ExtraCycles::Always)
            }

            fn visit_u64<E: Error>(self, cycles: u64) -> Result<ExtraCycles, E> {
                self.visit_str(&cycles.to_string())
            }

            fn visit_f64<E: Error>(self, cycles: f64) -> Result<ExtraCycles, E> {
                self.visit_str(&cycles.to_string())
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<ExtraCycles, A::Error> {
                let table = Table::<String, Count>::deserialize(MapAccessDeserializer::new(map))?;
                let (mut up_to, mut above) = (BTreeMap::new(), None);
                for (size, Count(cycles)) in table.0 {
                    if same_name(&size, "above") {
                        above = Some(cycles);
                    } else {
                        up_to.insert(small_count(&size)?, cycles);
                    }
                }
                let above = above.ok_or_else(|| A::Error::missing_field("above"))?;
                Ok(ExtraCycles::BySize { up_to, above })
            }
        }
        deserializer.deserialize_any(Shapes)
    }
}

impl JsonSchema for ExtraCycles {
    fn schema_name() -> Cow<'static, str> {
        "ExtraCycles".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let cycles = json_schema!({"type": "integer", "minimum": 0});
        json_schema!({"anyOf": [
            cycles,
            {"type": "object", "additionalProperties": cycles, "required": ["above"]}
        ]})
    }
}
