//! One operation at a time, on one frame.

use specsc_arch::{Leaf, LlrFormat, Precision, Verify};
use specsc_code::polar_transform;
use specsc_compiler::{Graph, NodeIndex, NodeKind, Tree};

use crate::FLOAT_LIMIT;
use crate::crc::{remainder, segment_of};

/// The operations of a decoder in one LLR format. Each `f64` holds an f32 or an integer exactly.
#[derive(Debug, Clone, Copy)]
pub struct Arithmetic {
    precision: Precision,
}

impl Arithmetic {
    pub fn new(format: LlrFormat) -> Self {
        Self::of(format.into())
    }

    /// With widths by node size, and a channel scale.
    pub fn of(precision: Precision) -> Self {
        Self { precision }
    }

    /// Channel LLRs as the decoder takes them in.
    pub fn quantize(self, llrs: &[f32]) -> Vec<f64> {
        let one = |&llr: &f32| match self.precision.format() {
            LlrFormat::Float => f64::from(llr.clamp(-FLOAT_LIMIT, FLOAT_LIMIT)),
            LlrFormat::Fixed(widths) => {
                let max = f64::from(widths.channel_max());
                let scaled = llr * self.precision.channel_scale();
                libm::scalbn(scaled.into(), widths.fraction_bits as i32).round().clamp(-max, max)
            }
        };
        llrs.iter().map(one).collect()
    }

    pub fn f(self, llrs: &[f64]) -> Vec<f64> {
        let (a, b) = llrs.split_at(llrs.len() / 2);
        let min_sum = |(a, b): (&f64, &f64)| a.signum() * b.signum() * a.abs().min(b.abs());
        self.stored(a.iter().zip(b).map(min_sum).collect())
    }

    pub fn g(self, llrs: &[f64], left: &[bool]) -> Vec<f64> {
        let (a, b) = llrs.split_at(llrs.len() / 2);
        let sum = |(a, &b): (f64, &f64)| self.round(a + b);
        self.stored(agreements(a, left).into_iter().zip(b).map(sum).collect())
    }

    /// A child's LLRs, in the width that its size has.
    fn stored(self, mut llrs: Vec<f64>) -> Vec<f64> {
        let max = self.saturation(&llrs);
        let is_sign = self.precision.inner_bits(llrs.len().max(1).ilog2() as u8) == 1;
        for llr in &mut llrs {
            *llr = if is_sign && *llr == 0.0 { 1.0 } else { llr.clamp(-max, max) };
        }
        llrs
    }

    pub fn leaf(self, leaf: Leaf, llrs: &[f64]) -> Vec<bool> {
        let repeated = |word: Vec<bool>| word.repeat(llrs.len() / word.len());
        match leaf {
            Leaf::R0 => vec![false; llrs.len()],
            Leaf::R1 => hard(llrs),
            Leaf::Rep => repeated(hard(&self.fold(llrs, 1))),
            Leaf::Rep2 => repeated(hard(&self.fold(llrs, 2))),
            Leaf::Pcr => repeated(force_parity(&self.fold(llrs, 4), 1, false)),
            Leaf::Spc => force_parity(llrs, 1, false),
            Leaf::Spc2 => force_parity(llrs, 2, false),
            Leaf::Rpc => {
                let [even, odd] = [false, true].map(|odd| force_parity(llrs, 4, odd));
                if self.mass(llrs, &odd) < self.mass(llrs, &even) { odd } else { even }
            }
        }
    }

    /// The node's word, with the leaves alone.
    pub fn decode(self, tree: &Tree, node: NodeIndex, llrs: &[f64]) -> Vec<bool> {
        match tree[node].kind {
            NodeKind::Leaf(leaf) => match tree.general(node) {
                Some(leaf) => self.general(leaf, &tree.code().mask()[tree[node].positions()], llrs),
                None => self.leaf(leaf, llrs),
            },
            NodeKind::Bit => vec![tree[node].info == 1 && llrs[0] < 0.0],
            NodeKind::Inner { left, right } => {
                let left = self.decode(tree, left, &self.f(llrs));
                combine(&left, &self.decode(tree, right, &self.g(llrs, &left)))
            }
        }
    }

