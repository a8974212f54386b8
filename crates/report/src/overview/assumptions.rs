//! What the numbers rest on, and how to get them again.

use specsc_arch::Target;
use specsc_explore::DesignResult;
use specsc_files::yaml;

use super::RunReport;
use crate::document::Document;
use crate::tables::number::percent;
use crate::wording::{counted, distinct, listed};

/// Where the clocks and the areas of `results` come from, and how far they can be trusted.
pub fn estimates_note<'a>(results: impl IntoIterator<Item = &'a DesignResult>) -> String {
    let results: Vec<&DesignResult> =
        results.into_iter().filter(|it| it.timing.is_some()).collect();
    let clocks = match distinct(results.iter().map(|it| it.has_estimated_clock()))[..] {
        [true] => "Each design runs at its own estimated clock.",
        [false] => "The clock is the one that the model states.",
        _ => "A design runs at the clock that its model states, or else at its estimated one.",
    };
    let of_target = |target: &Target| {
        let own: Vec<_> =
            results.iter().copied().filter(|result| result.hardware.target() == target).collect();
        format!(
            " Estimates of clock, area and energy are for the target {}.{}",
            target.name,
            trust(target, &own)
        )
    };
    let targets = distinct(results.iter().map(|it| it.hardware.target()));
    clocks.to_string() + &targets.into_iter().map(of_target).collect::<String>()
}

/// The target's error, unless every design is unlike those that it was measured on.
fn trust(target: &Target, results: &[&DesignResult]) -> String {
    let reasons: Vec<&str> =
        results.iter().filter_map(|result| result.estimate_unchecked.as_deref()).collect();
    let known = target.error.filter(|_| reasons.len() < results.len()).map(|error| {
        format!(
            " Against synthesis of {}, its clock is off by {} on average and {} at worst, and its area by {} and {}.",
            counted(error.designs.into(), "design"),
            percent(error.clock.mean),
            percent(error.clock.worst),
            percent(error.area.mean),
            percent(error.area.worst),
        )
    });
    let unknown = (!reasons.is_empty()).then(|| {
        let which = match known {
            Some(_) => format!("{} of the {} designs here", reasons.len(), results.len()),
            None => "these designs".into(),
        };
        format!(
            " No error is known for {which}: {}.",
            distinct(reasons.iter().copied()).join("; or ")
        )
    });
    known.into_iter().chain(unknown).collect()
}

pub fn section(page: &mut Document, overview: &RunReport) {
    let (asked, code) = (&overview.asked, &overview.asked.code);
    let made_by = || asked.results.iter().map(|it| &it.provenance);
    let mut facts = vec![format!(
        "The code has N = {} and K = {}. It comes from {}, and its fingerprint is {}.",
        code.n, code.k, code.origin, code.fingerprint
    )];
    let link = asked.results.first().and_then(|first| first.link.as_ref());
    facts.extend(asked.link_summary().map(|summary| {
        format!(
            "The link: {summary}. Error rates and Eb/N0 count payload bits. Rate recovery and the \
             CRC check are outside the decoder, and take no cycles or area here."
        )
    }));
    facts.push(match &asked.llr_file {
        Some(file) => format!(
            "The frames are those of {file}, so there is no Eb/N0 to vary and no error count."
        ),
        None => format!(
            "The frames are random messages, sent {} with seed {}. Every model and \
             schedule sees the same ones.",
            if link.is_some() { "over that link" } else { "by BPSK over AWGN" },
            listed(distinct(made_by().filter_map(|it| it.seed)).iter().map(u64::to_string))
        ),
    });
    if asked.results.iter().any(|it| it.timing.is_some()) {
        facts.extend([
            "A frame's LLRs are in place at cycle 0, and it ends when the root is finished. \
             Throughput leaves out input and output."
                .into(),
            estimates_note(&asked.results),
        ]);
        if distinct(asked.results.iter().map(|it| it.ebn0_db)).len() > 1 {
            facts.push(
                "Figures for one Eb/N0 are at the lowest at which some design has a FER of at most \
                 1%, or else at the highest."
                    .into(),
            );
        }
    }
    let mut files =
        "The command below writes the run's numbers to results.csv and results.json.".to_string();
    if let Some(extra) = overview.extra_results().next() {
        files += &format!(
            " Widths and Eb/N0 that the run did not ask for were simulated for this report, with {} \
             each, and go to extra.csv.",
            counted(extra.frames, "frame")
        );
    }
    facts.push(files);
    facts.extend(distinct(overview.extras.iter().flat_map(|it| &it.notes)).into_iter().cloned());
    page.heading("Assumptions").list(facts).subheading("Models");
    for model in distinct(asked.results.iter().map(|it| &it.hardware)) {
        page.code(one_line_a_key(model));
    }
    page.subheading("Schedules");
    let schedules = distinct(asked.results.iter().map(|it| &it.algorithm));
    page.code(schedules.into_iter().map(one_line_a_key).collect::<Vec<_>>().join("\n"));
    page.heading("To make this report again").code(&overview.command);
    let versions = listed(distinct(made_by().map(|it| it.version.as_str())));
    page.paragraph(format!("The results are from specsc {versions}."));
}

/// YAML in flow style, which keeps a list of node ids short.
fn one_line_a_key(value: &impl serde::Serialize) -> String {
    fn flow(value: &serde_json::Value) -> String {
        use serde_json::Value;
        match value {
            Value::Array(items) => {
                format!("[{}]", items.iter().map(flow).collect::<Vec<_>>().join(", "))
            }
            Value::Object(keys) => {
                let pairs = keys.iter().map(|(key, it)| format!("{key}: {}", flow(it)));
                format!("{{{}}}", pairs.collect::<Vec<_>>().join(", "))
            }
            scalar => yaml::to_text(scalar).trim_end().into(),
        }
    }
    let value = serde_json::to_value(value).expect("plain data is always valid JSON");
    value
        .as_object()
        .into_iter()
        .flatten()
        .map(|(key, it)| format!("{key}: {}\n", flow(it)))
        .collect()
}
