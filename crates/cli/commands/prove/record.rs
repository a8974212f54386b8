//! `designs.yaml`: the designs of an agreement table, and what co-simulation found in each.

use std::path::Path;

use serde::{Deserialize, Serialize};
use specsc_files::yaml::Document;
use specsc_files::{InputError, write_whole};

use crate::commands::cosim::agreement::Agreement;

pub const FILE: &str = "designs.yaml";
const OPENING: &str = "\
# Written by `specsc prove`. A design is the arguments of `specsc cosim`.
# To add one of your own, add a line `- {design: ...}` under `designs`.
";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Record {
    pub designs: Vec<Entry>,
    pub random: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub design: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub compared: Option<Compared>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Compared {
    /// The fingerprint of the Verilog, and the simulator's cycles by itself: what this result is of.
    pub verilog: String,
    pub cycles_alone: u64,
    pub simulator: String,
    pub frames: u32,
    pub operations: u32,
    /// Sums over the frames. The hardware's is missing if it hung.
    pub cycles: u64,
    pub rtl_cycles: Option<u64>,
    /// The hardware's own verdicts: accepted, and rejected.
    pub verdicts: [u32; 2],
    /// The frames that differ in cycles, in the word, and in an operation.
    pub mismatches: [u32; 3],
    /// With no gaps, the cycles from frame to frame: the model's, and the hardware's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub port_cycles: Option<[f64; 2]>,
}

impl Compared {
    pub fn new(agreement: &Agreement, verilog: String, cycles_alone: u64) -> Self {
        let row = &agreement.results[0];
        let (counts, tenths) = (row.counts, |it: f64| (it * 10.0).round() / 10.0);
        let count = |it: u64| u32::try_from(it).unwrap_or(u32::MAX);
        let (candidates, exits) = (row.candidates, row.exits);
        Self {
            verilog,
            cycles_alone,
            simulator: agreement.simulator.clone(),
            frames: count(counts.frames),
            operations: count(row.operations),
            cycles: row.total_cycles,
            rtl_cycles: row.total_rtl_cycles,
            verdicts: [candidates.accepted + exits.accepted, candidates.rejected + exits.rejected]
                .map(count),
            mismatches: [
                counts.cycle_mismatches,
                counts.word_mismatches,
                counts.operation_mismatches,
            ]
            .map(count),
            port_cycles: row.throughput.map(|it| [it.port_cycles, it.rtl_port_cycles].map(tenths)),
        }
    }
}

impl Entry {
    pub fn new(design: String) -> Self {
        Self { design, compared: None }
    }
}

impl Record {
    /// An empty one if the folder has none.
    pub fn read(folder: &Path) -> Result<Self, InputError> {
        let path = folder.join(FILE);
        if path.exists() { Document::read(&path)?.parse() } else { Ok(Self::default()) }
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry> + Clone {
        self.designs.iter().chain(&self.random)
    }

    pub fn entries_mut(&mut self) -> impl Iterator<Item = &mut Entry> {
        self.designs.iter_mut().chain(&mut self.random)
    }

    pub fn write(&self, folder: &Path) -> std::io::Result<()> {
        let lists =
            crate::hardware::listed(&[("designs", &self.designs[..]), ("random", &self.random)])?;
        write_whole(&folder.join(FILE), OPENING.to_string() + &lists)
    }
}
