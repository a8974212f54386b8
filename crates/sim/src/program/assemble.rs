//! From the steps and checks of a bound design to a [`Program`].

use std::cmp::Reverse;

use specsc_arch::Units;
use specsc_bind::{BoundCheck, BoundDesign, Finishes, Resource};
use specsc_compiler::StepKind;

use super::{Action, Check, Instruction, Program, Totals};
use crate::Cycle;

impl Program {
    pub fn of(design: &BoundDesign<'_>) -> Self {
        // The word that finishes the most acts first, and of two alike the one started first.
        let mut ranked: Vec<usize> = (0..design.checks.len()).collect();
        ranked.sort_by_key(|&index| Reverse(design.checks[index].finishes.end));
        let mut launches = vec![0; ranked.len()];
        (0..).zip(&ranked).for_each(|(rank, &index)| launches[index] = rank);

        let (instructions, addresses) = lay_out(design, &launches);
        let checks = ranked.iter().map(|&it| check(&design.checks[it], &instructions, &addresses));
        let mut program = Self {
            checks: checks.collect(),
            instructions,
            launches,
            places: 0,
            pools: design.pools.iter().map(|(_, pool)| pool.clone()).collect(),
            units: units(design),
            control: design.control,
            layout: design.main.keys.layout,
            levels: usize::from(design.top_level()) + 1,
            check_ids: design.graph.checks().len(),
        };
        program.find_joins();
        program.assign_places();
        program
    }

    fn find_joins(&mut self) {
        for (address, instruction) in (0..).zip(&self.instructions) {
            if let Action::Join(index) = instruction.action {
                self.checks[index as usize].drops_from = address;
            }
        }
    }

    /// Gives each check the first place whose latest check has ended, and notes those it crosses.
    fn assign_places(&mut self) {
        let mut latest: Vec<usize> = Vec::new();
        for index in self.launches.iter().map(|&index| index as usize) {
            let Check { start, resume, .. } = self.checks[index];
            let mut place = latest.len();
            for (other_place, &other) in latest.iter().enumerate().rev() {
                let other = &mut self.checks[other];
                other.is_crossed |= start < other.resume && other.resume < resume;
                place = if other.resume < start { other_place } else { place };
            }
            latest.resize(latest.len().max(place + 1), index);
            (latest[place], self.checks[index].place) = (index, place);
        }
        self.places = latest.len();
    }
}

fn is_branch(check: &BoundCheck) -> bool {
    check.form.resource == Resource::SpeculativeUnit && check.form.finishes == Finishes::RightChild
}

/// The instructions, and the address of each step and of the end.
fn lay_out(design: &BoundDesign<'_>, launches: &[u32]) -> (Vec<Instruction>, Vec<u32>) {
    let tree = design.graph.tree();
    let mut instructions = Vec::with_capacity(design.steps.len() + design.checks.len() + 1);
    let mut addresses = Vec::with_capacity(design.steps.len() + 1);
    let mut exits_end_at = vec![false; design.steps.len() + 1];
    // The branches that the program is inside, each with the step after its right child.
    let mut branches: Vec<(u32, u32)> = Vec::new();
    let mut launched = 0;
    for (index, (step, &cost)) in (0u32..).zip(design.steps.iter().zip(&design.main.program)) {
        let first_launch = launched as u32;
        while let Some(check) = design.checks.get(launched).filter(|it| it.starts_with == index) {
            match is_branch(check) {
                true => branches.push((launches[launched], check.finishes.end)),
                false => exits_end_at[check.finishes.end as usize] = true,
            }
            launched += 1;
        }
        let action = match branches.last() {
            Some(&(check, _)) if step.kind == StepKind::Join => Action::Join(check),
            Some(&(check, end)) if end == index => {
                branches.pop();
                Action::CloseBranch(check)
            }
            _ => Action::None,
        };
        let level = tree[step.node].level;
        addresses.push(instructions.len() as u32);
        instructions.push(Instruction {
            action,
            launches: first_launch..launched as u32,
            level,
            enters_node: !matches!(
                step.kind,
                StepKind::F | StepKind::G | StepKind::Join | StepKind::Combine
            ),
            op: step.op,
            cost,
            ..Instruction::default()
        });
        if exits_end_at[index as usize + 1] {
            instructions.push(Instruction { action: Action::CloseExits, level, ..<_>::default() });
        }
    }
    addresses.push(instructions.len() as u32);
    instructions.push(Instruction { action: Action::End, ..Instruction::default() });
    link(&mut instructions);
    (instructions, addresses)
}

/// Fills in each instruction's sums and next stop.
fn link(instructions: &mut [Instruction]) {
    let (mut sum, mut settled) = (Totals::default(), 0);
    for it in instructions.iter_mut() {
        (it.before, it.overlap) = (sum, (settled - sum.cycles) as u32);
        settled = Cycle::max(settled, sum.cycles + Cycle::from(it.cost.latency));
        sum.cycles += Cycle::from(it.cost.gap);
        sum.beats += it.cost.beats;
        sum.work += it.cost.work;
        sum.nodes += u32::from(it.enters_node);
    }
    let mut next_stop = instructions.len() - 1;
    for address in (0..instructions.len()).rev() {
        let launches = !instructions[address].launches.is_empty();
        if launches && matches!(instructions[address + 1].action, Action::Join(_)) {
            next_stop = address + 1;
        }
        instructions[address].next_stop = next_stop as u32;
        next_stop = if launches { address } else { next_stop };
    }
}

fn check(bound: &BoundCheck, instructions: &[Instruction], addresses: &[u32]) -> Check {
    let [start, first, resume] = [bound.starts_with, bound.finishes.start, bound.finishes.end]
        .map(|step| addresses[step as usize]);
    let saves_g = u32::from(!bound.form.needs_g);
    let wanted_at = if is_branch(bound) { first - saves_g } else { resume };
    let cycle_of = |address: u32| instructions[address as usize].before.cycles;
    Check {
        id: bound.id,
        op: bound.op,
        judge: bound.judge,
        level: bound.word_level + u8::from(is_branch(bound)),
        needs_unit: bound.form.resource == Resource::SpeculativeUnit,
        is_branch: is_branch(bound),
        start,
        drops_from: start,
        resume,
        child_follows_join: is_branch(bound) && bound.form.needs_g,
        is_crossed: false,
        place: 0,
        side_cycles: bound.side_cycles.into(),
        wanted_after: cycle_of(wanted_at) - cycle_of(start),
        plans: bound.jobs.clone(),
    }
}

fn units(design: &BoundDesign<'_>) -> Vec<(u16, u16)> {
    // No more jobs than this exist at once: two for each open node of each frame.
    let most_jobs =
        2 * (usize::from(design.top_level()) + 1) * design.control.frames_in_flight as usize;
    let units = (0..).zip(&design.pools).flat_map(|(pool, (unit, _))| {
        let count = match unit.keys.units {
            Some(Units::Count(count)) => most_jobs.min(count as usize),
            Some(Units::Unlimited) | None => most_jobs,
        };
        (0..count as u16).map(move |unit| (pool, unit))
    });
    units.collect()
}
