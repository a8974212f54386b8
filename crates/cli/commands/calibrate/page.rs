//! What a calibration writes: the target's file, and a page with its errors.

use specsc_arch::{Element, Fabric, RelativeError, Target};
use specsc_files::yaml::to_text;
use specsc_report::document::{Document, Table};
use specsc_report::tables::number::{or_dash, percent, rounded};

use super::accuracy::{CLEAR_LEAD, Errors, ranking, spread};
use super::record::{Entry, FILE, Record};
use super::sample::NOISE;

/// Tells the target files that may be replaced from a user's own.
pub const MARK: &str = "# Written by `specsc calibrate`.";

fn signed(error: f64) -> String {
    format!("{:+.1}%", 100.0 * error)
}

pub fn target_file(target: &Target) -> String {
    let what = match target.fabric {
        Fabric::Cells => "Standard cells, before layout",
        _ => "An FPGA, placed and routed",
    };
    let library =
        target.library.split(',').next().unwrap_or_default().replace(char::is_control, " ");
    format!("# {what}: {library}.\n{MARK}\n{}", to_text(target))
}

/// A sentence for each kind of error.
pub fn findings(target: &Target, errors: &[Errors]) -> Vec<String> {
    let said = |what: &str, error: Option<RelativeError>| {
        error.map(|it| {
            format!(
                "{what}: {:.1}% on average, and {:.1}% at worst.",
                100.0 * it.mean,
                100.0 * it.worst
            )
        })
    };
    let area = if target.fabric == Fabric::Cells { "Area outside RAM" } else { "LUTs" };
    let energies = errors.iter().filter_map(|it| it.energy);
    let energy = format!("Switching energy, on {} designs", energies.clone().count());
    let blocks: Vec<_> =
        errors.iter().filter_map(|it| it.block_rams).filter(|it| *it != [0, 0]).collect();
    let exact = blocks.iter().filter(|[estimated, built]| estimated == built).count();
    let (right, pairs) = ranking(errors);
    let lines = [
        said("Clock", spread(errors.iter().map(|it| it.clock))),
        said(area, spread(errors.iter().map(|it| it.area))),
        said(&energy, spread(energies)),
        (!blocks.is_empty()).then(|| format!("Block RAMs: exact in {exact} of the {} designs that have any.", blocks.len())),
        (pairs > 0).then(|| format!(
            "Of the {pairs} pairs that differ by over {} in throughput per area, {right} are in the right order.",
            percent(CLEAR_LEAD - 1.0)
        )),
    ];
    lines.into_iter().flatten().collect()
}

pub fn page(
    target: &Target,
    record: &Record,
    fit: &[Errors],
    check: &[Errors],
    stale: usize,
) -> Document {
    let name = &target.name;
    let mut page = Document::new(format!("Synthesis on {name}: the estimates against the tools"));
    if stale > 0 {
        page.paragraph(format!(
            "These measurements are old: {stale} of the {} are of earlier Verilog than today's. The errors below are \
             not known to hold until those designs are synthesized again.",
            fit.len() + check.len()
        ));
    }
    let how = match target.fabric {
        Fabric::Cells => {
            "before layout, so with no wires and no clock tree. RAMs are macros, whose area and delay are a rule of the target"
        }
        _ => "placed and routed once, as a core without pins",
    };
    page.paragraph(format!(
        "The target {name} is fitted to {} designs on {}, with {}, {how}. An error is the estimate over the \
         measured figure, less 1.",
        fit.len(), target.library, record.tools
    ));
    if check.is_empty() {
        page.paragraph("No other design was measured, so its error is not known.");
    } else {
        page.paragraph(format!(
            "Its error, on {} drawn at random after the fit:",
            described(check)
        ));
        page.list(findings(target, check));
    }
    if !check.is_empty() {
        page.heading("The designs that the fit did not see").table(designs(
            target,
            &record.check,
            check,
        ));
    }
    page.heading("The designs of the fit").paragraph(format!("On these {}:", described(fit)));
    page.list(findings(target, fit)).table(designs(target, &record.fit, fit).folded("Each design"));
    let entries = target.entries.iter().map(|(element, price): (Element, f64)| {
        vec![element.key().into(), element.description().replace('`', ""), price.to_string()]
    });
    page.heading("The entries")
        .table(Table::new(["key", "the price of", name], entries).text_columns(2));
    page.heading("How to make it again").paragraph(format!(
        "{FILE} has every design, its figures, and a hash of its Verilog, in which comments and names do not count. With a copy of it in DIR, this command \
         fits the target and writes this page. It synthesizes the designs whose Verilog has changed; with --no-tools \
         it fails if there is one. Cycles and toggles are those of frames at {} dB.",
        NOISE.ebn0_db
    ));
    page.code("specsc calibrate --out DIR").attach(&format!("{name}.yaml"), target_file(target));
    page
}

fn described(errors: &[Errors]) -> String {
    let count = |has: fn(&Errors) -> bool| errors.iter().filter(|it| has(it)).count();
    format!(
        "{} designs ({} pipelined, {} with speculative units, {} with RAM)",
        errors.len(),
        count(|it| it.is_pipelined),
        count(|it| it.speculates),
        count(|it| it.has_ram)
    )
}

fn designs(target: &Target, entries: &[Entry], errors: &[Errors]) -> Table {
    let has_energy = errors.iter().any(|it| it.energy.is_some());
    let rows = entries.iter().zip(errors).filter_map(|(entry, errors)| {
        let measured = entry.measured.as_ref()?;
        // The long list of keys goes last, where it hides no figure.
        let (design, keys) =
            entry.design.split_at(entry.design.find(" --set").unwrap_or(entry.design.len()));
        let cells = [
            design.into(),
            errors.critical_path.clone(),
            rounded(1000.0 / measured.period_ns),
            signed(errors.clock),
            rounded(measured.area),
            signed(errors.area),
        ];
        let energy = [or_dash(measured.frame_pj, rounded), or_dash(errors.energy, signed)];
        let energy = energy.into_iter().filter(|_| has_energy);
        Some(cells.into_iter().chain(energy).chain([keys.trim().into()]).collect())
    });
    let header = [
        "specsc synth",
        "slowest stage, estimated",
        "MHz",
        "clock error",
        target.fabric.unit(),
        "area error",
    ];
    let energy = ["pJ a frame", "energy error"].into_iter().filter(|_| has_energy);
    Table::new(header.into_iter().chain(energy).chain(["further arguments"]), rows).text_columns(2)
}
