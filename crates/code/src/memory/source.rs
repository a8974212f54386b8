//! Finding the one constant or table in Verilog, VHDL or C.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use specsc_files::excerpt;

use super::initializer::{Initializer, extent, word};
use super::tokens::{Kind, Token, tokens};
use super::{Fault, Memory, Word};

/// How far before its `=` a declaration can start.
const MAX_DECLARATION_TOKENS: usize = 64;
const MAX_CONSTANTS: usize = 1024;

pub(super) fn is_source(head: &str) -> bool {
    let Ok(tokens) = tokens(head) else { return false };
    let has_bits = |token: &Token| matches!(&token.kind, Kind::Word(word) if word.width() > 0);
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
    let (mut at, mut start) = (0, 0);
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
                found.push((name, constant(left, right, &tokens, length)));
            }
            _ => {}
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
            let memory = size
                .ok_or_else(needs_length)
                .and_then(|it| Memory::by_address(entries, it, default));
            found.push((name, memory.map(|memory| Memory { is_signed, ..memory })));
        }
    }
    choose(origin, found, wanted)
}

fn needs_length() -> Fault {
    (None, "has a default for the other addresses, but not their number; give --n".into())
}

fn choose(
    origin: &str,
    mut found: Vec<(String, Result<Memory, Fault>)>,
    wanted: Option<&str>,
) -> Result<Memory, Fault> {
    let list = |found: &[(String, _)]| {
        found.iter().take(12).map(|(name, _)| excerpt(name)).collect::<Vec<_>>().join(", ")
    };
    let all = list(&found);
    if let Some(wanted) = wanted {
        found.retain(|(name, _)| name.eq_ignore_ascii_case(wanted));
        if found.is_empty() {
            return Err((None, format!("has no constant `{}`; it has: {all}", excerpt(wanted))));
        }
    }
    if found.len() > 1 {
        let cause = format!("has several constants; choose one as {origin}:NAME, from: {all}");
        return Err((None, cause));
    }
    found.pop().ok_or((None, "holds no numbers that make a table".into()))?.1
}

/// Sizes and reset values stand beside the table in most files.
fn holds_many(value: &[Token]) -> bool {
    let words = || value.iter().filter(|it| matches!(it.kind, Kind::Word(_) | Kind::Damaged(_)));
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

fn constant(
    left: &[Token],
    right: &[Token],
    file: &[Token],
    length: Option<u64>,
) -> Result<Memory, Fault> {
    let Initializer { mut memory, addressed, default } = Initializer::of(right)?;
    let type_definition = left.last().and_then(|name| {
        let at = file
            .windows(2)
            .position(|it| it[0].is_name(&["type", "subtype"]) && it[1].kind == name.kind)?;
        file[at..].split(|it| it.is_mark(";")).next()
    });
    let declaration = type_definition.unwrap_or(left);
    let range = range_in(declaration);
    if !addressed.is_empty() || default.is_some() {
        if !memory.words.is_empty() {
            return Err((
                right.first().map(|it| it.line),
                "gives addresses to only some of its words".into(),
            ));
        }
        let listed =
            addressed.iter().map(|(at, _)| at.end() + 1).max().filter(|_| default.is_none());
        let size = listed.or(range.and_then(|it| it.1)).or(length).ok_or_else(needs_length)?;
        memory = Memory::by_address(addressed, size, default)?;
    } else {
        memory.descending = range.map(|it| it.0);
    }
    let is_c = left.iter().any(|it| c_width(it).is_some());
    memory.is_concatenation |=
        !is_c && range.is_some() && right.first().is_some_and(|it| it.is_mark("{"));
    memory.is_signed =
        declaration.iter().any(|it| it.is_name(&["signed", "int8_t", "int16_t", "int32_t"]));
    memory.declared_bits = left.iter().rev().find_map(c_width);
    Ok(memory)
}

fn c_width(token: &Token) -> Option<usize> {
    let types: [(usize, &[&str]); 4] = [
        (8, &["uint8_t", "int8_t", "char", "u8"]),
        (16, &["uint16_t", "int16_t", "short", "u16"]),
        (32, &["uint32_t", "int32_t", "unsigned", "int", "u32"]),
        (64, &["uint64_t", "int64_t", "u64"]),
    ];
    types.iter().find(|(_, names)| token.is_name(names)).map(|&(width, _)| width)
}

/// Whether the outermost range falls, and its length if that is written in numbers.
fn range_in(declaration: &[Token]) -> Option<(bool, Option<u64>)> {
    let vhdl = declaration.iter().position(|it| it.is_name(&["to", "downto"]));
    let verilog = || {
        let open = declaration.iter().rposition(|it| it.is_mark("["))?;
        Some(open + declaration[open..].iter().position(|it| it.is_mark(":"))?)
    };
    let at = vhdl.or_else(verilog)?;
    let bound = |place: Option<usize>, beyond: Option<usize>| {
        declaration.get(beyond?).filter(|it| it.is_mark("([)]"))?;
        declaration.get(place?)?.count()
    };
    let (first, last) =
        (bound(at.checked_sub(1), at.checked_sub(2)), bound(Some(at + 1), Some(at + 2)));
    let falls = match vhdl {
        Some(_) => declaration[at].is_name(&["downto"]),
        None => first.unwrap_or(u64::MAX) > last.unwrap_or(u64::MAX),
    };
    Some((falls, first.zip(last).map(|(first, last)| first.abs_diff(last) + 1)))
}
