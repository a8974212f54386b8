//! How long single frames take.

use super::view::keys;
use super::{Subject, Timed};
use crate::chart::{Axis, Bars, Colour, Marker, Plot, Series};
use crate::document::{Document, Table};
use crate::tables::number::{error_rate, rounded};
use crate::timeline::Gantt;
use crate::wording::{counted, in_cycles};

/// The share of frames that take at least so long, as steps down to `floor`.
fn tail(row: Timed<'_>, floor: f64) -> Vec<(f64, f64)> {
    let histogram = &row.timing.cycles.histogram;
    let frames: f64 = histogram.iter().map(|&(_, frames)| frames as f64).sum();
    let (mut points, mut remaining) = (Vec::<(f64, f64)>::new(), frames);
    for &(cycles, count) in histogram {
        let before = remaining / frames;
        remaining -= count as f64;
        let after = (remaining / frames).max(floor);
        // Steps too small to see are merged, which keeps the file small.
        if points.last().is_none_or(|drawn| after < 0.96 * drawn.1) {
            points.extend([(cycles as f64, before), (cycles as f64, after)]);
        }
    }
    points
}

pub fn distribution(page: &mut Document, Subject { view, palette, .. }: &Subject<'_>) {
    let (near, left_out) = view.on_one_scale();
    let floor = 0.5 / near[0].result.frames as f64;
    let mut plot = Plot::new(
        Axis::from_zero("Latency (cycles)").whole(),
        Axis::log10("Share of frames at least this slow"),
    )
    .with(keys(&near, palette));
    for &row in &near {
        let (style, points) = (row.style(palette), tail(row, floor));
        let slowest = points.last().copied();
        plot.add(Series::new("", style.marker(Marker::None), points));
        plot.add(Series::new("", style, slowest));
    }
    let caption = format!(
        "The tail of the latency {}. Each line ends at its slowest frame, and an upright one is a \
         constant latency.{left_out}",
        view.sample()
    );
    let cells = |row: &Timed<'_>| {
        let (cycles, ns) = (&row.timing.cycles, row.timing.latency_ns);
        let counts = [cycles.min, cycles.p50, cycles.p99, cycles.max, cycles.upper_bound];
        let times = [ns.mean, ns.p99, ns.upper_bound].map(rounded);
        [row.label()].into_iter().chain(counts.map(|it| it.to_string())).chain(times).collect()
    };
    let header = [
        view.row_heading(),
        "Min (cycles)",
        "p50 (cycles)",
        "p99 (cycles)",
        "Max (cycles)",
        "Worst case (cycles)",
        "Mean (ns)",
        "p99 (ns)",
        "Worst case (ns)",
    ];
    page.figure("latency", caption, &plot);
    let is_shared = near.iter().any(|row| row.result.hardware.frames_in_flight > 1);
    let caption = format!(
        "Each bar ends at the worst case: a bound that no frame can pass, whatever its LLRs.{}",
        if is_shared { " With several frames in flight it is a loose one." } else { "" }
    );
    page.figure("worst-case", caption, &up_to_the_worst_case(&near));
    page.table(Table::new(header, view.rows.iter().map(cells)));
    if view.rows.iter().any(|row| row.result.clock_overstated_by().is_some()) {
        page.paragraph("These nanoseconds are at the stated clock, as in results.csv.");
    }
}

fn up_to_the_worst_case(rows: &[Timed<'_>]) -> Bars {
    let mut bars = Bars::stacked("Latency (cycles)", rows.iter().map(|row| row.label()));
    let parts = [
        ("to the median", Colour(0x33, 0x22, 0x88)),
        ("to p99", Colour(0x88, 0xcc, 0xee)),
        ("to the slowest frame seen", Colour(0x88, 0x22, 0x55)),
        ("to the worst case", Colour(0xb4, 0xb4, 0xb4)),
    ];
    for (index, (label, colour)) in parts.into_iter().enumerate() {
        let length = |row: &Timed<'_>| {
            let it = &row.timing.cycles;
            let marks = [0, it.p50, it.p99, it.max, it.upper_bound];
            marks[index + 1].saturating_sub(marks[index]) as f64
        };
        bars.add(label, colour, rows.iter().map(length));
    }
    bars
}

pub fn streaming(page: &mut Document, Subject { view, .. }: &Subject<'_>) {
    let Some(line) = view.rows[0].result.hardware.streaming else { return };
    let cells = |row: &Timed<'_>| {
        let stream = row.timing.streaming?;
        Some(vec![
            row.label(),
            format!("{:.2}", stream.load),
            rounded(stream.sustained_mbps),
            error_rate(stream.dropped_share),
            rounded(stream.wait_mean_ns),
            rounded(stream.wait_p99_ns),
            stream.buffer_needed.map_or("none is enough".into(), |frames| frames.to_string()),
        ])
    };
    page.paragraph(format!(
        "Frames arrive at {} Mb/s ({}) into a buffer of {}, {}. A load above 1 is more than the \
         decoder can take. The buffer needed is the least that drops at most {} of the frames.",
        rounded(line.line_rate_mbps),
        line.arrivals,
        counted(line.buffer_frames.into(), "frame"),
        view.condition(),
        error_rate(line.target_loss),
    ));
    let header = [
        view.row_heading(),
        "Load",
        "Sustained Mb/s",
        "Share dropped",
        "Mean wait (ns)",
        "p99 wait (ns)",
        "Buffer needed (frames)",
    ];
    page.table(Table::new(header, view.rows.iter().filter_map(cells)));
}

pub fn timelines(page: &mut Document, Subject { view, extras, .. }: &Subject<'_>) {
    let Some(cycles) = extras.timelines.iter().map(|it| it.cycles).max() else { return };
    page.paragraph(
        "The frame that comes nearest to the median latency under every schedule shown. There is a \
         lane for the main unit, for each speculative unit in use, and for the side logic of each \
         node size. Dropped work was cancelled, came too late, or lay in a node that an accepted \
         word finished.",
    );
    for (timeline, row) in extras.timelines.iter().zip(view.worth_tracing()) {
        let caption = format!(
            "The frame under {}, whose median is {}. The upright line is the frame's end.",
            row.label(),
            in_cycles(row.timing.cycles.p50 as f64)
        );
        page.figure("timeline", caption, &Gantt { timeline, cycles });
    }
}
