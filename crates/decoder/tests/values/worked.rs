//! Cases worked by hand.

use specsc_arch::{Leaf, LlrFormat, Verify};
use specsc_compiler::{CheckKind, compile};
use specsc_decoder::reference::{Arithmetic, decode_frame};
use specsc_decoder::{Decoder, Frames, Workspace};

use crate::cases::{bits, code, every_check, fixed, leaves_alone, with_crc};

#[test]
fn quantization_rounds_halves_away_and_clips() {
    let llrs = [0.25, -0.25, 0.24, 1.25, -0.75, 7.4, 7.8, f32::NEG_INFINITY, -0.0];
    let wanted = [1.0, -1.0, 0.0, 3.0, -2.0, 15.0, 15.0, -15.0, 0.0];
    assert_eq!(Arithmetic::new(fixed(5, 6, 1)).quantize(&llrs), wanted);
}

#[test]
fn g_saturates_and_sums_do_not() {
    let arithmetic = Arithmetic::new(fixed(3, 3, 0));
    let llrs = [3.0, -2.0, 1.0, -3.0, 2.0, -3.0, 0.0, 1.0];
    assert_eq!(arithmetic.f(&llrs), [2.0, 2.0, 0.0, -1.0]);
    assert_eq!(arithmetic.g(&llrs, &bits("0011")), [3.0, -3.0, -1.0, 3.0]);
    // Saturated, the pairs would sum to −3 and 3.
    assert_eq!(arithmetic.leaf(Leaf::Rep, &[-3.0, 2.0, -3.0, 2.0]), bits("1111"));
}

#[test]
fn infinities_cancel_and_zero_decides_0() {
    let arithmetic = Arithmetic::new(LlrFormat::Float);
    let llrs = arithmetic.quantize(&[f32::INFINITY, f32::NEG_INFINITY]);
    assert_eq!(arithmetic.g(&llrs, &[false]), [0.0]);
    assert_eq!(arithmetic.leaf(Leaf::R1, &[0.0, -0.0, -1.0, 1.0]), bits("0010"));
}

#[test]
fn ties_go_to_the_lowest_index_and_to_even_parity() {
    let arithmetic = Arithmetic::new(LlrFormat::Float);
    assert_eq!(arithmetic.leaf(Leaf::Spc, &[2.0, 1.0, -1.0, 1.0]), bits("0110"));
    assert_eq!(arithmetic.leaf(Leaf::Rpc, &[-1.0, -2.0, 2.0, 1.0]), bits("0000"));
}

#[test]
fn sign_refuses_a_zero() {
    let graph = every_check(&code("00000100"), Leaf::ALL, Verify::Sign);
    let (arithmetic, tree) = (Arithmetic::new(LlrFormat::Float), graph.tree());
    let g = [-7.0, -5.0, 0.0, 0.0];
    assert_eq!(arithmetic.leaf(Leaf::R1, &g), bits("1100"));
    assert_eq!(arithmetic.decode(tree, tree.find(2).unwrap(), &g), bits("0000"));
    assert!(!arithmetic.verify(&graph, 0, Verify::Sign, &g, &bits("1100")));
}

#[test]
fn distance_refuses_a_mass_that_saturates() {
    let graph = every_check(&code("0000000000010111"), Leaf::ALL, Verify::Distance);
    let (tree, right) = (graph.tree(), graph.tree().find(2).unwrap());
    let (g, candidate) = ([3.0, -3.0, 1.0, 1.0, -3.0, 3.0, -3.0, -2.0], bits("01011010"));
    let [narrow, wide] = [3, 4].map(|width| Arithmetic::new(fixed(3, width, 0)));
    assert_eq!(narrow.decode(tree, right, &g), bits("11000011"));
    assert!(!narrow.verify(&graph, 0, Verify::Distance, &g, &candidate));
    assert_eq!(wide.decode(tree, right, &g), candidate);
    assert!(wide.verify(&graph, 0, Verify::Distance, &g, &candidate));
}

#[test]
fn a_lead_that_f32_rounds_away_is_reported_as_wrong() {
    let graph = every_check(&code("00000001"), &[Leaf::R0, Leaf::Rep], Verify::Margin);
    let mut schedule = graph.schedule().clone();
    schedule.leaf_limits.0.insert(Leaf::Rep, 4);
    let graph = compile(graph.tree().code(), &schedule).unwrap();
    // `b` alone gives 1111, and `g` is 2, −16777222, 16777218, 1.
    let llrs = [3.0, -16777220.0, 16777220.0, 2.0, -1.0, -2.0, -2.0, -1.0];
    let (decoder, mut workspace) =
        (Decoder::new(&[&graph], LlrFormat::Float), Workspace::default());
    let decoded = decoder.decode(Frames::Given(&llrs), &mut workspace);
    let margin = graph.checks().iter().position(|it| it.kind == CheckKind::Verify(Verify::Margin));
    assert_eq!(decoded.codeword(0), [false; 8]);
    assert_eq!(decoded.verdicts(0).wrong[margin.unwrap()], 1);
}

#[test]
fn exits_refuse_zeros_and_flips_among_equals() {
    let graph = leaves_alone(&code("0111"), &[]);
    let (arithmetic, tree) = (Arithmetic::new(LlrFormat::Float), graph.tree());
    assert_eq!(arithmetic.syndrome(tree, 0, &[-2.0, 1.0, -1.0, 3.0]), Some(bits("1010")));
    assert_eq!(arithmetic.syndrome(tree, 0, &[-2.0, 0.0, -1.0, 3.0]), None);
    assert_eq!(arithmetic.syndrome(tree, 0, &[-2.0, 1.0, 2.0, 3.0]), None);
    assert_eq!(arithmetic.parity(tree, 0, &[-2.0, 1.0, 2.0, 3.0]), Some(bits("1100")));
    assert_eq!(arithmetic.parity(tree, 0, &[-2.0, 1.0, 1.0, 3.0]), None);
    assert_eq!(arithmetic.leaf(Leaf::Spc, &[-2.0, 1.0, 1.0, 3.0]), bits("1100"));
    assert_eq!(arithmetic.decode(tree, 0, &[-2.0, 1.0, 1.0, 3.0]), bits("1010"));
}

#[test]
fn a_forced_false_accept_reaches_the_codeword() {
    // The right child's only message is 0 or 1 100001, since D^6 mod (D^6 + D^5 + 1) = D^5 + 1.
    let graph = with_crc(&code("0000000001111111"), &[0]);
    let one = bits("10011111");
    let weak = one.iter().map(|&bit| if bit { -1.0 } else { 1.0 });
    let llrs: Vec<f32> = [5.0; 8].into_iter().chain(weak).collect();
    let (own, verdicts) = decode_frame(&graph, LlrFormat::Float, &llrs, &[]);
    assert_eq!((own, verdicts.accepted, verdicts.wrong), (vec![false; 16], vec![1], vec![1]));
    assert_eq!(decode_frame(&graph, LlrFormat::Float, &llrs, &[0]).0, one.repeat(2));
}
