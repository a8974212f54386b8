//! The figures of Sarkis et al., which depend on the frozen set.

use rayon::prelude::*;
use specsc_code::{Code, CodeSpec};
use specsc_files::InputError;

pub(crate) const SOURCE: &str = "Sarkis et al., IEEE JSAC 2014. Its frozen sets are not given, so ours are rebuilt by \
    Tal and Vardy's construction for 4.5 dB; its length-4 ML node is not modelled";
const LENGTH: usize = 32768;
const DESIGN_EBN0_DB: f64 = 4.5;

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
