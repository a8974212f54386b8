use specsc_arch::Target;
use specsc_files::{InputError, same_name, unknown_name};

use crate::{builtin, terminal};

/// Prints a built-in model, schedule or target, to copy and edit
#[derive(clap::Args)]
#[command(after_help = "Example:\n  specsc show semi-parallel-64 > mine.yaml")]
pub struct Show {
    /// A name from `specsc list`, or `font-license` for the notice of the built-in font
    name: String,
}

impl Show {
    pub fn run(self) -> anyhow::Result<()> {
        if same_name(&self.name, "font-license") {
            return Ok(terminal::deliver(None, specsc_report::FONT_LICENSE)?);
        }
        let files =
            [builtin::models().files(), builtin::schedules().files(), Target::library().files()]
                .concat();
        let (_, text) =
            files.iter().find(|(name, _)| same_name(name, &self.name)).ok_or_else(|| {
                let names: Vec<&str> = files.iter().map(|(name, _)| *name).collect();
                InputError::new(
                    "show",
                    unknown_name("model, schedule or target", &self.name, &names),
                )
            })?;
        // The schema's path holds only inside the repository.
        let lines =
            text.split_inclusive('\n').filter(|line| !line.starts_with("# yaml-language-server"));
        Ok(terminal::deliver(None, lines.collect::<String>())?)
    }
}
