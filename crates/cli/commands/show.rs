use specsc_files::{InputError, unknown_name};

use crate::{builtin, terminal};

/// Prints a built-in model or schedule, to copy and edit
#[derive(clap::Args)]
#[command(after_help = "Example:\n  specsc show semi-parallel-64 > mine.yaml")]
pub struct Show {
    /// A name from `specsc list`
    name: String,
}

impl Show {
    pub fn run(self) -> anyhow::Result<()> {
        let (models, schedules) = (builtin::models(), builtin::schedules());
        let text = models.text(&self.name).or(schedules.text(&self.name)).ok_or_else(|| {
            let names: Vec<&str> =
                models.files().iter().chain(schedules.files()).map(|(name, _)| *name).collect();
            InputError::new("show", unknown_name("model or schedule", &self.name, &names))
        })?;
        // The schema's path holds only inside the repository.
        let lines =
            text.split_inclusive('\n').filter(|line| !line.starts_with("# yaml-language-server"));
        Ok(terminal::deliver(None, lines.collect::<String>())?)
    }
}
