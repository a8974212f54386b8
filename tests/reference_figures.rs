//! Our results against figures that others produced.

mod common;

use common::Scratch;
use serde_json::Value;

const CODES: [&str; 3] = ["--k 1024 --ebn0 2", "--k 2048 --ebn0 2.5", "--k 3584 --ebn0 4.5"];
const LEAVES: &str = "leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]";

fn means(output: &Value, measure: &str) -> Vec<f64> {
    output["results"]
        .as_array()
        .unwrap()
        .iter()
        .map(|result| result[measure]["mean"].as_f64().unwrap())
        .collect()
}

#[track_caller]
fn assert_within_5_percent(ours: &[f64], theirs: &[f64]) {
    assert_eq!(ours.len(), theirs.len());
    assert!(
        ours.iter().zip(theirs).all(|(ours, theirs)| (ours / theirs - 1.0).abs() < 0.05),
        "{ours:?} against {theirs:?}"
    );
}

/// From an independent implementation of the timing rules: N = 4096, f32, unlimited units.
#[test]
fn cycles_agree_with_an_independent_implementation() {
    let on_64_pes = [
        [8448.0, 756.0, 1025.0, 589.0, 540.0, 443.0, 389.0],
        [8448.0, 918.0, 958.0, 670.0, 603.0, 470.0, 400.0],
        [8448.0, 490.0, 479.0, 453.0, 385.0, 313.0, 254.0],
    ];
    let on_2048_pes = [
        [8190.0, 528.0, 818.0, 359.0, 313.0, 217.0, 163.0],
        [8190.0, 668.0, 703.0, 417.0, 360.0, 229.0, 162.0],
        [8190.0, 274.0, 233.0, 205.0, 171.0, 108.0, 68.0],
    ];
    let schedules =
        ["sc", "fast-ssc", "spec-sc", "spec-sc-abandon", "spec-sc-race", "syndrome", "spec-nodes"];
    let schedules = schedules.map(|name| format!(" --schedule {name}")).concat();
    for (pes, table) in [(64, on_64_pes), (2048, on_2048_pes)] {
        for (code, theirs) in CODES.iter().zip(table) {
            let width = format!("--set main.pes={pes} --set speculative.pes={pes}");
            let ours = means(
                &Scratch::new()
                    .json(&format!("run {code} --model float-unlimited {width} {schedules}")),
                "cycles",
            );
            assert_eq!(ours[..2], theirs[..2]);
            assert_within_5_percent(&ours, &theirs);
        }
    }
    let fixed_point =
        Scratch::new().json("run --schedule spec-sc --schedule syndrome --schedule spec-nodes");
    assert_within_5_percent(&means(&fixed_point, "cycles"), &[970.0, 485.0, 440.0]);
}

/// The same implementation on (4096, 2048): 64 PEs, then fully parallel.
#[test]
fn early_checks_agree_with_an_independent_implementation() {
    let scratch = Scratch::new();
    scratch.write("tree.yaml", format!("{LEAVES}\nexits: {{syndrome: all, tree_parity: all}}"));
    scratch.write("early.yaml", format!("{LEAVES}\nexits: {{syndrome: all, early: all}}"));
    let run = |format: &str| {
        let models = "--model semi-parallel-64 --model fully-parallel --set speculative=null";
        let schedules = "--schedule tree.yaml --schedule early.yaml --schedule spec-early";
        let output = scratch.json(&format!("run {models} {schedules} {format}"));
        assert!(
            output["results"].as_array().unwrap().iter().all(|it| it["mismatched_frames"] == 0)
        );
        means(&output, "cycles")
    };
    let float = run("--set llr=float");
    assert_within_5_percent(&float, &[416.0, 412.0, 380.0, 175.0, 188.0, 155.0]);
    assert!(float[2] <= 385.0 && float[5] <= 160.0, "{float:?}");
    assert_within_5_percent(&run(""), &[440.0, 420.0, 397.0, 199.0, 195.0, 171.0]);
}

#[test]
fn main_nodes_agree_with_an_independent_implementation() {
    let table = [
        [379.0, 135.0, 93.0, 70.0, 35.0],
        [467.0, 134.0, 92.0, 74.0, 45.0],
        [191.0, 67.0, 53.0, 50.0, 42.0],
    ];
    let scratch = Scratch::new();
    let mut schedules = "--schedule fast-ssc".to_string();
    for test in ["sign", "margin", "distance", "ideal"] {
        scratch
            .write(&format!("{test}.yaml"), format!("{LEAVES}\nspeculation: {{verify: {test}}}"));
        schedules += &format!(" --schedule {test}.yaml");
    }
    for (code, theirs) in CODES.iter().zip(table) {
        let ours = means(
            &scratch.json(&format!("run {code} --frames 6000 --model float-unlimited {schedules}")),
            "main_nodes",
        );
        assert_eq!(ours[0], theirs[0]);
        assert_within_5_percent(&ours, &theirs);
    }
    assert!(scratch.run("run --n 64 --schedule ideal.yaml").contains("not buildable"));
}

/// From aff3ct/error_rate_references, Polar_N1024_K512_SC_5G_intra_p32.txt.
#[test]
fn frame_error_rates_agree_with_aff3ct() {
    let output = Scratch::new()
        .json("ber --n 1024 --k 512 --construction 5g --set llr=float --ebn0 2,2.5 --frames 1e5");
    for (result, (errors, frames)) in
        output["results"].as_array().unwrap().iter().zip([(1371.0, 13400.0), (501.0, 31983.0)])
    {
        let (ours, theirs): (f64, f64) =
            (result["fer"]["value"].as_f64().unwrap(), errors / frames);
        let standard_error = (ours * (1.0 - ours) / 1e5 + theirs * (1.0 - theirs) / frames).sqrt();
        assert!((ours - theirs).abs() < 3.0 * standard_error, "{ours} against {theirs}");
    }
}

#[test]
fn published_decoders_match_exactly_and_sarkis_closely() {
    let output = Scratch::new().json("validate");
    let rows = output["results"].as_array().unwrap();
    assert_eq!(rows.len(), 22);
    for row in rows {
        let difference = row["ours"].as_f64().unwrap() / row["published"].as_f64().unwrap() - 1.0;
        // The gap of the rate-0.9 code is not explained: other people's Tal-Vardy order has it too.
        let allowed = match (row["model"] == "sarkis", row["k"] == 29492) {
            (true, true) => 0.09,
            (true, false) => 0.01,
            (false, _) => 0.0,
        };
        assert!(difference.abs() <= allowed, "{row}");
    }
    let trees = output["trees"].as_array().unwrap();
    assert_eq!(trees.len(), 2);
    for tree in trees {
        let ratio = tree["ours"].as_f64().unwrap() / tree["published"].as_f64().unwrap();
        assert!((ratio - 1.0).abs() < 0.005, "{tree}");
    }
}
