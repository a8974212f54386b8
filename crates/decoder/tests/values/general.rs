//! The leaves beyond the eight: which nodes they are, and their words.

use rand::RngExt;
use specsc_arch::{Algorithm, Leaf, LlrFormat, Zeros};
use specsc_code::{Code, polar_transform};
use specsc_compiler::{Graph, compile_algorithm};
use specsc_decoder::reference::decode_frame;
use specsc_decoder::{Decoder, Frames, Workspace};
use specsc_files::yaml::Document;

use crate::cases::{Cases, code, leaves_alone};
use crate::early::every_exit;
use crate::vector::compare;

const FAMILIES: &str = "leaves: [R0, R1, REP, SPC, G-PC, G-REP, Type-V, SR]";

fn schedule(text: &str) -> Algorithm {
    Document::new("a schedule", text).parse().unwrap()
}

fn custom(profile: &[bool], decode: &str) -> String {
    let pattern: String = profile.iter().map(|&info| if info { '1' } else { '0' }).collect();
    format!("custom_leaves: [{{name: mine, pattern: {pattern}, cycles: 1, decode: {decode}}}]")
}

fn one_leaf(code: &Code, decode: &str) -> Graph {
    let text = format!("leaves: []\n{}", custom(code.mask(), decode));
    let graph = compile_algorithm(code, &schedule(&text)).unwrap();
    assert_eq!(graph.tree().kind_name(0), "mine");
    graph
}

#[test]
fn each_pattern_is_the_leaf_of_its_name() {
    let kind = |text: &str, mask: &str| {
        let graph = compile_algorithm(&code(&mask.replace(' ', "")), &schedule(text)).unwrap();
        graph.tree().kind_name(0)
    };
    for (mask, name) in [
        ("0000 1111 1111 1111", "G-PC"),
        ("0000 0000 0111 1111", "G-REP"),
        ("0000 0000 0001 1111", "G-REP"),
        ("0000 0000 0001 0111", "Type-V"),
        ("0000 0001 0001 0111", "SR"),
        ("0000 0001 0111 1111", "SR"),
        ("0000 0011 0111 1111", "inner"),
        ("0111 1111 1111 1111", "SPC"),
    ] {
        assert_eq!(kind(FAMILIES, mask), name, "{mask}");
    }
    // Two sequences of eight sums.
    let sr = "0000 0001 0111 1111";
    assert_eq!(kind(&format!("{FAMILIES}\nleaf_sums: 16"), sr), "SR");
    assert_eq!(kind(&format!("{FAMILIES}\nleaf_sums: 15"), sr), "inner");
    assert_eq!(kind(&format!("{FAMILIES}\nleaf_limits: {{SR: 8}}"), sr), "inner");
    let types = schedule("leaves: [Type-I, type_ii, Type-III, Type-IV]");
    assert_eq!(*types.leaves, [Leaf::Rep2, Leaf::Pcr, Leaf::Spc2, Leaf::Rpc]);
    let stretched =
        "{leaves: [REP], custom_leaves: [{name: x, pattern: 0*01, cycles: 2, decode: sc}]}";
    assert_eq!(["01", "0000 0001", "0011"].map(|it| kind(stretched, it)), ["x", "x", "inner"]);
}

#[test]
fn ml_finds_a_most_likely_codeword_of_any_pattern_and_sc_is_plain_sc() {
    for seed in 0..400 {
        let mut cases = Cases::new(seed);
        let code = cases.code(2 << (seed % 4));
        if code.k() > 10 {
            continue;
        }
        let encode = |mut message: u32| {
            let mut next = || (message & 1 == 1, message >>= 1).0;
            let mut word: Vec<bool> = code.mask().iter().map(|&info| info && next()).collect();
            polar_transform(&mut word);
            word
        };
        let codewords: Vec<Vec<bool>> = (0..1 << code.k()).map(encode).collect();
        let graphs = [one_leaf(&code, "ml"), one_leaf(&code, "sc"), leaves_alone(&code, &[])];
        for _ in 0..10 {
            let llrs: Vec<f32> =
                (0..code.n()).map(|_| cases.0.random_range(-4..=4) as f32).collect();
            let cost = |word: &Vec<bool>| -> f32 {
                llrs.iter().zip(word).filter(|(_, one)| **one).map(|(llr, _)| llr).sum()
            };
            let [ml, sc, plain] =
                graphs.each_ref().map(|it| decode_frame(it, LlrFormat::Float, &llrs, &[]).0);
            assert!(codewords.contains(&ml), "seed {seed}");
            assert_eq!(
                cost(&ml),
                codewords.iter().map(cost).fold(f32::MAX, f32::min),
                "seed {seed}"
            );
            assert_eq!(sc, plain, "seed {seed}");
        }
    }
}

#[test]
fn the_vectors_match_the_reference_and_every_exit_stays_lossless() {
    let (mut workspace, mut general) = (Workspace::default(), 0);
    for seed in 0..200 {
        let mut cases = Cases::new(seed);
        let (code, format) = (cases.code(16 << (seed % 3)), cases.format());
        let mut own = code.mask()[8..16].to_vec();
        own[7] |= !own.contains(&true);
        let text = format!("{FAMILIES}\n{}", custom(&own, cases.one_of(&["sc", "ml"])));
        let graph = every_exit(&code, schedule(&text), Zeros::Fill);
        general += graph.tree().general_leaves().count();
        let llrs: Vec<f32> = (0..=seed % 64).flat_map(|_| cases.frame(&code)).collect();
        compare(&[&graph], format, &llrs, &mut workspace);
        let decoded = Decoder::new(&[&graph], format).decode(Frames::Given(&llrs), &mut workspace);
        assert!(decoded.verdicts(0).wrong.iter().all(|&lanes| lanes == 0), "seed {seed}");
    }
    assert!(general > 200, "{general}");
}
