//! Submitting a study's missing shards to Slurm, as a job array with a merge that depends on it.

mod options;
mod queue;
mod sbatch;
mod tool;

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use specsc_files::{InputError, write_whole};
use specsc_report::tables::json_text;

use self::options::PassedOn;
use self::queue::{Job, Record};
use self::sbatch::Sbatch;
use crate::shard::index_list;
use crate::store::read_or_default;
use crate::{Folder, Observer};

const DEFAULT_SHARDS: u32 = 16;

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
    folder.submit(program, shards, None, options, observer)
}

impl Folder {
    /// As [`submit`], with at most `max_running` tasks of the new array running at once.
    pub fn submit(
        &mut self,
        program: &Path,
        shards: Option<u32>,
        max_running: Option<u32>,
        options: &[OsString],
        observer: &dyn Observer,
    ) -> anyhow::Result<Option<Submission>> {
        let PassedOn { options, waits } = &options::passed_on(options)?;
        let out = std::path::absolute(&self.path)?;
        let logs = out.join("slurm");
        let record = logs.join("jobs.json");
        let earlier: Record = read_or_default(&record)?;
        // The queue is read before the folder, so that a task that ends between the two is not redone.
        let tasks = earlier.tasks_in_queue(options::clusters(options).as_deref())?;
        let shards = shards.or(self.settings.shards).unwrap_or(DEFAULT_SHARDS);
        if let Some(task) = tasks.first().filter(|_| shards != earlier.shards) {
            let cause =
                format!("job {} is still in the queue with {} shards", task.job.id, earlier.shards);
            return Err(InputError::new("--shards", cause).into());
        }
        let missing = self.missing_shards(shards, observer)?;
        if missing.is_empty() {
            return Ok(None);
        }
        for task in tasks.iter().filter(|task| task.is_held) {
            let name = format!("{}_{}", task.job.id, task.shard);
            observer.warn(&format!("task {name} is held after a special exit; run `scontrol release {name}`, or cancel it"));
        }
        let queued: BTreeSet<u32> = tasks.iter().map(|task| task.shard).collect();
        let (in_queue, wanted): (Vec<u32>, _) =
            missing.into_iter().partition(|it| queued.contains(it));
        let mut jobs: BTreeSet<Job> = tasks.into_iter().map(|task| task.job).collect();

        let (program, out) = (quoted(program)?, quoted(&out)?);
        // A job can depend only on jobs of its own cluster, so all go where the first one went.
        let cluster = jobs.last().and_then(|job| job.cluster.clone());
        let mut sbatch = Sbatch { folder: &logs, options, cluster };
        let mut array = None;
        if !wanted.is_empty() {
            let command = format!(
                "{program} sweep --out {out} --shard \"$SLURM_ARRAY_TASK_ID/{shards}\" {THREADS}"
            );
            let throttle = max_running.map(|most| format!("%{most}")).unwrap_or_default();
            let indices = format!("--array={}{throttle}", index_list(&wanted));
            let submitted = sbatch.submit("shard", "%A_%a", &command, &[&indices]);
            let job = submitted.with_context(|| format!("submitting {shards} shards"))?.job;
            (sbatch.cluster, array) = (job.cluster.clone(), Some((job.id, wanted)));
            let after = format!("after submitting job {}", job.id);
            jobs.insert(job);
            // Only a count that Slurm has taken is remembered.
            write_whole(&record, json_text(&Record::new(shards, &jobs)))
                .and_then(|()| self.record_shards(shards))
                .context(after)?;
        }
        let (near, far): (Vec<Job>, _) =
            jobs.into_iter().partition(|job| job.cluster == sbatch.cluster);
        for job in far {
            observer.warn(&format!(
                "job {} may be on another cluster, so the merge does not wait for it",
                job.id
            ));
        }
        // After any ending: if a task failed, the merge names it rather than waiting for ever.
        let after: String = near.iter().map(|job| format!(":{}", job.id)).collect();
        let dependency = format!("--dependency=afterany{after}");
        let last: Vec<&str> = waits.then_some("--wait").into_iter().chain([&*dependency]).collect();
        let merge = sbatch
            .submit("merge", "%j", &format!("{program} merge {out}"), &last)
            .context("the shards are in the queue, but their merge is not")?;
        let submission = Submission { shards, array, in_queue, merge: merge.job.id, logs };
        ensure!(
            merge.is_sound,
            "the merge has failed, and its log says why:\n{}",
            submission.to_string().trim_end()
        );
        Ok(Some(submission))
    }
}

const THREADS: &str = "--threads \"${SLURM_CPUS_ON_NODE:-1}\"";

/// A path as one word of a shell script.
fn quoted(path: &Path) -> Result<String, InputError> {
    let text = path.to_str().filter(|text| !text.contains(char::is_control));
    let word = text.and_then(|text| shlex::try_quote(text).ok());
    let cause = "has characters that a Slurm script cannot hold";
    word.map(String::from).ok_or_else(|| InputError::new(format!("{path:?}"), cause))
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
