//! Loading a model or a schedule, with overrides, and keeping track of where each key came from.

use std::fmt::Display;
use std::ops::{Deref, RangeInclusive};
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use specsc_files::InputError;
use specsc_files::yaml::{self, Document};

use crate::{Algorithm, Hardware, Model, Target};

const MAX_NAME_CHARACTERS: usize = 200;

/// A wrong value, by its dotted path. [`Described::locate`] adds the file and the line.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Invalid {
    pub path: String,
    pub cause: String,
}

impl Invalid {
    pub fn new(path: impl Display, cause: impl Display) -> Self {
        Self { path: path.to_string(), cause: cause.to_string() }
    }

    pub(crate) fn unless_within<T: PartialOrd + Display>(
        path: &str,
        value: T,
        range: RangeInclusive<T>,
    ) -> Result<(), Self> {
        if range.contains(&value) {
            return Ok(());
        }
        Err(Self::new(
            path,
            format!("{value} is outside the limits, {} to {}", range.start(), range.end()),
        ))
    }
}

/// What models and schedules have in common.
pub trait Description: Serialize + DeserializeOwned + JsonSchema + Clone {
    /// Pairs of keys of which overriding the first removes the second.
    const ALTERNATIVES: &[[&str; 2]] = &[];

    fn name(&self) -> &str;

    fn name_mut(&mut self) -> &mut String;

    fn validate(&self) -> Result<(), Invalid>;

    fn schema() -> Value {
        schemars::schema_for!(Self).to_value()
    }

    /// Whether an override of `key` (a dotted path) is meant for this kind of file.
    fn has_key(key: &str) -> bool {
        Self::top_level_keys().iter().any(|known| key.split('.').next() == Some(known))
    }

    fn top_level_keys() -> &'static [String];

    #[doc(hidden)]
    fn read_whole(document: &Document) -> Result<(Self, Option<Whole>), InputError> {
        Ok((document.parse()?, None))
    }

    #[doc(hidden)]
    fn to_whole(&self) -> Option<Whole> {
        None
    }
}

/// Every key of a file whose described type has only some of them.
#[derive(Debug, Clone)]
pub enum Whole {
    Hardware(Arc<Hardware>),
    Algorithm(Arc<Algorithm>),
}

impl Whole {
    fn rename(&mut self, name: &str) {
        match self {
            Self::Hardware(hardware) => Arc::make_mut(hardware).name = name.into(),
            Self::Algorithm(algorithm) => Arc::make_mut(algorithm).name = name.into(),
        }
    }
}

fn tree_of(value: &impl Serialize, whole: Option<&Whole>) -> Value {
    let tree = match whole {
        Some(Whole::Hardware(hardware)) => serde_json::to_value(&**hardware),
        Some(Whole::Algorithm(algorithm)) => serde_json::to_value(&**algorithm),
        None => serde_json::to_value(value),
    };
    tree.expect("plain data is always valid JSON")
}

pub(crate) fn keys_of<T: Description>() -> Vec<String> {
    T::schema()["properties"]
        .as_object()
        .into_iter()
        .flat_map(|keys| keys.keys().cloned())
        .collect()
}

/// `key=value`, with a dotted key and a YAML value: `main.pes=128`, `speculative.0.units=2`.
#[derive(Debug, Clone, PartialEq)]
pub struct Override {
    pub key: String,
    pub value: Value,
}

impl FromStr for Override {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (key, value) =
            text.split_once('=').ok_or("expected KEY=VALUE, such as main.pes=128")?;
        let value = Document::new("the value", value)
            .parse()
            .map_err(|error| format!("the value {}", error.cause))?;
        Ok(Self { key: key.trim().into(), value })
    }
}

impl Display for Override {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.value {
            Value::String(text) => write!(f, "{}={text}", self.key),
            other => write!(f, "{}={other}", self.key),
        }
    }
}

/// A valid model or schedule, with the text that it was read from.
#[derive(Debug, Clone)]
pub struct Described<T> {
    value: T,
    whole: Option<Whole>,
    document: Document,
    overrides: Vec<Override>,
}

impl<T> Deref for Described<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Description> Described<T> {
    pub fn parse(document: Document) -> Result<Self, InputError> {
        let (mut value, mut whole) = T::read_whole(&document)?;
        if value.name().trim().is_empty() {
            let stem = Path::new(document.origin()).file_stem().unwrap_or_default();
            *value.name_mut() = stem.to_string_lossy().into();
            whole.iter_mut().for_each(|whole| whole.rename(value.name()));
        }
        Self { value, whole, document, overrides: Vec::new() }.validated()
    }

