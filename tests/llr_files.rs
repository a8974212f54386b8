//! `specsc run --llr`, from the file to the decoded words.

mod common;

use std::io::Write;
use std::process::Stdio;

use common::{Scratch, csv_rows};

const RUN: &str = "run --n 8 --k 4 --model semi-parallel-16 --per-frame out.csv";

/// Two words of the (8, 4) code, and LLRs for them with one weak error each.
const WORDS: [&str; 2] = ["01010101", "11110000"];
const FRAMES: &str = "4,-4,4,-4,-0.5,-4,4,-4\n-3,-3,1,-3,3,3,3,3\n";

fn words(scratch: &Scratch) -> Vec<String> {
    csv_rows(&scratch.read("out.csv")).into_iter().map(|row| row["codeword"].clone()).collect()
}

fn decode(contents: impl AsRef<[u8]>, flags: &str) -> Vec<String> {
    let scratch = Scratch::new();
    scratch.write("llr", contents).run(&format!("{RUN} --llr llr {flags}"));
    words(&scratch)
}

#[test]
fn text_and_raw_floats_decode_alike_in_either_sign() {
    let values = FRAMES.split_terminator([',', '\n']).map(|cell| cell.parse::<f32>().unwrap());
    let raw: Vec<u8> = values.clone().flat_map(f32::to_le_bytes).collect();
    let negated: Vec<u8> = values.flat_map(|llr| (-llr).to_le_bytes()).collect();
    let european = format!("\u{feff}Messung 3\r\n{}", FRAMES.replace(',', ";").replace('.', ","));
    assert_eq!(decode(FRAMES, "--schedule sc"), WORDS);
    assert_eq!(decode(european, "--schedule sc"), WORDS);
    assert_eq!(decode(raw, "--schedule sc"), WORDS);
    assert_eq!(decode(negated, "--schedule sc --llr-format F32 --negate-llr"), WORDS);
}

#[test]
fn noiseless_and_erased_bits_decode_under_every_default_schedule() {
    for flags in ["", "--set llr=float"] {
        let words = decode("inf,-inf,inf,-inf,inf,-inf,inf,-inf\n0,-inf,9,-9,0,-9,inf,0\n", flags);
        assert!(words.len() >= 16 && words.iter().all(|word| word == WORDS[0]), "{words:?}");
    }
}

#[test]
fn infinities_that_contradict_each_other_still_give_a_codeword() {
    let frame = |signs: u32| {
        let llrs = (0..8).map(|bit| if signs >> bit & 1 == 1 { "-inf" } else { "inf" });
        llrs.collect::<Vec<_>>().join(",") + "\n"
    };
    let scratch = Scratch::new();
    scratch.write("llr", (0..256).map(frame).collect::<String>());
    let result = scratch.json(&format!("{RUN} --llr llr --set llr=float"));
    for result in result["results"].as_array().unwrap() {
        assert!(result["frames"] == 256 && result["mismatched_frames"] == 0, "{result}");
    }
    for word in words(&scratch) {
        let mut bits: Vec<bool> = word.chars().map(|digit| digit == '1').collect();
        specsc_code::polar_transform(&mut bits);
        assert!([0, 1, 2, 4].iter().all(|&frozen| !bits[frozen]), "{word}");
    }
}

#[test]
fn a_hundred_thousand_rows_on_standard_input_give_as_many() {
    let scratch = Scratch::new();
    let mut command = scratch.command(&format!("{RUN} --llr - --schedule fast-ssc"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(FRAMES.repeat(50_000).as_bytes()).unwrap();
    assert!(child.wait().unwrap().success());
    assert!(words(&scratch) == WORDS.repeat(50_000));
}

#[test]
fn a_skipped_heading_is_reported() {
    let scratch = Scratch::new();
    scratch.write("llr", format!("0,1,2,3,4,5,6,7\n{FRAMES}"));
    let told = scratch.expect(0, &format!("{RUN} --llr llr --schedule sc")).1;
    assert!(told.contains("note: llr: line 1 is skipped as a heading"), "{told}");
    assert_eq!(words(&scratch), WORDS);
}

#[test]
fn a_late_fault_is_located_and_leaves_earlier_output_whole() {
    let scratch = Scratch::new();
    scratch.write("out.csv", "earlier");
    for (last, cause) in [("1,2,3", "has 3 values"), ("1,2,3,nan,5,6,7,8", "`nan`")] {
        scratch.write("llr", FRAMES.repeat(5000) + last);
        scratch.refuses(&format!("{RUN} --llr llr --schedule sc"), &["llr, line 10001", cause]);
        assert_eq!(scratch.read("out.csv"), "earlier");
    }
    scratch.write("llr", "").refuses(&format!("{RUN} --llr llr"), &["llr: has no frame"]);
}
