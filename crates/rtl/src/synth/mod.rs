//! What the tools make of a design: its area and critical path on standard cells, with Yosys and
//! OpenSTA, or placed and routed on an ECP5.

mod cell;
mod ecp5;
mod fingerprint;
mod flow;
mod function;
mod groups;
mod liberty;
mod merge;
mod netlist;
mod owners;
mod switching;
mod timing;
mod tools;

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};
use specsc_arch::{Element, Prices};
use specsc_bind::internal::{Block, BuiltAs};
use specsc_cost::Part;
use specsc_cost::internal::MemoryEstimate;

use crate::Design;
pub use crate::cosim::Error;
pub use ecp5::{Ecp5Job, Routed};
pub use fingerprint::fingerprint;
#[doc(hidden)]
pub use fingerprint::is_fingerprint_of;
pub use flow::blames_library;
pub use liberty::Library;
use netlist::Netlist;
pub use switching::Stimulus;
use tools::{Inputs, strange};

const KEPT_PRODUCTS: &[&str] = &["netlist.v", "yosys.log", "timing.txt"];
/// The module of cells that no other can claim.
const TOP_MODULE: &str = "decoder";

/// What the tools made of a design. Areas are in gate equivalents.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Synthesis {
    pub yosys_version: String,
    pub opensta_version: String,
    pub period_ns: f64,
    /// The part of the period that is clock-to-output and setup time.
    pub register_ns: f64,
    /// The largest first.
    pub modules: Vec<Module>,
    /// From the launching register to the capturing one.
    pub critical_path: Vec<Leg>,
}

/// All instances of one Verilog module, less the listed modules inside them.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Module {
    /// Without `specsc_`.
    pub module: String,
    pub gates: f64,
    pub flip_flops: u64,
    /// Its part of the critical path.
    pub critical_path_ns: f64,
}

impl Module {
    /// The part of the decoder that it counts towards, as its block says.
    #[doc(hidden)]
    pub fn part(&self, decoder: &Block) -> Part {
        let name =
            self.module.split_once("_of_").map_or(&self.module[..], |(template, _)| template);
        let own = decoder.placed().into_iter().find(|placed| placed.block.module == Some(name));
        match (own, name) {
            (Some(placed), _) => placed.block.part,
            (None, "pe_array") => Part::Pes,
            (None, "leaf_slots" | "rep_leaves" | "spc_leaves") => Part::Leaves,
            (None, "verify") => Part::Tests,
            (None, "syndrome_exit" | "parity_exit" | "parity_search") => Part::Exits,
            (
                None,
                "llr_bank" | "llr_read" | "partial_sums" | "datapath" | "speculation" | "ram"
                | "memory",
            ) => Part::Memory,
            (None, "delay" | "cut") => Part::PipelineRegisters,
            (None, _) => match name.strip_prefix("unrolled_").unwrap_or_default() {
                "f" | "g" | "adders" | "choice" | "both_signs" | "sign_choice" | "gather" => {
                    Part::Pes
                }
                "hard" | "complement" | "sums" | "parity" | "minima" | "flip" => Part::Leaves,
                "xor" | "delay" | "collect" | "queue" => Part::Memory,
                _ => Part::Control,
            },
        }
    }
}

/// A stretch of the critical path within one module.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Leg {
    pub module: String,
    pub delay_ns: f64,
}

/// The delays of a RAM macro, which is left out of the netlist.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct RamTiming {
    /// From the clock to its data.
    pub read_ns: f64,
    pub setup_ns: f64,
}

impl RamTiming {
    /// A register's delay is taken to be half clock-to-output and half setup time.
    pub fn of(prices: &Prices) -> Self {
        let half = prices.of(Element::RegisterNs) / 2.0;
        Self { read_ns: half + prices.of(Element::RamReadNs), setup_ns: half }
    }

    /// That of the slowest macro in a tree of blocks.
    #[doc(hidden)]
    pub fn of_slowest_macro(decoder: &Block, prices: &Prices) -> Self {
        let memories = MemoryEstimate::of(decoder, prices).into_iter();
        let times = memories
            .filter(|memory| memory.built_as == BuiltAs::Macro)
            .map(|memory| memory.access_ns);
        Self { read_ns: times.fold(0.0, f64::max), ..Self::of(prices) }
    }
}

