//! Designs that take whole frames of TS 38.212.

use specsc_decoder::BLOCK_FRAMES;
use specsc_explore::{Design, Experiment};
use specsc_files::InputError;
use specsc_rtl::cosim::{Comparison, NrBench, NrCode, Simulator};

use super::agreement::{Agreement, Mismatch, Row};
use crate::hardware::{FrameSource, nr_code, nr_frames, takes_nr_frames};

pub(super) fn benches<'a>(
    experiment: &'a Experiment,
    designs: &[specsc_rtl::Design],
    simulator: Simulator,
    announce: impl Fn(&Design),
) -> anyhow::Result<Vec<(NrCode<'a>, NrBench)>> {
    if !experiment.designs().iter().all(takes_nr_frames) {
        let cause =
            "models with and without `ports.nr` take different frames; give them in two runs";
        return Err(InputError::new("--model", cause).into());
    }
    let build = |(point, design)| {
        let code = nr_code(experiment.link(), point)?;
        announce(point);
        Ok((code, NrBench::build(design, simulator)?))
    };
    experiment.designs().iter().zip(designs).map(build).collect()
}

/// `record` sees each frame before its row counts it.
pub(super) fn compare(
    experiment: &Experiment,
    benches: &[(NrCode<'_>, NrBench)],
    sources: Vec<FrameSource<'_>>,
    agreement: &mut Agreement,
    mut record: impl FnMut(&Row, &Comparison) -> csv::Result<()>,
) -> anyhow::Result<()> {
    for mut source in sources {
        let first_row = agreement.results.len();
        experiment.designs().iter().for_each(|point| agreement.add_row(point, source.noise()));
        while let Some(received) = source.read_received(BLOCK_FRAMES)? {
            for (index, (code, bench)) in (first_row..).zip(benches) {
                for frame in bench.compare(&nr_frames(code, &received))? {
                    let row = &mut agreement.results[index];
                    record(row, &frame)?;
                    if !frame.agrees() {
                        row.first_mismatch.get_or_insert(Mismatch::new(row.counts.frames, &frame));
                    }
                    agreement.add_frame(index, &frame);
                }
            }
        }
    }
    Ok(())
}
