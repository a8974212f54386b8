//! `run --advise`, and the causes of pipeline fill.

use crate::common::{Scratch, csv_rows};

/// It has neither a bypass nor a fused `combine`.
const SLOW: &str = "name: slow\nllr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}\n\
                    ram: {read_cycles: 2}\nports: {llrs_per_beat: 16}\nmain: {pes: 16, leaf_stages: 1}\n";
const RUN: &str = "run --n 256 --frames 64 --model slow.yaml --target ecp5";

fn with_slow_model() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("slow.yaml", SLOW);
    scratch
}

#[test]
fn advice_finds_the_bypass_and_the_fused_combine_and_each_set_gives_its_numbers() {
    let scratch = with_slow_model();
    let advice = scratch.json(&format!("{RUN} --advise"))["advice"][0].clone();
    let changes = advice["changes"].as_array().unwrap();
    let sets: Vec<&str> = changes.iter().map(|change| change["set"].as_str().unwrap()).collect();
    for wanted in ["ram.bypass=true", "main.fused=[combine]"] {
        assert!(sets[..4].contains(&wanted), "{sets:?}");
    }
    assert!(changes.iter().map(|change| change["time_by_area"].as_f64().unwrap()).is_sorted());
    for (change, set) in changes.iter().zip(&sets) {
        let run = scratch.json(&format!("{RUN} --schedule fast-ssc --set '{set}'"));
        let result = &run["results"][0];
        assert_eq!(change["latency_ns"], result["latency_ns"], "{set}");
        assert_eq!(change["area_gates_total"], result["area_gates"]["total"], "{set}");
    }
    let rows = csv_rows(&scratch.run(&format!("{RUN} --advise --format csv")));
    assert!(rows[1..].iter().map(|row| &row["set"]).eq(&sets) && rows[0]["set"].is_empty());
    let text = scratch.run(&format!("{RUN} --advise"));
    assert!(text.contains("--set 'main.fused=[combine]'\n"), "{text}");
    let mended = scratch.run(&format!("{RUN} --advise --set ram.bypass=true"));
    assert!(!mended.contains("ram.bypass"), "{mended}");
    scratch.refuses(&format!("{RUN} --advise --ebn0 1,2"), &["--advise", "one Eb/N0"]);
}

/// The code 00010111 under Fast-SSC is f, REP, g, SPC and combine. Each waits 2 cycles for its
/// operands and 1 for the second stage, and the two leaves 3 more.
#[test]
fn pipeline_fill_is_split_into_its_causes() {
    let scratch = Scratch::new();
    scratch.write("code.txt", "00010111\n").write("llr.csv", "4,4,4,4,4,4,-1,-1\n").write(
        "model.yaml",
        "ram: {read_cycles: 2}\nmain: {pes: 1, pipeline_depth: 2, leaf_stages: 3, extra_cycles: {g: 7}}\n",
    );
    let run =
        "run --code code.txt --code-format info-mask --llr llr.csv --model model.yaml --schedule";
    let causes = |schedule: &str| {
        let result = scratch.json(&format!("{run} {schedule} --advise"))["advice"][0].clone();
        ["ram_reads", "pipeline_depth", "leaves", "combine", "other"]
            .map(|cause| result["pipeline_fill_by_cause"][cause].as_f64().unwrap())
    };
    assert_eq!(causes("fast-ssc"), [8.0, 4.0, 6.0, 3.0, 7.0]);
    let details = scratch.run(&format!("{run} fast-ssc --details"));
    let words: Vec<&str> = details.split_whitespace().collect();
    let words = words.join(" ");
    assert!(
        words.contains("pipeline fill 28 ") && words.ends_with("on model 8 4 6 3 7"),
        "{details}"
    );
    // With the root finished by its check, no operation is kept.
    scratch.write("llr.csv", "4,4,4,4,4,4,4,4\n");
    assert_eq!(causes("syndrome"), [0.0; 5]);
    // Here the root's check fails, and that of its right child stands in for SPC alone.
    scratch
        .write("llr.csv", "4,4,4,4,4,4,-1,-1\n")
        .write("early.yaml", "leaves: [REP, SPC]\nexits: {early: [2]}\n");
    assert_eq!(causes("early.yaml")[2], 3.0);
}
