//! How far the simulator and the Verilog agree, as text, JSON and CSV.

use serde::Serialize;
use specsc_bind::BoundDesign;
use specsc_code::Code;
use specsc_explore::{Design, Noise};
use specsc_report::tables::{aligned, csv_text};
use specsc_rtl::cosim::{Comparison, Pace, PortComparison, Verdicts};

/// Counts of frames.
#[derive(Serialize, Default, Clone, Copy)]
pub struct Counts {
    pub frames: u64,
    pub cycle_mismatches: u64,
    pub word_mismatches: u64,
    /// Some operation ended in another cycle or with another verdict, or a port was passed in another.
    pub operation_mismatches: u64,
}

impl Counts {
    fn add(&mut self, frame: &Comparison) {
        self.frames += 1;
        self.cycle_mismatches += u64::from(!frame.same_cycles());
        self.word_mismatches += u64::from(!frame.same_word);
        self.operation_mismatches += u64::from(frame.timing_difference.is_some());
    }
}

#[derive(Serialize)]
pub struct Mismatch {
    pub frame: u64,
    cycles: u64,
    rtl_cycles: Option<u64>,
    same_word: bool,
    /// The first that differs.
    pub operation: Option<String>,
    pub waveform: Option<String>,
}

impl Mismatch {
    pub fn new(frame: u64, comparison: &Comparison) -> Self {
        let &Comparison { cycles, rtl_cycles, same_word, .. } = comparison;
        let operation = comparison.timing_difference.clone();
        Self { frame, cycles, rtl_cycles, same_word, operation, waveform: None }
    }
}

/// At the ports, with no gap on either side.
#[derive(Serialize, Clone, Copy)]
pub struct Throughput {
    /// The mean from one frame to the next: as the model predicts it, and in the hardware.
    pub port_cycles: f64,
    pub rtl_port_cycles: f64,
    /// Coded bits in the hardware, at the model's clock or the estimated one.
    port_mbps: f64,
}

/// The mean from a frame's first beat in to its last beat out, when none queues for a slot.
#[derive(Serialize, Clone, Copy)]
pub struct Latency {
    pub port_latency_cycles: f64,
    pub rtl_port_latency_cycles: f64,
}

/// One design point at one Eb/N0.
#[derive(Serialize)]
pub struct Row {
    model: String,
    schedule: String,
    ebn0_db: Option<f64>,
    seed: Option<u64>,
    #[serde(flatten)]
    pub counts: Counts,
    /// Sums over the frames.
    pub total_cycles: u64,
    /// `None` if the hardware hung on any.
    pub total_rtl_cycles: Option<u64>,
    pub operations: u64,
    pub candidates: Verdicts,
    pub exits: Verdicts,
    pub first_mismatch: Option<Mismatch>,
    #[serde(flatten)]
    pub throughput: Option<Throughput>,
    #[serde(flatten)]
    pub latency: Option<Latency>,
}

#[derive(Serialize)]
struct Size {
    n: usize,
    k: usize,
}

#[derive(Serialize)]
pub struct Agreement {
    format: u32,
    code: Size,
    pub simulator: String,
    #[serde(flatten)]
    counts: Counts,
    pub results: Vec<Row>,
}

impl Row {
    /// The CSV cells that tell it from the others.
    pub fn key(&self) -> Vec<String> {
        let ebn0 = self.ebn0_db.map_or(String::new(), |ebn0| ebn0.to_string());
        vec![csv_text(&self.model).into(), csv_text(&self.schedule).into(), ebn0]
    }

    pub fn set_ports(&mut self, design: &BoundDesign<'_>, ports: &PortComparison) {
        let n = f64::from(1u32 << design.top_level());
        self.throughput =
            ports.pace.map(|Pace { port_cycles, model_port_cycles, .. }| Throughput {
                port_cycles: model_port_cycles,
                rtl_port_cycles: port_cycles,
                port_mbps: n * specsc_cost::clock_mhz(design) / port_cycles,
            });
        self.latency = ports.latency.map(|rtl_port_latency_cycles| Latency {
            port_latency_cycles: ports.model_latency,
            rtl_port_latency_cycles,
        });
    }

    fn throughput_line(&self) -> Option<String> {
        let Throughput { port_cycles, rtl_port_cycles, .. } = self.throughput?;
        let at = self.ebn0_db.map_or(String::new(), |ebn0| format!(" at {ebn0} dB"));
        let Latency { port_latency_cycles, rtl_port_latency_cycles } = self.latency?;
        Some(format!(
            "With no gaps, {} on {}{at} takes a frame every {rtl_port_cycles:.1} cycles; the model says {port_cycles:.1}.\n\
             From port to port a frame takes {rtl_port_latency_cycles:.1} cycles; the model says {port_latency_cycles:.1}.\n",
            self.schedule, self.model
        ))
    }

