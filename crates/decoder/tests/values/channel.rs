//! The random frames against their distributions.

use std::f64::consts::SQRT_2;

use specsc_arch::{Leaf, LlrFormat};
use specsc_code::{Code, polar_transform};
use specsc_decoder::{Channel, Decoder, Frames, Workspace};

use crate::cases::{code, constructed, leaves_alone, with_crc};

/// The probability that a standard normal value exceeds `z`.
fn tail(z: f64) -> f64 {
    libm::erfc(z / SQRT_2) / 2.0
}

fn unit_noise(channel: &Channel, rate: f64, ebn0_db: f64, index: u64) -> Vec<f64> {
    let variance = 1.0 / (2.0 * rate * 10f64.powf(ebn0_db / 10.0));
    let frame = channel.frame(index);
    let noise = |(&llr, &bit): (&f32, &bool)| {
        (f64::from(llr) * variance / 2.0 - if bit { -1.0 } else { 1.0 }) / variance.sqrt()
    };
    frame.llrs.iter().zip(&frame.codeword).map(noise).collect()
}

fn assert_count(what: &str, count: u64, trials: u64, probability: f64) {
    let mean = trials as f64 * probability;
    let deviations = (count as f64 - mean) / (mean * (1.0 - probability)).sqrt();
    assert!(deviations.abs() < 4.0, "{what}: {count}, where {mean:.1} is expected");
}

#[test]
fn the_stream_never_changes() {
    let frame = Channel::new(&code("00010111"), &[], 2.5, 1).frame(1000);
    assert_eq!(frame.codeword, crate::cases::bits("10011001"));
    assert_eq!(frame.llrs[..4], [0.37086654, 7.935523, 5.7070045, 2.5580046]);
    let channel = Channel::new(&constructed(4096, 2048), &[], 2.5, 7);
    let llrs = (0..100).flat_map(|index| channel.frame(index).llrs);
    let digest =
        llrs.fold(0u64, |sum, llr| sum.wrapping_mul(31).wrapping_add(llr.to_bits().into()));
    assert_eq!(digest, 0x77b6_6405_f275_b82d);
}

#[test]
fn noise_is_gaussian_and_white() {
    const FRAMES: u64 = 1000;
    let channel = Channel::new(&constructed(4096, 1024), &[], 1.0, 3);
    let noise: Vec<f64> = (0..FRAMES).flat_map(|it| unit_noise(&channel, 0.25, 1.0, it)).collect();
    let trials = noise.len() as u64;
    for low in (-16..16).map(|step| f64::from(step) / 4.0) {
        let count = noise.iter().filter(|z| (low..low + 0.25).contains(z)).count() as u64;
        assert_count(&format!("from {low}"), count, trials, tail(low) - tail(low + 0.25));
    }
    // Within a pair, between pairs, between lanes and between blocks; of signs and of sizes.
    for lag in [1, 2, 3, 4096, 64 * 4096] {
        for power in [1, 2] {
            let centred = |z: &f64| if power == 1 { *z } else { (z * z - 1.0) / SQRT_2 };
            let sum: f64 =
                noise.iter().zip(&noise[lag..]).map(|(a, b)| centred(a) * centred(b)).sum();
            assert!(sum.abs() < 4.0 * (trials as f64).sqrt(), "lag {lag}, power {power}: {sum}");
        }
    }
}

#[test]
fn uncoded_errors_follow_the_tail_to_five_and_a_half_deviations() {
    // Without frozen bits, a frame fails exactly when some noise value crosses zero.
    let code = Code::from_mask(vec![true; 1024]).unwrap();
    let decoder = Decoder::new(&[&leaves_alone(&code, Leaf::ALL)], LlrFormat::Float);
    let mut workspace = Workspace::default();
    for (z, blocks) in [(4.0, 2_000), (4.5, 4_000), (5.0, 10_000), (5.5, 30_000)] {
        let channel = Channel::new(&code, &[], 10.0 * f64::log10(z * z / 2.0), blocks);
        let mut failed = |block| {
            let frames = Frames::Random { channel: &channel, block, count: 64 };
            u64::from(decoder.decode(frames, &mut workspace).frame_errors().count_ones())
        };
        let count = (0..blocks).map(&mut failed).sum();
        assert_count(&format!("beyond {z}"), count, 64 * blocks, 1.0 - (1.0 - tail(z)).powi(1024));
    }
}

#[test]
fn payloads_are_random_and_frozen_bits_are_0() {
    let code = constructed(64, 40);
    let channel = Channel::new(&code, &[], 0.0, 5);
    let mut ones = [0; 64];
    for index in 0..2000 {
        let mut u = channel.frame(index).codeword;
        polar_transform(&mut u);
        ones.iter_mut().zip(u).for_each(|(ones, bit)| *ones += u64::from(bit));
    }
    for (ones, &info) in ones.into_iter().zip(code.mask()) {
        if info { assert_count("ones", ones, 2000, 0.5) } else { assert_eq!(ones, 0) }
    }
}

#[test]
fn a_crc_divides_its_segment_costs_energy_and_leaves_the_noise() {
    let code = constructed(128, 96);
    let graph = with_crc(&code, &[0, 1]);
    let [plain, checked] = [(&[][..], 4.0), (graph.crc_segments(), 1.0)]
        .map(|(segments, ebn0)| Channel::new(&code, segments, ebn0, 9));
    for index in 60..70 {
        let sent = checked.frame(index);
        let mut u = sent.codeword.clone();
        polar_transform(&mut u);
        for segment in graph.crc_segments() {
            let divide = |rest: u32, &at: &u32| {
                let rest = rest << 1 | u32::from(u[at as usize]);
                if rest >> 6 == 1 { rest ^ 0b110_0001 } else { rest }
            };
            assert_eq!(segment.covered.iter().chain(&segment.check).fold(0, divide), 0);
        }
        let mut opposite: Vec<bool> = u.iter().map(|bit| !bit).collect();
        polar_transform(&mut opposite);
        assert_eq!(checked.bit_errors(&sent, &opposite), 96 - 12);

        let noise = unit_noise(&checked, 84.0 / 128.0, 1.0, index);
        let same = unit_noise(&plain, 96.0 / 128.0, 4.0, index);
        assert!(noise.iter().zip(same).all(|(a, b)| (a - b).abs() < 1e-5));
    }
}
