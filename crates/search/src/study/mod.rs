//! Reading a study file and all that it names.

mod axes;
mod file;
mod link;
mod page;
mod plots;
mod points;
mod ranges;
mod shapes;
mod synthesis;

use std::mem::take;
use std::path::{Path, PathBuf};

use specsc_arch::{Described, Description, Library, Model, Override, Schedule, Target};
use specsc_code::{CodeSpec, LoadedCode, Recipe};
use specsc_explore::TargetFer;
use specsc_files::InputError;
use specsc_files::yaml::Document;
use specsc_link::{Link, LinkSpec};

use self::axes::Axes;
use self::file::{CodeEntry, StudyFile};
use self::link::Conditions;
use self::points::{CodeCases, Points};
use self::shapes::List;
use crate::goal::{Goal, Measure, Objective};
use crate::plan::Plan;
use crate::presentation::Presentation;

const MAX_POINTS: usize = 20_000;
const MAX_CODES: usize = 256;
const MAX_FRAMES: u64 = 10_000_000_000_000;
const DEFAULT_FRAMES: u64 = 1000;
const DEFAULT_SEED: u64 = 1;
/// Errors about a code name the flags of `specsc run`; these are the same settings in a study.
const CODE_FLAGS: [(&str, &str); 15] = [
    ("--code-format", "format"),
    ("--code", "file"),
    ("--construction", "construction"),
    ("--design-ebn0", "design_ebn0"),
    ("--index-base", "index_base"),
    ("--bit-reversed", "bit_reversed"),
    ("--nr", "nr"),
    ("--rnti", "rnti"),
    ("--crc", "crc"),
    ("--systematic", "systematic"),
    ("--modulation", "modulation"),
    ("--a", "a"),
    ("--e", "e"),
    ("--n", "n"),
    ("--k", "k"),
];

/// The JSON Schema of a study file.
pub fn study_schema() -> serde_json::Value {
    schemars::schema_for!(StudyFile).to_value()
}

/// A study whose every point is known to compile.
pub struct Study {
    pub(crate) name: String,
    pub(crate) goal: Goal,
    pub(crate) plan: Plan,
    pub(crate) page: Presentation,
    /// Every file that was read.
    pub(crate) inputs: Vec<PathBuf>,
    /// How code files were read.
    pub notes: Vec<String>,
    /// What runs, but probably not as the user meant.
    pub warnings: Vec<String>,
}

struct Reader<'a> {
    document: &'a Document,
    folder: &'a Path,
    inputs: Vec<PathBuf>,
    notes: Vec<String>,
    warnings: Vec<String>,
}

