//! Memory, area, clock and energy, on cases worked by hand.
//!
//! Unless a case says otherwise, the code is `00010111`: a REP and an SPC of four bits under the
//! root. The main unit has two PEs, and LLRs have 5 bits from the channel and 6 inside.

mod common;

use common::{Scratch, repository};
use serde_json::{Value, json};
use specsc_arch::CostTable;

const CODE: &str = "00010111";
/// Both children of its root are that code.
const DOUBLE: &str = "0001011100010111";
const SC: &str = "leaves: []";
const LEAVES: &str = "leaves: [REP, SPC]";
const SIGN: &str = "leaves: [REP, SPC], speculation: {verify: sign}";

#[derive(Clone, Copy)]
struct Case<'a> {
    mask: &'a str,
    schedule: &'a str,
    /// Overrides of the model.
    set: &'a str,
    /// Every LLR of its one frame. All checks accept 1, and none accepts 0.
    llr: &'a str,
}

const PLAIN: Case = Case { mask: CODE, schedule: SC, set: "", llr: "1" };
const FAST: Case = Case { schedule: LEAVES, ..PLAIN };

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

impl Case<'_> {
    /// Runs `command` on a model for each table.
    fn output(self, command: &str, tables: &[CostTable]) -> Value {
        let scratch = Scratch::new();
        scratch.write("code", self.mask).write("schedule.yaml", format!("{{{}}}", self.schedule));
        scratch.write("llrs", vec![self.llr; self.mask.len()].join(" "));
        let mut arguments = format!(
            "{command} --code code --code-format info-mask --llr llrs --schedule schedule.yaml"
        );
        for (index, table) in tables.iter().enumerate() {
            let model = json!({
                "clock_mhz": 100,
                "llr": {"channel_bits": 5, "internal_bits": 6},
                "main": {"pes": 2, "fused": ["combine"]},
                "speculative": {"units": 2, "pes": 1, "fused": ["combine"]},
                "cost": table,
            });
            scratch.write(&format!("{index}.yaml"), model.to_string());
            arguments += &format!(" --model {index}.yaml");
        }
        self.set.split_whitespace().for_each(|setting| arguments += &format!(" --set {setting}"));
        scratch.json(&arguments)
    }

    fn under(self, table: CostTable) -> Value {
        self.output("run", &[table])["results"][0].take()
    }

    /// Bits of channel, LLR, partial-sum and candidate memory, and of input buffer.
    fn memory(self) -> [f64; 5] {
        let memory = &self.under(CostTable::default())["memory_bits"];
        let bits = ["channel", "llr", "partial_sums", "candidate", "input_buffer"]
            .map(|store| number(&memory[store]));
        assert_eq!(bits.iter().sum::<f64>(), number(&memory["total"]));
        bits
    }

    /// How many times one part counts each key of the table, with the keys' endings left off.
    fn counts(self, part: &str) -> String {
        let (keys, tables): (Vec<_>, Vec<_>) = CostTable::unit_tables().into_iter().unzip();
        let output = self.output("run", &tables);
        let counts = keys.iter().enumerate().filter_map(|(index, key)| {
            let count = number(&output["results"][index]["area_gates"][part]);
            (count > 0.0).then(|| format!("{count} {}", key.split("_gates").next().unwrap()))
        });
        counts.collect::<Vec<_>>().join(", ")
    }

    fn frame_fj(self, table: CostTable) -> f64 {
        let payload_bits = self.mask.matches('1').count() as f64;
        (number(&self.under(table)["energy_pj_per_bit"]) * payload_bits * 1e6).round() / 1e3
    }

    fn critical_path(self, table: CostTable) -> (f64, String) {
        let estimate = &self.output("synth --estimate-only", &[table])["estimate"];
        (number(&estimate["period_ns"]), estimate["critical_path"].as_str().unwrap().into())
    }
}

