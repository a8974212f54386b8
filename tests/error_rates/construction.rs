//! `--construction density`.

use crate::common::Scratch;
use crate::{ber, number, widths};

#[test]
fn a_short_code_has_the_bits_that_every_construction_agrees_on() {
    let mask = Scratch::new().run("code --n 16 --k 5 --construction density:float-unlimited");
    let digits: String = mask
        .lines()
        .filter(|line| !line.starts_with('#'))
        .flat_map(str::split_whitespace)
        .collect();
    // RM(1, 4): the rows of weight 8 and 16.
    assert_eq!(digits, "0000000100010111");
}

#[test]
fn it_beats_ga_on_a_2_bit_channel_by_simulation() {
    let errors = |construction: &str| {
        let code = format!("--n 1024 --construction {construction} --ebn0 3");
        number(
            &ber(&format!("{code} {} --schedule sc --frames 1e4", widths(2, 4, 0)))["frame_errors"],
        )
    };
    let (density, ga) = (errors("density"), errors("ga"));
    assert!(ga - density > 4.0 * (ga + density).sqrt(), "{density} against {ga}");
}

#[test]
fn the_same_widths_give_the_same_code_in_every_command_and_in_a_study() {
    let (scratch, llr) = (Scratch::new(), "llr: {channel_bits: 3, internal_bits: 3}");
    scratch.write("narrow.yaml", format!("{llr}\nmain: {{pes: 16}}"));
    let code = |flags: &str| scratch.json(&format!("{flags} --n 256 --frames 64"))["code"].take();
    let narrow = code("ber --construction density --model narrow.yaml");
    assert_eq!(narrow["origin"], "density for 3/3/0 bits at 3 dB");
    assert_eq!(
        code(&format!("run --schedule sc --construction density {}", widths(3, 3, 0))),
        narrow
    );
    assert_eq!(code("ber --construction density:narrow.yaml"), narrow);
    assert_ne!(code("ber --construction density")["fingerprint"], narrow["fingerprint"]);

    let payload = "1 0 0 1 ".repeat(32);
    scratch.write("payload.txt", &payload);
    let sent = scratch.run("encode --n 256 --construction density:narrow.yaml --bits payload.txt");
    let llrs = sent.chars().filter_map(|digit| Some(["3 ", "-3 "][digit.to_digit(2)? as usize]));
    scratch.write("llrs.txt", llrs.collect::<String>());
    let decoded =
        scratch.run("decode --n 256 --construction density --model narrow.yaml --llr llrs.txt");
    let bits = |text: &str| text.chars().filter(char::is_ascii_digit).collect::<String>();
    assert_eq!(bits(&decoded), bits(&payload));

    for (construction, set) in [("density", llr), ("density:narrow.yaml", "")] {
        let study = format!(
            "codes: {{n: 256, construction: '{construction}'}}\nframes: 64\nmodels: line\n\
             schedules: sc\nset: {{{set}}}"
        );
        let out = format!("out-{}", set.len());
        scratch.write("study.yaml", study).run(&format!("sweep study.yaml --out {out}"));
        let results = scratch.read(&format!("{out}/results.csv"));
        assert!(results.contains(narrow["fingerprint"].as_str().unwrap()), "{construction}");
    }
}
