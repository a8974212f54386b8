//! The tools that a target is synthesized with.

use std::path::{Path, PathBuf};

use anyhow::bail;
use specsc_arch::{Fabric, Target};
use specsc_files::InputError;
use specsc_rtl::synth::{Error, Library, blames_library};

use crate::terminal;

/// The standard cells, where they are not the target's own.
#[derive(clap::Args)]
#[command(next_help_heading = "Synthesis")]
pub struct CellArgs {
    /// A liberty file of standard cells, plain or gzipped. Repeats [default: the target's]
    #[arg(long, value_name = "FILE")]
    pub liberty: Vec<PathBuf>,
    /// Cells not to use, where * stands for any text, such as '*lpflow*'. Repeats
    #[arg(long, value_name = "PATTERN")]
    pub exclude_cells: Vec<String>,
}

impl CellArgs {
    pub fn files(&self, target: &Target) -> Vec<PathBuf> {
        if self.liberty.is_empty() {
            target.liberty.iter().map(PathBuf::from).collect()
        } else {
            self.liberty.clone()
        }
    }

    pub fn exclusions(&self, target: &Target) -> Vec<String> {
        let more = self.exclude_cells.iter().filter(|it| !target.exclude_cells.contains(it));
        target.exclude_cells.iter().chain(more).cloned().collect()
    }

    /// `None` on an FPGA.
    pub fn library(&self, target: &Target) -> anyhow::Result<Option<Library>> {
        let name = &target.name;
        if target.fabric != Fabric::Cells {
            if self.liberty.is_empty() && self.exclude_cells.is_empty() {
                return Ok(None);
            }
            let cause = format!("are for standard cells, and the target {name} is an FPGA");
            return Err(InputError::new("--liberty and --exclude-cells", cause).into());
        }
        let files = self.files(target);
        if self.liberty.is_empty() && (files.is_empty() || !files.iter().all(|file| file.exists()))
        {
            if target == Target::default_target() {
                bail!(
                    "the default cells are not installed; give --liberty FILE or, on Debian or Ubuntu, install them with: sudo apt-get install yosys opensta qflow-tech-osu018"
                );
            }
            let cause = format!(
                "its cells are not here; give each liberty file with --liberty (the target names: {})",
                if files.is_empty() { "none".into() } else { target.liberty.join(", ") }
            );
            return Err(InputError::new(format!("the target {name}"), cause).into());
        }
        let library = Library::read_all(&files, &self.exclusions(target))?;
        for pattern in library.idle_patterns().iter().filter(|it| self.exclude_cells.contains(it)) {
            terminal::warn(format_args!("--exclude-cells {pattern} matches no cell"));
        }
        Ok(Some(library))
    }

    /// A tool's complaint about the cells is bad input.
    pub fn explain(&self, target: &Target, error: Error) -> anyhow::Error {
        match error {
            Error::Tool { tool, output } if blames_library(&output) => {
                let files = self.files(target);
                let names: Vec<_> =
                    files.iter().map(PathBuf::as_path).map(Path::to_string_lossy).collect();
                InputError::new(names.join(", "), format!("{tool} cannot use it:\n{output}")).into()
            }
            other => other.into(),
        }
    }
}
