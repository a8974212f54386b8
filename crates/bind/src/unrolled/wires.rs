//! Bundles of wires. Slicing, joining and repeating them costs no logic and no register.

use std::ops::Range;

/// A signal's place in its pipeline.
pub type SignalId = usize;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Constant(bool),
    Signal(SignalId),
}

/// Adjacent bits of one source.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Piece {
    pub source: Source,
    pub offset: u32,
    pub width: u32,
}

/// The lowest bits first.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Wires(Vec<Piece>);

impl Wires {
    pub(super) fn of(source: Source, width: u32) -> Self {
        Self(vec![Piece { source, offset: 0, width }])
    }

    pub(super) fn constant(bit: bool, width: u32) -> Self {
        Self::of(Source::Constant(bit), width)
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.0
    }

    pub fn width(&self) -> u32 {
        self.0.iter().map(|piece| piece.width).sum()
    }

    pub(super) fn is_constant(&self, bit: bool) -> bool {
        self.0.iter().all(|piece| piece.source == Source::Constant(bit))
    }

    pub fn signals(&self) -> impl Iterator<Item = SignalId> {
        self.0.iter().filter_map(|piece| match piece.source {
            Source::Signal(signal) => Some(signal),
            Source::Constant(_) => None,
        })
    }

    /// Number `index` of so many equal parts.
    pub fn part(&self, index: u32, parts: u32) -> Self {
        let width = self.width() / parts;
        self.slice(index * width..(index + 1) * width)
    }

    fn slice(&self, bits: Range<u32>) -> Self {
        let mut next = 0;
        let overlap = |piece: &Piece| {
            let start = next;
            next += piece.width;
            let (from, until) = (start.max(bits.start), next.min(bits.end));
            (from < until).then(|| Piece {
                source: piece.source,
                offset: piece.offset + from - start,
                width: until - from,
            })
        };
        Self(self.0.iter().filter_map(overlap).collect())
    }

    /// These, with `higher` above them.
    pub(super) fn joined(mut self, higher: Self) -> Self {
        self.0.extend(higher.0);
        self
    }

    /// Repeated until they are `width` bits.
    pub(super) fn filling(&self, width: u32) -> Self {
        match self.0[..] {
            [Piece { source: Source::Constant(bit), .. }] => Self::constant(bit, width),
            _ => Self(self.0.repeat((width / self.width()) as usize)),
        }
    }
}
