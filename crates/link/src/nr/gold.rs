//! The scrambling sequence of TS 38.211, section 5.2.1.

/// The steps that both registers take before the first bit.
const RUN_IN: usize = 1600;
const REGISTER_BITS: usize = 31;
/// No tap is above the fourth bit, so this many new bits follow from a register at once.
const STRIDE: usize = 28;

/// `length` bits from bit `start` on, of the sequence whose second register starts at `c_init`.
pub(crate) fn sequence(c_init: u32, start: usize, length: usize) -> Vec<bool> {
    let advance = |register: u32, feedback: u32| {
        register >> STRIDE | (feedback & ((1 << STRIDE) - 1)) << (REGISTER_BITS - STRIDE)
    };
    let step = |&[first, second]: &[u32; 2]| {
        Some([
            advance(first, first ^ first >> 3),
            advance(second, second ^ second >> 1 ^ second >> 2 ^ second >> 3),
        ])
    };
    let registers = std::iter::successors(Some([1, c_init % (1 << REGISTER_BITS)]), step);
    let bits =
        |[first, second]: [u32; 2]| (0..STRIDE).map(move |bit| (first ^ second) >> bit & 1 == 1);
    let passed = RUN_IN + start;
    registers.skip(passed / STRIDE).flat_map(bits).skip(passed % STRIDE).take(length).collect()
}
