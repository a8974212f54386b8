//! A schedule as a file that reads like a hand-written one.

use serde_json::Value;

use crate::Algorithm;

const IDS_A_LINE: usize = 14;

impl Algorithm {
    /// YAML with lists in brackets, under a one-line comment.
    pub fn to_yaml(&self, comment: &str) -> String {
        let is_line_break = |character: char| {
            character.is_control() || matches!(character, '\u{2028}' | '\u{2029}')
        };
        let mut text = format!("# {}\n", comment.replace(is_line_break, " "));
        write_map(
            &serde_json::to_value(self).expect("plain data is always valid JSON"),
            "",
            &mut text,
        );
        text
    }
}

fn write_map(map: &Value, indent: &str, text: &mut String) {
    for (key, value) in map.as_object().into_iter().flatten() {
        let word = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
        *text += &format!("{indent}{key}:");
        match value {
            Value::Object(_) => {
                text.push('\n');
                write_map(value, "  ", text);
            }
            Value::Array(items) => {
                let lines: Vec<String> = items
                    .chunks(IDS_A_LINE)
                    .map(|line| line.iter().map(word).collect::<Vec<_>>().join(", "))
                    .collect();
                *text += &format!(" [{}]\n", lines.join(&format!(",\n{indent}  ")));
            }
            // The top level's strings are free text, and a JSON string is a quoted YAML string.
            Value::String(_) if indent.is_empty() => *text += &format!(" {value}\n"),
            _ => *text += &format!(" {}\n", word(value)),
        }
    }
}