    /// Whether `test` accepts `candidate` as the right child of `parent`. A CRC ignores `g`.
    pub fn verify(
        self,
        graph: &Graph,
        parent: NodeIndex,
        test: Verify,
        g: &[f64],
        candidate: &[bool],
    ) -> bool {
        let tree = graph.tree();
        let (_, right) = tree[parent].children().expect("only an inner node is speculated");
        let distance = tree[right].distance as usize;
        let mut y = agreements(g, candidate);
        let disagreeing = y.iter().filter(|&&y| y <= 0.0).count();
        match test {
            Verify::Sign => disagreeing == 0,
            Verify::Margin => {
                let least = y.iter().copied().filter(|&y| y > 0.0).fold(f64::INFINITY, f64::min);
                let mass = self.mass(g, candidate);
                disagreeing < distance
                    && mass < self.round((distance - disagreeing) as f64 * least)
                    && mass < self.saturation(g)
            }
            Verify::Distance => {
                y.sort_by(f64::total_cmp);
                self.fold(&y[..distance], 1)[0] > 0.0
                    && self.mass(g, candidate) < self.saturation(g)
            }
            Verify::Ideal => candidate == self.decode(tree, right, g),
            Verify::Crc => {
                let segment = segment_of(graph, parent);
                let u = message(candidate);
                let bit = |position: &u32| u64::from(u[(position - tree[right].offset) as usize]);
                let wanted = remainder(segment.crc, segment.covered.iter().map(bit));
                wanted.eq(segment.check.iter().map(bit))
            }
        }
    }

    /// The magnitude of the LLRs that `word` contradicts.
    pub(super) fn mass(self, llrs: &[f64], word: &[bool]) -> f64 {
        let against: Vec<f64> = agreements(llrs, word).iter().map(|y| (-y).max(0.0)).collect();
        self.fold(&against, 1)[0]
    }

    /// The sum of each group `i mod groups`, by folding halves.
    pub(super) fn fold(self, values: &[f64], groups: usize) -> Vec<f64> {
        if values.len() == groups {
            return values.to_vec();
        }
        let (a, b) = values.split_at(values.len() / 2);
        let sums: Vec<f64> = a.iter().zip(b).map(|(a, b)| self.round(a + b)).collect();
        self.fold(&sums, groups)
    }

    /// An f64 is wide enough that rounding its sum or product of two f32 gives the f32 result.
    fn round(self, value: f64) -> f64 {
        match self.precision.format() {
            LlrFormat::Float => f64::from(value as f32),
            LlrFormat::Fixed(_) => value,
        }
    }

    /// M, for the node that has these LLRs.
    fn saturation(self, llrs: &[f64]) -> f64 {
        self.precision.inner_max(llrs.len().max(1).ilog2() as u8).map_or(f64::INFINITY, f64::from)
    }
}

/// `(left ⊕ right) ‖ right`.
pub fn combine(left: &[bool], right: &[bool]) -> Vec<bool> {
    left.iter().zip(right).map(|(left, right)| left ^ right).chain(right.iter().copied()).collect()
}

pub(super) fn hard(llrs: &[f64]) -> Vec<bool> {
    llrs.iter().map(|&llr| llr < 0.0).collect()
}

/// `(1 − 2·word)·llrs`.
fn agreements(llrs: &[f64], word: &[bool]) -> Vec<f64> {
    llrs.iter().zip(word).map(|(&llr, &bit)| if bit { -llr } else { llr }).collect()
}

/// Hard decisions, with the first weakest flipped in each group `i mod groups` of the wrong parity.
pub(super) fn force_parity(llrs: &[f64], groups: usize, odd: bool) -> Vec<bool> {
    let mut word = hard(llrs);
    for first in 0..groups {
        let group = || (first..llrs.len()).step_by(groups);
        let weakest = group().min_by(|&i, &j| llrs[i].abs().total_cmp(&llrs[j].abs()));
        let wrong = group().fold(odd, |parity, i| parity ^ word[i]);
        word[weakest.unwrap_or(first)] ^= wrong;
    }
    word
}

pub(super) fn message(word: &[bool]) -> Vec<bool> {
    let mut u = word.to_vec();
    polar_transform(&mut u);
    u
}
