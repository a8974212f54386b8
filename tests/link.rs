//! 5G codes, CRCs, systematic encoding and channels, through every command that takes them.

mod common;

use common::Scratch;
use serde_json::Value;

const TWO_SEGMENTS: &str = "--nr pucch --a 361 --e 1089";

fn first(scratch: &Scratch, arguments: &str) -> Value {
    scratch.json(arguments)["results"][0].clone()
}

fn number(result: &Value, path: &str) -> f64 {
    result.pointer(path).and_then(Value::as_f64).unwrap_or_else(|| panic!("no {path}"))
}

/// The rates are those published with robmaunder/polar-3gpp-matlab, from 1000 errors each.
#[test]
fn the_broadcast_channel_has_its_published_error_rates() {
    let results = Scratch::new()
        .json("ber --nr pbch --esn0 -7,-6 --schedule sc --set llr=float --frames 30000");
    for (result, published) in results["results"].as_array().unwrap().iter().zip([0.0735, 0.0102]) {
        let error = published * (1.0 / 1000.0 + 1.0 / number(result, "/frame_errors")).sqrt();
        let ours = number(result, "/fer/value");
        assert!((ours - published).abs() < 3.0 * error, "{ours} for {published}");
        assert_eq!(result["crc_failures"], result["frame_errors"]);
        assert_eq!(result["undetected_errors"], 0);
    }
}

#[test]
fn two_segments_are_decoded_in_turn_and_count_as_one_frame() {
    let run = format!("run {TWO_SEGMENTS} --schedule sc --frames 70 --ebn0 -5");
    let result = first(&Scratch::new(), &run);
    // 2N + (N/P)·log2(N/4P) for each, with N = 512 and P = 64.
    let cycles = 2.0 * 1032.0;
    for path in ["/cycles/mean", "/cycles/upper_bound", "/interval_cycles"] {
        assert_eq!(number(&result, path), cycles, "{path}");
    }
    let frames_a_microsecond = number(&result, "/clock_mhz") / cycles;
    assert_eq!(number(&result, "/throughput_mbps/info"), 361.0 * frames_a_microsecond);
    assert_eq!(number(&result, "/throughput_mbps/coded"), 1024.0 * frames_a_microsecond);
    assert_eq!(number(&result, "/speedup/over_sc"), 1.0);
    assert_eq!((&result["frame_errors"], &result["crc_failures"]), (&70.into(), &140.into()));
}

#[test]
fn checks_lose_nothing_on_zeros_and_certain_llrs() {
    let scratch = Scratch::new();
    for link in [
        "--nr pdcch --a 40 --e 216",
        "--nr pucch --a 100 --e 144",
        "--nr pucch --a 15 --e 300 --channel rayleigh --modulation 64qam",
        "--n 256 --channel bec --probability 0.3",
        "--n 256 --channel bsc --probability 0.04",
    ] {
        let results = scratch.json(&format!(
            "run {link} --model semi-parallel-64 --set llr=float --frames 200 --threads 1"
        ));
        for result in results["results"].as_array().unwrap() {
            assert_eq!(result["mismatched_frames"], 0, "{link}: {}", result["schedule"]);
            assert!(number(result, "/fer/value") < 0.9, "{link}");
        }
    }
}

/// QPSK is two BPSKs, so here the link must count just as the decoder does by itself.
#[test]
fn qpsk_changes_no_count() {
    let scratch = Scratch::new();
    scratch.write(
        "crc.yaml",
        "name: crc\nleaves: [R0, R1]\nspeculation: {nodes: [0], verify: crc, polynomial: crc6}\n",
    );
    let run = "run --n 128 --ebn0 1 --frames 1000 --schedule spec-sc --schedule crc.yaml";
    let [direct, mut linked] =
        ["", "--modulation qpsk"].map(|it| scratch.json(&format!("{run} {it}")));
    assert!(number(&direct, "/results/1/false_accepts") > 0.0);
    for (index, result) in linked["results"].as_array_mut().unwrap().iter_mut().enumerate() {
        assert_eq!(result.as_object_mut().unwrap().remove("link").unwrap()["modulation"], "qpsk");
        result["esn0_db"] = direct["results"][index]["esn0_db"].clone();
        assert_eq!(*result, direct["results"][index]);
    }
    scratch.refuses(&format!("{run} --crc crc6"), &["`crc`", "CRCs of its own"]);
}

