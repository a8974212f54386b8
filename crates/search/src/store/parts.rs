//! Parts: the counts of one batch over one range of frames, each in a file named after both.

use std::fs;
use std::io::{self, Read, Write};
use std::ops::Range;
use std::path::PathBuf;

use anyhow::Context;
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use serde::{Deserialize, Serialize};
use specsc_explore::Measurement;
use specsc_files::{InputError, write_whole};

use super::cover::widest_cover;
use super::format::{self, Format, Unreadable};
use super::rules::RULES;
use super::{Folder, MAX_FILE_BYTES};
use crate::Observer;
use crate::plan::Batch;
use crate::shard::BLOCK;

const PARTS: &str = "work/parts";

#[derive(Serialize, Deserialize)]
struct Part<M> {
    format: Format,
    study: String,
    batch: usize,
    frames: Range<u64>,
    /// One for each design of the batch's group.
    measurements: M,
    /// The same without a last block that is not whole, from which more frames can carry on.
    #[serde(skip_serializing_if = "Option::is_none")]
    whole_blocks: Option<M>,
    #[serde(default)]
    rules: u32,
}

/// What is written in a part.
pub(crate) struct Counts<'a> {
    pub all: &'a [Measurement],
    pub whole_blocks: Option<&'a [Measurement]>,
}

enum Reading {
    Counted(Vec<Measurement>),
    Missing,
    /// Counted by a rule that has been corrected since.
    Outdated,
}

/// What is stored of one batch.
pub(crate) struct Stored {
    /// Ascending, and apart.
    pub cover: Vec<Range<u64>>,
    /// The sum of the parts that were read.
    pub totals: Vec<Measurement>,
    /// Whether a part was passed over because a rule of its cycles has been corrected.
    pub has_outdated: bool,
}

