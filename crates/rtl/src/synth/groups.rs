//! The syntax of a liberty file: nested groups with attributes.

use std::ops::Range;

const MAX_NESTING: usize = 32;
const NOT_WHOLE: &str = "is not a whole liberty file: expected `library (NAME) { ... }`";

/// `kind (name) { ... }`
#[derive(Debug, Default)]
pub(super) struct Group<'a> {
    pub kind: &'a str,
    pub name: &'a str,
    /// From its kind to its closing brace.
    pub span: Range<usize>,
    /// `key : value`, and `key (value, ...)` once for each value.
    attributes: Vec<(&'a str, &'a str)>,
    pub groups: Vec<Group<'a>>,
}

/// Where `part`, a slice of `text`, starts in it.
pub(super) fn offset(text: &str, part: &str) -> usize {
    part.as_ptr() as usize - text.as_ptr() as usize
}

impl<'a> Group<'a> {
    /// The `library` group of a file.
    pub fn library(text: &'a str) -> Result<Self, &'static str> {
        let mut tokens = tokens(text);
        let (mut open, mut previous) = (vec![Self::default()], &text[..0]);
        // The latest `kind (name)`, which a brace would open.
        let mut head = (previous, previous);
        while let Some(token) = tokens.next() {
            let inner = open.last_mut().ok_or(NOT_WHOLE)?;
            match token {
                "(" => {
                    let values =
                        tokens.by_ref().take_while(|&it| it != ")").filter(|&it| it != ",");
                    let known = inner.attributes.len();
                    inner.attributes.extend(values.map(|value| (previous, value)));
                    head = (previous, inner.attributes.get(known).map_or(&token[1..], |it| it.1));
                }
                ":" => inner.attributes.push((previous, tokens.next().unwrap_or_default())),
                "{" if open.len() > MAX_NESTING => return Err(NOT_WHOLE),
                "{" => {
                    let (kind, name) = head;
                    open.push(Self { kind, name, span: offset(text, kind)..0, ..Self::default() });
                }
                "}" => {
                    let mut closed = open.pop().ok_or(NOT_WHOLE)?;
                    closed.span.end = offset(text, token) + 1;
                    open.last_mut().ok_or(NOT_WHOLE)?.groups.push(closed);
                }
                _ => {}
            }
            previous = token;
        }
        let mut outermost = open.swap_remove(0).groups.into_iter();
        outermost.find(|group| group.kind == "library").ok_or(NOT_WHOLE)
    }

    pub fn all(&self, key: &str) -> impl Iterator<Item = &'a str> {
        self.attributes.iter().filter(move |it| it.0 == key).map(|it| it.1)
    }

    pub fn get(&self, key: &str) -> Option<&'a str> {
        self.all(key).next()
    }

    /// An attribute's number, or the first of a table's.
    pub fn number(&self, key: &str) -> Option<f64> {
        let first = self.get(key)?.split(',').next()?;
        first.trim().parse().ok().filter(|number: &f64| number.is_finite())
    }

    pub fn each(&self, kind: &str) -> impl Iterator<Item = &Self> {
        self.groups.iter().filter(move |group| group.kind == kind)
    }
}

/// Words, strings without their quotes, and punctuation.
fn tokens(mut rest: &str) -> impl Iterator<Item = &str> {
    let is_space = |next: u8| next.is_ascii_whitespace() || next == b'\\';
    let is_mark = |next: u8| matches!(next, b'(' | b')' | b'{' | b'}' | b':' | b';' | b',' | b'"');
    std::iter::from_fn(move || {
        loop {
            rest = &rest[rest.bytes().position(|next| !is_space(next))?..];
            rest = match rest.as_bytes() {
                [b'/', b'*', ..] => rest.split_once("*/")?.1,
                [b'/', b'/', ..] => rest.split_once('\n')?.1,
                _ => break,
            };
        }
        let token;
        (token, rest) = match rest.as_bytes()[0] {
            b'"' => rest[1..].split_once('"')?,
            first if is_mark(first) => rest.split_at(1),
            _ => {
                let end = rest.bytes().position(|next| is_space(next) || is_mark(next));
                rest.split_at(end.unwrap_or(rest.len()))
            }
        };
        Some(token)
    })
}
