//! Running the frames that a folder lacks, and adding up those that it has.

use std::collections::BTreeSet;
use std::ops::Range;
use std::time::{Duration, Instant};

use specsc_explore::{Experiment, Hooks, Measurement};
use specsc_files::{InputError, Stop};

use crate::plan::Batch;
use crate::shard::{BLOCK, WorkLine, index_list};
use crate::store::{Counts, StoredRequirements, gaps};
use crate::{Findings, Folder, Shard};

/// Work is stored after a tenth of the time spent so far, within these limits.
const SHORTEST_SAVE_INTERVAL: Duration = Duration::from_millis(200);
const LONGEST_SAVE_INTERVAL: Duration = Duration::from_secs(30);

const OUTDATED: &str = "some stored cycles were counted by a rule of timing that has been corrected, \
                        so those frames are decoded again";
const NEARLY_RIGHT: &str = "some stored cycles were counted by a rule of timing that has been \
                            corrected, and are used as they are; `specsc sweep` counts them again";

/// Hears how a sweep is going.
pub trait Observer: Sync {
    fn warn(&self, message: &str);

    /// The study's points, the frames that this process has to decode, and those it finds stored.
    fn begin(&self, _points: usize, _frames: u64, _stored: u64) {}

    /// Called from any thread, with the frames just decoded.
    fn advance(&self, _frames: u64) {}

    /// What ends the work early. The frames stored by then are kept.
    fn stop(&self) -> Stop {
        Stop::default()
    }
}

impl Folder {
    /// Decodes and stores what is missing of `shard`, or of the whole study.
    pub fn run(&mut self, shard: Option<Shard>, observer: &dyn Observer) -> anyhow::Result<()> {
        shard.iter().try_for_each(|shard| self.record_shards(shard.count))?;
        let shard = shard.unwrap_or(Shard { index: 0, count: 1 });
        let (line, listed) = (self.work_line(), self.list_parts()?);
        let (mut missing, mut share_frames, mut redoes) = (Vec::new(), 0, false);
        for batch in self.batches() {
            let share = line.share(shard, batch.index);
            let stored = self.read_parts(batch, &listed[batch.index], &share, observer)?;
            let lacking = gaps(&stored.cover, &share);
            redoes |= stored.has_outdated && !lacking.is_empty();
            missing.extend(lacking.into_iter().map(|gap| (batch, gap)));
            share_frames += share.end - share.start;
        }
        if redoes {
            observer.warn(OUTDATED);
        }
        let frames = missing.iter().map(|(_, gap)| gap.end - gap.start).sum();
        if let Some(version) = self.other_version().filter(|_| frames > 0) {
            observer.warn(&format!(
                "specsc {version} began this study, so its counts will come from two versions"
            ));
        }
        observer.begin(self.plan().point_count(), frames, share_frames - frames);
        let (began, mut requirements) = (Instant::now(), StoredRequirements::new(self, observer));
        for of_group in missing.chunk_by(|(a, _), (b, _)| a.group == b.group) {
            let experiment = self.experiment(of_group[0].0.group)?.stopping_on(observer.stop());
            for (batch, gap) in of_group {
                let noise = requirements.noise(*batch, &experiment)?;
                self.fill(&experiment, Batch { noise, ..*batch }, gap, began, observer)?;
            }
        }
        Ok(())
    }

    /// Grows one part over `gap`. Where it is cut depends on the clock, but the sums do not.
    fn fill(
        &self,
        experiment: &Experiment,
        batch: Batch<'_>,
        gap: &Range<u64>,
        began: Instant,
        observer: &dyn Observer,
    ) -> std::io::Result<()> {
        let advance = |frames: u64| observer.advance(frames);
        let mut hooks = Hooks { progress: Some(&advance), ..Hooks::default() };
        let mut totals = vec![Measurement::default(); batch.group.designs.len()];
        let (mut done, mut step) = (gap.start, BLOCK * rayon::current_num_threads() as u64);
        let (mut saved_until, mut saved_at) = (None, Instant::now());
        let (last_edge, mut whole_blocks) = (gap.end / BLOCK * BLOCK, None);
        while done < gap.end {
            if done == last_edge && done > gap.start {
                whole_blocks = Some(totals.clone());
            }
            let stop = if done < last_edge { last_edge } else { gap.end };
            let (until, step_began) = (stop.min(done + step), Instant::now());
            let counted = experiment.measure(batch.noise, done..until, &mut hooks)?;
            totals.iter_mut().zip(&counted).for_each(|(total, part)| total.add(part));
            done = until;
            let interval =
                (began.elapsed() / 10).clamp(SHORTEST_SAVE_INTERVAL, LONGEST_SAVE_INTERVAL);
            if step_began.elapsed() < interval / 4 {
                step *= 2;
            }
            if done == gap.end || saved_at.elapsed() >= interval {
                let counts = Counts { all: &totals, whole_blocks: whole_blocks.as_deref() };
                self.write_part(batch.index, gap.start..done, counts, saved_until)?;
                (saved_until, saved_at) = (Some(done), Instant::now());
            }
        }
        Ok(())
    }

