//! The vector decoder against the reference, on every instruction set that the processor has.

use rand::RngExt;
use specsc_arch::{Leaf, LlrFormat, Verify};
use specsc_code::{Code, MAX_LENGTH};
use specsc_compiler::Graph;
use specsc_decoder::reference::decode_frame;
use specsc_decoder::{Channel, Decoder, Frames, Instructions, Verdicts, Workspace};

use crate::cases::{
    Cases, LOSSLESS_TESTS, constructed, every_check, fixed, leaves_alone, with_crc,
};

/// The reference's codewords, and its verdicts lane by lane.
fn expected(graph: &Graph, format: LlrFormat, llrs: &[f32]) -> (Vec<Vec<bool>>, Verdicts) {
    let none = vec![0; graph.checks().len()];
    let (mut words, mut all) = (Vec::new(), Verdicts { accepted: none.clone(), wrong: none });
    for (lane, frame) in llrs.chunks(graph.tree().code().n()).enumerate() {
        let (word, one) = decode_frame(graph, format, frame, &[]);
        words.push(word);
        for id in 0..graph.checks().len() {
            all.accepted[id] |= one.accepted[id] << lane;
            all.wrong[id] |= one.wrong[id] << lane;
        }
    }
    (words, all)
}

pub fn compare(graphs: &[&Graph], format: LlrFormat, llrs: &[f32], workspace: &mut Workspace) {
    let expected: Vec<_> = graphs.iter().map(|graph| expected(graph, format, llrs)).collect();
    for instructions in Instructions::available() {
        let decoder = Decoder::new(graphs, format).with_instructions(instructions);
        let decoded = decoder.decode(Frames::Given(llrs), workspace);
        let case = format!("{instructions}, {format:?}, N = {}", graphs[0].tree().code().n());
        for (place, (words, verdicts)) in expected.iter().enumerate() {
            for (lane, word) in words.iter().enumerate() {
                assert!(decoded.codeword(lane) == *word, "{case}, lane {lane}");
            }
            assert!(decoded.verdicts(place) == verdicts, "{case}, {:?}", graphs[place].schedule());
        }
        assert_eq!((decoded.frame_errors(), decoded.bit_errors()), (0, 0));
    }
}

#[test]
fn words_and_verdicts_match_at_every_length_and_frame_count() {
    let mut workspace = Workspace::default();
    for level in 1..=12 {
        for seed in 0..(512 >> level).clamp(2, 96) {
            let mut cases = Cases::new(1000 * level + seed);
            let (code, leaves, format) = (cases.code(1 << level), cases.leaves(), cases.format());
            let count = if level > 9 { 3 } else { seed * 37 % 64 + 1 };
            let llrs: Vec<f32> = (0..count).flat_map(|_| cases.extreme_frame(&code)).collect();
            let mut graphs = vec![leaves_alone(&code, &leaves)];
            let tests = LOSSLESS_TESTS.into_iter().filter(|_| cases.0.random_bool(0.6));
            graphs.extend(tests.map(|test| every_check(&code, &leaves, test)));
            compare(&graphs.iter().collect::<Vec<_>>(), format, &llrs, &mut workspace);
        }
    }
}

#[test]
fn longer_codes_match() {
    for level in 13..=MAX_LENGTH.ilog2() {
        let mut cases = Cases::new(level.into());
        let code = cases.code(1 << level);
        let graph = leaves_alone(&code, Leaf::ALL);
        let (format, llrs) = (cases.format(), cases.frame(&code));
        let decoder = Decoder::new(&[&graph], format);
        let word = decoder.decode(Frames::Given(&llrs), &mut Workspace::default()).codeword(0);
        assert!(word == decode_frame(&graph, format, &llrs, &[]).0, "N = 2^{level}");
    }
}

