//! The list decoder's Verilog, for one code and for every code of TS 38.212.

use std::collections::HashMap;

use crate::common::{Scratch, csv_rows, has_tools};

const ICARUS: [&str; 2] = ["iverilog", "vvp"];
const BENCH: &str = "iverilog -o bench.vvp *.v bench/*.v && vvp -n bench.vvp";
/// A narrow one, which simulates quickly.
const SMALL_NR: &str = "--model fpga-nr --schedule nr-adaptive --set list=2 --set main.pes=4 \
    --set 'leaf_limits={R1: 4, REP: 4, SPC: 4, REP-2: 4, SPC-2: 4, RPC: 4, PCR: 4}'";

#[test]
fn lists_agree_with_the_model_in_words_verdicts_and_cycles() {
    if !has_tools("co-simulation of lists", &ICARUS) {
        return;
    }
    let designs = [
        // Leaves of several beats, and metrics that saturate.
        "--n 64 --k 44 --crc crc6 --ebn0 2 --schedule fast-list --set list=4 --set paths.metric_bits=4",
        // Parity-check bits, and frozen bits at the end, in both passes.
        "--nr pucch --a 12 --e 24 --ebn0 4 --schedule adaptive --set ram.read_cycles=1 --set main.leaf_stages=0 \
         --set paths.sort_cycles=1",
        "--n 16 --k 9 --ebn0 0 --schedule sc-list --set list=2 --set ram.read_cycles=4 --set main.pipeline_depth=2 \
         --set paths.copy_cycles=1",
    ];
    for design in designs {
        let command = format!(
            "cosim {design} --model fpga-list --set main.pes=4 --frames 6 --simulator icarus"
        );
        let row = &Scratch::new().json(&command)["results"][0];
        assert!(row["frames"] == 6 && row["operations"].as_u64().unwrap() > 60, "{design}: {row}");
        assert_eq!(row["total_cycles"], row["total_rtl_cycles"], "{design}");
    }
}

#[test]
fn cosim_finds_a_sorter_that_keeps_the_worse_path() {
    if !has_tools("co-simulation of lists", &ICARUS) {
        return;
    }
    let scratch = Scratch::new();
    let design = "--n 16 --k 10 --ebn0 -3 --model fpga-list --schedule fast-list --set list=2 --set main.pes=4 \
                  --set paths.metric_bits=2 --frames 12";
    scratch.run(&format!("rtl {design} --out out"));
    let sorter = scratch.read("out/specsc_list_sorter.v");
    scratch.write(
        "out/specsc_list_sorter.v",
        sorter.replace("flipped[i*Q+:Q] < metrics", "flipped[i*Q+:Q] > metrics"),
    );
    let (_, complaint) = scratch.expect(1, &format!("cosim {design} --rtl out --simulator icarus"));
    assert!(complaint.contains("the words are different"), "{complaint}");
}

fn code_of(row: &HashMap<String, String>) -> String {
    let rnti =
        if row["rnti"].is_empty() { String::new() } else { format!("--rnti {}", row["rnti"]) };
    format!("--nr {} --a {} --e {} {rnti}", row["channel"].to_lowercase(), row["A"], row["G"])
}

/// The status and the bits of each frame that leaves the decoder in `out`, and the bench's last word.
fn stream(scratch: &Scratch, vectors: &str) -> (Vec<(u32, String)>, String) {
    scratch.write("out/bench/vectors.txt", vectors);
    let log = scratch.shell(BENCH);
    let frames = log.lines().filter(|line| line.starts_with("frame ")).map(|line| {
        let fields: Vec<&str> = line.split(' ').collect();
        (fields[9].parse().unwrap(), fields[11].to_string())
    });
    (frames.collect(), log.lines().last().unwrap().to_string())
}

/// Writes the decoder, and gives the bench's line for a vector's sent bits, without noise.
fn frame_of(scratch: &Scratch, row: &HashMap<String, String>) -> String {
    let llrs: Vec<&str> =
        row["f"].chars().map(|bit| if bit == '1' { "-1.5" } else { "1.5" }).collect();
    scratch.write("frame.txt", llrs.join(" "));
    scratch.run(&format!("rtl {} {SMALL_NR} --llr frame.txt --out out", code_of(row)));
    scratch.read("out/bench/vectors.txt")
}

fn vectors_of(sizes: &[(&str, &str)]) -> Vec<HashMap<String, String>> {
    // Payloads, and the bits that robmaunder/polar-3gpp-matlab sends for them.
    let rows = csv_rows(include_str!("../../crates/link/tests/link/nr_vectors.csv"));
    let find = |&(a, e): &(&str, &str)| {
        rows.iter().find(|row| row["A"] == a && row["G"] == e).unwrap().clone()
    };
    sizes.iter().map(find).collect()
}

