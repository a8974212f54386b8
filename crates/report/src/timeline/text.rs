//! The whole frame with a line for each unit, then a line for each operation.

use specsc_sim::Cycle;

use super::{Fate, Item, Timeline, Track};
use crate::tables::aligned;
use crate::tables::number::rounded;
use crate::wording::counted;

/// The characters of the overview, and the cycles of a page of operations.
const OVERVIEW: u64 = 64;
const PAGE: u64 = 40;

const KEY: &str = "\
E useful   A accepted   R rejected   X dropped   S stalled   . idle
e working, until the letter of its last cycle    = holding its unit   > goes on
";

fn letter(fate: Fate) -> char {
    match fate {
        Fate::Useful => 'E',
        Fate::Accepted => 'A',
        Fate::Rejected => 'R',
        Fate::Dropped => 'X',
        Fate::Stalled => 'S',
    }
}

impl Timeline {
    pub fn text(&self) -> String {
        self.written(false)
    }

    pub(super) fn written(&self, marks_deciding: bool) -> String {
        let step = self.last_cycle().div_ceil(OVERVIEW).max(1);
        let columns = self.last_cycle().div_ceil(step) as usize;
        let lanes = self.tracks.iter().map(|it| vec![it.name.clone(), overview(it, step, columns)]);
        format!(
            "{}\n{} ns at {} MHz; the main unit enters {}\n\n{KEY}\nEach character is {}:\n{}{}",
            self.title(),
            rounded(self.cycles as f64 * 1000.0 / self.clock_mhz),
            rounded(self.clock_mhz),
            counted(self.main_nodes.into(), "node"),
            counted(step, "cycle"),
            aligned(lanes, 2),
            self.operations(marks_deciding)
        )
    }

    fn operations(&self, marks_deciding: bool) -> String {
        let tracks = self.tracks.iter();
        let mut items: Vec<(&str, &Item)> =
            tracks.flat_map(|it| it.items.iter().map(|item| (it.name.as_str(), item))).collect();
        items.sort_by_key(|(_, item)| item.start);
        let units = items.iter().map(|(unit, _)| unit.len()).fold(4, usize::max);
        let times = self.last_cycle().to_string().len().max(5);
        let line = |chart: &str, start: &str, end: &str, unit: &str, what: &str| {
            let page = PAGE as usize;
            format!("{chart:page$} {start:>times$} {end:>times$}  {unit:units$}  {what}\n")
        };
        let mut text = String::new();
        for page in items.chunk_by(|a, b| a.1.start / PAGE == b.1.start / PAGE) {
            let first = page[0].1.start / PAGE * PAGE;
            let ruler: String =
                (first..first + PAGE).step_by(10).map(|it| format!("{it:<10}")).collect();
            text += "\n";
            text += &line(&ruler, "start", "end", "unit", "operation, node (size)");
            for (unit, item) in page {
                let chart: String =
                    (first..first + PAGE).map(|it| cell(item, it, first + PAGE)).collect();
                let what = match item.node {
                    Some((id, size)) => format!("{} {id} ({size})", item.name),
                    None => item.name.into(),
                };
                let fate = match item.fate {
                    Fate::Useful | Fate::Stalled => String::new(),
                    other => format!(", {}", other.name()),
                };
                text += &line(
                    &chart,
                    &item.start.to_string(),
                    &item.end.to_string(),
                    unit,
                    &(what + &fate + if marks_deciding && item.decides > 0 { " *" } else { "" }),
                );
            }
        }
        text
    }
}

fn cell(item: &Item, cycle: Cycle, page_end: Cycle) -> char {
    match cycle {
        _ if !(item.start..item.end).contains(&cycle) => {
            if cycle.is_multiple_of(5) {
                '.'
            } else {
                ' '
            }
        }
        _ if cycle + 1 == item.end => letter(item.fate),
        _ if cycle + 1 == page_end => '>',
        _ if item.fate == Fate::Stalled => letter(item.fate),
        _ if cycle < item.working_from => '=',
        _ => 'e',
    }
}

/// For every `step` cycles, the letter of what fills most of those that are not idle.
fn overview(track: &Track, step: Cycle, columns: usize) -> String {
    let mut cycles = vec![[0; Fate::ALL.len()]; columns];
    for item in &track.items {
        for column in item.start / step..item.end.div_ceil(step) {
            cycles[column as usize][item.fate as usize] +=
                item.end.min((column + 1) * step) - item.start.max(column * step);
        }
    }
    let commonest = |cycles: [Cycle; Fate::ALL.len()]| {
        let fates = Fate::ALL.into_iter().zip(cycles).filter(|(_, cycles)| *cycles > 0);
        fates.max_by_key(|(_, cycles)| *cycles).map_or('.', |(fate, _)| letter(fate))
    };
    cycles.into_iter().map(commonest).collect()
}
