//! The programs as Verilog.

use std::fmt::Write;

use specsc_bind::{Circuit, Finishes, Resource};

use crate::parameters::Configuration;
use crate::program::{Instruction, Program};

const STEP_BITS: u32 = 20;
const STEP_FIELDS: &str = "\
// A step's bits are: operation (4), level (4), the level to which its node's or its child's word
// climbs (4), whether it finishes that word, left child is R0, finished or right child is all
// frozen, and cycles to hold the result (5).";

/// Each instruction as a Verilog literal.
fn steps(program: &Program) -> Vec<String> {
    let literal = |it: &Instruction| {
        let code = it.circuit as usize * 4 + it.kind;
        let [finishes, left, child] =
            [it.finishes, it.left_is_zero, it.child_is_zero].map(u8::from);
        let hold = it.stages - program.stages(it.circuit);
        let (level, top) = (it.node.level, it.top);
        format!("{STEP_BITS}'b{code:04b}_{level:04b}_{top:04b}_{finishes}{left}{child}_{hold:05b}")
    };
    program.instructions.iter().map(literal).collect()
}

fn module(name: &str, about: &str, program: &Program, width: u32, words: &[String]) -> String {
    let pc_bits = program.pc_bits();
    let mut text = format!(
        "{about}\n//\n{STEP_FIELDS}\nmodule {name} (\n    input  wire [{}:0] pc,\n    output reg  [{}:0] instruction\n);\n  always @*\n    case (pc)\n",
        pc_bits - 1,
        width - 1
    );
    for (pc, (word, it)) in words.iter().zip(&program.instructions).enumerate() {
        let (operation, id, size) = (it.operation, it.node.id, it.node.size());
        let _ = writeln!(
            text,
            "      {pc_bits}'d{pc}: instruction = {word};  // {operation} of node {id}, size {size}"
        );
    }
    text + "      default: instruction = 0;\n    endcase\nendmodule\n"
}

pub(crate) fn branch_program(configuration: &Configuration) -> String {
    let about = "// The steps of every speculated right branch.";
    let program = &configuration.branch_program;
    module("specsc_branch_program", about, program, STEP_BITS, &steps(program))
}

pub(crate) fn main_program(configuration: &Configuration) -> String {
    let about = "\
// The main unit's program. An instruction is: a step; where to go on once the child that it feeds
// is finished; which of the syndrome, parity and branch jobs start with it; log2 of the parity
// job's groups; log2 of the branch's minimum distance; and the branch's first address and step.";
    let (main, branch) = (&configuration.main_program, &configuration.branch_program);
    let (pc_bits, job_pc_bits) = (main.pc_bits(), branch.pc_bits());
    let branch_steps = steps(branch);
    let tree = configuration.bound.graph.tree();
    let can_jump = main.instructions.iter().any(|it| !it.checks.is_empty());
    let word = |(it, step): (&Instruction, String)| {
        let (mut jobs, mut groups, mut distance, mut job_pc) = (0, 0, 0, 0);
        let mut job_step = format!("{STEP_BITS}'b0");
        for check in it.checks {
            match (check.form.resource, check.form.finishes) {
                (Resource::SideLogic, _) => jobs |= 4,
                (Resource::SpeculativeUnit, _) if configuration.units == 0 => {}
                (Resource::SpeculativeUnit, Finishes::RightChild) => {
                    let (_, right) = it.node.children().expect("only an inner node speculates");
                    jobs |= 1;
                    distance = tree[right].distance.ilog2();
                    if tree[right].level > 0 {
                        job_pc = branch.pc_of_step[check.finishes.start as usize];
                        job_step.clone_from(&branch_steps[job_pc]);
                    }
                }
                (Resource::SpeculativeUnit, Finishes::Node) => {
                    jobs |= 2;
                    groups = it.node.parity_groups().map_or(0, u32::ilog2);
                }
            }
        }
        // After the last instruction the frame is finished, so that address is never used.
        let feeds = can_jump && it.circuit == Circuit::Pes;
        let resume = if feeds { it.resume % main.instructions.len() } else { 0 };
        format!(
            "{{{step}, {pc_bits}'d{resume}, 3'b{jobs:03b}, 4'd{groups}, 4'd{distance}, {job_pc_bits}'d{job_pc}, {job_step}}}"
        )
    };
    let words: Vec<String> = main.instructions.iter().zip(steps(main)).map(word).collect();
    module("specsc_main_program", about, main, 2 * STEP_BITS + pc_bits + 11 + job_pc_bits, &words)
}
