//! Frames as a 5G receiver has them, and why frames fail.

use crate::common::{Scratch, csv_rows};
use crate::{assert_says, inputs, joined, llrs_of};

const SCRAMBLED: &str = "--nr pdcch --a 40 --e 216 --rnti 0xffff --llr scrambled.llr";
const MIB: &str = "010110100011010011101101";

/// Payloads that look random.
pub fn payloads(frames: usize, width: usize) -> String {
    let bit = |at: usize| (at as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15).count_ones() % 2;
    joined(
        (0..frames).map(|frame| joined((0..width).map(|at| bit(frame * width + at)), "") + "\n"),
        "",
    )
}

/// Writes the file `x`, of the frames that `encode` makes with `flags`.
pub fn send(scratch: &Scratch, flags: &str, payloads: &str) -> String {
    let sent = scratch.write("bits", payloads).run(&format!("encode {flags} --bits bits"));
    scratch.write("x", llrs_of(&sent));
    sent
}

fn xor(one: &str, other: &str) -> String {
    one.chars().zip(other.chars()).map(|(a, b)| if a == b { '0' } else { '1' }).collect()
}

/// The frames must fail, and pass with the flags that the warning ends in.
#[track_caller]
fn assert_advice_works(scratch: &Scratch, flags: &str, advice: &str, payloads: &str) {
    let (rows, told) = scratch.expect(0, &format!("decode {flags}"));
    let frames = payloads.lines().count();
    assert_eq!(rows, "fail\n".repeat(frames));
    assert_says(&told, &format!("{frames} of {frames} frames fail the CRC. The CRC holds"));
    assert!(
        told.split(". A wrong sign")
            .next()
            .unwrap()
            .trim_end()
            .replace(" and give", "")
            .ends_with(&format!(": give {advice}")),
        "{told}"
    );
    let (rows, told) = scratch.expect(0, &format!("decode {flags} {advice}"));
    assert_eq!(rows, payloads);
    assert!(!told.contains("warning"), "{told}");
}

#[test]
fn the_cause_of_failing_frames_is_named() {
    let scratch = inputs();
    for (flags, advice, name) in [
        (SCRAMBLED, "--cell 77", "scrambled"),
        ("--nr pdcch --a 41 --e 108 --llr rnti.llr", "--rnti 0x4601", "rnti"),
        ("--nr pucch --a 24 --e 72 --llr sign.llr", "--negate-llr", "sign"),
    ] {
        assert_advice_works(&scratch, flags, advice, &scratch.read(&format!("{name}.bits")));
    }
    for (code, width, known, unknown) in [
        ("--nr pdcch --a 39 --e 432", 39, "--rnti 0x4601", "--cell 500 --scrambling-rnti 0x4601"),
        ("--nr pdcch --a 39 --e 108", 39, "", "--cell 1007 --rnti 0xfffe"),
        ("--nr pbch --e 1386", 32, "", "--cell 671"),
        ("--nr pbch", 32, "", "--cell 321 --ssb-index 5"),
        ("--n 128 --crc crc11", 53, "", "--systematic"),
    ] {
        let payloads = payloads(3, width);
        send(&scratch, &format!("{code} {known} {unknown}"), &payloads);
        assert_advice_works(&scratch, &format!("{code} {known} --llr x"), unknown, &payloads);
    }
}

#[test]
fn a_wrong_flag_is_named_too() {
    let scratch = Scratch::new();
    for (sent, width, taken, advice) in [
        ("--nr pdcch --a 44 --e 216", 44, "--nr pdcch --a 41 --e 216", "give --a 44"),
        ("--nr pdcch --a 44 --e 216", 44, "--nr pdcch --a 44 --e 216 --cell 3", "leave out --cell"),
        ("--nr pbch", 32, "--nr pbch --negate-llr", "leave out --negate-llr"),
        ("--n 128 --crc crc24a", 40, "--n 128 --crc crc24c", "give --crc crc24a"),
        (
            "--nr pucch --a 40 --e 216 --cell 9 --scrambling-rnti 77",
            40,
            "--nr pucch --a 40 --e 216",
            "their scrambling is not undone",
        ),
    ] {
        send(&scratch, sent, &payloads(4, width));
        assert_says(&scratch.expect(0, &format!("decode {taken} --llr x")).1, advice);
    }
}

