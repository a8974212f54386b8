//! Synthesis with Yosys and timing with OpenSTA: a design's area and critical path, by module.

mod flow;
mod function;
mod liberty;
mod netlist;
mod owners;
mod timing;

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use serde::{Deserialize, Serialize};
use specsc_files::write_whole;

pub use crate::cosim::Error;
use crate::{Design, SourceFile};
pub use flow::blames_library;
pub use liberty::Library;
use netlist::Netlist;

const KEPT_PRODUCTS: [&str; 3] = ["netlist.v", "yosys.log", "timing.txt"];
const SAVED_RESULT: &str = "synthesis.json";
const SAVED_FORMAT: u32 = 1;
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

/// A stretch of the critical path within one module.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Leg {
    pub module: String,
    pub delay_ns: f64,
}

#[derive(Serialize, Deserialize)]
struct Saved {
    format: u32,
    /// A hash of every input file and of the tools' versions.
    inputs: String,
    synthesis: Synthesis,
}

/// A design that is ready to be synthesized.
pub struct Job<'a> {
    design: &'a Design,
    library: &'a Library,
    inputs: Vec<SourceFile>,
    versions: [String; 2],
}

impl<'a> Job<'a> {
    /// Fails if a tool is missing.
    pub fn new(design: &'a Design, library: &'a Library) -> Result<Self, Error> {
        let inputs = flow::inputs(design, library);
        Ok(Self { design, library, inputs, versions: flow::versions()? })
    }

    /// The files that [`Job::run`] keeps.
    pub fn file_names(&self) -> impl Iterator<Item = &str> {
        self.inputs.iter().map(|file| &file.name[..]).chain(KEPT_PRODUCTS).chain([SAVED_RESULT])
    }

    /// The result kept in `folder`, if it is of this very design, library and tools.
    pub fn earlier_result(&self, folder: &Path) -> Option<Synthesis> {
        let saved: Saved =
            serde_json::from_slice(&fs::read(folder.join(SAVED_RESULT)).ok()?).ok()?;
        (saved.format == SAVED_FORMAT && saved.inputs == self.hash()).then_some(saved.synthesis)
    }

    /// Runs the tools in a temporary folder, and on success copies their files to `keep`.
    pub fn run(&self, keep: Option<&Path>) -> Result<Synthesis, Error> {
        let scratch = tempfile::tempdir()?;
        let path = |name: &str| scratch.path().join(name);
        self.inputs.iter().try_for_each(|file| fs::write(path(&file.name), &file.text))?;
        flow::run_tools(scratch.path())?;
        let synthesis = self.measure(scratch.path())?;
        let saved = Saved { format: SAVED_FORMAT, inputs: self.hash(), synthesis };
        if let Some(folder) = keep {
            let json = serde_json::to_vec_pretty(&saved).expect("plain data is always valid JSON");
            fs::write(path(SAVED_RESULT), json)?;
            for name in self.file_names() {
                write_whole(&folder.join(name), fs::read(path(name))?)?;
            }
        }
        Ok(saved.synthesis)
    }

    fn hash(&self) -> String {
        let mut hasher = DefaultHasher::new();
        self.versions.hash(&mut hasher);
        self.inputs.iter().for_each(|file| file.text.hash(&mut hasher));
        format!("{:016x}", hasher.finish())
    }

    fn measure(&self, folder: &Path) -> Result<Synthesis, Error> {
        let read = |name: &str| fs::read_to_string(folder.join(name));
        let strange = |tool: &str, text: &str| Error::Tool {
            tool: tool.into(),
            output: format!("its output cannot be understood: {text:.500}"),
        };
        let texts = [read("unmapped.blif")?, read("mapped.blif")?];
        let [unmapped, mapped] = texts
            .each_ref()
            .map(|text| Netlist::parse(text, self.library).map_err(|line| strange("yosys", line)));
        let (unmapped, mapped) = (unmapped?, mapped?);
        let report = read("timing.txt")?;
        let path = timing::parse(&report).ok_or_else(|| strange("sta", &report))?;

        let owners = owners::owners(&unmapped, &mapped, &flow::modules(self.design));
        let mut modules: BTreeMap<&str, Module> = BTreeMap::new();
        let mut owner_of = HashMap::new();
        for (instance, owner) in mapped.instances.iter().zip(owners) {
            let (cell, owner) = (&self.library.cells[instance.cell], owner.unwrap_or(TOP_MODULE));
            let module = modules.entry(owner).or_default();
            module.gates += cell.area / self.library.gate_area();
            module.flip_flops += u64::from(cell.is_flip_flop);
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
        let [yosys_version, opensta_version] = self.versions.clone();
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
