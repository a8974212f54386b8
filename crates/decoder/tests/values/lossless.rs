//! The reference against theory.

use std::collections::HashMap;

use specsc_arch::{Leaf, LlrFormat};
use specsc_code::polar_transform;
use specsc_decoder::reference::Arithmetic;
use specsc_decoder::{BLOCK_FRAMES, Decoder, Frames, Workspace};

use crate::cases::{Cases, LOSSLESS_TESTS, every_check};

#[test]
fn every_accepted_word_is_the_decoders_own() {
    let mut workspace = Workspace::default();
    let mut outcomes: HashMap<_, [u32; 2]> = HashMap::new();
    for seed in 0..4000 {
        let mut cases = Cases::new(seed);
        let (code, leaves, format) = (cases.code(2 << (seed % 6)), cases.leaves(), cases.format());
        let graphs = LOSSLESS_TESTS.map(|test| every_check(&code, &leaves, test));
        let llrs: Vec<f32> = (0..BLOCK_FRAMES).flat_map(|_| cases.frame(&code)).collect();
        let decoder = Decoder::new(&graphs.each_ref(), format);
        let decoded = decoder.decode(Frames::Given(&llrs), &mut workspace);
        for (place, graph) in graphs.iter().enumerate() {
            let verdicts = decoded.verdicts(place);
            for (id, check) in graph.checks().iter().enumerate() {
                assert_eq!(verdicts.wrong[id], 0, "seed {seed}, {format:?}, {check:?}");
                let seen = outcomes.entry((check.kind, check.within.is_some())).or_default();
                seen[0] += verdicts.accepted[id].count_ones();
                seen[1] += verdicts.accepted[id].count_zeros();
            }
        }
    }
    assert_eq!(outcomes.len(), 8, "four tests, and two exits in two places");
    assert!(outcomes.values().flatten().all(|&count| count > 100_000), "{outcomes:?}");
}

#[test]
fn each_test_accepts_what_the_one_before_it_does() {
    let mut workspace = Workspace::default();
    let mut gained = [0; 3];
    for seed in 0..300 {
        let mut cases = Cases::new(seed);
        let (code, leaves, format) = (cases.code(32), cases.leaves(), cases.format());
        let graphs = LOSSLESS_TESTS.map(|test| every_check(&code, &leaves, test));
        let llrs: Vec<f32> = (0..BLOCK_FRAMES).flat_map(|_| cases.frame(&code)).collect();
        let decoder = Decoder::new(&graphs.each_ref(), format);
        let decoded = decoder.decode(Frames::Given(&llrs), &mut workspace);
        for (place, gained) in gained.iter_mut().enumerate() {
            let [strict, lenient] = [place, place + 1].map(|it| &decoded.verdicts(it).accepted);
            for (strict, lenient) in strict.iter().zip(lenient) {
                assert_eq!(strict & !lenient, 0, "seed {seed}, {:?}", LOSSLESS_TESTS[place]);
                *gained += (lenient & !strict).count_ones();
            }
        }
    }
    assert!(gained.iter().all(|&count| count > 100), "{gained:?}");
}

#[test]
fn each_leaf_is_maximum_likelihood() {
    let mut cases = Cases::new(1);
    for size in [4, 8, 16] {
        let frozen_bits = [size, 0, size - 1, 1, size - 2, 2, 3, size - 3];
        for (&leaf, frozen) in Leaf::ALL.iter().zip(frozen_bits) {
            let codewords: Vec<Vec<bool>> = (0..1u32 << (size - frozen))
                .map(|message| {
                    let mut word: Vec<_> =
                        (0..size).map(|at| message << frozen >> at & 1 == 1).collect();
                    polar_transform(&mut word);
                    word
                })
                .collect();
            for _ in 0..(200_000 / codewords.len()).clamp(20, 500) {
                let values = [-7.0, -3.0, -2.0, -1.0, -1.0, 0.0, 1.0, 1.0, 2.0, 3.0, 7.0];
                let llrs: Vec<f64> = (0..size).map(|_| cases.one_of(&values)).collect();
                let cost = |word: &Vec<bool>| -> f64 {
                    llrs.iter().zip(word).filter(|(_, one)| **one).map(|(llr, _)| llr).sum()
                };
                let word = Arithmetic::new(LlrFormat::Float).leaf(leaf, &llrs);
                assert!(codewords.contains(&word), "{leaf} on {llrs:?}");
                let best = codewords.iter().map(cost).fold(f64::INFINITY, f64::min);
                assert_eq!(cost(&word), best, "{leaf} on {llrs:?}");
            }
        }
    }
}
