//! Giving one script to `sbatch`.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, bail};
use specsc_files::write_whole;

use super::options::WAIT_VARIABLE;
use super::queue::Job;
use super::tool::{Answer, run};

pub(super) struct Submitted {
    pub job: Job,
    /// False if it was waited for, and failed.
    pub is_sound: bool,
}

pub(super) struct Sbatch<'a> {
    pub folder: &'a Path,
    pub options: &'a [OsString],
    /// Overrides the user's choice of clusters.
    pub cluster: Option<String>,
}

impl Sbatch<'_> {
    /// The user's options can replace the name and the log, but not `last`.
    pub(super) fn submit(
        &self,
        name: &str,
        log: &str,
        command: &str,
        last: &[&str],
    ) -> anyhow::Result<Submitted> {
        let script = self.folder.join(format!("{name}.sh"));
        write_whole(&script, format!("#!/bin/sh\nexec {command}\n"))?;
        // In a log's path, `%` starts a pattern, and a backslash turns all patterns off.
        let folder = self.folder.to_string_lossy();
        let log = match folder.contains('\\') {
            true => format!("{}/{name}.log", folder.replace('\\', "\\\\")),
            false => format!("{}/{name}-{log}.log", folder.replace('%', "%%")),
        };
        let ours = [
            format!("--job-name=specsc-{name}"),
            format!("--output={log}"),
            "--open-mode=append".into(),
        ];
        let mut sbatch = Command::new("sbatch");
        sbatch
            .args(ours)
            .args(self.options)
            .args(self.cluster.iter().map(|it| format!("--clusters={it}")));
        sbatch.args(last).arg("--parsable").arg(script).env_remove(WAIT_VARIABLE);
        let Answer { status, text: answer, complaint } = run(&mut sbatch)?;
        // The last line is `ID` or `ID;CLUSTER`.
        let line = answer.lines().last().unwrap_or_default().trim();
        let (id, cluster) =
            line.split_once(';').map_or((line, None), |(id, it)| (id, Some(it.into())));
        let job = id.parse().ok().map(|id| Job { cluster, id });
        if job.is_none() && !status.success() {
            let is_too_large = complaint.contains("Invalid job array");
            let cause = if is_too_large {
                ", as it does for more shards than Slurm's MaxArraySize"
            } else {
                ""
            };
            bail!("sbatch failed ({status}){cause}");
        }
        job.map(|job| Submitted { job, is_sound: status.success() }).with_context(|| {
            format!(
                "sbatch gave no job id, but `{}`; see `squeue --me` before trying again",
                answer.trim()
            )
        })
    }
}
