//! A graph on its hardware.

use std::sync::OnceLock;

use specsc_arch::{Dispatch, Hardware, Invalid, Late, Layout, LlrFormat, Units};
use specsc_compiler::{Graph, Step};

use crate::attempts::{cores_side_by_side, frames_in_flight};
use crate::checks::bind_checks;
use crate::list::time_paths;
use crate::ports::turnaround_cycles;
use crate::timing::UnitTiming;
use crate::unrolled::Pipeline;
use crate::{BoundCheck, BoundUnit, Needs, Pool};

/// The one description of a decoder.
#[derive(Debug)]
#[non_exhaustive]
pub struct BoundDesign<'a> {
    pub graph: &'a Graph,
    pub hardware: &'a Hardware,
    pub widths: Widths,
    /// `None` if the clock is estimated: on a named target, or where the model gives none.
    pub stated_clock: Option<Clock>,
    pub control: Control,
    /// The main unit's program. Each unit's `program` has the cost of every step.
    pub steps: Vec<Step>,
    pub main: BoundUnit<'a>,
    /// Each of the model's pools that has a unit, with the running sums of its program.
    pub pools: Vec<(BoundUnit<'a>, Pool)>,
    /// Those that the main unit's program starts, in order.
    pub checks: Vec<BoundCheck>,
    /// Of `layout: unrolled`. Unless it gives the cycles, it is made when it is first asked for.
    pub(crate) pipeline: OnceLock<Pipeline>,
}

/// The bits of an LLR. A float has 32.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Widths {
    pub channel: u64,
    pub internal: u64,
}

#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Clock {
    pub mhz: f64,
    /// The key, or the unit, that sets it.
    pub set_by: String,
}

/// How frames and jobs share the units.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Control {
    pub late: Late,
    pub dispatch: Dispatch,
    pub dispatch_cycles: u32,
    pub commit_cycles: u32,
    pub flush_cycles: u32,
    pub frames_in_flight: u32,
    /// The cores that take frames in turn.
    pub cores: u32,
    pub read_ports: Option<u32>,
    /// The cycles from the end of a frame until its memory can start the next.
    pub turnaround_cycles: u32,
    /// The cycles between two frames of an unrolled pipeline.
    pub initiation_interval: Option<u32>,
}

/// The error's path is a key of the model.
pub fn bind<'a>(graph: &'a Graph, hardware: &'a Hardware) -> Result<BoundDesign<'a>, Invalid> {
    let design = BoundDesign::unchecked(graph, hardware);
    hardware.precision().check_lossless(graph.algorithm(), graph.tree().code().n())?;
    design.check_fit()?;
    design.check_layers()?;
    design.check_list()?;
    design.check_attempts()?;
    Ok(design)
}

impl Widths {
    pub fn of(format: LlrFormat) -> Self {
        match format {
            LlrFormat::Float => Self { channel: 32, internal: 32 },
            LlrFormat::Fixed(widths) => {
                Self { channel: widths.channel_bits.into(), internal: widths.internal_bits.into() }
            }
        }
    }
}

impl Clock {
    /// The clock that a model gives to the decoder of a graph, if it gives one.
    pub fn stated(graph: &Graph, hardware: &Hardware) -> Option<Self> {
        let has_jobs = has_jobs(graph);
        let depth = hardware.shallowest_depth(has_jobs);
        let set_by = match hardware.technology {
            None => "the model's clock_mhz".into(),
            Some(_) if depth == hardware.main.pipeline_depth => {
                format!("the model's technology, in the main unit at depth {depth}")
            }
            Some(_) => format!("the model's technology, in the speculative units at depth {depth}"),
        };
        Some(Self { mhz: hardware.stated_clock_mhz(has_jobs)?, set_by })
    }
}

fn has_jobs(graph: &Graph) -> bool {
    graph.check_types().iter().any(|check| check.is_job())
}

