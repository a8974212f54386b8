//! Decodes one vector of frames, and works out each check where its values are at hand.

use specsc_arch::{Leaf, Verify};
use specsc_compiler::{CheckKind, ExitRule, Node, NodeIndex, NodeKind};

use super::alu::Alu;
use super::instructions::Isa;
use super::lanes::{Llr, hard};
use super::words::{codewords, differing, transform, xor};
use crate::Verdicts;
use crate::crc::remainder;
use crate::plan::CheckOrder;
use crate::tap::{LeafLlrs, Tap};

pub struct Walk<'a, S: Isa, L: Llr<S>> {
    pub alu: Alu<S, L>,
    pub plan: &'a CheckOrder,
    /// By place in the plan.
    pub verdicts: &'a mut Verdicts,
    /// The vector's first lane in the block.
    pub first_lane: usize,
    /// The lanes of the vector that hold a frame.
    pub live: u64,
    /// The place in the plan of the check that comes next.
    pub next: usize,
    /// The parent of the branch whose candidate is being decoded.
    pub within: Option<NodeIndex>,
    pub candidate: &'a mut [u64],
    pub spare: &'a mut [u64],
    pub tap: Option<&'a mut dyn Tap>,
}

impl<S: Isa, L: Llr<S>> Walk<'_, S, L> {
    /// Writes a node's word. `below` is scratch for as many rows as `llrs` has; with
    /// `f_is_done`, it starts with the left child's LLRs.
    #[inline(always)]
    pub fn decode(
        &mut self,
        index: NodeIndex,
        llrs: &[S::Row],
        below: &mut [S::Row],
        word: &mut [u64],
        f_is_done: bool,
    ) {
        let node = &self.plan.tree[index];
        match node.kind {
            NodeKind::Bit if node.info == 1 => {
                word[0] = hard(self.alu.load(&llrs[0]));
                if self.tap.is_some() {
                    self.show_to_tap(index, llrs, word);
                }
            }
            NodeKind::Bit => word[0] = 0,
            NodeKind::Leaf(leaf) => {
                match self.plan.tree.general(index).map(|it| &it.search) {
                    None => self.leaf(leaf, llrs, below, word),
                    Some(Some(search)) => self.alu.most_likely(search, llrs, word),
                    Some(None) => {
                        let profile = &self.plan.tree.code().mask()[node.positions()];
                        self.alu.plain_sc(profile, llrs, below, word);
                    }
                }
                if self.tap.is_some() {
                    self.show_to_tap(index, llrs, word);
                }
                if self.is_checked(index) {
                    self.check(index, index, llrs, below, word);
                }
            }
            NodeKind::Inner { left, right } => {
                self.inner(index, [left, right], llrs, below, word, f_is_done)
            }
        }
    }

    /// A candidate's leaves are not shown: a speculative unit knows nothing of flips.
    #[cold]
    #[inline(never)]
    fn show_to_tap(&mut self, index: NodeIndex, llrs: &[S::Row], word: &mut [u64]) {
        let llrs = LeafLlrs {
            first_lane: self.first_lane,
            live: self.live,
            rows: bytemuck::cast_slice(llrs),
            row_bytes: size_of::<S::Row>(),
            value_bytes: size_of::<L>(),
            is_float: L::IS_FLOAT,
        };
        if let Some(tap) = self.tap.as_mut().filter(|_| self.within.is_none()) {
            tap.at_leaf(index, llrs, word);
        }
    }

    #[inline(never)]
    fn leaf(&self, leaf: Leaf, llrs: &[S::Row], below: &mut [S::Row], word: &mut [u64]) {
        vectorized!(self.alu.simd, self.alu.leaf(leaf, llrs, below, word));
    }

    #[inline(never)]
    fn inner(
        &mut self,
        index: NodeIndex,
        [left, right]: [NodeIndex; 2],
        llrs: &[S::Row],
        below: &mut [S::Row],
        word: &mut [u64],
        f_is_done: bool,
    ) {
        vectorized!(self.alu.simd, {
            let half = llrs.len() / 2;
            let (child, further) = below.split_at_mut(half);
            let (left_word, right_word) = word.split_at_mut(half);
            let with_f = !f_is_done && self.starts_with_f(left);
            if with_f {
                self.alu.f_then_f(llrs, child, further);
            } else if !f_is_done && self.needs_llrs(left) {
                self.alu.f(llrs, child);
            }
            self.decode(left, child, further, left_word, with_f);
            let with_f = self.starts_with_f(right);
            if with_f {
                self.alu.g_then_f(llrs, left_word, child, further);
            } else if self.needs_llrs(right) {
                self.alu.g(llrs, left_word, child);
            }
            self.decode(right, child, further, right_word, with_f);
            xor(self.alu.simd, left_word, right_word);
            if self.is_checked(index) {
                self.check(index, right, llrs, below, word);
            }
        });
    }

    #[inline(always)]
    fn needs_llrs(&self, index: NodeIndex) -> bool {
        self.plan.tree[index].kind != NodeKind::Leaf(Leaf::R0)
    }

    #[inline(always)]
    fn starts_with_f(&self, index: NodeIndex) -> bool {
        self.plan.tree[index].children().is_some_and(|(left, _)| self.needs_llrs(left))
    }

    /// Whether the next check is this node's, or one within its branch.
    #[inline(always)]
    fn is_checked(&self, index: NodeIndex) -> bool {
        self.plan.checks.get(self.next).is_some_and(|check| match self.within {
            None => check.within.unwrap_or(check.node) == index,
            within => check.within == within && check.node == index,
        })
    }

    /// Runs after a node is decoded, while `below` still starts with its `g`. A leaf has only
    /// exits, which do not look at `right`.
    #[inline(never)]
    fn check(
        &mut self,
        index: NodeIndex,
        right: NodeIndex,
        llrs: &[S::Row],
        below: &mut [S::Row],
        word: &[u64],
    ) {
        let half = llrs.len() / 2;
        let (g, scratch) = below.split_at_mut(half);
        let first = self.plan.checks[self.next];
        if first.within != self.within || matches!(first.kind, CheckKind::Verify(_)) {
            let candidate = std::mem::take(&mut self.candidate);
            self.within = Some(index);
            self.decode(right, &llrs[half..], scratch, &mut candidate[..half], false);
            self.within = None;
            self.candidate = candidate;
        }
        while self.is_checked(index) {
            let (accepted, differs) = match self.plan.checks[self.next].kind {
                CheckKind::Verify(test) => {
                    self.verify(test, index, right, g, scratch, &word[half..])
                }
                // Every exit is told apart by its rule.
                _ => {
                    let rule = self.plan.rules[self.next].expect("every planned exit has a rule");
                    self.exit(rule, &self.plan.tree[index], llrs, word)
                }
            };
            let accepted = accepted & self.live;
            self.verdicts.accepted[self.next] |= accepted << self.first_lane;
            self.verdicts.wrong[self.next] |= (accepted & differs) << self.first_lane;
            self.next += 1;
        }
    }

    /// The lanes that accept the candidate, and those in which it differs from `own`.
    #[inline(never)]
    fn verify(
        &mut self,
        test: Verify,
        parent: NodeIndex,
        right: NodeIndex,
        g: &[S::Row],
        scratch: &mut [S::Row],
        own: &[u64],
    ) -> (u64, u64) {
        vectorized!(self.alu.simd, {
            let (alu, right) = (self.alu, &self.plan.tree[right]);
            let candidate = &self.candidate[..g.len()];
            let differs = differing(candidate, own);
            let accepted = match test {
                Verify::Sign => alu.sign(g, candidate),
                Verify::Margin => alu.margin(g, candidate, right.distance, scratch),
                Verify::Distance => alu.distance(g, candidate, right.distance, scratch),
                Verify::Ideal => !differs,
                Verify::Crc => {
                    let u = &mut self.spare[..g.len()];
                    u.copy_from_slice(candidate);
                    transform(alu.simd, u);
                    let segment = &self.plan.crc[&parent];
                    let bits = |position: &u32| u[(position - right.offset) as usize];
                    let wanted = remainder(segment.crc, segment.covered.iter().map(bits));
                    wanted.zip(&segment.check).fold(!0, |lanes, (it, at)| lanes & !(it ^ bits(at)))
                }
            };
            (accepted, differs)
        })
    }

    /// The lanes that accept an exit's word, and those in which it differs from `own`.
    #[inline(never)]
    fn exit(&mut self, rule: ExitRule, node: &Node, llrs: &[S::Row], own: &[u64]) -> (u64, u64) {
        vectorized!(self.alu.simd, {
            let word = &mut self.spare[..llrs.len()];
            let clear = self.alu.exit_word(llrs, rule, self.live, word);
            if clear == 0 {
                return (0, 0);
            }
            let differs = differing(word, own);
            let profile = &self.plan.tree.code().mask()[node.positions()];
            (clear & codewords(self.alu.simd, word, profile), differs)
        })
    }
}
