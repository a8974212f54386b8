//! Codes and LLR files on the command line.
#![allow(dead_code, unused_imports)]

mod code_args;
mod llr_args;

pub use code_args::CodeArgs;
pub use llr_args::LlrArgs;

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {}
    }
}

/// A flag and its value as two arguments, or nothing.
fn flag_with(flag: &str, value: Option<impl ToString>) -> Vec<String> {
    value.map_or_else(Vec::new, |value| vec![flag.into(), value.to_string()])
}
