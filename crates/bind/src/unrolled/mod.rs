//! An unrolled pipeline: logic for every operation of the graph, and registers between.
//!
//! Each operation becomes a few *layers* of logic, such as one level of a leaf's adder tree. Cuts
//! put the layers into stages, and each signal gets registers until its last reader. The simulator
//! takes its cycles from this, the cost model prices it, and the generator prints it.

mod coverage;
mod cuts;
mod leaves;
mod logic;
mod lower;
mod netlist;
mod registers;
mod values;
mod wires;

use specsc_arch::{Hardware, Layout, StageLogic};
use specsc_compiler::{Graph, Step};

use crate::{BoundDesign, BoundUnit, Cost};
pub use logic::{Logic, difference_bits};
use netlist::Layers;
pub use netlist::{Content, INPUT, Layer, Signal};
pub use registers::{DelayLine, Registers, Tap};
pub use wires::{Piece, SignalId, Source, Wires};

#[derive(Debug)]
pub struct Pipeline {
    layers: Layers,
    /// By layer. They never fall.
    stages: Vec<u32>,
    /// By signal.
    registers: Vec<Registers>,
    /// The least cycles between two frames.
    pub interval: u32,
}

impl Pipeline {
    /// From the cycle in which a frame is taken until its bits are offered, besides the stages: the
    /// input register, and the read of the output queue.
    pub const PORT_CYCLES: u32 = 2;

    /// With `logic_per_stage`: the pipeline, by which it also times the unit's program anew.
    pub(crate) fn schedule(
        graph: &Graph,
        hardware: &Hardware,
        steps: &[Step],
        unit: &mut BoundUnit<'_>,
    ) -> Option<Self> {
        let most_levels = match hardware.main.logic_per_stage? {
            StageLogic::Count(levels) => Some(levels),
            _ => None,
        };
        let beats = |step: usize| unit.beats_at(graph.tree()[steps[step].node].level);
        let layers = lower::layers_of(graph, hardware, steps, beats);
        let pipeline = Self::new(hardware, cuts::by_logic(&layers, most_levels), layers);
        unit.program = pipeline.costs(graph, steps);
        Some(pipeline)
    }

    fn new(hardware: &Hardware, stages: Vec<u32>, layers: Layers) -> Self {
        let interval = hardware.main.initiation_interval.unwrap_or(1);
        let registers = registers::of_signals(&layers, &stages, interval);
        Self { layers, stages, registers, interval }
    }

    /// A step takes a cycle for each cut among its layers or right behind them. So one that takes
    /// none shares its stage with the next.
    fn costs(&self, graph: &Graph, steps: &[Step]) -> Vec<Cost> {
        let mut costs = vec![Cost::default(); steps.len()];
        let next_stages = self.stages[1..].iter().copied().chain([self.stage_count()]);
        for ((layer, stage), next_stage) in self.layers().zip(next_stages) {
            // The input's conversion, which is the first layer, goes with the operation after it.
            let working = layer.step.max(self.layers.get(1).step);
            let cost = &mut costs[working];
            cost.latency += next_stage - stage;
            (cost.gap, cost.beats) = (cost.latency, cost.beats.max(layer.beats).min(cost.latency));
            if !matches!(layer.logic, Logic::Xor | Logic::Information { .. } | Logic::Output) {
                cost.work = graph.tree()[steps[working].node].size() as u32 / 2;
            }
        }
        costs
    }

    /// The cycles from the input register to the output queue.
    pub fn stage_count(&self) -> u32 {
        self.stages.last().map_or(0, |last| last + 1)
    }

    /// The information bits of a frame.
    pub fn output_bits(&self) -> u32 {
        self.layers.get(self.layers.count() - 1).lanes
    }

    /// Each layer with its stage, in the order of decoding. The last is [`Logic::Output`].
    pub fn layers(&self) -> impl Iterator<Item = (&Layer, u32)> {
        self.layers.iter().zip(self.stages.iter().copied())
    }

    pub fn signal(&self, id: SignalId) -> (&Signal, &Registers) {
        (&self.layers.signals[id], &self.registers[id])
    }

    pub fn signals(&self) -> impl Iterator<Item = (&Signal, &Registers)> {
        self.layers.signals.iter().zip(&self.registers)
    }

    pub fn delay_lines(&self) -> Vec<DelayLine> {
        registers::delay_lines(&self.layers.signals, &self.registers, self.interval)
    }

    /// The bits of all registers and delay lines.
    pub fn stored_bits(&self) -> u64 {
        let bits = |(signal, registers): (&Signal, &Registers)| {
            u64::from(signal.width) * u64::from(registers.count())
        };
        self.signals().map(bits).sum()
    }

    /// The frames that the output queue holds. The pipeline never stalls, so it takes a frame only
    /// if the queue will have room, and this many keep it at full rate.
    pub fn queue_frames(&self) -> u32 {
        ((self.stage_count() + Self::PORT_CYCLES) / self.interval + 1).max(2)
    }

    /// For each stage that has logic: its number, and the layers on its deepest path.
    pub fn deepest_paths(&self) -> Vec<(u32, Vec<&Layer>)> {
        let (mut depth, mut before) = (Vec::new(), Vec::new());
        let mut ends: Vec<usize> = Vec::new();
        for (index, (layer, stage)) in self.layers().enumerate() {
            let in_stage =
                self.layers.sources(index).filter(|&source| self.stages[source] == stage);
            let latest = in_stage.max_by_key(|&source| depth[source]);
            depth.push(latest.map_or(0, |source| depth[source]) + layer.levels());
            before.push(latest);
            match ends.last_mut().filter(|end| self.stages[**end] == stage) {
                Some(end) if depth[index] > depth[*end] => *end = index,
                Some(_) => {}
                None => ends.push(index),
            }
        }
        let path = |end: usize| {
            let back = std::iter::successors(Some(end), |&layer| before[layer]);
            (self.stages[end], back.map(|layer| self.layers.get(layer)).collect())
        };
        ends.into_iter().map(path).collect()
    }
}

impl BoundDesign<'_> {
    /// The pipeline of `layout: unrolled`. Without `logic_per_stage` its cuts follow the cycles that
    /// the model gives each operation.
    #[doc(hidden)]
    pub fn pipeline(&self) -> Option<&Pipeline> {
        let timed_by_operation = || {
            let program = &self.main.program;
            let beats = |step: usize| program[step].beats.max(1);
            let layers = lower::layers_of(self.graph, self.hardware, &self.steps, beats);
            Pipeline::new(self.hardware, cuts::by_operation(&layers, program), layers)
        };
        let is_unrolled = self.hardware.main.layout == Layout::Unrolled;
        is_unrolled.then(|| self.pipeline.get_or_init(timed_by_operation))
    }
}
