//! Early checks, parity on the idle tree, chains, and the modern baseline: hand-worked timelines,
//! and random designs through the trace checker.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use specsc_arch::{Described, Model, Schedule};
use specsc_bind::bind;
use specsc_code::Code;
use specsc_compiler::{Graph, Role, compile_algorithm};
use specsc_decoder::{Verdicts, reference};
use specsc_files::yaml::Document;
use specsc_sim::{Fault, FrameTiming, Machine, Outcome, Tally, Trace, check_hardware_trace};

const EIGHT: &str = "leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]";
const ONE_PE: &str = "main: {pes: 1, fused: [combine]}";
const FULL: &str = "main: {pes: full, fused: [combine]}";
const REP_SPC: &str = "00010111";

/// Frames that were simulated, and passed the checker.
struct Checked {
    graph: Graph,
    model: Described<Model>,
    frames: Vec<(Vec<f32>, Vec<bool>)>,
    trace: Trace,
}

impl Checked {
    fn new(mask: &str, model: &str, schedule: &str, llrs: &[Vec<f32>]) -> Self {
        let case = format!("{mask}\n{model}\n{schedule}\n{llrs:?}");
        let document = |keys: &str| Document::new("test", &format!("{{{keys}}}"));
        let model = Described::<Model>::parse(document(model)).expect(&case);
        let schedule = Described::<Schedule>::parse(document(schedule)).expect(&case);
        let code = Code::from_mask(mask.bytes().map(|digit| digit == b'1').collect()).unwrap();
        let graph = compile_algorithm(&code, schedule.algorithm()).expect(&case);
        let machine = Machine::of(&bind(&graph, model.hardware()).unwrap());

        let (mut accepted, mut frames) = (vec![0; graph.checks().len()], Vec::new());
        for (lane, llrs) in llrs.iter().enumerate() {
            let (word, own) = reference::decode_frame(&graph, model.llr, llrs, &[]);
            accepted.iter_mut().zip(own.accepted).for_each(|(all, bit)| *all |= bit << lane);
            frames.push((llrs.clone(), word));
        }
        let verdicts = Verdicts { accepted, wrong: Vec::new() };
        let trace = machine.trace(&verdicts, llrs.len());
        let mut timings = vec![FrameTiming::default(); llrs.len()];
        machine.run(&verdicts, &mut Tally::default(), &mut timings);
        for (counted, traced) in timings.iter().zip(&trace.frames) {
            assert_eq!(counted.cycles, traced.cycles, "{case}");
            assert!(counted.cycles <= machine.upper_bound(), "{case}");
        }
        let checked = Self { graph, model, frames, trace };
        assert_eq!(checked.check(&checked.trace), Ok(()), "{case}\n{}", checked.timeline());
        checked
    }

    fn check(&self, trace: &Trace) -> Result<(), Fault> {
        let frames: Vec<_> =
            self.frames.iter().map(|(llrs, word)| (&llrs[..], &word[..])).collect();
        check_hardware_trace(&self.graph, self.model.hardware(), trace, &frames)
    }

    /// The first frame's work on the main unit, and the checks whose words were taken.
    fn timeline(&self) -> String {
        let shown = self.trace.frames[0].spans.iter().filter(|it| {
            it.end > it.start && (it.lane == specsc_sim::Lane::Main || it.outcome == Outcome::Taken)
        });
        let mut shown: Vec<_> = shown.collect();
        shown.sort_by_key(|span| (span.start, span.lane));
        let words = shown.iter().map(|span| {
            let node = self.graph.tree()[self.graph.op(span.op).node].id;
            format!("{}@{node} {}-{}", self.graph.op_name(span.op), span.start, span.end)
        });
        words.collect::<Vec<_>>().join(", ")
    }
}

fn timeline(mask: &str, model: &str, keys: &str, llrs: &[f32]) -> String {
    Checked::new(mask, model, &format!("{EIGHT}, {keys}"), &[llrs.to_vec()]).timeline()
}

/// All zeros sent, with a weak error at position 0.
fn one_error(size: usize) -> Vec<f32> {
    (0..size).map(|position| if position == 0 { -1.0 } else { 2.0 }).collect()
}

