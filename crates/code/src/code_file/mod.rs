//! Code files: from bytes to lists of numbers, to their possible readings, to the one that fits.

mod candidates;
mod choose;
mod doubts;
mod export;
mod format;
mod hints;
mod list;
mod partial_order;
mod plain;
mod reading;
mod text;
mod words;

use std::path::Path;

use specsc_files::{InputError, excerpt, read_bytes};

pub use export::{Container, Export};
pub use format::CodeFormat;
pub use partial_order::reverse_index_bits;

use self::candidates::File;
use self::list::List;
use self::partial_order::BAD_SHARE;
use self::reading::Reading;
use crate::{Code, CodeLayout, CodeSpec, LoadedCode, file_and_name};

const MAX_BYTES: u64 = 64 << 20;

/// A shorter list fits too many readings by chance for one to replace another unasked.
const SHORTEST_REREAD: usize = 16;

/// A list, and the code that comes of it.
struct Attempt {
    list: List,
    reading: Reading,
    code: Code,
    order: Option<Vec<usize>>,
}

impl Attempt {
    fn of(list: &List, spec: &CodeSpec) -> Result<Self, InputError> {
        let reading = choose::choose(list, spec)?;
        let (code, order) = reading
            .code(spec)
            .map_err(|cause| list.error(format!("read as {reading}, it {cause}")))?;
        Ok(Self { list: list.clone(), reading, code, order })
    }
}

pub(crate) fn read(
    path: &Path,
    spec: &CodeSpec,
    layout: &CodeLayout,
) -> Result<LoadedCode, InputError> {
    let (file, name) = file_and_name(path);
    let (origin, bytes) = (file.display().to_string(), read_bytes(&file, MAX_BYTES)?);
    let file = File { origin: &origin, bytes: &bytes, name: name.as_deref(), spec, layout };
    let Attempt { list, reading, code, order } = best_attempt(&file)?;

    let mut summary = format!("read as {reading}: N = {}, K = {}", code.n(), code.k());
    if code.n() < reading.length() {
        summary += &format!(", from the indices below {} of its {}", code.n(), reading.length());
    }
    if spec.bit_reversed {
        summary += ", bit-reversed";
    }
    if list.highest_first {
        summary += ", the highest position first";
    }
    // Backwards, a code's frozen flags are the information flags of another code.
    let is_settled =
        list.states_direction && !(list.speaks_of_frozen && reading.format == CodeFormat::InfoMask);
    let other =
        hints::from_the_other_end(&list, spec).filter(|_| !is_settled && spec.format.is_none());
    // If it fits badly, a warning names the reading that does better.
    let other =
        other.filter(|(other, _)| !other.looks_bit_reversed() && other.least_misfit() <= BAD_SHARE);
    if let Some((_, hint)) =
        other.filter(|(other, _)| other.code(spec).is_ok_and(|it| it.0 != code))
    {
        summary += &format!(". {hint}, if that is meant");
    }
    let warnings = doubts::doubts(&list, &reading, &code, spec);
    let named = |line: &String| format!("{origin}: {line}");
    Ok(LoadedCode {
        listed: reading.listed(&list, spec, &code),
        code,
        origin: format!("file {}", path.file_name().unwrap_or_default().display()),
        notes: list.notes.iter().chain([&summary]).map(named).collect(),
        warnings: list.warnings.iter().chain(&warnings).map(named).collect(),
        order,
    })
}

/// The likeliest reading, unless it fails or fits badly and another fits well.
fn best_attempt(file: &File<'_>) -> Result<Attempt, InputError> {
    let (spec, mut lists) = (file.spec, file.candidates());
    if let Some(highest_first) = file.layout.highest_first {
        lists.iter_mut().flatten().for_each(|list| list.fix_direction(highest_first));
    }
    let first = lists[0].as_ref().map_err(Clone::clone).and_then(|list| Attempt::of(list, spec));
    // Such a mask may have any profile.
    let is_exact = spec.format == Some(CodeFormat::InfoMask)
        && lists[0].as_ref().is_ok_and(|it| it.is_plain && it.is_bits());
    if is_exact && first.is_ok()
        || first
            .as_ref()
            .is_ok_and(|it| it.reading.fits() || doubts::shortening(&it.code).is_some())
    {
        return first;
    }
    let flipped = lists
        .iter()
        .flatten()
        .filter(|it| it.is_bits())
        .filter_map(List::flipped)
        .map(|it| (it, true));
    let others = lists[1..].iter().flatten().cloned().map(|it| (it, false)).chain(flipped);
    let is_clear = |it: &Attempt| {
        let is_long = it.reading.length() >= SHORTEST_REREAD || lists[0].is_err();
        is_long && it.reading.fits() && it.reading.misfit < 0.01
    };
    let mut others = others.filter_map(|(list, is_flipped)| {
        Some((Attempt::of(&list, spec).ok().filter(is_clear)?, is_flipped))
    });
    if let Some((mut other, is_flipped)) = others.next() {
        if is_flipped {
            explain_flip(&mut other, first.is_ok(), spec);
        }
        return Ok(other);
    }
    first.map_err(|error| {
        let mut error = with_hint(error, file, &lists);
        if let Some(name) = lists[0].as_ref().ok().and_then(|list| list.constant.as_ref()) {
            error.cause = format!("in the constant `{}`: {}", excerpt(name), error.cause);
        }
        error
    })
}

fn explain_flip(attempt: &mut Attempt, has_other_code: bool, spec: &CodeSpec) {
    let list = &mut attempt.list;
    let (end, other_end) =
        if list.highest_first { ("highest", "lowest") } else { ("lowest", "highest") };
    let told = format!(
        "it fits only with the {end} position first, and is read so; --{other_end}-first prevents that"
    );
    let other_form = if attempt.reading.format == CodeFormat::InfoMask {
        CodeFormat::FrozenMask
    } else {
        CodeFormat::InfoMask
    };
    match (has_other_code && spec.format.is_some(), list.states_direction) {
        (true, _) => list.warnings.push(format!(
            "{told}. From the other end it would fit with --code-format {other_form}"
        )),
        (false, true) => list.warnings.push(format!("{told}. The file says otherwise")),
        (false, false) => list.notes.push(told),
    }
}

fn with_hint(
    mut error: InputError,
    file: &File<'_>,
    lists: &[Result<List, InputError>],
) -> InputError {
    let spec = file.spec;
    // The name of a mask changes how digits are split, so the file is read again without it.
    let unnamed = CodeSpec { format: None, ..spec.clone() };
    let again = spec.format.map(|_| File { spec: &unnamed, ..*file }.candidates());
    let hint = |list: &List| {
        let tried = spec.format.map_or_else(|| choose::possible_formats(list, spec), |it| vec![it]);
        let other_end = hints::from_the_other_end(list, spec).map(|it| it.1);
        other_end.or_else(|| hints::fitting_form(list, spec, &tried))
    };
    let lacks_a_choice = error.cause.contains("needs --k")
        || (error.cause.contains("choose one") && spec.format.is_none());
    if let (Some(Ok(list)), false) = (again.as_deref().unwrap_or(lists).first(), lacks_a_choice) {
        let Some(hint) = hint(list) else { return error };
        // A mask's digits are counted one by one, which says nothing about numbers.
        if spec.format.is_some_and(|it| it.family() == format::Family::Mask)
            && error.cause.starts_with("holds")
            && !list.is_bits()
        {
            error.cause =
                format!("is not a mask, as its {} numbers are not all 0 or 1", list.values.len());
        }
        error.cause += &format!(". {hint}");
    }
    error
}
