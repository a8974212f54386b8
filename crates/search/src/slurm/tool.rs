//! Running one of Slurm's commands.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Command, ExitStatus, Stdio};

use anyhow::{Context, bail, ensure};

pub(super) struct Answer {
    pub status: ExitStatus,
    pub text: String,
    /// What it said on standard error, which has reached the user line by line.
    pub complaint: String,
}

pub(super) fn run(command: &mut Command) -> anyhow::Result<Answer> {
    let name = command.get_program().to_string_lossy().into_owned();
    let mut child =
        match command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                bail!("{name} is not on the PATH; use --slurm on a cluster's login node")
            }
            child => child.with_context(|| format!("cannot run {name}"))?,
        };
    let lines = BufReader::new(child.stderr.take().expect("it is piped")).split(b'\n');
    let relay = std::thread::spawn(|| {
        let lines =
            lines.map_while(Result::ok).map(|line| format!("{}\n", String::from_utf8_lossy(&line)));
        lines.inspect(|line| drop(io::stderr().write_all(line.as_bytes()))).collect()
    });
    let output = child.wait_with_output().with_context(|| format!("cannot run {name}"))?;
    let text = String::from_utf8_lossy(&output.stdout).into();
    Ok(Answer { status: output.status, text, complaint: relay.join().unwrap_or_default() })
}

/// The standard output of a command that must succeed.
pub(super) fn ask(command: &mut Command) -> anyhow::Result<String> {
    let Answer { status, text, .. } = run(command)?;
    ensure!(status.success(), "{} failed ({status})", command.get_program().display());
    Ok(text)
}
