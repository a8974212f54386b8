//! Drives the same frames through the simulator and the Verilog, and compares them.

mod bench_log;
mod core_frames;
mod core_log;
mod ending;
mod explain;
mod list_frames;
mod nr;
mod ports;
mod prediction;
mod tools;

use std::io::{self, Write};
use std::ops::AddAssign;
use std::path::Path;

use rayon::prelude::*;
use specsc_arch::Operation;
use specsc_decoder::BLOCK_FRAMES;
use specsc_sim::internal::Pace as Source;

use crate::Design;
use bench_log::Observed;
#[doc(hidden)]
pub use nr::{NrBench, NrCode, NrFrame};
pub use ports::{Pace, PortComparison};
use prediction::Predicted;
pub use prediction::Predictor;
pub use tools::Simulator;
use tools::{Bench, Detail, Purpose};

/// Where a design's bench looks for its frames.
pub const VECTORS_FILE: &str = "bench/vectors.txt";
const LONG_FRAME: usize = 2048;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "`{tool}` is not installed; on Debian or Ubuntu, install it with: sudo apt-get install {packages}"
    )]
    MissingTool { tool: &'static str, packages: &'static str },
    #[error("{tool} failed:\n{output}")]
    Tool { tool: String, output: String },
    #[error("cannot understand the test bench: {0}")]
    Bench(String),
    #[error("the test bench stopped after {ran} frames of {given}: {said}")]
    Stopped { ran: usize, given: usize, said: String },
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// What the hardware's own checks decided.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize)]
pub struct Verdicts {
    pub accepted: u64,
    pub rejected: u64,
}

impl AddAssign for Verdicts {
    fn add_assign(&mut self, other: Self) {
        self.accepted += other.accepted;
        self.rejected += other.rejected;
    }
}

/// One frame, both ways.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Comparison {
    pub cycles: u64,
    /// `None` if the hardware never finished.
    pub rtl_cycles: Option<u64>,
    pub same_word: bool,
    /// Operations of the main unit, exits and tests that ran to their end in the hardware.
    pub operations: usize,
    pub candidates: Verdicts,
    pub exits: Verdicts,
    /// The first operation that ends in another cycle, or with another verdict.
    pub timing_difference: Option<String>,
}

impl Comparison {
    fn new(predicted: &Predicted, observed: &Observed) -> Self {
        let verdicts = |checks: &[Operation]| {
            let ended = || observed.endings.iter().filter(|it| checks.contains(&it.operation));
            let count = |verdict| ended().filter(|it| it.verdict == Some(verdict)).count() as u64;
            Verdicts { accepted: count(true), rejected: count(false) }
        };
        Self {
            cycles: predicted.cycles,
            rtl_cycles: observed.cycles,
            same_word: observed.word.as_ref() == Some(&predicted.word),
            operations: observed.endings.len(),
            candidates: verdicts(&[Operation::Verify]),
            exits: verdicts(&[Operation::Syndrome, Operation::Parity]),
            timing_difference: explain::timing(&predicted.endings, observed)
                .map(|difference| difference.text),
        }
    }

    pub fn same_cycles(&self) -> bool {
        self.rtl_cycles == Some(self.cycles)
    }

    pub fn agrees(&self) -> bool {
        self.same_cycles() && self.same_word && self.timing_difference.is_none()
    }
}

/// A design, compiled with its bench, beside the simulator's model of it.
pub struct Cosimulation<'a> {
    predictor: Predictor<'a>,
    design: &'a Design,
    simulator: Simulator,
    bench: Bench,
}

impl<'a> Cosimulation<'a> {
    pub fn build(
        predictor: Predictor<'a>,
        design: &'a Design,
        simulator: Simulator,
    ) -> Result<Self, Error> {
        let is_long = predictor.graph.tree().code().n() >= LONG_FRAME;
        let purpose = if is_long { Purpose::LongFrames } else { Purpose::ShortFrames };
        Ok(Self { predictor, design, simulator, bench: Bench::build(design, simulator, purpose)? })
    }

