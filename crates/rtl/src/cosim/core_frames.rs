//! How frames look at the pipelined core's ports, and in its bench's vectors.

use std::fmt::Write;

use specsc_arch::Ports;
use specsc_bind::{BoundDesign, Core};
use specsc_code::polar_transform;
use specsc_compiler::OpId;

use super::ending::Ending;
use super::prediction::Predicted;

pub(super) struct CoreFrames {
    ports: Option<Ports>,
    /// In each core, and in all.
    pub frames_in_flight: usize,
    pub frames_at_once: usize,
    /// Empty unless the code is loaded at run time.
    image: Vec<u32>,
    /// By address, with no cycle.
    pub instructions: Vec<Ending>,
    /// Each `g` that ends only with its merged leaf. Sorted.
    pub unseen: Vec<OpId>,
}

impl CoreFrames {
    pub fn new(bound: &BoundDesign<'_>, core: &Core) -> Self {
        let (graph, mut unseen) = (bound.graph, Vec::new());
        let ending = |it: &specsc_bind::Instruction| {
            let (step, next) = (it.step as usize, it.step as usize + 1);
            let (operation, node) = match it.merged {
                Some(leaf) if bound.main.program[next].latency > 0 => {
                    unseen.push(bound.steps[step].op);
                    (leaf, &graph.tree()[bound.steps[next].node])
                }
                _ => (it.operation, &graph.tree()[it.node]),
            };
            Ending { cycle: 0, operation, node: node.id, level: node.level, verdict: None }
        };
        let instructions = core.main.program.iter().map(ending).collect();
        let image = bound.hardware.programmable.map(|_| crate::core::image(bound, core));
        Self { image: image.unwrap_or_default(), unseen, ..Self::running(bound, instructions) }
    }

    /// One whose bench numbers its operations as `instructions` does.
    pub fn running(bound: &BoundDesign<'_>, instructions: Vec<Ending>) -> Self {
        Self {
            ports: bound.hardware.ports,
            frames_in_flight: bound.control.frames_in_flight as usize,
            frames_at_once: bound.port_timing().frames_at_once(),
            image: Vec::new(),
            instructions,
            unseen: Vec::new(),
        }
    }

    /// An unrolled pipeline has the same ports. A stage holds several operations, so none is seen.
    pub fn of_pipeline(bound: &BoundDesign<'_>) -> Self {
        Self {
            ports: Some(bound.hardware.ports.unwrap_or_default()),
            frames_in_flight: 1,
            frames_at_once: 1,
            image: Vec::new(),
            instructions: Vec::new(),
            unseen: (0..bound.graph.op_count() as OpId).collect(),
        }
    }

    /// The bits that leave the decoder for a codeword, with the zeros that fill the last beat.
    pub fn output(&self, mask: &[bool], mut codeword: Vec<bool>) -> Vec<bool> {
        let Some(ports) = self.ports else { return codeword };
        if !ports.systematic {
            polar_transform(&mut codeword);
        }
        let kept = codeword.into_iter().zip(mask).filter(|(_, is_information)| **is_information);
        let mut bits: Vec<bool> = kept.map(|(bit, _)| bit).collect();
        bits.resize(bits.len().next_multiple_of(ports.bits_per_beat as usize), false);
        bits
    }

    /// The code's image, if the decoder takes one, and then a line a frame.
    pub fn vectors(&self, frames: &[Predicted], n: usize) -> String {
        let mut text = String::new();
        if !self.image.is_empty() {
            let words: String =
                self.image.iter().map(|&word| format!(" {}", word as i32)).collect();
            let _ = writeln!(text, "2 {}{words}", self.image.len());
        }
        for frame in frames {
            text.push('1');
            for &llr in &frame.llrs {
                let _ = write!(text, " {}", llr as i32);
            }
            // A list's verdict follows whole beats.
            let (beats, verdict) = frame.word.split_at(frame.word.len() & !1);
            let bits = &beats[..beats.len().min(n)];
            let _ = write!(text, " {} {}", frame.cycles, bits.len());
            text.extend(bits.iter().chain(verdict).map(|&bit| if bit { " 1" } else { " 0" }));
            text.push('\n');
        }
        text
    }
}
