//! `measurements.yaml`: the designs of a calibration, and what the tools made of each.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};
use specsc_arch::{Description, Target};
use specsc_files::yaml::{Document, count, to_text};
use specsc_files::{InputError, write_whole};

pub const FILE: &str = "measurements.yaml";
const FORMAT: u32 = 1;
const OPENING: &str = "\
# Written by `specsc calibrate`, which goes on from here. A design is the arguments of `specsc synth`.
# To add one of your own, add a line `- {design: ...}` under `fit` or `check`.
";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Record {
    format: u32,
    /// The target that is being made, with the entries that the fit starts from.
    pub start: Target,
    /// A hash of the cells, or the device.
    pub cells: String,
    /// With their versions.
    #[serde(default)]
    pub tools: String,
    /// How many designs to draw once the fit is done.
    #[serde(deserialize_with = "count")]
    pub check_designs: u32,
    #[serde(default, skip_serializing)]
    pub fit: Vec<Entry>,
    #[serde(default, skip_serializing)]
    pub check: Vec<Entry>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub design: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub measured: Option<Measured>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Measured {
    /// The fingerprint of the Verilog that these figures are of.
    pub verilog: String,
    pub period_ns: f64,
    /// Gates outside RAM macros, or LUTs.
    pub area: f64,
    /// On cells, the area by part.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub parts: BTreeMap<String, f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub block_rams: Option<u64>,
    /// The energy of the netlist's toggles in a frame.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub frame_pj: Option<f64>,
}

impl Entry {
    pub fn new(design: String) -> Self {
        Self { design, measured: None }
    }
}

impl Record {
    pub fn new(start: Target, cells: String, check_designs: u32) -> Self {
        let (fit, check, tools) = Default::default();
        Self { format: FORMAT, start, cells, tools, check_designs, fit, check }
    }

    /// `None` if the folder has none.
    pub fn read(folder: &Path) -> Result<Option<Self>, InputError> {
        if !folder.join(FILE).exists() {
            return Ok(None);
        }
        let document = Document::read(&folder.join(FILE))?;
        let record: Self = document.parse()?;
        if record.format != FORMAT {
            return Err(document
                .error_at("format", format!("this version of specsc reads format {FORMAT}")));
        }
        let in_start =
            |it: specsc_arch::Invalid| document.error_at(&format!("start.{}", it.path), it.cause);
        record.start.validate().map_err(in_start)?;
        check_name(&record.start.name).map_err(|cause| document.error_at("start.name", cause))?;
        for (list, entries) in record.lists() {
            let is_sound = |it: &Measured| {
                let mut wholes = [it.period_ns, it.area].into_iter().chain(it.frame_pj);
                wholes.all(|figure| (1e-9..1e12).contains(&figure))
                    && it.parts.values().all(|part| (0.0..1e12).contains(part))
            };
            if let Some(index) = entries.iter().position(|it| !it.measured.iter().all(is_sound)) {
                return Err(
                    document.error_at(&format!("{list}.{index}"), "its figures must be above 0")
                );
            }
        }
        Ok(Some(record))
    }

    fn lists(&self) -> [(&'static str, &[Entry]); 2] {
        [("fit", &self.fit), ("check", &self.check)]
    }

    /// With a line for each design.
    pub fn write(&self, folder: &Path) -> std::io::Result<()> {
        let lists = crate::hardware::listed(&self.lists())?;
        write_whole(&folder.join(FILE), OPENING.to_string() + &to_text(self) + &lists)
    }
}

/// A target's name is also that of its file.
pub fn check_name(name: &str) -> Result<(), &'static str> {
    let is_plain = |it: char| it.is_alphanumeric() || "-_. ".contains(it);
    if name.len() > 100 || !name.starts_with(char::is_alphanumeric) || !name.chars().all(is_plain) {
        return Err("a target's name has up to 100 letters, digits, spaces, dots and dashes");
    }
    if FILE.strip_suffix(".yaml").is_some_and(|stem| stem.eq_ignore_ascii_case(name)) {
        return Err("that name is taken by the file of measurements");
    }
    Ok(())
}
