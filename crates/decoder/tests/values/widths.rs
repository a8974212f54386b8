//! Widths by node size, and the channel scale.

use rand::RngExt;
use specsc_arch::{Described, Model, NodeSet, Precision, Verify};
use specsc_compiler::{Graph, compile_algorithm};
use specsc_decoder::reference::{Arithmetic, decode_frame_in};
use specsc_decoder::{Channel, Decoder, Frames, Instructions, Workspace};
use specsc_files::yaml::Document;

use crate::cases::{Cases, LOSSLESS_TESTS, every_check};

pub fn precision(keys: &str) -> Precision {
    let text = format!("main: {{pes: 4}}\n{keys}");
    Described::<Model>::parse(Document::new("model", &text)).unwrap().hardware().precision()
}

#[test]
fn a_worked_frame_saturates_at_each_childs_width() {
    let keys = "llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}\n\
                bits_by_size: {2: 3, 1: 1}\nchannel_scale: 0.75";
    let precision = precision(keys);
    assert_eq!([3, 2, 1, 0].map(|level| precision.bits_at(level, 8)), [5, 6, 3, 1]);
    let arithmetic = Arithmetic::of(precision);
    let root = arithmetic.quantize(&[20.0, -1.0, 4.0, 0.3, 6.0, 1.0, -8.0, 2.0]);
    assert_eq!(root, [15.0, -2.0, 6.0, 0.0, 9.0, 2.0, -12.0, 3.0]);
    let half = arithmetic.g(&root, &[false; 4]);
    assert_eq!(half, [24.0, 0.0, -6.0, 3.0]);
    assert_eq!(arithmetic.f(&half), [-3.0, 0.0]);
    assert_eq!(arithmetic.g(&half, &[false, true]), [3.0, 3.0]);
    assert_eq!(arithmetic.f(&[-3.0, 0.0]), [1.0]);
    assert_eq!(arithmetic.g(&[-3.0, 0.0], &[false]), [-1.0]);
}

fn drawn(cases: &mut Cases, levels: u32) -> Precision {
    let internal = cases.one_of(&[3, 4, 6, 9, 17]);
    let mut widths: Vec<u32> = (0..levels).map(|_| cases.0.random_range(1..=internal)).collect();
    let mut channel = cases.0.random_range(2..=internal);
    if cases.0.random_bool(0.5) {
        channel = channel.min(3);
        widths.iter_mut().for_each(|bits| *bits = channel.max(*bits));
        widths.sort_by(|a, b| b.cmp(a));
    }
    let entries = (0..).zip(widths).map(|(level, bits)| format!("{}: {bits}", 1 << level));
    precision(&format!(
        "llr: {{channel_bits: {channel}, internal_bits: {internal}, fraction_bits: 1}}\n\
         bits_by_size: {{{}}}\nchannel_scale: {}",
        entries.collect::<Vec<_>>().join(", "),
        cases.one_of(&[1.0, 0.3, 1.7])
    ))
}

fn without_parity(graph: &Graph) -> Graph {
    let mut algorithm = graph.algorithm().clone();
    algorithm.exits.parity = NodeSet::default();
    algorithm.speculation.as_mut().unwrap().exits.truncate(1);
    compile_algorithm(graph.tree().code(), &algorithm).unwrap()
}

#[test]
fn the_vector_decoder_is_the_reference_and_what_is_allowed_is_lossless() {
    let (mut workspace, mut allowed, mut rightly_refused) = (Workspace::default(), 0, 0);
    for seed in 0..240 {
        let (mut cases, levels) = (Cases::new(seed), 2 + seed as u32 % 5);
        let (code, precision) = (cases.code(1 << levels), drawn(&mut cases, levels));
        let (leaves, test) = (cases.leaves(), cases.one_of(&LOSSLESS_TESTS));
        let graph = every_check(&code, &leaves, test);
        let graph = if test == Verify::Sign { without_parity(&graph) } else { graph };
        let is_allowed = precision.check_lossless(graph.algorithm(), code.n()).is_ok();
        let channel = Channel::new(&code, &[], 2.0, seed);
        let llrs: Vec<f32> = (0..16).flat_map(|frame| channel.frame(frame).llrs).collect();
        let expected: Vec<_> =
            llrs.chunks(code.n()).map(|row| decode_frame_in(&graph, precision, row, &[])).collect();
        let is_lossy = expected.iter().any(|(_, verdicts)| verdicts.wrong.contains(&1));
        assert!(!(is_allowed && is_lossy), "seed {seed}");
        allowed += u32::from(is_allowed);
        rightly_refused += u32::from(is_lossy);
        for instructions in Instructions::available() {
            let decoder = Decoder::of(&[&graph], precision).with_instructions(instructions);
            let random = Frames::Random { channel: &channel, block: 0, count: 16 };
            for frames in [random, Frames::Given(&llrs)] {
                let decoded = decoder.decode(frames, &mut workspace);
                for (lane, (word, verdicts)) in expected.iter().enumerate() {
                    assert_eq!(decoded.codeword(lane), *word, "seed {seed}, {instructions}");
                    let accepted = decoded.verdicts(0).accepted.iter().map(|all| all >> lane & 1);
                    assert!(accepted.eq(verdicts.accepted.iter().copied()), "seed {seed}");
                }
            }
        }
    }
    assert!(allowed > 100 && rightly_refused > 5, "{allowed}, {rightly_refused}");
}
