//! `specsc report`: what it says, what it reads, and what it leaves alone.

mod common;

use std::collections::BTreeMap;

use common::{Scratch, csv_rows};
use serde_json::{Value, json};

const SMALL: &str = "--n 64 --frames 64";

fn files(scratch: &Scratch, folder: &str) -> BTreeMap<String, String> {
    let paths = std::fs::read_dir(scratch.path(folder)).unwrap().map(|it| it.unwrap().path());
    let file = |path: std::path::PathBuf| {
        (
            path.file_name().unwrap().to_str().unwrap().into(),
            std::fs::read_to_string(&path).unwrap(),
        )
    };
    paths.filter(|path| path.is_file()).map(file).collect()
}

#[track_caller]
fn assert_says(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "no `{phrase}` in:\n{text}");
    }
}

/// Makes a report, checks what holds for every one, and returns its Markdown.
#[track_caller]
fn report(scratch: &Scratch, flags: &str) -> String {
    let _ = std::fs::remove_dir_all(scratch.path("out"));
    scratch.run(&format!("report {flags} --out out"));
    let files = files(scratch, "out");
    for (name, contents) in &files {
        let mut words = contents.split(|it: char| !it.is_ascii_alphabetic());
        assert_eq!(words.find(|it| ["NaN", "inf", "infx"].contains(it)), None, "{flags}: {name}");
        if name.ends_with(".svg") {
            roxmltree::Document::parse(contents).unwrap();
            assert!(files["README.md"].contains(&format!("]({name})")), "{flags}: {name}");
            let title = contents.lines().nth(1).unwrap();
            assert!(files["index.html"].contains(title), "{flags}: {name}");
        }
    }
    files["README.md"].clone()
}

/// The code 00010111 on one PE. Plain SC takes 24 cycles and Fast-SSC 12. The candidate is ready
/// at cycle 11, so spec-sc takes 13 cycles on the first frame, and 15 on the second, which rejects
/// it. The syndrome exit accepts both in 4.
#[test]
fn the_answer_is_the_hand_worked_one() {
    let scratch = Scratch::new();
    scratch
        .write("code.txt", "00010111\n")
        .write("llr.csv", "4,4,4,4,4,4,4,4\n4,4,4,4,4,4,-1,-1\n");
    scratch.write(
        "one.yaml",
        "name: one\nclock_mhz: 6\nmain: {pes: 1, fused: [combine]}\n\
         speculative: {units: 1, pes: 1, fused: [combine], extra_cycles: {SPC: 9}}\n",
    );
    let flags = "--code code.txt --code-format info-mask --llr llr.csv --model one.yaml";
    let page = report(&scratch, &format!("{flags} --schedule spec-sc --schedule fast-ssc"));
    assert_says(
        &page,
        &[
            "\n\nOn the model one on the frames of llr.csv, the schedule fast-ssc has the most \
             throughput, 4 coded Mb/s at 6 MHz. With speculative units the best is spec-sc \
             (speculation on right branches), with 14% less throughput",
            // It waits 1 cycle for the candidate and 2 for the test, of 14.
            "takes 17% more cycles a frame, as 21% of its cycles wait for speculated branches and their tests.",
            "On one on the frames of llr.csv, fast-ssc wins, with 4 Mb/s coded and a mean latency \
             of 12 cycles. Plain SC takes 2.00x as long.",
            "fast-ssc needs no speculative PEs.",
            "spec-sc takes 17% more cycles than Fast-SSC",
            "| spec-sc | 13 | 13 | 15 | 15 | 15 | 2333 | 2500 | 2500 |",
            "| 0 | (8, 4) | 50% |",
        ],
    );
    // Its 2 PE-cycles of work are a share of 14 cycles.
    let page = report(&scratch, &format!("{flags} --schedule spec-sc"));
    assert_says(&page, &["adds 1 speculative PE to the main unit's 1, at a utilization of 14%"]);
}

#[test]
fn the_numbers_are_those_of_run_and_the_printed_command_makes_the_same_bytes() {
    let scratch = Scratch::new();
    let flags = "--n 256 --frames 200 --ebn0 1:1:3 --seed 7 --set 'name=my model' --set main.pes=8";
    let page = report(&scratch, &format!("{flags} --threads 1"));
    assert_eq!(
        scratch.read("out/results.json"),
        scratch.run(&format!("run {flags} --format json"))
    );
    assert_eq!(scratch.read("out/results.csv"), scratch.run(&format!("run {flags} --format csv")));
    let command = page.lines().find_map(|line| line.strip_prefix("specsc ")).unwrap();
    scratch.run(&format!("{command} --threads 3"));
    let made = files(&scratch, "out");
    assert!(made == files(&scratch, "report"));
    let figures = "cycles-by-ebn0 throughput-by-ebn0 latency worst-case causes levels utilization \
                   widths success-verify timeline fer";
    assert!(figures.split(' ').all(|name| made.contains_key(&format!("{name}.svg"))));
    // spec-sc's colour.
    for name in ["throughput", "cycles-by-ebn0", "latency", "levels", "widths", "success-verify"] {
        assert!(made[&format!("{name}.svg")].contains("#D55E00"), "{name}");
    }
}

