//! The `specsc` command.

mod args;
mod builtin;
mod commands;
mod frames;
mod hardware;
mod terminal;
mod watcher;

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
    command: commands::Command,
}

fn main() -> ExitCode {
    let Err(error) = Cli::parse().command.run() else { return ExitCode::SUCCESS };
    let io_kind =
        error.chain().find_map(|cause| cause.downcast_ref::<io::Error>()).map(io::Error::kind);
    if io_kind == Some(io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    terminal::note(format_args!("error: {error:#}"));
    ExitCode::from(if error.chain().any(|cause| cause.is::<InputError>()) { 2 } else { 1 })
}
