#![allow(clippy::disallowed_methods, reason = "it uses the released entry points")]
#![allow(dead_code, reason = "each test file uses a part of this")]

pub mod cases;

use specsc_arch::{Described, Description, Model, Schedule};
use specsc_code::Code;
use specsc_compiler::{Graph, compile};
use specsc_decoder::{Verdicts, reference};
use specsc_files::yaml::Document;
use specsc_sim::{Cause, Fault, FrameTiming, Lane, Machine, Tally, Trace, check_trace};

pub fn parse<T: Description>(text: &str) -> T {
    Described::<T>::parse(Document::new("test", text))
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
        .into_inner()
}

/// Frames decoded by the reference, simulated, and checked.
pub struct Run {
    pub graph: Graph,
    pub model: Model,
    pub machine: Machine,
    pub llrs: Vec<Vec<f32>>,
    pub words: Vec<Vec<bool>>,
    pub trace: Trace,
    pub tally: Tally,
    pub cycles: Vec<u64>,
}

impl Run {
    pub fn new(mask: &str, model: &str, schedule: &str, llrs: &[Vec<f32>]) -> Self {
        let code = Code::from_mask(mask.chars().map(|digit| digit == '1').collect()).unwrap();
        let clock = if model.contains("technology") { "" } else { "clock_mhz: 100, " };
        let model: Model = parse(&format!("{{{clock}{model}}}"));
        let graph = compile(&code, &parse::<Schedule>(&format!("{{{schedule}}}"))).unwrap();
        let machine = Machine::new(&graph, &model).unwrap();
        let mut verdicts = Verdicts { accepted: vec![0; graph.checks().len()], wrong: Vec::new() };
        let mut words = Vec::new();
        for (lane, frame) in llrs.iter().enumerate() {
            let (word, own) = reference::decode_frame(&graph, model.llr, frame, &[]);
            verdicts
                .accepted
                .iter_mut()
                .zip(own.accepted)
                .for_each(|(lanes, bit)| *lanes |= bit << lane);
            words.push(word);
        }
        let (mut tally, mut timings) = (Tally::default(), vec![FrameTiming::default(); llrs.len()]);
        machine.run(&verdicts, &mut tally, &mut timings);
        let trace = machine.trace(&verdicts, llrs.len());
        let cycles: Vec<u64> = timings.iter().map(|timing| timing.cycles).collect();
        let run = Self { graph, model, machine, llrs: llrs.to_vec(), words, trace, tally, cycles };
        run.assert_sound();
        run
    }

    /// One frame with every LLR +1, on which every check accepts.
    pub fn clean(mask: &str, model: &str, schedule: &str) -> Self {
        Self::new(mask, model, schedule, &[vec![1.0; mask.len()]])
    }

    /// One frame with every LLR 0, on which every check rejects.
    pub fn erased(mask: &str, model: &str, schedule: &str) -> Self {
        Self::new(mask, model, schedule, &[vec![0.0; mask.len()]])
    }

    pub fn check(&self, trace: &Trace) -> Result<(), Fault> {
        let frames: Vec<(&[f32], &[bool])> =
            self.llrs.iter().zip(&self.words).map(|(llrs, word)| (&llrs[..], &word[..])).collect();
        check_trace(&self.graph, &self.model, trace, &frames)
    }

    pub fn spent(&self, cause: Cause) -> u128 {
        self.tally.cycles_by_cause[cause as usize]
    }

    /// A frame's work that takes time, as `name@node start-end`; jobs also name their unit.
    pub fn timeline(&self, frame: usize) -> String {
        let timed = self.trace.frames[frame].spans.iter().filter(|span| span.end > span.start);
        let words = timed.map(|span| {
            let op = self.graph.op(span.op);
            let unit = if let Lane::Speculative { pool, unit } = span.lane {
                format!("[{pool}.{unit}]")
            } else {
                String::new()
            };
            format!(
                "{}@{}{unit} {}-{}",
                op.kind.name(),
                self.graph.tree()[op.node].id,
                span.start,
                span.end
            )
        });
        words.collect::<Vec<_>>().join(", ")
    }

    fn assert_sound(&self) {
        assert_eq!(self.check(&self.trace), Ok(()), "{}", self.timeline(0));
        let total: u128 = self.cycles.iter().map(|&cycles| u128::from(cycles)).sum();
        assert_eq!(self.tally.cycles_by_cause.iter().sum::<u128>(), total);
        assert_eq!(self.tally.cycles_by_level.iter().sum::<u128>(), total);
        assert_eq!(
            self.trace.frames.iter().map(|frame| frame.cycles).collect::<Vec<_>>(),
            self.cycles
        );
        assert!(
            self.cycles.iter().all(|&cycles| cycles <= self.machine.upper_bound()),
            "{:?} > {}",
            self.cycles,
            self.machine.upper_bound()
        );

        let main = self
            .trace
            .frames
            .iter()
            .flat_map(|frame| &frame.spans)
            .filter(|span| span.lane == Lane::Main);
        let kept_beats: u128 =
            main.filter(|span| !span.dropped).map(|span| u128::from(span.beats)).sum();
        assert_eq!(self.spent(Cause::Useful), kept_beats);
    }
}
