//! The code is `00010111`, a REP and an SPC of four bits, with LLRs of 5 bits that grow to 6. Its
//! deepest path has these levels of logic, as the manual gives them:
//!
//! | layer  | input | f  | negation | sums | sums | choice | minima | minima | flip | transform |
//! | levels | 3     | 7  | 3        | 6    | 7    | 4      | 8      | 8      | 3    | 1         |
//! | so far | 3     | 10 | 13       | 19   | 26   | 30     | 38     | 46     | 49   | 50        |

use serde_json::Value;
use specsc_arch::{Described, Description, Hardware, Model, Schedule};
use specsc_bind::bind;
use specsc_code::Code;
use specsc_compiler::compile_algorithm;
use specsc_decoder::Verdicts;
use specsc_files::yaml::Document;
use specsc_sim::{Fault, Machine, Trace, check_hardware_trace};

use crate::common::Scratch;

const CODE: &str = "00010111";
const DESIGN: &str =
    "--code mask --code-format info-mask --model asic-unrolled --schedule fast-ssc";

fn parse<T: Description>(text: &str) -> Described<T> {
    Described::<T>::parse(Document::new("test", text)).unwrap()
}

/// The one result, which also passes the trace checker.
fn result(mask: &str, keys: &str) -> Value {
    let keys: String = keys.split(';').map(|key| format!(" --set '{}'", key.trim())).collect();
    let arguments = format!("run {DESIGN} --frames 4 --check 4 {keys}");
    Scratch::new().write("mask", mask).json(&arguments)["results"][0].take()
}

/// The cycles, and the bits of the channel's LLRs, of other LLRs and of partial sums.
fn shape(mask: &str, keys: &str) -> [u64; 4] {
    let result = result(mask, keys);
    let bits = &result["memory_bits"];
    [&result["cycles"]["max"], &bits["channel"], &bits["llr"], &bits["partial_sums"]]
        .map(|number| number.as_u64().unwrap())
}

#[test]
fn a_cut_goes_where_the_fewest_bits_are_alive() {
    assert_eq!(shape(CODE, "main.logic_per_stage=all"), [1, 40, 0, 0]);
    assert_eq!(shape(CODE, "main.logic_per_stage=50"), [1, 40, 0, 0]);
    // Behind the flip, where only the SPC's word is left.
    assert_eq!(shape(CODE, "main.logic_per_stage=49"), [2, 40, 0, 4]);
    // Behind g: four LLRs of 6 bits, and REP's word as one bit.
    assert_eq!(shape(CODE, "main.logic_per_stage=30"), [2, 40, 24, 1]);
    // Behind g's adders, with 12 bits a pair. Their 8 levels and the 24 that follow fit no stage.
    assert_eq!(shape(CODE, "main.logic_per_stage=29"), [2, 40, 48, 1]);
}

#[test]
fn a_node_keeps_only_what_g_will_read() {
    // R1 reads hard decisions, so g waits behind REP as two bits for each of four pairs.
    assert_eq!(shape("00011111", "leaves=[R1, REP]; main.logic_per_stage=26"), [2, 40, 8, 1]);
    // With 2 bits in the children, REP ends after 18 levels. Each pair then waits as a sum, a
    // difference and three flags, and not as its own 10 bits.
    assert_eq!(shape(CODE, "bits_by_size={4: 2}; main.logic_per_stage=18"), [2, 40, 20, 1]);
}

#[test]
fn an_interval_shares_the_registers_and_fewer_pes_share_the_wide_operations() {
    // Each operation has a cycle. The root's LLRs wait from f to g, which is two registers behind
    // the input's. f gives 5 bits and g 6, and REP's bit waits for g.
    let by_operation = "main.logic_per_stage=null";
    assert_eq!(shape(CODE, by_operation), [5, 3 * 40, 20 + 24, 1 + 4]);
    let shared = format!("{by_operation}; main.initiation_interval=2");
    assert_eq!(shape(CODE, &shared), [5, 2 * 40, 20 + 24, 1 + 4]);
    // The input, two beats of f, REP, two beats of g, and SPC. The second beat of g reads five
    // cycles after the input's conversion.
    let folded = "main.logic_per_stage=all; main.initiation_interval=2; main.pes=2";
    assert_eq!(shape(CODE, folded)[..2], [7, 40 + 3 * 40]);
    let pes = |keys: &str| result(CODE, keys)["area_gates"]["pes"].as_f64().unwrap();
    assert!(pes(folded) < pes("main.logic_per_stage=all"));
}

