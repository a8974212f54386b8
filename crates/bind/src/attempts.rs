//! A frame of several attempts: where they run, and the cycles around each pass.

use specsc_arch::{
    Ahead, AttemptNeeds, Attempts, Hardware, Invalid, Layout, Operation, Processor, Units,
};
use specsc_compiler::{NodeIndex, StepKind};

use crate::{BoundDesign, BoundUnit};

/// What an attempt runs on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Host {
    Main,
    /// A speculative unit, by its pool and its number there. It runs no checks.
    Unit {
        pool: u16,
        unit: u16,
    },
    /// Another slot of the main unit, or another core, counted from 1.
    Slot(u16),
    Core(u16),
}

/// A host, and the cycles that it adds to a pass.
#[derive(Debug, Clone, Copy)]
pub struct Place {
    pub host: Host,
    /// Before any pass.
    pub dispatch_cycles: u32,
    /// Before a pass on changed LLRs: they are written to a memory of their own.
    pub prepare_cycles: u32,
    /// After a pass, for its CRC or its likelihood.
    pub judge_cycles: u32,
}

#[derive(Debug, Clone)]
pub struct AttemptRules {
    /// Attempts start in rounds, one in each of these. The main unit is the first.
    pub places: Vec<Place>,
    /// The most attempts after the first pass.
    pub most_further: u32,
    pub needs: AttemptNeeds,
    /// Whether a failed first pass is repeated for its decisions' LLRs, as checks skip some of them
    /// and a leaf gives more of them at once than the sorter takes.
    pub surveys: bool,
    /// What the sorter adds to a pass whose decisions it ranks.
    pub sort_cycles: u64,
    /// Whether an attempt on a main unit starts at its first flip.
    pub restarts: bool,
}

impl Place {
    fn of(host: Host, unit: &BoundUnit<'_>, top: u8, dispatch_cycles: u32) -> Self {
        let cycles = |operation| unit.cost(operation, top).latency;
        let (prepare_cycles, judge_cycles) = (cycles(Operation::F), cycles(Operation::Crc));
        Self { host, dispatch_cycles, prepare_cycles, judge_cycles }
    }
}

/// The frames that are decoded side by side. One frame has all the slots if its attempts run there.
pub(crate) fn frames_in_flight(attempts: Option<&Attempts>, hardware: &Hardware) -> u32 {
    let in_slots = attempts.is_some_and(|attempts| attempts.ahead == Some(Ahead::Slots));
    if in_slots { 1 } else { hardware.frames_in_flight }
}

/// Likewise the cores that have frames of their own.
pub(crate) fn cores_side_by_side(attempts: Option<&Attempts>, hardware: &Hardware) -> u32 {
    let in_cores = attempts.is_some_and(|attempts| attempts.ahead == Some(Ahead::Cores));
    if in_cores { 1 } else { hardware.cores() }
}

/// A speculative unit of one pool, as the main unit of a decoder of its own.
pub fn unit_alone(hardware: &Hardware, pool: &Processor) -> Hardware {
    let mut alone = hardware.clone();
    (alone.main, alone.speculative, alone.frames_in_flight) = (pool.clone(), Vec::new(), 1);
    (alone.main.units, alone.read_ports) = (None, None);
    alone
}

/// `None` for a design that decodes each frame once.
pub fn attempt_rules(design: &BoundDesign<'_>) -> Option<AttemptRules> {
    let (algorithm, hardware, top) =
        (design.graph.algorithm(), design.hardware, design.top_level());
    let main = Place::of(Host::Main, &design.main, top, 0);
    let mut rules = AttemptRules {
        places: vec![main],
        most_further: 1,
        needs: AttemptNeeds::Nothing,
        surveys: false,
        sort_cycles: 0,
        restarts: false,
    };
    let Some(keys) = &algorithm.attempts else { return algorithm.adaptive.then_some(rules) };
    (rules.most_further, rules.needs) = (keys.most_further(), keys.kind.needs());
    if rules.needs.ranks() {
        // The sorter takes a leaf's weakest decision at once, and then one more each time it sorts.
        let leaves = design.graph.tree().nodes().iter().filter(|node| node.children().is_none());
        let later: u64 =
            leaves.map(|leaf| u64::from(leaf.info.min(keys.count).saturating_sub(1))).sum();
        rules.sort_cycles = later * u64::from(hardware.paths.sort_cycles);
        rules.surveys = later > 0 || !design.checks.is_empty();
        rules.restarts = hardware.restart && keys.ahead != Some(Ahead::Slots);
    }
    let others = |count: u32, host: fn(u16) -> Host| {
        (1..count as u16).map(move |index| Place { host: host(index), ..main })
    };
    match keys.ahead {
        Some(Ahead::Slots) => rules.places.extend(others(hardware.frames_in_flight, Host::Slot)),
        Some(Ahead::Cores) => rules.places.extend(others(hardware.cores(), Host::Core)),
        Some(_) => {
            for (pool, (bound, _)) in (0..).zip(&design.pools) {
                let count = match bound.keys.units {
                    Some(Units::Count(count)) => count,
                    Some(Units::Unlimited) | None => rules.most_further,
                };
                let place = |unit| {
                    Place::of(Host::Unit { pool, unit }, bound, top, hardware.dispatch_cycles)
                };
                rules.places.extend((0..count as u16).map(place));
            }
        }
        None => {}
    }
    // No more attempts than this can run at once: the first pass ends before any flip is chosen.
    let at_once = if rules.needs.ranks() {
        rules.most_further.max(1 + u32::from(rules.surveys))
    } else {
        rules.most_further + 1
    };
    rules.places.truncate(at_once as usize);
    Some(rules)
}

