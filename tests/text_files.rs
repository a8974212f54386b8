//! YAML as editors save it, and every reader on damaged files.

use std::io::Cursor;
use std::panic::catch_unwind;
use std::path::Path;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use specsc_arch::{Described, Description, Leaf, Model, Schedule};
use specsc_code::{
    BitReader, CodeFormat, CodeSpec, Container, Encoding, Export, LlrForm, LlrOptions, LlrReader,
    LlrReading, Packing,
};
use specsc_files::yaml::Document;
use specsc_files::{Input, InputError, decode_text};
use tempfile::NamedTempFile;

const MODEL: &str = "\
# Größe ± 1 µs
name: mine
clock_mhz: 500
llr: {channel_bits: 5, internal_bits: 6, fraction_bits: 1}
main:
  pes: 64
  fused: [combine]
  extra_cycles: {SPC: 1}
speculative:
  units: 4
  pes: full
";

const SCHEDULE: &str = "\
name: mine
leaves: [R0, REP-2]
speculation:
  nodes: [0, 2]
  verify: sign
exits: {syndrome: all}
";

fn load<T: Description>(bytes: &[u8]) -> Result<T, InputError> {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Described::parse(Document::read(file.path())?).map(Described::into_inner)
}

fn saved_many_ways(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let mut files = vec![text.chars().map(|latin1| latin1 as u8).collect()];
    for text in [text, &marked] {
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    let retyped = [
        marked,
        text.replace('\n', "\r"),
        text.replace('\n', " \t\n\n"),
        text.replace(": ", ":\u{a0}"),
        text.replace("name", "\u{200b}name"),
        format!("---\n{text}...\n"),
        format!("{text}\x1a"),
        format!("```yaml\n{text}```\n"),
    ];
    files.extend(retyped.map(String::into_bytes));
    files
}

#[test]
fn yaml_reads_the_same_however_it_is_saved() {
    let model: Model = load(MODEL.as_bytes()).unwrap();
    assert_eq!((model.name.as_str(), model.clock_mhz), ("mine", Some(500.0)));
    for bytes in saved_many_ways(MODEL) {
        assert_eq!(load(&bytes).as_ref(), Ok(&model), "{bytes:?}");
    }
    let schedule: Schedule = load(SCHEDULE.as_bytes()).unwrap();
    assert_eq!(schedule.leaves, [Leaf::R0, Leaf::Rep2]);
    let retyped =
        SCHEDULE.replace("REP-2", "rep-2").replace("sign", "SIGN").replace("2]\n  v", "2e0]\n  v");
    for bytes in saved_many_ways(&retyped) {
        assert_eq!(load(&bytes).as_ref(), Ok(&schedule), "{bytes:?}");
    }
}

#[test]
fn a_legacy_code_page_is_harmless_in_a_comment_and_never_guessed_wrongly_in_a_name() {
    let cyrillic = b"\xcc\xee\xe4\xe5\xeb\xfc";
    let name_in = |parts: &[&[u8]]| {
        load::<Schedule>(&[b"leaves: []\nname: ", &parts.concat()[..]].concat()).map(|it| it.name)
    };
    assert_eq!(name_in(&["Größe 👩‍🎨 # ".as_bytes(), cyrillic]).unwrap(), "Größe 👩‍🎨");
    assert_eq!(name_in(&[b"Gr\xf6\xdfe"]).unwrap(), "Größe");
    let error = name_in(&[cyrillic]).unwrap_err();
    assert!(error.line == Some(2) && error.cause.contains("save the file as UTF-8"), "{error}");
}

#[test]
fn a_code_is_described_in_yaml_as_on_the_command_line() {
    let parse = |text: &str| Document::new("x", text).parse::<CodeSpec>();
    let spec = parse("{n: 1_024, k: 5e2, construction: GA, design_ebn0: '-1.5'}").unwrap();
    let loaded = spec.load().unwrap();
    assert_eq!((loaded.code.n(), loaded.code.k(), &*loaded.origin), (1024, 500, "ga at -1.5 dB"));
    assert_eq!(parse(&specsc_files::yaml::to_text(&spec)), Ok(spec));
    assert!(parse("{constuction: 5g}").unwrap_err().cause.contains("mean `construction`"));
}

#[test]
fn bad_yaml_is_refused_with_its_line_in_every_encoding() {
    for (text, line, cause) in [
        (MODEL.replace("fused", "fuzed"), 7, "did you mean `fused`?"),
        (MODEL.replace("units: 4", "pes: 4"), 11, "the key `pes` is repeated"),
        (MODEL.replace("  pes: 64", "\tpes: 64"), 6, "indented with a tab"),
        (MODEL.replace("[combine]", &"[\"] #\", ".repeat(100_000)), 7, "limit of 32 levels"),
        (MODEL.replace("[combine]", &"[".repeat(100_000)), 7, "limit of 32 levels"),
    ] {
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.replace('\n', "\r\n").as_bytes(), &utf16] {
            let error = load::<Model>(bytes).unwrap_err();
            assert!(error.line == Some(line) && error.cause.contains(cause), "{error}");
        }
    }
    let refusal = |bytes: &[u8]| load::<Model>(bytes).unwrap_err().cause;
    assert_eq!(refusal(b"\xef\xbb\xbf# nothing\n"), "is empty");
    assert_eq!(refusal(b"\x00\x00\x80\x3f"), "is binary data, not text");
    assert_eq!(refusal(&vec![b' '; 9 << 20]), "is larger than the limit of 8 MiB");
}

