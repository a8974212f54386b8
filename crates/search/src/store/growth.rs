//! A stored study that grows by more points or frames, and keeps its parts.
//!
//! A batch keeps its number and its designs for good, and new points get new batches. So growing
//! replaces one file, which every shard that grows the same study writes alike.

use std::collections::{HashMap, HashSet};

use serde::{Deserialize, Serialize};
use specsc_arch::Hardware;

use super::{StoredStudy, fnv1a, stored_text};
use crate::plan::{Group, Plan, PlannedCode, PlannedDesign};

/// A batch of a stored study.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct BatchEntry {
    /// Its place in [`Plan::batches`].
    pub place: usize,
    /// Of the study that it first belonged to. Its parts hold this, so that another study's are
    /// never counted.
    pub study: String,
}

/// `stored` with `plan` in place of its own, if that has all of its points and frames. `batches`
/// are those of `stored`.
pub(super) fn grown(
    stored: &StoredStudy,
    batches: &[BatchEntry],
    plan: &Plan,
) -> Option<StoredStudy> {
    let old = &stored.plan;
    if plan.frames < old.frames || setting(plan) != setting(old) {
        return None;
    }
    // For each old code, the new one and the new place of each of its designs.
    let mut moved: Vec<(usize, Vec<usize>)> = Vec::new();
    for code in &old.codes {
        let mut free = (0..plan.codes.len()).filter(|it| moved.iter().all(|taken| taken.0 != *it));
        let new = free.find(|&it| covers(&plan.codes[it], code))?;
        moved.push((new, places((old, code), (plan, &plan.codes[new]))?));
    }
    let mut groups: Vec<Group> = (stored.groups.iter())
        .map(|group| {
            let (code, places) = &moved[group.code];
            Group { code: *code, designs: group.designs.iter().map(|&it| places[it]).collect() }
        })
        .collect();
    let kept: HashSet<(usize, usize)> =
        moved.iter().flat_map(|(code, places)| places.iter().map(|&it| (*code, it))).collect();
    for mut group in plan.groups() {
        group.designs.retain(|&design| !kept.contains(&(group.code, design)));
        groups.extend((!group.designs.is_empty()).then_some(group));
    }

    let before = pairs(old, &stored.groups);
    let mut unplaced: HashMap<(usize, u64), usize> =
        pairs(plan, &groups).into_iter().zip(0..).collect();
    let keep = |it: &BatchEntry| {
        Some(BatchEntry { place: unplaced.remove(&before[it.place])?, ..it.clone() })
    };
    let mut batches: Vec<BatchEntry> = batches.iter().map(keep).collect::<Option<_>>()?;
    let study = fnv1a(&stored_text(&(&batches, plan)));
    let mut added: Vec<usize> = unplaced.into_values().collect();
    added.sort_unstable();
    batches.extend(added.into_iter().map(|place| BatchEntry { place, study: study.clone() }));
    let mut earlier_frames = stored.earlier_frames.clone();
    earlier_frames.extend((plan.frames > old.frames).then_some(old.frames));
    Some(StoredStudy { plan: plan.clone(), groups, batches, earlier_frames, ..stored.clone() })
}

/// All of a plan that cannot grow.
fn setting(plan: &Plan) -> Plan {
    let mut rest = plan.clone();
    (rest.frames, rest.axes, rest.models, rest.schedules, rest.codes) = Default::default();
    rest
}

fn covers(new: &PlannedCode, old: &PlannedCode) -> bool {
    let bare = |code: &PlannedCode| PlannedCode {
        ebn0_db: Vec::new(),
        designs: Vec::new(),
        ..code.clone()
    };
    old.ebn0_db.iter().all(|it| new.ebn0_db.contains(it)) && bare(new) == bare(old)
}

/// The group and the Eb/N0 of each of [`Plan::batches`].
fn pairs(plan: &Plan, groups: &[Group]) -> Vec<(usize, u64)> {
    let each = groups.iter().enumerate().flat_map(|(index, group)| {
        plan.codes[group.code].ebn0_db.iter().map(move |ebn0_db| (index, ebn0_db.to_bits()))
    });
    each.collect()
}

/// Where each old design is among the new ones. No count depends on the target, so if none of the
/// new models is on an old one's target, the design may be on another.
fn places(
    (old, of_old): (&Plan, &PlannedCode),
    (new, of_new): (&Plan, &PlannedCode),
) -> Option<Vec<usize>> {
    let is_retargeted = new.models.iter().all(|a| old.models.iter().all(|b| a.target != b.target));
    let keys = |plan: &Plan, designs: &[PlannedDesign]| -> Vec<String> {
        let model = |model: &Hardware| {
            let mut model = model.clone();
            if is_retargeted {
                (model.target, model.clock_mhz) = (None, None);
            }
            fnv1a(&stored_text(&model))
        };
        let models: Vec<String> = plan.models.iter().map(model).collect();
        let schedules: Vec<String> =
            plan.schedules.iter().map(|it| fnv1a(&stored_text(it))).collect();
        designs
            .iter()
            .map(|it| format!("{} {}", models[it.model], schedules[it.schedule]))
            .collect()
    };
    let mut free: HashMap<String, Vec<usize>> = HashMap::new();
    for (place, key) in keys(new, &of_new.designs).into_iter().enumerate().rev() {
        free.entry(key).or_default().push(place);
    }
    keys(old, &of_old.designs).iter().map(|key| free.get_mut(key)?.pop()).collect()
}
