//! Stored sweeps that grow, and those that an earlier version counted.

mod common;

use std::fs;

use common::{Scratch, csv_rows, repository};

const FIRST: &str = "\
codes: [{n: 64}]
ebn0: [2]
frames: 100
models: [semi-parallel-16]
schedules: [spec-sc]
vary:
  frames_in_flight: [3]
";

/// Sweeps `study` in the folder `out`, and checks the results against those of an empty folder.
#[track_caller]
fn grow(scratch: &Scratch, study: &str, decoded: u64, stored: u64) {
    let (_, said) = scratch.write("study.yaml", study).expect(0, "sweep study.yaml --out out");
    let work = format!("frames to decode: {decoded}; stored already: {stored}\n");
    assert!(said.contains(&work), "{said}");
    let _ = fs::remove_dir_all(scratch.path("fresh"));
    scratch.run("sweep study.yaml --out fresh");
    for file in ["results.json", "index.html"] {
        let [grown, fresh] = ["out", "fresh"].map(|it| scratch.read(&format!("{it}/{file}")));
        assert!(grown == fresh, "{file} differs after {study}");
    }
}

#[test]
fn a_study_grows_in_every_direction_and_decodes_only_what_is_new() {
    let (scratch, mut study) = (Scratch::new(), FIRST.to_string());
    grow(&scratch, &study, 100, 0);
    let steps = [
        // The first 64 frames are a whole block, and the other 36 are decoded again.
        ("frames: 100", "frames: 200", 136, 64),
        ("[3]", "1:3", 200, 200),
        ("ebn0: [2]", "ebn0: [1, 2]", 400, 400),
        ("[spec-sc]", "[ssc, spec-sc]", 400, 800),
        ("[{n: 64}]", "[{n: 32, ebn0: 3}, {n: 64}]", 400, 1200),
        // No count depends on the target.
        ("vary:", "target: osu018\nvary:", 0, 1600),
        ("frames: 200", "frames: 256", 8 * 64, 8 * 192),
    ];
    for (old, new, decoded, stored) in steps {
        study = study.replace(old, new);
        grow(&scratch, &study, decoded, stored);
    }
    scratch.write("study.yaml", FIRST).refuses("sweep study.yaml --out out", &["can only grow"]);
}

#[test]
fn shards_grow_one_folder_at_once() {
    let scratch = Scratch::new();
    scratch.write("study.yaml", FIRST).run("sweep study.yaml --out out");
    let study = FIRST.replace("100", "300").replace("[3]", "[2, 3]");
    scratch.write("study.yaml", &study);
    let shard = |index| scratch.command(&format!("sweep study.yaml --out out --shard {index}/3"));
    let children =
        [0, 1, 2].map(|it| shard(it).stderr(std::process::Stdio::null()).spawn().unwrap());
    assert!(children.map(|mut child| child.wait().unwrap().success()) == [true; 3]);
    grow(&scratch, &study, 0, 600);
}

fn copy_stored(scratch: &Scratch, folder: &str, files: &[&str]) {
    for file in files {
        let path = repository().join("tests/stored").join(folder).join(file);
        scratch.write(file, fs::read(path).unwrap());
    }
}

#[test]
fn a_folder_of_the_first_release_grows() {
    let scratch = Scratch::new();
    let parts = ["out/work/parts/0-0-64.json.gz", "out/work/parts/0-64-100.json.gz"];
    copy_stored(&scratch, "format-1", &parts);
    copy_stored(&scratch, "format-1", &["counts.csv"]);
    let files = ["mask.txt", "model.yaml", "schedule.yaml", "study.yaml", "out/work/study.json"];
    copy_stored(&scratch, "format-1", &files);
    let study = scratch.read("study.yaml").replace("[2, 8]", "[2, 4, 8]");
    let sweep =
        |study: &str| scratch.write("study.yaml", study).expect(0, "sweep study.yaml --out out").1;
    assert!(sweep(&study).contains("frames to decode: 100; stored already: 100"));
    let (now, then) =
        (csv_rows(&scratch.read("out/results.csv")), csv_rows(&scratch.read("counts.csv")));
    for (now, then) in now.iter().step_by(2).zip(&then) {
        then.iter().for_each(|(column, cell)| assert_eq!(&now[column], cell, "{column}"));
    }
    assert!(
        sweep(&study.replace("100", "128")).contains("frames to decode: 128; stored already: 128")
    );
}

/// Version 0.1 clocked this design by its idle speculative units, and so gave its wide leaves too
/// few cycles. The second batch has speculative units as deep as the main one, and was right.
#[test]
fn cycles_that_were_counted_by_a_corrected_rule_are_counted_again() {
    let scratch = Scratch::new();
    let parts = ["out/work/parts/0-0-64.json.gz", "out/work/parts/1-0-64.json.gz"];
    copy_stored(&scratch, "idle-units", &parts);
    copy_stored(
        &scratch,
        "idle-units",
        &["model.yaml", "study.yaml", "out/work/study.json", "counts.csv"],
    );
    scratch.refuses("merge out", &["has been corrected", "lacks 64 of 128"]);
    grow(&scratch, &scratch.read("study.yaml"), 64, 64);
    let cycles = |file: &str| -> Vec<f64> {
        csv_rows(&scratch.read(file))
            .iter()
            .map(|row| row["cycles_mean"].parse().unwrap())
            .collect()
    };
    let (then, now) = (cycles("counts.csv"), cycles("out/results.csv"));
    assert!(now[0] > then[0] && now[1] == then[1], "{then:?} {now:?}");
    assert!(!scratch.expect(0, "merge out").1.contains("corrected"));
}

/// The release that stored this started 64 frames together, and so used the second design's PEs 200% of the time.
#[test]
fn frames_in_flight_that_were_counted_from_their_start_still_merge_and_are_counted_again() {
    let scratch = Scratch::new();
    let work = ["out/work/parts/0-0-64.json.gz", "out/work/study.json", "out/work/settings.json"];
    copy_stored(&scratch, "in-flight", &work);
    copy_stored(&scratch, "in-flight", &["model.yaml", "study.yaml"]);
    let column = |name: &str| -> Vec<f64> {
        let rows = csv_rows(&scratch.read("out/results.csv"));
        rows.iter().map(|row| row[name].parse().unwrap()).collect()
    };
    assert!(scratch.expect(0, "merge out").1.contains("used as they are"));
    assert_eq!(
        (column("utilization_main"), column("cycles_mean")),
        (vec![1.0; 2], vec![8.0, 260.0])
    );
    grow(&scratch, &scratch.read("study.yaml"), 64, 0);
    assert_eq!(
        (column("utilization_main"), column("cycles_mean")),
        (vec![1.0; 2], vec![8.0, 512.0])
    );
}
