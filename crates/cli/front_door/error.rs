use std::fmt;

use specsc_explore::Stopped;

use crate::command_line::is_bad_input;

/// Why a request gave no result. Each text is the command's own message.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A flag or a file is wrong. The command would exit with 2.
    BadInput(String),
    /// Its [`crate::Stop`] was requested.
    Stopped,
    /// Anything else. The command would exit with 1.
    Failed(String),
}

impl Error {
    pub(super) fn of(error: anyhow::Error) -> Self {
        if Stopped::within(&*error).is_some() {
            Self::Stopped
        } else if is_bad_input(&error) {
            Self::BadInput(format!("{error:#}"))
        } else {
            Self::Failed(format!("{error:#}"))
        }
    }

    /// A wrong flag, with any tip but without the usage that follows it.
    pub(super) fn of_flags(error: clap::Error) -> Self {
        let text = error.to_string();
        let said = text.lines().map(str::trim).filter(|line| !line.is_empty());
        let said =
            said.take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
        Self::BadInput(said.collect::<Vec<_>>().join(" ").trim_start_matches("error: ").into())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadInput(message) | Self::Failed(message) => f.write_str(message),
            Self::Stopped => f.write_str("stopped on request"),
        }
    }
}

impl std::error::Error for Error {}
