//! Commands that write reports and traces.

mod extras;
mod frames;
mod paper;
mod report;
mod saved;
mod trace;

#[derive(clap::Subcommand)]
pub enum Command {
    Report(report::Report),
    Trace(trace::Trace),
    Paper(paper::Paper),
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Report(command) => command.run(),
            Self::Trace(command) => command.run(),
            Self::Paper(command) => command.run(),
        }
    }
}
