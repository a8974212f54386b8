//! What the main unit waits for while its pipeline fills.

use std::collections::HashMap;

use serde::Serialize;
use specsc_bind::BoundDesign;
use specsc_code::Code;
use specsc_compiler::{StepKind, compile_algorithm};
use specsc_explore::{DesignResult, RunResults};

use crate::tables::aligned;
use crate::tables::number::rounded;

/// Mean cycles of a frame, which add up to its `pipeline_fill`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
pub struct FillCauses {
    /// Operands on their way from RAM, less what a bypass or chaining hides.
    pub ram_reads: f64,
    /// The stages beyond the first.
    pub pipeline_depth: f64,
    /// The cycles added to leaves, and to a list's decisions.
    pub leaves: f64,
    /// All the fill of partial-sum updates.
    pub combine: f64,
    /// The cycles added to any other operation.
    pub other: f64,
}

impl FillCauses {
    /// Each with its words.
    pub fn labelled(self) -> [(&'static str, f64); 5] {
        [
            ("RAM reads", self.ram_reads),
            ("pipeline depth", self.pipeline_depth),
            ("leaf stages", self.leaves),
            ("partial sums", self.combine),
            ("other", self.other),
        ]
    }

    /// Shares out the fill that was counted, by the costs of the steps that no accepted word stood
    /// in for. `None` if there is no fill.
    pub fn of(code: &Code, result: &DesignResult) -> Option<Self> {
        let timing =
            result.timing.as_ref().filter(|timing| timing.cycles_by_cause.pipeline_fill > 0.0)?;
        let graph = compile_algorithm(code, &result.algorithm).ok()?;
        let (design, tree) = (BoundDesign::unchecked(&graph, &result.hardware), graph.tree());
        let taken: HashMap<(&str, u32), u64> = timing
            .checks
            .iter()
            .map(|check| ((check.check.as_str(), check.node), check.counts.taken))
            .collect();
        // By step: how many more words stood in for it than for the step before.
        let mut replaced = vec![0.0; design.steps.len() + 1];
        for check in &design.checks {
            let node = tree[graph.checks()[check.id as usize].node].id;
            let words = taken.get(&(check.form.name, node)).copied().unwrap_or(0) as f64;
            replaced[check.finishes.start as usize] += words;
            replaced[check.finishes.end as usize] -= words;
        }
        let words_a_frame = (timing.main_nodes.tree / tree.nodes().len()).max(1);
        let (mut sums, mut kept) = (Self::default(), result.frames as f64 * words_a_frame as f64);
        for ((step, cost), replaced) in design.steps.iter().zip(&design.main.program).zip(replaced)
        {
            kept -= replaced;
            let mut left = cost.gap.saturating_sub(cost.beats);
            let mut take = |most: u32| {
                let cycles = left.min(most);
                left -= cycles;
                kept.max(0.0) * f64::from(cycles)
            };
            if step.kind == StepKind::Combine {
                sums.combine += take(u32::MAX);
                continue;
            }
            // An early start hides the read first, so the later stages are the ones that stay.
            let (depth, read) = match cost.beats {
                0 => (0, 0),
                _ => (design.main.keys.pipeline_depth - 1, design.main.read_cycles),
            };
            let added = take(cost.latency.saturating_sub(cost.beats + depth + read));
            match step.kind {
                StepKind::Leaf(_) | StepKind::Bit => sums.leaves += added,
                _ => sums.other += added,
            }
            sums.pipeline_depth += take(depth);
            sums.ram_reads += take(u32::MAX);
        }
        Some(sums.scaled_to(timing.cycles_by_cause.pipeline_fill))
    }

    fn scaled_to(self, total: f64) -> Self {
        let sum: f64 = self.labelled().iter().map(|(_, cycles)| cycles).sum();
        if sum == 0.0 {
            return Self { other: total, ..self };
        }
        let [ram_reads, pipeline_depth, leaves, combine, other] =
            self.labelled().map(|(_, cycles)| total * cycles / sum);
        Self { ram_reads, pipeline_depth, leaves, combine, other }
    }
}

/// A row for each design that has any fill, to follow `run --details`.
pub fn fill_table(results: &RunResults) -> String {
    let code = results.to_code();
    let row = |result: &DesignResult| {
        let cycles =
            FillCauses::of(code.as_ref()?, result)?.labelled().map(|(_, cycles)| rounded(cycles));
        let noise = result.ebn0_db.map(|ebn0_db| format!(" at {ebn0_db} dB")).unwrap_or_default();
        Some(
            [format!("{} on {}{noise}", result.schedule, result.model)]
                .into_iter()
                .chain(cycles)
                .collect(),
        )
    };
    let rows: Vec<Vec<String>> = results.results.iter().filter_map(row).collect();
    if rows.is_empty() {
        return String::new();
    }
    let causes = FillCauses::default().labelled().map(|(label, _)| label);
    let header = ["pipeline fill, by cause"].into_iter().chain(causes).map(String::from).collect();
    format!("\n{}", aligned([header].into_iter().chain(rows), 1))
}
