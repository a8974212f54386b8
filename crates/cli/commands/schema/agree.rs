//! Makes a derived schema take what the program takes, and refuse what it refuses.

use serde_json::{Map, Value, json};

use super::limits::Limit;

/// Maps whose keys are names, such as those of leaves.
const NAME_MAPS: [&str; 4] = ["extra_cycles", "leaf_limits", "list_splits", "constraints"];
/// Sections that may be `none`, or empty.
const OPTIONAL_SECTIONS: [&str; 5] =
    ["speculative", "speculation", "streaming", "exits", "attempts"];
/// What YAML leaves as text, and the program reads as a number: `1_000`, `1e6`, `"64"`.
const NUMBER_AS_TEXT: &str = r"^[-+]?[0-9][0-9_]*(\.[0-9]*)?([eE][-+]?[0-9]+)?$";

/// A pattern for these names in any letter case, with `_` for `-`.
fn any_spelling<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let class = |it: char| match it {
        '-' | '_' => "[-_]".to_string(),
        _ if it.is_ascii_alphabetic() => {
            format!("[{}{}]", it.to_ascii_lowercase(), it.to_ascii_uppercase())
        }
        _ if it.is_ascii_digit() => it.into(),
        _ => format!("[{it}]"),
    };
    let patterns: Vec<String> =
        names.into_iter().map(|name| name.chars().map(class).collect()).collect();
    format!("^({})$", patterns.join("|"))
}

pub fn agree(schema: &mut Value, limits: &[(&str, Limit)]) {
    let Some(keywords) = schema.as_object_mut() else { return };
    for (keyword, inner) in keywords.iter_mut() {
        match (keyword.as_str(), inner) {
            ("properties" | "patternProperties" | "$defs", Value::Object(schemas)) => {
                schemas.values_mut().for_each(|it| agree(it, limits));
            }
            ("anyOf" | "oneOf" | "allOf", Value::Array(schemas)) => {
                schemas.iter_mut().for_each(|it| agree(it, limits))
            }
            ("items" | "additionalProperties" | "propertyNames", inner) => agree(inner, limits),
            _ => {}
        }
    }
    for (key, property) in
        keywords.get_mut("properties").and_then(Value::as_object_mut).into_iter().flatten()
    {
        let Some(property) = property.as_object_mut() else { continue };
        if NAME_MAPS.contains(&key.as_str()) {
            spell_keys_freely(property);
        }
        if OPTIONAL_SECTIONS.contains(&key.as_str()) {
            also_take(
                property,
                json!({"type": ["string", "null"], "pattern": any_spelling(["none"])}),
            );
        }
        if let Some((_, limit)) = limits.iter().find(|(name, _)| name == key) {
            property.insert("allOf".into(), json!([limit.schema()]));
        }
    }
    take_numbers_as_text(keywords);
    let names = keywords
        .get("enum")
        .and_then(Value::as_array)
        .into_iter()
        .flatten()
        .chain(keywords.get("const"));
    let names: Vec<&str> = names.filter_map(Value::as_str).collect();
    if !names.is_empty() {
        let pattern = any_spelling(names);
        also_take(keywords, json!({"type": "string", "pattern": pattern}));
    }
}

/// The schema stays the first choice, which is what an editor offers.
fn also_take(keywords: &mut Map<String, Value>, other: Value) {
    let mut first = std::mem::take(keywords);
    for key in ["title", "description", "default"] {
        keywords.extend(first.shift_remove_entry(key));
    }
    keywords.insert("anyOf".into(), json!([first, other]));
}

fn spell_keys_freely(map: &mut Map<String, Value>) {
    let Some(named) = map.get("properties").and_then(Value::as_object) else { return };
    let Some(value) = named.values().next().cloned() else { return };
    let pattern = any_spelling(named.keys().map(String::as_str));
    map.insert("patternProperties".into(), json!({pattern: value}));
}

fn take_numbers_as_text(keywords: &mut Map<String, Value>) {
    let mut types = match keywords.get("type") {
        Some(Value::Array(types)) => types.clone(),
        other => other.into_iter().cloned().collect(),
    };
    let has = |name: &str| types.iter().any(|it| it == name);
    if (has("integer") || has("number")) && !has("string") && !keywords.contains_key("enum") {
        types.push("string".into());
        keywords.insert("type".into(), types.into());
        keywords.insert("pattern".into(), NUMBER_AS_TEXT.into());
    }
}
