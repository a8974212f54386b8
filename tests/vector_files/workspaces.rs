//! Files of several arrays: Octave's, MATLAB's and JSON.

use crate::{CODEWORDS, MASK, PAYLOADS, assert_says, inputs, joined};

const NESTED: [&str; 3] = ["workspace.txt", "workspace-v7.mat", "workspace-v6.mat"];

#[test]
fn octaves_variables_stay_apart() {
    let scratch = inputs();
    for file in ["octave-two-variables.mat", "octave-two-variables.mat:llr", "octave-int8.mat"] {
        assert_eq!(
            scratch.run(&format!("decode --n 64 --llr {file}")),
            scratch.read("octave.bits")
        );
    }
    assert_eq!(
        scratch.run("code --code octave-indices-and-n.mat --n 64"),
        scratch.run("code --n 64")
    );
    let text = scratch.read("octave-int8.mat");
    scratch
        .write("x", text.replace(" 4 64", " 4 65"))
        .refuses("decode --n 64 --llr x", &["line 2", "256 values"]);
    scratch.write("x", format!("{text}{}", text.replace("name: q", "name: r")));
    scratch.refuses("decode --n 64 --llr x", &["x:NAME", "q (4 × 64), r (4 × 64)"]);
    scratch.write("x", b"Octave-1-L\0").refuses("decode --n 64 --llr x", &["-v7"]);
}

#[test]
fn structures_cells_and_sparse_arrays_are_read() {
    let scratch = inputs();
    assert_says(&scratch.expect(0, "decode --n 64 --llr struct.mat").1, "read `sim.llr`");
    for file in NESTED {
        for name in ["", ":sim.rx.llr", ":LLR", ":q", ":runs{2}", ":cube"] {
            assert_eq!(
                scratch.run(&format!("decode --code mask.txt --llr {file}{name}")),
                PAYLOADS,
                "{file}{name}"
            );
        }
        for name in [":frozen", ":sparse_info --n 32"] {
            assert_eq!(
                scratch.run(&format!("code --code {file}{name}")).trim(),
                MASK,
                "{file}{name}"
            );
        }
        assert_eq!(
            scratch.run(&format!("code --code {file}:tail --n 8 --index-base 0")),
            "00000111\n"
        );
        assert_eq!(scratch.run(&format!("encode --code mask.txt --bits {file}")), CODEWORDS);
        scratch
            .refuses(&format!("decode --n 32 --llr {file}:y"), &["y (not read: complex numbers)"]);
    }
}

#[test]
fn frames_run_along_the_last_of_three_axes() {
    let scratch = inputs();
    let text = scratch.read("llr.csv");
    let frames: Vec<Vec<&str>> = text.lines().map(|row| row.split(',').collect()).collect();
    // 2 × 3 × 32, the first axis fastest. Both pages have the three frames.
    let values = joined((0..192).map(|at| frames[at / 2 % 3][at / 6]), "\n");
    scratch.write("x", format!("# name: llr\n# type: matrix\n# ndims: 3\n 2 3 32\n{values}"));
    assert_eq!(scratch.run("decode --code mask.txt --llr x"), PAYLOADS.repeat(2));
}

#[test]
fn version_4_is_read() {
    let scratch = inputs();
    let file = "workspace-v4.mat";
    assert_eq!(scratch.run(&format!("decode --code {file} --llr {file}")), PAYLOADS);
    assert_eq!(scratch.run(&format!("encode --code {file} --bits {file}")), CODEWORDS);
    let header = [1030u32, 4, 1, 0, 2].map(u32::to_be_bytes).concat();
    scratch.write(
        "x",
        [&header[..], b"q\0", &[-3i16, 2, 2, -3].map(i16::to_be_bytes).concat()].concat(),
    );
    assert_eq!(scratch.run("decode --n 4 --k 4 --llr x"), "0111\n");
}

#[test]
fn no_other_array_stands_in_for_llrs_that_are_not_read() {
    let scratch = inputs();
    let complex = "# name: llr\n# type: complex matrix\n# rows: 1\n# columns: 2\n (1,2) (3,4)\n";
    scratch.write("x", scratch.read("octave-int8.mat") + complex);
    scratch.refuses("decode --n 64 --llr x", &["`llr` has complex numbers", "x:NAME"]);
}

#[test]
fn json_is_read_by_its_keys() {
    let scratch = inputs();
    for file in ["code.json", "code.json:mask"] {
        assert_eq!(
            scratch.run(&format!("code --code {file}")),
            "00000001000101110001011101111111\n"
        );
    }
    let llrs = scratch.read("llr.csv");
    let records = || {
        llrs.lines()
            .zip(PAYLOADS.lines())
            .map(|(llr, bits)| format!(r#"{{"bits": "{bits}", "snr": 2, "llr": [{llr}]}}"#))
    };
    let rows = |rows: &str| joined(rows.lines().map(|row| format!("[{row}]")), ",\n");
    let bits = joined(PAYLOADS.lines().map(|row| joined(row.chars(), ",")), "\n");
    for text in [
        joined(records(), "\n"),
        format!("```json\n// three frames\n[{},\n]\n```", joined(records(), ",\n")),
        format!("[{}]", joined(records(), ",\n")),
        format!(
            r#"{{"run": {{"title": "x", "llr": [{}]}}, "bits": [{}], "fer": NaN}}"#,
            rows(&llrs),
            rows(&bits)
        ),
    ] {
        assert_eq!(
            scratch.write("x", &text).run("decode --code mask.txt --llr x"),
            PAYLOADS,
            "{text}"
        );
        assert_eq!(scratch.run("encode --code mask.txt --bits x"), CODEWORDS, "{text}");
    }
    scratch.refuses("code --code code.json:order", &["it has: mask (32), length"]);
    scratch.write("x", "{\"mask\":\n [0, 1}").refuses("code --code x:mask", &["JSON", "line 2"]);
}

/// No data follows the sizes, so a reader that unpacked first would call these files damaged.
#[test]
fn an_archive_is_refused_by_the_size_that_it_states() {
    let scratch = inputs();
    let bytes = |name: &str| std::fs::read(scratch.path(name)).unwrap();
    let mut zip = bytes("packed.npz");
    let entry = zip.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    zip[entry + 24..][..4].copy_from_slice(&(3u32 << 30).to_le_bytes());
    // One stored block of zlib, with the tag of a matrix.
    let packed =
        [&b"\x78\x01\x00\x08\x00\xf7\xff"[..], &[14, 3u32 << 30].map(u32::to_le_bytes).concat()]
            .concat();
    let tag = [15, packed.len() as u32].map(u32::to_le_bytes).concat();
    for file in [zip, [&bytes("packed.mat")[..128], &tag, &packed].concat()] {
        scratch.write("x", file).refuses("decode --n 32 --llr x", &["limit of 1024 MiB"]);
    }
    let sparse = |rows: u64| {
        format!("# name: q\n# type: sparse matrix\n# nnz: 0\n# rows: {rows}\n# columns: 1\n")
    };
    scratch.write("x", sparse(1 << 26)).refuses("code --code x", &["at the limit of N"]);
    scratch.write("x", sparse(1 << 40)).refuses("code --code x", &["too many parts"]);
}

#[test]
fn a_wrong_checksum_is_noticed() {
    let scratch = inputs();
    let mut zip = std::fs::read(scratch.path("stored.npz")).unwrap();
    let array = zip.windows(7).position(|shape| shape == b"(3, 32)").unwrap();
    zip[array + 200] ^= 1;
    scratch.write("x", zip).refuses("decode --n 32 --llr x", &["checksum"]);
}
