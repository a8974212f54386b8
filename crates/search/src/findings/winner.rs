//! The best point of each case as files, and the command that makes its Verilog.

use std::path::Path;

use specsc_files::{InputError, yaml};

use super::Findings;

/// Beyond these the folder would be too full; `results.json` has every model and schedule.
const MAX_WINNERS: usize = 24;
/// The first line of a winner's file, which tells it from a user's own.
const MARK: &str = "# Written by specsc sweep, which replaces it. Copy it before you edit it.";

/// The code, the model and the schedule of the case with this index.
fn names(case: usize) -> [String; 3] {
    let number = if case == 0 { String::new() } else { format!("-{}", case + 1) };
    [("code", "txt"), ("model", "yaml"), ("schedule", "yaml")]
        .map(|(what, ending)| format!("best{number}-{what}.{ending}"))
}

pub(super) fn all_names() -> impl Iterator<Item = String> {
    (0..MAX_WINNERS).flat_map(names)
}

fn is_ours(path: &Path) -> Option<bool> {
    Some(std::fs::read(path).ok()?.starts_with(MARK.as_bytes()))
}

/// One word for a shell.
pub(super) fn quoted(word: &str) -> String {
    shlex::try_quote(word).map_or_else(|_| word.into(), String::from)
}

impl Findings {
    /// Each file's name and contents. A user's own file of such a name is refused.
    pub(super) fn winner_files(&self, folder: &Path) -> Result<Vec<(String, String)>, InputError> {
        let mut files = Vec::new();
        for (index, case) in self.cases.iter().enumerate().take(MAX_WINNERS) {
            let Some(best) = case.best() else { continue };
            let contents = [
                format!("# 1 marks an information bit.\n{}\n", case.info_mask),
                yaml::to_text(&best.whole.hardware),
                yaml::to_text(&best.whole.algorithm),
            ];
            for (name, text) in names(index).into_iter().zip(contents) {
                if is_ours(&folder.join(&name)) == Some(false) {
                    let cause = "was not written by specsc, so it is not overwritten; move it away";
                    return Err(InputError::new(folder.join(name).display(), cause));
                }
                files.push((name, format!("{MARK}\n{text}")));
            }
        }
        Ok(files)
    }

    /// Where no point is the best any more, an earlier winner's files would mislead.
    pub(super) fn former_winners(&self, folder: &Path) -> Vec<String> {
        let has_none = |&index: &usize| self.cases.get(index).is_none_or(|it| it.best().is_none());
        let former = (0..MAX_WINNERS).filter(has_none).flat_map(names);
        former.filter(|name| is_ours(&folder.join(name)) == Some(true)).collect()
    }

    /// A sentence and a command, for the winner of the case with this index.
    pub(super) fn build_advice(&self, index: usize, folder: &Path) -> Option<(String, String)> {
        let best = self.cases[index].best().filter(|_| index < MAX_WINNERS)?;
        let path = |name: &str| quoted(&folder.join(name).to_string_lossy());
        let [code, model, schedule] = names(index).map(|name| path(&name));
        let design =
            format!("--code {code} --code-format info-mask --model {model} --schedule {schedule}");
        Some(match best.whole.has_rtl {
            Some(false) => (
                "specsc rtl cannot build it, and this command says why. To choose among the designs \
                 that it builds, add `has_rtl: true` under `constraints`."
                    .into(),
                format!("specsc rtl {design} --out {}", path("verilog")),
            ),
            _ => ("To write it as Verilog:".into(), format!("specsc rtl {design} --out {}", path("verilog"))),
        })
    }
}
