//! Test vectors and ROMs as hardware people keep them, bits in and out, and outputs that lose nothing.

#[path = "../common/mod.rs"]
mod common;

mod bits;
mod captures;
mod edits;
mod llrs;
mod misreads;
mod outputs;
mod roms;
mod slips;
#[cfg(unix)]
mod slurm;
mod workspaces;

use common::{Scratch, repository};

const MASK: &str = "00000000000101110001011111111111";
const PAYLOADS: &str = "1110111111011000\n0011100000111100\n1101100000001011\n";
const CODEWORDS: &str = "\
11000111101011100101000100111000
10110001010000011110010000010100
11101110000111100010110111011101
";

/// A folder with `mask.txt` and the files of `tests/inputs`.
fn inputs() -> Scratch {
    let scratch = Scratch::new();
    for file in repository().join("tests/inputs").read_dir().unwrap().map(Result::unwrap) {
        std::fs::copy(file.path(), scratch.path("").join(file.file_name())).unwrap();
    }
    scratch.write("mask.txt", MASK);
    scratch
}

fn joined<T: ToString>(items: impl IntoIterator<Item = T>, gap: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(gap)
}

fn llrs_of(words: &str) -> String {
    let row = |word: &str| joined(word.chars().map(|it| if it == '1' { -3 } else { 3 }), ",");
    joined(words.lines().map(row), "\n")
}

#[track_caller]
fn assert_says(text: &str, phrase: &str) {
    assert!(text.contains(phrase), "no `{phrase}` in: {text}");
}
