//! What a sweep answers: its sentences, its figures and its winner.

mod common;

use std::collections::HashMap;

use common::{Scratch, csv_rows};
use serde_json::{Value, json};

const DEPTH: &str = "\
codes: {n: 64}
frames: 64
models: semi-parallel-16
schedules: [fast-ssc, syndrome]
target: osu018
vary:
  main.pipeline_depth: 1:4
";

fn swept(study: &str) -> (Scratch, String) {
    let scratch = Scratch::new();
    let flags = "sweep study.yaml --out out --figure-format pgfplots";
    let said = scratch.write("study.yaml", study).run(flags);
    (scratch, said.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// The points of each line of a figure, read from its pgfplots source.
fn lines(scratch: &Scratch, figure: &str) -> Vec<Vec<(f64, f64)>> {
    let source = scratch.read(&format!("out/{figure}.tex"));
    let point = |pair: &str| {
        let (x, y) = pair.trim_matches(['(', ')']).split_once(',').unwrap();
        (x.parse().unwrap(), y.parse().unwrap())
    };
    let line = |plot: &str| {
        let points = plot.split_once("coordinates {").unwrap().1.split_once('}').unwrap().0;
        points.split_whitespace().map(point).collect()
    };
    source.split("\\addplot").skip(1).map(line).collect()
}

fn number(row: &HashMap<String, String>, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[track_caller]
fn assert_close(drawn: &[(f64, f64)], wanted: impl IntoIterator<Item = (f64, f64)>) {
    let wanted: Vec<(f64, f64)> = wanted.into_iter().collect();
    let is_close = |a: f64, b: f64| (a - b).abs() <= 1e-6 * b.abs();
    let agree = drawn.iter().zip(&wanted).all(|(a, b)| is_close(a.0, b.0) && is_close(a.1, b.1));
    assert!(agree && drawn.len() == wanted.len(), "{drawn:?} against {wanted:?}");
}

#[test]
fn seven_lines_give_the_answer_and_the_columns_of_the_results_against_the_key() {
    let (scratch, said) = swept(DEPTH);
    let rows = csv_rows(&scratch.read("out/results.csv"));
    let figures = [
        ("throughput", "throughput_mbps_info", 1.0),
        ("latency", "latency_ns", 1.0),
        ("utilization", "utilization_main", 100.0),
        ("throughput-per-area", "mbps_per_kilogate", 1.0),
    ];
    for (figure, column, scale) in figures {
        let drawn = lines(&scratch, &format!("{figure}-by-main.pipeline_depth"));
        assert_eq!(drawn.len(), 2);
        for (line, rows) in drawn.iter().zip(rows.chunks(4)) {
            let point = |row| (number(row, "main.pipeline_depth"), scale * number(row, column));
            assert_close(line, rows.iter().map(point));
        }
    }
    let svg = scratch.read("out/throughput-per-area-by-main.pipeline_depth.svg");
    assert!(
        svg.contains("Coded throughput per area (Mb/s per kgate)")
            && svg.contains("Pipeline depth")
    );
    let speed = |row| number(row, "throughput_mbps_info");
    let best = rows.iter().max_by(|a, b| speed(a).total_cmp(&speed(b))).unwrap();
    let answer = format!(
        "For the (64, 32) code at 2.5 dB, payload throughput is highest with {} pipeline stage",
        best["main.pipeline_depth"]
    );
    let value = format!(": {:.0} Mb/s, under the schedule syndrome (", speed(best));
    assert!(said.starts_with(&answer) && said.contains(&value), "{said}");
    assert!(scratch.read("out/index.html").contains(&format!("</nav><p>{answer}")));
}

/// The page's first paragraph, which a figure must follow.
#[track_caller]
fn opening(scratch: &Scratch) -> Vec<String> {
    let page = scratch.read("out/README.md");
    let blocks: Vec<&str> = page.split("\n\n").collect();
    assert!(blocks[3].ends_with("(answer.svg)"), "{page}");
    let sentences: Vec<String> =
        blocks[2].split_inclusive(". ").map(|it| it.trim().into()).collect();
    assert!(sentences.len() <= 3 && !blocks[2].contains(['_', '=']), "{sentences:?}");
    sentences
}

#[test]
fn the_opening_sets_the_best_width_against_both_ends_and_says_why() {
    // Plain SC takes 2N + (N/P)·log2(N/4P) cycles: 384 on one PE, 144 on 4, and 2N − 2 = 126 on N/2,
    // where only the root's f and g fill the PEs.
    let study = "codes: {n: 64}\nframes: 1\nmodels: semi-parallel-16\nschedules: sc\n\
                 set: {clock_mhz: 10}\nvary: {main.pes: [1, 4, 32], speculative.units: [1, 2]}\n";
    let (scratch, _) = swept(&format!("{study}minimize: cycles_mean\n"));
    let said = opening(&scratch);
    assert!(said[0].ends_with("is lowest with 32 PEs (fully parallel): 126 cycles."), "{said:?}");
    assert!(said[1].starts_with("With 1 PE, mean latency is 3.0 times as high"), "{said:?}");
    assert!(said[1].ends_with("as a large node takes many passes through 1 PE."), "{said:?}");
    assert!(said[2].contains("98% are in nodes too small to fill the PEs"), "{said:?}");

    let (scratch, _) = swept(&format!("{study}maximize: mbps_per_kilogate\n"));
    let said = opening(&scratch);
    assert!(said[0].contains("throughput per gate is highest with 4 PEs"), "{said:?}");
    assert!(
        said[1].starts_with("With 32 PEs") && said[1].contains("98% of its cycles"),
        "{said:?}"
    );
    assert!(said[2].starts_with("With 1 PE,"), "{said:?}");
    let page = scratch.read("out/README.md");
    for phrase in
        ["| clock\\_mhz | 10 |", "| speculative.units | 1, 2 |", "units changes nothing for sc."]
    {
        assert!(page.contains(phrase), "no `{phrase}` in {page}");
    }
    assert!(!scratch.path("out/latency-by-speculative.units.svg").exists());
    scratch.write("study.yaml", format!("{study}about: main.pe\n"));
    scratch.refuses("sweep study.yaml --out out", &["study.yaml", "about", "main.pes"]);
}

#[test]
fn a_schedule_that_repeats_another_is_left_out_and_a_case_that_differs_is_named() {
    // The model has no speculative unit, so spec-sc is Fast-SSC there.
    let (scratch, _) = swept(
        "codes: [{n: 64}, {n: 1024}]\nframes: 64\nmodels: fpga-interleaved\n\
         schedules: [spec-sc, fast-ssc, sc]\nconstraints: {cycles_max: {max: 200}}\n",
    );
    let said = opening(&scratch);
    assert!(said[0].contains("highest under the schedule fast-ssc: "), "{said:?}");
    assert!(said[0].ends_with("; for (1024, 512) at 2.5 dB no design qualifies."), "{said:?}");
    let table = scratch.read("out/table-summary.tex");
    assert!(
        table.contains("\nfast-ssc &") && table.contains("\nsc ") && !table.contains("spec-sc")
    );
    assert!(scratch.read("out/README.md").contains("spec-sc decodes as fast-ssc does"));
}

#[test]
fn a_design_with_ten_times_the_errors_is_no_winner_unless_the_study_limits_errors() {
    // With four fraction bits, LLRs of two bits are little more than signs.
    let study = "codes: {n: 128}\nebn0: 4\nframes: 2000\nmodels: semi-parallel-16\nschedules: fast-ssc\n\
                 minimize: area_gates_total\nvary:\n  LLRs:\n    fine: {}\n    \
                 coarse: {llr: {channel_bits: 2, internal_bits: 2, fraction_bits: 4}}\n";
    let best = |scratch: &Scratch| {
        let rows = csv_rows(&scratch.read("out/results.csv"));
        assert!(number(&rows[1], "fer") > 20.0 * number(&rows[0], "fer"), "{rows:?}");
        rows.into_iter().find(|row| row["best"] == "true").unwrap()["LLRs"].clone()
    };
    let (scratch, _) = swept(study);
    assert_eq!(best(&scratch), "fine");
    let said = opening(&scratch);
    assert!(
        said[1].starts_with("With coarse LLRs, area would be")
            && said[1].ends_with("rules that out.")
    );
    assert_eq!(best(&swept(&format!("{study}constraints: {{fer: {{max: 1}}}}")).0), "coarse");
}

#[test]
fn plots_hold_filter_and_choose_as_they_are_told() {
    let plots = "  main.pes: 2:x2:16
minimize: area_gates_total
plots:
  - {name: held, x: main.pipeline_depth, y: cycles_mean, filter: {schedule: syndrome}}
  - {name: chosen, x: main.pes, y: main_nodes_mean, best_of: schedule, filter: {main.pes: {min: 8}}}
  - {name: front, x: area_gates_total, y: latency_ns, series: model}
  - {x: main.pes, y: [cycles_mean, fer], panels: main.pipeline_depth, table: true}
  - {name: none, x: main.pes, y: latency_ns, filter: {cycles_mean: {max: 0}}}
";
    let (scratch, _) = swept(&format!("{DEPTH}{plots}"));
    let rows = csv_rows(&scratch.read("out/results.csv"));
    let of = |schedule: &'static str| rows.iter().filter(move |row| row["schedule"] == schedule);
    let area = |row| number(row, "area_gates_total");
    let smallest = of("syndrome").min_by(|&a, &b| area(a).total_cmp(&area(b))).unwrap();
    let narrowest = of("syndrome").filter(|row| row["main.pes"] == smallest["main.pes"]);
    assert_close(
        &lines(&scratch, "held")[0],
        narrowest.map(|row| (number(row, "main.pipeline_depth"), number(row, "cycles_mean"))),
    );
    let wide = of("syndrome").filter(|row| row["main.pipeline_depth"] == "1").skip(2);
    assert_close(
        &lines(&scratch, "chosen")[0],
        wide.map(|row| (number(row, "main.pes"), number(row, "main_nodes_mean"))),
    );
    let mut all: Vec<_> = rows
        .iter()
        .map(|it| (number(it, "area_gates_total") / 1000.0, number(it, "latency_ns")))
        .collect();
    all.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let quickest_yet =
        (0..all.len()).filter(|&it| all[..it].iter().all(|smaller| smaller.1 > all[it].1));
    assert_close(&lines(&scratch, "front")[0], quickest_yet.map(|it| all[it]));
    assert_eq!(lines(&scratch, "cycles-by-main.pes").len(), 4 * 2);
    let page = scratch.read("out/index.html");
    assert!(
        page.contains(&format!("At 2.5 dB and {} PEs.", smallest["main.pes"]))
            && page.contains("none has no point"),
        "{page}"
    );
    assert!(!scratch.path("out/latency-by-main.pes.svg").exists());
}

#[test]
fn the_winner_is_written_with_a_command_that_builds_it_or_else_the_nearest_is_named() {
    // Plain SC on the (16, 8) code with 2 PEs takes 2N + (N/P)·log2(N/4P) = 40 cycles.
    let study = "codes: {n: 16}\nframes: 1\nmodels: rtl-64\nschedules: sc\nvary: {main.pes: [1, 2]}\n\
                 set: {main.fused: [combine]}\nconstraints: {has_rtl: true, cycles_max: {max: 40}}\n";
    let (scratch, said) = swept(study);
    let command = said.split_once("Verilog: specsc ").unwrap().1;
    scratch.run(command);
    assert!(scratch.path("out/verilog").is_dir());
    let run = scratch.json(&command.replace("rtl ", "run ").replace("--out out/verilog", ""));
    assert_eq!(run["results"][0]["cycles"]["max"], 40);

    let said =
        scratch.write("study.yaml", study.replace("40", "32")).run("sweep study.yaml --out out");
    let nearest = "the nearest is sc on rtl-64 with 2 PEs, and its longest latency seen is 40 cycles, 25% above the limit of 32 cycles.";
    assert!(said.replace('\n', " ").contains(nearest), "{said}");
    assert!(!scratch.path("out/best-model.yaml").exists());
    scratch.write("out/best-model.yaml", "mine").write("study.yaml", study);
    scratch.refuses("sweep study.yaml --out out", &["best-model.yaml", "not overwritten"]);
}

#[test]
fn a_best_point_that_rests_on_a_stated_clock_says_so() {
    let study = DEPTH.replace("target: osu018", "set: {clock_mhz: 5000}");
    let (scratch, said) = swept(&format!("{study}constraints: {{latency_ns_p99: {{max: 30}}}}"));
    for phrase in [
        "at the estimated clocks, no point meets the constraints;",
        "Best: syndrome on semi-parallel-16, main.pipeline_depth = 1. The stated clock, 5000 MHz, is well above",
        "At that clock its p99 latency is",
    ] {
        assert!(said.contains(phrase), "no `{phrase}` in {said}");
    }
    assert!(scratch.read("out/README.md").contains("The clock is the stated one"));
}

#[test]
fn synthesized_designs_are_drawn_at_their_own_clock_and_area() {
    let (scratch, _) = swept(DEPTH);
    let results: Value = serde_json::from_str(&scratch.read("out/results.json")).unwrap();
    let point = &results["results"][2];
    let built = json!({
        "code": point["provenance"]["code"],
        "provenance": point["provenance"],
        "synthesis": {"period_ns": 8, "area_gates": {"total": 4000}},
    });
    scratch
        .write("built/3.json", built.to_string())
        .write("study.yaml", format!("{DEPTH}synthesis: built"));
    scratch.run("sweep study.yaml --out out");
    let coded_mbps = 64.0 * 125.0 / point["cycles"]["mean"].as_f64().unwrap();
    let drawn = lines(&scratch, "throughput-per-area-by-main.pipeline_depth");
    assert_close(&drawn[2], [(3.0, coded_mbps / 4.0)]);
    assert_eq!(lines(&scratch, "utilization-by-main.pipeline_depth").len(), 2);

    scratch.write("study.yaml", format!("{DEPTH}synthesis: built\nset: {{main.pes: 8}}"));
    assert!(scratch.expect(0, "sweep study.yaml --out other").1.contains("nothing in `built`"));
    for damaged in [built.to_string().replace(":8,", ":0,"), built.to_string()[..200].into()] {
        scratch.write("built/3.json", damaged).refuses("sweep study.yaml --out other", &["3.json"]);
    }
}