#[test]
fn memory_bits_by_store() {
    // 8 channel LLRs; 4 + 2 below them; the word, and left siblings of 4 + 2 + 1.
    assert_eq!(PLAIN.memory(), [40.0, 36.0, 15.0, 0.0, 0.0]);
    assert_eq!(Case { set: "llr=float", ..PLAIN }.memory(), [256.0, 192.0, 15.0, 0.0, 0.0]);
    let look_ahead = Case { set: "main.merged=[look-ahead]", ..PLAIN };
    assert_eq!(look_ahead.memory(), [40.0, 108.0, 15.0, 0.0, 0.0]);
    let streaming = Case { set: "streaming.line_rate_mbps=1 streaming.buffer_frames=3", ..PLAIN };
    assert_eq!(streaming.memory(), [40.0, 36.0, 15.0, 0.0, 120.0]);
    // The main unit keeps a candidate of 4 bits, and each of two units a word of 4.
    assert_eq!(Case { schedule: SIGN, ..PLAIN }.memory(), [40.0, 36.0, 23.0, 4.0, 0.0]);
    // Each unit keeps the 8 bits that it corrects.
    let parity = Case { schedule: "leaves: [REP, SPC], exits: {parity: all}", ..PLAIN };
    assert_eq!(parity.memory(), [40.0, 36.0, 15.0, 16.0, 0.0]);
    let no_units = Case { schedule: SIGN, set: "speculative.units=0", ..PLAIN };
    assert_eq!(no_units.memory(), PLAIN.memory());
}

#[test]
fn each_frame_in_flight_has_the_main_units_memory_and_shares_the_others() {
    let units = |set| {
        let case = Case { mask: DOUBLE, schedule: SIGN, set, ..PLAIN };
        case.under(CostTable::default())["memory_bits"].take()
    };
    // Main: 80 channel bits, 8 + 4 + 2 LLRs, 16 + 15 partial sums, candidates of 8 + 4.
    // A speculative unit decodes 8 values that it reads from there.
    let main = |frames: u32| {
        json!({"unit": "main", "count": 1, "llr": 84 * frames, "partial_sums": 31 * frames,
               "candidate": 12 * frames, "total": 207 * frames})
    };
    let pool = |llr: u32| {
        json!({"unit": "speculative.0", "count": 2, "llr": llr, "partial_sums": 15,
               "candidate": 0, "total": llr + 15})
    };
    assert_eq!(units("")["units"], json!([main(1), pool(36)]));
    let interleaved = units("frames_in_flight=3");
    assert_eq!(interleaved["units"], json!([main(3), pool(36)]));
    assert_eq!(interleaved["total"], 3 * 207 + 2 * 51);
    // On a shared port it copies those 8 values.
    assert_eq!(units("read_ports=1")["units"], json!([main(1), pool(36 + 48)]));
}

#[test]
fn the_area_of_plain_sc() {
    assert_eq!(PLAIN.counts("pes"), "12 pe");
    // All 91 bits but the word's 8; and a beat of four operands.
    assert_eq!(PLAIN.counts("memory"), "83 memory, 83 read_port, 24 operand, 8 word");
    // An f and a g for each of 7 nodes, and two channel LLRs a beat.
    assert_eq!(PLAIN.counts("control"), "1 controller, 14 program, 10 routing");
    for part in ["leaves", "tests", "exits", "pipeline_registers"] {
        assert_eq!(PLAIN.counts(part), "", "{part}");
    }
    // No more than N/2 PEs can be used; a tree has 4 + 2 + 1.
    assert_eq!(Case { set: "main.pes=64", ..PLAIN }.counts("pes"), "24 pe");
    assert_eq!(Case { set: "main.pes=64 main.layout=tree", ..PLAIN }.counts("pes"), "42 pe");
    // Only the channel's bank has four words. They have 10 bits, and the shallowest macro has 64.
    let sram = Case { set: "cost.sram_from_words=4", ..PLAIN };
    assert_eq!(sram.counts("memory"), "43 memory, 43 read_port, 24 operand, 640 sram, 8 word");
}

#[test]
fn the_area_of_leaves_and_pipeline_registers() {
    // Each circuit has 8 inputs; its 3 + 1 accumulators and decisions have 7 bits.
    assert_eq!(FAST.counts("leaves"), "48 sum_tree, 48 minimum_tree, 56 decision");
    // PEs: 24 operand and 12 result bits. Each tree: 8 × 6 and 4 × 7. Hard decisions: 4, twice.
    // Beside them go 3 bits of the beat with the PEs and with the hard decisions, 2 with the adder
    // tree, and 3 and four parities with the comparator tree.
    let deep = Case { set: "main.pipeline_depth=3", ..FAST };
    let bits = 36 + 2 * 76 + 8 + 2 * (3 + 3 + 2 + 7);
    assert_eq!(deep.counts("pipeline_registers"), format!("{bits} register"));
}

