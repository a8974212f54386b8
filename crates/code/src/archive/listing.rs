//! What an archive holds, by its headers alone.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::sync::Arc;

use specsc_files::excerpt;

use super::store::{Member, Store, Stream};
use crate::npy::{Element, Header};

/// Of the file, and also of its arrays once they are unpacked.
pub(super) const MAX_BYTES: u64 = 1 << 30;
pub(super) const MAX_ARRAYS: usize = 4096;
/// Of all the sparse arrays of a file.
pub(super) const MAX_NONZEROS: usize = 1 << 20;
const MAX_NAME_CHARACTERS: usize = 256;
/// How many names a message has.
const MOST_NAMED: usize = 12;

pub(super) const TEXT: &str = "text";
pub(super) const COMPLEX: &str = "complex numbers";
pub(super) const TOO_LARGE: &str = "too many parts";
pub(super) const NOT_NUMBERS: &str = "no plain numbers";

pub(super) struct Entry {
    /// Within a structure or a cell array it is the whole path, such as `sim.llr` or `runs{2}`.
    pub name: String,
    pub header: Header,
    data: Data,
}

enum Data {
    Within {
        member: Member,
        skip: u64,
    },
    /// The values that are not 0, by their place.
    Sparse(Arc<BTreeMap<u64, f64>>),
}

pub(super) struct PassedOver {
    pub name: String,
    /// What it holds.
    pub kind: &'static str,
}

#[derive(Default)]
pub(super) struct Listing {
    pub store: Store,
    pub entries: Vec<Entry>,
    pub passed_over: Vec<PassedOver>,
    /// By an array's name, the first record that has null in place of its row.
    pub null_records: std::collections::BTreeMap<String, usize>,
    unpacked: u64,
    nonzeros: usize,
}

/// The path of a structure's field. `parent` is empty at the top.
pub(super) fn field_of(parent: &str, field: &str) -> String {
    let dot = (!parent.is_empty()).then_some('.');
    parent.chars().chain(dot).chain(field.chars()).take(MAX_NAME_CHARACTERS).collect()
}

impl Entry {
    pub(super) fn is_nested(&self) -> bool {
        self.name.contains(['.', '{'])
    }

    fn describe(&self) -> String {
        match self.header.shape[..] {
            [] => excerpt(&self.name),
            _ => format!("{} ({})", excerpt(&self.name), self.header.shape_text()),
        }
    }
}

impl Listing {
    /// Counts bytes that the file says it unpacks to.
    pub(super) fn claim(&mut self, bytes: u64) -> Result<(), String> {
        self.unpacked = self.unpacked.saturating_add(bytes);
        match self.unpacked > MAX_BYTES {
            true => Err(format!("unpacks to more than the limit of {} MiB", MAX_BYTES >> 20)),
            false => Ok(()),
        }
    }

    /// Whether the parts of a structure are still listed.
    pub(super) fn has_room_for(&self, parts: u64) -> bool {
        (self.entries.len() + self.passed_over.len()) as u64 + parts <= MAX_ARRAYS as u64 / 2
    }

    fn push(&mut self, entry: Entry) -> Result<(), String> {
        if self.entries.len() == MAX_ARRAYS {
            return Err(format!("has more than the limit of {MAX_ARRAYS} arrays"));
        }
        self.entries.push(entry);
        Ok(())
    }

    /// An array whose data follows the first `skip` bytes of `member`.
    pub(super) fn add(
        &mut self,
        name: String,
        header: Header,
        member: Member,
        skip: u64,
    ) -> Result<(), String> {
        self.push(Entry { name, header, data: Data::Within { member, skip } })
    }

    /// Keeps values that were written in decimal, for [`Listing::add_kept`].
    pub(super) fn keep(&mut self, values: &[f64]) -> Result<(), String> {
        self.claim(size_of_val(values) as u64)?;
        let mut blocks = values.chunks(1 << 16);
        let kept = blocks.try_for_each(|block| {
            let bytes: Vec<u8> = block.iter().flat_map(|value| value.to_le_bytes()).collect();
            self.store.append(&bytes[..])
        });
        kept.map_err(|error| format!("cannot be copied to a temporary file: {error}"))
    }

    /// An array of the values that were kept last.
    pub(super) fn add_kept(&mut self, name: String, header: Header) -> Result<(), String> {
        let member = Member::stored(self.store.len() - header.bytes, header.bytes);
        self.add(name, header, member, 0)
    }

    /// `nonzeros` are by their place, counted down the columns.
    pub(super) fn add_sparse(
        &mut self,
        name: String,
        shape: Vec<u64>,
        nonzeros: BTreeMap<u64, f64>,
    ) -> Result<(), String> {
        self.nonzeros += nonzeros.len();
        let header = Header::new(Element::F64, shape, true);
        match header.filter(|header| header.bytes <= MAX_BYTES && self.nonzeros <= MAX_NONZEROS) {
            Some(header) => self.push(Entry { name, header, data: Data::Sparse(nonzeros.into()) }),
            None => self.pass_over(name, TOO_LARGE),
        }
    }

    pub(super) fn pass_over(&mut self, name: String, kind: &'static str) -> Result<(), String> {
        if self.passed_over.len() < MAX_ARRAYS {
            self.passed_over.push(PassedOver { name, kind });
        }
        Ok(())
    }

    pub(super) fn open(&self, entry: &Entry) -> io::Result<Stream> {
        match &entry.data {
            Data::Within { member, skip } => self.store.part(*member, *skip, entry.header.bytes),
            Data::Sparse(nonzeros) => {
                Ok(Box::new(Filled { nonzeros: nonzeros.clone(), at: 0 }.take(entry.header.bytes)))
            }
        }
    }

    /// For a message: the arrays but `except`, and what is not read.
    pub(super) fn contents(&self, except: Option<&Entry>) -> String {
        let others = self
            .entries
            .iter()
            .filter(|entry| except.is_none_or(|except| !std::ptr::eq(*entry, except)));
        let unread = self.passed_over.iter().take(MOST_NAMED);
        let unread =
            unread.map(|part| format!("{} (not read: {})", excerpt(&part.name), part.kind));
        let mut others: Vec<&Entry> = others.collect();
        others.sort_by_key(|entry| entry.header.shape.is_empty());
        let named = others.into_iter().take(MOST_NAMED).map(Entry::describe);
        named.chain(unread).collect::<Vec<_>>().join(", ")
    }

    pub(super) fn beside(&self, chosen: &Entry) -> String {
        let others = self.contents(Some(chosen));
        if others.is_empty() { others } else { format!("; the file also has {others}") }
    }
}

/// A sparse array with its zeros, without end.
struct Filled {
    nonzeros: Arc<BTreeMap<u64, f64>>,
    at: u64,
}

impl Read for Filled {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const SIZE: u64 = Element::F64.size as u64;
        let bytes = self.at..self.at + buffer.len() as u64;
        buffer.fill(0);
        for (place, value) in self.nonzeros.range(bytes.start / SIZE..=bytes.end / SIZE) {
            let placed = (place * SIZE..).zip(value.to_le_bytes());
            for (at, byte) in placed.filter(|(at, _)| bytes.contains(at)) {
                buffer[(at - bytes.start) as usize] = byte;
            }
        }
        self.at = bytes.end;
        Ok(buffer.len())
    }
}
