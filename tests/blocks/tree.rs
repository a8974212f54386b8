//! The tree of blocks: it is what the Verilog builds, and every design is priced in it alike.

use std::collections::BTreeMap;

use crate::common::{Scratch, has_tools};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

/// Between them, every module of the pipelined core and of the list core, and every way to build a memory.
const DESIGNS: [&str; 13] = [
    "--n 64 --crc crc6 --model fpga-list --schedule adaptive --set list=4 --set main.pes=4 --set paths.copy_cycles=1",
    "--n 32 --model asic-64 --schedule sc-list --set list=2 --set main.pes=8 --set main.pipeline_depth=3",
    "--nr pbch --model fpga-nr --schedule nr-adaptive --set list=2",
    "--n 256 --model fpga-64 --schedule spec-early --set main.pes=8 --set ports.systematic=true",
    "--n 128 --model fpga-64 --schedule spec-sc-race --set main.pes=8 --set speculative.pes=4 --set speculative.units=2 --target ecp5",
    "--n 128 --model fpga-programmable --schedule fast-ssc --set main.pes=8 --set 'main.merged=[g-R1, g-SPC]' --set main.extra_cycles.SPC=3",
    "--n 64 --model semi-parallel-16 --schedule syndrome --set frames_in_flight=3 --set main.pipeline_depth=4",
    "--n 4096 --model asic-64 --schedule fast-ssc --set main.pes=8 --target osu018",
    "--n 256 --model asic-64 --schedule spec-sc-abandon --set main.pes=16 --set ram.read_cycles=4 --set ram.style=block",
    "--n 256 --model fpga-interleaved --schedule spec-early-small --set main.pes=4 --set ram.style=distributed --set main.extra_cycles.syndrome=4",
    "--n 128 --model asic-64 --schedule syndrome --set main.pes=8 --set 'bits_by_size={32: 5, 8: 3, 2: 1}' --set main.pipeline_depth=3",
    "--n 64 --model asic-unrolled --schedule fast-ssc --set main.logic_per_stage=12",
    "--n 64 --model fpga-unrolled --schedule fast-ssc --set main.initiation_interval=3 --set main.pes=16 --target ecp5",
];

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

/// Flip-flops and memory bits by module.
type Bits = BTreeMap<String, [u64; 2]>;

/// Adds up one instance of a module of Yosys's netlist. A helper counts with the block that uses it.
fn count(netlist: &Value, name: &str, owner: &str, bits: &mut Bits) {
    let module = &netlist["modules"][name];
    let written = module["attributes"]["hdlname"].as_str().unwrap_or(name);
    let own = written
        .trim_start_matches('\\')
        .trim_start_matches("specsc_")
        .split("_of_")
        .next()
        .unwrap();
    let owner = if bits.contains_key(own) { own } else { owner };
    for memory in module["memories"].as_object().into_iter().flat_map(|all| all.values()) {
        bits.get_mut(owner).unwrap()[1] +=
            memory["width"].as_u64().unwrap() * memory["size"].as_u64().unwrap();
    }
    for cell in module["cells"].as_object().unwrap().values() {
        let kind = cell["type"].as_str().unwrap();
        // A RAM's output register is part of the macro.
        if kind == "$dff" && !own.starts_with("ram") {
            bits.get_mut(owner).unwrap()[0] +=
                cell["connections"]["Q"].as_array().unwrap().len() as u64;
        } else if netlist["modules"].get(kind).is_some() {
            count(netlist, kind, owner, bits);
        }
    }
}

#[test]
fn each_block_has_the_flip_flops_and_memory_bits_that_yosys_finds() {
    if !has_tools("counting flip-flops", &["yosys"]) {
        return;
    }
    for design in DESIGNS {
        let scratch = Scratch::new();
        let target = if design.contains("--target") { "" } else { "--target osu018" };
        let estimate = &scratch
            .json(&format!("synth {design} {target} --frames 1 --estimate-only"))["estimate"];
        let of_module = |module: &Value| {
            let bits = ["flip_flops", "memory_bits"].map(|field| module[field].as_u64().unwrap());
            (module["module"].as_str().unwrap().to_string(), bits)
        };
        let mut stated: Bits =
            estimate["modules"].as_array().unwrap().iter().map(of_module).collect();

        scratch.run(&format!("rtl {design} {target} --frames 1 --out out"));
        let script = "read_verilog -defer *.v; hierarchy -top specsc_decoder; proc -norom; opt_expr -fine; opt_clean";
        scratch.shell(&format!("yosys -q -p '{script}; write_json netlist.json'"));
        let mut found: Bits = stated.keys().map(|module| (module.clone(), [0, 0])).collect();
        count(
            &serde_json::from_str(&scratch.read("out/netlist.json")).unwrap(),
            "specsc_decoder",
            "decoder",
            &mut found,
        );

        if design.contains("unrolled") {
            // Its blocks are kinds of layer. Yosys drops the bits of a register that nothing reads.
            let [stated, found] =
                [&stated, &found].map(|bits| bits.values().flatten().sum::<u64>());
            assert!((found..found * 11 / 10).contains(&stated), "{design}: {stated} for {found}");
            continue;
        }
        // A memory of one word is a register.
        let one_word = |memory: &&Value| memory["words"] == 1 && memory["built_as"] == "flip-flops";
        let registers: f64 = estimate["memories"]
            .as_array()
            .unwrap()
            .iter()
            .filter(one_word)
            .map(|it| number(&it["bits"]))
            .sum();
        if let Some([flip_flops, memory_bits]) = stated.get_mut("memory") {
            (*flip_flops, *memory_bits) =
                (*flip_flops + registers as u64, *memory_bits - registers as u64);
        }
        stated.retain(|module, bits| found[module] != *bits);
        let found: Bits = stated.keys().map(|module| (module.clone(), found[module])).collect();
        assert_eq!(stated, found, "{design}");
    }
}