#[test]
fn the_area_of_tests_and_exits() {
    let sign = Case { schedule: SIGN, ..PLAIN };
    assert_eq!(sign.counts("tests"), "4 sign_test");
    // The only branch is an SPC, so each of two units has that leaf and its one PE.
    assert_eq!(sign.counts("pes"), "24 pe");
    assert_eq!(sign.counts("leaves"), "48 sum_tree, 144 minimum_tree, 112 decision");
    // Each unit can read half of the 76 LLR bits, and write the candidate's 4. It also has the two
    // LLRs and three left bits of the levels below its leaf.
    assert_eq!(sign.counts("memory"), "117 memory, 197 read_port, 48 operand, 16 word");
    let margin = Case { set: "speculation.verify=margin", ..sign };
    assert_eq!(margin.counts("tests"), format!("4 sign_test, {} margin", (4 + 3) * 6));

    // 8 XORs fold the word into a beat of 4, which has two layers of two.
    let syndrome = Case { schedule: "leaves: [REP, SPC], exits: {syndrome: all}", ..PLAIN };
    assert_eq!(syndrome.counts("exits"), "12 check");
    // Two frames take the pipelined core. Each has the root's 8 signs and 8 zeros, and the SPC's 4 signs.
    assert_eq!(Case { set: "frames_in_flight=2", ..syndrome }.counts("exits"), "40 memory");
    // Each of two units: 8 + 1 XORs and 8 frozen bits; one lane of 7 bits and 3 of position; a word.
    let parity = Case { schedule: "leaves: [REP, SPC], exits: {parity: all}", ..PLAIN };
    assert_eq!(parity.counts("exits"), "34 check, 20 parity, 16 word");
}

#[test]
fn throughput_per_area_is_coded_throughput_over_kilogates() {
    // 12 PE bits of 250 gates; 8 bits every 16 cycles at 100 MHz.
    let result = PLAIN.under(CostTable { pe_gates_per_bit: 250.0, ..CostTable::ZERO });
    assert_eq!(result["area_gates"]["total"], 3000.0);
    assert_eq!(result["mbps_per_kilogate"], 50.0 / 3.0);
}

#[test]
fn energy_follows_the_counted_activity() {
    let logic = CostTable {
        pe_gates_per_bit: 1.0,
        check_gates_per_xor: 100.0,
        active_fj_per_gate: 1.0,
        ..CostTable::ZERO
    };
    // N log N PE-cycles on 6 bits; with leaves, 4 + 2 + 4 + 2 of them.
    assert_eq!(PLAIN.frame_fj(logic), 24.0 * 6.0);
    assert_eq!(FAST.frame_fj(logic), 12.0 * 6.0);
    // The check has 8 + 12 XORs. When it accepts, only f has run.
    let syndrome = Case { schedule: "leaves: [REP, SPC], exits: {syndrome: all}", ..PLAIN };
    assert_eq!(syndrome.frame_fj(logic), 2000.0 + 4.0 * 6.0);
    assert_eq!(Case { llr: "0", ..syndrome }.frame_fj(logic), 2000.0 + 12.0 * 6.0);
    // A rejected candidate's SPC is paid for twice.
    assert_eq!(Case { schedule: SIGN, llr: "0", ..PLAIN }.frame_fj(logic), 14.0 * 6.0);

    // 40 + 72 bits are written once, and 226 pipeline bits are clocked for 14 cycles.
    let clocking = CostTable { clock_fj_per_bit: 1.0, ..CostTable::ZERO };
    let deep = Case { set: "main.pipeline_depth=3", ..FAST };
    assert_eq!(deep.frame_fj(clocking), 112.0 + 226.0 * 14.0);
    // 12 gates leak 100 nW each for 0.16 µs.
    let leaking =
        CostTable { pe_gates_per_bit: 1.0, leakage_nw_per_gate: 100.0, ..CostTable::ZERO };
    assert_eq!(PLAIN.frame_fj(leaking), 192.0);
}

