//! Each stage of a run, on one thread. Throughput is in frames where a stage has any.

#![allow(clippy::disallowed_methods, reason = "it uses the released entry points")]

use std::fs;
use std::path::Path;

use divan::counter::ItemsCount;
use divan::{Bencher, black_box};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i8x64};
use specsc_arch::{Described, Description, FixedPoint, LlrFormat, Model, Schedule};
use specsc_bind::bind;
use specsc_code::{Code, CodeSpec};
use specsc_compiler::{Graph, compile, compile_algorithm};
use specsc_decoder::{BLOCK_FRAMES, Channel, Decoder, Frames, Instructions, Workspace};
use specsc_density::Predictor;
use specsc_files::yaml::Document;
use specsc_link::Link;
use specsc_sim::{FrameTiming, Machine, Tally};

const N: usize = 4096;
const EBN0_DB: f64 = 2.5;
const CASES: [&str; 6] =
    ["1024/8-bit", "1024/f32", "4096/8-bit", "4096/16-bit", "4096/32-bit", "4096/f32"];
const SCHEDULES: [&str; 7] =
    ["sc", "ssc", "fast-ssc", "spec-sc", "spec-sc-margin", "syndrome", "spec-nodes"];

fn main() {
    divan::main();
}

fn described<T: Description>(folder: &str, name: &str) -> Described<T> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("{folder}/{name}.yaml"));
    let document = Document::new(name, &fs::read_to_string(path).unwrap());
    Described::parse(document).unwrap()
}

fn shipped<T: Description>(folder: &str, name: &str) -> T {
    described::<T>(folder, name).into_inner()
}

fn model() -> Model {
    shipped("models", "semi-parallel-64")
}

fn half_rate(n: usize) -> Code {
    CodeSpec { n: Some(n), ..CodeSpec::default() }.load().unwrap().code
}

fn graph(n: usize, schedule: &str) -> Graph {
    compile(&half_rate(n), &shipped("schedules", schedule)).unwrap()
}

fn channel(graph: &Graph) -> Channel {
    Channel::new(graph.tree().code(), &[], EBN0_DB, 1)
}

fn random(channel: &Channel, block: u64) -> Frames<'_> {
    Frames::Random { channel, block, count: BLOCK_FRAMES }
}

/// Fast-SSC at one of `CASES`.
fn fast_ssc(case: &str) -> (Decoder, Channel) {
    let (n, lanes) = case.split_once('/').unwrap();
    let format = lanes.strip_suffix("-bit").map_or(LlrFormat::Float, |bits| {
        let internal_bits = bits.parse().unwrap();
        LlrFormat::Fixed(FixedPoint { channel_bits: 6, internal_bits, fraction_bits: 1 })
    });
    let graph = graph(n.parse().unwrap(), "fast-ssc");
    (Decoder::new(&[&graph], format), channel(&graph))
}

fn bench_blocks(bencher: Bencher, mut block: impl FnMut(u64)) {
    let mut index = 0;
    bencher.counter(ItemsCount::new(BLOCK_FRAMES)).bench_local(|| {
        index += 1;
        block(index);
    });
}

fn bench_in_place(bencher: Bencher, decoder: &Decoder, channel: &Channel) {
    let mut workspace = Workspace::default();
    decoder.decode(random(channel, 0), &mut workspace);
    bench_blocks(bencher, |_| _ = black_box(decoder.decode_in_place(&mut workspace)));
}

fn bench_random(bencher: Bencher, decoder: &Decoder, channel: &Channel) {
    let mut workspace = Workspace::default();
    bench_blocks(bencher, |it| _ = black_box(decoder.decode(random(channel, it), &mut workspace)));
}

/// The processor's limit: 8-bit `f` on rows of 64 frames that stay in the first-level cache.
#[divan::bench(sample_count = 2000)]
fn vector_limit(bencher: Bencher) {
    const ROWS: usize = 128;
    #[inline(always)]
    fn min_sum<S: Simd>(simd: S, rows: &mut [[i8; 64]]) {
        let (node, child) = rows.split_at_mut(2 * ROWS);
        for ((out, a), b) in child.iter_mut().zip(&*node).zip(&node[ROWS..]) {
            let (a, b) = (i8x64::load_array_ref(simd, a), i8x64::load_array_ref(simd, b));
            a.min(b).max(-a.max(b)).store_array(out);
        }
    }
    #[repr(align(64))]
    struct Aligned([[i8; 64]; 3 * ROWS]);
    let (level, mut rows) = (Level::new(), Aligned([[1; 64]; 3 * ROWS]));
    bencher
        .counter(ItemsCount::new(ROWS))
        .bench_local(|| dispatch!(level, simd => min_sum(simd, black_box(&mut rows.0))));
}

/// What is done once for a run.
mod setup {
    use super::*;

    #[divan::bench]
    fn construct() -> Code {
        half_rate(black_box(N))
    }

