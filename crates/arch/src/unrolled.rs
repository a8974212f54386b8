//! What a model may ask of an unrolled pipeline.

use crate::{Hardware, Invalid, Layout, StageLogic};

const MAX_LEVELS: u32 = 1000;

impl Hardware {
    pub(crate) fn validate_unrolled(&self) -> Result<(), Invalid> {
        const KEY: &str = "logic_per_stage";
        let main = &self.main;
        if self.speculative.iter().any(|pool| pool.logic_per_stage.is_some()) {
            return Err(Invalid::new("speculative", format!("only the main unit has `{KEY}`")));
        }
        let is_unrolled = main.layout == Layout::Unrolled;
        if let Some(ports) = self.ports.filter(|_| is_unrolled) {
            let widths = [
                ("ports.llrs_per_beat", ports.llrs_per_beat.is_some()),
                ("ports.bits_per_beat", ports.bits_per_beat != crate::ram::one_byte()),
                ("programmable", self.programmable.is_some()),
            ];
            refuse_any(
                &widths,
                "an unrolled pipeline takes one code, and a whole frame in a beat",
            )?;
        }
        let Some(logic) = main.logic_per_stage else { return Ok(()) };
        if !is_unrolled {
            return Err(Invalid::new(format!("main.{KEY}"), "needs `layout: unrolled`"));
        }
        if let StageLogic::Count(levels) = logic {
            Invalid::unless_within(&format!("main.{KEY}"), levels, 1..=MAX_LEVELS)?;
        }
        let timings = [
            ("main.pipeline_depth", main.pipeline_depth != 1),
            ("main.fused", !main.fused.is_empty()),
            ("main.extra_cycles", !main.extra_cycles.0.is_empty()),
            ("main.leaf_lanes", main.leaf_lanes.is_some()),
            ("main.leaf_stages", main.leaf_stages.is_some()),
            ("main.chaining", main.chaining),
            ("main.merged", !main.merged.is_empty()),
            ("technology", self.technology.is_some()),
        ];
        refuse_any(&timings, "`logic_per_stage` places every register")
    }
}

fn refuse_any(keys: &[(&str, bool)], why: &str) -> Result<(), Invalid> {
    let given = keys.iter().find(|(_, is_given)| *is_given);
    given.map_or(Ok(()), |(key, _)| Err(Invalid::new(*key, format!("{why}, so leave this out"))))
}