#[test]
fn one_decoder_gives_the_payloads_of_an_independent_encoder_in_a_mixed_stream() {
    if !has_tools("the 5G decoder", &ICARUS) {
        return;
    }
    // Padding, shortening, repetition, puncturing, a parity-check bit on a light row, and two segments.
    let rows = vectors_of(&[
        ("8", "108"),
        ("12", "24"),
        ("361", "1088"),
        ("12", "36"),
        ("41", "108"),
        ("12", "210"),
    ]);
    let scratch = Scratch::new();
    let (mut vectors, mut verilog) = (String::new(), Vec::new());
    for row in &rows {
        vectors += &frame_of(&scratch, row);
        verilog.push(scratch.shell("cat *.v"));
    }
    assert!(verilog.iter().all(|text| *text == verilog[0]), "the Verilog depends on the code");
    let (frames, verdict) = stream(&scratch, &vectors);
    assert_eq!(verdict, "PASS 6 frames");
    for (row, (status, bits)) in rows.iter().zip(frames) {
        assert_eq!((status, &bits[..row["a"].len()]), (0, &row["a"][..]), "{}", code_of(row));
    }
}

#[test]
fn a_damaged_frame_is_marked_and_the_next_is_decoded() {
    const DAMAGED: u32 = 3;
    if !has_tools("the 5G decoder", &ICARUS) {
        return;
    }
    let (scratch, row) = (Scratch::new(), vectors_of(&[("12", "24")]).remove(0));
    let good = frame_of(&scratch, &row);
    let header = u64::from_str_radix(good.split(' ').next().unwrap(), 16).unwrap();
    let tagged = |header: u64, tag: u64, llrs: usize| {
        format!("{:x} {llrs}{} 0 0 1 0\n", header | tag << 45, " 9".repeat(llrs))
    };
    // One LLR short, three too many, a channel that does not exist, and A = 11.
    let damaged = [
        tagged(header, 1, 23),
        tagged(header, 2, 27),
        tagged(header | 3, 3, 1),
        tagged(header - 4, 4, 24),
    ];
    let (frames, _) = stream(&scratch, &damaged.map(|frame| frame + &good).concat());
    assert_eq!(frames.len(), 8);
    for (tag, pair) in (1..).zip(frames.chunks(2)) {
        assert_eq!(pair[0].0, tag << 2 | DAMAGED);
        assert_eq!((pair[1].0, &pair[1].1[..12]), (0, &row["a"][..]));
    }
}

#[test]
fn noisy_frames_of_5g_agree_with_the_model_as_received_and_as_recovered() {
    if !has_tools("the 5G decoder", &ICARUS) {
        return;
    }
    let command =
        format!("cosim --nr pucch --a 15 --e 70 --ebn0 0 {SMALL_NR} --frames 8 --simulator icarus");
    let row = &Scratch::new().json(&command)["results"][0];
    assert!(row["frames"] == 8 && row["total_cycles"] == row["total_rtl_cycles"], "{row}");
}

#[test]
fn what_the_list_core_has_no_circuit_for_is_refused_with_a_remedy() {
    let scratch = Scratch::new();
    let (list, nr) = ("--n 64 --crc crc6 --model fpga-list", "--nr pbch --model fpga-nr");
    let refusals: [(&str, &str, &[&str]); 10] = [
        (list, "--schedule fast-list --set list=16", &["list", "2, 4 or 8"]),
        (list, "--schedule fast-list --set paths.sorter=pruned", &["paths.sorter", "`full`"]),
        (list, "--schedule fast-list --set frames_in_flight=2", &["frames_in_flight", "use 1"]),
        (list, "--schedule fast-list --set 'main.fused=[]'", &["main.fused", "[combine]"]),
        (list, "--schedule adaptive --set ram.bypass=true", &["ram.bypass", "`false`"]),
        (
            list,
            "--schedule adaptive --set main.extra_cycles.crc=0",
            &["extra_cycles.crc", "2 or more"],
        ),
        (list, "--schedule spec-early --list 8 --set adaptive=true", &["exits", "leaves alone"]),
        (nr, "--schedule fast-list", &["leaf_limits", "nr-list"]),
        (nr, "--schedule fast-ssc", &["ports.nr", "nr-list"]),
        ("--n 64 --model fpga-nr", "--schedule nr-list", &["ports.nr", "--nr"]),
    ];
    for (design, keys, phrases) in refusals {
        scratch.refuses(&format!("rtl {design} {keys} --out out"), phrases);
    }
}
