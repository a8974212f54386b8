//! JSON that is indented where that helps, with each short record or list on one line.

use serde::Serialize;
use serde_json::Value;

pub fn json_text(value: &impl Serialize) -> String {
    let mut text = String::new();
    write(&serde_json::to_value(value).expect("plain data is always valid JSON"), 0, &mut text);
    text + "\n"
}

fn depth(value: &Value) -> usize {
    match value {
        Value::Array(items) => {
            items.iter().map(|item| depth(item) + usize::from(item.is_object())).max().unwrap_or(0)
        }
        Value::Object(fields) => 1 + fields.values().map(depth).max().unwrap_or(0),
        _ => 0,
    }
}

fn write(value: &Value, indent: usize, text: &mut String) {
    let (brackets, items): (_, Vec<(Option<&String>, &Value)>) = match value {
        Value::Array(items) if depth(value) > 1 => {
            (['[', ']'], items.iter().map(|item| (None, item)).collect())
        }
        Value::Object(fields) if depth(value) > 1 => {
            (['{', '}'], fields.iter().map(|(key, item)| (Some(key), item)).collect())
        }
        short => return text.push_str(&short.to_string()),
    };
    text.push(brackets[0]);
    for (index, (key, item)) in items.into_iter().enumerate() {
        text.push_str(if index == 0 { "\n" } else { ",\n" });
        text.push_str(&"  ".repeat(indent + 1));
        if let Some(key) = key {
            text.push_str(&format!("{}: ", Value::from(key.as_str())));
        }
        write(item, indent + 1, text);
    }
    text.push_str(&format!("\n{}{}", "  ".repeat(indent), brackets[1]));
}
