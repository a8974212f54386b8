//! `specsc trace`, read back and set against timelines that were worked by hand; and advice.

mod advice;
mod common;

use std::collections::{BTreeMap, HashMap};
use std::process::Command;

use common::{Scratch, csv_rows, has_tools};
use serde_json::Value;

/// The code 00010111 on one PE: `f` and `g` take 4 cycles, and REP, SPC and `verify` 2. The left
/// child is 0000 in both frames. The right half gives the candidate 0000 in frame 0, and 0011 in
/// frame 1, where `g` = 8 8 3 3 rejects it.
fn example() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .write("code.txt", "00010111\n")
        .write("llr.csv", "4,4,4,4,4,4,4,4\n4,4,4,4,4,4,-1,-1\n");
    let units =
        "main: {pes: 1, fused: [combine]}\nspeculative: {units: 1, pes: 1, fused: [combine]}";
    scratch.write("model.yaml", format!("name: one\nclock_mhz: 500\n{units}\n"));
    scratch
}

const EXAMPLE: &str =
    "trace --code code.txt --code-format info-mask --llr llr.csv --model model.yaml";

/// Flags, cycles, and each piece of work as `unit operation@node/size start-end outcome`.
const CASES: [(&str, u64, &[&str]); 4] = [
    (
        "--frame 1 --set speculative.extra_cycles.SPC=9",
        15,
        &[
            "main f@0/8 0-4 useful",
            "main REP@1/4 4-6 useful",
            "main g@0/8 6-10 useful",
            "main waiting_for_a_candidate 10-11 stalled",
            "main verifying 11-13 stalled",
            "main SPC@2/4 13-15 useful",
            "spec_0 branch@0/8 0-11 rejected",
            "verify_8 verify@0/8 11-13 rejected",
        ],
    ),
    (
        "--frame 0 --schedule spec-sc-race --set main.extra_cycles.SPC=3",
        12,
        &[
            "main f@0/8 0-4 useful",
            "main REP@1/4 4-6 useful",
            "main g@0/8 6-10 useful",
            "main SPC@2/4 10-12 dropped",
            "spec_0 branch@0/8 0-2 accepted",
            "verify_8 verify@0/8 10-12 accepted",
        ],
    ),
    (
        "--frame 0 --schedule spec-sc-abandon --set speculative.extra_cycles.SPC=9",
        12,
        &[
            "main f@0/8 0-4 useful",
            "main REP@1/4 4-6 useful",
            "main g@0/8 6-10 useful",
            "main SPC@2/4 10-12 useful",
            "spec_0 branch@0/8 0-10 dropped",
        ],
    ),
    (
        "--frame 0 --schedule syndrome --set main.extra_cycles.syndrome=1",
        5,
        &[
            "main f@0/8 0-4 dropped",
            "main REP@1/4 4-5 dropped",
            "syndrome_8 syndrome@0/8 0-5 accepted",
        ],
    ),
];

fn piece(
    unit: &str,
    name: &str,
    node: Option<(u64, u64)>,
    times: [u64; 2],
    outcome: &str,
) -> String {
    let node = node.map_or(String::new(), |(id, size)| format!("@{id}/{size}"));
    let [unit, name] = [unit, name].map(|it| it.replace(' ', "_"));
    format!("{unit} {name}{node} {}-{} {outcome}", times[0], times[1])
}

