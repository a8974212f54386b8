//! The programs and the parameters that make the Verilog one particular decoder.

use std::fmt::{Display, Write};

use specsc_arch::{Late, Operation, Verify};
use specsc_bind::{BoundDesign, BoundUnit, Circuit, Finishes, Levels, Needs};

use crate::program::Program;

/// A bound design, with its programs lowered to the controllers' instructions.
pub(crate) struct Configuration<'a> {
    pub bound: &'a BoundDesign<'a>,
    pub main_program: Program<'a>,
    pub branch_program: Program<'a>,
    pub units: u32,
    /// A speculative unit; the main one where there is none.
    unit: &'a BoundUnit<'a>,
    needs: Needs,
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

    fn datapath(&mut self, prefix: &str, pes: u64, program: &Program) {
        self.set(format!("{prefix}_PES"), pes);
        self.flag(format!("{prefix}_FUSED"), program.fuses_combine);
        self.set(format!("{prefix}_LEAF_LEVELS"), program.leaf_levels());
        for (name, circuit) in [("REP", Circuit::Sum), ("SPC", Circuit::Minimum)] {
            let kinds = format!("3'b{:03b}", program.kinds(circuit));
            self.set(format!("[2:0] {prefix}_{name}_KINDS"), kinds);
        }
        for (name, &circuit) in ["PE", "BIT", "REP", "SPC"].into_iter().zip(Circuit::ALL) {
            self.set(format!("{prefix}_{name}_STAGES"), program.stages(circuit));
        }
    }
}

/// Each level's pipeline registers for an operation.
fn stages(unit: &BoundUnit<'_>, operation: Operation, levels: Levels) -> Vec<(u8, u32)> {
    levels.iter().map(|level| (level, unit.stages(operation, level))).collect()
}

impl<'a> Configuration<'a> {
    pub fn new(bound: &'a BoundDesign<'a>) -> Self {
        let unit = bound.pools.first().map_or(&bound.main, |(unit, _)| unit);
        let needs = bound.needs();
        let mut in_a_branch = vec![false; bound.steps.len()];
        for check in bound.checks.iter().filter(|check| !check.jobs.is_empty()) {
            if check.form.finishes == Finishes::RightChild {
                in_a_branch[check.finishes.start as usize..check.finishes.end as usize].fill(true);
            }
        }
        let everything = vec![true; bound.steps.len()];
        Self {
            bound,
            main_program: Program::lower(bound, &bound.main, &needs.main, &everything),
            branch_program: Program::lower(bound, unit, &needs.branch, &in_a_branch),
            units: bound.most_units().first().copied().unwrap_or(0),
            unit,
            needs,
        }
    }

    /// LLRs in one beat of the input port.
    fn lanes(&self) -> u64 {
        self.bound.main.pes_at(self.bound.top_level())
    }

    pub fn input_bits(&self) -> u64 {
        self.lanes() * self.bound.widths.channel
    }

    fn shared_parameters(&self) -> Lines {
        let mut lines = Lines::default();
        lines
            .heading("log2 N, the bits of an input LLR and of a magnitude, the speculative units.");
        lines.set("LEVELS", self.bound.top_level());
        lines.set("CHANNEL_BITS", self.bound.widths.channel);
        lines.set("MAG", self.bound.widths.internal - 1);
        lines.set("UNITS", self.units);
        lines
    }

    pub fn bench_parameters(&self) -> String {
        let mut lines = self.shared_parameters();
        lines.set("LANES", self.lanes());
        lines.0
    }

    pub fn decoder_parameters(&self) -> String {
        let (control, schedule) = (self.bound.control, self.bound.graph.algorithm());
        let Needs { syndromes, parities, branches, .. } = self.needs;
        let [top_parity, top_branch] = [parities, branches].map(|it| it.highest().unwrap_or(0));
        let mut lines = self.shared_parameters();

        lines.heading("The main unit. KINDS are the leaves in use, STAGES the pipeline registers.");
        lines.set("PC_BITS", self.main_program.pc_bits());
        lines.datapath("MAIN", self.lanes(), &self.main_program);

        lines.heading("The levels that have each kind of side work, and the policy.");
        let sets = [syndromes, parities, branches];
        let bits = usize::from(self.bound.top_level()) + 1;
        for (name, levels) in ["SYNDROME", "PARITY", "BRANCH"].into_iter().zip(sets) {
            lines.set(
                format!("[LEVELS:0] {name}_LEVELS"),
                format!("{bits}'b{:0bits$b}", levels.bits()),
            );
        }
        let late = schedule.speculation.as_ref().map(|it| it.late);
        lines.flag("MARGIN", schedule.test() == Some(Verify::Margin));
        lines.flag("ABANDONS", late == Some(Late::Abandon));
        lines.flag("RACES", late == Some(Late::Race));
        lines.set("DISPATCH_CYCLES", control.dispatch_cycles);
        lines.set("COMMIT_CYCLES", control.commit_cycles);
        lines.set("FLUSH_CYCLES", control.flush_cycles);

        lines.heading("Pipeline registers of the side logic, a byte a level.");
        lines.table("SYNDROME_STAGES", &stages(&self.bound.main, Operation::Syndrome, syndromes));
        lines.table("VERIFY_STAGES", &stages(&self.bound.main, Operation::Verify, branches));

        lines.heading("A speculative unit's decoder of right branches.");
        lines.set("JOB_PC_BITS", self.branch_program.pc_bits());
        lines.set("UNIT_LEVELS", top_branch);
        lines.datapath("UNIT", self.unit.pes_at(top_branch), &self.branch_program);

        lines
            .heading("A speculative unit's parity exit. HOLDS are further cycles, a byte a level.");
        lines.set("PARITY_UNIT_LEVELS", top_parity);
        lines.set("PARITY_PES", self.unit.pes_at(top_parity));
        for (name, operation) in [("SEARCH", Operation::Parity), ("CHECK", Operation::Syndrome)] {
            let mut holds = stages(self.unit, operation, parities);
            let quickest = holds.iter().map(|&(_, cycles)| cycles).min().unwrap_or(0);
            holds.iter_mut().for_each(|(_, cycles)| *cycles -= quickest);
            lines.set(format!("PARITY_{name}_STAGES"), quickest);
            lines.table(&format!("PARITY_{name}_HOLDS"), &holds);
        }

        lines.heading("The frozen positions, the highest first.");
        let rows = self.bound.graph.tree().code().mask().rchunks(64).map(|row| {
            let digits: String =
                row.iter().rev().map(|&info| if info { '0' } else { '1' }).collect();
            format!("    {}'b{digits}", row.len())
        });
        let rows = rows.collect::<Vec<_>>().join(",\n");
        lines.set("[(1<<LEVELS)-1:0] FROZEN", format!("{{\n{rows}\n  }}"));
        lines.0
    }
}
