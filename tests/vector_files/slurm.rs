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

fn cluster(sbatch: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write(
        "study.yaml",
        "codes: {n: 32}\nframes: 640\nmodels: semi-parallel-16\nschedules: sc\n",
    );
    for (name, script) in [("bin/sbatch", sbatch), ("bin/squeue", SQUEUE)] {
        let path = scratch.write(name, script).path(name);
        std::fs::set_permissions(path, PermissionsExt::from_mode(0o755)).unwrap();
    }
    scratch
}

/// All that it prints.
fn sweep(scratch: &Scratch, options: &str) -> String {
    let mut sweep =
        scratch.command(&format!("sweep study.yaml --out out --slurm --shards 4 -- {options}"));
    let path = format!("{}:{}", scratch.path("bin").display(), std::env::var("PATH").unwrap());
    let output = sweep.env("PATH", path).output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn only_the_merge_is_waited_for_and_no_job_is_lost() {
    // With `--wait`, sbatch ends as its job does.
    let failing_job = format!("{SBATCH}case \"$*\" in *'--wait '*) exit 3;; esac\n");
    for option in ["--wait", "-W", "-HW"] {
        let scratch = cluster(&failing_job);
        let told = sweep(&scratch, &format!("{option} --wait-all-nodes=1"));
        assert_says(
            &told,
            "the merge has failed, and its log says why:\njob 1: shards 0-3 of 4\njob 2: the merge",
        );
        assert!(!told.contains("MaxArraySize"), "{told}");
        let calls = scratch.read("calls");
        let (array, merge) = calls.split_once('\n').unwrap();
        assert!(
            !array.contains("--wait ")
                && !array.contains("W --wait-all")
                && array.contains("--wait-all"),
            "{array}"
        );
        assert_says(merge, "--wait --dependency=afterany:1 ");
    }
}

#[test]
fn the_arrays_size_is_blamed_only_if_slurm_blames_it() {
    for (complaint, is_blamed) in
        [("Invalid job array specification", true), ("invalid partition", false)]
    {
        let told = sweep(&cluster(&format!("#!/bin/sh\necho {complaint} >&2\nexit 1\n")), "");
        assert!(told.contains(complaint) && told.contains("MaxArraySize") == is_blamed, "{told}");
    }
}

#[test]
fn shards_on_another_cluster_are_not_submitted_again() {
    let scratch = cluster(SBATCH);
    let submit = || sweep(&scratch, "--clusters=a,b");
    assert_says(&submit(), "job 1: shards 0-3 of 4");
    scratch.write("queue-b", "1 0 R\n1 1 RH\n1 2 CA\n1 3 TO\n").write("queue-", "1 2 PD\n");
    assert_says(&submit(), "job 3: shards 2-3 of 4\nin the queue already: shards 0-1");
    assert_says(&scratch.read("calls"), "--clusters=b --dependency=afterany:1:3 ");
}
