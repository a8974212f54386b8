//! List and adaptive decoding through the command: cycles, error rates, traces and sweeps.

mod common;
#[path = "list/hardware.rs"]
mod hardware;

use common::{Scratch, csv_rows, repository};
use serde_json::Value;
use specsc_arch::{Library, Model, Override, Schedule};
use specsc_code::CodeSpec;
use specsc_explore::{Counting, Design, Experiment};
use specsc_link::{Batch, LinkSpec};
use specsc_sim::{Fault, check_hardware_trace};

const WITH_CRC: &str = "--n 256 --k 128 --construction 5g --crc crc6 --ebn0 2 --frames 2000";

fn results(arguments: &str) -> Vec<Value> {
    Scratch::new().json(arguments)["results"].as_array().unwrap().clone()
}

fn number(result: &Value, path: &str) -> f64 {
    result.pointer(path).and_then(Value::as_f64).unwrap_or_else(|| panic!("no {path}"))
}

fn cycles(arguments: &str) -> f64 {
    number(&results(&format!("run --frames 1 {arguments}"))[0], "/cycles/mean")
}

#[test]
fn bit_by_bit_a_list_takes_a_cycle_more_for_each_information_bit() {
    // 2N + (N/P)·log2(N/4P) + K.
    for paths in [2, 5, 32] {
        let run = format!("--n 256 --k 100 --set main.pes=16 --schedule sc --list {paths}");
        assert_eq!(cycles(&run), 512.0 + 16.0 * 2.0 + 100.0);
    }
    assert_eq!(cycles("--n 256 --k 100 --set main.pes=16 --schedule sc --list 1"), 544.0);
    let lists = results("validate").into_iter().filter(|row| row["schedule"] == "sc-list");
    assert_eq!(lists.map(|row| number(&row, "/ours")).collect::<Vec<_>>(), [2592.0, 2649.0]);
}

#[test]
fn leaves_take_their_worked_cycles() {
    // The code 00010111 is f, REP, g, SPC: four cycles, and one sort for REP and up to three for SPC.
    let with = |keys: &str| cycles(&format!("--n 8 --k 4 --schedule fast-ssc {keys}"));
    assert_eq!(with("--list 2"), 4.0 + 2.0);
    assert_eq!(with("--list 8"), 4.0 + 4.0);
    assert_eq!(with("--list 8 --set list_splits.SPC=0"), 4.0 + 1.0);
    assert_eq!(with("--list 8 --set paths.sorter=pruned"), 4.0 + 4.0 + 2.0);
    assert_eq!(with("--list 8 --set paths.sort_cycles=2 --set paths.copy_cycles=1"), 4.0 + 12.0);
    // f g g sort, then g f f g sort, then g R1 sort. Only the last frozen bit needs its f.
    assert_eq!(with("--list 2 --set leaves=[R0,R1]"), 12.0);
}

#[test]
fn a_parity_check_bit_needs_no_sort() {
    // 12 payload bits, 6 of CRC and 3 of parity, at N = 64.
    let with = |paths| cycles(&format!("--nr pucch --a 12 --e 64 --schedule sc --list {paths}"));
    assert_eq!(with(8) - with(1), 18.0);
}

#[test]
fn an_adaptive_frame_is_its_first_pass_the_crc_and_perhaps_a_list() {
    let run =
        format!("run {WITH_CRC} --schedule fast-ssc --schedule fast-list --schedule adaptive");
    let [first, list, adaptive] = &results(&run)[..] else { panic!() };
    // The CRC reads 256 bits in two beats.
    let quick = number(first, "/cycles/mean") + 2.0;
    let slow = quick + number(list, "/cycles/mean");
    let fallbacks = number(first, "/crc_failures");
    assert!(fallbacks > 100.0);
    assert_eq!(number(adaptive, "/fallbacks"), fallbacks);
    assert_eq!(number(adaptive, "/fallback_share"), fallbacks / 2000.0);
    let histogram = [[quick, 2000.0 - fallbacks], [slow, fallbacks]].map(|it| it.map(|n| n as u64));
    assert_eq!(adaptive["cycles"]["histogram"], serde_json::json!(histogram));
    assert_eq!(number(adaptive, "/cycles/upper_bound"), slow);
    let causes = adaptive["cycles_by_cause"].as_object().unwrap().values();
    let total: f64 = causes.filter_map(Value::as_f64).sum();
    assert!((total - number(adaptive, "/cycles/mean")).abs() < 1e-9);

    // A wrong first word that passes six bits of CRC is never decoded again.
    assert!(number(first, "/undetected_errors") > 0.0);
    assert!(number(adaptive, "/undetected_errors") >= number(first, "/undetected_errors"));
    assert!(3.0 * number(adaptive, "/frame_errors") < number(first, "/frame_errors"));
    assert!(list["fallbacks"].is_null() && list["has_rtl"] == false);
}

