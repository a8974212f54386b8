//! Replacing generated files without losing what a user changed in them.

use std::io;
use std::path::Path;

use crate::written::{Unrecorded, Written};

/// Runs `write`, which replaces the files `names` in `folder`. Each that was not as specsc left it,
/// and is changed by `write`, stays beside it as `NAME.edited`. Returns a line to tell the user
/// for each of those.
pub fn replace_keeping_edits<E: From<io::Error>>(
    folder: &Path,
    names: &[&str],
    write: impl FnOnce() -> Result<(), E>,
) -> Result<Vec<String>, E> {
    Written::read(folder).replace(names, |_| Unrecorded::Keep, write)
}
