use std::path::{Path, PathBuf};

use specsc_code::{BitFormat, BitWriter};
use specsc_files::{check_ending, check_output, ending_of};

/// How and where to write rows of bits.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct BitOutputArgs {
    /// text (a row of digits a frame), csv (a cell a bit), mem (for $readmemb) or npy [default:
    /// text, or by the ending of --out]
    #[arg(long)]
    format: Option<BitFormat>,
    /// Writes the bits to a file, not to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

impl BitOutputArgs {
    pub fn path(&self) -> Option<&std::path::Path> {
        self.out.as_deref()
    }

    pub fn goes_to_a_file(&self) -> bool {
        self.out.as_deref().is_some_and(|out| out != "-")
    }

    /// For rows of `width` bits. To be called before the work.
    pub fn create(&self, width: usize, inputs: &[PathBuf]) -> anyhow::Result<BitWriter> {
        let out = self.out.as_deref().unwrap_or(Path::new("-"));
        let by_ending = ending_of(out).and_then(|it| it.parse().ok());
        let format = self.format.or(by_ending).unwrap_or(BitFormat::Text);
        let endings = ["txt", "csv", "mem", "npy"];
        let is_text_named = self.format.is_some_and(|it| it != BitFormat::Npy);
        check_ending(
            out,
            &endings[..endings.len() - usize::from(is_text_named)],
            self.format.is_some(),
        )?;
        check_output(out, inputs)?;
        Ok(BitWriter::create(out, format, width)?)
    }
}
