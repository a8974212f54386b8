//! The value of a constant: words in brackets, with signs, casts, repeats and addresses.

use std::ops::RangeInclusive;

use super::contents::{Fault, Memory};
use super::tokens::{Kind, Token};
use super::word::Word;

const MAX_DEPTH: usize = 32;
/// VHDL's functions of a value and a width.
const SIZING: [&str; 5] =
    ["to_signed", "to_unsigned", "conv_std_logic_vector", "conv_signed", "conv_unsigned"];

#[derive(Default)]
pub(super) struct Initializer {
    pub memory: Memory,
    /// `3 => '1'`, `0 to 7 => '1'`.
    pub addressed: Vec<(RangeInclusive<u64>, Word)>,
    /// `others => '0'`.
    pub default: Option<Word>,
}

/// How many of `tokens` belong to the value that they start with.
pub(super) fn extent(tokens: &[Token]) -> usize {
    let mut depth = 0;
    for (at, token) in tokens.iter().enumerate() {
        let joined = |it: &Token| it.is_mark("&|+-*<>");
        let on_new_line = at > 0
            && token.line > tokens[at - 1].line
            && !joined(token)
            && !joined(&tokens[at - 1]);
        if depth == 0 && (token.kind == Kind::Becomes || token.is_mark(",;)]}") || on_new_line) {
            return at;
        }
        depth += usize::from(token.is_mark("([{"));
        depth -= usize::from(token.is_mark(")]}"));
    }
    tokens.len()
}

impl Initializer {
    pub(super) fn of(tokens: &[Token]) -> Result<Self, Fault> {
        let count = |marks| tokens.iter().filter(|it| it.is_mark(marks)).count();
        if count("([{") != count(")]}") {
            return Err((tokens.first().map(|it| it.line), "the list is never closed".into()));
        }
        let mut initializer = Self::default();
        initializer.add(tokens, 0)?;
        Ok(initializer)
    }

    fn add(&mut self, mut tokens: &[Token], depth: usize) -> Result<(), Fault> {
        while let [first, rest @ ..] = tokens {
            let fault = |cause: &str| (Some(first.line), cause.to_string());
            let computed = || fault("computes a value; write the constant out as numbers");
            if let Some((addresses, length)) = addresses(tokens) {
                let (word, used) = word(&tokens[length..])?.ok_or_else(computed)?;
                match addresses {
                    Some(addresses) => self.addressed.push((addresses, word)),
                    None => self.default = Some(word),
                }
                tokens = &tokens[length + used..];
            } else if let (Some(times), true) =
                (first.count(), rest.first().is_some_and(|it| it.is_mark("{")))
            {
                if depth == MAX_DEPTH {
                    return Err(fault("has repeats nested too deeply"));
                }
                let (length, before) = (extent(rest), self.memory.words.len());
                self.add(&rest[..length], depth + 1)?;
                let once = self.memory.words.split_off(before);
                let all = once.iter().cycle().take(once.len().saturating_mul(times as usize));
                all.cloned().try_for_each(|word| self.memory.push(word))?;
                tokens = &rest[length..];
            } else if let Some((word, used)) = word(tokens)? {
                self.memory.push(word)?;
                tokens = &tokens[used..];
                if tokens.first().is_some_and(|it| it.is_mark("+-") && it.line == first.line) {
                    return Err(computed());
                }
            } else {
                let is_cast = matches!(first.kind, Kind::Name(_))
                    && rest.first().is_some_and(|it| it.is_mark("('."));
                if !is_cast && !first.is_mark("([{)]},;&'.") {
                    return Err(computed());
                }
                self.memory.is_concatenation |= first.is_mark("&");
                tokens = rest;
            }
        }
        Ok(())
    }
}

/// What stands before `=>`, where `None` is the default, and its length with the arrow.
fn addresses(tokens: &[Token]) -> Option<(Option<RangeInclusive<u64>>, usize)> {
    let is_arrow = |it: &Token| it.kind == Kind::Arrow || it.is_mark(":");
    match tokens {
        [name, arrow, ..] if name.is_name(&["others", "default"]) && is_arrow(arrow) => {
            Some((None, 2))
        }
        [at, arrow, ..] if is_arrow(arrow) => Some((Some(at.count()?..=at.count()?), 2)),
        [from, to, until, arrow, ..] if to.is_name(&["to", "downto"]) && is_arrow(arrow) => {
            let (from, until) = (from.count()?, until.count()?);
            Some((Some(from.min(until)..=from.max(until)), 4))
        }
        _ => None,
    }
}

/// The word that `tokens` start with, and how many tokens it takes.
pub(super) fn word(tokens: &[Token]) -> Result<Option<(Word, usize)>, Fault> {
    let [first, rest @ ..] = tokens else { return Ok(None) };
    let unsigned = |token: &Token| match &token.kind {
        Kind::Word(word) => Ok(Some(word.clone())),
        Kind::Damaged { cause, .. } => Err((Some(token.line), cause.clone())),
        _ => Ok(None),
    };
    match rest {
        [next, ..] if first.is_mark("-") => Ok(unsigned(next)?.map(|word| (word.negated(), 2))),
        [next, ..] if first.is_mark("+") => Ok(unsigned(next)?.map(|word| (word, 2))),
        [_, inside @ ..] if first.is_name(&SIZING) => {
            let Some((value, used)) = word(&inside[..inside.len().min(2)])? else {
                return Ok(None);
            };
            let [_, width, close, ..] = &inside[used..] else { return Ok(None) };
            // A width that is a name leaves the number as it is.
            let sized =
                width.count().map_or(Some(value.clone()), |it| value.with_width(it as usize));
            let is_signed = first.is_name(&["to_signed", "conv_signed"]);
            let signed = |word: Word| Word { is_signed: word.is_signed || is_signed, ..word };
            Ok(sized.filter(|_| close.is_mark(")")).map(|word| (signed(word), used + 5)))
        }
        _ => Ok(unsigned(first)?.map(|word| (word, 1))),
    }
}
