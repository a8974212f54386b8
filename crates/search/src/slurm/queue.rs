//! Which of a study's shards Slurm still has.

use std::collections::BTreeSet;
use std::process::Command;

use serde::{Deserialize, Serialize};

use super::tool::ask;
use crate::store::format::Format;

/// The states in which a task will not run again. Slurm keeps adding others.
const ENDED: [&str; 10] = ["BF", "CA", "CD", "CG", "DL", "F", "NF", "OOM", "PR", "TO"];

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Job {
    /// `None` for the cluster that `sbatch` was run on.
    pub cluster: Option<String>,
    pub id: u64,
}

/// The job arrays that may still be in the queue.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Record {
    format: Format,
    pub shards: u32,
    /// Those for which no cluster is known.
    arrays: BTreeSet<u64>,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    arrays_on_clusters: BTreeSet<Job>,
}

pub(super) struct Task {
    pub job: Job,
    pub shard: u32,
    /// In the state SPECIAL_EXIT, which lasts until someone releases it.
    pub is_held: bool,
}

impl Record {
    pub(super) fn new(shards: u32, jobs: &BTreeSet<Job>) -> Self {
        let arrays = jobs.iter().filter(|job| job.cluster.is_none()).map(|job| job.id).collect();
        let arrays_on_clusters = jobs.iter().filter(|job| job.cluster.is_some()).cloned().collect();
        Self { format: Format::default(), shards, arrays, arrays_on_clusters }
    }

    /// The tasks that have not ended. Version 0.1 recorded no cluster, so its arrays are also looked
    /// for on the `named` ones.
    pub(super) fn tasks_in_queue(&self, named: Option<&str>) -> anyhow::Result<Vec<Task>> {
        let known = self.arrays_on_clusters.iter().map(|job| job.cluster.as_deref());
        let unknown = [None, named].into_iter().filter(|_| !self.arrays.is_empty());
        let mut tasks = Vec::new();
        for cluster in known.chain(unknown).collect::<BTreeSet<_>>() {
            tasks.extend(all_tasks(cluster)?);
        }
        tasks.retain(|task| {
            self.arrays.contains(&task.job.id) || self.arrays_on_clusters.contains(&task.job)
        });
        Ok(tasks)
    }
}

fn all_tasks(clusters: Option<&str>) -> anyhow::Result<Vec<Task>> {
    let mut squeue = Command::new("squeue");
    // The user's own defaults would hide jobs.
    for (name, _) in std::env::vars_os() {
        if name.as_encoded_bytes().starts_with(b"SQUEUE_") || name == "SLURM_CLUSTERS" {
            squeue.env_remove(name);
        }
    }
    // Not by --jobs, which fails on a job that Slurm has forgotten.
    squeue.args(["--me", "--all", "--array", "--noheader", "--format=%F %K %t", "--states=all"]);
    squeue.args(clusters.map(|it| format!("--clusters={it}")));
    let (mut cluster, mut tasks) = (clusters.map(String::from), Vec::new());
    for line in ask(&mut squeue)?.lines() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["CLUSTER:", name] => cluster = Some(name.into()),
            [id, shard, state] if !ENDED.contains(&state) => {
                let task = |(id, shard)| Task {
                    job: Job { cluster: cluster.clone(), id },
                    shard,
                    is_held: state == "SE",
                };
                tasks.extend(id.parse().ok().zip(shard.parse().ok()).map(task));
            }
            _ => {}
        }
    }
    Ok(tasks)
}
