//! The real arrays of a level 5 MAT-file, which `save -v6`, `save -v7` and SciPy write: full or
//! sparse, and within structures and cell arrays too.

use std::collections::BTreeMap;
use std::io::{self, Read, Take};

use super::listing::{
    self, Listing, MAX_BYTES, MAX_NONZEROS, NOT_NUMBERS, TEXT, TOO_LARGE, field_of,
};
use super::store::{Member, Packing, Stream};
use crate::npy::{Element, Header};

const DAMAGED: &str = "is a MAT-file that is damaged or cut short";
const BROKEN: &str = "a damaged part";
const HEADER_BYTES: u64 = 128;
const TAG_BYTES: u64 = 8;
/// Of a list of axes or of names.
const MAX_LABEL_BYTES: u64 = 1 << 16;
const MAX_DEPTH: usize = 8;

/// The types of data elements.
const INT32: u32 = 5;
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
const NUMBER_TYPES: [&str; 14] =
    ["", "i1", "u1", "i2", "u2", "i4", "u4", "f4", "", "f8", "", "", "i8", "u8"];

/// The classes of arrays, and their flags.
const CELLS: u32 = 1;
const STRUCTURE: u32 = 2;
const CHARACTERS: u32 = 4;
const SPARSE: u32 = 5;
const NUMERIC: std::ops::RangeInclusive<u32> = 6..=15;
const OPAQUE: u32 = 17;
const LOGICAL: u32 = 0x200;
const COMPLEX: u32 = 0x800;

/// The tagged data elements of one variable.
struct Elements {
    member: Member,
    bytes: Take<Stream>,
    /// How many bytes have been read.
    at: u64,
    big_endian: bool,
}

struct Tag {
    kind: u32,
    length: u64,
}

impl Elements {
    fn new(listing: &Listing, member: Member, big_endian: bool) -> Self {
        Self { member, bytes: listing.store.unpack(member), at: 0, big_endian }
    }

    fn word(&mut self) -> Result<u32, String> {
        let mut word = [0; 4];
        self.bytes.read_exact(&mut word).map_err(|_| DAMAGED)?;
        self.at += 4;
        Ok(if self.big_endian { u32::from_be_bytes(word) } else { u32::from_le_bytes(word) })
    }

    fn skip_to(&mut self, place: u64) -> Result<(), String> {
        let length = place.checked_sub(self.at).ok_or(DAMAGED)?;
        let skipped = io::copy(&mut self.bytes.by_ref().take(length), &mut io::sink());
        self.at = place;
        skipped.ok().filter(|&count| count == length).map(drop).ok_or(DAMAGED.into())
    }

    fn tag(&mut self) -> Result<Tag, String> {
        self.skip_to(self.at.next_multiple_of(TAG_BYTES))?;
        let first = self.word()?;
        // Up to four bytes share eight with their tag.
        Ok(match first >> 16 {
            0 => Tag { kind: first, length: self.word()?.into() },
            length => Tag { kind: first & 0xffff, length: length.into() },
        })
    }

    fn data(&mut self, length: u64, limit: u64) -> Result<Vec<u8>, String> {
        let mut data = Vec::new();
        self.bytes.by_ref().take(length.min(limit)).read_to_end(&mut data).map_err(|_| DAMAGED)?;
        self.at += length;
        if data.len() as u64 == length { Ok(data) } else { Err(DAMAGED.into()) }
    }

    fn label(&mut self) -> Result<Vec<u8>, String> {
        let length = self.tag()?.length;
        self.data(length, MAX_LABEL_BYTES)
    }

    fn element(&self, kind: u32) -> Result<Element, String> {
        let order = if self.big_endian { '>' } else { '<' };
        let name = NUMBER_TYPES.get(kind as usize).ok_or(DAMAGED)?;
        Element::parse(&format!("{order}{name}")).ok_or(DAMAGED.into())
    }

    /// The next element's numbers, of which there may be `most`.
    fn numbers(&mut self, most: u64) -> Result<Vec<f64>, String> {
        let tag = self.tag()?;
        self.numbers_after(tag, most)
    }

    fn numbers_after(&mut self, Tag { kind, length }: Tag, most: u64) -> Result<Vec<f64>, String> {
        let element = self.element(kind)?;
        Ok(element.values(&self.data(length, most * element.size as u64)?).collect())
    }

