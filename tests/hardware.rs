//! `specsc rtl` and `specsc cosim`, with the tools that users run on their output.

mod common;

use common::{Scratch, csv_rows, has_tools};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

const VERILATOR: &[&str] = &["verilator", "make", "g++"];
const ICARUS: &[&str] = &["iverilog", "vvp"];
const SMALL: &str = "--n 32 --set main.pes=4 --set speculative.pes=4 --set speculative.units=2";

/// Between them, every leaf, test, policy and exit, and every covered key.
const POINTS: &[&str] = &[
    "--schedule spec-sc --model semi-parallel-16",
    "--schedule spec-sc --set leaves=[] --set main.fused=[] --set dispatch_cycles=2",
    "--schedule spec-sc --set speculation.late=abandon --set speculative.pipeline_depth=2",
    "--schedule spec-sc-race --set leaves=[R0,R1] --set flush_cycles=1 --set main.pes=1",
    "--schedule spec-sc-margin --set main.pipeline_depth=3 --set speculative.fused=[]",
    "--schedule spec-nodes --set speculative.pes=2 --set speculative.extra_cycles.parity=2",
    "--schedule syndrome --set leaves=[REP-2,SPC-2,RPC,PCR] --set main.pipeline_depth=4",
    "--schedule spec-nodes --model fully-parallel --set main.pes=full --set speculative.pes=full",
    "--schedule both.yaml --set 'main.extra_cycles={SPC: 1, g: {4: 0, above: 2}, verify: 1}'",
    "--schedule both.yaml --set 'technology={logic_delay_ns: 1, register_overhead_ns: 0.1, adder_level_ns: 0.5, gate_level_ns: 0.3}'",
];

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.write(
        "both.yaml",
        "leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]
speculation: {verify: margin, late: wait}
exits: {syndrome: all, parity: all}",
    );
    scratch
}

/// Runs a shell command in the folder `out`, and gives all that it printed.
#[track_caller]
fn edit(scratch: &Scratch, file: &str, from: &str, to: &str) {
    let text = scratch.read(file);
    assert!(text.contains(from), "no `{from}` in {file}");
    scratch.write(file, text.replacen(from, to, 1));
}

/// Gives how many of the hardware's checks accepted, and how many rejected.
#[track_caller]
fn assert_agrees(scratch: &Scratch, arguments: &str, frames: u64) -> [u64; 2] {
    let report = scratch.json(&format!("cosim {arguments} --frames {frames}"));
    assert_eq!(report["frames"], frames);
    for key in ["cycle_mismatches", "word_mismatches", "operation_mismatches"] {
        assert_eq!(report[key], 0, "{key} of {arguments}");
    }
    let count = |check: &str, verdict: &str| report["results"][0][check][verdict].as_u64().unwrap();
    ["accepted", "rejected"].map(|verdict| count("candidates", verdict) + count("exits", verdict))
}

/// Writes a code, a model and a schedule that no one would choose, and gives their arguments.
fn random_design(scratch: &Scratch, seed: u64) -> String {
    let draw = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut one_of = |values: Value| values.as_array().unwrap().choose(draw).unwrap().clone();
    let mut unit = || {
        json!({
            "pes": one_of(json!([1, 2, 8, 256, "full"])),
            "pipeline_depth": one_of(json!([1, 1, 2, 3, 4])),
            "fused": one_of(json!([[], ["combine"]])),
            "extra_cycles": one_of(json!([{}, {"f": 1, "REP": 2}, {"R1": 1, "syndrome": {"4": 3, "above": 0}}])),
        })
    };
    let (main, mut pool) = (unit(), unit());
    pool["units"] = one_of(json!([1, 2, 3, "unlimited"]));
    let bits = one_of(json!([2, 3, 5, 32]));
    let mut model = json!({"clock_mhz": 1, "main": main, "speculative": pool});
    model["llr"] = json!({"channel_bits": bits, "internal_bits": bits});
    for key in ["dispatch_cycles", "commit_cycles", "flush_cycles"] {
        model[key] = one_of(json!([0, 0, 1, 3]));
    }
    let schedule = json!({
        "leaves": one_of(json!([[], ["R0"], ["R1", "SPC-2", "PCR"], ["R0", "REP", "SPC", "REP-2", "RPC"]])),
        "speculation": {
            "verify": one_of(json!(["sign", "margin"])),
            "late": one_of(json!(["wait", "abandon", "race"])),
        },
        "exits": {"syndrome": one_of(json!(["all", "none"])), "parity": one_of(json!(["all", "none"]))},
    });
    // N = 2 to 64 in turn, with K = 1, with K = N, and then at random.
    let n = 2 << (seed % 6);
    let digit = |place: u32| match seed / 6 {
        0 => place == n - 1,
        1 => true,
        _ => {
            place == n - 1 || draw.random_bool(f64::from(place.count_ones()) / f64::from(n.ilog2()))
        }
    };
    let mask: String = (0..n).map(digit).map(|info| if info { '1' } else { '0' }).collect();
    scratch.write("mask.txt", mask).write("model.yaml", model.to_string());
    scratch.write("schedule.yaml", schedule.to_string());
    "--code mask.txt --code-format info-mask --model model.yaml --schedule schedule.yaml".into()
}

