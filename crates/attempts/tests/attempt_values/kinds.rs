//! Each kind against its definition, written out again for plain SC in float.

use specsc_attempts::internal::{Strategy, find_automorphisms, plain_pass};
use specsc_attempts::{Attempt, Tried};
use specsc_code::Code;
use specsc_decoder::reference::Arithmetic;
use specsc_link::{Batch, Link, LinkSpec};

use crate::{SIX_BITS, good_code, graph, precision, reed_muller};

pub fn noisy_block(code: &Code, crc: Option<&str>, ebn0_db: f64) -> (Link, Vec<f32>) {
    let mut spec = LinkSpec::default();
    spec.crc = crc.map(|name| name.parse().unwrap());
    let (link, mut batch) = (spec.around(code).unwrap(), Batch::default());
    link.random_frames(ebn0_db, 3).fill(0, &mut batch);
    (link, batch.llrs(0).to_vec())
}

/// `expected` gets a frame's LLRs and a way to make an attempt, which also says if it passes.
fn agrees(
    code: &Code,
    crc: Option<&str>,
    attempts: &str,
    expected: impl Fn(&[f32], &dyn Fn(Attempt) -> (Tried, bool)) -> (Vec<bool>, usize),
) {
    let (graph, float) = (graph(code, &format!("leaves: []\nattempts: {attempts}")), precision(""));
    let strategy =
        Strategy::named(graph.algorithm().attempts.as_ref().unwrap(), graph.tree(), float).unwrap();
    let (link, llrs) = noisy_block(code, crc, 1.5);
    let mut retried = 0;
    for llrs in llrs.chunks(code.n()) {
        let attempt = |attempt: Attempt| {
            let tried = plain_pass(graph.tree(), float, llrs, attempt.reading_decisions());
            let passes = link.check(0).passes(&tried.codeword);
            (tried, passes)
        };
        let found = strategy.decode_frame(graph.tree(), llrs, crc.map(|_| link.check(0)));
        assert_eq!(found, expected(llrs, &attempt));
        retried += usize::from(found.1 > 1);
    }
    assert!(retried > 10, "{retried}");
}

#[test]
fn flip_tries_the_weakest_decisions_in_order() {
    agrees(&good_code(64, 40), Some("crc11"), "{kind: flip, count: 5}", |_, attempt| {
        let (mut latest, mut passes) = attempt(Attempt::default());
        let mut weakest = latest.decisions.clone();
        weakest.sort_by(|a, b| a.llr.abs().total_cmp(&b.llr.abs()));
        let mut count = 0;
        while !passes && count < 5 {
            (latest, passes) = attempt(Attempt::flipping(vec![weakest[count].position]));
            count += 1;
        }
        (latest.codeword, count)
    });
}

#[test]
fn dynamic_flip_always_tries_the_set_of_least_metric() {
    let keys = "{kind: dynamic-flip, count: 12, order: 3, alpha: 0.5}";
    agrees(&good_code(64, 40), Some("crc11"), keys, |_, attempt| {
        let (mut latest, mut passes) = attempt(Attempt::default());
        let (mut sets, mut count) = (Vec::<(f64, Vec<usize>)>::new(), 0);
        while !passes && count < 12 {
            let (flips, decisions) = (&latest.attempt.flips, &latest.decisions);
            for (last, decision) in decisions.iter().enumerate() {
                if flips.len() < 3 && flips.iter().all(|&flip| flip < decision.position) {
                    let set = [&flips[..], &[decision.position]].concat();
                    let terms = decisions[..=last].iter().map(|earlier| {
                        let own =
                            if set.contains(&earlier.position) { earlier.llr.abs() } else { 0.0 };
                        own + (-0.5 * earlier.llr.abs()).exp().ln_1p() / 0.5
                    });
                    sets.push((terms.sum(), set));
                }
            }
            sets.sort_by(|a, b| a.0.total_cmp(&b.0));
            (latest, passes) = attempt(Attempt::flipping(sets.remove(0).1));
            count += 1;
        }
        (latest.codeword, count)
    });
}

#[test]
fn an_ensemble_without_a_crc_gives_the_word_that_correlates_best() {
    let code = reed_muller(64, 3);
    let permutations = find_automorphisms(&code, 3, 9);
    agrees(&code, None, "{kind: ensemble, count: 4, seed: 9}", |llrs, attempt| {
        let all = [Attempt::default()]
            .into_iter()
            .chain(permutations.iter().cloned().map(Attempt::permuting));
        let correlation = |word: &Vec<bool>| -> f64 {
            llrs.iter().zip(word).map(|(&llr, &bit)| f64::from(if bit { -llr } else { llr })).sum()
        };
        let words = all.map(|each| attempt(each).0.codeword);
        (words.max_by(|a, b| correlation(a).total_cmp(&correlation(b))).unwrap(), 3)
    });
}

#[test]
fn noise_is_added_in_the_decoders_own_steps() {
    // In halves: 2.6 is 5, and 0.3 is 1. The channel's 9 saturates at 7.5 before −1 is added.
    let attempt = Attempt::adding([0.3, -1.0, 0.2, -0.25].into());
    assert_eq!(*attempt.llrs(precision(SIX_BITS), &[2.6, 9.0, -1.0, 0.0]), [3.0, 6.5, -1.0, -0.5]);
}

#[test]
fn with_no_noise_an_attempt_has_the_channels_own_llrs() {
    let llrs: Vec<f32> = (-80..80)
        .map(|eighths| eighths as f32 / 8.0)
        .chain([f32::INFINITY, -1e38, 0.24999999])
        .collect();
    for format in [
        "",
        SIX_BITS,
        "llr: {channel_bits: 7, internal_bits: 8, fraction_bits: 2}\nchannel_scale: 0.7",
    ] {
        let (precision, attempt) =
            (precision(format), Attempt::adding(vec![0.0; llrs.len()].into()));
        let arithmetic = Arithmetic::of(precision);
        assert_eq!(
            arithmetic.quantize(&attempt.llrs(precision, &llrs)),
            arithmetic.quantize(&llrs),
            "{format}"
        );
    }
}