    /// Lists the array that ends at `end`. One within another is named by its `path`.
    fn array(
        &mut self,
        end: u64,
        path: Option<String>,
        depth: usize,
        listing: &mut Listing,
    ) -> Result<(), String> {
        let [flags, nonzeros] = self.numbers(2)?[..] else { return Err(DAMAGED.into()) };
        let (flags, class) = (flags as u32, flags as u32 & 0xff);
        let axes = if class == OPAQUE { Vec::new() } else { self.numbers(MAX_LABEL_BYTES)? };
        let shape: Vec<u64> = axes.into_iter().map(|axis| axis as u64).collect();
        let own_name = String::from_utf8_lossy(&self.label()?).into_owned();
        let name = path.unwrap_or_else(|| field_of("", &own_name));
        match class {
            // MATLAB's own bookkeeping has no name.
            _ if name.is_empty() => Ok(()),
            _ if flags & COMPLEX != 0 => listing.pass_over(name, listing::COMPLEX),
            CHARACTERS => listing.pass_over(name, TEXT),
            // Whatever is wrong in one of these, the variables beside it can still be read.
            CELLS | STRUCTURE if depth < MAX_DEPTH => {
                match self.parts(class, name.clone(), &shape, depth, listing) {
                    Err(_) if depth == 0 => listing.pass_over(name, BROKEN),
                    listed => listed,
                }
            }
            _ if class == SPARSE || NUMERIC.contains(&class) => {
                let (tag, is_logical) = (self.tag()?, flags & LOGICAL != 0);
                // Octave gives a sparse logical array the class of a full one.
                if class == SPARSE || (is_logical && tag.kind == INT32) {
                    let fits = |&count: &u64| count <= MAX_NONZEROS as u64;
                    if !shape.iter().chain([&(nonzeros as u64)]).all(fits) {
                        return listing.pass_over(name, TOO_LARGE);
                    }
                    return match self.nonzeros(tag, &shape, is_logical) {
                        Ok(nonzeros) => listing.add_sparse(name, shape, nonzeros),
                        Err(_) => listing.pass_over(name, BROKEN),
                    };
                }
                let header = Header::new(self.element(tag.kind)?, shape, true);
                let header = header
                    .filter(|header| header.bytes == tag.length && self.at + tag.length <= end);
                listing.add(name, header.ok_or(DAMAGED)?, self.member, self.at)
            }
            _ => listing.pass_over(name, NOT_NUMBERS),
        }
    }

    fn parts(
        &mut self,
        class: u32,
        name: String,
        shape: &[u64],
        depth: usize,
        listing: &mut Listing,
    ) -> Result<(), String> {
        let fields = if class == STRUCTURE { self.field_names()? } else { vec![String::new()] };
        let count = shape.iter().fold(1, |all: u64, &axis| all.saturating_mul(axis).min(MAX_BYTES));
        if !listing.has_room_for(count * fields.len().max(1) as u64) {
            return listing.pass_over(name, TOO_LARGE);
        }
        for (index, field) in
            (1..=count).flat_map(|index| fields.iter().map(move |field| (index, field)))
        {
            let path = match (class, count) {
                (CELLS, _) => format!("{name}{{{index}}}"),
                (_, 1) => field_of(&name, field),
                _ => field_of(&format!("{name}({index})"), field),
            };
            let length = self.tag()?.length;
            let end = self.at + length;
            if length > 0 {
                self.array(end, Some(path), depth + 1, listing)?;
            }
            self.skip_to(end)?;
        }
        Ok(())
    }

    fn field_names(&mut self) -> Result<Vec<String>, String> {
        let width = *self.numbers(1)?.first().ok_or(DAMAGED)? as usize;
        let length = self.tag()?.length;
        let name = |padded: &[u8]| {
            String::from_utf8_lossy(padded.split(|&byte| byte == 0).next().unwrap_or_default())
                .into()
        };
        Ok(self.data(length, MAX_NONZEROS as u64)?.chunks(width.max(1)).map(name).collect())
    }

    /// A sparse array has each value's row, where each column's values start, and the values.
    fn nonzeros(
        &mut self,
        rows: Tag,
        shape: &[u64],
        is_logical: bool,
    ) -> Result<BTreeMap<u64, f64>, String> {
        let most = MAX_NONZEROS as u64 + 1;
        let (rows, starts) = (self.numbers_after(rows, most)?, self.numbers(most)?);
        // MATLAB misstates the type of logical values, which are all 1.
        let values = if is_logical { vec![1.0; rows.len()] } else { self.numbers(most)? };
        let &[height, _] = shape else { return Err(DAMAGED.into()) };
        if !starts.is_sorted() {
            return Err(DAMAGED.into());
        }
        let mut nonzeros = BTreeMap::new();
        for (column, bounds) in (0..).zip(starts.windows(2)) {
            for at in bounds[0] as usize..bounds[1] as usize {
                let row = rows.get(at).map(|&row| row as u64).filter(|&row| row < height);
                nonzeros
                    .insert(column * height + row.ok_or(DAMAGED)?, *values.get(at).ok_or(DAMAGED)?);
            }
        }
        Ok(nonzeros)
    }
}

pub(super) fn list(listing: &mut Listing) -> Result<(), String> {
    let size = listing.store.len();
    let header = listing.store.bytes(0, size.min(HEADER_BYTES)).ok_or(DAMAGED)?;
    if header.starts_with(b"MATLAB 7.3") {
        return Err("is a MAT-file of version 7.3, which is HDF5; save it with `-v7`".into());
    }
    let (big_endian, mut at) = (header.ends_with(b"MI"), HEADER_BYTES);
    while at < size {
        let mut elements = Elements::new(listing, Member::stored(at, size - at), big_endian);
        let mut tag = elements.tag()?;
        let (start, length) = (at + elements.at, tag.length);
        at = start + length;
        if at > size {
            break;
        } else if tag.kind == COMPRESSED {
            let member = Member {
                packing: Packing::Zlib,
                unpacked: MAX_BYTES,
                ..Member::stored(start, length)
            };
            elements = Elements::new(listing, member, big_endian);
            tag = elements.tag()?;
        } else {
            at = size.min(start + length.next_multiple_of(TAG_BYTES));
            elements.member.length = elements.at + length;
        }
        listing.claim(tag.length)?;
        elements.member.unpacked = elements.at + tag.length;
        elements.bytes.set_limit(tag.length);
        if tag.kind == MATRIX && tag.length > 0 {
            elements.array(elements.member.unpacked, None, 0, listing)?;
        }
    }
    if at == size { Ok(()) } else { Err(DAMAGED.into()) }
}
