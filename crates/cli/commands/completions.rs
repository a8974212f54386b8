use clap::CommandFactory;
use clap_complete::Shell;

use crate::command_line::Cli;
use crate::terminal;

/// Prints a completion script for a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  specsc completions bash > ~/.local/share/bash-completion/completions/specsc"
)]
pub struct Completions {
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> anyhow::Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "specsc", &mut script);
        Ok(terminal::deliver(None, script)?)
    }
}
