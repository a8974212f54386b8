//! What the decoder and the simulator say that the hardware will do.

use std::fmt::Write;

use specsc_arch::{Hardware, Invalid, Model};
use specsc_bind::bind;
use specsc_compiler::Graph;
use specsc_decoder::reference::Arithmetic;
use specsc_decoder::{BLOCK_FRAMES, Decoder, Frames, Workspace};
use specsc_sim::internal::{Pace, Passage};
use specsc_sim::{FrameTrace, Machine, Outcome, Span};

use super::core_frames::CoreFrames;
use super::ending::Ending;
use super::list_frames::ListFrames;

pub(super) struct Predicted {
    /// Quantized.
    pub llrs: Vec<f64>,
    pub cycles: u64,
    /// As it leaves the decoder, and then whether it fails a list's CRC.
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
    /// `None` for the reference core.
    pub(super) core: Option<CoreFrames>,
    list: Option<ListFrames>,
}

impl<'a> Predictor<'a> {
    /// The error's path is a key of the model.
    pub fn new(graph: &'a Graph, model: &Model) -> Result<Self, Invalid> {
        Self::on(graph, &model.clone().into())
    }

    /// The error's path is a key of the model.
    pub fn on(graph: &'a Graph, hardware: &Hardware) -> Result<Self, Invalid> {
        let bound = bind(graph, hardware)?;
        if bound.takes_nr_frames() {
            return Err(Invalid::new(
                "ports.nr",
                "this decoder takes sent LLRs, not those of a mother code",
            ));
        }
        let list = ListFrames::new(&bound);
        let of_list = list.as_ref().map(|list| CoreFrames::running(&bound, list.operations()));
        Ok(Self {
            graph,
            arithmetic: Arithmetic::of(hardware.precision()),
            decoder: Decoder::of(&[graph], hardware.precision()),
            machine: Machine::of(&bound),
            core: match bound.pipeline() {
                Some(_) => Some(CoreFrames::of_pipeline(&bound)),
                None => of_list.or_else(|| bound.core().map(|core| CoreFrames::new(&bound, &core))),
            },
            list,
        })
    }

    /// The bench's input for frames given one after another.
    pub fn vectors(&self, llrs: &[f32]) -> String {
        let blocks = llrs.chunks(BLOCK_FRAMES * self.graph.tree().code().n());
        blocks.map(|block| self.text(&self.predict(block))).collect()
    }

    pub(super) fn text(&self, frames: &[Predicted]) -> String {
        match &self.core {
            Some(core) => core.vectors(frames, self.graph.tree().code().n()),
            None => vectors(frames),
        }
    }

    pub(super) fn predict(&self, block: &[f32]) -> Vec<Predicted> {
        self.predict_at(block, Pace::Full).0
    }

    /// Frames in flight delay each other, so their cycles follow from the source's pace.
    pub(super) fn predict_at(&self, block: &[f32], pace: Pace) -> (Vec<Predicted>, Vec<Passage>) {
        let frames = block.chunks(self.graph.tree().code().n());
        let mut workspace = Workspace::default();
        let decoded = self.decoder.decode(Frames::Given(block), &mut workspace);
        let (trace, passages) = self.machine.trace_ports(decoded.verdicts(0), frames.len(), pace);
        let predict = |(lane, (llrs, trace)): (usize, (&[f32], &FrameTrace))| {
            if let Some((list, core)) = self.list.as_ref().zip(self.core.as_ref()) {
                let frame = list.predict(llrs, decoded.codeword(lane));
                let mut word = core.output(self.graph.tree().code().mask(), frame.codeword);
                word.extend(frame.fails);
                let llrs = self.arithmetic.quantize(llrs);
                return Predicted { llrs, cycles: frame.cycles, word, endings: frame.endings };
            }
            let mut endings: Vec<Ending> =
                trace.spans.iter().filter_map(|span| self.ending(span, trace.began)).collect();
            endings.sort();
            let llrs = self.arithmetic.quantize(llrs);
            let word = match &self.core {
                Some(core) => core.output(self.graph.tree().code().mask(), decoded.codeword(lane)),
                None => decoded.codeword(lane),
            };
            Predicted { llrs, cycles: trace.cycles, word, endings }
        };
        (frames.zip(&trace.frames).enumerate().map(predict).collect(), passages)
    }

    fn ending(&self, span: &Span, began: u64) -> Option<Ending> {
        let op = self.graph.op(span.op);
        if self.core.as_ref().is_some_and(|core| core.unseen.binary_search(&span.op).is_ok()) {
            return None;
        }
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
fn vectors(frames: &[Predicted]) -> String {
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
