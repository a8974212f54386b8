//! Prints a pipeline's layers and delay lines as instances of the hand-written modules.

use std::fmt::{self, Display, Formatter};

use specsc_bind::internal::unrolled::{
    DelayLine, INPUT, Layer, Logic, Piece, Pipeline, SignalId, Source, Storage, Wires,
};

/// The module `specsc_pipeline`.
pub(super) struct Printed<'a> {
    pipeline: &'a Pipeline,
    lines: &'a [(DelayLine, Storage)],
    /// By signal.
    names: Vec<String>,
}

/// Its node's heap id, its logic, and its place among all layers.
fn instance_name(layer: &Layer, index: usize) -> String {
    format!("node{}_{}{index}", layer.node, layer.logic.name())
}

/// The lowest comes first, and is printed last.
fn concatenation(mut parts: Vec<String>) -> String {
    parts.reverse();
    if parts.len() == 1 { parts.remove(0) } else { format!("{{{}}}", parts.join(", ")) }
}

impl<'a> Printed<'a> {
    pub fn new(pipeline: &'a Pipeline, lines: &'a [(DelayLine, Storage)]) -> Self {
        let mut names = vec![String::new(); pipeline.signals().count()];
        names[INPUT] = "llrs".into();
        for (index, (layer, _)) in pipeline.layers().enumerate() {
            for &id in &layer.outputs {
                let (signal, registers) = pipeline.signal(id);
                let prefix = if registers.taps.is_empty() { "unused_" } else { "" };
                names[id] = format!("{prefix}{}_{}", instance_name(layer, index), signal.port);
            }
        }
        Self { pipeline, lines, names }
    }

    /// The wire behind a signal's register of this number.
    fn tap(&self, id: SignalId, number: u32) -> String {
        let name = &self.names[id];
        if number == 0 { name.clone() } else { format!("{name}_q{number}") }
    }

    fn piece(&self, piece: Piece, stage: u32) -> String {
        let Piece { source, offset, width } = piece;
        let id = match source {
            Source::Constant(bit) => return format!("{{{width}{{1'b{}}}}}", u8::from(bit)),
            Source::Signal(id) => id,
        };
        let (signal, registers) = self.pipeline.signal(id);
        let tap = self.tap(id, registers.number_in(stage, self.pipeline.interval));
        if width == signal.width { tap } else { format!("{tap}[{offset}+:{width}]") }
    }

    /// As a frame has them in `stage`.
    fn wires(&self, wires: &Wires, stage: u32) -> String {
        let run = |same: &[Piece]| match (self.piece(same[0], stage), same.len()) {
            (once, 1) => once,
            (each, times) => format!("{{{times}{{{each}}}}}"),
        };
        concatenation(wires.pieces().chunk_by(PartialEq::eq).map(run).collect())
    }

    fn declare(&self, f: &mut Formatter<'_>, id: SignalId) -> fmt::Result {
        let (signal, registers) = self.pipeline.signal(id);
        if id != INPUT {
            writeln!(f, "  wire [{}:0] {};", signal.width / registers.parts - 1, self.names[id])?;
        }
        let mut numbers = registers.taps.clone();
        numbers.retain(|&number| number > 0);
        if registers.parts > 1 && numbers.first() != Some(&1) {
            numbers.insert(0, 1);
        }
        let taps: Vec<String> = numbers.iter().map(|&number| self.tap(id, number)).collect();
        if !taps.is_empty() {
            writeln!(f, "  wire [{}:0] {};", signal.width - 1, taps.join(", "))?;
            // A layer may read only a part of a register.
            writeln!(f, "  wire unused_bits{id} = &{{{}}};", taps.join(", "))?;
        }
        Ok(())
    }

