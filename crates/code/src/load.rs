//! From what the user said about a code to the code.

use std::ops::RangeInclusive;

use specsc_files::InputError;

use crate::code::check_length;
use crate::{Code, CodeLayout, CodeSpec, LoadedCode, code_file};

const DEFAULT_LENGTH: usize = 4096;
pub(crate) const DEFAULT_DESIGN_EBN0: f64 = 3.0;
const DESIGN_EBN0_RANGE: RangeInclusive<f64> = -100.0..=100.0;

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
        Ok(LoadedCode {
            code,
            origin,
            notes: Vec::new(),
            warnings,
            order: Some(order),
            listed: None,
        })
    }
}
