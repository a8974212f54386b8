//! The published cycle counts of a list decoder.

use specsc_arch::{Library, Model, Schedule};
use specsc_code::{CodeSpec, Construction};
use specsc_files::InputError;

use crate::{Counting, Design, Experiment, Validation};

const FULL: &str = "2N + (N/P)·log2(N/4P) + K, for any list size: Balatsoukas-Stimming et al., IEEE TSP 2015, eq. 18";
const PRUNED: &str = "a cycle more for each run of frozen bits: Balatsoukas-Stimming et al., IEEE TSP 2015, eq. 19. \
                      Their code has 57 runs, and so has the 5G code used here";

pub(crate) fn validate_lists(
    models: &Library<Model>,
    schedules: &Library<Schedule>,
) -> Result<Vec<Validation>, InputError> {
    let (schedule, n, k, pes) = ("sc-list", 1024, 512, 64);
    let construction = Some(Construction::FiveG);
    let code =
        CodeSpec { n: Some(n), k: Some(k), construction, ..CodeSpec::default() }.load()?.code;
    let row = |(model, published, source)| {
        let design = Design { model: models.load(model)?, schedule: schedules.load(schedule)? };
        let experiment = Experiment::new(&code, "", vec![design], Counting::CyclesAndErrors)?;
        let ours = experiment.trace_llrs(0, &vec![1.0; n]).frames[0].cycles;
        Ok(Validation { model, schedule, n, k, pes, published, ours, exact: true, source })
    };
    let lists = [("semi-parallel-64", 2592, FULL), ("pruned-sorter", 2649, PRUNED)].map(row);
    lists.into_iter().collect()
}