    #[divan::bench(args = ["sc", "spec-sc"])]
    fn compile_and_plan(bencher: Bencher, name: &str) {
        let (code, model) = (half_rate(N), model());
        let schedule: Schedule = shipped("schedules", name);
        bencher.bench(|| {
            let graph = compile(&code, &schedule).unwrap();
            (Decoder::new(&[&graph], model.llr), Machine::new(&graph, &model))
        });
    }
}

/// The Eb/N0 that Fast-SSC needs for a FER of 1e-9, in float and then in the default widths.
#[divan::bench(args = [4096, 1 << 20], sample_count = 3)]
fn required_ebn0(bencher: Bencher, n: usize) {
    let (link, schedule) =
        (Link::plain(&half_rate(n)), shipped::<Schedule>("schedules", "fast-ssc"));
    bencher.bench(|| {
        let predictor =
            Predictor::new(&link, &schedule.clone().into(), model().llr.into()).unwrap();
        predictor.required_ebn0_db(1e-9, predictor.in_float().required_ebn0_db(1e-9, None))
    });
}

#[divan::bench_group(sample_count = 500, max_time = 0.5)]
mod frames {
    use super::*;

    /// From quantized LLRs in their lanes to codewords.
    #[divan::bench(args = CASES)]
    fn decode(bencher: Bencher, case: &str) {
        let (decoder, channel) = fast_ssc(case);
        bench_in_place(bencher, &decoder, &channel);
    }

    /// From f32 frames that lie one after another, as in a file.
    #[divan::bench(args = CASES)]
    fn load_and_decode(bencher: Bencher, case: &str) {
        let ((decoder, channel), mut workspace) = (fast_ssc(case), Workspace::default());
        let llrs: Vec<f32> =
            (0..BLOCK_FRAMES as u64).flat_map(|it| channel.frame(it).llrs).collect();
        bench_blocks(bencher, |_| {
            _ = black_box(decoder.decode(Frames::Given(&llrs), &mut workspace))
        });
    }

    /// Payload, encoder, noise, quantizer, decoder and error count.
    #[divan::bench(args = CASES)]
    fn chain(bencher: Bencher, case: &str) {
        let (decoder, channel) = fast_ssc(case);
        bench_random(bencher, &decoder, &channel);
    }

    #[divan::bench(args = Instructions::available())]
    fn chain_on(bencher: Bencher, instructions: Instructions) {
        let (decoder, channel) = fast_ssc("4096/8-bit");
        bench_random(bencher, &decoder.with_instructions(instructions), &channel);
    }

    /// Decoding in place, with the verdicts that a schedule asks for.
    #[divan::bench(args = SCHEDULES)]
    fn verdicts(bencher: Bencher, schedule: &str) {
        let graph = graph(N, schedule);
        bench_in_place(bencher, &Decoder::new(&[&graph], model().llr), &channel(&graph));
    }

    #[divan::bench(args = SCHEDULES)]
    fn simulate(bencher: Bencher, schedule: &str) {
        let (graph, model, mut workspace) = (graph(N, schedule), model(), Workspace::default());
        let (decoder, channel) = (Decoder::new(&[&graph], model.llr), channel(&graph));
        // Enough blocks that the branch predictor cannot learn them.
        let blocks: Vec<_> = (0..64)
            .map(|it| decoder.decode(random(&channel, it), &mut workspace).verdicts(0).clone())
            .collect();
        let machine = Machine::new(&graph, &model).unwrap();
        let (mut tally, mut timings) = (Tally::default(), [FrameTiming::default(); BLOCK_FRAMES]);
        bench_blocks(bencher, |it| {
            machine.run(&blocks[it as usize % blocks.len()], &mut tally, &mut timings);
        });
    }

    /// A further point of `fpga-interleaved` under `spec-early-small`, by its frames in flight.
    #[divan::bench(args = [2, 4, 8, 16, 32, 64])]
    fn in_flight(bencher: Bencher, frames_in_flight: u32) {
        let schedule = described::<Schedule>("schedules", "spec-early-small");
        let graph = compile_algorithm(&half_rate(N), schedule.algorithm()).unwrap();
        let mut hardware = described::<Model>("models", "fpga-interleaved").hardware().clone();
        hardware.frames_in_flight = frames_in_flight;
        let (decoder, channel) = (Decoder::new(&[&graph], hardware.llr), channel(&graph));
        let mut workspace = Workspace::default();
        let verdicts =
            |block| decoder.decode(random(&channel, block), &mut workspace).verdicts(0).clone();
        let blocks: Vec<_> = (0..64).map(verdicts).collect();
        let machine = Machine::of(&bind(&graph, &hardware).unwrap());
        let (mut tally, mut timings) = (Tally::default(), [FrameTiming::default(); BLOCK_FRAMES]);
        bench_blocks(bencher, |block| {
            machine.run_steady(&blocks[block as usize % blocks.len()], &mut tally, &mut timings);
        });
    }
}
