//! The constructions against published codes and hand-worked cases.

use specsc_code::{Code, CodeSpec, Construction, MAX_LENGTH, polar_transform};

fn spec(construction: Construction, n: usize, k: usize, design_ebn0: f64) -> CodeSpec {
    let design_ebn0 = construction.has_design_point().then_some(design_ebn0);
    let (n, k, construction) = (Some(n), Some(k), Some(construction));
    CodeSpec { n, k, construction, design_ebn0, ..CodeSpec::default() }
}

fn build(construction: Construction, n: usize, k: usize, design_ebn0: f64) -> Code {
    spec(construction, n, k, design_ebn0).load().unwrap().code
}

/// Checks every K against an order that lists the least reliable first.
fn assert_order(construction: Construction, worst_first: &[usize]) {
    let n = worst_first.len();
    for k in 1..=n {
        let code = build(construction, n, k, 0.0);
        assert!(worst_first[n - k..].iter().all(|&index| code.mask()[index]), "K = {k}");
    }
}

#[test]
fn ga_gives_the_information_bits_that_aff3ct_does() {
    // Of the first 2048 indices in AFF3CT 3.0.2's own approximation at 2.5 dB and rate 1/2.
    assert_eq!(build(Construction::Ga, 4096, 2048, 2.5).fingerprint(), "0f4c1aefc282a13f");
}

#[test]
fn five_g_is_the_sequence_of_the_standard() {
    assert_order(Construction::FiveG, &[0, 1, 2, 4, 8, 3, 5, 9, 6, 10, 12, 7, 11, 13, 14, 15]);
    // Of the (256, 128) mask in Sionna's tests.
    assert_eq!(build(Construction::FiveG, 256, 128, 0.0).fingerprint(), "c3e094f4a9f18a6f");
    assert_eq!(build(Construction::FiveG, 1024, 1024, 0.0).k(), 1024);
}

#[test]
fn polarization_weights_follow_the_hand_worked_order() {
    // The bits weigh 1, 1.189, 1.414 and 1.682.
    assert_order(Construction::Pw, &[0, 1, 2, 4, 8, 3, 5, 6, 9, 10, 12, 7, 11, 13, 14, 15]);
}

#[test]
fn bhattacharyya_agrees_with_the_plain_recursion() {
    for (k, design) in [(32, 0.0), (128, 3.0), (200, 1.0)] {
        let mut bounds = vec![(-(k as f64) / 256.0 * 10f64.powf(design / 10.0)).exp()];
        while bounds.len() < 256 {
            bounds = bounds.iter().flat_map(|z| [2.0 * z - z * z, z * z]).collect();
        }
        let mut sorted = bounds.clone();
        sorted.sort_by(f64::total_cmp);
        let expected: Vec<bool> = bounds.iter().map(|&z| z < sorted[k]).collect();
        assert_eq!(build(Construction::Bhattacharyya, 256, k, design).mask(), expected);
    }
}

/// Setting a bit of an information index gives another one. An overflow or a NaN would break that.
fn assert_closed_upwards(code: &Code, case: &str) {
    let (mask, bits) = (code.mask(), code.n().ilog2());
    let closed = |index: usize| (0..bits).all(|bit| mask[index | 1 << bit]);
    assert!((0..code.n()).filter(|&index| mask[index]).all(closed), "{case}");
}

#[test]
fn every_design_point_gives_a_polar_code() {
    for construction in [Construction::Ga, Construction::Bhattacharyya] {
        for design in (-20..=40).step_by(5).chain([-100, 100]) {
            for (n, k) in [(2, 1), (64, 63), (4096, 1), (4096, 2048), (4096, 4000)] {
                let code = build(construction, n, k, design.into());
                assert_eq!(code.k(), k);
                assert_closed_upwards(&code, &format!("{construction} ({n}, {k}) at {design}"));
            }
        }
    }
}

#[test]
fn the_longest_code_is_built_at_the_extremes() {
    for (design, k) in [(-20.0, MAX_LENGTH - 1000), (40.0, 1000)] {
        assert_closed_upwards(&build(Construction::Ga, MAX_LENGTH, k, design), "ga");
    }
}

#[test]
fn defaults_fill_in_what_is_not_given() {
    let loaded = CodeSpec::default().load().unwrap();
    assert_eq!(loaded.code, build(Construction::Ga, 4096, 2048, 3.0));
    assert_eq!(loaded.origin, "ga at 3 dB");
    assert_eq!(CodeSpec { n: Some(64), ..CodeSpec::default() }.load().unwrap().code.k(), 32);
}

#[test]
fn impossible_codes_are_refused() {
    use Construction::{FiveG, Ga};
    for (spec, cause) in [
        (spec(Ga, 864, 100, 3.0), "rate-matched length such as this is decoded at its mother"),
        (spec(Ga, 864, 100, 3.0), "use N = 1024"),
        (spec(Ga, 540, 100, 3.0), "or 512 if bits are repeated"),
        (spec(Ga, 1, 1, 3.0), "from 2 to"),
        (spec(Ga, 2 * MAX_LENGTH, 1, 3.0), "limit of 1048576"),
        (spec(Ga, 8, 9, 3.0), "K = 9 is more than N = 8"),
        (spec(Ga, 8, 0, 3.0), "at least one information bit"),
        (spec(Ga, 8, 4, f64::NAN), "outside the limits"),
        (spec(FiveG, 2048, 4, 3.0), "ends at N = 1024"),
        (CodeSpec { file: Some("x".into()), ..spec(Ga, 8, 4, 3.0) }, "give only one"),
        (CodeSpec { bit_reversed: true, ..spec(Ga, 8, 4, 3.0) }, "no --code"),
    ] {
        let error = spec.load().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_transform_of_one_bit_is_its_row_of_the_generator() {
    for row in 0..16 {
        let mut word: Vec<u8> = (0..16).map(|index| u8::from(index == row)).collect();
        polar_transform(&mut word);
        assert!((0..16).all(|column| word[column] == u8::from(column & row == column)));
    }
}
