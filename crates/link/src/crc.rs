//! CRC polynomials, as people name and write them.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use specsc_files::{excerpt, unknown_name};

const MOST_BITS: u32 = 32;

/// A CRC of 1 to 32 bits. Its register starts at zero, and the highest power is sent first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Crc {
    /// With its leading term.
    polynomial: u64,
}

/// Those that the polar codes of TS 38.212 use, the shortest first.
pub const NR_CRCS: [Crc; 3] = [Crc::CRC6, Crc::CRC11, Crc::CRC24C];

/// Those of TS 38.212, section 5.1, then LTE's of 8 bits and Ethernet's.
const NAMED: [(&str, Crc); 8] = [
    ("crc6", Crc::CRC6),
    ("crc11", Crc::CRC11),
    ("crc16", Crc::of(0x1_1021)),
    ("crc24a", Crc::of(0x186_4cfb)),
    ("crc24b", Crc::of(0x180_0063)),
    ("crc24c", Crc::CRC24C),
    ("crc8", Crc::of(0x19b)),
    ("crc32", Crc::of(0x1_04c1_1db7)),
];

impl Crc {
    pub(crate) const CRC6: Self = Self::of(0x61);
    pub(crate) const CRC11: Self = Self::of(0xe21);
    pub(crate) const CRC24C: Self = Self::of(0x1b2_b117);

    pub(crate) const fn of(polynomial: u64) -> Self {
        Self { polynomial }
    }

    pub fn bits(self) -> usize {
        self.polynomial.ilog2() as usize
    }

    pub(crate) fn all_named() -> impl Iterator<Item = Self> {
        NAMED.iter().map(|(_, crc)| *crc)
    }

    pub fn is_named(self) -> bool {
        NAMED.iter().any(|(_, crc)| *crc == self)
    }

    /// Such as `x^6 + x^5 + 1`.
    pub fn terms(self) -> String {
        let term = |power| match power {
            0 => "1".into(),
            1 => "x".into(),
            _ => format!("x^{power}"),
        };
        self.powers().map(term).collect::<Vec<String>>().join(" + ")
    }

    /// Highest first.
    fn powers(self) -> impl Iterator<Item = usize> {
        (0..=self.bits()).rev().filter(move |power| self.polynomial >> power & 1 == 1)
    }

    /// With its leading term.
    #[doc(hidden)]
    pub fn polynomial(self) -> u64 {
        self.polynomial
    }

    /// What a 1 adds to the check bits: as the last bit of the message, as the one before, and so
    /// on. The highest bit is the first check bit.
    pub(crate) fn contributions(self) -> impl Iterator<Item = u64> {
        let shift = move |value: &u64| Some((value << 1).min(value << 1 ^ self.polynomial));
        std::iter::successors(shift(&(1 << (self.bits() - 1))), shift)
    }

    /// The check bits of `message`, first bit first.
    pub(crate) fn remainder(self, message: impl Iterator<Item = u64>) -> Vec<u64> {
        let mut dividend: Vec<u64> = message.chain(std::iter::repeat_n(0, self.bits())).collect();
        let length = dividend.len() - self.bits();
        let taps: Vec<usize> = self.powers().skip(1).map(|power| self.bits() - power).collect();
        for at in 0..length {
            let word = dividend[at];
            taps.iter().for_each(|tap| dividend[at + tap] ^= word);
        }
        dividend.split_off(length)
    }

    fn checked(polynomial: u64, text: &str) -> Result<Self, String> {
        if !(2..2 << MOST_BITS).contains(&polynomial) {
            return Err(format!("`{text}` is not a CRC of 1 to {MOST_BITS} bits"));
        }
        if polynomial & 1 == 0 {
            return Err(format!(
                "`{text}` has no term 1, as every CRC has; write the highest power first, and leave \
                 out no term"
            ));
        }
        Ok(Self { polynomial })
    }

    /// A number with the leading term. Tables often leave that term out, which gives another CRC.
    fn whole(polynomial: u64, text: &str) -> Result<Self, String> {
        let crc = Self::checked(polynomial, text)?;
        let cut_short = |(_, it): &&(&str, Crc)| it.polynomial ^ 1 << it.bits() == polynomial;
        match NAMED.iter().find(cut_short) {
            None => Ok(crc),
            Some((name, _)) => Err(format!(
                "`{text}` is {name} without its leading term; write `{name}`, or `{}` for the CRC \
                 of {} bits",
                crc.terms().replace(' ', ""),
                crc.bits()
            )),
        }
    }
}

/// Decimal, `0x` or `0b`.
pub(crate) fn parse_number(text: &str) -> Option<u64> {
    match text.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => u64::from_str_radix(digits, 16).ok(),
        Some(("0b" | "0B", digits)) => u64::from_str_radix(digits, 2).ok(),
        _ => text.parse().ok(),
    }
}

fn parse_terms(text: &str) -> Option<u64> {
    text.split('+').try_fold(0u64, |sum, term| {
        let power = match term.strip_prefix(['x', 'd']) {
            Some("") => 1,
            Some(power) => power.strip_prefix('^').unwrap_or(power).parse().ok()?,
            None => (term == "1").then_some(0)?,
        };
        1u64.checked_shl(power).filter(|bit| sum & bit == 0).map(|bit| sum | bit)
    })
}

impl FromStr for Crc {
    type Err = String;

    /// A name, `0xe21`, `11:0x621` or `x^11+x^10+x^9+x^5+1`.
    fn from_str(typed: &str) -> Result<Self, String> {
        let (text, shown) = (typed.to_lowercase().replace([' ', '_'], ""), excerpt(typed));
        let short = text.strip_prefix("crc").unwrap_or(&text).replace('-', "");
        if let Some((_, crc)) = NAMED.iter().find(|(name, _)| name[3..] == short) {
            return Ok(*crc);
        }
        if let Some((bits, rest)) = text.split_once(':')
            && let (Ok(bits @ 1..=MOST_BITS), Some(rest)) = (bits.parse(), parse_number(rest))
        {
            return match rest >> bits {
                0 | 1 => Self::checked(rest | 1 << bits, &shown),
                _ => Err(format!("`{shown}` has a term above x^{bits}")),
            };
        }
        // A small decimal number is a width, and so is not enough.
        let is_width = text.parse().is_ok_and(|bits: u32| bits <= 2 * MOST_BITS);
        match (parse_number(&text).filter(|_| !is_width), parse_terms(&text)) {
            (Some(polynomial), _) => Self::whole(polynomial, &shown),
            (None, Some(polynomial)) => Self::checked(polynomial, &shown),
            (None, None) => Err(format!(
                "{}; or a polynomial such as 0xe21, 11:0x621 or x^11+x^10+x^9+x^5+1",
                unknown_name("CRC", typed, &NAMED.map(|(name, _)| name))
            )),
        }
    }
}

impl fmt::Display for Crc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match NAMED.iter().find(|(_, crc)| crc == self) {
            Some((name, _)) => f.write_str(name),
            None => write!(f, "{}:{:#x}", self.bits(), self.polynomial ^ 1 << self.bits()),
        }
    }
}

impl Serialize for Crc {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Crc {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        specsc_files::yaml::from_scalar(deserializer, "a CRC's name or polynomial", str::parse)
    }
}

impl JsonSchema for Crc {
    fn schema_name() -> Cow<'static, str> {
        "PayloadCrc".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": ["string", "integer"], "examples": NAMED.map(|(name, _)| name)})
    }
}
