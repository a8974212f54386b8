//! What the list decoder and the simulator say that the list core will do.

use specsc_bind::BoundDesign;
use specsc_compiler::Graph;
use specsc_compiler::internal::WordCheck;
use specsc_decoder::Verdicts;
use specsc_list::{Constraints, ListDecoder};
use specsc_sim::Machine;

use super::ending::Ending;

/// One pass of a frame. Its timing does not depend on the LLRs.
struct Pass {
    cycles: u64,
    /// In order. A chained operation counts as ended when the next one starts.
    endings: Vec<Ending>,
}

pub(super) struct ListFrames {
    decoder: ListDecoder,
    check: Option<WordCheck>,
    /// That of an adaptive schedule, with its CRC.
    first: Option<Pass>,
    list: Pass,
}

/// A frame as it leaves the list core.
pub(super) struct ListFrame {
    pub codeword: Vec<bool>,
    /// `None` without a check.
    pub fails: Option<bool>,
    pub cycles: u64,
    pub endings: Vec<Ending>,
}

impl Pass {
    /// It begins after `lead` cycles, and `tail` cycles follow it.
    fn of(design: &BoundDesign<'_>, lead: u64, tail: u64) -> Self {
        let trace = Machine::of(design).trace(&Verdicts::default(), 1).frames.remove(0);
        let timed: Vec<_> = trace.spans.iter().filter(|span| span.end > span.start).collect();
        let ending = |(index, span): (usize, &&specsc_sim::Span)| {
            let (op, next) = (design.graph.op(span.op), timed.get(index + 1));
            let node = &design.graph.tree()[op.node];
            let end = next.map_or(span.end, |next| next.start.min(span.end));
            let (cycle, operation) = (lead + end - trace.began, op.kind.operation()?);
            Some(Ending { cycle, operation, node: node.id, level: node.level, verdict: None })
        };
        let endings = timed.iter().enumerate().filter_map(ending).collect();
        Self { cycles: lead + trace.cycles + tail, endings }
    }
}

impl ListFrames {
    /// `None` for a design without a list.
    pub fn new(design: &BoundDesign<'_>) -> Option<Self> {
        let graph: &Graph = design.graph.list()?;
        let (check, fallback) = (graph.word_checks().first().cloned(), design.fallback());
        let constraints = check.as_ref().map(Constraints::from).unwrap_or_default();
        let first =
            fallback.as_ref().map(|fallback| Pass::of(design, 0, fallback.crc_cycles.into()));
        let list = fallback.as_ref().map_or(design, |fallback| &fallback.list);
        Some(Self {
            decoder: ListDecoder::new(graph, design.hardware, &constraints),
            list: Pass::of(list, first.as_ref().map_or(0, |first| first.cycles), 0),
            check,
            first,
        })
    }

    /// The operations of both passes, as the bench counts them.
    pub fn operations(&self) -> Vec<Ending> {
        self.first.iter().chain([&self.list]).flat_map(|pass| &pass.endings).copied().collect()
    }

    /// `first_word` is the SC decoder's, which only an adaptive schedule tries.
    pub fn predict(&self, llrs: &[f32], first_word: Vec<bool>) -> ListFrame {
        if let Some(first) = self.first.as_ref().filter(|_| self.fails(&first_word) != Some(true)) {
            let (fails, endings) = (self.fails(&first_word), first.endings.clone());
            return ListFrame { codeword: first_word, fails, cycles: first.cycles, endings };
        }
        let mut lanes = vec![0; llrs.len()];
        self.decoder.decode(llrs, 1, &mut lanes);
        let codeword: Vec<bool> = lanes.iter().map(|lane| lane & 1 == 1).collect();
        let (fails, endings) = (self.fails(&codeword), self.operations());
        ListFrame { codeword, fails, cycles: self.list.cycles, endings }
    }

    fn fails(&self, codeword: &[bool]) -> Option<bool> {
        self.check.as_ref().map(|check| {
            let ones = check.of_codeword.iter().zip(codeword).filter(|(_, bit)| **bit);
            ones.fold(0, |sum, (column, _)| sum ^ column) != check.expected
        })
    }
}
