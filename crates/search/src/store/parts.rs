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
}

/// What is stored of one batch.
pub(crate) struct Stored {
    /// Ascending, and apart.
    pub cover: Vec<Range<u64>>,
    /// The sum of the parts that were read.
    pub totals: Vec<Measurement>,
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
        let mut usable = listed.to_vec();
        loop {
            let cover = widest_cover(&usable);
            let mut totals = vec![Measurement::default(); batch.group.designs.len()];
            let count = usable.len();
            for frames in
                cover.iter().filter(|it| it.start.max(wanted.start) < it.end.min(wanted.end))
            {
                match self.read_part(batch, frames, observer)? {
                    Some(part) => totals.iter_mut().zip(&part).for_each(|(sum, it)| sum.add(it)),
                    None => usable.retain(|other| other != frames),
                }
            }
            if usable.len() == count {
                return Ok(Stored { cover, totals });
            }
        }
    }

    fn read_part(
        &self,
        batch: Batch<'_>,
        frames: &Range<u64>,
        observer: &dyn Observer,
    ) -> anyhow::Result<Option<Vec<Measurement>>> {
        let path = self.part_path(batch.index, frames);
        let packed = match fs::read(&path) {
            // A running shard has just replaced it with a longer one.
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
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
                return Ok(None);
            }
            Err(other) => return Err(other.at(path.display()).into()),
        };
        let is_ours = (&part.study, part.batch, &part.frames) == (&self.id, batch.index, frames)
            && part.measurements.len() == batch.group.designs.len()
            && part.measurements.iter().all(|it| it.frames == frames.end - frames.start);
        if is_ours { Ok(Some(part.measurements)) } else { Err(foreign(&path).into()) }
    }

    /// Stores a part, and then removes the shorter one that it grew from, which ends at `replaced`.
    pub(crate) fn write_part(
        &self,
        batch: usize,
        frames: Range<u64>,
        measurements: &[Measurement],
        replaced: Option<u64>,
    ) -> io::Result<()> {
        let path = self.part_path(batch, &frames);
        let shorter = replaced.map(|end| self.part_path(batch, &(frames.start..end)));
        let part =
            Part { format: Format::default(), study: self.id.clone(), batch, frames, measurements };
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
