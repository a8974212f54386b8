//! A decoder as Verilog files.

use std::io;
use std::path::Path;

use specsc_arch::{Fabric, Model};
use specsc_bind::BoundDesign;
use specsc_bind::internal::{ListCore, blocks_with_memories_of};
use specsc_compiler::Graph;
use specsc_files::write_whole;

use crate::handover::title;
use crate::parameters::Configuration;
use crate::{Refusal, core, handover, rom, unrolled};

macro_rules! modules {
    ($($name:literal),+ $(,)?) => {
        [$((concat!("specsc_", $name, ".v"), include_str!(concat!("../verilog/specsc_", $name, ".v")))),+]
    };
}

/// The modules that are the same in every design.
#[rustfmt::skip]
const LIBRARY: &[(&str, &str)] = &modules![
    "beats", "branch_unit", "codeword_check", "commit", "controller", "datapath", "delay",
    "dispatcher", "frame_port", "hold", "join", "leaf_slots", "llr_bank", "llr_memory", "llr_read",
    "margin", "parity_exit", "parity_search", "partial_sums", "pe_array", "place", "read_port",
    "rep_leaves", "scatter", "select", "spc_leaves", "speculation", "syndrome_exit", "tree",
    "verify", "weakest",
];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SourceFile {
    /// Relative to the design's folder.
    pub name: String,
    pub text: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Design {
    /// The name of the top module, whose clock is `clk`.
    pub top: &'static str,
    /// Synthesizable Verilog-2005, a module a file.
    pub files: Vec<SourceFile>,
    /// What is not synthesized: the test bench, the file list and the timing constraints.
    pub bench: Vec<SourceFile>,
}

impl Design {
    /// The Verilog of a bound design, unless one of its keys has no circuit. Its memories suit the
    /// target that it names.
    pub fn of(bound: &BoundDesign<'_>) -> Result<Self, Refusal> {
        // Memories that are chosen as for an FPGA suit any tool.
        Self::for_fabric(
            bound,
            bound.hardware.target.as_ref().map_or(Fabric::Ecp5, |target| target.fabric),
        )
    }

    /// [`Design::of`], with its memories as its estimate has them, even where it names no target.
    #[doc(hidden)]
    pub fn as_estimated(bound: &BoundDesign<'_>) -> Result<Self, Refusal> {
        Self::for_fabric(bound, bound.hardware.target().fabric)
    }

    fn for_fabric(bound: &BoundDesign<'_>, fabric: Fabric) -> Result<Self, Refusal> {
        bound.check_rtl()?;
        let (files, bench) = bound.as_used(|bound| {
            let decoder = || blocks_with_memories_of(fabric, bound, &bound.most_units());
            match (ListCore::of(bound), bound.pipeline(), bound.core()) {
                (Some(plan), ..) => core::list_tables::files(bound, &plan, &decoder()),
                (None, Some(pipeline), _) => unrolled::files(bound, pipeline, fabric),
                (None, None, Some(plan)) => {
                    (core::files(bound, &plan, &decoder()), core::BENCH.into())
                }
                (None, None, None) => reference_core(bound),
            }
        });
        let file = |name: &str, text| SourceFile { name: name.into(), text };
        let mut bench = vec![
            file("bench/specsc_bench.v", bench),
            file("bench/main.cpp", include_str!("../bench/main.cpp").into()),
        ];
        bench.extend(handover::files(bound, &files));
        Ok(Self { top: "specsc_decoder", files, bench })
    }

    pub fn all_files(&self) -> impl Iterator<Item = &SourceFile> {
        self.files.iter().chain(&self.bench)
    }

    pub fn write(&self, folder: &Path) -> io::Result<()> {
        self.all_files().try_for_each(|file| write_whole(&folder.join(&file.name), &file.text))
    }
}

/// [`Design::of`] a graph on a model.
pub fn generate(graph: &Graph, model: &Model) -> Result<Design, Refusal> {
    Design::of(&BoundDesign::unchecked(graph, &model.clone().into()))
}

/// The words that load a design's code into it, if its model is `programmable`.
pub fn image(bound: &BoundDesign<'_>) -> Result<Option<Vec<u32>>, Refusal> {
    bound.check_rtl()?;
    let plan = bound.hardware.programmable.and_then(|_| bound.core());
    Ok(plan.map(|plan| core::image(bound, &plan)))
}

/// Its modules, and its bench.
fn reference_core(bound: &BoundDesign<'_>) -> (Vec<SourceFile>, String) {
    let (graph, configuration) = (bound.graph, Configuration::new(bound));
    let code = graph.tree().code();
    let top = include_str!("../verilog/specsc_decoder.v")
        .replace("@PARAMETERS@", &configuration.decoder_parameters())
        .replace("@LAST_INPUT_BIT@", &(configuration.input_bits() - 1).to_string())
        .replace("@LAST_POSITION@", &(code.n() - 1).to_string())
        .replace("@TITLE@", &title(bound));
    let bench = include_str!("../bench/specsc_bench.v")
        .replace("@PARAMETERS@", &configuration.bench_parameters());

    let file = |name: &str, text: String| SourceFile { name: name.into(), text };
    let mut files = vec![
        file("specsc_decoder.v", top),
        file("specsc_main_program.v", rom::main_program(&configuration)),
        file("specsc_branch_program.v", rom::branch_program(&configuration)),
    ];
    files.extend(LIBRARY.iter().map(|&(name, text)| file(name, text.into())));
    (files, bench)
}
