//! The pipelined core: its timing rules on cases worked by hand, and its Verilog in the tools.

mod common;
mod core_ports;

use common::{Scratch, has_python_modules, has_tools};
use serde_json::Value;

const ICARUS: &[&str] = &["iverilog", "vvp"];
/// A REP and an SPC of 4 bits, and of 16.
const SHORT: &str = "00010111";
const LONG: &str = "00000000000000010111111111111111";
/// Between them, every module of the core.
const DESIGNS: [&str; 4] = [
    "--model fpga-64 --schedule spec-early --set ports.systematic=true",
    "--model fpga-64 --schedule spec-sc-race --set speculative.pes=4",
    "--model fpga-programmable --schedule fast-ssc --set 'main.merged=[g-R1, g-SPC]'",
    "--model semi-parallel-16 --schedule syndrome --set frames_in_flight=2 --set 'bits_by_size={16: 5, 4: 3}'",
];

/// The one result of a mask under Fast-SSC, which also passes the trace checker.
fn result(mask: &str, pes: u32, keys: &str) -> Value {
    let model = format!("clock_mhz: 100\nllr: {{channel_bits: 5, internal_bits: 6}}\n{keys}");
    let scratch = Scratch::new();
    scratch.write("mask", mask).write("m.yaml", model + "\nmain: {pes: 1, fused: [combine]}");
    let code = "--code mask --code-format info-mask --schedule fast-ssc --frames 4 --check 4";
    scratch.json(&format!("run {code} --model m.yaml --set main.pes={pes}"))["results"][0].take()
}

fn cycles(mask: &str, pes: u32, keys: &str) -> u64 {
    result(mask, pes, keys)["cycles"]["max"].as_u64().unwrap()
}

#[test]
fn every_operation_waits_for_its_read_unless_a_bypass_hides_it() {
    // f 0-4, REP 4-7, g 7-11, SPC 11-14.
    assert_eq!(cycles(SHORT, 2, "ram: {read_cycles: 2}"), 14);
    // f 0-4, REP 2-5, g 3-7, SPC 5-8.
    assert_eq!(cycles(SHORT, 2, "ram: {read_cycles: 2, bypass: true}"), 8);
    // Only words take the bypass: f 0-4, REP 4-7, g 5-9, SPC 9-12.
    assert_eq!(cycles(SHORT, 2, "ram: {read_cycles: 2, bypass: true, above: 0}"), 12);
}

#[test]
fn narrow_leaves_take_more_beats_and_their_stages_add_cycles() {
    let scratch = Scratch::new();
    scratch.write("mask", LONG);
    let cycles = |keys: &str| {
        let design = "--model fully-parallel --schedule fast-ssc --frames 4 --check 4";
        let output =
            scratch.json(&format!("run --code mask --code-format info-mask {design} {keys}"));
        output["results"][0]["cycles"]["max"].as_u64().unwrap()
    };
    assert_eq!(cycles(""), 4);
    // f 0-1, REP 1-3, g 3-4, SPC 4-6.
    assert_eq!(cycles("--set main.leaf_lanes=8"), 6);
    assert_eq!(cycles("--set main.leaf_lanes=8 --set main.leaf_stages=2"), 10);
}

#[test]
fn the_ports_sustain_the_slowest_of_input_decoding_and_output() {
    let port_cycles =
        |pes, keys| 32.0 * 100.0 / result(LONG, pes, keys)["port_mbps"].as_f64().unwrap();
    let assert_close =
        |found: f64, expected: f64| assert!((found - expected).abs() < 1e-9, "{found}");
    // With 16 PEs it decodes in 4 cycles. Then two words are loaded or stored, and a cycle follows.
    assert_close(port_cycles(16, ""), 7.0);
    assert_close(port_cycles(16, "ports: {}"), 7.0);
    // No more than N/2 PEs are built.
    assert_close(port_cycles(256, ""), 7.0);
    assert_close(port_cycles(256, "ports: {}"), 7.0);
    // 16 beats in, and a pause of 2.
    assert_close(port_cycles(16, "ports: {llrs_per_beat: 2}"), 18.0);
    // Two frames share the 7 cycles, but 32 positions leave 8 at a time, with a pause of 2.
    assert_close(port_cycles(16, "ports: {}\nframes_in_flight: 2"), 6.0);
}

#[test]
fn the_memories_are_counted_and_priced_as_ram() {
    let scratch = Scratch::new();
    let on = |target: &str| {
        let design = "--n 1024 --construction 5g --model fpga-64 --schedule fast-ssc --frames 1";
        scratch.json(&format!("run {design} --target {target}"))["results"][0].take()
    };
    let (fpga, cells) = (on("ecp5"), on("osu018"));
    // Two frames of 1024 channel LLRs; two RAMs of 8 words for 512 and 256 LLRs, and registers below.
    assert_eq!(fpga["memory_bits"]["channel"], 2 * 1024 * 5);
    assert_eq!(fpga["memory_bits"]["llr"], (2 * 8 * 64 + 128 + 64 + 32 + 16 + 8 + 4) * 6);
    // Blocks are 36 bits wide: 9 for each half of the channel, 11 for each half of the LLRs, and 2
    // each for the widest partial sums, the output and its longest delay.
    assert_eq!(fpga["area"]["block_rams"], 2 * 9 + 2 * 11 + 3 * 2);
    assert_eq!((&fpga["area"]["ram"], &cells["area"]["block_rams"]), (&0.0.into(), &0.into()));
    // On cells those are too shallow for a macro. Only the output's two buffers take one of 64 by 64 each.
    let one_macro = 0.458 * 4096.0 + 67.8 * 64.0 + 1.19 * 64.0 + 668.0;
    assert!((cells["area"]["ram"].as_f64().unwrap() - 2.0 * one_macro).abs() < 1e-6);
}

