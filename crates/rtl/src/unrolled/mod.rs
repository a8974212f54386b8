//! An unrolled pipeline as Verilog. Only its wiring is generated.

mod pipeline;

use specsc_arch::Fabric;
use specsc_bind::BoundDesign;
use specsc_bind::internal::blocks_with_memories_of;
use specsc_bind::internal::unrolled::{INPUT, Memories, Pipeline, Storage};

use crate::SourceFile;
use crate::handover::title;
use crate::wiring::{self, Generated};
use pipeline::Printed;

/// AXI4-Stream carries whole bytes.
pub(crate) const BYTE: u32 = 8;

struct Sources<'a> {
    bound: &'a BoundDesign<'a>,
    pipeline: &'a Pipeline,
    memories: Memories,
}

/// Its modules and its bench, with memories that suit `fabric`.
pub(crate) fn files(
    bound: &BoundDesign<'_>,
    pipeline: &Pipeline,
    fabric: Fabric,
) -> (Vec<SourceFile>, String) {
    let memories = Memories::of(pipeline, fabric, &bound.hardware.prices());
    let sources = Sources { bound, pipeline, memories };
    let fill = |text: String, (name, number): (&str, u32)| {
        text.replace(&format!("@{name}@"), &number.to_string())
    };
    let bench = include_str!("bench.v").to_string();
    let modules = wiring::files(&blocks_with_memories_of(fabric, bound, &[]), &sources);
    (modules, sources.numbers().into_iter().fold(bench, fill))
}

impl Sources<'_> {
    fn numbers(&self) -> [(&'static str, u32); 10] {
        let (pipeline, n) = (self.pipeline, 1 << self.bound.top_level());
        let input_bits = pipeline.signal(INPUT).0.width;
        [
            ("N", n),
            ("K", pipeline.output_bits()),
            ("CHANNEL_BITS", input_bits / n),
            ("INPUT_BITS", input_bits.next_multiple_of(BYTE)),
            ("OUTPUT_BITS", pipeline.output_bits().next_multiple_of(BYTE)),
            ("STAGES", pipeline.stage_count()),
            ("LATENCY", pipeline.stage_count() + Pipeline::PORT_CYCLES),
            ("INTERVAL", pipeline.interval),
            ("QUEUE_FRAMES", pipeline.queue_frames()),
            ("QUEUE_IN_RAM", (self.memories.queue == Storage::Ram).into()),
        ]
    }
}

impl Generated for Sources<'_> {
    fn module(&self, name: &str) -> Option<String> {
        match name {
            "decoder" => Some(include_str!("decoder.v").into()),
            "pipeline" => Some(Printed::new(self.pipeline, &self.memories.lines).to_string()),
            _ => None,
        }
    }

    fn text(&self, name: &str) -> Option<String> {
        let number = self.numbers().into_iter().find(|(known, _)| *known == name);
        number
            .map(|(_, number)| number.to_string())
            .or((name == "title").then(|| title(self.bound)))
    }

    fn field(&self, _word: &str, name: &str) -> String {
        unreachable!("a pipeline has no instructions, and so no field {name}")
    }
}
