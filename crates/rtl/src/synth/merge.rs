//! Several liberty files as one, which is all that Yosys can map to.

use std::collections::HashSet;
use std::ops::Range;

use super::groups::{Group, offset};

const UNITS: [&str; 4] =
    ["time_unit", "voltage_unit", "capacitive_load_unit", "leakage_power_unit"];
/// Most of a file's size, and of no use in mapping or timing.
const POWER_GROUPS: [&str; 2] = ["internal_power", "leakage_power"];

/// Whether `name` is `pattern`, in which `*` stands for any text.
pub(super) fn matches(pattern: &str, name: &str) -> bool {
    let mut pieces = pattern.split('*');
    let Some(rest) = name.strip_prefix(pieces.next().unwrap_or_default()) else { return false };
    let Some(last) = pieces.next_back() else { return rest.is_empty() };
    let rest = pieces.try_fold(rest, |rest, piece| Some(rest.split_once(piece)?.1));
    rest.is_some_and(|rest| rest.ends_with(last))
}

/// The first unit in which two libraries differ.
pub(super) fn other_unit(first: &Group, second: &Group) -> Option<&'static str> {
    let spelt = |library: &Group, unit| library.all(unit).collect::<String>().to_lowercase();
    UNITS.into_iter().find(|unit| spelt(first, unit) != spelt(second, unit))
}

/// The first file's settings, with the tables' templates and the wanted cells of all files.
pub(super) fn merged(files: &[(&str, Group)], is_wanted: impl Fn(&Group) -> bool) -> String {
    let (first_text, first) = &files[0];
    let mut header = first.each("cell").map(|cell| (cell.span.clone(), String::new())).collect();
    let mut text = edited(first_text, first.span.start..first.span.end - 1, &mut header);
    let (mut cells, mut named) = (String::new(), HashSet::new());
    for (index, (source, library)) in files.iter().enumerate() {
        // Files may use one name for different templates, so those of later files are renamed.
        let is_shared = |it: &&Group| it.kind.ends_with("_template") || it.kind == "type";
        let templates: Vec<_> =
            library.groups.iter().filter(|it| index > 0 && is_shared(it)).collect();
        let renamed: HashSet<&str> =
            templates.iter().filter(|it| it.kind != "type").map(|it| it.name).collect();
        let copy = |group: &Group| {
            let mut edits = Vec::new();
            collect_edits(source, group, &renamed, index, &mut edits);
            edited(source, group.span.clone(), &mut edits) + "\n"
        };
        text.extend(templates.iter().map(|template| copy(template)));
        let wanted = library.each("cell").filter(|cell| is_wanted(cell) && named.insert(cell.name));
        cells.extend(wanted.map(copy));
    }
    text + &cells + "}\n"
}

type Edits = Vec<(Range<usize>, String)>;

fn collect_edits(
    text: &str,
    group: &Group,
    renamed: &HashSet<&str>,
    file: usize,
    edits: &mut Edits,
) {
    if POWER_GROUPS.contains(&group.kind) {
        return edits.push((group.span.clone(), String::new()));
    }
    if renamed.contains(group.name) {
        let end = offset(text, group.name) + group.name.len();
        edits.push((end..end, format!("_of_file_{file}")));
    }
    group.groups.iter().for_each(|inner| collect_edits(text, inner, renamed, file, edits));
}

/// A span of `text`, with replacements that are in order and do not overlap.
fn edited(text: &str, span: Range<usize>, edits: &mut Edits) -> String {
    let (mut result, mut copied) = (String::new(), span.start);
    for (old, new) in edits.drain(..) {
        result += text.get(copied..old.start).unwrap_or_default();
        result += &new;
        copied = old.end;
    }
    result + text.get(copied..span.end).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_star_stands_for_any_text() {
        for pattern in ["lpflow_a", "lp*", "*flow*", "l*f*a", "*"] {
            assert!(matches(pattern, "lpflow_a"), "{pattern}");
        }
        for pattern in ["lpflow", "flow*", "*flow", "lpflow_a*a", ""] {
            assert!(!matches(pattern, "lpflow_a"), "{pattern}");
        }
    }

    #[test]
    fn each_cell_keeps_its_own_files_template() {
        let texts = [
            "library(a){lu_table_template(t){x:1;}cell(A){rise(t){}internal_power(){}}cell(B){}}",
            "library(b){lu_table_template(t){x:2;}cell(A){}cell(C){rise(t){}}}",
        ];
        let files = texts.map(|text| (text, Group::library(text).unwrap()));
        assert_eq!(
            merged(&files, |cell| cell.name != "B").replace('\n', ""),
            "library(a){lu_table_template(t){x:1;}lu_table_template(t_of_file_1){x:2;}\
             cell(A){rise(t){}}cell(C){rise(t_of_file_1){}}}"
        );
    }
}