const SPLINTERS: [&str; 40] = [
    "\n",
    "\r",
    " ",
    "\t",
    ",",
    ";",
    "\"",
    "'",
    "[",
    "]",
    "{",
    "}",
    "(",
    ")",
    "= [",
    ": ",
    "#",
    "%",
    "...",
    "-",
    ".",
    "0",
    "1",
    "8",
    "1e999",
    "-1",
    "nan",
    ".nan",
    ".inf",
    "inf",
    "awgn\n",
    "`",
    "18446744073709551616",
    "4294967296",
    "\u{feff}",
    "−",
    "\0",
    "&a ",
    "*a",
    "~",
];

fn damage(sample: &[u8], random: &mut Xoshiro256PlusPlus) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..random.random_range(1..4) {
        let start = random.random_range(0..=bytes.len());
        let end = (start + random.random_range(0..4)).min(bytes.len());
        let (range, new): (_, Vec<u8>) = match random.random_range(0..8) {
            0 => (start..bytes.len(), Vec::new()),
            1 => (start..end, Vec::new()),
            2 => (start..start, bytes[..end].to_vec()),
            3 => (start..end, (start..end).map(|_| random.random()).collect()),
            _ => (start..end, SPLINTERS.choose(random).unwrap().as_bytes().to_vec()),
        };
        bytes.splice(range, new);
    }
    bytes
}

/// Feeds `read` damaged samples; it says whether it took one. `SPECSC_FUZZ_CASES` runs longer.
fn fuzz(samples: &[Vec<u8>], read: impl Fn(&[u8], u64) -> bool + std::panic::RefUnwindSafe) {
    let cases = std::env::var("SPECSC_FUZZ_CASES").map_or(3000, |text| text.parse().unwrap());
    let mut taken = 0;
    for seed in 0..cases {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let bytes = damage(samples.choose(&mut random).unwrap(), &mut random);
        let outcome = catch_unwind(|| read(&bytes, seed));
        taken += u64::from(outcome.unwrap_or_else(|_| panic!("{seed}: {}", bytes.escape_ascii())));
    }
    assert!(taken > cases / 100 && taken < cases, "{taken} of {cases} were read");
}

