//! `sweep --slurm` against stand-ins that do what Slurm's manual says. Several clusters need an
//! accounting database, which the real Slurm of `tests/slurm.rs` lacks.

use std::os::unix::fs::PermissionsExt;

use crate::assert_says;
use crate::common::Scratch;

/// The last `--clusters` wins, and of a list the last cluster is chosen.
const SBATCH: &str = r#"#!/bin/sh
echo "$*" >> calls
for option; do case $option in --clusters=*) cluster=";${option##*[=,]}";; esac; done
echo "$(wc -l < calls | tr -d ' ')$cluster"
"#;
const SQUEUE: &str = r#"#!/bin/sh
for option; do case $option in --clusters=*) cluster=${option#*=}; echo "CLUSTER: $cluster";; esac; done
cat "queue-$cluster" 2>/dev/null
exit 0
"#;

#[test]
fn shards_on_another_cluster_are_not_submitted_again() {
    let scratch = Scratch::new();
    scratch.write(
        "study.yaml",
        "codes: {n: 32}\nframes: 640\nmodels: semi-parallel-16\nschedules: sc\n",
    );
    for (name, script) in [("bin/sbatch", SBATCH), ("bin/squeue", SQUEUE)] {
        let path = scratch.write(name, script).path(name);
        std::fs::set_permissions(path, PermissionsExt::from_mode(0o755)).unwrap();
    }
    let submit = || {
        let mut sweep =
            scratch.command("sweep study.yaml --out out --slurm --shards 4 -- --clusters=a,b");
        let path = format!("{}:{}", scratch.path("bin").display(), std::env::var("PATH").unwrap());
        String::from_utf8(sweep.env("PATH", path).output().unwrap().stdout).unwrap()
    };
    assert_says(&submit(), "job 1: shards 0-3 of 4");
    scratch.write("queue-b", "1 0 R\n1 1 RH\n1 2 CA\n1 3 TO\n").write("queue-", "1 2 PD\n");
    assert_says(&submit(), "job 3: shards 2-3 of 4\nin the queue already: shards 0-1");
    assert_says(&scratch.read("calls"), "--clusters=b --dependency=afterany:1:3 ");
}
