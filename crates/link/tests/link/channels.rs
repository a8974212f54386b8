use std::f64::consts::SQRT_2;

use specsc_decoder::Channel;
use specsc_link::ChannelKind::{Awgn, Bec, Bsc, Rayleigh};
use specsc_link::Modulation::{Bpsk, Qam16, Qam64, Qpsk};
use specsc_link::{Batch, CERTAIN, ChannelKind, Link, Modulation, Quality};

use crate::{lane, link};

fn uncoded(channel: ChannelKind, modulation: Modulation) -> Link {
    link(1024, 1024, |spec| (spec.channel, spec.modulation) = (Some(channel), Some(modulation)))
}

/// LLRs, with the sign turned so that a positive one is right.
fn margins(link: &Link, quality: Quality, value: f64) -> Vec<f64> {
    let frames = link.random_frames(link.ebn0_db(quality, value).unwrap(), 1);
    let (mut batch, mut margins) = (Batch::default(), Vec::new());
    for block in 0..3 {
        frames.fill(block, &mut batch);
        let sent = (0..64).flat_map(|frame| lane(batch.codewords(0), frame));
        margins.extend(
            batch.llrs(0).iter().zip(sent).map(|(&it, bit)| f64::from(if bit { -it } else { it })),
        );
    }
    margins
}

#[track_caller]
fn assert_share(margins: &[f64], is_counted: fn(f64) -> bool, expected: f64) {
    let count = margins.len() as f64;
    let share = margins.iter().filter(|&&it| is_counted(it)).count() as f64 / count;
    // Bits of one symbol are not independent, hence more than three standard errors.
    assert!((share - expected).abs() <= 5.0 * (expected / count).sqrt(), "{share} for {expected}");
}

#[test]
fn a_plain_link_gives_the_decoders_own_frames() {
    for modulation in [Bpsk, Qpsk] {
        let link = link(128, 50, |spec| spec.modulation = Some(modulation));
        let (channel, mut batch) = (Channel::new(link.code(), &[], 1.5, 9), Batch::default());
        link.random_frames(1.5, 9).fill(2, &mut batch);
        for (index, llrs) in batch.llrs(0).chunks(128).enumerate() {
            let frame = channel.frame(128 + index as u64);
            assert_eq!((frame.codeword, &frame.llrs[..]), (lane(batch.codewords(0), index), llrs));
        }
    }
}

/// The exact bit error rates of Gray maps, as weighted tails beyond odd multiples of half a step.
#[test]
fn hard_decisions_follow_the_closed_forms() {
    let cases: [(Modulation, f64, f64, &[f64]); 4] = [
        (Bpsk, 2.0, 2.0, &[1.0]),
        (Qpsk, 5.0, 1.0, &[1.0]),
        (Qam16, 8.0, 1.0 / 5.0, &[0.75, 0.5, -0.25]),
        (Qam64, 13.0, 1.0 / 21.0, &[7.0, 6.0, -1.0, 0.0, 1.0, 0.0, -1.0].map(|it| it / 12.0)),
    ];
    for (modulation, esn0_db, scale, weights) in cases {
        for channel in [Awgn, Rayleigh] {
            let tail = |(index, weight): (usize, &f64)| {
                let square =
                    (2.0 * index as f64 + 1.0).powi(2) * scale * 10f64.powf(esn0_db / 10.0);
                let faded = 1.0 - (square / (2.0 + square)).sqrt();
                weight / 2.0
                    * if channel == Awgn { libm::erfc(square.sqrt() / SQRT_2) } else { faded }
            };
            let margins = margins(&uncoded(channel, modulation), Quality::Esn0, esn0_db);
            assert_share(&margins, |it| it < 0.0, weights.iter().enumerate().map(tail).sum());
        }
    }
}

/// A true LLR says how often it is wrong. Max-log ones nearly do, at an Es/N0 that suits them.
#[test]
fn llrs_have_the_right_scale() {
    for (channel, modulation, esn0_db) in [
        (Rayleigh, Bpsk, 0.0),
        (Rayleigh, Qpsk, 3.0),
        (Awgn, Qam16, 11.0),
        (Awgn, Qam64, 17.0),
        (Rayleigh, Qam16, 14.0),
    ] {
        let margins = margins(&uncoded(channel, modulation), Quality::Esn0, esn0_db);
        let promised: f64 = margins.iter().map(|it| 1.0 / (1.0 + it.abs().exp())).sum();
        let wrong = margins.iter().filter(|&&it| it < 0.0).count() as f64;
        assert!((wrong / promised - 1.0).abs() < 0.06, "{modulation}: {wrong} for {promised}");
    }
}

#[test]
fn binary_channels_have_the_probability_that_was_asked_for() {
    let flipped = margins(&uncoded(Bsc, Bpsk), Quality::Probability, 0.1);
    assert_share(&flipped, |it| it < 0.0, 0.1);
    assert!(flipped.iter().all(|it| (it.abs() - 9f64.ln()).abs() < 1e-6));
    for probability in [0.0, 0.3, 0.8] {
        let erased = margins(&uncoded(Bec, Bpsk), Quality::Probability, probability);
        assert_share(&erased, |it| it == 0.0, probability);
        assert!(erased.iter().all(|&it| it == 0.0 || it == f64::from(CERTAIN)));
    }
}

#[test]
fn a_measure_comes_back_as_it_was_given() {
    for channel in [Bsc, Bec] {
        let link = link(256, 100, |spec| spec.channel = Some(channel));
        for probability in [0.0, 1e-6, 0.001, 0.1234, 0.49] {
            let ebn0_db = link.ebn0_db(Quality::Probability, probability).unwrap();
            assert_eq!(link.probability(ebn0_db), Some(probability));
        }
        assert!(link.ebn0_db(Quality::Probability, 1.0).is_err());
    }
    // Two payload bits a symbol are 3.0103 dB.
    let link = link(256, 128, |spec| spec.modulation = Some(Qam16));
    assert_eq!(link.ebn0_db(Quality::Esn0, 5.0), Ok(1.9897));
    assert_eq!(link.esn0_db(1.9897), 5.0);
    assert!(link.ebn0_db(Quality::Probability, 0.1).is_err());
}
