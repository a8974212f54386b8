//! The walk over the tree.

use fearless_simd::prelude::*;
use specsc_arch::LlrFormat;
use specsc_compiler::NodeIndex;

use super::VectorPlan;
use super::list::List;
use super::row::{Row, Vector};
use crate::reference::Rules;

/// For each path that leaves a node, the path that it entered as; `None` if no path moved.
pub type Origins<V, const PARTS: usize> = Option<Row<V, PARTS>>;

pub struct Walk<'a, V, const PARTS: usize> {
    pub plan: &'a VectorPlan,
    pub rules: &'a Rules,
    pub list: List<V, PARTS>,
    /// For each forced bit, the XOR so far of the bits that decide it.
    pub forced: Vec<Row<V, PARTS>>,
    /// For each split of the leaf in hand, the position that a path flipped, or -1.
    pub flips: Vec<Row<V, PARTS>>,
    llr_max: Row<V, PARTS>,
}

impl<'a, V: Vector, const PARTS: usize> Walk<'a, V, PARTS> {
    pub fn new(plan: &'a VectorPlan, rules: &'a Rules) -> Self {
        let llr_max = match plan.precision.format() {
            LlrFormat::Float => f32::MAX,
            LlrFormat::Fixed(widths) => widths.internal_max() as f32,
        };
        let (list, llr_max) = (List::new(plan.simd, rules), Row::splat(plan.simd, llr_max));
        Self { plan, rules, list, forced: Vec::new(), flips: Vec::new(), llr_max }
    }

    pub fn restart(&mut self) {
        self.list.restart();
        self.forced = vec![self.splat(1.0); self.rules.constraints.forced.len()];
    }

    #[inline(always)]
    pub fn splat(&self, value: f32) -> Row<V, PARTS> {
        Row::splat(self.plan.simd, value)
    }

    /// Brings a child's LLRs into the width of its size.
    #[inline(always)]
    fn narrow(&self, child: &mut [Row<V, PARTS>]) {
        let (precision, level) = (&self.plan.precision, child.len().ilog2() as u8);
        let Some(max) = precision.inner_max(level).filter(|_| precision.is_narrow(level)) else {
            return;
        };
        let (max, is_sign) = (self.splat(max as f32), precision.inner_bits(level) == 1);
        for row in child {
            *row = (*row).min(max).max(-max);
            if is_sign {
                // −1 stays, and 0 and 1 become 1.
                *row = (*row + *row + max).min(max);
            }
        }
    }

    /// `rows` starts with the node's LLRs, and has room after them for those of its descendants.
    #[inline(never)]
    pub fn decode(
        &mut self,
        node: NodeIndex,
        rows: &mut [Row<V, PARTS>],
        word: &mut [Row<V, PARTS>],
    ) -> Origins<V, PARTS> {
        let (llrs, below) = rows.split_at_mut(word.len());
        let Some((left, right)) = self.rules.tree[node].children() else {
            return self.leaf(node, llrs, below, word);
        };
        vectorized!(self.plan.simd, {
            let (layout, max) = (self.list.layout, self.llr_max);
            let (first, second) = llrs.split_at(llrs.len() / 2);
            let (left_word, right_word) = word.split_at_mut(first.len());
            if self.plan.nodes[left as usize].needs_llrs {
                for ((out, &a), &b) in below.iter_mut().zip(first).zip(second) {
                    *out = a.min(b).max(-a.max(b));
                }
                self.narrow(&mut below[..first.len()]);
            }
            let after_left = self.decode(left, below, left_word);
            for (((out, &a), &b), &bit) in below.iter_mut().zip(first).zip(second).zip(&*left_word)
            {
                let (a, b) = match after_left {
                    Some(origins) => (layout.gather(a, origins), layout.gather(b, origins)),
                    None => (a, b),
                };
                *out = (a * bit + b).min(max).max(-max);
            }
            self.narrow(&mut below[..first.len()]);
            let after_right = self.decode(right, below, right_word);
            for (left, &right) in left_word.iter_mut().zip(&*right_word) {
                *left = match after_right {
                    Some(origins) => layout.gather(*left, origins) * right,
                    None => *left * right,
                };
            }
            match (after_left, after_right) {
                (Some(earlier), Some(later)) => Some(layout.gather(earlier, later)),
                (only, None) | (None, only) => only,
            }
        })
    }
}
