//! Bytes to text, however an editor saved them.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::InputError;

/// How much of a file its encoding is judged by.
pub(crate) const HEAD_BYTES: usize = 4096;

const END_OF_FILE_MARK: char = '\u{1a}';

/// Reads a whole file, refusing one above `limit` bytes without reading the rest.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .map_err(|error| InputError::unreadable(path.display(), error))?;
    if bytes.len() as u64 > limit {
        let cause = format!("is larger than the limit of {} MiB", limit >> 20);
        return Err(InputError::new(path.display(), cause));
    }
    Ok(bytes)
}

/// Reads a whole text file of at most `limit` bytes; see [`decode_text`].
pub fn read_text(path: &Path, limit: u64) -> Result<String, InputError> {
    read_text_bytes(path, limit).map(|bytes| decode_text(&bytes))
}

pub(crate) fn read_text_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, InputError> {
    let bytes = read_bytes(path, limit)?;
    match not_text(&bytes) {
        Some(what) => Err(InputError::new(path.display(), format!("is {what}, not text"))),
        None => Ok(bytes),
    }
}

/// Decodes UTF-8, UTF-16 or a legacy code page, and ends every line with `\n`.
pub fn decode_text(bytes: &[u8]) -> String {
    let text: String = match utf16_of(bytes) {
        Some(encoding) => encoding.decode(bytes).0.into(),
        None => decode_bytes(bytes).into(),
    };
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// UTF-8 wherever it is valid, so that a comment in a legacy code page garbles nothing else.
pub(crate) fn decode_bytes(bytes: &[u8]) -> Cow<'_, str> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let parts =
        bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]);
    str::from_utf8(bytes).map_or_else(|_| parts.collect::<String>().into(), Cow::from)
}

/// The byte order of UTF-16 text: by its mark, or else by how much of it reads as ASCII.
pub(crate) fn utf16_of(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    let units = head.as_chunks::<2>().0;
    if units.contains(&[0, 0]) {
        return None;
    }
    let ascii_in = |low: usize| {
        units.iter().filter(|unit| unit[1 - low] == 0 && matches!(unit[low], 9..=126)).count()
    };
    let (little, big) = (ascii_in(0), ascii_in(1));
    // Raw floats begin with a mark once in 32768 files, so even a marked file needs some ASCII.
    let marked_text = 16 * little.max(big) + 1 >= units.len();
    match head {
        [0xff, 0xfe, ..] => marked_text.then_some(UTF_16LE),
        [0xfe, 0xff, ..] => marked_text.then_some(UTF_16BE),
        _ if 2 * little.max(big) <= units.len() => None,
        _ => Some(if little > big { UTF_16LE } else { UTF_16BE }),
    }
}

/// What a file is, judged by its start, if it is not text that [`decode_text`] reads.
pub fn not_text(bytes: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 8] = [
        (b"PK\x03\x04", "a zip archive (as .npz and .xlsx are)"),
        (b"\x1f\x8b\x08", "a gzip archive"),
        (b"\xd0\xcf\x11\xe0", "an Office document"),
        (b"MATLAB 5.0 MAT", "a MAT-file"),
        (b"MATLAB 7.3 MAT", "a MAT-file"),
        (b"\x89HDF", "an HDF5 file"),
        (b"\xff\xfe\0\0", "UTF-32"),
        (b"\0\0\xfe\xff", "UTF-32"),
    ];
    if let Some((_, what)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Some(what);
    }
    // Escape occurs in Japanese code pages and in captured terminal output.
    let is_binary = |&byte: &u8| matches!(byte, 0..=8 | 14..=25 | 28..=31);
    let has_binary = bytes.iter().take(HEAD_BYTES).any(is_binary);
    (has_binary && utf16_of(bytes).is_none()).then_some("binary data")
}

/// Removes the invisible characters that editors and web pages leave behind, and makes every odd
/// space and minus sign a plain one.
pub fn tidy_text(text: &str) -> Cow<'_, str> {
    if text.is_ascii() && !text.contains(END_OF_FILE_MARK) {
        return text.into();
    }
    let tidy = |character: char| match character {
        '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{ad}'
        | END_OF_FILE_MARK => None,
        '\u{2212}' | '\u{2010}' | '\u{2011}' => Some('-'),
        odd if !odd.is_ascii() && (odd.is_whitespace() || odd.is_control()) => Some(' '),
        other => Some(other),
    };
    text.chars().filter_map(tidy).collect()
}
