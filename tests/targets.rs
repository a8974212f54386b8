//! Targets: which clock a design gets, and what follows from it.

mod common;

use common::{Scratch, csv_rows};
use serde_json::{Value, json};
use specsc_arch::{CostTable, Element, Target};

const RUN: &str = "run --n 64 --frames 40 --schedule fast-ssc --schedule spec-nodes";
const NO_CLOCK: &str = "{llr: {channel_bits: 5, internal_bits: 6}, main: {pes: 2}}";

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

fn close(found: &Value, expected: f64) {
    assert!((number(found) / expected - 1.0).abs() < 1e-9, "{found} is not {expected}");
}

/// A target on which only registers take time, and only PEs take area.
fn plain_target(fabric: &str, register_ns: f64) -> String {
    let zeros = Element::ALL.iter().map(|element| (element.key().to_string(), json!(0)));
    let mut target = json!({"fabric": fabric, "entries": Value::Object(zeros.collect())});
    target["entries"]["register_ns"] = register_ns.into();
    target["entries"]["pe_gates_per_bit"] = 250.into();
    target.to_string()
}

#[test]
fn every_built_in_target_is_valid_and_moves_the_clock_but_no_cycle() {
    let scratch = Scratch::new();
    for model in ["semi-parallel-16", "pipelined"] {
        let stated = scratch.json(&format!("{RUN} --model {model}"));
        for (name, _) in Target::library().files() {
            let on_target = scratch.json(&format!("{RUN} --model {model} --target {name}"));
            for index in 0..2 {
                let (before, after) = (&stated["results"][index], &on_target["results"][index]);
                assert_eq!(before["cycles"], after["cycles"]);
                assert_eq!(after["clock_mhz"], after["estimated_clock_mhz"]);
                assert_ne!(after["clock_mhz"], before["clock_mhz"]);
                assert_eq!(after["clock_set_by"], after["critical_path"]);
                assert_eq!((&after["target"], &before["target"]), (&json!(name), &json!("osu018")));
            }
        }
    }
}

#[test]
fn time_and_area_follow_a_target_file_and_cost_overrides_it() {
    let scratch = Scratch::new();
    scratch.write("mine.yaml", plain_target("cells", 4.0)).write("m.yaml", NO_CLOCK);
    scratch.write("fpga.yaml", plain_target("ecp5", 4.0));
    let result = |more: &str| {
        let run = "run --n 8 --frames 4 --model m.yaml --set main.fused=[combine] --schedule sc";
        scratch.json(&format!("{run} {more}"))["results"][0].take()
    };
    // 16 cycles of 4 ns for 8 bits, on two PEs of 6 bits.
    let mine = result("--target mine.yaml --set clock_mhz=1");
    assert_eq!(mine["target"], "mine");
    close(&mine["latency_ns"], 64.0);
    close(&mine["throughput_mbps"]["coded"], 125.0);
    close(&mine["mbps_per_kilogate"], 125.0 / 3.0);
    assert_eq!(mine["area"]["unit"], "gates");
    assert!(mine["power_mw"].is_null());
    // 18.5 was the default of version 0.1, and is an override like any other.
    let changed =
        result("--target mine.yaml --set cost.register_ns=8 --set cost.pe_gates_per_bit=18.5");
    close(&changed["clock_mhz"], 125.0);
    close(&changed["area"]["total"], 12.0 * 18.5);
    assert_eq!(result("--target fpga.yaml")["area"]["unit"], "LUTs");
    // The channel's 40 bits are the only bank of four words.
    let ram =
        result("--target mine.yaml --set cost.sram_from_words=4 --set cost.sram_gates_per_bit=2");
    assert_eq!([&ram["area"]["logic"], &ram["area"]["ram"]], [3000.0, 80.0]);

    // A model without a clock is on the default target.
    let (unnamed, named) = (result(""), result("--target osu018"));
    assert_eq!(unnamed["latency_ns"], named["latency_ns"]);
    let microwatts =
        number(&named["energy_pj_per_bit"]) * number(&named["throughput_mbps"]["info"]);
    close(&named["power_mw"], microwatts / 1000.0);
}

#[test]
fn a_study_meets_its_constraints_at_the_clock_of_its_target() {
    let scratch = Scratch::new();
    scratch.write("mine.yaml", plain_target("cells", 4.0)).write("m.yaml", NO_CLOCK);
    // 1, 2 and 4 PEs take 24, 16 and 14 cycles: 96, 64 and 56 ns.
    let study = "{codes: {n: 8}, frames: 4, models: m.yaml, schedules: sc, target: mine.yaml,
        set: {clock_mhz: 500, main.fused: [combine]}, vary: {main.pes: [1, 2, 4]},
        minimize: area_gates_total, constraints: {latency_ns_p99: {max: 70}}}";
    scratch.write("study.yaml", study).run("sweep study.yaml --out out");
    let rows = csv_rows(&scratch.read("out/results.csv"));
    let meeting = rows.iter().filter(|row| row["meets_constraints"] == "true");
    let latencies: Vec<f64> = meeting.map(|row| row["latency_ns_p99"].parse().unwrap()).collect();
    assert_eq!(latencies, [64.0, 56.0]);
}

#[test]
fn a_whole_table_that_version_0_1_stored_is_read_as_what_it_changed() {
    let table = CostTable { controller_gates: 1.0, ..CostTable::default() };
    let stored = json!({"clock_mhz": 1, "main": {"pes": 2}, "cost": table});
    let hardware: specsc_arch::Hardware = serde_json::from_value(stored).unwrap();
    assert_eq!(json!(hardware)["cost"], json!({"controller_gates": 1.0}));
    assert_eq!(specsc_arch::Model::from(hardware).cost, table);

    let without_clock: specsc_arch::Model =
        serde_json::from_value(json!({"main": {"pes": 2}})).unwrap();
    #[allow(clippy::disallowed_methods, reason = "it is what is tested")]
    let clock_mhz = without_clock.effective_clock_mhz();
    assert!((100.0..2000.0).contains(&clock_mhz));
}

#[test]
fn a_bad_target_is_refused_by_file_and_key() {
    let whole = Target::library().text("osu018").unwrap();
    let without_pe: Vec<&str> = whole.lines().filter(|line| !line.contains(" pe_ns")).collect();
    let cases = [
        (without_pe.join("\n"), "missing key `pe_ns`"),
        (whole.replace(" pe_ns", " pe_nz"), "pe_ns"),
        (whole.replace(" pe_ns: ", " pe_ns: -"), "entries.pe_ns"),
        (format!("{whole}  pe_ns: 1\n"), "repeated"),
        (plain_target("cells", 0.0), "register_ns"),
        (plain_target("xilinx", 1.0), "fabric"),
    ];
    let scratch = Scratch::new();
    for (text, cause) in cases {
        scratch.write("t.yaml", text).refuses("run --n 8 --target t.yaml", &["t.yaml", cause]);
    }
    scratch.refuses("run --n 8 --target osu18", &["osu018"]);
    scratch.refuses("run --n 8 --set target=t.yaml", &["--target"]);
    scratch
        .write("t.yaml", whole)
        .refuses("run --n 8 --target t.yaml --out t.yaml --format json", &["t.yaml"]);
}
