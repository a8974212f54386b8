//! Seeded random codes, frames, models and schedules.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use specsc_code::polar_transform;

pub struct Case(pub Xoshiro256PlusPlus);

impl Case {
    pub fn pick(&mut self, choices: &[&str]) -> String {
        choices.choose(&mut self.0).unwrap().to_string()
    }

    pub fn some_of(&mut self, choices: &[&str], share: f64) -> String {
        choices.iter().copied().filter(|_| self.0.random_bool(share)).collect::<Vec<_>>().join(", ")
    }

    /// Near a polar profile, or anything at all.
    pub fn mask(&mut self) -> String {
        let (log_n, blur) =
            (self.0.random_range(1..=6u32), *[0.5, 1.0, 20.0].choose(&mut self.0).unwrap());
        let cut = f64::from(log_n) / 2.0 + self.0.random_range(-1.0..1.0);
        let last = (1u32 << log_n) - 1;
        let is_info = |index: u32| {
            index == last || f64::from(index.count_ones()) + self.0.random_range(-blur..blur) > cut
        };
        (0..=last).map(is_info).map(|info| if info { '1' } else { '0' }).collect()
    }

    /// Noisy codewords on a coarse grid, so that zeros and ties are common.
    pub fn frames(&mut self, mask: &str) -> Vec<Vec<f32>> {
        let frame = |_| {
            let mut word: Vec<bool> =
                mask.chars().map(|digit| digit == '1' && self.0.random()).collect();
            polar_transform(&mut word);
            let noise = self.0.random_range(1..=5);
            let llr = |bit: bool| {
                (if bit { -3 } else { 3 }
                    + self.0.random_range(-noise..=noise) * i32::from(self.0.random_bool(0.4)))
                    as f32
            };
            word.into_iter().map(llr).collect()
        };
        (0..5).map(frame).collect()
    }

    pub fn unit(&mut self, extended: bool) -> String {
        let (pes, depth) =
            (self.pick(&["1", "2", "4", "16", "full"]), self.pick(&["1", "1", "2", "4"]));
        let fused = self.some_of(
            &["combine", "combine", "verify", "syndrome", "parity", "R1", "f", "g", "SPC"],
            0.2,
        );
        let extra = self.some_of(
            &[
                "f: 1",
                "g: 2",
                "verify: 1",
                "syndrome: 3",
                "parity: 1",
                "SPC: {2: 1, above: 3}",
                "combine: 1",
            ],
            0.2,
        );
        let mut keys = format!(
            "pes: {pes}, pipeline_depth: {depth}, fused: [{fused}], extra_cycles: {{{extra}}}"
        );
        if extended {
            let merged = self.some_of(
                &["two-bit", "two-bit, overlap", "look-ahead", "g-R1", "g-SPC", "REP-SPC"],
                0.12,
            );
            keys += &format!(", chaining: {}, merged: [{merged}]", self.0.random_bool(0.5));
        }
        keys
    }

    pub fn model(&mut self, extended: bool) -> String {
        let llr = self.pick(&[
            "float",
            "{channel_bits: 3, internal_bits: 3}",
            "{channel_bits: 4, internal_bits: 5}",
        ]);
        let pools = if extended { self.0.random_range(1..=2) } else { 1 };
        let pools: Vec<String> = (0..pools)
            .map(|_| {
                format!(
                    "{{units: {}, {}}}",
                    self.pick(&["0", "1", "1", "2", "unlimited"]),
                    self.unit(extended)
                )
            })
            .collect();
        let mut keys = format!("llr: {llr}, speculative: [{}]", pools.join(", "));
        let mut main = self.unit(extended);
        if extended {
            let sharing = self.pick(&["", "read_ports: 1, ", "read_ports: 2, ", "tree"]);
            let control =
                self.some_of(&["dispatch_cycles: 2", "commit_cycles: 1", "flush_cycles: 3"], 0.3);
            main += if sharing == "tree" { ", layout: tree" } else { "" };
            let (dispatch, frames) =
                (self.pick(&["skip", "queue", "preempt"]), self.pick(&["1", "1", "2", "3"]));
            keys += &format!(
                ", dispatch: {dispatch}, frames_in_flight: {frames}, {}{control}",
                sharing.replace("tree", "")
            );
        }
        format!("main: {{{main}}}, {keys}")
    }

    pub fn leaves(&mut self) -> String {
        let share = *[0.0, 0.6, 1.0].choose(&mut self.0).unwrap();
        format!(
            "leaves: [{}]",
            self.some_of(&["R0", "R1", "REP", "SPC", "REP-2", "SPC-2", "RPC", "PCR"], share)
        )
    }

    pub fn checks(&mut self, policies: &[&str], extended: bool) -> String {
        let inside =
            if extended { self.some_of(&["syndrome", "parity"], 0.25) } else { String::new() };
        format!(
            "speculation: {{nodes: {}, verify: {}, late: {}, exits: [{inside}]}}, exits: {{{}}}",
            self.pick(&["all", "all", "all", "none"]),
            self.pick(&["sign", "margin", "distance", "ideal"]),
            self.pick(policies),
            self.some_of(&["syndrome: all", "parity: all"], 0.5)
        )
    }
}

pub fn cases(count: u64) -> impl Iterator<Item = Case> {
    (0..count).map(|seed| Case(Xoshiro256PlusPlus::seed_from_u64(seed)))
}
