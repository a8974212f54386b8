//! `run --check`: the trace checker, on the frames of a run.

use anyhow::Context;
use rayon::prelude::*;
use specsc_decoder::BLOCK_FRAMES;
use specsc_explore::{Design, Experiment, Stopped};
use specsc_files::InputError;
use specsc_sim::Fault;

use crate::args::RunArgs;
use crate::{interrupt, terminal};

/// The checker keeps every value of a frame, and searches the graph for each operation.
const MAX_LENGTH: usize = 1 << 15;

/// Checks every design on up to `most` frames of each point. A fault is the error.
pub fn check(what: &RunArgs, experiment: &Experiment, most: u64) -> anyhow::Result<()> {
    if experiment.code().n() > MAX_LENGTH {
        return Err(
            InputError::new("--check", format!("takes codes up to N = {MAX_LENGTH}")).into()
        );
    }
    if what.llr.file().is_some_and(|path| {
        path.as_os_str() == "-" || path.metadata().is_ok_and(|it| !it.is_file())
    }) {
        let cause = "reads the frames a second time, so --llr must be a file and not a pipe";
        return Err(InputError::new("--check", cause).into());
    }
    let blocks = |frames: u64| {
        let starts = (0..frames).step_by(BLOCK_FRAMES);
        starts.map(move |first| (first, BLOCK_FRAMES.min((frames - first) as usize)))
    };
    let mut checked = 0;
    if let Some(mut reader) = what.llr.open_quietly(experiment.sent_bits())? {
        let mut llrs = Vec::new();
        for (first, wanted) in blocks(most) {
            llrs.clear();
            let count = reader.read_frames(&mut llrs, wanted)?;
            if count == 0 {
                break;
            }
            each_design(experiment, first, |design| experiment.check_llrs(design, &llrs))?;
            checked += count;
        }
    } else {
        for noise in what.noise.points(experiment.link())? {
            for (first, count) in blocks(most.min(what.frame_count())) {
                let block = first / BLOCK_FRAMES as u64;
                each_design(experiment, first, |it| {
                    experiment.check_random(it, noise, block, count)
                })
                .with_context(|| format!("at {} dB", noise.ebn0_db))?;
                checked += count;
            }
        }
    }
    let designs = experiment.designs().len();
    terminal::note(format_args!(
        "note: the trace checker found no fault; designs: {designs}, frames of each: {checked}"
    ));
    Ok(())
}

fn each_design(
    experiment: &Experiment,
    first_frame: u64,
    check: impl Fn(usize) -> Result<(), Fault> + Sync,
) -> anyhow::Result<()> {
    if interrupt::callers_stop().is_requested() {
        return Err(Stopped::default().into());
    }
    let designs = experiment.designs().par_iter().enumerate();
    let Some((Design { model, schedule }, fault)) =
        designs.find_map_first(|(index, design)| Some((design, check(index).err()?)))
    else {
        return Ok(());
    };
    Err(anyhow::Error::new(fault).context(format!(
        "the trace checker found a fault under `{}` on `{}`, in the block that starts at frame {first_frame}",
        schedule.name, model.name
    )))
}
