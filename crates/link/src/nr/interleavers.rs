//! The three interleavers of TS 38.212. Each gives, for every output, the input that it takes.

/// Table 5.3.1.1-1.
pub const INPUT_PATTERN: [u8; 164] = [
    0, 2, 4, 7, 9, 14, 19, 20, 24, 25, 26, 28, 31, 34, 42, 45, 49, 50, 51, 53, 54, 56, 58, 59, 61,
    62, 65, 66, 67, 69, 70, 71, 72, 76, 77, 81, 82, 83, 87, 88, 89, 91, 93, 95, 98, 101, 104, 106,
    108, 110, 111, 113, 115, 118, 119, 120, 122, 123, 126, 127, 129, 132, 134, 138, 139, 140, 1, 3,
    5, 8, 10, 15, 21, 27, 29, 32, 35, 43, 46, 52, 55, 57, 60, 63, 68, 73, 78, 84, 90, 92, 94, 96,
    99, 102, 105, 107, 109, 112, 114, 116, 121, 124, 128, 130, 133, 135, 141, 6, 11, 16, 22, 30,
    33, 36, 44, 47, 64, 74, 79, 85, 97, 100, 103, 117, 125, 131, 136, 142, 12, 17, 23, 37, 48, 75,
    80, 86, 137, 143, 13, 18, 38, 144, 39, 145, 40, 146, 41, 147, 148, 149, 150, 151, 152, 153,
    154, 155, 156, 157, 158, 159, 160, 161, 162, 163,
];

/// Table 5.4.1.1-1.
pub const SUB_BLOCK_PATTERN: [u8; 32] = [
    0, 1, 2, 4, 3, 5, 6, 7, 8, 16, 9, 17, 10, 18, 11, 19, 12, 20, 13, 21, 14, 22, 15, 23, 24, 25,
    26, 28, 27, 29, 30, 31,
];

/// Section 5.3.1.1: spreads the CRC among the `k` bits of a downlink message.
pub fn input(k: usize) -> impl Iterator<Item = usize> {
    INPUT_PATTERN.iter().filter_map(move |&at| usize::from(at).checked_sub(INPUT_PATTERN.len() - k))
}

/// Section 5.4.1.1: orders a codeword of `n` bits for the circular buffer.
pub fn sub_block(n: usize) -> Vec<u32> {
    let size = (n / SUB_BLOCK_PATTERN.len()) as u32;
    let block = |&index: &u8| u32::from(index) * size..(u32::from(index) + 1) * size;
    SUB_BLOCK_PATTERN.iter().flat_map(block).collect()
}

/// Section 5.4.1.3: `e` bits are written into a triangle by rows, and read by columns.
pub fn channel(e: usize) -> impl Iterator<Item = usize> {
    let side = (0..=e).find(|side| side * (side + 1) / 2 >= e).unwrap_or(e);
    let row_start = move |row: usize| row * (2 * side + 1 - row) / 2;
    let column = move |column: usize| (0..side - column).map(move |row| row_start(row) + column);
    (0..side).flat_map(column).filter(move |&at| at < e)
}
