use crate::common::Scratch;
use crate::{MASK, assert_says, inputs, joined};

/// The (32, 24) code. Its frozen flags, with position 31 first, are `0x0001013f`.
const HIGH_RATE: &str = "00000011011111110111111111111111";
const FLAGS: &str = "00000000000000010000000100111111";
const ORDER: [u32; 16] = [0, 1, 2, 4, 8, 3, 5, 6, 9, 10, 12, 7, 11, 13, 14, 15];
const OF_ORDER: &str = "0000000101111111";

#[track_caller]
fn assert_code(scratch: &Scratch, flags: &str, mask: &str) -> String {
    let (code, told) = scratch.expect(0, &format!("code --code {flags}"));
    assert_eq!(code.trim(), mask, "{flags}: {told}");
    told
}

#[test]
fn the_examples_give_their_masks() {
    let scratch = inputs();
    for (flags, mask) in [
        ("frozen.mem --k 24", HIGH_RATE),
        ("frozen.mem --highest-first", HIGH_RATE),
        ("frozen.mem --code-format frozen-mask", HIGH_RATE),
        ("frozen.mem --code-format info-mask", FLAGS),
        ("frozen.v", HIGH_RATE),
        ("frozen.h", HIGH_RATE),
        ("frozen.mif", MASK),
        ("order16.dat --k 8", OF_ORDER),
        ("order.pc --k 8", OF_ORDER),
        ("order.pc --k 8 --code-format pc", OF_ORDER),
        ("stored.npz", MASK),
        ("packed.mat:frozen", MASK),
    ] {
        assert_code(&scratch, flags, mask);
    }
    assert_says(
        &assert_code(&scratch, "frozen.mem", FLAGS),
        "frozen-mask, with K = 24: give --highest-first",
    );
    let exact = assert_code(
        &scratch,
        "frozen.mem --code-format frozen-mask --lowest-first",
        &FLAGS.replace('0', "x").replace('1', "0").replace('x', "1"),
    );
    assert_says(&exact, "warning");
    scratch.refuses(
        "code --code indices.txt --code-format frozen-mask",
        &["look like indices", "frozen-indices --index-base 0 --n 32"],
    );
    scratch.refuses("code --code stored.mat:nothing", &["it has: bits (3 × 16), llr"]);
}

#[test]
fn flags_are_read_from_any_constant() {
    let frozen = || HIGH_RATE.chars().map(|it| u8::from(it == '0')).enumerate();
    let listed = |form: &dyn Fn(usize, u8) -> String, gap| {
        joined(frozen().map(|(at, it)| form(at, it)), gap)
    };
    let lowest_first = listed(&|_, it| it.to_string(), "");
    let only_frozen = |form: &dyn Fn(usize) -> String| {
        joined(frozen().filter(|it| it.1 == 1).map(|it| form(it.0)), "\n")
    };
    let scratch = Scratch::new();
    for text in [
        "module m #(parameter N = 32, parameter [N-1:0] F = 32'h0001_013F) (input clk);\nendmodule".to_string(),
        format!("localparam [0:31] F = 32'b{lowest_first}; // = 7"),
        "localparam [31:0] F = {{15{1'b0}}, 1'b1,\n 16'h013f};".into(),
        "`define FROZEN 32'd65855".into(),
        format!("localparam bit F [32] = '{{{}}};", listed(&|_, it| it.to_string(), ", ")),
        format!("reg f [0:31];\ninitial begin\n{}\nend", listed(&|at, it| format!("f[{at}] = 1'b{it};"), "\n")),
        format!("always @* case (a)\n{}\ndefault: q = 1'b0;\nendcase", only_frozen(&|at| format!("5'd{at}: q = 1'b1;"))),
        format!("constant N : integer := 32;\nconstant F : std_logic_vector(N-1 downto 0) :=\n  \"{FLAGS}\"; -- flags"),
        "constant F : std_logic_vector(31 downto 0) := x\"0001\" & x\"013F\";".into(),
        format!("constant F : std_logic_vector(0 to 31) := ({} others => '0');", only_frozen(&|at| format!("{at} => '1',"))),
        format!("type t is array (31 downto 0) of bit;\nconstant F : t := ({});", joined(FLAGS.chars().map(|it| format!("'{it}'")), ",")),
        "#include <stdint.h>\n#define N 32\nstatic const uint8_t frozen[4] = { 0x3f, 0x01, 0x01, 0x00 };".into(),
        "const uint8_t frozen[] = { 0xfc, 0x80, 0x80, 0x00 };".into(),
        "#define FROZEN 0x1013Fu".into(),
        "const uint16_t frozen[2] = {319, 1};".into(),
        format!("32 24\n{lowest_first}"),
        "0001013f\n".into(),
        "013f\n0001\n".into(),
        "00111111\n00000001\n00000001\n00000000\n".into(),
        "memory_initialization_radix=16;\nmemory_initialization_vector=3f,01,01,00;".into(),
        "WIDTH=1; DEPTH=32; % flags %\nADDRESS_RADIX=DEC; DATA_RADIX=BIN;\nCONTENT BEGIN\n[0..31] : 0;\n0 : 1 1 1 1 1 1;\n8 : 1; 16 : 1;\nEND;".into(),
    ] {
        let (code, told) = scratch.write("rom", &text).expect(0, "code --code rom");
        assert!(code.trim() == HIGH_RATE && !told.contains("warning"), "{text}\n{code}{told}");
    }
}

