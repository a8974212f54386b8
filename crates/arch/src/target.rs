//! What a decoder is built on: a cell library or an FPGA, as the prices of its elements.

use std::borrow::Cow;
use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, LazyLock};

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use specsc_files::yaml::{Document, count, number, optional_number};
use specsc_files::{named_enum, same_name, unknown_name};

use crate::described::keys_of;
use crate::values::is_default;
use crate::{Description, Element, Entries, Invalid, Library, Macro};

/// The first is the default.
const FILES: &[(&str, &str)] = &[
    ("osu018", include_str!("../targets/osu018.yaml")),
    ("asap7", include_str!("../targets/asap7.yaml")),
    ("ecp5", include_str!("../targets/ecp5.yaml")),
];

static BUILT_IN: LazyLock<Vec<Arc<Target>>> = LazyLock::new(|| {
    let parse = |&(name, text)| Document::new(name, text).parse().expect("a test reads each");
    FILES.iter().map(parse).map(Arc::new).collect()
});

named_enum! {
    /// What the logic is made of, which decides the unit of area and the tools that `synth` runs.
    #[derive(Default)]
    #[non_exhaustive]
    Fabric, "fabric" {
        /// Standard cells. Area is in gates, each the area of a two-input NAND cell.
        #[default]
        Cells = "cells",
        /// A Lattice ECP5-85 of speed grade 8. Area is in four-input LUTs.
        Ecp5 = "ecp5",
    }
}

named_enum! {
    /// The set of circuits that a design is built from, and priced in.
    #[non_exhaustive]
    Architecture, "architecture" {
        /// Flip-flops throughout, and one operation at a time.
        Reference = "reference",
        /// RAM, streams, chained operations and several frames in flight.
        Pipelined = "pipelined",
        /// Several paths side by side, and a sorter.
        List = "list",
        /// A circuit for each operation.
        Unrolled = "unrolled",
    }
}

impl Fabric {
    /// The unit of area: "gates" or "LUTs".
    pub fn unit(self) -> &'static str {
        match self {
            Self::Cells => "gates",
            Self::Ecp5 => "LUTs",
        }
    }

    /// A thousand of them, for a heading: "kgate" or "kLUT".
    pub fn kilo_unit(self) -> &'static str {
        match self {
            Self::Cells => "kgate",
            Self::Ecp5 => "kLUT",
        }
    }
}

/// Delays, areas and energies on one cell library or FPGA.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a target, with keys such as `library` and `entries`")]
#[non_exhaustive]
pub struct Target {
    /// The name in results. Default: the file's name.
    #[serde(default)]
    pub name: String,
    #[serde(default)]
    pub fabric: Fabric,
    /// The cells or the device that it was fitted to.
    #[serde(default)]
    pub library: String,
    /// The Liberty files that `synth` reads, unless it is given others.
    #[serde(default, skip_serializing_if = "is_default")]
    pub liberty: Vec<String>,
    /// Cells that `synth` does not use. `*` stands for any text.
    #[serde(default, skip_serializing_if = "is_default")]
    pub exclude_cells: Vec<String>,
    /// Its estimates against synthesis, on designs that it was not fitted to.
    #[serde(default, skip_serializing_if = "is_default")]
    pub error: Option<Accuracy>,
    /// The designs that `error` speaks for. Beyond them it is not known.
    #[serde(default, skip_serializing_if = "is_default")]
    pub checked: Option<Checked>,
    /// The RAM macros that may be used. Default: any that the `sram_` entries describe.
    #[serde(default, skip_serializing_if = "is_default")]
    pub macros: Vec<Macro>,
    /// Areas in the fabric's unit, delays in ns, and energies in fJ.
    pub entries: Entries,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Accuracy {
    /// How many designs it was measured on.
    #[serde(deserialize_with = "count")]
    pub designs: u32,
    pub clock: RelativeError,
    /// Outside RAM.
    pub area: RelativeError,
    /// Of switching, against toggles counted on the netlist.
    #[serde(default, skip_serializing_if = "is_default")]
    pub energy: Option<RelativeError>,
    /// Of the pairs that differ by over 10 % in throughput per area, the share in the right order.
    #[serde(default, deserialize_with = "optional_number", skip_serializing_if = "is_default")]
    pub ranked_right: Option<f64>,
}

/// The range of the designs on which a target's estimates were compared with synthesis.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Checked {
    /// The area of the smallest and of the largest, outside RAM macros.
    #[serde(deserialize_with = "number")]
    pub least_area: f64,
    #[serde(deserialize_with = "number")]
    pub most_area: f64,
    /// The kinds of hardware among them.
    pub architectures: Vec<Architecture>,
}

