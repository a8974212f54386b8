//! Which constant of a source file is meant.

use std::ops::RangeInclusive;

use specsc_files::excerpt;

use super::branches::{is_alternative, is_condition};
use super::contents::{Fault, Memory};

/// How many names a message has.
const MOST_NAMED: usize = 12;

pub(super) struct Found {
    pub name: String,
    pub lines: RangeInclusive<u64>,
    pub memory: Result<Memory, Fault>,
}

impl Found {
    /// What tells it from another of its name.
    fn with_line(&self) -> String {
        format!("{}@{}", self.name, self.lines.start())
    }

    fn has_the_words_of(&self, other: &Self) -> bool {
        let (Ok(own), Ok(others)) = (&self.memory, &other.memory) else { return false };
        let values = own.words.iter().map(|word| &word.value);
        own.descending == others.descending
            && values.eq(others.words.iter().map(|word| &word.value))
    }
}

pub(super) fn choose(
    origin: &str,
    text: &str,
    mut found: Vec<Found>,
    wanted: Option<&str>,
) -> Result<Memory, Fault> {
    found.dedup_by(|later, earlier| later.name == earlier.name && later.has_the_words_of(earlier));
    let all = names(&found);
    if let Some(wanted) = wanted {
        found.retain(|found| {
            [&found.name, &found.with_line()].iter().any(|name| name.eq_ignore_ascii_case(wanted))
        });
        if found.is_empty() {
            let others =
                if all.is_empty() { "nor any other".into() } else { format!("it has: {all}") };
            return Err((None, format!("has no constant `{}`; {others}", excerpt(wanted))));
        }
    }
    if let [first, _, ..] = &found[..] {
        let what = match found.iter().all(|other| other.name == first.name) {
            true => format!(
                "defines `{}` more than once, as under `ifdef`, which is not worked out",
                excerpt(&first.name)
            ),
            false => "has several constants".into(),
        };
        return Err((
            None,
            format!("{what}; choose one as {origin}:NAME, from: {}", names(&found)),
        ));
    }
    let Found { name, lines, memory } =
        found.pop().ok_or((None, "holds no numbers that make a table".into()))?;
    let line_of = |is_branch: fn(&str) -> bool| {
        let mut numbered = (1..).zip(text.lines());
        numbered.find(|(line, code)| lines.contains(line) && is_branch(code)).map(|(line, _)| line)
    };
    if let Some(line) = line_of(is_alternative).or_else(|| line_of(is_condition)) {
        let cause = format!(
            "starts a branch of an `ifdef` within `{}`, which is not worked out; keep one branch, \
             without its condition",
            excerpt(&name)
        );
        return Err((Some(line), cause));
    }
    Ok(Memory { name: Some(name), ..memory? })
}

/// A name that comes twice has its line after it.
fn names(found: &[Found]) -> String {
    let name = |one: &Found| match found.iter().filter(|other| other.name == one.name).count() {
        1 => excerpt(&one.name),
        _ => excerpt(&one.with_line()),
    };
    found.iter().take(MOST_NAMED).map(name).collect::<Vec<_>>().join(", ")
}
