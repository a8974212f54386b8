//! LLRs and words on wires, and the layers of `f`, `g` and `combine`.

use super::logic::{Logic, difference_bits};
use super::netlist::{Content, Netlist};
use super::wires::Wires;

/// A node's LLRs.
#[derive(Debug, Clone)]
pub(super) struct Llrs {
    pub signs: Wires,
    pub magnitudes: Wires,
}

impl Llrs {
    /// Hard decisions, as LLRs of +1 and -1.
    pub fn of_signs(signs: Wires) -> Self {
        Self { magnitudes: Wires::constant(true, signs.width()), signs }
    }

    pub fn count(&self) -> u32 {
        self.signs.width()
    }

    /// The bits of a magnitude.
    pub fn bits(&self) -> u32 {
        self.magnitudes.width() / self.count()
    }

    pub fn are_signs(&self) -> bool {
        self.magnitudes.is_constant(true)
    }

    pub fn ports(&self) -> Vec<(&'static str, Wires)> {
        vec![("signs", self.signs.clone()), ("magnitudes", self.magnitudes.clone())]
    }

    fn halves(&self) -> Vec<(&'static str, Wires)> {
        vec![
            ("a_signs", self.signs.part(0, 2)),
            ("a", self.magnitudes.part(0, 2)),
            ("b_signs", self.signs.part(1, 2)),
            ("b", self.magnitudes.part(1, 2)),
        ]
    }
}

/// What a child reads of its LLRs.
#[derive(Debug, Clone, Copy)]
pub(super) enum Wanted {
    Signs,
    /// Magnitudes that saturate at so many bits.
    Magnitudes(u32),
}

/// What a node keeps for `g` while its left child is decoded: the smallest of three forms.
pub(super) enum Kept {
    Llrs(Llrs),
    /// The ports of [`Logic::Choice`], but for the partial sums.
    Added {
        ports: Vec<(&'static str, Wires)>,
        bits: u32,
        out_bits: u32,
    },
    Signs {
        if_zero: Wires,
        if_one: Wires,
    },
}

/// A word is kept as the shortest pattern that it is known to repeat: one bit, for REP.
pub(super) type Pattern = Wires;

impl Netlist {
    pub fn magnitudes(&mut self, values: Wires, count: u32, content: Content) -> Llrs {
        let bits = values.width() / count - 1;
        let (inputs, outputs) = (vec![("values", values)], llr_ports(count, bits));
        let [signs, magnitudes] =
            self.add(Logic::Magnitudes { bits }, count, inputs, content, outputs);
        Llrs { signs, magnitudes }
    }

    pub fn hard(&mut self, llrs: &Llrs) -> Wires {
        if llrs.are_signs() {
            return llrs.signs.clone();
        }
        let (logic, count) = (Logic::Hard { bits: llrs.bits() }, llrs.count());
        let [word] = self.add(logic, count, llrs.ports(), Content::Word, [("word", count)]);
        word
    }

    pub fn xor(&mut self, a: Wires, b: Wires) -> Wires {
        let width = a.width();
        let inputs = vec![("a", a), ("b", b)];
        let [word] = self.add(Logic::Xor, width, inputs, Content::Word, [("word", width)]);
        word
    }

    pub fn f(&mut self, llrs: &Llrs, wanted: Wanted) -> Llrs {
        if llrs.are_signs() {
            return Llrs::of_signs(self.xor(llrs.signs.part(0, 2), llrs.signs.part(1, 2)));
        }
        let (half, bits) = (llrs.count() / 2, llrs.bits());
        // A hard decision still has to know whether the magnitude is 0.
        let out_bits = if let Wanted::Magnitudes(most) = wanted { most.min(bits) } else { 1 };
        let (logic, outputs) = (Logic::F { bits, out_bits }, llr_ports(half, out_bits));
        let [signs, magnitudes] = self.add(logic, half, llrs.halves(), Content::Llrs, outputs);
        let result = Llrs { signs, magnitudes };
        match wanted {
            Wanted::Signs => Llrs::of_signs(self.hard(&result)),
            Wanted::Magnitudes(_) => result,
        }
    }

    /// Does the part of `g` that needs no partial sums now, if its results are fewer bits to keep.
    pub fn keep_for_g(&mut self, llrs: &Llrs, wanted: Wanted) -> Kept {
        let (half, bits) = (llrs.count() / 2, llrs.bits());
        let Wanted::Magnitudes(most) = wanted else {
            let (logic, outputs) =
                (Logic::BothSigns { bits }, [("if_zero", half), ("if_one", half)]);
            let [if_zero, if_one] = self.add(logic, half, llrs.halves(), Content::Llrs, outputs);
            return Kept::Signs { if_zero, if_one };
        };
        match most < bits && self.beats == 1 {
            true => self.adders(llrs, most),
            false => Kept::Llrs(llrs.clone()),
        }
    }

    fn adders(&mut self, llrs: &Llrs, out_bits: u32) -> Kept {
        let (half, bits) = (llrs.count() / 2, llrs.bits());
        let outputs = [
            ("sums", half * out_bits),
            ("differences", half * difference_bits(bits, out_bits)),
            ("second_signs", half),
            ("unlike", half),
            ("a_larger", half),
        ];
        let logic = Logic::Adders { bits, out_bits };
        let wires = self.add(logic, half, llrs.halves(), Content::Llrs, outputs);
        let ports = outputs.iter().map(|&(port, _)| port).zip(wires).collect();
        Kept::Added { ports, bits, out_bits }
    }

    pub fn g(&mut self, kept: Kept, left: &Pattern, half: u32, wanted: Wanted) -> Llrs {
        let fan_out = if left.is_constant(false) { 1 } else { half / left.width() };
        let (logic, mut inputs, out_bits) = match kept {
            Kept::Signs { if_zero, .. } if left.is_constant(false) => {
                return Llrs::of_signs(if_zero);
            }
            Kept::Signs { if_zero, if_one } => {
                let inputs =
                    vec![("if_zero", if_zero), ("if_one", if_one), ("left", left.filling(half))];
                let logic = Logic::SignChoice { fan_out };
                let [word] = self.add(logic, half, inputs, Content::Word, [("word", half)]);
                return Llrs::of_signs(word);
            }
            Kept::Added { ports, bits, out_bits } => {
                (Logic::Choice { bits, out_bits, fan_out }, ports, out_bits)
            }
            Kept::Llrs(llrs) => {
                let bits = llrs.bits();
                let most = if let Wanted::Magnitudes(most) = wanted { most } else { 1 };
                let out_bits = most.min(bits + 1);
                if self.beats == 1 {
                    let added = self.adders(&llrs, out_bits);
                    return self.g(added, left, half, wanted);
                }
                (Logic::G { bits, out_bits }, llrs.halves(), out_bits)
            }
        };
        inputs.push(("left", left.filling(half)));
        let [signs, magnitudes] =
            self.add(logic, half, inputs, Content::Llrs, llr_ports(half, out_bits));
        Llrs { signs, magnitudes }
    }

    pub fn combine(&mut self, left: &Pattern, right: &Pattern, half: u32) -> Pattern {
        if left.is_constant(false) {
            return right.clone();
        }
        let period = left.width().max(right.width());
        let first = match right.is_constant(false) {
            true => left.clone(),
            false => self.xor(left.filling(period), right.filling(period)),
        };
        first.filling(half).joined(right.filling(half))
    }
}

fn llr_ports(count: u32, bits: u32) -> [(&'static str, u32); 2] {
    [("signs", count), ("magnitudes", count * bits)]
}
