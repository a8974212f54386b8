//! Codes on the command line: constructions, `--code`, and `specsc code`.

#![allow(clippy::disallowed_methods, reason = "it uses the released entry points")]

mod common;

use common::{Scratch, repository};
use specsc_arch::{Leaf, Schedule};
use specsc_code::{CodeFormat, CodeSpec};
use specsc_compiler::Tree;

#[test]
fn the_default_construction_gives_the_known_trees() {
    let schedule = Schedule { leaves: Leaf::ALL.to_vec(), ..Schedule::default() };
    for (k, nodes) in [(1024, 379), (2048, 467), (3584, 191)] {
        let code = CodeSpec { k: Some(k), ..CodeSpec::default() }.load().unwrap().code;
        assert_eq!(Tree::new(&code, &schedule).nodes().len(), nodes, "K = {k}");
    }
}

#[test]
fn each_form_of_a_small_code_is_written_as_other_tools_expect() {
    let scratch = Scratch::new();
    for (flags, text) in [
        ("", "0111\n"),
        ("--format frozen-mask --container json", "[1, 0, 0, 0]\n"),
        ("--format info-indices", "1\n2\n3\n"),
        ("--format frozen-indices --from-one", "1\n"),
        ("--format worst-first --container json --from-one", "[1, 2, 3, 4]\n"),
        ("--format pc", "4\nawgn\n*\n3 2 1 0\n"),
        ("--format rank-index", "0;0\n1;1\n2;2\n3;3\n"),
        ("--format unreliabilities", "0.875\n0.625\n0.375\n0.125\n"),
    ] {
        assert_eq!(scratch.run(&format!("code --n 4 --k 3 {flags}")), text);
    }
    scratch.run("code --n 4 --out order.pc");
    assert_eq!(scratch.read("order.pc"), "4\nawgn\n*\n3 2 1 0\n");
}

#[test]
fn each_form_reads_back_the_same_and_says_how() {
    let scratch = Scratch::new();
    let code = "code --n 1024 --k 3e2 --construction Bhattacharyya --design-ebn0 -1.5";
    let mask = scratch.run(code);
    assert_eq!(mask.matches('1').count(), 300);
    for form in CodeFormat::ALL {
        scratch.run(&format!("{code} --format {form} --out saved"));
        for flags in [String::new(), format!("--code-format {form}")] {
            let (read, told) =
                scratch.expect(0, &format!("code --code saved --n 1024 --k 300 {flags}"));
            assert_eq!(read, mask, "{form}");
            assert!(told.contains(&format!("note: saved: read as {form} (")), "{told}");
            assert!(!told.contains("warning"), "{told}");
        }
    }
}

#[test]
fn a_pc_file_without_its_n_runs() {
    let scratch = Scratch::new();
    scratch.write("x.pc", "awgn\n0.5\n7 6 5 3 4 2 1 0\n");
    let result = scratch.json("run --code x.pc --k 4 --frames 10");
    assert_eq!((&result["code"]["n"], &result["code"]["k"]), (&8.into(), &4.into()));
}

#[test]
fn a_pc_file_of_two_sets_warns_at_any_other_k() {
    let scratch = Scratch::new();
    scratch.write("x.pc", "8\nawgn\n0.5\n3 5 6 7 0 1 2 4\n");
    let told = |k: usize| scratch.expect(0, &format!("run --code x.pc --k {k} --frames 10")).1;
    assert!(!told(4).contains("warning"));
    assert!(told(3).contains("warning: x.pc: ") && told(5).contains("K = 4"));
}

#[test]
fn the_smallest_codes_run_under_every_schedule_with_too_many_pes() {
    let files = std::fs::read_dir(repository().join("schedules")).unwrap();
    let flag = |file: std::fs::DirEntry| format!(" --schedule '{}'", file.path().display());
    let schedules: String = files.map(Result::unwrap).map(flag).collect();
    for (n, k) in [(2, 1), (8, 4), (16, 4)] {
        let models = "--model semi-parallel-256 --model fully-parallel";
        let run = format!("run --n {n} --k {k} --frames 50 --ebn0 20 {models}{schedules}");
        let results = Scratch::new().json(&run)["results"].as_array().unwrap().clone();
        assert_eq!(results.len(), 2 * schedules.matches("--schedule").count());
        for result in results {
            assert!(result["cycles"]["min"].as_u64().unwrap() > 0, "{result}");
            assert!(result["frame_errors"] == 0 && result["mismatched_frames"] == 0, "{result}");
        }
    }
}

#[test]
fn bad_codes_and_flags_end_with_status_2() {
    let scratch = Scratch::new();
    scratch.write("mask.txt", "00010111").write("odd.txt", "0110");
    scratch.refuses("run --n 864 --k 400", &["rate-matched", "mother length", "N = 1024"]);
    scratch.refuses("code --n 1e9", &["limit of 1048576"]);
    scratch.refuses("code --construction bhatacharya", &["did you mean `bhattacharyya`"]);
    scratch.refuses("code --code none.txt", &["none.txt: cannot be read"]);
    scratch.refuses("code --code odd.txt", &["--code-format info-mask", "frozen-mask"]);
    scratch.refuses("code --code mask.txt --k 3", &["mask.txt", "K = 4, but --k says 3"]);
    scratch.refuses("code --format pc --container npy", &["always text"]);
    scratch.refuses("code --code mask.txt --format pc --out ./mask.txt", &["not overwritten"]);
    scratch.refuses("code --n 3 --out mask.txt", &["--n"]);
    assert_eq!(scratch.read("mask.txt"), "00010111");
}
