//! Where the registers go.
//!
//! Each operation of SC needs the one before it, so a pipeline's stages are runs of layers in the
//! order of decoding. A cut before a layer costs the bits that are alive there. The cheapest cuts
//! that leave no stage too deep are then a shortest path.

use petgraph::algo::astar;
use petgraph::graph::{DiGraph, NodeIndex};

use super::netlist::{INPUT, Layers};
use crate::Cost;

/// The stage of each layer, with at most `most_levels` on any path through a stage. A layer that is
/// deeper than that is alone on its paths, and one of several beats has its stages to itself.
pub(super) fn by_logic(layers: &Layers, most_levels: Option<u32>) -> Vec<u32> {
    let count = layers.count();
    // Node i is a cut before layer i. From a cut, a path jumps to the furthest place that its stage
    // can reach, steps back for nothing, and pays for the next cut: three edges for each layer.
    let cut = |before: usize| NodeIndex::new(before);
    let place = |before: usize| NodeIndex::new(count + 1 + before);
    let mut choices = DiGraph::<(), u64>::new();
    for _ in 0..2 * (count + 1) {
        choices.add_node(());
    }
    let (alive, reach) = (bits_alive(layers), reaches(layers, most_levels));
    for layer in 0..count {
        choices.add_edge(cut(layer), place(reach[layer]), 0);
        choices.add_edge(place(layer + 1), place(layer), 0);
        // The valid bit goes through every cut.
        choices.add_edge(place(layer + 1), cut(layer + 1), alive[layer + 1] + 1);
    }
    let (_, path) =
        astar(&choices, cut(0), |node| node == cut(count), |edge| *edge.weight(), |_| 0)
            .expect("a stage can always hold one layer");

    let (mut stages, mut stage) = (Vec::with_capacity(count), 0);
    for end in path.iter().map(|node| node.index()).filter(|end| (1..=count).contains(end)) {
        stages.resize(end, stage);
        stage += layers.get(end - 1).beats;
    }
    stages
}

/// For each place between layers: the bits that are written before it and read after it.
fn bits_alive(layers: &Layers) -> Vec<u64> {
    let mut last_reader = vec![None; layers.signals.len()];
    for (index, layer) in layers.iter().enumerate() {
        let read = layer.inputs.iter().flat_map(|(_, wires)| wires.signals());
        read.for_each(|signal| last_reader[signal] = Some(index));
    }
    let mut changes = vec![0i64; layers.count() + 1];
    let outputs = layers.iter().map(|layer| &layer.outputs[..]);
    for (place, written) in std::iter::once(&[INPUT][..]).chain(outputs).enumerate() {
        for &signal in written {
            let Some(reader) = last_reader[signal] else { continue };
            changes[place] += i64::from(layers.signals[signal].width);
            changes[reader + 1] -= i64::from(layers.signals[signal].width);
        }
    }
    let running_sum = |alive: &mut i64, change: &i64| {
        *alive += change;
        Some(*alive as u64)
    };
    changes.iter().scan(0, running_sum).collect()
}

/// For each layer: the layer after the longest stage that could begin with it.
fn reaches(layers: &Layers, most_levels: Option<u32>) -> Vec<usize> {
    let count = layers.count();
    let levels: Vec<u32> = layers.iter().map(|layer| layer.levels()).collect();
    let (mut reach, mut depth) = (vec![count; count + 1], vec![0; count]);
    for first in (0..count).rev() {
        let is_last =
            layers.get(first).beats > 1 || (first + 1 < count && layers.get(first + 1).beats > 1);
        reach[first] = if is_last { first + 1 } else { reach[first + 1] };
        let Some(most) = most_levels else { continue };
        for layer in first..reach[first] {
            let in_stage = layers.sources(layer).filter(|&source| source >= first);
            let before = in_stage.map(|source| depth[source]).max().unwrap_or(0);
            depth[layer] = before + levels[layer];
            if depth[layer] > most && before > 0 && levels[layer] > 0 {
                reach[first] = layer;
                break;
            }
        }
    }
    reach
}

/// The stage of each layer, where each step of the program has cycles of its own. A step's layers
/// are spread evenly over them.
pub(super) fn by_operation(layers: &Layers, program: &[Cost]) -> Vec<u32> {
    let mut levels_of_step = vec![0; program.len()];
    layers.iter().for_each(|layer| levels_of_step[layer.step] += u64::from(layer.levels()));
    let mut cycles: u32 = 0;
    let start = |cost: &Cost| {
        let start = cycles;
        cycles = cycles.saturating_add(cost.gap);
        start
    };
    let starts: Vec<u32> = program.iter().map(start).collect();
    let last_stage = cycles.saturating_sub(1);

    let (mut levels_done, mut earliest) = (vec![0; program.len()], 0);
    let mut stages = Vec::with_capacity(layers.count());
    for layer in layers.iter() {
        let (step, levels) = (layer.step, u64::from(layer.levels()));
        let middle = if layer.beats > 1 { 0 } else { levels_done[step] + levels / 2 };
        levels_done[step] += levels;
        let within = middle * u64::from(program[step].gap) / (levels_of_step[step] + 1);
        let is_output = stages.len() + 1 == layers.count();
        let wished =
            if is_output { last_stage } else { starts[step].saturating_add(within as u32) };
        let stage = wished.min(last_stage).max(earliest);
        earliest = if layer.beats > 1 { stage.saturating_add(layer.beats) } else { stage };
        stages.push(stage);
    }
    stages
}
