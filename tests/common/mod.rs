//! Running the built `specsc` in a scratch folder.
#![allow(dead_code, reason = "each test file uses a part of this")]

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

pub struct Scratch(tempfile::TempDir);

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs a command in the folder `out`, and gives all that it printed.
    #[track_caller]
    pub fn shell(&self, command: &str) -> String {
        let output = Command::new("sh")
            .args(["-c", command])
            .current_dir(self.path("out"))
            .output()
            .unwrap();
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert!(output.status.success(), "{command}\n{text}");
        text
    }

    /// `arguments` are split as a shell would.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_specsc"));
        command.current_dir(self.0.path()).args(shlex::split(arguments).unwrap());
        command
    }

    pub fn output(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// Standard output and standard error of a command that must exit with `status`.
    #[track_caller]
    pub fn expect(&self, status: i32, arguments: &str) -> (String, String) {
        let output = self.output(arguments);
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
        assert_eq!(output.status.code(), Some(status), "specsc {arguments}\n{stderr}");
        (stdout, stderr)
    }

    #[track_caller]
    pub fn run(&self, arguments: &str) -> String {
        self.expect(0, arguments).0
    }

    /// Adds `--format json`.
    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --format json"))).unwrap()
    }

    /// The command must exit with 2, print no result, and say all of `phrases`.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, phrases: &[&str]) {
        let (stdout, stderr) = self.expect(2, arguments);
        assert_eq!(stdout, "");
        for phrase in phrases {
            assert!(stderr.contains(phrase), "specsc {arguments}: no `{phrase}` in: {stderr}");
        }
    }
}

/// Each row as a map from column to cell.
pub fn csv_rows(text: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect()
}

/// Whether all of `tools` are on the PATH. If not, says that `test` is skipped, or fails under
/// `SPECSC_REQUIRE_TOOLS`.
pub fn has_tools(test: &str, tools: &[&str]) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let missing = tools
        .iter()
        .find(|tool| !std::env::split_paths(&path).any(|folder| folder.join(tool).is_file()));
    let Some(tool) = missing else { return true };
    assert!(std::env::var_os("SPECSC_REQUIRE_TOOLS").is_none(), "{test} needs {tool}");
    // Straight to the stream, which the test harness does not capture.
    std::io::stderr()
        .write_all(format!("skipped: {test}, because {tool} is not installed\n").as_bytes())
        .unwrap();
    false
}

/// As [`has_tools`], for Python's `modules`, which are separated by commas.
pub fn has_python_modules(test: &str, modules: &str) -> bool {
    let import = Command::new("python3").args(["-c", &format!("import {modules}")]).output();
    import.is_ok_and(|it| it.status.success())
        || has_tools(test, &[&format!("Python with {modules}")])
}