#[test]
fn any_lossless_first_pass_gives_the_same_words() {
    let schedules = "--schedule fast-ssc --schedule spec-nodes --schedule spec-sc-race";
    let all = results(&format!("run {WITH_CRC} {schedules} --list 4 --set adaptive=true"));
    for faster in &all[1..] {
        for field in ["frame_errors", "bit_errors", "fallbacks", "undetected_errors"] {
            assert_eq!(faster[field], all[0][field], "{field}");
        }
        assert!(number(faster, "/cycles/mean") < number(&all[0], "/cycles/mean"));
    }
}

#[test]
fn only_an_adaptive_decoder_needs_a_buffer_below_its_mean_rate() {
    let buffer = |schedule: &str| {
        let rate = number(
            &results(&format!("run {WITH_CRC} --schedule {schedule}"))[0],
            "/throughput_mbps/coded",
        );
        let streaming = format!("'streaming={{line_rate_mbps: {}, buffer_frames: 1}}'", 0.8 * rate);
        let run = format!("run {WITH_CRC} --schedule {schedule} --set {streaming}");
        number(&results(&run)[0], "/streaming/buffer_needed")
    };
    assert_eq!(buffer("fast-list"), 0.0);
    assert!(buffer("adaptive") >= 3.0);
}

#[test]
fn error_rates_agree_with_published_ones() {
    let aff3ct = |paths, ebn0: f64| {
        // Its code is built for each point's noise. Our design Eb/N0 counts the CRC in the rate.
        let design = ebn0 - 10.0 * (1056f64 / 1024.0).log10();
        let code = format!("--n 2048 --k 1056 --crc crc32 --design-ebn0 {design}");
        format!("{code} --ebn0 {ebn0} --schedule fast-ssc --list {paths} --frames 1500")
    };
    let pbch = "--nr pbch --a 32 --e 864 --esn0=-8 --schedule sc --list 8 --frames 8000";
    // From robmaunder/polar-3gpp-matlab and aff3ct/error_rate_references: a rate, and its errors.
    let points = [
        (pbch.into(), 0.0139, 1000.0),
        (aff3ct(32, 1.2), 0.0711, 227.0),
        (aff3ct(8, 1.4), 0.0614, 213.0),
    ];
    for (point, published, its_errors) in points {
        let ours = &results(&format!("ber {point} --set llr=float"))[0];
        let (errors, frames) = (number(ours, "/frame_errors"), number(ours, "/frames"));
        let standard_error = published * (1.0 / (published * frames) + 1.0 / its_errors).sqrt();
        assert!((errors / frames - published).abs() < 3.0 * standard_error, "{point}: {errors}");
    }
}

