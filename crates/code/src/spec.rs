//! What the user said about a code, and the code that comes of it.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use specsc_files::InputError;
use specsc_files::yaml::{optional_count, optional_number};

use crate::code::check_length;
use crate::{Code, CodeFormat, CodeLayout, Construction, code_file};

const DEFAULT_LENGTH: usize = 4096;
const DEFAULT_DESIGN_EBN0: f64 = 3.0;
const DESIGN_EBN0_RANGE: RangeInclusive<f64> = -100.0..=100.0;

/// A code to construct, or to read from a file.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct CodeSpec {
    /// The length, a power of two. Default: 4096, or the file's.
    #[serde(deserialize_with = "optional_count", skip_serializing_if = "Option::is_none")]
    pub n: Option<usize>,
    /// The number of information bits. Default: N/2, or the file's.
    #[serde(deserialize_with = "optional_count", skip_serializing_if = "Option::is_none")]
    pub k: Option<usize>,
    /// Default: `ga`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub construction: Option<Construction>,
    /// The Eb/N0 in dB that `ga` and `bhattacharyya` are designed for. Default: 3.
    #[serde(deserialize_with = "optional_number", skip_serializing_if = "Option::is_none")]
    pub design_ebn0: Option<f64>,
    /// A code file, in place of a construction.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<PathBuf>,
    /// The file's form. Default: worked out from the file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<CodeFormat>,
    /// Whether the file's indices count from 0 or from 1. Default: worked out from the file.
    #[serde(deserialize_with = "optional_count", skip_serializing_if = "Option::is_none")]
    pub index_base: Option<usize>,
    /// The file's positions are in bit-reversed order.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub bit_reversed: bool,
}

/// A code, and what to tell the user about it.
#[derive(Debug, Clone, PartialEq)]
pub struct LoadedCode {
    pub code: Code,
    /// Short, for results: `ga at 3 dB`, `5g`, `file x.pc`.
    pub origin: String,
    /// How a file was read.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// Every position, the most reliable first; `None` if the file held only a set.
    pub(crate) order: Option<Vec<usize>>,
}

impl CodeSpec {
    /// Constructs or reads the code. Settings that contradict the file or each other are refused.
    pub fn load(&self) -> Result<LoadedCode, InputError> {
        self.load_as(&CodeLayout::default())
    }

    /// The same, for a file whose layout is known.
    pub fn load_as(&self, layout: &CodeLayout) -> Result<LoadedCode, InputError> {
        self.check_settings()?;
        if layout.radix.is_some_and(|radix| ![2, 10, 16].contains(&radix)) {
            return Err(InputError::new("--code-radix", "expected 2, 10 or 16"));
        }
        match &self.file {
            Some(path) => code_file::read(path, self, layout),
            None => self.construct(),
        }
    }

    /// The code of this length, K and design Eb/N0 by Tal and Vardy's construction, which takes
    /// about a second for each 32768 bits.
    pub fn load_tal_vardy(&self) -> Result<LoadedCode, InputError> {
        if self.file.is_some() || self.construction.is_some() {
            let cause = "builds a code, so it goes with neither --code nor --construction";
            return Err(InputError::new("--tal-vardy", cause));
        }
        let approximated = self.load()?;
        let (n, k) = (approximated.code.n(), approximated.code.k());
        let design = self.design_ebn0.unwrap_or(DEFAULT_DESIGN_EBN0);
        let order = crate::construction::tal_vardy::order(n, k, design);
        let code = Code::from_order(&order, k).map_err(|cause| InputError::new("--k", cause))?;
        let origin = format!("tal-vardy at {design} dB");
        Ok(LoadedCode { code, origin, order: Some(order), ..approximated })
    }

    fn check_settings(&self) -> Result<(), InputError> {
        if let Some(n) = self.n {
            check_length(n).map_err(|cause| InputError::new("--n", cause))?;
        }
        if self.k == Some(0) {
            return Err(InputError::new("--k", "a code needs at least one information bit"));
        }
        if let Some(base) = self.index_base.filter(|&base| base > 1) {
            return Err(InputError::new("--index-base", format!("is {base}; expected 0 or 1")));
        }
        let (misplaced, cause): (&[(&str, bool)], _) = match self.file {
            Some(_) => (
                &[
                    ("--construction", self.construction.is_some()),
                    ("--design-ebn0", self.design_ebn0.is_some()),
                ],
                "builds a code, but --code reads one; give only one of them",
            ),
            None => (
                &[
                    ("--code-format", self.format.is_some()),
                    ("--index-base", self.index_base.is_some()),
                    ("--bit-reversed", self.bit_reversed),
                ],
                "describes a code file, but there is no --code FILE",
            ),
        };
        match misplaced.iter().find(|(_, given)| *given) {
            Some((flag, _)) => Err(InputError::new(flag, cause)),
            None => Ok(()),
        }
    }

    fn construct(&self) -> Result<LoadedCode, InputError> {
        let construction = self.construction.unwrap_or_default();
        let n = self.n.unwrap_or(DEFAULT_LENGTH.min(construction.longest()));
        if n > construction.longest() {
            let cause = format!(
                "the {construction} sequence ends at N = {}; for N = {n} use `pw` or `ga`",
                construction.longest()
            );
            return Err(InputError::new("--construction", cause));
        }
        let design = self.design_ebn0.unwrap_or(DEFAULT_DESIGN_EBN0);
        if !DESIGN_EBN0_RANGE.contains(&design) {
            let (low, high) = DESIGN_EBN0_RANGE.into_inner();
            let cause = format!("{design} is outside the limits of {low} to {high} dB");
            return Err(InputError::new("--design-ebn0", cause));
        }
        let k = self.k.unwrap_or(n / 2);
        let order = construction.order(n, k, design);
        let code = Code::from_order(&order, k).map_err(|cause| InputError::new("--k", cause))?;

        let (mut origin, mut warnings) = (construction.to_string(), Vec::new());
        if construction.has_design_point() {
            origin += &format!(" at {design} dB");
        } else if self.design_ebn0.is_some() {
            warnings
                .push(format!("--design-ebn0 has no effect on the {construction} construction"));
        }
        Ok(LoadedCode { code, origin, notes: Vec::new(), warnings, order: Some(order) })
    }
}
