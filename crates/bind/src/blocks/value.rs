//! The value of a module's parameter, which prints as Verilog.

use std::fmt;

use crate::Levels;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Value {
    Number(i64),
    /// So many bits, with a bit for each member of a set.
    Mask {
        bits: u32,
        set: u32,
    },
    /// So many bytes, the first in the low bits. Those that are not given are 0.
    Table {
        length: usize,
        bytes: Vec<u8>,
    },
    /// Verilog as it stands, such as part of a name. It must never come from a user.
    Text(&'static str),
}

impl Value {
    /// The bytes of a table with one for each level of the tree, or for each layer of a circuit.
    const LEVELS: usize = 16;

    /// A table of up to sixteen small numbers.
    pub fn by_level(values: impl IntoIterator<Item = u32>) -> Self {
        Self::table(Self::LEVELS, values)
    }

    pub fn table(length: usize, values: impl IntoIterator<Item = u32>) -> Self {
        let bytes = values.into_iter().take(length).map(|value| value as u8).collect();
        Self::Table { length, bytes }
    }

    pub fn is_zero(&self) -> bool {
        *self == Self::Number(0)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Mask { bits, set } => write!(f, "{bits}'b{set:b}"),
            Self::Table { length, bytes } => {
                let digits: Vec<_> = bytes.iter().rev().map(|byte| format!("{byte:02x}")).collect();
                let digits = if digits.is_empty() { "0".into() } else { digits.join("_") };
                write!(f, "{}'h{digits}", 8 * length)
            }
            Self::Text(text) => f.write_str(text),
        }
    }
}

macro_rules! from_numbers {
    ($($number:ty),*) => {
        $(impl From<$number> for Value {
            fn from(number: $number) -> Self {
                Self::Number(number as i64)
            }
        })*
    };
}
from_numbers!(bool, u8, u32, u64, usize, i32);

impl From<Levels> for Value {
    fn from(levels: Levels) -> Self {
        Self::Mask { bits: Self::LEVELS as u32, set: levels.bits() }
    }
}