#[test]
fn the_trace_checker_accepts_list_and_adaptive_frames_and_no_shorter_ones() {
    let spec: LinkSpec = serde_json::from_str(r#"{"crc": "crc6"}"#).unwrap();
    let (code, link) = spec.load(&CodeSpec { n: Some(64), ..CodeSpec::default() }).unwrap();
    let mut batch = Batch::default();
    link.random_frames(2.0, 1).fill(0, &mut batch);
    let llrs = &batch.llrs(0)[..16 * 64];
    let cases = [
        ("sc-list", "paths.sorter=pruned", "list=2"),
        ("fast-list", "paths={sort_cycles: 2, copy_cycles: 1, sorter: pruned}", "list=8"),
        ("ssc", "main={pes: 4, pipeline_depth: 3, extra_cycles: {SPC: 2}}", "list=4"),
        ("fast-list", "frames_in_flight=2", "list=4"),
        ("ssc", "main={pes: 2, pipeline_depth: 4, chaining: true}", "list=4"),
        ("fast-list", "ram={read_cycles: 2, bypass: true}", "list=4"),
        ("spec-early-plus", "main.chaining=true", "list=4; adaptive=true"),
        ("adaptive", "main.pes=4", "exits={syndrome: all, parity: all}"),
    ];
    for (schedule, model_key, schedule_key) in cases {
        let file = |name: String| repository().join(name).display().to_string();
        let overrides = |keys: &str| -> Vec<Override> {
            keys.split(';').map(|key| key.parse().unwrap()).collect()
        };
        let model = Library::<Model>::new("model", Vec::new())
            .load(&file("models/semi-parallel-64.yaml".into()));
        let algorithm = Library::<Schedule>::new("schedule", Vec::new())
            .load(&file(format!("schedules/{schedule}.yaml")));
        let design = Design {
            model: model.unwrap().with(&overrides(model_key)).unwrap(),
            schedule: algorithm.unwrap().with(&overrides(schedule_key)).unwrap(),
        };
        let hardware = design.model.hardware().clone();
        let experiment = Experiment::new(&code.code, "", vec![design], Counting::CyclesAndErrors);
        let experiment = experiment.unwrap().over(link.clone()).unwrap();
        let (graph, mut trace) = (experiment.graph(0), experiment.trace_llrs(0, llrs));
        let first_pass =
            |llrs| specsc_decoder::reference::decode_frame(graph, hardware.llr, llrs, &[]).0;
        let words: Vec<Vec<bool>> = llrs.chunks(64).map(first_pass).collect();
        let frames: Vec<_> = llrs.chunks(64).zip(words.iter().map(Vec::as_slice)).collect();
        assert_eq!(check_hardware_trace(graph, &hardware, &trace, &frames), Ok(()), "{schedule}");

        let slowest = trace.frames.iter_mut().max_by_key(|frame| frame.cycles).unwrap();
        let last_sort = slowest.spans.iter_mut().rfind(|span| {
            let (owner, op) = graph.owner_of(span.op);
            owner.splits(owner.op(op).node) > 0
        });
        last_sort.unwrap().end -= 1;
        let fault = check_hardware_trace(graph, &hardware, &trace, &frames);
        assert!(matches!(fault, Err(Fault::WrongLength { .. })), "{schedule}: {fault:?}");
    }
}

#[test]
fn a_trace_and_a_report_show_the_list() {
    let scratch = Scratch::new();
    let slowest =
        number(&results(&format!("run {WITH_CRC} --schedule adaptive"))[0], "/cycles/max");
    let trace = scratch.run(&format!("trace {WITH_CRC} --schedule adaptive --frame slowest"));
    assert!(trace.contains(&format!("{slowest} cycles")) && trace.contains("\nlist"), "{trace}");
    assert!(scratch.run("trace --n 8 --schedule sc --list 2").contains("sort"));
    let schedules = "--schedule fast-list --schedule adaptive";
    scratch.run(&format!("report --n 64 --crc crc6 --frames 200 {schedules} --out page"));
    assert!(scratch.read("page/README.md").contains("adaptive"));
}

#[test]
fn a_sweep_over_the_list_size_gives_what_run_gives() {
    let scratch = Scratch::new();
    let study = "codes: [{n: 256, k: 128, construction: 5g, crc: crc6}]\nebn0: 2\nframes: 2000\n\
                 models: [semi-parallel-64]\nschedules: [fast-list, adaptive]\n\
                 vary: {list: [2, 4], paths.metric_bits: [3, 8]}\n";
    scratch.write("study.yaml", study).run("sweep study.yaml --out swept");
    let rows = csv_rows(&scratch.read("swept/results.csv"));
    assert_eq!(rows.len(), 8);
    for row in rows {
        let run = format!(
            "run {WITH_CRC} --schedule {} --list {} --set paths.metric_bits={} --format csv",
            row["schedule"], row["list"], row["paths.metric_bits"]
        );
        for (column, cell) in &csv_rows(&scratch.run(&run))[0] {
            if ["frame_errors", "cycles_mean", "fallbacks", "area_gates_total"].contains(&&**column)
            {
                assert_eq!(row[column], *cell, "{run}: {column}");
            }
        }
    }
}

#[test]
fn what_a_list_cannot_do_is_refused_by_name() {
    let scratch = Scratch::new();
    let refusals: [(&str, &[&str]); 10] = [
        ("run --list 33", &["--list", "32"]),
        ("run --set list=0", &["list", "1 to 32"]),
        ("run --schedule spec-sc --list 8", &["adaptive: true"]),
        ("run --schedule fast-ssc --set adaptive=true", &["needs `list`"]),
        ("run --schedule fast-list --set list_splits.REP=1", &["list_splits.REP"]),
        ("run --schedule fast-list --model two-bit", &["main.merged"]),
        ("run --schedule modern-ssc --list 2", &["merged"]),
        ("run --schedule adaptive --set frames_in_flight=2", &["frames_in_flight"]),
        ("rtl --n 64 --schedule adaptive --out verilog", &["list decoding"]),
        ("run --n 65536 --list 2", &["32768"]),
    ];
    refusals.iter().for_each(|(arguments, phrases)| scratch.refuses(arguments, phrases));
    let (_, warnings) = scratch.expect(0, "run --n 64 --frames 1 --schedule adaptive");
    assert!(warnings.contains("no CRC"), "{warnings}");
}

#[test]
fn decode_gives_the_payloads_of_an_independent_list_decoder() {
    // Noisy frames, and what robmaunder/polar-3gpp-matlab's decoder makes of them with each list.
    let rows = csv_rows(include_str!("list/decode.csv"));
    let scratch = Scratch::new();
    for frames in rows.chunk_by(|a, b| (&a["A"], &a["G"]) == (&b["A"], &b["G"])) {
        let lines = |column: &str| frames.iter().map(|row| row[column].clone() + "\n").collect();
        scratch.write("frames.txt", &lines("llr_x4096") as &String);
        let code = format!("--nr pucch --a {} --e {}", frames[0]["A"], frames[0]["G"]);
        for (paths, schedule) in
            [1, 2, 4, 8].into_iter().flat_map(|it| [(it, "sc"), (it, "fast-ssc")])
        {
            let decode =
                format!("decode {code} --schedule {schedule} --list {paths} --llr frames.txt");
            assert_eq!(scratch.run(&decode), lines(&format!("L{paths}")), "{decode}");
        }
    }
}
