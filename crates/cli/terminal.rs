//! Standard output for results, and standard error for all else.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::caller::Caller;

/// Writes a result to `out`, whole, or else to standard output.
pub fn deliver(out: Option<&Path>, contents: impl AsRef<[u8]>) -> io::Result<()> {
    match out {
        Some(path) => specsc_files::write_whole(path, contents),
        None => io::stdout().write_all(contents.as_ref()).and_then(|()| io::stdout().flush()),
    }
}

pub fn note(message: impl Display) {
    if let Some(listener) = Caller::current().and_then(|caller| caller.listener.clone()) {
        return listener(&message.to_string());
    }
    // A closed standard error is no reason to stop.
    let _ = writeln!(io::stderr(), "{message}");
}

pub fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// A bar that shows only on a terminal, and only once the run has taken a second.
pub struct Progress {
    bar: ProgressBar,
    /// False in a library call.
    may_show: bool,
}

impl Progress {
    /// `frames` is `None` when the total is not known.
    pub fn new(frames: Option<u64>) -> Self {
        frames.map_or_else(|| Self::counting("frames"), |frames| Self::of(frames, "frames"))
    }

    pub fn of(total: u64, things: &str) -> Self {
        Self::styled(
            Some(total),
            &format!("{{wide_bar}} {{human_pos}} of {{human_len}} {things}, {{eta}} left"),
        )
    }

    /// A count of `things` with no known total.
    pub fn counting(things: &str) -> Self {
        Self::styled(None, &format!("{{spinner}} {{human_pos}} {things} in {{elapsed}}"))
    }

    fn styled(total: Option<u64>, template: &str) -> Self {
        let style = ProgressStyle::with_template(template).expect("the templates are valid");
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden());
        Self { bar: bar.with_style(style), may_show: Caller::current().is_none() }
    }

    pub fn advance(&self, frames: u64) {
        if self.may_show && self.bar.is_hidden() && self.bar.elapsed() > Duration::from_secs(1) {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(frames);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// A [`note`] for each line, under one label.
pub fn tell(label: &str, lines: impl IntoIterator<Item: Display>) {
    lines.into_iter().for_each(|line| note(format_args!("{label}: {line}")));
}