/// When `done` rises, and the work.
fn read_vcd(text: &str) -> (u64, Vec<String>) {
    use vcd::Command::{ChangeScalar, ChangeString, ChangeVector, Timestamp};
    let mut parser = vcd::Parser::new(text.as_bytes());
    let header = parser.parse_header().unwrap();
    let (mut now, mut history) = (0, HashMap::<_, BTreeMap<u64, String>>::new());
    for command in parser {
        let (signal, value) = match command.unwrap() {
            Timestamp(time) => {
                assert!(time >= now);
                now = time;
                continue;
            }
            ChangeScalar(signal, value) => (signal, value.to_string()),
            ChangeVector(signal, value) => (signal, value.to_string()),
            ChangeString(signal, value) => (signal, value),
            _ => continue,
        };
        history.entry(signal).or_default().insert(now, value);
    }
    let at = |path: &[&str], time: u64| {
        history[&header.find_var(path).unwrap().code].range(..=time).next_back().unwrap().1.as_str()
    };
    let mut work = Vec::new();
    for item in &header.find_scope(&["decoder"]).unwrap().items {
        let vcd::ScopeItem::Scope(vcd::Scope { identifier: unit, .. }) = item else { continue };
        let state = |time| {
            ["busy", "operation", "node", "size", "outcome"]
                .map(|it| at(&["decoder", unit, it], time))
        };
        let cycles: Vec<u64> = (0..now).collect();
        for run in cycles.chunk_by(|&a, &b| state(a) == state(b)) {
            let [busy, name, node, size, outcome] = state(run[0]);
            let number = |bits| u64::from_str_radix(bits, 2).ok();
            let (node, times) =
                (number(node).zip(number(size)), [run[0], run[0] + run.len() as u64]);
            assert_eq!(busy == "1", node.is_some());
            work.extend((name != "idle").then(|| piece(unit, name, node, times, outcome)));
        }
    }
    ((0..=now).find(|&time| at(&["decoder", "done"], time) == "1").unwrap(), work)
}

/// The frame's cycles, and the work. Perfetto loses a slice that partly overlaps another.
fn read_trace_events(text: &str) -> (u64, Vec<String>) {
    let file: Value = serde_json::from_str(text).unwrap();
    let (mut threads, mut work) = (HashMap::new(), Vec::new());
    for event in file["traceEvents"].as_array().unwrap() {
        let (thread, args) = (event["tid"].as_u64().unwrap(), &event["args"]);
        match (event["ph"].as_str().unwrap(), event["name"].as_str().unwrap()) {
            ("M", "thread_name") => _ = threads.insert(thread, (args["name"].as_str().unwrap(), 0)),
            ("M", _) => {}
            (phase, name) => {
                let (unit, free_from) = threads.get_mut(&thread).unwrap();
                let [start, length] = ["ts", "dur"].map(|key| event[key].as_u64().unwrap());
                assert!(phase == "X" && start >= *free_from && length > 0, "{event}");
                *free_from = start + length;
                let (name, outcome) = name.trim_end_matches(')').split_once(" (").unwrap();
                let node = args["node"].as_u64().zip(args["size"].as_u64());
                work.push(piece(unit, name, node, [start, start + length], outcome));
            }
        }
    }
    (file["otherData"]["cycles"].as_u64().unwrap(), work)
}

#[track_caller]
fn assert_cases(format: &str, read: impl Fn(&Scratch, &str) -> (u64, Vec<String>)) {
    let scratch = example();
    for (flags, cycles, work) in CASES {
        assert_eq!(scratch.run(&format!("{EXAMPLE} {flags} --format {format} --out trace")), "");
        let (got_cycles, got_work) = read(&scratch, "trace");
        assert_eq!(got_work, work, "{flags}");
        assert_eq!(got_cycles, cycles, "{flags}");
    }
}

