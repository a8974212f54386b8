//! One way to understand a file's numbers.

use std::fmt;

use specsc_files::InputError;

use super::format::Family;
use super::list::List;
use super::partial_order::{BAD_SHARE, Misfit, REVERSED_SHARE, reverse_index_bits};
use crate::code::check_length;
use crate::construction::best_first;
use crate::{Code, CodeFormat, CodeSpec, MAX_LENGTH};

pub(super) struct Reading {
    pub format: CodeFormat,
    /// What the first position is called.
    pub base: usize,
    /// For each position of the file's own N, in natural order. In a set, 1 or 0.
    reliability: Vec<f64>,
    /// The K of a set, or of an order that is only one sorted set after another.
    pub own_k: Option<usize>,
    /// The share of the partial order that this reading breaks.
    pub misfit: f64,
}

impl Reading {
    pub(super) fn new(
        list: &List,
        format: CodeFormat,
        base: usize,
        spec: &CodeSpec,
    ) -> Result<Self, InputError> {
        let (count, family) = (list.values.len(), format.family());
        if family != Family::Indices && check_length(count).is_err() {
            return Err(list.error(format!(
                "holds {count} values, but {} has N of them: a power of two from 2 to {MAX_LENGTH}",
                match family {
                    Family::Mask => "a mask",
                    Family::Order => "an order",
                    _ => "a list of reliabilities",
                }
            )));
        }
        let mut own_k = None;
        let mut reliability = match family {
            Family::Mask => bits(list)?,
            Family::Values => list.values.clone(),
            Family::Indices => {
                let indices = indices(list, base, spec.n.unwrap_or(MAX_LENGTH))?;
                let mut listed = vec![0.0; spec.n.ok_or_else(|| needs_n(list))?];
                indices.into_iter().for_each(|index| listed[index] = 1.0);
                listed
            }
            Family::Order => {
                let mut order = indices(list, base, count)?;
                let mut ranks = vec![0.0; count];
                order.iter().rev().zip(0..).for_each(|(&index, rank)| ranks[index] = rank.into());
                if !format.favours_reliable() {
                    order.reverse();
                }
                own_k = first_of_two_sets(&order);
                ranks
            }
        };
        if !format.favours_reliable() {
            let top = match family {
                Family::Mask | Family::Indices => 1.0,
                Family::Order => (count - 1) as f64,
                Family::Values => 0.0,
            };
            reliability.iter_mut().for_each(|value| *value = top - *value);
        }
        if !format.ranks() {
            own_k = Some(reliability.iter().filter(|&&bit| bit == 1.0).count());
        }
        if list.highest_first {
            reliability.reverse();
        }
        if spec.bit_reversed {
            reverse_index_bits(&mut reliability);
        }

        let mut misfit = Misfit::of_setting(&reliability).share();
        if let (Family::Order, Some(k)) = (family, own_k) {
            if count <= 8 && misfit == 0.0 {
                // The true orders of the shortest codes have this shape too.
                own_k = None;
            } else if k < count {
                let chosen = reliability.iter().map(|&rank| rank >= (count - k) as f64);
                misfit = Misfit::of_setting(&chosen.collect::<Vec<_>>()).share();
            }
        }
        Ok(Self { format, base, reliability, own_k, misfit })
    }

    /// The file's own N.
    pub(super) fn length(&self) -> usize {
        self.reliability.len()
    }

    /// The reliabilities of the positions below `n`.
    pub(super) fn reliability(&self, n: usize) -> &[f64] {
        &self.reliability[..n]
    }

    /// The code that `spec` asks of this reading, and its order if it has one. The error
    /// completes "read as this, the file…".
    pub(super) fn code(&self, spec: &CodeSpec) -> Result<(Code, Option<Vec<usize>>), String> {
        let length = self.length();
        let n = spec.n.unwrap_or(length);
        if n > length || (n < length && !self.format.ranks()) {
            return Err(format!("has N = {length}, but --n says {n}"));
        }
        if self.format.ranks() {
            let own_k = self.own_k.filter(|&k| n == length && k < n);
            let k = spec.k.or(own_k).ok_or("needs --k, the number of information bits")?;
            let order = best_first(self.reliability(n));
            let too_few = |_| format!("has N = {n}, which is less than --k {k}");
            return Ok((Code::from_order(&order, k).map_err(too_few)?, Some(order)));
        }
        let mask = self.reliability.iter().map(|&bit| bit == 1.0).collect();
        let code = Code::from_mask(mask).map_err(|_| "has no information bit")?;
        match spec.k {
            Some(k) if k != code.k() => Err(format!("has K = {}, but --k says {k}", code.k())),
            _ => Ok((code, None)),
        }
    }