#[test]
fn orders_and_indices_are_read_from_any_memory() {
    let scratch = Scratch::new();
    let each = |order: &[u32], form: fn(&u32) -> String, gap| joined(order.iter().map(form), gap);
    for (order, flags) in [(&ORDER[..], "--k 8"), (&ORDER[8..], "--n 16")] {
        for text in [
            each(order, |it| format!("{it:x}"), "\n"),
            each(order, |it| format!("{it:04b}"), "\n"),
            format!("@00\n{}", each(order, |it| format!("{it:03X} // x"), "\n")),
            format!(
                "memory_initialization_radix=16;\nmemory_initialization_vector={};",
                each(order, |it| format!("{it:x}"), ",\n")
            ),
            format!(
                "localparam [3:0] Q [0:15] = '{{{}}};",
                each(order, |it| format!("4'd{it}"), ", ")
            ),
            format!("const uint16_t q[] = {{{}}};", each(order, |it| format!("{it:#x}"), ", ")),
            format!("constant Q : t := ({});", each(order, u32::to_string, ",\n")),
        ] {
            assert_code(scratch.write("rom", text), &format!("rom {flags}"), OF_ORDER);
        }
    }
}

#[test]
fn a_reading_that_fails_names_the_one_that_fits() {
    let scratch = Scratch::new();
    let weights = joined((0..16u32).map(|at| 3 * at.count_ones() + at / 8), "\n");
    scratch
        .write("weights", weights)
        .refuses("code --code weights --k 5", &["look like values", "--code-format reliabilities"]);
    scratch
        .write("two.v", "localparam [7:0] A = 8'h17, B = 8'h07;")
        .refuses("code --code two.v", &["two.v:NAME", "a, b"]);
    assert_code(&scratch, "two.v:A", "00010111");
    scratch
        .write("sum.v", "localparam [7:0] A = 8'h17 << 1;")
        .refuses("code --code sum.v", &["computes a value"]);
    let backwards: String = MASK.chars().rev().collect();
    let told =
        assert_code(scratch.write("info", &backwards), "info --code-format info-mask", &backwards);
    assert_says(&told, "give --highest-first");
}

#[test]
fn a_shortened_mask_is_named_as_such() {
    let scratch = Scratch::new();
    for (mask, count) in [
        ("00000001001111110111111100000000", "8 of its 32"),
        ("00000000000101110001011111111110", "1 of its 32"),
    ] {
        let told = scratch
            .write("mask", mask)
            .expect(0, "run --code mask --code-format info-mask --frames 64")
            .1;
        for phrase in ["warning: mask: this is the mask of a shortened code", count, "FER", "--llr"]
        {
            assert_says(&told, phrase);
        }
    }
}
