//! What each memory is built of, and its price.

use crate::common::{Scratch, has_tools};
use serde_json::Value;

const SMALL: &str = "--n 256 --model asic-64 --set main.pes=8 --schedule fast-ssc --frames 1";

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

fn memory(scratch: &Scratch, arguments: &str, name: &str) -> Value {
    let outcome = scratch.json(&format!("synth {arguments} --estimate-only"));
    outcome["estimate"]["memories"]
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["name"] == name)
        .unwrap()
        .clone()
}

/// Without streams the channel's memory has one port, and each half N/2P words of P LLRs.
fn one_port_macro(target: &str, words: u32, bits: u32) -> Value {
    let model = "--model asic-64 --set ports=null --set ram.style=block --set llr.channel_bits=4 --schedule ssc";
    let pes = bits / 4;
    memory(
        &Scratch::new(),
        &format!(
            "--n {} --set main.pes={pes} {model} --frames 1 --target {target}",
            2 * pes * words
        ),
        "channel LLRs",
    )
}

#[test]
fn a_macro_is_priced_within_15_percent_of_its_datasheet() {
    // µm², ns and the NAND's µm²: IHP's SG13G2 datasheets, and the Liberty files of ASAP7's SRAMs.
    let published = [
        ("osu018", 64, 64, 50489.1, 3.11, 7.2576),
        ("osu018", 256, 32, 49488.5, 3.09, 7.2576),
        ("osu018", 1024, 16, 79673.7, 4.3, 7.2576),
        ("asap7", 256, 64, 747.4, 0.132, 0.05832),
        ("asap7", 512, 32, 691.2, 0.098, 0.05832),
    ];
    for (target, words, bits, um2, access_ns, nand_um2) in published {
        let found = one_port_macro(target, words, bits);
        assert_eq!(
            (&found["words"], &found["bits"], &found["ports"]),
            (&words.into(), &bits.into(), &1.into())
        );
        assert!((number(&found["gates"]) / (um2 / nand_um2) - 1.0).abs() < 0.15, "{found}");
        assert!((number(&found["access_ns"]) / access_ns - 1.0).abs() < 0.2, "{found}");
    }
}

#[test]
fn a_shallow_memory_is_flip_flops_and_a_deep_one_has_no_more_ports_than_it_needs() {
    let built = |n: u32, name| {
        let found = memory(
            &Scratch::new(),
            &format!("{SMALL} --target osu018").replace("256", &n.to_string()),
            name,
        );
        (found["built_as"].as_str().unwrap().to_string(), found["ports"].as_u64().unwrap())
    };
    assert_eq!(built(32, "channel LLRs").0, "flip-flops");
    // One frame is loaded while the other is decoded, but `f` writes one level while it reads another.
    assert_eq!(built(4096, "channel LLRs"), ("macro".into(), 1));
    assert_eq!(built(4096, "LLRs of the large levels"), ("macro".into(), 2));
}

#[test]
fn a_key_chooses_between_block_and_distributed_ram() {
    let scratch = Scratch::new();
    let area = |style: &str| {
        let design = "--n 1024 --construction 5g --model fpga-64 --schedule fast-ssc --frames 1 --target ecp5";
        scratch.json(&format!("run {design} --set ram.style={style}"))["results"][0]["area"].take()
    };
    let [auto, block, distributed] = ["auto", "block", "distributed"].map(area);
    assert_eq!((&auto["block_rams"], &distributed["block_rams"]), (&46.into(), &0.into()));
    assert!(
        number(&block["block_rams"]) > 46.0
            && number(&distributed["total"]) > number(&auto["total"])
    );
}

