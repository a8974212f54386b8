//! Seeded random codes, models and schedules, over every key that changes a cycle.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use specsc_arch::Described;
use specsc_code::{Code, CodeSpec};
use specsc_explore::{Counting, Design, DesignResult, Experiment, Noise};
use specsc_files::yaml::Document;
use specsc_link::LinkSpec;

const EIGHT: [&str; 8] = ["R0", "R1", "REP", "SPC", "REP-2", "SPC-2", "RPC", "PCR"];
const TIMED: [&str; 14] = [
    "f", "g", "combine", "verify", "syndrome", "parity", "crc", "R1", "REP", "SPC", "REP-2",
    "SPC-2", "RPC", "PCR",
];

pub struct Dice(pub Xoshiro256PlusPlus);

/// A design as text, which a failing test prints.
#[derive(Debug, Clone)]
pub struct Drawn {
    pub mask: String,
    pub model: String,
    pub schedule: String,
    pub noise: Noise,
}

impl Drawn {
    pub const FAST_SSC: &str = "leaves: [R0, R1, REP, SPC, REP-2, SPC-2, RPC, PCR]";

    /// A design of one's choosing, on a code of the default construction.
    pub fn of(n: usize, k: usize, model: &str, schedule: &str) -> Self {
        let code = CodeSpec { n: Some(n), k: Some(k), ..CodeSpec::default() }.load().unwrap().code;
        let mask = code.mask().iter().map(|&info| if info { '1' } else { '0' }).collect();
        let noise = Noise { ebn0_db: 2.5, seed: 1 };
        Self { mask, model: model.into(), schedule: schedule.into(), noise }
    }

    pub fn result(&self, frames: u64) -> Option<DesignResult> {
        self.experiment()?.evaluate(self.noise, frames).pop()
    }

