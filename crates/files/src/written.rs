//! A folder's record of its generated files, which tells a user's edits from them.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use crate::{keep_copy, read_text, write_whole};

/// In the folder: a line of `HASH NAME` for each file as it was last written.
const RECORD: &str = ".specsc-written";
const MAX_RECORD_BYTES: u64 = 1 << 20;

/// What becomes of a file that is in the way and not in the record.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unrecorded {
    /// It may have been edited, so a copy is kept.
    Keep,
    /// It is taken for an earlier version's output.
    Replace,
}

pub struct Written {
    folder: PathBuf,
    hashes: BTreeMap<String, String>,
}

impl Written {
    pub fn read(folder: &Path) -> Self {
        let text = read_text(&folder.join(RECORD), MAX_RECORD_BYTES).unwrap_or_default();
        let rows = text.lines().filter_map(|line| line.split_once(' '));
        Self {
            folder: folder.into(),
            hashes: rows.map(|(hash, name)| (name.into(), hash.into())).collect(),
        }
    }

    /// Runs `write`, which replaces or removes the files `names`. Each that was edited, and is
    /// changed by `write`, stays beside it as `NAME.edited`. Returns a line to tell the user for
    /// each of those.
    pub fn replace<E: From<io::Error>>(
        &mut self,
        names: &[&str],
        unrecorded: impl Fn(&str) -> Unrecorded,
        write: impl FnOnce() -> Result<(), E>,
    ) -> Result<Vec<String>, E> {
        let mut copies = Vec::new();
        for &name in names {
            let path = self.folder.join(name);
            let is_edited = |hash: &String| match self.hashes.get(name) {
                Some(written) => written != hash,
                None => unrecorded(name) == Unrecorded::Keep,
            };
            if let Some(hash) = hash_of(&path)?.filter(is_edited) {
                copies.push((name, hash, keep_copy(&path, "edited")?));
            }
        }
        let outcome = write();
        let mut messages = Vec::new();
        for (name, hash, copy) in copies {
            let path = self.folder.join(name);
            let fate = match hash_of(&path)? {
                Some(new) if new == hash => {
                    fs::remove_file(copy)?;
                    continue;
                }
                Some(_) => "replaced",
                None => "removed",
            };
            let was = if self.hashes.contains_key(name) { "was" } else { "may have been" };
            let (path, copy) = (path.display(), copy.display());
            messages
                .push(format!("{path} {was} edited; it is {fate}, and a copy is kept as {copy}"));
        }
        outcome?;
        // `write` may have added to the record.
        *self = Self::read(&self.folder);
        for &name in names {
            match hash_of(&self.folder.join(name))? {
                Some(hash) => self.hashes.insert(name.into(), hash),
                None => self.hashes.remove(name),
            };
        }
        let lines: String =
            self.hashes.iter().map(|(name, hash)| format!("{hash} {name}\n")).collect();
        write_whole(&self.folder.join(RECORD), lines)?;
        Ok(messages)
    }

    /// The recorded files that lie in the folder itself.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.hashes
            .keys()
            .map(String::as_str)
            .filter(|name| Path::new(name).file_name() == Some(name.as_ref()))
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
