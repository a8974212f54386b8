//! Each design's required Eb/N0, found once and kept, as a simulated search can take long.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use specsc_explore::{Experiment, Noise, Requirement, Requirements, TargetFer, Unmet};
use specsc_files::{InputError, write_whole};

use super::format::{Format, stored_text};
use super::{Folder, fnv1a, read_or_default};
use crate::Observer;
use crate::plan::Batch;

const REQUIRED: &str = "work/required";

#[derive(Default, Serialize, Deserialize)]
struct Stored {
    format: Format,
    requirement: Option<Requirement>,
}

pub(crate) struct StoredRequirements<'a> {
    folder: &'a Folder,
    observer: &'a dyn Observer,
    /// By code. Each remembers the searches in float, which many designs share.
    searches: HashMap<usize, Requirements<'a>>,
}

impl<'a> StoredRequirements<'a> {
    pub fn new(folder: &'a Folder, observer: &'a dyn Observer) -> Self {
        Self { folder, observer, searches: HashMap::new() }
    }

    /// The noise that the batch's frames have. `experiment` is its group's.
    pub fn noise(&mut self, batch: Batch<'_>, experiment: &Experiment) -> anyhow::Result<Noise> {
        let own = self.at_target(batch, experiment)?;
        Ok(own.map_or(batch.noise, |own| Noise { ebn0_db: own.required_ebn0_db, ..batch.noise }))
    }

    /// One for each design of the batch. It warns of those that have none.
    pub fn of_each(
        &mut self,
        batch: Batch<'_>,
        experiment: &Experiment,
    ) -> anyhow::Result<Vec<Option<Requirement>>> {
        let (own, designs) = (self.at_target(batch, experiment)?, experiment.designs());
        let Some(target) = self.folder.settings.goal.target_fer.filter(|_| own.is_none()) else {
            return Ok(vec![own; designs.len()]);
        };
        let code = &self.folder.plan().codes[batch.group.code];
        let setting = fnv1a(&stored_text(&(&code.info_mask, &code.link, target)));
        let mut known: HashMap<String, Option<Requirement>> = HashMap::new();
        let mut all = Vec::new();
        for (place, design) in designs.iter().enumerate() {
            let words =
                Requirements::words_key(design.model.hardware(), design.schedule.algorithm());
            let name = fnv1a(&(words + &setting));
            if !known.contains_key(&name) {
                let found = self.read_or_find(&name, batch, experiment, place, target)?;
                let warn = |why: &String| self.observer.warn(&format!("no required Eb/N0: {why}"));
                known.insert(name.clone(), found.inspect_err(warn).ok());
            }
            all.push(known[&name]);
        }
        Ok(all)
    }

    /// Stored under the batch's number, so that all its frames have one Eb/N0 in any version.
    fn at_target(
        &mut self,
        batch: Batch<'_>,
        experiment: &Experiment,
    ) -> anyhow::Result<Option<Requirement>> {
        let Some(target) = self.folder.plan().codes[batch.group.code].at_target else {
            return Ok(None);
        };
        let found =
            self.read_or_find(&format!("batch-{}", batch.index), batch, experiment, 0, target)?;
        Ok(Some(found.map_err(|why| InputError::new("`ebn0: required`", why))?))
    }

    /// The inner error is why the design has none.
    fn read_or_find(
        &mut self,
        name: &str,
        batch: Batch<'_>,
        experiment: &Experiment,
        design: usize,
        target: TargetFer,
    ) -> anyhow::Result<Result<Requirement, String>> {
        let file = self.folder.path.join(REQUIRED).join(format!("{name}.json"));
        if let Some(stored) = read_or_default::<Stored>(&file)?.requirement {
            return Ok(Ok(stored));
        }
        let search = self.searches.entry(batch.group.code).or_insert_with(|| {
            let mut search = Requirements::new(experiment.link(), target);
            search.stop = self.observer.stop();
            search
        });
        let requirement = match search.of(&experiment.designs()[design]) {
            Ok(requirement) => requirement,
            Err(Unmet::Interrupted(error)) => return Err(error.into()),
            Err(other) => return Ok(Err(other.to_string())),
        };
        write_whole(
            &file,
            stored_text(&Stored { requirement: Some(requirement), ..Stored::default() }),
        )?;
        Ok(Ok(requirement))
    }
}