#[test]
fn every_way_to_build_a_memory_decodes_alike() {
    if !has_tools("co-simulation of each kind of memory", &["iverilog", "vvp"]) {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("one-port.csv", "words,bits,ports,gates,access_ns\n2,64,1,1,1\n");
    let design = "cosim --n 128 --model asic-64 --set main.pes=4 --schedule syndrome --set exits.largest=16 --frames 6 --simulator icarus";
    for more in [
        "--macros one-port.csv --set frames_in_flight=3",
        "--macros one-port.csv --set ram.read_cycles=3",
        "--target asap7",
    ] {
        let report = scratch.json(&format!("{design} {more}"));
        assert_eq!(
            (&report["frames"], &report["word_mismatches"]),
            (&6.into(), &0.into()),
            "{more}"
        );
    }
}

#[test]
fn a_users_own_macros_are_tiled() {
    let scratch = Scratch::new();
    let plain = "words,bits,ports,gates,access_ns\n16,32,1rw,100,1.5\n32,32,2rw,400,2\n";
    let saved = "\u{feff}Our macros;;;;\r\n\r\nDepth;Width;Ports;Area (µm²);Access (ns)\r\n16;32;1RW;2400;1,5\r\n32;32;1r1w;9600;2,0\r\n;;;;\r\n";
    let families = "family,words,bits,ports,gates,access_ns\na,16,32,1,100,1.5\na,32,32,2,400,2\nb,32,64,2,1,1\n";
    scratch.write("plain.csv", plain).write("saved.csv", saved).write("families.csv", families);
    for file in ["plain.csv", "saved.csv", "families.csv:a"] {
        let arguments = format!("{SMALL} --macros {file} --set cost.select_gates_per_bit=0");
        // Two frames of 16 words of 40 bits: two banks, each two macros wide.
        let channel = memory(&scratch, &arguments, "channel LLRs");
        assert_eq!(
            (&channel["instances"], &channel["gates"]),
            (&4.into(), &400.0.into()),
            "{file}"
        );
        // 16 words of 48 bits with two ports.
        let llrs = memory(&scratch, &arguments, "LLRs of the large levels");
        assert_eq!((&llrs["instances"], &llrs["gates"]), (&2.into(), &800.0.into()), "{file}");
        assert!((number(&llrs["access_ns"]) - 2.0).abs() < 1e-9);
    }
    scratch.refuses(&format!("run {SMALL} --macros families.csv"), &["families.csv", "a, b"]);
    scratch
        .refuses(&format!("run {SMALL} --macros plain.csv --target ecp5"), &["plain.csv", "FPGA"]);
    for (from, to, cause) in [
        ("16,32", "16,3x", "`3x`"),
        ("1rw", "3", "ports"),
        (",1.5", ",", "access_ns"),
        ("100", "0", "gates"),
        ("16,", "1.5,", "whole"),
    ] {
        scratch.write("bad.csv", plain.replacen(from, to, 1));
        scratch.refuses(&format!("run {SMALL} --macros bad.csv"), &["bad.csv, line 2", cause]);
    }
    scratch
        .write("bad.csv", "name,size\n")
        .refuses(&format!("run {SMALL} --macros bad.csv"), &["bad.csv", "heading"]);
}

#[test]
fn an_error_is_quoted_only_for_designs_like_those_that_were_checked() {
    let scratch = Scratch::new();
    let said = |design: &str| {
        scratch.run(&format!("run {design} --frames 1 --target osu018")).replace('\n', " ")
    };
    assert!(said("--n 64 --set main.pes=8 --schedule fast-ssc").contains("mean error"));
    for (design, reason) in [
        (
            "--n 16384 --model fully-parallel --schedule fast-ssc",
            "larger than the largest that was checked",
        ),
        ("--n 64 --set main.pes=8 --schedule modern-ssc --k 20", "`leaves` has no circuit"),
    ] {
        let said = said(design);
        assert!(said.contains(reason) && !said.contains("mean error"), "{said}");
    }
}

#[test]
fn square_millimetres_are_gates_of_the_targets_size() {
    let result = |target: &str| {
        Scratch::new().json(&format!("run {SMALL} --target {target}"))["results"][0].take()
    };
    let cells = result("osu018");
    // NAND2X1 is 2.4 by 10 µm.
    let mm2 = number(&cells["area"]["total"]) * 24e-6;
    assert!((number(&cells["area"]["mm2"]) / mm2 - 1.0).abs() < 1e-12);
    assert!(
        (number(&cells["port_gbps_per_mm2"]) * mm2 * 1000.0 / number(&cells["port_mbps"]) - 1.0)
            .abs()
            < 1e-12
    );
    assert!(result("ecp5")["area"]["mm2"].is_null());
}
