//! The user's options for `sbatch`.

use std::ffi::OsString;

use specsc_files::InputError;

/// Short options that take no value, and so can share one `-`.
const SWITCHES: &str = "HOQWsv";

/// The same as `--wait`.
pub(super) const WAIT_VARIABLE: &str = "SBATCH_WAIT";

/// Whether `option` is `name`, or `name` cut to at least `shortest` characters, as `sbatch` allows.
fn is_long(option: &str, name: &str, shortest: usize) -> bool {
    let given = option.split('=').next().unwrap_or(option);
    given.len() >= shortest && name.starts_with(given)
}

/// The switches of a word such as `-HQ`, and the rest of it.
fn switches(option: &str) -> Option<(&str, &str)> {
    let letters = option.strip_prefix('-')?;
    Some(letters.split_at(letters.find(|it| !SWITCHES.contains(it)).unwrap_or(letters.len())))
}

/// What goes to every `sbatch`.
pub(super) struct PassedOn {
    /// Without `--quiet`, which would hide the job's id, and without `--wait`.
    pub options: Vec<OsString>,
    /// The user has asked to wait. That is for the merge, which has to be submitted first.
    pub waits: bool,
}

/// Options that defeat the submission are refused.
pub(super) fn passed_on(options: &[OsString]) -> Result<PassedOn, InputError> {
    let (mut kept, mut waits) = (Vec::new(), std::env::var_os(WAIT_VARIABLE).is_some());
    for option in options {
        let text = option.to_string_lossy();
        let short = switches(&text);
        if is_long(&text, "--array", 4)
            || is_long(&text, "--wrap", 4)
            || short.is_some_and(|it| it.1.starts_with('a'))
        {
            let cause = "specsc sets the array and the script itself; --shards sets the array's \
                         size, and --max-running throttles it";
            return Err(InputError::new(text, cause));
        }
        if is_long(&text, "--test-only", 4) {
            return Err(InputError::new(
                text,
                "submits nothing, so there is no array for a merge to follow",
            ));
        }
        waits |= text == "--wait" || short.is_some_and(|(letters, _)| letters.contains('W'));
        match short.filter(|(letters, _)| letters.contains(['Q', 'W'])) {
            Some((letters, rest)) => {
                let others = letters.replace(['Q', 'W'], "") + rest;
                kept.extend((!others.is_empty()).then(|| format!("-{others}").into()));
            }
            None if text == "--wait" || is_long(&text, "--quiet", 4) => {}
            None => kept.push(option.clone()),
        }
    }
    Ok(PassedOn { options: kept, waits })
}

/// What `--clusters` or its environment variables say.
pub(super) fn clusters(options: &[OsString]) -> Option<String> {
    let texts: Vec<_> = options.iter().map(|it| it.to_string_lossy()).collect();
    let value = |at: usize| match &*texts[at] {
        "-M" | "--cluster" | "--clusters" => texts.get(at + 1).map(ToString::to_string),
        text => ["-M", "--cluster=", "--clusters="]
            .iter()
            .find_map(|it| text.strip_prefix(it))
            .map(String::from),
    };
    let from_environment =
        || ["SBATCH_CLUSTERS", "SLURM_CLUSTERS"].iter().find_map(|it| std::env::var(it).ok());
    (0..texts.len()).rev().find_map(value).or_else(from_environment).filter(|it| !it.is_empty())
}
