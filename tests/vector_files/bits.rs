use crate::common::{csv_rows, has_python_modules};
use crate::{CODEWORDS, MASK, PAYLOADS, assert_says, inputs, joined, llrs_of};

#[test]
fn payloads_are_encoded_however_they_are_stored() {
    let scratch = inputs();
    let rows = |gap| PAYLOADS.lines().map(move |row| joined(row.chars(), gap));
    let words = || PAYLOADS.lines().map(|row| u16::from_str_radix(row, 2).unwrap());
    for text in [
        joined(rows(","), "\r\n"),
        joined(rows("\n"), "\n"),
        PAYLOADS.replace('\n', ""),
        format!("\u{feff}payload\n// sent\n{PAYLOADS}"),
        format!(
            ",{}\n{}",
            joined(0..16, ","),
            joined(rows(",").zip(0..).map(|(row, at)| format!("{at},{row}")), "\n")
        ),
        format!("u = np.array([[{}]])", joined(rows("., "), "],\n [")),
        joined(words().map(|it| format!("{it:#06x}")), "\n"),
        format!(
            "memory_initialization_radix=16;\nmemory_initialization_vector={};",
            joined(words().map(|it| format!("{it:04x}")), ",")
        ),
        PAYLOADS.replace('\n', "").replace('0', "\0").replace('1', "\x01"),
    ] {
        assert_eq!(
            scratch.write("x", &text).run("encode --code mask.txt --bits x"),
            CODEWORDS,
            "{text}"
        );
    }
    for file in ["payload.txt", "stored.npz", "packed.mat"] {
        assert_eq!(scratch.run(&format!("encode --code mask.txt --bits {file}")), CODEWORDS);
    }
    for (text, cause) in [
        ("", "has no bits"),
        ("0101010101010102", "line 1"),
        (&PAYLOADS[1..], "has 15 bits"),
        (CODEWORDS, "has 32 bits"),
    ] {
        scratch.write("x", text).expect(2, "encode --code mask.txt --bits x --out out.mem");
        assert_says(&scratch.expect(2, "encode --code mask.txt --bits x").1, cause);
        assert!(!scratch.path("out.mem").exists());
    }
}

#[test]
fn a_systematic_word_holds_its_payload_and_every_link_gives_it_back() {
    let scratch = inputs();
    let sent = scratch.run("encode --code mask.txt --systematic --bits payload.txt");
    let shown = |word: &str| {
        word.chars().zip(MASK.chars()).filter(|it| it.1 == '1').map(|it| it.0).collect::<String>()
            + "\n"
    };
    assert_eq!(sent.lines().map(shown).collect::<String>(), PAYLOADS);
    // More than one block of frames, on more than one thread.
    scratch.write("many", PAYLOADS.repeat(50));
    for code in ["--code mask.txt --systematic", "--n 64 --k 16", "--nr pdcch --a 16 --e 108"] {
        scratch.write("x", llrs_of(&scratch.run(&format!("encode {code} --bits many"))));
        assert_eq!(scratch.run(&format!("decode {code} --llr x --threads 2")), PAYLOADS.repeat(50));
    }
}

#[test]
fn decode_is_in_float_unless_a_model_is_named() {
    let scratch = inputs();
    let decode = "decode --code mask.txt --llr llr.csv --llr-scale 0.001";
    assert_eq!(scratch.run(decode), PAYLOADS);
    assert_eq!(
        scratch.run(&format!("{decode} --model semi-parallel-16")),
        PAYLOADS.replace('1', "0")
    );
}

#[test]
fn errors_are_counted_against_payloads_or_sent_bits() {
    let scratch = inputs();
    scratch.write("wrong", PAYLOADS.replace("00111000", "11111000")).write("sent", CODEWORDS);
    let what = "--code mask.txt --llr llr.csv --expect";
    let counted = |file| scratch.run(&format!("decode {what} {file} --out out.txt"));
    assert_eq!(counted("payload.txt"), "0 frame errors in 3 frames, 0 bit errors in 48 bits\n");
    assert_eq!(counted("sent"), "0 frame errors in 3 frames, 0 bit errors in 96 bits\n");
    assert_says(
        &counted("wrong"),
        "1 frame errors in 3 frames, 2 bit errors in 48 bits; the first is in frame 1",
    );
    for result in scratch.json(&format!("run {what} wrong --per-frame rows.csv"))["results"]
        .as_array()
        .unwrap()
    {
        assert!(result["frame_errors"] == 1 && result["bit_errors"] == 2, "{result}");
    }
    assert!(
        csv_rows(&scratch.read("rows.csv"))
            .iter()
            .all(|row| (row["frame_error"] == "1") == (row["frame"] == "1"))
    );
    scratch.write("few", &PAYLOADS[17..]).write("many", PAYLOADS.repeat(2));
    for command in ["decode", "run"] {
        scratch.refuses(&format!("{command} {what} few"), &["few: has 2 frames"]);
        scratch.refuses(&format!("{command} {what} many"), &["many: has more frames than the 3"]);
    }
}

#[test]
fn written_bits_read_back_here_and_in_pandas() {
    let scratch = inputs();
    for file in ["out.npy", "out.csv", "out.mem"] {
        scratch.run(&format!("decode --code mask.txt --llr llr.csv --out {file}"));
        assert_eq!(scratch.run(&format!("encode --code mask.txt --bits {file}")), CODEWORDS);
    }
    assert_eq!(scratch.read("out.mem"), PAYLOADS);
    scratch
        .write("x", llrs_of("01010101"))
        .run("run --n 8 --llr x --per-frame rows.csv --prefix-codewords");
    assert_eq!(csv_rows(&scratch.read("rows.csv"))[0]["codeword"], "0b01010101");
    if !has_python_modules("reading bits in NumPy and pandas", "numpy, pandas") {
        return;
    }
    let script = "import numpy, pandas\n\
        for rows in numpy.load('out.npy'), pandas.read_csv('out.csv', header=None).values:\n\
        \x20   for row in rows: print(*row, sep='')\n\
        print(pandas.read_csv('rows.csv').codeword[0])";
    let output = std::process::Command::new("python3")
        .args(["-c", script])
        .current_dir(scratch.path(""))
        .output();
    assert_eq!(
        String::from_utf8(output.unwrap().stdout).unwrap(),
        PAYLOADS.repeat(2) + "0b01010101\n"
    );
}