/// The JSON and the message of a comparison that must fail.
#[track_caller]
fn mismatch(scratch: &Scratch, arguments: &str) -> (Value, String) {
    let (json, message) = scratch.expect(1, &format!("cosim {arguments} --rtl out --format json"));
    assert!(scratch.read("cosim-mismatch/waves.vcd").contains("out_valid"));
    (serde_json::from_str(&json).unwrap(), message)
}

#[test]
fn every_kind_of_design_agrees_in_icarus() {
    if has_tools("co-simulation in Icarus", ICARUS) {
        for point in POINTS {
            let verdicts =
                assert_agrees(&scratch(), &format!("{SMALL} {point} --simulator icarus"), 12);
            assert!(!verdicts.contains(&0), "{point}: {verdicts:?}");
        }
    }
}

#[test]
fn random_designs_agree_in_icarus() {
    if !has_tools("co-simulation of random designs", ICARUS) {
        return;
    }
    let goes_both_ways = |seed: &u64| {
        let scratch = Scratch::new();
        let design = random_design(&scratch, *seed);
        !assert_agrees(&scratch, &format!("{design} --seed {seed} --simulator icarus"), 8)
            .contains(&0)
    };
    assert!((0..30).filter(goes_both_ways).count() >= 10);
}

#[test]
fn a_design_with_everything_agrees_in_verilator() {
    if has_tools("co-simulation in Verilator", VERILATOR) {
        let design = "--n 256 --schedule both.yaml --set main.pes=8 --set speculative.pes=16";
        let keys = "--set speculative.units=2 --set speculation.late=race --set flush_cycles=1";
        assert!(!assert_agrees(&scratch(), &format!("{design} {keys}"), 200).contains(&0));
    }
}

#[test]
fn every_kind_of_design_passes_lint() {
    if has_tools("lint", &["verilator"]) {
        for point in POINTS.iter().chain(&["--schedule sc"]) {
            let scratch = scratch();
            scratch.run(&format!("rtl {SMALL} {point} --out out"));
            scratch.shell("verilator --lint-only -Wall *.v");
        }
    }
}

#[test]
fn the_design_synthesizes_with_no_latch_and_no_loop() {
    if has_tools("synthesis", &["yosys"]) {
        let scratch = scratch();
        let keys = "--set main.pes=2 --set speculative.pes=2 --set speculative.units=1";
        let latencies = "--set commit_cycles=0 --set dispatch_cycles=0 --set flush_cycles=1";
        scratch.run(&format!("rtl --n 32 --schedule both.yaml {keys} {latencies} --out out"));
        let script = "synth -flatten -noabc -top specsc_decoder; check -assert; tee -o cells stat";
        scratch.shell(&format!("yosys -q -p '{script}' *.v"));
        let cells = scratch.read("out/cells");
        assert!(cells.contains("DFF") && !cells.to_lowercase().contains("latch"), "{cells}");
    }
}

#[test]
fn the_bench_counts_the_closed_form_and_checks_itself() {
    if !has_tools("the test bench", ICARUS) {
        return;
    }
    let scratch = scratch();
    let run = || scratch.shell("iverilog -o bench.vvp *.v bench/*.v && vvp bench.vvp");
    // Plain SC takes 2N + (N/P) log2(N/4P) cycles, and 2N - 2 when fully parallel.
    for (pes, cycles) in [("full", 62), ("2", 96)] {
        scratch.run(&format!("rtl --n 32 --schedule sc --set main.pes={pes} --frames 3 --out out"));
        let log = run();
        assert!(log.contains(&format!("frame 2 cycles {cycles} ")), "{log}");
        assert!(log.contains("PASS 3 frames"), "{log}");
    }
    edit(&scratch, "out/bench/vectors.txt", " 96 ", " 95 ");
    assert!(run().contains("FAIL 1 of 3 frames"));
}