    fn layer(&self, f: &mut Formatter<'_>, layer: &Layer, name: &str, stage: u32) -> fmt::Result {
        let (beats, mut ports) = (layer.beats, Vec::new());
        let beat = format!(".beat(moves[{}+:{beats}])", stage + 1);
        layer.outputs.iter().try_for_each(|&id| self.declare(f, id))?;
        for (port, wires) in &layer.inputs {
            if beats == 1 {
                ports.push(format!(".{port}({})", self.wires(wires, stage)));
                continue;
            }
            let width = wires.width() / beats;
            let part = |beat: u32| self.wires(&wires.part(beat, beats), stage + beat);
            let parts = concatenation((0..beats).map(part).collect());
            writeln!(f, "  wire [{}:0] {name}_{port};", width - 1)?;
            writeln!(
                f,
                "  specsc_unrolled_gather #(.WIDTH({width}), .BEATS({beats})) {name}_gather_{port} (\n      \
                 {beat}, .parts({parts}), .part({name}_{port}));"
            )?;
            ports.push(format!(".{port}({name}_{port})"));
        }
        let output =
            |&id: &SignalId| format!(".{}({})", self.pipeline.signal(id).0.port, self.names[id]);
        ports.extend(layer.outputs.iter().map(output));
        let (module, parameters) = (layer.logic.name(), parameters(layer));
        writeln!(f, "  specsc_unrolled_{module} #({parameters}) {name} (")?;
        let rows: Vec<String> = ports.chunks(2).map(|row| row.join(", ")).collect();
        writeln!(f, "      {});", rows.join(",\n      "))?;
        for &id in layer.outputs.iter().filter(|_| beats > 1) {
            let (part, width) = (&self.names[id], self.pipeline.signal(id).0.width / beats);
            writeln!(
                f,
                "  specsc_unrolled_collect #(.WIDTH({width}), .BEATS({beats})) {part}_collect (\n      \
                 .clk(clk), {beat}, .part({part}), .parts_q({part}_q1));"
            )?;
        }
        Ok(())
    }

    fn delay_line(&self, f: &mut Formatter<'_>, index: usize) -> fmt::Result {
        let ((line, storage), interval) = (&self.lines[index], self.pipeline.interval);
        let (length, first) = (line.length, line.first_stage);
        let load = |register: u32| format!("moves[{}]", first + register * interval);
        let loads = match interval {
            1 => format!("moves[{first}+:{length}]"),
            _ => concatenation((0..length).map(load).collect()),
        };
        let ends = |further: u32| {
            let taps = line.sources.iter().map(|tap| self.tap(tap.signal, tap.number + further));
            concatenation(taps.collect())
        };
        let built = match storage {
            Storage::Registers => "",
            Storage::Array => ", .IN_MEMORY(1)",
            Storage::Ram => ", .IN_MEMORY(1), .IN_RAM(1)",
        };
        writeln!(
            f,
            "  specsc_unrolled_delay #(.WIDTH({}), .LENGTH({length}), .INTERVAL({interval}){built}) delay{index} (\n      \
             .clk(clk), .rst(rst), .loads({loads}),\n      .in({}),\n      .out({}));",
            line.width,
            ends(0),
            ends(length)
        )
    }
}

fn parameters(layer: &Layer) -> String {
    let numbers = [("LANES", layer.lanes)].into_iter().chain(layer.logic.parameters());
    let mut all: Vec<String> = numbers.map(|(name, value)| format!(".{name}({value})")).collect();
    if let Logic::Information { mask, .. } = &layer.logic {
        let digit =
            |four: &[bool]| four.iter().rev().fold(0, |digit, &bit| 2 * digit + u8::from(bit));
        let digits: String =
            mask.chunks(4).rev().map(|four| format!("{:x}", digit(four))).collect();
        all.push(format!(".MASK({}'h{digits})", mask.len()));
    }
    all.join(", ")
}

impl Display for Printed<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let pipeline = self.pipeline;
        write!(
            f,
            "\
// The layers of logic in the order of decoding, and then the registers between them.
//
// A name starts with its node's heap id. NAME_q3 is NAME behind its third register.
`default_nettype none

module specsc_pipeline (
    input  wire clk,
    input  wire rst,
    input  wire [{}:0] moves,  // bit s: a frame is in stage s next
    input  wire [{}:0] llrs,  // with moves[0]
    output wire [{}:0] bits  // with the top bit of moves
);
  wire unused_moves = &moves;
",
            pipeline.stage_count(),
            pipeline.signal(INPUT).0.width - 1,
            pipeline.output_bits() - 1
        )?;
        self.declare(f, INPUT)?;
        let mut latest_stage = None;
        for (index, (layer, stage)) in pipeline.layers().enumerate() {
            if latest_stage.replace(stage) != Some(stage) {
                writeln!(f, "\n  // ---- Stage {stage}")?;
            }
            match &layer.inputs[..] {
                [(_, bits)] if layer.logic == Logic::Output => {
                    writeln!(f, "  assign bits = {};", self.wires(bits, stage))?
                }
                _ => self.layer(f, layer, &instance_name(layer, index), stage)?,
            }
        }
        writeln!(f, "\n  // ---- Registers and delay lines")?;
        (0..self.lines.len()).try_for_each(|index| self.delay_line(f, index))?;
        writeln!(f, "endmodule\n\n`default_nettype wire")
    }
}
