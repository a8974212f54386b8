//! A constant's words, with what its declaration says about their number, width and direction.

use super::contents::{Fault, Memory};
use super::initializer::Initializer;
use super::sizes::Sizes;
use super::tokens::{Kind, Token};

pub(super) struct Context<'a> {
    pub file: &'a [Token],
    pub sizes: &'a Sizes,
    /// The size of a table that has a default, if the user gave it.
    pub length: Option<u64>,
}

#[derive(Clone, Copy)]
struct Range {
    /// The highest index comes first.
    falls: bool,
    length: Option<u64>,
}

pub(super) fn needs_length() -> Fault {
    (None, "has a default for the other addresses, but not their number; give --n".into())
}

pub(super) fn constant(
    left: &[Token],
    right: &[Token],
    context: &Context<'_>,
) -> Result<Memory, Fault> {
    let Context { file, sizes, length } = *context;
    let Initializer { mut memory, addressed, default } = Initializer::of(right)?;
    let type_definition = left.last().and_then(|name| {
        let at = file
            .windows(2)
            .position(|it| it[0].is_name(&["type", "subtype"]) && it[1].kind == name.kind)?;
        file[at..].split(|it| it.is_mark(";")).next()
    });
    let declaration = type_definition.unwrap_or(left);
    let range = outer_range(declaration, sizes);
    if !addressed.is_empty() || default.is_some() {
        if !memory.words.is_empty() {
            return Err((
                right.first().map(|it| it.line),
                "gives addresses to only some of its words".into(),
            ));
        }
        let listed =
            addressed.iter().map(|(at, _)| at.end() + 1).max().filter(|_| default.is_none());
        let size =
            listed.or(range.and_then(|range| range.length)).or(length).ok_or_else(needs_length)?;
        memory = Memory::by_address(addressed, size, default)?;
    } else {
        memory.descending = range.map(|range| range.falls);
    }
    if let [word] = &mut memory.words[..]
        && word.width() > 1
    {
        let own_range = word_range(declaration, sizes);
        if let Some(width) = own_range.and_then(|range| range.length) {
            let cause = format!(
                "has a value of {} bits, which does not fit the {width} that are declared",
                word.width()
            );
            *word = word.clone().with_width(width as usize).ok_or((Some(word.line), cause))?;
        }
        // The range of an array of one word says nothing about that word's bits.
        memory.descending =
            own_range.or(range.filter(|range| range.length != Some(1))).map(|range| range.falls);
    }
    if let (Some(lengths), true) =
        (c_lengths(left, sizes), right.first().is_some_and(|first| first.is_mark("{")))
    {
        let declared = lengths.iter().fold(1, |all: u64, &length| all.saturating_mul(length));
        memory.unwritten = (declared as usize).saturating_sub(memory.words.len());
        memory.has_rows = lengths.len() > 1;
    }
    let is_unknown = |size: &&[Token]| {
        !size.is_empty()
            && !size.iter().any(|token| token.is_mark(":"))
            && sizes.value(size).is_none()
    };
    memory.has_unknown_size = right.first().is_some_and(|first| first.is_mark("{"))
        && split_brackets(left).1.iter().any(is_unknown);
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

/// The range whose `to`, `downto` or colon is at `at`.
fn range_at(declaration: &[Token], at: usize, sizes: &Sizes) -> Range {
    let reach = |tokens: &mut dyn Iterator<Item = &Token>, opening: &str, closing: &str| {
        let mut depth = 0;
        let is_inside = |token: &&Token| {
            depth += i32::from(token.is_mark(opening)) - i32::from(token.is_mark(closing));
            depth >= 0
        };
        tokens.take_while(is_inside).count()
    };
    let (before, after) = (&declaration[..at], &declaration[at + 1..]);
    let first = sizes.value(&before[at - reach(&mut before.iter().rev(), ")]", "([")..]);
    let last = sizes.value(&after[..reach(&mut after.iter(), "([", ")]")]);
    let falls = match declaration[at].is_mark(":") {
        true => first.unwrap_or(u64::MAX) > last.unwrap_or(u64::MAX),
        false => declaration[at].is_name(&["downto"]),
    };
    Range {
        falls,
        length: first.zip(last).map(|(first, last)| first.abs_diff(last).saturating_add(1)),
    }
}

fn is_direction(token: &Token) -> bool {
    token.is_name(&["to", "downto"])
}

/// The colon in the last brackets.
fn last_colon(declaration: &[Token]) -> Option<usize> {
    let open = declaration.iter().rposition(|token| token.is_mark("["))?;
    Some(open + declaration[open..].iter().position(|token| token.is_mark(":"))?)
}

fn outer_range(declaration: &[Token], sizes: &Sizes) -> Option<Range> {
    // An array that is declared with `range <>` counts up.
    if declaration.windows(2).any(|pair| pair[0].is_name(&["range"]) && pair[1].is_mark("<")) {
        return Some(Range { falls: false, length: None });
    }
    let at = declaration.iter().position(is_direction).or_else(|| last_colon(declaration))?;
    Some(range_at(declaration, at, sizes))
}

/// That of a vector, or of the vectors in an array.
fn word_range(declaration: &[Token], sizes: &Sizes) -> Option<Range> {
    let of_element = declaration.rsplit(|token| token.is_name(&["of"])).next()?;
    if let Some(at) = of_element.iter().position(is_direction) {
        let is_vector = of_element.iter().any(|token| match &token.kind {
            Kind::Name(name) => name.ends_with("vector") || name.ends_with("signed"),
            _ => false,
        });
        return is_vector.then(|| range_at(of_element, at, sizes));
    }
    // In Verilog it stands before the name, and an array's after it.
    let (_name, before_name) = split_brackets(declaration).0.split_last()?;
    let [range] = split_brackets(before_name).1[..] else { return None };
    Some(range_at(range, range.iter().position(|token| token.is_mark(":"))?, sizes))
}

/// What stands before the square brackets at the end, and what is in each of them.
fn split_brackets(mut tokens: &[Token]) -> (&[Token], Vec<&[Token]>) {
    let mut insides = Vec::new();
    while let Some((_, rest)) = tokens.split_last().filter(|(last, _)| last.is_mark("]")) {
        let Some(open) = rest.iter().rposition(|token| token.is_mark("[")) else { break };
        insides.push(&rest[open + 1..]);
        tokens = &rest[..open];
    }
    (tokens, insides)
}

/// The lengths in `name[4][8]`, if all are known.
fn c_lengths(declaration: &[Token], sizes: &Sizes) -> Option<Vec<u64>> {
    split_brackets(declaration).1.into_iter().map(|inside| sizes.value(inside)).collect()
}