    /// For a value that was made or stored rather than written in a file.
    pub fn from_value(origin: &str, value: T) -> Result<Self, InputError> {
        let whole = value.to_whole();
        Self::from_parts(origin, value, whole)
    }

    pub(crate) fn from_parts(
        origin: &str,
        value: T,
        whole: Option<Whole>,
    ) -> Result<Self, InputError> {
        let document = Document::new(origin, &yaml::to_text(&tree_of(&value, whole.as_ref())));
        Self { value, whole, document, overrides: Vec::new() }.validated()
    }

    pub(crate) fn whole(&self) -> Option<&Whole> {
        self.whole.as_ref()
    }

    /// Every key that differs from its default.
    pub fn to_json(&self) -> Value {
        tree_of(&self.value, self.whole())
    }

    /// Applies all the overrides, then validates the result.
    pub fn with(&self, overrides: &[Override]) -> Result<Self, InputError> {
        if overrides.is_empty() {
            return Ok(self.clone());
        }
        let all: Vec<String> = overrides.iter().map(Override::to_string).collect();
        let origin = format!("{} with {}", self.document.origin(), all.join(", "));
        let mut tree = self.to_json();
        for change in overrides {
            let path: Vec<&str> = change.key.split('.').collect();
            for [_, removed] in T::ALTERNATIVES.iter().filter(|[set, _]| *set == path[0]) {
                tree[removed] = Value::Null;
            }
            set(&mut tree, &path, &change.value)
                .map_err(|cause| InputError::new(&origin, cause))?;
        }
        let parsed = T::read_whole(&Document::new(&origin, &yaml::to_text(&tree)));
        let (value, whole) = parsed.map_err(|error| InputError { line: None, ..error })?;
        let overrides = [&self.overrides, overrides].concat();
        Self { value, whole, document: self.document.clone(), overrides }.validated()
    }

    pub fn into_inner(self) -> T {
        self.value
    }

    /// Names the file and line, or the override, that gave the wrong value.
    pub fn locate(&self, invalid: &Invalid) -> InputError {
        let related = |change: &&Override| {
            invalid.path.starts_with(&change.key) || change.key.starts_with(&invalid.path)
        };
        match self.overrides.iter().rev().find(related) {
            Some(change) => InputError::new(
                format!("{} with {change}", self.document.origin()),
                format!("{}: {}", invalid.path, invalid.cause),
            ),
            None => self.document.error_at(&invalid.path, &invalid.cause),
        }
    }

    fn validated(self) -> Result<Self, InputError> {
        let name = self.value.name();
        let outcome =
            if name.chars().count() > MAX_NAME_CHARACTERS || name.chars().any(char::is_control) {
                Err(Invalid::new(
                    "name",
                    format!("must be one line of at most {MAX_NAME_CHARACTERS} characters"),
                ))
            } else {
                match &self.whole {
                    Some(Whole::Hardware(hardware)) => hardware.validate(),
                    Some(Whole::Algorithm(algorithm)) => algorithm.validate(),
                    None => self.value.validate(),
                }
            };
        outcome.map_err(|invalid| self.locate(&invalid))?;
        Ok(self)
    }
}

impl Described<Model> {
    /// The same hardware on `target`, at the clock that is estimated for it there.
    #[must_use]
    pub fn on_target(mut self, target: &Target) -> Self {
        if let Some(Whole::Hardware(hardware)) = &mut self.whole {
            Arc::make_mut(hardware).target = Some(target.clone().into());
        }
        self
    }
}

/// A key that is not an index, applied to a list, goes to every item.
fn set(tree: &mut Value, path: &[&str], value: &Value) -> Result<(), String> {
    let [key, rest @ ..] = path else {
        *tree = value.clone();
        return Ok(());
    };
    if path.len() > 8 {
        return Err("no key is nested that deep".into());
    }
    match (tree, key.parse::<usize>()) {
        (Value::Array(items), Ok(index)) => {
            let length = items.len();
            set(
                items.get_mut(index).ok_or(format!("item {index} of a list of {length}"))?,
                rest,
                value,
            )
        }
        (Value::Array(items), Err(_)) => {
            items.iter_mut().try_for_each(|item| set(item, path, value))
        }
        (Value::Object(keys), _) => {
            let existing = keys.keys().find(|known| specsc_files::same_name(known, key)).cloned();
            set(keys.entry(existing.unwrap_or(key.to_string())).or_insert(Value::Null), rest, value)
        }
        (other, _) => {
            *other = Value::Object(serde_json::Map::new());
            set(other, path, value)
        }
    }
}
