//! The law of one LLR, and what `f` and `g` make of two.
//!
//! A value is the LLR in steps, with the sign that makes it positive where it agrees with the bit
//! that was sent. Every result is a sum of products of chances, never a difference, so a tail of
//! 10⁻³⁰ keeps its digits.

/// Less likely wrong values are dropped. Products of what is left stay far from subnormal numbers.
const RAREST_WRONG: f64 = 1e-40;
/// Less likely large values join the next smaller one. They never decide an error.
const RAREST_LARGE: f64 = 1e-10;

#[derive(Debug, Clone, PartialEq)]
pub struct Law {
    /// The value of the first entry.
    least: i32,
    chances: Vec<f64>,
}

/// What `f` gives, apart by whether `g` of the same pair has the right sign.
pub struct MinSum {
    least: i32,
    g_right: Vec<f64>,
    g_wrong: Vec<f64>,
}

/// The chances of `+m` and of `−m`, for one magnitude or for all larger ones.
#[derive(Clone, Copy, Default)]
struct Signed {
    right: f64,
    wrong: f64,
}

impl Law {
    /// `chances` start at the value `least`, and are scaled to a sum of 1.
    pub fn new(least: i32, mut chances: Vec<f64>) -> Self {
        let total: f64 = chances.iter().sum();
        if total == 0.0 {
            return Self::certain(0);
        }
        chances.iter_mut().for_each(|chance| *chance /= total);
        while let [.., below, largest] = &mut chances[..] {
            if *largest >= RAREST_LARGE {
                break;
            }
            *below += *largest;
            chances.pop();
        }
        let dropped = chances.iter().take_while(|&&chance| chance < RAREST_WRONG).count();
        chances.drain(..dropped);
        Self { least: least + dropped as i32, chances }
    }

    pub fn certain(value: i32) -> Self {
        Self { least: value, chances: vec![1.0] }
    }

    pub fn at(&self, value: i32) -> f64 {
        let place = usize::try_from(value - self.least).ok();
        place.and_then(|place| self.chances.get(place)).copied().unwrap_or(0.0)
    }

    fn greatest(&self) -> i32 {
        self.least + self.chances.len() as i32 - 1
    }

    /// The chance of a wrong hard decision. A zero decides 0, which half of all bits are.
    pub fn wrong(&self) -> f64 {
        let negative = usize::try_from(-self.least).unwrap_or(0);
        self.chances.iter().take(negative).sum::<f64>() + self.at(0) / 2.0
    }

    pub fn saturated(self, max: i32) -> Self {
        if -max <= self.least && self.greatest() <= max {
            return self;
        }
        let least = self.least.clamp(-max, max);
        let mut chances = vec![0.0; (self.greatest().clamp(-max, max) - least + 1) as usize];
        for (value, chance) in (self.least..).zip(self.chances) {
            chances[(value.clamp(-max, max) - least) as usize] += chance;
        }
        Self { least, chances }
    }

    /// In one bit, where a zero becomes +1 whatever was sent.
    pub fn sign(&self) -> Self {
        let wrong = self.wrong();
        Self { least: -1, chances: vec![wrong, 0.0, 1.0 - wrong] }
    }

    /// One of the two, by the toss of a coin.
    pub fn either(&self, other: &Self) -> Self {
        let least = self.least.min(other.least);
        let values = least..=self.greatest().max(other.greatest());
        Self::new(least, values.map(|value| self.at(value) + other.at(value)).collect())
    }

    /// `g`, after a left child that was decided rightly.
    pub fn sum(&self, other: &Self) -> Self {
        let mut chances = vec![0.0; self.chances.len() + other.chances.len() - 1];
        let is_square = self == other;
        for (place, &first) in self.chances.iter().enumerate().filter(|(_, first)| **first > 0.0) {
            // A law with itself meets each pair of unequal values twice.
            let (skipped, weight) = if is_square { (place + 1, 2.0 * first) } else { (0, first) };
            if is_square {
                chances[2 * place] += first * first;
            }
            for (sum, second) in
                chances[place + skipped..].iter_mut().zip(&other.chances[skipped..])
            {
                *sum += weight * second;
            }
        }
        Self::new(self.least + other.least, chances)
    }

