//! Which designs the list core builds. As for the other cores, a key that is not listed is refused.

use specsc_arch::{Invalid, Operation, Sorter};

use super::nr::{LONGEST_LEVEL, SHORTEST_LEVEL};
use super::{KINDS, closing_cycles, leaves_of};
use crate::coverage::{
    MAX_LATENCY, at_most, check_latency, check_unit, first_refused, no_circuit, only_keys,
};
use crate::{BoundDesign, Levels, Refusal};

const PATHS: [u32; 3] = [2, 4, 8];
const FEWEST_PES: u64 = 4;

const MODEL_KEYS: &[&str] = &["ram", "ports", "read_ports"];
const UNIT_KEYS: &[&str] = &["chaining", "leaf_lanes", "leaf_stages"];
const SCHEDULE_KEYS: &[&str] =
    &["name", "for_code", "leaves", "leaf_limits", "list", "list_splits", "adaptive"];

impl BoundDesign<'_> {
    pub(crate) fn check_list_core(&self) -> Result<(), Refusal> {
        self.as_built(|design| {
            design.check_list_schedule().map_err(Refusal::Schedule)?;
            design.check_list_model().map_err(Refusal::Model)?;
            if design.takes_nr_frames() {
                design.check_nr_model().map_err(Refusal::Model)?;
                design.check_nr_leaves().map_err(Refusal::Schedule)?;
            }
            design.check_first_pass().map_err(Refusal::Model)
        })
    }

    /// Whether it is priced as the list core, even if one of its keys has no circuit there.
    pub(crate) fn is_like_list_core(&self) -> bool {
        let (hardware, main) = (self.hardware, &self.main);
        hardware.ram.is_some()
            && hardware.ports.is_some()
            && hardware.frames_in_flight == 1
            && main.built_pes >= FEWEST_PES
            && self.graph.algorithm().has_leaves_alone()
            && self.graph.tree().general_leaves().next().is_none()
    }

    fn check_list_schedule(&self) -> Result<(), Invalid> {
        let (algorithm, paths) = (self.graph.algorithm(), self.lanes());
        if self.hardware.ram.is_none() || self.hardware.ports.is_none() {
            let remedy = "use a model that has both, such as fpga-list";
            return Err(no_circuit("list", "list decoding without `ram` and `ports`", remedy));
        }
        if !PATHS.contains(&paths) {
            return Err(no_circuit("list", &format!("a list of {paths}"), "use 2, 4 or 8"));
        }
        if !algorithm.has_leaves_alone() {
            let key = if algorithm.test().is_some() { "speculation" } else { "exits" };
            let remedy = "use a first pass of leaves alone, as the schedule `adaptive` does";
            return Err(no_circuit(key, "checks in front of a list", remedy));
        }
        if let Some((_, leaf)) = self.graph.tree().general_leaves().next() {
            return Err(no_circuit("leaves", &format!("`{}`", leaf.name), "leave it out"));
        }
        if self.graph.word_checks().len() > 1 {
            let what = "a list on two segments of which only one is padded";
            return Err(no_circuit("list", what, "use an even A"));
        }
        only_keys("", algorithm, SCHEDULE_KEYS)
    }

    fn check_list_model(&self) -> Result<(), Invalid> {
        let (hardware, main) = (self.hardware, &self.main);
        self.check_control(MODEL_KEYS)?;
        check_unit("main", main, &self.needs().main, UNIT_KEYS)?;
        let inner: Levels = (1..=self.top_level()).collect();
        let leaves = KINDS.into_iter().map(Operation::from);
        let mut timed = leaves.chain([Operation::F, Operation::G, Operation::Crc]);
        timed.try_for_each(|operation| check_latency("main", main, operation, inner))?;
        at_most("paths.sort_cycles", hardware.paths.sort_cycles, MAX_LATENCY)?;
        at_most("paths.copy_cycles", hardware.paths.copy_cycles, MAX_LATENCY)?;
        let few_pes = format!("a list on {} PEs", main.built_pes);
        let refused = [
            (hardware.cores() > 1, "cores", "several cores with a list", "use 1"),
            (main.built_pes < FEWEST_PES, "main.pes", &few_pes[..], "use 4 or more, with N from 8"),
            (
                !main.keys.fuses(Operation::Combine),
                "main.fused",
                "a list whose `combine` takes time",
                "use [combine]",
            ),
            (
                hardware.frames_in_flight > 1,
                "frames_in_flight",
                "a list with several frames in flight",
                "use 1",
            ),
            (
                hardware.paths.sorter != Sorter::Full,
                "paths.sorter",
                "the pruned sorter",
                "use `full`",
            ),
        ];
        first_refused(refused)
    }

    fn check_first_pass(&self) -> Result<(), Invalid> {
        if self.graph.fallback().is_none() {
            return Ok(());
        }
        if self.hardware.ram.is_some_and(|ram| ram.bypass) {
            let what = "a bypass in the first pass of a list";
            return Err(no_circuit("ram.bypass", what, "use `false`, or the model fpga-list"));
        }
        // Of the codes of TS 38.212, the shortest leaves its CRC the least time.
        let (roots, last_leaf) = match self.takes_nr_frames() {
            true => (SHORTEST_LEVEL..=LONGEST_LEVEL, 0),
            false => (
                self.top_level()..=self.top_level(),
                leaves_of(self.graph).last().map_or(0, |leaf| leaf.shape.level),
            ),
        };
        let needed = closing_cycles(self, last_leaf);
        let cycles = roots.map(|root| (self.main.cost(Operation::Crc, root).latency, root));
        let Some((given, root)) = cycles.min().filter(|&(given, _)| given < needed) else {
            return Ok(());
        };
        let extra = self.main.extra_cycles(Operation::Crc, root) + needed - given;
        let what = format!("a CRC in fewer than {needed} cycles, and the model gives it {given}");
        Err(no_circuit("main.extra_cycles.crc", &what, &format!("use {extra} or more")))
    }
}
