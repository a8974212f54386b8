//! The plain list decoder against worked cases and exhaustive search, and the vector one against it.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use specsc_arch::{Described, Hardware, Model, Schedule};
use specsc_code::{Code, CodeSpec, polar_transform};
use specsc_compiler::{Graph, compile_with_forced_bits};
use specsc_decoder::Channel;
use specsc_files::yaml::Document;
use specsc_list::reference::{decode_frame, survivors};
use specsc_list::{Constraints, ListDecoder};

/// So fine that no two metrics tie, and so wide that nothing saturates.
const EXACT: &str = "llr: {channel_bits: 28, internal_bits: 32, fraction_bits: 20}";
const ALL_LEAVES: &str = "leaves: [R0, R1, REP, SPC]";

fn hardware(keys: &str) -> Hardware {
    let text = format!("clock_mhz: 1\nmain: {{pes: 4}}\n{keys}");
    Described::<Model>::parse(Document::new("model", &text)).unwrap().hardware().clone()
}

fn forcing(code: &Code, paths: usize, keys: &str, forced: &[u32]) -> Graph {
    let text = format!("list: {paths}\n{keys}");
    let schedule = Described::<Schedule>::parse(Document::new("schedule", &text)).unwrap();
    compile_with_forced_bits(code, schedule.algorithm(), forced).unwrap()
}

fn graph(code: &Code, paths: usize, keys: &str) -> Graph {
    forcing(code, paths, keys, &[])
}

fn bits(digits: &str) -> Vec<bool> {
    digits.chars().map(|digit| digit == '1').collect()
}

fn good_code(n: usize, k: usize) -> Code {
    CodeSpec { n: Some(n), k: Some(k), ..CodeSpec::default() }.load().unwrap().code
}

fn noisy_frames(code: &Code, count: u64) -> Vec<Vec<f32>> {
    let channel = Channel::new(code, &[], 1.0, 7);
    (0..count).map(|index| channel.frame(index).llrs).collect()
}

fn words(graph: &Graph, llrs: &[f32]) -> Vec<Vec<bool>> {
    let list = survivors(graph, &hardware(EXACT), &Constraints::default(), llrs);
    list.into_iter().map(|(word, _)| word).collect()
}

#[test]
fn a_worked_case() {
    // The even words of length 4. Hard decisions are 0100, so the best words flip 1 or 2 or 3.
    let (code, llrs) = (Code::from_mask(bits("0111")).unwrap(), [3.0, -2.0, 1.0, 5.0]);
    for leaves in ["leaves: []", ALL_LEAVES] {
        let (graph, float) = (graph(&code, 3, leaves), hardware(""));
        let list = survivors(&graph, &float, &Constraints::default(), &llrs);
        assert_eq!(list, [(bits("0110"), 0.0), (bits("0000"), 1.0), (bits("1100"), 2.0)]);
        let starts_with_1 = Constraints::checking(&[1, 0, 0, 0], 1);
        assert_eq!(decode_frame(&graph, &float, &starts_with_1, &llrs), bits("1100"));
        let ends_with_1 = Constraints::checking(&[0, 0, 0, 1], 1);
        assert_eq!(decode_frame(&graph, &float, &ends_with_1, &llrs), bits("0110"));
    }
}

#[test]
fn a_metric_saturates_at_its_width() {
    let (graph, llrs) = (graph(&Code::from_mask(bits("01")).unwrap(), 2, "leaves: []"), [9.0, 6.0]);
    for (width, metric) in [(3, 7.0), (5, 15.0)] {
        let keys =
            format!("llr: {{channel_bits: 5, internal_bits: 6}}\npaths: {{metric_bits: {width}}}");
        let list = survivors(&graph, &hardware(&keys), &Constraints::default(), &llrs);
        assert_eq!(list, [(bits("00"), 0.0), (bits("11"), metric)]);
    }
}

#[test]
fn a_list_with_room_for_every_word_ranks_them_by_likelihood() {
    // Position 15 is a parity-check bit, so four bits are free.
    let (code, free) = (Code::from_mask(bits("0000000100010111")).unwrap(), [7, 11, 13, 14]);
    let constraints = Constraints::default().forcing(15, &[7, 13]);
    for llrs in noisy_frames(&code, 20) {
        let encode = |message: usize| {
            let mut word = vec![false; 16];
            free.iter().enumerate().for_each(|(bit, &at)| word[at] = message >> bit & 1 == 1);
            word[15] = word[7] ^ word[13];
            polar_transform(&mut word);
            word
        };
        let cost = |word: &Vec<bool>| -> f64 {
            word.iter().zip(&llrs).filter(|(one, _)| **one).map(|(_, &llr)| f64::from(llr)).sum()
        };
        let mut all: Vec<Vec<bool>> = (0..16).map(encode).collect();
        all.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        for leaves in ["leaves: []", ALL_LEAVES] {
            let graph = forcing(&code, 16, leaves, &[15]);
            let list = survivors(&graph, &hardware(EXACT), &constraints, &llrs);
            assert_eq!(list.into_iter().map(|(word, _)| word).collect::<Vec<_>>(), all);
        }
    }
}

