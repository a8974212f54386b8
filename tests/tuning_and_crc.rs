//! Tuned schedules and segmented CRCs, from the outside.

mod common;

use common::{Scratch, csv_rows};

const LEAVES: &str = "leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]";

fn crc(nodes: &str, polynomial: &str) -> String {
    format!(
        "{LEAVES}\nspeculation: {{nodes: {nodes}, verify: crc, polynomial: {polynomial}, late: wait}}"
    )
}

#[test]
fn a_tuned_file_runs_as_reported_and_only_on_its_code() {
    let scratch = Scratch::new();
    let tune = |threads: u32| {
        scratch.json(&format!(
            "tune --n 128 --set speculative.units=1 --threads {threads} --out t.yaml"
        ))
    };
    let tuned = tune(1);
    assert_eq!(tuned, tune(2));
    let run = scratch.json("run --n 128 --set speculative.units=1 --schedule t.yaml");
    assert_eq!(run["results"][0]["cycles"]["mean"], tuned["held_out"][1]["tuned"]["mean"]);
    scratch.refuses("run --n 128 --k 65 --schedule t.yaml", &["t.yaml", "made for the code"]);
}

#[test]
fn tuning_takes_the_users_own_frames() {
    let scratch = Scratch::new();
    let rows = |count: usize| "3,2,3,4,3,2,1,4,3,2,3,4,3,2,1,4\n".repeat(count);
    let tuned =
        scratch.write("llr.csv", rows(200)).json("tune --n 16 --k 5 --llr llr.csv --out t.yaml");
    // Every frame is a clean codeword, so the root's syndrome check finishes it.
    assert_eq!(tuned["held_out"][0]["tuned"]["mean"], 1.0);
    scratch
        .write("llr.csv", rows(100))
        .refuses("tune --n 16 --k 5 --llr llr.csv --out t.yaml", &["more than 128 frames"]);
}

#[test]
fn a_crc_lets_wrong_words_through_at_its_nominal_rate() {
    let scratch = Scratch::new();
    // At this Eb/N0 the root's right branch almost never decodes from half the LLRs.
    let code = "--n 1024 --k 512 --ebn0 3 --frames 6400 --model float-unlimited";
    let output = scratch
        .write("crc.yaml", crc("[0]", "CRC6"))
        .json(&format!("run {code} --schedule crc.yaml --schedule fast-ssc"));
    let [lossy, lossless] = &output["results"].as_array().unwrap()[..] else { panic!() };
    let count = |result: &serde_json::Value, key: &str| result[key].as_f64().unwrap();
    let false_accepts = count(lossy, "false_accepts");
    let wrong_candidates = 6400.0 - (lossy["checks"][0]["taken"].as_f64().unwrap() - false_accepts);
    assert!(
        (false_accepts - wrong_candidates / 64.0).abs() < 4.0 * (wrong_candidates / 64.0).sqrt(),
        "{false_accepts} of {wrong_candidates}"
    );
    assert!(
        count(lossy, "frame_errors") >= false_accepts
            && count(lossless, "frame_errors") < false_accepts / 2.0
    );
    assert_eq!((&lossy["lossless"], count(lossy, "payload_bits")), (&false.into(), 506.0));
    let rate = count(&lossy["throughput_mbps"], "info") / count(&lossy["throughput_mbps"], "coded");
    assert!((rate - 506.0 / 1024.0).abs() < 1e-12);

    let errors_only = scratch.json(&format!("ber {code} --schedule crc.yaml"));
    assert_eq!(errors_only["results"][0]["bit_errors"], lossy["bit_errors"]);
    assert!(scratch.run("run --n 1024 --schedule crc.yaml --frames 64").contains("is lossy"));
}

#[test]
fn a_false_accept_changes_the_word_only_if_a_unit_runs_the_job() {
    let scratch = Scratch::new();
    // The second half alone says all zeros, which passes any CRC. With the first half, the right
    // child is all ones.
    scratch.write("mask.txt", "0000000011111111").write("crc.yaml", crc("[0]", "CRC6"));
    scratch.write("llr.csv", format!("{}{}1\n", "-5,".repeat(8), "1,".repeat(7)));
    let word = |units: u32| {
        let files = "--code mask.txt --code-format info-mask --llr llr.csv --schedule crc.yaml --per-frame out.csv";
        let output = scratch.json(&format!("run {files} --set speculative.units={units}"));
        (
            csv_rows(&scratch.read("out.csv"))[0]["codeword"].clone(),
            output["results"][0]["mismatched_frames"].as_u64().unwrap(),
        )
    };
    assert_eq!(word(1), ("0".repeat(16), 1));
    assert_eq!(word(0), ("1".repeat(16), 0));
}

#[test]
fn a_candidate_that_is_the_word_sent_is_no_false_accept() {
    let scratch = Scratch::new();
    // The left child is as unreliable as can be, so `g` sometimes misleads the decoder. The right
    // child has one payload bit under its CRC, and is decoded well from its own half.
    let mask = format!("{}{}{}", "1".repeat(512), "0".repeat(495), "1".repeat(17));
    scratch.write("mask.txt", mask).write("crc.yaml", crc("[0]", "CRC16"));
    let files = "--code mask.txt --code-format info-mask --schedule crc.yaml";
    let output = scratch.json(&format!("run {files} --set llr=float --ebn0=-4 --frames 4096"));
    let result = &output["results"][0];
    assert!(result["mismatched_frames"].as_u64().unwrap() > 10, "{}", result["mismatched_frames"]);
    assert_eq!(result["false_accepts"], 0);
}
