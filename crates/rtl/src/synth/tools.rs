//! Running outside tools in a temporary folder, and keeping what they made.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::process::{Command, Stdio};
use std::{fs, io};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use specsc_files::write_whole;

use super::Error;
use crate::{Design, SourceFile};

const SAVED_RESULT: &str = "synthesis.json";
const SAVED_FORMAT: u32 = 1;
const LINES_SHOWN: usize = 10;

/// All that a result depends on.
pub(super) struct Inputs {
    pub files: Vec<SourceFile>,
    pub versions: [String; 2],
    /// What the tools write that is worth keeping.
    pub products: &'static [&'static str],
}

#[derive(Serialize, Deserialize)]
struct Saved<T> {
    format: u32,
    /// A hash of every input file and of the tools' versions.
    inputs: String,
    synthesis: T,
}

impl Inputs {
    pub fn file_names(&self) -> impl Iterator<Item = &str> {
        let inputs = self.files.iter().map(|file| &file.name[..]);
        inputs.chain(self.products.iter().copied()).chain([SAVED_RESULT])
    }

    pub fn earlier_result<T: DeserializeOwned>(&self, folder: &Path) -> Option<T> {
        let saved: Saved<T> =
            serde_json::from_slice(&fs::read(folder.join(SAVED_RESULT)).ok()?).ok()?;
        (saved.format == SAVED_FORMAT && saved.inputs == self.hash()).then_some(saved.synthesis)
    }

    /// Does `work` in a temporary folder with the inputs, and on success copies the files to `keep`.
    pub fn run<T: Serialize>(
        &self,
        keep: Option<&Path>,
        work: impl FnOnce(&Path) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let scratch = tempfile::tempdir()?;
        let path = |name: &str| scratch.path().join(name);
        self.files.iter().try_for_each(|file| fs::write(path(&file.name), &file.text))?;
        let synthesis = work(scratch.path())?;
        let Some(folder) = keep else { return Ok(synthesis) };
        let saved = Saved { format: SAVED_FORMAT, inputs: self.hash(), synthesis };
        let json = serde_json::to_vec_pretty(&saved).expect("plain data is always valid JSON");
        fs::write(path(SAVED_RESULT), json)?;
        for name in self.file_names() {
            write_whole(&folder.join(name), fs::read(path(name))?)?;
        }
        Ok(saved.synthesis)
    }

    fn hash(&self) -> String {
        let mut hasher = DefaultHasher::new();
        self.versions.hash(&mut hasher);
        self.files.iter().for_each(|file| file.text.hash(&mut hasher));
        format!("{:016x}", hasher.finish())
    }
}

/// The files for `read_verilog`.
pub(super) fn sources(design: &Design) -> String {
    let names = design.files.iter().map(|file| &file.name[..]).filter(|name| name.ends_with(".v"));
    names.collect::<Vec<_>>().join(" ")
}

/// `None` if the tool is not installed.
pub(super) fn version(tool: &str, flag: &str) -> Result<Option<String>, Error> {
    let [stdout, stderr] = match outputs(tool, &[flag], &std::env::temp_dir()) {
        Err(Error::Io(error)) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        said => said?,
    };
    let is_version =
        |word: &&str| word.contains('.') && word.contains(|it: char| it.is_ascii_digit());
    let word = stdout.split_whitespace().chain(stderr.split_whitespace()).find(is_version);
    Ok(Some(word.unwrap_or("?").trim_start_matches("nextpnr-").trim_end_matches(')').into()))
}

/// Runs `synth.ys`, and leaves `yosys.log`.
pub(super) fn run_yosys(folder: &Path) -> Result<(), Error> {
    if folder.to_string_lossy().contains(['\'', '"', ';']) {
        let cause = "Yosys cannot work in a temporary folder with a quote or a semicolon in its path; set TMPDIR to another";
        return Err(io::Error::other(cause).into());
    }
    run("yosys", &["-qq", "-l", "yosys.log", "synth.ys"], folder).map(drop)
}

/// Its standard output.
pub(super) fn run(tool: &str, arguments: &[&str], folder: &Path) -> Result<String, Error> {
    outputs(tool, arguments, folder).map(|[stdout, _]| stdout)
}

fn outputs(tool: &str, arguments: &[&str], folder: &Path) -> Result<[String; 2], Error> {
    let mut command = Command::new(tool);
    // Yosys hands the name of its temporary folder to a shell, unquoted.
    command.args(arguments).current_dir(folder).env("TMPDIR", ".").stdin(Stdio::null());
    let output = command.output()?;
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it).into_owned());
    let said = || stderr.lines().chain(stdout.lines());
    // OpenSTA exits with 0 after an error.
    if output.status.success() && !said().any(|line| line.starts_with("Error")) {
        return Ok([stdout, stderr]);
    }
    let mut lines: Vec<String> = said().take(LINES_SHOWN).map(String::from).collect();
    lines.push(output.status.to_string());
    Err(Error::Tool { tool: tool.into(), output: lines.join("\n") })
}

pub(super) fn strange(tool: &str, text: &str) -> Error {
    Error::Tool {
        tool: tool.into(),
        output: format!("its output cannot be understood: {text:.500}"),
    }
}
