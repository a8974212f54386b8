//! The clock that the generated Verilog would reach: its long paths, cut by its registers.

use specsc_arch::{CostTable, Model, Operation, Verify};
use specsc_compiler::Graph;

use crate::needs::{Needs, SEARCHED, SUMMED, Workload};
use crate::pipeline::{Pipeline, READ_LAYERS, cuts, split_leaf, split_margin};

/// The logic between two registers, with the registers' own delay.
#[derive(Debug, Clone, PartialEq)]
pub struct Path {
    pub name: String,
    pub delay_ns: f64,
}

/// The slowest of [`paths`], which sets the clock.
pub fn critical_path(graph: &Graph, model: &Model) -> Path {
    let slowest = paths(graph, model).into_iter().max_by(|a, b| a.delay_ns.total_cmp(&b.delay_ns));
    slowest.expect("the main unit always has a path")
}

/// Every pipeline stage of every circuit. It knows only the keys that the Verilog has circuits for,
/// and takes no notice of the clock that the model claims.
pub fn paths(graph: &Graph, model: &Model) -> Vec<Path> {
    let has_units = model.pools().next().is_some();
    let needs = if has_units { Needs::of(graph) } else { Needs::of(graph).without_jobs() };
    let main = Pipeline::main(graph, model);
    let table = &model.cost;
    // Adders and comparators are trees of their own, as deep as the logarithm of their width.
    let scale = (main.bits() as f64).log2() / 6f64.log2();
    let mut paths = Paths { table, scale, found: Vec::new() };

    // Without a register, an accepted word is chosen and climbs in the cycle of its verdict.
    let climb_ns = climb_ns(main, &needs.main);
    let verdict_ns = table.control_ns + if model.commit_cycles == 0 { climb_ns } else { 0.0 };
    paths.datapath("main", main, &needs.main, 0.0);
    if let Some(level) = needs.syndromes.highest() {
        paths.codeword_check("syndrome", main, level, verdict_ns);
    }
    if let Some(level) = needs.branches.highest() {
        paths.test(main, level, verdict_ns);
    }
    let dispatch_ns = if model.dispatch_cycles == 0 { table.control_ns } else { 0.0 };
    for (index, unit) in model.pools().enumerate() {
        let (name, pipeline) = (format!("speculative.{index}"), Pipeline { unit, ..main });
        if needs.branch.top > 0 {
            paths.datapath(&name, pipeline, &needs.branch, dispatch_ns);
        }
        if let Some(level) = needs.parities.highest() {
            let stages = needs.parities.iter().map(|it| pipeline.stages(Operation::Parity, it));
            paths.parity(&name, pipeline, level, stages.min().unwrap_or(0), dispatch_ns);
            paths.codeword_check(&format!("{name} parity check"), pipeline, level, verdict_ns);
        }
    }
    paths.found
}

/// A finished word passes every fused `combine` above it in one cycle.
fn climb_ns(pipeline: Pipeline, work: &Workload) -> f64 {
    let levels = if pipeline.unit.fuses(Operation::Combine) { work.top } else { 1 };
    f64::from(levels) * pipeline.model.cost.climb_level_ns
}

struct Paths<'a> {
    table: &'a CostTable,
    /// The delay of arithmetic, relative to that on 6-bit LLRs.
    scale: f64,
    found: Vec<Path>,
}

