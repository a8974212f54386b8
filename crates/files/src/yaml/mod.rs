//! The one place that knows the YAML library.

mod locate;
mod scalars;

use std::fmt::Display;
use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

pub use scalars::{count, from_scalar, number, optional_count, optional_number};

use crate::text::{read_text_bytes, utf16_of};
use crate::{InputError, decode_text, tidy_text, unknown_name};

const MAX_BYTES: u64 = 8 << 20;
const MAX_NESTING: usize = 32;
const MAX_ALIASES: usize = 100;

/// YAML text with the name that errors give it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Document {
    origin: String,
    text: String,
}

impl Document {
    pub fn new(origin: impl Display, text: &str) -> Self {
        let text = tidy_text(text);
        // The fence comes along when a block is copied from a Markdown page.
        let unfenced = text.lines().map(|line| if line.starts_with("```") { "" } else { line });
        let lines: Vec<&str> = unfenced.map(str::trim_end).collect();
        Self { origin: origin.to_string(), text: lines.join("\n") + "\n" }
    }

    pub fn read(path: &Path) -> Result<Self, InputError> {
        let bytes = read_text_bytes(path, MAX_BYTES)?;
        if let Some(line) = line_in_unknown_script(&bytes) {
            let cause =
                "has a value in a legacy code page that cannot be told; save the file as UTF-8";
            return Err(InputError::at_line(path.display(), line, cause));
        }
        Ok(Self::new(path.display(), &decode_text(&bytes)))
    }

    pub fn origin(&self) -> &str {
        &self.origin
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, InputError> {
        self.check_shape()?;
        serde_yaml::from_str(&self.text).map_err(|error| self.explain(&error))
    }

    /// An error at the line of a dotted path such as `speculation.nodes.2`.
    pub fn error_at(&self, path: &str, cause: impl Display) -> InputError {
        let line = locate::line_of(&self.text, path);
        InputError { origin: self.origin.clone(), line, cause: format!("{path}: {cause}") }
    }

    /// Deep nesting and many aliases make the parser slow long before it refuses them.
    fn check_shape(&self) -> Result<(), InputError> {
        let (mut depth, mut aliases, mut has_content) = (0usize, 0usize, false);
        for (number, line) in (1u64..).zip(self.text.lines()) {
            if line.trim_start().starts_with('#') || line.is_empty() {
                continue;
            }
            has_content = true;
            let refuse = |cause: String| Err(InputError::at_line(&self.origin, number, cause));
            if line.trim_start_matches(' ').starts_with('\t') && depth == 0 {
                return refuse("is indented with a tab; YAML needs spaces".into());
            }
            for character in outside_quotes(line) {
                match character {
                    '[' | '{' => depth += 1,
                    ']' | '}' => depth = depth.saturating_sub(1),
                    '*' => aliases += 1,
                    _ => {}
                }
                if depth > MAX_NESTING {
                    return refuse(format!("nests deeper than the limit of {MAX_NESTING} levels"));
                }
                if aliases > MAX_ALIASES {
                    return refuse(format!("has more than the limit of {MAX_ALIASES} aliases"));
                }
            }
        }
        if has_content { Ok(()) } else { Err(InputError::new(&self.origin, "is empty")) }
    }

    fn explain(&self, error: &serde_yaml::Error) -> InputError {
        let mut line = error.location().map(|place| place.line() as u64);
        let mut cause = error.to_string();
        if let Some(place) = error.location() {
            cause = cause.replacen(
                &format!(" at line {} column {}", place.line(), place.column()),
                "",
                1,
            );
        }
        let quoted: Vec<&str> = cause.split('`').skip(1).step_by(2).collect();
        if let Some((path, _)) = cause.split_once("unknown field `") {
            cause = format!("{path}{}", unknown_name("key", quoted[0], &quoted[1..]));
        } else if let Some((path, _)) = cause.split_once("duplicate field `") {
            // The parser points at the start of the map, not at the repeat.
            let parent = path.trim_end_matches(": ").replace('[', ".").replace(']', "");
            line = locate::line_of_repeat(&self.text, &parent, quoted[0]).or(line);
            cause = format!("{path}the key `{}` is repeated", quoted[0]);
        }
        InputError {
            origin: self.origin.clone(),
            line,
            cause: cause
                .replace("missing field", "missing key")
                .replace("expected f64", "expected a number"),
        }
    }
}

/// The characters of a line that are neither quoted nor in a comment.
fn outside_quotes(line: &str) -> impl Iterator<Item = char> {
    let (mut quote, mut previous, mut starts_value) = (None, ' ', true);
    let step = move |character: char| {
        let before = std::mem::replace(&mut previous, character);
        match (quote, character) {
            (None, '#') if before.is_whitespace() => return None,
            (None, '"' | '\'') if starts_value => quote = Some(character),
            (None, ' ') => {}
            (None, _) => starts_value = "[{,:-".contains(character),
            (Some('"'), '"') if before == '\\' => {}
            (Some(open), _) => quote = Some(open).filter(|&open| open != character),
        }
        Some(quote.is_none().then_some(character))
    };
    line.chars().map_while(step).flatten()
}

/// The first line whose value is not UTF-8, and has too few Latin letters to be Windows-1252.
fn line_in_unknown_script(bytes: &[u8]) -> Option<u64> {
    let is_unknown = |line: &[u8]| {
        let content = line.split(|&byte| byte == b'#').next().unwrap_or(line);
        let value = content.rsplit(|&byte| byte == b':').next().unwrap_or(content);
        let foreign = value.iter().filter(|byte| !byte.is_ascii() && **byte != 0xa0).count();
        let latin = value.iter().filter(|byte| byte.is_ascii_alphanumeric()).count();
        foreign > latin.max(1) && str::from_utf8(value).is_err()
    };
    if utf16_of(bytes).is_some() {
        return None;
    }
    let mut lines = (1..).zip(bytes.split(|&byte| byte == b'\n'));
    lines.find(|(_, line)| is_unknown(line)).map(|(number, _)| number)
}

/// Writes `value` as YAML text.
pub fn to_text<T: Serialize>(value: &T) -> String {
    serde_yaml::to_string(value).expect("plain data is always valid YAML")
}
