//! Code files in every form, read through the library.

use specsc_code::CodeFormat::{self, *};
use specsc_code::{Code, CodeSpec, Construction, Container, Export, LoadedCode};
use tempfile::NamedTempFile;

/// The 5G (16, 8) code, and the sequence that it comes from, least reliable first.
const MASK: &str = "0000001100111111";
const SEQUENCE: [usize; 16] = [0, 1, 2, 4, 8, 3, 5, 9, 6, 10, 12, 7, 11, 13, 14, 15];

fn sized(n: Option<usize>, k: Option<usize>) -> CodeSpec {
    CodeSpec { n, k, ..CodeSpec::default() }
}

fn named(format: CodeFormat, spec: CodeSpec) -> CodeSpec {
    CodeSpec { format: Some(format), ..spec }
}

fn plain() -> CodeSpec {
    CodeSpec::default()
}

fn with_n(n: usize) -> CodeSpec {
    sized(Some(n), None)
}

fn with_k(k: usize) -> CodeSpec {
    sized(None, Some(k))
}

fn read(contents: impl AsRef<[u8]>, spec: CodeSpec) -> Result<LoadedCode, String> {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, contents).unwrap();
    CodeSpec { file: Some(file.path().into()), ..spec }.load().map_err(|error| error.to_string())
}

fn digits(code: &Code) -> String {
    code.mask().iter().map(|&bit| if bit { '1' } else { '0' }).collect()
}

fn joined<T: ToString>(items: impl IntoIterator<Item = T>, gap: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(gap)
}

#[track_caller]
fn assert_reads(text: &str, spec: CodeSpec, mask: &str) {
    let loaded = read(text, spec).unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert_eq!(digits(&loaded.code), mask, "{text}");
    assert_eq!(loaded.warnings, [""; 0], "{text}");
}

#[track_caller]
fn assert_refused(text: &str, spec: CodeSpec, cause: &str) {
    let error = read(text, spec).map(|loaded| loaded.notes).expect_err(text);
    assert!(error.contains(cause), "{text}\n{error}");
}

#[track_caller]
fn assert_warns(text: &str, spec: CodeSpec, warning: &str) -> Code {
    let loaded = read(text, spec).unwrap();
    assert!(loaded.warnings.concat().contains(warning), "{:?}", loaded.warnings);
    loaded.code
}

#[test]
fn masks_are_read_in_either_polarity_however_they_are_written() {
    let frozen = MASK.chars().map(|digit| if digit == '0' { '1' } else { '0' }).collect();
    for mask in [MASK.to_string(), frozen] {
        let apart = |gap| joined(mask.chars(), gap);
        let spelled =
            |no, yes, gap| joined(mask.chars().map(|d| if d == '0' { no } else { yes }), gap);
        for text in [
            mask.clone(),
            format!("{}\r\n{} {}\r\n", &mask[..8], &mask[8..12], &mask[12..]),
            apart(" "),
            apart("\n"),
            apart(";"),
            format!("\"{}\",,\n,,\n", apart("\",\"")),
            format!("# N = 16\nMy code (16, 8)\n{} % from 5G\n", apart(",")),
            format!("16\n{}", apart(" ")),
            format!("{}\n{}\n", joined(0..16, ","), apart(",")),
            format!("mask = [{} ...\n {}]';\n", &apart(" ")[..16], &apart(" ")[16..]),
            format!("import numpy as np\nA = np.array([{}], dtype=np.uint8)\n", apart(", ")),
            format!("{{\n \"n\": 16,\n \"mask\": [{}],\n \"k\": 8\n}}", apart(",")),
            format!("const int bits[16] = {{ {} }}; // 5G", apart(", ")),
            format!("[{}]", spelled("False", "True", ", ")),
            format!("```text\n{}\n```", spelled("０", "１", " ")),
            spelled("FALSE", "TRUE", "\n"),
            spelled("0.000000e+00", "1.000000e+00", "\n"),
            spelled("0,0", "1,0", "\n"),
            spelled("0.000", "1.000", " "),
            format!(",0\n{}", joined(mask.chars().zip(0..).map(|(d, i)| format!("{i},{d}")), "\n")),
        ] {
            assert_reads(&text, plain(), MASK);
        }
    }
}

