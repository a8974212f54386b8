use specsc_arch::{Ahead, Target};
use specsc_report::tables::aligned;

use crate::{builtin, terminal};

/// Names the built-in models, schedules and targets, by what they are for
#[derive(clap::Args)]
#[command(after_help = "Example:\n  specsc list")]
pub struct List;

/// In the order in which to meet them.
const FIRST_MODELS: [&str; 3] = [builtin::DEFAULT_MODEL, "asic-64", "fpga-64"];
const FIRST_SCHEDULES: [&str; 5] = ["sc", "fast-ssc", "spec-sc", "syndrome", "spec-early-small"];
const START: &str = "Start with these";
const PUBLISHED: &str = "Published decoders, to check against";
const FPGA: &str = "More for an FPGA";
const VARIANTS: &str = "Other widths, and one feature each";
const WITHOUT_UNITS: &str = "More without speculative units";
const WITH_UNITS: &str = "More with speculative units";
const FEWER_ERRORS: &str = "For fewer errors: lists and further passes";
const TASKS: [&str; 7] =
    [START, FPGA, VARIANTS, WITHOUT_UNITS, WITH_UNITS, FEWER_ERRORS, PUBLISHED];

struct Entry {
    task: &'static str,
    name: String,
    summary: String,
}

impl List {
    pub fn run(self) -> anyhow::Result<()> {
        let (models, schedules, targets) =
            (builtin::models(), builtin::schedules(), Target::library());
        let models = in_order(models.files(), &FIRST_MODELS).map(|(name, summary)| {
            let task = match name {
                _ if FIRST_MODELS.contains(&name) => START,
                _ if summary.starts_with("Published") => PUBLISHED,
                _ if name.starts_with("fpga") => FPGA,
                _ => VARIANTS,
            };
            Entry { task, name: name.into(), summary }
        });
        let schedule = |(name, summary): (&str, String)| -> anyhow::Result<Entry> {
            let file = schedules.load(name)?;
            let keys = file.algorithm();
            let runs_ahead =
                keys.attempts.as_ref().is_some_and(|attempts| attempts.ahead == Some(Ahead::Units));
            let uses_units = keys.needs_speculative_units() || runs_ahead;
            let task = match name {
                _ if FIRST_SCHEDULES.contains(&name) => START,
                _ if summary.starts_with("Published") => PUBLISHED,
                _ if keys.list.is_some() || keys.attempts.is_some() => FEWER_ERRORS,
                _ if uses_units => WITH_UNITS,
                _ => WITHOUT_UNITS,
            };
            Ok(Entry {
                task,
                name: format!("{name}{}", if uses_units { " *" } else { "" }),
                summary,
            })
        };
        let entries = in_order(schedules.files(), &FIRST_SCHEDULES).map(schedule);
        let targets = in_order(targets.files(), &[])
            .map(|(name, summary)| vec![format!("  {name}"), summary]);
        let text = format!(
            "Models (--model)\n{}\nSchedules (--schedule); a * marks those that use speculative units\n{}\n\
             Targets (--target)\n{}\n`specsc show NAME` prints one to copy.\n",
            by_task(models.collect()),
            by_task(entries.collect::<anyhow::Result<_>>()?),
            aligned(targets, 2),
        );
        Ok(terminal::deliver(None, text)?)
    }
}

/// Each name, from those of `first`, with the first line of its file's opening comment.
fn in_order<'a>(
    files: &[(&'a str, &str)],
    first: &[&str],
) -> impl Iterator<Item = (&'a str, String)> + use<'a> {
    let summary = |text: &str| {
        let mut comments = text.lines().filter_map(|line| line.strip_prefix("# "));
        comments
            .find(|line| !line.starts_with("yaml-language-server"))
            .unwrap_or_default()
            .to_string()
    };
    let mut all: Vec<_> = files.iter().map(|&(name, text)| (name, summary(text))).collect();
    all.sort_by_key(|(name, _)| {
        first.iter().position(|early| early == name).unwrap_or(first.len())
    });
    all.into_iter()
}

fn by_task(entries: Vec<Entry>) -> String {
    let width = entries.iter().map(|entry| entry.name.len()).max().unwrap_or(0);
    let section = |task: &str| {
        let own = entries.iter().filter(|entry| entry.task == task);
        let lines: String = own
            .map(|Entry { name, summary, .. }| format!("    {name:width$}  {summary}\n"))
            .collect();
        if lines.is_empty() { lines } else { format!("  {task}:\n{lines}") }
    };
    TASKS.map(section).concat()
}
