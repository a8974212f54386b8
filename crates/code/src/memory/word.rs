//! One word of a memory, and the ways to write it.

const MAX_WORD_BITS: usize = 1 << 24;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Value {
    /// Written in decimal with no width, so its sign is known.
    Number(f64),
    /// The most significant first.
    Bits(Vec<bool>),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Word {
    pub line: u64,
    pub value: Value,
    /// It is written as two's complement: `5'sd3`, `-5'd3`.
    pub is_signed: bool,
}

/// `None` above 64 bits, leading zeros aside.
pub(crate) fn unsigned(bits: &[bool]) -> Option<u64> {
    bits.iter().try_fold(0u64, |sum, &bit| Some(sum.checked_mul(2)? + u64::from(bit)))
}

/// The bits of digits in radix 2, 8, 10 or 16.
fn bits_of(digits: &str, radix: u32) -> Option<Vec<bool>> {
    if radix == 10 {
        let value: u128 = digits.replace('_', "").parse().ok()?;
        return bits_of(&format!("{value:b}"), 2);
    }
    if digits.len() > MAX_WORD_BITS {
        return None;
    }
    let mut bits = Vec::with_capacity(digits.len() * radix.ilog2() as usize);
    for digit in digits.chars().filter(|&digit| digit != '_') {
        let value = digit.to_digit(radix)?;
        bits.extend((0..radix.ilog2()).rev().map(|bit| value >> bit & 1 == 1));
    }
    Some(bits).filter(|bits| !bits.is_empty())
}

fn radix_of(letter: char) -> Option<u32> {
    [('b', 2), ('o', 8), ('d', 10), ('h', 16), ('x', 16)]
        .into_iter()
        .find_map(|(known, radix)| letter.eq_ignore_ascii_case(&known).then_some(radix))
}

impl Word {
    pub(crate) fn number(line: u64, value: f64) -> Self {
        Self { line, value: Value::Number(value), is_signed: false }
    }

    pub(crate) fn digits(line: u64, digits: &str, radix: u32) -> Option<Self> {
        Some(Self { line, value: Value::Bits(bits_of(digits, radix)?), is_signed: false })
    }

    /// A word that names its radix: `8'hfc`, `0xfc`, `0b11`, `x"fc"`, `"0101"`, `'1'`, `16#fc#`.
    pub(crate) fn literal(line: u64, text: &str) -> Option<Self> {
        if let Some(digit) = text.strip_prefix('\'').and_then(|it| it.strip_suffix('\'')) {
            return Self::digits(line, digit, 2);
        }
        if let Some((prefix, digits)) = text.strip_suffix('"').and_then(|it| it.split_once('"')) {
            let Some(letter) = prefix.chars().next_back() else {
                return Self::digits(line, digits, 2);
            };
            let word = Self::digits(line, digits, radix_of(letter)?)?;
            return word.sized(&prefix[..prefix.len() - 1]);
        }
        if let Some((size, rest)) = text.split_once('\'') {
            let unsigned = rest.strip_prefix(['s', 'S']).unwrap_or(rest);
            let radix = radix_of(unsigned.chars().next()?)?;
            let word = Self::digits(line, &unsigned[1..], radix)?.sized(size)?;
            return Some(Self { is_signed: unsigned != rest, ..word });
        }
        if let Some((radix, digits)) = text.strip_suffix('#').and_then(|it| it.split_once('#')) {
            return Self::digits(
                line,
                digits,
                radix.parse().ok().filter(|it| [2, 8, 16].contains(it))?,
            );
        }
        let rest = text.strip_prefix('0')?.trim_end_matches(['u', 'U', 'l', 'L']);
        match rest.split_at_checked(1)? {
            ("x" | "X", digits) => Self::digits(line, digits, 16),
            ("b" | "B", digits) => Self::digits(line, digits, 2),
            _ => None,
        }
    }

    fn sized(self, size: &str) -> Option<Self> {
        if size.is_empty() { Some(self) } else { self.with_width(size.parse().ok()?) }
    }

    /// `None` if the value does not fit.
    pub(crate) fn with_width(self, width: usize) -> Option<Self> {
        let mut bits = match self.value {
            _ if !(1..=MAX_WORD_BITS).contains(&width) => return None,
            Value::Bits(bits) => bits,
            Value::Number(value) if value < 0.0 => {
                return Self::number(self.line, -value).with_width(width).map(Self::negated);
            }
            Value::Number(value) => bits_of(&value.to_string(), 10)?,
        };
        let extra = bits.len().saturating_sub(width);
        if bits.drain(..extra).any(|bit| bit) {
            return None;
        }
        bits.splice(..0, vec![false; width - bits.len()]);
        Some(Self { value: Value::Bits(bits), ..self })
    }

    /// In two's complement, if it has a width.
    pub(crate) fn negated(mut self) -> Self {
        match &mut self.value {
            Value::Number(value) => *value = -*value,
            Value::Bits(bits) => {
                let lowest = bits.iter().rposition(|&bit| bit).unwrap_or(0);
                bits[..lowest].iter_mut().for_each(|bit| *bit = !*bit);
            }
        }
        Self { is_signed: true, ..self }
    }

    /// 0 for a number.
    pub(crate) fn width(&self) -> usize {
        self.bits().map_or(0, <[bool]>::len)
    }

    pub(crate) fn bits(&self) -> Option<&[bool]> {
        match &self.value {
            Value::Bits(bits) => Some(bits),
            Value::Number(_) => None,
        }
    }

    /// With its bits taken as unsigned.
    pub(crate) fn to_number(&self) -> Option<f64> {
        match &self.value {
            Value::Number(value) => Some(*value),
            Value::Bits(bits) => unsigned(bits).map(|value| value as f64),
        }
    }

    /// As an address or a count.
    pub(crate) fn to_count(&self) -> Option<u64> {
        let value = self.to_number()?;
        (value.fract() == 0.0 && (0.0..4e9).contains(&value)).then_some(value as u64)
    }
}
