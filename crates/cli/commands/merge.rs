use std::path::{Path, PathBuf};

use specsc_search::Folder;

use crate::terminal;
use crate::watcher::Watcher;

/// Joins the shards of a sweep into its results, or names the shards that are missing
///
/// The results are the same, byte for byte, as those of one unbroken `specsc sweep`.
#[derive(clap::Args)]
#[command(after_help = "Example:
  specsc sweep study.yaml --out out --shard 0/2
  specsc sweep study.yaml --out out --shard 1/2
  specsc merge out")]
pub struct Merge {
    /// The sweep's --out folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl Merge {
    pub fn run(self) -> anyhow::Result<()> {
        publish(&Folder::open(&self.folder)?, &self.folder)
    }
}

/// Writes the results of a finished study to `path`, and prints the best points.
pub fn publish(folder: &Folder, path: &Path) -> anyhow::Result<()> {
    let findings = folder.merge(&Watcher::default())?;
    findings.write(path)?;
    terminal::note(format_args!(
        "wrote results.csv, results.json and index.html in {}",
        path.display()
    ));
    Ok(terminal::deliver(None, findings.summary())?)
}
