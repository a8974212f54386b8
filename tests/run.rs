//! `run`, `ber` and the small commands, from the outside.

mod common;

use std::io::Read;
use std::process::Stdio;

use common::{Scratch, csv_rows, repository};
use serde_json::Value;

const SMALL: &str = "--n 256 --k 128 --ebn0 2 --frames 200";

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

fn results(output: &Value) -> &[Value] {
    output["results"].as_array().unwrap()
}

fn shipped(folder: &str) -> Vec<String> {
    let files = std::fs::read_dir(repository().join(folder)).unwrap();
    let files = files.map(|file| file.unwrap().path());
    let yaml = files.filter(|path| path.extension().is_some_and(|it| it == "yaml"));
    yaml.map(|path| path.file_stem().unwrap().to_str().unwrap().into()).collect()
}

#[test]
fn the_default_table_fits_a_terminal_and_says_where_speculation_loses() {
    let (table, stderr) = Scratch::new().expect(0, "run --target osu018");
    assert_eq!(stderr, "");
    assert!(
        table.lines().all(|line| line.chars().count() <= 80) && table.lines().count() <= 24,
        "{table}"
    );
    assert!(table.contains("spec-sc loses") && !table.contains("spec-sc-race loses"));
    let readme = std::fs::read_to_string(repository().join("README.md")).unwrap();
    assert!(readme.contains(&table), "the README does not show this output:\n{table}");
}

#[test]
fn the_same_seed_gives_the_same_bytes_on_any_number_of_threads() {
    let scratch = Scratch::new();
    let run = |threads: u32, seed: u32| {
        let models =
            "--model semi-parallel-16 --model interleaved --model streaming --schedule spec-all";
        let output = scratch.run(&format!("run --n 256 --frames 333 {models} --threads {threads} --seed {seed} --format json --per-frame f.csv"));
        (output, scratch.read("f.csv"))
    };
    assert_eq!(run(1, 7), run(3, 7));
    assert_ne!(run(1, 7).1, run(1, 8).1);
    let curve = |threads: u32| {
        scratch.run(&format!(
            "ber --n 256 --ebn0 2,3 --min-errors 50 --threads {threads} --format csv"
        ))
    };
    assert_eq!(curve(1), curve(3));
}

#[test]
fn the_summary_follows_from_the_frames() {
    let scratch = Scratch::new();
    let output = scratch.json(&format!(
        "run {SMALL} --schedule spec-sc --schedule fast-ssc --schedule sc --per-frame f.csv"
    ));
    let [ours, fast_ssc, sc] = results(&output) else { panic!() };
    let rows: Vec<_> = csv_rows(&scratch.read("f.csv"))
        .into_iter()
        .filter(|row| row["schedule"] == "spec-sc")
        .collect();
    let mut cycles: Vec<f64> = rows.iter().map(|row| row["cycles"].parse().unwrap()).collect();
    cycles.sort_by(f64::total_cmp);
    let mean = cycles.iter().sum::<f64>() / 200.0;
    let summary = ["min", "p50", "p99", "max", "mean"].map(|key| number(&ours["cycles"][key]));
    assert_eq!(summary, [cycles[0], cycles[99], cycles[197], cycles[199], mean]);
    assert_eq!(ours["frame_errors"], rows.iter().filter(|row| row["frame_error"] == "1").count());

    let close = |value: &Value, expected: f64| {
        assert!((number(value) / expected - 1.0).abs() < 1e-9, "{value} is not {expected}")
    };
    close(&ours["throughput_mbps"]["coded"], 256.0 * 500.0 / mean);
    close(&ours["throughput_mbps"]["info"], 128.0 * 500.0 / mean);
    close(&ours["latency_ns"], 2.0 * mean);
    close(&ours["speedup"]["over_sc"], 512.0 / mean);
    close(&ours["speedup"]["over_fast_ssc"], number(&fast_ssc["cycles"]["mean"]) / mean);
    close(
        &ours["cycles_by_cause"].as_object().unwrap().values().map(number).sum::<f64>().into(),
        mean,
    );
    // Plain SC does N·log2(N) PE-cycles of work in 512 cycles.
    close(&sc["utilization"]["main"], 256.0 * 8.0 / (64.0 * 512.0));

    let row = &csv_rows(&scratch.run(&format!("run {SMALL} --schedule spec-sc --format csv")))[0];
    assert_eq!(
        (row["cycles_mean"].parse(), &row["seed"][..], &row["code_n"][..]),
        (Ok(mean), "1", "256")
    );
}

#[test]
fn the_far_tail_is_given_when_the_frames_support_it() {
    let scratch = Scratch::new();
    let run = "run --n 64 --k 32 --ebn0 4 --schedule syndrome";
    let output = scratch.json(&format!("{run} --frames 10000 --per-frame f.csv"));
    let rows = csv_rows(&scratch.read("f.csv"));
    let mut cycles: Vec<f64> = rows.iter().map(|row| row["cycles"].parse().unwrap()).collect();
    cycles.sort_by(f64::total_cmp);
    let result = &results(&output)[0];
    assert_eq!(number(&result["cycles_p99_9"]), cycles[9989]);
    assert_eq!(number(&result["latency_ns_p99_9"]), 2.0 * cycles[9989]);
    assert!(result.get("cycles_p99_999").is_none());
    let fewer = scratch.json(&format!("{run} --frames 9999"));
    assert!(results(&fewer)[0].get("cycles_p99_9").is_none());
}

