//! What makes a model valid, and its limits.

use crate::ram::power_of_two;
use crate::{
    Description, FixedPoint, Hardware, Invalid, Layout, LlrFormat, Merge, Pes, Processor, Units,
};

const MAX_PES: u32 = 1 << 20;
/// Four groups, from each half of a node.
const MIN_LEAF_LANES: u32 = 8;
const MAX_UNITS: u32 = 1024;
const MAX_POOLS: usize = 16;
const MAX_DEPTH: u32 = 256;
const MAX_CYCLES: u32 = 10_000;
const MAX_FRAMES_IN_FLIGHT: u32 = 64;
const MAX_CORES: u32 = 64;
const MAX_FRAMES_IN_ALL_CORES: u32 = 256;
const MAX_BUFFER_FRAMES: u32 = 65_536;

impl Hardware {
    pub(crate) fn validate(&self) -> Result<(), Invalid> {
        validate_clock(self)?;
        if let LlrFormat::Fixed(widths) = self.llr {
            validate_widths(widths)?;
        }
        self.validate_precision()?;
        validate_main(self)?;
        self.validate_unrolled()?;
        self.validate_ram()?;
        self.paths.validate()?;
        validate_pools(&self.speculative)?;
        Invalid::unless_within("dispatch_cycles", self.dispatch_cycles, 0..=MAX_CYCLES)?;
        Invalid::unless_within("commit_cycles", self.commit_cycles, 0..=MAX_CYCLES)?;
        Invalid::unless_within("flush_cycles", self.flush_cycles, 0..=MAX_CYCLES)?;
        Invalid::unless_within(
            "frames_in_flight",
            self.frames_in_flight,
            1..=MAX_FRAMES_IN_FLIGHT,
        )?;
        Invalid::unless_within("cores", self.cores(), 1..=MAX_CORES)?;
        if self.cores() * self.frames_in_flight > MAX_FRAMES_IN_ALL_CORES {
            let cause = format!(
                "{} cores with {} frames in flight each are beyond the limit of {MAX_FRAMES_IN_ALL_CORES} frames",
                self.cores(),
                self.frames_in_flight
            );
            return Err(Invalid::new("cores", cause));
        }
        Invalid::unless_within("read_ports", self.read_ports.unwrap_or(1), 1..=MAX_UNITS + 1)?;
        if let Some(streaming) = self.streaming {
            Invalid::unless_within(
                "streaming.line_rate_mbps",
                streaming.line_rate_mbps,
                0.001..=1e9,
            )?;
            Invalid::unless_within(
                "streaming.bus_bits",
                streaming.bus_bits.unwrap_or(1),
                1..=1 << 25,
            )?;
            Invalid::unless_within(
                "streaming.buffer_frames",
                streaming.buffer_frames,
                0..=MAX_BUFFER_FRAMES,
            )?;
            Invalid::unless_within("streaming.target_loss", streaming.target_loss, 1e-9..=0.5)?;
        }
        if let Some(target) = &self.target {
            let in_target = |it: Invalid| Invalid::new(format!("target.{}", it.path), it.cause);
            Description::validate(&**target).map_err(in_target)?;
        }
        self.cost.entries.validate("cost")
    }
}

fn validate_clock(model: &Hardware) -> Result<(), Invalid> {
    match (model.clock_mhz, model.technology) {
        (Some(clock), None) => Invalid::unless_within("clock_mhz", clock, 0.001..=1e6),
        (None, Some(delays)) => {
            Invalid::unless_within(
                "technology.logic_delay_ns",
                delays.logic_delay_ns,
                0.01..=1000.0,
            )?;
            Invalid::unless_within(
                "technology.register_overhead_ns",
                delays.register_overhead_ns,
                0.0..=1000.0,
            )?;
            Invalid::unless_within(
                "technology.adder_level_ns",
                delays.adder_level_ns,
                0.0..=delays.logic_delay_ns,
            )?;
            Invalid::unless_within(
                "technology.gate_level_ns",
                delays.gate_level_ns,
                0.0..=delays.logic_delay_ns,
            )
        }
        (Some(_), Some(_)) => {
            Err(Invalid::new("technology", "sets the clock, so leave out `clock_mhz`"))
        }
        (None, None) => Ok(()),
    }
}

