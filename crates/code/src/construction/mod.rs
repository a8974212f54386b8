//! Ranking the bit channels. All arithmetic goes through `libm`, so that a code is the same on
//! every platform.

mod five_g;
pub(crate) mod tal_vardy;

use std::f64::consts::LN_2;

use libm::{exp, exp2, exp10, expm1, log, log1p, pow, sqrt};

use specsc_files::named_enum;

named_enum! {
    /// How the information bits are chosen.
    #[derive(Default)]
    Construction, "construction" {
        /// Gaussian approximation of density evolution, at the design Eb/N0.
        #[default]
        Ga = "ga",
        /// The sequence of 5G NR, up to N = 1024.
        FiveG = "5g",
        /// Bhattacharyya bounds, at the design Eb/N0.
        Bhattacharyya = "bhattacharyya",
        /// Polarization weights, with β = 2^(1/4).
        Pw = "pw",
    }
}

impl Construction {
    /// Whether the design Eb/N0 has any effect.
    pub fn has_design_point(self) -> bool {
        matches!(self, Self::Ga | Self::Bhattacharyya)
    }

    pub(crate) fn longest(self) -> usize {
        if self == Self::FiveG { five_g::SEQUENCE.len() } else { crate::MAX_LENGTH }
    }

    /// All `n` positions, the most reliable first.
    pub(crate) fn order(self, n: usize, k: usize, design_ebn0_db: f64) -> Vec<usize> {
        let es_n0 = k as f64 / n as f64 * exp10(design_ebn0_db / 10.0);
        match self {
            Self::Ga => best_first(&ga_log_means(n, es_n0)),
            Self::Bhattacharyya => best_first(&bhattacharyya_log_odds(n, es_n0)),
            Self::Pw => best_first(&polarization_weights(n)),
            Self::FiveG => {
                five_g::SEQUENCE.iter().rev().map(|&i| usize::from(i)).filter(|&i| i < n).collect()
            }
        }
    }
}

/// Positions by falling reliability. A tie goes to the higher position, as the partial order does.
pub(crate) fn best_first(reliabilities: &[f64]) -> Vec<usize> {
    let mut ranked: Vec<(f64, usize)> = reliabilities.iter().copied().zip(0..).collect();
    ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(b.1.cmp(&a.1)));
    ranked.into_iter().map(|(_, position)| position).collect()
}

/// Splits the channel's figure into a worse and a better one until there are `n`.
fn polarize(n: usize, channel: f64, split: impl Fn(f64) -> [f64; 2]) -> Vec<f64> {
    (0..n.ilog2()).fold(vec![channel], |level, _| level.into_iter().flat_map(&split).collect())
}

/// The logarithm of each LLR's mean: the worst means underflow long before N = 2^20.
fn ga_log_means(n: usize, es_n0: f64) -> Vec<f64> {
    polarize(n, log(4.0 * es_n0), |log_mean| [ga_check_node(log_mean), log_mean + LN_2])
}

/// `φ⁻¹(1 − (1 − φ(m))²)`, from and to the logarithm of the mean `m`.
fn ga_check_node(log_mean: f64) -> f64 {
    const PIVOT: f64 = 0.867861;
    let (square, linear) = (0.0564, 0.4856);
    let (scale, power, offset) = (0.4527, 0.86, 0.0218);
    if log_mean < -40.0 {
        // Here 1 − φ(m) is `linear · m` to the last bit.
        return 2.0 * log_mean + log(linear);
    }
    let mean = exp(log_mean);
    let quadratic = |x: f64| x * (square * x - linear);
    let input = if mean < PIVOT { quadratic(mean) } else { offset - scale * pow(mean, power) };
    let output = if input > -1.0 {
        log1p(-expm1(input) * expm1(input))
    } else {
        input + log(2.0 - exp(input))
    };
    if output > quadratic(PIVOT) {
        log(-2.0 * output / (linear + sqrt(linear * linear + 4.0 * square * output)))
    } else {
        log((offset - output) / scale) / power
    }
}

/// `ln((1 − Z) / Z)`, which keeps its precision where Z is next to 0 and next to 1.
fn bhattacharyya_log_odds(n: usize, es_n0: f64) -> Vec<f64> {
    let squared = |odds: f64| odds + odds.max(LN_2) + log1p(exp(-(odds - LN_2).abs()));
    polarize(n, es_n0 + log(-expm1(-es_n0)), |odds| [-squared(-odds), squared(odds)])
}

pub(crate) fn polarization_weights(n: usize) -> Vec<f64> {
    let mut weights = vec![0.0];
    for bit in 0..n.ilog2() {
        let (half, step) = (weights.len(), exp2(f64::from(bit) / 4.0));
        weights.extend_from_within(..);
        weights[half..].iter_mut().for_each(|weight| *weight += step);
    }
    weights
}
