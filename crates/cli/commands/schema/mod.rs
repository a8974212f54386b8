mod agree;
mod limits;

use clap::ValueEnum;
use serde_json::Value;
use specsc_arch::{Description, Model, Schedule, Target};

use crate::terminal;

#[derive(ValueEnum, Clone, Copy)]
enum Kind {
    Model,
    Schedule,
    Study,
    Target,
}

/// Prints JSON Schemas, with which an editor completes and checks the YAML files
#[derive(clap::Args)]
#[command(after_help = "Example:
  specsc schema model > model.json
and then, as the first line of a model:
  # yaml-language-server: $schema=model.json")]
pub struct Schema {
    /// The kind of file [default: all, in one object]
    #[arg(ignore_case = true)]
    kind: Option<Kind>,
}

impl Kind {
    fn schema(self) -> Value {
        let mut schema = match self {
            Self::Model => Model::schema(),
            Self::Schedule => Schedule::schema(),
            Self::Study => specsc_search::study_schema(),
            Self::Target => Target::schema(),
        };
        let is_study = matches!(self, Self::Study);
        agree::agree(&mut schema, if is_study { limits::OF_STUDIES } else { limits::OF_DESIGNS });
        match self {
            Self::Model => schema["allOf"] = limits::of_a_model(),
            Self::Schedule => schema["allOf"] = limits::of_a_schedule(),
            Self::Study | Self::Target => {}
        }
        schema
    }
}

impl Schema {
    pub fn run(self) -> anyhow::Result<()> {
        let named =
            |kind: &Kind| Some((kind.to_possible_value()?.get_name().to_string(), kind.schema()));
        let schema = self.kind.map_or_else(
            || Kind::value_variants().iter().filter_map(named).collect(),
            Kind::schema,
        );
        Ok(terminal::deliver(None, serde_json::to_string_pretty(&schema)? + "\n")?)
    }
}