#[test]
fn cycles_do_not_depend_on_the_target_and_long_lines_go_to_memory() {
    let design =
        "run --n 1024 --construction 5g --model asic-unrolled --schedule fast-ssc --frames 1";
    let on = |more: &str| Scratch::new().json(&format!("{design} {more}"))["results"][0].take();
    let (cells, fpga) = (on("--target osu018"), on("--target ecp5"));
    let dear_ram = on("--target osu018 --set cost.sram_gates_per_bit=100");
    assert!(cells["cycles"] == fpga["cycles"] && cells["cycles"] == dear_ram["cycles"]);
    assert!(cells["area"]["ram"].as_f64() > Some(0.0) && dear_ram["area"]["ram"] == 0.0);
    assert!(cells["area"]["total"].as_f64() < dear_ram["area"]["total"].as_f64());
    assert!(fpga["area"]["block_rams"].as_u64() > Some(0));
}

#[test]
fn the_checker_finds_a_stage_with_too_much_logic() {
    let model = |levels: &str| {
        let main = format!("{{pes: full, layout: unrolled, logic_per_stage: {levels}}}");
        parse::<Model>(&format!("{{llr: {{channel_bits: 5, internal_bits: 6}}, main: {main}}}"))
            .hardware()
            .clone()
    };
    let code = Code::from_mask(CODE.chars().map(|digit| digit == '1').collect()).unwrap();
    let graph =
        compile_algorithm(&code, parse::<Schedule>("leaves: [REP, SPC]").algorithm()).unwrap();
    let (one_stage, frames) = (model("all"), [(&[1.0; 8][..], &[false; 8][..])]);
    let mut trace = Machine::of(&bind(&graph, &one_stage).unwrap()).trace(&Verdicts::default(), 1);
    let check =
        |model: &Hardware, trace: &Trace| check_hardware_trace(&graph, model, trace, &frames);
    assert_eq!(check(&one_stage, &trace), Ok(()));
    assert!(matches!(check(&model("5"), &trace), Err(Fault::WrongLength { .. })));
    trace.frames[0].spans[1].end += 1;
    assert!(matches!(check(&one_stage, &trace), Err(Fault::EarlyRead { .. })));
}

#[test]
fn keys_that_contradict_the_pipeline_are_refused() {
    let scratch = Scratch::new();
    let run = "run --n 64 --frames 1 --schedule fast-ssc --model";
    for (more, key, cause) in [
        ("rtl-64 --set main.logic_per_stage=8", "logic_per_stage", "needs `layout: unrolled`"),
        ("asic-unrolled --set main.logic_per_stage=0", "logic_per_stage", "1000"),
        ("asic-unrolled --set main.logic_per_stage=deep", "logic_per_stage", "or `all`"),
        ("asic-unrolled --set main.pipeline_depth=2", "pipeline_depth", "places every register"),
        ("asic-unrolled --set ports.llrs_per_beat=8", "llrs_per_beat", "a whole frame in a beat"),
        ("asic-unrolled --set main.pes=8", "initiation_interval", "takes 4 cycles"),
        ("asic-unrolled --schedule syndrome", "layout", "fixed latency"),
        ("asic-unrolled --schedule modern-ssc", "logic_per_stage", "the eight leaves"),
    ] {
        scratch.refuses(&format!("{run} {more}"), &[key, cause]);
    }
    let huge = "rtl --n 16384 --model asic-unrolled --schedule fast-ssc --out out";
    scratch.refuses(huge, &["stages that hold", "beyond the limit"]);
    assert!(!scratch.path("out").exists());
}
