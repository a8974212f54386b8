//! Attempts through the command: error rates, codes, `decode`, the user's own counts, and refusals.

use serde_json::Value;

use crate::common::{Scratch, csv_rows};

const CODE: &str = "--n 64 --k 38 --crc crc6";
const FLIPS: &str = "--schedule sc --set 'attempts={kind: flip, count: 4}'";

fn first_result(scratch: &Scratch, arguments: &str) -> Value {
    scratch.json(arguments)["results"][0].clone()
}

/// Both are counts of errors and of frames.
fn assert_agree(result: &Value, (errors, frames): (f64, f64)) {
    let [own_errors, own_frames] =
        ["frame_errors", "frames"].map(|field| result[field].as_f64().unwrap());
    let rate = (errors + own_errors) / (frames + own_frames);
    let spread = (rate * (1.0 - rate) * (1.0 / frames + 1.0 / own_frames)).sqrt();
    assert!(
        (errors / frames - own_errors / own_frames).abs() < 3.0 * spread,
        "{own_errors} in {own_frames}"
    );
}

#[test]
fn flips_agree_with_aff3cts_curves() {
    // aff3ct/error_rate_references, Polar_N1024_K869_SCF_{8,32}_NO_SYS_NAIVE at 4 dB. Its σ is 0.444.
    let scratch = Scratch::new();
    scratch.run("code --n 1024 --k 877 --design-ebn0 4.715 --tal-vardy --out tv.pc");
    for (flips, published) in [(8, (503.0, 14812.0)), (32, (500.0, 28871.0))] {
        let ber = format!(
            "ber --code tv.pc --k 877 --crc 0x193 --ebn0 4 --frames 15000 --schedule sc --set llr=float \
             --set 'attempts={{kind: flip, count: {flips}}}'"
        );
        assert_agree(&first_result(&scratch, &ber), published);
    }
}

#[test]
fn an_ensemble_agrees_with_its_published_curve() {
    // MGeiselhart/Polar_AED, AED_Example.ipynb: 250 errors at 0.03413.
    let ber = "ber --n 128 --construction minimal:27 --ebn0 2 --frames 10000 --schedule sc --set llr=float \
               --set 'attempts={kind: ensemble, count: 8}'";
    let result = first_result(&Scratch::new(), ber);
    assert_eq!((&result["payload_bits"], &result["attempts"]["mean"]), (&60.into(), &8.0.into()));
    assert_agree(&result, (250.0, 250.0 / 0.03413));
}

#[test]
fn perturbation_corrects_errors_and_its_seed_chooses_which() {
    let errors = |keys: &str| {
        let ber =
            format!("ber --n 256 --crc crc16 --ebn0 3 --frames 4000 --schedule fast-ssc {keys}");
        first_result(&Scratch::new(), &ber)["bit_errors"].as_u64().unwrap()
    };
    let [first, second] = [1, 2].map(|seed| {
        errors(&format!("--set 'attempts={{kind: perturb, count: 16, seed: {seed}}}'"))
    });
    assert!(first != second && 2 * first.max(second) < errors(""));
    assert_eq!(errors("--set 'attempts={kind: perturb, count: 4, noise: 0.001}'"), errors(""));
}

#[test]
fn reed_muller_codes_and_minimal_sets_are_built() {
    let scratch = Scratch::new();
    let mask =
        |code: &str| scratch.run(&format!("code {code}")).split_whitespace().collect::<String>();
    assert_eq!(mask("--n 16 --k 5 --construction rm"), "0000000100010111");
    // Above 0110 are 0111, 1010, and all that are above those. 1001 is not.
    assert_eq!(mask("--n 16 --construction minimal:6"), "0000001100111111");
    assert_eq!(mask("--n 16 --construction minimal:6,9"), "0000001101111111");
    assert_eq!(mask("--n 128 --construction minimal:15"), mask("--n 128 --construction rm"));
    scratch.refuses("code --n 16 --construction rm", &["--k", "1, 5, 11, 15, 16"]);
    scratch.refuses("code --n 16 --k 9 --construction minimal:6", &["--k", "K = 8"]);
    scratch.refuses("code --n 16 --construction minimal:16", &["16 is beyond"]);
    scratch.refuses("code --n 16 --construction minimal", &["minimal:27"]);
}

#[test]
fn a_sweep_over_attempts_gives_what_run_gives() {
    let scratch = Scratch::new();
    let study = "codes: {n: 64, k: 42, construction: rm, crc: crc6}\nframes: 500\nmodels: semi-parallel-16\n\
                 schedules: [fast-ssc, again.yaml]\nvary: {attempts.kind: [flip, perturb, ensemble], attempts.count: [2, 4]}\n";
    scratch.write("again.yaml", "leaves: [R0, R1, REP, SPC]\nattempts: {kind: flip, count: 1}");
    scratch.write("study.yaml", study).run("sweep study.yaml --out swept");
    let rows = csv_rows(&scratch.read("swept/results.csv"));
    let again: Vec<_> = rows.iter().filter(|row| row["schedule"] == "again").collect();
    assert_eq!(again.len(), 6);
    for row in again {
        let run = format!(
            "run --n 64 --k 42 --construction rm --crc crc6 --frames 500 --model semi-parallel-16 --schedule again.yaml \
             --set attempts.kind={} --set attempts.count={} --check --format csv",
            row["attempts.kind"], row["attempts.count"]
        );
        let ran = csv_rows(&scratch.run(&run)).remove(0);
        for column in ["frame_errors", "cycles_mean", "attempts_mean", "area_gates_total"] {
            assert_eq!(row[column], ran[column], "{run}: {column}");
        }
    }
}

