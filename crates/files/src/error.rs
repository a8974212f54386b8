use std::fmt;

/// Something wrong with what the user gave: which file or flag, where in it, and why.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InputError {
    /// A file's path, or a flag such as `--n`.
    pub origin: String,
    /// Counted from 1.
    pub line: Option<u64>,
    pub cause: String,
}

impl InputError {
    pub fn new(origin: impl fmt::Display, cause: impl fmt::Display) -> Self {
        Self { origin: origin.to_string(), line: None, cause: cause.to_string() }
    }

    pub fn at_line(origin: impl fmt::Display, line: u64, cause: impl fmt::Display) -> Self {
        Self { line: Some(line), ..Self::new(origin, cause) }
    }

    pub fn unreadable(origin: impl fmt::Display, error: std::io::Error) -> Self {
        Self::new(origin, format!("cannot be read: {error}"))
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}, line {line}: {}", self.origin, self.cause),
            None => write!(f, "{}: {}", self.origin, self.cause),
        }
    }
}

impl std::error::Error for InputError {}
