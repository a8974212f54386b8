//! One design of a calibration: its estimates on a target, and its synthesis.

use clap::Parser;
use specsc_arch::{Element, Target, Terms};
use specsc_bind::internal::{Block, blocks, units_of};
use specsc_bind::inventory::BuiltUnit;
use specsc_code::LoadedCode;
use specsc_cost::{Part, area_terms};
use specsc_decoder::{Channel, reference::Arithmetic};
use specsc_explore::{Counting, Design, DesignResult, Experiment, Noise};
use specsc_files::InputError;
use specsc_rtl::synth::{
    Ecp5Job, Error, Job, Library, RamTiming, Stimulus, fingerprint, is_fingerprint_of,
};

use super::record::{FILE, Measured};
use super::significant;
use crate::args::{CodeArgs, DesignArgs};
use crate::commands::synth::built::Synthesized;
use crate::hardware::{
    DEFAULT_MODEL, DEFAULT_SCHEDULE, generate_as_estimated, only_point, parse_line,
};

/// The frames of every cycle count and energy.
pub const NOISE: Noise = Noise { ebn0_db: 2.5, seed: 1 };

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Arguments {
    #[command(flatten)]
    code: CodeArgs,
    #[command(flatten)]
    design: DesignArgs,
}

pub struct Sample {
    code: LoadedCode,
    pub experiment: Experiment,
    pub verilog: specsc_rtl::Design,
    /// Its memories are built as the target that the fit starts from chooses, whatever the fit finds.
    pub decoder: Block,
}

impl Sample {
    /// `line` is arguments of `synth`.
    pub fn read(line: &str, start: &Target) -> Result<Self, InputError> {
        let read = || {
            let arguments: Arguments = parse_line(line)?;
            let designs = arguments.design.load(&[DEFAULT_MODEL], &[DEFAULT_SCHEDULE])?;
            let on_start =
                |Design { model, schedule }| Design { model: model.on_target(start), schedule };
            let designs = designs.into_iter().map(on_start).collect();
            let code = arguments.code.load()?;
            let experiment =
                Experiment::new(&code.code, &code.origin, designs, Counting::CyclesAndErrors)?;
            let (graph, point) = only_point(&experiment, "synth")?;
            anyhow::ensure!(
                point.model.hardware().cost.is_empty(),
                "`cost` has no place in a calibration"
            );
            let (verilog, bound) = (generate_as_estimated(graph, point)?, experiment.bound(0));
            let decoder = blocks(&bound, &bound.most_units());
            Ok(Self { code, experiment, verilog, decoder })
        };
        read().map_err(|error| InputError::new(FILE, format!("the design `{line}`: {error:#}")))
    }

    /// Whether the figures are of today's Verilog.
    pub fn is_measured_by(&self, measured: &Measured) -> bool {
        is_fingerprint_of(&measured.verilog, &self.verilog)
    }

    /// What each part's area counts, outside RAM macros.
    pub fn area_terms(&self) -> Vec<(Part, Terms)> {
        let bound = self.experiment.bound(0);
        let (prices, units) =
            (bound.hardware.prices(), units_of(&bound, &self.decoder, &bound.most_units()));
        let of_unit = |unit: &BuiltUnit| {
            let memories = unit.bill.memories(&prices);
            memories.fold(Terms::ZERO, |all, memory| all + memory.macros) * f64::from(unit.count)
        };
        let macros = units.iter().map(of_unit).fold(Terms::ZERO, |all, own| all + own);
        let of_part = |&part: &Part| {
            (part, area_terms(&units, part, &prices) + macros * -f64::from(part == Part::Memory))
        };
        Part::ALL.iter().map(of_part).collect()
    }

    /// The whole of that.
    pub fn logic_terms(&self) -> Terms {
        self.area_terms().into_iter().fold(Terms::ZERO, |all, (_, terms)| all + terms)
    }

    /// Its result on a target, over so many frames.
    pub fn on(&self, target: &Target, frames: u64) -> DesignResult {
        let Design { model, schedule } = self.experiment.designs()[0].clone();
        let designs = vec![Design { model: model.on_target(target), schedule }];
        let experiment =
            Experiment::new(&self.code.code, &self.code.origin, designs, Counting::CyclesAndErrors);
        experiment.expect("a target changes no cycle").evaluate(NOISE, frames).remove(0)
    }

    /// The estimate of what [`Measured::frame_pj`] measures, which leaves out the clock and leakage.
    pub fn switching_pj(&self, target: &Target) -> f64 {
        let mut target = target.clone();
        [Element::ClockFj, Element::LeakageNw]
            .into_iter()
            .for_each(|it| target.entries.set(it, 0.0));
        let result = self.on(&target, Stimulus::FRAMES as u64);
        result.timing.as_ref().map_or(0.0, |it| it.energy_pj_per_bit * result.payload_bits as f64)
    }

    /// Synthesizes it on the cells, or else routes it. Also names the tools.
    pub fn measure(&self, library: Option<&Library>) -> Result<(Measured, String), Error> {
        let measured = Measured { verilog: fingerprint(&self.verilog), ..Measured::default() };
        let Some(library) = library else {
            let routed = Ecp5Job::new(&self.verilog)?.run(None)?;
            let (period_ns, area) = (significant(routed.period_ns, 4), routed.luts as f64);
            let tools =
                format!("Yosys {} and nextpnr {}", routed.yosys_version, routed.nextpnr_version);
            return Ok((
                Measured { period_ns, area, block_rams: Some(routed.block_rams), ..measured },
                tools,
            ));
        };
        let ram =
            RamTiming::of_slowest_macro(&self.decoder, &self.experiment.bound(0).hardware.prices());
        let (synthesis, frame_fj) =
            Job::with_rams(&self.verilog, library, ram)?.run_with(&self.stimulus())?;
        let tools =
            format!("Yosys {} and OpenSTA {}", synthesis.yosys_version, synthesis.opensta_version);
        let period_ns = significant(synthesis.period_ns, 4);
        let gates = Synthesized::new(library, &self.decoder, synthesis, 0.0).area_gates;
        let parts = Part::ALL.iter().map(|&part| (part.name().to_string(), gates.of(part).round()));
        let parts = parts.filter(|(_, gates)| *gates > 0.0).collect();
        let frame_pj = frame_fj.filter(|&fj| fj > 0.0).map(|fj| significant(fj / 1000.0, 4));
        Ok((Measured { period_ns, area: gates.total.round(), parts, frame_pj, ..measured }, tools))
    }

    fn stimulus(&self) -> Stimulus {
        let bound = self.experiment.bound(0);
        let channel = Channel::new(&self.code.code, &[], NOISE.ebn0_db, NOISE.seed);
        let arithmetic = Arithmetic::of(bound.hardware.precision());
        let frame = |index| {
            let llrs = arithmetic.quantize(&channel.frame(index as u64).llrs);
            llrs.into_iter().map(|llr| llr as i32).collect()
        };
        Stimulus::new((0..Stimulus::FRAMES).map(frame).collect(), bound.widths.channel as usize)
    }
}
