//! Dividing a study's work among processes.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use specsc_files::parse_count;

const MAX_SHARDS: u64 = 100_000;
/// Counts add up exactly when each range starts at a multiple of this many frames.
pub(crate) const BLOCK: u64 = 64;

/// Share number `index`, from 0, of `count`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    pub(crate) index: u32,
    pub(crate) count: u32,
}

pub fn parse_shard_count(text: &str) -> Result<u32, String> {
    match parse_count(text)? {
        count @ 1..=MAX_SHARDS => Ok(count as u32),
        _ => Err(format!("the limits are 1 to {MAX_SHARDS} shards")),
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (index, count) = text.split_once('/').ok_or("expected I/N, such as 0/8")?;
        let (index, count) = (parse_count(index)?, parse_shard_count(count)?);
        if index >= count.into() {
            return Err(format!("shards count from 0, so the last of {count} is {}", count - 1));
        }
        Ok(Self { index: index as u32, count })
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// Every batch's blocks laid end to end, each as long as it is costly. A shard is an equal stretch
/// of that line, and has the blocks that start in it.
pub(crate) struct WorkLine {
    frames: u64,
    /// Where each batch starts, and then where the last one ends.
    starts: Vec<u128>,
}

impl WorkLine {
    pub fn new(frames: u64, weights: impl IntoIterator<Item = u64>) -> Self {
        let mut starts = vec![0];
        for weight in weights {
            starts.push(starts[starts.len() - 1] + u128::from(weight) * blocks(frames));
        }
        Self { frames, starts }
    }

    /// The frames of `batch` that are `shard`'s.
    pub fn share(&self, shard: Shard, batch: usize) -> Range<u64> {
        let first_frame = |index: u32| {
            let cut = (self.length() * u128::from(index)).div_ceil(shard.count.into());
            let block = cut.saturating_sub(self.starts[batch]).div_ceil(self.weight(batch));
            (block.min(blocks(self.frames)) as u64 * BLOCK).min(self.frames)
        };
        first_frame(shard.index)..first_frame(shard.index + 1)
    }

    /// Those of `count` shards that have any of `frames`.
    pub fn owners(&self, count: u32, batch: usize, frames: Range<u64>) -> Vec<u32> {
        let owner = |frame: u64| {
            let place = self.starts[batch] + u128::from(frame / BLOCK) * self.weight(batch);
            (place * u128::from(count) / self.length()) as u32
        };
        let has_work = |&index: &u32| !self.share(Shard { index, count }, batch).is_empty();
        (owner(frames.start)..=owner(frames.end - 1)).filter(has_work).collect()
    }

    fn length(&self) -> u128 {
        self.starts[self.starts.len() - 1]
    }

    fn weight(&self, batch: usize) -> u128 {
        (self.starts[batch + 1] - self.starts[batch]) / blocks(self.frames)
    }
}

fn blocks(frames: u64) -> u128 {
    frames.div_ceil(BLOCK).into()
}

/// Ascending indices as Slurm writes them: `0-2,5`.
pub(crate) fn index_list(indices: &[u32]) -> String {
    let runs = indices.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(",")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_tile_every_batch_at_whole_blocks_and_owners_invert_them() {
        let weights = [7, 1 << 33, 1000, 1 << 32];
        for frames in [1, 64, 65, 2000, 10_000_000_000_000] {
            let line = WorkLine::new(frames, weights);
            for count in [1, 2, 3, 7, 100] {
                for batch in 0..weights.len() {
                    let (mut next, mut busy) = (0, Vec::new());
                    for index in 0..count {
                        let share = line.share(Shard { index, count }, batch);
                        assert_eq!(share.start, next);
                        next = share.end;
                        if !share.is_empty() {
                            assert_eq!(share.start % BLOCK, 0);
                            assert_eq!(line.owners(count, batch, share), [index]);
                            busy.push(index);
                        }
                    }
                    assert_eq!(next, frames);
                    assert_eq!(line.owners(count, batch, 0..frames), busy);
                }
            }
        }
    }

    #[test]
    fn a_costly_batch_gets_more_shards() {
        let line = WorkLine::new(384, [1, 3]);
        let shares = |batch| [0, 1, 2, 3].map(|index| line.share(Shard { index, count: 4 }, batch));
        assert_eq!(shares(0), [0..384, 384..384, 384..384, 384..384]);
        assert_eq!(shares(1), [0..0, 0..128, 128..256, 256..384]);
    }

    #[test]
    fn lists_runs_of_indices() {
        assert_eq!(index_list(&[0, 1, 2, 5, 7, 8]), "0-2,5,7-8");
    }
}