#[test]
fn indices_and_orders_are_read_from_either_end_and_either_base() {
    for base in [0, 1] {
        let order = SEQUENCE.map(|index| index + base);
        for gap in [" ", ",", "\n", ";", ".0\t"] {
            for set in order.chunks(8) {
                assert_reads(&joined(set, gap), with_n(16), MASK);
            }
            assert_reads(&joined(order, gap), with_k(8), MASK);
            assert_reads(&joined(order.iter().rev(), gap), with_k(8), MASK);
            assert_reads(&joined(order, gap), sized(Some(8), Some(4)), "00010111");
        }
        let mut ranks = [0; 16];
        SEQUENCE.iter().zip(base..).for_each(|(&index, rank)| ranks[index] = rank);
        assert_reads(&joined(ranks, " "), with_k(8), MASK);
    }
    assert_reads("8\n6 7 10 11 12 13 14 15", with_n(16), MASK);
}

#[test]
fn two_columns_are_read_whichever_numbers_the_rows() {
    let rows = || SEQUENCE.into_iter().enumerate();
    for gap in [";", ",", "\t"] {
        let ranked = || rows().map(|(rank, index)| format!("{rank}{gap}{index}\r\n"));
        assert_reads(&ranked().collect::<String>(), with_k(8), MASK);
        assert_reads(&format!("rank{gap}index\n{}", joined(ranked().rev(), "")), with_k(8), MASK);
        let swapped: String = rows().map(|(rank, index)| format!("{index}{gap}{rank}\n")).collect();
        assert_reads(&swapped, with_k(8), MASK);
    }
}

#[test]
fn reliabilities_are_read_in_either_sense() {
    // The erasure probabilities of N = 8 on a channel that erases half.
    let erasures = [0.996, 0.879, 0.809, 0.316, 0.684, 0.191, 0.121, 0.004f64];
    for text in [
        joined(erasures, "\n"),
        joined(erasures, "\n").replace('.', ","),
        joined(erasures, ";").replace('.', ","),
        joined(erasures.map(|z| 1.0 - z), ","),
        joined(erasures.iter().zip(0..).map(|(z, index)| format!("{z},{index}")), "\n"),
        joined(erasures.map(f64::ln), " ").replace('-', "−"),
    ] {
        assert_reads(&text, with_k(4), "00010111");
    }
    assert_warns("0.1 0.5 0.5 0.9", with_k(2), "does not decide --k 2");
}

#[test]
fn a_pc_file_is_read_with_or_without_its_n() {
    for header in ["8\nawgn\n0.5\n", "awgn\n0.5\n", "8;;\nAWGN;;\n0,5;;\n", "A code\n8\nbec\n*\n"] {
        let text = format!("{header}7 6 5 3 4 2 1 0");
        assert_reads(&text, with_k(4), "00010111");
        assert_reads(&text, named(Pc, with_k(5)), "00011111");
    }
    assert_refused("16\nawgn\n*\n7 6 5 3 4 2 1 0", with_k(4), "line 1: says N = 16, but 8");
    let backwards = "8\nawgn\n*\n0 1 2 4 3 5 6 7";
    assert_refused(backwards, with_k(4), "--code-format worst-first");
    assert_reads(backwards, named(WorstFirst, with_k(4)), "00010111");
}

#[test]
fn two_sorted_sets_are_right_for_one_k_only() {
    for text in [
        "16\nawgn\n0.5\n6 7 10 11 12 13 14 15 0 1 2 3 4 5 8 9",
        "16\nawgn\n0.5\n6 7 10 11 12 13 14 15 9 8 5 4 3 2 1 0",
        "6 7 10 11 12 13 14 15 0 1 2 3 4 5 8 9",
        "0 1 2 3 4 5 8 9 6 7 10 11 12 13 14 15",
    ] {
        assert_reads(text, with_k(8), MASK);
        assert_reads(text, plain(), MASK);
        for k in (1..16).filter(|&k| k != 8) {
            assert_warns(text, with_k(k), "right only for N = 16 and K = 8");
        }
    }
    assert_warns("8\nawgn\n0.5\n3 5 6 7 0 1 2 4", with_k(3), "K = 4");
    assert_warns(&joined(0..16, " "), with_k(8), "merely sorted");
}

