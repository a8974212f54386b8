//! Verilog, VHDL and C as names, words and marks.

use specsc_files::excerpt;

use super::contents::{Fault, MAX_WORDS, check_size};
use super::word::Word;

/// Removes `/* … */` from lines, one after another.
#[derive(Default)]
pub(crate) struct Comments {
    is_open: bool,
}

impl Comments {
    pub(crate) fn strip(&mut self, mut line: &str) -> String {
        let mut kept = String::new();
        loop {
            if self.is_open {
                let Some((_, after)) = line.split_once("*/") else { return kept };
                (self.is_open, line) = (false, after);
            }
            let opened = line.split_once("/*").filter(|(before, _)| {
                // In a path or a line comment it opens nothing.
                !before.contains("//")
                    && !before.contains(['#', '%'])
                    && !before.ends_with(char::is_alphabetic)
            });
            let Some((before, after)) = opened else { return kept + line };
            kept.extend([before, " "]);
            (self.is_open, line) = (true, after);
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Kind {
    /// In lower case.
    Name(String),
    Word(Word),
    /// What starts as a number does, but is none.
    Damaged {
        cause: String,
        /// It is a sound word, but for its size.
        is_too_wide: bool,
    },
    /// `=`, `:=` or `<=`.
    Becomes,
    /// `=>`.
    Arrow,
    Mark(char),
}

#[derive(Debug, Clone)]
pub(super) struct Token {
    pub kind: Kind,
    pub line: u64,
}

impl Token {
    pub(super) fn is_name(&self, names: &[&str]) -> bool {
        matches!(&self.kind, Kind::Name(name) if names.contains(&name.as_str()))
    }

    pub(super) fn is_mark(&self, marks: &str) -> bool {
        matches!(self.kind, Kind::Mark(mark) if marks.contains(mark))
    }

    pub(super) fn count(&self) -> Option<u64> {
        match &self.kind {
            Kind::Word(word) => word.to_count(),
            _ => None,
        }
    }
}

pub(super) fn tokens(text: &str) -> Result<Vec<Token>, Fault> {
    let (mut comments, mut tokens, mut bits) = (Comments::default(), Vec::new(), 0);
    for (line, content) in (1..).zip(text.lines()) {
        let content = comments.strip(content);
        let code =
            ["//", "--"].iter().fold(&*content, |it, mark| it.split(mark).next().unwrap_or(it));
        let mut rest = code.trim_start();
        if let Some(defined) = rest.strip_prefix("#define").or(rest.strip_prefix("`define")) {
            let (name, value) = defined.trim_start().split_once([' ', '\t']).unwrap_or_default();
            let kinds = [Kind::Mark(';'), Kind::Name(name.to_lowercase()), Kind::Becomes];
            tokens.extend(kinds.map(|kind| Token { kind, line }));
            rest = value.trim_start();
        } else if rest.starts_with(['#', '%', '`']) && !rest.starts_with("#(") {
            continue;
        }
        while !rest.is_empty() {
            let (kind, length) = next(rest, line);
            if let Kind::Word(word) = &kind {
                bits += word.width();
            }
            // A word comes with a comma, and perhaps with a sign.
            check_size(tokens.len().saturating_sub(MAX_WORDS), bits)?;
            tokens.extend((kind != Kind::Mark('\\')).then_some(Token { kind, line }));
            rest = rest[length..].trim_start();
        }
    }
    Ok(tokens)
}

/// The first token of `text`, and its length in bytes.
fn next(text: &str, line: u64) -> (Kind, usize) {
    let run = |from: usize, extra: &str| {
        let is_inside = |it: char| it.is_ascii_alphanumeric() || it == '_' || extra.contains(it);
        text[from..].find(|it| !is_inside(it)).map_or(text.len(), |length| from + length)
    };
    let literal = |end: usize| {
        let word = Word::literal(line, &text[..end]);
        (word.map_or_else(|| damaged(&text[..end]), Kind::Word), end)
    };
    let prefix = run(0, "");
    if prefix <= 4 && text[prefix..].starts_with('"') {
        return literal(text[prefix + 1..].find('"').map_or(text.len(), |at| prefix + at + 2));
    }
    match text.as_bytes() {
        [b'\'', b'0' | b'1', b'\'', ..] => literal(3),
        [b'\'', b's' | b'S' | b'b' | b'B' | b'h' | b'H' | b'd' | b'D', digit, ..]
            if digit.is_ascii_hexdigit() && Word::literal(line, &text[..run(1, "")]).is_some() =>
        {
            literal(run(1, ""))
        }
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            let mut end = run(0, ".'#");
            let is_decimal = !text[..end].contains(['x', 'X', '\'']);
            if is_decimal
                && text[..end].ends_with(['e', 'E'])
                && text[end..].starts_with(['-', '+'])
            {
                end = run(end + 1, "");
            }
            let plain =
                text[..end].trim_end_matches(['u', 'U', 'l', 'L', 'f', 'F']).replace('_', "");
            match (plain.parse::<u64>(), plain.parse()) {
                // Too long for a float to hold, so it is a packed word.
                (Ok(1_000_000_000_000_000..), _) => {
                    (Word::digits(line, &plain, 10).map_or(Kind::Mark('?'), Kind::Word), end)
                }
                (_, Ok(value)) => (Kind::Word(Word::number(line, value)), end),
                _ => literal(end),
            }
        }
        [b'=', b'>', ..] => (Kind::Arrow, 2),
        [b'=' | b'!' | b'>', b'=', ..] => (Kind::Mark('?'), 2),
        [b':' | b'<', b'=', ..] => (Kind::Becomes, 2),
        [b'=', ..] => (Kind::Becomes, 1),
        _ if prefix > 0 => match text[..prefix].to_lowercase() {
            truth if truth == "true" || truth == "false" => {
                (Kind::Word(Word::number(line, f64::from(truth == "true"))), prefix)
            }
            name => (Kind::Name(name), prefix),
        },
        _ => {
            let mark = text.chars().next().unwrap_or(' ');
            (Kind::Mark(mark), mark.len_utf8())
        }
    }
}

fn damaged(literal: &str) -> Kind {
    let (size, rest) =
        literal.split_at(literal.find(|mark: char| !mark.is_ascii_digit()).unwrap_or(0));
    let needed = Word::literal(0, rest)
        .and_then(|word| Some(word.width() - word.bits()?.iter().position(|&bit| bit)?));
    let needed = needed.filter(|&needed| size.parse().is_ok_and(|size: usize| size < needed));
    let cause = match needed {
        Some(needed) => {
            format!("`{}` needs {needed} bits, but its size is {size}", excerpt(literal))
        }
        None => format!("`{}` is not a number", excerpt(literal)),
    };
    Kind::Damaged { cause, is_too_wide: needed.is_some() }
}
