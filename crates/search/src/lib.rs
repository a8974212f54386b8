//! Resumable sweeps over polar decoder designs, on one machine or a cluster.
//!
//! A [`Study`] is read from YAML and resolved into points. A [`Folder`] stores it, and the counts
//! of its frames as they finish, in any order and from any number of processes. Once all are
//! there, they add up to the [`Findings`].

mod advice;
mod findings;
mod goal;
mod plan;
mod presentation;
mod quantity;
mod shard;
mod slurm;
mod store;
mod study;
mod sweep;

pub use findings::{Case, Findings, Point, front};
pub use shard::{Shard, parse_shard_count};
pub use slurm::{Submission, submit};
pub use store::Folder;
pub use study::{Study, study_schema};
pub use sweep::Observer;

/// Plumbing between this workspace's crates. It may change in any version.
#[doc(hidden)]
pub mod internal {
    pub use crate::advice::{Advice, Trial, advice_csv, advice_json, advice_text, trials};
}

use specsc_report::wording::distinct;
