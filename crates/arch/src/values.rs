//! Values that a file writes in more than one shape.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};
use specsc_files::yaml::{count, from_scalar};
use specsc_files::{parse_count, same_name};

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// A whole number inside a list or a map.
#[derive(Deserialize)]
#[serde(transparent)]
pub(crate) struct Count(#[serde(deserialize_with = "count")] pub u32);

macro_rules! count_or_word {
    ($(#[$meta:meta])* $name:ident, $variant:ident = $word:literal) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum $name {
            Count(u32),
            $variant,
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    Self::Count(count) => count.fmt(f),
                    Self::$variant => f.pad($word),
                }
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                match *self {
                    Self::Count(count) => serializer.serialize_u32(count),
                    Self::$variant => serializer.serialize_str($word),
                }
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                const EXPECTED: &str = concat!("a whole number, or `", $word, "`");
                from_scalar(deserializer, EXPECTED, |text| match parse_count(text).map(u32::try_from) {
                    Ok(Ok(count)) => Ok(Self::Count(count)),
                    Ok(Err(_)) => Err(format!("`{text}` is too large")),
                    Err(_) if same_name(text, $word) => Ok(Self::$variant),
                    Err(_) => Err(format!("`{text}` is not {EXPECTED}")),
                })
            }
        }

        impl JsonSchema for $name {
            fn schema_name() -> Cow<'static, str> {
                stringify!($name).into()
            }

            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                json_schema!({"anyOf": [{"type": "integer", "minimum": 0}, {"const": $word}]})
            }
        }
    };
}

count_or_word!(
    /// Processing elements of a unit; `full` is N/2.
    Pes, Full = "full"
);
count_or_word!(
    /// How many speculative units a pool has.
    Units, Unlimited = "unlimited"
);
count_or_word!(
    /// The levels of logic in a stage of an unrolled pipeline; `all` is one stage for a whole frame.
    #[non_exhaustive]
    StageLogic, All = "all"
);

impl Pes {
    pub(crate) fn for_length(self, n: usize) -> usize {
        match self {
            Self::Count(pes) => pes as usize,
            Self::Full => n / 2,
        }
    }
}

/// Inner nodes of the decoding tree, by heap id.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum NodeSet {
    All,
    Ids(Vec<u32>),
}

impl Default for NodeSet {
    fn default() -> Self {
        Self::Ids(Vec::new())
    }
}

impl NodeSet {
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Ids(ids) if ids.is_empty())
    }
}

impl Serialize for NodeSet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::All => serializer.serialize_str("all"),
            Self::Ids(ids) => ids.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for NodeSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Shapes;
        impl<'de> Visitor<'de> for Shapes {
            type Value = NodeSet;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("`all`, `none`, or a list of node ids such as [0, 2]")
            }

            fn visit_str<E: Error>(self, text: &str) -> Result<NodeSet, E> {
                match text.trim().to_lowercase().as_str() {
                    "all" => Ok(NodeSet::All),
                    "none" => Ok(NodeSet::default()),
                    _ => Err(E::invalid_value(serde::de::Unexpected::Str(text), &self)),
                }
            }

            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<NodeSet, A::Error> {
                let ids = Vec::<Count>::deserialize(SeqAccessDeserializer::new(list))?;
                Ok(NodeSet::Ids(ids.into_iter().map(|id| id.0).collect()))
            }
        }
        deserializer.deserialize_any(Shapes)
    }
}

impl JsonSchema for NodeSet {
    fn schema_name() -> Cow<'static, str> {
        "NodeSet".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"anyOf": [
            {"enum": ["all", "none"]},
            {"type": "array", "items": {"type": "integer", "minimum": 0}}
        ]})
    }
}

/// A map that refuses a repeated key, where a plain one would keep the last.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, JsonSchema)]
#[serde(transparent)]
#[schemars(inline)]
pub struct Table<K, V>(pub BTreeMap<K, V>);

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<'de, K, V> Deserialize<'de> for Table<K, V>
where
    K: Deserialize<'de> + Ord + fmt::Display,
    V: Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Entries<K, V>(PhantomData<(K, V)>);
        impl<'de, K, V> Visitor<'de> for Entries<K, V>
        where
            K: Deserialize<'de> + Ord + fmt::Display,
            V: Deserialize<'de>,
        {
            type Value = Table<K, V>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a map such as {SPC: 4}")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                let mut entries = BTreeMap::new();
                while let Some(key) = map.next_key::<K>()? {
                    if entries.contains_key(&key) {
                        return Err(A::Error::custom(format!("duplicate field `{key}`")));
                    }
                    entries.insert(key, map.next_value()?);
                }
                Ok(Table(entries))
            }
        }
        deserializer.deserialize_map(Entries(PhantomData))
    }
}

/// Reads one map, a list of maps, or `none`.
pub(crate) fn one_or_many<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    struct Shapes<T>(PhantomData<T>);
    impl<'de, T: Deserialize<'de>> Visitor<'de> for Shapes<T> {
        type Value = Vec<T>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a map of keys, or `none`")
        }

        fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Vec<T>, A::Error> {
            Ok(vec![T::deserialize(MapAccessDeserializer::new(map))?])
        }

        fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Vec<T>, A::Error> {
            Vec::deserialize(SeqAccessDeserializer::new(list))
        }

        fn visit_unit<E: Error>(self) -> Result<Vec<T>, E> {
            Ok(Vec::new())
        }

        fn visit_str<E: Error>(self, text: &str) -> Result<Vec<T>, E> {
            if same_name(text, "none") {
                return Ok(Vec::new());
            }
            Err(E::invalid_value(serde::de::Unexpected::Str(text), &self))
        }
    }
    deserializer.deserialize_any(Shapes(PhantomData))
}

/// Reads a section that may be `none` or empty.
pub(crate) fn one_or_none<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    let mut sections = one_or_many(deserializer)?;
    if sections.len() > 1 {
        return Err(D::Error::custom("expected one map of keys, not a list of them"));
    }
    Ok(sections.pop())
}
