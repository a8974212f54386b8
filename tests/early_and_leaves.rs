//! Early checks, further leaves and tuning for area, from the outside.

mod common;

use common::Scratch;
use serde_json::Value;

fn custom(keys: &str) -> String {
    format!("leaves: [R0, R1]\ncustom_leaves:\n  - {{{keys}}}\n")
}

#[test]
fn a_wrong_leaf_or_check_is_refused_at_its_line() {
    let scratch = Scratch::new();
    let pattern =
        |pattern: &str| custom(&format!("name: a, pattern: {pattern}, cycles: 1, decode: ml"));
    let named = |name: &str| custom(&format!("name: {name}, pattern: 01, cycles: 1, decode: sc"));
    let exits = |keys: &str| format!("leaves: [R0, R1]\n\nexits: {{{keys}}}\n");
    for (text, cause) in [
        (pattern("011"), "3 digits"),
        (pattern("0012"), "not made of 0, 1"),
        (pattern("'0000'"), "no information bit"),
        (pattern("0*1*"), "one `*`"),
        (named("Type-IV"), "already names"),
        (named("'<b>'"), "letters, digits"),
        (exits("early: [0]"), "feeds the root"),
        (exits("early: [999]"), "not in this code's tree"),
        (exits("chain: 0"), "at least 1"),
        (exits("zeros: keep"), "reject, fill"),
    ] {
        scratch
            .write("s.yaml", text)
            .refuses("run --n 64 --schedule s.yaml", &["s.yaml", "line 3", cause]);
    }
    scratch.write("s.yaml", pattern("1*01")).write("mask.txt", format!("{}01", "1".repeat(14)));
    scratch.refuses(
        "run --code mask.txt --code-format info-mask --schedule s.yaml",
        &["line 3", "14 information bits"],
    );
}

#[test]
fn a_custom_leaf_shows_by_name_and_takes_its_cycles() {
    let scratch = Scratch::new();
    scratch.write("mask.txt", "00010111");
    scratch.write("s.yaml", custom("name: mine, pattern: 00010111, cycles: 3, decode: ml"));
    let design = "--code mask.txt --code-format info-mask --schedule s.yaml";
    assert_eq!(scratch.json(&format!("compile {design}"))["tree"][0]["kind"], "mine");
    // An override writes the schedule out and reads it again, which must keep the leading zeros.
    let run = scratch.json(&format!("run {design} --set exits.syndrome=all"));
    assert_eq!(run["results"][0]["cycles"]["max"], 3);
    assert!(scratch.run(&format!("trace {design}")).contains("mine"));
}

#[test]
fn what_has_no_verilog_is_refused_by_name() {
    let scratch = Scratch::new();
    for (design, name) in [
        ("--schedule fast-ssc --set leaves=[R0,R1,SR]", "`SR`"),
        ("--schedule fast-ssc --set merged=[idle-look-ahead]", "merged"),
        ("--schedule syndrome --set exits.chain=4", "chain"),
        ("--schedule syndrome --set exits.zeros=fill", "zeros"),
    ] {
        scratch.refuses(&format!("rtl --n 64 {design} --out rtl"), &["no circuit", name]);
    }
}

#[test]
fn results_name_each_kind_of_check() {
    let output = Scratch::new().json("run --n 256 --schedule spec-early-plus --frames 64");
    let checks = output["results"][0]["checks"].as_array().unwrap();
    for name in ["syndrome", "early", "tree_parity", "chain"] {
        assert!(checks.iter().any(|check| check["check"] == name), "{name}");
    }
}

#[test]
fn tuning_for_area_builds_fewer_checks_and_runs_as_reported() {
    let scratch = Scratch::new();
    let design = "--n 128 --set speculative=null --target osu018";
    let tune = |flags: &str| scratch.json(&format!("tune {design} {flags} --out t.yaml"));
    let run = |schedule: &str| {
        scratch.json(&format!("run {design} --schedule {schedule}"))["results"][0].clone()
    };
    let number = |value: &Value| value.as_f64().unwrap();

    let quickest = tune("--minimize cycles --allow all --schedule modern-ssc");
    assert_eq!(quickest["schedule"]["custom_leaves"][0]["pattern"], "00010111");
    assert_eq!(run("t.yaml")["cycles"]["mean"], quickest["held_out"][1]["tuned"]["mean"]);

    let smallest = tune("--allow syndrome,early,tree-parity");
    let (tuned, everywhere) = (run("t.yaml"), run("spec-early"));
    assert_eq!(tuned["area_gates"]["total"], smallest["priced"][2]["area"]["total"]);
    assert!(number(&tuned["area_gates"]["total"]) < number(&everywhere["area_gates"]["total"]));
    let per_area = |it: &Value| number(&it["port_mbps"]) / number(&it["area"]["total"]);
    assert!(per_area(&smallest["priced"][2]) > per_area(&smallest["priced"][1]));
    scratch.refuses("tune --n 128 --schedule fast-list --out t.yaml", &["list"]);
}

#[test]
fn a_tal_vardy_code_is_near_the_gaussian_approximations() {
    let scratch = Scratch::new();
    let [ours, approximated] =
        ["--tal-vardy", ""].map(|flag| scratch.run(&format!("code --n 1024 {flag}")));
    let differing = ours.chars().zip(approximated.chars()).filter(|(a, b)| a != b).count();
    assert!(ours.matches('1').count() == 512 && differing <= 12, "{differing}");
    scratch.refuses("code --tal-vardy --construction 5g", &["--tal-vardy"]);
}
