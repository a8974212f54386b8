//! Spreading blocks of frames over threads. Results never depend on how many there are.

use std::io;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use specsc_code::LlrReader;
use specsc_decoder::BLOCK_FRAMES;
use specsc_files::InputError;
use specsc_link::{Batch, Link};
use specsc_sim::Cycle;

use crate::block::{Block, Source, Worker};
use crate::{Experiment, Measurement, Noise, Stopped};

const BLOCK: u64 = BLOCK_FRAMES as u64;
/// Fewer threads are used on a code so long that their scratch space would pass this.
const WORKSPACE_BUDGET_BYTES: usize = 1 << 29;
/// What is held at once of an LLR file, or of the frames' records.
const WAVE_BYTES: usize = 16 << 20;

/// One frame under one design.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FrameRecord {
    pub design: usize,
    pub frame: u64,
    pub cycles: Cycle,
    pub main_nodes: u32,
    /// For random frames.
    pub frame_error: Option<bool>,
    /// For the user's own LLRs. With two segments, one codeword follows the other.
    pub codeword: Option<Vec<bool>>,
}

pub type EachFrame<'a> = &'a mut dyn FnMut(&FrameRecord) -> io::Result<()>;

#[derive(Default)]
pub struct Hooks<'a> {
    /// Called, from any thread, with the number of frames just finished.
    pub progress: Option<&'a (dyn Fn(u64) + Sync)>,
    /// Called in order of frame, then design.
    pub each_frame: Option<EachFrame<'a>>,
}

pub(crate) fn threads_for(workspace_bytes: usize) -> usize {
    rayon::current_num_threads().min(WORKSPACE_BUDGET_BYTES / workspace_bytes.max(1)).max(1)
}

struct Crew<'a, 'h> {
    experiment: &'a Experiment,
    hooks: &'a mut Hooks<'h>,
    workers: Vec<Worker>,
}

impl Experiment {
    /// One measurement for each design, over random frames. `frames.start` is a multiple of 64.
    /// It fails only if `hooks.each_frame` does, or with [`Stopped`].
    pub fn measure(
        &self,
        noise: Noise,
        frames: Range<u64>,
        hooks: &mut Hooks<'_>,
    ) -> io::Result<Vec<Measurement>> {
        let mut crew = Crew::new(self, hooks);
        crew.run_random(&self.sources(noise), frames)?;
        Ok(crew.finish())
    }

    /// Runs until every design has `min_errors` frame errors, or for `max_frames`.
    pub fn measure_until(
        &self,
        noise: Noise,
        min_errors: u64,
        max_frames: u64,
        hooks: &mut Hooks<'_>,
    ) -> io::Result<Vec<Measurement>> {
        let (sources, mut crew, mut done) = (self.sources(noise), Crew::new(self, hooks), 0);
        while done < max_frames && crew.fewest_frame_errors() < min_errors {
            // The steps depend on the count alone, so the stop does not depend on the threads.
            let until = max_frames.min(done + (done / BLOCK / 16).max(4) * BLOCK);
            crew.run_random(&sources, done..until)?;
            done = until;
        }
        Ok(crew.finish())
    }

    /// One measurement for each design, over a whole LLR file.
    pub fn measure_llrs<E>(
        &self,
        reader: &mut LlrReader,
        hooks: &mut Hooks<'_>,
    ) -> Result<Vec<Measurement>, E>
    where
        E: From<InputError> + From<io::Error>,
    {
        let block_values = BLOCK_FRAMES * self.sent_bits();
        let record_bytes = hooks
            .each_frame
            .as_ref()
            .map_or(0, |_| self.designs.len() * (self.code.n() + size_of::<FrameRecord>()));
        let mut crew = Crew::new(self, hooks);
        let blocks_at_once = (WAVE_BYTES / (4 * block_values + BLOCK_FRAMES * record_bytes)).max(1);
        let (mut llrs, mut first) = (Vec::new(), 0);
        while reader.read_frames(&mut llrs, blocks_at_once * BLOCK_FRAMES)? > 0 {
            let blocks: Vec<&[f32]> = llrs.chunks(block_values).collect();
            let end = first + blocks.len() as u64;
            crew.run_wave(first..end, |index| Block::Given(blocks[(index - first) as usize]))?;
            first = end;
            llrs.clear();
        }
        Ok(crew.finish())
    }

