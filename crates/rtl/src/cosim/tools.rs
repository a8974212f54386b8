//! Compiles and runs the test bench with Verilator or Icarus Verilog.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use specsc_sim::internal::Pace;
use tempfile::{NamedTempFile, TempDir};

use super::Error;
use crate::Design;

const LINES_SHOWN: usize = 30;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Simulator {
    Verilator,
    Icarus,
}

impl Simulator {
    /// Fails unless all its programs can be started.
    pub fn require(self) -> Result<(), Error> {
        let (tools, packages): (&[_], _) = match self {
            Self::Verilator => (&["verilator", "make", "g++"], "verilator make g++"),
            Self::Icarus => (&["iverilog", "vvp"], "iverilog"),
        };
        for &tool in tools {
            match Command::new(tool).arg("--version").stdin(Stdio::null()).output() {
                Err(error) if error.kind() == io::ErrorKind::NotFound => {
                    return Err(Error::MissingTool { tool, packages });
                }
                started => drop(started?),
            }
        }
        Ok(())
    }
}

/// What the bench lists besides each frame's result.
#[derive(Clone, Copy)]
pub(super) enum Detail {
    /// With random gaps at the ports.
    Operations,
    Values,
    Nothing,
    /// With a source that keeps this pace and an output that never waits.
    Ports(Pace),
}

/// What a bench is compiled for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    ShortFrames,
    /// Repays a slower compilation.
    LongFrames,
    Waves,
}

/// A compiled bench, in a folder that goes away with it.
pub(super) struct Bench {
    folder: TempDir,
    simulator: Simulator,
}

impl Bench {
    pub fn build(design: &Design, simulator: Simulator, purpose: Purpose) -> Result<Self, Error> {
        simulator.require()?;
        let folder = tempfile::Builder::new().prefix("specsc-cosim-").tempdir()?;
        std::fs::create_dir(folder.path().join("bench"))?;
        for file in design.all_files() {
            std::fs::write(folder.path().join(&file.name), &file.text)?;
        }
        let mut command = match simulator {
            Simulator::Verilator => verilator(purpose),
            Simulator::Icarus => {
                let mut command = Command::new("iverilog");
                command.args(["-s", "specsc_bench", "-o", "bench.vvp"]);
                command
            }
        };
        let names = design.all_files().map(|file| &file.name);
        command.args((purpose == Purpose::Waves).then_some("-DSPECSC_WAVES"));
        let is_clock = |name: &str| simulator == Simulator::Verilator && name.ends_with(".cpp");
        command.args(names.filter(|name| name.ends_with(".v") || is_clock(name)));
        let bench = Self { folder, simulator };
        bench.output_of(command)?;
        Ok(bench)
    }

    pub fn new_vectors(&self) -> io::Result<NamedTempFile> {
        NamedTempFile::new_in(self.folder.path())
    }

    /// `vectors` comes from [`Bench::new_vectors`].
    pub fn run(&self, vectors: &Path, detail: Detail) -> Result<String, Error> {
        let mut command = match self.simulator {
            Simulator::Verilator => Command::new(self.folder.path().join("obj_dir/Vspecsc_bench")),
            Simulator::Icarus => {
                let mut command = Command::new("vvp");
                command.args(["-n", "bench.vvp"]);
                command
            }
        };
        command.arg(format!("+vectors={}", vectors.file_name().unwrap_or_default().display()));
        command.args(match detail {
            Detail::Operations => &["+operations"][..],
            Detail::Values => &["+values"],
            Detail::Nothing => &[],
            Detail::Ports(Pace::Full) => &["+operations", "+steady"],
            Detail::Ports(Pace::Unqueued) => &["+steady", "+unqueued"],
        });
        self.output_of(command)
    }

    pub fn waves(&self) -> PathBuf {
        self.folder.path().join("waves.vcd")
    }

    fn output_of(&self, mut command: Command) -> Result<String, Error> {
        let output = command.current_dir(self.folder.path()).stdin(Stdio::null()).output()?;
        if output.status.success() {
            return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
        }
        let said = if output.stderr.is_empty() { output.stdout } else { output.stderr };
        let mut lines: Vec<String> =
            String::from_utf8_lossy(&said).lines().take(LINES_SHOWN).map(String::from).collect();
        lines.push(output.status.to_string());
        let tool = command.get_program().display().to_string();
        Err(Error::Tool { tool, output: lines.join("\n") })
    }
}

/// Loops and wide operations stay rolled up, because compiling takes longer than most runs.
fn verilator(purpose: Purpose) -> Command {
    let mut command = Command::new("verilator");
    command.args(["--cc", "--exe", "--build", "--top-module", "specsc_bench", "-Wno-fatal"]);
    command.args(["--unroll-stmts", "1", "-fno-expand", "--output-split", "0"]);
    command.args(["-j", &rayon::current_num_threads().to_string()]);
    let optimization = match purpose {
        Purpose::ShortFrames => "OPT_FAST=-Og",
        Purpose::LongFrames => "OPT_FAST=-O1",
        Purpose::Waves => "OPT_FAST=-O0",
    };
    for setting in [optimization, "OPT_GLOBAL=-O0", "VM_PARALLEL_BUILDS=0"] {
        command.args(["-MAKEFLAGS", setting]);
    }
    if purpose == Purpose::Waves {
        command.args(["--trace", "--trace-max-width", "2048"]);
    }
    command
}
