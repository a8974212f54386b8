//! Codes and LLR files on the command line.

mod code_args;
mod export;
mod llr_args;

use std::fmt::Display;
use std::io::{self, Write};

pub use code_args::CodeArgs;
pub use llr_args::LlrArgs;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Builds or reads a code, and writes it as a mask, indices, an order or reliabilities
    Code(export::Args),
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Code(args) => args.run(),
        }
    }
}

/// A flag and its value as two arguments, or nothing.
fn flag_with(flag: &str, value: Option<impl ToString>) -> Vec<String> {
    value.map_or_else(Vec::new, |value| vec![flag.into(), value.to_string()])
}

/// Prints on standard error, which may be closed without stopping the work.
fn tell(label: &str, lines: impl IntoIterator<Item: Display>) {
    for line in lines {
        let _ = writeln!(io::stderr(), "{label}: {line}");
    }
}
