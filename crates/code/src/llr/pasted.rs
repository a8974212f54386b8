//! Taking the numbers out of a line that a program printed, or that was written for one.

use crate::cells::{Comma, cells, number};
use crate::memory::Comments;

/// What NumPy, PyTorch and TensorFlow write after the values.
const ATTRIBUTES: [&str; 5] = ["dtype=", "shape=", "device=", "grad_fn=", "requires_grad="];

#[derive(Default)]
pub(super) struct Pasted {
    pub comments: Comments,
    /// A list has been given a name, so C's `1.5f` is a number.
    in_program: bool,
    /// The name of the latest list, without its digits.
    pub name: Option<String>,
}

pub(super) fn without_digits(text: &str) -> String {
    text.chars().filter(|it| !it.is_ascii_digit()).collect()
}

impl Pasted {
    /// The line's numbers and brackets. `None` if there is nothing to take away.
    pub(super) fn clean(&mut self, line: &str) -> Option<String> {
        let is_plain = !line.contains(['=', ':', '(', '\\']) && !line.trim_end().ends_with("...");
        if is_plain && !(self.in_program && line.contains(['f', 'F'])) {
            return None;
        }
        let mut text = line.trim_end();
        // Alone on a line, `...` stands for rows that were left out.
        if let Some(before) = text.strip_suffix("...").or(text.strip_suffix('\\')) {
            text = if before.trim().is_empty() { text } else { before };
        }
        if let Some((before, values)) = text.split_once("numpy=") {
            text = if before.contains("Tensor") { values } else { text };
        }
        if let Some(at) = ATTRIBUTES.iter().filter_map(|it| text.find(it)).min() {
            text = &text[..at];
        }
        let list = text.find(['=', ':']).and_then(|first| {
            // JSON has its sizes before the list, on the same line.
            let opens = |&(at, _): &(usize, &str)| text[at + 1..].trim_start().starts_with('[');
            let at = text.match_indices(':').take(16).find(opens).map_or(first, |it| it.0);
            Some((&text[..at], &text[at + 1..])).filter(|(name, rest)| is_label(name, rest))
        });
        if let Some((name, rest)) = list {
            let name = name.split(['[', '(']).next().unwrap_or(name);
            let last = name
                .rsplit(|it: char| !it.is_alphanumeric() && it != '_')
                .find(|it| it.contains(char::is_alphabetic));
            (self.in_program, self.name, text) = (true, last.map(without_digits), rest);
        }
        let text = without_calls(text);
        Some(if self.in_program { without_suffixes(&text) } else { text }).filter(|it| it != line)
    }
}

/// Whether `name` introduces LLRs, and not a setting such as `SNR: 2.5`.
fn is_label(name: &str, rest: &str) -> bool {
    let rest = without_calls(rest);
    let numbers =
        || cells(&rest, Comma::Separator).take(4).filter(|it| number::<f32>(it).is_some()).count();
    let is_element =
        name.trim_end().ends_with([']', ')']) && numbers() == 1 && !name.trim().contains(' ');
    rest.trim_start().starts_with(['[', '{']) || is_element || numbers() == 4
}

/// Drops `np.array(` and `np.float64(`, with the brackets of the latter.
fn without_calls(text: &str) -> String {
    let mut parts = text.split('(');
    let mut kept = parts.next().unwrap_or_default().to_string();
    for part in parts {
        let before =
            kept.trim_end_matches(|it: char| it.is_ascii_alphanumeric() || "._".contains(it)).len();
        let name = kept[before..].to_lowercase();
        let is_call = ["array", "tensor", "float", "int", "single", "double", "matrix"]
            .iter()
            .any(|it| name.contains(it));
        match is_call {
            true => kept.replace_range(before.., " "),
            false => kept.push('('),
        }
        kept += part;
    }
    kept
}

fn without_suffixes(text: &str) -> String {
    let mut previous = ' ';
    let keep = |&it: &char| {
        let is_suffix = matches!(it, 'f' | 'F') && (previous.is_ascii_digit() || previous == '.');
        previous = it;
        !is_suffix
    };
    text.chars().filter(keep).collect()
}
