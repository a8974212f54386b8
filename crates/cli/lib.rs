//! A cycle-accurate architecture model of polar decoders: the `specsc` command, as a library.
//!
//! A [`Request`] takes the command's flags, and returns what the command would print as JSON.
//!
//! ```
//! let results = specsc::Request::new()
//!     .flag("n", 256)
//!     .flag("target", "osu018")
//!     .flag("schedule", "fast-ssc")
//!     .flag("schedule", "spec-early")
//!     .run()?;
//! let cycles = |row: usize| results.results[row].timing.as_ref().unwrap().cycles.mean;
//! assert!(cycles(1) < cycles(0));
//! # Ok::<(), specsc::Error>(())
//! ```
//!
//! [`Request::codec`] encodes and decodes frames in memory. The `specsc-*` crates below this one
//! are for changing the model itself; `docs/architecture.md` in the source maps them.

mod args;
mod bit_output;
mod builtin;
mod caller;
mod command_line;
mod commands;
mod decoders;
mod expected;
mod failures;
mod flips;
mod frame_rows;
mod frames;
mod front_door;
mod given_counts;
mod hardware;
mod interrupt;
mod terminal;
mod trace_check;
mod watcher;

pub use command_line::command_line;
pub use front_door::{Codec, Error, Request};
pub use specsc_explore::{Decisions, DesignResult, Payloads, RunResults};
pub use specsc_files::Stop;
pub use specsc_search::Findings;
