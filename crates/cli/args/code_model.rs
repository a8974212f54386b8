//! The model that `--construction density` is designed for.

use clap::{ArgMatches, Args, Command, FromArgMatches};
use specsc_arch::{Described, Model, Override};
use specsc_files::InputError;

use crate::builtin::{self, DEFAULT_MODEL};

const KEYS_OF_WIDTHS: [&str; 3] = ["llr", "bits_by_size", "channel_scale"];

/// It has no flags. It reads `--model` and `--set` where the command has them, so that the same
/// flags give the same code in every command. A command lists its code's flags before those, as
/// parsing takes them away.
#[derive(Clone, Debug, Default)]
pub struct CodeModel {
    first: Option<String>,
    overrides: Vec<Override>,
}

impl CodeModel {
    /// The one that is `named`, as it is; or else the command's first.
    pub fn load(&self, named: Option<&str>) -> Result<Described<Model>, InputError> {
        let library = builtin::models();
        match named {
            Some(named) => library.load(named),
            None => {
                library.load(self.first.as_deref().unwrap_or(DEFAULT_MODEL))?.with(&self.overrides)
            }
        }
    }
}

impl FromArgMatches for CodeModel {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let first = matches.try_get_one::<String>("models").ok().flatten().cloned();
        let overrides =
            matches.try_get_many::<Override>("overrides").into_iter().flatten().flatten();
        let is_of_widths = |change: &&Override| {
            KEYS_OF_WIDTHS.iter().any(|key| change.key.split('.').next() == Some(key))
        };
        Ok(Self { first, overrides: overrides.filter(is_of_widths).cloned().collect() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|parsed| *self = parsed)
    }
}

impl Args for CodeModel {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}
