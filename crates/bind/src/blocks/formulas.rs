//! How an area or a delay grows, where that is not in proportion. The target has the constants.

use specsc_arch::{Element, Prices, Terms};

/// The LLR width for which a target states its arithmetic.
pub const STATED_BITS: f64 = 6.0;

/// The delay of arithmetic on so many bits, relative to that of the stated width.
pub fn delay_scale(prices: &Prices, bits: u64) -> f64 {
    libm::pow(bits as f64 / STATED_BITS, prices.of(Element::WidthExponent))
}

/// What a table of so many entries counts as. In logic its entries share more, the more there are.
pub fn in_logic(prices: &Prices, entries: u64) -> f64 {
    libm::pow(entries as f64, prices.of(Element::TableExponent))
}

/// One bit of a two's-complement PE on LLRs of so many bits. Narrow ones are simpler, bit for bit.
pub fn pe_bit(prices: &Prices, bits: u64) -> Terms {
    let beyond_stated = 1.0 - STATED_BITS / bits as f64;
    let share = 1.0 + prices.of(Element::PeWidthSlope) * beyond_stated;
    Element::PeBit * share.max(prices.of(Element::NarrowestPeShare))
}

/// The XORs of a codeword check that looks at `lanes` of `size` bits a beat.
pub fn check_xors(size: u64, lanes: u64) -> u64 {
    size + lanes / 2 * u64::from(lanes.ilog2())
}

/// The bits of an index below `count`, and at least one.
pub fn index_bits(count: u64) -> u64 {
    count.next_power_of_two().ilog2().max(1).into()
}
