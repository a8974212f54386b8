//! Scalars read from their text, so that errors keep their position and `1e3` is a count.

use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, Error, Visitor};

use crate::{excerpt, parse_count};

/// Reads any scalar through `parse`. `expected` completes "expected …" for a list or a map.
pub fn from_scalar<'de, D: Deserializer<'de>, T>(
    deserializer: D,
    expected: &str,
    parse: impl FnOnce(&str) -> Result<T, String>,
) -> Result<T, D::Error> {
    deserializer.deserialize_any(Scalar { expected, parse })
}

/// For `deserialize_with` on a whole number.
pub fn count<'de, D: Deserializer<'de>, T: TryFrom<u64>>(deserializer: D) -> Result<T, D::Error> {
    from_scalar(deserializer, "a whole number", |text| {
        T::try_from(parse_count(text)?).map_err(|_| format!("`{text}` is too large"))
    })
}

/// For `deserialize_with` on a whole number that may be `null`.
pub fn optional_count<'de, D: Deserializer<'de>, T: TryFrom<u64>>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    #[derive(Deserialize)]
    #[serde(transparent, bound = "T: TryFrom<u64>")]
    struct Count<T>(#[serde(deserialize_with = "count")] T);
    Ok(Option::<Count<T>>::deserialize(deserializer)?.map(|count| count.0))
}

/// For `deserialize_with` on a number that may be quoted, or written `1_000`.
pub fn number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
    from_scalar(deserializer, "a number", |text| {
        text.replace('_', "").parse().map_err(|_| format!("`{}` is not a number", excerpt(text)))
    })
}

/// For `deserialize_with` on a number that may be `null`.
pub fn optional_number<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Option<f64>, D::Error> {
    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Number(#[serde(deserialize_with = "number")] f64);
    Ok(Option::<Number>::deserialize(deserializer)?.map(|number| number.0))
}

struct Scalar<'a, F> {
    expected: &'a str,
    parse: F,
}

impl<T, F: FnOnce(&str) -> Result<T, String>> Visitor<'_> for Scalar<'_, F> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.expected)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<T, E> {
        (self.parse)(text.trim()).map_err(E::custom)
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<T, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<T, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<T, E> {
        self.visit_str(&value.to_string())
    }

    fn visit_unit<E: Error>(self) -> Result<T, E> {
        Err(E::custom(format!("has no value; expected {}", self.expected)))
    }
}
