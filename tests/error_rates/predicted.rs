//! `ber --method density`, against closed forms, simulation and published figures.

use crate::common::{Scratch, csv_rows};
use crate::{assert_within, ber, number, predicted, widths};

const FLOAT: &str = "--set llr=float";
/// The chances that a standard normal value exceeds 6 and 7.5.
const TAILS: [(f64, f64); 2] = [(6.0, 9.865_876e-10), (7.5, 3.190_892e-14)];

#[test]
fn uncoded_and_repeated_bits_follow_the_normal_tail_to_1e_minus_14() {
    for (deviations, tail) in TAILS {
        let ebn0 = format!("--ebn0 {}", 10.0 * (deviations * deviations / 2.0).log10());
        for format in [FLOAT.into(), widths(24, 32, 16)] {
            assert_within(
                1.02,
                predicted(&format!("--n 16 --k 16 {ebn0} {format}")),
                16.0 * tail,
                "R1",
            );
            for schedule in ["sc", "fast-ssc"] {
                let repeated = format!("--n 256 --k 1 {ebn0} {format} --schedule {schedule}");
                assert_within(1.02, predicted(&repeated), tail, &repeated);
            }
        }
    }
}

#[test]
fn binary_and_fading_channels_have_their_closed_forms() {
    // One erasure of 8 is filled in, and each further one halves the chance of the right word.
    let (erased, choices) = (0.01f64, [1.0, 8.0, 28.0, 56.0, 70.0, 56.0, 28.0, 8.0, 1.0]);
    let fails = |count: i32| {
        let chance = choices[count as usize] * erased.powi(count) * (1.0 - erased).powi(8 - count);
        chance * (1.0 - 0.5f64.powi(count - 1))
    };
    let spc = predicted("--n 8 --k 7 --channel bec --probability 0.01");
    assert_within(1.000_001, spc, (2..=8).map(fails).sum(), "SPC with erasures");
    // Three or four flips of four, and half of the ties.
    let flipped = 1e-4f64;
    let kept = 1.0 - flipped;
    let majority = 3.0 * (flipped * kept).powi(2) + 4.0 * flipped.powi(3) * kept + flipped.powi(4);
    assert_within(
        1.000_001,
        predicted("--n 4 --k 1 --channel bsc --probability 1e-4"),
        majority,
        "REP",
    );
    let one_bit = (1.0 - (10.0f64 / 11.0).sqrt()) / 2.0;
    let faded = predicted(&format!("--n 2 --k 2 --channel rayleigh --ebn0 10 {FLOAT}"));
    assert_within(1.01, faded, 1.0 - (1.0 - one_bit).powi(2), "fading");
}

#[test]
fn predictions_are_near_simulations_of_300_errors() {
    let codes = [
        "--n 32 --construction 5g",
        "--n 128 --k 96",
        "--n 256 --k 64 --construction pw",
        "--n 1024 --construction 5g",
        "--n 128 --channel rayleigh --crc crc6",
        "--n 256 --channel bsc --systematic",
        "--nr pdcch --a 40 --e 216",
        "--nr pucch --a 100 --e 180",
        "--nr pbch",
    ];
    let narrow = "--set 'bits_by_size={16: 4, 4: 3, 1: 1}' --set channel_scale=0.7";
    let formats = [FLOAT.into(), widths(3, 4, 0), widths(4, 4, 1), narrow.into()];
    let mut schedules = ["sc", "fast-ssc", "modern-ssc", "ssc", "spec-sc"].into_iter().cycle();
    for (code, format) in codes.iter().flat_map(|code| formats.iter().map(move |it| (code, it))) {
        let design = format!("{code} {format} --schedule {}", schedules.next().unwrap());
        let ebn0 =
            &ber(&format!("{design} --method density --target-fer 0.03"))["required_ebn0_db"];
        let simulated = ber(&format!("{design} --ebn0 {ebn0} --min-errors 300"));
        assert_within(1.4, 0.03, number(&simulated["fer"]["value"]), &design);
    }
}

