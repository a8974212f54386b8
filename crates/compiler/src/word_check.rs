//! The CRC and the parity-check bits of a code, as one linear test.

/// A word passes if the columns at its 1 bits XOR to `expected`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct WordCheck {
    /// The bits of a column.
    pub bits: u32,
    /// A column for each position of `x`, and the same test with one for each position of `u`.
    pub of_codeword: Vec<u64>,
    pub of_message: Vec<u64>,
    pub expected: u64,
    pub forced: Vec<ForcedBit>,
    /// A word's share of the bits that a frame sends, and of its payload.
    pub sent_bits: u64,
    pub payload_bits: u64,
}

/// A position of `u` that is the XOR of earlier ones.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ForcedBit {
    pub position: u32,
    pub sum_of: Vec<u32>,
    /// The bit of the columns that tests it.
    pub bit: u32,
}
