//! The price of each element: a target's entries, under a model's `cost`.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{DeserializeSeed, Error, MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::json;
use specsc_files::unknown_name;
use specsc_files::yaml::{from_scalar, number, optional_count};

use crate::elements::Missing;
use crate::{CostTable, Element, Fabric, Hardware, Invalid, Macro, Target, Terms};

const SRAM_FROM_WORDS: &str = "sram_from_words";
const MAX_PRICE: f64 = 1e6;
/// A larger power would take an estimate beyond what a number can hold.
const MAX_EXPONENT: f64 = 4.0;

/// Prices by element. A file gives them by [`Element::key`].
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Entries(BTreeMap<Element, f64>);

/// A model's `cost`: what it changes of its target.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct CostOverrides {
    /// An LLR bank of at least this many words is priced as RAM.
    pub sram_from_words: Option<u32>,
    pub entries: Entries,
}

/// What one design is priced with.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Prices {
    pub fabric: Fabric,
    pub sram_from_words: Option<u32>,
    /// If there are any, they stand in for the rule of the `sram_` entries.
    pub macros: Vec<Macro>,
    each: [f64; Element::ALL.len()],
}

impl Hardware {
    /// The target that is named, or else the default one.
    pub fn target(&self) -> &Target {
        self.target.as_deref().unwrap_or(Target::default_target())
    }

    pub fn prices(&self) -> Prices {
        Prices::new(self.target(), &self.cost)
    }
}

impl Prices {
    pub fn new(target: &Target, overrides: &CostOverrides) -> Self {
        // `CostTable::ZERO` has no word for the later entries, and must still price nothing.
        let inherits = !overrides.is_released_table();
        let of_target = |element: Element| {
            target.entries.or_default(element).filter(|_| inherits || element.is_setting())
        };
        let price = |element| overrides.entries.get(element).or(of_target(element));
        Self {
            fabric: target.fabric,
            sram_from_words: overrides.sram_from_words,
            macros: target.macros.clone(),
            each: std::array::from_fn(|index| price(Element::ALL[index]).unwrap_or(0.0)),
        }
    }

    /// The area, delay or energy of an element, or of counts of them.
    pub fn of(&self, terms: impl Into<Terms>) -> f64 {
        terms.into().priced(|element| self.each[element as usize])
    }

    /// A target without energies has 0 for them.
    pub fn has_energy(&self) -> bool {
        self.of(Terms::from(Element::ActiveFj) + Element::ClockFj + Element::LeakageNw) > 0.0
    }
}

impl Entries {
    pub fn get(&self, element: Element) -> Option<f64> {
        self.0.get(&element).copied()
    }

    /// Its own, or what it is in a target that was written before the entry existed.
    pub fn or_default(&self, element: Element) -> Option<f64> {
        self.get(element).or_else(|| match element.when_missing()? {
            Missing::Price(value) | Missing::Setting(value) => Some(value),
            Missing::Times(factor, other) => Some(factor * self.get(other)?),
        })
    }

    pub fn set(&mut self, element: Element, price: f64) {
        self.0.insert(element, price);
    }

    pub fn iter(&self) -> impl Iterator<Item = (Element, f64)> {
        self.0.iter().map(|(&element, &price)| (element, price))
    }

    pub(crate) fn validate(&self, section: &str) -> Result<(), Invalid> {
        self.iter().try_for_each(|(element, price)| {
            let path = format!("{section}.{}", element.key());
            Invalid::unless_within(&path, price, 0.0..=largest(element))
        })
    }
}

fn largest(element: Element) -> f64 {
    match element {
        Element::WidthExponent | Element::TableExponent => MAX_EXPONENT,
        _ => MAX_PRICE,
    }
}

impl FromIterator<(Element, f64)> for Entries {
    fn from_iter<I: IntoIterator<Item = (Element, f64)>>(entries: I) -> Self {
        Self(entries.into_iter().collect())
    }
}

impl CostOverrides {
    pub fn is_empty(&self) -> bool {
        self.sram_from_words.is_none() && self.entries.0.is_empty()
    }

