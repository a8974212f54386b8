//! What the tools measured, on cells or on an FPGA.

use serde::Serialize;
use specsc_bind::internal::Block;
use specsc_cost::{AreaGates, Part};
use specsc_report::tables::number::{or_dash, percent};
use specsc_rtl::synth::{Leg, Library, Routed, Synthesis};

use super::outcome::table;

#[derive(Serialize)]
#[serde(untagged)]
pub enum Built {
    Cells(Synthesized),
    Fpga(Routed),
}

#[derive(Serialize)]
pub struct Synthesized {
    library: String,
    /// The cell whose area is one gate equivalent, and that area in the library's unit.
    nand: String,
    nand_area: f64,
    /// With `ram_gates` as part of the memory.
    pub area_gates: AreaGates,
    /// RAM macros are not synthesized: this is their price on the target.
    pub ram_gates: f64,
    #[serde(flatten)]
    pub details: Synthesis,
    /// The part of each of its modules.
    #[serde(skip)]
    parts: Vec<Part>,
}

impl Synthesized {
    pub fn new(library: &Library, decoder: &Block, details: Synthesis, ram_gates: f64) -> Self {
        let mut area_gates = AreaGates::default();
        let parts: Vec<Part> = details.modules.iter().map(|module| module.part(decoder)).collect();
        details
            .modules
            .iter()
            .zip(&parts)
            .for_each(|(module, &part)| area_gates.add(part, module.gates));
        area_gates.add(Part::Memory, ram_gates);
        let (nand, nand_area) = (library.nand.clone(), library.gate_area());
        Self {
            library: library.name.clone(),
            nand,
            nand_area,
            area_gates,
            ram_gates,
            details,
            parts,
        }
    }

    fn text(&self) -> String {
        let rows = self.details.modules.iter().zip(&self.parts).map(|(it, part)| {
            vec![
                it.module.clone(),
                part.name().into(),
                format!("{:.0}", it.gates),
                percent(it.gates / (self.area_gates.total - self.ram_gates)),
                it.flip_flops.to_string(),
                or_dash(Some(it.critical_path_ns).filter(|&ns| ns > 0.0), |ns| format!("{ns:.2}")),
            ]
        });
        format!(
            "On {}, before layout. A gate is one {}.\n\n{}\n{}",
            self.library,
            self.nand,
            table(&["module", "part", "gates", "share", "flip-flops", "critical ns"], rows, 2),
            path_text(self.details.period_ns, &self.details.critical_path),
        )
    }
}

impl Built {
    pub fn period_ns(&self) -> f64 {
        match self {
            Self::Cells(cells) => cells.details.period_ns,
            Self::Fpga(routed) => routed.period_ns,
        }
    }

    /// Gates with RAM macros, or LUTs.
    pub fn area(&self) -> f64 {
        match self {
            Self::Cells(cells) => cells.area_gates.total,
            Self::Fpga(routed) => routed.luts as f64,
        }
    }

    pub fn text(&self) -> String {
        let routed = match self {
            Self::Cells(cells) => return cells.text(),
            Self::Fpga(routed) => routed,
        };
        let Routed { device, luts, flip_flops, block_rams, multipliers, .. } = routed;
        format!(
            "Placed and routed on an {device}.\n\n\
             {luts} LUTs, {flip_flops} flip-flops, {block_rams} block RAMs, {multipliers} multipliers\n\
             {}Wires are {} of it.\n",
            path_text(routed.period_ns, &routed.critical_path),
            percent(routed.routing_ns / routed.period_ns)
        )
    }
}

fn path_text(period_ns: f64, legs: &[Leg]) -> String {
    let legs: Vec<_> = legs.iter().map(|it| format!("{} {:.2}", it.module, it.delay_ns)).collect();
    format!("Critical path, {period_ns:.2} ns: {}\n", legs.join(" > "))
}
