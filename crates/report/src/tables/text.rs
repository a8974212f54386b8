//! The table that `run` and `ber` print.

use comfy_table::{CellAlignment, Table, presets};
use specsc_arch::LlrFormat;
use specsc_arch::Target;
use specsc_explore::{DesignResult, Rate, RunResults, Timing};

use super::error_rates::{predicted_table, requirements};
use super::number::{error_rate, or_dash, percent, rounded};
use super::summary::{clock_setters, label, table, vary};
use super::verdict::verdict;
use crate::wording::distinct;

const KEY: &str = "±: 95% interval. PE use: of the main unit. --details shows every measure.\n";

/// Rows of cells as lines, with the first `left` columns flush left and the rest flush right.
pub fn aligned(rows: impl IntoIterator<Item = Vec<String>>, left: usize) -> String {
    let mut table = Table::new();
    table.load_style(presets::NOTHING).add_rows(rows);
    for (index, column) in table.column_iter_mut().enumerate() {
        column.set_padding((if index == 0 { 0 } else { 2 }, 0));
        column.set_cell_alignment(if index < left {
            CellAlignment::Left
        } else {
            CellAlignment::Right
        });
    }
    table.lines().map(|line| format!("{}\n", line.trim_end())).collect()
}

/// A paragraph as lines that fit a terminal.
pub fn wrapped(paragraph: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < 80 => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.into()),
        }
    }
    lines.join("\n") + "\n"
}

pub fn run_text(results: &RunResults) -> String {
    let mut text = code_line(results);
    if results.results.iter().all(|result| result.timing.is_none()) {
        return text + &error_table(&results.results) + &requirements(&results.results);
    }
    for (index, block) in
        results.results.chunk_by(|a, b| a.conditions() == b.conditions()).enumerate()
    {
        if index == 0 {
            text.extend(
                block.chunk_by(|a, b| a.model == b.model).map(|it| model_line(results, &it[0])),
            );
            text += &target_line(block);
        } else {
            text += "\n";
        }
        let fer = block[0].fer.filter(|_| !vary(block, |it| it.fer.map(|fer| fer.value)));
        let fer = fer.map_or(String::new(), |fer| format!(": FER {}", error_rate(fer.value)));
        text += &format!("{}{fer}\n\n{}\n", frames_line(results, &block[0]), table(block));
        // The clocks are the same at every Eb/N0.
        let clocks = (index == 0).then(|| clock_remark(block)).flatten();
        text.extend([verdict(block), clocks].into_iter().flatten().map(|it| wrapped(&it)));
        text += remarks(block).trim_start();
    }
    text + KEY + &requirements(&results.results)
}

/// The results that share a model and an Eb/N0.
pub(super) fn blocks(results: &RunResults) -> impl Iterator<Item = &[DesignResult]> {
    results.results.chunk_by(|a, b| a.model == b.model && a.ebn0_db == b.ebn0_db)
}

pub(super) fn code_line(results: &RunResults) -> String {
    let link = results.link_summary().map_or(String::new(), |link| format!("Link   {link}\n"));
    format!("Code   ({}, {}), {}\n{link}", results.code.n, results.code.k, results.code.origin)
}

pub(super) fn heading(results: &RunResults, first: &DesignResult) -> String {
    format!("{}{}\n", model_line(results, first), frames_line(results, first))
}

fn model_line(results: &RunResults, first: &DesignResult) -> String {
    format!("Model  {}: {}\n", first.model, hardware(first, results.code.n))
}

/// Only where a target gives a clock. A caution names the target of a stated one.
fn target_line(block: &[DesignResult]) -> String {
    let estimated: Vec<&DesignResult> =
        block.iter().filter(|result| result.has_estimated_clock()).collect();
    let line = |target: &Target| {
        let own: Vec<_> =
            estimated.iter().copied().filter(|result| result.hardware.target() == target).collect();
        format!("Target {}: estimated, {}\n", target.name, super::blocks::trust(&own))
    };
    distinct(estimated.iter().map(|result| result.hardware.target()))
        .into_iter()
        .map(line)
        .collect()
}

