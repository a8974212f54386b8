use specsc_arch::Target;
use specsc_report::tables::aligned;

use crate::{builtin, terminal};

/// Names the built-in models, schedules and targets
#[derive(clap::Args)]
#[command(after_help = "Example:\n  specsc list")]
pub struct List;

impl List {
    pub fn run(self) -> anyhow::Result<()> {
        let (models, schedules) =
            (section(builtin::models().files()), section(builtin::schedules().files()));
        let targets = section(Target::library().files());
        let text = format!(
            "Models (--model)\n{models}\nSchedules (--schedule)\n{schedules}\nTargets (--target)\n{targets}\n`specsc show NAME` prints one to copy.\n"
        );
        Ok(terminal::deliver(None, text)?)
    }
}

/// Each name with the first line of its file's opening comment.
fn section(files: &[(&str, &str)]) -> String {
    let summary = |text: &str| {
        let mut comments = text.lines().filter_map(|line| line.strip_prefix("# "));
        comments
            .find(|line| !line.starts_with("yaml-language-server"))
            .unwrap_or_default()
            .to_string()
    };
    aligned(files.iter().map(|(name, text)| vec![format!("  {name}"), summary(text)]), 2)
}
