//! Which designs the Verilog generator builds.
//!
//! A key is refused unless it is listed here, as having a circuit or as changing no cycle. So a new
//! key cannot be ignored in silence.

use serde::Serialize;
use specsc_arch::{Dispatch, Invalid, LlrFormat, Operation, Units, Verify};

use crate::core::MERGES;
use crate::{BoundDesign, BoundUnit, Circuit, Levels, Workload};

const MAX_LENGTH: usize = 32768;
const MAX_UNITS: u32 = 32;
/// Of each control latency, and of an operation's cycles beyond its beats.
pub(crate) const MAX_LATENCY: u32 = 31;

/// Keys that have a circuit for at least some of their values, or that change no cycle.
#[rustfmt::skip]
const MODEL_KEYS: &[&str] = &[
    "name", "clock_mhz", "cost", "target", "technology", "llr", "main", "speculative", "dispatch",
    "dispatch_cycles", "commit_cycles", "flush_cycles", "frames_in_flight", "cores", "paths",
    "channel_scale", "restart",
];
const UNIT_KEYS: &[&str] = &["units", "pes", "pipeline_depth", "fused", "extra_cycles"];
const SCHEDULE_KEYS: &[&str] =
    &["name", "for_code", "leaves", "leaf_limits", "merged", "speculation", "exits"];
const SPECULATION_KEYS: &[&str] = &["nodes", "verify", "late"];
const EXIT_KEYS: &[&str] = &["syndrome", "parity", "largest"];

/// Why there is no hardware for a design point.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("N = {0} is beyond the limit of {MAX_LENGTH} for generated hardware")]
    TooLong(usize),
    /// By a key of the model.
    #[error("{}: {}", .0.path, .0.cause)]
    Model(Invalid),
    /// By a key of the schedule.
    #[error("{}: {}", .0.path, .0.cause)]
    Schedule(Invalid),
}

pub(crate) fn no_circuit(key: &str, what: &str, remedy: &str) -> Invalid {
    Invalid::new(key, format!("the generated hardware has no circuit for {what}; {remedy}"))
}

/// Each rule is whether it is broken, its key, what has no circuit, and the remedy.
pub(crate) fn first_refused<'a>(
    rules: impl IntoIterator<Item = (bool, &'a str, &'a str, &'a str)>,
) -> Result<(), Invalid> {
    let mut broken = rules.into_iter().filter(|(is_broken, ..)| *is_broken);
    broken.next().map_or(Ok(()), |(_, key, what, remedy)| Err(no_circuit(key, what, remedy)))
}

impl BoundDesign<'_> {
    /// Whether `specsc rtl` builds it, and if not, the first key that has no circuit.
    pub fn check_rtl(&self) -> Result<(), Refusal> {
        let n = self.graph.tree().code().n();
        if n > MAX_LENGTH {
            return Err(Refusal::TooLong(n));
        }
        self.as_used(|design| {
            if design.graph.list().is_some() {
                return design.check_list_core();
            }
            if design.takes_nr_frames() {
                let remedy = "use a schedule with `list`, such as nr-list";
                return Err(Refusal::Model(no_circuit(
                    "ports.nr",
                    "frames of TS 38.212 without a list",
                    remedy,
                )));
            }
            if let Some(pipeline) = design.pipeline() {
                return design.check_pipeline(pipeline);
            }
            if design.uses_a_core_key() {
                return design.check_core();
            }
            design.check_schedule(EXIT_KEYS).map_err(Refusal::Schedule)?;
            design.check_reference_model().map_err(Refusal::Model)
        })
    }

    pub(crate) fn check_schedule(&self, exit_keys: &[&str]) -> Result<(), Invalid> {
        let algorithm = self.graph.algorithm();
        if algorithm.attempts.is_some() {
            return Err(no_circuit("attempts", "further attempts", "use a schedule without them"));
        }
        if let Some((_, leaf)) = self.graph.tree().general_leaves().next() {
            return Err(no_circuit("leaves", &format!("`{}`", leaf.name), "leave it out"));
        }
        let is_built = |name: &str| MERGES.iter().any(|merge| merge.name() == name);
        if let Some(merge) = algorithm.merged.iter().find(|it| !is_built(it.name())) {
            return Err(no_circuit("merged", &format!("`{merge}`"), "leave it out"));
        }
        only_keys("", algorithm, SCHEDULE_KEYS)?;
        only_keys("exits.", &algorithm.exits, exit_keys)?;
        match algorithm.test() {
            None => Ok(()),
            Some(Verify::Sign | Verify::Margin) => {
                only_keys("speculation.", &algorithm.speculation, SPECULATION_KEYS)
            }
            Some(test) => Err(no_circuit(
                "speculation.verify",
                &format!("`{test}`"),
                "use `sign` or `margin`",
            )),
        }
    }

    /// What both cores ask of a model, which may have the keys `more` as well.
    pub(crate) fn check_control(&self, more: &[&str]) -> Result<(), Invalid> {
        let control = self.control;
        if self.hardware.llr == LlrFormat::Float {
            let remedy =
                "use fixed point, such as {channel_bits: 5, internal_bits: 6, fraction_bits: 1}";
            return Err(no_circuit("llr", "`float`", remedy));
        }
        only_keys("", self.hardware, &[MODEL_KEYS, more].concat())?;
        self.check_ports()?;
        at_most("dispatch_cycles", control.dispatch_cycles, MAX_LATENCY)?;
        at_most("commit_cycles", control.commit_cycles, MAX_LATENCY)?;
        at_most("flush_cycles", control.flush_cycles, MAX_LATENCY)
    }

    /// What both cores ask of the speculative units, if they build any.
    pub(crate) fn check_pool(&self, unit: &BoundUnit<'_>) -> Result<(), Invalid> {
        let dispatch = self.control.dispatch;
        if self.pools.len() > 1 {
            return Err(no_circuit("speculative", "unlike pools", "use one pool"));
        }
        if dispatch != Dispatch::Skip {
            return Err(no_circuit("dispatch", &format!("`{dispatch}`"), "use `skip`"));
        }
        match unit.keys.units {
            Some(Units::Count(units)) => at_most("speculative.units", units, MAX_UNITS),
            Some(Units::Unlimited) | None => Ok(()),
        }
    }

    fn check_reference_model(&self) -> Result<(), Invalid> {
        let needs = self.needs();
        // Widths by size choose the other core unless they narrow nothing.
        self.check_control(&["bits_by_size"])?;
        check_unit("main", &self.main, &needs.main, &[])?;
        check_latency("main", &self.main, Operation::Syndrome, needs.syndromes)?;
        check_latency("main", &self.main, Operation::Verify, needs.branches)?;

        let Some((unit, _)) = self.pools.first() else { return Ok(()) };
        self.check_pool(unit)?;
        check_unit("speculative", unit, &needs.branch, &[])?;
        check_latency("speculative", unit, Operation::Parity, needs.parities)?;
        check_latency("speculative", unit, Operation::Syndrome, needs.parities)
    }
}

