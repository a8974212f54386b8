//! A netlist as Yosys writes it in BLIF, and its simulation on random patterns.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::function::Truth;
use super::liberty::Library;

/// A net's value in each of 1024 patterns.
pub(super) type Signature = [u64; 16];

/// What drives one net.
pub(super) struct Gate<'a> {
    pub output: &'a str,
    pub inputs: Vec<&'a str>,
    /// `None` for a flip-flop, or a cell too wide to simulate.
    pub truth: Option<Truth>,
    /// Its place among the instances, and its output pin, if it is a library cell.
    pub pin: Option<(usize, &'a str)>,
}

/// An instance of a library cell.
pub(super) struct Instance<'a> {
    pub name: &'a str,
    pub cell: &'a str,
    pub outputs: Vec<&'a str>,
    /// Each pin with its net.
    pub pins: Vec<(&'a str, &'a str)>,
}

pub(super) struct Netlist<'a> {
    /// A combinational gate comes after the gates that it reads.
    pub gates: Vec<Gate<'a>>,
    pub instances: Vec<Instance<'a>>,
}

impl<'a> Netlist<'a> {
    /// The error is a line that cannot be understood.
    pub fn parse(blif: &'a str, library: &Library) -> Result<Self, &'a str> {
        let (mut gates, mut instances) = (Vec::<Gate>::new(), Vec::<Instance>::new());
        for line in blif.lines() {
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                [".names", ref inputs @ .., output] if inputs.len() <= 6 => {
                    gates.push(Gate {
                        output,
                        inputs: inputs.into(),
                        truth: Some(Truth(0)),
                        pin: None,
                    });
                }
                [".gate", name, ref pins @ ..] => {
                    let cell = library.cells.get(name).ok_or(line)?;
                    let pins: Vec<_> = pins.iter().filter_map(|it| it.split_once('=')).collect();
                    let wired = |pin: &str| pins.iter().copied().find(|it| it.0 == pin);
                    let inputs =
                        cell.inputs.iter().map(|pin| wired(pin).map_or("$undef", |it| it.1));
                    let mut outputs = Vec::new();
                    for (pin, function) in &cell.outputs {
                        let Some((pin, output)) = wired(pin) else { continue };
                        let pin = Some((instances.len(), pin));
                        let truth = Truth::parse(function, &cell.inputs);
                        gates.push(Gate { output, inputs: inputs.clone().collect(), truth, pin });
                        outputs.push(output);
                    }
                    instances.push(Instance { name: "", cell: name, outputs, pins });
                }
                [".cname", name] => {
                    let unnamed = instances.last_mut().filter(|it| it.name.is_empty());
                    unnamed.into_iter().for_each(|instance| instance.name = name);
                }
                [] | ["#" | ".model" | ".inputs" | ".outputs" | ".end", ..] => {}
                [ref row @ .., "1"] => {
                    let cover = gates.last_mut().and_then(|gate| gate.truth.as_mut());
                    cover.ok_or(line)?.include(row.first().unwrap_or(&""));
                }
                _ => return Err(line),
            }
        }
        Ok(Self { gates: in_order(gates), instances })
    }

    /// Every driven net's signature. A port takes random values that depend only on its name, and a
    /// flip-flop on those of its instance and pin, so two netlists of one design see the same
    /// patterns. A flip-flop's net would not do: behind an inverted output, mapping renames it.
    pub fn simulate(&self) -> HashMap<&'a str, Signature> {
        let random = |net: &str| -> Signature {
            let hasher = BuildHasherDefault::<DefaultHasher>::default();
            std::array::from_fn(|word| hasher.hash_one((net, word)))
        };
        let mut values = HashMap::with_capacity(self.gates.len());
        for gate in &self.gates {
            let Some(truth) = gate.truth else {
                let pin = gate.pin.map(|(at, pin)| format!("{}/{pin}", self.instances[at].name));
                values.insert(gate.output, random(pin.as_deref().unwrap_or(gate.output)));
                continue;
            };
            let value = |net: &&'a str| values.get(net).copied().unwrap_or_else(|| random(net));
            let inputs: Vec<Signature> = gate.inputs.iter().map(value).collect();
            let mut words = vec![0; inputs.len()];
            let output = std::array::from_fn(|word| {
                words.iter_mut().zip(&inputs).for_each(|(into, input)| *into = input[word]);
                truth.apply(&words)
            });
            values.insert(gate.output, output);
        }
        values
    }
}

/// Sorts by a depth-first search, on a stack of its own because logic can be deep.
fn in_order(gates: Vec<Gate>) -> Vec<Gate> {
    let mut waiting: Vec<_> = gates.iter().rev().map(|gate| (gate.output, None)).collect();
    let mut unvisited: HashMap<_, _> = gates.into_iter().map(|gate| (gate.output, gate)).collect();
    let mut sorted = Vec::new();
    while let Some((net, visited)) = waiting.pop() {
        if let Some(gate) = visited {
            sorted.push(gate);
        } else if let Some(gate) = unvisited.remove(net) {
            let reads = if gate.truth.is_some() { gate.inputs.clone() } else { Vec::new() };
            waiting.push((net, Some(gate)));
            waiting.extend(reads.into_iter().map(|input| (input, None)));
        }
    }
    sorted
}
