//! The whole numbers that a source file names, and the sizes that are written with them.

use std::collections::HashMap;

use super::tokens::{Kind, Token};

/// A longer expression is no size.
const MAX_TOKENS: usize = 24;
/// From the loosest to the tightest.
const OPERATORS: [&[&str]; 4] = [&["<<"], &["+", "-"], &["*", "/"], &["**"]];

/// `None` for a name that has had several values.
#[derive(Default)]
pub(super) struct Sizes(HashMap<String, Option<u64>>);

impl Sizes {
    pub(super) fn define(&mut self, name: &str, tokens: &[Token]) {
        let value = self.value(tokens);
        let known = self.0.entry(name.into()).or_insert(value);
        *known = known.filter(|_| *known == value);
    }

    /// Of such as `32`, `N - 1` or `2**LOG_N - 1`.
    pub(super) fn value(&self, tokens: &[Token]) -> Option<u64> {
        match tokens {
            _ if tokens.len() > MAX_TOKENS => return None,
            [Token { kind: Kind::Name(name), .. }] => return *self.0.get(name)?,
            [number] => return number.count(),
            _ => {}
        }
        let Some((at, operator)) =
            OPERATORS.iter().find_map(|operators| last_outside_brackets(tokens, operators))
        else {
            return match tokens {
                [mark, name] if mark.is_mark("`") => self.value(std::slice::from_ref(name)),
                [open, inside @ .., close] if open.is_mark("(") && close.is_mark(")") => {
                    self.value(inside)
                }
                _ => None,
            };
        };
        let (left, right) =
            (self.value(&tokens[..at])?, self.value(&tokens[at + operator.len()..])?);
        match operator {
            "<<" => left.checked_mul(2u64.checked_pow(right.try_into().ok()?)?),
            "+" => left.checked_add(right),
            "-" => left.checked_sub(right),
            "*" => left.checked_mul(right),
            "/" => left.checked_div(right),
            _ => left.checked_pow(right.try_into().ok()?),
        }
    }
}

fn last_outside_brackets(
    tokens: &[Token],
    operators: &[&'static str],
) -> Option<(usize, &'static str)> {
    let (mut at, mut depth, mut last) = (0, 0, None);
    for run in tokens.chunk_by(|one, next| one.is_mark("*<") && one.kind == next.kind) {
        depth += i32::from(run[0].is_mark("(")) - i32::from(run[0].is_mark(")"));
        let operator = operators
            .iter()
            .find(|operator| operator.len() == run.len() && run[0].is_mark(operator));
        last = operator.filter(|_| depth == 0).map(|&operator| (at, operator)).or(last);
        at += run.len();
    }
    last
}
