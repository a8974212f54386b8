//! The little of a standard cell that is needed here: its area, pins, functions and energies.

use std::collections::BTreeMap;

use super::function::Truth;
use super::groups::Group;

#[derive(Debug, Clone, Default)]
pub(super) struct Cell {
    pub area: f64,
    pub inputs: Vec<String>,
    /// Each output pin, with its function.
    pub outputs: Vec<(String, String)>,
    pub flip_flop: Option<FlipFlop>,
    pub unusable: bool,
    /// By pin: the energy of one toggle of its net, in its capacitance and inside the cell.
    pub toggle_fj: BTreeMap<String, f64>,
    pub leakage_nw: f64,
}

#[derive(Debug, Clone, Default)]
pub(super) struct FlipFlop {
    /// The names of its state and of the complement, which its outputs are functions of.
    pub state: Vec<String>,
    /// A function of the cell's inputs.
    pub next_state: String,
    pub clock: String,
}

/// What a library's numbers are multiplied by.
#[derive(Clone, Copy)]
pub(super) struct Units {
    femtofarads: f64,
    volts: f64,
    nanowatts: f64,
}

impl Units {
    pub fn of(library: &Group) -> Self {
        let load: Vec<_> = library.all("capacitive_load_unit").map(str::to_lowercase).collect();
        let femtofarads = match &load[..] {
            [count, unit] => count.parse().unwrap_or(0.0) * if unit == "ff" { 1.0 } else { 1e3 },
            _ => 0.0,
        };
        let leakage = library.get("leakage_power_unit").unwrap_or_default();
        let prefixes = [("pW", 1e-3), ("nW", 1.0), ("uW", 1e3), ("mW", 1e6)];
        let in_nanowatts = |(unit, size): &(&str, f64)| {
            Some(leakage.strip_suffix(unit)?.parse::<f64>().ok()? * size)
        };
        Self {
            femtofarads,
            volts: library.number("nom_voltage").unwrap_or(0.0),
            nanowatts: prefixes.iter().find_map(in_nanowatts).unwrap_or(0.0),
        }
    }
}

impl Cell {
    pub fn read(group: &Group, units: Units) -> Result<Self, String> {
        let written = group.get("area").unwrap_or("0");
        let area = written.parse().ok().filter(|it: &f64| it.is_finite() && *it >= 0.0);
        let flip_flop = group.each("ff").next().map(|ff| FlipFlop {
            state: group.all("ff").take(2).map(String::from).collect(),
            next_state: ff.get("next_state").unwrap_or_default().into(),
            clock: ff.get("clocked_on").unwrap_or_default().trim_matches(['(', ')', '!']).into(),
        });
        let leakage = group.number("cell_leakage_power");
        let leakage = leakage
            .unwrap_or_else(|| over_supplies(group, "leakage_power", |it| it.number("value")));
        let mut cell = Self {
            area: area.ok_or(format!("the area of {} is `{written}`", group.name))?,
            flip_flop,
            unusable: group.get("dont_use") == Some("true"),
            leakage_nw: leakage * units.nanowatts,
            ..Self::default()
        };
        for pin in group.each("pin") {
            let is_input = pin.get("direction") == Some("input");
            if is_input {
                cell.inputs.push(pin.name.into());
            } else if let Some(function) = pin.get("function") {
                cell.outputs.push((pin.name.into(), function.into()));
            }
            // The tables' first values are those of the sharpest edge and the least load.
            let mean_edge =
                |power: &Group| mean(power.groups.iter().filter_map(|it| it.number("values")));
            let inside = over_supplies(pin, "internal_power", mean_edge).max(0.0);
            let load = pin.number("capacitance").filter(|_| is_input).unwrap_or(0.0);
            let energy = (inside + load * units.volts.powi(2) / 2.0) * units.femtofarads;
            cell.toggle_fj.insert(pin.name.into(), energy);
        }
        Ok(cell)
    }

    /// Whether it can be used as a gate with so many inputs and this function.
    pub fn computes(&self, truth: Truth, inputs: usize) -> bool {
        let is_it = |function| Truth::parse(function, &self.inputs) == Some(truth);
        matches!(&self.outputs[..], [(_, function)] if is_it(function))
            && self.inputs.len() == inputs
            && self.area > 0.0
            && !self.unusable
    }
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0u32), |(sum, count), value| (sum + value, count + 1));
    (count > 0).then(|| sum / f64::from(count))
}

/// A power is listed for each state and each supply pin: the mean over states, summed over pins.
fn over_supplies(owner: &Group, kind: &str, value: impl Fn(&Group) -> Option<f64>) -> f64 {
    let mut by_supply: BTreeMap<_, Vec<f64>> = BTreeMap::new();
    for power in owner.each(kind) {
        by_supply.entry(power.get("related_pg_pin")).or_default().extend(value(power));
    }
    by_supply.into_values().filter_map(|values| mean(values.into_iter())).sum()
}
