//! Files of several named arrays: NumPy's `.npz`, MATLAB's and Octave's `.mat`, and JSON.
//!
//! The arrays are first listed by what their headers state. Only the chosen one is unpacked, as it
//! is read.

mod choice;
mod json;
mod listing;
mod mat;
mod mat4;
mod octave;
mod store;
mod zip;

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use specsc_files::{Input, InputError, decode_text, excerpt, tidy_text};

pub(crate) use self::choice::Wanted;
use self::listing::{Listing, MAX_BYTES};
use crate::npy::Header;

/// One array of a file.
pub(crate) struct Array {
    pub name: String,
    pub header: Header,
    pub data: Input,
    /// The end of a note: what else the file has, if anything.
    pub beside: String,
    /// It was written in decimal.
    pub is_text: bool,
}

pub(crate) enum Opened {
    Array(Box<Array>),
    /// The file is of another kind, and nothing of it has been read.
    Other(Input),
}

/// Splits `FILE:NAME`, which names one array or constant of a file. A path that exists is whole.
pub fn file_and_name(path: &Path) -> (PathBuf, Option<String>) {
    match path.to_str().filter(|_| !path.exists()).and_then(|it| it.rsplit_once(':')) {
        Some((file, name)) if Path::new(file).is_file() => (file.into(), Some(name.into())),
        _ => (path.into(), None),
    }
}

/// All of a source, unless it is above `limit` bytes.
pub(crate) fn read_whole(input: Input, limit: u64) -> Result<Vec<u8>, InputError> {
    let (origin, mut bytes) = (input.origin().to_string(), Vec::new());
    input
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(|it| InputError::unreadable(&origin, it))?;
    if bytes.len() as u64 > limit {
        return Err(InputError::new(
            origin,
            format!("is larger than the limit of {} MiB", limit >> 20),
        ));
    }
    Ok(bytes)
}

/// Lists a file that is not text.
type Lister = fn(&mut Listing) -> Result<(), String>;

fn lister_of(head: &[u8]) -> Option<Lister> {
    if head.starts_with(b"PK\x03\x04") {
        Some(zip::list)
    } else if head.starts_with(b"MATLAB ") && head.get(10..14) == Some(b" MAT") {
        Some(mat::list)
    } else if head.starts_with(b"Octave-1-") {
        Some(|_| Err("is in Octave's own binary form; save it with `-v7` or `-text`".into()))
    } else {
        mat4::is_start(head).then_some(mat4::list)
    }
}

impl Wanted<'_> {
    pub(crate) fn open(&self, mut input: Input) -> Result<Opened, InputError> {
        let origin = input.origin().to_string();
        let refuse = |cause: String| InputError::new(&origin, cause);
        let unreadable = |error| InputError::unreadable(&origin, error);
        let (lister, head) =
            (lister_of(input.head()), tidy_text(&decode_text(input.head())).into_owned());
        let mut listing = Listing::default();
        if let Some(list) = lister {
            listing.store.append(input.take(MAX_BYTES + 1)).map_err(unreadable)?;
            if listing.store.len() > MAX_BYTES {
                return Err(refuse(format!("is larger than the limit of {} MiB", MAX_BYTES >> 20)));
            }
            list(&mut listing).map_err(refuse)?;
        } else if octave::is_start(&head) {
            octave::list(input.into_lines(), &mut listing)?;
        } else if json::is_start(&head) {
            let mut bytes = Vec::new();
            input.by_ref().take(json::MAX_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
            match json::lists_in(&bytes) {
                Ok(lists) => json::list(lists, &mut listing).map_err(refuse)?,
                Err(cause) if self.name.is_some() => return Err(refuse(cause)),
                // The readers of plain text take one list of any length, in any language.
                Err(_) => {
                    return Input::new(&origin, Cursor::new(bytes).chain(input)).map(Opened::Other);
                }
            }
        } else {
            return Ok(Opened::Other(input));
        }
        let entry = self.choose(&origin, &listing).map_err(refuse)?;
        if let Some(record) = listing.null_records.get(&entry.name) {
            let name = excerpt(&entry.name);
            return Err(refuse(format!(
                "in record {record} (counted from 0), `{name}` is null, and not a list of numbers"
            )));
        }
        Ok(Opened::Array(Box::new(Array {
            name: entry.name.clone(),
            header: entry.header.clone(),
            data: Input::new(&origin, listing.open(entry).map_err(unreadable)?)?,
            beside: listing.beside(entry),
            is_text: lister.is_none(),
        })))
    }
}
