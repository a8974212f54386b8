//! The search, with the simulator as its only judge. It starts from whole tree levels under each
//! test and policy, and from chains of jobs built in time order, and refines those node by node.

use rayon::prelude::*;
use specsc_arch::Late;
use specsc_compiler::{NodeIndex, Tree};

use super::choice::{Choice, Switch, TESTS, WHOLE_TREE};
use super::sample::{Bench, Sample};
use super::{Goal, Objective, Technique};

/// Frames times tree nodes, over all trials, at effort 1.
const BUDGET: u64 = 1_500_000_000;
/// Moves that are tried side by side. Fixed, so that the result does not depend on the threads.
const BATCH: usize = 8;
/// Roughly what adding one job to the chain takes.
const TRIALS_A_JOB: u64 = 4;
/// A sample's p99 hangs on a few frames, so the search lowers the mean of this slowest share.
const TAIL_PERCENT: usize = 4;

/// Lower is better. Of two that are as fast, the one with less hardware wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    objective: u128,
    total: u128,
    switches: usize,
}

struct Search<'a> {
    bench: &'a Bench<'a>,
    sample: &'a Sample,
    objective: Objective,
    progress: &'a (dyn Fn(u64) + Sync),
    trials: u64,
}

/// The best choice found, and how many were tried.
pub(super) fn search(
    bench: &Bench<'_>,
    sample: &Sample,
    allowed: &[Technique],
    objective: Objective,
    effort: u32,
    progress: &(dyn Fn(u64) + Sync),
) -> (Choice, u64) {
    let tree = bench.tree();
    let nodes = 0..tree.nodes().len() as NodeIndex;
    let all = allowed.iter().flat_map(|&it| nodes.clone().map(move |node| (node, it)));
    // A check that never accepts can only be in the way.
    let can_help = |&switch: &Switch| {
        (switch.0 == 0 && WHOLE_TREE.contains(&switch.1))
            || TESTS.iter().any(|&test| bench.success(switch, test, sample) > Some(0.0))
    };
    let mut switches: Vec<Switch> = all.filter(can_help).collect();
    let level = |&(node, technique): &Switch| (std::cmp::Reverse(tree[node].level), technique);
    switches.sort_by_key(level);
    let circuits = if bench.goal == Goal::Cycles { Vec::new() } else { circuits(tree, &switches) };
    let levels = switches.chunk_by(|a, b| level(a) == level(b));
    let levels: Vec<&[Switch]> = circuits.iter().map(Vec::as_slice).chain(levels).collect();
    let singles: Vec<&[Switch]> = switches.chunks(1).collect();

    let mut search = Search { bench, sample, objective, progress, trials: 0 };
    let most_trials = u64::from(effort) * BUDGET / (sample.frames() * tree.nodes().len()) as u64;
    let policies = TESTS
        .into_iter()
        .flat_map(|test| [Late::Race, Late::Abandon, Late::Wait].map(|late| (test, late)));
    let policies: Vec<_> = policies
        .take(if allowed.contains(&Technique::Speculation) { usize::MAX } else { 1 })
        .collect();
    let by_levels = policies.iter().map(|&(test, late)| {
        let everything = Choice { test, late, on: switches.iter().copied().collect() };
        search.descend(everything, &levels, search.trials + most_trials / 4 / policies.len() as u64)
    });
    let (coarse, _) =
        by_levels.min_by_key(|(_, cost)| *cost).expect("there is at least one policy");
    let mut refined = vec![search.descend(coarse.clone(), &singles, most_trials * 2 / 5)];
    // A well-chosen job gains most under `race`, whichever policy suits whole levels.
    let racing: Vec<_> = policies.iter().filter(|(_, late)| *late == Late::Race).collect();
    for (left, &&(test, late)) in (1..=racing.len() as u64).rev().zip(&racing) {
        let share = most_trials.saturating_sub(search.trials) / left;
        let (chain_limit, limit) = (search.trials + share * 3 / 4, search.trials + share);
        let chained =
            search.chain(&Choice { test, late, ..coarse.clone() }, &switches, chain_limit);
        refined.push(search.descend(chained, &singles, limit));
    }
    let (fine, _) = refined.into_iter().min_by_key(|(_, cost)| *cost).expect("one was refined");
    let variants = policies.iter().map(|&(test, late)| Choice { test, late, ..fine.clone() });
    let best = variants.min_by_key(|choice| search.cost(choice)).unwrap_or(fine);
    (best, search.trials + policies.len() as u64)
}