#[test]
fn the_clock_is_that_of_the_slowest_stage() {
    let table = CostTable {
        register_ns: 0.5,
        read_level_ns: 1.0,
        pe_ns: 10.0,
        tree_level_ns: 4.0,
        decision_ns: 20.0,
        climb_level_ns: 2.0,
        ..CostTable::ZERO
    };
    // Three levels to read from, and three to climb.
    let path = |case: Case| case.critical_path(table);
    assert_eq!(path(PLAIN), (0.5 + 3.0 + 10.0 + 6.0, "main PEs, stage 1".into()));
    let deep = Case { set: "main.pipeline_depth=2", ..PLAIN };
    assert_eq!(path(deep), (0.5 + 10.0 + 6.0, "main PEs, stage 2".into()));
    assert_eq!(path(Case { set: "main.fused=[]", ..PLAIN }).0, 0.5 + 3.0 + 10.0);
    // One layer takes 8 inputs to the four groups. The decision is on 7 bits, not 6.
    let decision = 20.0 * (7f64 / 6.0).sqrt();
    assert!((path(FAST).0 - (0.5 + 3.0 + 4.0 + decision + 6.0)).abs() < 1e-9);
    assert!(
        (path(Case { set: "main.pipeline_depth=4", ..FAST }).0 - (0.5 + decision)).abs() < 1e-9
    );

    // Three layers choose the beat and fold, two transform and two gather; without a register the
    // word then climbs.
    let syndrome = Case { schedule: "leaves: [], exits: {syndrome: all}", ..PLAIN };
    let table = CostTable { xor_level_ns: 10.0, ..table };
    assert_eq!(syndrome.critical_path(table), (0.5 + 70.0 + 6.0, "syndrome, stage 1".into()));
    assert_eq!(Case { set: "commit_cycles=1", ..syndrome }.critical_path(table).0, 0.5 + 70.0);
}

/// Gates, memory bits and pJ a bit of every shipped model.
fn shipped(arguments: &str) -> Vec<(String, [f64; 3])> {
    let files = std::fs::read_dir(repository().join("models")).unwrap();
    let names = files.map(|file| file.unwrap().path().file_stem().unwrap().display().to_string());
    // An unrolled pipeline has no checks, and takes no overrides of its shape.
    let names = names.filter(|name| !name.ends_with("unrolled") || !arguments.contains("--set"));
    let models: String = names.map(|name| format!(" --model {name}")).collect();
    let output = Scratch::new().json(&format!("run --frames 8 --threads 1 {arguments} {models}"));
    let figures = output["results"].as_array().unwrap().iter().map(|result| {
        let area = result["area_gates"].as_object().unwrap();
        let (gates, bits) = (number(&area["total"]), number(&result["memory_bits"]["total"]));
        let energy = number(&result["energy_pj_per_bit"]);
        assert!(area.values().all(|part| number(part) >= 0.0), "{area:?}");
        assert!((area.values().map(number).sum::<f64>() / gates - 2.0).abs() < 1e-9, "{area:?}");
        // A flip-flop is 4 gates and a bit of RAM less than one, and 0.18 µm logic takes pico- to nanojoules.
        let name = result["model"].to_string();
        let least = if result["area"]["ram"] == 0.0 { 4.0 } else { 0.7 };
        assert!((least..100.0).contains(&(gates / bits)), "{name}: {gates} gates for {bits} bits");
        assert!((5.0..20_000.0).contains(&energy), "{name}: {energy} pJ");
        (name, [gates, bits, energy])
    });
    figures.collect()
}

#[test]
fn every_shipped_model_is_plausible_and_grows_with_what_is_added() {
    const GATES: &[usize] = &[0];
    const STORED: &[usize] = &[0, 1];
    const ALL: &[usize] = &[0, 1, 2];
    let llr = |bits| format!("'llr={{channel_bits: {bits}, internal_bits: {bits}}}'");
    let (narrow, wide) = (llr(5), llr(7));
    let steps = [
        ("--schedule sc --n", ["64", "256"], ALL),
        ("--n 64 --schedule ssc --set", [&narrow[..], &wide[..]], ALL),
        ("--n 64 --schedule fast-ssc --set", ["main.pes=4", "main.pes=8"], GATES),
        (
            "--n 64 --schedule fast-ssc --set",
            ["main.pipeline_depth=1", "main.pipeline_depth=4"],
            GATES,
        ),
        (
            "--n 64 --schedule spec-nodes --set",
            ["frames_in_flight=1", "frames_in_flight=2"],
            STORED,
        ),
        ("--n 64 --set dispatch=skip --schedule", ["fast-ssc", "syndrome"], GATES),
    ];
    for (common, ends, growing) in steps {
        let [less, more] = ends.map(|end| shipped(&format!("{common} {end}")));
        assert!(less.len() > 10);
        for ((name, less), (_, more)) in less.iter().zip(&more) {
            assert!(growing.iter().all(|&it| less[it] < more[it]), "{name}, {common} {ends:?}");
        }
    }
}