    /// Whether this is a set with information at position 0, the worst of all.
    pub(super) fn is_set_with_the_worst(&self) -> bool {
        !self.format.ranks() && self.reliability[0] == 1.0 && self.own_k != Some(self.length())
    }

    pub(super) fn fits(&self) -> bool {
        self.misfit <= BAD_SHARE && !self.is_set_with_the_worst()
    }

    pub(super) fn looks_bit_reversed(&self) -> bool {
        Misfit::of_moving(&self.reliability).share() > REVERSED_SHARE
    }

    /// The share of the whole partial order that it breaks, in natural or bit-reversed order.
    pub(super) fn least_misfit(&self) -> f64 {
        let (setting, moving) =
            (Misfit::of_setting(&self.reliability), Misfit::of_moving(&self.reliability));
        let broken = setting.broken + moving.broken.min(moving.pairs - moving.broken);
        Misfit { broken, pairs: setting.pairs + moving.pairs }.share()
    }

    /// What to add to the flags of a hint, if it would then fit only in the other bit order.
    pub(super) fn bit_order_advice(&self, spec: &CodeSpec) -> &'static str {
        match (self.looks_bit_reversed(), spec.bit_reversed) {
            (false, _) => "",
            (true, false) => " --bit-reversed",
            (true, true) => ", without --bit-reversed",
        }
    }

    /// The information positions of `code`, as `list` has them.
    pub(super) fn listed(&self, list: &List, spec: &CodeSpec, code: &Code) -> Option<Vec<usize>> {
        if !self.format.has_indices() || self.format == CodeFormat::FrozenIndices {
            return None;
        }
        let mut positions: Vec<usize> = (0..self.length()).collect();
        if spec.bit_reversed {
            reverse_index_bits(&mut positions);
        }
        if list.highest_first {
            positions.reverse();
        }
        let listed = list.values.iter().map(|&index| positions[index as usize - self.base]);
        Some(listed.filter(|&position| code.mask().get(position) == Some(&true)).collect())
    }

    /// The flags that choose this reading.
    pub(super) fn flags(&self) -> String {
        match self.format.family() {
            Family::Indices => format!("--code-format {} --index-base {}", self.format, self.base),
            _ => format!("--code-format {}", self.format),
        }
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({}", self.format, self.format.meaning())?;
        if self.format.has_indices() {
            write!(f, ", counted from {}", self.base)?;
        }
        f.write_str(")")
    }
}

fn bits(list: &List) -> Result<Vec<f64>, InputError> {
    match list.values.iter().position(|&value| value != 0.0 && value != 1.0) {
        Some(place) => Err(list.error_at(place, "is in a mask, but is neither 0 nor 1")),
        None => Ok(list.values.clone()),
    }
}

/// The values as distinct positions below `n`.
fn indices(list: &List, base: usize, n: usize) -> Result<Vec<usize>, InputError> {
    let (first, last) = (base, n - 1 + base);
    let mut seen = vec![false; n];
    let index_at = |(place, &value): (usize, &f64)| {
        if value.fract() != 0.0 || !(first as f64..=last as f64).contains(&value) {
            return Err(list.error_at(place, format!("is not an index from {first} to {last}")));
        }
        let index = value as usize - base;
        if std::mem::replace(&mut seen[index], true) {
            return Err(list.error_at(place, "is an index that was listed before"));
        }
        Ok(index)
    };
    list.values.iter().enumerate().map(index_at).collect()
}

fn needs_n(list: &List) -> InputError {
    list.error(format!(
        "holds {} indices, which are not a whole order. For a set of information or frozen \
         indices, give --n; for reliabilities, give --code-format",
        list.values.len()
    ))
}

/// The size of the first set, if `order` is one sorted set and then, perhaps, another.
fn first_of_two_sets(order: &[usize]) -> Option<usize> {
    let rising = order[0] < order[1];
    let mut first = 1 + order.windows(2).take_while(|pair| (pair[0] < pair[1]) == rising).count();
    // Position 0 is frozen, so it starts the second set rather than ending the first.
    if first < order.len() && order[first - 1] == 0 {
        first -= 1;
    }
    let rest = &order[first..];
    (rest.is_sorted() || rest.iter().rev().is_sorted()).then_some(first)
}