#[test]
fn a_close_call_is_refused_with_the_flags_that_choose() {
    assert_refused("0110", plain(), "--code-format info-mask");
    assert_refused("0110", plain(), "--code-format frozen-mask");
    assert_refused("1 2 3", with_n(4), "--code-format frozen-indices --index-base 1");
    assert_reads("1 2 3", sized(Some(4), Some(3)), "0111");
    assert_reads("1 2 3", sized(Some(4), Some(1)), "0001");
}

#[test]
fn a_heavily_shortened_code_is_not_read_inverted() {
    let mask = format!("0{}{}", "1".repeat(287), "0".repeat(224));
    assert_refused(&mask, plain(), "choose one");
    assert_eq!(digits(&assert_warns(&mask, with_k(287), "shortened")), mask);
}

#[test]
fn no_constructed_code_is_doubted() {
    for &construction in Construction::ALL {
        for (n, k) in [32, 64, 128].into_iter().flat_map(|n| (1..=n).map(move |k| (n, k))) {
            let spec = CodeSpec { construction: Some(construction), ..sized(Some(n), Some(k)) };
            let mask = digits(&spec.load().unwrap().code);
            assert_reads(&mask, plain(), &mask);
        }
    }
}

#[test]
fn a_named_mask_is_read_exactly_as_given() {
    for profile in 1..256 {
        let mask = format!("{profile:08b}");
        for text in [mask.clone(), joined(mask.chars(), "\n"), joined(mask.chars(), ",")] {
            assert_eq!(digits(&read(text, named(InfoMask, plain())).unwrap().code), mask);
        }
    }
    assert_eq!(digits(&read("0 1\n1 0", named(InfoMask, plain())).unwrap().code), "0110");
}

#[test]
fn a_doubtful_code_gets_a_warning_that_names_the_flag() {
    assert_warns("about 3\n5\n6\n7", with_n(8), "line 1 has a number");
    let reversed = "0001011100010111";
    assert_warns(reversed, plain(), "give --bit-reversed");
    assert_reads(reversed, CodeSpec { bit_reversed: true, ..plain() }, MASK);
    assert_warns(MASK, CodeSpec { bit_reversed: true, ..plain() }, "leave out --bit-reversed");
    assert_warns(MASK, named(FrozenMask, plain()), "would fit with --code-format info-mask");
    let wrong_base = CodeSpec { index_base: Some(1), ..named(InfoIndices, with_n(16)) };
    assert_warns(&joined(&SEQUENCE[8..], " "), wrong_base, "info-indices --index-base 0");
}

