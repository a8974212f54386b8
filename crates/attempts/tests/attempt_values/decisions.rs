use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use specsc_attempts::internal::plain_pass;
use specsc_attempts::{Attempt, Tried};
use specsc_code::Code;

use crate::{EIGHT_LEAVES, MODERN_LEAVES, bits, graph, is_codeword, precision};

fn pass(mask: &str, leaves: &str, llrs: &[f32], flips: &[usize]) -> Tried {
    let graph = graph(&Code::from_mask(bits(mask)).unwrap(), leaves);
    plain_pass(
        graph.tree(),
        precision(""),
        llrs,
        Attempt::flipping(flips.into()).reading_decisions(),
    )
}

fn llrs_of(tried: &Tried) -> Vec<f64> {
    tried.decisions.iter().map(|decision| decision.llr).collect()
}

#[test]
fn bit_by_bit_a_decision_is_an_information_bit() {
    // f gives 1 and −2, so u1 has 1 − 2. Then g gives −3 + 1 and 2 + 5: u2 has −2, and u3 2 + 7.
    let llrs = [3.0, -2.0, 1.0, 5.0];
    let first = pass("0111", "leaves: []", &llrs, &[]);
    assert_eq!((llrs_of(&first), first.codeword), (vec![-1.0, -2.0, 9.0], bits("0110")));
    // With u1 = 0, g gives 4 and 3.
    let flipped = pass("0111", "leaves: []", &llrs, &[1]);
    assert_eq!((llrs_of(&flipped), flipped.codeword), (vec![-1.0, 3.0, 7.0], bits("0000")));
}

#[test]
fn an_spc_leaf_flips_a_bit_together_with_its_weakest() {
    // The weakest, position 2, is flipped already, so flipping it back takes 1 off each cost.
    let llrs = [3.0, -2.0, 1.0, 5.0];
    assert_eq!(llrs_of(&pass("0111", "leaves: [SPC]", &llrs, &[])), [2.0, -1.0, 4.0]);
    let words = [(&[1][..], "1100"), (&[2], "0000"), (&[3], "0101"), (&[1, 3], "1111")];
    for (flips, word) in words {
        assert_eq!(pass("0111", "leaves: [SPC]", &llrs, flips).codeword, bits(word), "{flips:?}");
    }
}

#[test]
fn every_leaf_has_k_decisions_that_cost_what_they_say_and_span_its_code() {
    let mut random = Random::seed_from_u64(1);
    let custom =
        "leaves: []\ncustom_leaves: [{name: mine, pattern: '01010111', cycles: 1, decode: ml}]";
    let eight =
        ["11111111", "00000001", "01111111", "00000011", "00111111", "00011111", "00000111"];
    let modern = ["0000111111111111", "0000000100010111", "00010111", "0000000000001111"];
    let cases = eight
        .map(|mask| (mask, EIGHT_LEAVES))
        .into_iter()
        .chain(modern.map(|mask| (mask, MODERN_LEAVES)));
    for (mask, leaves) in cases.chain([("01010111", custom)]) {
        let code = Code::from_mask(bits(mask)).unwrap();
        assert_eq!(graph(&code, leaves).tree().nodes().len(), 1, "{mask} is one leaf");
        for _ in 0..20 {
            let llrs: Vec<f32> =
                (0..mask.len()).map(|_| random.random_range(-9..=9) as f32).collect();
            let contradicted = |word: &[bool]| -> f64 {
                llrs.iter()
                    .zip(word)
                    .map(|(&llr, &bit)| f64::from(if bit { llr } else { -llr }.max(0.0)))
                    .sum()
            };
            let first = pass(mask, leaves, &llrs, &[]);
            assert_eq!(first.decisions.len(), code.k());
            let mut basis: Vec<u32> = Vec::new();
            for decision in &first.decisions {
                let other = pass(mask, leaves, &llrs, &[decision.position]).codeword;
                assert!(is_codeword(&code, &other), "{mask}");
                assert_eq!(
                    decision.llr.abs(),
                    contradicted(&other) - contradicted(&first.codeword),
                    "{mask}"
                );
                let changed = other
                    .iter()
                    .zip(&first.codeword)
                    .fold(0, |all, (a, b)| all << 1 | u32::from(a != b));
                basis.push(basis.iter().fold(changed, |rest, &row| rest.min(rest ^ row)));
            }
            assert!(!basis.contains(&0), "{mask}: the flips are independent");
        }
    }
}

#[test]
fn a_custom_leaf_that_is_decided_by_sc_flips_as_sc_does() {
    let custom =
        "leaves: []\ncustom_leaves: [{name: mine, pattern: '01010111', cycles: 1, decode: sc}]";
    let llrs = [3.0, -2.0, 1.0, 5.0, -4.0, 0.5, 6.0, -1.5];
    for flips in [&[1][..], &[5], &[3, 6]] {
        assert_eq!(
            pass("01010111", custom, &llrs, flips).codeword,
            pass("01010111", "leaves: []", &llrs, flips).codeword
        );
    }
    assert_eq!(
        llrs_of(&pass("01010111", custom, &llrs, &[])),
        llrs_of(&pass("01010111", "leaves: []", &llrs, &[]))
    );
}
