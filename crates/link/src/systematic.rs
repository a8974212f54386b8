//! Systematic encoding, for any mask.

/// Sets the frozen positions of `word` so that it is a codeword, and keeps the others.
///
/// The usual encoder of two transforms needs a mask that follows the partial order. This one
/// completes the right half, which then says what the left child's word must be.
pub(crate) fn complete(word: &mut [u64], mask: &[bool]) {
    if !mask.contains(&true) {
        return word.fill(0);
    }
    if !mask.contains(&false) {
        return;
    }
    let (left, right) = word.split_at_mut(word.len() / 2);
    let (left_mask, right_mask) = mask.split_at(left.len());
    complete(right, right_mask);
    left.iter_mut().zip(&*right).for_each(|(left, right)| *left ^= right);
    complete(left, left_mask);
    left.iter_mut().zip(&*right).for_each(|(left, right)| *left ^= right);
}
