//! A study with every file read and every axis applied: all that its counts depend on.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use specsc_arch::{Algorithm, Described, Hardware, Verify};
use specsc_code::Code;
use specsc_explore::{Counting, Design, Experiment, Noise, Requirements, TargetFer};
use specsc_files::InputError;
use specsc_link::LinkSpec;

/// A group's compiled designs are in memory together, and each grows with N.
const MAX_GROUP_DESIGNS: usize = 1024;
const MAX_GROUP_POSITIONS: usize = 1 << 23;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Plan {
    pub frames: u64,
    pub seed: u64,
    pub axes: Vec<String>,
    pub models: Vec<Hardware>,
    pub schedules: Vec<Algorithm>,
    pub codes: Vec<PlannedCode>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct PlannedCode {
    pub origin: String,
    /// N digits, 1 for an information bit.
    pub info_mask: String,
    #[serde(default, skip_serializing_if = "LinkSpec::is_plain")]
    pub link: LinkSpec,
    pub ebn0_db: Vec<f64>,
    /// Each design runs at the Eb/N0 that it needs for this, and `ebn0_db` only names the case.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at_target: Option<TargetFer>,
    pub designs: Vec<PlannedDesign>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct PlannedDesign {
    pub model: usize,
    pub schedule: usize,
    /// Its place on each axis.
    pub axes: Vec<Value>,
}

/// Designs of one code that share their LLR values, and so one decode of each frame.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Group {
    pub code: usize,
    pub designs: Vec<usize>,
}

/// A group at one Eb/N0. Work is shared out and stored as ranges of a batch's frames.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Batch<'a> {
    pub index: usize,
    pub group: &'a Group,
    pub noise: Noise,
}

impl Plan {
    pub fn point_count(&self) -> usize {
        self.codes.iter().map(|code| code.ebn0_db.len() * code.designs.len()).sum()
    }

    /// For each code, its size and whatever else tells it from the others.
    pub fn code_labels(&self) -> Vec<String> {
        let size = |code: &PlannedCode| match (code.link.nr, code.link.a, code.link.e) {
            (Some(channel), Some(a), Some(e)) => format!("{channel} A = {a}, E = {e}"),
            _ => format!("({}, {})", code.info_mask.len(), code.info_mask.matches('1').count()),
        };
        let label = |code: &PlannedCode| {
            let alike = || self.codes.iter().filter(|other| size(other) == size(code));
            let origin =
                alike().any(|other| other.origin != code.origin).then(|| code.origin.clone());
            let keys = |code: &PlannedCode| serde_json::json!(code.link);
            let own = keys(code);
            let link = own.as_object().into_iter().flatten();
            let link = link.filter(|(key, value)| alike().any(|other| keys(other)[key] != **value));
            let link = link
                .map(|(key, value)| format!("{key} {}", crate::presentation::label_text(value)));
            [size(code)].into_iter().chain(origin).chain(link).collect::<Vec<_>>().join(", ")
        };
        self.codes.iter().map(label).collect()
    }

    pub fn groups(&self) -> Vec<Group> {
        let mut groups = Vec::new();
        for (code, planned) in self.codes.iter().enumerate() {
            let mut places = HashMap::new();
            let mut sharing: Vec<Vec<usize>> = Vec::new();
            for (index, design) in planned.designs.iter().enumerate() {
                let (model, schedule) =
                    (&self.models[design.model], &self.schedules[design.schedule]);
                let own_ebn0 = planned.at_target.map(|_| Requirements::words_key(model, schedule));
                let place =
                    *places.entry((self.values_key(design), own_ebn0)).or_insert(sharing.len());
                sharing.resize(sharing.len().max(place + 1), Vec::new());
                sharing[place].push(index);
            }
            let most = (MAX_GROUP_POSITIONS / planned.info_mask.len()).min(MAX_GROUP_DESIGNS);
            for mut designs in sharing {
                // Adjacent designs of one model share their baselines.
                designs.sort_by_key(|&design| planned.designs[design].model);
                groups.extend(designs.chunks(most).map(|it| Group { code, designs: it.into() }));
            }
        }
        groups
    }

