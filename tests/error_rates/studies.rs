//! `target_fer` in studies, and predictions in reports.

use std::collections::HashMap;

use crate::common::{Scratch, csv_rows};
use crate::{assert_within, ber, number, widths};

type Row = HashMap<String, String>;

fn sweep(scratch: &Scratch, study: &str) -> (String, Vec<Row>) {
    let text = scratch.write("study.yaml", study).run("sweep study.yaml --out out");
    (text, csv_rows(&scratch.read("out/results.csv")))
}

fn cell(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[test]
fn a_loss_constrains_a_study_and_a_new_target_decodes_nothing_again() {
    let scratch = Scratch::new();
    let study = |fer: &str| {
        format!(
            "codes: {{n: 256}}\nframes: 64\nmodels: semi-parallel-16\nschedules: fast-ssc\n\
             vary: {{llr.channel_bits: [3, 4, 5, 6]}}\ntarget_fer: {fer}\n\
             minimize: area_gates_total\nconstraints: {{loss_db: {{max: 0.5}}}}\n\
             plots: {{x: llr.channel_bits, y: [loss_db, required_ebn0_db]}}"
        )
    };
    let (_, rows) = sweep(&scratch, &study("1e-5"));
    let alone = ber(&format!("--n 256 --method density --target-fer 1e-5 {}", widths(4, 6, 1)));
    assert_eq!(cell(&rows[1], "loss_db"), number(&alone["loss_db"]));
    let narrowest = rows.iter().position(|row| cell(row, "loss_db") <= 0.5).unwrap();
    assert!(narrowest > 0 && rows[narrowest]["best"] == "true");
    scratch.write("study.yaml", study("1e-2"));
    assert!(scratch.expect(0, "sweep study.yaml --out out").1.contains("frames to decode: 0"));
    let easier = csv_rows(&scratch.read("out/results.csv"));
    assert!(cell(&easier[1], "required_ebn0_db") < cell(&rows[1], "required_ebn0_db") - 1.0);
}

#[test]
fn designs_meet_at_equal_error_rate_whatever_the_shards() {
    let study = "codes: {n: 64, crc: crc6}\nebn0: required\ntarget_fer: 0.05\nframes: 6400\n\
                 models: semi-parallel-16\nschedules: [fast-ssc, syndrome, fast-list]\n\
                 vary: {main.pes: [8, 16]}\nminimize: required_ebn0_db";
    let scratch = Scratch::new();
    let (text, rows) = sweep(&scratch, study);
    assert!(text.contains("own Eb/N0 for a FER of 5e-2"), "{text}");
    for row in &rows {
        assert_eq!(row["ebn0_db"], row["required_ebn0_db"]);
        assert_within(1.35, cell(row, "fer"), 0.05, &row["schedule"]);
    }
    let best: Vec<&Row> = rows.iter().filter(|row| row["best"] == "true").collect();
    assert!(best.len() == 1 && best[0]["schedule"] == "fast-list");
    for shard in 0..2 {
        scratch.run(&format!("sweep study.yaml --out shared --shard {shard}/2"));
    }
    scratch.run("merge shared");
    assert_eq!(scratch.read("shared/results.csv"), scratch.read("out/results.csv"));
}

#[test]
fn a_study_that_cannot_have_its_target_is_refused() {
    for (keys, cause) in [
        ("ebn0: required", "needs `target_fer`"),
        ("minimize: loss_db", "missing key `target_fer`"),
        ("target_fer: 2", "1e-15 to 0.5"),
        ("target_fer: 0.1\nebn0: [1, required]", "stands alone"),
        ("target_fer: 0.1\nesn0: required", "stands alone"),
        ("target_fer: 1e-9\nebn0: required", "beyond the limit"),
    ] {
        let scratch = Scratch::new();
        let study = format!("codes: {{n: 64}}\nmodels: line\nschedules: fast-list\n{keys}");
        scratch
            .write("study.yaml", study)
            .refuses("sweep study.yaml --out out", &["study.yaml", cause]);
        assert!(!scratch.path("out").exists());
    }
}

#[test]
fn a_report_draws_the_prediction_and_names_a_floor_by_its_cause() {
    let scratch = Scratch::new();
    let page = |flags: &str| {
        scratch.run(&format!("ber --n 256 --target-fer 1e-6 --out saved.json {flags}"));
        scratch.run("report saved.json --out report");
        scratch.read("report/README.md").replace('\\', "")
    };
    let clipped = page(&format!("--frames 640 {}", widths(4, 10, 1)));
    assert!(clipped.contains("error floor from") && clipped.contains("llr.channel_bits, or"));
    assert!(clipped.contains("fer-predicted.svg") && clipped.contains("For a FER of 1e-6"));
    assert!(
        page(&format!("--method density {}", widths(5, 5, 1))).contains("llr.internal_bits, or")
    );
    assert!(page("--method density --set llr=float").contains("no error floor"));
}
