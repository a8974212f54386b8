//! Carrying the laws down the tree.
//!
//! The walk gives a *hazard*, −ln of the chance that nothing fails. The hazards of two children are
//! added, as if they failed independently. They tend to fail together, so the result errs high.
//!
//! It would err most between the bits of one R1 or SPC node, and there the walk is exact instead.
//! Where a right child is all information, it is right just when every `g` has the right sign. That
//! is a condition on each pair by itself, so the left child goes on with independent LLRs whose law
//! is that of `f` under the condition. A leaf decides as this recursion would without saturation.

use std::ops::Range;

use libm::log1p;
use specsc_compiler::{NodeIndex, Tree};

use crate::grid::Grid;
use crate::law::{Law, MinSum};

/// The laws of a node's LLRs.
pub struct Inputs {
    pub laws: Vec<Law>,
    /// For each position, the place of its law. Empty if there is one law.
    pub places: Vec<usize>,
}

/// The pairs of laws that `f` and `g` meet at a node.
struct Pairs {
    distinct: Vec<[usize; 2]>,
    /// How many positions of a child have each.
    counts: Vec<f64>,
    /// As in [`Inputs`].
    places: Vec<usize>,
}

/// How a part of the code is decoded.
#[derive(Clone, Copy)]
enum Part {
    Node(NodeIndex),
    /// Inside a leaf that finds a most likely word.
    Exact,
    /// Inside a leaf that decides as plain SC does.
    PlainSc,
}

pub struct Evolution<'a> {
    pub tree: &'a Tree,
    /// The information bits before each position, and before the end.
    pub info_before: &'a [u32],
    pub grid: &'a Grid,
    /// A node is passed over if any of its hard decisions is wrong more rarely than this.
    pub negligible: f64,
}

fn hazard(chance: f64) -> f64 {
    -log1p(-chance.min(1.0 - f64::EPSILON))
}

/// The hazard of a REP child inside a leaf that finds a most likely word, where SC has `of_sc`.
///
/// SC lets the other left word go with any of the 2^half right words, and the leaf only with the
/// right child's codewords. The number of rivals that beat the sent word, where any does, is taken
/// to be geometric, and each is a codeword by chance.
fn most_likely(of_sc: f64, of_one_rival: f64, half: usize, right_info: usize) -> f64 {
    let codewords = libm::scalbn(1.0, right_info as i32 - half as i32);
    let rivals = libm::scalbn(of_one_rival, half as i32) / of_sc;
    if !rivals.is_normal() {
        return of_sc;
    }
    let valid = codewords * rivals.max(1.0);
    of_sc * valid / (1.0 - codewords + valid)
}

impl Inputs {
    fn pairs(&self, half: usize) -> Pairs {
        if self.laws.len() == 1 {
            return Pairs { distinct: vec![[0, 0]], counts: vec![half as f64], places: Vec::new() };
        }
        let mut pairs = Pairs { distinct: Vec::new(), counts: Vec::new(), places: Vec::new() };
        for (&a, &b) in self.places.iter().zip(&self.places[half..]) {
            let pair = [a.min(b), a.max(b)];
            let known = pairs.distinct.iter().position(|other| *other == pair);
            let place = known.unwrap_or(pairs.distinct.len());
            if known.is_none() {
                pairs.distinct.push(pair);
                pairs.counts.push(0.0);
            }
            pairs.counts[place] += 1.0;
            pairs.places.push(place);
        }
        pairs
    }

    /// Of the hard decisions of a node of this size.
    fn hazard(&self, size: usize) -> f64 {
        let each: Vec<f64> = self.laws.iter().map(|law| hazard(law.wrong())).collect();
        match each[..] {
            [only] => only * size as f64,
            _ => self.places.iter().map(|&place| each[place]).sum(),
        }
    }
}

impl Evolution<'_> {
    pub fn hazard(&self, channel: &Inputs) -> f64 {
        self.walk(Part::Node(0), 0..self.tree.code().n(), channel)
    }

    fn info(&self, positions: &Range<usize>) -> usize {
        (self.info_before[positions.end] - self.info_before[positions.start]) as usize
    }

    fn children(&self, part: Part) -> [Part; 2] {
        let Part::Node(node) = part else { return [part; 2] };
        match (self.tree[node].children(), self.tree.general(node)) {
            (Some((left, right)), _) => [Part::Node(left), Part::Node(right)],
            (None, Some(leaf)) if leaf.search.is_none() => [Part::PlainSc; 2],
            (None, _) => [Part::Exact; 2],
        }
    }

    /// `positions` hold an information bit.
    fn walk(&self, part: Part, positions: Range<usize>, inputs: &Inputs) -> f64 {
        let (size, half) = (positions.len(), positions.len() / 2);
        let of_hard_decisions = inputs.hazard(size);
        if self.info(&positions) == size {
            return of_hard_decisions;
        } else if of_hard_decisions < self.negligible {
            return 0.0;
        }
        let middle = positions.start + half;
        let (left, right) = (positions.start..middle, middle..positions.end);
        let ([left_part, right_part], pairs) = (self.children(part), inputs.pairs(half));
        let operands = || pairs.distinct.iter().map(|&[a, b]| (&inputs.laws[a], &inputs.laws[b]));
        let child = |part: Part, laws: &mut dyn Iterator<Item = Law>| {
            let stored = |law| match part {
                Part::Exact => self.grid.within_a_leaf(law),
                _ => self.grid.stored(law, half.ilog2() as u8),
            };
            Inputs { laws: laws.map(stored).collect(), places: pairs.places.clone() }
        };

        let min_sums: Vec<MinSum> = operands().map(|(a, b)| a.min_sum(b)).collect();
        let of_each_g = min_sums.iter().zip(&pairs.counts);
        let of_signs: f64 = of_each_g.map(|(pair, count)| hazard(pair.g_wrong()) * count).sum();
        let right_info = self.info(&right);
        let is_all_info = right_info == half;
        let of_right = match right_info {
            _ if is_all_info => of_signs,
            0 => 0.0,
            _ if of_signs < self.negligible => 0.0,
            _ => self.walk(
                right_part,
                right,
                &child(right_part, &mut operands().map(|(a, b)| a.sum(b))),
            ),
        };
        if self.info(&left) == 0 {
            return of_right;
        }
        let law = if is_all_info { MinSum::law_where_g_is_right } else { MinSum::law };
        let of_left =
            self.walk(left_part, left.clone(), &child(left_part, &mut min_sums.iter().map(law)));
        let is_repetition = self.info(&left) == 1 && self.info(&(middle - 1..middle)) == 1;
        if is_all_info || !is_repetition || !matches!(left_part, Part::Exact) {
            return of_left + of_right;
        }
        let either = child(left_part, &mut operands().map(|(a, b)| a.either(b)));
        let of_one_rival = Evolution { negligible: 0.0, ..*self }.walk(left_part, left, &either);
        of_right + most_likely(of_left, of_one_rival, half, right_info)
    }
}
