//! A lane for each unit, with the work coloured by what became of it.

use specsc_sim::Cycle;

use super::{Fate, Item, Timeline, Track};
use crate::chart::canvas::{self, Align, Canvas, INK, MARGIN, ink_on, text_width};
use crate::chart::drawing::Geometry;
use crate::chart::legend::{self, Swatch};
use crate::chart::{Axis, Colour, Dash, Drawing, Frame, Style, laid_out_figure};

const LANE: f64 = 22.0;
/// The bar under the work that decides the frame's length.
const MARK: f64 = 3.0;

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

/// In pixels, with neighbours joined.
fn deciding(track: &Track, x: impl Fn(Cycle) -> f64) -> Vec<(f64, f64)> {
    let mut marks: Vec<(f64, f64)> = Vec::new();
    for item in track.items.iter().filter(|item| item.decides > 0) {
        match (marks.last_mut(), x(item.start), x(item.end)) {
            (Some(last), left, right) if left <= last.1 + 0.5 => last.1 = right,
            (_, left, right) => marks.push((left, right)),
        }
    }
    marks
}

fn tip(item: &Item) -> [String; 2] {
    let node = item.node.map(|(id, size)| format!(" on node {id} of size {size}"));
    let when = format!("cycles {} to {}, {}", item.start, item.end, item.fate.name());
    [format!("{}{}", item.name, node.unwrap_or_default()), when]
}

pub(super) fn paint_legend(canvas: &Canvas, timelines: &[Timeline], top: f64) -> f64 {
    let occurs =
        |fate: &Fate| timelines.iter().flat_map(Timeline::items).any(|item| item.fate == *fate);
    let fates =
        Fate::ALL.into_iter().filter(occurs).map(|fate| (fate.name(), Swatch::Block(colour(fate))));
    let mark = ("decides the length", Swatch::Line(Style { colour: INK, ..Style::NEUTRAL }, None));
    legend::draw(canvas, fates.chain([mark]), top + MARGIN)
}

impl Gantt<'_> {
    /// From `top` down. Returns the bottom.
    pub(super) fn paint_lanes(&self, canvas: &Canvas, top: f64) -> f64 {
        let Timeline { tracks, cycles, .. } = self.timeline;
        let top = canvas.lines(&self.timeline.title(), top, Align::Left) + 8.0;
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
            let (middle, foot) = (y + (LANE - MARK) / 2.0, y + LANE - MARK - 1.5);
            canvas.text(&track.name, (left - 6.0, middle), Align::Right);
            for (left, right) in deciding(track, x) {
                let level = foot + 1.0 + MARK / 2.0;
                canvas.line(&[(left, level), (right, level)], INK, MARK, Dash::Solid);
            }
            for Stretch { left, right, first, is_wide } in stretches(track, x) {
                let right = if is_wide { right - 0.75 } else { right };
                canvas.block((left, y + 1.5), (right, foot), colour(first.fate));
                if is_wide {
                    let over = Geometry::Rectangle { corner: (left, y), opposite: (right, foot) };
                    canvas.tip(over, tip(first));
                }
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
        frame.below
    }

    fn lay_out(&self, width: f64) -> Drawing {
        canvas::draw(&self.timeline.title(), width, |canvas| {
            let below = self.paint_lanes(canvas, MARGIN);
            paint_legend(canvas, std::slice::from_ref(self.timeline), below)
        })
    }
}

laid_out_figure!(Gantt<'_>);
