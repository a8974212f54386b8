//! Finds the line of a key. The parser reports positions only in errors, so this walks to the
//! key and fails there on purpose.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};

/// The line of `path`, or of its nearest parent that the text has.
pub(super) fn line_of(text: &str, path: &str) -> Option<u64> {
    let keys: Vec<&str> = path.split('.').collect();
    (1..=keys.len()).rev().find_map(|length| search(text, &keys[..length], 0))
}

/// The line on which the map at `parent` has `key` for the second time.
pub(super) fn line_of_repeat(text: &str, parent: &str, key: &str) -> Option<u64> {
    let keys: Vec<&str> = parent.split('.').filter(|part| !part.is_empty()).chain([key]).collect();
    search(text, &keys, 1)
}

fn search(text: &str, path: &[&str], skip: usize) -> Option<u64> {
    let error = Walk { path, skip }.deserialize(serde_yaml::Deserializer::from_str(text)).err()?;
    error.location().map(|place| place.line() as u64)
}

struct Walk<'a> {
    path: &'a [&'a str],
    /// Occurrences of the last key to pass over.
    skip: usize,
}

impl<'de> DeserializeSeed<'de> for Walk<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Walk<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map or a list")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        let [wanted, rest @ ..] = self.path else { return Err(A::Error::custom("here")) };
        loop {
            let key = Key { wanted, fails: rest.is_empty() && self.skip == 0 };
            match map.next_key_seed(key)? {
                None => return Ok(()),
                Some(true) if !rest.is_empty() => {
                    map.next_value_seed(Walk { path: rest, ..self })?
                }
                Some(matches) => {
                    self.skip -= usize::from(matches);
                    map.next_value::<IgnoredAny>()?;
                }
            }
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let [wanted, rest @ ..] = self.path else { return Err(A::Error::custom("here")) };
        for _ in 0..wanted.parse().unwrap_or(0usize) {
            list.next_element::<IgnoredAny>()?;
        }
        list.next_element_seed(Walk { path: rest, ..self })?;
        while list.next_element::<IgnoredAny>()?.is_some() {}
        Ok(())
    }
}

struct Key<'a> {
    wanted: &'a str,
    fails: bool,
}

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for Key<'_> {
    type Value = bool;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: Error>(self, key: &str) -> Result<bool, E> {
        let matches = crate::same_name(key, self.wanted);
        if matches && self.fails { Err(E::custom("here")) } else { Ok(matches) }
    }
}