fn validate_widths(widths: FixedPoint) -> Result<(), Invalid> {
    Invalid::unless_within("llr.internal_bits", widths.internal_bits, 2..=32)?;
    Invalid::unless_within("llr.channel_bits", widths.channel_bits, 2..=32)?;
    if widths.channel_bits > widths.internal_bits {
        let cause = format!(
            "{} is wider than internal_bits, {}",
            widths.channel_bits, widths.internal_bits
        );
        return Err(Invalid::new("llr.channel_bits", cause));
    }
    Invalid::unless_within("llr.fraction_bits", widths.fraction_bits, 0..=24)
}

fn validate_main(model: &Hardware) -> Result<(), Invalid> {
    let main = &model.main;
    validate_unit("main", main)?;
    if main.units.is_some() {
        return Err(Invalid::new(
            "main.units",
            "there is one main unit; `units` belongs under `speculative`",
        ));
    }
    if main.layout != Layout::Shared && model.read_ports.is_some() {
        return Err(Invalid::new(
            "read_ports",
            format!("`layout: {}` has no shared memory to limit", main.layout),
        ));
    }
    if main.layout == Layout::Unrolled && model.frames_in_flight > 1 {
        return Err(Invalid::new(
            "frames_in_flight",
            "follows from `initiation_interval` in an unrolled decoder",
        ));
    }
    Ok(())
}

fn validate_pools(pools: &[Processor]) -> Result<(), Invalid> {
    if pools.len() > MAX_POOLS {
        return Err(Invalid::new(
            "speculative",
            format!("has more than the limit of {MAX_POOLS} pools"),
        ));
    }
    for (index, pool) in pools.iter().enumerate() {
        let path =
            if pools.len() == 1 { "speculative".into() } else { format!("speculative.{index}") };
        match pool.units {
            None => {
                return Err(Invalid::new(path, "missing key `units`: a number, or `unlimited`"));
            }
            Some(Units::Count(units)) => {
                Invalid::unless_within(&format!("{path}.units"), units, 0..=MAX_UNITS)?
            }
            Some(Units::Unlimited) => {}
        }
        if pool.layout != Layout::Shared {
            return Err(Invalid::new(format!("{path}.layout"), "only the main unit has a layout"));
        }
        validate_unit(&path, pool)?;
    }
    Ok(())
}

fn validate_unit(path: &str, unit: &Processor) -> Result<(), Invalid> {
    let key = |name: &str| format!("{path}.{name}");
    if let Pes::Count(pes) = unit.pes {
        Invalid::unless_within(&key("pes"), pes, 1..=MAX_PES)?;
        if !pes.is_power_of_two() {
            return Err(Invalid::new(
                key("pes"),
                format!("{pes} is not a power of two, or `full`"),
            ));
        }
    }
    Invalid::unless_within(&key("pipeline_depth"), unit.pipeline_depth, 1..=MAX_DEPTH)?;
    for (operation, extra) in &unit.extra_cycles.0 {
        Invalid::unless_within(
            &key(&format!("extra_cycles.{operation}")),
            extra.largest(),
            0..=MAX_CYCLES,
        )?;
    }
    power_of_two(&key("leaf_lanes"), unit.leaf_lanes, MIN_LEAF_LANES)?;
    let leaf_stages = unit.leaf_stages.as_ref().map_or(0, |it| it.largest());
    Invalid::unless_within(&key("leaf_stages"), leaf_stages, 0..=MAX_DEPTH)?;
    if unit.merges(Merge::Overlap) && !unit.merges(Merge::TwoBit) {
        return Err(Invalid::new(
            key("merged"),
            "`overlap` hides the `two-bit` operation, so list both",
        ));
    }
    match unit.initiation_interval {
        Some(_) if unit.layout != Layout::Unrolled => {
            Err(Invalid::new(key("initiation_interval"), "needs `layout: unrolled`"))
        }
        Some(interval) => {
            Invalid::unless_within(&key("initiation_interval"), interval, 1..=MAX_PES)
        }
        None => Ok(()),
    }
}
