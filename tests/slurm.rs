//! `specsc sweep --slurm` on a real Slurm of one node, which the test starts on loopback.
#![cfg(target_os = "linux")]

mod common;

use std::fs::{self, File, Permissions};
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Output};
use std::time::{Duration, Instant};

use common::{Scratch, has_tools};

const TOOLS: [&str; 9] = [
    "scontrol",
    "mungekey",
    "munged",
    "slurmctld",
    "slurmd",
    "sbatch",
    "squeue",
    "scancel",
    "sinfo",
];
/// Long enough that a shard is still running seconds after it stores its first part.
const STUDY: &str = "\
codes: {n: 256}
frames: 600001
models: semi-parallel-16
schedules: [spec-sc, spec-nodes]
vary: {main.pes: [4, 16]}
";
/// Every character here means something to a shell or to Slurm.
const OUT: &str = "it's 100%j $(touch oops) `x`; \"#";

struct Cluster {
    scratch: Scratch,
    daemons: Vec<Child>,
}

impl Cluster {
    fn start() -> Self {
        let mut cluster = Self { scratch: Scratch::new(), daemons: Vec::new() };
        let folder = cluster.scratch.path("").display().to_string();
        // munged wants its socket where every user can reach it.
        fs::set_permissions(&folder, Permissions::from_mode(0o755)).unwrap();
        let host = cluster.tool("uname -n").split('.').next().unwrap().to_string();
        let user = cluster.tool("id -un");
        let listeners = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
        let [controller_port, node_port] = listeners.map(|it| it.local_addr().unwrap().port());
        cluster.scratch.write(
            "slurm.conf",
            format!(
                "\
ClusterName=local
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={controller_port}
SlurmdPort={node_port}
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}munge.sock
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation={folder}state
SlurmdSpoolDir={folder}spool
SlurmctldPidFile={folder}controller.pid
SlurmdPidFile={folder}node.pid
MaxArraySize=8
ProctrackType=proctrack/linuxproc
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName={host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=short Nodes={host} State=UP
"
            ),
        );
        cluster.tool(&format!("mungekey -c -k {folder}key"));
        let files = ["key", "pid", "seed"].map(|it| format!("--{it}-file={folder}{it}")).join(" ");
        cluster.daemon(&format!("munged -F --socket={folder}munge.sock {files}"));
        cluster.wait_for("munged", || cluster.scratch.path("munge.sock").exists());
        cluster.daemon("slurmctld -D");
        cluster.daemon("slurmd -D");
        cluster.wait_for("the node", || cluster.tool("sinfo -h -o %t") == "idle");
        cluster
    }

    /// Every command gets the configuration, without which Slurm would look for another cluster.
    fn configured(&self, mut command: Command) -> Command {
        command
            .env("SLURM_CONF", self.scratch.path("slurm.conf"))
            .current_dir(self.scratch.path(""));
        command
    }

    fn command(&self, line: &str) -> Command {
        let words = shlex::split(line).unwrap();
        let mut command = self.configured(Command::new(&words[0]));
        command.args(&words[1..]);
        command
    }

    fn daemon(&mut self, line: &str) {
        let log = File::options().create(true).append(true).open(self.scratch.path("log")).unwrap();
        let mut command = self.command(line);
        self.daemons.push(command.stdout(log.try_clone().unwrap()).stderr(log).spawn().unwrap());
    }

    fn tool(&self, line: &str) -> String {
        String::from_utf8_lossy(&self.command(line).output().unwrap().stdout).trim().into()
    }

    fn sweep(&self, options: &str) -> Output {
        let line =
            format!("sweep study.yaml --out {} --slurm {options}", shlex::try_quote(OUT).unwrap());
        // A user's defaults for squeue must hide no job.
        let defaults = [("SQUEUE_PARTITION", "long"), ("SQUEUE_NAMES", "other")];
        self.configured(self.scratch.command(&line)).envs(defaults).output().unwrap()
    }

    /// What a submission that succeeds prints.
    fn submit(&self, options: &str) -> String {
        let output = self.sweep(options);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn wait_for(&self, what: &str, is_done: impl Fn() -> bool) {
        let began = Instant::now();
        while !is_done() {
            assert!(
                began.elapsed().as_secs() < 180,
                "no end of waiting for {what}:\n{}",
                self.scratch.read("log")
            );
            std::thread::sleep(Duration::from_millis(50));
        }
    }

    fn drain(&self) {
        self.wait_for("the queue", || self.tool("squeue -h").is_empty());
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        // After a failure, jobs may be left, and they would outlive the daemons.
        if std::thread::panicking() && self.daemons.len() == 3 {
            self.tool("scancel --partition=short");
            std::thread::sleep(Duration::from_secs(3));
        }
        for mut daemon in std::mem::take(&mut self.daemons).into_iter().rev() {
            self.tool(&format!("sh -c 'kill {}'", daemon.id()));
            let _ = daemon.wait();
        }
    }
}

/// The id in the line `job ID: WHAT`.
#[track_caller]
fn job<'a>(submission: &'a str, what: &str) -> &'a str {
    let id = submission
        .lines()
        .find_map(|it| it.strip_prefix("job ")?.strip_suffix(what)?.strip_suffix(": "));
    id.unwrap_or_else(|| panic!("no job for {what} in: {submission}"))
}