impl Paths<'_> {
    /// `steps` are delays in a row, each with the number of registers after it.
    fn circuit(&mut self, name: &str, steps: impl IntoIterator<Item = (f64, u32)>, last_ns: f64) {
        let (mut stage, mut delay_ns) = (1, self.table.register_ns);
        for (step_ns, registers) in steps.into_iter().chain([(last_ns, 1)]) {
            delay_ns += step_ns;
            if registers > 0 {
                self.found.push(Path { name: format!("{name}, stage {stage}"), delay_ns });
                (stage, delay_ns) = (stage + registers, self.table.register_ns);
            }
        }
    }

    fn read_ns(&self, level: u8) -> f64 {
        f64::from(level) * self.table.read_level_ns
    }

    /// A read, then the layers of a tree.
    fn tree(&self, read_ns: f64, layers: u32, stages: u32) -> Vec<(f64, u32)> {
        let delays =
            [read_ns].into_iter().chain(std::iter::repeat(self.scale * self.table.tree_level_ns));
        delays.zip(cuts(READ_LAYERS, layers, stages)).collect()
    }

    /// A circuit has the registers of its quickest operation; a slower one only holds its result.
    fn datapath(&mut self, name: &str, pipeline: Pipeline, work: &Workload, start_ns: f64) {
        let table = self.table;
        let read_ns = start_ns + self.read_ns(work.top);
        let climb_ns = climb_ns(pipeline, work);
        // No depth cuts this loop: a step ends, and its word climbs.
        self.circuit(&format!("{name} sequencer"), [(table.control_ns, 0)], climb_ns);
        let stages = pipeline.pe_stages(work.inner.iter()).min().unwrap_or(0);
        let steps =
            [(read_ns, stages.min(1)), (self.scale * table.pe_ns, stages.saturating_sub(1))];
        self.circuit(&format!("{name} PEs"), steps, climb_ns);
        for (family, kinds) in [("REP", SUMMED), ("SPC", SEARCHED)] {
            let Some(stages) = pipeline.leaf_stages(&work.leaves(&kinds)).min() else { continue };
            let (in_tree, after) = split_leaf(stages);
            let layers = pipeline.leaf_inputs(work.leaf_level()).ilog2() - 2;
            let mut steps = self.tree(read_ns, layers, in_tree);
            steps.push((self.scale * table.decision_ns, after));
            self.circuit(&format!("{name} {family} leaves"), steps, climb_ns);
        }
    }

    fn test(&mut self, pipeline: Pipeline, level: u8, verdict_ns: f64) {
        let stages = pipeline.stages(Operation::Verify, level);
        let steps = if matches!(pipeline.test(), Verify::Margin | Verify::Distance) {
            let (in_tree, after) = split_margin(stages);
            let layers = pipeline.lanes(level).ilog2();
            let mut steps = self.tree(self.read_ns(level - layers as u8), layers, in_tree);
            steps.push((self.scale * self.table.margin_decision_ns, after));
            steps
        } else {
            vec![(f64::from(level + 1) * self.table.xor_level_ns, stages)]
        };
        self.circuit("verify", steps, verdict_ns);
    }

    /// The transform's upper stages; then its lower ones, and a tree over the frozen bits.
    fn codeword_check(&mut self, name: &str, pipeline: Pipeline, level: u8, verdict_ns: f64) {
        let stages = pipeline.stages(Operation::Syndrome, level);
        let (lower, first) = (pipeline.lanes(level).ilog2(), u32::from(stages > 1));
        let steps = [(u32::from(level) - lower, first), (2 * lower, stages - first)];
        let xor_ns = self.table.xor_level_ns;
        self.circuit(
            name,
            steps.map(|(levels, cut)| (f64::from(levels) * xor_ns, cut)),
            verdict_ns,
        );
    }

    /// Two comparisons in each lane, a tree over the lanes, and the flip back down that tree.
    fn parity(&mut self, name: &str, pipeline: Pipeline, level: u8, stages: u32, start_ns: f64) {
        let layers = pipeline.pes(level).ilog2();
        let layer_ns = self.scale * self.table.tree_level_ns;
        let in_lanes = (start_ns + self.read_ns(level) + 2.0 * layer_ns, stages.min(1));
        let tree = cuts(0, layers, stages.saturating_sub(1)).skip(1).map(|cut| (layer_ns, cut));
        let flip_ns = f64::from(level) * self.table.xor_level_ns;
        self.circuit(&format!("{name} parity search"), [in_lanes].into_iter().chain(tree), flip_ns);
    }
}