#[test]
fn the_longest_sums_do_not_overflow() {
    // A repetition code. Its right child has distance N/2, and every LLR is as large as can be.
    let code = Code::from_mask((0..MAX_LENGTH).map(|at| at == MAX_LENGTH - 1).collect()).unwrap();
    let mut schedule = every_check(&code, Leaf::ALL, Verify::Margin).schedule().clone();
    schedule.leaf_limits.0.insert(Leaf::Rep, MAX_LENGTH as u32 / 2);
    let graph = specsc_compiler::compile(&code, &schedule).unwrap();
    let mut llrs = vec![f32::NEG_INFINITY; MAX_LENGTH];
    llrs[0] = f32::INFINITY;
    let mut workspace = Workspace::default();
    for format in [LlrFormat::Float, fixed(8, 8, 0), fixed(16, 16, 0), fixed(32, 32, 0)] {
        let decoder = Decoder::new(&[&graph], format);
        let decoded = decoder.decode(Frames::Given(&llrs), &mut workspace);
        assert!(!decoded.codeword(0).contains(&false), "{format:?}");
        // The opposite signs leave one zero in `g`, which `margin` tolerates and no exit does.
        assert_eq!(decoded.verdicts(0).accepted, [0, 0, 1], "{format:?}");
    }
}

#[test]
fn crc_verdicts_match_and_include_false_accepts() {
    let code = constructed(128, 96);
    let graph = with_crc(&code, &[1, 2]);
    let channel = Channel::new(&code, graph.crc_segments(), 0.0, 1);
    let (mut accepted, mut wrong) = (0, 0);
    for (block, format) in (0..12).zip([LlrFormat::Float, fixed(5, 6, 1)].into_iter().cycle()) {
        let llrs: Vec<f32> = (0..64).flat_map(|it| channel.frame(64 * block + it).llrs).collect();
        compare(&[&graph], format, &llrs, &mut Workspace::default());
        let (_, verdicts) = expected(&graph, format, &llrs);
        accepted += verdicts.accepted.iter().map(|lanes| lanes.count_ones()).sum::<u32>();
        wrong += verdicts.wrong.iter().map(|lanes| lanes.count_ones()).sum::<u32>();
    }
    assert!(0 < wrong && wrong < accepted, "{wrong} of {accepted}");
}

#[test]
fn a_random_block_is_its_frames() {
    let mut workspace = Workspace::default();
    for seed in 0..60 {
        let mut cases = Cases::new(seed);
        let (code, format) = (cases.code(2 << (seed % 8)), cases.format());
        let graph = every_check(&code, Leaf::ALL, Verify::Margin);
        let channel = Channel::new(&code, &[], 1.0, seed);
        let (block, count) = (cases.one_of(&[0, 7, 1 << 40]), 64 - seed * 11 % 64);
        let frames: Vec<_> = (0..count).map(|lane| channel.frame(64 * block + lane)).collect();
        let llrs: Vec<f32> = frames.iter().flat_map(|frame| frame.llrs.clone()).collect();
        let (words, verdicts) = expected(&graph, format, &llrs);
        let errors: Vec<u64> = frames
            .iter()
            .zip(&words)
            .map(|(it, word)| channel.bit_errors(it, word).into())
            .collect();
        for instructions in Instructions::available() {
            let decoder = Decoder::new(&[&graph], format).with_instructions(instructions);
            let random = Frames::Random { channel: &channel, block, count: count as usize };
            let decoded = decoder.decode(random, &mut workspace);
            assert_eq!(*decoded.verdicts(0), verdicts, "seed {seed}, {instructions}");
            for lane in 0..64 {
                let failed = errors.get(lane).is_some_and(|&errors| errors > 0);
                assert_eq!(decoded.frame_errors() >> lane & 1 == 1, failed);
                assert!(words.get(lane).is_none_or(|word| decoded.codeword(lane) == *word));
            }
            assert_eq!(decoded.bit_errors(), errors.iter().sum::<u64>());
            assert_eq!(decoded.bit_error_squares(), errors.iter().map(|it| it * it).sum::<u64>());
        }
    }
}
