//! LLR files in every form, read through the library.

use std::io::{Cursor, Read};

use npyz::{DType, Order, WriterBuilder};
use specsc_code::{LlrFormat, LlrOptions, LlrReader};
use specsc_files::Input;

const INF: f32 = f32::INFINITY;
const FRAMES: [f32; 8] = [1.5, -2.0, 0.0, INF, -INF, 0.25, 3.0, -4.75];

fn open(
    source: impl Read + Send + 'static,
    n: usize,
    options: LlrOptions,
) -> Result<LlrReader, String> {
    LlrReader::new(Input::new("x", source).unwrap(), n, options).map_err(|error| error.to_string())
}

fn read_with(bytes: impl AsRef<[u8]>, n: usize, options: LlrOptions) -> Result<Vec<f32>, String> {
    let mut reader = open(Cursor::new(bytes.as_ref().to_vec()), n, options)?;
    let mut values = Vec::new();
    while reader.read_frames(&mut values, 3).map_err(|error| error.to_string())? > 0 {}
    Ok(values)
}

fn read(bytes: impl AsRef<[u8]>, n: usize) -> Result<Vec<f32>, String> {
    read_with(bytes, n, LlrOptions::default())
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, n: usize, cause: &str) {
    let error = read(bytes, n).expect_err(cause);
    assert!(error.contains(cause), "{error}");
}

/// Written by another library than the one under test. `values` are in the file's own order.
fn npy<T: npyz::Serialize>(name: &str, shape: &[u64], order: Order, values: &[T]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let options = npyz::WriteOptions::new().dtype(DType::Plain(name.parse().unwrap()));
    let mut writer = options.shape(shape).order(order).writer(&mut bytes).begin_nd().unwrap();
    values.iter().for_each(|value| writer.push(value).unwrap());
    writer.finish().unwrap();
    bytes
}

