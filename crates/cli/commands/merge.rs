use std::path::{Path, PathBuf};

use specsc_files::{InputError, check_output_folder};
use specsc_report::document::Document;
use specsc_search::Folder;

use crate::args::FigureArgs;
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
    #[command(flatten)]
    figures: FigureArgs,
}

impl Merge {
    pub fn run(self) -> anyhow::Result<()> {
        let mut folder = open(&self.folder)?;
        choose_figures(&mut folder, &self.figures)?;
        publish(&folder, &self.folder)
    }
}

/// Opens a stored study, unless its results could not be written beside it.
pub fn open(path: &Path) -> Result<Folder, InputError> {
    let folder = Folder::open(path)?;
    check_output_folder(path, "sweep")?;
    Document::check_folder(path)?;
    Ok(folder)
}

/// Without the flags, figures are written as they were last time, so that none goes stale.
pub fn choose_figures(folder: &mut Folder, flags: &FigureArgs) -> std::io::Result<()> {
    let export = flags.export();
    if export.is_for_print() { folder.choose_figures(export) } else { Ok(()) }
}

/// Writes the results of a finished study to `path`, and prints the best points.
pub fn publish(folder: &Folder, path: &Path) -> anyhow::Result<()> {
    let findings = folder.merge(&Watcher::default())?;
    findings.replace(path)?.iter().for_each(terminal::warn);
    terminal::note(format_args!(
        "wrote results.csv, results.json and index.html in {}",
        path.display()
    ));
    Ok(terminal::deliver(None, findings.summary_in(path))?)
}