#[test]
fn noise_is_given_no_cause() {
    let scratch = Scratch::new();
    for frames in [1, 2, 5, 40] {
        let level = |at: u64| {
            ((at + 1000 * frames).pow(2).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 59) as f64 - 15.5
        };
        scratch.write("x", joined((0..108 * frames).map(level), "\n"));
        for code in ["pdcch --a 40", "pucch --a 24"] {
            let told = scratch.expect(0, &format!("decode --nr {code} --e 108 --llr x")).1;
            assert_says(&told, "frames fail the CRC. They are too noisy");
        }
    }
}

#[test]
fn every_command_that_reads_frames_counts_the_failures() {
    let scratch = inputs();
    let run = format!("run {SCRAMBLED} --schedule syndrome");
    let told = scratch.expect(0, &run).1;
    assert_says(&told, "3 of 3 frames fail the CRC under SC. The CRC holds once their scrambling");
    let result =
        &scratch.json(&format!("{run} --cell 77 --expect scrambled.bits --check"))["results"][0];
    assert!(result["frame_errors"] == 0 && result["crc_failures"] == 0, "{result}");
    assert_eq!(result["cycles"]["mean"].as_f64().unwrap().round(), 8.0);
    for command in ["trace", "rtl --out verilog"] {
        assert_says(&scratch.expect(0, &format!("{command} {SCRAMBLED}")).1, "give --cell 77");
    }
    scratch.refuses("run --nr pbch --cell 1", &["--cell", "no effect on random"]);
}

#[test]
fn an_empty_slot_is_no_payload() {
    let scratch = inputs();
    let flags = "--nr pucch --a 16 --e 64 --llr empty-slot.llr";
    assert_eq!(scratch.run(&format!("decode {flags}")), scratch.read("empty-slot.bits"));
    let faint = scratch.read("llr.csv") + &joined([0.1, -0.2].repeat(16), ",");
    scratch.write("faint", faint);
    for (command, when) in [
        (format!("decode {flags}"), "0 in 1 of 3 frames, first in frame 1"),
        (format!("run {flags}"), "0 in 1 of 3 frames, first in frame 1"),
        (
            "run --code mask.txt --llr faint".into(),
            "0 in steps of 0.5 in 1 of 4 frames, first in frame 3",
        ),
    ] {
        assert_says(&scratch.expect(0, &command).1, when);
    }
}

/// The sequences are those of py3gpp's `nrPRBS` and `nrPBCHPRBS`.
#[test]
fn sent_bits_are_scrambled_as_the_standard_says() {
    let scratch = Scratch::new();
    for (code, scrambling, sequence) in [
        (
            "pdcch --a 32 --e 108",
            "--cell 77",
            "0011111010001100001111101010100010000011001100100100001000000110",
        ),
        (
            "pdcch --a 32 --e 108",
            "--cell 500 --scrambling-rnti 0x4601",
            "1010001101100111110111110001101011111110101010110001000100011111",
        ),
        (
            "pdcch --a 32 --e 108",
            "--cell 65535 --scrambling-rnti 0xc601",
            "0100111000110011010100001101100100101110101111001011001110110100",
        ),
        (
            "pucch --a 32 --e 108",
            "--cell 500 --scrambling-rnti 0x4601",
            "0110011000010010000101101111000000011101011001010111010010011000",
        ),
        (
            "pbch --e 1782",
            "--cell 77",
            "0011111010001100001111101010100010000011001100100100001000000110",
        ),
        (
            "pbch --cell 321",
            "--ssb-index 5",
            "0110011010110100000111111001111010111111010101011001111111001111",
        ),
        (
            "pbch --cell 321 --ssb-count 64",
            "--ssb-index 13",
            "0110011010110100000111111001111010111111010101011001111111001111",
        ),
    ] {
        let [plain, scrambled] = ["", scrambling]
            .map(|flags| send(&scratch, &format!("--nr {code} {flags}"), &payloads(1, 32)));
        assert_eq!(xor(&plain, &scrambled)[..64], *sequence, "{code} {scrambling}");
    }
    // The sequence runs on through the second segment.
    let flags = "--nr pucch --a 361 --e 1089 --cell 9 --scrambling-rnti 77";
    send(&scratch, flags, &payloads(2, 361));
    assert_eq!(scratch.run(&format!("decode {flags} --llr x")), payloads(2, 361));
    scratch.refuses("decode --nr pucch --a 32 --e 108 --cell 1 --llr x", &["--scrambling-rnti"]);
    scratch.refuses("decode --nr pbch --cell 1008 --llr x", &["0 to 1007"]);
}

