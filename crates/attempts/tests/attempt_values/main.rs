//! The plain decoder against worked cases and definitions, and the vector one against it.

mod automorphisms;
mod decisions;
mod kinds;
mod vector;

use specsc_arch::{Described, Model, Precision, Schedule};
use specsc_code::{Code, CodeSpec, polar_transform};
use specsc_compiler::{Graph, compile_algorithm};
use specsc_files::yaml::Document;

const EIGHT_LEAVES: &str = "leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]";
const MODERN_LEAVES: &str = "leaves: [R0, R1, REP, SPC, G-REP, G-PC, SR]";
const SIX_BITS: &str = "llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}";

fn precision(keys: &str) -> Precision {
    let text = format!("main: {{pes: 4}}\n{keys}");
    Described::<Model>::parse(Document::new("model", &text)).unwrap().hardware().precision()
}

fn graph(code: &Code, keys: &str) -> Graph {
    let schedule = Described::<Schedule>::parse(Document::new("schedule", keys)).unwrap();
    compile_algorithm(code, schedule.algorithm()).unwrap()
}

fn bits(digits: &str) -> Vec<bool> {
    digits.chars().map(|digit| digit == '1').collect()
}

fn good_code(n: usize, k: usize) -> Code {
    CodeSpec { n: Some(n), k: Some(k), ..CodeSpec::default() }.load().unwrap().code
}

/// The rows of at least this weight.
fn reed_muller(n: usize, ones: u32) -> Code {
    Code::from_mask((0..n).map(|row| row.count_ones() >= ones).collect()).unwrap()
}

fn is_codeword(code: &Code, word: &[bool]) -> bool {
    let mut message = word.to_vec();
    polar_transform(&mut message);
    message.iter().zip(code.mask()).all(|(&bit, &is_info)| is_info || !bit)
}