#[test]
fn damaged_code_files_are_read_or_refused() {
    let built = CodeSpec { n: Some(8), ..CodeSpec::default() }.load().unwrap();
    let mut samples = vec![b"title\nq = np.array([3, 5, 6, 7]) # x".to_vec(), b"0,1\n0,9".to_vec()];
    for &format in CodeFormat::ALL {
        let export = |&container| Export { format, container, from_one: false }.write(&built).ok();
        samples.extend(Container::ALL.iter().filter_map(export));
    }
    let file = NamedTempFile::new().unwrap();
    let path: &Path = file.path();
    fuzz(&samples, |bytes, seed| {
        std::fs::write(path, bytes).unwrap();
        let spec = CodeSpec {
            file: Some(path.into()),
            n: [None, Some(8), Some(2)][seed as usize % 3],
            k: [None, Some(4), Some(4), Some(1)][seed as usize % 4],
            format: CodeFormat::ALL.get(seed as usize % 29).copied(),
            index_base: [0, 1].get(seed as usize % 11).copied(),
            bit_reversed: seed % 7 == 0,
            ..CodeSpec::default()
        };
        let Ok(loaded) = spec.load() else { return false };
        assert!(spec.n.is_none_or(|n| n == loaded.code.n()));
        assert!(spec.k.is_none_or(|k| k == loaded.code.k()));
        true
    });
}

#[test]
fn damaged_llr_files_give_whole_frames_or_are_refused() {
    let floats = [1.5f32, -2.0, 0.0, 7.25, 3.0, -1.0, 0.5, 9.0].map(f32::to_le_bytes).concat();
    let npy = |order: &str| {
        let header = format!("{{'descr': '<f4', 'fortran_order': {order}, 'shape': (2, 4), }}\n");
        [b"\x93NUMPY\x01\0", &[header.len() as u8, 0][..], header.as_bytes(), &floats].concat()
    };
    let mut samples = saved_many_ways("name,a,b,c\n1.5,-2,0,inf\n3,4,5,6 # x\n");
    samples.extend([b"1,5;2;3;4\n".to_vec(), b"1\n2\n3\n4\n".to_vec(), floats.clone()]);
    samples.extend(["True", "False"].repeat(4).into_iter().map(npy));
    fuzz(&samples, |bytes, _| {
        let input = Input::new("x", Cursor::new(bytes.to_vec())).unwrap();
        let Ok(mut reader) = LlrReader::new(input, 4, LlrOptions::default()) else { return false };
        let mut values = Vec::new();
        let frames = reader.read_frames(&mut values, usize::MAX);
        assert!(values.len() % 4 == 0 && !values.iter().any(|value| value.is_nan()));
        frames.inspect(|&frames| assert!(frames > 0 && 4 * frames == values.len())).is_ok()
    });
}

/// Memory files, constants, archives and pasted lists, of frames and codes of 32.
fn bench_files() -> Vec<Vec<u8>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs");
    let names = "twos.mem llr.hex wrapped.txt header.txt frozen.mif frozen.v frozen.h order16.dat \
                 order.pc payload.txt stored.npz packed.npz stored.mat packed.mat \
                 workspace.txt workspace-v7.mat workspace-v6.mat workspace-v4.mat code.json \
                 table.csv signed.mif no-mask.vhd one-word.sv short-initializer.c";
    let written = [
        "memory_initialization_radix=16;\nmemory_initialization_vector=3f,01,01,00;",
        "localparam [31:0] F = {{15{1'b0}}, 1'b1, 16'h013f};",
        "type t is array (31 downto 0) of bit;\nconstant F : t := (0 to 5 => '1', others => '0');",
        "constant L : t := (to_signed(-3, 5), x\"1\" & \"1\");",
        "case (a) 5'd0, 5'd1: q = 1'b1; default: q = 0; endcase\nm[0] = -5'sd3; m[1] = 5'd3;",
        "DEPTH=32; WIDTH=8; CONTENT BEGIN [0..1f] : 1 fe; END;",
        "@0 /* x */ 0123456789abcdef0123456789abcdef01234567",
        "llr = np.array([[1.5, -2, 3, 4, ...\n np.float64(2)]], dtype=float32)",
        r#"[{"llr": [1.5, -Infinity], "u": {"bits": "0110"}}, {"llr": [null, "2"]}]"#,
        "`define N (1 << 5)\n`ifdef A\nreg [`N-1:0] f = 'h13f;\n`else\nreg [2**5-1:0] f = 9'h13;",
        "Columns 1 through 2\n1 2\n3 4\nColumn 3\n5\n6",
    ];
    let stored = names.split(' ').map(|name| std::fs::read(folder.join(name)).unwrap());
    stored.chain(written.map(Vec::from)).collect()
}

