//! A file with as many frames as a frame has values, whose shape does not say which way they run.

use super::fit::Recovery;
use crate::reverse_index_bits;

/// How many frames of the other direction are kept.
const KEPT_FRAMES: usize = 8;
/// Shorter frames fit by chance.
const SHORTEST_FRAME: usize = 16;
/// The other direction is named if the given one has more misfit, and this many times its own.
const POOR_FIT: f64 = 0.25;
const CLEAR_RATIO: f64 = 3.0;

#[derive(Default)]
pub(super) struct Square {
    /// `None` if there is no code to judge by.
    judge: Option<Recovery>,
    width: usize,
    is_read_by_columns: bool,
    /// The first values of each frame.
    starts: Vec<f32>,
}

impl Square {
    pub(super) fn new(judge: Option<Recovery>, width: usize, is_read_by_columns: bool) -> Self {
        let judge = judge.filter(|_| width >= SHORTEST_FRAME);
        Self { judge, width, is_read_by_columns, starts: Vec::new() }
    }

    /// Takes a frame in the file's order.
    pub(super) fn add(&mut self, frame: &[f32]) {
        if self.judge.is_some() && self.starts.len() < KEPT_FRAMES * self.width {
            self.starts.extend(&frame[..KEPT_FRAMES]);
        }
    }

    /// `sample` has the first of all `frames`, as they are decoded.
    pub(super) fn warning(
        &self,
        frames: u64,
        sample: &[f32],
        is_bit_reversed: bool,
    ) -> Option<String> {
        let judge = self.judge.as_ref().filter(|_| frames == self.width as u64)?;
        let across = |frame| self.starts.iter().copied().skip(frame).step_by(KEPT_FRAMES);
        let mut others: Vec<f32> = (0..KEPT_FRAMES).flat_map(across).collect();
        if is_bit_reversed {
            others.chunks_exact_mut(self.width).for_each(reverse_index_bits);
        }
        let (given, other) =
            (judge.misfit(self.width, sample)?, judge.misfit(self.width, &others)?);
        let (axis, verb) =
            if self.is_read_by_columns { ("row", "leave out") } else { ("column", "give") };
        (given > POOR_FIT && given > CLEAR_RATIO * other).then(|| {
            format!(
                "it is square, and fits the code far better with a frame in each {axis}; {verb} \
                 --llr-format columns"
            )
        })
    }
}
