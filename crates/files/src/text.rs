//! Bytes to text, however an editor saved them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::InputError;

/// Reads a whole file, refusing one above `limit` bytes without reading the rest.
pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .map_err(|error| InputError::new(path.display(), format!("cannot be read: {error}")))?;
    if bytes.len() as u64 > limit {
        let cause = format!("is larger than the limit of {} MiB", limit >> 20);
        return Err(InputError::new(path.display(), cause));
    }
    Ok(bytes)
}

/// Reads a whole text file of at most `limit` bytes; see [`decode_text`].
pub fn read_text(path: &Path, limit: u64) -> Result<String, InputError> {
    read_bytes(path, limit).map(|bytes| decode_text(&bytes))
}

/// Decodes UTF-8, UTF-16 or a legacy code page, and ends every line with `\n`.
pub fn decode_text(bytes: &[u8]) -> String {
    let encoding = match Encoding::for_bom(bytes) {
        Some((marked, _)) => marked,
        None if std::str::from_utf8(bytes).is_ok() => UTF_8,
        None => WINDOWS_1252,
    };
    encoding.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n")
}
