//! Keeping a file that is about to be replaced.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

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
