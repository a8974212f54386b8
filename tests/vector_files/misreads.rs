//! Constants, tables and rows that look like other ones.

use crate::common::Scratch;
use crate::{CODEWORDS, PAYLOADS, assert_says, inputs, joined};

const TABLE: &str = "00000001000101110001011101111111\n";

#[test]
fn words_are_read_with_their_addresses_and_signs() {
    let scratch = inputs();
    for file in ["address.mem", "signed.mif"] {
        assert_eq!(
            scratch.run(&format!("code --code {file}")),
            scratch.run("code --n 64"),
            "{file}"
        );
    }
}

#[test]
fn a_constant_that_may_be_no_code_is_named() {
    let scratch = inputs();
    scratch.refuses("code --code no-mask.vhd --n 16", &["constant `lsb_step`", "6 values"]);
    for text in [
        "constant RESET : std_logic_vector(15 downto 0) := x\"0001\";",
        "constant RESET : word := (0 => '1', others => '0');",
        "localparam [15:0] RESET = 16'hff00;",
    ] {
        let told = scratch.write("x", text).expect(0, "code --code x --n 16").1;
        assert_says(&told, "warning: x: nothing says that the constant `reset` is a code");
    }
}

#[test]
fn a_constant_has_the_size_that_it_declares() {
    let scratch = inputs();
    let one_word =
        scratch.write("x", "localparam logic [31:0] mask = 32'hfc808000;").run("code --code x");
    assert_eq!(one_word.matches('1').count(), 8);
    assert_eq!(scratch.run("code --code one-word.sv"), one_word);
    assert_eq!(scratch.run("code --code short-initializer.c"), "0001011111111111\n");
    for (text, mask) in [
        ("localparam [31:0] mask [1] = '{32'hfc808000};", &one_word[..]),
        (
            "type t is array (0 to 0) of std_logic_vector(31 downto 0);\nconstant mask : t := (0 => x\"fc808000\");",
            &one_word,
        ),
        (
            "#define N (1 << 4)\nbool frozen[N] = {true, true, true, false, true};",
            "0001011111111111\n",
        ),
        ("uint8_t frozen[2] = {0x17};", "0001011111111111\n"),
        ("localparam LOG = 4;\nlocalparam [2**LOG-1:0] frozen = 'h17;", "0001011111111111\n"),
    ] {
        assert_eq!(scratch.write("x", text).run("code --code x"), mask, "{text}");
    }
    scratch.write("x", "int info[8] = {3, 5, 6, 7};");
    assert_eq!(scratch.run("code --code x --n 8"), "00010111\n");
    for (text, cause) in [
        (
            "localparam [31:0] F = 16'h0001013f;",
            "line 1: `16'h0001013f` needs 17 bits, but its size is 16",
        ),
        ("localparam [15:0] F = 32'h0001013f;", "does not fit the 16 that are declared"),
        ("int frozen[2][8] = {{1, 1, 1, 0, 1}, {1, 0, 0}};", "declares 8 more values"),
    ] {
        scratch.write("x", text).refuses("code --code x", &[cause]);
    }
}

#[test]
fn the_branches_of_an_ifdef_are_told_apart() {
    let scratch = Scratch::new();
    let both = |other: &str| {
        format!(
            "`ifdef A\nlocalparam [7:0] F = 8'h17;\n`else\nlocalparam [7:0] F = {other};\n`endif"
        )
    };
    scratch.write("x", both("8'h07")).refuses("code --code x", &["`ifdef`", "x:NAME", "f@2, f@4"]);
    assert_eq!(scratch.run("code --code x:F@4"), "00011111\n");
    assert_eq!(scratch.write("x", both("8'h17")).run("code --code x"), "00010111\n");
    scratch.write("x", "uint8_t frozen[] = {\n#ifdef A\n0x17,\n#else\n0x07,\n#endif\n};");
    scratch.refuses("code --code x", &["line 4", "keep one branch"]);
}

#[test]
fn a_table_is_read_in_any_number_of_columns() {
    let scratch = inputs();
    let table = scratch.read("table.csv");
    let pairs: Vec<Vec<&str>> = table.lines().map(|row| row.split(',').collect()).collect();
    let index = |rank: usize| pairs[rank % 16][1 + rank / 16 * 2];
    let columns = |rows: usize, cell: &dyn Fn(usize) -> String| {
        joined((0..rows).map(|row| joined((row..32).step_by(rows).map(cell), "\t")), "\n")
    };
    for text in [
        table.clone(),
        format!("W(Q) Q W(Q) Q\n{}", columns(4, &|rank| format!("{rank}\t{}", index(rank)))),
        columns(11, &|rank| format!("{rank}\t{}", index(rank))),
        columns(8, &|rank| index(rank).into()),
    ] {
        assert_eq!(scratch.write("x", &text).run("code --code x --k 16"), TABLE, "{text}");
    }
}

#[test]
fn a_hint_names_a_reading_that_fits() {
    let scratch = Scratch::new();
    let mask = scratch.run("code --n 64 --k 20");
    let reversed =
        joined((0..64u8).map(|at| &mask[usize::from(at.reverse_bits() >> 2)..][..1]), "");
    let told = scratch.write("x", &reversed).expect(0, "code --code x").1;
    assert!(told.contains("give --bit-reversed") && !told.contains("--highest-first"), "{told}");
    scratch.write(
        "x",
        reversed.chars().rev().map(|bit| if bit == '1' { '0' } else { '1' }).collect::<String>(),
    );
    let told = scratch.expect(0, "code --code x --code-format info-mask --highest-first").1;
    assert_says(&told, "it would fit with --code-format frozen-mask --bit-reversed");
    assert_eq!(
        scratch.run("code --code x --code-format frozen-mask --highest-first --bit-reversed"),
        mask
    );
}

#[test]
fn a_mistyped_first_frame_is_no_heading() {
    let scratch = inputs();
    scratch.refuses("encode --n 16 --k 8 --bits typo.csv", &["line 1", "`l`"]);
    for typo in ["l", "O", "I"] {
        let mistyped = format!("{typo}{}", &PAYLOADS[1..]);
        for text in [joined(mistyped.lines().map(|row| joined(row.chars(), " ")), "\n"), mistyped] {
            scratch.write("x", text).refuses("encode --code mask.txt --bits x", &["line 1"]);
        }
    }
    for heading in [
        joined((0..16).map(|at| format!("u{at}")), ","),
        "Run 101".into(),
        "payloads of run 1".into(),
    ] {
        assert_eq!(
            scratch
                .write("x", format!("{heading}\n{PAYLOADS}"))
                .run("encode --code mask.txt --bits x"),
            CODEWORDS
        );
    }
    let words = scratch.read("twos.mem");
    let frames =
        joined(words.lines().collect::<Vec<_>>().chunks(32).map(|frame| frame.join(" ")), "\n");
    scratch.write("x", format!("l{}", &frames[1..]));
    let decode = "decode --code mask.txt --llr x --llr-encoding twos-complement --llr-bits 5";
    for form in ["", "--llr-format bin"] {
        scratch.refuses(&format!("{decode} {form}"), &["line 1"]);
    }
}
