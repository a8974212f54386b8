//! List decoding of a block of frames.

use specsc_arch::Hardware;
use specsc_compiler::Graph;

use crate::Constraints;
use crate::reference::Rules;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use crate::vector::VectorPlan;

/// Decodes with AVX2 or NEON. Without them, or in a format whose sums outgrow 32 bits, it runs the
/// plain decoder, which gives the same words far more slowly.
#[derive(Debug)]
pub struct ListDecoder {
    rules: Rules,
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    vector: Option<VectorPlan>,
}

impl ListDecoder {
    /// `graph` is a list's; `hardware` gives the arithmetic.
    pub fn new(graph: &Graph, hardware: &Hardware, constraints: &Constraints) -> Self {
        let rules = Rules::new(graph, hardware, constraints);
        Self {
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            vector: VectorPlan::new(graph, hardware.precision(), &rules),
            rules,
        }
    }

    /// `llrs` has a row of N for each of up to 64 frames, and `codewords` N words with a bit for
    /// each frame. Only the `frames` whose bit is set are decoded and written. Each gets its best
    /// path that passes the check, or else its best path.
    pub fn decode(&self, llrs: &[f32], frames: u64, codewords: &mut [u64]) {
        assert_eq!(codewords.len(), self.rules.tree.code().n(), "one word for each position");
        let rows = llrs.chunks_exact(codewords.len()).take(64).enumerate();
        let wanted: Vec<(usize, &[f32])> = rows.filter(|(at, _)| frames >> at & 1 == 1).collect();
        if wanted.is_empty() {
            return;
        }
        codewords.iter_mut().for_each(|bits| *bits &= !frames);
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        if let Some(plan) = &self.vector {
            return plan.decode(&self.rules, &wanted, codewords);
        }
        for (frame, llrs) in wanted {
            let word = self.rules.decode_frame(llrs);
            codewords.iter_mut().zip(word).for_each(|(bits, bit)| *bits |= u64::from(bit) << frame);
        }
    }
}
