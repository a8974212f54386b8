//! The study file as it is written.

use std::fmt;

use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{
    DeserializeSeed, Deserializer, Error, IntoDeserializer, MapAccess, SeqAccess, Visitor,
};
use serde_json::Value;
use specsc_code::{CodeSpec, Recipe};
use specsc_explore::{ErrorMethod, parse_target_fer};
use specsc_files::same_name;
use specsc_files::yaml::{from_scalar, optional_count};
use specsc_link::{ChannelKind, LinkSpec, Modulation};

use super::link::{Probabilities, read_link_key};
use super::plots::PlotEntry;
use super::ranges::{expanded, range};
use super::shapes::{Entries, List};
use crate::goal::{Limits, Measure};

/// A sweep over codes, Eb/N0, models, schedules, and any of their keys.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a study, with keys such as `codes` and `models`")]
#[schemars(title = "Study")]
pub(super) struct StudyFile {
    /// The report's title. Default: the file's name.
    pub name: Option<String>,
    /// Text for the page's section on method. An empty line parts two paragraphs.
    pub description: Option<String>,
    /// What the page's opening answers for: a key under `vary`, or one of schedule, model, ebn0 and
    /// code. Default: the first thing that is varied.
    pub about: Option<String>,
    pub codes: List<CodeEntry>,
    /// Eb/N0 in dB, for the codes that have none of their own. Default: 2.5. With `required`, each
    /// design runs at the Eb/N0 that it needs for `target_fer`.
    pub ebn0: Option<List<Decibels>>,
    /// Es/N0 in dB, in place of `ebn0`.
    pub esn0: Option<List<Decibels>>,
    /// How often `bsc` flips or `bec` erases a bit, in place of `ebn0`.
    pub probability: Option<List<Probabilities>>,
    /// A frame error rate, for the measures `required_ebn0_db` and `loss_db`.
    pub target_fer: Option<FrameErrorRate>,
    /// How those are found. Default: `density` where that is sound, and else `simulation`.
    pub method: Option<ErrorMethod>,
    /// For the codes that name none. Default: `awgn`.
    pub channel: Option<ChannelKind>,
    /// For the codes that name none. Default: `bpsk`, or `qpsk` with `nr`.
    pub modulation: Option<Modulation>,
    /// Random frames at each point. Default: 1000.
    #[serde(default, deserialize_with = "optional_count")]
    pub frames: Option<u64>,
    /// Chooses the messages and the noise. Default: 1.
    #[serde(default, deserialize_with = "optional_count")]
    pub seed: Option<u64>,
    /// Built-in names, or paths from this file's folder.
    pub models: List<String>,
    /// Built-in names, or paths from this file's folder.
    pub schedules: Option<List<String>>,
    /// The cells or the FPGA: a built-in name, or a path from this file's folder. Every point then
    /// runs at the clock that is estimated for it there.
    pub target: Option<String>,
    /// Keys of the models or the schedules that are changed at every point.
    #[serde(default)]
    pub set: Settings,
    /// The axes. Every combination of their values is a point.
    #[serde(default)]
    pub vary: Entries<String, Axis>,
    /// What the best point has most of. Default: throughput_mbps_info.
    pub maximize: Option<Measure>,
    /// What the best point has least of, in place of `maximize`.
    pub minimize: Option<Measure>,
    /// Limits that the best point keeps.
    #[serde(default)]
    pub constraints: Entries<Measure, Constraint>,
    /// Whether a schedule that verifies by CRC can be the best, or on a Pareto front.
    #[serde(default)]
    pub allow_lossy: bool,
    /// The figures. Default: throughput, latency, utilization and throughput per area against each
    /// axis.
    pub plots: Option<List<PlotEntry>>,
    /// Schedules, each with the rivals that the page judges it against.
    #[serde(default)]
    pub compare: Entries<String, List<String>>,
    /// JSON files of `specsc synth`, or folders of them, whose designs are drawn on the curves.
    pub synthesis: Option<List<String>>,
}

#[derive(JsonSchema)]
#[schemars(inline, with = "ConstraintShapes")]
pub(super) struct Constraint(pub Limits);

#[derive(JsonSchema)]
#[schemars(inline, untagged)]
#[allow(dead_code, reason = "only its schema is used")]
enum ConstraintShapes {
    Limits(Limits),
    /// For `has_rtl`.
    Flag(bool),
}

impl<'de> Deserialize<'de> for Constraint {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Shapes;
        impl<'de> Visitor<'de> for Shapes {
            type Value = Limits;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("limits such as {max: 1e6}, or true for has_rtl")
            }

            fn visit_bool<E: Error>(self, value: bool) -> Result<Limits, E> {
                Ok(Limits::exactly(u8::from(value).into()))
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Limits, A::Error> {
                Limits::deserialize(MapAccessDeserializer::new(map))
            }
        }
        deserializer.deserialize_any(Shapes).map(Self)
    }
}

/// Dotted keys with their values.
pub(super) type Settings = Entries<String, Value>;

#[derive(Clone, Copy, JsonSchema)]
#[schemars(inline, extend("type" = ["number", "string"], "minimum" = 1e-15, "maximum" = 0.5), with = "f64")]
pub(super) struct FrameErrorRate(pub f64);

