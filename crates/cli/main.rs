//! The `specsc` command.

mod args;
mod builtin;
mod codes;
mod commands;
mod hardware;
mod reporting;
mod search;
mod synthesis;
mod terminal;

use std::io;
use std::process::ExitCode;

use clap::Parser;
use specsc_files::InputError;

/// Cycles, PE utilization and throughput of polar decoders, with and without speculation.
#[derive(Parser)]
#[command(version, max_term_width = 100)]
#[command(after_help = "Start with `specsc run`. `specsc COMMAND --help` has examples.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
#[allow(clippy::large_enum_variant, reason = "there is one value, parsed once")]
enum Command {
    #[command(flatten)]
    Core(commands::Command),
    #[command(flatten)]
    Codes(codes::Command),
    #[command(flatten)]
    Reporting(reporting::Command),
    #[command(flatten)]
    Search(search::Command),
    #[command(flatten)]
    Hardware(hardware::Command),
    #[command(flatten)]
    Synthesis(synthesis::Command),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Core(command) => command.run(),
        Command::Codes(command) => command.run(),
        Command::Reporting(command) => command.run(),
        Command::Search(command) => command.run(),
        Command::Hardware(command) => command.run(),
        Command::Synthesis(command) => command.run(),
    };
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    let io_kind =
        error.chain().find_map(|cause| cause.downcast_ref::<io::Error>()).map(io::Error::kind);
    if io_kind == Some(io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    terminal::note(format_args!("error: {error:#}"));
    ExitCode::from(if error.chain().any(|cause| cause.is::<InputError>()) { 2 } else { 1 })
}