#[test]
fn zeros_ties_and_saturation_agree() {
    if !has_tools("co-simulation of an LLR file", ICARUS) {
        return;
    }
    let llr = |frame: usize, place: usize| match frame {
        0 => "0",
        1 => "-99",
        _ => ["1", "99", "0.5", "-0.5", "0", "-1", "-99"]
            [place * place * frame / 3 % (frame + 1) % 7],
    };
    let row = |frame| (0..32).map(|place| llr(frame, place)).collect::<Vec<_>>().join(" ") + "\n";
    let scratch = scratch();
    scratch.write("llrs.txt", (0..12).map(row).collect::<String>());
    let what = format!("{SMALL} --schedule both.yaml --set llr.internal_bits=5 --llr llrs.txt");
    scratch.run(&format!("cosim {what} --simulator icarus --per-frame rtl.csv"));
    scratch.run(&format!("run {what} --model rtl-64 --per-frame run.csv"));
    let column = |file: &str, name: &str| -> Vec<String> {
        csv_rows(&scratch.read(file)).iter().map(|row| row[name].clone()).collect()
    };
    assert_eq!(column("rtl.csv", "rtl_cycles"), column("run.csv", "cycles"));
    assert_eq!(column("rtl.csv", "same_word"), ["1"; 12]);
}

#[test]
fn a_wrong_latency_is_caught() {
    if !has_tools("catching a wrong latency", VERILATOR) {
        return;
    }
    let scratch = scratch();
    let what = format!("{SMALL} --schedule fast-ssc --frames 5");
    scratch.run(&format!("rtl {what} --out out"));
    edit(&scratch, "out/specsc_decoder.v", "MAIN_PE_STAGES = 0", "MAIN_PE_STAGES = 1");
    let (report, message) = mismatch(&scratch, &what);
    assert_eq!([&report["cycle_mismatches"], &report["word_mismatches"]], [5, 0]);
    // 32 values on 4 PEs are 4 beats.
    let first =
        "`f` of node 0 (size 32) ends at cycle 4 in the simulator, and ends at cycle 5 in the RTL";
    assert!(message.contains("frame 0 ") && message.contains(first), "{message}");
}

#[test]
fn a_wrong_latency_that_leaves_the_total_alone_is_caught() {
    if !has_tools("catching a hidden latency", ICARUS) {
        return;
    }
    // So noisy that no exit accepts, so a later verdict delays nothing.
    let what = format!("{SMALL} --schedule root.yaml --ebn0 -20 --frames 1 --seed 3");
    let scratch = scratch();
    scratch.write("root.yaml", "leaves: []\nexits: {syndrome: [0]}");
    scratch.run(&format!("rtl {what} --set main.extra_cycles.syndrome=1 --out out"));
    let (report, message) = mismatch(&scratch, &format!("{what} --simulator icarus"));
    assert_eq!([&report["cycle_mismatches"], &report["operation_mismatches"]], [0, 1]);
    assert!(message.contains("`syndrome` of node 0 (size 32) rejects at cycle 4 in"), "{message}");
}

#[test]
fn a_wrong_pe_is_caught() {
    if !has_tools("catching a wrong PE", ICARUS) {
        return;
    }
    let scratch = scratch();
    let what = format!("{SMALL} --schedule fast-ssc --frames 10");
    scratch.run(&format!("rtl {what} --out out"));
    let sign_of_f = "signs[i] = opposed && x != 0";
    edit(&scratch, "out/specsc_pe_array.v", sign_of_f, "signs[i] = (opposed ^ (i == 2)) && x != 0");
    let (report, message) = mismatch(&scratch, &format!("{what} --simulator icarus"));
    assert_eq!(report["cycle_mismatches"], 0);
    assert!(report["word_mismatches"].as_u64().unwrap() > 0);
    assert!(message.contains("`f` of node 0") && message.contains("at position 2 "), "{message}");
}

/// `ssc` with one edit, and the arguments that test it in Icarus.
fn broken(file: &str, from: &str, to: &str) -> (Scratch, String) {
    let (scratch, design) = (scratch(), format!("{SMALL} --schedule ssc --frames 2"));
    scratch.run(&format!("rtl {design} --out out"));
    edit(&scratch, &format!("out/specsc_{file}.v"), from, to);
    (scratch, design + " --simulator icarus")
}

#[test]
fn hardware_that_hangs_does_not_hang_the_bench() {
    if !has_tools("catching a hang", ICARUS) {
        return;
    }
    for (scratch, what) in [
        broken("frame_port", "decoding && decoded", "1'b0"),
        broken("decoder", ".out_valid(out_valid)", ".out_valid()"),
    ] {
        let (report, message) = mismatch(&scratch, &what);
        assert_eq!(report["cycle_mismatches"], 2);
        assert!(report["results"][0]["total_rtl_cycles"].is_null());
        assert!(message.contains("never ends in the RTL"), "{message}");
    }
    let (scratch, what) = broken("frame_port", "<= 3'b100", "<= 3'b000");
    let (_, message) = scratch.expect(1, &format!("cosim {what} --rtl out"));
    assert!(message.contains("in_ready does not rise for frame 0"), "{message}");
}

