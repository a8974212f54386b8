//! What has a circuit, and the refusal of everything else.

use specsc_arch::{
    Dispatch, FixedPoint, Invalid, Layout, LlrFormat, Model, Operation, Unit, Units, Verify,
};
use specsc_compiler::Graph;

const MAX_LENGTH: usize = 8192;
const MAX_UNITS: u32 = 32;
/// Of each control latency, and of an operation's cycles beyond its beats.
pub(crate) const MAX_LATENCY: u32 = 31;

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

fn no_circuit(key: &str, what: &str, remedy: &str) -> Invalid {
    Invalid::new(key, format!("the generated hardware has no circuit for {what}; {remedy}"))
}

/// Gives the LLR widths of a design point that can be built.
pub(crate) fn check(graph: &Graph, model: &Model) -> Result<FixedPoint, Refusal> {
    let n = graph.tree().code().n();
    if n > MAX_LENGTH {
        return Err(Refusal::TooLong(n));
    }
    check_schedule(graph).map_err(Refusal::Schedule)?;
    check_model(graph, model).map_err(Refusal::Model)
}

fn check_schedule(graph: &Graph) -> Result<(), Invalid> {
    let schedule = graph.schedule();
    let Some(test) = schedule.test() else { return Ok(()) };
    if !matches!(test, Verify::Sign | Verify::Margin) {
        let what = format!("`{test}`");
        return Err(no_circuit("speculation.verify", &what, "use `sign` or `margin`"));
    }
    if schedule.speculation.as_ref().is_some_and(|it| !it.exits.is_empty()) {
        return Err(no_circuit("speculation.exits", "exits inside a branch", "leave it out"));
    }
    Ok(())
}

fn check_model(graph: &Graph, model: &Model) -> Result<FixedPoint, Invalid> {
    let LlrFormat::Fixed(widths) = model.llr else {
        let remedy =
            "use fixed point, such as {channel_bits: 5, internal_bits: 6, fraction_bits: 1}";
        return Err(no_circuit("llr", "`float`", remedy));
    };
    check_unit("main", &model.main)?;
    let uncovered = [
        (model.frames_in_flight > 1, "frames_in_flight", "several frames at once", "use 1"),
        (model.read_ports.is_some(), "read_ports", "shared ports", "leave it out"),
        (model.streaming.is_some(), "streaming", "an input buffer", "leave it out"),
    ];
    refuse_first("", &uncovered)?;
    let latencies = [
        ("dispatch_cycles", model.dispatch_cycles),
        ("commit_cycles", model.commit_cycles),
        ("flush_cycles", model.flush_cycles),
    ];
    for (key, cycles) in latencies {
        at_most(key, cycles, MAX_LATENCY)?;
    }
    // Speculative units that the schedule leaves idle are not built.
    if let Some(pool) = model.pools().next().filter(|_| graph.schedule().needs_speculative_units())
    {
        let policy = format!("`{}`", model.dispatch);
        let uncovered = [
            (model.pools().count() > 1, "speculative", "unlike pools", "use one pool"),
            (model.dispatch != Dispatch::Skip, "dispatch", &policy, "use `skip`"),
        ];
        refuse_first("", &uncovered)?;
        check_unit("speculative", pool)?;
        if let Some(Units::Count(units)) = pool.units {
            at_most("speculative.units", units, MAX_UNITS)?;
        }
    }
    Ok(widths)
}

fn check_unit(key: &str, unit: &Unit) -> Result<(), Invalid> {
    // R0 takes no time, fused or not.
    if let Some(op) = unit.fused.iter().find(|op| !matches!(op, Operation::Combine | Operation::R0))
    {
        let what = format!("a fused `{op}`");
        return Err(no_circuit(&format!("{key}.fused"), &what, "use [combine] or []"));
    }
    let layout = format!("`{}`", unit.layout);
    let uncovered = [
        (unit.chaining, "chaining", "chaining", "use false"),
        (!unit.merged.is_empty(), "merged", "merged operations", "use []"),
        (unit.layout != Layout::Shared, "layout", &layout, "use `shared`"),
    ];
    refuse_first(&format!("{key}."), &uncovered)?;
    at_most(&format!("{key}.pipeline_depth"), unit.pipeline_depth, MAX_LATENCY + 1)
}

/// Each case is: whether it applies, its key, what it is, and the remedy.
fn refuse_first(prefix: &str, cases: &[(bool, &str, &str, &str)]) -> Result<(), Invalid> {
    match cases.iter().find(|(applies, ..)| *applies) {
        Some((_, key, what, remedy)) => Err(no_circuit(&format!("{prefix}{key}"), what, remedy)),
        None => Ok(()),
    }
}

fn at_most(key: &str, value: u32, limit: u32) -> Result<(), Invalid> {
    if value <= limit {
        return Ok(());
    }
    Err(Invalid::new(key, format!("{value} is beyond the limit of {limit} for generated hardware")))
}