#[test]
fn ber_counts_the_errors_of_run_and_stops_at_its_limits() {
    let scratch = Scratch::new();
    let (ber, run) = (
        scratch.json(&format!("ber {SMALL}")),
        scratch.json(&format!("run {SMALL} --schedule fast-ssc")),
    );
    for (key, value) in ber["results"][0].as_object().unwrap() {
        assert_eq!(*value, run["results"][0][key], "{key}");
    }
    assert!(
        ber["results"][0].get("cycles").is_none() && number(&ber["results"][0]["bit_errors"]) > 0.0
    );

    let curve = scratch.json("ber --n 256 --ebn0 2,9 --min-errors 100 --max-frames 5e3");
    let [noisy, clean] = results(&curve) else { panic!() };
    assert!((100.0..200.0).contains(&number(&noisy["frame_errors"])));
    assert_eq!((number(&clean["frames"]), number(&clean["frame_errors"])), (5000.0, 0.0));
    assert!(number(&clean["fer"]["ci95"]["high"]) > 0.0);
}

fn assert_sane(path: &str, value: &Value) {
    match value {
        Value::Object(fields) => {
            fields.iter().for_each(|(key, field)| assert_sane(&format!("{path}.{key}"), field))
        }
        Value::Array(items) => items.iter().for_each(|item| assert_sane(path, item)),
        Value::Number(_) if path.ends_with("_db") => {}
        Value::Number(number) => assert!(number.as_f64().unwrap() >= 0.0, "{path} is {number}"),
        // JSON has no NaN, and writes null in its place.
        Value::Null => {
            assert!(path.contains(".success.") || path.contains(".streaming"), "{path} is null")
        }
        _ => {}
    }
}

#[test]
fn every_shipped_model_runs_every_schedule_on_tiny_codes() {
    let flags = |flag: &str, names: Vec<String>| {
        names.iter().map(|name| format!(" --{flag} {name}")).collect::<String>()
    };
    let mut models = shipped("models");
    models.retain(|name| !name.ends_with("unrolled") && name != "streaming");
    let (lists, others): (Vec<_>, Vec<_>) = shipped("schedules")
        .into_iter()
        .partition(|name| name.contains("list") || name.ends_with("adaptive"));
    // A list has no rule for merged operations, and an adaptive one none for several frames.
    let for_lists = ["semi-parallel-16", "pruned-sorter", "fpga-64", "asic-64"].map(String::from);
    let groups = [(models, others), (for_lists.into(), lists)]
        .map(|(models, schedules)| flags("model", models) + &flags("schedule", schedules));
    let codes = [(2, 1), (2, 2), (8, 4), (16, 4), (64, 40)];
    for ((n, k), designs) in
        codes.into_iter().flat_map(|code| groups.iter().map(move |it| (code, it)))
    {
        let output = Scratch::new().json(&format!("run --n {n} --k {k} --frames 70 {designs}"));
        for result in results(&output) {
            assert_sane(&format!("({n}, {k}) {} {}", result["model"], result["schedule"]), result);
            let cycles = &result["cycles"];
            assert!(
                number(&cycles["min"]) > 0.0
                    && number(&cycles["max"]) <= number(&cycles["upper_bound"]),
                "{result}"
            );
            assert!(
                number(&result["utilization"]["main"]) <= 1.001
                    && number(&result["area_gates"]["total"]) > 0.0,
                "{result}"
            );
            assert_eq!(result["mismatched_frames"], 0);
        }
    }
}

#[test]
fn interleaving_to_the_depth_gives_about_one_operation_a_cycle() {
    let output = Scratch::new()
        .json("run --model interleaved --model unrolled --schedule fast-ssc --frames 128");
    let [interleaved, unrolled] = results(&output) else { panic!() };
    // Fast-SSC has 668 operations on this code, besides the fused combines.
    assert!((number(&interleaved["interval_cycles"]) / 668.0 - 1.0).abs() < 0.001);
    assert!((number(&interleaved["cycles"]["p50"]) - 4.0 * 668.0).abs() < 1.0);
    assert!((number(&interleaved["clock_mhz"]) - 1000.0 / 0.6).abs() < 1e-6);
    assert_eq!(
        (number(&unrolled["cycles"]["mean"]), number(&unrolled["throughput_mbps"]["coded"])),
        (668.0 + 233.0, 4096.0 * 500.0)
    );
}

#[test]
fn overrides_reach_only_what_they_are_meant_for() {
    let output = Scratch::new().json(&format!(
        "run {SMALL} --schedule sc --schedule spec-sc --set main.pes=8 --set speculation.late=RACE"
    ));
    let [sc, raced] = results(&output) else { panic!() };
    assert_eq!(number(&sc["cycles"]["mean"]), 2.0 * 256.0 + 32.0 * 3.0);
    assert!(sc["provenance"]["schedule"].get("speculation").is_none());
    assert_eq!(raced["provenance"]["schedule"]["speculation"]["late"], "race");
}