/// The size of the estimate over the measured figure, less 1: 0.1 is 10 %.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RelativeError {
    #[serde(deserialize_with = "number")]
    pub mean: f64,
    #[serde(deserialize_with = "number")]
    pub worst: f64,
}

impl Target {
    /// Loads a target by its built-in name or its path.
    pub fn library() -> Library<Self> {
        Library::new("target", FILES.to_vec())
    }

    /// The target of estimates where none is named.
    pub fn default_target() -> &'static Self {
        &BUILT_IN[0]
    }
}

impl Description for Target {
    fn name(&self) -> &str {
        &self.name
    }

    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn validate(&self) -> Result<(), Invalid> {
        let is_missing = |&&element: &&Element| self.entries.or_default(element).is_none();
        if let Some(missing) = Element::ALL.iter().find(is_missing) {
            let (key, example) = (missing.key(), &Self::default_target().name);
            let cause =
                format!("missing key `{key}`; `specsc show {example}` prints a whole target");
            return Err(Invalid::new("entries", cause));
        }
        self.entries.validate("entries")?;
        Macro::validate_all(&self.macros, self.fabric)?;
        if self.entries.get(Element::RegisterNs) < Some(1e-6) {
            return Err(Invalid::new("entries.register_ns", "must be at least 0.000001"));
        }
        let Some(Accuracy { clock, area, energy, ranked_right, .. }) = self.error else {
            return Ok(());
        };
        for (name, error) in
            [("clock", clock), ("area", area), ("energy", energy.unwrap_or_default())]
        {
            Invalid::unless_within(&format!("error.{name}.mean"), error.mean, 0.0..=1000.0)?;
            Invalid::unless_within(&format!("error.{name}.worst"), error.worst, 0.0..=1000.0)?;
        }
        Invalid::unless_within("error.ranked_right", ranked_right.unwrap_or(0.0), 0.0..=1.0)
    }

    fn top_level_keys() -> &'static [String] {
        static KEYS: LazyLock<Vec<String>> = LazyLock::new(keys_of::<Target>);
        &KEYS
    }
}

/// A model's `target`. A built-in one is written as its name, and any other whole, so that a stored
/// study or result needs no second file.
#[derive(Debug, Clone, PartialEq)]
pub struct NamedTarget(Arc<Target>);

impl From<Target> for NamedTarget {
    fn from(target: Target) -> Self {
        Self(Arc::new(target))
    }
}

impl Deref for NamedTarget {
    type Target = Target;

    fn deref(&self) -> &Target {
        &self.0
    }
}

impl Serialize for NamedTarget {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if BUILT_IN.contains(&self.0) {
            serializer.serialize_str(&self.name)
        } else {
            Target::serialize(self, serializer)
        }
    }
}

impl<'de> Deserialize<'de> for NamedTarget {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Shapes;
        impl<'de> Visitor<'de> for Shapes {
            type Value = NamedTarget;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("the name of a built-in target, or a whole target")
            }

            fn visit_str<E: Error>(self, name: &str) -> Result<NamedTarget, E> {
                let known = BUILT_IN.iter().find(|target| same_name(&target.name, name));
                known.cloned().map(NamedTarget).ok_or_else(|| {
                    let names: Vec<&str> = FILES.iter().map(|(name, _)| *name).collect();
                    let unknown = unknown_name("target", name, &names);
                    E::custom(format!("{unknown} (a file goes in --target, or a study's `target`)"))
                })
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<NamedTarget, A::Error> {
                Target::deserialize(MapAccessDeserializer::new(map)).map(NamedTarget::from)
            }
        }
        deserializer.deserialize_any(Shapes)
    }
}

impl JsonSchema for NamedTarget {
    fn schema_name() -> Cow<'static, str> {
        "NamedTarget".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let names: Vec<&str> = FILES.iter().map(|(name, _)| *name).collect();
        json_schema!({"anyOf": [{"enum": names}, generator.subschema_for::<Target>()]})
    }
}