/// The sent bits are the first of py3gpp's `nrBCH`, in each of the four phases.
#[test]
fn the_broadcast_channel_gives_its_mib_and_frame_number() {
    let scratch = inputs();
    let (rows, told) = scratch.expect(0, "decode --nr pbch --llr mib.llr --cell 101");
    assert!(rows.starts_with("0000010100011010011101100101"), "{rows}");
    assert_says(&told, "frame 0: MIB 000001010001101001110110, SFN 37");
    for (low_bits, half, blocks, cell, start) in [
        (
            0,
            0,
            4,
            0,
            "000001011111001110111000101111101100011010011010111110100000110001111011110101110100011101000001",
        ),
        (
            2,
            1,
            8,
            321,
            "100011000101001000010110010100011100111010111010101111000110001001010100101110010010011001100001",
        ),
        (
            13,
            0,
            64,
            1007,
            "000111010010010011001111001110101110000110111110111011011101010000110011101000000011111111001010",
        ),
        (
            6,
            1,
            64,
            17,
            "001001000000010101100110000111010100110110100000010011101001000000001111101110001111001101110111",
        ),
    ] {
        let (flags, payload) = (
            format!("--nr pbch --cell {cell} --ssb-count {blocks}"),
            format!("{MIB}{low_bits:04b}{half}000\n"),
        );
        assert_eq!(send(&scratch, &flags, &payload)[..96], *start);
        let (rows, told) = scratch.expect(0, &format!("decode {flags} --llr x"));
        assert_eq!(rows, payload);
        assert_says(&told, &format!("SFN {}, half frame {half}", 0b101101 * 16 + low_bits));
        let result = &scratch.json(&format!("run {flags} --llr x --expect bits --schedule sc"))["results"]
            [0];
        assert_eq!(result["frame_errors"], 0);
    }
    assert_eq!(
        scratch.run("encode --nr pbch --e 1782 --bits sidelink.bits"),
        scratch.read("sidelink.sent")
    );
}

#[test]
fn several_sizes_are_tried_on_each_frame() {
    let scratch = Scratch::new();
    let [short, long] = [39, 44].map(|size| payloads(1, size));
    let sent = [&long, &short]
        .map(|bits| send(&scratch, &format!("--nr pdcch --a {} --e 216", bits.len() - 1), bits));
    scratch.write("x", llrs_of(&(sent.concat() + &payloads(1, 216))));
    let decode = "decode --nr pdcch --a 39,44 --e 216 --llr x";
    let (rows, told) = scratch.expect(0, decode);
    assert_eq!(rows, format!("{long}{short}fail\n"));
    assert_says(&told, "1 of 3 frames pass with A = 39");
    assert_says(&told, "1 of 3 frames fail the CRC\n");
    let table = scratch.run(&format!("{decode} --format csv"));
    assert_eq!(table.lines().nth(1).unwrap(), joined(short.trim().chars(), ",") + &",-1".repeat(5));
    assert_says(&scratch.expect(0, &format!("{decode} --rnti 5")).1, "give --rnti 0x0000");
    scratch.refuses("run --nr pdcch --a 39,44 --e 216", &["only in `decode`"]);
}