    pub(crate) fn without_released_defaults(mut self) -> Self {
        let defaults = CostTable::default();
        self.entries.0.retain(|element, price| defaults.get(element.key()) != Some(*price));
        self
    }

    /// Version 0.1 stored its whole table for a model that changed any of it.
    fn is_released_table(&self) -> bool {
        let is_released = |element: &Element| CostTable::ZERO.get(element.key()).is_some();
        Element::ALL.iter().filter(|element| is_released(element)).eq(self.entries.0.keys())
    }
}

/// Version 0.1 could not tell an override with its default value from none, so neither can a
/// comparison with a study that it stored.
impl PartialEq for CostOverrides {
    fn eq(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|it| it.clone().without_released_defaults());
        (ours.sram_from_words, ours.entries) == (theirs.sram_from_words, theirs.entries)
    }
}

impl Serialize for Entries {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(element, price)| (element.key(), price)))
    }
}

impl Serialize for CostOverrides {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        if let Some(words) = self.sram_from_words {
            map.serialize_entry(SRAM_FROM_WORDS, &words)?;
        }
        for (element, price) in self.entries.iter() {
            map.serialize_entry(element.key(), &price)?;
        }
        map.end()
    }
}

/// Reads a map of prices, and as a seed one of its keys: `None` is `sram_from_words`.
#[derive(Clone, Copy)]
struct Reader {
    is_cost: bool,
}

impl<'de> DeserializeSeed<'de> for Reader {
    type Value = Option<Element>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        from_scalar(deserializer, "a key", |key| match Element::with_key(key) {
            None if !(self.is_cost && key == SRAM_FROM_WORDS) => {
                let keys = Element::ALL.iter().map(|element| element.key());
                let keys: Vec<_> = keys.chain(self.is_cost.then_some(SRAM_FROM_WORDS)).collect();
                Err(unknown_name("key", key, &keys))
            }
            element => Ok(element),
        })
    }
}

impl<'de> Visitor<'de> for Reader {
    type Value = CostOverrides;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("prices such as {pe_gates_per_bit: 20}")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<CostOverrides, A::Error> {
        #[derive(Deserialize)]
        #[serde(transparent)]
        struct Price(#[serde(deserialize_with = "number")] f64);
        #[derive(Deserialize)]
        #[serde(transparent)]
        struct Words(#[serde(deserialize_with = "optional_count")] Option<u32>);

        let (mut read, mut seen) = (CostOverrides::default(), Vec::new());
        while let Some(key) = map.next_key_seed(self)? {
            if seen.contains(&key) {
                return Err(A::Error::duplicate_field(key.map_or(SRAM_FROM_WORDS, Element::key)));
            }
            seen.push(key);
            match key {
                Some(element) => read.entries.set(element, map.next_value::<Price>()?.0),
                None => read.sram_from_words = map.next_value::<Words>()?.0,
            }
        }
        Ok(read)
    }
}

impl<'de> Deserialize<'de> for Entries {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(deserializer.deserialize_map(Reader { is_cost: false })?.entries)
    }
}

impl<'de> Deserialize<'de> for CostOverrides {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let read = deserializer.deserialize_map(Reader { is_cost: true })?;
        Ok(if read.is_released_table() { read.without_released_defaults() } else { read })
    }
}

impl JsonSchema for Entries {
    fn schema_name() -> Cow<'static, str> {
        "Entries".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let entry = |element: &Element| {
            let (about, most) = (element.description(), largest(*element));
            let schema =
                json!({"description": about, "type": "number", "minimum": 0, "maximum": most});
            (element.key().to_string(), schema)
        };
        let properties: serde_json::Map<_, _> = Element::ALL.iter().map(entry).collect();
        json_schema!({"type": "object", "properties": properties, "additionalProperties": false})
    }
}

impl JsonSchema for CostOverrides {
    fn schema_name() -> Cow<'static, str> {
        "CostTable".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let mut schema = Entries::json_schema(generator).to_value();
        schema["properties"][SRAM_FROM_WORDS] = json!({
            "description": "An LLR bank of at least this many words is priced as RAM.",
            "type": ["integer", "null"],
            "minimum": 0,
        });
        schema.try_into().expect("it is an object")
    }
}