#[test]
fn a_saved_result_gives_the_same_report_however_it_was_saved() {
    let scratch = Scratch::new();
    let body = |page: String| page.split("## To make this").next().unwrap().to_string();
    let (direct, json) = (body(report(&scratch, SMALL)), scratch.read("out/results.json"));
    let windows = format!("\u{feff}{}", json.replace('\n', "\r\n"));
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [json.clone().into_bytes(), windows.into_bytes(), utf16] {
        scratch.write("saved.json", bytes);
        assert_eq!(body(report(&scratch, "saved.json")), direct);
    }
    scratch.run("report out/results.json --out out");
    assert_eq!(scratch.read("out/results.json"), json);
}

#[test]
fn a_damaged_result_is_refused_with_its_place() {
    let scratch = Scratch::new();
    let good = scratch.json(&format!("run {SMALL} --schedule spec-sc"));
    let damages = [
        ("/format", json!(2), "has format 2"),
        ("/results", json!([]), "has no results"),
        ("/info_mask_hex", json!("00"), "info_mask_hex"),
        ("/results/0/frames", json!(63), "results[0]: `frames`"),
        ("/results/0/cycles/mean", json!("slow"), "results[0]: invalid type"),
        ("/results/0/cycles/mean", json!(-1), "results[0]: `cycles`"),
        ("/results/0/cycles/p99", json!(0), "results[0]: `cycles`"),
        ("/results/0/ebn0_db", json!(1e9), "results[0]: `ebn0_db`"),
        ("/results/0/ebn0_db", json!(null), "results[0]: needs one of `ebn0_db`"),
        ("/results/0/provenance/code/k", json!(1), "results[0]: `provenance.code`"),
        ("/results/0/provenance/model/main/pes", json!(3), "main.pes"),
    ];
    for (place, value, phrase) in damages {
        let mut damaged = good.clone();
        *damaged.pointer_mut(place).unwrap() = value;
        scratch.write("bad.json", damaged.to_string());
        scratch.refuses("report bad.json --out out", &["bad.json", phrase]);
    }
    let mut twice = good.clone();
    twice["results"] = json!([good["results"][0], good["results"][0]]);
    scratch.write("bad.json", twice.to_string());
    scratch.refuses("report bad.json --out out", &["results[1]: repeats"]);
    for text in ["", "model,schedule\n", &good.to_string()[..900]] {
        scratch.write("bad.json", text).refuses("report bad.json --out out", &["bad.json"]);
    }
    scratch.refuses("report bad.json --n 8 --out out", &["--n", "saved result"]);
    assert!(!scratch.path("out").exists());
}

#[test]
fn unusual_runs_say_what_is_unusual() {
    let scratch = Scratch::new();
    let crc = "speculation: {nodes: [0], verify: crc, polynomial: CRC6}";
    scratch.write("crc.yaml", format!("name: crc\nleaves: [R0, R1]\n{crc}\n"));
    scratch.run("ber --n 64 --ebn0 1,2 --frames 256 --format json --out ber.json");
    let cases: [(&str, &[&str]); 9] = [
        (
            "--schedule spec-sc --set speculation.verify=ideal",
            &["a bound", "spec-sc (not buildable)"],
        ),
        (
            "--schedule crc.yaml --schedule sc",
            &["sc wins among the lossless", "crc is lossy", "leave 26 of the 32"],
        ),
        ("--model interleaved", &["frames overlap", "it is a loose one"]),
        (
            "--model unrolled --schedule sc",
            &["would give 32000 Mb/s", "an interval of 1 cycle.", "no one width"],
        ),
        ("--model streaming --schedule sc", &["met by no schedule here", "none is enough"]),
        ("--model tree --schedule spec-sc", &["tree has no speculative units"]),
        ("--ebn0 -20 --schedule sc", &["Here 100% of the frames fail"]),
        ("--ebn0 60", &["&lt; 5.7e-2"]),
        (
            "--model line --model tree --model two-bit --model unrolled --schedule sc",
            &["Of the 4 models at 2.5 dB, sc on unrolled wins", "### two-bit"],
        ),
    ];
    for (flags, phrases) in cases {
        assert_says(&report(&scratch, &format!("{SMALL} {flags}")), phrases);
    }
    assert_says(&report(&scratch, "--n 2 --frames 1"), &["of 1 cycle.", "ssc wins"]);
    assert_says(
        &report(&scratch, "ber.json"),
        &["# Error rates of", "counts no cycles", "fer.svg"],
    );
    report(&scratch, "--n 8 --k 1 --frames 2 --set main.fused=[REP]");
}

