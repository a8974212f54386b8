//! `specsc sweep` and `specsc merge`, as a user runs them.

mod common;

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use common::{Scratch, csv_rows, repository};
use serde_json::Value;

const SMALL: &str = "\
codes: [{n: 128, k: 64}]
ebn0: [1, 3]
frames: 300
models: [semi-parallel-16]
schedules: [ssc, spec-sc, spec-nodes]
vary:
  main.pes: [4, 16]
  frames_in_flight: [1, 3]
";

fn with_study(text: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("study.yaml", text);
    scratch
}

/// Every file below `folder`, by its path from there.
fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = PathBuf::from(entry.file_name());
        match fs::read(entry.path()) {
            Ok(bytes) => drop(files.insert(name, bytes)),
            Err(_) => files.extend(
                contents(&entry.path()).into_iter().map(|(path, it)| (name.join(path), it)),
            ),
        }
    }
    files
}

fn parts(scratch: &Scratch, out: &str) -> Vec<PathBuf> {
    let folder = scratch.path(&format!("{out}/work/parts"));
    let names =
        contents(&folder).into_keys().filter(|it| it.extension().is_some_and(|it| it == "gz"));
    names.map(|name| folder.join(name)).collect()
}

#[track_caller]
fn assert_same_as_unbroken(scratch: &Scratch, out: &str) {
    scratch.run("sweep study.yaml --out unbroken --threads 1");
    for file in ["results.csv", "results.json", "index.html"] {
        let [ours, unbroken] = [out, "unbroken"].map(|it| scratch.read(&format!("{it}/{file}")));
        assert!(ours == unbroken, "{out}/{file} differs");
    }
}