/// The same program with no check, as a speculative unit runs it.
pub fn without_checks(mut design: BoundDesign<'_>) -> BoundDesign<'_> {
    let kept: Vec<bool> = design.steps.iter().map(|step| step.kind != StepKind::Join).collect();
    design.checks.clear();
    keep_steps(&mut design, &kept);
    design
}

/// The program of an attempt that starts at a leaf. It goes straight down to it, by one `f` or `g`
/// at each level and with no check. The partial sums that a `g` needs come from the kept word.
pub fn restarted_at(mut design: BoundDesign<'_>, leaf: NodeIndex) -> BoundDesign<'_> {
    let (tree, steps) = (design.graph.tree(), &design.steps);
    let first = tree[leaf].offset as usize;
    let arrival = steps.iter().position(|step| step.node == leaf).expect("every leaf has a step");
    let mut kept = vec![true; steps.len()];
    for (index, step) in steps.iter().enumerate() {
        let node = &tree[step.node];
        let is_above = step.node != leaf && node.positions().contains(&first);
        let turns_right = is_above && first >= node.offset as usize + node.size() / 2;
        kept[index] = match step.kind {
            StepKind::Join if is_above => false,
            StepKind::F if turns_right => {
                let is_own_g =
                    |&at: &usize| steps[at].node == step.node && steps[at].kind == StepKind::G;
                let costs = &mut design.main.program;
                let has_free_g =
                    (index..arrival).find(is_own_g).is_some_and(|g| costs[g].beats == 0);
                // Where `f` does the work of `g` too, it still has to run.
                kept[index] = has_free_g && !design.main.keys.fuses(Operation::G);
                // What overlapped with an operation that is gone must now run to its end.
                let latest = (0..=index).rfind(|&at| kept[at] && costs[at].beats > 0);
                if let Some(latest) = latest.filter(|_| has_free_g) {
                    costs[latest].gap = costs[latest].latency;
                }
                kept[index]
            }
            _ => is_above || index >= arrival,
        };
    }
    design.checks.retain(|check| check.starts_with as usize > arrival);
    keep_steps(&mut design, &kept);
    design
}

/// No check may start with a step that goes.
fn keep_steps(design: &mut BoundDesign<'_>, kept: &[bool]) {
    let counts = kept.iter().scan(0, |count, &is_kept| {
        *count += u32::from(is_kept);
        Some(*count)
    });
    let new_index: Vec<u32> = std::iter::once(0).chain(counts).collect();
    for check in &mut design.checks {
        for step in [&mut check.starts_with, &mut check.finishes.start, &mut check.finishes.end] {
            *step = new_index[*step as usize];
        }
    }
    let (mut of_steps, mut of_costs) = (kept.iter(), kept.iter());
    design.steps.retain(|_| of_steps.next() == Some(&true));
    design.main.program.retain(|_| of_costs.next() == Some(&true));
}

impl BoundDesign<'_> {
    pub(crate) fn restarts(&self) -> bool {
        attempt_rules(self).is_some_and(|rules| rules.restarts)
    }

    /// For each pool, the units that run attempts.
    #[doc(hidden)]
    pub fn attempt_units(&self) -> Vec<u32> {
        let mut units = vec![0; self.pools.len()];
        for place in attempt_rules(self).iter().flat_map(|rules| &rules.places) {
            if let Host::Unit { pool, .. } = place.host {
                units[usize::from(pool)] += 1;
            }
        }
        units
    }

    pub(crate) fn check_attempts(&self) -> Result<(), Invalid> {
        let (algorithm, hardware) = (self.graph.algorithm(), self.hardware);
        let Some(keys) = &algorithm.attempts else { return Ok(()) };
        if hardware.main.layout == Layout::Unrolled {
            let cause =
                "an unrolled pipeline has a fixed latency, so it cannot make further attempts";
            return Err(Invalid::new("main.layout", cause));
        }
        let Some(ahead) = keys.ahead else { return Ok(()) };
        let (key, has_room) = match ahead {
            Ahead::Slots => ("frames_in_flight", hardware.frames_in_flight > 1),
            Ahead::Cores => ("cores", hardware.cores() > 1),
            _ => ("speculative", !self.pools.is_empty()),
        };
        let name = &algorithm.name;
        if !has_room {
            let cause = format!(
                "the schedule `{name}` runs attempts ahead on other {ahead}, and this model has none"
            );
            return Err(Invalid::new(key, cause));
        }
        if ahead != Ahead::Slots && hardware.frames_in_flight > 1 {
            let cause = format!(
                "the schedule `{name}` gives all {ahead} to the attempts of one frame, so no second \
                 frame can be in flight; use `attempts.ahead: slots`, or leave `ahead` out"
            );
            return Err(Invalid::new("frames_in_flight", cause));
        }
        Ok(())
    }
}