    /// Equal for designs that compute the same LLRs.
    fn values_key(&self, design: &PlannedDesign) -> String {
        let schedule = &self.schedules[design.schedule];
        let crcs = schedule.speculation.as_ref().filter(|it| it.verify == Verify::Crc);
        let crcs = crcs.map(|it| (&it.nodes, it.polynomial));
        format!("{:?}", (self.models[design.model].precision(), schedule.leaves_key(), crcs))
    }

    /// A group's batches are adjacent.
    pub fn batches<'a>(&self, groups: &'a [Group]) -> Vec<Batch<'a>> {
        let pairs = groups.iter().flat_map(|group| {
            self.codes[group.code].ebn0_db.iter().map(move |&ebn0_db| (group, ebn0_db))
        });
        let batch = |(index, (group, ebn0_db))| Batch {
            index,
            group,
            noise: Noise { ebn0_db, seed: self.seed },
        };
        pairs.enumerate().map(batch).collect()
    }

    /// The relative cost of one frame: a decode, and a simulation for each design that varies.
    pub fn weight(&self, group: &Group) -> u64 {
        let code = &self.codes[group.code];
        let varying = group.designs.iter().filter(|&&design| {
            let schedule = &self.schedules[code.designs[design].schedule];
            *schedule != schedule.leaves_alone()
        });
        (code.info_mask.len() * (2 + varying.count())) as u64
    }

    /// `origin` names the plan in errors.
    pub fn experiment(&self, group: &Group, origin: &str) -> Result<Experiment, InputError> {
        let planned = &self.codes[group.code];
        let code = Code::from_mask(planned.info_mask.bytes().map(|digit| digit == b'1').collect())
            .map_err(|cause| InputError::new(origin, cause))?;
        let design = |&index: &usize| {
            let PlannedDesign { model, schedule, .. } = planned.designs[index];
            Ok(Design {
                model: Described::from_hardware(origin, self.models[model].clone())?,
                schedule: Described::from_algorithm(origin, self.schedules[schedule].clone())?,
            })
        };
        let designs = group.designs.iter().map(design).collect::<Result<_, InputError>>()?;
        let link = planned.link.around(&code).map_err(|error| InputError::new(origin, error))?;
        Experiment::new(&code, &planned.origin, designs, Counting::CyclesAndErrors)?.over(link)
    }

    /// Whether every index points somewhere, and every design is in exactly one group.
    pub fn is_sound(&self, groups: &[Group]) -> bool {
        let mut grouped: Vec<(usize, usize)> = groups
            .iter()
            .flat_map(|it| it.designs.iter().map(|&design| (it.code, design)))
            .collect();
        grouped.sort_unstable();
        let codes = self.codes.iter().enumerate();
        let all = codes.flat_map(|(code, it)| (0..it.designs.len()).map(move |it| (code, it)));
        let resolves = |design: &PlannedDesign| {
            design.model < self.models.len()
                && design.schedule < self.schedules.len()
                && design.axes.len() == self.axes.len()
        };
        self.frames > 0
            && groups.iter().all(|group| !group.designs.is_empty())
            && all.eq(grouped)
            && self.codes.iter().flat_map(|code| &code.designs).all(resolves)
    }

    /// The first thing in which a stored plan differs from `self`.
    pub fn difference(&self, stored: &Self) -> Option<String> {
        let same_codes = |same: fn(&PlannedCode, &PlannedCode) -> bool| {
            self.codes.len() == stored.codes.len()
                && self.codes.iter().zip(&stored.codes).all(|(ours, theirs)| same(ours, theirs))
        };
        Some(if self == stored {
            return None;
        } else if self.frames != stored.frames {
            format!("{} frames, not {}", stored.frames, self.frames)
        } else if self.seed != stored.seed {
            format!("seed {}, not {}", stored.seed, self.seed)
        } else if !same_codes(|a, b| (&a.info_mask, &a.origin) == (&b.info_mask, &b.origin)) {
            "other codes".into()
        } else if !same_codes(|a, b| a.link == b.link) {
            "other CRCs, encoders or channels".into()
        } else if !same_codes(|a, b| (&a.ebn0_db, a.at_target) == (&b.ebn0_db, b.at_target)) {
            "other values of Eb/N0".into()
        } else {
            "other models, schedules or axes".into()
        })
    }
}