    fn cells(&self) -> Vec<String> {
        let Counts { frames, cycle_mismatches, word_mismatches, operation_mismatches } =
            self.counts;
        let means = [Some(self.total_cycles), self.total_rtl_cycles].map(|total| {
            total.map_or(String::new(), |it| format!("{:.2}", it as f64 / frames as f64))
        });
        let verdicts =
            [self.candidates, self.exits].into_iter().flat_map(|it| [it.accepted, it.rejected]);
        let counts = verdicts.chain([cycle_mismatches, word_mismatches, operation_mismatches]);
        [frames.to_string()]
            .into_iter()
            .chain(means)
            .chain(counts.map(|it| it.to_string()))
            .collect()
    }

    /// The row's first mismatch, in a few lines.
    pub fn complaint(&self) -> Option<String> {
        let it = self.first_mismatch.as_ref()?;
        let at = self.ebn0_db.map_or(String::new(), |ebn0| format!(" at {ebn0} dB"));
        let rtl = it.rtl_cycles.map_or("never ends".into(), |cycles| format!("takes {cycles}"));
        let word = if it.same_word { "the same" } else { "different" };
        let mut text = format!(
            "frame {} of `{}` on `{}`{at} takes {} cycles in the simulator and {rtl} in the RTL, and the words are {word}",
            it.frame, self.schedule, self.model, it.cycles
        );
        for (label, value) in [("first difference", &it.operation), ("waveform", &it.waveform)] {
            text.extend(value.iter().map(|value| format!("\n  {label}: {value}")));
        }
        Some(text)
    }
}

impl Agreement {
    pub fn new(code: &Code, simulator: &str) -> Self {
        let code = Size { n: code.n(), k: code.k() };
        let (simulator, counts) = (simulator.into(), Counts::default());
        Self { format: 1, code, simulator, counts, results: Vec::new() }
    }

    pub fn add_row(&mut self, point: &Design, noise: Option<Noise>) {
        self.results.push(Row {
            model: point.model.name.clone(),
            schedule: point.schedule.name.clone(),
            ebn0_db: noise.map(|it| it.ebn0_db),
            seed: noise.map(|it| it.seed),
            counts: Counts::default(),
            total_cycles: 0,
            total_rtl_cycles: Some(0),
            operations: 0,
            candidates: Verdicts::default(),
            exits: Verdicts::default(),
            first_mismatch: None,
            throughput: None,
            latency: None,
        });
    }

    pub fn add_frame(&mut self, row: usize, frame: &Comparison) {
        self.counts.add(frame);
        let row = &mut self.results[row];
        row.counts.add(frame);
        row.total_cycles += frame.cycles;
        row.total_rtl_cycles = row.total_rtl_cycles.zip(frame.rtl_cycles).map(|(sum, it)| sum + it);
        row.operations += frame.operations as u64;
        row.candidates += frame.candidates;
        row.exits += frame.exits;
    }

    pub fn text(&self) -> String {
        let headings = [
            "||||cycles,|cycles,|branch|branch|exit|exit|wrong|wrong|wrong",
            "model|schedule|Eb/N0|frames|simulator|RTL|passed|failed|passed|failed|cycles|word|steps",
        ];
        let headings = headings.map(|line| line.split('|').map(String::from).collect());
        let rows = self.results.iter().map(|row| {
            let ebn0 = row.ebn0_db.map_or("-".into(), |ebn0| ebn0.to_string());
            [vec![row.model.clone(), row.schedule.clone(), ebn0], row.cells()].concat()
        });
        let Counts { frames, cycle_mismatches, word_mismatches, operation_mismatches } =
            self.counts;
        format!(
            "({}, {}) code, against the RTL in {}\n\n{}\nOf {frames} frames, {cycle_mismatches} differ in cycles, {word_mismatches} in the word, and {operation_mismatches} in the cycle or verdict of an operation.\n{}",
            self.code.n,
            self.code.k,
            self.simulator,
            aligned(headings.into_iter().chain(rows), 2),
            self.results.iter().filter_map(Row::throughput_line).collect::<String>()
        )
    }

    pub fn csv(&self) -> anyhow::Result<Vec<u8>> {
        let mut table = csv::Writer::from_writer(Vec::new());
        table.write_record(
            "model schedule ebn0_db frames mean_cycles mean_rtl_cycles candidates_accepted candidates_rejected exits_accepted exits_rejected cycle_mismatches word_mismatches operation_mismatches".split(' '),
        )?;
        for row in &self.results {
            table.write_record([row.key(), row.cells()].concat())?;
        }
        Ok(table.into_inner()?)
    }
}