/// The frames, of 30, that end with another list than bit by bit.
fn frames_changed_by(paths: usize, keys: &str) -> usize {
    let code = good_code(64, 40);
    let (plain, fast) = (graph(&code, paths, "leaves: []"), graph(&code, paths, keys));
    noisy_frames(&code, 30).iter().filter(|llrs| words(&plain, llrs) != words(&fast, llrs)).count()
}

#[test]
fn no_leaf_loses_a_path_unless_its_splits_are_limited() {
    for leaves in ["R0", "R1", "REP", "SPC", "R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR"] {
        for paths in [2, 3, 8] {
            assert_eq!(frames_changed_by(paths, &format!("leaves: [{leaves}]")), 0, "{leaves}");
        }
    }
    for leaf in ["R1", "SPC"] {
        let one_fewer = format!("leaves: [{leaf}]\nlist_splits: {{{leaf}: 1}}");
        assert!(frames_changed_by(3, &one_fewer) > 0, "{leaf}");
    }
}

#[test]
fn a_list_of_one_is_sc() {
    let code = good_code(128, 64);
    let model = hardware("llr: {channel_bits: 4, internal_bits: 5}");
    for leaves in ["leaves: []", ALL_LEAVES] {
        let graph = graph(&code, 1, leaves);
        for llrs in noisy_frames(&code, 20) {
            let (sc, _) = specsc_decoder::reference::decode_frame(&graph, model.llr, &llrs, &[]);
            assert_eq!(decode_frame(&graph, &model, &Constraints::default(), &llrs), sc);
        }
    }
}

#[test]
fn the_vector_decoder_gives_the_plain_decoders_words() {
    let formats = [
        "",
        "llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}",
        "llr: {channel_bits: 3, internal_bits: 3}\npaths: {metric_bits: 3}",
        "llr: {channel_bits: 5, internal_bits: 6}\nbits_by_size: {16: 4, 4: 1, 2: 3}\nchannel_scale: 0.7",
        "llr: {channel_bits: 12, internal_bits: 16, fraction_bits: 6}",
        EXACT,
    ];
    let limited = format!("{ALL_LEAVES}\nlist_splits: {{R1: 1, SPC: 2}}");
    let schedules = ["leaves: []", ALL_LEAVES, &limited, "leaves: [R1, SPC]\nlist_splits: {R1: 0}"];
    let mut random = Random::seed_from_u64(1);
    for case in 0..200 {
        let n = 2 << random.random_range(0..7);
        let mut mask = good_code(n, random.random_range(1..=n)).mask().to_vec();
        if random.random() {
            mask.iter_mut().take(n - 1).for_each(|bit| *bit ^= random.random_bool(0.1));
        }
        let code = Code::from_mask(mask).unwrap();
        // A check of three bits makes the choice reach deep into the list.
        let columns: Vec<u64> = (0..n).map(|_| random.random_range(0..8)).collect();
        let (mut constraints, mut forced) = (Constraints::checking(&columns, 5), Vec::new());
        for position in (0..n as u32).filter(|&at| case % 3 == 0 && code.mask()[at as usize]) {
            if random.random_bool(0.1) {
                let sum_of: Vec<u32> = (0..position).filter(|_| random.random()).collect();
                constraints = constraints.forcing(position, &sum_of);
                forced.push(position);
            }
        }
        let paths = *[1, 2, 3, 4, 8, 11, 16, 32].choose(&mut random).unwrap();
        let graph = forcing(&code, paths, schedules.choose(&mut random).unwrap(), &forced);
        let model = hardware(formats[case % formats.len()]);
        let mut frames = noisy_frames(&code, 8);
        // As punctured and shortened bits arrive.
        (frames[0][0], frames[0][n - 1]) = (0.0, f32::INFINITY);

        let (wanted, mut codewords) = (0b1101_1011, vec![u64::MAX; n]);
        let decoder = ListDecoder::new(&graph, &model, &constraints);
        decoder.decode(&frames.concat(), wanted, &mut codewords);
        for (lane, llrs) in frames.iter().enumerate() {
            let expected = match wanted >> lane & 1 {
                1 => decode_frame(&graph, &model, &constraints, llrs),
                _ => vec![true; n],
            };
            let word: Vec<bool> = codewords.iter().map(|bits| bits >> lane & 1 == 1).collect();
            assert_eq!(word, expected, "case {case}, frame {lane}");
        }
    }
}
