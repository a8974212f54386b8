//! Files of several named arrays: NumPy's `.npz` and MATLAB's `.mat`.

mod mat;
mod zip;

use std::io::Read;
use std::path::{Path, PathBuf};

use specsc_files::{Input, InputError, excerpt};

use crate::npy::Header;

/// Of the file, and also of its arrays once they are unpacked.
const MAX_BYTES: u64 = 1 << 30;
const MAX_ARRAYS: usize = 4096;

pub(crate) struct Array {
    pub name: String,
    pub header: Header,
    pub data: Vec<u8>,
}

/// Splits `FILE:NAME`, which names one array or constant of a file. A path that exists is whole.
pub fn file_and_name(path: &Path) -> (PathBuf, Option<String>) {
    match path.to_str().filter(|_| !path.exists()).and_then(|it| it.rsplit_once(':')) {
        Some((file, name)) if Path::new(file).is_file() => (file.into(), Some(name.into())),
        _ => (path.into(), None),
    }
}

pub(crate) fn is_archive(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04")
        || (head.starts_with(b"MATLAB ") && head.get(10..14) == Some(b" MAT"))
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

/// Which array of a file is meant.
pub(crate) struct Wanted<'a> {
    pub name: Option<&'a str>,
    /// Whether an array could be it.
    pub suits: &'a dyn Fn(&Array) -> bool,
    /// Parts of the names that such an array usually has.
    pub usual_names: &'a [&'a str],
}

impl Wanted<'_> {
    pub(crate) fn read(&self, input: Input) -> Result<Array, InputError> {
        let origin = input.origin().to_string();
        let bytes = read_whole(input, MAX_BYTES)?;
        let mut budget = Budget(MAX_BYTES);
        let arrays = if bytes.starts_with(b"PK") {
            zip::arrays(&bytes, &mut budget)
        } else {
            mat::arrays(&bytes, &mut budget)
        };
        arrays.and_then(|it| self.choose(&origin, it)).map_err(|it| InputError::new(origin, it))
    }

    fn choose(&self, origin: &str, mut arrays: Vec<Array>) -> Result<Array, String> {
        let describe = |it: &Array| match it.header.shape[..] {
            [] => excerpt(&it.name),
            _ => format!("{} ({})", excerpt(&it.name), it.header.shape_text()),
        };
        let all = arrays.iter().take(12).map(describe).collect::<Vec<_>>().join(", ");
        if let Some(name) = self.name {
            let missing =
                format!("has no array of real numbers named `{}`; it has: {all}", excerpt(name));
            return arrays.into_iter().find(|it| it.name == name).ok_or(missing);
        }
        let is_usual =
            |it: &Array| self.usual_names.iter().any(|part| it.name.to_lowercase().contains(part));
        let is_list = |it: &Array| !it.header.shape.is_empty();
        for test in [&is_list, self.suits, &is_usual] {
            if arrays.len() > 1 && arrays.iter().any(test) {
                arrays.retain(test);
            }
        }
        match (arrays.pop(), arrays.is_empty()) {
            (None, _) => Err("holds no array of real numbers".into()),
            (Some(array), true) => Ok(array),
            _ => Err(format!("has several arrays; choose one as {origin}:NAME, from: {all}")),
        }
    }
}

impl Array {
    /// With the last axis varying fastest, or else the first.
    pub(crate) fn values(&self, first_axis_fastest: bool) -> impl Iterator<Item = f64> {
        let element = self.header.element;
        (0..self.data.len() / element.size).map(move |index| self.value(index, first_axis_fastest))
    }

    pub(crate) fn value(&self, index: usize, first_axis_fastest: bool) -> f64 {
        let shape = &self.header.shape;
        let element = self.header.element;
        // Reverses the digits of a mixed-radix index, whose lowest digit is on the first of `axes`.
        let reverse = |axes: &mut dyn Iterator<Item = &u64>| {
            axes.fold((0, index), |(place, rest), &axis| {
                (place * axis as usize + rest % axis as usize, rest / axis as usize)
            })
            .0
        };
        let place = match (first_axis_fastest, self.header.by_column) {
            (true, false) => reverse(&mut shape.iter()),
            (false, true) => reverse(&mut shape.iter().rev()),
            _ => index,
        };
        element.values(&self.data[place * element.size..]).next().unwrap_or(f64::NAN)
    }
}

/// How many more bytes may be unpacked.
struct Budget(u64);

impl Budget {
    fn unpack(&mut self, packed: impl Read) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::new();
        packed
            .take(self.0 + 1)
            .read_to_end(&mut bytes)
            .map_err(|_| "has damaged compressed data")?;
        let too_large = || format!("unpacks to more than the limit of {} MiB", MAX_BYTES >> 20);
        self.0 = self.0.checked_sub(bytes.len() as u64).ok_or_else(too_large)?;
        Ok(bytes)
    }
}
