//! One attempt at a frame, and the rule that chooses the next.

use std::borrow::Cow;
use std::sync::Arc;

use specsc_arch::Precision;
use specsc_compiler::NodeIndex;

use crate::steps::Steps;

/// Chooses the attempts at one frame. Each frame gets a clone of its own, so it may keep state.
pub trait Kind {
    /// Whether it has to see the first pass, with its decisions, before it can choose. If not, its
    /// first attempts can start with the frame.
    fn reads_first_pass(&self) -> bool {
        false
    }

    /// Whether the answer, where no attempt passes a CRC, is the most likely word. Else it is the last.
    fn keeps_most_likely(&self) -> bool {
        false
    }

    /// The attempts that can be chosen now, in order; none ends the frame. It is asked again once
    /// they have all failed. `failed` are the attempts since it was last asked, and at first the
    /// first pass if it reads that.
    fn next(&mut self, channel_llrs: &[f32], failed: &[Tried]) -> Vec<Attempt>;
}

/// How an attempt differs from the first pass.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Attempt {
    /// The decisions to flip, each by its [`Decision::position`].
    pub flips: Vec<usize>,
    /// Added to the channel LLRs. In fixed point both are quantized first, and the sum saturates.
    pub added: Option<Arc<[f32]>>,
    /// Position `i` of the decoder takes the LLR of position `permutation[i]`.
    pub permutation: Option<Arc<[u32]>>,
    /// Whether its decisions are wanted. Then no check may skip a leaf, so it takes longer.
    pub reads_decisions: bool,
}

/// An attempt, with what came of it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Tried {
    pub attempt: Attempt,
    /// With any permutation undone.
    pub codeword: Vec<bool>,
    /// By rising position; empty unless the attempt reads them.
    pub decisions: Vec<Decision>,
}

/// One of the K choices of a pass. Bit by bit it is an information bit. A leaf with k information
/// bits makes k choices too, each between its word and one other.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Decision {
    /// An information position, from 0 to N − 1.
    pub position: usize,
    /// Its magnitude is what the other word would add to the contradicted LLRs. It is negative if a
    /// 1 was decided. Both are as they were before any flip in the same leaf.
    pub llr: f64,
    /// The decisions of one leaf are made at once.
    pub leaf: NodeIndex,
}

impl Attempt {
    pub fn flipping(flips: Vec<usize>) -> Self {
        Self { flips, ..Self::default() }
    }

    pub fn adding(added: Arc<[f32]>) -> Self {
        Self { added: Some(added), ..Self::default() }
    }

    /// `permutation` must map the code onto itself.
    pub fn permuting(permutation: Arc<[u32]>) -> Self {
        Self { permutation: Some(permutation), ..Self::default() }
    }

    /// The same attempt, whose decisions are passed to [`Kind::next`] if it fails.
    #[must_use]
    pub fn reading_decisions(self) -> Self {
        Self { reads_decisions: true, ..self }
    }

    /// The LLRs that its decoder takes in.
    pub fn llrs<'a>(&self, precision: Precision, channel: &'a [f32]) -> Cow<'a, [f32]> {
        let mut llrs = Cow::Borrowed(channel);
        if let Some(added) = &self.added {
            assert_eq!(added.len(), channel.len(), "one value is added to each LLR");
            let steps = Steps::of(precision);
            let sum = |(&llr, &added): (&f32, &f32)| {
                steps.to_llr(steps.quantize(llr) + steps.round(added.into())) as f32
            };
            llrs = channel.iter().zip(added.iter()).map(sum).collect();
        }
        if let Some(permutation) = &self.permutation {
            assert_eq!(permutation.len(), channel.len(), "every position is permuted");
            llrs = permutation.iter().map(|&from| llrs[from as usize]).collect();
        }
        llrs
    }

    /// The codeword for which its decoder's word stands.
    pub fn codeword(&self, decoded: Vec<bool>) -> Vec<bool> {
        let Some(permutation) = &self.permutation else { return decoded };
        let mut codeword = vec![false; decoded.len()];
        permutation.iter().zip(decoded).for_each(|(&to, bit)| codeword[to as usize] = bit);
        codeword
    }
}
