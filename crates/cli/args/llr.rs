//! The flags that name a file of LLRs.

use std::path::{Path, PathBuf};

use specsc_code::{LlrFormat, LlrOptions, LlrReader};

use super::flag_with;
use crate::terminal::tell;

#[derive(clap::Args, Clone, Debug, Default)]
pub struct LlrArgs {
    /// Decode these LLRs, one frame a row, in place of random frames; `-` is standard input
    #[arg(help_heading = "LLR file", long, value_name = "FILE")]
    llr: Option<PathBuf>,

    /// text, npy, or f32 (raw, little-endian) [default: worked out from the file]
    #[arg(help_heading = "LLR file", long, value_name = "FORM", requires = "llr")]
    llr_format: Option<LlrFormat>,

    /// The file's LLRs are positive for a 1, as Sionna's are
    #[arg(help_heading = "LLR file", long, requires = "llr")]
    negate_llr: bool,
}

impl LlrArgs {
    pub fn path(&self) -> Option<&Path> {
        self.llr.as_deref()
    }

    /// `None` without `--llr`. Prints on standard error what the reader skipped or worked out.
    pub fn open(&self, n: usize) -> anyhow::Result<Option<LlrReader>> {
        let options = LlrOptions { format: self.llr_format, negate: self.negate_llr };
        let reader = self.path().map(|path| LlrReader::open(path, n, options)).transpose()?;
        tell("note", reader.iter().flat_map(LlrReader::notes));
        Ok(reader)
    }

    /// The flags that say this again.
    pub fn to_args(&self) -> Vec<String> {
        [
            flag_with("--llr", self.path().map(Path::display)),
            flag_with("--llr-format", self.llr_format),
            Vec::from_iter(self.negate_llr.then(|| "--negate-llr".into())),
        ]
        .concat()
    }
}
