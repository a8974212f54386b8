//! LLRs that are drawn straight from a quantized law.

use specsc_arch::Leaf;
use specsc_decoder::reference::decode_frame;
use specsc_decoder::{Channel, Decoder, Frames, Instructions, Workspace};

use crate::cases::{constructed, fixed, leaves_alone};

/// Unlike chances, of which the first are rarer than one byte could say.
fn chances(max: i32) -> Vec<f64> {
    let weights: Vec<f64> = (1..=2 * max + 1).map(|value| f64::from(value).powi(3)).collect();
    weights.iter().map(|weight| weight / weights.iter().sum::<f64>()).collect()
}

#[test]
fn values_follow_their_law_and_neighbours_are_independent() {
    for max in [3, 15, 31] {
        let (chances, channel) =
            (chances(max), Channel::new(&constructed(4096, 2048), &[], 0.0, 5));
        let channel = channel.drawing_from(0.5, &chances).unwrap();
        let agreements = |index| {
            let frame = channel.frame(index);
            let pairs = frame.llrs.into_iter().zip(frame.codeword);
            pairs.map(|(llr, bit)| (llr * if bit { -2.0 } else { 2.0 }) as i32)
        };
        let values: Vec<i32> = (0..128).flat_map(agreements).collect();
        let (trials, mut counts) = (values.len() as f64, vec![0.0; chances.len()]);
        values.iter().for_each(|value| counts[(value + max) as usize] += 1.0);
        for (count, chance) in counts.iter().zip(&chances) {
            let expected = trials * chance;
            assert!((count - expected).abs() < 4.0 * expected.sqrt() + 1.0, "{count}, {expected}");
        }
        let mean: f64 =
            (-max..).zip(&chances).map(|(value, chance)| f64::from(value) * chance).sum();
        let centred: Vec<f64> = values.iter().map(|&value| f64::from(value) - mean).collect();
        let product =
            |lag: usize| centred.iter().zip(&centred[lag..]).map(|(a, b)| a * b).sum::<f64>();
        // Positions, frames of one generator, generators, and blocks.
        for lag in [1, 4096, 4 * 4096, 64 * 4096] {
            assert!((product(lag) / product(0)).abs() < 4.0 / trials.sqrt(), "{max}, lag {lag}");
        }
    }
    assert!(
        Channel::new(&constructed(8, 4), &[], 0.0, 5).drawing_from(1.0, &chances(32)).is_none()
    );
}

#[test]
fn a_block_is_its_frames_on_every_instruction_set_and_in_any_format() {
    let code = constructed(512, 400);
    let graph = leaves_alone(&code, Leaf::ALL);
    let channel = Channel::new(&code, &[], 0.0, 2).drawing_from(0.5, &chances(15)).unwrap();
    for format in [fixed(5, 6, 1), fixed(4, 6, 0), fixed(5, 12, 1)] {
        let word = |lane: u64| decode_frame(&graph, format, &channel.frame(192 + lane).llrs, &[]).0;
        let words: Vec<Vec<bool>> = (0..64).map(word).collect();
        for instructions in Instructions::available() {
            let decoder = Decoder::new(&[&graph], format).with_instructions(instructions);
            let (frames, mut workspace) =
                (Frames::Random { channel: &channel, block: 3, count: 64 }, Workspace::default());
            let decoded = decoder.decode(frames, &mut workspace);
            assert!((0..64).all(|lane| decoded.codeword(lane) == words[lane]), "{instructions}");
        }
    }
}
