//! NumPy's `.npy`, for arrays of plain numbers. The header is read here because a general parser
//! of Python literals lets a damaged one claim any amount of memory or time.

use std::io::Read;

use specsc_files::excerpt;

pub(crate) const MAGIC: &[u8] = b"\x93NUMPY";
const MAX_HEADER_BYTES: usize = 1 << 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Float,
    Signed,
    Unsigned,
}

/// How one number is stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Element {
    kind: Kind,
    pub size: usize,
    big_endian: bool,
}

impl Element {
    pub(crate) const F32: Self = Self { kind: Kind::Float, size: 4, big_endian: false };
    pub(crate) const F64: Self = Self { kind: Kind::Float, size: 8, big_endian: false };

    /// From a type string such as `<f8`.
    pub(crate) fn parse(name: &str) -> Option<Self> {
        let (kind, size) = match name.trim_start_matches(['<', '>', '|', '=']).as_bytes() {
            [b'f', size @ (b'2' | b'4' | b'8')] => (Kind::Float, size),
            [b'i', size @ (b'1' | b'2' | b'4' | b'8')] => (Kind::Signed, size),
            [b'u' | b'b', size @ (b'1' | b'2' | b'4' | b'8')] => (Kind::Unsigned, size),
            _ => return None,
        };
        Some(Self { kind, size: usize::from(size - b'0'), big_endian: name.starts_with('>') })
    }

    pub(crate) fn is_unsigned(self) -> bool {
        self.kind == Kind::Unsigned
    }

    /// Decodes every whole number in `bytes`.
    pub(crate) fn values(self, bytes: &[u8]) -> impl Iterator<Item = f64> {
        bytes.chunks_exact(self.size).map(move |bytes| {
            let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
            let bits = match self.big_endian {
                true => bytes.iter().fold(0, append),
                false => bytes.iter().rfold(0, append),
            };
            let unused = 64 - 8 * self.size;
            match (self.kind, self.size) {
                (Kind::Float, 2) => half_precision(bits),
                (Kind::Float, 4) => f32::from_bits(bits as u32).into(),
                (Kind::Float, _) => f64::from_bits(bits),
                (Kind::Signed, _) => ((bits << unused) as i64 >> unused) as f64,
                (Kind::Unsigned, _) => bits as f64,
            }
        })
    }
}

fn half_precision(bits: u64) -> f64 {
    let fraction = (bits & 0x3ff) as f64;
    let magnitude = match (bits >> 10 & 0x1f) as i32 {
        0 => libm::ldexp(fraction, -24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        exponent => libm::ldexp(1024.0 + fraction, exponent - 25),
    };
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}

#[derive(Debug, Clone)]
pub(crate) struct Header {
    pub element: Element,
    /// Without the axes of length 1.
    pub shape: Vec<u64>,
    /// The first axis varies fastest, and there is more than one.
    pub by_column: bool,
    /// The length of the data that follows.
    pub bytes: u64,
}

impl Header {
    /// Leaves `source` at the first number.
    pub(crate) fn read(source: &mut impl Read) -> Result<Self, String> {
        let mut next = |length: usize| {
            let mut bytes = vec![0; length];
            source.read_exact(&mut bytes).map(|()| bytes).map_err(|_| "ends within a .npy header")
        };
        let length_bytes = match next(MAGIC.len() + 2)?.strip_prefix(MAGIC) {
            Some([1, _]) => 2,
            Some([2 | 3, _]) => 4,
            Some(_) => return Err("is a .npy file of an unknown version".into()),
            None => return Err("is not a .npy file".into()),
        };
        let length = next(length_bytes)?.iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte));
        if length > MAX_HEADER_BYTES {
            return Err(format!("has a .npy header above the limit of {MAX_HEADER_BYTES} bytes"));
        }
        Self::parse(&String::from_utf8_lossy(&next(length)?).replace('"', "'").replace(' ', ""))
    }

    fn parse(text: &str) -> Result<Self, String> {
        let between = |start: &str, end: char| Some(text.split_once(start)?.1.split_once(end)?.0);
        let damaged = || "has a damaged .npy header".to_string();
        let name = between("'descr':'", '\'');
        let name = name.or(text.contains("'descr':[").then_some("record")).ok_or_else(damaged)?;
        let element = Element::parse(name).ok_or_else(|| {
            format!("holds values of type `{}`; expected floats or integers", excerpt(name))
        })?;
        let fortran_order = text.contains("'fortran_order':True");
        if !fortran_order && !text.contains("'fortran_order':False") {
            return Err(damaged());
        }
        let axes = between("'shape':(", ')').ok_or_else(damaged)?.split_terminator(',');
        // Python 2 wrote long integers as `10L`.
        let shape: Option<Vec<u64>> = axes.map(|a| a.trim_end_matches('L').parse().ok()).collect();
        Self::new(element, shape.ok_or_else(damaged)?, fortran_order).ok_or_else(damaged)
    }

    /// `None` if the size overflows.
    pub(crate) fn new(element: Element, mut shape: Vec<u64>, fortran_order: bool) -> Option<Self> {
        shape.retain(|&length| length != 1);
        let bytes = shape.iter().try_fold(element.size as u64, |all, &axis| all.checked_mul(axis));
        let by_column = fortran_order && shape.len() > 1;
        Some(Self { element, shape, by_column, bytes: bytes? })
    }

    /// The number of values.
    pub(crate) fn count(&self) -> u64 {
        self.bytes / self.element.size as u64
    }

    /// All that is left of `source`, which must be the array's data.
    pub(crate) fn read_data(&self, source: &mut impl Read) -> Result<Vec<u8>, String> {
        let mut data = Vec::new();
        let read = source.take(self.bytes.saturating_add(1)).read_to_end(&mut data);
        read.map_err(|error| format!("cannot be read: {error}"))?;
        self.check_length(data.len() as u64).map(|()| data)
    }

    pub(crate) fn shape_text(&self) -> String {
        excerpt(&self.shape.iter().map(u64::to_string).collect::<Vec<_>>().join(" × "))
    }

    /// Checks the number of bytes that were found after the header.
    pub(crate) fn check_length(&self, found: u64) -> Result<(), String> {
        let expected = self.bytes;
        if found < expected {
            return Err(format!("is cut short: it has {found} of its {expected} bytes of data"));
        }
        if found > expected {
            return Err("has more data after its array; save one array in a file".into());
        }
        Ok(())
    }
}

/// A file of one axis, from a type string and the `length` values in that type.
pub(crate) fn write(type_name: &str, length: usize, data: impl Iterator<Item = u8>) -> Vec<u8> {
    let mut file = header(type_name, &format!("{length},"));
    file.extend(data);
    file
}

/// The start of a file whose shape is `axes`, such as `3, 8`.
pub(crate) fn header(type_name: &str, axes: &str) -> Vec<u8> {
    // The data of a .npy file starts at a multiple of 64 bytes.
    const HEADER_BYTES: u8 = 128 - 10;
    let keys = format!("{{'descr': '{type_name}', 'fortran_order': False, 'shape': ({axes})}}");
    let header = format!("{keys:width$}\n", width = usize::from(HEADER_BYTES) - 1);
    [MAGIC, &[1, 0, HEADER_BYTES, 0], header.as_bytes()].concat()
}
