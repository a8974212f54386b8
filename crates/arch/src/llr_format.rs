use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserializer, Error, MapAccess, Unexpected, Visitor};
use serde::{Deserialize, Serialize, Serializer};
use specsc_files::same_name;
use specsc_files::yaml::count;

/// The arithmetic of a decoder.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum LlrFormat {
    /// f32.
    #[default]
    Float,
    Fixed(FixedPoint),
}

/// Symmetric two's-complement LLRs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct FixedPoint {
    /// Width of a channel LLR, sign included: 2 to `internal_bits`.
    #[serde(deserialize_with = "count")]
    pub channel_bits: u32,
    /// Width of an LLR inside the decoder, sign included: 2 to 32.
    #[serde(deserialize_with = "count")]
    pub internal_bits: u32,
    /// A channel LLR is multiplied by 2 to this power before rounding.
    #[serde(default, deserialize_with = "count")]
    pub fraction_bits: u32,
}

impl FixedPoint {
    /// The magnitude at which a channel LLR is clipped.
    pub fn channel_max(self) -> i32 {
        i32::MAX >> (32 - self.channel_bits)
    }

    /// M, the magnitude at which `g` saturates.
    pub fn internal_max(self) -> i32 {
        i32::MAX >> (32 - self.internal_bits)
    }
}

impl Serialize for LlrFormat {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Float => serializer.serialize_str("float"),
            Self::Fixed(widths) => widths.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for LlrFormat {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Shapes;
        impl<'de> Visitor<'de> for Shapes {
            type Value = LlrFormat;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("`float`, or {channel_bits: 5, internal_bits: 6, fraction_bits: 1}")
            }

            fn visit_str<E: Error>(self, text: &str) -> Result<LlrFormat, E> {
                if same_name(text, "float") {
                    return Ok(LlrFormat::Float);
                }
                Err(E::invalid_value(Unexpected::Str(text), &self))
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<LlrFormat, A::Error> {
                FixedPoint::deserialize(MapAccessDeserializer::new(map)).map(LlrFormat::Fixed)
            }
        }
        deserializer.deserialize_any(Shapes)
    }
}

impl JsonSchema for LlrFormat {
    fn schema_name() -> Cow<'static, str> {
        "LlrFormat".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({"anyOf": [{"const": "float"}, generator.subschema_for::<FixedPoint>()]})
    }
}