/// From aff3ct/error_rate_references: Polar_N1024_K512_SC_5G_intra_p32.txt, and
/// Polar_N4096_K2048_SC_GA_seq_p32.txt.
#[test]
fn predictions_agree_with_aff3ct() {
    for (code, theirs) in [
        ("--n 1024 --construction 5g --ebn0 2", 1.02e-1),
        ("--n 1024 --construction 5g --ebn0 2.8", 3.99e-3),
        ("--design-ebn0 2.5 --ebn0 2.5", 5.64e-4),
        ("--design-ebn0 3 --ebn0 3", 6.86e-6),
    ] {
        assert_within(1.2, predicted(&format!("{code} {FLOAT}")), theirs, code);
    }
}

#[test]
fn a_prediction_is_marked_and_counts_nothing() {
    let (scratch, command) = (Scratch::new(), "ber --n 256 --method density --ebn0 3,12");
    let text = scratch.run(command);
    assert!(text.contains("predicted by density evolution") && text.contains("< 1e-15"), "{text}");
    let row = &csv_rows(&scratch.run(&format!("{command} --format csv")))[0];
    let cells = ["predicted", "frames", "frame_errors", "ber"].map(|column| row[column].as_str());
    assert_eq!(cells, ["true", "0", "", ""]);
    assert!(ber("--n 64 --frames 64").get("predicted").is_none());
}

#[test]
fn what_it_does_not_cover_is_refused_by_name() {
    for (flags, name) in [
        ("--list 4", "`list`"),
        ("--modulation 16qam", "16qam"),
        ("--modulation qpsk --channel rayleigh", "qpsk over rayleigh"),
        ("--schedule sc --set bits_by_size.4=1", "`bits_by_size` with 1 bit"),
    ] {
        Scratch::new().refuses(&format!("ber --n 64 --method density {flags}"), &[name]);
    }
    Scratch::new()
        .refuses("ber --nr pbch --channel bsc --method density", &["repetition over bsc"]);
}

#[test]
fn widths_that_lose_much_are_warned_of() {
    let said = |arguments: &str| Scratch::new().expect(0, &format!("{arguments} --frames 64")).1;
    assert!(said("ber --n 64 --crc crc6 --esn0=-30").contains("LLRs round to 0"));
    let clipped = said(&format!("run --n 256 --schedule sc --ebn0 4 {}", widths(3, 8, 1)));
    assert!(clipped.contains("against float") && clipped.contains("channel_bits"), "{clipped}");
    assert!(said(&format!("ber --n 256 --ebn0 4 {}", widths(4, 4, 1))).contains("internal_bits"));
    assert_eq!(
        said("ber --n 256 --ebn0 1:1:4") + &said("ber --n 64 --esn0=-30 --set llr=float"),
        ""
    );
}

#[test]
fn direct_noise_has_the_error_rate_of_gaussian_noise() {
    for format in [String::new(), widths(3, 4, 0), widths(6, 8, 2) + " --set channel_scale=0.7"] {
        let run = |noise: &str| ber(&format!("--n 128 {format} --frames 1e5 --noise {noise}"));
        let (direct, gaussian) = (run("direct"), run("gaussian"));
        let [ours, theirs] = [&direct, &gaussian].map(|result| number(&result["frame_errors"]));
        assert!(ours != theirs && (ours - theirs).abs() < 4.0 * (ours + theirs).sqrt());
        assert!(direct["noise"] == "direct" && gaussian.get("noise").is_none());
    }
    let scratch = Scratch::new();
    scratch.run("run --n 128 --schedule spec-sc --noise direct --frames 64 --check");
    for (flags, cause) in
        [(FLOAT, "float"), ("--crc crc6", "bare code"), ("--list 2", "one lossless")]
    {
        scratch.refuses(&format!("ber --n 64 --noise direct {flags}"), &["--noise direct", cause]);
    }
}