pub(super) fn clock_remark(block: &[DesignResult]) -> Option<String> {
    let overstated = DesignResult::clock_caution(block)
        .map(|caution| caution + " --target gives each design its own.");
    let estimated: Vec<&DesignResult> =
        block.iter().filter(|result| result.has_estimated_clock()).collect();
    let sentences = [clock_setters(block)?]
        .into_iter()
        .chain(overstated)
        .chain(super::blocks::cautions(&estimated));
    Some(sentences.collect::<Vec<_>>().join(" "))
}

fn frames_line(results: &RunResults, first: &DesignResult) -> String {
    let frames = match (first.conditions(), first.provenance.seed) {
        (Some(conditions), Some(seed)) => format!("at {conditions}, seed {seed}"),
        _ => format!("from {}", results.llr_file.as_deref().unwrap_or("a file")),
    };
    let noise = first.noise.map_or(String::new(), |kind| format!(", {kind} noise"));
    format!("Frames {} {frames}{noise}", first.frames)
}

fn hardware(first: &DesignResult, n: usize) -> String {
    let model = &first.hardware;
    let pools: String = model
        .pools()
        .map(|pool| {
            format!(" + {} x {}", or_dash(pool.units, |it| it.to_string()), pool.pes_for(n))
        })
        .collect();
    let speculative = if pools.is_empty() { pools } else { pools + " speculative" };
    let llrs = match model.llr {
        LlrFormat::Float => "float".into(),
        LlrFormat::Fixed(widths) => format!("{}-bit", widths.internal_bits),
    };
    format!("{} main{speculative} PEs, {llrs}", model.main.pes_for(n))
}

fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(String::from).into()
}

fn timed(block: &[DesignResult]) -> impl Iterator<Item = (&DesignResult, &Timing)> {
    block.iter().filter_map(|result| Some((result, result.timing.as_ref()?)))
}

/// What the table does not show at a glance.
pub(super) fn remarks(block: &[DesignResult]) -> String {
    let mut lines = Vec::new();
    for (result, timing) in timed(block) {
        let name = label(block, result);
        let speedup = timing.speedup.over_fast_ssc.unwrap_or(1.0);
        let surely_slower =
            speedup * timing.cycles.mean < timing.cycles.mean_ci95.low && speedup < 1.0;
        if result.algorithm.needs_speculative_units() && timing.pes.speculative > 0 && surely_slower
        {
            lines.push(format!(
                "{name} loses: it takes {} more cycles than Fast-SSC, which never speculates.",
                percent(1.0 / speedup - 1.0)
            ));
        }
        if let Some(share) = result.fallback_share {
            lines.push(format!("{name} falls back to the list in {} of words.", percent(share)));
        } else if let Some(attempts) = &result.attempts {
            let wasted = attempts.wasted_share.filter(|&share| share > 0.0);
            lines.push(format!(
                "{name} tries {} of words again: {:.3} attempts a word, {} at most{}.",
                percent(attempts.retried_share),
                attempts.mean,
                attempts.max,
                wasted.map_or(String::new(), |share| format!("; {} wasted", percent(share)))
            ));
        }
        if !result.buildable {
            lines.push(format!("{name} uses the ideal test: a bound, not buildable."));
        }
        match (result.lossless, result.mismatched_frames) {
            (true, 0) => {}
            (true, frames) => lines.push(format!(
                "{name} accepted a word other than the decoder's own in {frames} frames."
            )),
            (false, frames) => lines.push(format!(
                "{name} is lossy: {}; {} payload bits, {} Mb/s net.",
                result.false_accepts.map_or(format!("{frames} mismatched frames"), |frames| {
                    format!("false accepts in {frames} frames")
                }),
                result.payload_bits,
                rounded(timing.throughput_mbps.info)
            )),
        }
        lines.extend(at_the_ports(&name, result));
        if let Some(stream) = timing.streaming {
            lines.push(format!(
                "{name} sustains {} Mb/s, drops {}, p99 wait {} ns; buffer needed: {}.",
                rounded(stream.sustained_mbps),
                error_rate(stream.dropped_share),
                rounded(stream.wait_p99_ns),
                stream.buffer_needed.map_or("none is enough".into(), |frames| frames.to_string()),
            ));
        }
    }
    if block.iter().any(|result| result.algorithm.list.is_some()) {
        lines.push(
            "A list has no generated circuit, so no synthesis checks its area and clock.".into(),
        );
    }
    if block.iter().any(|result| result.algorithm.attempts.is_some()) {
        lines.push(
            "Attempts have no generated circuit, so no synthesis checks their area and clock."
                .into(),
        );
    }
    if lines.is_empty() { String::new() } else { format!("\n{}\n", lines.join("\n")) }
}

