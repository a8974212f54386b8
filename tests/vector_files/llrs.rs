use std::io::Cursor;

use specsc_code::Encoding::{self, *};
use specsc_code::Packing::*;
use specsc_code::{Code, LlrForm, LlrReading};
use specsc_files::Input;

use crate::common::{csv_rows, repository};
use crate::{CODEWORDS, MASK, PAYLOADS, assert_says, inputs, joined};

/// The frames of `llr.csv`, doubled to make whole numbers.
fn values() -> Vec<i32> {
    let text = std::fs::read_to_string(repository().join("tests/inputs/llr.csv")).unwrap();
    text.split_terminator([',', '\n']).map(|it| (2.0 * it.parse::<f32>().unwrap()) as i32).collect()
}

fn words(encoding: Encoding) -> Vec<u32> {
    let word = |value: i32| match encoding {
        Twos => value & 31,
        SignMagnitude => value.abs() + if value < 0 { 16 } else { 0 },
        _ => value + 16,
    };
    values().into_iter().map(|value| word(value) as u32).collect()
}

fn saying(change: impl FnOnce(&mut LlrReading)) -> LlrReading {
    let mut reading = LlrReading::default();
    reading.code = Code::from_mask(MASK.chars().map(|it| it == '1').collect()).ok();
    change(&mut reading);
    reading
}

fn read(bytes: impl AsRef<[u8]>, reading: &LlrReading) -> Result<Vec<i32>, String> {
    let input = Input::new("x", Cursor::new(bytes.as_ref().to_vec())).unwrap();
    let (mut reader, mut llrs) =
        (reading.read(input, 32).map_err(|it| it.to_string())?, Vec::new());
    reader.read_frames(&mut llrs, usize::MAX).map_err(|it| it.to_string())?;
    Ok(llrs.into_iter().map(|llr| llr as i32).collect())
}

