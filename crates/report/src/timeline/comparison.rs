//! One frame under several designs, on one scale.

use specsc_sim::Cycle;

use super::{Gantt, Timeline};
use crate::chart::canvas::{self, MARGIN};
use crate::chart::{Drawing, laid_out_figure};
use crate::tables::aligned;
use crate::wording::distinct;

pub struct Compared<'a>(pub &'a [Timeline]);

impl Compared<'_> {
    /// The cycles that decide each length by kind of operation, and then each timeline.
    pub fn text(&self) -> String {
        let letters = || ('A'..).zip(self.0);
        let titles: String = letters()
            .map(|(letter, timeline)| format!("{letter}: {}\n", timeline.title()))
            .collect();
        let deciding = self.0.iter().flat_map(Timeline::items).filter(|item| item.decides > 0);
        let row = |name: &str, cycles: &dyn Fn(&Timeline) -> Cycle| {
            let cells = self.0.iter().map(|timeline| cycles(timeline).to_string());
            [name.to_string()].into_iter().chain(cells).collect::<Vec<_>>()
        };
        let of = |timeline: &Timeline, name: Option<&str>| -> Cycle {
            let own = timeline.items().filter(|item| name.is_none_or(|name| item.name == name));
            own.map(|item| item.decides).sum()
        };
        let names = distinct(deciding.map(|item| item.name)).into_iter();
        let header = ["Cycles that decide the length".into()]
            .into_iter()
            .chain(letters().map(|(letter, _)| letter.into()));
        let mut rows = vec![header.collect()];
        rows.extend(names.map(|name| row(name, &|timeline| of(timeline, Some(name)))));
        if self.0.iter().any(|timeline| of(timeline, None) < timeline.cycles) {
            rows.push(row("between operations", &|timeline| {
                timeline.cycles.saturating_sub(of(timeline, None))
            }));
        }
        rows.push(row("all", &|timeline| timeline.cycles));
        let each: String = letters()
            .map(|(letter, timeline)| format!("\n{letter}: {}", timeline.written(true)))
            .collect();
        format!(
            "{titles}\n{}\nBelow, a * marks each of those operations.\n{each}",
            aligned(rows, 1)
        )
    }

    fn lay_out(&self, width: f64) -> Drawing {
        let cycles = self.0.iter().map(Timeline::last_cycle).max().unwrap_or(0);
        let titles: Vec<String> = self.0.iter().map(Timeline::title).collect();
        canvas::draw(&titles.join("; "), width, |canvas| {
            let paint =
                |top: f64, timeline| Gantt { timeline, cycles }.paint_lanes(canvas, top + MARGIN);
            let below = self.0.iter().fold(0.0, paint);
            super::gantt::paint_legend(canvas, self.0, below)
        })
    }
}

laid_out_figure!(Compared<'_>);