fn start(scratch: &Scratch, arguments: &str) -> Child {
    scratch.command(arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}

fn number(row: &HashMap<String, String>, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[test]
fn the_first_study_has_a_row_a_point_that_equals_a_run_of_that_point() {
    let scratch =
        with_study(&fs::read_to_string(repository().join("studies/width-and-depth.yaml")).unwrap());
    let summary = scratch.run("sweep study.yaml --out out");
    assert!(
        summary.contains(
            "Best: spec-nodes on semi-parallel-64, main.pes = 256, main.pipeline_depth = "
        )
    );
    let rows = csv_rows(&scratch.read("out/results.csv"));
    assert_eq!(rows.len(), 2 * 3 * 3 * 3);
    assert_eq!(parts(&scratch, "out").len(), 2, "one decode for each Eb/N0");
    let point = |schedule: &str, pes: &str, depth: &str| {
        let columns = ["ebn0_db", "schedule", "main.pes", "main.pipeline_depth"];
        rows.iter().find(|row| columns.map(|it| &row[it]) == ["2.5", schedule, pes, depth]).unwrap()
    };
    assert_eq!(point("fast-ssc", "64", "1")["cycles_mean"], "918.0");
    let alone = scratch.run(
        "run --target osu018 --ebn0 2.5 --frames 2000 --schedule spec-sc --set main.pes=16 --set main.pipeline_depth=4 --format csv",
    );
    for (column, cell) in &csv_rows(&alone)[0] {
        assert_eq!(&point("spec-sc", "16", "4")[column], cell, "{column}");
    }
    let json: Value = serde_json::from_str(&scratch.read("out/results.json")).unwrap();
    assert_eq!(
        json["results"][53]["axes"],
        serde_json::json!({"main.pes": 256, "main.pipeline_depth": 4})
    );
}

#[test]
fn every_shipped_study_runs() {
    let scratch = Scratch::new();
    for (path, bytes) in contents(&repository().join("studies")) {
        let text = String::from_utf8(bytes).unwrap();
        let lines = text.lines().map(|it| if it.starts_with("frames:") { "frames: 1" } else { it });
        scratch.write(path.to_str().unwrap(), lines.collect::<Vec<_>>().join("\n"));
    }
    let files = contents(&scratch.path("")).into_keys();
    let studies: Vec<PathBuf> = files
        .filter(|it| it.components().count() == 1 && it.extension().is_some_and(|it| it == "yaml"))
        .collect();
    assert!(!studies.is_empty());
    for study in studies {
        // A small share: every point is compiled before any is run.
        let (_, said) =
            scratch.expect(0, &format!("sweep {0} --out {0}.out --shard 0/1000", study.display()));
        // The FPGA study tries spec-sc on a model without units too, and says so.
        let mut warnings = said.lines().filter(|it| it.contains("warning"));
        assert!(warnings.all(|it| it.contains("`fpga-interleaved` has no speculative")), "{said}");
    }
}

#[test]
fn axes_set_several_keys_and_paths_start_at_the_study() {
    let scratch = Scratch::new();
    scratch.write("in/mask.txt", "0001011101111111").write("in/own.yaml", "leaves: [R0]").write(
        "in/study.yaml",
        "codes: [{file: mask.txt, ebn0: 4, schedules: own.yaml}, {n: 32}]
ebn0: 1:1:1.5
frames: 1e1
models: semi-parallel-16
schedules: [sc, spec-sc]
set: {llr: float}
vary:
  main.pipeline_depth, speculative.pipeline_depth, frames_in_flight: [2, 3]
  model:
    '=<b>one': {frames_in_flight: 1, speculation.late: race}
    many: {}
",
    );
    scratch.run("sweep in/study.yaml --out out");
    let json: Value = serde_json::from_str(&scratch.read("out/results.json")).unwrap();
    let rows = csv_rows(&scratch.read("out/results.csv"));
    assert_eq!(rows.len(), (3 + 2) * 4);
    for (row, point) in rows.iter().zip(json["results"].as_array().unwrap()) {
        let (model, schedule) = (&point["provenance"]["model"], &point["provenance"]["schedule"]);
        let (depth, is_one) = (number(row, "main.pipeline_depth"), row["vary.model"] == "'=<b>one");
        assert_eq!(model["llr"], "float");
        assert_eq!(model["speculative"]["pipeline_depth"].as_f64(), Some(depth));
        assert_eq!(model["frames_in_flight"].as_f64(), Some(if is_one { 1.0 } else { depth }));
        let late = (row["schedule"] == "spec-sc").then_some(if is_one { "race" } else { "wait" });
        assert_eq!(schedule["speculation"]["late"].as_str(), late);
        assert_eq!(
            row["ebn0_db"],
            if row["code_origin"] == "file mask.txt" { "4.0" } else { "1.0" }
        );
    }
    assert!(!scratch.read("out/index.html").contains("<b>one"));
    let mut elsewhere = scratch.command("sweep study.yaml --out ../out");
    assert!(elsewhere.current_dir(scratch.path("in")).output().unwrap().status.success());
}

#[test]
fn the_front_and_the_best_point_follow_their_definitions() {
    let scratch = with_study(
        "codes: {n: 256}
frames: 64
models: [semi-parallel-16]
schedules: [fast-ssc, syndrome, ideal.yaml, crc.yaml]
vary: {main.pes: [1, 8, 64], main.pipeline_depth: [1, 2]}
",
    );
    let leaves =
        "leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]\nexits: {syndrome: all, parity: all}";
    scratch.write("ideal.yaml", format!("{leaves}\nspeculation: {{verify: ideal, late: race}}"));
    scratch.write(
        "crc.yaml",
        format!("{leaves}\nspeculation: {{nodes: [2], verify: crc, polynomial: CRC6, late: race}}"),
    );
    let study = scratch.read("study.yaml");
    let rows_with = |goal: &str| {
        let said =
            scratch.write("study.yaml", format!("{study}{goal}")).run("sweep study.yaml --out out");
        (csv_rows(&scratch.read("out/results.csv")), said)
    };
    let (rows, _) = rows_with("minimize: latency_ns\nconstraints: {pes_total: {max: 8}}");
    let costs = |row| {
        [
            -number(row, "throughput_mbps_info"),
            number(row, "latency_ns"),
            number(row, "area_gates_total"),
        ]
    };
    let admitted =
        |row: &HashMap<String, String>| ["fast-ssc", "syndrome"].contains(&&*row["schedule"]);
    for row in &rows {
        let beats = |other| {
            costs(other) != costs(row) && (0..3).all(|it| costs(other)[it] <= costs(row)[it])
        };
        let on_front = admitted(row) && !rows.iter().any(|other| admitted(other) && beats(other));
        assert_eq!(row["pareto"], on_front.to_string());
        assert_eq!(
            row["meets_constraints"],
            (admitted(row) && row["main.pes"] != "64").to_string()
        );
        let place = ["schedule", "main.pes", "main.pipeline_depth"].map(|it| &row[it]);
        assert_eq!(row["best"], (place == ["syndrome", "8", "1"]).to_string());
    }
    let lossy = "allow_lossy: true\nconstraints: {pes_total: {min: 65}}";
    assert!(rows_with(lossy).1.contains("Best: crc on"));
    assert!(rows_with("constraints: {area_gates_total: {max: 1}}").1.contains("No point meets"));
}

#[test]
fn a_wrong_study_is_refused_at_its_line_before_anything_is_written() {
    let many = format!("[{}]", (1..=200).map(|it| it.to_string()).collect::<Vec<_>>().join(", "));
    let cases: &[(&str, &str, &[&str])] = &[
        ("frames:", "frame:", &["line 3", "did you mean `frames`"]),
        ("300", "0", &["line 3", "limits"]),
        ("n: 128", "n: 100", &["line 1", "codes.0.n", "power of two"]),
        ("k: 64", "kk: 64", &["line 1", "unknown key `kk`"]),
        ("k: 64", "file: absent.txt", &["line 1", "absent.txt"]),
        ("[1, 3]", "[1, .nan]", &["line 2", "dB"]),
        ("[1, 3]", "[]", &["line 2", "empty"]),
        ("parallel-16", "paralel-16", &["line 4", "did you mean `semi-parallel-16`"]),
        ("spec-nodes]", "ssc]", &["line 5", "listed already"]),
        ("[4, 16]", "[4, 12]", &["line 7", "12 is not a power of two"]),
        ("[4, 16]", "[4, 4.0]", &["line 7", "twice"]),
        ("[4, 16]", "[]", &["line 7", "no values"]),
        ("[4, 16]", "4", &["line 7", "a list such as"]),
        ("[4, 16]", "[4, wide]", &["line 7", "`wide`"]),
        ("main.pes", "main.pez", &["line 7", "did you mean `pes`"]),
        ("frames_in_flight", "frames_in_fligth", &["line 8", "did you mean `frames_in_flight`"]),
        ("frames_in_flight", "main.pes", &["main.pes", "repeated"]),
        ("vary:", "set: {exits.parity: [9999]}\nvary:", &["line 6", "9999", "(128, 64)"]),
        ("vary:", "maximize: speed\nvary:", &["line 6", "unknown measure"]),
        ("vary:", "constraints: {fer: {min: 1, max: 0}}\nvary:", &["line 6", "above"]),
        ("[4, 16]", "4:1", &["line 7", "4:x2:256"]),
        ("vary:", "constraints: {has_rtl: 1}\nvary:", &["line 6", "true for has_rtl"]),
        ("vary:", "plots: {x: main.pez, y: fer}\nvary:", &["line 6", "did you mean `main.pes`"]),
        ("vary:", "plots: [{x: ebn0, y: model}]\nvary:", &["line 6", "unknown measure"]),
        ("vary:", "plots: {x: ebn0, y: fer, series: ebn0}\nvary:", &["line 6", "in two of"]),
        ("vary:", "plots: {x: ebn0, y: fer, filter: {main.pes: 8}}\nvary:", &["line 6", "4, 16"]),
        ("vary:", "compare: {spec-sc: fast-ssc}\nvary:", &["line 6", "unknown schedule"]),
        ("vary:", "synthesis: absent.json\nvary:", &["line 6", "absent.json"]),
        ("vary:", "minimize: streaming_dropped_share\nvary:", &["`streaming`"]),
        (
            "vary:",
            &format!("vary:\n  flush_cycles: {many}\n  commit_cycles: {many}"),
            &["960000 points", "20000"],
        ),
    ];
    for (right, wrong, phrases) in cases {
        let scratch = with_study(&SMALL.replace(right, wrong));
        scratch.refuses("sweep study.yaml --out out", &[&["study.yaml"], *phrases].concat());
        assert!(!scratch.path("out").exists());
    }
    with_study(SMALL).refuses("sweep study.yaml --out out --shard 3/3", &["from 0"]);
}

#[test]
fn a_folder_is_judged_by_what_its_study_resolves_to() {
    let study = SMALL.replace("[ssc,", "[own.yaml,");
    let scratch = with_study(&study);
    scratch.write("own.yaml", "leaves: [R0]").run("sweep study.yaml --out out");
    let before = contents(&scratch.path("out"));
    let edits = [("300", "299", "300 frames"), ("k: 64", "k: 65", "codes"), ("[4,", "[8,", "axes")];
    for (old, new, phrase) in edits {
        scratch.write("other.yaml", study.replace(old, new));
        scratch.refuses("sweep other.yaml --out out --shard 0/2", &["different study", phrase]);
    }
    scratch
        .write("own.yaml", "leaves: [R1]")
        .refuses("sweep study.yaml --out out", &["different study"]);
    assert!(contents(&scratch.path("out")) == before);

    scratch.write("own.yaml", "# as before\nleaves:\n  - r0");
    let respelt = study.replace("300", "3e2").replace("[4,", "[4.0,").replace('\n', " # note\r\n");
    scratch.write("renamed.yaml", format!("\u{feff}seed: 1\n{respelt}"));
    assert!(scratch.expect(0, "sweep renamed.yaml --out out").1.contains("frames to decode: 0;"));
    assert_eq!(scratch.read("out/results.csv").as_bytes(), before[Path::new("results.csv")]);

    scratch
        .write("mine/results.csv", "mine")
        .refuses("sweep study.yaml --out mine", &["results.csv"]);
    assert_eq!(contents(&scratch.path("mine")).len(), 1);
    scratch.refuses("merge mine", &["holds no study"]);
}

#[test]
fn shards_in_any_order_and_at_once_merge_to_the_same_bytes() {
    let scratch = with_study(SMALL);
    let shard =
        |index: u32, count: u32| format!("sweep study.yaml --out out --shard {index}/{count}");
    for mut child in [4, 0, 2].map(|index| start(&scratch, &shard(index, 6))) {
        assert!(child.wait().unwrap().success());
    }
    scratch.refuses("merge out", &["missing shards of 6: 1,3,5;"]);
    assert!(!scratch.path("out/results.csv").exists());
    scratch.run(&shard(3, 6));
    scratch.refuses("merge out", &["missing shards of 6: 1,5;"]);
    for mut child in [1, 0].map(|index| start(&scratch, &shard(index, 2))) {
        assert!(child.wait().unwrap().success());
    }
    scratch.run("merge out");
    assert_same_as_unbroken(&scratch, "out");

    // Parts from another machine's copy of the folder overlap these, and count once.
    for part in parts(&scratch, "unbroken") {
        fs::copy(&part, scratch.path("out/work/parts").join(part.file_name().unwrap())).unwrap();
    }
    scratch.run("merge out");
    assert_same_as_unbroken(&scratch, "out");
}

/// Starts a sweep, and signals it once it has stored something new.
#[cfg(unix)]
fn interrupt(scratch: &Scratch, arguments: &str, signal: &str) {
    let (before, began) = (parts(scratch, "out"), Instant::now());
    let mut child = start(scratch, arguments);
    while parts(scratch, "out").iter().all(|it| before.contains(it))
        && began.elapsed().as_secs() < 60
    {
        std::thread::sleep(Duration::from_millis(5));
    }
    let kill = format!("kill -s {signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    assert!(!child.wait().unwrap().success(), "the sweep ended before the signal");
}

#[test]
#[cfg(unix)]
fn an_interrupted_sweep_carries_on_to_the_same_bytes() {
    let scratch = with_study(&SMALL.replace("300", "20001"));
    // A test that is started in the background inherits an ignored Ctrl-C.
    let is_ignored = Command::new("sh").args(["-c", "kill -s INT $$"]).status().unwrap().success();
    for signal in [if is_ignored { "TERM" } else { "INT" }, "KILL"] {
        interrupt(&scratch, "sweep study.yaml --out out --threads 1", signal);
    }
    scratch.refuses("merge out", &["lacks", "run the same"]);
    let (_, said) = scratch.expect(0, "sweep study.yaml --out out");
    assert!(said.contains("stored already: ") && !said.contains("stored already: 0"), "{said}");
    assert_same_as_unbroken(&scratch, "out");
}

#[test]
#[cfg(unix)]
fn a_huge_study_stores_its_work_early_and_in_few_files() {
    let scratch = with_study(&SMALL.replace("300", "1e10"));
    interrupt(&scratch, "sweep study.yaml --out out --shard 700/1000", "KILL");
    assert!((1..=2).contains(&parts(&scratch, "out").len()));
    scratch.refuses("merge out", &["of 40000000000 decoded frames", "0-999"]);
}

#[test]
#[cfg(unix)]
fn a_write_that_fails_at_any_stage_loses_nothing() {
    let scratch = with_study(SMALL);
    let mut failed_on = Vec::new();
    // A limit on the size of files fails a write part-way, as a full disk does.
    for blocks in [0, 1, 4, 8, 16, 64] {
        let script =
            format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" sweep study.yaml --out out");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_specsc")]).current_dir(scratch.path(""));
        let output = shell.output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(!scratch.path("out/results.csv").exists());
        failed_on.push(String::from_utf8(output.stderr).unwrap());
    }
    for file in ["study.json", "results.json"] {
        assert!(
            failed_on.iter().any(|it| it.contains("cannot write") && it.contains(file)),
            "{failed_on:?}"
        );
    }
    scratch.run("sweep study.yaml --out out");
    assert_same_as_unbroken(&scratch, "out");
}

#[test]
fn a_damaged_part_is_redone_and_a_foreign_or_newer_file_is_refused() {
    let scratch = with_study(SMALL);
    scratch.run("sweep study.yaml --out out");
    let stored = parts(&scratch, "out");
    let mut bytes = fs::read(&stored[0]).unwrap();
    fs::write(&stored[1], &bytes[..100]).unwrap();
    bytes[200] ^= 1;
    fs::write(&stored[0], bytes).unwrap();
    let (_, said) = scratch.expect(0, "sweep --out out");
    assert!(said.contains("is damaged") && said.contains("frames to decode: 600;"), "{said}");
    assert_same_as_unbroken(&scratch, "out");

    scratch.write("other.yaml", format!("{SMALL}seed: 2")).run("sweep other.yaml --out other");
    fs::copy(&parts(&scratch, "other")[0], &stored[0]).unwrap();
    scratch.refuses("merge out", &["not a part of the study"]);
    let newer = scratch.read("other/work/study.json").replace("\"format\": 1", "\"format\": 2");
    scratch.write("other/work/study.json", newer).refuses("merge other", &["has format 2"]);
}

/// Never remake `tests/stored/format-1`: it stands for the files that users have.
#[test]
fn files_of_the_first_format_still_open() {
    let scratch = Scratch::new();
    for (path, bytes) in contents(&repository().join("tests/stored/format-1")) {
        scratch.write(path.to_str().unwrap(), bytes);
    }
    scratch.run("merge out");
    assert!(scratch.expect(0, "sweep study.yaml --out out").1.contains("frames to decode: 0;"));
    let (now, then) =
        (csv_rows(&scratch.read("out/results.csv")), csv_rows(&scratch.read("counts.csv")));
    assert_eq!(now.len(), then.len());
    for (now, then) in now.iter().zip(&then) {
        then.iter().for_each(|(column, cell)| assert_eq!(&now[column], cell, "{column}"));
    }

    let saved: serde_json::Value = serde_json::from_str(&scratch.read("result.json")).unwrap();
    scratch.run("report result.json --out report");
    assert_eq!(csv_rows(&scratch.read("report/results.csv")).len(), 2);
    let tuned =
        scratch.json("run --code mask.txt --model model.yaml --schedule tuned.yaml --frames 100");
    assert_eq!(tuned["results"][0]["cycles"], saved["results"][1]["cycles"]);
}
