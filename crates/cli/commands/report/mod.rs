mod extras;
mod saved;

use std::path::{Path, PathBuf};

use specsc_explore::RunResults;
use specsc_files::{InputError, check_output_folder};
use specsc_report::document::Document;
use specsc_report::overview::{RunReport, in_detail};

use crate::args::{FigureArgs, RunArgs, TargetFerArgs, add_requirements};
use crate::terminal;

/// Writes a report to read and publish: a page, its Markdown twin, figures, CSV and JSON
///
/// It takes the arguments of `run`, or a result that `run` or `ber` saved with --format json. To
/// fill the figures it also simulates other widths, and other Eb/N0 if there is only one.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  specsc report --out report
  specsc report --n 1024 --construction 5g --ebn0 1:0.5:4 --model fully-parallel --out report
  specsc report --target osu018 --figure-width column --figure-format pdf --out report
  specsc run --frames 1e5 --format json --out saved.json && specsc report saved.json --out report")]
pub struct Report {
    /// A saved JSON result, in place of a new run
    #[arg(value_name = "RESULT.json")]
    saved: Option<PathBuf>,
    #[command(flatten)]
    what: RunArgs,
    #[command(flatten)]
    target_fer: TargetFerArgs,
    /// The folder for index.html, README.md, the figures and the numbers
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    out: PathBuf,
    #[command(flatten)]
    figures: FigureArgs,
}

impl Report {
    pub fn run(self) -> anyhow::Result<()> {
        check_output_folder(&self.out, "report")?;
        Document::check_folder(&self.out)?;
        self.spare_other_results()?;
        let (asked, flags) = (self.results()?, self.run_flags());
        let link = asked.to_link().expect("a result that was run or read has its link");
        let simulate = |view| extras::simulate(view, &link, &self.what.llr);
        let extras = in_detail(&asked).iter().map(simulate).collect::<anyhow::Result<_>>();
        let extras = match &self.saved {
            Some(path) => extras.map_err(|error| error.context(path.display().to_string()))?,
            None => extras?,
        };
        let saved = self.saved.iter().map(|path| path.display().to_string());
        let figures = self.figures.export();
        let words: Vec<String> = saved
            .chain(flags)
            .chain(figures.to_args())
            .chain(["--out".into(), "report".into()])
            .collect();
        let quoted = words.iter().map(|word| quoted(word)).collect::<Vec<_>>().join(" ");
        let mut overview = RunReport::new(asked, extras, format!("specsc report {quoted}"));
        overview.figures = figures;
        let inputs: Vec<PathBuf> = self.what.inputs().into_iter().chain(self.saved).collect();
        overview.document().replace(&self.out, &inputs)?.iter().for_each(terminal::warn);
        terminal::note(format_args!("wrote {}", self.out.join("index.html").display()));
        Ok(terminal::deliver(None, overview.answer().join("\n") + "\n")?)
    }

    /// Numbers with no report beside them are the user's own, and may have taken long to get.
    fn spare_other_results(&self) -> Result<(), InputError> {
        let is_there = |name: &&str| self.out.join(name).exists();
        let place = |path: &Path| path.canonicalize().ok();
        let is_the_input =
            |name: &&str| place(&self.out.join(name)) == self.saved.as_deref().and_then(place);
        let numbers = ["results.json", "results.csv", "extra.csv"].into_iter();
        match numbers.filter(is_there).find(|name| !is_the_input(name)) {
            Some(name) if !["index.html", "README.md"].iter().any(is_there) => {
                let cause =
                    "is not part of a report, so it is not overwritten; choose another folder";
                Err(InputError::new(self.out.join(name).display(), cause))
            }
            _ => Ok(()),
        }
    }

    fn results(&self) -> anyhow::Result<RunResults> {
        let Some(path) = &self.saved else {
            let (code, experiment) = self.what.prepare()?;
            self.what.warn_of_widths(&experiment)?;
            let mut results = self.what.execute(&code, &experiment, None)?;
            add_requirements(&mut results, &experiment, self.target_fer.target(&self.what.noise))?;
            return Ok(results);
        };
        if let Some(flag) = self.run_flags().first() {
            let cause = "describes a new run, so it cannot go with a saved result";
            return Err(InputError::new(flag, cause).into());
        }
        self.what.threads.start()?;
        Ok(saved::read(path)?)
    }

    /// The flags that say the run again.
    fn run_flags(&self) -> Vec<String> {
        let RunArgs { code, design, noise, frames, llr, .. } = &self.what;
        let mut flags = [code.to_args(), design.to_args(), llr.to_args(), noise.to_args()].concat();
        flags.extend(frames.iter().flat_map(|frames| ["--frames".into(), frames.to_string()]));
        flags.extend(self.target_fer.to_args());
        flags
    }
}

/// One word for a shell, in quotes only if it needs them.
fn quoted(word: &str) -> String {
    let is_plain = word.chars().all(|it| it.is_ascii_alphanumeric() || "-_.,/=:".contains(it));
    match is_plain && !word.is_empty() && !word.starts_with('=') {
        true => word.into(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}
