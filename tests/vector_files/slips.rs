//! Slips of a first day, each of which must be named.

use crate::captures::{payloads, send};
use crate::common::Scratch;
use crate::{assert_says, joined};

#[test]
fn a_wrong_sign_and_a_wrong_rnti_are_both_named() {
    let (scratch, code) = (Scratch::new(), "--nr pdcch --a 40 --e 216");
    send(&scratch, &format!("{code} --rnti 5"), &payloads(4, 40));
    let decode = |flags: &str| scratch.expect(0, &format!("decode {code} --llr x {flags}"));
    for (flags, one, other) in [
        ("--negate-llr", ": give --rnti 0x0004", ": leave out --negate-llr and give --rnti 0x0005"),
        ("--negate-llr --rnti 5", ": leave out --negate-llr", ": give --rnti 0x0004"),
        ("--rnti 4", ": give --negate-llr", ": give --rnti 0x0005"),
    ] {
        let told = decode(flags).1;
        assert_says(&told, one);
        assert_says(&told, other);
    }
    assert_eq!(decode("--negate-llr --rnti 4").0, payloads(4, 40));
    // The word of all ones is not in a shortened code.
    let shortened = "--nr pdcch --a 41 --e 108";
    send(&scratch, &format!("{shortened} --rnti 5"), &payloads(4, 41));
    let told = scratch.expect(0, &format!("decode {shortened} --llr x")).1;
    assert!(told.trim_end().ends_with(": give --rnti 0x0005"), "{told}");
}

#[test]
fn a_condition_within_a_list_is_refused() {
    let scratch = Scratch::new();
    for text in [
        "int frozen[] = {\n#ifdef A\n1,1,1,1,1,1,1,0,\n#else\n1,1,1,0,1,0,0,0,\n#endif\n};",
        "int frozen[16] = {\n#if(A)\n1,1,1,1,1,1,1,0,\n#endif\n1,1,1,0,1,0,0,0};",
        "localparam bit F [8] = '{\n`ifdef A\n1,1,1,0,\n`else\n1,0,0,0\n`endif\n};",
    ] {
        scratch.write("x", text).refuses("code --code x", &["`ifdef`", "keep one branch"]);
    }
    scratch.write("x", "#ifndef P_H\nint frozen[8] = {1,1,1,0,1,0,0,0};\n#endif\n");
    assert_eq!(scratch.run("code --code x"), "00010111\n");
}

#[test]
fn a_size_that_is_unknown_or_unfilled_is_told() {
    let scratch = Scratch::new();
    scratch.write("x", "#include \"p.h\"\nconst int frozen[POLAR_N] = {1,1,1,0,1,0,0,0};");
    let (mask, told) = scratch.expect(0, "code --code x");
    assert_eq!(mask, "00010111\n");
    assert_says(&told, "warning: x: the array's size is not defined");
    scratch.write("x", "const int info_idx[8] = {7,11,13,14,15};");
    let (mask, told) = scratch.expect(0, "code --code x --n 16");
    assert_eq!(mask, "0000000100010111\n");
    assert_says(&told, "warning: x: the array declares 8 values, but only 5");
}

#[test]
fn frames_that_all_round_to_zero_are_told() {
    let scratch = Scratch::new();
    scratch.write("x", joined([0.01, -0.02].repeat(64), "\n"));
    let decode = "decode --nr pucch --a 16 --e 64 --llr x --model semi-parallel-64";
    assert_says(&scratch.expect(0, decode).1, "0 in steps of 0.5 in 2 of 2 frames");
}

#[test]
fn no_output_replaces_another_or_standard_input() {
    let scratch = Scratch::new();
    send(&scratch, "--n 64", &payloads(2, 32));
    scratch.write("folder/file", "");
    for other in ["same.csv", "folder/../same.csv"] {
        for (command, flag) in [("decode", "--decision-llrs"), ("run", "--per-frame")] {
            let both = format!("{command} --n 64 --llr x --out same.csv {flag} {other}");
            scratch.refuses(&both, &["both --out and", flag]);
        }
    }
    if cfg!(unix) {
        let before = scratch.read("x");
        let input = std::fs::File::open(scratch.path("x")).unwrap();
        let output = scratch.command("decode --n 64 --llr - --out x").stdin(input).output();
        assert_says(&String::from_utf8_lossy(&output.unwrap().stderr), "is an input");
        assert_eq!(scratch.read("x"), before);
    }
}

#[test]
fn letters_that_look_like_bits_are_no_heading() {
    let scratch = Scratch::new();
    let encode = "encode --n 16 --k 8 --bits x";
    for row in ["1O11OO1l", "OOOOOOO1", "l O l l O O l l"] {
        scratch.write("x", format!("{row}\n10110011\n")).refuses(encode, &["line 1"]);
    }
    assert_eq!(scratch.write("x", "payloads\n10110011\n").run(encode).lines().count(), 1);
}

#[test]
fn a_square_file_is_tried_the_other_way() {
    let scratch = Scratch::new();
    for (code, width, sent_bits) in [("--n 64", 32, 64), ("--nr pucch --a 24 --e 100", 24, 100)] {
        send(&scratch, code, &payloads(sent_bits, width));
        let text = scratch.read("x");
        let rows: Vec<Vec<&str>> = text.lines().map(|row| row.split(',').collect()).collect();
        let column = |at: usize| joined(rows.iter().map(|row| row[at]), ",");
        scratch.write("y", joined((0..sent_bits).map(column), "\n"));
        let decode = |flags: &str| scratch.expect(0, &format!("decode {code} --llr {flags}"));
        assert_says(&decode("y").1, "give --llr-format columns");
        assert_says(&decode("x --llr-format columns").1, "leave out --llr-format columns");
        let (decoded, told) = decode("y --llr-format columns");
        assert_eq!(decoded, payloads(sent_bits, width));
        assert!(!told.contains("square"), "{told}");
    }
}

#[test]
fn expected_bits_show_a_wrong_sign() {
    let scratch = Scratch::new();
    let sent = send(&scratch, "--n 64", &payloads(4, 32));
    scratch.write("sent", sent);
    for expected in ["bits", "sent"] {
        let decode = format!("decode --n 64 --llr x --expect {expected}");
        assert!(!scratch.expect(0, &decode).1.contains("--negate-llr"));
        let told = scratch.expect(0, &format!("{decode} --negate-llr")).1;
        assert_says(&told, "leave out --negate-llr");
    }
}

#[test]
fn gzip_and_a_null_record_are_named() {
    let scratch = Scratch::new();
    let decode = "decode --n 4 --llr x";
    scratch.write("x", b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x03\0\0\0\0\0\0\0\0\0");
    scratch.refuses(decode, &["gzip -dc"]);
    let records = [r#"{"llr": [1, -2, 3, 4]}"#, r#"{"llr": null}"#, r#"{"llr": [1, 2, -3, 4]}"#];
    for text in [format!("[{}]", records.join(",")), records.join("\n")] {
        scratch.write("x", text).refuses(decode, &["record 1", "`llr` is null"]);
    }
}