impl<'de> Deserialize<'de> for FrameErrorRate {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        from_scalar(deserializer, "a frame error rate", parse_target_fer).map(Self)
    }
}

/// A number of dB, a range such as 1:0.5:4, or `required`.
#[derive(JsonSchema)]
#[schemars(extend("type" = ["number", "string"]), with = "f64")]
pub(super) struct Decibels(pub Vec<f64>);

impl Decibels {
    /// `required` has no values.
    pub fn is_required(&self) -> bool {
        self.0.is_empty()
    }
}

impl<'de> Deserialize<'de> for Decibels {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let parse = |text: &str| match text.split_once(':') {
            Some((start, stop)) if range(text).is_some() && !stop.contains(':') => {
                specsc_explore::parse_ebn0(&format!("{start}:1:{stop}"))
            }
            _ if same_name(text, "required") => Ok(Vec::new()),
            _ => specsc_explore::parse_ebn0(text),
        };
        from_scalar(deserializer, "a number of dB", parse).map(Self)
    }
}

#[derive(JsonSchema)]
#[schemars(untagged)]
pub(super) enum Axis {
    /// Values for the key that names the axis, or for several keys with commas between them.
    Values(Vec<Value>),
    /// The same as a range, such as 1:6, 0:0.5:2 or 4:x2:256.
    #[allow(dead_code, reason = "it is read into `Values`, and only its schema is used")]
    Range(#[schemars(pattern(r"^[^:]+(:[^:]+){1,2}$"))] String),
    /// Labelled cases, each with the keys that it sets.
    Cases(Entries<String, Settings>),
}

impl<'de> Deserialize<'de> for Axis {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Shapes;
        impl<'de> Visitor<'de> for Shapes {
            type Value = Axis;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a list such as [16, 64], a range such as 1:6, or cases such as {small: {main.pes: 16}}")
            }

            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Axis, A::Error> {
                let mut values = Vec::new();
                for item in Vec::deserialize(SeqAccessDeserializer::new(list))? {
                    values.extend(expanded(item).map_err(A::Error::custom)?);
                    if values.len() > super::MAX_POINTS {
                        return Err(A::Error::custom(format!(
                            "has more than {} values",
                            super::MAX_POINTS
                        )));
                    }
                }
                Ok(Axis::Values(values))
            }

            fn visit_str<E: Error>(self, text: &str) -> Result<Axis, E> {
                match range(text) {
                    Some(_) => expanded(text.into()).map(Axis::Values).map_err(E::custom),
                    None => Err(E::invalid_type(serde::de::Unexpected::Str(text), &self)),
                }
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Axis, A::Error> {
                Entries::default().visit_map(map).map(Axis::Cases)
            }
        }
        deserializer.deserialize_any(Shapes)
    }
}

/// A code, and what applies to it alone.
#[derive(Default, JsonSchema)]
#[schemars(deny_unknown_fields)]
pub(super) struct CodeEntry {
    #[schemars(flatten)]
    pub spec: CodeSpec,
    #[schemars(flatten)]
    pub link: LinkSpec,
    /// Default: `ga`.
    pub construction: Option<Recipe>,
    /// Eb/N0 in dB for this code, in place of the study's.
    pub ebn0: Option<List<Decibels>>,
    /// Es/N0 in dB, in place of `ebn0`.
    pub esn0: Option<List<Decibels>>,
    /// How often `bsc` flips or `bec` erases a bit, in place of `ebn0`.
    pub probability: Option<List<Probabilities>>,
    /// Schedules for this code alone, such as tuned ones, besides the study's.
    pub schedules: Option<List<String>>,
}

// By hand, because `serde(flatten)` loses lines and lets unknown keys through.
impl<'de> Deserialize<'de> for CodeEntry {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for CodeEntry {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a code such as {n: 1024, k: 512} or {file: mask.txt}")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, map: A) -> Result<Self, A::Error> {
        let rest =
            MapAccessDeserializer::new(SpecKeys { map, entry: &mut self, has_construction: false });
        self.spec = CodeSpec::deserialize(rest)?;
        Ok(self)
    }
}

/// A code's map, less the keys that go to the entry.
struct SpecKeys<'a, A> {
    map: A,
    entry: &'a mut CodeEntry,
    has_construction: bool,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for SpecKeys<'_, A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, A::Error> {
        while let Some(key) = self.map.next_key::<String>()? {
            let is_repeat = match key.as_str() {
                "ebn0" => self.entry.ebn0.replace(self.map.next_value()?).is_some(),
                "construction" => {
                    self.entry.construction = self.map.next_value()?;
                    std::mem::replace(&mut self.has_construction, true)
                }
                "schedules" => self.entry.schedules.replace(self.map.next_value()?).is_some(),
                "esn0" => self.entry.esn0.replace(self.map.next_value()?).is_some(),
                "probability" => self.entry.probability.replace(self.map.next_value()?).is_some(),
                _ => match read_link_key(&key, &mut self.map, &mut self.entry.link)? {
                    Some(is_repeat) => is_repeat,
                    None => return seed.deserialize(key.into_deserializer()).map(Some),
                },
            };
            if is_repeat {
                return Err(A::Error::custom(format!("duplicate field `{key}`")));
            }
        }
        Ok(None)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.map.next_value_seed(seed)
    }
}
