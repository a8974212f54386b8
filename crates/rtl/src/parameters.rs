//! The programs and the parameters that make the Verilog one particular decoder.

use std::fmt::{Display, Write};

use specsc_arch::{FixedPoint, Invalid, Late, Model, Operation, Units, Verify};
use specsc_compiler::{Graph, Launch, OpKind, Step, StepKind};

use crate::latency::Pipeline;
use crate::program::{Circuit, Program};

/// A set of tree levels, one bit each.
#[derive(Debug, Clone, Copy, Default)]
struct Levels(u16);

impl Levels {
    fn iter(self) -> impl Iterator<Item = u8> {
        (0..16).filter(move |level| self.0 >> level & 1 == 1)
    }

    fn highest(self) -> u8 {
        self.iter().last().unwrap_or(0)
    }
}

pub(crate) struct Plan<'a> {
    pub graph: &'a Graph,
    pub main_program: Program<'a>,
    pub branch_program: Program<'a>,
    pub units: u32,
    widths: FixedPoint,
    main: Pipeline<'a>,
    unit: Pipeline<'a>,
    syndromes: Levels,
    parities: Levels,
    /// By the right child's level.
    branches: Levels,
}

/// Lines of `localparam`.
#[derive(Default)]
struct Lines(String);

impl Lines {
    fn heading(&mut self, text: &str) {
        let _ = writeln!(self.0, "{}  // {text}", if self.0.is_empty() { "" } else { "\n" });
    }

    fn set(&mut self, name: impl Display, value: impl Display) {
        let _ = writeln!(self.0, "  localparam {name} = {value};");
    }

    fn flag(&mut self, name: impl Display, value: bool) {
        self.set(name, u8::from(value));
    }

    fn table(&mut self, name: &str, entries: &[(u8, u32)]) {
        let packed =
            |all: u128, &(level, value): &(u8, u32)| all | u128::from(value) << (8 * level);
        self.set(format!("[127:0] {name}"), format!("128'h{:x}", entries.iter().fold(0, packed)));
    }

    fn datapath(&mut self, prefix: &str, pes: usize, program: &Program) {
        self.set(format!("{prefix}_PES"), pes);
        self.flag(format!("{prefix}_FUSED"), program.fuses_combine);
        self.set(format!("{prefix}_LEAF_LEVELS"), program.leaf_levels());
        for (name, circuit) in [("REP", Circuit::Rep), ("SPC", Circuit::Spc)] {
            let kinds = format!("3'b{:03b}", program.kinds(circuit));
            self.set(format!("[2:0] {prefix}_{name}_KINDS"), kinds);
        }
        let circuits = [Circuit::Pes, Circuit::Bits, Circuit::Rep, Circuit::Spc];
        for (name, circuit) in ["PE", "BIT", "REP", "SPC"].into_iter().zip(circuits) {
            self.set(format!("{prefix}_{name}_STAGES"), program.stages(circuit));
        }
    }
}

/// Each level's pipeline registers for an operation.
fn stages(
    pipeline: Pipeline,
    operation: Operation,
    levels: Levels,
) -> Result<Vec<(u8, u32)>, Invalid> {
    levels.iter().map(|level| Ok((level, pipeline.stages(operation, level)?))).collect()
}

impl<'a> Plan<'a> {
    pub fn new(
        graph: &'a Graph,
        steps: &'a [Step],
        model: &'a Model,
        widths: FixedPoint,
    ) -> Result<Self, Invalid> {
        let main = Pipeline { graph, model, unit: &model.main, key: "main" };
        let pool = model.pools().next();
        let unit = pool.map_or(main, |unit| Pipeline { unit, key: "speculative", ..main });
        let [mut syndromes, mut parities, mut branches] = [Levels::default(); 3];
        let mut in_a_branch = vec![false; steps.len()];
        for step in steps {
            let StepKind::Start(launches) = &step.kind else { continue };
            let level = graph.tree()[step.node].level;
            for &Launch { kind, first, resume, .. } in launches {
                match kind {
                    OpKind::Syndrome(_) => syndromes.0 |= 1 << level,
                    _ if pool.is_none() => {}
                    OpKind::Parity(_) => parities.0 |= 1 << level,
                    _ => {
                        branches.0 |= 1 << (level - 1);
                        in_a_branch[first as usize..resume as usize].fill(true);
                    }
                }
            }
        }
        // One node is open at each level, so no more jobs than this can ever run at once.
        let most_jobs = parities.0.count_ones() + branches.0.count_ones();
        let units = match pool.and_then(|pool| pool.units) {
            Some(Units::Count(units)) if most_jobs > 0 => units,
            _ => most_jobs,
        };
        let main_program = Program::lower(main, steps, &vec![true; steps.len()])?;
        let branch_program = Program::lower(unit, steps, &in_a_branch)?;
        Ok(Self {
            graph,
            main_program,
            branch_program,
            units,
            widths,
            main,
            unit,
            syndromes,
            parities,
            branches,
        })
    }

