//! The folder that holds a study and its finished work.
//!
//! Each file appears whole or not at all, so no lock is needed and a process can die at any moment.

mod cover;
pub(crate) mod format;
mod growth;
mod parts;
mod required;
mod rules;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use specsc_files::{InputError, check_output_folder, read_text, refuse_overwriting, write_whole};
use specsc_report::chart::Export;

pub(crate) use self::cover::gaps;
use self::format::{Format, Unreadable, stored_text};
use self::growth::BatchEntry;
pub(crate) use self::parts::Counts;
pub(crate) use self::required::StoredRequirements;
use crate::Study;
use crate::findings::OUTPUTS;
use crate::goal::Goal;
use crate::plan::{Batch, Group, Plan};
use crate::presentation::Presentation;

const STUDY: &str = "work/study.json";
const SETTINGS: &str = "work/settings.json";
const MAX_FILE_BYTES: u64 = 1 << 30;

/// Written once, and again when the study grows.
#[derive(Clone, Serialize, Deserialize)]
struct StoredStudy {
    format: Format,
    /// Of the specsc that started it.
    version: String,
    plan: Plan,
    groups: Vec<Group>,
    /// By their numbers. Until the study grows, they are those of the plan in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    batches: Vec<BatchEntry>,
    /// The numbers of frames that it has grown from.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    earlier_frames: Vec<u64>,
}

/// What can change without making it another study.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Settings {
    format: Format,
    pub name: String,
    pub goal: Goal,
    /// The latest number of shards, by which missing work is named.
    pub shards: Option<u32>,
    #[serde(default)]
    pub page: Presentation,
    #[serde(default)]
    pub figures: Export,
}

pub struct Folder {
    pub(crate) path: PathBuf,
    pub(crate) settings: Settings,
    study: StoredStudy,
    batches: Vec<BatchEntry>,
}

impl Folder {
    /// Stores `study` at `path`, or opens it there, or grows the study there into it. A folder with
    /// another study is left untouched.
    pub fn for_study(path: &Path, study: &Study) -> anyhow::Result<Self> {
        check_output_folder(path, "sweep")?;
        OUTPUTS.iter().try_for_each(|name| refuse_overwriting(&path.join(name), &study.inputs))?;
        // Looked for first: another shard writes the study before any of these.
        let in_the_way = OUTPUTS.iter().chain(&[SETTINGS]).find(|name| path.join(name).exists());
        if !path.join(STUDY).exists() {
            let refuse = |cause: String| Err(InputError::new(path.display(), cause).into());
            if let Some(name) = in_the_way {
                return refuse(format!("has a {name} but no {STUDY}; choose another --out"));
            }
            let stored = StoredStudy {
                format: Format::default(),
                version: env!("CARGO_PKG_VERSION").into(),
                plan: study.plan.clone(),
                groups: study.plan.groups(),
                batches: Vec::new(),
                earlier_frames: Vec::new(),
            };
            let file = path.join(STUDY);
            write_unless_present(&file, &stored_text(&stored))
                .with_context(|| format!("cannot write {}", file.display()))?;
        }
        specsc_report::document::Document::check_folder(path)?;
        let mut folder = Self::open(path)?;
        if let Some(difference) = study.plan.difference(folder.plan()) {
            let Some(grown) = growth::grown(&folder.study, &folder.batches, &study.plan) else {
                let cause = format!(
                    "holds a different study, with {difference}; a study can only grow in its \
                     folder, so keep all its points and frames, or choose another --out"
                );
                return Err(InputError::new(path.display(), cause).into());
            };
            write_whole(&path.join(STUDY), stored_text(&grown))?;
            folder = Self::open(path)?;
        }
        let (name, goal, page) = (study.name.clone(), study.goal.clone(), study.page.clone());
        folder.change_settings(Settings { name, goal, page, ..folder.settings.clone() })?;
        Ok(folder)
    }

    /// Opens the study that is stored at `path`.
    pub fn open(path: &Path) -> Result<Self, InputError> {
        let file = path.join(STUDY);
        if !file.exists() {
            let cause =
                format!("holds no study ({STUDY}); `specsc sweep FILE --out DIR` starts one");
            return Err(InputError::new(path.display(), cause));
        }
        let text = read_text(&file, MAX_FILE_BYTES)?;
        let study: StoredStudy =
            format::parse(text.as_bytes()).map_err(|it| it.at(file.display()))?;
        let damaged = || Unreadable::Damaged("its lists do not match".into()).at(file.display());
        if !study.plan.is_sound(&study.groups) {
            return Err(damaged());
        }
        let (count, mut batches) = (study.plan.batches(&study.groups).len(), study.batches.clone());
        if batches.is_empty() {
            let id = fnv1a(&text);
            batches.extend((0..count).map(|place| BatchEntry { place, study: id.clone() }));
        }
        let mut places: Vec<usize> = batches.iter().map(|batch| batch.place).collect();
        places.sort_unstable();
        if !places.into_iter().eq(0..count) {
            return Err(damaged());
        }
        let settings = read_or_default(&path.join(SETTINGS))?;
        Ok(Self { path: path.into(), settings, study, batches })
    }

    /// How figures are written from now on, by this process or by a later merge.
    pub fn choose_figures(&mut self, figures: Export) -> io::Result<()> {
        self.change_settings(Settings { figures, ..self.settings.clone() })
    }

    pub(crate) fn plan(&self) -> &Plan {
        &self.study.plan
    }

    pub(crate) fn batches(&self) -> Vec<Batch<'_>> {
        let planned = self.plan().batches(&self.study.groups);
        let numbered = self.batches.iter().enumerate();
        numbered.map(|(index, entry)| Batch { index, ..planned[entry.place] }).collect()
    }

    pub(crate) fn experiment(
        &self,
        group: &Group,
    ) -> Result<specsc_explore::Experiment, InputError> {
        self.plan().experiment(group, &self.path.join(STUDY).display().to_string())
    }

    /// The version that started the study, unless it is this one.
    pub(crate) fn other_version(&self) -> Option<&str> {
        Some(self.study.version.as_str()).filter(|it| *it != env!("CARGO_PKG_VERSION"))
    }

    pub(crate) fn record_shards(&mut self, count: u32) -> io::Result<()> {
        self.change_settings(Settings { shards: Some(count), ..self.settings.clone() })
    }

    fn change_settings(&mut self, settings: Settings) -> io::Result<()> {
        if settings != self.settings {
            write_whole(&self.path.join(SETTINGS), stored_text(&settings))?;
            self.settings = settings;
        }
        Ok(())
    }
}

pub(crate) fn read_or_default<T: DeserializeOwned + Default>(file: &Path) -> Result<T, InputError> {
    if !file.exists() {
        return Ok(T::default());
    }
    format::parse(read_text(file, MAX_FILE_BYTES)?.as_bytes()).map_err(|it| it.at(file.display()))
}

/// Of two processes that start different studies in one folder at once, only one succeeds.
fn write_unless_present(path: &Path, text: &str) -> io::Result<()> {
    let folder = path.parent().expect("the path has a file's name");
    fs::create_dir_all(folder)?;
    let mut file = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    file.write_all(text.as_bytes())?;
    file.as_file().sync_data()?;
    match file.persist_noclobber(path) {
        Err(failure) if failure.error.kind() != io::ErrorKind::AlreadyExists => Err(failure.error),
        _ => Ok(()),
    }
}

fn fnv1a(text: &str) -> String {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    format!("{:016x}", text.bytes().fold(0xcbf2_9ce4_8422_2325, step))
}