#[test]
fn recovered_frames_and_frames_in_columns_are_read() {
    let scratch = inputs();
    let decode = "decode --nr pdcch --a 40 --e 108 --llr";
    scratch.refuses(
        &format!("{decode} recovered.llr"),
        &["E = 108", "mother length, 128", "--llr-recovered"],
    );
    assert_eq!(
        scratch.run(&format!("{decode} recovered.llr --llr-recovered")),
        scratch.read("recovered.bits")
    );
    let rows = scratch.run("run --nr pdcch --a 40 --e 108 --llr recovered.llr --llr-recovered --expect recovered.bits --per-frame -");
    assert!(csv_rows(&rows).iter().all(|row| row["frame_error"] == "0"));

    let columns = scratch.read("columns.csv");
    let labelled = joined(columns.lines().enumerate().map(|(at, row)| format!("{at},{row}")), "\n");
    for text in [
        columns.clone(),
        format!("0,1,2\n{columns}"),
        format!(",0,1,2\n{labelled}"),
        format!("a,b,c\n{columns}"),
    ] {
        for flag in ["", "--llr-format columns"] {
            assert_eq!(
                scratch.write("x", &text).run(&format!("{decode} x {flag}")),
                scratch.read("columns.bits")
            );
        }
    }
    scratch.refuses(&format!("{decode} columns.csv --cell 1"), &["--llr-format columns"]);
    scratch.refuses(&format!("{decode} llr.csv --llr-format columns"), &["has 3 rows"]);
}

#[test]
fn the_payload_may_lie_in_another_order() {
    let scratch = inputs();
    let (code, right) = ("--code rank-order.txt --k 8", scratch.read("rank.bits"));
    let (rows, told) = scratch.expect(0, &format!("decode {code} --llr rank.llr"));
    assert!(rows != right && told.contains("--payload-order listed"), "{told}");
    let backwards =
        joined(right.lines().map(|row| row.chars().rev().collect::<String>() + "\n"), "");
    scratch.write("set", "7 11 13 8 12 14 15 16");
    for (flags, payloads) in [
        (format!("{code} --payload-order listed"), &right),
        (format!("{code} --payload-order worst-first"), &right),
        (format!("{code} --payload-order best-first"), &backwards),
        ("--n 16 --construction 5g --payload-order worst-first".into(), &right),
        ("--code set --n 16 --index-base 1 --payload-order listed".into(), &right),
    ] {
        assert_eq!(scratch.run(&format!("decode {flags} --llr rank.llr")), *payloads);
        send(&scratch, &flags, payloads);
        assert_eq!(scratch.read("x").replace(',', " "), scratch.read("rank.llr").trim_end());
    }
    scratch.refuses(
        "decode --code mask.txt --llr llr.csv --payload-order best-first",
        &["ranks the positions"],
    );
}

#[test]
fn sent_bits_may_be_bit_reversed() {
    let scratch = inputs();
    let code = "--n 16 --k 8 --construction 5g";
    let sent =
        send(&scratch, &format!("{code} --sent-bit-reversed"), &scratch.read("reversed.bits"));
    assert_eq!(sent, scratch.read("reversed.sent"));
    let (rows, told) = scratch
        .expect(0, &format!("decode {code} --llr x --llr-bit-reversed --expect reversed.sent"));
    assert_eq!(rows, scratch.read("reversed.bits"));
    assert_says(&told, "0 frame errors in 2");
}

#[test]
fn a_blank_file_has_no_frame_whatever_the_flags() {
    let scratch = inputs();
    for flags in
        ["", "--llr-format npy", "--llr-format hex", "--llr-packing lsb-first", "--llr-bits 5"]
    {
        for blank in ["", "\u{feff} \r\n"] {
            scratch
                .write("x", blank)
                .refuses(&format!("decode --n 32 --llr x {flags}"), &["x: has no frame"]);
        }
    }
}