#[track_caller]
fn assert_reads(text: &str, reading: &LlrReading) {
    assert_eq!(read(text, reading), Ok(values()), "{text}");
    let saved: Vec<u8> =
        text.replace('\n', " \r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read(saved, reading), Ok(values()), "UTF-16: {text}");
}

#[test]
fn the_examples_decode_or_name_their_flag() {
    let scratch = inputs();
    for (file, refusal, flags) in [
        ("llr.csv", "", ""),
        (
            "twos.mem",
            "--llr-encoding twos-complement  reads -4 -9 6",
            "--llr-encoding twos-complement --llr-scale 1/2",
        ),
        ("llr.hex", "", "--llr-scale 2^-1"),
        ("llr.int8", "--llr-format int8", "--llr-format int8 --llr-scale 0.5"),
        ("wrapped.txt", "", ""),
        ("bit-reversed.csv", "", "--llr-bit-reversed"),
        ("stored.npz", "", ""),
        ("packed.npz:llr", "", ""),
        ("stored.mat", "", ""),
        ("packed.mat", "", ""),
    ] {
        if !refusal.is_empty() {
            scratch.refuses(&format!("decode --code mask.txt --llr {file}"), &[refusal]);
        }
        let what = format!("--code mask.txt --llr {file} {flags}");
        assert_eq!(scratch.run(&format!("decode {what}")), PAYLOADS, "{file}");
        let (rows, told) = scratch.expect(0, &format!("run {what} --schedule sc --per-frame -"));
        assert_eq!(
            joined(csv_rows(&rows).iter().map(|row| format!("{}\n", row["codeword"])), ""),
            CODEWORDS
        );
        assert!(!told.contains("warning"), "{told}");
    }
    assert_eq!(scratch.run("decode --code mask.txt --llr header.txt"), PAYLOADS[..17]);
}

#[test]
fn words_are_read_in_every_encoding_and_container() {
    for &encoding in Encoding::ALL {
        let words = words(encoding);
        let each = |form: &dyn Fn(usize, u32) -> String, gap| {
            joined(words.iter().enumerate().map(|(at, &it)| form(at, it)), gap)
        };
        let sized = [
            each(&|_, it| format!("{it:05b}"), "\n"),
            format!("// frames\n@0\n{} /* end */", each(&|_, it| format!("{it:05b}"), " ")),
            each(&|at, it| format!("@{at:x} {it:05b} // {at}"), "\n"),
            format!(
                "; LLRs\nmemory_initialization_radix=2;\nmemory_initialization_vector=\n{};\n",
                each(&|_, it| format!("{it:05b}"), ",\n")
            ),
            format!(
                "-- x\nWIDTH=5;\nDEPTH=96;\nADDRESS_RADIX=HEX;\nDATA_RADIX=UNS;\nCONTENT BEGIN\n{}\nEND;",
                each(&|at, it| format!("{at:X} : {it};"), "\n")
            ),
            format!(
                "initial begin\n{}\nend",
                each(&|at, it| format!("llr[{at}] = 5'h{it:x};"), "\n")
            ),
            format!("constant LLR : rom := (\n{});", each(&|_, it| format!("\"{it:05b}\""), ",\n")),
        ];
        for text in sized {
            assert_says(&read(&text, &saying(|_| ())).unwrap_err(), "--llr-encoding");
            assert_reads(&text, &saying(|it| it.encoding = Some(encoding)));
        }
        let told = saying(|it| (it.encoding, it.bits) = (Some(encoding), Some(5)));
        let hexadecimal = each(&|_, it| format!("{it:02x}"), "\n");
        assert_says(
            &read(&hexadecimal, &saying(|it| it.encoding = Some(encoding))).unwrap_err(),
            "--llr-bits 5",
        );
        for text in [
            hexadecimal,
            each(&|_, it| format!("{it:08X}"), "\n"),
            each(&|_, it| format!("0x{it:x}"), ", "),
            each(&|_, it| it.to_string(), "\n"),
        ] {
            assert_reads(&text, &told);
        }
        let mut raw = told.clone();
        raw.form = Some(LlrForm::Uint8);
        assert_eq!(read(words.iter().map(|&it| it as u8).collect::<Vec<_>>(), &raw), Ok(values()));
    }
}

#[test]
fn words_that_show_their_sign_need_no_flag() {
    let each = |form: &dyn Fn(i32) -> String| joined(values().into_iter().map(form), ",\n");
    for text in [
        each(&|it| format!("{:02x}", it as i8)),
        each(&|it| format!("{:016b}", it as i16)),
        each(&|it| format!("{:02X}", it.abs() + if it < 0 { 128 } else { 0 })),
        format!(
            "localparam signed [4:0] L [0:95] = '{{{}}};",
            each(&|it| format!("{}5'sd{}", if it < 0 { "-" } else { "" }, it.abs()))
        ),
        format!("constant L : t := ({});", each(&|it| format!("to_signed({it}, 5)"))),
        format!(
            "memory_initialization_radix = 10;\nmemory_initialization_vector = {};",
            each(&|it| it.to_string())
        ),
    ] {
        assert_reads(&text, &saying(|_| ()));
    }
}

#[test]
fn packed_words_are_read_from_the_end_that_is_named() {
    for count in [4, 32] {
        for packing in [LsbFirst, MsbFirst] {
            let pack = |words: &[u32]| {
                let mut fields: Vec<String> = words.iter().map(|it| format!("{it:05b}")).collect();
                if packing == LsbFirst {
                    fields.reverse();
                }
                fields.concat()
            };
            let lines: Vec<String> = words(Twos).chunks(count).map(pack).collect();
            let digit =
                |bits: &[u8]| format!("{:x}", bits.iter().fold(0, |sum, bit| 2 * sum + bit - b'0'));
            let in_hex = lines.iter().map(|line| joined(line.as_bytes().chunks(4).map(digit), ""));
            for text in [lines.join("\n"), joined(in_hex, "\n")] {
                let mut reading = saying(|it| it.encoding = Some(Twos));
                assert_says(&read(&text, &reading).unwrap_err(), "--llr-bits");
                reading.bits = Some(5);
                assert_says(&read(&text, &reading).unwrap_err(), "--llr-packing");
                reading.packing = Some(packing);
                assert_reads(&text, &reading);
            }
        }
    }
}

#[test]
fn raw_numbers_are_read_as_the_type_that_is_named() {
    let bytes = |of: fn(i32) -> Vec<u8>| values().into_iter().flat_map(of).collect::<Vec<u8>>();
    for (form, bytes) in [
        (LlrForm::Int16, bytes(|it| (it as i16).to_le_bytes().into())),
        (LlrForm::Int16Be, bytes(|it| (it as i16).to_be_bytes().into())),
        (LlrForm::Int32, bytes(|it| it.to_le_bytes().into())),
        (LlrForm::Int32Be, bytes(|it| it.to_be_bytes().into())),
        (LlrForm::F64, bytes(|it| f64::from(it).to_le_bytes().into())),
    ] {
        assert_says(&read(&bytes, &saying(|_| ())).unwrap_err(), "--llr-format");
        assert_eq!(read(&bytes, &saying(|it| it.form = Some(form))), Ok(values()));
    }
}

#[test]
fn frames_are_found_however_the_rows_break() {
    let values = values();
    let rows = |values: &[i32], width, gap| {
        values.chunks(width).map(|row| joined(row, gap)).collect::<Vec<_>>()
    };
    let frames = |width, gap, end| {
        values.chunks(32).map(|frame| rows(frame, width, gap).join(end)).collect::<Vec<_>>()
    };
    let block = |from: usize| {
        let rows = values.chunks(32).map(|frame| joined(&frame[from..from + 16], "   "));
        format!("  Columns {} through {}\n\n{}\n\n", from + 1, from + 16, joined(rows, "\n"))
    };
    for text in [
        joined(&values, ","),
        rows(&values, 10, " ").join("\n"),
        rows(&values, 16, ",").join("\n"),
        rows(&values, 48, ",").join("\n"),
        frames(12, " ", "\n").join("\n\n"),
        format!("3 32\n{}", rows(&values, 32, " ").join("\n")),
        format!("3\n{}", rows(&values, 32, " ").join("\n")),
        format!("32\n16\n{}", joined(&values, "\n")),
        joined(values.iter().enumerate().map(|(at, it)| format!("{at},{it}")), "\n"),
        joined(values.iter().enumerate().map(|(at, it)| format!("llr[{at}] = {it};")), "\n"),
        joined((0..32).map(|at| joined(values.iter().skip(at).step_by(32), ",")), "\n"),
        joined(
            frames(32, " ", "").iter().enumerate().map(|(at, it)| format!("frame {at}: {it}")),
            "\n",
        ),
        joined(
            frames(8, " ", "\n").iter().enumerate().map(|(at, it)| format!("Frame {at}\n{it}")),
            "\n",
        ),
        format!("[[{}]]", frames(18, ". ", ".\n  ").join(".]\n [")),
        format!("array([[{}]],\n      dtype=float32)", frames(11, ", ", ",\n   ").join("],\n   [")),
        format!(
            "import numpy as np\nsnr = [1, 2]\nllr = np.array([[{}]])",
            frames(32, ", ", "").join("], [")
        ),
        format!("[{}]", joined(values.iter().map(|it| format!("np.float64({it})")), ", ")),
        format!("{{\"n\": 32, \"llr\": [[{}]]}}", frames(32, ",", "").join("],[")),
        format!("llr = [{}];", frames(8, " ", " ...\n").join(";\n")),
        format!(
            "/* LLRs */\nconst float llr[3][32] = {{\n{{{}.0f}}\n}};",
            frames(8, ".0f, ", ".0f,\n").join(".0f},\n{")
        ),
        format!("llr =\n\n{}{}", block(0), block(16)),
    ] {
        assert_reads(&text, &saying(|_| ()));
    }
}

#[test]
fn what_is_not_whole_frames_is_refused() {
    let binary = joined(words(Twos).iter().map(|it| format!("{it:05b}")), "\n");
    let other_code = joined(
        values()
            .iter()
            .rev()
            .skip(3)
            .chain(&[1, 2, 3])
            .collect::<Vec<_>>()
            .chunks(16)
            .map(|row| joined(row, ",")),
        "\n",
    );
    for (text, cause) in [
        (binary[6..].to_string(), "the last frame has 31"),
        (binary[..binary.len() - 2].to_string(), "line 96: has a word of 3 bits"),
        (binary.replacen("00110", "xxxxx", 1), "line 3: `xxxxx`"),
        (format!("@0 {binary}\n@100 {binary}"), "`@100` is not the address"),
        (CODEWORDS.to_string(), "look like bits"),
    ] {
        assert_says(&read(text, &saying(|it| it.encoding = Some(Twos))).unwrap_err(), cause);
    }
    for (text, cause) in [
        (other_code, "--llr-format stream"),
        ("[1.5 -2. ... 3. 4.]".into(), "left out"),
        (format!("llr = [{0}]\nbits = [{0}]", joined(values(), ",")), "keep only the LLRs"),
    ] {
        assert_says(&read(text, &saying(|_| ())).unwrap_err(), cause);
    }
}

#[test]
fn values_that_cannot_be_llrs_get_a_warning() {
    let scratch = inputs();
    let changed = |change: fn(usize, i32) -> i32| {
        joined(values().into_iter().enumerate().map(|(at, it)| change(at, it)), "\n")
    };
    for (text, warning) in [
        (changed(|at, it| if at % 2 == 1 { it >> 8 } else { it }), "every second value is 0"),
        (changed(|_, it| it + 16), "no value is negative"),
        (changed(|_, it| i32::from(it < 0)), "the values are only 0 and 1"),
        (changed(|at, it| if at % 2 == 1 { 0 } else { it }), "every second value is 0"),
    ] {
        scratch.write("x", text);
        for command in ["decode", "run", "trace --frame 1"] {
            let told = scratch.expect(0, &format!("{command} --code mask.txt --llr x")).1;
            assert_eq!(told.matches(&format!("warning: x: {warning}")).count(), 1, "{told}");
        }
    }
}

#[test]
fn clipping_is_reported_and_a_scale_undoes_it() {
    let scratch = inputs();
    let run = |flags: &str| {
        let (json, told) = scratch
            .expect(0, &format!("run --n 64 --schedule spec-nodes --format json --llr {flags}"));
        (serde_json::from_str::<serde_json::Value>(&json).unwrap(), told)
    };
    let (clipped, told) = run("scaled.csv");
    assert_says(&told, "warning: scaled.csv: 5 channel bits in steps of 0.5 clip 9");
    assert_says(&told, "--llr-scale 1/64");
    let text = scratch.read("scaled.csv");
    let sizes: Vec<i32> =
        text.split_terminator([',', '\n']).map(|it| it.parse::<i32>().unwrap().abs()).collect();
    let share = sizes.iter().filter(|&&size| size >= 8).count() as f64 / sizes.len() as f64;
    assert_eq!(clipped["llr_quantization"][0]["clipped"], share);
    let ((scaled, told), (plain, _)) = (run("scaled.csv --llr-scale 1/64"), run("unscaled.csv"));
    let mean = |run: &serde_json::Value| run["results"][0]["cycles"]["mean"].as_f64().unwrap();
    assert!(!told.contains("warning") && (mean(&scaled) - mean(&plain)).abs() < 0.5, "{told}");
    assert_says(&run("unscaled.csv --llr-scale 0.03").1, "--llr-scale 0.96");
}

#[test]
fn bit_reversed_frames_are_recognized() {
    let scratch = inputs();
    scratch.write("bits", joined((0..512u32).map(|it| it.pow(2) / 7 % 2), "\n"));
    let sent = scratch.run("encode --n 256 --k 64 --bits bits");
    let reversed = |word: &str| {
        joined(
            (0..=255u8)
                .map(|at| if word.as_bytes()[at.reverse_bits() as usize] == b'1' { -2 } else { 2 }),
            ",",
        )
    };
    scratch.write("x", joined(sent.lines().map(reversed), "\n"));
    assert_says(&scratch.expect(0, "decode --n 256 --k 64 --llr x").1, "give --llr-bit-reversed");
    assert_says(
        &scratch.expect(0, "decode --n 256 --k 64 --llr x --llr-bit-reversed --expect bits").1,
        "0 frame errors in 8",
    );
}
