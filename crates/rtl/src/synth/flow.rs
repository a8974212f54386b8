//! The scripts, and running the two tools on them.

use std::fs;
use std::path::Path;

use super::timing::TRIAL_PERIOD_NS;
use super::tools::{run, run_yosys, sources, version};
use super::{Error, Library, RamTiming};
use crate::{Design, SourceFile};

const PREFIX: &str = "specsc_";
/// Modules that count as part of the module that uses them.
#[rustfmt::skip]
const HELPERS: &[&str] = &[
    "beats", "codeword_check", "hold", "join", "llr_memory", "margin", "place", "read_port",
    "scatter", "ram", "select", "tree", "weakest",
    "any", "assert", "barrier", "delay_line", "llr_registers", "magnitudes", "minimum_tree", "ram_one_port",
    "resize", "sum_tree", "taps", "token", "transform", "valid",
];
const RAM: &str = "specsc_ram";

/// The modules that results are given for, without their prefix.
pub(super) fn modules(design: &Design) -> Vec<&str> {
    let names =
        design.files.iter().filter_map(|file| file.name.strip_prefix(PREFIX)?.strip_suffix(".v"));
    names.filter(|name| !HELPERS.contains(name)).collect()
}

/// Every file that the tools read.
pub(super) fn inputs(design: &Design, library: &Library, ram: RamTiming) -> Vec<SourceFile> {
    let for_each_module = |line: fn(&str) -> String| {
        modules(design).into_iter().map(line).collect::<Vec<_>>().join("\n")
    };
    let has_ram = design.files.iter().any(|file| file.name.strip_suffix(".v") == Some(RAM));
    let for_rams = |lines: String| if has_ram { lines } else { String::new() };
    // A RAM is a macro: its pins become ports, and its delays are given to those.
    let as_ports =
        format!("rename -enumerate -pattern macro%_ t:*{RAM}*\nexpose -evert -sep _ t:*{RAM}*\n");
    let ram_delays = format!(
        "set_input_delay -clock clk {} [get_ports -quiet macro*_read_data*]\n\
         set_output_delay -clock clk {} [get_ports -quiet {{macro*_address* macro*_write*}}]\n",
        ram.read_ns, ram.setup_ns
    );
    // Yosys names a module with parameters `$paramod$HASH\NAME` or `$paramod\NAME\PARAMETERS`.
    let keep =
        |it: &str| format!("setattr -mod -set keep_hierarchy 1 *{PREFIX}{it} *{PREFIX}{it}\\*");
    let mark =
        |it: &str| format!("setattr -set owner \"{it}\" *{PREFIX}{it}/c:* *{PREFIX}{it}\\*/c:*");
    let name = |it: &str| format!("rename -enumerate -pattern {it}_% a:owner={it} %co1");
    let script = include_str!("synth.ys")
        .replace('\r', "")
        .replace("@FILES@", &sources(design))
        .replace("@CUT_OUT_RAMS@\n", &for_rams(format!("blackbox *{RAM}*\n")))
        .replace("@RAMS_AS_PORTS@\n", &for_rams(as_ports))
        .replace("@TOP@", design.top)
        .replace("@KEEP_MODULES@", &for_each_module(keep))
        .replace("@MARK_CELLS@", &for_each_module(mark))
        .replace("@NAME_NETS@", &for_each_module(name));
    let timing = include_str!("timing.tcl")
        .replace('\r', "")
        .replace("@TOP@", design.top)
        .replace("@RAM_DELAYS@\n", &for_rams(ram_delays))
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
    let installed = |tool: &'static str, flag: &str| {
        version(tool, flag)?
            .ok_or(Error::MissingTool { tool, packages: "yosys opensta qflow-tech-osu018" })
    };
    Ok([installed("yosys", "-V")?, installed("sta", "-version")?])
}

/// Leaves the netlists, `yosys.log` and `timing.txt` in `folder`, which holds the inputs.
pub(super) fn run_tools(folder: &Path) -> Result<(), Error> {
    run_yosys(folder)?;
    let report = run("sta", &["-no_init", "-no_splash", "-exit", "timing.tcl"], folder)?;
    Ok(fs::write(folder.join("timing.txt"), report)?)
}

/// Whether a tool's complaint is about the cells, and not the design.
pub fn blames_library(output: &str) -> bool {
    // The last is for flip-flops of no kind that Yosys can map to.
    ["liberty file", "Error: cells.lib", "cannot be legalized"].iter().any(|it| output.contains(it))
}