impl<'a> BoundDesign<'a> {
    /// [`bind`], without asking whether the hardware can run the graph.
    pub fn unchecked(graph: &'a Graph, hardware: &'a Hardware) -> Self {
        let (steps, has_jobs) = (graph.program(), has_jobs(graph));
        let speculation = graph.algorithm().speculation.as_ref();
        let unit = |name: String, keys, chains: Option<bool>| {
            let mut unit = BoundUnit::new(name, keys, graph, hardware, has_jobs);
            if let Some(chains) = chains {
                unit.program = UnitTiming { tree: graph.tree(), unit: &unit }.costs(&steps, chains);
            }
            unit
        };
        let mut main = unit("main".into(), &hardware.main, Some(hardware.main.chaining));
        time_paths(graph, hardware, &steps, &mut main);
        let pipeline = Pipeline::schedule(graph, hardware, &steps, &mut main);
        let pools = hardware.pools().enumerate().map(|(index, keys)| {
            // An exit needs its node's LLRs whole, so a unit that tries exits does not chain.
            let chains = speculation.map(|it| keys.chaining && it.exits.is_empty());
            let unit = unit(format!("speculative.{index}"), keys, chains);
            let pool = Pool::new(&unit);
            (unit, pool)
        });
        let pools: Vec<_> = pools.collect();
        let unrolled = hardware.main.layout == Layout::Unrolled;
        Self {
            graph,
            hardware,
            widths: Widths::of(hardware.llr),
            stated_clock: Clock::stated(graph, hardware),
            control: Control {
                late: speculation.map(|it| it.late).unwrap_or_default(),
                dispatch: hardware.dispatch,
                dispatch_cycles: hardware.dispatch_cycles,
                commit_cycles: hardware.commit_cycles,
                flush_cycles: hardware.flush_cycles,
                frames_in_flight: frames_in_flight(graph.algorithm().attempts.as_ref(), hardware),
                cores: cores_side_by_side(graph.algorithm().attempts.as_ref(), hardware),
                read_ports: hardware.read_ports,
                turnaround_cycles: turnaround_cycles(hardware, graph.tree().code().n()),
                initiation_interval: unrolled
                    .then(|| hardware.main.initiation_interval.unwrap_or(1)),
            },
            checks: bind_checks(graph, &steps, &main, &pools),
            steps,
            main,
            pools,
            pipeline: pipeline.map(OnceLock::from).unwrap_or_default(),
        }
    }

    /// log2 N.
    pub fn top_level(&self) -> u8 {
        self.graph.tree()[0].level
    }

    /// All PEs of the main unit, in every layout.
    pub fn main_pes(&self) -> u64 {
        self.main.all_pes(self.top_level()) * u64::from(self.lanes())
    }

    /// What has to be built. With no speculative unit no job ever runs, so nothing is built for one.
    pub fn needs(&self) -> Needs {
        Needs::of(self.graph, !self.pools.is_empty())
    }

    /// The units of each pool that are built: none without a job, and `unlimited` as it says.
    pub fn built_units(&self, unlimited: impl Fn(usize) -> u32) -> Vec<u32> {
        let needed = has_jobs(self.graph);
        let built = self.pools.iter().enumerate().map(|(index, (unit, _))| match unit.keys.units {
            _ if !needed => 0,
            Some(Units::Count(count)) => count,
            Some(Units::Unlimited) | None => unlimited(index),
        });
        built.collect()
    }

    /// [`BoundDesign::built_units`], with a unit for every job that could ever run at once.
    pub fn most_units(&self) -> Vec<u32> {
        // One node of a frame is open at each level.
        let needs = self.needs();
        let most_jobs =
            (needs.parities.count() + needs.branches.count()) * self.control.frames_in_flight;
        self.built_units(|_| most_jobs)
    }

    pub(crate) fn check_fit(&self) -> Result<(), Invalid> {
        let name = &self.graph.algorithm().name;
        if !self.graph.crc_segments().is_empty() && self.control.frames_in_flight > 1 {
            let cause =
                format!("the CRCs of the schedule `{name}` are simulated one frame at a time");
            return Err(Invalid::new("frames_in_flight", cause));
        }
        let Some(interval) = self.control.initiation_interval else { return Ok(()) };
        if !self.checks.is_empty() {
            let cause = format!(
                "an unrolled pipeline has a fixed latency, so it cannot speculate or exit as `{name}` would"
            );
            return Err(Invalid::new("main.layout", cause));
        }
        match self.main.program.iter().map(|cost| cost.beats).max() {
            Some(beats) if beats > interval => {
                let cause = format!(
                    "the widest operation takes {beats} cycles, so the interval cannot be {interval}"
                );
                Err(Invalid::new("main.initiation_interval", cause))
            }
            _ => Ok(()),
        }
    }
}