    pub fn min_sum(&self, other: &Self) -> MinSum {
        let largest = [self, other].map(|law| law.greatest().max(-law.least));
        let (top, zero) = (largest[0].max(largest[1]), largest[0].max(largest[1]) as usize);
        let (mut g_right, mut g_wrong) = (vec![0.0; 2 * zero + 1], vec![0.0; 2 * zero + 1]);
        let (mut a_beyond, mut b_beyond) = (Signed::default(), Signed::default());
        for magnitude in (1..=top).rev() {
            let [a, b] = [self, other]
                .map(|law| Signed { right: law.at(magnitude), wrong: law.at(-magnitude) });
            let (positive, negative) = (zero + magnitude as usize, zero - magnitude as usize);
            let half_of_ties = (a.right * b.wrong + a.wrong * b.right) / 2.0;
            g_right[positive] = a.right * (b_beyond.right + b.right) + b.right * a_beyond.right;
            g_wrong[positive] = a.wrong * (b_beyond.wrong + b.wrong) + b.wrong * a_beyond.wrong;
            g_right[negative] = a.wrong * b_beyond.right + b.wrong * a_beyond.right + half_of_ties;
            g_wrong[negative] = a.right * b_beyond.wrong + b.right * a_beyond.wrong + half_of_ties;
            for (beyond, here) in [(&mut a_beyond, a), (&mut b_beyond, b)] {
                beyond.right += here.right;
                beyond.wrong += here.wrong;
            }
        }
        let (a, b) = (self.at(0), other.at(0));
        g_right[zero] = a * b_beyond.right + b * a_beyond.right + a * b / 2.0;
        g_wrong[zero] = a * b_beyond.wrong + b * a_beyond.wrong + a * b / 2.0;
        MinSum { least: -top, g_right, g_wrong }
    }
}

impl MinSum {
    /// The chance that the hard decision of `g` is wrong.
    pub fn g_wrong(&self) -> f64 {
        self.g_wrong.iter().sum()
    }

    /// The law of `f`.
    pub fn law(&self) -> Law {
        let both = self.g_right.iter().zip(&self.g_wrong).map(|(right, wrong)| right + wrong);
        Law::new(self.least, both.collect())
    }

    /// The law of `f` among the pairs whose `g` has the right sign.
    pub fn law_where_g_is_right(&self) -> Law {
        Law::new(self.least, self.g_right.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn f_and_g_are_those_of_every_pair_of_values() {
        let a = Law::new(-2, vec![1.0, 2.0, 3.0, 5.0, 7.0, 11.0]);
        for b in [a.clone(), Law::new(-3, vec![2.0, 1.0, 4.0, 1.0, 8.0])] {
            let (sum, min_sum) = (a.sum(&b), a.min_sum(&b));
            let chance_that = |weight: &dyn Fn(i32, i32) -> f64| -> f64 {
                let pairs = (-3..=3).flat_map(|x| (-3..=3).map(move |y| (x, y)));
                pairs.map(|(x, y)| a.at(x) * b.at(y) * weight(x, y)).sum()
            };
            let g_right = |x: i32, y: i32| f64::from((x + y).signum() + 1) / 2.0;
            let near = |found: f64, wanted: f64| assert!((found - wanted).abs() < 1e-15);
            near(min_sum.g_wrong(), 1.0 - chance_that(&g_right));
            for value in -6..=6 {
                let is_f =
                    |x: i32, y: i32| f64::from((x * y).signum() * x.abs().min(y.abs()) == value);
                near(sum.at(value), chance_that(&|x, y| f64::from(x + y == value)));
                near(min_sum.law().at(value), chance_that(&is_f));
                let both = chance_that(&|x, y| is_f(x, y) * g_right(x, y));
                near(min_sum.law_where_g_is_right().at(value), both / chance_that(&g_right));
            }
        }
    }
}
