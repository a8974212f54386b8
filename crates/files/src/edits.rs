//! Replacing generated files without losing what a user changed in them.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use crate::{read_text, write_whole};

/// In the folder: a line of `HASH NAME` for each file as it was last written.
const RECORD: &str = ".specsc-written";
const MAX_RECORD_BYTES: u64 = 1 << 20;

/// Runs `write`, which replaces the files `names` in `folder`. Each that was not as specsc left it,
/// and is changed by `write`, stays beside it as `NAME.edited`. Returns a line to tell the user
/// for each of those.
pub fn replace_keeping_edits<E: From<io::Error>>(
    folder: &Path,
    names: &[&str],
    write: impl FnOnce() -> Result<(), E>,
) -> Result<Vec<String>, E> {
    let text = read_text(&folder.join(RECORD), MAX_RECORD_BYTES).unwrap_or_default();
    let rows = text.lines().filter_map(|line| line.split_once(' '));
    let mut record: BTreeMap<&str, String> = rows.map(|(hash, name)| (name, hash.into())).collect();
    let mut copies = Vec::new();
    for &name in names {
        let path = folder.join(name);
        if let Some(hash) = hash_of(&path)?.filter(|hash| record.get(name) != Some(hash)) {
            copies.push((name, hash, keep_copy(&path, "edited")?));
        }
    }
    write()?;
    let mut messages = Vec::new();
    for (name, hash, copy) in copies {
        let path = folder.join(name);
        if hash_of(&path)? == Some(hash) {
            fs::remove_file(copy)?;
            continue;
        }
        let was = if record.contains_key(name) { "was" } else { "may have been" };
        let (path, copy) = (path.display(), copy.display());
        messages.push(format!("{path} {was} edited; it is replaced, and a copy is kept as {copy}"));
    }
    for &name in names {
        record.extend(hash_of(&folder.join(name))?.map(|hash| (name, hash)));
    }
    let lines: String = record.iter().map(|(name, hash)| format!("{hash} {name}\n")).collect();
    write_whole(&folder.join(RECORD), lines)?;
    Ok(messages)
}

/// Copies a file to `NAME.LABEL`, or to `NAME.LABEL-2` and so on, never over an earlier copy.
pub fn keep_copy(path: &Path, label: &str) -> io::Result<PathBuf> {
    let failed = |error: io::Error| {
        io::Error::new(error.kind(), format!("cannot keep a copy of {}: {error}", path.display()))
    };
    let mut original = File::open(path).map_err(failed)?;
    let mut count = 1;
    loop {
        let mut name = path.as_os_str().to_owned();
        name.push(if count == 1 { format!(".{label}") } else { format!(".{label}-{count}") });
        match File::create_new(&name) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => count += 1,
            copy => {
                let copied =
                    copy.and_then(|mut it| io::copy(&mut original, &mut it).and(it.sync_data()));
                return copied.map(|()| name.into()).map_err(failed);
            }
        }
    }
}

/// FNV-1a, or `None` if there is no such file.
fn hash_of(path: &Path) -> io::Result<Option<String>> {
    if !path.is_file() {
        return Ok(None);
    }
    let (mut file, mut hash) = (BufReader::new(File::open(path)?), 0xcbf2_9ce4_8422_2325u64);
    loop {
        let bytes = file.fill_buf()?;
        if bytes.is_empty() {
            return Ok(Some(format!("{hash:016x}")));
        }
        hash = bytes
            .iter()
            .fold(hash, |hash, &it| (hash ^ u64::from(it)).wrapping_mul(0x0100_0000_01b3));
        let length = bytes.len();
        file.consume(length);
    }
}
