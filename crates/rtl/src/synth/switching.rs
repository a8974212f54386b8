//! The energy of a mapped netlist's toggles, counted cycle by cycle on 64 decoders side by side.
//!
//! Gates have no delay here, so glitches are not counted. Nor are wires, or the clock.

use std::collections::HashMap;

use super::function::Truth;
use super::liberty::Library;
use super::netlist::Netlist;

const LANES: usize = 64;
/// No design that is small enough to synthesize takes longer for two frames.
const MAX_CYCLES: usize = 200_000;

/// Frames of channel LLRs. Each of 64 decoders takes two, and the second is measured.
#[derive(Debug, Clone)]
pub struct Stimulus {
    frames: Vec<Vec<i32>>,
    channel_bits: usize,
}

impl Stimulus {
    pub const FRAMES: usize = 2 * LANES;

    /// `frames` are quantized to `channel_bits`, and are repeated if there are too few.
    pub fn new(frames: Vec<Vec<i32>>, channel_bits: usize) -> Self {
        Self { frames, channel_bits }
    }

    /// One bit of a lane's input, counted from the start of its first frame.
    fn bit(&self, lane: usize, position: usize) -> bool {
        let (llr, length) = (position / self.channel_bits, self.frames[0].len());
        let frame = &self.frames[(lane + llr / length * LANES) % self.frames.len()];
        frame[llr % length] >> (position % self.channel_bits) & 1 == 1
    }
}

/// A net, or a flip-flop's state, as a function of others.
struct Update {
    output: usize,
    inputs: Vec<usize>,
    truth: Truth,
}

#[derive(Default)]
struct Circuit {
    nets: HashMap<String, usize>,
    toggle_fj: Vec<f64>,
    /// In order: flip-flops' outputs, then gates.
    logic: Vec<Update>,
    next_states: Vec<Update>,
}

impl Circuit {
    fn net(&mut self, name: &str) -> usize {
        let known = self.nets.len();
        let net = *self.nets.entry(name.into()).or_insert(known);
        self.toggle_fj.resize(self.nets.len(), 0.0);
        net
    }

    /// `None` if a cell cannot be simulated.
    fn of(netlist: &Netlist, library: &Library) -> Option<Self> {
        let mut circuit = Self::default();
        for instance in &netlist.instances {
            let cell = &library.cells[instance.cell];
            for (pin, net) in &instance.pins {
                let net = circuit.net(net);
                circuit.toggle_fj[net] += cell.toggle_fj.get(*pin).unwrap_or(&0.0);
            }
            let Some(flip_flop) = &cell.flip_flop else { continue };
            let wired = |pin: &String| instance.pins.iter().find(|it| it.0 == pin).map(|it| it.1);
            let state = circuit.net(&format!("{} state", instance.name));
            let inputs =
                cell.inputs.iter().map(|pin| circuit.net(wired(pin).unwrap_or("$undef"))).collect();
            let truth = Truth::parse(&flip_flop.next_state, &cell.inputs)?;
            circuit.next_states.push(Update { output: state, inputs, truth });
            for (pin, function) in &cell.outputs {
                let Some(output) = wired(pin).map(|net| circuit.net(net)) else { continue };
                // At a state of 1, its complement is 0.
                let follows = Truth::parse(function, &flip_flop.state)?.apply(&[1, 0]) & 1 == 1;
                let truth = if follows { Truth::BUFFER } else { Truth(!Truth::BUFFER.0) };
                circuit.logic.push(Update { output, inputs: vec![state], truth });
            }
        }
        for gate in &netlist.gates {
            let cell = gate.pin.map(|(at, _)| &library.cells[netlist.instances[at].cell]);
            if cell.is_none_or(|cell| cell.flip_flop.is_none()) {
                let inputs = gate.inputs.iter().map(|net| circuit.net(net)).collect();
                let output = circuit.net(gate.output);
                circuit.logic.push(Update { output, inputs, truth: gate.truth? });
            }
        }
        Some(circuit)
    }
}

