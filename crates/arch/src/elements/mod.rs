//! Areas and delays as counts of the elements that a target prices.

mod table;

use std::ops::{Add, AddAssign, Mul};

pub use table::Element;

/// What an entry is in a target that was written before the entry existed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Missing {
    Price(f64),
    /// A multiple of an entry that every target has.
    Times(f64, Element),
    /// This constant of a formula. It is never fitted.
    Setting(f64),
}

impl Element {
    pub fn with_key(key: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|element| element.key() == key)
    }

    /// Whether it is a constant of a formula, and not the price of anything.
    pub fn is_setting(self) -> bool {
        matches!(self.when_missing(), Some(Missing::Setting(_)))
    }
}

/// How many times each element counts in an area or a delay.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Terms([f64; Element::ALL.len()]);

impl Terms {
    pub const ZERO: Self = Self([0.0; Element::ALL.len()]);

    /// The elements that count at all.
    pub fn iter(&self) -> impl Iterator<Item = (Element, f64)> {
        Element::ALL.iter().copied().zip(self.0).filter(|&(_, count)| count != 0.0)
    }

    /// How many times one element counts.
    pub fn count(&self, element: Element) -> f64 {
        self.0[element as usize]
    }

    /// The area or the delay at these prices.
    pub fn priced(&self, price: impl Fn(Element) -> f64) -> f64 {
        self.iter().fold(0.0, |sum, (element, count)| sum + count * price(element))
    }
}

impl Default for Terms {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<Element> for Terms {
    fn from(element: Element) -> Self {
        element * 1.0
    }
}

impl Mul<f64> for Element {
    type Output = Terms;

    fn mul(self, count: f64) -> Terms {
        let mut terms = Terms::ZERO;
        terms.0[self as usize] = count;
        terms
    }
}

impl Mul<f64> for Terms {
    type Output = Self;

    fn mul(self, times: f64) -> Self {
        Self(self.0.map(|count| count * times))
    }
}

impl<T: Into<Terms>> AddAssign<T> for Terms {
    fn add_assign(&mut self, other: T) {
        self.0.iter_mut().zip(other.into().0).for_each(|(count, more)| *count += more);
    }
}

impl<T: Into<Terms>> Add<T> for Terms {
    type Output = Self;

    fn add(mut self, other: T) -> Self {
        self += other;
        self
    }
}
