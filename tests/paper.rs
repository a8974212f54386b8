//! `specsc paper` on few frames, against the paper's figures.

mod common;

use common::{Scratch, csv_rows};

/// The paper's main nodes for each K, at 1, 1.5, … 6 dB.
const NODES: [(&str, [f64; 11]); 3] = [
    ("1024", [231.5, 170.2, 137.2, 115.8, 98.1, 83.8, 71.3, 61.3, 52.6, 45.4, 39.4]),
    ("2048", [419.5, 321.0, 197.8, 143.5, 112.7, 89.9, 72.8, 59.0, 47.5, 37.8, 30.4]),
    ("3584", [183.7, 183.4, 183.4, 183.2, 179.8, 147.2, 99.9, 66.9, 46.7, 34.4, 21.5]),
];

#[test]
fn the_papers_figures_are_reproduced() {
    let scratch = Scratch::new();
    let answer = scratch.run("paper --frames 256 --max-frames 2048 --out paper");
    let rows = csv_rows(&scratch.read("paper/comparison.csv"));
    // Each as the paper's number and ours, where there are both.
    let pairs = |measure: &str, k: &str| -> Vec<(f64, f64)> {
        let rows = rows.iter().filter(|row| row["measure"] == measure && row["k"] == k);
        rows.filter_map(|row| row["paper"].parse().ok().zip(row["ours"].parse().ok())).collect()
    };
    for ((k, nodes), reduction) in NODES.into_iter().zip([64.0, 69.0, 66.0]) {
        let (theirs, ours): (Vec<f64>, Vec<f64>) = pairs("main_nodes", k).into_iter().unzip();
        assert_eq!(theirs, nodes);
        assert!(
            ours.iter().zip(nodes).all(|(ours, it)| (ours / it - 1.0).abs() < 0.12),
            "{ours:?}"
        );
        let [(theirs, ours)] = pairs("reduction_percent", k)[..] else { panic!("one reduction") };
        assert!(theirs == reduction && (ours - reduction).abs() < 4.0, "K = {k}: {ours}");
        for (measure, floor) in [("fer", 0.05), ("ber", 0.01)] {
            let high: Vec<_> = pairs(measure, k).into_iter().filter(|it| it.0 > floor).collect();
            assert!(high.len() >= 2, "{measure} of K = {k}");
            assert!(high.iter().all(|it| (0.4..2.5).contains(&(it.1 / it.0))), "{high:?}");
        }
    }
    let success = pairs("success_rate", "3584");
    let gap = success.iter().map(|it| (it.0 - it.1).abs()).sum::<f64>() / success.len() as f64;
    assert!(success.len() > 450 && gap < 0.06, "{} rates, {gap} apart", success.len());
    let (theirs, ours): (Vec<f64>, Vec<f64>) = pairs("threshold_db", "3584").into_iter().unzip();
    assert_eq!(theirs, [4.39, 4.57, 4.40, 4.52, 4.39, 4.12]);
    assert!(ours.iter().zip(theirs).all(|(ours, it)| (ours - it).abs() < 0.4), "{ours:?}");

    let errors = csv_rows(&scratch.read("paper/error-rates.csv"));
    let spec_sc = errors.iter().filter(|row| row["schedule"] == "spec-sc");
    let frames: u64 = spec_sc.map(|row| row["frames"].parse::<u64>().unwrap()).sum();
    assert!(answer.contains(&format!("differs from SC's in 0 of {frames} frames")), "{answer}");

    // The cycles of an independent implementation, which are exact without speculation.
    let (cycles, page) =
        (csv_rows(&scratch.read("paper/cycles.csv")), scratch.read("paper/README.md"));
    let mean = |model: &str, schedule: &str| -> f64 {
        let key =
            [("model", model), ("schedule", schedule), ("code_k", "1024"), ("ebn0_db", "2.0")];
        let row = cycles.iter().find(|row| key.iter().all(|(column, cell)| row[*column] == *cell));
        row.unwrap()["cycles_mean"].parse().unwrap()
    };
    for (model, fast_ssc, spec_sc) in
        [("semi-parallel-64", 756.0, 1025.0), ("fully-parallel", 528.0, 818.0)]
    {
        assert_eq!(mean(model, "fast-ssc"), fast_ssc);
        assert!((mean(model, "spec-sc") / spec_sc - 1.0).abs() < 0.05);
    }
    let share = 100.0 * mean("semi-parallel-64", "spec-sc") / 756.0;
    assert!(answer.contains(&format!("Spec-SC takes {share:.0}%, ")), "{answer}");
    assert!(scratch.read("paper/nodes-and-cycles.svg").contains(&format!("\n{share:.0}%\n")));
    for phrase in
        ["node 10 as (512, 509) and node 24 as (256, 253)", "a tree of 245", "(not buildable)"]
    {
        assert!(page.contains(phrase), "{phrase}");
    }
}

#[test]
fn bad_flags_are_refused_before_anything_is_written() {
    let scratch = Scratch::new();
    scratch.write("mine/README.md", "mine");
    scratch.refuses("paper --out mine", &["README.md", "not written by specsc"]);
    scratch.refuses("paper --frames 0 --out paper", &["--frames"]);
    scratch.refuses("paper --full --max-frames 9 --out paper", &["--max-frames"]);
    assert_eq!(scratch.read("mine/README.md"), "mine");
    assert!(!scratch.path("paper").exists());
}
