//! The figure that stands alone: the paper's measure beside cycles.

use super::published::{CODES, PublishedCode};
use super::runs::{SEMI_PARALLEL, SPEC_SC};
use super::{Reproduction, point_name, share_of_fast_ssc};
use crate::chart::canvas::{self, Align, Canvas, INK, LINE, MARGIN, ink_on, text_width};
use crate::chart::{Colour, Dash, Drawing, Palette, WIDE, laid_out_figure};
use crate::document::Document;
use crate::tables::number::percent;

const TITLE: &str = "Fewer nodes is not fewer cycles";
const SCALE: &str = "As a share of Fast-SSC (dashed), which never speculates. Less is better.";
const HARDWARE: &str = "Means on 64 PEs, with float LLRs and unlimited speculative units.";
const NODES: (&str, Colour) = ("Spec-SC: nodes", Colour(0xf0, 0xb2, 0x85));
const CYCLES: [(&str, &str); 4] = [
    ("Spec-SC: cycles", SPEC_SC),
    ("Spec-SC, racing: cycles", "spec-sc-race"),
    ("Syndrome exit: cycles", "syndrome"),
    ("Both exits: cycles", "spec-nodes"),
];
const PITCH: f64 = 23.0;

/// A bar's name, colour and share of Fast-SSC.
type Bar = (&'static str, Colour, f64);

/// A titled panel for each code: side by side, or one above another on a narrow screen.
struct Headline([(String, Vec<Bar>); 3]);

pub fn figure(page: &mut Document, all: &Reproduction) {
    let panel = |code: &PublishedCode| {
        let row = |schedule| all.operating(code, SEMI_PARALLEL, schedule);
        let nodes = row(SPEC_SC).timing.main_nodes;
        let cycles = CYCLES.map(|(name, schedule)| {
            (name, Palette::default().style(schedule).colour, share_of_fast_ssc(row(schedule)))
        });
        let nodes = (NODES.0, NODES.1, nodes.mean / nodes.tree as f64);
        (point_name(code), [nodes].into_iter().chain(cycles).collect())
    };
    let caption = "The paper's measure, the nodes that the main unit enters, beside cycles.";
    page.figure("nodes-and-cycles", caption, &Headline(CODES.each_ref().map(panel)));
}

impl Headline {
    fn paint(&self, canvas: &Canvas) -> f64 {
        let bars = || self.0.iter().flat_map(|(_, bars)| bars);
        let names = 2.0 * MARGIN + bars().map(|bar| text_width(bar.0)).fold(0.0, f64::max).ceil();
        let columns = if canvas.width < WIDE { 1 } else { self.0.len() };
        let width = (canvas.width - names) / columns as f64;
        let unit = (width - 12.0) / bars().map(|it| it.2).fold(1.0, f64::max);
        let top = canvas.lines(SCALE, canvas.heading(TITLE, MARGIN), Align::Left) + 10.0;
        let mut bottom = top;
        for (index, (title, bars)) in self.0.iter().enumerate() {
            let (left, height) =
                (names + width * (index % columns) as f64, PITCH * bars.len() as f64);
            let first = top + (height + LINE + 12.0) * (index / columns) as f64 + LINE + 3.0;
            bottom = first + height;
            canvas.text(title, (left, first - 11.0), Align::Left);
            for (row, &(name, colour, share)) in bars.iter().enumerate() {
                let y = first + PITCH * (row as f64 + 0.5);
                if index % columns == 0 {
                    canvas.text(name, (left - MARGIN, y), Align::Right);
                }
                let (end, label) = (left + unit * share, percent(share));
                canvas.block((left, y - 9.0), (end, y + 9.0), colour);
                match text_width(&label) + 4.0 < end - left {
                    true => {
                        canvas.coloured_text(&label, (left + 4.0, y), Align::Left, ink_on(colour))
                    }
                    false => canvas.text(&label, (end + 4.0, y), Align::Left),
                }
            }
            canvas.line(&[(left + unit, first), (left + unit, bottom)], INK, 1.0, Dash::Dashed);
        }
        canvas.lines(HARDWARE, bottom + 8.0, Align::Left)
    }

    fn lay_out(&self, width: f64) -> Drawing {
        canvas::draw(TITLE, width, |canvas| self.paint(canvas))
    }
}

laid_out_figure!(Headline);