#[test]
fn an_early_check_drops_its_feed() {
    let early = |model, llrs: &[f32]| timeline(REP_SPC, model, "exits: {early: all}", llrs);
    assert_eq!(early(ONE_PE, &[2.0; 8]), "f@0 0-2, early@1 0-2, g@0 2-4, early@2 2-4");
    assert_eq!(early(ONE_PE, &one_error(8)), "f@0 0-4, REP@1 4-6, g@0 6-8, early@2 6-8");
    // This `f` gives `g` its results, so it runs to its end.
    let look_ahead = "main: {pes: 1, fused: [combine], merged: [look-ahead]}";
    assert_eq!(early(look_ahead, &[2.0; 8]), "f@0 0-4, early@1 0-4, SPC@2 4-6, early@2 4-6");
}

#[test]
fn the_idle_tree_searches_during_f_and_the_codeword_check_follows() {
    let parity = |llrs: &[f32]| timeline(REP_SPC, ONE_PE, "exits: {tree_parity: all}", llrs);
    assert_eq!(parity(&one_error(8)), "f@0 0-4, tree_parity@0 0-8, REP@1 4-6, g@0 6-8");
    assert_eq!(parity(&[2.0; 8]), "f@0 0-4, REP@1 4-6, g@0 6-10, SPC@2 10-12");
}

#[test]
fn a_chain_checks_two_right_children_in_one_step() {
    let run = |exits| timeline("0001011101111111", FULL, exits, &one_error(16));
    let start = "f@0 0-1, f@1 1-2, REP@3 2-3, g@1 3-4";
    assert_eq!(run("exits: {early: all}"), format!("{start}, early@4 3-4, g@0 4-5, early@2 4-5"));
    assert_eq!(run("exits: {early: all, chain: 2}"), format!("{start}, chain@0 3-4"));
}

#[test]
fn a_schedules_merges_and_leaves_take_their_cycles() {
    let run = |model, keys| timeline(REP_SPC, model, keys, &[2.0; 8]);
    assert_eq!(run(ONE_PE, "merged: [f-REP, g-SPC]"), "f@0 0-4, g@0 4-8");
    // Four pairs need twelve PEs.
    let idle = "merged: [idle-look-ahead]";
    let doubled = |model| timeline(&REP_SPC.repeat(4), model, idle, &[2.0; 32]);
    assert!(doubled(FULL).starts_with("f@0 0-1, f@1 1-2, f@3 2-3, REP@7 3-4, SPC@8 4-5, g@1 5-6"));
    assert!(doubled("main: {pes: 8, fused: [combine]}").contains("REP@7 4-5, g@3 5-6"));

    let custom = "custom_leaves: [{name: mine, pattern: 00010111, cycles: 3, decode: sc}]";
    assert_eq!(run(FULL, custom), "mine@0 0-3");
    assert_eq!(run("main: {pes: 2, pipeline_depth: 2}", custom), "mine@0 0-5");
    let family = |mask: &str| {
        let frame = [vec![2.0; mask.len()]];
        Checked::new(mask, ONE_PE, "leaves: [G-PC, G-REP, SR]", &frame).timeline()
    };
    assert_eq!(family("0000111111111111"), "G-PC@0 0-8");
    assert_eq!(family("0000000000001111"), "G-REP@0 0-8");
    // Sixteen LLRs are added up, and then two sequences of four sums are compared.
    assert_eq!(family("0000000000010111"), "SR@0 0-12");
}

#[test]
fn the_checker_catches_a_check_that_is_too_early_too_quick_or_wrong() {
    let run =
        Checked::new(REP_SPC, ONE_PE, &format!("{EIGHT}, exits: {{early: all}}"), &[one_error(8)]);
    let tampered = |outcome: Outcome, change: fn(&mut specsc_sim::Span)| {
        let mut trace = run.trace.clone();
        let mut spans = trace.frames[0].spans.iter_mut();
        change(
            spans.find(|it| run.graph.op_name(it.op) == "early" && it.outcome == outcome).unwrap(),
        );
        run.check(&trace).unwrap_err()
    };
    let before_left = tampered(Outcome::Taken, |it| (it.start, it.end) = (5, 7));
    assert!(matches!(before_left, Fault::EarlyRead { at: 5, .. }));
    assert!(matches!(tampered(Outcome::Taken, |it| it.end = 7), Fault::WrongLength { .. }));
    let accepted = tampered(Outcome::Rejected, |it| it.outcome = Outcome::Taken);
    assert!(matches!(accepted, Fault::WrongVerdict { .. }));
}

