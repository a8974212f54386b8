//! The plain list decoder: one frame at a time, with each path a value of its own.
//!
//! At a leaf, a path takes its best word, and its metric grows by the magnitude of the LLRs that
//! this word contradicts. Then it splits: one copy keeps the word, and the other flips the next
//! weakest of its free bits.

use std::rc::Rc;

use specsc_arch::{Hardware, Leaf};
use specsc_code::polar_transform;
use specsc_compiler::{Graph, NodeIndex, NodeKind, Tree};
use specsc_decoder::reference::{Arithmetic, combine};

use crate::Constraints;

/// The codewords that a list ends with, each with its metric, best first.
pub fn survivors(
    graph: &Graph,
    hardware: &Hardware,
    constraints: &Constraints,
    llrs: &[f32],
) -> Vec<(Vec<bool>, f64)> {
    Rules::new(graph, hardware, constraints).survivors(llrs)
}

/// The best survivor that passes the check, or else the best one.
pub fn decode_frame(
    graph: &Graph,
    hardware: &Hardware,
    constraints: &Constraints,
    llrs: &[f32],
) -> Vec<bool> {
    Rules::new(graph, hardware, constraints).decode_frame(llrs)
}

#[derive(Debug, Clone)]
pub(crate) struct Rules {
    pub tree: Tree,
    pub paths: usize,
    /// By node.
    pub splits: Vec<u32>,
    pub constraints: Constraints,
    /// Where a fixed-point metric saturates.
    pub metric_max: Option<f64>,
    arithmetic: Arithmetic,
}

#[derive(Clone)]
struct Path {
    metric: f64,
    /// Of the nodes from the root down to the one in hand.
    llrs: Vec<Rc<[f64]>>,
    /// Of the finished nodes that are not yet combined, from the left.
    words: Vec<Rc<[bool]>>,
}

impl Path {
    fn llrs(&self) -> &[f64] {
        &self.llrs[self.llrs.len() - 1]
    }

    fn pop_word(&mut self) -> Rc<[bool]> {
        self.words.pop().expect("a finished node leaves its word")
    }

    /// The bits of `u` so far.
    fn message(&self) -> Vec<bool> {
        let of_node = |word: &Rc<[bool]>| {
            let mut bits = word.to_vec();
            polar_transform(&mut bits);
            bits
        };
        self.words.iter().flat_map(of_node).collect()
    }
}

impl Rules {
    pub fn new(graph: &Graph, hardware: &Hardware, constraints: &Constraints) -> Self {
        let nodes = 0..graph.tree().nodes().len() as NodeIndex;
        Self {
            tree: graph.tree().clone(),
            paths: graph.paths() as usize,
            splits: nodes.map(|node| graph.splits(node)).collect(),
            constraints: constraints.clone(),
            metric_max: hardware.metric_bits().map(|bits| ((1u64 << bits) - 1) as f64),
            arithmetic: Arithmetic::of(hardware.precision()),
        }
    }

    pub fn decode_frame(&self, llrs: &[f32]) -> Vec<bool> {
        let mut survivors = self.survivors(llrs);
        let passes = |(word, _): &(Vec<bool>, f64)| self.constraints.passes(word.iter().copied());
        survivors.swap_remove(survivors.iter().position(passes).unwrap_or(0)).0
    }

    fn survivors(&self, llrs: &[f32]) -> Vec<(Vec<bool>, f64)> {
        let channel = self.arithmetic.quantize(llrs).into();
        let mut list = vec![Path { metric: 0.0, llrs: vec![channel], words: Vec::new() }];
        self.decode(0, &mut list);
        list.sort_by(|a, b| a.metric.total_cmp(&b.metric));
        list.iter_mut().map(|path| (path.pop_word().to_vec(), path.metric)).collect()
    }

