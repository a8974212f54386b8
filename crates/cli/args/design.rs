use std::collections::HashSet;
use std::path::{Path, PathBuf};

use specsc_arch::internal::MacroTable;
use specsc_arch::{Described, Description, Library, MAX_LIST, Override, Target, apply_overrides};
use specsc_explore::Design;
use specsc_files::InputError;

use crate::{builtin, terminal};

const MAX_DESIGNS: usize = 4096;

/// The hardware and the algorithms.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Hardware and algorithm")]
pub struct DesignArgs {
    /// The hardware: a built-in name (see `specsc list`) or a YAML file. Repeats
    #[arg(long = "model", value_name = "NAME|FILE")]
    pub models: Vec<String>,
    /// The algorithm: a built-in name or a YAML file. Repeats
    #[arg(long = "schedule", value_name = "NAME|FILE")]
    pub schedules: Vec<String>,
    /// List decoding with L paths, 1 to 32, for every schedule. With a CRC, the best path that
    /// passes it wins
    #[arg(long, value_name = "L", value_parser = clap::value_parser!(u32).range(1..=MAX_LIST.into()))]
    pub list: Option<u32>,
    /// Overrides a key of the models or the schedules, such as main.pes=128. Repeats
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub overrides: Vec<Override>,
    /// The cells or the FPGA: a built-in name or a YAML file. Every design then runs at the clock
    /// that is estimated for it there, in place of its model's
    #[arg(long, value_name = "NAME|FILE")]
    pub target: Option<String>,
    /// A table of your own RAM macros, in place of the target's: CSV with the columns words, bits,
    /// ports, access_ns, and gates or area_um2. It names the default target if no other is named
    #[arg(long, value_name = "FILE[:FAMILY]")]
    pub macros: Option<String>,
}

impl DesignArgs {
    /// Every schedule on every model. The defaults are built-in names, for when none is given.
    pub fn load(
        &self,
        default_models: &[&str],
        default_schedules: &[&str],
    ) -> Result<Vec<Design>, InputError> {
        if self.models.len().max(default_models.len())
            * self.schedules.len().max(default_schedules.len())
            > MAX_DESIGNS
        {
            return Err(InputError::new(
                "--model and --schedule",
                format!("make more than the limit of {MAX_DESIGNS} pairs"),
            ));
        }
        let mut models = load_each(&builtin::models(), &self.models, default_models)?;
        let mut schedules = load_each(&builtin::schedules(), &self.schedules, default_schedules)?;
        let list = self.list.map(|paths| Override { key: "list".into(), value: paths.into() });
        let overrides: Vec<Override> = self.overrides.iter().cloned().chain(list).collect();
        let sets = |key: &str| overrides.iter().any(|change| change.key == key);
        // A list cannot speculate, so the defaults that do make way.
        if self.schedules.is_empty() && sets("list") && !sets("adaptive") {
            schedules.retain(|schedule| schedule.algorithm().has_leaves_alone());
            if schedules.is_empty() {
                schedules.push(builtin::schedules().load("fast-list")?);
            }
        }
        apply_overrides(&mut models, &mut schedules, &overrides)?;
        if let Some(reference) = &self.target {
            let target = Target::library().load(reference)?;
            models = models.into_iter().map(|model| model.on_target(&target)).collect();
            if self.overrides.iter().any(|change| change.key == "clock_mhz") {
                terminal::warn("--target estimates each clock, so --set clock_mhz has no effect");
            }
        }
        if let Some(table) = self.macros.as_deref().map(MacroTable::named) {
            for model in &mut models {
                *model = model.clone().on_target(&table.added_to(model.hardware().target())?);
            }
        }
        tell_apart(&mut models)?;
        tell_apart(&mut schedules)?;
        Ok(Design::pairs(&models, &schedules))
    }

    /// The files that it reads.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let (models, schedules, here) = (builtin::models(), builtin::schedules(), Path::new(""));
        let models = self.models.iter().filter_map(|it| models.path(it, here));
        let schedules = self.schedules.iter().filter_map(|it| schedules.path(it, here));
        let target = self.target.iter().filter_map(|it| Target::library().path(it, here));
        let macros = self.macros.iter().map(|table| MacroTable::named(table).path);
        models.chain(schedules).chain(target).chain(macros).collect()
    }

    /// The flags that say this again.
    pub fn to_args(&self) -> Vec<String> {
        let overrides: Vec<String> = self.overrides.iter().map(Override::to_string).collect();
        let [target, macros] =
            [&self.target, &self.macros].map(|flag| Vec::from_iter(flag.clone()));
        let list = Vec::from_iter(self.list.map(|paths| paths.to_string()));
        let lists = [
            ("--model", &self.models),
            ("--schedule", &self.schedules),
            ("--list", &list),
            ("--set", &overrides),
            ("--target", &target),
            ("--macros", &macros),
        ];
        lists
            .into_iter()
            .flat_map(|(flag, values)| {
                values.iter().flat_map(move |value| [flag.into(), value.clone()])
            })
            .collect()
    }
}

fn load_each<T: Description>(
    library: &Library<T>,
    given: &[String],
    defaults: &[&str],
) -> Result<Vec<Described<T>>, InputError> {
    let defaults = defaults.iter().copied().filter(|_| given.is_empty());
    given
        .iter()
        .map(String::as_str)
        .chain(defaults)
        .map(|reference| library.load(reference))
        .collect()
}

/// An edited copy often keeps its original's name, and results are told apart by name.
fn tell_apart<T: Description>(files: &mut [Described<T>]) -> Result<(), InputError> {
    let mut taken = HashSet::new();
    for file in files {
        let name = file.name().to_string();
        if taken.insert(name.clone()) {
            continue;
        }
        let unique = (2..)
            .map(|copy| format!("{name} ({copy})"))
            .find(|it| taken.insert(it.clone()))
            .unwrap_or_default();
        terminal::warn(format_args!(
            "two files are named `{name}`, so the later one is shown as `{unique}`"
        ));
        *file = file.with(&[Override { key: "name".into(), value: unique.into() }])?;
    }
    Ok(())
}