/// Each list of `choices` gives one of its keys, or none where it has an empty one.
fn keys(random: &mut Xoshiro256PlusPlus, choices: &[&[&str]]) -> String {
    let chosen = choices.iter().map(|keys| *keys.choose(random).unwrap());
    chosen.filter(|key| !key.is_empty()).collect::<Vec<_>>().join(", ")
}

#[rustfmt::skip]
fn random_design(random: &mut Xoshiro256PlusPlus) -> (String, String) {
    let main = keys(random, &[
        &["pes: 1", "pes: 4", "pes: 16", "pes: full"],
        &["", "", "pipeline_depth: 2", "pipeline_depth: 4"],
        &["", "fused: [combine]", "fused: [combine]", "fused: [combine, syndrome]", "fused: [g, PCR]"],
        &["", "", "extra_cycles: {syndrome: 3}", "extra_cycles: {f: 2, parity: 1, RPC: 2, REP: 1}"],
        &["", "", "chaining: true"],
        &["", "", "", "merged: [look-ahead]", "merged: [g-R1, REP-SPC, two-bit]"],
    ]);
    let rest = keys(random, &[
        &["llr: float", "llr: {channel_bits: 3, internal_bits: 3}"],
        &["", "speculative: {units: 1, pes: 4}"],
        &["", "", "commit_cycles: 1", "flush_cycles: 2"],
        &["", "", "frames_in_flight: 2", "read_ports: 1", "ram: {read_cycles: 2, bypass: true}"],
    ]);
    let exits = keys(random, &[
        &["", "early: all", "early: all"], &["", "syndrome: all"], &["", "tree_parity: all"],
        &["", "", "parity: all"], &["", "chain: 3"], &["", "zeros: fill"],
    ]);
    let schedule = keys(random, &[
        &[EIGHT, EIGHT, "leaves: [R0, R1]", "leaves: []", "leaves: [R0, R1, REP, SPC, G-PC, G-REP, SR]"],
        &["", "", "", "custom_leaves: [{name: x, pattern: 0*0111, cycles: 2, decode: sc}]"],
        &["", "", "merged: [g-R1, g-SPC, f-REP]", "merged: [idle-look-ahead]"],
        &["", "", "", "speculation: {late: race}", "speculation: {late: wait}"],
    ]);
    (format!("main: {{{main}}}, {rest}"), format!("{schedule}, exits: {{{exits}}}"))
}

#[test]
fn random_designs_pass_the_checker_and_take_every_kind_of_check() {
    let mut taken = std::collections::BTreeMap::<Role, u32>::new();
    for seed in 0..1500 {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let (model, schedule) = random_design(random);
        let levels: u32 = random.random_range(2..=6);
        let mut is_info = |at: u32| 2 * at.count_ones() + random.random_range(0..3) > levels;
        let mask: String = (0..1 << levels).map(|at| if is_info(at) { '1' } else { '0' }).collect();
        let values = [3.0, 3.0, 3.0, 3.0, 3.0, 2.0, 2.0, 2.0, 2.0, 2.0, 1.0, 0.0, -1.0, -1.0];
        // All ones is a codeword too, as the last bit carries information.
        let mut frame =
            |sign: f32| mask.chars().map(|_| sign * values.choose(random).unwrap()).collect();
        let run = Checked::new(&mask, &model, &schedule, &[1.0, -1.0, 1.0, -1.0].map(&mut frame));
        let spans = run.trace.frames.iter().flat_map(|frame| &frame.spans);
        for span in spans.filter(|span| span.outcome == Outcome::Taken) {
            let role = run.graph.op(span.op).kind.check().map(|check| run.graph.role(check));
            *taken.entry(role.unwrap_or(Role::Plain)).or_default() += 1;
        }
    }
    assert!(taken.len() == 4 && taken.values().all(|&count| count > 50), "{taken:?}");
}
