//! Early checks, parity on the idle tree, chains and filled zeros.

use std::collections::HashMap;

use specsc_arch::{Algorithm, Leaf, LlrFormat, NodeSet, Verify, Zeros};
use specsc_code::Code;
use specsc_compiler::{Graph, Role, compile_algorithm};
use specsc_decoder::reference::decode_frame;
use specsc_decoder::{BLOCK_FRAMES, Decoder, Frames, Workspace};

use crate::cases::{Cases, code, every_check};
use crate::vector::compare;

/// Every exit of the main unit, at every node that can have it.
pub fn every_exit(code: &Code, leaves: Algorithm, zeros: Zeros) -> Graph {
    let mut schedule = leaves;
    let exits = &mut schedule.exits;
    (exits.syndrome, exits.parity) = (NodeSet::All, NodeSet::All);
    (exits.early, exits.tree_parity) = (NodeSet::All, NodeSet::All);
    (exits.chain, exits.zeros) = (Some(4), zeros);
    compile_algorithm(code, &schedule).unwrap()
}

fn both_ways(code: &Code, leaves: &[Leaf]) -> [Graph; 2] {
    [Zeros::Reject, Zeros::Fill]
        .map(|zeros| every_exit(code, Algorithm::with_leaves(leaves), zeros))
}

#[test]
fn every_accepted_word_is_the_decoders_own() {
    let mut workspace = Workspace::default();
    let mut outcomes: HashMap<Role, [u32; 3]> = HashMap::new();
    for seed in 0..3000 {
        let mut cases = Cases::new(seed);
        let (code, leaves, format) = (cases.code(4 << (seed % 5)), cases.leaves(), cases.format());
        let graphs = both_ways(&code, &leaves);
        let llrs: Vec<f32> = (0..BLOCK_FRAMES).flat_map(|_| cases.frame(&code)).collect();
        let decoder = Decoder::new(&graphs.each_ref(), format);
        let decoded = decoder.decode(Frames::Given(&llrs), &mut workspace);
        let [strict, filling] = [0, 1].map(|it| decoded.verdicts(it));
        for id in 0..graphs[0].checks().len() {
            assert_eq!(strict.wrong[id] | filling.wrong[id], 0, "seed {seed}, check {id}");
            assert_eq!(strict.accepted[id] & !filling.accepted[id], 0, "seed {seed}, check {id}");
            let seen = outcomes.entry(graphs[0].role(id as u32)).or_default();
            seen[0] += strict.accepted[id].count_ones();
            seen[1] += (filling.accepted[id] & !strict.accepted[id]).count_ones();
            seen[2] += filling.accepted[id].count_zeros();
        }
    }
    assert_eq!(outcomes.len(), 4, "every role");
    assert!(outcomes.values().flatten().all(|&count| count > 300), "{outcomes:?}");
}

/// The reference has only the parent's signs and comparisons; the vectors have the child's LLRs.
#[test]
fn bit_logic_gives_the_verdicts_of_the_childs_own_llrs() {
    let mut workspace = Workspace::default();
    for seed in 0..250 {
        let mut cases = Cases::new(seed);
        let (code, leaves, format) = (cases.code(4 << (seed % 5)), cases.leaves(), cases.format());
        let llrs: Vec<f32> = (0..=seed % 40).flat_map(|_| cases.extreme_frame(&code)).collect();
        let [strict, filling] = both_ways(&code, &leaves);
        let released = every_check(&code, &leaves, Verify::Sign);
        compare(&[&strict, &released, &filling], format, &llrs, &mut workspace);
    }
}

/// The names and nodes of the checks that accept one frame.
fn accepted(mask: &str, zeros: Zeros, llrs: &[f32]) -> String {
    let leaves = Algorithm::with_leaves(&[Leaf::R0, Leaf::R1, Leaf::Rep, Leaf::Spc]);
    let graph = every_exit(&code(mask), leaves, zeros);
    let verdicts = decode_frame(&graph, LlrFormat::Float, llrs, &[]).1;
    let checks = (0..).zip(graph.checks()).filter(|(id, _)| verdicts.accepted[*id as usize] == 1);
    let named = checks.filter_map(|(id, check)| {
        Some(format!("{}@{}", graph.role(id).name()?, graph.tree()[check.node].id))
    });
    named.collect::<Vec<_>>().join(" ")
}

#[test]
fn hand_worked_frames() {
    let strict = |mask, llrs: [f32; 8]| accepted(mask, Zeros::Reject, &llrs);
    // A clean frame needs no flip, which is left to the syndrome check.
    assert_eq!(strict("00010111", [2.0; 8]), "early@1 early@2");
    // f = -1 2 2 2 is no repetition; g = 1 4 4 4 is even.
    let one_error = [-1.0, 2.0, 2.0, 2.0, 2.0, 2.0, 2.0, 2.0];
    assert_eq!(strict("00010111", one_error), "tree_parity@0 early@2");
    // The error ties with its partner, so g = 0 4 4 4.
    let tie = [-2.0, 2.0, 2.0, 2.0, 2.0, 2.0, 2.0, 2.0];
    assert_eq!(strict("00010111", tie), "");
    assert_eq!(accepted("00010111", Zeros::Fill, &tie), "early@2");
    assert_eq!(strict("00011111", tie), "early@2", "R1 accepts its zero");
}