impl Update {
    fn value(&self, values: &[u64]) -> u64 {
        let mut words = [0; 6];
        words.iter_mut().zip(&self.inputs).for_each(|(word, &net)| *word = values[net]);
        self.truth.apply(&words[..self.inputs.len()])
    }
}

/// The mean energy of a frame, from the word before it to its own.
pub(super) fn frame_fj(netlist: &Netlist, library: &Library, stimulus: &Stimulus) -> Option<f64> {
    let circuit = Circuit::of(netlist, library)?;
    let port = |name: &str| circuit.nets.get(name).copied();
    let (reset, in_ready, out_valid) = (port("rst")?, port("in_ready")?, port("out_valid")?);
    let llrs: Vec<usize> = (0..).map_while(|bit| port(&format!("in_llrs[{bit}]"))).collect();
    if stimulus.frames.is_empty() || circuit.nets.keys().any(|net| net.starts_with("macro")) {
        return None;
    }
    let mut values = vec![0u64; circuit.nets.len()];
    (values[port("in_valid")?], values[port("out_ready")?]) = (u64::MAX, u64::MAX);
    let (mut beats, mut words, mut energy) = ([0; LANES], [0; LANES], 0.0);
    for cycle in 0..MAX_CYCLES {
        let lanes = |is_set: &dyn Fn(usize) -> bool| {
            (0..LANES).fold(0, |all, lane| all | u64::from(is_set(lane)) << lane)
        };
        let (is_reset, measured) = (cycle < 4, lanes(&|lane| words[lane] == 1));
        values[reset] = lanes(&|_| is_reset);
        let mut set = |values: &mut [u64], net: usize, value: u64| {
            let toggles = (std::mem::replace(&mut values[net], value) ^ value) & measured;
            energy += f64::from(toggles.count_ones()) * circuit.toggle_fj[net];
        };
        for (bit, &net) in llrs.iter().enumerate() {
            set(
                &mut values,
                net,
                lanes(&|lane| stimulus.bit(lane, beats[lane] * llrs.len() + bit)),
            );
        }
        for update in &circuit.logic {
            let value = update.value(&values);
            set(&mut values, update.output, value);
        }
        for lane in (0..LANES).filter(|_| !is_reset) {
            beats[lane] += (values[in_ready] >> lane & 1) as usize;
            words[lane] += values[out_valid] >> lane & 1;
        }
        if words.iter().all(|&words| words >= 2) {
            return Some(energy / LANES as f64);
        }
        // No next state reads a state directly, so the order does not matter.
        circuit.next_states.iter().for_each(|it| values[it.output] = it.value(&values));
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::synth::liberty::tests::small;

    #[test]
    fn each_toggle_costs_the_pins_on_its_net() {
        // A frame is one LLR of one bit, and a word comes in every other cycle.
        let blif = "\
.gate NOR A=rst B=out_valid Y=next\n.cname g0
.gate DFF D=next Q=out_valid\n.cname store_0
.names out_valid in_valid out_ready in_ready\n011 1
.gate BUF A=in_llrs[0] Y=copy\n.cname g1";
        let mut library = small();
        let mut price = |cell: &str, pin: &str, fj: f64| {
            library.cells.get_mut(cell).unwrap().toggle_fj.insert(pin.into(), fj);
        };
        price("DFF", "Q", 100.0);
        price("NOR", "B", 10.0);
        price("BUF", "Y", 1.0);
        let netlist = Netlist::parse(blif, &library).unwrap();
        // The second frames are 1, so `copy` falls once as the third is offered.
        let frames = (0..Stimulus::FRAMES).map(|frame| vec![(frame / LANES) as i32]).collect();
        assert_eq!(frame_fj(&netlist, &library, &Stimulus::new(frames, 1)), Some(221.0));
    }
}