pub(crate) fn check_unit(
    key: &str,
    unit: &BoundUnit<'_>,
    work: &Workload,
    more: &[&str],
) -> Result<(), Invalid> {
    // R0 takes no time, fused or not.
    let mut fused = unit.keys.fused.iter();
    if let Some(op) = fused.find(|op| !matches!(op, Operation::Combine | Operation::R0)) {
        let what = format!("a fused `{op}`");
        return Err(no_circuit(&format!("{key}.fused"), &what, "use [combine] or []"));
    }
    only_keys(&format!("{key}."), unit.keys, &[UNIT_KEYS, more].concat())?;
    at_most(&format!("{key}.pipeline_depth"), unit.keys.pipeline_depth, MAX_LATENCY + 1)?;
    check_latency(key, unit, Operation::Combine, work.inner)?;
    let mut steps = Circuit::ALL.iter().flat_map(|&circuit| work.on(circuit));
    steps.try_for_each(|(operation, level)| check_stages(key, unit, operation, level))
}

/// A section is written without the keys that have their defaults, so those always pass.
pub(crate) fn only_keys(
    prefix: &str,
    section: &impl Serialize,
    known: &[&str],
) -> Result<(), Invalid> {
    let written = serde_json::to_value(section).expect("plain data is always valid JSON");
    let mut keys = written.as_object().into_iter().flatten();
    let Some((key, value)) = keys.find(|(key, _)| !known.contains(&key.as_str())) else {
        return Ok(());
    };
    let what = value.as_str().unwrap_or(key);
    Err(no_circuit(&format!("{prefix}{key}"), &format!("`{what}`"), "leave it out"))
}

pub(crate) fn check_latency(
    key: &str,
    unit: &BoundUnit<'_>,
    operation: Operation,
    levels: Levels,
) -> Result<(), Invalid> {
    levels.iter().try_for_each(|level| check_stages(key, unit, operation, level))
}

fn check_stages(
    key: &str,
    unit: &BoundUnit<'_>,
    operation: Operation,
    level: u8,
) -> Result<(), Invalid> {
    let (stages, size) = (unit.stages(operation, level), 1 << level);
    if stages <= MAX_LATENCY {
        return Ok(());
    }
    let key = match unit.keys.extra_cycles_for(operation, size) {
        0 => "technology".into(),
        _ => format!("{key}.extra_cycles.{operation}"),
    };
    let cause = format!(
        "`{operation}` on {size} values ends {stages} cycles after its last beat, beyond the limit of {MAX_LATENCY} for generated hardware"
    );
    Err(Invalid::new(key, cause))
}

pub(crate) fn at_most(key: &str, value: u32, limit: u32) -> Result<(), Invalid> {
    if value <= limit {
        return Ok(());
    }
    Err(Invalid::new(key, format!("{value} is beyond the limit of {limit} for generated hardware")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_that_nobody_listed_is_refused_by_name() {
        let section = serde_json::json!({"pes": 4, "turbo": true});
        assert_eq!(only_keys("main.", &section, &["pes", "turbo"]), Ok(()));
        assert_eq!(only_keys("main.", &section, &["pes"]).unwrap_err().path, "main.turbo");
    }
}