    /// Takes the node's LLRs from every path, and leaves its word.
    fn decode(&self, node: NodeIndex, list: &mut Vec<Path>) {
        if let Some((left, right)) = self.tree[node].children() {
            for path in list.iter_mut() {
                path.llrs.push(self.arithmetic.f(path.llrs()).into());
            }
            self.decode(left, list);
            for path in list.iter_mut() {
                let left_word = &path.words[path.words.len() - 1];
                path.llrs.push(self.arithmetic.g(path.llrs(), left_word).into());
            }
            self.decode(right, list);
            for path in list.iter_mut() {
                let (right_word, left_word) = (path.pop_word(), path.pop_word());
                path.words.push(combine(&left_word, &right_word).into());
            }
        } else {
            list.iter_mut().for_each(|path| self.take_best_word(node, path));
            for split in 0..self.splits[node as usize] as usize {
                if split == 0 {
                    let least = list.iter().map(|path| path.metric).fold(f64::INFINITY, f64::min);
                    list.iter_mut().for_each(|path| path.metric = self.add(path.metric, -least));
                }
                let flipped = list.iter().map(|path| self.flipped(node, split, path)).collect();
                self.keep_the_best(list, flipped);
            }
        }
        for path in list {
            path.llrs.pop();
        }
    }

    fn take_best_word(&self, node: NodeIndex, path: &mut Path) {
        let mut forced = self.constraints.forced.iter();
        let word = match forced.find(|(position, _)| *position == self.tree[node].offset) {
            Some((_, sum_of)) => {
                let u = path.message();
                vec![sum_of.iter().fold(false, |sum, &earlier| sum ^ u[earlier as usize])]
            }
            None => self.arithmetic.decode(&self.tree, node, path.llrs()),
        };
        let against = |(&llr, &bit): (&f64, &bool)| if bit { llr } else { -llr }.max(0.0);
        let against: Vec<f64> = path.llrs().iter().zip(&word).map(against).collect();
        path.metric = self.add(path.metric, self.sum(&against));
        path.words.push(word.into());
    }

    /// The other copy of a path, at one split of a leaf.
    fn flipped(&self, node: NodeIndex, split: usize, path: &Path) -> Path {
        let (llrs, mut copy) = (path.llrs(), path.clone());
        let mut word = copy.pop_word().to_vec();
        let mut weakest: Vec<usize> = (0..llrs.len()).collect();
        weakest.sort_by(|&a, &b| llrs[a].abs().total_cmp(&llrs[b].abs()));
        let (flips, cost) = match self.tree[node].kind {
            NodeKind::Leaf(Leaf::R1) => (vec![weakest[split]], llrs[weakest[split]].abs()),
            // The weakest bit of all flips too, to keep the parity.
            NodeKind::Leaf(Leaf::Spc) => {
                let (first, next) = (weakest[0], weakest[split + 1]);
                let undone = word[first] != (llrs[first] < 0.0);
                let parity_cost = if undone { -llrs[first].abs() } else { llrs[first].abs() };
                (vec![first, next], self.sum(&[llrs[next].abs(), parity_cost]))
            }
            _ => (weakest, self.sum(llrs).abs()),
        };
        flips.into_iter().for_each(|position| word[position] ^= true);
        copy.words.push(word.into());
        copy.metric = self.add(copy.metric, cost);
        copy
    }

    /// A surviving path stays in its place. The flipped ones, best first, take the free places and
    /// then those of worse paths, worst first. Of two equal metrics, the later place is the worse.
    fn keep_the_best(&self, list: &mut Vec<Path>, mut flipped: Vec<Path>) {
        let room = self.paths.min(2 * list.len());
        let metric_at = |place: usize| list.get(place).map_or(f64::INFINITY, |path| path.metric);
        let mut places: Vec<(usize, f64)> = (0..room).map(|at| (at, metric_at(at))).collect();
        places.sort_by(|a, b| a.1.total_cmp(&b.1));
        flipped.sort_by(|a, b| a.metric.total_cmp(&b.metric));
        list.resize(room, list[0].clone());
        for (path, &(place, metric)) in flipped.into_iter().zip(places.iter().rev()) {
            if path.metric < metric {
                list[place] = path;
            }
        }
    }

    fn add(&self, metric: f64, cost: f64) -> f64 {
        self.sum(&[metric, cost]).min(self.metric_max.unwrap_or(f64::INFINITY))
    }

    /// By folding halves; in floating point, each sum is an f32.
    fn sum(&self, values: &[f64]) -> f64 {
        if let [only] = values {
            return *only;
        }
        let round = |sum: f64| if self.metric_max.is_some() { sum } else { f64::from(sum as f32) };
        let (low, high) = values.split_at(values.len() / 2);
        self.sum(&low.iter().zip(high).map(|(a, b)| round(a + b)).collect::<Vec<_>>())
    }
}