    fn levels(&self) -> u8 {
        self.graph.tree()[0].level
    }

    /// LLRs in one beat of the input port.
    fn lanes(&self) -> usize {
        self.main.pes(self.levels())
    }

    pub fn input_bits(&self) -> usize {
        self.lanes() * self.widths.channel_bits as usize
    }

    fn shared_parameters(&self) -> Lines {
        let mut lines = Lines::default();
        lines
            .heading("log2 N, the bits of an input LLR and of a magnitude, the speculative units.");
        lines.set("LEVELS", self.levels());
        lines.set("CHANNEL_BITS", self.widths.channel_bits);
        lines.set("MAG", self.widths.internal_bits - 1);
        lines.set("UNITS", self.units);
        lines
    }

    pub fn bench_parameters(&self) -> String {
        let mut lines = self.shared_parameters();
        lines.set("LANES", self.lanes());
        lines.0
    }

    pub fn decoder_parameters(&self) -> Result<String, Invalid> {
        let (model, schedule) = (self.main.model, self.graph.schedule());
        let mut lines = self.shared_parameters();

        lines.heading("The main unit. KINDS are the leaves in use, STAGES the pipeline registers.");
        lines.set("PC_BITS", self.main_program.pc_bits());
        lines.datapath("MAIN", self.lanes(), &self.main_program);

        lines.heading("The levels that have each kind of side work, and the policy.");
        let sets = [self.syndromes, self.parities, self.branches];
        let bits = usize::from(self.levels()) + 1;
        for (name, levels) in ["SYNDROME", "PARITY", "BRANCH"].into_iter().zip(sets) {
            lines.set(format!("[LEVELS:0] {name}_LEVELS"), format!("{bits}'b{:0bits$b}", levels.0));
        }
        let late = schedule.speculation.as_ref().map(|it| it.late);
        lines.flag("MARGIN", schedule.test() == Some(Verify::Margin));
        lines.flag("ABANDONS", late == Some(Late::Abandon));
        lines.flag("RACES", late == Some(Late::Race));
        lines.set("DISPATCH_CYCLES", model.dispatch_cycles);
        lines.set("COMMIT_CYCLES", model.commit_cycles);
        lines.set("FLUSH_CYCLES", model.flush_cycles);

        lines.heading("Pipeline registers of the side logic, a byte a level.");
        lines.table("SYNDROME_STAGES", &stages(self.main, Operation::Syndrome, self.syndromes)?);
        lines.table("VERIFY_STAGES", &stages(self.main, Operation::Verify, self.branches)?);

        lines.heading("A speculative unit's decoder of right branches.");
        lines.set("JOB_PC_BITS", self.branch_program.pc_bits());
        lines.set("UNIT_LEVELS", self.branches.highest());
        lines.datapath("UNIT", self.unit.pes(self.branches.highest()), &self.branch_program);

        lines
            .heading("A speculative unit's parity exit. HOLDS are further cycles, a byte a level.");
        lines.set("PARITY_UNIT_LEVELS", self.parities.highest());
        lines.set("PARITY_PES", self.unit.pes(self.parities.highest()));
        for (name, operation) in [("SEARCH", Operation::Parity), ("CHECK", Operation::Syndrome)] {
            let mut holds = stages(self.unit, operation, self.parities)?;
            let quickest = holds.iter().map(|&(_, cycles)| cycles).min().unwrap_or(0);
            holds.iter_mut().for_each(|(_, cycles)| *cycles -= quickest);
            lines.set(format!("PARITY_{name}_STAGES"), quickest);
            lines.table(&format!("PARITY_{name}_HOLDS"), &holds);
        }

        lines.heading("The frozen positions, the highest first.");
        let rows = self.graph.tree().code().mask().rchunks(64).map(|row| {
            let digits: String =
                row.iter().rev().map(|&info| if info { '0' } else { '1' }).collect();
            format!("    {}'b{digits}", row.len())
        });
        let rows = rows.collect::<Vec<_>>().join(",\n");
        lines.set("[(1<<LEVELS)-1:0] FROZEN", format!("{{\n{rows}\n  }}"));
        Ok(lines.0)
    }
}