/// The sets of switches that share a circuit, which is saved only when all of them are off: the
/// speculative units, each technique, and the codeword checkers from each level up.
fn circuits(tree: &Tree, switches: &[Switch]) -> Vec<Vec<Switch>> {
    let those = |wanted: &dyn Fn(&Switch) -> bool| -> Vec<Switch> {
        switches.iter().copied().filter(wanted).collect()
    };
    let is_on_side_logic = |it: &Switch| !it.1.needs_unit() && !WHOLE_TREE.contains(&it.1);
    let mut sets = vec![those(&|it| it.1.needs_unit())];
    sets.extend(Technique::ALL.iter().map(|&technique| those(&|it| it.1 == technique)));
    for level in (1..=tree[0].level).rev() {
        sets.push(those(&|it| is_on_side_logic(it) && tree[it.0].level == level));
        sets.push(those(&|it| is_on_side_logic(it) && tree[it.0].level >= level));
    }
    sets.retain(|set| !set.is_empty());
    sets.dedup();
    sets
}

impl Search<'_> {
    fn cost(&self, choice: &Choice) -> Cost {
        (self.progress)(1);
        let (mut cycles, weight) =
            self.bench.weighted_cycles(&choice.schedule(self.bench), self.sample);
        let sum = |cycles: &[u64]| cycles.iter().map(|&it| u128::from(it) * weight).sum();
        let total = sum(&cycles);
        let objective = match self.objective {
            Objective::Mean => total,
            Objective::P99 => {
                cycles.sort_unstable();
                sum(&cycles[cycles.len() * (100 - TAIL_PERCENT) / 100..])
            }
        };
        Cost { objective, total, switches: choice.on.len() }
    }

    /// Interval scheduling, for when units are scarce and switching one job at a time gets stuck:
    /// in time order, finds for each job the best earlier set of jobs for it to follow.
    fn chain(&mut self, like: &Choice, switches: &[Switch], limit: u64) -> Choice {
        let needs_unit = |switch: &Switch| switch.1.needs_unit();
        let no_jobs = Choice {
            on: like.on.iter().copied().filter(|it| !needs_unit(it)).collect(),
            ..like.clone()
        };
        let affordable = (limit.saturating_sub(self.trials) / TRIALS_A_JOB) as usize;
        let mut jobs: Vec<Switch> =
            switches.iter().copied().filter(needs_unit).take(affordable).collect();
        jobs.sort_unstable();
        let base = self.cost(&no_jobs);
        let alone: Vec<Cost> =
            jobs.par_iter().map(|job| self.cost(&no_jobs.flipped(&[*job]))).collect();
        self.trials += 1 + jobs.len() as u64;
        // Cheapest first.
        let mut chains = vec![(base, no_jobs.clone())];
        for (job, alone) in jobs.into_iter().zip(alone).filter(|(_, alone)| *alone < base) {
            let most_gain = base.objective - alone.objective;
            let mut best = (alone, no_jobs.flipped(&[job]));
            for (cost, earlier) in &chains {
                if cost.objective >= best.0.objective + most_gain || self.trials >= limit {
                    break;
                }
                let longer = earlier.flipped(&[job]);
                let longer_cost = self.cost(&longer);
                self.trials += 1;
                if longer_cost < best.0 && longer_cost < *cost {
                    best = (longer_cost, longer);
                }
            }
            chains.insert(chains.partition_point(|(cost, _)| *cost < best.0), best);
        }
        chains.swap_remove(0).1
    }

    /// Makes every move that lowers the cost, until none does or the trials reach `limit`.
    fn descend(&mut self, mut choice: Choice, moves: &[&[Switch]], limit: u64) -> (Choice, Cost) {
        let mut cost = self.cost(&choice);
        self.trials += 1;
        let batches = moves.len().div_ceil(BATCH);
        let mut fruitless = 0;
        for batch in moves.chunks(BATCH).cycle() {
            if fruitless == batches || self.trials >= limit {
                break;
            }
            let before = cost;
            let costs: Vec<Cost> =
                batch.par_iter().map(|switches| self.cost(&choice.flipped(switches))).collect();
            self.trials += batch.len() as u64;
            for (switches, alone) in batch.iter().zip(costs).filter(|(_, alone)| *alone < before) {
                let next = choice.flipped(switches);
                // After another move of the batch, its cost has to be measured again.
                self.trials += u64::from(cost != before);
                let next_cost = if cost == before { alone } else { self.cost(&next) };
                if next_cost < cost {
                    (choice, cost) = (next, next_cost);
                }
            }
            fruitless = if cost == before { fruitless + 1 } else { 0 };
        }
        (choice, cost)
    }
}