impl Study {
    pub fn read(
        path: &Path,
        known_models: &Library<Model>,
        known_schedules: &Library<Schedule>,
    ) -> Result<Self, InputError> {
        let document = Document::read(path)?;
        let mut file: StudyFile = document.parse()?;
        let goal = goal(&document, &file)?;
        let frames = file.frames.unwrap_or(DEFAULT_FRAMES);
        if !(1..=MAX_FRAMES).contains(&frames) {
            return Err(document.error_at("frames", format!("the limits are 1 to {MAX_FRAMES:e}")));
        }
        let conditions = Conditions::of_each_code(&document, &file)?;
        let axes = Axes::new(&document, take(&mut file.set), take(&mut file.vary))?;
        let (entries, model_names) = (&file.codes.0, &file.models.0);
        if entries.len() > MAX_CODES {
            return Err(
                document.error_at("codes", format!("has more than the limit of {MAX_CODES}"))
            );
        }
        let rows = entries.iter().zip(&conditions).map(|(entry, conditions)| {
            conditions.count() * (items(&file.schedules).len() + items(&entry.schedules).len())
        });
        let count =
            rows.sum::<usize>().saturating_mul(model_names.len()).saturating_mul(axes.count());
        if count > MAX_POINTS {
            let count = if count == usize::MAX { "countless".into() } else { count.to_string() };
            let cause =
                format!("has {count} points, more than the limit of {MAX_POINTS}; split it");
            return Err(InputError::new(document.origin(), cause));
        }

        let mut reader = Reader {
            document: &document,
            folder: path.parent().unwrap_or(Path::new("")),
            inputs: vec![path.into()],
            notes: Vec::new(),
            warnings: Vec::new(),
        };
        let mut models = reader.load("models", known_models, model_names, &[])?;
        if let Some(reference) = &file.target {
            let target = reader.target(reference)?;
            models = models.into_iter().map(|model| model.on_target(&target)).collect();
        }
        let mut schedules =
            reader.load("schedules", known_schedules, items(&file.schedules), &[])?;
        let (shared, mut codes) = (schedules.len(), Vec::<CodeCases>::new());
        for (index, entry) in entries.iter().enumerate() {
            let place = format!("codes.{index}");
            let (key, names) = (format!("{place}.schedules"), items(&entry.schedules));
            let own = reader.load(&key, known_schedules, names, &schedules[..shared])?;
            if shared + own.len() == 0 {
                return Err(InputError::new(document.origin(), "missing key `schedules`"));
            }
            let own_places = schedules.len()..schedules.len() + own.len();
            schedules.extend(own);
            let designed_for = match &entry.construction {
                Some(Recipe::Density(Some(named))) => {
                    Some(reader.named_model(&place, known_models, named)?)
                }
                Some(Recipe::Density(None)) => Some(axes.with_fixed_keys(&models[0])?),
                _ => None,
            };
            let (code, link) = reader.code(&place, entry, designed_for, &conditions[index].link)?;
            let cases = CodeCases {
                code,
                link: link.spec().clone(),
                ebn0_db: conditions[index].ebn0_db(&document, &link)?,
                at_target: conditions[index].at_target(&document, goal.target_fer)?,
                schedules: (0..shared).chain(own_places).collect(),
            };
            if codes.iter().any(|earlier| earlier.repeats(&cases)) {
                return Err(document.error_at(&place, "repeats an earlier code at the same Eb/N0"));
            }
            codes.push(cases);
        }

        let points = Points::new(&axes, &models, &schedules, &codes)?;
        let plan = points.plan(frames, file.seed.unwrap_or(DEFAULT_SEED));
        check_streaming(&document, &goal, &plan)?;
        reader.warnings.extend(points.compile(&document, &plan)?);
        let page = reader.presentation(path, &file, &axes, &plan, &codes, &conditions)?;
        let Reader { inputs, notes, warnings, .. } = reader;
        let stem = || path.file_stem().unwrap_or_default().to_string_lossy().into();
        Ok(Self { name: file.name.unwrap_or_else(stem), goal, plan, page, inputs, notes, warnings })
    }
}

