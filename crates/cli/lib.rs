//! The `specsc` command, as a library.

mod args;
mod builtin;
mod caller;
mod command_line;
mod commands;
mod frames;
mod hardware;
mod terminal;
mod watcher;

pub use command_line::command_line;
