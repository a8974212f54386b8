//! Submitting a study's missing shards to Slurm, as a job array with a merge that depends on it.

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fmt, io};

use anyhow::{Context, ensure};
use serde::{Deserialize, Serialize};
use specsc_files::{InputError, write_whole};
use specsc_report::tables::json_text;

use crate::shard::index_list;
use crate::store::format::Format;
use crate::store::read_or_default;
use crate::{Folder, Observer};

const DEFAULT_SHARDS: u32 = 16;

/// The job arrays that may still be in the queue.
#[derive(Default, Serialize, Deserialize)]
struct Jobs {
    format: Format,
    shards: u32,
    arrays: BTreeSet<u64>,
}

/// What was given to Slurm.
pub struct Submission {
    shards: u32,
    /// The job and its shards, unless all that is missing was in the queue already.
    array: Option<(u64, Vec<u32>)>,
    in_queue: Vec<u32>,
    merge: u64,
    logs: PathBuf,
}

/// `program` is this executable, and `options` go to `sbatch`. `None` if no work is missing.
pub fn submit(
    folder: &mut Folder,
    program: &Path,
    shards: Option<u32>,
    options: &[OsString],
    observer: &dyn Observer,
) -> anyhow::Result<Option<Submission>> {
    refuse_own_options(options)?;
    let out = std::path::absolute(&folder.path)?;
    let logs = out.join("slurm");
    let record = logs.join("jobs.json");
    let earlier: Jobs = read_or_default(&record)?;
    // The queue is read before the folder, so that a task that ends between the two is not redone.
    let tasks = tasks_in_queue(&earlier.arrays)?;
    let shards = shards.or(folder.settings.shards).unwrap_or(DEFAULT_SHARDS);
    if let Some((job, _)) = tasks.first().filter(|_| shards != earlier.shards) {
        let cause = format!("job {job} is still in the queue with {} shards", earlier.shards);
        return Err(InputError::new("--shards", cause).into());
    }
    let missing = folder.missing_shards(shards, observer)?;
    if missing.is_empty() {
        return Ok(None);
    }
    folder.record_shards(shards)?;
    let queued: BTreeSet<u32> = tasks.iter().map(|&(_, shard)| shard).collect();
    let (in_queue, wanted): (Vec<u32>, _) = missing.into_iter().partition(|it| queued.contains(it));
    let arrays = tasks.iter().map(|&(job, _)| job).collect();
    let mut jobs = Jobs { format: Format::default(), shards, arrays };

    let (program, out) = (quoted(program)?, quoted(&out)?);
    let sbatch = Sbatch { folder: &logs, options };
    let mut array = None;
    if !wanted.is_empty() {
        let command = format!(
            "{program} sweep --out {out} --shard \"$SLURM_ARRAY_TASK_ID/{shards}\" {THREADS}"
        );
        let job = sbatch.submit(
            "shard",
            "%A_%a",
            &command,
            &format!("--array={}", index_list(&wanted)),
        )?;
        jobs.arrays.insert(job);
        write_whole(&record, json_text(&jobs))
            .with_context(|| format!("after submitting job {job}"))?;
        array = Some((job, wanted));
    }
    // After any ending: if a task failed, the merge names it rather than waiting for ever.
    let after: String = jobs.arrays.iter().map(|job| format!(":{job}")).collect();
    let merge = sbatch
        .submit(
            "merge",
            "%j",
            &format!("{program} merge {out}"),
            &format!("--dependency=afterany{after}"),
        )
        .context("the shards are in the queue, but their merge is not")?;
    Ok(Some(Submission { shards, array, in_queue, merge, logs }))
}

const THREADS: &str = "--threads \"${SLURM_CPUS_ON_NODE:-1}\"";

fn refuse_own_options(options: &[OsString]) -> Result<(), InputError> {
    let mut texts = options.iter().map(|option| option.to_string_lossy());
    match texts.find(|text| ["--array", "-a", "--wrap"].iter().any(|own| text.starts_with(own))) {
        Some(option) => {
            let cause =
                "specsc sets the array and the script itself; --shards sets the array's size";
            Err(InputError::new(option, cause))
        }
        None => Ok(()),
    }
}

/// A path as one word of a shell script.
fn quoted(path: &Path) -> Result<String, InputError> {
    let text = path.to_str().filter(|text| !text.contains(char::is_control));
    let word = text.and_then(|text| shlex::try_quote(text).ok());
    let cause = "has characters that a Slurm script cannot hold";
    word.map(String::from).ok_or_else(|| InputError::new(format!("{path:?}"), cause))
}

struct Sbatch<'a> {
    folder: &'a Path,
    options: &'a [OsString],
}

impl Sbatch<'_> {
    /// The user's options can replace the name and the log, but not `last`.
    fn submit(&self, name: &str, log: &str, command: &str, last: &str) -> anyhow::Result<u64> {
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
        sbatch.args(ours).args(self.options).args([last, "--parsable"]).arg(script);
        let answer = ask(&mut sbatch)?;
        // The last line is `ID` or `ID;CLUSTER`.
        let job =
            answer.lines().last().and_then(|line| line.split(';').next()?.trim().parse().ok());
        job.with_context(|| format!("sbatch gave no job id, but `{}`", answer.trim()))
    }
}

/// The job and shard of each task of `arrays` that is waiting or running.
fn tasks_in_queue(arrays: &BTreeSet<u64>) -> anyhow::Result<Vec<(u64, u32)>> {
    if arrays.is_empty() {
        return Ok(Vec::new());
    }
    // Not by --jobs, which fails on a job that Slurm has forgotten.
    let flags = ["--me", "--all", "--array", "--noheader", "--format=%F %K", "--states=PD,R,S,CF"];
    let answer = ask(Command::new("squeue").args(flags))?;
    let task = |line: &str| {
        let (job, shard) = line.trim().split_once(' ')?;
        Some((job.parse().ok()?, shard.parse().ok()?))
    };
    Ok(answer.lines().filter_map(task).filter(|(job, _)| arrays.contains(job)).collect())
}

/// A Slurm command's standard output. What it says on standard error reaches the user.
fn ask(command: &mut Command) -> anyhow::Result<String> {
    let name = OsStr::to_string_lossy(command.get_program()).into_owned();
    let output = match command.stdin(Stdio::null()).stderr(Stdio::inherit()).output() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            anyhow::bail!("{name} is not on the PATH; use --slurm on a cluster's login node")
        }
        output => output.with_context(|| format!("cannot run {name}"))?,
    };
    ensure!(output.status.success(), "{name} failed ({})", output.status);
    Ok(String::from_utf8_lossy(&output.stdout).into())
}

impl fmt::Display for Submission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((job, shards)) = &self.array {
            writeln!(f, "job {job}: shards {} of {}", index_list(shards), self.shards)?;
        }
        if !self.in_queue.is_empty() {
            writeln!(f, "in the queue already: shards {}", index_list(&self.in_queue))?;
        }
        writeln!(f, "job {}: the merge", self.merge)?;
        writeln!(f, "logs: {}", self.logs.display())
    }
}