#[test]
fn several_models_get_one_verdict_which_rests_on_their_estimated_clocks() {
    let scratch = Scratch::new();
    let flags = format!("{SMALL} --model semi-parallel-16 --model fully-parallel");
    let page = report(&scratch, &flags);
    let rows = csv_rows(&scratch.read("out/results.csv"));
    let number = |row: &std::collections::HashMap<String, String>, column: &str| -> f64 {
        row[column].parse().unwrap()
    };
    let mbps = |row| 64.0 * number(row, "estimated_clock_mhz") / number(row, "cycles_mean");
    let best = rows.iter().max_by(|a, b| mbps(a).total_cmp(&mbps(b))).unwrap();
    let wins = format!("wins, with {:.0} Mb/s coded at an estimated", mbps(best));
    let first = page.lines().find(|line| line.starts_with("- Of")).unwrap();
    assert_says(first, &["Of the 2 models", &wins]);
    assert_says(&page, &["The stated clock, 500 MHz, is well above", "Coded Mb/s per kgate"]);
    let on_target = report(&scratch, &format!("{flags} --target osu018"));
    assert!(on_target.contains(first) && !on_target.contains("stated clock"));
}

#[test]
fn every_kind_of_check_and_a_list_have_their_figures() {
    let scratch = Scratch::new();
    let page = report(&scratch, &format!("{SMALL} --schedule spec-early"));
    assert_says(&page, &["success-early.svg", "success-tree-parity.svg", "timeline.svg"]);
    scratch.write("list.yaml", "leaves: [R0, R1, REP]\nlist: 8\n");
    let flags = "--n 128 --crc CRC6 --ebn0 1 --frames 512 --schedule fast-ssc --schedule list.yaml";
    assert_says(
        &report(&scratch, flags),
        &["The designs differ in error rate: list has", "The link: "],
    );
}

#[test]
fn only_a_word_that_was_not_sent_counts_against_a_crc() {
    let scratch = Scratch::new();
    let crc = "speculation: {nodes: [0], verify: crc, polynomial: CRC6}";
    scratch.write("crc.yaml", format!("name: crc\nleaves: [R0, R1]\n{crc}\n"));
    let mut saved = scratch.json(&format!("run {SMALL} --schedule crc.yaml"));
    saved["results"][0]["mismatched_frames"] = json!(5);
    for (wrong, phrase) in [
        (json!(3), "a wrong word through in 3 of 64 frames"),
        (json!(null), "the decoder's own through in 5 of 64 frames"),
    ] {
        saved["results"][0]["false_accepts"] = wrong;
        scratch.write("saved.json", saved.to_string());
        assert_says(&report(&scratch, "saved.json"), &[phrase]);
    }
}

#[test]
fn a_name_stays_text_in_every_file() {
    let scratch = Scratch::new();
    for (name, markdown, html, cell) in [
        ("<script>", "&lt;script&gt;", "&lt;script&gt;", "<script>"),
        ("=1+1", "=1+1", "=1+1", "'=1+1"),
        ("a,\"b\"", "a,\"b\"", "a,&quot;b&quot;", "a,\"b\""),
        ("[x](y)|*z*", r"\[x\](y)\|\*z\*", "[x](y)|*z*", "[x](y)|*z*"),
    ] {
        scratch.write("m.yaml", format!("name: '{name}'\nclock_mhz: 1\nmain: {{pes: 4}}\n"));
        scratch
            .write("s.yaml", format!("name: '{name}'\nleaves: [R0]\nexits: {{syndrome: all}}\n"));
        let page = report(&scratch, &format!("{SMALL} --model m.yaml --schedule s.yaml"));
        let prose: String = page.split("```").step_by(2).collect();
        assert_says(&prose, &[&format!("On {markdown} at"), &format!("\n| {markdown} |")]);
        assert!(!prose.contains("<script"));
        let files = files(&scratch, "out");
        assert_says(&files["index.html"], &[&format!("On {html} at")]);
        let mut drawn =
            files.iter().filter(|(file, _)| file.ends_with("svg") || file.ends_with("html"));
        assert!(drawn.all(|(_, contents)| {
            !contents.replacen("<script>// @ts-check", "", 1).contains("<script")
        }));
        let svg = roxmltree::Document::parse(&files["latency.svg"]).unwrap();
        assert!(svg.descendants().any(|it| it.text().map(str::trim) == Some(name)), "{name}");
        let json: Value = serde_json::from_str(&files["results.json"]).unwrap();
        assert_eq!(json["results"][0]["model"], name);
        for file in ["results.csv", "extra.csv"] {
            let row = &csv_rows(&files[file])[0];
            assert_eq!([&row["model"], &row["schedule"]], [cell; 2]);
        }
    }
}

