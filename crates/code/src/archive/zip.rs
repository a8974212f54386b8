//! The `.npy` members of a zip archive, stored or deflated, as `numpy.savez` writes them.

use super::listing::{Listing, MAX_ARRAYS, NOT_NUMBERS};
use super::store::{Member, Packing, Store};
use crate::npy::Header;

const DAMAGED: &str = "is a zip archive that is damaged or cut short";
/// The record at the end, with the longest comment.
const MAX_END_BYTES: u64 = 22 + 0xffff;
const ENTRY_BYTES: u64 = 46;
const LOCAL_HEADER_BYTES: u64 = 30;

/// A little-endian field.
fn field(bytes: &[u8], at: usize, size: usize) -> Result<u64, String> {
    let field = bytes.get(at..at + size).ok_or(DAMAGED)?;
    Ok(field.iter().rfold(0, |sum, &byte| sum << 8 | u64::from(byte)))
}

pub(super) fn list(listing: &mut Listing) -> Result<(), String> {
    let store = listing.store.clone();
    let tail_bytes = store.len().min(MAX_END_BYTES);
    let tail = store.bytes(store.len() - tail_bytes, tail_bytes).ok_or(DAMAGED)?;
    let end = tail.windows(4).rposition(|mark| mark == b"PK\x05\x06").ok_or(DAMAGED)?;
    let (count, mut at) = (field(&tail, end + 10, 2)?, field(&tail, end + 16, 4)?);
    if count > MAX_ARRAYS as u64 {
        return Err(format!("has more than the limit of {MAX_ARRAYS} arrays"));
    }
    let mut has_npy = false;
    for _ in 0..count {
        let entry = store.bytes(at, ENTRY_BYTES).filter(|entry| entry.starts_with(b"PK\x01\x02"));
        let entry = entry.ok_or(DAMAGED)?;
        let name = store.bytes(at + ENTRY_BYTES, field(&entry, 28, 2)?).ok_or(DAMAGED)?;
        at += ENTRY_BYTES + name.len() as u64 + field(&entry, 30, 2)? + field(&entry, 32, 2)?;
        let Some(name) = name.strip_suffix(b".npy") else { continue };
        has_npy = true;
        let (name, member) = (String::from_utf8_lossy(name).into(), member_of(&entry, &store)?);
        listing.claim(member.unpacked)?;
        let mut unpacked = store.unpack(member);
        let before = unpacked.limit();
        // Strings and objects may stand beside the numbers.
        let Ok(header) = Header::read(&mut unpacked) else {
            listing.pass_over(name, NOT_NUMBERS)?;
            continue;
        };
        let header_bytes = before - unpacked.limit();
        header.check_length(member.unpacked.saturating_sub(header_bytes))?;
        listing.add(name, header, member, header_bytes)?;
    }
    if !has_npy {
        return Err(
            "is a zip archive with no NumPy array, as .xlsx is; save it as text or .npy".into()
        );
    }
    Ok(())
}

fn member_of(entry: &[u8], store: &Store) -> Result<Member, String> {
    let place = field(entry, 42, 4)?;
    let local = store.bytes(place, LOCAL_HEADER_BYTES).ok_or(DAMAGED)?;
    let packing = match field(entry, 10, 2)? {
        0 => Packing::Stored,
        8 => Packing::Deflate,
        _ => return Err("is a zip archive with a compression other than NumPy's".into()),
    };
    Ok(Member {
        start: place + LOCAL_HEADER_BYTES + field(&local, 26, 2)? + field(&local, 28, 2)?,
        length: field(entry, 20, 4)?,
        packing,
        unpacked: field(entry, 24, 4)?,
        checksum: Some(field(entry, 16, 4)? as u32),
    })
}