#[test]
fn the_verilog_passes_lint_with_no_warning_turned_off() {
    if !has_tools("lint", &["verilator", "yosys"]) {
        return;
    }
    for design in DESIGNS {
        let scratch = Scratch::new();
        scratch.run(&format!("rtl {design} --frames 1 --out out"));
        assert_eq!(
            scratch.shell("cat *.v | grep -c 'lint_off\\|`define\\|`include' || true"),
            "0\n"
        );
        scratch.shell("verilator --lint-only -Wall -f specsc_decoder.f");
        let script = "read_verilog -defer *.v; hierarchy -top specsc_decoder; proc; select -assert-none t:$dlatch";
        scratch.shell(&format!("yosys -q -p '{script}'"));
    }
}

/// Keys that only some schedules use, by what they are for.
#[rustfmt::skip]
const FOR_JOBS: &[&str] = &[
    "'speculative={units: 3, pes: 2}'", "'speculative=[{units: 1, pes: 8}, {units: 2, pes: 1, pipeline_depth: 3}]'",
    "'speculative={units: 1, pes: 4, chaining: true, fused: [f]}'", "dispatch=queue", "dispatch_cycles=3", "read_ports=2",
    "main.extra_cycles.verify=2", "'main.fused=[combine, verify]'", "'main.fused=[combine, crc]'",
];
#[rustfmt::skip]
const FOR_CHECKS: &[&str] = &[
    "commit_cycles=2", "flush_cycles=3", "main.extra_cycles.syndrome=3", "main.extra_cycles.parity=2",
    "'main.fused=[combine, syndrome, parity]'",
];
#[rustfmt::skip]
const FOR_TREE_LEAVES: &[&str] = &[
    "main.leaf_lanes=8", "main.leaf_stages=3", "'main.merged=[REP-SPC]'", "'main.merged=[g-SPC]'",
    "main.extra_cycles.SPC=4", "'main.fused=[combine, REP, RPC]'",
];
const FOR_LISTS: &[&str] = &["paths.sorter=pruned", "paths.metric_bits=12", "paths.sort_cycles=2"];

#[test]
fn no_key_that_a_schedule_does_not_use_moves_its_area_or_clock() {
    let unused: [(&str, &[&[&str]]); 6] = [
        ("sc", &[FOR_JOBS, FOR_CHECKS, FOR_TREE_LEAVES, FOR_LISTS]),
        ("ssc", &[FOR_JOBS, FOR_CHECKS, FOR_TREE_LEAVES, FOR_LISTS]),
        ("fast-ssc", &[FOR_JOBS, FOR_CHECKS, FOR_LISTS]),
        ("syndrome", &[FOR_JOBS, FOR_LISTS]),
        ("spec-early-small", &[FOR_JOBS, FOR_LISTS]),
        (
            "spec-sc",
            &[FOR_LISTS, &["'main.fused=[combine, syndrome]'", "main.extra_cycles.parity=2"]],
        ),
    ];
    let models =
        ["asic-64", "fpga-64", "fpga-interleaved", "semi-parallel-16", "rtl-64", "pipelined"];
    let (scratch, mut random) = (Scratch::new(), Xoshiro256PlusPlus::seed_from_u64(20));
    for _ in 0..40 {
        let (schedule, keys) = unused.choose(&mut random).unwrap();
        let (n, model) = (64 << random.random_range(0..3), models.choose(&mut random).unwrap());
        let target = ["osu018", "asap7", "ecp5"].choose(&mut random).unwrap();
        let design = format!(
            "run --n {n} --k {} --model {model} --schedule {schedule} --target {target} --frames 2 --set 'main.fused=[combine]'",
            random.random_range(n / 4..3 * n / 4)
        );
        let changes: String =
            keys.concat().sample(&mut random, 3).map(|key| format!(" --set {key}")).collect();
        let [plain, changed] = ["", &changes]
            .map(|more| scratch.json(&format!("{design}{more}"))["results"][0].take());
        for field in ["cycles", "area", "area_by_block", "clock_mhz", "critical_path", "has_rtl"] {
            assert_eq!(plain[field], changed[field], "{field} of {design}{changes}");
        }
    }
}

fn on_asic(arguments: &str) -> Value {
    Scratch::new().json(&format!("run --n 1024 --model asic-64 --target osu018 --frames 2 {arguments}"))["results"][0].take()
}

