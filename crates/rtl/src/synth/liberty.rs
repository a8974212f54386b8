//! The little of a liberty file that is needed here: each cell's area, pins and functions.

use std::collections::BTreeMap;
use std::path::Path;

use specsc_files::{InputError, read_text};

use super::function::Truth;

const MAX_BYTES: u64 = 256 << 20;

#[derive(Debug, Clone, Default)]
pub(super) struct Cell {
    pub area: f64,
    pub is_flip_flop: bool,
    pub inputs: Vec<String>,
    /// Each output pin, with its function.
    pub outputs: Vec<(String, String)>,
    unusable: bool,
}

/// A library of standard cells.
#[derive(Debug, Clone)]
pub struct Library {
    pub name: String,
    /// The smallest two-input NAND cell, whose area is one gate equivalent.
    pub nand: String,
    /// The smallest buffer.
    pub(super) buffer: String,
    pub(super) cells: BTreeMap<String, Cell>,
    pub(super) text: String,
}

impl Library {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::parse(read_text(path, MAX_BYTES)?)
            .map_err(|cause| InputError::new(path.display(), cause))
    }

    /// The area of one gate equivalent, in the library's unit.
    pub fn gate_area(&self) -> f64 {
        self.cells[&self.nand].area
    }

    fn parse(text: String) -> Result<Self, String> {
        let (name, cells) = read_cells(&text)?;
        let smallest = |truth: Truth, inputs: usize, what: &str| {
            let matching = cells.iter().filter(|(_, cell)| {
                let computes = |function| Truth::parse(function, &cell.inputs) == Some(truth);
                matches!(&cell.outputs[..], [(_, function)] if computes(function))
                    && cell.inputs.len() == inputs
                    && cell.area > 0.0
                    && !cell.unusable
            });
            let found = matching.min_by(|a, b| a.1.area.total_cmp(&b.1.area));
            found.map(|(name, _)| name.clone()).ok_or(format!("has no {what} with an area"))
        };
        let nand = smallest(Truth::NAND, 2, "two-input NAND cell")?;
        let buffer = smallest(Truth::BUFFER, 1, "buffer cell")?;
        if !cells.values().any(|cell| cell.is_flip_flop) {
            return Err("has no flip-flop cell".into());
        }
        Ok(Self { name, nand, buffer, cells, text })
    }
}

/// Words, strings without their quotes, and punctuation.
fn tokens(mut rest: &str) -> impl Iterator<Item = &str> {
    let is_space = |next: char| next.is_whitespace() || next == '\\';
    let is_mark = |next: char| "(){}:;,\"".contains(next);
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(is_space);
        while let Some(end) = [("/*", "*/"), ("//", "\n")].iter().find(|it| rest.starts_with(it.0))
        {
            rest = rest.split_once(end.1)?.1.trim_start_matches(is_space);
        }
        let token;
        (token, rest) = match rest.chars().next()? {
            '"' => rest[1..].split_once('"')?,
            first if is_mark(first) => rest.split_at(1),
            _ => rest.split_at(rest.find(|it| is_space(it) || is_mark(it)).unwrap_or(rest.len())),
        };
        Some(token)
    })
}

fn read_cells(text: &str) -> Result<(String, BTreeMap<String, Cell>), String> {
    let mut tokens = tokens(text);
    let (mut library, mut cells, mut cell) = (None, BTreeMap::new(), Cell::default());
    // The open groups, and the latest `kind (name)`, which a brace would open.
    let (mut kinds, mut names, mut head) = (Vec::new(), Vec::new(), ("", ""));
    let mut previous = "";
    while let Some(token) = tokens.next() {
        match token {
            "(" => head = (previous, tokens.next().unwrap_or_default()),
            "{" => {
                cell.is_flip_flop |= kinds == ["library", "cell"] && head.0 == "ff";
                kinds.push(head.0);
                names.push(head.1);
            }
            "}" => {
                let name = names.pop().unwrap_or_default().to_string();
                match kinds[..] {
                    ["library"] => library = Some(name),
                    ["library", "cell"] => drop(cells.insert(name, std::mem::take(&mut cell))),
                    _ => {}
                }
                kinds.pop();
            }
            ":" => match (&kinds[..], previous, tokens.next().unwrap_or_default()) {
                (["library", "cell"], "area", area) => {
                    let number = area.parse().ok().filter(|it: &f64| it.is_finite() && *it >= 0.0);
                    cell.area = number.ok_or(format!("the area of {} is `{area}`", names[1]))?;
                }
                (["library", "cell"], "dont_use", "true") => cell.unusable = true,
                (["library", "cell", "pin"], "direction", "input") => {
                    cell.inputs.push(names[2].into());
                }
                (["library", "cell", "pin"], "function", function) => {
                    cell.outputs.push((names[2].into(), function.into()));
                }
                _ => {}
            },
            _ => {}
        }
        previous = token;
    }
    let cause = "is not a whole liberty file: expected `library (NAME) { ... }` as plain text";
    Ok((library.ok_or(cause)?, cells))
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    const SMALL: &str = r#"/* { */ library ("tiny") {
      cell (BIG_NAND) { area : 6; pin (A) { direction : input; } pin (B) { direction : input; }
        pin (Y) { direction : output; function : "!(A&B)"; } }
      cell (NOR) { area : 1; pin (A) { direction : input; } pin (B) { direction : input; }
        pin (Y) { function : "!(A|B)"; timing () { values ("1, 2", \
          "3, 4"); } } }
      cell (BANNED) { area : 2; dont_use : true; pin (A) { direction : input; }
        pin (B) { direction : input; } pin (Y) { function : "!(A&B)"; } }
      cell ("NAND") { area : 4.0  // no semicolon
        pin (Y) { function : "(!A) | (!B)"; } pin (A) { direction : "input"; }
        pin (B) { direction : input; } }
      cell (BUF) { area : 2; pin (A) { direction : input; } pin (Y) { function : "A"; } }
      cell (DFF) { area : 16; ff (IQ, IQN) { next_state : "D"; } pin (D) { direction : input; }
        pin (Q) { function : "IQ"; } }
    }"#;

    pub fn small() -> Library {
        Library::parse(SMALL.into()).unwrap()
    }

    #[test]
    fn finds_the_smallest_usable_nand() {
        let library = small();
        assert_eq!([&library.name, &library.nand, &library.buffer], ["tiny", "NAND", "BUF"]);
        assert_eq!(library.gate_area(), 4.0);
    }

    #[test]
    fn says_what_a_library_lacks() {
        let cases = [
            (SMALL.replace("ff (", "latch ("), "no flip-flop"),
            (SMALL.replace("\"A\"", "\"!A\""), "no buffer"),
            (SMALL.replace("4.0", "wide"), "the area of NAND is `wide`"),
            (SMALL[..SMALL.len() / 2].into(), "not a whole liberty file"),
            ("} } module m; endmodule".into(), "not a whole liberty file"),
        ];
        for (text, cause) in cases {
            assert!(Library::parse(text).unwrap_err().contains(cause), "{cause}");
        }
    }
}
