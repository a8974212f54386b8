//! Finding the one constant or table in Verilog, VHDL or C.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::choice::{Found, choose};
use super::contents::{Fault, Memory};
use super::declaration::{Context, constant, needs_length};
use super::initializer::{extent, word};
use super::sizes::Sizes;
use super::tokens::{Kind, Token, tokens};
use super::word::Word;

/// How far before its `=` a declaration can start.
const MAX_DECLARATION_TOKENS: usize = 64;
const MAX_CONSTANTS: usize = 1024;

pub(super) fn is_source(head: &str) -> bool {
    let Ok(tokens) = tokens(head) else { return false };
    let has_bits = |token: &Token| match &token.kind {
        Kind::Word(word) => word.width() > 0,
        Kind::Damaged { is_too_wide, .. } => *is_too_wide,
        _ => false,
    };
    let is_hdl =
        tokens.iter().any(|it| it.is_name(&["constant", "localparam", "parameter", "case"]))
            && tokens.iter().any(|it| it.is_mark(";(") || it.is_mark("{"))
            && (head.contains(":=") || head.contains("'{") || head.contains("endcase"));
    let is_plain_data = |line: &[Token]| {
        line.iter().any(|it| matches!(it.kind, Kind::Word(_)))
            && line
                .iter()
                .all(|it| matches!(it.kind, Kind::Word(_) | Kind::Mark(_)) && !has_bits(it))
    };
    let has_plain_data = tokens.chunk_by(|a, b| a.line == b.line).any(is_plain_data);
    tokens.iter().any(|it| it.kind == Kind::Becomes)
        && (is_hdl || (tokens.iter().any(has_bits) && !has_plain_data))
}

/// Assignments to one name, each at an address.
#[derive(Default)]
struct Table {
    entries: Vec<(RangeInclusive<u64>, Word)>,
    default: Option<Word>,
    /// What the width of a case's label allows.
    length: Option<u64>,
}

pub(super) fn read(
    origin: &str,
    text: &str,
    wanted: Option<&str>,
    length: Option<usize>,
) -> Result<Memory, Fault> {
    let (tokens, length) = (tokens(text)?, length.map(|it| it as u64));
    let (mut found, mut tables) = (Vec::new(), BTreeMap::<String, Table>::new());
    let (mut at, mut start, mut sizes) = (0, 0, Sizes::default());
    while let Some(token) = tokens.get(at) {
        at += 1;
        if token.is_mark(";") {
            start = at;
        }
        if token.kind != Kind::Becomes {
            continue;
        }
        let left = &tokens[start.max((at - 1).saturating_sub(MAX_DECLARATION_TOKENS))..at - 1];
        let right = &tokens[at..][..extent(&tokens[at..])];
        (at, start) = (at + right.len(), at + right.len());
        let name = name_in(left);
        match (labels_in(left), word(right)) {
            (Some(labels), Ok(Some((word, used)))) if used == right.len() => {
                let table = tables.entry(name).or_default();
                table.default = labels.is_empty().then(|| word.clone()).or(table.default.take());
                for label in labels {
                    table.length = (1..=20).contains(&label.width()).then(|| 1 << label.width());
                    table.entries.extend(label.to_count().map(|it| (it..=it, word.clone())));
                }
            }
            (Some(_), Err(fault)) => return Err(fault),
            _ if holds_many(right) && found.len() < MAX_CONSTANTS => {
                let memory =
                    constant(left, right, &Context { file: &tokens, sizes: &sizes, length });
                let lines = token.line..=right.last().unwrap_or(token).line;
                sizes.define(&name, right);
                found.push(Found { name, lines, memory });
            }
            _ => sizes.define(&name, right),
        }
    }
    for (name, Table { entries, default, length: by_label }) in tables {
        if entries.len() > 1 {
            let highest = entries.iter().map(|(at, _)| at.end() + 1).max().unwrap_or(0);
            // A default after every address has been listed is only good style.
            let is_whole = highest == entries.len() as u64
                && (highest.is_power_of_two() || length.or(by_label).is_none());
            let size =
                if is_whole || default.is_none() { Some(highest) } else { length.or(by_label) };
            let is_signed = tokens.iter().any(|it| it.is_name(&["signed"]));
            let lines = entries[0].1.line..=entries[entries.len() - 1].1.line;
            let memory = size
                .ok_or_else(needs_length)
                .and_then(|it| Memory::by_address(entries, it, default));
            found.push(Found {
                name,
                lines,
                memory: memory.map(|memory| Memory { is_signed, ..memory }),
            });
        }
    }
    choose(origin, text, found, wanted)
}

/// Sizes and reset values stand beside the table in most files.
fn holds_many(value: &[Token]) -> bool {
    let words =
        || value.iter().filter(|it| matches!(it.kind, Kind::Word(_) | Kind::Damaged { .. }));
    let is_vector = |token: &Token| match &token.kind {
        Kind::Word(word) => word.bits().is_some_and(|bits| bits.len() >= 4 && bits.contains(&true)),
        _ => true,
    };
    let is_list =
        value.first().is_some_and(|it| it.is_mark("{['")) || value.iter().any(|it| it.is_mark(","));
    let is_addressed = value.iter().any(|it| it.kind == Kind::Arrow) && words().count() > 1;
    is_addressed || (is_list && words().count() > 0) || words().any(is_vector)
}

/// The name that a declaration or an assignment sets.
fn name_in(left: &[Token]) -> String {
    let declared = left.windows(2).rfind(|it| it[0].is_name(&["constant", "signal", "variable"]));
    let mut depth = 0;
    let outside = left.iter().rev().filter(|token| {
        depth += i32::from(token.is_mark(")]")) - i32::from(token.is_mark("(["));
        depth <= 0
    });
    let mut names = declared.map(|it| &it[1]).into_iter().chain(outside);
    let name = names.find_map(|it| if let Kind::Name(name) = &it.kind { Some(name) } else { None });
    name.cloned().unwrap_or_default()
}

/// The addresses of `rom[3] =`, `3, 5: q =` or `when 3 => q <=`. None at all is the default.
fn labels_in(left: &[Token]) -> Option<Vec<Word>> {
    let word_of =
        |token: &Token| if let Kind::Word(word) = &token.kind { Some(word.clone()) } else { None };
    let left: Vec<&Token> =
        left.iter().filter(|it| !it.is_name(&["begin", "assign", "initial"])).collect();
    match &left[..] {
        [before @ .., _, open, address, _] if open.is_mark("[(") && address.count().is_some() => {
            let is_declaration = before
                .last()
                .is_some_and(|it| it.line == open.line && matches!(it.kind, Kind::Name(_)));
            Some(vec![Word::number(address.line, address.count()? as f64)])
                .filter(|_| !is_declaration)
        }
        [labels @ .., arrow, _] if arrow.is_mark(":") || arrow.kind == Kind::Arrow => {
            if labels.last()?.is_name(&["default", "others"]) {
                return Some(Vec::new());
            }
            let listed =
                labels.iter().rev().filter(|it| !it.is_mark(",|")).map_while(|it| word_of(it));
            Some(listed.collect::<Vec<_>>()).filter(|it| !it.is_empty())
        }
        _ => None,
    }
}
