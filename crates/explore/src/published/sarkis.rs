//! The figures of Sarkis et al., which depend on the frozen set.

use rayon::prelude::*;
use serde::Serialize;
use specsc_arch::{Algorithm, Leaf};
use specsc_code::{Code, CodeSpec};
use specsc_compiler::Tree;
use specsc_files::InputError;

pub(crate) const SOURCE: &str = "Sarkis et al., IEEE JSAC 2014. Its frozen sets are not given, so ours are rebuilt by \
    Tal and Vardy's construction for 4.5 dB; its length-4 ML node is not modelled";
const LENGTH: usize = 32768;
const DESIGN_EBN0_DB: f64 = 4.5;

/// The nodes of a published decoding tree, beside those of ours.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TreeSize {
    pub leaves: &'static str,
    pub n: usize,
    pub k: usize,
    pub published: usize,
    pub ours: usize,
}

/// The code with `k` information bits, for the noise of 4.5 dB at the rate of `design_k`.
fn code(k: usize, design_k: usize) -> Result<Code, InputError> {
    let design_ebn0 = DESIGN_EBN0_DB + 10.0 * libm::log10(design_k as f64 / k as f64);
    let (n, k, design_ebn0) = (Some(LENGTH), Some(k), Some(design_ebn0));
    Ok(CodeSpec { n, k, design_ebn0, ..CodeSpec::default() }.load_tal_vardy()?.code)
}

/// Each code with its published cycles.
pub(crate) fn codes() -> Result<Vec<(Code, u64)>, InputError> {
    let published = [(29492, 2847), (27568, 3631)];
    published.into_par_iter().map(|(k, cycles)| Ok((code(k, k)?, cycles))).collect()
}

/// The two trees of Sarkis et al. for rate 1/2, on the order of their (32768, 29492) code.
pub fn validate_trees() -> Result<Vec<TreeSize>, InputError> {
    let code = code(LENGTH / 2, 29492)?;
    let row = |(leaves, last, published)| {
        let mut schedule = Algorithm::with_leaves(&[Leaf::R0, Leaf::R1, last]);
        schedule.leaf_limits.0.insert(Leaf::Rep.into(), 16);
        let ours = Tree::of(&code, &schedule).nodes().len();
        TreeSize { leaves, n: code.n(), k: code.k(), published, ours }
    };
    Ok([("R0, R1, SPC", Leaf::Spc, 9593), ("R0, R1, REP up to 16", Leaf::Rep, 10381)]
        .map(row)
        .into())
}
