//! The `.npy` members of a zip archive, stored or deflated, as `numpy.savez` writes them.

use flate2::read::DeflateDecoder;

use super::{Array, Budget, MAX_ARRAYS};
use crate::npy::Header;

const DAMAGED: &str = "is a zip archive that is damaged or cut short";

/// A little-endian field.
fn field(bytes: &[u8], at: usize, size: usize) -> Result<usize, String> {
    let field = bytes.get(at..at + size).ok_or(DAMAGED)?;
    Ok(field.iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte)))
}

pub(super) fn arrays(file: &[u8], budget: &mut Budget) -> Result<Vec<Array>, String> {
    let end = file.windows(4).rposition(|it| it == b"PK\x05\x06").ok_or(DAMAGED)?;
    let (count, mut entry) = (field(file, end + 10, 2)?, field(file, end + 16, 4)?);
    if count > MAX_ARRAYS {
        return Err(format!("has more than the limit of {MAX_ARRAYS} arrays"));
    }
    let (mut arrays, mut has_npy) = (Vec::new(), false);
    for _ in 0..count {
        let header = file.get(entry..).filter(|it| it.starts_with(b"PK\x01\x02")).ok_or(DAMAGED)?;
        let name_length = field(header, 28, 2)?;
        entry += 46 + name_length + field(header, 30, 2)? + field(header, 32, 2)?;
        let name = String::from_utf8_lossy(header.get(46..46 + name_length).ok_or(DAMAGED)?);
        let Some(name) = name.strip_suffix(".npy") else { continue };
        has_npy = true;
        let local = field(header, 42, 4)?;
        let start = local + 30 + field(file, local + 26, 2)? + field(file, local + 28, 2)?;
        let packed = file.get(start..start + field(header, 20, 4)?).ok_or(DAMAGED)?;
        let mut data = match field(header, 10, 2)? {
            0 => budget.unpack(packed)?,
            8 => budget.unpack(DeflateDecoder::new(packed))?,
            _ => return Err("is a zip archive with a compression other than NumPy's".into()),
        };
        let mut checksum = flate2::Crc::new();
        checksum.update(&data);
        if checksum.sum() as usize != field(header, 16, 4)? {
            return Err(DAMAGED.into());
        }
        let mut rest = &data[..];
        // Strings and objects may stand beside the numbers.
        let Ok(header) = Header::read(&mut rest) else { continue };
        header.check_length(rest.len() as u64)?;
        data.drain(..data.len() - rest.len());
        arrays.push(Array { name: name.into(), header, data });
    }
    if !has_npy {
        return Err(
            "is a zip archive with no NumPy array, as .xlsx is; save it as text or .npy".into()
        );
    }
    Ok(arrays)
}
