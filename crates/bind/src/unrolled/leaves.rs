//! The layers of the eight leaves.

use specsc_arch::Leaf;

use super::logic::Logic;
use super::netlist::{Content, Netlist};
use super::values::{Llrs, Pattern};
use super::wires::Wires;

/// The groups of RPC and PCR, by position modulo this.
const FOUR_GROUPS: u32 = 4;

/// What an adder tree gives for each group.
struct Sums {
    values: Wires,
    signs: Wires,
}

/// What a comparator tree gives for each group.
struct Searched {
    hard: Wires,
    parities: Wires,
    weakest: Wires,
    /// `None` if the weakest is always the first.
    indices: Option<Wires>,
}

impl Netlist {
    pub fn leaf(&mut self, leaf: Leaf, llrs: &Llrs) -> Pattern {
        match leaf {
            Leaf::R0 => Wires::constant(false, 1),
            Leaf::R1 => self.hard(llrs),
            Leaf::Rep => self.repetition(llrs, 1),
            Leaf::Rep2 => self.repetition(llrs, 2),
            Leaf::Spc => self.single_parity(llrs, 1),
            Leaf::Spc2 => self.single_parity(llrs, 2),
            Leaf::Pcr if llrs.count() == FOUR_GROUPS => self.single_parity(llrs, 1),
            Leaf::Pcr => {
                let sums = self.add_up(llrs, FOUR_GROUPS).values;
                let sums = self.magnitudes(sums, FOUR_GROUPS, Content::Leaf);
                self.single_parity(&sums, 1)
            }
            Leaf::Rpc => {
                let searched = self.search(llrs, FOUR_GROUPS);
                // Odd parity flips less if the weakest LLRs, signed by their groups' parities, sum
                // to less than 0. That is REP.
                let weighed =
                    Llrs { signs: searched.parities.clone(), magnitudes: searched.weakest.clone() };
                let is_odd = self.repetition(&weighed, 1).filling(FOUR_GROUPS);
                if llrs.count() == FOUR_GROUPS {
                    return is_odd.part(0, FOUR_GROUPS);
                }
                let flags = self.xor(searched.parities.clone(), is_odd);
                self.flip(searched, flags)
            }
        }
    }

    fn repetition(&mut self, llrs: &Llrs, groups: u32) -> Pattern {
        let word = self.add_up(llrs, groups).signs;
        word.signals().for_each(|signal| self.signals[signal].content = Content::Word);
        word
    }

    fn single_parity(&mut self, llrs: &Llrs, groups: u32) -> Pattern {
        let searched = self.search(llrs, groups);
        let flags = searched.parities.clone();
        self.flip(searched, flags)
    }

    /// There are more LLRs than `groups`.
    fn add_up(&mut self, llrs: &Llrs, groups: u32) -> Sums {
        let (mut count, mut bits) = (llrs.count(), llrs.bits() + 1);
        let (logic, outputs) =
            (Logic::Complement { bits: llrs.bits() }, [("values", count * bits)]);
        let [mut values] = self.add(logic, count, llrs.ports(), Content::Leaf, outputs);
        loop {
            count /= 2;
            let inputs = vec![("a", values.part(0, 2)), ("b", values.part(1, 2))];
            let outputs = [("sums", count * (bits + 1)), ("signs", count)];
            let [sums, signs] =
                self.add(Logic::Sums { bits }, count, inputs, Content::Leaf, outputs);
            if count <= groups {
                return Sums { values: sums, signs };
            }
            (values, bits) = (sums, bits + 1);
        }
    }

    fn search(&mut self, llrs: &Llrs, groups: u32) -> Searched {
        let (mut count, bits) = (llrs.count(), llrs.bits());
        let hard = self.hard(llrs);
        let (logic, inputs) = (Logic::Parity { groups }, vec![("word", hard.clone())]);
        let [parities] = self.add(logic, count, inputs, Content::Leaf, [("parities", groups)]);
        if llrs.are_signs() {
            return Searched {
                hard,
                parities,
                weakest: Wires::constant(true, groups),
                indices: None,
            };
        }
        let (mut weakest, mut indices) = (llrs.magnitudes.clone(), None);
        for index_bits in 0..(count / groups).ilog2() {
            let so_far = indices.unwrap_or_else(|| Wires::constant(false, count));
            let inputs = vec![("magnitudes", weakest), ("indices", so_far)];
            count /= 2;
            let outputs = [("weakest", count * bits), ("winners", count * (index_bits + 1))];
            let logic = Logic::Minima { bits, groups, index_bits };
            let [least, winners] = self.add(logic, count, inputs, Content::Leaf, outputs);
            (weakest, indices) = (least, Some(winners));
        }
        Searched { hard, parities, weakest, indices }
    }

    /// Each group has at least two bits.
    fn flip(&mut self, searched: Searched, flags: Wires) -> Pattern {
        let (count, groups) = (searched.hard.width(), flags.width());
        let Some(indices) = searched.indices else {
            let parts = count / groups;
            let first = self.xor(searched.hard.part(0, parts), flags);
            return (1..parts)
                .map(|part| searched.hard.part(part, parts))
                .fold(first, Wires::joined);
        };
        let inputs = vec![("hard", searched.hard), ("flags", flags), ("indices", indices)];
        let [word] =
            self.add(Logic::Flip { groups }, count, inputs, Content::Word, [("word", count)]);
        word
    }
}