impl Folder {
    /// By batch, the ranges that the files' names claim.
    pub(crate) fn list_parts(&self) -> anyhow::Result<Vec<Vec<Range<u64>>>> {
        let mut ranges = vec![Vec::new(); self.batches().len()];
        let folder = self.path.join(PARTS);
        let unlisted = || format!("cannot list {}", folder.display());
        let entries = match fs::read_dir(&folder) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(ranges),
            entries => entries.with_context(unlisted)?,
        };
        for entry in entries {
            let path = entry.with_context(unlisted)?.path();
            let Some((batch, frames)) = path.file_name().and_then(|it| parse_name(it.to_str()?))
            else {
                continue;
            };
            let is_edge = |frame: u64| {
                frame == self.plan().frames
                    || self.study.earlier_frames.contains(&frame)
                    || frame < self.plan().frames && frame.is_multiple_of(BLOCK)
            };
            match ranges.get_mut(batch) {
                Some(ranges) if is_edge(frames.start) && is_edge(frames.end) => ranges.push(frames),
                _ => return Err(foreign(&path).into()),
            }
        }
        Ok(ranges)
    }

    /// Chooses among the `listed` parts, and reads those that touch `wanted`. One that is damaged
    /// counts as missing.
    pub(crate) fn read_parts(
        &self,
        batch: Batch<'_>,
        listed: &[Range<u64>],
        wanted: &Range<u64>,
        observer: &dyn Observer,
    ) -> anyhow::Result<Stored> {
        self.read_parts_under(RULES, batch, listed, wanted, observer)
    }

    /// The same, with the parts that only rules 2 have outdated. Their results are nearly right.
    pub(crate) fn read_earlier_parts(
        &self,
        batch: Batch<'_>,
        listed: &[Range<u64>],
        wanted: &Range<u64>,
        observer: &dyn Observer,
    ) -> anyhow::Result<Stored> {
        self.read_parts_under(1, batch, listed, wanted, observer)
    }

    fn read_parts_under(
        &self,
        rules: u32,
        batch: Batch<'_>,
        listed: &[Range<u64>],
        wanted: &Range<u64>,
        observer: &dyn Observer,
    ) -> anyhow::Result<Stored> {
        let (mut usable, mut has_outdated) = (listed.to_vec(), false);
        usable.retain(|frames| !self.counted(frames).is_empty());
        loop {
            let cover = widest_cover(&usable.iter().map(|it| self.counted(it)).collect::<Vec<_>>());
            let mut totals = vec![Measurement::default(); batch.group.designs.len()];
            let count = usable.len();
            for frames in
                cover.iter().filter(|it| it.start.max(wanted.start) < it.end.min(wanted.end))
            {
                let place = usable.iter().position(|it| self.counted(it) == *frames);
                let place = place.expect("a cover is made of usable parts");
                match self.read_part(rules, batch, &usable[place], observer)? {
                    Reading::Counted(part) => {
                        totals.iter_mut().zip(&part).for_each(|(sum, it)| sum.add(it))
                    }
                    other => {
                        has_outdated |= matches!(other, Reading::Outdated);
                        usable.remove(place);
                    }
                }
            }
            if usable.len() == count {
                return Ok(Stored { cover, totals, has_outdated });
            }
        }
    }

    /// The frames of a part that count. One that ended a study of fewer frames loses its last
    /// block, unless that is whole.
    fn counted(&self, frames: &Range<u64>) -> Range<u64> {
        let is_last = frames.end == self.plan().frames;
        frames.start..if is_last { frames.end } else { frames.end / BLOCK * BLOCK }
    }

    fn read_part(
        &self,
        rules: u32,
        batch: Batch<'_>,
        frames: &Range<u64>,
        observer: &dyn Observer,
    ) -> anyhow::Result<Reading> {
        let path = self.part_path(batch.index, frames);
        let packed = match fs::read(&path) {
            // A running shard has just replaced it with a longer one.
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Reading::Missing),
            read => read.with_context(|| format!("cannot read {}", path.display()))?,
        };
        let mut json = Vec::new();
        let unpacked = GzDecoder::new(&packed[..]).take(MAX_FILE_BYTES).read_to_end(&mut json);
        let unpacked = unpacked.map_err(|error| Unreadable::Damaged(error.to_string()));
        let part: Part<Vec<Measurement>> = match unpacked.and_then(|_| format::parse(&json)) {
            Ok(part) => part,
            Err(damage @ Unreadable::Damaged(_)) => {
                observer
                    .warn(&format!("{}; its frames count as missing", damage.at(path.display())));
                // If it stays, it is only passed over again.
                let _ = fs::remove_file(&path);
                return Ok(Reading::Missing);
            }
            Err(other) => return Err(other.at(path.display()).into()),
        };
        let holds = |counts: &[Measurement], frames: &Range<u64>| {
            counts.len() == batch.group.designs.len()
                && counts.iter().all(|it| it.frames == frames.end - frames.start)
        };
        let (study, counted) = (&self.batches[batch.index].study, self.counted(frames));
        if (&part.study, part.batch, &part.frames) != (study, batch.index, frames)
            || !holds(&part.measurements, frames)
        {
            return Err(foreign(&path).into());
        } else if self.has_changed(batch, part.rules, rules)? {
            return Ok(Reading::Outdated);
        }
        let counts = if counted == *frames { Some(part.measurements) } else { part.whole_blocks };
        Ok(counts.filter(|it| holds(it, &counted)).map_or(Reading::Missing, Reading::Counted))
    }

    /// Stores a part, and then removes the shorter one that it grew from, which ends at `replaced`.
    pub(crate) fn write_part(
        &self,
        batch: usize,
        frames: Range<u64>,
        Counts { all, whole_blocks }: Counts<'_>,
        replaced: Option<u64>,
    ) -> io::Result<()> {
        let path = self.part_path(batch, &frames);
        let shorter = replaced.map(|end| self.part_path(batch, &(frames.start..end)));
        let part = Part {
            format: Format::default(),
            study: self.batches[batch].study.clone(),
            batch,
            frames,
            measurements: all,
            whole_blocks,
            rules: RULES,
        };
        let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
        packer.write_all(&serde_json::to_vec(&part)?)?;
        write_whole(&path, packer.finish()?)?;
        // If it stays, the longer one is chosen over it.
        let _ = shorter.map(fs::remove_file);
        Ok(())
    }

    fn part_path(&self, batch: usize, frames: &Range<u64>) -> PathBuf {
        self.path.join(PARTS).join(format!("{batch}-{}-{}.json.gz", frames.start, frames.end))
    }
}

fn parse_name(name: &str) -> Option<(usize, Range<u64>)> {
    let (batch, frames) = name.strip_suffix(".json.gz")?.split_once('-')?;
    let (start, end) = frames.split_once('-')?;
    let frames = start.parse().ok()?..end.parse().ok()?;
    (!frames.is_empty()).then_some((batch.parse().ok()?, frames))
}

fn foreign(path: &std::path::Path) -> InputError {
    InputError::new(path.display(), "is not a part of the study in this folder; move it away")
}