    fn sources(&self, noise: Noise) -> Vec<Source<'_>> {
        self.groups.iter().map(|group| self.source(group, noise)).collect()
    }
}

impl<'a, 'h> Crew<'a, 'h> {
    fn new(experiment: &'a Experiment, hooks: &'a mut Hooks<'h>) -> Self {
        let workspace_bytes = experiment
            .groups
            .iter()
            .map(|it| it.decoder.workspace_bytes() + it.link.as_ref().map_or(0, Link::batch_bytes))
            .max()
            .unwrap_or(0);
        let threads = threads_for(workspace_bytes);
        let mut idle =
            experiment.idle_workspaces.lock().expect("no thread panics while holding it");
        let worker = |_| Worker {
            workspace: idle.pop().unwrap_or_default(),
            retrying: Default::default(),
            batch: Batch::default(),
            measurements: vec![Measurement::default(); experiment.designs.len()],
            records: hooks.each_frame.as_ref().map(|_| Vec::new()),
        };
        let workers = (0..threads).map(worker).collect();
        Self { experiment, hooks, workers }
    }

    fn run_random(&mut self, sources: &[Source<'_>], frames: Range<u64>) -> io::Result<()> {
        assert!(
            frames.is_empty() || frames.start.is_multiple_of(BLOCK),
            "a run starts at a whole block"
        );
        let record_bytes =
            BLOCK_FRAMES * self.experiment.designs.len().max(1) * size_of::<FrameRecord>();
        let blocks_at_once = match self.hooks.each_frame {
            Some(_) => (WAVE_BYTES / record_bytes).max(self.workers.len()),
            None => usize::MAX / 2,
        };
        let end = frames.end.div_ceil(BLOCK);
        let block = |index: u64| Block::Random {
            sources,
            count: (frames.end - index * BLOCK).min(BLOCK) as usize,
        };
        let mut firsts = (frames.start.div_ceil(BLOCK)..end).step_by(blocks_at_once);
        firsts.try_for_each(|first| {
            self.run_wave(first..end.min(first + blocks_at_once as u64), block)
        })
    }

    fn run_wave<'b>(
        &mut self,
        blocks: Range<u64>,
        block: impl Fn(u64) -> Block<'b> + Sync,
    ) -> io::Result<()> {
        let (experiment, progress) = (self.experiment, self.hooks.progress);
        let next = AtomicU64::new(blocks.start);
        let take =
            || (!experiment.stop.is_requested()).then(|| next.fetch_add(1, Ordering::Relaxed));
        self.workers.par_iter_mut().for_each(|worker| {
            for index in std::iter::from_fn(take).take_while(|&index| index < blocks.end) {
                let counted =
                    |worker: &Worker| worker.measurements.first().map_or(0, |it| it.frames);
                let before = counted(worker);
                experiment.run_block(index, block(index), worker);
                progress.inspect(|report| report(counted(worker) - before));
            }
        });
        self.pass_on_records()?;
        match next.into_inner() < blocks.end {
            true => Err(Stopped { so_far: self.totals() }.into()),
            false => Ok(()),
        }
    }

    fn pass_on_records(&mut self) -> io::Result<()> {
        let Some(each_frame) = &mut self.hooks.each_frame else { return Ok(()) };
        let recorded = self.workers.iter_mut().filter_map(|worker| worker.records.as_mut());
        let mut records: Vec<FrameRecord> =
            recorded.flat_map(|records| records.drain(..)).collect();
        records.sort_unstable_by_key(|record| (record.frame, record.design));
        records.iter().try_for_each(each_frame)
    }

    fn fewest_frame_errors(&self) -> u64 {
        let errors = |design: usize| {
            self.workers.iter().map(|worker| worker.measurements[design].frame_errors).sum()
        };
        (0..self.experiment.designs.len()).map(errors).min().unwrap_or(u64::MAX)
    }

    fn totals(&self) -> Vec<Measurement> {
        let mut totals = vec![Measurement::default(); self.experiment.designs.len()];
        for worker in &self.workers {
            totals.iter_mut().zip(&worker.measurements).for_each(|(total, part)| total.add(part));
        }
        totals
    }

    fn finish(self) -> Vec<Measurement> {
        let totals = self.totals();
        let mut idle =
            self.experiment.idle_workspaces.lock().expect("no thread panics while holding it");
        idle.extend(self.workers.into_iter().map(|worker| worker.workspace));
        totals
    }
}
