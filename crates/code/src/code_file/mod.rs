//! Code files: from bytes to a list of numbers, to its possible readings, to the one that fits.

mod choose;
mod doubts;
mod export;
mod format;
mod list;
mod partial_order;
mod reading;
mod text;

use std::path::Path;

use specsc_files::{InputError, read_bytes};

pub use export::{Container, Export};
pub use format::CodeFormat;
pub(crate) use partial_order::reverse_index_bits;

use crate::{CodeSpec, LoadedCode};

const MAX_BYTES: u64 = 64 << 20;

pub(crate) fn read(path: &Path, spec: &CodeSpec) -> Result<LoadedCode, InputError> {
    let list = list::List::parse(&path.display().to_string(), &read_bytes(path, MAX_BYTES)?, spec)?;
    let reading = choose::choose(&list, spec)?;
    let (code, order) =
        reading.code(spec).map_err(|cause| list.error(format!("read as {reading}, it {cause}")))?;

    let mut summary = format!("read as {reading}: N = {}, K = {}", code.n(), code.k());
    if code.n() < reading.length() {
        summary += &format!(", from the indices below {} of its {}", code.n(), reading.length());
    }
    if spec.bit_reversed {
        summary += ", bit-reversed";
    }
    let warnings = doubts::doubts(&list, &reading, &code, spec);
    let named = |line: &String| format!("{}: {line}", list.origin);
    Ok(LoadedCode {
        code,
        origin: format!("file {}", path.file_name().unwrap_or_default().display()),
        notes: list.notes.iter().chain([&summary]).map(named).collect(),
        warnings: warnings.iter().map(named).collect(),
        order,
    })
}
