//! Writing a code in any form that can be read. Files hold nothing but the form itself, so that
//! other tools read them too.

use specsc_files::named_enum;

use super::format::Family;
use crate::{CodeFormat, LoadedCode, npy};

named_enum! {
    /// How the numbers of a code are stored.
    Container, "container" {
        /// A mask as one line of digits; anything else one number a line.
        Text = "text",
        /// One list in brackets, which Python and MATLAB read too.
        Json = "json",
        Npy = "npy",
    }
}

/// How to write a code.
#[derive(Debug, Clone, Copy)]
pub struct Export {
    pub format: CodeFormat,
    pub container: Container,
    /// Indices count from 1, as MATLAB's do.
    pub from_one: bool,
}

impl Export {
    /// The file's bytes; or why these settings do not go together.
    pub fn write(self, loaded: &LoadedCode) -> Result<Vec<u8>, String> {
        let Self { format, container, from_one } = self;
        let has_own_layout = matches!(format, CodeFormat::Pc | CodeFormat::RankIndex);
        if has_own_layout && container != Container::Text {
            return Err(format!("{format} is always text, not {container}"));
        }
        if from_one && (has_own_layout || !format.has_indices()) {
            return Err(format!("{format} has no indices that may count from 1"));
        }
        let numbers = self.numbers(loaded);
        let joined = |gap: &str| numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(gap);
        let text = match (container, format) {
            (Container::Npy, _) => return Ok(self.npy(&numbers)),
            (Container::Json, _) => format!("[{}]", joined(", ")),
            _ if numbers.is_empty() => "[]".into(),
            (_, CodeFormat::InfoMask | CodeFormat::FrozenMask) => joined(""),
            (_, CodeFormat::Pc) => format!("{}\nawgn\n*\n{}", numbers.len(), joined(" ")),
            (_, CodeFormat::RankIndex) => {
                let rows =
                    numbers.iter().enumerate().map(|(rank, index)| format!("{rank};{index}"));
                rows.collect::<Vec<_>>().join("\n")
            }
            _ => joined("\n"),
        };
        Ok((text + "\n").into_bytes())
    }

    /// Whether the form ranks the positions although the code came as a set, so that the file is
    /// right for one K only.
    pub fn makes_up_an_order(self, loaded: &LoadedCode) -> bool {
        self.format.ranks() && loaded.order.is_none()
    }

    fn numbers(self, loaded: &LoadedCode) -> Vec<f64> {
        let (mask, n) = (loaded.code.mask(), loaded.code.n());
        let marked = |position: &usize| mask[*position] == self.format.favours_reliable();
        let named = |position: usize| (position + usize::from(self.from_one)) as f64;
        let order = || {
            let mut order = loaded.order.clone().unwrap_or_else(|| {
                let mut falling: Vec<usize> = (0..n).rev().collect();
                falling.sort_by_key(|&position| !mask[position]);
                falling
            });
            if !self.format.favours_reliable() {
                order.reverse();
            }
            order.into_iter()
        };
        match self.format.family() {
            Family::Mask => (0..n).map(|position| f64::from(marked(&position))).collect(),
            Family::Indices => (0..n).filter(marked).map(named).collect(),
            Family::Order => order().map(named).collect(),
            Family::Values => {
                // Quantiles, which unlike whole ranks cannot be taken for indices.
                let mut values = vec![0.0; n];
                for (rank, position) in order().rev().enumerate() {
                    values[position] = (rank as f64 + 0.5) / n as f64;
                }
                values
            }
        }
    }

    fn npy(self, numbers: &[f64]) -> Vec<u8> {
        let (length, values) = (numbers.len(), numbers.iter());
        match self.format.family() {
            Family::Mask => npy::write("|u1", length, values.map(|&bit| bit as u8)),
            Family::Values => npy::write("<f8", length, values.flat_map(|v| v.to_le_bytes())),
            Family::Indices | Family::Order => {
                npy::write("<i4", length, values.flat_map(|&index| (index as i32).to_le_bytes()))
            }
        }
    }
}