fn marked(result: &Value) -> Vec<(&str, &str)> {
    let blocks = result["area_by_block"].as_array().unwrap().iter();
    blocks
        .filter_map(|block| Some((block["block"].as_str()?, block["no_circuit_for"].as_str()?)))
        .collect()
}

#[test]
fn a_design_that_lacks_one_circuit_has_its_neighbours_blocks_and_that_one_marked() {
    let cases = [
        ("--schedule fast-ssc", "--set 'main.merged=[REP-SPC]'", ("REP-SPC node", "main.merged")),
        (
            "--schedule spec-sc-race",
            "--set speculation.verify=margin",
            ("trees of the margin test", "speculation.verify"),
        ),
        ("--schedule spec-early", "--set exits.chain=2", ("chained checks", "exits.chain")),
    ];
    for (design, change, mark) in cases {
        let (built, lacking) = (on_asic(design), on_asic(&format!("{design} {change}")));
        assert_eq!((marked(&built), &built["has_rtl"]), (vec![], &true.into()));
        assert_eq!((marked(&lacking), &lacking["has_rtl"]), (vec![mark], &false.into()));
        let area_of = |result: &Value, name: &str| {
            let blocks = result["area_by_block"].as_array().unwrap();
            blocks
                .iter()
                .filter(|block| block["block"] == name)
                .map(|block| number(&block["area"]))
                .sum::<f64>()
        };
        for name in ["PEs", "leaves", "LLR memory", "channel memory", "ports"] {
            assert!(area_of(&built, name) > 0.0);
            assert_eq!(
                area_of(&built, name),
                area_of(&lacking, name),
                "{name} of {design} {change}"
            );
        }
        let sum: f64 = lacking["area_by_block"]
            .as_array()
            .unwrap()
            .iter()
            .map(|block| number(&block["area"]))
            .sum();
        assert!((sum / number(&lacking["area"]["total"]) - 1.0).abs() < 1e-9);
    }
}

#[test]
fn any_keys_beside_ram_have_a_finite_price_and_say_what_has_no_circuit() {
    #[rustfmt::skip]
    const KEYS: &[&str] = &[
        "main.pes=1", "main.pes=2", "main.pes=full", "'main.fused=[f, g, combine]'", "'main.fused=[SPC, R1, verify]'",
        "'main.fused=[f, g, combine, R1, REP, SPC, syndrome]'", "'main.merged=[two-bit, overlap]'", "'main.merged=[look-ahead]'",
        "'main.merged=[g-R1, g-SPC, REP-SPC]'", "speculative.pes=1", "speculative.pes=256", "'speculative.fused=[f, g]'",
        "speculative.units=unlimited", "dispatch_cycles=0", "dispatch=preempt", "frames_in_flight=3", "llr=float",
        "main.pipeline_depth=5", "ram.above=0", "read_ports=1", "ports=null", "ram=null", "programmable.instructions=8",
    ];
    let schedules = "sc modern-ssc spec-sc spec-sc-margin spec-nodes spec-all spec-early-plus";
    let schedules: String =
        schedules.split(' ').map(|name| format!(" --schedule {name}")).collect();
    let (scratch, mut random) = (Scratch::new(), Xoshiro256PlusPlus::seed_from_u64(21));
    for _ in 0..60 {
        let n = 2u32 << random.random_range(0..7);
        let changes: String =
            KEYS.sample(&mut random, 3).map(|key| format!(" --set {key}")).collect();
        let design = format!(
            "run --n {n} --k {} --model asic-64 --frames 1{schedules}{changes}",
            random.random_range(1..=n)
        );
        let output = scratch.output(&format!("{design} --format json"));
        // Some of the keys refuse each other.
        if output.status.code() == Some(2) {
            continue;
        }
        assert!(output.status.success(), "{design}\n{}", String::from_utf8_lossy(&output.stderr));
        for result in
            serde_json::from_slice::<Value>(&output.stdout).unwrap()["results"].as_array().unwrap()
        {
            assert!((100.0..1e7).contains(&number(&result["area"]["total"])), "{design}");
            assert!((10.0..2000.0).contains(&number(&result["clock_mhz"])), "{design}");
            assert_eq!(
                marked(result).is_empty(),
                result["has_rtl"] == true,
                "{} of {design}",
                result["schedule"]
            );
        }
    }
}

#[test]
fn a_list_has_its_llrs_in_the_models_ram() {
    let design = "run --n 4096 --model asic-64 --set main.pes=8 --schedule fast-list --target osu018 --frames 1";
    let [with_ram, without] = ["", "--set ram=null"]
        .map(|more| Scratch::new().json(&format!("{design} {more}"))["results"][0].take());
    // Each of 8 paths keeps about N LLRs of 6 bits: under 2 gates a bit in deep macros, and over 5 in flip-flops.
    let llr_bits = 8.0 * 4096.0 * 6.0;
    assert!(number(&with_ram["area"]["ram"]) > llr_bits);
    assert!(
        number(&without["area"]["total"]) - number(&with_ram["area"]["total"]) > 3.0 * llr_bits
    );
}
