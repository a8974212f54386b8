//! Finding a model or a schedule by its built-in name or its path.

use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use specsc_files::yaml::Document;
use specsc_files::{InputError, same_name, unknown_name};

use crate::{Described, Description, Model, Override, Schedule};

/// The built-in files of one kind.
pub struct Library<T> {
    what: &'static str,
    files: Vec<(&'static str, &'static str)>,
    kind: PhantomData<T>,
}

impl<T: Description> Library<T> {
    /// `what` is "model" or "schedule"; `files` are names with their YAML text.
    pub fn new(what: &'static str, files: Vec<(&'static str, &'static str)>) -> Self {
        Self { what, files, kind: PhantomData }
    }

    pub fn files(&self) -> &[(&'static str, &'static str)] {
        &self.files
    }

    /// The text of a built-in file.
    pub fn text(&self, name: &str) -> Option<&'static str> {
        self.files.iter().find(|(known, _)| same_name(known, name)).map(|(_, text)| *text)
    }

    /// The file that `reference` names, relative to `folder`, unless it is a built-in name.
    pub fn path(&self, reference: &str, folder: &Path) -> Option<PathBuf> {
        self.text(reference).is_none().then(|| folder.join(reference))
    }

    /// A built-in name, or else a path.
    pub fn load(&self, reference: &str) -> Result<Described<T>, InputError> {
        self.load_from(reference, Path::new(""))
    }

    /// Like [`Library::load`], with a path taken relative to `folder`.
    pub fn load_from(&self, reference: &str, folder: &Path) -> Result<Described<T>, InputError> {
        if let Some(text) = self.text(reference) {
            return Described::parse(Document::new(
                format!("built-in {} {reference}", self.what),
                text,
            ));
        }
        let path = folder.join(reference);
        if !path.exists() && !reference.contains(['.', '/', '\\']) {
            let names: Vec<&str> = self.files.iter().map(|(name, _)| *name).collect();
            return Err(InputError::new(
                reference,
                format!("no such file, and {}", unknown_name(self.what, reference, &names)),
            ));
        }
        Described::parse(Document::read(&path)?)
    }
}

/// Gives each override to the models or the schedules, whichever have its key.
pub fn apply_overrides(
    models: &mut [Described<Model>],
    schedules: &mut [Described<Schedule>],
    overrides: &[Override],
) -> Result<(), InputError> {
    if let Some(stray) =
        overrides.iter().find(|it| !Model::has_key(&it.key) && !Schedule::has_key(&it.key))
    {
        let keys = [Model::top_level_keys(), Schedule::top_level_keys()].concat();
        let keys: Vec<&str> = keys.iter().map(String::as_str).collect();
        let cause = unknown_name("key", stray.key.split('.').next().unwrap_or_default(), &keys);
        return Err(InputError::new(stray, cause));
    }
    let (for_models, for_schedules): (Vec<_>, Vec<_>) =
        overrides.iter().partition(|it| Model::has_key(&it.key));
    override_each(models, &for_models, &[("speculative.", |model| !model.speculative.is_empty())])?;
    let sections: [Section<Schedule>; 2] = [
        ("speculation.", |schedule| schedule.speculation.is_some()),
        ("attempts.", |schedule| schedule.algorithm().attempts.is_some()),
    ];
    override_each(schedules, &for_schedules, &sections)
}

/// How the keys of a section start, and whether a file has it.
type Section<T> = (&'static str, fn(&Described<T>) -> bool);

/// A key inside a section passes over the files without that section, unless none has it:
/// `speculation.late=race` must not make the baseline speculate.
fn override_each<T: Description>(
    files: &mut [Described<T>],
    overrides: &[&Override],
    sections: &[Section<T>],
) -> Result<(), InputError> {
    let in_use: Vec<_> = sections.iter().filter(|(_, has_it)| files.iter().any(has_it)).collect();
    for file in files {
        let passes_over = |key: &str| {
            in_use.iter().any(|(start, has_it)| key.starts_with(start) && !has_it(file))
        };
        let applies = overrides.iter().filter(|change| !passes_over(&change.key));
        *file = file.with(&applies.map(|&change| change.clone()).collect::<Vec<_>>())?;
    }
    Ok(())
}
