//! The `specsc` command.

mod codes;
mod hardware;
mod reporting;
mod search;
mod synthesis;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use specsc_files::InputError;

/// Cycles, PE utilization and throughput of polar decoders, with and without speculation.
#[derive(Parser)]
#[command(version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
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
    // With standard error closed too, the exit status is all that is left to report.
    let _ = writeln!(io::stderr(), "error: {error:#}");
    ExitCode::from(if error.chain().any(|cause| cause.is::<InputError>()) { 2 } else { 1 })
}
