//! Commands that synthesize the generated hardware.

mod outcome;
mod synth;

#[derive(clap::Subcommand)]
pub enum Command {
    Synth(synth::Synth),
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Synth(command) => command.run(),
        }
    }
}
