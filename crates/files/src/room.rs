//! Whether a folder takes new files.

use std::io::ErrorKind;
use std::path::Path;

use crate::{InputError, unfinished};

/// Makes and removes a file in `place`, or in the nearest folder above it that exists.
pub(crate) fn check_room(named: &Path, place: &Path) -> Result<(), InputError> {
    let refuse = |cause: String| InputError::new(named.display(), format!("cannot write: {cause}"));
    let place = std::path::absolute(place).map_err(|error| refuse(error.to_string()))?;
    for folder in place.ancestors() {
        match folder.metadata() {
            Ok(found) if found.is_dir() => {
                unfinished::remove_abandoned(folder);
                return unfinished::Unfinished::create(folder).map(drop).map_err(|error| {
                    refuse(format!("{} takes no new file ({})", folder.display(), error.kind()))
                });
            }
            Ok(_) => return Err(refuse(format!("{} is not a folder", folder.display()))),
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {}
            Err(error) => return Err(refuse(error.to_string())),
        }
    }
    Ok(())
}