#[test]
fn systematic_encoding_lowers_the_bit_error_rate_alone() {
    let scratch = Scratch::new();
    let [plain, systematic] = ["", "--systematic"]
        .map(|flag| first(&scratch, &format!("ber --n 256 --ebn0 1.5 --frames 8000 {flag}")));
    let ratio = |path: &str| number(&systematic, path) / number(&plain, path);
    assert!((ratio("/fer/value") - 1.0).abs() < 0.1 && ratio("/ber/value") < 0.5);
}

#[test]
fn a_short_crc_lets_some_errors_through() {
    let result =
        first(&Scratch::new(), "ber --n 128 --k 64 --crc x^3+x+1 --ebn0 -10 --frames 4000");
    assert_eq!(result["payload_bits"], 61);
    // Every word is garbage, and one in 2^3 passes.
    assert!((number(&result, "/undetected_errors") - 500.0).abs() < 70.0);
    assert_eq!(number(&result, "/undetected_errors") + number(&result, "/crc_failures"), 4000.0);
}

#[test]
fn a_study_and_a_saved_result_give_the_frames_of_the_run() {
    let scratch = Scratch::new();
    let study = "codes:\n  - {nr: pdcch, a: 40, e: 108, rnti: 0x1234}\n  \
                 - {n: 64, crc: crc6, systematic: true, channel: bec, probability: 0.3}\n\
                 esn0: 6\nchannel: rayleigh\nframes: 200\nmodels: [semi-parallel-64]\n\
                 schedules: [syndrome]\n";
    scratch.write("study.yaml", study).run("sweep study.yaml --out out");
    scratch.run("merge out");
    let swept: Value = serde_json::from_str(&scratch.read("out/results.json")).unwrap();
    let flags = [
        "--nr pdcch --a 40 --e 108 --rnti 4660 --esn0 6 --channel rayleigh",
        "--n 64 --crc crc6 --systematic --channel bec --probability 0.3",
    ];
    for (index, flags) in flags.iter().enumerate() {
        let run = format!("{flags} --frames 200 --schedule syndrome");
        let result = first(&scratch, &format!("run {run}"));
        for key in ["link", "ebn0_db", "esn0_db", "probability", "bit_errors", "cycles"] {
            assert_eq!(swept["results"][index][key], result[key], "{key}");
        }
        scratch.run(&format!("run {run} --out saved.json"));
        scratch.run(&format!("report saved.json --out saved{index}"));
        scratch.run(&format!("report {run} --out fresh{index}"));
        let extra = |folder: &str| scratch.read(&format!("{folder}{index}/extra.csv"));
        assert!(extra("saved") == extra("fresh") && extra("saved").contains("link_channel"));
    }
    scratch.write("study.yaml", study.replace("rayleigh", "awgn"));
    scratch.refuses("sweep study.yaml --out out", &["channels"]);
    scratch.write("study.yaml", study.replace("108", "60"));
    scratch.refuses("sweep study.yaml --out other", &["line 2", "at least 64 bits"]);
}

#[test]
fn the_worst_case_is_the_largest_bound_of_any_pair() {
    let scratch = Scratch::new();
    let worst = scratch.json("worst-case --nr pucch --a 11,30:20:70 --e 64,200 --schedule spec-sc");
    let bounds = [(30, 64), (50, 64), (30, 200), (50, 200), (70, 200)].map(|(a, e)| {
        let run = format!("run --nr pucch --a {a} --e {e} --schedule spec-sc --frames 1");
        first(&scratch, &run)["cycles"]["upper_bound"].as_u64().unwrap()
    });
    assert_eq!(worst["pairs"], bounds.len());
    assert_eq!(worst["results"][0]["cycles"].as_u64(), bounds.into_iter().max());
    let longest = first(&scratch, "worst-case --nr pucch --a 359,360 --e 2048 --schedule sc");
    assert_eq!((&longest["cycles"], &longest["a"]), (&(2 * 2080).into(), &360.into()));
    scratch.refuses("worst-case --nr pdcch --a 141:150", &["--a", "1 to 140"]);
    scratch.refuses("worst-case --nr pucch", &["needs --e"]);
}

