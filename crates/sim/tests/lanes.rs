//! The lane engine against the event engine, in every count. Timing does not depend on why a check
//! accepts, so the verdicts are random bits, which reach more cases than those of real frames.

mod common;

use common::cases::{Case, cases};
use rand::RngExt;
use rand::seq::IndexedRandom;
use specsc_arch::{Described, Model, Schedule};
use specsc_bind::bind;
use specsc_code::Code;
use specsc_compiler::{Graph, compile_algorithm};
use specsc_decoder::Verdicts;
use specsc_files::yaml::Document;
use specsc_sim::{FrameTiming, Machine, Tally};

fn graph(mask: &str, schedule: &str) -> Graph {
    let code = Code::from_mask(mask.chars().map(|digit| digit == '1').collect()).unwrap();
    let schedule = Described::<Schedule>::parse(Document::new("test", &format!("{{{schedule}}}")));
    compile_algorithm(&code, schedule.unwrap().algorithm()).unwrap()
}

fn machine(graph: &Graph, model: &str) -> Machine {
    let text = format!("{{clock_mhz: 100, {model}}}");
    let model = Described::<Model>::parse(Document::new("test", &text));
    Machine::of(&bind(graph, model.unwrap_or_else(|it| panic!("{it}\n{text}")).hardware()).unwrap())
}

/// Mostly one that the lane engine can run, and now and then one whose cycles pass 16 bits.
fn model(case: &mut Case) -> String {
    let mut model = case.model(true).replace("read_ports: 2, ", "").replace(", layout: tree", "");
    for frames in ["in_flight: 2", "in_flight: 3"] {
        model = model.replace(frames, "in_flight: 1");
    }
    let leaves = ["", "", "leaf_lanes: 8, ", "leaf_stages: {4: 1, above: 3}, "];
    model = model.replace("main: {", &format!("main: {{{}", case.pick(&leaves)));
    let memory = case.pick(&[
        "",
        "",
        "ram: {read_cycles: 1, above: 2}, ",
        "ram: {read_cycles: 2, bypass: true}, ports: {}, ",
        "ram: {read_cycles: 4, bypass: true}, ",
    ]);
    let model = memory + &model;
    match case.0.random_range(0..8) {
        0 | 1 => model,
        2 => model.replace("g: 2", "g: 1000").replace("f: 1", "f: 900"),
        _ => model.replace("queue", "skip").replace("preempt", "skip"),
    }
}

fn schedule(case: &mut Case) -> String {
    let early =
        case.pick(&["", "", "early: all, ", "early: all, chain: 2, ", "early: all, chain: 4, "]);
    let on_tree = case.pick(&["", "tree_parity: all, "]);
    let checks = case.checks(&["wait", "abandon", "race"], true);
    let checks = checks.replace("exits: {", &format!("exits: {{{early}{on_tree}"));
    format!("{}, {checks}", case.leaves())
}

fn verdicts(case: &mut Case, graph: &Graph) -> Verdicts {
    let most = *[0.1, 0.4, 1.0].choose(&mut case.0).unwrap();
    let word = |_| {
        let share = case.0.random_range(0.0..most);
        (0..64).map(|frame| u64::from(case.0.random_bool(share)) << frame).sum()
    };
    Verdicts { accepted: (0..graph.checks().len()).map(word).collect(), wrong: Vec::new() }
}

/// Two blocks, since a tally carries the peak number of units from one to the next.
fn assert_engines_agree(case: &mut Case, graph: &Graph, machine: &Machine, about: &str) -> u64 {
    let (mut by_lanes, mut by_events, mut longest) = (Tally::default(), Tally::default(), 0);
    for frames in [case.0.random_range(0..6), 64] {
        let verdicts = verdicts(case, graph);
        let [mut timings, mut expected] = [(); 2].map(|()| vec![FrameTiming::default(); frames]);
        machine.run(&verdicts, &mut by_lanes, &mut timings);
        machine.run_events(&verdicts, &mut by_events, &mut expected);
        assert_eq!(timings, expected, "{about}");
        assert_eq!(by_lanes, by_events, "{about}");
        longest = expected.iter().map(|it| it.cycles).fold(longest, u64::max);
    }
    assert!(longest <= machine.upper_bound(), "{about}");
    longest
}

#[test]
fn the_lane_engine_gives_the_counts_of_the_event_engine() {
    let (mut in_lanes, mut past_16_bits) = (0, 0);
    for (index, mut case) in cases(2500).enumerate() {
        let (mask, model, schedule) = (case.mask(), model(&mut case), schedule(&mut case));
        let graph = graph(&mask, &schedule);
        let machine = machine(&graph, &model);
        if machine.runs_in_lanes() {
            let about = format!("case {index}: {mask}\n{model}\n{schedule}");
            let longest = assert_engines_agree(&mut case, &graph, &machine, &about);
            in_lanes += 1;
            past_16_bits += u32::from(longest > 1 << 15);
        }
    }
    assert!(in_lanes > 1250 && past_16_bits > 1, "{in_lanes} cases, {past_16_bits} long ones");
}

#[test]
fn so_it_does_where_a_crc_verifies_before_g() {
    const RIGHT_HALF: &str = "00000001000101110001011101111111";
    for (index, mut case) in cases(300).enumerate() {
        // Its right child has room for the CRC.
        let (mask, model) =
            (&(case.mask().repeat(16)[..32].to_owned() + RIGHT_HALF), model(&mut case));
        let schedule = format!(
            "{}, speculation: {{nodes: [0], verify: crc, polynomial: CRC6, late: {}}}, exits: {{{}}}",
            case.leaves(),
            case.pick(&["wait", "abandon", "race"]),
            case.some_of(&["syndrome: all", "parity: all", "early: all"], 0.5)
        );
        let graph = graph(mask, &schedule);
        let about = format!("case {index}: {mask}\n{model}\n{schedule}");
        assert_engines_agree(&mut case, &graph, &machine(&graph, &model), &about);
    }
}

#[test]
fn designs_in_which_something_can_wait_go_to_the_event_engine() {
    let raced = graph(
        "0001011100010111",
        "leaves: [], speculation: {nodes: all, verify: sign, late: race}",
    );
    let checked = graph("0001011100010111", "leaves: [], exits: {syndrome: all}");
    let in_lanes = |graph: &Graph, units: &str, keys: &str| {
        let pools = format!("speculative: {{units: {units}, pes: 1}}");
        machine(graph, &format!("main: {{pes: 1, chaining: true}}, {pools}, {keys}"))
            .runs_in_lanes()
    };
    assert!(in_lanes(&raced, "1", "dispatch: skip"));
    assert!(in_lanes(&raced, "unlimited", "dispatch: queue"));
    assert!(in_lanes(&checked, "1", "read_ports: 1"));
    for keys in ["dispatch: queue", "dispatch: preempt", "read_ports: 1", "frames_in_flight: 2"] {
        assert!(!in_lanes(&raced, "1", keys), "{keys}");
    }
}

/// The example of `docs/timing.md` takes 12 cycles.
#[test]
fn frames_can_begin_in_given_slots_and_cycles() {
    let graph = graph("00010111", "leaves: [REP, SPC]");
    let machine = machine(&graph, "main: {pes: 1, fused: [combine]}, frames_in_flight: 2");
    let trace = machine.trace_from(&Verdicts::default(), &[(1, 5), (1, 6), (0, 100)]);
    let times: Vec<_> = trace.frames.iter().map(|frame| (frame.began, frame.cycles)).collect();
    assert_eq!(times, [(5, 12), (17, 12), (100, 12)]);
}
