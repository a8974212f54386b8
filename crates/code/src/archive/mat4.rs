//! MAT-files of version 4: for each matrix five numbers, its name, and its values by column.

use super::listing::{COMPLEX, Listing, NOT_NUMBERS, TEXT};
use super::store::Member;
use crate::npy::{Element, Header};

const DAMAGED: &str = "is a MAT-file of version 4 that is damaged or cut short";
const FIELD_BYTES: usize = 20;
const MAX_NAME_BYTES: usize = 256;
/// By the tens of a matrix's type.
const NUMBER_TYPES: [&str; 6] = ["f8", "f4", "i4", "i2", "u2", "u1"];

struct Matrix {
    name: String,
    header: Header,
    header_bytes: u64,
    is_complex: bool,
    /// The units of its type: 0 for numbers, 1 for text, 2 for a sparse matrix.
    class: u32,
}

impl Matrix {
    fn at_start_of(bytes: &[u8]) -> Option<Self> {
        let (fields, rest) = bytes.split_at_checked(FIELD_BYTES)?;
        let in_order = |read: fn([u8; 4]) -> u32| {
            fields.as_chunks().0.iter().map(|&field| read(field)).collect()
        };
        let (little, big): (Vec<u32>, Vec<u32>) =
            (in_order(u32::from_le_bytes), in_order(u32::from_be_bytes));
        // The thousands of the type are 1 in a big-endian file.
        let (order, fields) = if big[0] / 100 == 10 { ('>', big) } else { ('<', little) };
        let [kind, rows, columns, imaginary @ (0 | 1), name_bytes] = fields[..] else {
            return None;
        };
        let kind = if order == '>' { kind % 100 } else { kind };
        let element = Element::parse(&format!("{order}{}", NUMBER_TYPES.get(kind as usize / 10)?))?;
        let name = rest.get(..name_bytes as usize)?.strip_suffix(b"\0")?;
        let is_name = name.first()?.is_ascii_alphabetic()
            && name.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
        (is_name && kind % 10 <= 2).then_some(Self {
            name: String::from_utf8_lossy(name).into(),
            header: Header::new(element, vec![rows.into(), columns.into()], true)?,
            header_bytes: FIELD_BYTES as u64 + u64::from(name_bytes),
            is_complex: imaginary == 1,
            class: kind % 10,
        })
    }
}

/// The form has no signature, but raw numbers hardly ever spell a header and a name.
pub(super) fn is_start(head: &[u8]) -> bool {
    Matrix::at_start_of(head).is_some()
}

pub(super) fn list(listing: &mut Listing) -> Result<(), String> {
    let (size, mut at) = (listing.store.len(), 0);
    while at < size {
        let start = listing.store.bytes(at, (size - at).min((FIELD_BYTES + MAX_NAME_BYTES) as u64));
        let Matrix { name, header, header_bytes, is_complex, class } =
            start.as_deref().and_then(Matrix::at_start_of).ok_or(DAMAGED)?;
        let member = Member::stored(at + header_bytes, header.bytes);
        at = member.start.saturating_add(header.bytes.saturating_mul(1 + u64::from(is_complex)));
        match class {
            _ if at > size => return Err(DAMAGED.into()),
            _ if is_complex => listing.pass_over(name, COMPLEX)?,
            0 => listing.add(name, header, member, 0)?,
            1 => listing.pass_over(name, TEXT)?,
            _ => listing.pass_over(name, NOT_NUMBERS)?,
        }
    }
    Ok(())
}
