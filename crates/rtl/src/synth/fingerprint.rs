//! A hash of what a design's Verilog builds, so that a measurement knows when it is out of date.
//!
//! Comments, white space, assertions' messages and the names of modules, ports and signals do not
//! count: each name stands as the place at which its module first uses it.

use std::collections::HashMap;

use crate::Design;

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "always", "assign", "automatic", "begin", "case", "casez", "default", "else", "end", "endcase",
    "endfunction", "endgenerate", "endmodule", "for", "function", "generate", "genvar", "if", "initial",
    "input", "integer", "localparam", "module", "negedge", "or", "output", "parameter", "posedge", "reg",
    "signed", "wire", "while",
];

/// It is the same on any machine.
pub fn fingerprint(design: &Design) -> String {
    let sources = design.files.iter().filter(|file| file.name.ends_with(".v"));
    let modules: Vec<Module<'_>> = sources.map(|file| Module::read(&file.text)).collect();
    let index_of = |name: &str| modules.iter().position(|module| module.name == name);
    let mut text = String::new();
    for module in &modules {
        // The module that the connections in hand are to.
        let mut instantiated = module;
        for (at, &token) in module.tokens.iter().enumerate() {
            let owner = if is_connection(&module.tokens, at) { instantiated } else { module };
            match (index_of(token), owner.places.get(token)) {
                (Some(index), _) => {
                    instantiated = &modules[index];
                    text += &format!("#module{index};");
                }
                (None, Some(place)) => text += &format!("#{place};"),
                (None, None) => text += token,
            }
        }
    }
    stable_hash(text.bytes())
}

/// Whether a stored fingerprint is of this design. Earlier versions hashed the names too.
pub fn is_fingerprint_of(stored: &str, design: &Design) -> bool {
    let lines = design.files.iter().flat_map(|file| file.text.lines());
    let with_names =
        lines.flat_map(|line| line.split_once("//").map_or(line, |(code, _)| code).bytes());
    stored == fingerprint(design) || stored == stable_hash(with_names)
}

/// FNV-1a of all but white space.
pub(super) fn stable_hash(text: impl Iterator<Item = u8>) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    let hash = text.filter(|byte| !byte.is_ascii_whitespace()).fold(0xcbf2_9ce4_8422_2325, step);
    format!("{hash:016x}")
}

struct Module<'a> {
    name: &'a str,
    tokens: Vec<&'a str>,
    /// Its own names, numbered as they first appear.
    places: HashMap<&'a str, usize>,
}

impl<'a> Module<'a> {
    fn read(text: &'a str) -> Self {
        let tokens = tokens(text);
        let name = tokens
            .iter()
            .skip_while(|&&token| token != "module")
            .nth(1)
            .copied()
            .unwrap_or_default();
        let mut places = HashMap::new();
        for (at, &token) in tokens.iter().enumerate() {
            let is_name = token.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
                && !KEYWORDS.contains(&token);
            if is_name && !is_connection(&tokens, at) {
                let next = places.len();
                places.entry(token).or_insert(next);
            }
        }
        Self { name, tokens, places }
    }
}

/// Whether a token is the `name` of `.name(`, which is another module's port or parameter.
fn is_connection(tokens: &[&str], at: usize) -> bool {
    at > 0 && tokens[at - 1] == "." && tokens.get(at + 1) == Some(&"(")
}

/// An attribute is one token, and a comment or a message none.
fn tokens(text: &str) -> Vec<&str> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || "_$'`".contains(c);
    while let Some(first) = rest.chars().next() {
        let through = |opening: usize, end: &str| {
            rest[opening..].find(end).map_or(rest.len(), |at| opening + at + end.len())
        };
        let (length, counts) = match first {
            '/' if rest.starts_with("//") => (through(2, "\n"), false),
            '/' if rest.starts_with("/*") => (through(2, "*/"), false),
            '(' if rest.starts_with("(* ") => (through(2, "*)"), true),
            '"' => (through(1, "\""), false),
            _ if is_in_word(first) => (rest.find(|c| !is_in_word(c)).unwrap_or(rest.len()), true),
            _ => (first.len_utf8(), true),
        };
        tokens.extend(counts.then_some(&rest[..length]));
        rest = rest[length..].trim_start();
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::SourceFile;

    const TOP: &str = "module top (input wire a, input wire b, output wire y);
        gate #(.WIDTH(1)) first (.a(a), .b(b), .y(y));\nendmodule";
    const GATE: &str =
        "module gate #(parameter WIDTH = 1) (input wire a, input wire b, output wire y);
        assign y = a & ~b;  // b inhibits\nendmodule";

    fn hash(top: &str, gate: &str) -> String {
        let files = [top, gate].map(|text| SourceFile { name: "any.v".into(), text: text.into() });
        fingerprint(&Design { top: "top", files: files.into(), bench: Vec::new() })
    }

    #[test]
    fn comments_and_names_do_not_count() {
        let same = hash(TOP, GATE);
        assert_eq!(
            hash(&format!("/* two\nlines */ {TOP}"), &GATE.replace("inhibits", "vetoes")),
            same
        );
        assert_eq!(hash(&TOP.replace("gate", "cell"), &GATE.replace("gate", "cell")), same);
        // The gate's `b` is renamed, and the top's is not.
        let renamed = GATE.replace("wire b", "wire veto").replace("~b", "~veto");
        assert_eq!(hash(&TOP.replace(".b(", ".veto("), &renamed), same);
    }

    #[test]
    fn logic_and_connections_do() {
        let same = hash(TOP, GATE);
        assert_ne!(hash(TOP, &GATE.replace("a & ~b", "b & ~a")), same);
        assert_ne!(hash(TOP, &GATE.replace('&', "|")), same);
        assert_ne!(hash(&TOP.replace("WIDTH(1)", "WIDTH(2)"), GATE), same);
        assert_ne!(hash(&TOP.replace(".a(a), .b(b)", ".b(a), .a(b)"), GATE), same);
    }
}
