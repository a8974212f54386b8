//! `--target-fer`, and the widths that `tune` finds with it.

use crate::common::Scratch;
use crate::{assert_within, ber, number, predicted, widths};

#[test]
fn a_repetition_code_needs_the_ebn0_of_uncoded_bpsk() {
    // Q(√(2x)) is 1e-9 at 12.55 dB, and 1e-2 at 4.323 dB.
    let code = "--n 64 --k 1 --set llr=float --frames 64";
    let found = ber(&format!("{code} --target-fer 1e-9"));
    assert!((number(&found["required_ebn0_db"]) - 12.55).abs() < 0.005, "{found}");
    assert_eq!((&found["required_by"], number(&found["loss_db"])), (&"density".into(), 0.0));
    let found = ber(&format!("{code} --target-fer 1e-2 --list 2"));
    let [low, high] = ["low", "high"].map(|end| number(&found["required_ebn0_db_ci95"][end]));
    assert!(
        found["required_by"] == "simulation" && low < 4.323 && 4.323 < high && high - low < 0.5
    );
}

#[test]
fn the_predicted_loss_is_the_simulated_one() {
    for design in [widths(3, 4, 0), widths(4, 4, 1)] {
        let asked =
            format!("--n 256 {design} --target-fer 2e-2 --min-errors 2000 --ebn0 0 --method");
        let [predicted, simulated] = ["density", "simulation"]
            .map(|method| number(&ber(&format!("{asked} {method}"))["loss_db"]));
        assert!(
            predicted > 0.2 && (predicted - simulated).abs() < 0.05,
            "{predicted}, {simulated}"
        );
    }
}

#[test]
fn each_design_of_a_run_has_its_own_and_one_out_of_reach_is_named() {
    let scratch = Scratch::new();
    let run =
        "run --n 64 --crc crc6 --ebn0 2,3 --frames 64 --schedule fast-ssc --schedule fast-list";
    let results = scratch.json(&format!("{run} --target-fer 0.05"))["results"].take();
    let required = [0, 1, 2, 3].map(|row| number(&results[row]["required_ebn0_db"]));
    assert!(required[..2] == required[2..] && required[1] < required[0] - 0.5, "{required:?}");
    let (text, warning) = scratch.expect(0, &format!("{run} --target-fer 1e-9"));
    assert!(text.contains("Eb/N0 for a FER of 1e-9") && !text.contains("simulated"), "{text}");
    assert!(warning.contains("fast-list") && warning.contains("beyond the limit"), "{warning}");
    for fer in ["0", "1", "1e-16", "nan"] {
        scratch.refuses(&format!("ber --target-fer {fer}"), &["1e-15 to 0.5"]);
    }
}

#[test]
fn tune_works_at_the_required_ebn0() {
    let tune = "tune --n 64 --frames 64 --method threshold --target-fer 1e-4 --out tuned.yaml";
    let tuned = Scratch::new().json(tune);
    let ebn0 = &tuned["required_ebn0_db"];
    assert!(tuned["held_out"].as_array().unwrap().iter().any(|row| row["ebn0_db"] == *ebn0));
    assert_within(1.01, predicted(&format!("--n 64 --ebn0 {ebn0}")), 1e-4, "at that Eb/N0");
}

#[test]
fn tuned_widths_keep_their_loss_in_a_simulation_and_no_fewer_bits_do() {
    let scratch = Scratch::new();
    let found = scratch.json("tune --n 256 --target-fer 1e-2 --max-loss 0.2 --out narrow.yaml");
    assert!(number(&found["by_size"]["llr_bits"]) <= number(&found["one_width"]["llr_bits"]));
    assert!(number(&found["by_size"]["area"]["total"]) < number(&found["given"]["area"]["total"]));
    let loss = |flags: &str| {
        let asked = format!("ber --n 256 --model narrow.yaml --target-fer 1e-2 --ebn0 0 {flags}");
        number(&scratch.json(&asked)["results"][0]["loss_db"])
    };
    assert!(loss("--method simulation --min-errors 1000") < 0.25);
    assert!(loss("--method density") <= 0.2);
    let fewer = number(&found["one_width"]["model"]["llr"]["channel_bits"]) - 1.0;
    assert!(loss(&format!("--method density --set llr.channel_bits={fewer}")) > 0.2);
    scratch
        .refuses("tune --n 64 --list 2 --target-fer 1e-3 --max-loss 0.1 --out x.yaml", &["`list`"]);
}

#[test]
fn the_front_door_takes_the_same_flags() {
    let request = specsc::Request::new().flag("n", 64).flag("k", 1).flag("set", "llr=float");
    let results = request.flag("method", "density").flag("target-fer", "1e-09").ber().unwrap();
    let needed = results.results[0].requirement.unwrap();
    assert!(results.results[0].predicted && (needed.required_ebn0_db - 12.55).abs() < 0.005);
}
