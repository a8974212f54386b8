//! From a command line to an exit status.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::sync::OnceLock;

use clap::Parser;
use specsc_explore::Stopped;
use specsc_files::InputError;

use crate::{commands, terminal};

/// Cycles, PE utilization and throughput of polar decoders, with and without speculation.
#[derive(Parser)]
#[command(version, max_term_width = 100)]
#[command(after_help = "Start with `specsc run`. `specsc COMMAND --help` has examples.")]
pub struct Cli {
    #[command(subcommand)]
    pub command: commands::Command,
}

static PROGRAM: OnceLock<PathBuf> = OnceLock::new();

/// What starts this command again. Installed by pip it is a script, and the process is Python.
pub fn program() -> io::Result<PathBuf> {
    PROGRAM.get().cloned().map_or_else(std::env::current_exe, Ok)
}

/// Runs the `specsc` command, once in a process. The first argument is the program's name. The
/// result is the exit status: 0 done, 2 bad input, 1 any other failure. Ctrl-C ends the process.
pub fn command_line(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let mut arguments = arguments.into_iter().peekable();
    if let Some(path) = arguments.peek().map(PathBuf::from).filter(|path| path.is_absolute()) {
        PROGRAM.get_or_init(|| path);
    }
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(usage) => {
            // Help goes to standard output, which may be closed.
            let _ = usage.print();
            return usage.exit_code() as u8;
        }
    };
    specsc_files::internal::tidy_up_on_signals();
    let Err(error) = cli.command.run() else { return 0 };
    let io_kind =
        error.chain().find_map(|cause| cause.downcast_ref::<io::Error>()).map(io::Error::kind);
    if io_kind == Some(io::ErrorKind::BrokenPipe) {
        return 0;
    }
    if Stopped::within(&*error).is_some() {
        specsc_files::end_as_by_ctrl_c();
        return 130;
    }
    terminal::note(format_args!("error: {error:#}"));
    if is_bad_input(&error) { 2 } else { 1 }
}

pub fn is_bad_input(error: &anyhow::Error) -> bool {
    error.chain().any(|cause| cause.is::<InputError>())
}