#[test]
fn decode_gives_decision_llrs_and_takes_flips() {
    // As worked in the tests of specsc-attempts: u = 0 1 1 0, or with u1 flipped all zeros.
    let scratch = Scratch::new();
    scratch
        .write("code.txt", "0111")
        .write("llr.csv", "3,-2,1,5\n3,-2,1,5\n")
        .write("mask.txt", "0000\n0100\n");
    let decode = "decode --code code.txt --code-format info-mask --llr llr.csv --schedule sc";
    let bits = |flags: &str| {
        scratch.run(&format!("{decode} {flags}")).split_whitespace().collect::<String>()
    };
    assert_eq!(bits("--flips mask.txt --decision-llrs out.csv"), "110000");
    assert_eq!(scratch.read("out.csv"), "inf,-1,-2,9\ninf,-1,3,7\n");
    assert_eq!(bits("--flips 1,3"), "001001");
    scratch.refuses(&format!("{decode} --flips 0"), &["--flips", "frozen"]);
    scratch.refuses(&format!("{decode} --flips 4"), &["beyond the last, 3"]);
    scratch.refuses(&format!("{decode} --flips 1 --list 2"), &["one pass"]);
    scratch.refuses(&format!("{decode} --decision-llrs llr.csv"), &["llr.csv"]);
    scratch.write("mask.txt", "0100\n").refuses(
        &format!("{decode} --flips mask.txt --decision-llrs new.csv"),
        &["mask.txt", "1 rows"],
    );
    assert!(!scratch.path("new.csv").exists());
}

#[test]
fn a_users_counts_are_priced_however_they_were_saved() {
    let scratch = Scratch::new();
    let run = "run --n 64 --schedule sc --set main.pes=32 --attempt-counts counts.csv";
    for text in [
        "1\n3\n2\n",
        "\u{feff}1, 3, 2,\r\n",
        "[1 3 2]",
        "# mine\nframe;attempts\n0;1\n1;3.0\n2;2\n\n",
        "\"n\"\n1.0e+00\n3\n2",
    ] {
        let result = first_result(scratch.write("counts.csv", text), run);
        assert_eq!(
            result["cycles"]["histogram"],
            serde_json::json!([[127, 1], [254, 1], [381, 1]]),
            "{text}"
        );
        assert!(result["attempts"]["mean"] == 2.0 && result["fer"].is_null());
    }
    let faults = [
        ("1\n0\n", "counts.csv, line 2"),
        ("0,1\n1,3\n", "from 1"),
        ("1,1\n2,3\n", "several rows"),
        ("a,b\n1,1", "`attempts`"),
        ("", "no counts"),
    ];
    for (text, phrase) in faults {
        scratch.write("counts.csv", text).refuses(run, &[phrase]);
    }
    scratch.write("counts.csv", "6\n").refuses(
        &format!("run {CODE} {FLIPS} --attempt-counts counts.csv"),
        &["attempts.count", "5 attempts"],
    );
    scratch.write("llr.csv", "1,2,3,4\n1,2,3,4\n").refuses(
        "run --n 4 --llr llr.csv --attempt-counts counts.csv",
        &["1 counts, for 2 frames"],
    );
}

#[test]
fn a_trace_shows_attempts_beside_the_main_unit() {
    let ahead = format!(
        "{CODE} --schedule fast-ssc --set 'attempts={{kind: perturb, count: 4, ahead: units}}'"
    );
    let scratch = Scratch::new();
    let slowest = &first_result(&scratch, &format!("run {ahead}"))["cycles"]["max"];
    let trace = scratch.run(&format!("trace {ahead} --frame slowest"));
    assert!(trace.contains(&format!("{slowest} cycles")) && trace.contains("spec 3"), "{trace}");
}

#[test]
fn what_attempts_cannot_do_is_refused_by_name() {
    let ensemble = "--schedule sc --set 'attempts={kind: ensemble, count: 8}'";
    let refusals = [
        (format!("ber --n 64 {FLIPS}"), "needs a CRC"),
        (format!("ber --n 64 --k 63 {ensemble}"), "no useful automorphism"),
        (format!("ber --n 8 --construction rm {ensemble}"), "only 7 automorphisms"),
        (format!("run {CODE} {FLIPS} --list 2"), "does not go with `list`"),
        (format!("run {CODE} {FLIPS} --set attempts.count=0"), "attempts.count"),
        (format!("run {CODE} {FLIPS} --model unrolled"), "fixed latency"),
        (format!("run {CODE} {FLIPS} --set attempts.ahead=slots"), "frames_in_flight"),
        (format!("run {CODE} {FLIPS} --set attempts.ahead=cores"), "cores"),
        (
            format!("run {CODE} {FLIPS} --set attempts.ahead=units --set speculative.units=0"),
            "has none",
        ),
        (
            format!(
                "run {CODE} --schedule spec-sc --set 'attempts={{kind: flip, count: 4, ahead: units}}'"
            ),
            "either attempts or",
        ),
        (
            format!("rtl --n 32 --construction rm {ensemble} --out verilog"),
            "no circuit for further attempts",
        ),
        (format!("tune --n 32 --construction rm {ensemble} --out tuned.yaml"), "cannot be tuned"),
    ];
    for (arguments, phrase) in refusals {
        Scratch::new().refuses(&arguments, &[phrase]);
    }
}
