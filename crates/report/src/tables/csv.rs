//! A row for each result. A column's name is its JSON path, joined with `_`.

use std::borrow::Cow;

use serde_json::Value;
use specsc_explore::DesignResult;

/// Keeps a spreadsheet from running a user's text as a formula.
pub fn csv_text(text: &str) -> Cow<'_, str> {
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if is_formula { format!("'{text}").into() } else { text.into() }
}

/// Columns that every run has, or lacks, alike; the rest are spelt out so that they can be empty.
const OPTIONAL_GROUPS: [(&str, &[&str]); 3] = [
    ("fer", &["value", "ci95_low", "ci95_high"]),
    ("ber", &["value", "ci95_low", "ci95_high"]),
    (
        "streaming",
        &[
            "arrivals",
            "load",
            "sustained_mbps",
            "dropped_share",
            "wait_mean_ns",
            "wait_p99_ns",
            "wait_max_ns",
            "buffer_needed",
        ],
    ),
];

/// A result's columns and cells. Lists are left to JSON.
pub fn result_columns(result: &DesignResult) -> Vec<(String, String)> {
    let made_by = &result.provenance;
    let mut value = serde_json::to_value(result).expect("plain data is always valid JSON");
    value["provenance"] = Value::Array(Vec::new());
    value["code"] = serde_json::json!(made_by.code);
    value["seed"] = made_by.seed.into();
    value["version"] = made_by.version.as_str().into();
    let mut fields = Vec::new();
    flatten("", &value, &mut fields);
    fields
}

fn flatten(path: &str, value: &Value, fields: &mut Vec<(String, String)>) {
    let below = |key: &str| match (path, key) {
        ("", _) => key.to_string(),
        (_, "value") => path.to_string(),
        _ => format!("{path}_{key}"),
    };
    match value {
        Value::Array(_) => {}
        Value::Object(children) => {
            children.iter().for_each(|(key, child)| flatten(&below(key), child, fields))
        }
        Value::Null => {
            let keys = OPTIONAL_GROUPS
                .iter()
                .find(|(group, _)| *group == path)
                .map_or(&["value"][..], |(_, keys)| keys);
            fields.extend(keys.iter().map(|key| (below(key), String::new())));
        }
        Value::String(text) => fields.push((path.into(), csv_text(text).into())),
        other => fields.push((path.into(), other.to_string())),
    }
}

pub fn run_csv(results: &[DesignResult]) -> String {
    let rows: Vec<Vec<(String, String)>> = results.iter().map(result_columns).collect();
    let columns: Vec<&String> = rows
        .iter()
        .max_by_key(|row| row.len())
        .into_iter()
        .flatten()
        .map(|(name, _)| name)
        .collect();
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(&columns).expect("writing to memory cannot fail");
    for row in &rows {
        let cell = |column: &&String| {
            row.iter().find(|(name, _)| name == *column).map_or("", |(_, cell)| cell.as_str())
        };
        writer.write_record(columns.iter().map(cell)).expect("writing to memory cannot fail");
    }
    String::from_utf8_lossy(&writer.into_inner().expect("writing to memory cannot fail")).into()
}