#[test]
fn damage_and_contradictions_are_refused() {
    let order = joined(SEQUENCE, "\n");
    for (text, spec, cause) in [
        ("", plain(), "holds no numbers"),
        ("0001011", plain(), "holds 7 values"),
        ("0001\n0211", named(InfoMask, plain()), "line 2: value 6, `2`"),
        ("0\n0\n0\n1\n0\n2\n1\n1", plain(), "line 6: value 6, `2`, is in a mask"),
        ("0001021100111111", plain(), "value 6, `2`"),
        ("0 0 0 l 0 1 1 1", plain(), "line 1: `l` is not a number"),
        ("0.1\nnan\n0.3\n0.4", with_k(2), "line 2: `nan` is not a number"),
        ("[0 0 0 ... 1 1 1]", plain(), "left out"),
        ("a = [3, 5, 6, 7]\nb = [0, 1, 2, 4]", with_n(8), "keep one list"),
        ("a = [3, 5, 6", with_n(8), "never closed"),
        ("3,ok\n5,ok\n6\n7", with_n(8), "line 1: `ok` is not a number"),
        ("0 1 2 4 3 5 6 inf", with_k(4), "`inf`, is not an index"),
        ("0.5 0.1 0.7 0.2 0.6 0.9 0.8 0.95", with_k(4), "is no form of a polar code"),
        ("0000", named(InfoMask, plain()), "no information bit"),
        (MASK, with_n(32), "has N = 16, but --n says 32"),
        ("00000111", with_k(5), "has K = 3, but --k says 5"),
        ("3 5 6 7", plain(), "give --n"),
        ("3 5 6 9", with_n(8), "`9`, is not an index from 0 to 7"),
        ("511 767 1.022 1.023", with_n(1024), "thousands separator"),
        ("\"511\",\"767\",\"1,023\"", with_n(1024), "thousands separator"),
        (&order, plain(), "needs --k"),
        (&order, with_n(16), "needs --k"),
        (&order, with_k(17), "less than --k 17"),
        (&order, sized(Some(32), Some(16)), "has N = 16, but --n says 32"),
        (&order.replace("12", "11"), with_k(8), "line 13: value 13, `11`, is an index that was"),
        ("PK\x03\x04", plain(), "zip archive"),
        (&"01".repeat(1 << 20), plain(), "from 2 to 1048576"),
        (&"01".repeat(1 << 21), plain(), "the limit of N = 1048576"),
    ] {
        assert_refused(text, spec, cause);
    }
}

/// Without `--code-format` a tiny code may be refused as ambiguous, but never misread.
#[test]
fn every_export_reads_back_the_same() {
    let tiny = [2, 4, 8].into_iter().flat_map(|n| (1..=n).map(move |k| (n, k)));
    for (n, k) in tiny.chain([(16, 1), (16, 4), (16, 15), (64, 5), (256, 128), (256, 231)]) {
        let construction = Some(Construction::ALL[k % 4]);
        let built = CodeSpec { construction, ..sized(Some(n), Some(k)) }.load().unwrap();
        let as_set = read(digits(&built.code), plain()).unwrap();
        for (source, export) in
            [&built, &as_set].into_iter().flat_map(|s| exports().map(move |e| (s, e)))
        {
            let Ok(bytes) = export.write(source) else { continue };
            let least = match export.format {
                InfoMask | FrozenMask => plain(),
                InfoIndices | FrozenIndices => with_n(n),
                _ => with_k(k),
            };
            let both = sized(Some(n), Some(k));
            for spec in [named(export.format, least.clone()), both, least.clone()] {
                let case = format!("({n}, {k}) {export:?} {spec:?}");
                if (k, export.format, &spec) == (2, InfoIndices, &with_n(2)) {
                    // `0 1` is also the mask of (2, 1), and is taken as that.
                    continue;
                }
                match read(&bytes, spec.clone()) {
                    Ok(loaded) => {
                        assert_eq!(loaded.code, built.code, "{case}");
                        assert!(loaded.warnings.is_empty(), "{case} {:?}", loaded.warnings);
                    }
                    Err(error) => {
                        // 1, 2, …, N − 1 are the information bits from 0, or the frozen from 1;
                        // and with 0 they are also an order.
                        let may_be_ambiguous = spec == with_n(n) && (k == 1 || k >= n - 1);
                        assert!(may_be_ambiguous && error.contains("choose one"), "{case} {error}");
                    }
                }
            }
        }
    }
}

fn exports() -> impl Iterator<Item = Export> {
    CodeFormat::ALL.iter().flat_map(|&format| {
        Container::ALL.iter().flat_map(move |&container| {
            [false, true].map(|from_one| Export { format, container, from_one })
        })
    })
}

#[test]
fn another_library_reads_an_exported_array() {
    let export = Export { format: WorstFirst, container: Container::Npy, from_one: false };
    let five_g = CodeSpec { construction: Some(Construction::FiveG), ..with_n(16) };
    let bytes = export.write(&five_g.load().unwrap()).unwrap();
    let read = npyz::NpyFile::new(&bytes[..]).unwrap().into_vec::<i32>().unwrap();
    assert_eq!(read, SEQUENCE.map(|index| index as i32));
}