/// The table has decoding alone, which is far from what a design with streams or cores gives.
fn at_the_ports(name: &str, result: &DesignResult) -> Option<String> {
    if result.hardware.ports.is_none() && result.hardware.cores() == 1 {
        return None;
    }
    let [ns, mbps, guaranteed] =
        [result.port_latency_ns?.mean, result.port_mbps?, result.guaranteed_port_mbps?]
            .map(rounded);
    Some(format!("{name}, port to port: {ns} ns, {mbps} Mb/s ({guaranteed} guaranteed)."))
}

pub(super) fn with_interval(rate: Rate) -> String {
    format!("{} to {}", error_rate(rate.ci95.low), error_rate(rate.ci95.high))
}

fn error_table(results: &[DesignResult]) -> String {
    let mut curves: Vec<Vec<&DesignResult>> = Vec::new();
    for result in results {
        match curves
            .iter_mut()
            .find(|curve| curve[0].model == result.model && curve[0].schedule == result.schedule)
        {
            Some(curve) => curve.push(result),
            None => curves.push(vec![result]),
        }
    }
    let precise =
        |rate: Rate| if rate.value == 0.0 { "0".into() } else { format!("{:.2e}", rate.value) };
    let table = |curve: &Vec<&DesignResult>| {
        if curve[0].predicted {
            return predicted_table(curve);
        }
        let mut header =
            row(["dB", "frames", "errors", "FER", "95% interval", "BER", "95% interval"]);
        let other = curve.iter().find_map(|result| result.other_quality()).map(|(name, _)| name);
        if let Some(name) = other {
            header.splice(..1, row(["Eb/N0", name]));
        }
        header.extend(curve[0].undetected_errors.map(|_| "undetected".into()));
        header.extend(curve[0].algorithm.attempts.as_ref().map(|_| "attempts".into()));
        let rows = curve.iter().map(|result| {
            let mut cells = vec![
                or_dash(result.ebn0_db, |ebn0| ebn0.to_string()),
                result.frames.to_string(),
                or_dash(result.frame_errors, |errors| errors.to_string()),
                or_dash(result.fer, precise),
                or_dash(result.fer, with_interval),
                or_dash(result.ber, precise),
                or_dash(result.ber, with_interval),
            ];
            if other.is_some() {
                cells
                    .insert(1, or_dash(result.probability.or(result.esn0_db), |it| it.to_string()));
            }
            cells.extend(result.undetected_errors.map(|errors| errors.to_string()));
            let attempts = result.attempts.as_ref().filter(|_| !result.algorithm.adaptive);
            cells.extend(attempts.map(|attempts| format!("{:.3}", attempts.mean)));
            cells
        });
        let mismatched: u64 = curve.iter().map(|result| result.mismatched_frames).sum();
        let lossy = if curve[0].lossless { "" } else { ", lossy" };
        let title = format!(
            "{} on {}{lossy}: {mismatched} mismatched frames",
            curve[0].schedule, curve[0].model
        );
        format!("\n{title}\n{}", aligned([header].into_iter().chain(rows), 0))
    };
    curves.iter().map(table).collect()
}