#[test]
fn a_failed_run_leaves_the_earlier_report_whole() {
    let scratch = Scratch::new();
    report(&scratch, SMALL);
    // The last figure cannot be written, after the others have been.
    std::fs::remove_file(scratch.path("out/ber.svg")).unwrap();
    std::fs::create_dir(scratch.path("out/ber.svg")).unwrap();
    let earlier = files(&scratch, "out");
    assert_says(&scratch.expect(1, "report --n 32 --frames 64 --out out").1, &["ber.svg"]);
    scratch.write("llr.csv", "1,2,3,4\n".repeat(70) + "1,2,x,4\n");
    scratch.refuses("report --n 4 --llr llr.csv --out out", &["llr.csv", "71"]);
    scratch.refuses("report --model nowhere.yaml --out out", &["nowhere.yaml"]);
    assert!(files(&scratch, "out") == earlier);
}

#[test]
fn a_users_own_files_are_not_overwritten() {
    let scratch = Scratch::new();
    for name in ["README.md", "index.html", "results.json", "results.csv"] {
        let file = format!("beside-{name}/{name}");
        scratch.write(&file, "mine").refuses(&format!("report --out beside-{name}"), &[name]);
        assert_eq!(
            files(&scratch, &format!("beside-{name}")),
            [(name.into(), "mine".into())].into()
        );
    }
    scratch.write("file", "mine").refuses("report --out file", &["takes a folder"]);
    report(&scratch, SMALL);
    scratch.write("out/results.csv", "1,2,3,4\n");
    scratch.refuses("report --n 4 --llr out/results.csv --out out", &["is an input"]);
    assert_eq!(scratch.read("out/results.csv"), "1,2,3,4\n");
}

#[test]
fn the_typical_frame_is_typical_under_every_schedule_shown() {
    let scratch = Scratch::new();
    report(&scratch, "--n 1024 --frames 512 --schedule spec-sc --schedule spec-nodes");
    let results = csv_rows(&scratch.read("out/results.csv"));
    for (file, result) in ["out/timeline.svg", "out/timeline-2.svg"].into_iter().zip(results) {
        let svg = scratch.read(file);
        let title = svg.split_once(" cycles</title>").unwrap().0;
        assert_says(title, &[&format!("<title>{} on", result["schedule"])]);
        let cycles: u64 = title.rsplit(' ').next().unwrap().parse().unwrap();
        assert!(cycles.abs_diff(result["cycles_p50"].parse().unwrap()) <= 3, "{file}: {cycles}");
    }
}

#[cfg(unix)]
#[test]
fn the_check_of_the_reports_folder_finds_stale_and_stray_files() {
    use std::os::unix::fs::PermissionsExt;
    let scratch = Scratch::new();
    scratch.write("reports/make.sh", include_str!("../reports/make.sh"));
    let own = "#!/bin/sh\nexec \"$SPECSC\" report --n 8 --frames 8 --schedule sc --out \"$1\"\n";
    scratch.write("reports/small/make.sh", own);
    let executable = std::fs::Permissions::from_mode(0o755);
    std::fs::set_permissions(scratch.path("reports/small/make.sh"), executable).unwrap();
    let make = |flags: &[&str]| {
        let mut command = std::process::Command::new("bash");
        command.arg(scratch.path("reports/make.sh")).args(flags);
        let output = command.env("SPECSC", env!("CARGO_BIN_EXE_specsc")).output().unwrap();
        (output.status.success(), String::from_utf8(output.stderr).unwrap())
    };
    assert!(make(&[]).0 && make(&["--check"]).0);
    assert!(!scratch.path("reports/small/index.html").exists());
    assert_says(&scratch.read("reports/README.md"), &["(8, 4) polar code](small/README.md)"]);
    scratch.write("reports/small/latency.svg", "edited").write("reports/small/old.svg", "");
    let (is_current, complaints) = make(&["--check"]);
    assert!(!is_current && scratch.read("reports/small/latency.svg") == "edited");
    assert_says(&complaints, &["stale: reports/small/latency.svg", "stray: reports/small/old.svg"]);
    assert!(make(&[]).0 && make(&["--check"]).0);
}