/// A design that is ready to be synthesized.
pub struct Job<'a> {
    design: &'a Design,
    library: &'a Library,
    inputs: Inputs,
}

impl<'a> Job<'a> {
    /// Fails if a tool is missing.
    pub fn new(design: &'a Design, library: &'a Library) -> Result<Self, Error> {
        Self::with_rams(design, library, RamTiming::default())
    }

    /// [`Job::new`], for a design whose RAM macros have these delays.
    pub fn with_rams(
        design: &'a Design,
        library: &'a Library,
        ram: RamTiming,
    ) -> Result<Self, Error> {
        let (files, versions) = (flow::inputs(design, library, ram), flow::versions()?);
        Ok(Self { design, library, inputs: Inputs { files, versions, products: KEPT_PRODUCTS } })
    }

    /// The files that [`Job::run`] keeps.
    pub fn file_names(&self) -> impl Iterator<Item = &str> {
        self.inputs.file_names()
    }

    /// The result kept in `folder`, if it is of this very design, library and tools.
    pub fn earlier_result(&self, folder: &Path) -> Option<Synthesis> {
        self.inputs.earlier_result(folder)
    }

    /// Runs the tools in a temporary folder, and on success copies their files to `keep`.
    pub fn run(&self, keep: Option<&Path>) -> Result<Synthesis, Error> {
        self.inputs.run(keep, |folder| flow::run_tools(folder).and_then(|()| self.measure(folder)))
    }

    /// [`Job::run`], and the mean energy in fJ of the netlist's toggles while it loads and decodes
    /// one of these frames. It is `None` for a design with RAM or with other ports.
    pub fn run_with(&self, stimulus: &Stimulus) -> Result<(Synthesis, Option<f64>), Error> {
        self.inputs.run(None, |folder| {
            flow::run_tools(folder)?;
            let (synthesis, blif) =
                (self.measure(folder)?, fs::read_to_string(folder.join("mapped.blif"))?);
            let netlist =
                Netlist::parse(&blif, self.library).map_err(|line| strange("yosys", line))?;
            Ok((synthesis, switching::frame_fj(&netlist, self.library, stimulus)))
        })
    }

    fn measure(&self, folder: &Path) -> Result<Synthesis, Error> {
        let read = |name: &str| fs::read_to_string(folder.join(name));
        let texts = [read("unmapped.blif")?, read("mapped.blif")?];
        let [unmapped, mapped] = texts
            .each_ref()
            .map(|text| Netlist::parse(text, self.library).map_err(|line| strange("yosys", line)));
        let (unmapped, mapped) = (unmapped?, mapped?);
        let report = read("timing.txt")?;
        let path = timing::parse(&report).ok_or_else(|| strange("sta", &report))?;

        let owners = owners::owners(&unmapped, &mapped, &flow::modules(self.design));
        let mut modules: BTreeMap<&str, Module> = BTreeMap::new();
        let mut owner_of = HashMap::from([(timing::RAM, timing::RAM)]);
        for (instance, owner) in mapped.instances.iter().zip(owners) {
            let (cell, owner) = (&self.library.cells[instance.cell], owner.unwrap_or(TOP_MODULE));
            let module = modules.entry(owner).or_default();
            module.gates += cell.area / self.library.gate_area();
            module.flip_flops += u64::from(cell.flip_flop.is_some());
            owner_of.insert(instance.name, owner);
        }
        let period_ns = path.period_ns;
        let register_ns = path.register_ns();
        let mut critical_path: Vec<Leg> = Vec::new();
        for (instance, delay_ns) in path.cells {
            let owner = *owner_of.get(instance).ok_or_else(|| strange("sta", instance))?;
            modules.entry(owner).or_default().critical_path_ns += delay_ns;
            match critical_path.last_mut() {
                Some(leg) if leg.module == owner => leg.delay_ns += delay_ns,
                _ => critical_path.push(Leg { module: owner.into(), delay_ns }),
            }
        }
        let named = modules.into_iter().map(|(name, it)| Module { module: name.into(), ..it });
        let mut modules: Vec<Module> = named.collect();
        modules.sort_by(|a, b| b.gates.total_cmp(&a.gates));
        let [yosys_version, opensta_version] = self.inputs.versions.clone();
        Ok(Synthesis {
            yosys_version,
            opensta_version,
            period_ns,
            register_ns,
            modules,
            critical_path,
        })
    }
}
