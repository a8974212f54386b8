//! How much room text takes.

use super::drawing::{EXPONENT_SIZE, FONT_SIZE, split_exponent};

/// The height of a line of text.
pub const LINE: f64 = 16.0;

/// `text` on one line, without the characters that XML forbids.
pub fn printable(text: &str) -> String {
    let is_forbidden =
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    text.replace(is_forbidden, " ")
}

/// At least the width of `text` in the usual sans-serif fonts; no font is there to be measured.
pub fn text_width(text: &str) -> f64 {
    let ems = |letter: char| match letter {
        'i' | 'j' | 'l' | '.' | ',' | ':' | ';' | '\'' | ' ' | 'I' | '|' => 0.32,
        'f' | 't' | 'r' | '-' | '(' | ')' | '/' | '[' | ']' => 0.41,
        'm' | 'M' | 'W' | '%' | '@' => 1.0,
        'w' | '<' | '>' | '=' | '+' | '&' | '#' | '~' | '^' | '−' | '×' => 0.84,
        'A'..='Z' => 0.76,
        ' '..='\u{24f}' => 0.63,
        _ => 1.0,
    };
    let (words, exponent) = split_exponent(text);
    let width = |part: &str| FONT_SIZE * part.chars().map(ems).sum::<f64>();
    width(words) + EXPONENT_SIZE * width(exponent)
}

/// `text` as lines that fit `width`, broken at spaces where there are any.
pub fn wrap(text: &str, width: f64) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    for letter in printable(text).chars() {
        line.push(letter);
        if letter != ' ' && line.chars().count() > 1 && text_width(&line) > width {
            let cut = line.rfind(' ').map_or(line.len() - letter.len_utf8(), |space| space + 1);
            let rest = line.split_off(cut);
            lines.push(std::mem::replace(&mut line, rest).trim_end().into());
        }
    }
    lines.extend((!line.is_empty()).then_some(line));
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapped_lines_fit_and_lose_no_letter() {
        let text = "mean cycles of a-very-long-name-without-any-space-in-it é";
        let lines = wrap(text, 90.0);
        assert!(lines.iter().all(|line| text_width(line) <= 90.0), "{lines:?}");
        assert_eq!(lines.concat().replace(' ', ""), text.replace(' ', ""));
        assert_eq!(lines[0], "mean cycles");
    }
}
