//! The entry points of version 0.1: each binds a graph to a model, and prices that.

use specsc_arch::{Hardware, Model};
use specsc_bind::BoundDesign;
use specsc_compiler::Graph;
use specsc_sim::{Machine, Tally};

use crate::prices::paths_of;
use crate::{Activity, AreaGates, Estimate, Path, area_of, clock_mhz, slowest_path, units_in_use};

fn bound<T>(graph: &Graph, model: &Model, then: impl FnOnce(&BoundDesign<'_>) -> T) -> T {
    then(&BoundDesign::unchecked(graph, &Hardware::from(model.clone())))
}

/// For each pool: 0 if the schedule needs no unit, the tally's peak for `unlimited`, else the count.
pub fn built_units(graph: &Graph, model: &Model, tally: &Tally) -> Vec<u32> {
    bound(graph, model, |design| units_in_use(design, tally))
}

/// Like [`built_units`], but `unlimited` is a unit for every job that could ever run at once, as in
/// the generated Verilog.
pub fn most_units(graph: &Graph, model: &Model) -> Vec<u32> {
    bound(graph, model, |design| design.most_units())
}

/// The area alone, which needs no frames. `units` is as for [`estimate`].
pub fn area(graph: &Graph, model: &Model, _machine: &Machine, units: &[u32]) -> AreaGates {
    bound(graph, model, |design| area_of(&design.inventory(units), &design.hardware.prices()))
}

/// `units`: speculative units that are built, for each of `model.pools()`.
pub fn estimate(
    graph: &Graph,
    model: &Model,
    machine: &Machine,
    units: &[u32],
    tally: &Tally,
    frames: u64,
) -> Estimate {
    let cycles = tally.cycles_by_cause.iter().sum::<u128>() as f64 / frames.max(1) as f64;
    bound(graph, model, |design| {
        Estimate::of(
            design,
            units,
            Activity::new(tally, frames, machine.interval(cycles), clock_mhz(design)),
        )
    })
}

/// The slowest of [`paths`], which sets the clock.
pub fn critical_path(graph: &Graph, model: &Model) -> Path {
    bound(graph, model, |design| slowest_path(design, &design.hardware.prices()))
}

/// Every pipeline stage of every circuit. It takes no notice of the clock that the model states.
pub fn paths(graph: &Graph, model: &Model) -> Vec<Path> {
    bound(graph, model, |design| paths_of(design, &design.hardware.prices()))
}
