//! A way to read and to change each leaf's word while the vector decoder runs.

use specsc_compiler::NodeIndex;

/// Is called after each leaf and bit of the main unit's walk, once for each vector of frames.
pub trait Tap {
    /// `word` has one bit for each lane of the vector, and decoding goes on from what it is left as.
    fn at_leaf(&mut self, leaf: NodeIndex, llrs: LeafLlrs<'_>, word: &mut [u64]);
}

/// A leaf's LLRs in one vector of frames. An R0 leaf's are not worked out.
#[derive(Clone, Copy)]
pub struct LeafLlrs<'a> {
    /// The vector's first lane in the block.
    pub first_lane: usize,
    /// The lanes of the vector that hold a frame.
    pub live: u64,
    pub(crate) rows: &'a [u8],
    pub(crate) row_bytes: usize,
    pub(crate) value_bytes: usize,
    pub(crate) is_float: bool,
}

impl LeafLlrs<'_> {
    /// Replaces `llrs` by those of one lane of the vector.
    pub fn read(&self, lane: usize, llrs: &mut Vec<f64>) {
        let value = |row: &[u8]| match row[lane * self.value_bytes..][..self.value_bytes] {
            [a] => f64::from(i8::from_ne_bytes([a])),
            [a, b] => i16::from_ne_bytes([a, b]).into(),
            [a, b, c, d] if self.is_float => f32::from_ne_bytes([a, b, c, d]).into(),
            [a, b, c, d] => i32::from_ne_bytes([a, b, c, d]).into(),
            _ => unreachable!("a lane has 1, 2 or 4 bytes"),
        };
        llrs.clear();
        llrs.extend(self.rows.chunks_exact(self.row_bytes).map(value));
    }
}
