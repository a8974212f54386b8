//! A kind of attempt, made ready for one code and one arithmetic.

use specsc_arch::{Attempts, Invalid, Precision};
use specsc_compiler::Tree;

use crate::steps::Steps;
use crate::{Kind, kinds};

pub struct Strategy {
    start: Box<dyn Fn() -> Box<dyn Kind> + Send + Sync>,
    pub(crate) most_further: usize,
    pub(crate) precision: Precision,
}

impl Strategy {
    /// The kind that `keys` name. The error's path is a key of the schedule.
    pub fn named(keys: &Attempts, tree: &Tree, precision: Precision) -> Result<Self, Invalid> {
        kinds::named(keys, tree, precision)
    }

    /// Any kind, with the count of `keys`.
    pub fn of<K>(kind: K, keys: &Attempts, precision: Precision) -> Self
    where
        K: Kind + Clone + Send + Sync + 'static,
    {
        let start = Box::new(move || Box::new(kind.clone()) as Box<dyn Kind>);
        Self { start, most_further: keys.most_further() as usize, precision }
    }

    /// For one frame.
    pub(crate) fn start(&self) -> Box<dyn Kind> {
        (self.start)()
    }
}

/// Of the words offered so far, the first that contradicts the least magnitude of the channel's LLRs.
pub(crate) struct Likeliest {
    quantized: Vec<f64>,
    contradicted: f64,
    pub codeword: Vec<bool>,
}

impl Likeliest {
    pub fn new(precision: Precision, llrs: &[f32]) -> Self {
        let steps = Steps::of(precision);
        let quantized = llrs.iter().map(|&llr| steps.quantize(llr)).collect();
        Self { quantized, contradicted: f64::INFINITY, codeword: Vec::new() }
    }

    pub fn offer(&mut self, codeword: &[bool]) {
        if codeword == self.codeword {
            return;
        }
        let against = |(&llr, &bit): (&f64, &bool)| if bit { llr } else { -llr }.max(0.0);
        let contradicted = self.quantized.iter().zip(codeword).map(against).sum();
        if contradicted < self.contradicted {
            (self.contradicted, self.codeword) = (contradicted, codeword.to_vec());
        }
    }
}