#[test]
fn damaged_memories_and_archives_are_read_or_refused_by_every_reader() {
    let file = NamedTempFile::new().unwrap();
    let path: &Path = file.path();
    fuzz(&bench_files(), |bytes, seed| {
        std::fs::write(path, bytes).unwrap();
        let (n, k) =
            ([None, Some(32)][seed as usize % 2], [None, None, Some(8)][seed as usize % 3]);
        let format = CodeFormat::ALL.get(seed as usize % 29).copied();
        let code = CodeSpec { file: Some(path.into()), n, k, format, ..CodeSpec::default() }.load();
        let mut reading = LlrReading::default();
        reading.encoding = Encoding::ALL.get(seed as usize % 5).copied();
        reading.bits = [2, 5, 32].get(seed as usize % 7).copied();
        reading.packing = Packing::ALL.get(seed as usize % 4).copied();
        reading.form = (seed % 11 == 0).then_some(LlrForm::Columns);
        let mut llrs = Vec::new();
        let frames =
            reading.open(path, 32).and_then(|mut it| it.read_frames(&mut llrs, usize::MAX));
        assert!(llrs.len() % 32 == 0 && !llrs.iter().any(|llr| llr.is_nan()));
        let row = BitReader::open(path, 16).and_then(|mut it| it.next_row());
        assert!(row.iter().flatten().all(|row| row.len() == 16));
        code.is_ok() || frames.is_ok() || row.is_ok()
    });
}

/// By name, so that each kind of array is unpacked, and not only listed.
#[test]
fn damaged_arrays_within_a_workspace_give_whole_frames_or_are_refused() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs");
    let samples = ["workspace.txt", "workspace-v7.mat", "workspace-v6.mat"]
        .map(|name| std::fs::read(folder.join(name)).unwrap());
    fuzz(&samples, |bytes, seed| {
        let mut reading = LlrReading::default();
        let names = ["llr", "q", "runs{2}", "cube", "frozen", "sparse_info", "tail"];
        reading.name = Some(names[seed as usize % names.len()].into());
        let (input, mut llrs) = (Input::new("x", Cursor::new(bytes.to_vec())).unwrap(), Vec::new());
        let frames =
            reading.read(input, 32).and_then(|mut reader| reader.read_frames(&mut llrs, 100));
        frames.inspect(|&frames| assert_eq!(32 * frames, llrs.len())).is_ok()
    });
}

#[test]
fn a_small_file_cannot_ask_for_unlimited_memory() {
    let file = NamedTempFile::new().unwrap();
    for text in [
        "DEPTH=4000000000; WIDTH=1; CONTENT BEGIN [0..1] : 1; END;",
        "DEPTH=100; WIDTH=16000000; CONTENT BEGIN [0..63] : 1; END;",
        "localparam F = {1000000{ {1000000{4096'h1}} }};",
        "constant F : t := (0 to 3999999999 => '1');",
    ] {
        std::fs::write(&file, text).unwrap();
        let error = LlrReading::default().open(file.path(), 32).err().unwrap();
        assert!(error.cause.contains("limit"), "{text}: {error}");
    }
}

/// What is accepted is stored in results, so it has to read back the same.
fn survives<T: Description + PartialEq + std::fmt::Debug>(bytes: &[u8]) -> bool {
    let parse = |text: &str| Described::<T>::parse(Document::new("x", text));
    let Ok(read) = parse(&decode_text(bytes)) else { return false };
    assert_eq!(*parse(&specsc_files::yaml::to_text(&*read)).unwrap(), *read);
    true
}

#[test]
fn damaged_models_and_schedules_are_read_or_refused() {
    fuzz(&[MODEL.into()], |bytes, _| survives::<Model>(bytes));
    fuzz(&[SCHEDULE.into()], |bytes, _| survives::<Schedule>(bytes));
}
