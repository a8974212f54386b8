//! Wrong models, schedules and flags get exit status 2, with the file, the line and the cause.

mod common;

use common::Scratch;

const MODEL: &str = "name: m\nclock_mhz: 500\nmain:\n  pes: 4\n";

#[test]
fn a_wrong_model_is_located() {
    let added = [
        ("  pipline_depth: 2", "line 5", "did you mean `pipeline_depth`"),
        ("  pes: 8", "line 5", "`pes` is repeated"),
        ("clock_mhz: 400", "line 5", "`clock_mhz` is repeated"),
        ("  extra_cycles:\n    SPC: 1\n    spc: 2", "line 7", "`SPC` is repeated"),
        ("  extra_cycles: {SPC: -1}", "line 5", "whole number"),
        ("  extra_cycles: {SPC: {8: 1}}", "line 5", "missing key `above`"),
        ("  fused: [combin]", "line 5", "did you mean `combine`"),
        ("  pipeline_depth: 0", "line 5", "1 to 256"),
        ("  pipeline_depth: 1e12", "line 5", "too large"),
        ("  merged: [overlap]", "line 5", "two-bit"),
        ("\tpipeline_depth: 2", "line 5", "tab"),
        ("llr: double", "line 5", "`float`"),
        ("llr:\n  channel_bits: 7\n  internal_bits: 6", "line 6", "wider than internal_bits"),
        ("speculative:\n  units: 1\n  pes: 3", "line 7", "not a power of two"),
        ("speculative:\n  - {units: 1, pes: 2}\n  - {units: 5000, pes: 2}", "line 7", "0 to 1024"),
        ("speculative: {pes: 2}", "line 5", "`units`"),
        ("frames_in_flight: 65", "line 5", "1 to 64"),
        (
            "technology: {logic_delay_ns: 1, register_overhead_ns: 0}",
            "line 5",
            "leave out `clock_mhz`",
        ),
        ("streaming: {line_rate_mbps: .nan, buffer_frames: 1}", "line 5", "line_rate_mbps"),
        ("  layout: unrolled", "line 5", "fixed latency"),
    ];
    let scratch = Scratch::new();
    for (text, line, cause) in added {
        scratch
            .write("m.yaml", format!("{MODEL}{text}\n"))
            .refuses("run --n 64 --model m.yaml --schedule syndrome", &["m.yaml", line, cause]);
    }
    let whole = [
        (String::new(), "is empty"),
        ("clock_mhz: 1".into(), "missing key `main`"),
        (MODEL.replace("500", ".inf"), "line 2"),
        (format!("name: {}", "[".repeat(100_000)), "limit of 32 levels"),
        (format!("{MODEL}#{}", " ".repeat(9 << 20)), "limit of 8 MiB"),
    ];
    for (text, cause) in whole {
        scratch.write("m.yaml", text).refuses("run --model m.yaml", &["m.yaml", cause]);
    }
}

#[test]
fn a_wrong_schedule_is_located() {
    let added = [
        (
            "speculation:\n  nodes:\n    - 0\n    - 1",
            "line 5",
            "node 1 is not an inner node: it is a leaf (REP)",
        ),
        ("exits: {parity: [4294967295]}", "line 2", "not in this code's tree"),
        ("exits: {syndrome: some}", "line 2", "`all`"),
        ("speculation: {verify: sing}", "line 2", "did you mean `sign`"),
        ("speculation: {verify: crc, nodes: [0]}", "line 2", "needs `polynomial`"),
        (
            "speculation: {verify: crc, nodes: [0], polynomial: crc6}",
            "line 2",
            "4 information bits, too few",
        ),
        ("leaf_limits: {REP: 12}", "line 2", "not a power of two"),
        ("for_code: \"0123456789abcdef\"", "line 2", "tune it again"),
    ];
    let scratch = Scratch::new();
    scratch.write("mask.txt", "0000000100010111");
    for (text, line, cause) in added {
        scratch.write("s.yaml", format!("leaves: [REP, SPC]\n{text}\n"));
        scratch.refuses(
            "run --code mask.txt --code-format info-mask --schedule s.yaml",
            &["s.yaml", line, cause],
        );
    }
}

#[test]
fn wrong_flags_are_named() {
    let cases = [
        ("run --n 100", "power of two"),
        ("run --n 64 --k 65", "65"),
        ("run --frames 0", "--frames"),
        ("run --threads 0", "--threads"),
        ("run --ebn0 nan", "--ebn0"),
        ("run --model semi-paralel-64", "did you mean `semi-parallel-64`"),
        ("run --schedule missing.yaml", "missing.yaml: cannot be read"),
        ("run --set main.pes=3", "main.pes=3"),
        ("run --set mian.pes=4", "did you mean `main`"),
        ("run --set main.pess=4", "did you mean `pes`"),
        ("run --set main.pes", "KEY=VALUE"),
        ("show fastssc", "did you mean `fast-ssc`"),
        ("tune --out t.yaml --ebn0 1,2", "one --ebn0"),
    ];
    for (arguments, cause) in cases {
        Scratch::new().refuses(arguments, &[cause]);
    }
}

#[test]
fn an_output_never_replaces_an_input_and_a_failure_keeps_earlier_output() {
    let scratch = Scratch::new();
    scratch.write("m.yaml", MODEL).write("out.csv", "earlier");
    for command in ["run --per-frame", "run --out", "ber --out", "tune --out"] {
        scratch.refuses(&format!("{command} ./m.yaml --model m.yaml"), &["is an input"]);
    }
    assert_eq!(scratch.read("m.yaml"), MODEL);

    scratch.write("llr.csv", "1,2,3,4\n".repeat(500) + "1,2,3\n");
    scratch.refuses("run --n 4 --llr llr.csv --per-frame out.csv", &["llr.csv", "line 501"]);
    assert_eq!(scratch.read("out.csv"), "earlier");
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 3);
}