    /// `None` if the program refuses these keys together.
    pub fn experiment(&self) -> Option<Experiment> {
        let code = Code::from_mask(self.mask.bytes().map(|digit| digit == b'1').collect()).unwrap();
        let document = |keys: &str| Document::new("test", &format!("{{{keys}}}"));
        let design = Design {
            model: Described::parse(document(&self.model)).ok()?,
            schedule: Described::parse(document(&self.schedule)).ok()?,
        };
        let experiment =
            Experiment::new(&code, "", vec![design], Counting::CyclesAndErrors).ok()?;
        if !self.schedule.contains("adaptive") {
            return Some(experiment);
        }
        let link: LinkSpec = serde_json::from_str(r#"{"crc": "crc6"}"#).unwrap();
        experiment.over(link.around(&code).ok()?).ok()
    }
}

fn joined(keys: &[String]) -> String {
    keys.iter().filter(|key| !key.is_empty()).cloned().collect::<Vec<_>>().join(", ")
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn pick(&mut self, choices: &[&str]) -> String {
        choices.choose(&mut self.0).unwrap().to_string()
    }

    /// A key with one of its values, in this share of the designs.
    pub fn key(&mut self, share: f64, name: &str, values: &[&str]) -> String {
        let key = format!("{name}: {}", self.pick(values));
        if self.0.random_bool(share) { key } else { String::new() }
    }

    fn some_of(&mut self, choices: &[&str], share: f64) -> String {
        choices.iter().copied().filter(|_| self.0.random_bool(share)).collect::<Vec<_>>().join(", ")
    }

    pub fn design(&mut self) -> Drawn {
        let has_list = self.0.random_bool(0.2);
        Drawn {
            mask: self.mask(),
            model: self.model(has_list),
            schedule: self.schedule(has_list),
            noise: Noise { ebn0_db: self.0.random_range(0.0..7.0), seed: self.0.random() },
        }
    }

    /// Near a polar profile, or anything at all.
    pub fn mask(&mut self) -> String {
        let levels = *[1, 2, 3, 4, 4, 5, 5, 6, 6, 7u32].choose(&mut self.0).unwrap();
        let blur = *[0.5, 1.0, 20.0].choose(&mut self.0).unwrap();
        let (cut, last) =
            (f64::from(levels) / 2.0 + self.0.random_range(-1.5..1.0), (1 << levels) - 1);
        let is_info = |index: u32| {
            index == last || f64::from(index.count_ones()) + self.0.random_range(-blur..blur) > cut
        };
        (0..=last).map(is_info).map(|info| if info { '1' } else { '0' }).collect()
    }

    fn unit(&mut self, may_merge: bool) -> String {
        let extra = TIMED.map(|name| self.key(0.1, name, &["1", "3", "{4: 2, 16: 0, above: 1}"]));
        let merges = ["two-bit", "two-bit, overlap", "look-ahead", "g-R1", "g-SPC", "REP-SPC"];
        joined(&[
            self.key(1.0, "pes", &["1", "2", "4", "8", "16", "full"]),
            self.key(0.5, "pipeline_depth", &["2", "3", "4"]),
            format!(
                "fused: [{}]",
                joined(&[self.some_of(&TIMED, 0.06), self.pick(&["", "combine"])])
            ),
            format!("extra_cycles: {{{}}}", joined(&extra)),
            self.key(0.3, "leaf_lanes", &["8", "16"]),
            self.key(0.4, "leaf_stages", &["1", "3", "{4: 1, above: 3}"]),
            self.key(0.5, "chaining", &["true"]),
            format!("merged: [{}]", self.some_of(&merges, if may_merge { 0.15 } else { 0.0 })),
        ])
    }

    pub fn model(&mut self, has_list: bool) -> String {
        let layout =
            self.key(0.12, "layout", &["tree", "tree", "unrolled, initiation_interval: 64"]);
        let shared = if layout.is_empty() { 1.0 } else { 0.0 };
        let pools: Vec<String> = (0..self.0.random_range(0..=2))
            .map(|_| {
                format!(
                    "{{{}, {}}}",
                    self.key(1.0, "units", &["1", "2", "unlimited"]),
                    self.unit(true)
                )
            })
            .collect();
        let ram = joined(&[
            self.key(1.0, "read_cycles", &["1", "2", "4"]),
            self.key(0.7, "bypass", &["true"]),
            self.key(0.3, "above", &["0", "2", "8"]),
        ]);
        let ports = joined(&[
            self.key(0.7, "llrs_per_beat", &["1", "4", "16", "128"]),
            self.key(0.7, "bits_per_beat", &["8", "16", "32", "128"]),
            self.key(0.3, "systematic", &["true"]),
        ]);
        let paths = joined(&[
            self.key(0.3, "sorter", &["pruned"]),
            self.key(0.3, "sort_cycles", &["2"]),
            self.key(0.3, "copy_cycles", &["1"]),
        ]);
        let clocks = [
            "clock_mhz: 100",
            "clock_mhz: 100",
            "technology: {logic_delay_ns: 2, register_overhead_ns: 0.2, adder_level_ns: 0.6, gate_level_ns: 0.3}",
        ];
        joined(&[
            format!("main: {{{}}}", joined(&[self.unit(!has_list), layout])),
            format!("speculative: [{}], paths: {{{paths}}}", pools.join(", ")),
            self.pick(&clocks),
            self.key(
                0.7,
                "llr",
                &["{channel_bits: 3, internal_bits: 3}", "{channel_bits: 5, internal_bits: 6}"],
            ),
            self.key(0.4, "dispatch", &["queue", "preempt"]),
            self.key(0.3, "dispatch_cycles", &["1", "2"]),
            self.key(0.3, "commit_cycles", &["1", "2"]),
            self.key(0.3, "flush_cycles", &["1", "3"]),
            self.key(0.35, "frames_in_flight", &["2", "3", "5"]),
            self.key(0.3, "cores", &["2", "3", "8"]),
            self.key(0.2 * shared, "read_ports", &["1", "2"]),
            self.key(0.5 * shared, "ram", &[&format!("{{{ram}}}")]),
            self.key(0.5 * shared, "ports", &[&format!("{{{ports}}}")]),
        ])
    }

    pub fn leaves(&mut self) -> String {
        let share = *[0.0, 0.6, 1.0, 1.0].choose(&mut self.0).unwrap();
        let families = self.some_of(&["G-PC", "G-REP", "Type-V", "SR"], 0.15);
        let custom = ["0", "1", "3"]
            .map(|cycles| format!("[{{name: x, pattern: 0*0111, cycles: {cycles}, decode: sc}}]"));
        joined(&[
            format!("leaves: [{}]", joined(&[self.some_of(&EIGHT, share), families])),
            self.key(0.1, "leaf_limits", &["{REP: 4}", "{SPC: 8, R1: 4}"]),
            self.key(0.05, "leaf_sums", &["8"]),
            self.key(0.1, "custom_leaves", &[&custom[0], &custom[1], &custom[2]]),
        ])
    }

    fn schedule(&mut self, has_list: bool) -> String {
        if !has_list {
            return joined(&[self.leaves(), self.checks()]);
        }
        let list = joined(&[
            self.key(1.0, "list", &["1", "2", "4", "8"]),
            self.key(0.3, "list_splits", &["{R1: 1, SPC: 2}"]),
        ]);
        match self.0.random_bool(0.3) {
            true => joined(&[self.leaves(), self.checks(), list, "adaptive: true".into()]),
            false => format!("leaves: [{}], {list}", self.some_of(&EIGHT, 0.7)),
        }
    }

    fn checks(&mut self) -> String {
        let speculation = joined(&[
            self.key(
                0.6,
                "verify",
                &["margin", "distance", "ideal", "crc, polynomial: CRC6, nodes: [0]"],
            ),
            self.key(0.7, "late", &["abandon", "race"]),
            self.key(0.4, "exits", &["[syndrome]", "[parity]", "[syndrome, parity]"]),
        ]);
        let exits = joined(&[
            self.key(0.5, "syndrome", &["all"]),
            self.key(0.3, "parity", &["all"]),
            self.key(0.5, "early", &["all"]),
            self.key(0.3, "tree_parity", &["all"]),
            self.key(0.2, "chain", &["2", "4"]),
            self.key(0.2, "zeros", &["fill"]),
            self.key(0.2, "largest", &["4", "16"]),
        ]);
        let merged = self.some_of(&["g-R1", "g-SPC", "f-REP", "idle-look-ahead"], 0.15);
        joined(&[
            self.key(0.5, "speculation", &[&format!("{{{speculation}}}")]),
            self.key(0.8, "exits", &[&format!("{{{exits}}}")]),
            format!("merged: [{merged}]"),
        ])
    }
}
