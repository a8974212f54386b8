//! Several cores and wide ports: their price, and their Verilog against the simulator.

use serde_json::Value;

use crate::ICARUS;
use crate::common::{Scratch, has_tools};

const DESIGN: &str = "--model fpga-interleaved --schedule spec-early";

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn cores_cost_their_decoders_and_a_little_more() {
    for model in ["fpga-interleaved", "semi-parallel-64", "interleaved"] {
        let with = |cores: u32| {
            let run = format!("run --n 256 --model {model} --schedule syndrome --frames 1");
            Scratch::new().json(&format!("{run} --set cores={cores}"))["results"][0].take()
        };
        let (one, three) = (with(1), with(3));
        let ratio = number(&three["area"]["total"]) / number(&one["area"]["total"]);
        assert!(ratio > 3.0 && ratio < 3.1, "{model}: {ratio}");
        assert_eq!(
            number(&three["memory_bits"]["total"]),
            3.0 * number(&one["memory_bits"]["total"])
        );
        assert_eq!(three["has_rtl"], model == "fpga-interleaved");
    }
    let rtl = "rtl --n 64 --schedule fast-ssc --set cores=2 --out out --model";
    Scratch::new().refuses(&format!("{rtl} rtl-64"), &["cores", "`ports`"]);
    Scratch::new().refuses(&format!("{rtl} fpga-programmable"), &["cores", "programmable"]);
}

#[test]
fn cores_and_wide_ports_agree_with_the_verilog_in_every_cycle() {
    if !has_tools("co-simulation of several cores", ICARUS) {
        return;
    }
    for keys in [
        "--n 32 --set main.pes=4 --set cores=3 --set frames_in_flight=1 --set ports.llrs_per_beat=4",
        "--n 32 --set main.pes=4 --set cores=2 --set ports.llrs_per_beat=16",
        "--n 16 --set main.pes=4 --set cores=4 --set frames_in_flight=1 --set ports.bits_per_beat=16",
        "--n 128 --set frames_in_flight=1 --set ports.bits_per_beat=128",
    ] {
        let report =
            Scratch::new().json(&format!("cosim {DESIGN} {keys} --frames 16 --simulator icarus"));
        let row = &report["results"][0];
        assert_eq!(row["operation_mismatches"], 0, "{keys}");
        assert!(number(&row["port_latency_cycles"]) > number(&row["total_cycles"]) / 16.0, "{row}");
        assert_eq!(row["port_latency_cycles"], row["rtl_port_latency_cycles"], "{keys}");
    }
}

#[test]
fn slow_frames_of_a_file_need_more_buffer_in_a_burst_than_apart() {
    let (clean, erased) = ("2,".repeat(63) + "2\n", "0,".repeat(63) + "0\n");
    let buffer = |frames: String| {
        let scratch = Scratch::new();
        scratch.write("frames.csv", frames);
        let run = "run --n 64 --llr frames.csv --model semi-parallel-16 --schedule syndrome";
        let rate = number(&scratch.json(run)["results"][0]["port_mbps"]);
        let line = format!("'streaming={{line_rate_mbps: {}, buffer_frames: 1}}'", 0.9 * rate);
        number(
            &scratch.json(&format!("{run} --set {line}"))["results"][0]["streaming"]["buffer_needed"],
        )
    };
    let apart = buffer((erased.clone() + &clean).repeat(100));
    let together = buffer(erased.repeat(100) + &clean.repeat(100));
    assert!(apart <= 1.0 && together > 10.0, "{apart} and {together}");
}

#[test]
fn a_frame_that_passes_at_once_leaves_the_word_before_it_whole() {
    if !has_tools("co-simulation of a slow RAM", ICARUS) {
        return;
    }
    // Frame 17 takes one cycle, in the slot from which frame 15 is still being read.
    let design = "--n 16 --k 6 --model rtl-64 --schedule spec-early --set 'leaves=[R0, R1]' \
        --set llr.internal_bits=4 --set llr.channel_bits=4 --set commit_cycles=0 --set flush_cycles=0 \
        --set 'main={pes: 16, leaf_stages: 3, extra_cycles: {parity: 3, combine: 1, R1: 2}}' \
        --set 'ram={read_cycles: 4, bypass: true, above: 0}' \
        --set 'ports={bits_per_beat: 8, llrs_per_beat: 2}' --set frames_in_flight=3";
    let report =
        Scratch::new().json(&format!("cosim {design} --ebn0 1 --frames 28 --simulator icarus"));
    assert_eq!(report["word_mismatches"], 0);
}
