//! The order that holds between bit channels on every symmetric channel: an index gets more
//! reliable when one of its 0 bits becomes 1, and when a 1 moves up into a 0.

/// Constructions by simulation break a little of the partial order; a misread file breaks more.
pub(super) const BAD_SHARE: f64 = 0.05;

/// With this share of the moves the wrong way round, the positions are bit-reversed.
pub(super) const REVERSED_SHARE: f64 = 0.75;

/// Of the pairs of positions that both a rule and a code tell apart, how many they disagree on.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Misfit {
    pub broken: u64,
    pub pairs: u64,
}

impl Misfit {
    /// Against setting a bit. Bit reversal does not change this.
    pub(super) fn of_setting<T: PartialOrd>(reliability: &[T]) -> Self {
        let bits = 0..reliability.len().ilog2();
        Self::count(reliability, bits.map(|bit| (0, 1 << bit)))
    }

    /// Against moving a 1 up by one place. Bit reversal turns each of these pairs around.
    pub(super) fn of_moving<T: PartialOrd>(reliability: &[T]) -> Self {
        let bits = 1..reliability.len().ilog2();
        Self::count(reliability, bits.map(|bit| (1 << (bit - 1), 1 << bit)))
    }

    /// Each step names the bits of the worse and of the better index, the others being equal.
    fn count<T: PartialOrd>(
        reliability: &[T],
        steps: impl Iterator<Item = (usize, usize)>,
    ) -> Self {
        let mut misfit = Self::default();
        for (worse, better) in steps {
            for rest in (0..reliability.len()).filter(|index| index & (worse | better) == 0) {
                let (low, high) = (&reliability[rest | worse], &reliability[rest | better]);
                misfit.broken += u64::from(low > high);
                misfit.pairs += u64::from(low != high);
            }
        }
        misfit
    }

    pub(super) fn share(self) -> f64 {
        self.broken as f64 / self.pairs.max(1) as f64
    }
}

/// Moves each item to the index that has its bits in reverse.
pub fn reverse_index_bits<T>(items: &mut [T]) {
    let unused = usize::BITS - items.len().ilog2();
    for index in 0..items.len() {
        let reversed = index.reverse_bits() >> unused;
        if index < reversed {
            items.swap(index, reversed);
        }
    }
}
