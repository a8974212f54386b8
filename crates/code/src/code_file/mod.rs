//! Code files.

use std::path::Path;

use specsc_files::{InputError, read_text};

use crate::named::named_enum;
use crate::{Code, CodeSpec, LoadedCode};

named_enum! {
    /// What the numbers of a code file mean.
    CodeFormat, "code format" {
        /// N digits, 1 for an information bit.
        InfoMask = "info-mask",
        /// AFF3CT's `.pc`: N, the channel, sigma, then every index, the most reliable first.
        Pc = "pc",
    }
}

pub(crate) fn read(path: &Path, spec: &CodeSpec) -> Result<LoadedCode, InputError> {
    let refuse = |cause: String| InputError::new(path.display(), cause);
    let text = read_text(path, 64 << 20)?;
    let code = if spec.format == Some(CodeFormat::Pc) || text.contains("awgn") {
        let order: Result<Vec<usize>, _> =
            text.split_whitespace().skip(3).map(str::parse).collect();
        let order = order.map_err(|error| refuse(error.to_string()))?;
        if order.iter().any(|&index| index >= order.len()) {
            return Err(refuse("is not a reliability order".into()));
        }
        Code::from_order(&order, spec.k.ok_or_else(|| refuse("needs --k".into()))?)
    } else {
        let digits = text.chars().filter(|&c| !c.is_whitespace() && c != ',');
        let bit = |c: char| c.to_digit(2).map(|d| d == 1).ok_or(format!("`{c}` is not 0 or 1"));
        digits.map(bit).collect::<Result<_, _>>().and_then(Code::from_mask)
    };
    let origin = format!("file {}", path.file_name().unwrap_or_default().display());
    let (notes, warnings) = Default::default();
    Ok(LoadedCode { code: code.map_err(refuse)?, origin, notes, warnings, order: None })
}
