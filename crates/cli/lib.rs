//! The `specsc` command, as a library.

mod args;
mod bit_output;
mod builtin;
mod caller;
mod command_line;
mod commands;
mod expected;
mod frame_rows;
mod frames;
mod hardware;
mod interrupt;
mod terminal;
mod watcher;

pub use command_line::command_line;
