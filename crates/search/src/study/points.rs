//! Every combination of code, model, schedule and axis values.

use std::collections::{BTreeSet, HashMap};

use specsc_arch::{Described, Description, Model, Schedule, apply_overrides};
use specsc_code::LoadedCode;
use specsc_explore::{Counting, Design, Experiment, Requirements, TargetFer};
use specsc_files::InputError;
use specsc_files::yaml::Document;
use specsc_link::LinkSpec;

use super::axes::Axes;
use crate::plan::{Plan, PlannedCode, PlannedDesign};

/// A code, and what it is run with.
pub(super) struct CodeCases {
    pub code: LoadedCode,
    pub link: LinkSpec,
    pub ebn0_db: Vec<f64>,
    pub at_target: Option<TargetFer>,
    /// Indices among all the study's schedule files.
    pub schedules: Vec<usize>,
}

impl CodeCases {
    pub fn repeats(&self, other: &Self) -> bool {
        (&self.code.code, &self.code.origin) == (&other.code.code, &other.code.origin)
            && (&self.link, self.at_target) == (&other.link, other.at_target)
            && self.ebn0_db.iter().any(|ebn0| other.ebn0_db.contains(ebn0))
    }
}

/// The files of one kind after each combination's overrides, with equal ones kept once.
struct Variants<T> {
    distinct: Vec<Described<T>>,
    places: HashMap<String, usize>,
    /// By combination, then file: an index into `distinct`.
    chosen: Vec<Vec<usize>>,
}

impl<T: Description> Variants<T> {
    fn new() -> Self {
        Self { distinct: Vec::new(), places: HashMap::new(), chosen: Vec::new() }
    }

    fn add_combination(&mut self, files: Vec<Described<T>>) {
        let place = |file: Described<T>| {
            let text = file.to_json().to_string();
            *self.places.entry(text).or_insert_with(|| {
                self.distinct.push(file);
                self.distinct.len() - 1
            })
        };
        let chosen = files.into_iter().map(place).collect();
        self.chosen.push(chosen);
    }
}

pub(super) struct Points<'a> {
    axes: &'a Axes<'a>,
    codes: &'a [CodeCases],
    models: Variants<Model>,
    schedules: Variants<Schedule>,
}

impl<'a> Points<'a> {
    pub fn new(
        axes: &'a Axes<'a>,
        models: &[Described<Model>],
        schedules: &[Described<Schedule>],
        codes: &'a [CodeCases],
    ) -> Result<Self, InputError> {
        let mut points = Self { axes, codes, models: Variants::new(), schedules: Variants::new() };
        for combination in 0..axes.count() {
            let (mut models, mut schedules) = (models.to_vec(), schedules.to_vec());
            apply_overrides(&mut models, &mut schedules, &axes.overrides(combination))
                .map_err(|error| axes.locate(error))?;
            points.models.add_combination(models);
            points.schedules.add_combination(schedules);
        }
        Ok(points)
    }

    pub fn plan(&self, frames: u64, seed: u64) -> Plan {
        Plan {
            frames,
            seed,
            axes: self.axes.columns(),
            models: self.models.distinct.iter().map(|it| it.hardware().clone()).collect(),
            schedules: self.schedules.distinct.iter().map(|it| it.algorithm().clone()).collect(),
            codes: self.codes.iter().map(|cases| self.plan_code(cases)).collect(),
        }
    }

    fn plan_code(&self, cases: &CodeCases) -> PlannedCode {
        let mut designs = Vec::new();
        for model in 0..self.models.chosen[0].len() {
            for &schedule in &cases.schedules {
                designs.extend((0..self.axes.count()).map(|combination| PlannedDesign {
                    model: self.models.chosen[combination][model],
                    schedule: self.schedules.chosen[combination][schedule],
                    axes: self.axes.labels(combination),
                }));
            }
        }
        let digits = cases.code.code.mask().iter().map(|&bit| if bit { '1' } else { '0' });
        PlannedCode {
            origin: cases.code.origin.clone(),
            info_mask: digits.collect(),
            link: cases.link.clone(),
            ebn0_db: cases.ebn0_db.clone(),
            at_target: cases.at_target,
            designs,
        }
    }

    /// Finds now, with its line, a design that would fail hours into the run. Gives the warnings.
    pub fn compile(
        &self,
        document: &Document,
        plan: &Plan,
    ) -> Result<BTreeSet<String>, InputError> {
        let mut warnings = BTreeSet::new();
        for group in plan.groups() {
            let LoadedCode { code, origin, .. } = &self.codes[group.code].code;
            let planned = group.designs.iter().map(|&it| &plan.codes[group.code].designs[it]);
            let designs = planned.map(|it| Design {
                model: self.models.distinct[it.model].clone(),
                schedule: self.schedules.distinct[it.schedule].clone(),
            });
            let link = self.codes[group.code].link.around(code)?;
            let experiment =
                Experiment::new(code, origin, designs.collect(), Counting::CyclesAndErrors)
                    .and_then(|experiment| experiment.over(link));
            let experiment = experiment.map_err(|error| {
                let cause = format!("{} (on the ({}, {}) code)", error.cause, code.n(), code.k());
                self.axes.locate(InputError { cause, ..error })
            })?;
            warnings.extend(experiment.warnings());
            if let Some(target) = self.codes[group.code].at_target {
                let (requirements, design) =
                    (Requirements::new(experiment.link(), target), &experiment.designs()[0]);
                requirements
                    .method_for(design)
                    .map_err(|why| document.error_at("target_fer", why))?;
            }
        }
        Ok(warnings)
    }
}