#[test]
fn what_encode_sends_decode_gives_back() {
    let scratch = Scratch::new();
    for (link, payload_bits, can_fail) in [
        (TWO_SEGMENTS, 361, true),
        ("--nr pucch --a 13 --e 27", 13, true),
        ("--nr pdcch --a 5 --e 108 --rnti 0xbeef", 5, true),
        ("--nr pbch", 32, true),
        ("--n 128 --k 80 --crc crc16", 64, true),
        ("--n 128 --k 80 --crc crc16 --systematic", 64, true),
        ("--n 128 --k 80 --systematic", 80, false),
    ] {
        let payload: String = "1101000".chars().cycle().take(payload_bits).chain(['\n']).collect();
        let sent = scratch
            .write("payload.txt", &payload)
            .run(&format!("encode {link} --bits payload.txt"));
        // The first bit is received wrongly, though weakly. The second frame is noise alone.
        let llr = |(at, bit)| (if bit == '0' { 4 } else { -4 }) / (if at == 0 { -4 } else { 1 });
        let clean: Vec<i32> = sent.trim().chars().enumerate().map(llr).collect();
        let noise: Vec<i32> = (0..clean.len() as i32).map(|at| at * at % 101 % 7 - 3).collect();
        scratch.write("frames.txt", format!("{clean:?}\n{noise:?}\n").replace(['[', ']'], ""));
        let decoded = scratch.run(&format!("decode {link} --llr frames.txt"));
        assert!(decoded.starts_with(&payload), "{link}: {decoded}");
        assert_eq!(decoded.ends_with("fail\n"), can_fail, "{link}: {decoded}");
        assert_eq!(first(&scratch, &format!("run {link} --llr frames.txt"))["frames"], 2);
    }
}

#[test]
fn the_other_commands_take_a_link() {
    let scratch = Scratch::new();
    let (_, notes) = scratch.expect(0, "rtl --nr pdcch --a 40 --e 108 --frames 1 --out decoder");
    assert!(notes.contains("(128, 64) mother code") && notes.contains("Rate recovery"), "{notes}");
    assert!(scratch.run(&format!("trace {TWO_SEGMENTS} --frame 0")).contains("first of two"));
    assert_eq!(scratch.run("code --nr pbch").matches('1').count(), 56);
    let tune = "tune --nr pdcch --a 40 --e 108 --esn0 4 --frames 64 --out tuned.yaml";
    let tuned = scratch.json(&format!("{tune} --method threshold"));
    let run =
        first(&scratch, "run --nr pdcch --a 40 --e 108 --esn0 4 --frames 64 --schedule tuned.yaml");
    assert_eq!(number(&tuned, "/held_out/1/tuned/mean"), number(&run, "/cycles/mean"));
}

#[test]
fn flags_that_do_not_go_together_are_refused() {
    let scratch = Scratch::new();
    for (flags, phrase) in [
        ("--n 864", "--nr pbch, which repeats N = 512"),
        ("--a 32 --e 108", "give --nr"),
        ("--nr pucch --a 32", "needs --a"),
        ("--nr pbch --n 512", "builds its own code"),
        ("--nr pbch --crc crc6", "set by the standard"),
        ("--nr pbch --systematic", "--systematic"),
        ("--nr pbch --rnti 1", "pdcch only"),
        ("--nr pdcch --a 40 --e 108 --rnti 65536", "0 to 65535"),
        ("--n 32 --k 11 --crc crc11", "no payload"),
        ("--channel bsc --modulation qpsk", "carry bits"),
        ("--channel bsc --probability 0.5", "less than 0.5"),
        ("--probability 0.1", "bsc and bec"),
        ("--ebn0 1 --esn0 1", "cannot be used with"),
    ] {
        scratch.refuses(&format!("ber {flags}"), &[phrase]);
    }
}