    pub fn design(&self) -> &'a Design {
        self.design
    }

    /// `llrs` holds frames one after another. Each block of 64 runs from reset, in a process of
    /// its own.
    pub fn compare(&self, llrs: &[f32]) -> Result<Vec<Comparison>, Error> {
        let n = self.predictor.graph.tree().code().n();
        let blocks = llrs.par_chunks(BLOCK_FRAMES * n).map(|block| {
            let core = self.predictor.core.as_ref();
            if core.is_none_or(|core| core.frames_in_flight == 1) {
                return self.compare_block(block, Detail::Operations);
            }
            // Frames in flight delay each other, so their cycles are known only where the traffic
            // is. Random gaps can still show a wrong word.
            let mut frames = self.compare_block(block, Detail::Ports(Source::Full))?;
            for (frame, with_gaps) in
                frames.iter_mut().zip(self.compare_block(block, Detail::Nothing)?)
            {
                frame.same_word &= with_gaps.same_word;
            }
            Ok(frames)
        });
        Ok(blocks.collect::<Result<Vec<Vec<_>>, Error>>()?.concat())
    }

    /// Runs one frame again from reset, and leaves the design, the frame and `waves.vcd` in
    /// `folder`. Gives the first difference, or `None` if the frame agrees by itself.
    pub fn investigate(&self, llrs: &[f32], folder: &Path) -> Result<Option<String>, Error> {
        let bench = Bench::build(self.design, self.simulator, Purpose::Waves)?;
        let (predicted, observed) = self.run(&bench, llrs, Detail::Values)?.remove(0);
        self.design.write(folder)?;
        specsc_files::write_whole(&folder.join(VECTORS_FILE), self.predictor.vectors(llrs))?;
        let mut waves = specsc_files::OutputFile::create(&folder.join("waves.vcd"))?;
        io::copy(&mut std::fs::File::open(bench.waves())?, &mut waves)?;
        waves.commit()?;
        let differences = [
            explain::values(&self.predictor, llrs, &observed),
            explain::timing(&predicted.endings, &observed),
        ];
        let first = differences.into_iter().flatten().min_by_key(|it| it.cycle);
        Ok(first.map(|it| it.text).or_else(|| explain::result(&predicted, &observed)))
    }

    fn compare_block(&self, block: &[f32], detail: Detail) -> Result<Vec<Comparison>, Error> {
        let frames = self.run(&self.bench, block, detail)?;
        Ok(frames.iter().map(|(ours, theirs)| Comparison::new(ours, theirs)).collect())
    }

    fn log(&self, bench: &Bench, frames: &[Predicted], detail: Detail) -> Result<String, Error> {
        let mut vectors = bench.new_vectors()?;
        vectors.write_all(self.predictor.text(frames).as_bytes())?;
        bench.run(vectors.path(), detail)
    }

    fn run(
        &self,
        bench: &Bench,
        block: &[f32],
        detail: Detail,
    ) -> Result<Vec<(Predicted, Observed)>, Error> {
        let predicted = self.predictor.predict(block);
        let log = self.log(bench, &predicted, detail)?;
        let levels = self.predictor.graph.tree()[0].level;
        if let Some(core) = &self.predictor.core {
            let observed = core_log::parse(&log, predicted.len(), &core.instructions, levels);
            return Ok(predicted.into_iter().zip(observed).collect());
        }
        let observed = bench_log::parse(&log, levels)?;
        if observed.len() != predicted.len() {
            let (ran, given) = (observed.len(), predicted.len());
            let said = log.lines().rfind(|line| line.starts_with("FAIL")).unwrap_or("no verdict");
            return Err(Error::Stopped { ran, given, said: said.into() });
        }
        Ok(predicted.into_iter().zip(observed).collect())
    }
}