#[test]
fn a_killed_task_is_named_and_alone_resubmitted() {
    if !has_tools("the test of --slurm", &TOOLS) {
        return;
    }
    let cluster = Cluster::start();
    let scratch = cluster.scratch.write("study.yaml", STUDY);
    // There is no default partition, so every job that runs has had the user's options.
    assert_eq!(cluster.sweep("--shards 2").status.code(), Some(1));
    assert_eq!(cluster.sweep("-- --array=0-9").status.code(), Some(2));

    let first = cluster.submit("--shards 2 -- -p short --comment 'a b; $c'");
    let array = job(&first, "shards 0-1 of 2");
    assert_eq!(
        cluster.tool(&format!("squeue -h -o %k -j {}", job(&first, "the merge"))),
        "a b; $c"
    );
    cluster.wait_for("shard 0's first part", || {
        let mut parts =
            fs::read_dir(scratch.path(OUT).join("work/parts")).into_iter().flatten().flatten();
        parts.any(|it| it.file_name().to_string_lossy().starts_with("0-0-"))
    });
    cluster.tool(&format!("scancel --signal=KILL {array}_0"));
    cluster.drain();
    let log = |name: String| scratch.read(&format!("{OUT}/slurm/{name}.log"));
    let merged = log(format!("merge-{}", job(&first, "the merge")));
    assert!(merged.contains("missing shards of 2: 0;"), "{merged}");

    let second = cluster.submit("-- -p short --hold");
    let array = job(&second, "shards 0 of 2");
    let third = cluster.submit("-- -p short");
    assert!(third.starts_with("in the queue already: shards 0\n"), "{third}");
    assert_eq!(cluster.sweep("--shards 3").status.code(), Some(2));
    cluster.tool(&format!("scancel {}", job(&second, "the merge")));
    cluster.tool(&format!("scontrol release {array}"));
    scratch.run("sweep study.yaml --out unbroken --threads 1");
    cluster.drain();
    let resumed = log(format!("shard-{array}_0"));
    assert!(resumed.contains("is done") && !resumed.contains("stored already: 0"), "{resumed}");
    assert_eq!(scratch.read(&format!("{OUT}/results.csv")), scratch.read("unbroken/results.csv"));
    assert!(!scratch.path("oops").exists());
    assert!(cluster.submit("").contains("Best: "), "a finished study needs no job");
}

#[test]
fn only_what_slurm_took_is_remembered_and_nothing_that_it_holds_is_submitted_again() {
    if !has_tools("the test of --slurm", &TOOLS) {
        return;
    }
    let cluster = Cluster::start();
    cluster.scratch.write("study.yaml", STUDY);
    let first = cluster.submit("--shards 2 --max-running 1 -- -p short --quiet -HQ");
    let array = job(&first, "shards 0-1 of 2");
    job(&first, "the merge");
    assert!(cluster.tool(&format!("scontrol show job {array}")).contains("ArrayTaskThrottle=1"));
    cluster.tool(&format!("scontrol release {array}"));
    let state = || cluster.tool(&format!("squeue -h -t all -o %t -j {array}_0"));
    cluster.wait_for("shard 0", || state() == "R");
    cluster.tool(&format!("scontrol hold {array}_1"));
    cluster.tool(&format!("scontrol requeuehold State=SpecialExit {array}_0"));
    cluster.wait_for("the state SE", || state() == "SE");
    let second = cluster.submit("-- -p short");
    assert!(second.starts_with("in the queue already: shards 0-1\n"), "{second}");
    cluster.tool("scancel --partition=short");
    cluster.drain();

    let refused = cluster.sweep("--shards 9 -- -p short");
    assert!(String::from_utf8_lossy(&refused.stderr).contains("MaxArraySize"));
    job(&cluster.submit("-- -p short --hold"), "shards 0-1 of 2");
    cluster.tool("scancel --partition=short");
    cluster.drain();
}

#[test]
fn without_sbatch_the_error_says_so() {
    let scratch = Scratch::new();
    let mut sweep =
        scratch.write("study.yaml", STUDY).command("sweep study.yaml --out out --slurm");
    let output = sweep.env("PATH", scratch.path("")).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("sbatch is not on the PATH"));
}