fn raw(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

#[test]
fn text_is_read_as_people_and_programs_write_it() {
    for text in [
        "1.5,-2,0,inf\n-inf,0.25,3,-4.75\n",
        "1.5, -2, 0, inf,\r\n-inf, .25, 3., -475e-2,",
        "1,5;-2;0;Inf\r-Inf;0,25;3;-4,75\r",
        "1,5\t-2\t0\t∞\n−∞\t0,25\t+3\t−4,75",
        "  1.5  -2 0 Infinity\n\n\n -Infinity 0.25 3 -4.75 # last\n",
        "\"1,5\",-2,0,inf\n-inf,\"0,25\",3,\"-4,75\"\n",
        "\u{feff}sep=;\nRun 3 at 2.5 dB;;;\n;;;\nl0;l1;l2;l3\n1.5;-2;0;inf\n-inf;0.25;3;-4.75\n\x1a",
        "% MATLAB\nllr = [\n1.5 -2 0 Inf;\n-Inf 0.25 3 -4.75;\n];",
        "[[1.5, -2, 0, Infinity], [-Infinity, 0.25, 3, -4.75]]",
        "a,b,c,d\n1.5,-2,0,inf\na,b,c,d\n-inf,0.25,3,-4.75\n",
        "frame,a,b,c,d\n0,1.5,-2,0,inf\n1,-inf,0.25,3,-4.75\n",
        "llr\n1.5\n-2\n0\ninf\n-inf\n0.25\n3\n-4.75\n",
    ] {
        assert_eq!(read(text, 4).as_deref(), Ok(&FRAMES[..]), "{text}");
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(read(utf16, 4).as_deref(), Ok(&FRAMES[..]), "{text}");
    }
}

#[test]
fn a_header_that_numbers_the_columns_is_not_a_frame() {
    let (header, frame) = ("0,1,2,3,4,5,6,7", "1.5,-2,0,inf,-inf,0.25,3,-4.75");
    assert_eq!(read(format!("{header}\n{frame}"), 8).unwrap(), FRAMES);
    assert_eq!(read(format!(",{header}\n0,{frame}"), 8).unwrap(), FRAMES);
    assert_eq!(read("0,1,2,3\n", 4).unwrap(), [0.0, 1.0, 2.0, 3.0]);
}

#[test]
fn damaged_text_is_refused_at_its_line() {
    for (text, cause) in [
        ("", "x: has no frame"),
        ("# only\na,b,c,d\n", "x: has no frame"),
        ("1,2,3,4\n1,2,3\n", "x, line 2: has 3 values, but a frame is a row of N = 4"),
        ("1,2,3,4\n1,2,,4\n", "line 2: has 3 values"),
        ("1,2,3,4,5\n", "line 1: has 5 values"),
        ("1,5;2,5\n", "line 1: has 2 values"),
        ("1\n1,2,3,4\n", "line 2: has 4 values, but the first row has 1"),
        ("1\n2\n3\n4\n5\n", "line 5: the last frame has 1 of"),
        ("\n1,2,3,4\n1,NaN,3,4\n", "line 3: value 2, `NaN`, is not a number"),
        // None of these first rows may be skipped as a title or a comment.
        ("nan,nan,nan,nan\n1,2,3,4\n", "line 1: value 1"),
        ("#NAME?,2,3,4\n1,2,3,4\n", "line 1: value 1"),
        ("1,x,3,y\n1,2,3,4\n", "line 1: value 2"),
        ("1.0f,2.0f,3.0f,4.0f\n1,2,3,4\n", "line 1: value 1"),
        ("1,ok\n2\n3\n4\n5\n", "line 1: value 2"),
        ("1,(2.5),3,4\n", "line 1: `(2.5)` may be negative"),
        ("y0,y1,y3,y2\n1,2,3,4\n", "line 1: numbers the columns out of order"),
        ("1,2,3,4\nTotal,2,3,4\n", "line 2: value 1, `Total`"),
    ] {
        assert_refused(text, 4, cause);
    }
}

#[test]
fn npy_is_read_in_either_memory_and_byte_order() {
    let by_column = [0, 4, 1, 5, 2, 6, 3, 7].map(|index| FRAMES[index]);
    for (order, values) in [(Order::C, FRAMES), (Order::Fortran, by_column)] {
        for end in ["<", ">"] {
            let singles = npy(&format!("{end}f4"), &[2, 4], order, &values);
            let doubles = npy(&format!("{end}f8"), &[2, 4], order, &values.map(f64::from));
            assert_eq!(read(singles, 4).unwrap(), FRAMES);
            assert_eq!(read(doubles, 4).unwrap(), FRAMES);
        }
    }
    for shape in [&[8][..], &[1, 8], &[2, 4, 1], &[1, 2, 4]] {
        assert_eq!(read(npy("<f4", shape, Order::C, &FRAMES), 4).unwrap(), FRAMES);
    }
    let whole = [-128i8, -1, 0, 127];
    for file in [
        npy("|i1", &[4], Order::C, &whole),
        npy(">i2", &[4], Order::C, &whole.map(i16::from)),
        npy("<i4", &[4], Order::C, &whole.map(i32::from)),
        npy(">i8", &[4], Order::C, &whole.map(i64::from)),
    ] {
        assert_eq!(read(file, 4).unwrap(), whole.map(f32::from));
    }
    let mut halves = npy("<u2", &[4], Order::C, &[0x3e00u16, 0xc000, 0x0001, 0x7c00]);
    let kind = halves.windows(3).position(|name| name == b"<u2").unwrap() + 1;
    halves[kind] = b'f';
    assert_eq!(read(halves, 4).unwrap(), [1.5, -2.0, 1.0 / 16_777_216.0, INF]);
}

#[test]
fn a_column_major_array_larger_than_one_block_is_transposed() {
    let (frames, n) = (1030, 4096);
    let llr = |frame: usize, position: usize| (frame * 7 + position * 13) as i8;
    let mut file = npy("|i1", &[frames as u64, 0], Order::Fortran, &[0i8; 0]);
    let shape = file.windows(7).position(|text| text == b"1030, 0").unwrap();
    file[shape..][..12].copy_from_slice(b"1030, 4096)}");
    file.extend((0..frames * n).map(|at| llr(at % frames, at / frames) as u8));
    let expected = (0..frames * n).map(|at| f32::from(llr(at / n, at % n)));
    assert!(read(file, n).unwrap().into_iter().eq(expected));
}

#[test]
fn damaged_npy_is_refused() {
    for order in [Order::C, Order::Fortran] {
        let file = npy("<f4", &[2, 4], order, &FRAMES);
        assert_refused(&file[..file.len() - 16], 4, "cut short");
        assert_refused(file.repeat(2), 4, "more data after its array");
        assert_refused(&file, 2, "transpose it");
        assert_refused(&file, 8, "2 × 4 values, but a frame is a row of N = 8");
    }
    assert_refused(npy("<f4", &[0, 4], Order::C, &[0f32; 0]), 4, "has no frame");
    assert_refused(npy("|u1", &[2], Order::C, &[0u8, 1]), 2, "unsigned");
    assert_refused(npy("<f4", &[2], Order::C, &[0.0, f32::NAN]), 2, "value 1 of frame 0");
    assert_refused(b"\x93NUMPY\x02\x00\xff\xff\xff\xff", 2, "header above the limit");
}

#[test]
fn raw_floats_are_told_from_text_and_from_other_binary_data() {
    let noisy: Vec<f32> = (1..=2048).map(|step| 7.0 * (step as f32).sin()).collect();
    for values in [&FRAMES[..], &noisy, &noisy[..4], &[1e30, -1e30, 1.0, 2.0], &[0.0; 4]] {
        assert_eq!(read(raw(values), 4).unwrap(), values);
    }
    assert_refused(raw(&noisy[..7]), 4, "ends within a frame");
    for values in [&noisy[..], &[1.5, -2.0, 0.25, 3.0]] {
        let doubles: Vec<u8> = values.iter().flat_map(|&v| f64::from(v).to_le_bytes()).collect();
        let swapped: Vec<u8> = values.iter().flat_map(|v| v.to_be_bytes()).collect();
        let bytes: Vec<u8> = values.iter().map(|&v| v as i8 as u8).collect();
        for other in [doubles, swapped, bytes.repeat(4)] {
            assert_refused(other, 4, "--llr-format f32");
        }
    }
    let to_half = |llr: &f32| ((llr.abs().to_bits() >> 13) - (112 << 10)) as u16;
    let halves = noisy[..256].iter().map(to_half).flat_map(u16::to_le_bytes);
    assert_refused(halves.collect::<Vec<u8>>(), 4, "--llr-format f32");
    let named = LlrOptions { format: Some(LlrFormat::F32), negate: false };
    assert_eq!(read_with(raw(&[1e-20; 4]), 4, named).unwrap(), [1e-20; 4]);
    assert!(read_with("1,2,3,4\n5,6,7,8\n", 4, named).unwrap_err().contains("is text"));
}

#[test]
fn the_opposite_sign_leaves_zero_positive() {
    let values = read_with("1,-inf,0,-0", 4, LlrOptions { format: None, negate: true }).unwrap();
    assert_eq!(raw(&values), raw(&[-1.0, INF, 0.0, 0.0]));
}

#[test]
fn an_endless_stream_yields_its_first_frames() {
    let mut reader = open(std::io::repeat(0), 4, LlrOptions::default()).unwrap();
    let mut values = Vec::new();
    assert_eq!(reader.read_frames(&mut values, 1000), Ok(1000));
    assert_eq!(values, [0.0; 4000]);
}