fn output_of(scratch: &Scratch, tool: &str, arguments: &[&str]) -> String {
    let output = Command::new(tool).args(arguments).current_dir(scratch.path("")).output().unwrap();
    assert!(output.status.success(), "{tool}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_waveform_and_the_trace_events_are_the_hand_worked_timelines() {
    assert_cases("vcd", |scratch, file| read_vcd(&scratch.read(file)));
    assert_cases("perfetto", |scratch, file| read_trace_events(&scratch.read(file)));
}

#[test]
fn gtkwave_reads_the_same_waveform() {
    if has_tools("the waveform through GTKWave's reader", &["vcd2fst", "fst2vcd"]) {
        assert_cases("vcd", |scratch, file| {
            output_of(scratch, "vcd2fst", &[file, "trace.fst"]);
            read_vcd(&output_of(scratch, "fst2vcd", &["trace.fst"]))
        });
    }
}

#[test]
fn python_reads_the_same_trace_events() {
    if has_tools("the trace events through Python's reader", &["python3"]) {
        assert_cases("perfetto", |scratch, file| {
            read_trace_events(&output_of(scratch, "python3", &["-m", "json.tool", file]))
        });
    }
}

#[test]
fn the_text_has_a_letter_for_each_cycle() {
    let text = example().run(&format!("{EXAMPLE} {}", CASES[0].0));
    for line in [
        "spec-sc on one, frame 1 of llr.csv: 15 cycles",
        "30 ns at 500 MHz; the main unit enters 3 nodes",
        "main      EEEEEEEEEESSSEE",
        "spec 0    RRRRRRRRRRR....",
        "verify 8  ...........RR..",
        ".    .eeeE.    .    .    .    .    .         6    10  main      g 0 (8)",
    ] {
        assert!(text.lines().any(|it| it == line), "no `{line}` in\n{text}");
    }
}

#[test]
fn the_chart_draws_work_to_scale_in_the_colour_of_its_outcome() {
    let svg = example().run(&format!("{EXAMPLE} {} --format svg", CASES[1].0));
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let blocks = || svg.descendants().filter(|it| it.has_tag_name("rect")).skip(1);
    let width =
        |block: roxmltree::Node<'_, '_>| block.attribute("width").unwrap().parse::<f64>().unwrap();
    let cycle = width(blocks().next().unwrap()) / 4.0;
    // A key of the legend is a block and then its name.
    let keys: HashMap<_, _> = (blocks().skip(6))
        .map(|key| {
            (key.attribute("fill"), key.next_sibling_element().unwrap().text().unwrap().trim())
        })
        .collect();
    let drawn = blocks()
        .take(6)
        .map(|it| format!("{:.0} {}", width(it) / cycle, keys[&it.attribute("fill")]));
    let expected = ["4 useful", "2 useful", "4 useful", "2 dropped", "2 accepted", "2 accepted"];
    assert_eq!(drawn.collect::<Vec<_>>(), expected);
}

#[test]
fn a_traced_frame_is_that_frame_of_the_run() {
    let scratch = Scratch::new();
    for model in ["semi-parallel-16", "interleaved", "pipelined", "one-port", "mixed-pool"] {
        let flags = format!("--n 256 --frames 150 --ebn0 2 --model {model} --schedule spec-all");
        scratch.run(&format!("run {flags} --per-frame frames.csv"));
        let rows = csv_rows(&scratch.read("frames.csv"));
        let cycles: Vec<u64> = rows.iter().map(|row| row["cycles"].parse().unwrap()).collect();
        let mut sorted = cycles.clone();
        sorted.sort_unstable();
        let choices = [
            ("70", cycles[70]),
            ("149", cycles[149]),
            ("median", sorted[74]),
            ("slowest", sorted[149]),
        ];
        for (frame, expected) in choices {
            let trace =
                |format| scratch.run(&format!("trace {flags} --frame {frame} --format {format}"));
            let (events, waveform) =
                (read_trace_events(&trace("perfetto")), read_vcd(&trace("vcd")));
            assert_eq!((events.0, waveform.0), (expected, expected), "{model}, frame {frame}");
        }
    }
}

#[test]
fn a_name_stays_text_in_every_format() {
    let scratch = example();
    for name in ["<script>", "=1+1", "a,\"b\"", "x $end $var"] {
        scratch
            .write("named.yaml", scratch.read("model.yaml").replace("one", &format!("'{name}'")));
        let command = format!("{EXAMPLE} {}", CASES[0].0).replace("model.yaml", "named.yaml");
        let trace = |format| scratch.run(&format!("{command} --format {format}"));
        let title = format!("spec-sc on {name}, frame 1 of llr.csv: 15 cycles");
        assert_eq!(trace("text").lines().next(), Some(title.as_str()));
        assert_eq!(read_vcd(&trace("vcd")).1, CASES[0].2);
        let events: Value = serde_json::from_str(&trace("perfetto")).unwrap();
        assert_eq!(events["otherData"]["model"], name);
        let svg = trace("svg");
        let svg = roxmltree::Document::parse(&svg).unwrap();
        let first = svg.descendants().find(|it| it.has_tag_name("text")).unwrap();
        assert_eq!(first.text().unwrap().trim(), title);
    }
}

#[test]
fn the_ideal_test_is_called_a_bound() {
    let text = example().run(&format!("{EXAMPLE} --set speculation.verify=ideal"));
    assert!(text.starts_with("spec-sc (a bound, not buildable) on one"), "{text}");
}

#[test]
fn a_refused_trace_leaves_earlier_files_whole() {
    let scratch = example();
    scratch.write("out.vcd", "earlier");
    for (flags, phrase) in [
        ("--frame 2", "llr.csv: has 2 frames"),
        ("--frame first", "`median` or `slowest`"),
        ("--schedule sc --schedule ssc", "vcd and perfetto hold one design, not 2"),
    ] {
        scratch.refuses(&format!("{EXAMPLE} {flags} --out out.vcd"), &[phrase]);
    }
    scratch.refuses("trace --n 8 --frames 5 --frame 5 --out out.vcd", &["no frame 5"]);
    scratch.refuses(&format!("{EXAMPLE} --out ./llr.csv"), &["is an input"]);
    assert_eq!(scratch.read("out.vcd"), "earlier");
    assert!(scratch.read("llr.csv").starts_with("4,4,4,4,"));
}

#[test]
fn two_schedules_show_one_frame_and_the_operations_that_decide_its_length() {
    let scratch = example();
    let both =
        "--frame 1 --set speculative.extra_cycles.SPC=9 --schedule spec-sc --schedule syndrome";
    let text = scratch.run(&format!("{EXAMPLE} {both}"));
    let table = text.split("\n\n").nth(1).unwrap().lines().skip(1);
    let mut rows: Vec<String> =
        table.map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    rows.sort();
    // The first of CASES: the main unit's f, REP and g end before the branch does, so they do not count.
    // Under syndrome the root's check rejects the frame, so it does not count either.
    assert_eq!(
        rows,
        ["REP 0 2", "SPC 2 2", "all 15 12", "branch 11 0", "f 0 4", "g 0 4", "verify 2 0"],
        "{text}"
    );
    assert!(text.contains("branch 0 (8), rejected *\n") && text.contains("f 0 (8)\n"), "{text}");
    let chart = scratch.run(&format!("{EXAMPLE} {both} --format svg"));
    assert_eq!(chart.matches("Time (cycles)").count(), 2);
    assert_eq!(chart.matches("decides the length").count(), 1);
}

#[test]
fn the_deciding_operations_add_up_to_the_frame() {
    let scratch = Scratch::new();
    for model in ["semi-parallel-16", "pipelined", "fpga-64", "interleaved", "one-port"] {
        for schedule in ["fast-ssc", "spec-sc", "spec-all", "spec-early"] {
            let flags = format!("--n 256 --frame 3 --model {model} --schedule {schedule}");
            let trace: Value =
                serde_json::from_str(&scratch.run(&format!("trace {flags} --format perfetto")))
                    .unwrap();
            let events = trace["traceEvents"].as_array().unwrap().iter();
            let deciding: u64 =
                events.filter_map(|it| it["args"]["deciding_cycles"].as_u64()).sum();
            assert_eq!(trace["otherData"]["cycles"], deciding, "{flags}");
        }
    }
}
