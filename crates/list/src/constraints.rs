//! What a sent word obeys beyond its frozen bits.

use specsc_compiler::internal::WordCheck;

/// The default accepts every codeword.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Constraints {
    /// By position of the codeword: what a 1 there adds to the syndrome.
    columns: Vec<u64>,
    syndrome: u64,
    /// Positions of `u`, each with the earlier ones whose XOR it is.
    pub(crate) forced: Vec<(u32, Vec<u32>)>,
}

impl From<&WordCheck> for Constraints {
    fn from(check: &WordCheck) -> Self {
        let linear = Self::checking(&check.of_codeword, check.expected);
        check.forced.iter().fold(linear, |all, forced| all.forcing(forced.position, &forced.sum_of))
    }
}

impl Constraints {
    /// A CRC, or any linear check: the `columns` at a codeword's ones must XOR to `syndrome`.
    pub fn checking(columns: &[u64], syndrome: u64) -> Self {
        Self { columns: columns.to_vec(), syndrome, forced: Vec::new() }
    }

    /// Adds a parity-check bit of `u`. A path does not split there, but takes the XOR of its own
    /// earlier bits `sum_of`. The graph must be compiled with the position as a forced one.
    pub fn forcing(mut self, position: u32, sum_of: &[u32]) -> Self {
        self.forced.push((position, sum_of.to_vec()));
        self
    }

    #[inline(always)]
    pub(crate) fn passes(&self, codeword: impl Iterator<Item = bool>) -> bool {
        let terms = codeword.zip(&self.columns);
        let add = |sum, (bit, column): (bool, &u64)| sum ^ (column & u64::from(bit).wrapping_neg());
        terms.fold(0, add) == self.syndrome
    }
}
