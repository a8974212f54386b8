//! The list decoder across SIMD lanes.
//!
//! A row has 32 lanes: the paths of one frame side by side, and as many frames as fit. So a path is
//! copied by shuffling lanes, and nothing is shuffled until it is read: each node returns which of
//! the paths that entered it each survivor descends from.

/// A row, from an expression for each of its vectors. A closure might not be inlined, and would
/// then lose the instruction set.
macro_rules! row {
    ($like:expr, |$part:ident| $vector:expr) => {{
        let mut row = $like;
        for $part in 0..row.0.len() {
            row.0[$part] = $vector;
        }
        row
    }};
}

/// Compiles a function's body for the instruction set.
macro_rules! vectorized {
    ($simd:expr, $body:expr) => {
        $simd.vectorize(
            #[inline(always)]
            move || $body,
        )
    };
}

mod frames;
mod leaves;
mod list;
mod row;
mod walk;

use fearless_simd::{Level, f32x8, i16x16, i32x8};
use specsc_arch::{LlrFormat, Precision};
use specsc_code::polar_transform;
use specsc_compiler::{Graph, Node};

use crate::reference::Rules;

#[cfg(target_arch = "x86_64")]
type Isa = fearless_simd::Avx2;
#[cfg(target_arch = "aarch64")]
type Isa = fearless_simd::Neon;

#[derive(Debug, Clone, Copy)]
enum LaneType {
    I16,
    I32,
    F32,
}

#[derive(Debug)]
pub struct VectorPlan {
    simd: Isa,
    lane_type: LaneType,
    precision: Precision,
    /// By node.
    nodes: Vec<NodePlan>,
}

#[derive(Debug, Default)]
struct NodePlan {
    needs_llrs: bool,
    /// If it is a forced bit, which one.
    forced: Option<usize>,
    /// Each bit of a leaf's word that counts towards a forced bit: which one, and its own place.
    terms: Vec<(usize, usize)>,
}

impl VectorPlan {
    /// `None` if the processor lacks the instructions, or no lane is wide enough.
    pub fn new(graph: &Graph, precision: Precision, rules: &Rules) -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        let simd = Level::new().as_avx2()?;
        #[cfg(target_arch = "aarch64")]
        let simd = Level::new().as_neon()?;
        let nodes = rules.tree.nodes();
        let lane_type = match (precision.format(), rules.metric_max) {
            (LlrFormat::Fixed(widths), Some(metric_max)) => {
                // A lane holds a metric plus a leaf's sum. Its limits pass through an f32.
                let leaves = nodes.iter().filter(|node| node.children().is_none());
                let terms = leaves.map(Node::size).fold(2, usize::max) as f64;
                let llr_max = f64::from(widths.internal_max());
                match metric_max + terms * llr_max {
                    most if most < i16::MAX.into() => LaneType::I16,
                    _ if metric_max.max(llr_max) >= f64::from(1 << 24) => return None,
                    most if most < i32::MAX.into() => LaneType::I32,
                    _ => return None,
                }
            }
            _ => LaneType::F32,
        };
        let plan = |(index, node): (u32, &Node)| {
            let mut plan = NodePlan { needs_llrs: graph.needs_llrs(index), ..NodePlan::default() };
            let forced = rules.constraints.forced.iter().enumerate();
            for (which, (position, sum_of)) in forced.filter(|_| node.children().is_none()) {
                plan.forced = plan.forced.or((*position == node.offset).then_some(which));
                plan.terms.extend(word_bits_in_sum(node, sum_of).map(|place| (which, place)));
            }
            plan
        };
        Some(Self { simd, lane_type, precision, nodes: (0..).zip(nodes).map(plan).collect() })
    }

    /// Sets the ones of each frame's word, in that frame's bit of `codewords`.
    pub fn decode(&self, rules: &Rules, frames: &[(usize, &[f32])], codewords: &mut [u64]) {
        let decode = match self.lane_type {
            LaneType::I16 => frames::decode::<i16x16<Isa>, 2>,
            LaneType::I32 => frames::decode::<i32x8<Isa>, 4>,
            LaneType::F32 => frames::decode::<f32x8<Isa>, 4>,
        };
        decode(self, rules, frames, codewords);
    }
}

/// The places of a leaf's word whose XOR is that of the leaf's own bits of `u` among `sum_of`.
fn word_bits_in_sum(leaf: &Node, sum_of: &[u32]) -> impl Iterator<Item = usize> + use<> {
    // The transposed transform is the transform of the reversed bits, reversed.
    let mut counts: Vec<bool> =
        leaf.positions().rev().map(|position| sum_of.contains(&(position as u32))).collect();
    polar_transform(&mut counts);
    counts.into_iter().rev().enumerate().filter(|&(_, counts)| counts).map(|(place, _)| place)
}
