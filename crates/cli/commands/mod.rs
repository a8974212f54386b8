//! Commands that run and inspect models and schedules.

mod ber;
mod compile;
mod completions;
mod list;
mod run;
mod schema;
mod show;
mod tune;
mod validate;

#[derive(clap::Subcommand)]
pub enum Command {
    Run(run::Run),
    Ber(ber::Ber),
    Compile(compile::Compile),
    Tune(tune::Tune),
    Validate(validate::Validate),
    List(list::List),
    Show(show::Show),
    Schema(schema::Schema),
    Completions(completions::Completions),
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Run(command) => command.run(),
            Self::Ber(command) => command.run(),
            Self::Compile(command) => command.run(),
            Self::Tune(command) => command.run(),
            Self::Validate(command) => command.run(),
            Self::List(command) => command.run(),
            Self::Show(command) => command.run(),
            Self::Schema(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
