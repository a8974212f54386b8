//! What the decoder and the simulator say that the hardware will do.

use std::fmt::Write;

use specsc_arch::{Hardware, Invalid, Model};
use specsc_bind::bind;
use specsc_compiler::Graph;
use specsc_decoder::reference::Arithmetic;
use specsc_decoder::{BLOCK_FRAMES, Decoder, Frames, Workspace};
use specsc_sim::{FrameTrace, Machine, Outcome, Span};

use super::ending::Ending;

pub(super) struct Predicted {
    /// Quantized.
    llrs: Vec<f64>,
    pub cycles: u64,
    pub word: Vec<bool>,
    /// Sorted.
    pub endings: Vec<Ending>,
}

/// The decoder and the simulator of one design point.
pub struct Predictor<'a> {
    pub(super) graph: &'a Graph,
    pub(super) arithmetic: Arithmetic,
    decoder: Decoder,
    machine: Machine,
}

impl<'a> Predictor<'a> {
    /// The error's path is a key of the model.
    pub fn new(graph: &'a Graph, model: &Model) -> Result<Self, Invalid> {
        Self::on(graph, &model.clone().into())
    }

    /// The error's path is a key of the model.
    pub fn on(graph: &'a Graph, hardware: &Hardware) -> Result<Self, Invalid> {
        Ok(Self {
            graph,
            arithmetic: Arithmetic::new(hardware.llr),
            decoder: Decoder::new(&[graph], hardware.llr),
            machine: Machine::of(&bind(graph, hardware)?),
        })
    }

    /// The bench's input for frames given one after another.
    pub fn vectors(&self, llrs: &[f32]) -> String {
        let blocks = llrs.chunks(BLOCK_FRAMES * self.graph.tree().code().n());
        blocks.map(|block| vectors(&self.predict(block))).collect()
    }

    pub(super) fn predict(&self, block: &[f32]) -> Vec<Predicted> {
        let frames = block.chunks(self.graph.tree().code().n());
        let mut workspace = Workspace::default();
        let decoded = self.decoder.decode(Frames::Given(block), &mut workspace);
        let trace = self.machine.trace(decoded.verdicts(0), frames.len());
        let predict = |(lane, (llrs, trace)): (usize, (&[f32], &FrameTrace))| {
            let mut endings: Vec<Ending> =
                trace.spans.iter().filter_map(|span| self.ending(span, trace.began)).collect();
            endings.sort();
            let llrs = self.arithmetic.quantize(llrs);
            Predicted { llrs, cycles: trace.cycles, word: decoded.codeword(lane), endings }
        };
        frames.zip(&trace.frames).enumerate().map(predict).collect()
    }

    fn ending(&self, span: &Span, began: u64) -> Option<Ending> {
        let op = self.graph.op(span.op);
        let operation = op.kind.operation().filter(|_| span.end > span.start)?;
        let verdict = match span.outcome {
            Outcome::Cancelled => return None,
            Outcome::Done => None,
            Outcome::Taken | Outcome::Unused => Some(true),
            Outcome::Rejected => Some(false),
        };
        let node = &self.graph.tree()[op.node];
        Some(Ending {
            cycle: span.end - began,
            operation,
            node: node.id,
            level: node.level,
            verdict,
        })
    }
}

/// A line a frame: its LLRs, its cycles and its codeword.
pub(super) fn vectors(frames: &[Predicted]) -> String {
    let mut text = String::new();
    for frame in frames {
        for &llr in &frame.llrs {
            let _ = write!(text, "{} ", llr as i32);
        }
        let _ = write!(text, "{}", frame.cycles);
        text.extend(frame.word.iter().map(|&bit| if bit { " 1" } else { " 0" }));
        text.push('\n');
    }
    text
}