#[test]
fn speculation_without_units_runs_and_warns() {
    let (stdout, stderr) = Scratch::new().expect(
        0,
        &format!("run {SMALL} --model line --schedule spec-sc --schedule fast-ssc --format csv"),
    );
    let rows = csv_rows(&stdout);
    assert_eq!(rows[0]["cycles_mean"], rows[1]["cycles_mean"]);
    assert!(stderr.starts_with("warning") && stderr.contains("no speculative units"));
}

#[test]
fn a_shown_file_runs_like_the_built_in_one() {
    let scratch = Scratch::new();
    let list = scratch.run("list");
    assert!(
        [shipped("models"), shipped("schedules")]
            .concat()
            .iter()
            .all(|name| list.contains(&format!("  {name} ")))
    );
    scratch
        .write("m.yaml", scratch.run("show mixed-pool"))
        .write("s.yaml", scratch.run("show spec-all"));
    assert_eq!(
        scratch.json(&format!("run {SMALL} --model m.yaml --schedule s.yaml")),
        scratch.json(&format!("run {SMALL} --model mixed-pool --schedule spec-all"))
    );
}

#[test]
fn compile_shows_a_hand_worked_graph() {
    let scratch = Scratch::new();
    scratch.write("mask.txt", "0000000100010111\n");
    let command = "compile --code mask.txt --code-format info-mask --schedule spec-sc";
    let graph = scratch.json(command);
    let tree: Vec<String> = graph["tree"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| format!("{} {}", it["id"], it["kind"].as_str().unwrap()))
        .collect();
    assert_eq!(tree, ["0 inner", "1 REP", "2 inner", "5 REP", "6 SPC"]);
    // Two each of f, g, combine, branch and verify, and three leaves.
    assert_eq!(graph["operation_count"], 13);
    // With every candidate accepted: the root's branch (f, REP, g, SPC, combine), verify, combine.
    assert_eq!(graph["critical_path"], serde_json::json!({"none_accepted": 9, "all_accepted": 7}));
    assert!(scratch.run(command).contains("    6 (4, 3) SPC"));
    let dot = scratch.run(&format!("{command} --format dot"));
    assert_eq!(dot.matches(" -> ").count() as u64, graph["edges"]);
}

#[test]
fn the_committed_schemas_are_current_and_the_shipped_files_point_to_them() {
    for (kind, folder) in [("model", "models"), ("schedule", "schedules"), ("study", "studies")] {
        let committed =
            std::fs::read_to_string(repository().join(format!("schemas/{kind}.json"))).unwrap();
        assert_eq!(
            Scratch::new().run(&format!("schema {kind}")),
            committed,
            "run: specsc schema {kind} > schemas/{kind}.json"
        );
        for name in shipped(folder) {
            let text = std::fs::read_to_string(repository().join(format!("{folder}/{name}.yaml")))
                .unwrap();
            assert!(
                text.starts_with(&format!(
                    "# yaml-language-server: $schema=../schemas/{kind}.json\n"
                )),
                "{name}"
            );
            // A study's name is the title of its page.
            assert!(kind == "study" || text.contains(&format!("\nname: {name}\n")), "{name}");
        }
    }
}

#[test]
fn every_command_has_an_example_and_a_completion() {
    let scratch = Scratch::new();
    let (help, script) = (scratch.run("--help"), scratch.run("completions bash"));
    let listed = help.lines().take_while(|line| *line != "Options:");
    let commands: Vec<&str> = listed
        .filter(|line| line.starts_with("  ") && !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&it| it != "help")
        .collect();
    assert!(commands.len() >= 24);
    for command in commands {
        let help = scratch.run(&format!("{command} --help"));
        assert!(
            help.contains("Example") && help.contains(&format!("  specsc {command}")),
            "{command}"
        );
        assert!(script.contains(command));
    }
}

#[test]
fn no_color_is_honoured() {
    let coloured = |no_color: &str| {
        let scratch = Scratch::new();
        scratch
            .command("--help")
            .env("CLICOLOR_FORCE", "1")
            .env("NO_COLOR", no_color)
            .output()
            .unwrap()
            .stdout
            .contains(&0x1b)
    };
    assert!(coloured("") && !coloured("1"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let scratch = Scratch::new();
    let mut child = scratch
        .command("compile --schedule sc --format dot")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn the_ending_of_the_output_file_chooses_the_format_unless_a_flag_does() {
    let scratch = Scratch::new();
    for (arguments, file, start) in [
        ("run", "a.JSON", "{"),
        ("ber --frames 64", "a.csv", "model,schedule,"),
        ("run --format text", "b.json", "Code "),
        ("run", "a.log", "Code "),
        ("compile", "a.dot", "digraph"),
        ("trace", "a.svg", "<svg"),
        ("trace", "c.json", "{"),
    ] {
        scratch.run(&format!("{arguments} --n 8 --out {file}"));
        assert!(scratch.read(file).starts_with(start), "{arguments} --out {file}");
    }
}