    /// Adds up the stored work, or names the shards that it lacks.
    pub fn merge(&self, observer: &dyn Observer) -> anyhow::Result<Findings> {
        let (listed, all) = (self.list_parts()?, 0..self.plan().frames);
        let (mut results, mut missing, mut redoes) = (Vec::new(), Vec::new(), false);
        let (mut requirements, mut has_earlier) = (StoredRequirements::new(self, observer), false);
        for of_group in self.batches().chunk_by(|a, b| a.group == b.group) {
            let mut experiment = None;
            for &batch in of_group {
                let mut stored = self.read_parts(batch, &listed[batch.index], &all, observer)?;
                if stored.has_outdated && !gaps(&stored.cover, &all).is_empty() {
                    stored =
                        self.read_earlier_parts(batch, &listed[batch.index], &all, observer)?;
                    has_earlier = true;
                }
                let lacking = gaps(&stored.cover, &all);
                redoes |= stored.has_outdated && !lacking.is_empty();
                missing.extend(lacking.into_iter().map(|gap| (batch.index, gap)));
                if missing.is_empty() {
                    let compiled = experiment.map_or_else(|| self.experiment(batch.group), Ok)?;
                    let noise = requirements.noise(batch, &compiled)?;
                    let mut points = compiled.summarize(Some(noise), &stored.totals);
                    for (point, needed) in
                        points.iter_mut().zip(requirements.of_each(batch, &compiled)?)
                    {
                        point.requirement = needed;
                    }
                    // A line for every node would be nearly all of a study's memory and JSON.
                    let timings = points.iter_mut().filter_map(|point| point.timing.as_mut());
                    timings.for_each(|timing| timing.checks = Vec::new());
                    results.push((batch, points));
                    experiment = Some(compiled);
                }
            }
        }
        if redoes {
            observer.warn(OUTDATED);
        } else if has_earlier {
            observer.warn(NEARLY_RIGHT);
        }
        if missing.is_empty() {
            Ok(Findings::new(self.plan(), &self.settings, results))
        } else {
            Err(self.incomplete(&missing).into())
        }
    }

    /// Those of `count` shards that have work left.
    pub(crate) fn missing_shards(
        &self,
        count: u32,
        observer: &dyn Observer,
    ) -> anyhow::Result<Vec<u32>> {
        let (listed, all, mut missing) = (self.list_parts()?, 0..self.plan().frames, Vec::new());
        for batch in self.batches() {
            let stored = self.read_parts(batch, &listed[batch.index], &all, observer)?;
            missing.extend(gaps(&stored.cover, &all).into_iter().map(|gap| (batch.index, gap)));
        }
        Ok(self.owners(count, &missing))
    }

    fn owners(&self, count: u32, missing: &[(usize, Range<u64>)]) -> Vec<u32> {
        let line = self.work_line();
        let owners =
            missing.iter().flat_map(|(batch, gap)| line.owners(count, *batch, gap.clone()));
        owners.collect::<BTreeSet<u32>>().into_iter().collect()
    }

    fn incomplete(&self, missing: &[(usize, Range<u64>)]) -> InputError {
        let frames: u64 = missing.iter().map(|(_, gap)| gap.end - gap.start).sum();
        let all = self.plan().frames * self.batches().len() as u64;
        let advice = match self.settings.shards {
            None => "run the same `specsc sweep` again".into(),
            Some(count) => {
                let shards = self.owners(count, missing);
                format!(
                    "missing shards of {count}: {}; run `specsc sweep` again with --shard {}/{count}{}, or with --slurm",
                    index_list(&shards),
                    shards[0],
                    if shards.len() > 1 { " and so on" } else { "" },
                )
            }
        };
        InputError::new(
            self.path.display(),
            format!("lacks {frames} of {all} decoded frames; {advice}"),
        )
    }

    fn work_line(&self) -> WorkLine {
        let weights = self.batches().into_iter().map(|batch| self.plan().weight(batch.group));
        WorkLine::new(self.plan().frames, weights)
    }
}
