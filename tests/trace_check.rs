//! `run --check`. The checker's own tests, in `crates/sim`, show that it finds faults.

mod common;

use common::Scratch;

#[test]
fn it_checks_every_design_and_changes_no_result() {
    let scratch = Scratch::new();
    for (flags, checked) in [
        (
            "--n 64 --model pipelined --model one-port --ebn0 1,3",
            "designs: 16, frames of each: 140",
        ),
        ("--n 256 --model fpga-64 --model fpga-interleaved --schedule spec-early", "designs: 2"),
        (
            "--nr pucch --a 32 --e 108 --ebn0 1 --schedule adaptive --schedule fast-list",
            "designs: 2",
        ),
    ] {
        let plain = format!("run {flags} --frames 70");
        let (results, said) = scratch.expect(0, &format!("{plain} --check 100"));
        assert!(said.contains(&format!("found no fault; {checked}")), "{said}");
        assert_eq!(results, scratch.run(&plain));
    }
}

#[test]
fn it_passes_bypassed_jobs_merged_leaves_and_the_sorts_of_a_list() {
    for flags in [
        "--n 1024 --model fpga-64 --schedule spec-all --set speculative.units=4",
        "--n 1024 --model fpga-64 --schedule spec-early --set 'main.merged=[look-ahead,g-SPC]'",
        "--n 16 --k 15 --schedule fast-list",
        "--n 16 --k 8 --schedule fast-ssc --list 2 --set main.pes=2 --set 'main.fused=[REP]' \
         --set 'leaves=[REP]'",
    ] {
        let (_, said) = Scratch::new().expect(0, &format!("run {flags} --frames 64 --check"));
        assert!(said.contains("found no fault"), "{said}");
    }
}

#[test]
fn it_takes_the_users_own_frames_from_a_file() {
    let scratch = Scratch::new();
    scratch.write("frames.csv", "1.5,-2,3,0.5,-1,2,2.5,-3\n".repeat(3));
    let (_, said) = scratch.expect(0, "run --n 8 --llr frames.csv --check");
    assert!(said.contains("frames of each: 3"), "{said}");
    scratch.refuses("run --n 8 --llr - --check", &["--check", "not a pipe"]);
    scratch.refuses("run --n 65536 --schedule fast-ssc --check", &["--check", "32768"]);
}