impl Reader<'_> {
    /// `earlier` are the files from which these have to be told apart too.
    fn load<T: Description>(
        &mut self,
        key: &str,
        library: &Library<T>,
        references: &[String],
        earlier: &[Described<T>],
    ) -> Result<Vec<Described<T>>, InputError> {
        let mut files: Vec<Described<T>> = Vec::new();
        for (index, reference) in references.iter().enumerate() {
            let here = |cause: String| self.document.error_at(&format!("{key}.{index}"), cause);
            let mut file =
                library.load_from(reference, self.folder).map_err(|it| here(it.to_string()))?;
            let is_taken = |name: &str| earlier.iter().chain(&files).any(|it| it.name() == name);
            if references[..index].contains(reference)
                || is_taken(reference) && is_taken(file.name())
            {
                return Err(here(format!("`{reference}` is listed already")));
            }
            // An edited copy often keeps its original's name, and rows are told apart by name.
            if is_taken(file.name()) {
                let name = file.name();
                self.warnings.push(format!(
                    "two files are named `{name}`, so the later one is shown as `{reference}`"
                ));
                file = file
                    .with(&[Override { key: "name".into(), value: reference.as_str().into() }])?;
            }
            self.inputs.extend(library.path(reference, self.folder));
            files.push(file);
        }
        Ok(files)
    }

    fn target(&mut self, reference: &str) -> Result<Described<Target>, InputError> {
        let library = Target::library();
        self.inputs.extend(library.path(reference, self.folder));
        library.load_from(reference, self.folder).map_err(|it| self.document.error_at("target", it))
    }

    fn named_model(
        &mut self,
        place: &str,
        library: &Library<Model>,
        named: &str,
    ) -> Result<Described<Model>, InputError> {
        self.inputs.extend(library.path(named, self.folder));
        let here = |error| self.document.error_at(&format!("{place}.construction"), error);
        library.load_from(named, self.folder).map_err(here)
    }

    /// `designed_for` is the model of a construction by density evolution.
    fn code(
        &mut self,
        place: &str,
        CodeEntry { spec: written, construction, .. }: &CodeEntry,
        designed_for: Option<Described<Model>>,
        link: &LinkSpec,
    ) -> Result<(LoadedCode, Link), InputError> {
        let spec = CodeSpec {
            file: written.file.as_ref().map(|it| self.folder.join(it)),
            construction: construction.as_ref().map(Recipe::stand_in),
            ..written.clone()
        };
        let in_keys = |text: &String| {
            CODE_FLAGS
                .iter()
                .fold(text.clone(), |text, (flag, key)| text.replace(flag, &format!("`{key}`")))
        };
        let loaded = match construction.as_ref().filter(|_| link.nr.is_none()) {
            Some(recipe) => designed_for
                .map_or_else(
                    || recipe.load(&spec),
                    |model| specsc_explore::construct_by_density(&spec, model.hardware()),
                )
                .and_then(|code| Ok((link.around(&code.code)?, code)))
                .map(|(link, code)| (code, link)),
            None => link.load(&spec),
        };
        let (mut code, link) = loaded.map_err(|error| {
            match CODE_FLAGS.iter().find(|(flag, _)| *flag == error.origin) {
                Some((_, key)) => {
                    self.document.error_at(&format!("{place}.{key}"), in_keys(&error.cause))
                }
                None => self
                    .document
                    .error_at(place, InputError { cause: in_keys(&error.cause), ..error }),
            }
        })?;
        // As written, so that results do not depend on where the command is run.
        if let Some(file) = &written.file {
            code.origin = format!("file {}", file.display());
        }
        self.inputs.extend(spec.file);
        self.notes.extend(code.notes.iter().map(in_keys));
        self.warnings.extend(code.warnings.iter().map(in_keys));
        Ok((code, link))
    }
}

fn items<T>(list: &Option<List<T>>) -> &[T] {
    list.as_ref().map_or(&[], |list| &list.0)
}

fn goal(document: &Document, file: &StudyFile) -> Result<Goal, InputError> {
    if file.maximize.is_some() && file.minimize.is_some() {
        let cause = "give this or `maximize`, and limit the other under `constraints`";
        return Err(document.error_at("minimize", cause));
    }
    let constraints: Vec<_> =
        file.constraints.0.iter().map(|(it, limits)| (*it, limits.0)).collect();
    if let Some((measure, cause)) = constraints.iter().find_map(|it| Some((it.0, it.1.fault()?))) {
        return Err(document.error_at(&format!("constraints.{measure}"), cause));
    }
    let objective =
        file.maximize.map(Objective::Maximize).or(file.minimize.map(Objective::Minimize));
    let target_fer = file.target_fer.map(|fer| {
        let mut target = TargetFer::new(fer.0);
        (target.method, target.seed) = (file.method, file.seed.unwrap_or(DEFAULT_SEED));
        target.max_frames = target.max_frames.max(file.frames.unwrap_or(0));
        target
    });
    let (objective, allow_lossy) = (objective.unwrap_or_default(), file.allow_lossy);
    let goal = Goal { objective, constraints, allow_lossy, target_fer };
    let needs_target =
        goal.measures().find(|measure| measure.needs_target_fer()).map(Measure::name);
    match needs_target.or(file.method.map(|_| "method")).filter(|_| target_fer.is_none()) {
        Some(name) => Err(InputError::new(
            document.origin(),
            format!("missing key `target_fer`, which `{name}` needs"),
        )),
        None => Ok(goal),
    }
}

fn check_streaming(document: &Document, goal: &Goal, plan: &Plan) -> Result<(), InputError> {
    match goal.measures().find(|it| it.needs_streaming()) {
        Some(measure) if plan.models.iter().all(|model| model.streaming.is_none()) => {
            Err(document
                .error_at("models", format!("none has `streaming`, which `{measure}` needs")))
        }
        _ => Ok(()),
    }
}
