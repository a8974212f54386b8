//! Published cycle counts, and the shipped model and schedule that stand for each.

pub(crate) mod sarkis;

use serde::Serialize;
use specsc_arch::{Library, Model, Override, Schedule};
use specsc_code::CodeSpec;
use specsc_compiler::compile_algorithm;
use specsc_files::InputError;

use crate::experiment::{machine_of, run_static};

const LEROUX: &str = "2N + (N/P)·log2(N/4P): Leroux et al., as quoted by Balatsoukas-Stimming et al., IEEE TSP 2015, eq. 16";
const DERIVED_SC: &str = "2N - 2, derived: one f and one g at each of the N - 1 inner nodes";
const DERIVED_LOOK_AHEAD: &str =
    "N - 1, derived for Zhang and Parhi's look-ahead: one operation at each inner node";
const MEASURED_RTL: &str =
    "measured in Verilator on the RTL_opt decoder of github.com/HHHUUUGGGOOO/2022_CVSD_Final";

/// One published figure beside ours.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Validation {
    pub model: &'static str,
    pub schedule: &'static str,
    pub n: usize,
    pub k: usize,
    pub pes: usize,
    pub published: u64,
    pub ours: u64,
    /// Whether the source fixes everything that the count depends on, so that the two must agree.
    pub exact: bool,
    pub source: &'static str,
}

/// Simulates each published decoder.
pub fn validate(
    models: &Library<Model>,
    schedules: &Library<Schedule>,
) -> Result<Vec<Validation>, InputError> {
    let sc = |model, n: usize, pes, published, source| Validation {
        model,
        schedule: "sc",
        n,
        k: n / 2,
        pes,
        published,
        ours: 0,
        exact: true,
        source,
    };
    let mut rows = vec![
        sc("semi-parallel-64", 1024, 64, 2080, LEROUX),
        sc("semi-parallel-16", 1024, 16, 2 * 1024 + 64 * 4, LEROUX),
        sc("semi-parallel-256", 4096, 256, 2 * 4096 + 16 * 2, LEROUX),
        sc("line", 1024, 512, 2046, DERIVED_SC),
        sc("tree", 1024, 512, 2046, DERIVED_SC),
        sc("look-ahead", 1024, 512, 1023, DERIVED_LOOK_AHEAD),
    ];
    let measured = [
        ("two-bit", None, [190, 382, 766]),
        ("overlapped", None, [127, 255, 511]),
        ("overlapped", Some(64), [127, 257, 521]),
        ("overlapped", Some(32), [129, 265, 545]),
    ];
    for (model, pes, counts) in measured {
        let lengths = [128, 256, 512].into_iter().zip(counts);
        rows.extend(
            lengths.map(|(n, cycles)| sc(model, n, pes.unwrap_or(n / 2), cycles, MEASURED_RTL)),
        );
    }
    let sarkis_codes = sarkis::codes()?;
    for (code, cycles) in &sarkis_codes {
        rows.push(Validation {
            schedule: "sarkis-fast-ssc",
            k: code.k(),
            exact: false,
            ..sc("sarkis", code.n(), 256, *cycles, sarkis::SOURCE)
        });
    }
    for row in &mut rows {
        let model = models
            .load(row.model)?
            .with(&[Override { key: "main.pes".into(), value: row.pes.into() }])?;
        let schedule = schedules.load(row.schedule)?;
        // Only Sarkis's counts depend on the frozen set.
        let code = match sarkis_codes
            .iter()
            .find(|(code, _)| (code.n(), code.k()) == (row.n, row.k))
        {
            Some((code, _)) => code.clone(),
            None => CodeSpec { n: Some(row.n), k: Some(row.k), ..CodeSpec::default() }.load()?.code,
        };
        let graph = compile_algorithm(&code, schedule.algorithm())
            .map_err(|invalid| schedule.locate(&invalid))?;
        let machine =
            machine_of(&graph, model.hardware()).map_err(|invalid| model.locate(&invalid))?;
        row.ours = run_static(&machine, 1).1[0].cycles;
    }
    rows.extend(crate::published_lists::validate_lists(models, schedules)?);
    Ok(rows)
}
