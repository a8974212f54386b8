//! A lane for each unit, with the work coloured by what became of it.

use specsc_sim::Cycle;

use super::{Fate, Item, Timeline, Track};
use crate::chart::canvas::{self, Align, Canvas, INK, MARGIN, ink_on, text_width};
use crate::chart::legend::{self, Swatch};
use crate::chart::{Axis, Colour, Dash, Drawing, Frame, laid_out_figure};

const LANE: f64 = 19.0;

pub struct Gantt<'a> {
    pub timeline: &'a Timeline,
    /// The axis reaches at least this far, so that several charts can share a scale.
    pub cycles: Cycle,
}

/// Each is of another lightness, so that they differ in grey too.
fn colour(fate: Fate) -> Colour {
    match fate {
        Fate::Useful => Colour(0x33, 0x22, 0x88),
        Fate::Accepted => Colour(0x44, 0xaa, 0x99),
        Fate::Rejected => Colour(0xcc, 0x33, 0x11),
        Fate::Dropped => Colour(0xd9, 0xd9, 0xd9),
        Fate::Stalled => Colour(0xe0, 0xae, 0x3a),
    }
}

/// A stretch of a lane in pixels: one item, or a run of those too narrow to tell apart.
struct Stretch<'a> {
    left: f64,
    right: f64,
    first: &'a Item,
    is_wide: bool,
}

/// At most a few for each pixel, however long the frame.
fn stretches<'a>(track: &'a Track, x: impl Fn(Cycle) -> f64) -> Vec<Stretch<'a>> {
    let mut stretches: Vec<Stretch<'a>> = Vec::new();
    for item in &track.items {
        let [left, right] = [item.start, item.end].map(|cycle| (2.0 * x(cycle)).round() / 2.0);
        let (right, is_wide) = (right.max(left + 1.0), right - left >= 5.0);
        match stretches.last_mut() {
            Some(last) if right <= last.right => {}
            Some(last)
                if left <= last.right
                    && last.first.fate == item.fate
                    && !is_wide
                    && !last.is_wide =>
            {
                last.right = right
            }
            _ => stretches.push(Stretch { left, right, first: item, is_wide }),
        }
    }
    stretches
}

impl Gantt<'_> {
    fn paint(&self, canvas: &Canvas) -> f64 {
        let Timeline { tracks, cycles, .. } = self.timeline;
        let top = canvas.lines(&self.timeline.title(), MARGIN, Align::Left) + 8.0;
        let names = tracks.iter().map(|track| text_width(&track.name)).fold(0.0, f64::max);
        let (left, right) =
            (names.max(text_width("syndrome 4096")).ceil() + 10.0, canvas.width - 8.0);
        let bottom = top + tracks.len() as f64 * LANE + 2.0;
        let longest = self.cycles.max(self.timeline.last_cycle()) as f64;
        let axis = Axis::from_zero("Time (cycles)").whole();
        let frame =
            Frame::with_bottom(canvas, (&axis, [longest].into_iter()), [left, top, right, bottom]);
        let x = |cycle: Cycle| frame.across(cycle as f64);
        canvas.line(&[(x(*cycles), top), (x(*cycles), bottom)], INK, 1.0, Dash::Solid);
        for (index, track) in tracks.iter().enumerate() {
            let y = top + index as f64 * LANE;
            let middle = y + LANE / 2.0;
            canvas.text(&track.name, (left - 6.0, middle), Align::Right);
            for Stretch { left, right, first, is_wide } in stretches(track, x) {
                let right = if is_wide { right - 0.75 } else { right };
                canvas.block((left, y + 1.5), (right, y + LANE - 1.5), colour(first.fate));
                let with_node = first.node.map(|(id, _)| format!("{} {id}", first.name));
                let mut labels = with_node.into_iter().chain([first.name.to_string()]);
                if let Some(label) =
                    labels.find(|it| is_wide && text_width(it) + 5.0 < right - left)
                {
                    let (place, ink) = (((left + right) / 2.0, middle), ink_on(colour(first.fate)));
                    canvas.coloured_text(&label, place, Align::Centre, ink);
                }
            }
        }
        let occurs =
            |fate: &Fate| tracks.iter().flat_map(|it| &it.items).any(|it| it.fate == *fate);
        let keys =
            Fate::ALL.into_iter().filter(occurs).map(|it| (it.name(), Swatch::Block(colour(it))));
        legend::draw(canvas, keys, frame.below + 6.0)
    }

    fn lay_out(&self, width: f64) -> Drawing {
        canvas::draw(&self.timeline.title(), width, |canvas| self.paint(canvas))
    }
}

laid_out_figure!(Gantt<'_>);
