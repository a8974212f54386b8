//! The reference core's exits and tests.

use specsc_arch::{Late, Operation, Verify};
use specsc_compiler::{Check, CheckKind};

use super::cuts::{cuts, split_margin, tree_register_bits};
use super::datapath::tree;
use super::unit::Unit;
use crate::blocks::block::Block;
use crate::blocks::formulas::check_xors;
use crate::blocks::path::{LogicPath, levels};
use crate::blocks::{names, unbuilt};
use crate::inventory::{Element, Part, Stage, Store, Terms};
use crate::{BoundDesign, Needs};

/// The counters and flags of a `parity` search.
const SEARCH_CONTROL_BITS: u64 = 8;

impl BoundDesign<'_> {
    /// The gates that one check uses once. A search is counted as PE work.
    pub fn check_activity(&self, check: &Check) -> Terms {
        let size = self.graph.tree()[check.node].size() as u64;
        let transform = |size: u64| Element::CheckXor * check_xors(size, size) as f64;
        let child = size / 2;
        match check.kind {
            CheckKind::Syndrome | CheckKind::Parity => transform(size),
            CheckKind::Verify(Verify::Crc) => transform(child),
            CheckKind::Verify(Verify::Ideal) => Terms::ZERO,
            CheckKind::Verify(Verify::Sign) => Element::SignTestBit * child as f64,
            CheckKind::Verify(Verify::Margin | Verify::Distance) => {
                Element::MarginBit * (child * self.widths.internal) as f64
            }
        }
    }
}

fn xors(count: u32) -> Terms {
    levels(Element::XorLevelNs, count)
}

/// Starts and ends one level's check, and routes the words of its `sources` to the main unit.
fn side_control(level: u8, sources: u32) -> Block {
    let control = Block::new(Part::Control).logic(1, Element::SideControl);
    control.logic(u64::from(sources) << level, Element::RoutingBit)
}

