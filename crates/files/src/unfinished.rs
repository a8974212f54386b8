//! The hidden files in which output is written until it is whole. None outlasts its process for long.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tempfile::TempPath;

const PREFIX: &str = ".specsc-";
const SUFFIX: &str = ".partial";
/// A lock may not reach to another node of a cluster, so a file must be this old too.
const ABANDONED_AFTER: Duration = Duration::from_secs(24 * 3600);

static OPEN: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn open() -> MutexGuard<'static, Vec<PathBuf>> {
    OPEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// It is removed when it is dropped.
pub(crate) struct Unfinished {
    path: TempPath,
    _listed: Listed,
}

/// A path's place in [`OPEN`].
struct Listed(PathBuf);

impl Drop for Listed {
    fn drop(&mut self) {
        open().retain(|path| *path != self.0);
    }
}

impl Unfinished {
    pub(crate) fn create(folder: &Path) -> io::Result<(File, Self)> {
        let mut open = open();
        // Opened by hand so that the file gets the usual permissions, not a temporary file's.
        let made = tempfile::Builder::new()
            .prefix(PREFIX)
            .suffix(SUFFIX)
            .make_in(folder, |name| File::create_new(name));
        let (file, path) = made?.into_parts();
        // Not every file system has locks.
        let _ = file.try_lock();
        open.push(path.to_path_buf());
        Ok((file, Self { _listed: Listed(path.to_path_buf()), path }))
    }

    pub(crate) fn finish(self, target: &Path) -> io::Result<()> {
        self.path.persist(target).map_err(|failure| failure.error)
    }
}

/// Removes this process's files, and lets it make no more while it does `end`.
#[cfg(unix)]
pub(crate) fn remove_all_and(end: impl FnOnce()) {
    let open = open();
    open.iter().for_each(|path| drop(fs::remove_file(path)));
    end();
}

/// Removes those of processes that were killed outright.
pub(crate) fn remove_abandoned(folder: &Path) {
    let is_abandoned = |path: &PathBuf| -> Option<bool> {
        let name = path.file_name()?.to_str()?;
        name.strip_prefix(PREFIX)?.strip_suffix(SUFFIX)?;
        let found = path.symlink_metadata().ok().filter(fs::Metadata::is_file)?;
        Some(
            found.modified().ok()?.elapsed().ok()? > ABANDONED_AFTER
                && File::open(path).ok()?.try_lock_shared().is_ok(),
        )
    };
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths
        .filter(|path| is_abandoned(path) == Some(true))
        .for_each(|path| drop(fs::remove_file(path)));
}
