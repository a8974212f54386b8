//! What users stored with an earlier version opens whole: `tests/stored` has one of each kind.

use std::path::Path;

use crate::common::{Scratch, csv_rows, repository};

fn copy(from: &Path, scratch: &Scratch, to: &str) {
    for entry in std::fs::read_dir(from).unwrap().map(Result::unwrap) {
        let name = format!("{to}/{}", entry.file_name().to_str().unwrap());
        match entry.path().is_dir() {
            true => copy(&entry.path(), scratch, &name),
            false => drop(scratch.write(&name, std::fs::read(entry.path()).unwrap())),
        }
    }
}

fn with_stored(folder: &str, to: &str) -> Scratch {
    let scratch = Scratch::new();
    copy(&repository().join("tests/stored").join(folder), &scratch, to);
    scratch
}

#[test]
fn a_target_without_the_later_entries_keeps_its_own_rule_for_ram() {
    let design = "--n 1024 --construction 5g --model asic-64 --schedule fast-ssc --frames 1 --target mine.yaml";
    let scratch = with_stored("target", ".");
    let estimate = &scratch.json(&format!("synth {design} --estimate-only"))["estimate"];
    let memories = estimate["memories"].as_array().unwrap();
    let channel = memories.iter().find(|memory| memory["name"] == "channel LLRs").unwrap();
    // Two frames of 8 words, at its 0.9 gates a bit and 8 a column.
    assert_eq!(
        (&channel["words"], &channel["bits"], &channel["built_as"]),
        (&16.into(), &320.into(), &"macro".into())
    );
    assert!((channel["gates"].as_f64().unwrap() - 320.0 * (16.0 * 0.9 + 8.0)).abs() < 1e-6);
    assert!(scratch.run(&format!("run {design}")).contains("does not say which designs"));
}

#[test]
fn a_calibration_folder_opens_and_knows_that_the_verilog_has_changed() {
    let scratch = with_stored("calibration", "calibration");
    scratch.run("run --n 8 --frames 1 --target calibration/calibration.yaml");
    let said = scratch.run("calibrate --out calibration --no-tools --allow-stale");
    assert!(
        said.contains("fitted to 2 designs") && said.contains("Its error on 1 others"),
        "{said}"
    );
    assert!(scratch.read("calibration/README.md").contains("These measurements are old"));
    assert!(
        scratch.expect(1, "calibrate --out calibration --no-tools").1.contains("today's Verilog")
    );
}

#[test]
fn an_image_is_still_what_its_decoder_takes() {
    let scratch = with_stored("image", ".");
    let today = scratch
        .run("image --n 64 --k 40 --model fpga-programmable --set main.pes=8 --schedule fast-ssc");
    assert_eq!(today, scratch.read("k40.mem"));
}

#[test]
fn a_sweep_with_links_and_lists_gives_its_counts_again() {
    let scratch = with_stored("links-and-lists", ".");
    let (_, said) = scratch.expect(0, "sweep study.yaml --out out");
    assert!(said.contains("frames to decode: 0; stored already: 256"), "{said}");
    let (now, then) =
        (csv_rows(&scratch.read("out/results.csv")), csv_rows(&scratch.read("counts.csv")));
    assert_eq!(now.len(), then.len());
    for (now, then) in now.iter().zip(&then) {
        then.iter().for_each(|(column, cell)| assert_eq!(&now[column], cell, "{column}"));
    }
}
