use specsc_code::polar_transform;
use specsc_link::NrChannel::{Pbch, Pdcch, Pucch};
use specsc_link::{Batch, CERTAIN, Link, RateMatching};

use crate::{bits, lane, load, nr_spec};

/// Random payloads put through robmaunder/polar-3gpp-matlab, an independent implementation.
const VECTORS: &str = include_str!("nr_vectors.csv");

fn vectors() -> impl Iterator<Item = (Link, [&'static str; 12])> {
    VECTORS.lines().skip(1).map(|line| {
        let row: [&str; 12] = line.split(',').collect::<Vec<_>>().try_into().unwrap();
        let [a, e] = [row[1], row[2]].map(|size| size.parse().unwrap());
        let mut spec = nr_spec(row[0].parse().unwrap(), a, e);
        spec.rnti = row[3].parse().ok();
        (load(&spec).unwrap(), row)
    })
}

#[test]
fn codes_and_sent_bits_are_those_of_the_vectors() {
    for (link, [_, a, e, _, segments, _, _, mode, info, parity, payload, sent]) in vectors() {
        let case = format!("A = {a}, E = {e}");
        assert_eq!(link.segments().to_string(), segments, "{case}");
        assert_eq!(link.rate_matching().unwrap().name(), mode, "{case}");
        assert_eq!(link.code().mask(), bits(info), "{case}");
        assert_eq!(link.encode(&bits(payload)), bits(sent), "{case}");
        if !parity.is_empty() {
            let forced: Vec<usize> = link.forced(0).iter().map(|it| it.position as usize).collect();
            assert!(parity.match_indices('1').map(|(at, _)| at).eq(forced), "{case}");
        }
    }
}

#[test]
fn recovery_counts_each_sent_bit_once_and_marks_the_others() {
    for (link, [.., sent]) in vectors() {
        let llrs: Vec<f32> = bits(sent).iter().map(|&bit| if bit { -1.0 } else { 1.0 }).collect();
        let (n, each) = (link.code().n(), link.sent_bits() / link.segments());
        let mut mother = Vec::new();
        link.recover(&llrs, link.segments() - 1, &mut mother);
        let heard: f32 = mother.iter().filter(|&&llr| llr != CERTAIN).map(|llr| llr.abs()).sum();
        assert_eq!(heard, each as f32);
        let is_shortened = link.rate_matching() == Some(RateMatching::Shortening);
        let unsent = if is_shortened { CERTAIN } else { 0.0 };
        assert_eq!(mother.iter().filter(|&&llr| llr == unsent).count(), n.saturating_sub(each));
    }
}

#[test]
fn opposite_infinities_cancel() {
    let link = load(&nr_spec(Pbch, 32, 864)).unwrap();
    let mut llrs = vec![f32::INFINITY; 512];
    llrs.resize(864, f32::NEG_INFINITY);
    let mut mother = Vec::new();
    link.recover(&llrs, 0, &mut mother);
    assert_eq!(mother.iter().filter(|&&llr| llr == 0.0).count(), 864 - 512);
    assert!(mother.iter().all(|&llr| llr == 0.0 || llr == CERTAIN));
}

#[test]
fn random_frames_are_what_encoding_and_recovery_give() {
    let mut batch = Batch::default();
    for (link, _) in vectors() {
        link.random_frames(40.0, 7).fill(3, &mut batch);
        let n = link.code().n();
        for frame in [0, 17, 63] {
            let words: Vec<_> =
                (0..link.segments()).map(|it| lane(batch.codewords(it), frame)).collect();
            let sent = link.encode(&link.payload(&words).expect("what is sent passes"));
            let llrs: Vec<f32> = sent.iter().map(|&bit| if bit { -1.0 } else { 1.0 }).collect();
            for segment in 0..link.segments() {
                let mut expected = Vec::new();
                link.recover(&llrs, segment, &mut expected);
                let kind = |&llr: &f32| (llr.partial_cmp(&0.0), llr == CERTAIN);
                let made = &batch.llrs(segment)[frame * n..][..n];
                assert!(made.iter().map(kind).eq(expected.iter().map(kind)));
            }
        }
    }
}

#[test]
fn one_wrong_information_bit_fails_the_check_in_all_its_forms() {
    let mut batch = Batch::default();
    for (link, _) in vectors() {
        link.random_frames(0.0, 1).fill(0, &mut batch);
        let (sent, check) = (batch.codewords(0), link.check(0));
        assert_eq!(check.passing(sent), u64::MAX);
        for at in (0..sent.len()).filter(|&at| link.code().mask()[at]).take(60) {
            let mut words = sent.to_vec();
            polar_transform(&mut words);
            words[at] ^= 1 << 5;
            let passes_as_message = |frame| {
                let ones = check.of_message.iter().zip(lane(&words, frame)).filter(|it| it.1);
                ones.fold(0, |sum, (entry, _)| sum ^ entry) == check.expected
            };
            assert!(passes_as_message(4) && !passes_as_message(5));
            polar_transform(&mut words);
            assert_eq!(check.passing(&words), !(1 << 5));
            assert!(!check.passes(&lane(&words, 5)));
            assert_eq!(link.errors(0, sent, &words).failed(), 1 << 5);
        }
    }
}

#[test]
fn another_rnti_fails() {
    let [ours, theirs] = [0x1234, 0x1235].map(|rnti| {
        let mut spec = nr_spec(Pdcch, 40, 216);
        spec.rnti = Some(rnti);
        load(&spec).unwrap()
    });
    let mut batch = Batch::default();
    ours.random_frames(0.0, 1).fill(0, &mut batch);
    assert_eq!(theirs.check(0).passing(batch.codewords(0)), 0);
}

#[test]
fn illegal_pairs_are_refused_by_their_rule() {
    for (channel, a, e, rule) in [
        (Pucch, 11, 100, "only from 12 bits up"),
        (Pucch, 1707, 4000, "at most 1706"),
        (Pucch, 12, 20, "at least 21 bits"),
        (Pucch, 20, 30, "at least 31 bits"),
        (Pucch, 1013, 1035, "at least 1036 bits"),
        (Pucch, 359, 8193, "at most 8192"),
        (Pucch, 360, 16386, "at most 8192"),
        (Pdcch, 0, 108, "1 to 140"),
        (Pdcch, 141, 432, "1 to 140"),
        (Pdcch, 8, 35, "at least 36 bits"),
        (Pdcch, 100, 108, "at least 124 bits"),
        (Pbch, 24, 864, "always carries 32"),
        (Pbch, 32, 512, "always sends 864"),
    ] {
        let error = load(&nr_spec(channel, a, e)).unwrap_err().to_string();
        assert!(error.contains(rule) && error.contains("TS 38.212"), "{error}");
    }
    for (a, e) in [(12, 21), (20, 31), (1013, 1036), (359, 8192), (1706, 16385)] {
        assert_eq!(load(&nr_spec(Pucch, a, e)).unwrap().encode(&vec![true; a]).len(), e);
    }
}

#[test]
fn a_survey_has_the_code_of_every_legal_pair_once() {
    let (payloads, lengths) =
        ([11, 12, 19, 20, 100, 360, 361], [20, 33, 108, 300, 1087, 1088, 2000]);
    let survey = Pucch.survey(&payloads, &lengths).unwrap();
    let identity = |link: Link| (link.code().clone(), link.crc(), link.segments());
    let found: Vec<_> = survey.distinct.iter().map(|it| identity(load(it).unwrap())).collect();
    let pairs = payloads.iter().flat_map(|&a| lengths.map(|e| load(&nr_spec(Pucch, a, e))));
    let legal: Vec<_> = pairs.flatten().map(identity).collect();
    assert_eq!(survey.legal_pairs, legal.len() as u64);
    assert!(legal.iter().all(|code| found.iter().filter(|it| *it == code).count() == 1));
    assert!(Pucch.survey(&[100], &[50]).unwrap_err().cause.contains("at least 111"));
}
