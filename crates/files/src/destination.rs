//! Checks on an output's path, to be made before the work so that a refusal costs nothing.

use std::path::{Path, PathBuf};

use crate::folder::refuse_sweep_file;
use crate::output::is_standard_output;
use crate::room::check_room;
use crate::{InputError, refuse_overwriting};

/// Endings that promise bytes other than text.
const BINARY_ENDINGS: &str = "7z arrow avif bmp bz2 db doc docx emf eps feather fig fst gif gz h5 \
    hdf5 jpeg jpg mat npy npz odp ods odt parquet pdf pickle pkl png ppt pptx ps pt rds rtf sqlite \
    svgz tar tgz tif tiff webp wlf xls xlsb xlsm xlsx xz zip zst";

/// Endings that promise text of a certain syntax.
const TEXT_ENDINGS: &str = "c coe csv dot gv h hex htm html ipynb json jsonl m mem mif ndjson py sv \
    svg tex toml tsv v vcd vh vhd vhdl xml yaml yml";

/// The ending of a file's name, in lower case.
pub fn ending_of(path: &Path) -> Option<String> {
    Some(path.extension()?.to_str()?.to_lowercase())
}

/// Refuses a name that promises a format other than those in `writes`, such as `["csv", "json"]`.
/// If the user named the format with a flag, only the ending of a binary format is refused.
pub fn check_ending(path: &Path, writes: &[&str], format_named: bool) -> Result<(), InputError> {
    let Some(ending) = ending_of(path).filter(|it| !writes.contains(&it.as_str())) else {
        return Ok(());
    };
    let is_in = |endings: &str| endings.split(' ').any(|known| known == ending);
    if is_in(BINARY_ENDINGS) || (is_in(TEXT_ENDINGS) && !format_named) {
        let choices = writes.join(", .");
        let cause = format!("cannot be written as .{ending}; end its name in one of: .{choices}");
        return Err(InputError::new(path.display(), cause));
    }
    Ok(())
}

/// Refuses a file that cannot be written, is one of `inputs`, or is part of a sweep's folder.
/// `-` is standard output. Nothing is left behind.
pub fn check_output(path: &Path, inputs: &[PathBuf]) -> Result<(), InputError> {
    if is_standard_output(path) {
        return Ok(());
    }
    refuse_overwriting(path, inputs)?;
    refuse_sweep_file(path)?;
    let last = path.as_os_str().as_encoded_bytes().last().copied().map(char::from);
    if path.is_dir() || last.is_some_and(std::path::is_separator) {
        return Err(InputError::new(path.display(), "is a folder; name a file to write"));
    }
    match path.canonicalize() {
        Ok(file) if file.is_file() => check_room(path, file.parent().unwrap_or(&file)),
        // A device or a pipe. Opening a pipe would end its reader's input.
        _ if path.exists() => Ok(()),
        _ => check_room(path, path),
    }
}
