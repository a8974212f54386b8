//! The scripts, and running the two tools on them.

use std::fs;
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};

use super::timing::TRIAL_PERIOD_NS;
use super::{Error, Library};
use crate::{Design, SourceFile};

const PREFIX: &str = "specsc_";
/// Modules that count as part of the module that uses them.
#[rustfmt::skip]
const HELPERS: &[&str] = &[
    "beats", "codeword_check", "hold", "join", "llr_memory", "margin", "place", "read_port",
    "scatter", "select", "tree", "weakest",
];
const LINES_SHOWN: usize = 10;

/// The modules that results are given for, without their prefix.
pub(super) fn modules(design: &Design) -> Vec<&str> {
    let names =
        design.files.iter().filter_map(|file| file.name.strip_prefix(PREFIX)?.strip_suffix(".v"));
    names.filter(|name| !HELPERS.contains(name)).collect()
}

/// Every file that the tools read.
pub(super) fn inputs(design: &Design, library: &Library) -> Vec<SourceFile> {
    let for_each_module = |line: fn(&str) -> String| {
        modules(design).into_iter().map(line).collect::<Vec<_>>().join("\n")
    };
    let files: Vec<&str> = design.files.iter().map(|file| &file.name[..]).collect();
    // Yosys names a module with parameters `$paramod$HASH\NAME` or `$paramod\NAME\PARAMETERS`.
    let keep =
        |it: &str| format!("setattr -mod -set keep_hierarchy 1 *{PREFIX}{it} *{PREFIX}{it}\\*");
    let mark =
        |it: &str| format!("setattr -set owner \"{it}\" *{PREFIX}{it}/c:* *{PREFIX}{it}\\*/c:*");
    let name = |it: &str| format!("rename -enumerate -pattern {it}_% a:owner={it} %co1");
    let script = include_str!("synth.ys")
        .replace("@FILES@", &files.join(" "))
        .replace("@TOP@", design.top)
        .replace("@KEEP_MODULES@", &for_each_module(keep))
        .replace("@MARK_CELLS@", &for_each_module(mark))
        .replace("@NAME_NETS@", &for_each_module(name));
    let timing = include_str!("timing.tcl")
        .replace("@TOP@", design.top)
        .replace("@PERIOD@", &TRIAL_PERIOD_NS.to_string());
    let own = [
        ("synth.ys", script),
        ("timing.tcl", timing),
        ("abc.constr", format!("set_driving_cell {}\n", library.buffer)),
        ("cells.lib", library.text.clone()),
    ];
    let own = own.map(|(name, text)| SourceFile { name: name.into(), text });
    design.files.iter().cloned().chain(own).collect()
}

/// The versions of Yosys and of OpenSTA, or which is missing.
pub(super) fn versions() -> Result<[String; 2], Error> {
    let version = |tool: &'static str, flag: &str| match run(tool, &[flag], &std::env::temp_dir()) {
        Err(Error::Io(error)) if error.kind() == io::ErrorKind::NotFound => {
            Err(Error::MissingTool { tool, packages: "yosys opensta qflow-tech-osu018" })
        }
        said => Ok(said?.split_whitespace().find(|it| it.contains('.')).unwrap_or("?").into()),
    };
    Ok([version("yosys", "-V")?, version("sta", "-version")?])
}

/// Leaves the netlists, `yosys.log` and `timing.txt` in `folder`, which holds the inputs.
pub(super) fn run_tools(folder: &Path) -> Result<(), Error> {
    if folder.to_string_lossy().contains(['\'', '"', ';']) {
        let cause = "Yosys cannot work in a temporary folder with a quote or a semicolon in its path; set TMPDIR to another";
        return Err(io::Error::other(cause).into());
    }
    run("yosys", &["-qq", "-l", "yosys.log", "synth.ys"], folder)?;
    let report = run("sta", &["-no_init", "-no_splash", "-exit", "timing.tcl"], folder)?;
    Ok(fs::write(folder.join("timing.txt"), report)?)
}

/// Whether a tool's complaint is about the cells, and not the design.
pub fn blames_library(output: &str) -> bool {
    // The last is for flip-flops of no kind that Yosys can map to.
    ["liberty file", "Error: cells.lib", "cannot be legalized"].iter().any(|it| output.contains(it))
}

fn run(tool: &str, arguments: &[&str], folder: &Path) -> Result<String, Error> {
    let mut command = Command::new(tool);
    // Yosys hands the name of its temporary folder to a shell, unquoted.
    command.args(arguments).current_dir(folder).env("TMPDIR", ".").stdin(Stdio::null());
    let output = command.output()?;
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
    let said = || stderr.lines().chain(stdout.lines());
    // OpenSTA exits with 0 after an error.
    if output.status.success() && !said().any(|line| line.starts_with("Error")) {
        return Ok(stdout.into_owned());
    }
    let mut lines: Vec<String> = said().take(LINES_SHOWN).map(String::from).collect();
    lines.push(output.status.to_string());
    Err(Error::Tool { tool: tool.into(), output: lines.join("\n") })
}
