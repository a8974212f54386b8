//! The Verilog against the simulator, and in the linter.

use crate::common::{Scratch, has_tools};

/// Between them: every layer, every kind of delay line, and both ways to place the cuts.
const DESIGNS: [&str; 6] = [
    "--code mask --code-format info-mask --model asic-unrolled --schedule fast-ssc",
    "--n 64 --k 40 --model fpga-unrolled --schedule fast-ssc --target ecp5 --set main.logic_per_stage=1",
    "--n 32 --model fpga-unrolled --schedule sc --target ecp5 --set main.initiation_interval=3 --set main.pes=8",
    "--code mask --code-format info-mask --model asic-unrolled --schedule fast-ssc --set 'bits_by_size={32: 3, 8: 1}' --set ports.systematic=true",
    "--n 32 --model asic-unrolled --schedule ssc --set main.logic_per_stage=all",
    "--n 32 --model unrolled --schedule fast-ssc --set main.pipeline_depth=2 --set main.pes=4 --set main.initiation_interval=4",
];
/// A leaf of each of the eight kinds.
const MASK: &str = "00000000 00011111 00000001 00000011 00000111 11111111 00111111 01111111";

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("mask", MASK.replace(' ', ""));
    scratch
}

#[test]
fn words_and_cycles_agree_under_back_pressure_and_at_full_rate() {
    if !has_tools("co-simulation of unrolled pipelines", &["iverilog", "vvp"]) {
        return;
    }
    for design in DESIGNS {
        // At 0 dB many LLRs are 0 or tied. A difference exits with 1.
        let arguments = format!("cosim {design} --simulator icarus --frames 48 --ebn0 0");
        let output = scratch().json(&arguments);
        assert_eq!(output["results"][0]["frames"], 48, "{design}");
    }
}

#[test]
fn a_broken_layer_is_found() {
    if !has_tools("co-simulation of an edited pipeline", &["iverilog", "vvp"]) {
        return;
    }
    let (scratch, design) = (scratch(), DESIGNS[0]);
    scratch.run(&format!("rtl {design} --out out"));
    let file = "out/specsc_unrolled_minima.v";
    // Ties then go to the highest position.
    scratch.write(file, scratch.read(file).replace("BITS] < magnitudes", "BITS] <= magnitudes"));
    let arguments = format!("cosim {design} --rtl out --simulator icarus --frames 48 --ebn0 0");
    assert!(scratch.expect(1, &arguments).1.contains("disagree"));
}

#[test]
fn the_verilog_passes_lint_with_every_warning_on() {
    if !has_tools("lint of unrolled pipelines", &["verilator"]) {
        return;
    }
    for design in &DESIGNS[..4] {
        let scratch = scratch();
        scratch.run(&format!("rtl {design} --out out --frames 1"));
        scratch
            .shell("verilator --lint-only -Wall --top-module specsc_decoder -f specsc_decoder.f");
    }
}
