//! Which designs the pipelined core builds. As for the reference core, a key that is not listed is
//! refused.

use specsc_arch::{Invalid, Merge, Operation, Verify};
use specsc_compiler::Role;

use super::Climb;
use crate::coverage::{MAX_LATENCY, at_most, check_latency, check_unit, no_circuit};
use crate::{BoundDesign, BoundUnit, Finishes, Refusal};

pub(crate) const MERGES: &[Merge] = &[Merge::GR1, Merge::GSpc];
const MAX_FRAMES: u32 = 8;
/// A leaf's tree takes four groups from each half of a node.
const FEWEST_PES: u64 = 4;

const MODEL_KEYS: &[&str] = &["ram", "ports", "programmable", "read_ports", "bits_by_size"];
const UNIT_KEYS: &[&str] = &["chaining", "leaf_lanes", "leaf_stages", "merged"];
const EXIT_KEYS: &[&str] = &["syndrome", "parity", "early", "tree_parity", "largest"];

impl BoundDesign<'_> {
    pub(crate) fn check_core(&self) -> Result<(), Refusal> {
        self.check_schedule(EXIT_KEYS).map_err(Refusal::Schedule)?;
        self.check_core_model().map_err(Refusal::Model)?;
        self.check_core_schedule().map_err(Refusal::Schedule)?;
        self.check_program_store().map_err(Refusal::Model)
    }

    fn check_core_model(&self) -> Result<(), Invalid> {
        let (needs, main) = (self.needs(), &self.main);
        self.check_control(MODEL_KEYS)?;
        at_most("frames_in_flight", self.control.frames_in_flight, MAX_FRAMES)?;
        check_unit("main", main, &needs.main, UNIT_KEYS)?;
        check_core_unit("main", main, MERGES)?;
        check_latency("main", main, Operation::Syndrome, needs.syndromes)?;
        check_latency("main", main, Operation::Parity, needs.tree_parities)?;
        check_latency("main", main, Operation::Verify, needs.branches)?;

        let has_early = self.checks.iter().any(|check| check.form.role == Role::Early);
        if self.has_merged_leaves() && (has_early || self.branch_checks().next().is_some()) {
            let what = "a merged leaf that is also checked early or speculated";
            return Err(no_circuit("main.merged", what, "leave it out"));
        }
        let mut feeds = [Operation::F, Operation::G].into_iter();
        let is_uneven =
            feeds.any(|it| needs.main.inner.iter().any(|l| main.extra_cycles(it, l) > 0));
        if has_early && main.keys.chaining && is_uneven {
            let what = "early checks beside a chained `f` or `g` with extra cycles";
            return Err(no_circuit("main.extra_cycles", what, "use `pipeline_depth`"));
        }
        self.check_core_pool()
    }

    fn check_core_pool(&self) -> Result<(), Invalid> {
        let control = self.control;
        let pool = self.pools.first().filter(|_| self.branch_checks().next().is_some());
        let Some((unit, _)) = pool else { return Ok(()) };
        self.check_pool(unit)?;
        check_unit("speculative", unit, &self.needs().branch, UNIT_KEYS)?;
        check_core_unit("speculative", unit, &[])?;
        if control.frames_in_flight > 1 {
            let what = "speculative units that several frames share";
            return Err(no_circuit("frames_in_flight", what, "use 1, or a schedule without them"));
        }
        if control.dispatch_cycles == 0 {
            let what = "a job that starts before its first instruction is read";
            return Err(no_circuit("dispatch_cycles", what, "use 1 or more"));
        }
        if unit.built_pes > self.main.built_pes {
            let what = "a speculative unit that is wider than the main one";
            return Err(no_circuit("speculative.pes", what, "use at most `main.pes`"));
        }
        let units = self.most_units()[0];
        if control.read_ports.is_some_and(|ports| ports <= units) {
            let remedy =
                format!("use {} ports, one for each unit and one for the main unit", units + 1);
            return Err(no_circuit("read_ports", "a port that units share", &remedy));
        }
        Ok(())
    }

    fn check_core_schedule(&self) -> Result<(), Invalid> {
        const WHERE: &str = "beside RAM, streams, chaining, several frames or early checks";
        let algorithm = self.graph.algorithm();
        if self.hardware.programmable.is_some() && !algorithm.has_leaves_alone() {
            let key = if algorithm.test().is_some() { "speculation" } else { "exits" };
            let what = "checks of a code that is loaded at run time";
            return Err(no_circuit(key, what, "use a schedule of leaves alone, such as fast-ssc"));
        }
        if self.pools.is_empty() {
            return Ok(());
        }
        let mut exits = self.checks.iter().filter(|it| it.form.finishes == Finishes::Node);
        if exits.any(|check| !check.form.on_unit.is_empty()) {
            let what = format!("`parity` on a speculative unit {WHERE}");
            return Err(no_circuit("exits.parity", &what, "use `tree_parity`"));
        }
        if algorithm.test() == Some(Verify::Margin) {
            return Err(no_circuit(
                "speculation.verify",
                &format!("`margin` {WHERE}"),
                "use `sign`",
            ));
        }
        if self.branch_checks().any(|check| check.word_level == 0) {
            let what = format!("speculating on a single bit {WHERE}");
            return Err(no_circuit("speculation.nodes", &what, "add the leaves R1 and REP"));
        }
        Ok(())
    }

    fn check_program_store(&self) -> Result<(), Invalid> {
        let Some(store) = self.hardware.programmable else { return Ok(()) };
        let (main, top) = (self.plan_core().main, self.top_level());
        at_most("main.extra_cycles", main.longest_hold, MAX_LATENCY)?;
        let root = Climb::to(self.graph.tree(), 0);
        if root.from == top && root.takes_signs && main.climb_level < top {
            let what = "a code that is one R1, SPC, SPC-2 or RPC leaf";
            return Err(no_circuit("programmable", what, "split it with `leaf_limits`"));
        }
        // The last instruction stores the word.
        let length = main.program.len() + 1;
        if length > store.instructions as usize {
            let cause = format!(
                "this code's program has {length}, which is more than {}",
                store.instructions
            );
            return Err(Invalid::new("programmable.instructions", cause));
        }
        Ok(())
    }
}

fn check_core_unit(key: &str, unit: &BoundUnit<'_>, merges: &[Merge]) -> Result<(), Invalid> {
    if let Some(merge) = unit.keys.merged.iter().find(|it| !merges.contains(it)) {
        return Err(no_circuit(
            &format!("{key}.merged"),
            &format!("a merged `{merge}`"),
            "leave it out",
        ));
    }
    if unit.built_pes < FEWEST_PES {
        let what = format!(
            "{} PEs beside RAM, streams, chaining, several frames or early checks",
            unit.built_pes
        );
        return Err(no_circuit(&format!("{key}.pes"), &what, "use 4 or more, with N from 8"));
    }
    Ok(())
}
