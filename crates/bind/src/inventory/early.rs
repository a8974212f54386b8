//! What early checks, parity on the idle tree, chains and filled zeros add to the codeword checker
//! of each level.

use specsc_arch::{Operation, Zeros};

use super::circuits::Circuits;
use super::cuts::{leaf_inputs, split_leaf};
use super::paths::{Paths, read, xors};
use super::{Element, Part, Store, Terms};
use crate::{BoundDesign, Circuit, Needs};

/// The groups that the comparator tree searches.
const GROUPS: u64 = 4;
/// The gates, each about an XOR, that give one sign and zero flag of a left or a right child.
const LEFT_GATES: u64 = 2;
const RIGHT_GATES: u64 = 4;
/// The gate levels of those, and so of each further link of a chain.
const SIGN_LEVELS: u32 = 2;

/// What each frame in flight has to itself.
pub(super) fn side_logic(frame: &mut Circuits, needs: &Needs) {
    for level in needs.early_lefts.iter() {
        frame.add(Part::Exits, LEFT_GATES << level, Element::CheckXor);
    }
    for level in needs.early_rights.iter() {
        // Less, equal or greater, for each pair that `f` has compared.
        frame.store(Store::Candidate, 2 << level, Element::MemoryBit);
        frame.add(Part::Exits, RIGHT_GATES << level, Element::CheckXor);
    }
    for level in needs.tree_parities.iter() {
        // Each group's weakest position and whether to flip it, and the gates that flip it.
        frame.registers(GROUPS * u64::from(level), 1);
        frame.add(Part::Exits, 1 << level, Element::SignTestBit);
    }
    chains_and_zeros(frame, needs);
}

pub(super) fn chains_and_zeros(frame: &mut Circuits, needs: &Needs) {
    let Circuits { design, unit, .. } = *frame;
    for level in needs.chained.iter() {
        // The left word comes from the link below, past the partial sums.
        frame.add(Part::Exits, 1 << level, Element::CheckXor * 1.0 + Element::RoutingBit);
    }
    if design.graph.algorithm().exits.zeros == Zeros::Fill {
        for level in needs.syndromes.iter() {
            // Each group's parity and count of zeros, and the gates that fill the zero in.
            frame.add(Part::Exits, 3 * unit.lanes_at(level) + (1 << level), Element::CheckXor);
        }
    }
}

/// The comparator tree must take a whole beat of `f`, which may be more than any SPC leaf needs.
pub(super) fn widen_the_tree(main: &mut Circuits, needs: &Needs) {
    let Circuits { design, unit, .. } = *main;
    let Some(level) = needs.tree_parities.highest() else { return };
    let inputs = leaf_inputs(unit, level);
    let has_tree = needs.main.on(Circuit::Minimum).next().is_some();
    let built = if has_tree { leaf_inputs(unit, needs.main.leaf_level()) } else { 0 };
    // One more bit at every input marks a tie.
    let bits = inputs.saturating_sub(built) * design.widths.internal + inputs;
    main.add(Part::Exits, bits, Element::MinimumTreeBit);
}

impl Paths {
    /// The logic before the transform of the widest checker.
    pub(super) fn before_check(design: &BoundDesign<'_>, needs: &Needs) -> Terms {
        let exits = &design.graph.algorithm().exits;
        let has_early = needs.early_lefts.count() + needs.early_rights.count() > 0;
        let links = 1 + needs.chained.count().min(exits.chain.unwrap_or(1) - 1);
        let signs = if has_early { SIGN_LEVELS * links } else { 0 };
        let lanes = design.main.lanes_at(needs.syndromes.highest().unwrap_or(0));
        let fill = if exits.zeros == Zeros::Fill { lanes.ilog2() * links } else { 0 };
        xors(signs + fill + u32::from(needs.tree_parities.count() > 0))
    }

    /// What chains and filled zeros, which have no circuit, add before one of the core's checkers.
    pub(super) fn before_core_check(design: &BoundDesign<'_>, level: u8) -> Terms {
        let exits = &design.graph.algorithm().exits;
        let links = exits.chain.unwrap_or(1);
        let fill = u32::from(exits.zeros == Zeros::Fill) * design.main.lanes_at(level).ilog2();
        xors(SIGN_LEVELS * (links - 1) + fill * links)
    }

    pub(super) fn tree_parity(&mut self, design: &BoundDesign<'_>, needs: &Needs) {
        let (main, Some(level)) = (&design.main, needs.tree_parities.highest()) else { return };
        let (in_tree, after) = split_leaf(main.stages(Operation::Parity, level));
        let layers = leaf_inputs(main, level).ilog2() - 2;
        let mut steps = self.tree(read(needs.main.top), layers, in_tree);
        // The beat's weakest against the weakest so far.
        steps.push((Element::TreeLevelNs * self.scale, after));
        self.circuit("parity on the comparator tree", steps, Terms::ZERO);
    }
}