impl Unit<'_> {
    /// The exits and tests beside the main unit, which `units` speculative units feed.
    pub(super) fn side_logic(self, needs: &Needs, units: u32) -> [Block; 2] {
        let control = self.design.control;
        let mut exits = Block::new(Part::Exits).named(names::EXITS);
        if needs.check_starts > 0 {
            exits = exits.timed(self.acted_on("commit", LogicPath::default(), needs));
        }
        exits = exits.children(needs.syndromes.iter().map(|level| self.exit(level)));
        if let Some(level) = needs.syndromes.highest() {
            let path = self.codeword_path(
                level,
                unbuilt::before_a_check(self.design, level, Element::XorLevelNs),
            );
            exits = exits.timed(self.judged("syndrome", path, needs));
        }
        if let Some(level) = needs.parities.highest() {
            // The unit is free before the word is taken, so the word travels with its verdict.
            exits = exits
                .child(side_control(level, units).registers(1 << level, control.commit_cycles));
            // The end of a step can cancel a search, and with it the verdict of its check.
            let cancelling = LogicPath::of(self.dispatch() + Element::ControlNs);
            exits = exits.timed(self.judged("cancelling a search", cancelling, needs));
        }

        let candidate = |level: u8| {
            let each_bit = Element::ReadPortBit * f64::from(units) + Element::MemoryBit;
            let kept =
                Block::new(Part::Memory).keeping(Store::Candidate, 1 << level).state(1 << level);
            self.test(level).child(kept.logic(1 << level, each_bit)).child(side_control(level, 1))
        };
        let mut tests = Block::new(Part::Tests)
            .named(names::TESTS)
            .children(needs.branches.iter().map(candidate));
        if let Some(level) = needs.branches.highest() {
            // A rejection has no register: it ends the wait of the main unit at once.
            let verdict = if control.late == Late::Race { Self::judged } else { Self::acted_on };
            tests = tests.timed(verdict(self, "verify", self.test_path(level), needs));
        }
        if control.late == Late::Abandon && needs.branches.count() > 0 {
            // Whether `g` may end depends on whether a unit delivers in that very cycle.
            let delivery = LogicPath::of(self.dispatch() + Element::ControlNs + Element::AbandonNs);
            tests = tests.timed(
                delivery.then(self.climb(&needs.main)).stages("abandoning a late job", Terms::ZERO),
            );
        }
        [exits, tests]
    }

    /// A check whose verdict has a register, if the model gives it one.
    fn judged(self, name: &str, path: LogicPath, needs: &Needs) -> Vec<Stage> {
        match self.design.control.commit_cycles {
            0 => self.acted_on(name, path, needs),
            _ => path.then(Element::VerdictNs).stages(name, Terms::ZERO),
        }
    }

    /// An accepted word climbs, and the program jumps past its node, in one cycle.
    fn acted_on(self, name: &str, path: LogicPath, needs: &Needs) -> Vec<Stage> {
        let (main, taken) =
            (Self::new(self.design, &self.design.main, self.prices), path.then(Element::TakeNs));
        let jump = taken
            .clone()
            .then(main.jump(&needs.main))
            .stages(&format!("{name} and jump"), Terms::ZERO);
        [jump, taken.then(main.climb(&needs.main)).stages(name, Terms::ZERO)].concat()
    }

    /// The beat counter of a check at this level, and its flag.
    fn counter_bits(self, level: u8) -> u64 {
        1 + 2 * u64::from(self.timing.beats_at(level).ilog2())
    }

    /// The `syndrome` exit of one level.
    pub fn exit(self, level: u8) -> Block {
        self.codeword_check(level).child(side_control(level, 1))
    }

    /// Transforms a word back, and looks for a frozen bit that is set.
    fn codeword_check(self, level: u8) -> Block {
        let (lanes, stages) =
            (self.timing.lanes_at(level), self.timing.stages(Operation::Syndrome, level));
        Block::new(Part::Exits)
            .logic(check_xors(1 << level, lanes), Element::CheckXor)
            .logic(self.counter_bits(level), Element::CounterBit)
            .registers(lanes, u32::from(stages > 1))
            .registers(2, stages)
    }

    /// The choice of a beat and the transform's upper stages; then its lower ones, and a tree over the
    /// frozen bits.
    fn codeword_path(self, level: u8, before: Terms) -> LogicPath {
        let stages = self.timing.stages(Operation::Syndrome, level);
        let (lower, first) = (self.timing.lanes_at(level).ilog2(), u32::from(stages > 1));
        let gathered = LogicPath::of(before + xors(2 + u32::from(level) - lower)).cut(first);
        gathered.then(xors(2 * lower)).cut(stages - first)
    }

    /// The test of a candidate at one level.
    fn test(self, level: u8) -> Block {
        let (size, lanes) = (1 << level, self.timing.lanes_at(level));
        let stages = self.timing.stages(Operation::Verify, level);
        let signs = Block::new(Part::Tests)
            .logic(size, Element::SignTestBit)
            .logic(self.counter_bits(level), Element::CounterBit);
        match self.design.graph.algorithm().test().unwrap_or_default() {
            Verify::Ideal | Verify::Crc => Block::new(Part::Tests),
            Verify::Sign => signs.registers(2, stages),
            Verify::Margin | Verify::Distance => signs
                .logic((size - lanes) * self.bits, Element::ReadPortBit)
                .logic(
                    self.bits,
                    Element::MarginBit
                        * (lanes as f64 + self.prices.of(Element::MarginDecisionInputs)),
                )
                // An adder tree and a minimum tree.
                .registers(tree_register_bits(lanes, 1, 2 * self.bits, split_margin(stages).0), 1)
                .children(unbuilt::partial_sort(self.design, lanes)),
        }
    }

    fn test_path(self, level: u8) -> LogicPath {
        let stages = self.timing.stages(Operation::Verify, level);
        if !matches!(self.design.graph.algorithm().test(), Some(Verify::Margin | Verify::Distance))
        {
            return LogicPath::of(xors(u32::from(level) + 1)).cut(stages);
        }
        let ((in_tree, after), layers) =
            (split_margin(stages), self.timing.lanes_at(level).ilog2());
        let read = levels(Element::ReadLevelNs, u32::from(level) - layers)
            + Element::NegateNs * self.scale;
        let folded = tree(read, Element::TreeLevelNs * self.scale, layers, in_tree);
        folded.then(Element::MarginDecisionNs * self.scale).cut(after)
    }

    /// The `parity` exit for nodes up to this level: a search, its word, and a codeword check.
    pub fn parity(self, level: u8) -> Block {
        let (size, pes) = (1 << level, self.timing.pes_at(level));
        // A lane keeps its weakest magnitude, the beat that had it, a parity and a tie.
        let (beat_bits, state) = (u64::from(u32::from(level) - pes.ilog2()), self.bits + 1);
        // The lanes' state is the first stage.
        let in_tree = self.timing.stages(Operation::Parity, level).saturating_sub(1);
        let layers = cuts(0, pes.ilog2(), in_tree).enumerate();
        Block::new(Part::Exits)
            .named("parity search")
            .logic(pes * (state + beat_bits), Element::ParityBit)
            .keeping(Store::Candidate, size)
            .logic(size, Element::WordBit)
            // It serves nodes of any level and place, so it looks up their frozen bits.
            .logic(1 << self.design.top_level(), Element::CheckXor)
            .logic(SEARCH_CONTROL_BITS, Element::CounterBit)
            .registers(pes * (beat_bits + 2), in_tree)
            .registers(layers.map(|(layer, cut)| (pes >> layer) * state * u64::from(cut)).sum(), 1)
            .child(self.codeword_check(level))
    }

    /// An exit that a job tries within its branch.
    pub fn inner_parity(self, level: u8) -> Block {
        self.parity(level).child(side_control(level, 1))
    }

    /// Two comparisons in each lane, a tree over the lanes, and the flip back down that tree.
    pub(super) fn parity_stages(
        self,
        level: u8,
        stages: u32,
        start: Terms,
        needs: &Needs,
    ) -> Vec<Stage> {
        let (layers, layer) =
            (self.timing.pes_at(level).ilog2(), Element::SearchLevelNs * self.scale);
        let in_lanes =
            start + levels(Element::ReadLevelNs, level) + Element::OperandNs + layer * 2.0;
        let search = LogicPath::of(in_lanes)
            .cut(stages.min(1))
            .layers(layer, cuts(0, layers, stages.saturating_sub(1)).skip(1))
            .then(xors(u32::from(level) + layers));
        let name = &self.timing.name;
        let check = self.judged(
            &format!("{name} parity check"),
            self.codeword_path(level, Terms::ZERO),
            needs,
        );
        [search.stages(&format!("{name} parity search"), Terms::ZERO), check].concat()
    }
}