#[test]
fn a_fault_outside_every_operation_is_still_placed() {
    if !has_tools("placing a fault", ICARUS) {
        return;
    }
    let (scratch, what) = broken("decoder", ".word(out_word)", ".word(word)");
    let flipped = "wire [N-1:0] word; assign out_word = word ^ 32; // The main unit's LLRs";
    edit(&scratch, "out/specsc_decoder.v", "// The main unit's LLRs", flipped);
    let (_, message) = mismatch(&scratch, &what);
    assert!(
        message.contains("every operation agrees, and then the root's word differs at position 5"),
        "{message}"
    );

    // After its first word, the port takes a frame's beats in the wrong order.
    let (scratch, what) =
        broken("frame_port", "{1'b0}}, position}", "{1'b0}}, position ^ {used, 4'd0}}");
    let used = "reg used = 0; always @(posedge clk) if (out_valid) used <= 1; assign write";
    edit(&scratch, "out/specsc_frame_port.v", "assign write", used);
    let (_, message) = mismatch(&scratch, &what);
    assert!(message.contains("frame 1 ") && message.contains("an earlier frame"), "{message}");
}

#[test]
fn what_has_no_circuit_is_refused_by_name() {
    let scratch = scratch();
    for (setting, phrase) in [
        ("llr=float", "`float`"),
        ("speculation.verify=ideal", "`ideal`"),
        ("speculation.verify=distance", "`distance`"),
        ("speculation.exits=[syndrome]", "`exits`"),
        ("main.fused=[g]", "a fused `g`"),
        ("main.layout=tree", "`tree`"),
        ("frames_in_flight=2", "several frames share"),
        ("read_ports=2", "a port that units share"),
        ("dispatch=queue", "use `skip`"),
        ("commit_cycles=32", "limit of 31"),
        ("main.extra_cycles.g=32", "limit of 31"),
        ("speculative.units=33", "limit of 32"),
    ] {
        let key = format!("{}: ", setting.split('=').next().unwrap());
        scratch.refuses(&format!("rtl --n 64 --set {setting} --out out"), &[&key, phrase]);
    }
    for (design, key) in [
        ("--model mixed-pool", "speculative: "),
        ("--schedule spec-nodes --set speculative.fused=[parity]", "a fused `parity`"),
        ("--schedule sc --set main.merged=[two-bit]", "main.merged: "),
        ("--model streaming", "streaming: "),
        ("--set 'speculation={nodes: [0], verify: crc, polynomial: CRC6}'", "`crc`"),
    ] {
        scratch.refuses(&format!("cosim --n 64 {design}"), &[key, "no circuit"]);
    }
    scratch.write("float.yaml", "clock_mhz: 1\nmain: {pes: 4}\nllr: float");
    scratch.refuses("cosim --n 64 --model float.yaml", &["float.yaml, line 3", "llr"]);
    scratch.refuses("rtl --n 65536 --out out", &["limit of 32768"]);
    scratch.refuses("rtl --n 64 --schedule sc --schedule ssc --out out", &["one of each"]);
    scratch.refuses("rtl --n 64 --out both.yaml", &["not a folder"]);
    scratch.refuses("cosim --n 64 --rtl .", &["no specsc_decoder.v"]);
    assert!(!scratch.path("out").exists());
}

#[test]
fn a_missing_tool_is_named_with_its_install_command() {
    let output = Scratch::new().command("cosim --n 32").env("PATH", "").output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("apt-get install verilator"));
}

#[test]
fn bad_frames_leave_the_earlier_design_and_names_stay_comments() {
    let scratch = scratch();
    scratch
        .write("odd.yaml", "name: \"*/ `undefined /* @PARAMETERS@ \\u2028 end\\\\\"\nleaves: []");
    scratch.run("rtl --n 8 --schedule odd.yaml --out out");
    let before = ["out/specsc_decoder.v", "out/bench/vectors.txt"].map(|file| scratch.read(file));
    let title = before[0].lines().next().unwrap();
    assert!(
        title.starts_with("// ") && title.is_ascii() && title.ends_with("end\\\\\"."),
        "{title}"
    );

    if has_tools("an odd name in Verilog", &["verilator", "iverilog", "yosys"]) {
        scratch.shell(
            "verilator --lint-only -Wall *.v && iverilog *.v && yosys -q specsc_decoder.v -p ''",
        );
    }

    scratch.write("short.txt", "1 2 3 4\n1 2 3\n");
    scratch.refuses("rtl --n 4 --llr short.txt --out out", &["short.txt, line 2"]);
    scratch.refuses("rtl --n 8 --llr out/bench/vectors.txt --out out", &["is an input"]);
    assert_eq!(
        ["out/specsc_decoder.v", "out/bench/vectors.txt"].map(|it| scratch.read(it)),
        before
    );
}
