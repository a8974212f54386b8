//! The arithmetic of a decoder, with its widths by node size and its channel scale.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::de::{Deserializer, Error};
use serde::{Deserialize, Serialize};
use specsc_files::parse_count;

use crate::values::Count;
use crate::{Algorithm, Exit, Hardware, Invalid, LlrFormat, Table, Verify, Zeros};

/// The levels of the longest code's tree. A node of level `l` has `2^l` LLRs.
const LEVELS: usize = 21;
const FLOAT_BITS: u32 = 32;

/// LLR widths by node size. An entry holds for its size and below, down to the next entry.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, JsonSchema)]
#[serde(transparent)]
#[non_exhaustive]
pub struct BitsBySize(#[schemars(with = "BTreeMap<String, u32>")] BTreeMap<u32, u32>);

impl BitsBySize {
    /// Each size with its width, the smallest size first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (u32, u32)> {
        self.0.iter().map(|(&size, &bits)| (size, bits))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn at(&self, size: u32) -> Option<u32> {
        self.0.range(size..).next().map(|(_, &bits)| bits)
    }
}

impl FromIterator<(u32, u32)> for BitsBySize {
    fn from_iter<I: IntoIterator<Item = (u32, u32)>>(sizes_and_bits: I) -> Self {
        Self(sizes_and_bits.into_iter().collect())
    }
}

impl<'de> Deserialize<'de> for BitsBySize {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let written = Option::<Table<String, Count>>::deserialize(deserializer)?;
        let mut widths = BTreeMap::new();
        for (size, Count(bits)) in written.unwrap_or_default().0 {
            let parsed = parse_count(&size).ok().and_then(|size| u32::try_from(size).ok());
            let not_a_size = || format!("`{size}` is not a node size, as in {{64: 5, 8: 4}}");
            if widths.insert(parsed.ok_or_else(|| Error::custom(not_a_size()))?, bits).is_some() {
                return Err(Error::custom(format!("duplicate field `{size}`")));
            }
        }
        Ok(Self(widths))
    }
}

/// All that decides the values of a decoder's LLRs.
///
/// `f` and `g` are worked out exactly, and then saturate at the width of the child that they feed.
/// One bit holds a sign alone: −1 for a negative value, and else +1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Precision {
    format: LlrFormat,
    /// The bits of an f32, so that it can be compared and hashed.
    channel_scale: u32,
    inner_bits: [u8; LEVELS],
}

impl From<LlrFormat> for Precision {
    fn from(format: LlrFormat) -> Self {
        let inner_bits = [internal_bits(format) as u8; LEVELS];
        Self { format, channel_scale: 1f32.to_bits(), inner_bits }
    }
}

fn internal_bits(format: LlrFormat) -> u32 {
    match format {
        LlrFormat::Float => FLOAT_BITS,
        LlrFormat::Fixed(widths) => widths.internal_bits,
    }
}

impl Precision {
    pub fn format(self) -> LlrFormat {
        self.format
    }

    /// What a channel LLR is multiplied by, in f32, before `fraction_bits` and rounding.
    pub fn channel_scale(self) -> f32 {
        f32::from_bits(self.channel_scale)
    }

    /// The width of the LLRs of a node of size `2^level`, in a code of length `n`. The root's are
    /// the channel's, and a float has 32 bits.
    pub fn bits_at(self, level: u8, n: usize) -> u32 {
        match self.format {
            LlrFormat::Fixed(widths) if 1 << level >= n => widths.channel_bits,
            _ => self.inner_bits(level),
        }
    }

    /// The width of what `f` and `g` give to a child of size `2^level`.
    #[inline]
    pub fn inner_bits(&self, level: u8) -> u32 {
        self.inner_bits[usize::from(level)].into()
    }

    /// M, the magnitude at which that child's LLRs saturate. `None` in float.
    #[inline]
    pub fn inner_max(&self, level: u8) -> Option<i32> {
        let magnitude = (i32::MAX >> (32 - self.inner_bits(level))).max(1);
        (self.format != LlrFormat::Float).then_some(magnitude)
    }

    /// Whether that child has fewer bits than `internal_bits`.
    #[inline]
    pub fn is_narrow(&self, level: u8) -> bool {
        self.inner_bits(level) < internal_bits(self.format)
    }

    /// Whether any node of a code of length `n` has.
    pub fn has_narrow_nodes(self, n: usize) -> bool {
        (0..n.ilog2() as u8).any(|level| self.is_narrow(level))
    }

    /// Refuses a schedule that these widths would make lossy, on a code of length `n`. A check that
    /// compares magnitudes trusts that no later `f` is clipped, and one that looks for zeros that
    /// they stay zeros.
    pub fn check_lossless(self, algorithm: &Algorithm, n: usize) -> Result<(), Invalid> {
        let (exits, mut levels) = (&algorithm.exits, 0..n.ilog2() as u8);
        let speculation = algorithm.speculation.as_ref().filter(|_| algorithm.test().is_some());
        let on_magnitudes = [
            ("verify: margin", algorithm.test() == Some(Verify::Margin)),
            ("verify: distance", algorithm.test() == Some(Verify::Distance)),
            ("parity", !exits.parity.is_empty()),
            ("parity", speculation.is_some_and(|branch| branch.exits.contains(&Exit::Parity))),
            ("tree_parity", !exits.tree_parity.is_empty()),
        ];
        let on_zeros =
            [("early", !exits.early.is_empty()), ("zeros: fill", exits.zeros == Zeros::Fill)];
        let refuse = |checks: &[(&str, bool)], level: Option<u8>, why: &str| {
            let used = checks.iter().find(|(_, is_used)| *is_used);
            let Some(((check, _), level)) = used.zip(level) else { return Ok(()) };
            let cause = format!(
                "nodes of size {} {why}, so `{check}` in the schedule `{}` would not be lossless; \
                 `syndrome` and `verify: sign` are, at any widths",
                1 << level,
                algorithm.name
            );
            Err(Invalid::new("bits_by_size", cause))
        };
        let shrinks = |&level: &u8| self.bits_at(level, n) < self.bits_at(level + 1, n);
        refuse(&on_magnitudes, levels.clone().rfind(shrinks), "are narrower than their parents")?;
        refuse(&on_zeros, levels.rfind(|&level| self.inner_bits(level) == 1), "hold no zeros")
    }
}

impl Hardware {
    /// `llr`, `bits_by_size` and `channel_scale` together.
    pub fn precision(&self) -> Precision {
        let mut precision = Precision::from(self.llr);
        if self.llr == LlrFormat::Float {
            return precision;
        }
        precision.channel_scale = (self.channel_scale.unwrap_or(1.0) as f32).to_bits();
        for (level, bits) in precision.inner_bits.iter_mut().enumerate() {
            *bits = self.bits_by_size.at(1 << level).map_or(*bits, |listed| listed as u8);
        }
        precision
    }

    pub(crate) fn validate_precision(&self) -> Result<(), Invalid> {
        Invalid::unless_within("channel_scale", self.channel_scale.unwrap_or(1.0), 0.001..=1000.0)?;
        for (size, bits) in self.bits_by_size.iter() {
            let key = format!("bits_by_size.{size}");
            crate::ram::power_of_two(&key, Some(size), 1)?;
            Invalid::unless_within(&key, bits, 1..=FLOAT_BITS)?;
            let widest = internal_bits(self.llr);
            if bits > widest {
                return Err(Invalid::new(
                    key,
                    format!("{bits} is wider than internal_bits, {widest}"),
                ));
            }
        }
        Ok(())
    }
}