#[test]
fn random_designs_agree_and_a_stale_table_is_noticed() {
    if !has_tools("co-simulation of random designs", ICARUS) {
        return;
    }
    let scratch = Scratch::new();
    let said = scratch
        .run("prove --out out --random 36 --longest 64 --frames 6 --simulator icarus --seed 7");
    assert!(
        said.starts_with(
            "Of 216 frames on 36 designs, 0 differ in cycles, 0 in the word, and 0 in"
        ),
        "{said}"
    );
    let page = scratch.read("out/README.md");
    for key in [
        "ram.above",
        "ports.systematic",
        "programmable",
        "main.merged",
        "spec-early",
        r"frames\_in\_flight",
    ] {
        assert!(page.contains(key), "{key}");
    }
    scratch.run("prove --out out --no-tools");
    assert_eq!(scratch.read("out/README.md"), page);

    let list = scratch.read("out/designs.yaml");
    for (from, to, cause) in [
        (r#""verilog":""#, r#""verilog":"0"#, "today's Verilog"),
        (r#""cycles_alone":"#, r#""cycles_alone":1"#, "today's Verilog"),
        (r#""mismatches":[0,"#, r#""mismatches":[1,"#, "disagree"),
    ] {
        scratch.write("out/designs.yaml", list.replacen(from, to, 1));
        assert!(scratch.expect(1, "prove --out out --no-tools").1.contains(cause), "{to}");
    }
    scratch.write("out/designs.yaml", "designs: [{design: --n 24}]");
    scratch.refuses("prove --out out", &["designs.yaml", "--n 24"]);
    scratch.refuses("prove --out empty", &["--random"]);
}

#[test]
fn the_fpga_decoder_agrees_in_verilator_and_keeps_the_pace_of_the_model() {
    if has_tools("co-simulation in Verilator", &["verilator", "make", "g++"]) {
        let report =
            Scratch::new().json("cosim --n 256 --model fpga-64 --schedule spec-early --frames 64");
        let row = &report["results"][0];
        for key in ["cycle_mismatches", "word_mismatches", "operation_mismatches"] {
            assert_eq!(row[key], 0, "{key}");
        }
        assert!(row["exits"]["accepted"].as_u64() > Some(100), "{row}");
        let ratio = row["port_cycles"].as_f64().unwrap() / row["rtl_port_cycles"].as_f64().unwrap();
        assert!((0.9..1.1).contains(&ratio), "{row}");
    }
}

#[test]
fn a_ram_that_answers_a_cycle_late_is_caught() {
    if !has_tools("catching a wrong RAM", ICARUS) {
        return;
    }
    let (scratch, design) =
        (Scratch::new(), "--n 64 --model asic-64 --set main.pes=8 --schedule fast-ssc --frames 3");
    scratch.run(&format!("rtl {design} --out out"));
    let store = scratch.read("out/specsc_channel.v");
    scratch.write("out/specsc_channel.v", store.replace(".DATA_STAGES(0)", ".DATA_STAGES(1)"));
    let (_, message) = scratch.expect(1, &format!("cosim {design} --rtl out --simulator icarus"));
    assert!(message.contains("the words are different"), "{message}");
}

#[test]
fn one_programmable_decoder_takes_code_after_code_without_a_reset() {
    let scratch = Scratch::new();
    let design = "--n 64 --model fpga-programmable --set main.pes=8 --schedule fast-ssc";
    let (mut vectors, mut settings) = (String::new(), Vec::new());
    for k in [40, 9, 57] {
        scratch.run(&format!("rtl {design} --k {k} --frames 3 --out out"));
        settings.push(
            ["config.vh", "frame.v", "datapath.v", "leaves.v", "stream_out.v"]
                .map(|it| scratch.read(&format!("out/specsc_{it}"))),
        );
        let own = scratch.read("out/bench/vectors.txt");
        let in_bench = own.lines().next().unwrap().split(' ').skip(2);
        let in_bench: String =
            in_bench.map(|word| format!("{:08x}\n", word.parse::<i32>().unwrap())).collect();
        assert_eq!(scratch.run(&format!("image {design} --k {k}")), in_bench);
        vectors += &own;
    }
    assert!(settings.iter().all(|it| *it == settings[0]));
    scratch.refuses(
        &format!("image {design} --set programmable.instructions=4"),
        &["programmable.instructions"],
    );
    scratch.refuses("image --n 64 --model fpga-64", &["is not `programmable`"]);
    if has_tools("loading codes", ICARUS) {
        scratch.write("out/bench/vectors.txt", vectors);
        let log = scratch.shell("iverilog -o bench.vvp *.v bench/*.v && vvp bench.vvp");
        assert!(log.contains("PASS 9 frames") && !log.contains("FAIL"), "{log}");
    }
}

#[test]
fn slang_accepts_both_cores_and_their_benches() {
    const COMPILE: &str = "import sys
from pyslang.driver import Driver
driver = Driver()
driver.addStandardArgs()
is_ready = driver.parseCommandLine('slang -I . --top specsc_bench -f specsc_decoder.f bench/specsc_bench.v')
sys.exit(not (is_ready and driver.processOptions() and driver.parseAllSources() and driver.runFullCompilation(False)))";
    if has_python_modules("strict compilation", "pyslang") {
        for design in DESIGNS.into_iter().chain(["--schedule spec-nodes"]) {
            let scratch = Scratch::new();
            scratch.run(&format!("rtl --n 64 --set main.pes=8 {design} --out out"));
            assert!(
                scratch
                    .write("out/compile.py", COMPILE)
                    .shell("python3 compile.py")
                    .contains("0 errors")
            );
        }
    }
}
