//! Output that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::InputError;
use crate::unfinished::Unfinished;

/// A file that replaces its target only on [`OutputFile::commit`].
pub struct OutputFile {
    writer: BufWriter<Sink>,
    /// `None` for standard output, a device or a pipe, which are written in place.
    temporary: Option<Unfinished>,
    target: PathBuf,
}

enum Sink {
    File(File),
    StandardOutput,
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::File(file) => file.write(bytes),
            Self::StandardOutput => io::stdout().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::File(file) => file.flush(),
            Self::StandardOutput => io::stdout().flush(),
        }
    }
}

/// Whether an output's path is `-`.
pub fn is_standard_output(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn naming(path: &Path, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
}

impl OutputFile {
    /// Creates missing folders above `path` too. `-` is standard output.
    pub fn create(path: &Path) -> io::Result<Self> {
        Self::open(path).map_err(|error| naming(path, error))
    }

    fn open(path: &Path) -> io::Result<Self> {
        if is_standard_output(path) {
            let writer = BufWriter::new(Sink::StandardOutput);
            return Ok(Self { writer, temporary: None, target: "standard output".into() });
        }
        if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
            let writer = BufWriter::new(Sink::File(File::create(path)?));
            return Ok(Self { writer, temporary: None, target: path.into() });
        }
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        let (file, temporary) = Unfinished::create(folder)?;
        Ok(Self { writer: BufWriter::new(Sink::File(file)), temporary: Some(temporary), target })
    }

    /// Where [`OutputFile::commit_as_partial`] writes.
    #[doc(hidden)]
    pub fn partial_path(&self) -> Option<PathBuf> {
        let mut ending = std::ffi::OsString::from("partial");
        ending.extend(self.target.extension().iter().flat_map(|own| [".".as_ref(), *own]));
        self.temporary.is_some().then(|| self.target.with_extension(ending))
    }

    /// Keeps what was written as `NAME.partial.ENDING`, and leaves the target as it was. Returns
    /// that path, or `None` for what is written in place.
    pub fn commit_as_partial(mut self) -> io::Result<Option<PathBuf>> {
        let path = self.partial_path();
        self.target = path.clone().unwrap_or(self.target);
        self.commit().map(|()| path)
    }

    pub fn commit(self) -> io::Result<()> {
        let Self { mut writer, temporary, target } = self;
        let finish = || {
            writer.flush()?;
            let Some(temporary) = temporary else { return Ok(()) };
            if let Sink::File(file) = writer.get_ref() {
                file.sync_data()?;
            }
            temporary.finish(&target)
        };
        finish().map_err(|error| naming(&target, error))
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|error| naming(&self.target, error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| naming(&self.target, error))
    }
}

/// Replaces `path` with `contents`, or leaves it as it was.
pub fn write_whole(path: &Path, contents: impl AsRef<[u8]>) -> io::Result<()> {
    let mut file = OutputFile::create(path)?;
    file.write_all(contents.as_ref())?;
    file.commit()
}

/// Refuses an output path that is one of the inputs, under any spelling or symbolic link.
pub fn refuse_overwriting(output: &Path, inputs: &[PathBuf]) -> Result<(), InputError> {
    let Ok(target) = fs::canonicalize(output) else { return Ok(()) };
    // An input may be `FILE:NAME`, one array or constant of a file.
    let file_of = |input: &PathBuf| {
        fs::canonicalize(input)
            .ok()
            .or_else(|| fs::canonicalize(input.to_str()?.rsplit_once(':')?.0).ok())
    };
    let is_redirected = inputs.iter().any(|input| input == "-") && is_standard_input(&target);
    if is_redirected || inputs.iter().filter_map(file_of).any(|input| input == target) {
        let cause = "is an input of this command, so it is not overwritten; choose another output";
        return Err(InputError::new(output.display(), cause));
    }
    Ok(())
}

/// Whether the shell has opened this file as standard input.
#[cfg(unix)]
fn is_standard_input(path: &Path) -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    let opened =
        io::stdin().as_fd().try_clone_to_owned().and_then(|own| File::from(own).metadata());
    let (Ok(input), Ok(file)) = (opened, fs::metadata(path)) else { return false };
    file.is_file() && input.dev() == file.dev() && input.ino() == file.ino()
}

#[cfg(not(unix))]
fn is_standard_input(_path: &Path) -> bool {
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_uncommitted_file_leaves_the_earlier_one_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.csv");
        write_whole(&path, "earlier").unwrap();
        OutputFile::create(&path).unwrap().write_all(b"half").unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "earlier");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
